"""Edits that give a new graph, and the superbubbles that they gain and lose."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple, TypeAlias

import numpy as np

from bubbles.algorithms.strands import mirror_arcs
from bubbles.algorithms.superbubbles.scan import Superbubbles, find_superbubbles
from bubbles.core.arrays import Array, Flags, Ints, as_ints, ints
from bubbles.core.errors import OptionError
from bubbles.core.graph import Graph, in_input_order, renumbered
from bubbles.core.words import counted, listed, vertex_name
from bubbles.diagnosis.amounts import bases_in, exact_number, segment_count, segments_among, spoken
from bubbles.diagnosis.merging import with_runs_as_one
from bubbles.diagnosis.popping import LONGEST_POPPED, find_popping
from bubbles.diagnosis.runs import Runs, find_runs
from bubbles.diagnosis.wording import path_text
from bubbles.variant_sites.finder import find_snarls
from bubbles.variant_sites.reference import choose_reference

Numbers: TypeAlias = Array | Sequence[int]


class Repair(NamedTuple):
    """What to change in one graph. In a doubled graph, the other strand changes too."""

    label: str
    removed_vertices: Numbers = ()
    removed_arcs: Numbers = ()
    #: Each of ``merged`` hands its arcs to the vertex at the same place in ``into``.
    merged: Numbers = ()
    into: Numbers = ()
    #: Unbranched runs, each of which becomes one vertex. Such a repair changes nothing else.
    runs: Runs | None = None
    #: Sentences on what the repair leaves alone, or cannot keep.
    notes: tuple[str, ...] = ()


class Repaired(NamedTuple):
    graph: Graph
    number: Ints  #: the new number of each old vertex, or −1
    vertices: Array  #: the old number of each new vertex
    arcs: Array  #: the old number of each new arc


class Preview(NamedTuple):
    repaired: Repaired
    gained: Superbubbles  #: of the new graph
    lost: Superbubbles  #: of the old graph
    paths_lost: list[str]
    #: The bases of the segments that are removed, or None if the graph has no lengths.
    bases_lost: int | None


def arc_removal(graph: Graph, tail: int, head: int) -> Repair:
    arc = graph.arc(tail, head)
    label = f"Remove the {spoken(graph, 'arc')} {path_text(graph, (tail, head))}"
    return Repair(label, removed_arcs=[] if arc is None else [arc])


def tip_clipping(graph: Graph, tip: Sequence[int]) -> Repair:
    """``tip`` runs from its dead end to its base, which stays."""
    return Repair(f"Clip the tip at {vertex_name(graph, tip[0])}", removed_vertices=tip[:-1])


def low_coverage(graph: Graph, least: float) -> Repair:
    """Remove what has a coverage below ``least``. What has none stays.

    >>> coverage = {"coverage": np.array([9, 2, np.nan])}
    >>> low_coverage(Graph.from_arrays("abc", [], [], vertex_data=coverage), 2.5).label
    'Drop 1 vertex with a coverage below 2.5'
    """
    coverage = _coverage(graph, "nothing lies below one")
    if not least >= 0:
        raise OptionError(f"The least coverage must be a number from 0 up, not {least}.")
    below = segments_among(graph, coverage < least)
    dropped = segment_count(graph, len(below))
    return Repair(f"Drop {dropped} with a coverage below {exact_number(least)}", below)


def dropping(graph: Graph, vertices: Numbers) -> Repair:
    """Remove the segments of these vertices.

    >>> dropping(Graph.from_arcs(["ab", "bc"]), [2, 0, 2]).label
    'Drop 2 vertices'
    """
    dropped = segments_among(graph, _marked(graph, vertices))
    return Repair(f"Drop {segment_count(graph, len(dropped))}", dropped)


def keeping_only(graph: Graph, vertices: Numbers) -> Repair:
    """Remove all but the segments of these vertices."""
    is_kept = _marked(graph, vertices)
    kept = segment_count(graph, len(segments_among(graph, is_kept)))
    return Repair(f"Keep only {kept}", segments_among(graph, ~is_kept))


def bubble_popping(
    graph: Graph, most_bases: int = LONGEST_POPPED, *, haplotypes: bool = False
) -> Repair:
    """Keep only the best-covered way through each superbubble of up to ``most_bases``."""
    _coverage(graph, "no way through a bubble is better than another")
    if most_bases < 0:
        raise OptionError(f"The longest way to pop must have 0 bases or more, not {most_bases}.")
    found = find_popping(graph, most_bases=most_bases, haplotypes=haplotypes)
    reasons = [
        (found.haplotypes, "whose second way has half the best one's coverage or more"),
        (found.too_long, f"with a way of over {counted(most_bases, 'base')}"),
        (found.unknown, "of unknown coverage"),
        (found.bare_links, spoken(graph, "whose weak way is an arc alone, with no coverage")),
    ]
    left = [f"{counted(count, 'bubble')} {why}" for count, why in reasons if count]
    if found.hairpins:
        left.append(counted(found.hairpins, "hairpin"))
    notes = (f"Leaves {listed(left)}.",) if left else ()
    return Repair(f"Pop {counted(found.popped, 'bubble')}", found.vertices, found.arcs, notes=notes)


def run_merging(graph: Graph) -> Repair:
    """Make one vertex of each unbranched run.

    >>> graph = Graph.from_arcs(["sa", "ab", "bt", "st"])
    >>> merge = run_merging(graph)
    >>> merge.label, list(apply_repair(graph, merge).graph.names)
    ('Merge 2 vertices into 1', ['s', 'a_b', 't'])
    """
    runs = find_runs(graph)
    heirs = np.repeat(runs.heir, np.diff(runs.start))  # (parts,)
    is_merged = runs.part != heirs
    return Repair(
        f"Merge {segment_count(graph, len(runs.part))} into {len(runs.heir):,}",
        removed_arcs=runs.inner_arcs,
        merged=runs.part[is_merged],
        into=heirs[is_merged],
        runs=runs,
        notes=(*runs.notes, *_notes_on_closed_sites(graph, runs.part, heirs)),
    )


def _notes_on_closed_sites(graph: Graph, parts: Ints, heirs: Ints) -> Iterator[str]:
    """On a circle, one run can hold both ends of a site, which must be two segments."""
    if graph.mirror is None or not len(parts):
        return
    heir_of = np.arange(graph.vertex_count)
    heir_of[parts] = heirs
    heir_of[graph.mirror[parts]] = graph.mirror[heirs]
    snarls, _ = find_snarls(graph, choose_reference(graph))
    if closed := int((heir_of[snarls.start] == heir_of[snarls.end]).sum()):
        yield (
            f"Joins the two ends of {counted(closed, 'site')} on a circle. "
            "All inside stays, but a site is listed only between two segments."
        )


def changed_numbers(repair: Repair) -> tuple[Ints, Ints, Ints, Ints]:
    """The removed vertices, the removed arcs, the merged vertices, and what they merge into."""
    return (
        as_ints(repair.removed_vertices),
        as_ints(repair.removed_arcs),
        as_ints(repair.merged),
        as_ints(repair.into),
    )


def changes_nothing(repair: Repair) -> bool:
    return not any(len(numbers) for numbers in changed_numbers(repair))


def _coverage(graph: Graph, consequence: str) -> Array:
    coverage = graph.vertex_data.get("coverage")
    if not isinstance(coverage, np.ndarray):
        remedy = "GFA gives it in a tag such as DP, and other formats as the attribute coverage."
        raise OptionError(f"The graph has no coverage, so {consequence}. {remedy}")
    return coverage


def _marked(graph: Graph, vertices: Numbers) -> Flags:
    """These vertices and their other strands."""
    is_marked = np.zeros(graph.vertex_count, bool)
    is_marked[as_ints(vertices)] = True
    return is_marked if graph.mirror is None else is_marked | is_marked[graph.mirror]


def apply_repair(graph: Graph, repair: Repair) -> Repaired:
    """The repaired graph. Vertices and successors keep their order, and their data.

    A path goes if it takes a vertex or an arc that does.

    >>> merge = Repair("Merge", merged=[2], into=[1])
    >>> list(apply_repair(Graph.from_arcs(["sa", "At"]), merge).graph.arcs())
    [(0, 1), (1, 2)]
    """
    removed, cut, merged, into = changed_numbers(repair)
    if graph.mirror is not None:
        cut = np.concatenate([cut, mirror_arcs(graph, cut)])
        removed, merged, into = (
            np.r_[some, graph.mirror[some]] for some in (removed, merged, into)
        )
    stays = np.ones(graph.vertex_count, bool)
    stays[removed] = stays[merged] = False
    vertices = np.flatnonzero(stays)
    number = ints(graph.vertex_count, -1)
    number[vertices] = np.arange(len(vertices))
    number[merged] = number[into]

    is_kept = (number[graph.tails] >= 0) & (number[graph.heads] >= 0)
    is_kept[cut] = False
    arcs = in_input_order(graph, np.flatnonzero(is_kept))
    if repair.runs is None:
        edited = _without_paths_over(graph, cut)
    else:
        edited = with_runs_as_one(graph, repair.runs)
    result = renumbered(edited, vertices, number, arcs)
    if graph.mirror is not None:
        result = replace(result, mirror=number[graph.mirror[vertices]])
    return Repaired(result, number, vertices, arcs[result.input_order])


def _without_paths_over(graph: Graph, cut: Array) -> Graph:
    if not len(cut) or not graph.paths:
        return graph
    keys = np.sort(graph.tails[cut].astype(np.int64) << 32 | graph.heads[cut])
    is_tail = np.zeros(graph.vertex_count, bool)
    is_tail[graph.tails[cut]] = True

    def is_whole(path: Ints) -> bool:
        steps = np.flatnonzero(is_tail[path[:-1]])
        taken = path[steps].astype(np.int64) << 32 | path[steps + 1]
        return not (keys[np.searchsorted(keys[:-1], taken)] == taken).any()

    return replace(graph, paths={name: p for name, p in graph.paths.items() if is_whole(p)})


def preview_repair(graph: Graph, repair: Repair) -> Preview:
    """Apply the repair and compare. A superbubble that keeps its two ends counts as unchanged."""
    repaired = apply_repair(graph, repair)
    before = find_superbubbles(graph)
    after = find_superbubbles(repaired.graph)
    is_kept, is_old = _matched(before, after, repaired)
    return Preview(
        repaired,
        after.select(~is_old),
        before.select(~is_kept),
        [name for name in graph.paths if name not in repaired.graph.paths],
        bases_in(graph, segments_among(graph, repaired.number < 0)),
    )


def _matched(before: Superbubbles, after: Superbubbles, repaired: Repaired) -> tuple[Flags, Flags]:
    """The rows of each list whose two ends are in the other too, on either strand."""
    count = repaired.graph.vertex_count
    mirror = repaired.graph.mirror
    # A vertex opens one superbubble at most. The last place is for a removed one, numbered −1.
    row_opened = ints(count + 1, -1)
    exit_of = ints(count + 1, count)
    row_opened[after.entrance] = np.arange(len(after))
    exit_of[after.entrance] = after.exit
    if mirror is not None:
        row_opened[mirror[after.exit]] = np.arange(len(after))
        exit_of[mirror[after.exit]] = mirror[after.entrance]
    entrances = repaired.number[before.entrance]
    is_kept = exit_of[entrances] == repaired.number[before.exit]
    is_old = np.zeros(len(after), bool)
    is_old[row_opened[entrances[is_kept]]] = True
    return is_kept, is_old

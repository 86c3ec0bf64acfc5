"""A part of a graph as a graph of its own: a site, a region or a neighbourhood.

A part is first chosen as flags on the vertices, and then cut out with its paths.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from bubbles.algorithms.components import weak_labels
from bubbles.algorithms.measures import overlaps_along, segment_lengths
from bubbles.algorithms.segments import Segments
from bubbles.core.arrays import Flags, Ints, Longs, as_ints, offsets_of, spans
from bubbles.core.errors import OptionError
from bubbles.core.graph import Graph, group_by
from bubbles.core.tags import walk_of
from bubbles.core.work import PYTHON_STEP, spend
from bubbles.variant_sites.finder import find_snarls, nearest_marked
from bubbles.variant_sites.path_names import path_name
from bubbles.variant_sites.reference import choose_reference
from bubbles.variant_sites.selection import reference_and_region

#: How far a neighbourhood reaches unless the user says.
STEPS_AROUND = 3
_SIGNS = {">": "+", "<": "-"}


class PartChoice(NamedTuple):
    """What a user asks for, by names. One of ``site``, ``region`` and ``around`` is given."""

    site: tuple[str, str] | None = None
    region: str | None = None
    around: tuple[str, ...] = ()
    #: How many links further the part reaches.
    steps: int | None = None
    reference: str | None = None


def extract_part(graph: Graph, choice: PartChoice) -> Graph:
    """The chosen part, with the links among its segments and with its paths cut to it.

    >>> graph = Graph.from_arcs(["rs", "sa", "sb", "at", "bt", "tu"])
    >>> list(extract_part(graph, PartChoice(site=("s", "t"))).names)
    ['s', 'a', 'b', 't']
    """
    site, region, around, steps, reference = choice
    if (site is not None) + (region is not None) + bool(around) != 1:
        raise OptionError("Give one of a site, a region and a vertex to look around.")
    if steps is not None and steps < 0:
        raise OptionError(f"The number of steps must be 0 or more, not {steps}.")
    if site is not None:
        is_inside = _site_called(graph, *site)
    elif region is not None:
        is_inside = _region(graph, region, reference)
    else:
        is_inside = np.zeros(graph.vertex_count, bool)
        is_inside[[_strands_called(graph, name)[0] for name in around]] = True
        steps = STEPS_AROUND if steps is None else steps
    return cut_out(graph, _widened(graph, is_inside, steps or 0))


def missed_reference(graph: Graph, part: Graph, name: str | None = None) -> str | None:
    """The graph's reference, if it does not pass through the part and so gives it no positions."""
    reference = choose_reference(graph, name)
    if reference is None or any(reference.step_of[graph.vertex(own)] >= 0 for own in part.names):
        return None
    return reference.name


def between(graph: Graph, start: int, end: int) -> Flags | None:
    """The two vertices and what they cut off from the rest, or None if they cut nothing off.

    So it is for a site, for a superbubble, and for a stretch of a chain of them.
    """
    segments = Segments(graph)
    inner = [segments.entry[start] ^ 1, segments.entry[end]]
    outer = [side ^ 1 for side in inner]
    uncut = np.setdiff1d(np.arange(len(segments)), segments.of([start, end]))
    sides = (
        as_ints(np.r_[segments.link_from, 2 * uncut]),
        as_ints(np.r_[segments.link_to, 2 * uncut + 1]),
    )
    label = weak_labels(group_by(2 * len(segments), *sides)[0])
    spend(graph.vertex_count + graph.arc_count)
    if label[inner[0]] != label[inner[1]] or label[inner[0]] in label[outer]:
        return None
    is_reached = label == label[inner[0]]
    return is_reached[segments.entry] | is_reached[segments.entry ^ 1]


def cut_out(graph: Graph, is_inside: Flags) -> Graph:
    """The graph of these vertices. A path that leaves them becomes a piece for each visit."""
    paths: dict[str, Ints] = {}
    path_data: dict[str, str] = {}
    lengths = segment_lengths(graph)
    for path, steps in graph.paths.items():
        spend(len(steps) + PYTHON_STEP)
        bounds = np.flatnonzero(np.diff(is_inside[steps], prepend=False, append=False))
        runs = bounds.reshape(-1, 2).tolist()
        if runs == [[0, len(steps)]]:
            pieces = [_Piece(path, steps, graph.path_data.get(path, ""))]
        else:
            pieces = list(_pieces(graph, path, runs, lengths)) if runs else []
        for name, piece, data in pieces:
            while name in paths:  # Two paths of one sequence may overlap.
                name = f"_{name}"
            paths[name] = piece
            if data:
                path_data[name] = data
    return replace(graph, paths=paths, path_data=path_data).subgraph(np.flatnonzero(is_inside))


class _Piece(NamedTuple):
    name: str
    steps: Ints
    #: As in ``Graph.path_data``.
    data: str


def _pieces(graph: Graph, path: str, runs: list[list[int]], lengths: Longs) -> Iterator[_Piece]:
    """The runs of steps, each named by its range on the path's own sequence, counted from 0."""
    steps, whole, walk = graph.paths[path], path_name(graph, path), walk_of(graph, path)
    fields = graph.path_data.get(path, "").split("\t")
    starts = whole.offset + offsets_of(lengths[steps[:-1]] - overlaps_along(graph, steps))
    # A position is known up to the first segment whose length is not.
    known = int(np.argmin(np.append(lengths[steps], 0) > 0))
    cigars = fields[3].split(",") if len(fields) > 3 and not fields[2] else []
    for number, (first, stop) in enumerate(runs, 1):
        start = str(starts[first]) if first <= known else "*"
        end = str(starts[stop - 1] + lengths[steps[stop - 1]]) if stop <= known else "*"
        suffix = "" if start != "*" else f"_part{number}"
        if walk is not None:
            name = whole.chrom + (suffix if start in ("0", "*") else f":{start}-{end}")
            data = [*fields[:3], walk.contig + suffix, start, end, "", *fields[7:]]
        else:
            name = whole.chrom + (suffix or (f"[{start}]" if end == "*" else f":{start}-{end}"))
            own = cigars[first : stop - 1] if len(cigars) == len(steps) - 1 else []
            data = ["P", name, "", ",".join(own) or "*", *fields[4:]] if own or fields[4:] else []
        yield _Piece(name, steps[first:stop], "\t".join(data))


def _strands_called(graph: Graph, name: str) -> list[int]:
    """The vertex of this name, or both strands of a segment. ``>12`` is ``12+``, as in a VCF."""
    if graph.mirror is not None and name not in graph.names:
        if (forward := graph.names.find(f"{name}+")) is not None:
            return [forward, int(graph.mirror[forward])]
        if name[:1] in _SIGNS:
            name = name[1:] + _SIGNS[name[0]]
    return [graph.vertex(name)]


def _site_called(graph: Graph, start: str, end: str) -> Flags:
    pairs = [(s, t) for s in _strands_called(graph, start) for t in _strands_called(graph, end)]
    for pair in pairs:
        if (is_inside := between(graph, *pair)) is not None:
            return is_inside
    raise OptionError(
        f"{start} and {end} are not the ends of a site: they cut nothing off from the rest. "
        "Give both in the direction of travel, as `bubbles sites` lists them. "
        "`bubbles explain` says what is in the way."
    )


def _region(graph: Graph, text: str, reference_name: str | None) -> Flags:
    """The reference's segments that touch the region, and the sites between two of them."""
    reference, region = reference_and_region(graph, reference_name, text)
    assert reference is not None and region is not None
    touched = reference.steps[reference.steps_in(region)]
    snarls, _ = find_snarls(graph, reference)
    is_taken = np.zeros(len(snarls), bool)
    is_taken[snarls.between(touched)] = True
    is_inside = np.append(nearest_marked(snarls.parent, is_taken) >= 0, False)[snarls.holder]
    is_inside[touched] = True
    return is_inside


def _widened(graph: Graph, is_inside: Flags, steps: int) -> Flags:
    """Both strands, and all that lies within so many links in any direction."""
    mirror = np.arange(graph.vertex_count) if graph.mirror is None else graph.mirror
    is_inside = is_inside | is_inside[mirror]
    rim = np.flatnonzero(is_inside)
    for _ in range(steps):
        starts = graph.into.start[rim]
        before = graph.into.vertex[spans(starts, graph.into.start[rim + 1] - starts)]
        near = np.concatenate([graph.heads[graph.arcs_from(rim)], before])
        rim = np.unique(near[~is_inside[near]])
        if not len(rim):
            break
        is_inside[rim] = True
        spend(len(near) + 20 * PYTHON_STEP)
    return is_inside

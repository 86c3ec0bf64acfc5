"""A part of a graph as a graph of its own: a site, a region or a neighbourhood.

A part is first chosen as flags on the vertices, and then cut out with its paths.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from itertools import product
from typing import NamedTuple

import numpy as np

from bubbles.algorithms.components import weak_labels
from bubbles.algorithms.measures import overlaps_along, segment_lengths
from bubbles.algorithms.segments import Segments
from bubbles.core.arrays import Flags, Ints, as_ints, offsets_of, spans
from bubbles.core.errors import OptionError
from bubbles.core.graph import Graph, group_by
from bubbles.core.tags import walk_of
from bubbles.core.work import PYTHON_STEP, spend
from bubbles.variant_sites.finder import find_snarls
from bubbles.variant_sites.path_names import path_names
from bubbles.variant_sites.reference import choose_reference
from bubbles.variant_sites.selection import reference_and_region
from bubbles.variant_sites.snarls.tree import NO_ROW, values_at

#: How far a neighbourhood reaches unless the user says.
STEPS_AROUND = 3
_SIGNS = {">": "+", "<": "-"}
# What a GFA file has for a value that is not given.
_NOT_GIVEN = "*"


class PartChoice(NamedTuple):
    """What a user asks for, by names. One of ``site``, ``region`` and ``around`` is given."""

    site: tuple[str, str] | None = None
    region: str | None = None
    around: tuple[str, ...] = ()
    #: How many links further the part reaches.
    steps: int | None = None
    reference: str | None = None


class _PathPiece(NamedTuple):
    name: str
    steps: Ints
    #: As in ``Graph.path_data``.
    data: str


def extract_part(graph: Graph, choice: PartChoice) -> Graph:
    """The chosen part, with the links among its segments and with its paths cut to it.

    >>> graph = Graph.from_arcs(["rs", "sa", "sb", "at", "bt", "tu"])
    >>> list(extract_part(graph, PartChoice(site=("s", "t"))).names)
    ['s', 'a', 'b', 't']
    """
    is_given = [choice.site is not None, choice.region is not None, bool(choice.around)]
    if is_given.count(True) != 1:
        raise OptionError("Give one of a site, a region and a vertex to look around.")
    steps = choice.steps
    if steps is None:
        steps = STEPS_AROUND if choice.around else 0
    if steps < 0:
        raise OptionError(f"The number of steps must be 0 or more, not {steps}.")
    if choice.site is not None:
        is_inside = _site_called(graph, *choice.site)
    elif choice.region is not None:
        is_inside = _region(graph, choice.region, choice.reference)
    else:
        is_inside = np.zeros(graph.vertex_count, bool)
        is_inside[[_strands_called(graph, name)[0] for name in choice.around]] = True
    return cut_out(graph, _widened(graph, is_inside, steps))


def missed_reference(graph: Graph, part: Graph, name: str | None = None) -> str | None:
    """The graph's reference, if it does not pass through the part and so gives it no positions."""
    reference = choose_reference(graph, name)
    if reference is None:
        return None
    is_taken = reference.is_taken
    if any(is_taken[graph.vertex(own)] for own in part.names):
        return None
    return reference.name


def between(graph: Graph, start: int, end: int) -> Flags | None:
    """The two vertices and what they cut off from the rest, or None if they cut nothing off.

    So it is for a site, for a superbubble, and for a stretch of a chain of them.
    """
    # Segment i has the sides 2i and 2i + 1, so ``^ 1`` gives the opposite side.
    segments = Segments(graph)
    uncut = np.setdiff1d(np.arange(len(segments)), segments.of([start, end]))
    one_side = as_ints(np.concatenate([segments.link_from, 2 * uncut]))
    other_side = as_ints(np.concatenate([segments.link_to, 2 * uncut + 1]))
    component = weak_labels(group_by(2 * len(segments), one_side, other_side)[0])
    spend(graph.vertex_count + graph.arc_count)

    after_start = segments.entry[start] ^ 1
    before_end = segments.entry[end]
    is_reached = component == component[after_start]  # For each side.
    if not is_reached[before_end] or is_reached[after_start ^ 1] or is_reached[before_end ^ 1]:
        return None
    return is_reached[segments.entry] | is_reached[segments.entry ^ 1]


def cut_out(graph: Graph, is_inside: Flags) -> Graph:
    """The graph of these vertices. A path that leaves them becomes a piece for each visit."""
    paths: dict[str, Ints] = {}
    path_data: dict[str, str] = {}
    for path, steps in graph.paths.items():
        spend(len(steps) + PYTHON_STEP)
        changes = np.flatnonzero(np.diff(is_inside[steps], prepend=False, append=False))
        visits = changes.reshape(-1, 2).tolist()  # The first step of each, and the one after it.
        if not visits:
            continue
        if visits == [[0, len(steps)]]:
            pieces = [_PathPiece(path, steps, graph.path_data.get(path, ""))]
        else:
            pieces = list(_pieces(graph, path, visits))
        for piece in pieces:
            name = piece.name
            while name in paths:  # Two paths of one sequence may overlap.
                name = f"_{name}"
            paths[name] = piece.steps
            if piece.data:
                path_data[name] = piece.data
    return replace(graph, paths=paths, path_data=path_data).subgraph(np.flatnonzero(is_inside))


def _pieces(graph: Graph, path: str, visits: list[list[int]]) -> Iterator[_PathPiece]:
    """The visits of a path, each named by its range on the path's own sequence, counted from 0."""
    steps = graph.paths[path]
    whole = path_names(graph)[path]
    is_w_line = walk_of(graph, path) is not None
    fields = graph.path_data.get(path, "").split("\t")
    lengths = segment_lengths(graph)[steps]
    starts = whole.offset + offsets_of(lengths[:-1] - overlaps_along(graph, steps))
    # A position is known up to the first segment whose length is not.
    measured_steps = int(np.argmin(np.append(lengths, 0) > 0))

    for number, (first, past) in enumerate(visits, 1):
        start = int(starts[first]) if first <= measured_steps else None
        end = int(starts[past - 1] + lengths[past - 1]) if past <= measured_steps else None
        if is_w_line:
            name, data = _w_line_piece(whole.chrom, fields, number, start, end)
        else:
            name = _p_line_name(whole.chrom, number, start, end)
            data = _p_line_data(name, fields, slice(first, past - 1), len(steps) - 1)
        yield _PathPiece(name, steps[first:past], "\t".join(data))


def _w_line_piece(
    chrom: str, fields: list[str], number: int, start: int | None, end: int | None
) -> tuple[str, list[str]]:
    """The name and the fields of a piece of a W line."""
    _type, sample, haplotype, contig, _start, _end, _walk, *tags = fields
    start_text = _NOT_GIVEN if start is None else str(start)
    end_text = _NOT_GIVEN if end is None else str(end)
    name = chrom
    if start is None:
        name += f"_part{number}"
        contig += f"_part{number}"
    elif start > 0:
        name += f":{start_text}-{end_text}"
    return name, ["W", sample, haplotype, contig, start_text, end_text, "", *tags]


def _p_line_name(chrom: str, number: int, start: int | None, end: int | None) -> str:
    if start is None:
        return f"{chrom}_part{number}"
    if end is None:
        return f"{chrom}[{start}]"
    return f"{chrom}:{start}-{end}"


def _p_line_data(name: str, fields: list[str], links: slice, link_count: int) -> list[str]:
    """The fields of a piece of a P line: the overlaps of its links, and the tags, if it has any."""
    overlaps = []
    match fields:
        case [_, _, "", given, *_] if given.count(",") + 1 == link_count:
            overlaps = given.split(",")[links]
    tags = fields[4:]
    if not overlaps and not tags:
        return []
    return ["P", name, "", ",".join(overlaps) or _NOT_GIVEN, *tags]


def _strands_called(graph: Graph, name: str) -> list[int]:
    """The vertex of this name, or both strands of a segment. ``>12`` is ``12+``, as in a VCF."""
    if graph.mirror is not None and name not in graph.names:
        if (forward := graph.names.find(f"{name}+")) is not None:
            return [forward, int(graph.mirror[forward])]
        if name[:1] in _SIGNS:
            name = name[1:] + _SIGNS[name[0]]
    return [graph.vertex(name)]


def _site_called(graph: Graph, start: str, end: str) -> Flags:
    for ends in product(_strands_called(graph, start), _strands_called(graph, end)):
        if (is_inside := between(graph, *ends)) is not None:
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
    is_between = snarls.marking(snarls.between(touched))
    is_taken = snarls.nearest_marked(is_between) != NO_ROW  # With the sites inside those.
    is_inside = values_at(is_taken, snarls.holder, missing=False)
    is_inside[touched] = True
    return is_inside


def _widened(graph: Graph, is_inside: Flags, steps: int) -> Flags:
    """Both strands, and all that lies within so many links in any direction."""
    mirror = np.arange(graph.vertex_count) if graph.mirror is None else graph.mirror
    is_inside = is_inside | is_inside[mirror]
    rim = np.flatnonzero(is_inside)
    for _ in range(steps):
        first_arcs = graph.into.start[rim]
        before = graph.into.vertex[spans(first_arcs, graph.into.start[rim + 1] - first_arcs)]
        after = graph.heads[graph.arcs_from(rim)]
        near = np.concatenate([after, before])
        rim = np.unique(near[~is_inside[near]])
        if not len(rim):
            break
        is_inside[rim] = True
        spend(len(near) + 20 * PYTHON_STEP)
    return is_inside

"""Scenes of a graph: all of a small one, or the part of a big one around a selection."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import chain, islice

import numpy as np

from bubbles.algorithms.components import strong_components
from bubbles.algorithms.measures import segment_lengths
from bubbles.algorithms.nucleotides import bases_of
from bubbles.core import tags
from bubbles.core.bubble import Bubble
from bubbles.core.graph import Graph
from bubbles.core.labels import label_of
from bubbles.core.words import clipped, size_words
from bubbles.drawing.layout import (
    MOST_VERTICES,
    PACKED,
    SPACIOUS,
    TIGHT,
    Spacing,
    has_ranks,
    laid_out,
    terse,
)
from bubbles.drawing.packing import packed
from bubbles.drawing.scene import Arc, Ends, Point, Scene, Vertex
from bubbles.drawing.wrapping import EASY_SCALE, fitted_scale

#: A graph of up to this many vertices, and three arcs for each, is drawn whole.
WHOLE = 80
#: So is one of up to this many, if it is sparse enough to be laid out in ranks.
WHOLE_IF_SPARSE = 155
#: How far the part of a bigger graph grows around its selection.
PART = 16
_LONGEST_LEG = 30
_LEG_END = 5
_ARCS_PER_VERTEX = 3
_NEIGHBOURS_A_TURN = 3
# The more vertices a picture has, the closer they are set.
_MOST_SPACIOUS = 30
_MOST_TIGHT = 64
# A small graph keeps its shape on every page, unless it would be shown smaller than this.
_HARD_SCALE = 0.5
# The canvas crops a part that would be smaller than this.
_LEAST_PART_SCALE = 0.6
# The pixels for a picture that has a table or another picture beneath it.
_HALF_PANEL = 750, 260
_LOW_PARTS = PART, 12, 9, 6
_HIGHEST_LOW_PART = 290
_LONG_LABEL = 10
_LONGEST_CROWDED_LABEL = 18
_MOST_BASES = 8


def is_drawn_whole(graph: Graph) -> bool:
    if _is_within(graph, WHOLE):
        return True
    if graph.vertex_count > WHOLE_IF_SPARSE:
        return False
    is_sparse = graph.arc_count <= min(_ARCS_PER_VERTEX * graph.vertex_count, 2 * WHOLE_IF_SPARSE)
    return is_sparse and has_ranks(graph.vertex_count, list(graph.arcs()))


def is_crowded(graph: Graph) -> bool:
    """Whether it is drawn whole, but can be read only in a panel of the window's full height."""
    if graph.vertex_count <= _MOST_SPACIOUS or not is_drawn_whole(graph):
        return False
    return fitted_scale(graph_scene(graph), _HALF_PANEL) < _HARD_SCALE


def is_packed(graph: Graph) -> bool:
    """Whether it is drawn whole with flat vertices, which have no room for notes."""
    if graph.vertex_count <= _MOST_SPACIOUS or not is_drawn_whole(graph):
        return False
    return _close_spacing([drawn_vertex(graph, v) for v in range(graph.vertex_count)]) == PACKED


def _is_within(graph: Graph, limit: int) -> bool:
    return graph.vertex_count <= limit and graph.arc_count <= _ARCS_PER_VERTEX * limit


def graph_scene(
    graph: Graph,
    around: Iterable[int] = (),
    *,
    limit: int | None = None,
    positions: Mapping[int, Point] | None = None,
    bridges: Sequence[Ends] = (),
) -> Scene:
    """The graph, with its vertex numbers as ids. A big one is drawn only ``around`` some vertices.

    ``limit`` is the most vertices to draw. ``bridges`` are dotted arcs for paths left out.
    """
    most = min(limit or WHOLE, MOST_VERTICES)
    focus = list(islice(around, most))
    if _is_within(graph, most) if limit else is_drawn_whole(graph):
        shown = list(range(graph.vertex_count))
        bridges = ()
    elif bridges:
        shown = focus
    else:
        size = most if limit else min(most, max(PART, len(focus) + 6))
        shown = part_around(graph, focus, size)
    scene = part_scene(graph, shown, positions=positions, bridges=bridges)
    return replace(scene, focus=tuple(focus))


def bubble_scene(
    graph: Graph, bubble: Bubble[int], *, positions: Mapping[int, Point] | None = None
) -> Scene:
    """The graph around a bubble, not yet lit. Of a very long leg, only the ends are drawn."""
    around, bridges = outline(bubble.legs)
    return graph_scene(graph, around, positions=positions, bridges=bridges)


def low_scene(graph: Graph, vertex: int, positions: Mapping[int, Point] | None = None) -> Scene:
    """The graph around a vertex, for a low panel. A part shrinks until it is low enough."""
    if is_drawn_whole(graph):
        return graph_scene(graph, [vertex], positions=positions)
    for limit in _LOW_PARTS:
        scene = graph_scene(graph, [vertex], limit=limit, positions=positions)
        _, top, _, bottom = scene.bounds()
        if bottom - top <= _HIGHEST_LOW_PART:
            break
    return scene


def closeup(graph: Graph, source: int, bubble: Bubble[int] | None) -> Scene:
    """Only a bubble, or else the source, with a few neighbours, even of a graph drawn whole."""
    around, bridges = outline(bubble.legs) if bubble else ([source], [])
    return graph_scene(graph, around, limit=max(PART, len(around)), bridges=bridges)


def outline(
    paths: Iterable[Sequence[int]], longest: int = _LONGEST_LEG
) -> tuple[list[int], list[Ends]]:
    """The vertices to draw of these paths, and the gaps that this leaves in long ones."""
    vertices: list[int] = []
    gaps = []
    for path in paths:
        if len(path) > longest:
            vertices += *path[:_LEG_END], *path[-_LEG_END:]
            gaps.append((path[_LEG_END - 1], path[-_LEG_END]))
        else:
            vertices += path
    # Keeping each vertex's last place puts a target after both of its legs.
    latest = reversed(dict.fromkeys(reversed(vertices)))
    return list(dict.fromkeys([*vertices[:1], *latest])), gaps


def part_around(graph: Graph, around: Iterable[int], limit: int = PART) -> list[int]:
    """These vertices and their nearest neighbours, up to ``limit`` in all.

    Each vertex brings only a few neighbours at a turn, so that a hub does not fill the picture.
    Growth also stops before the part gets too dense to read.
    """
    part = dict.fromkeys(islice(around, limit))
    if not part and graph.vertex_count:
        part[0] = None
    spare_arcs = 3 * limit // 2
    queue = list(part)
    for vertex in queue:
        near = chain(graph.out.of(vertex)[:limit], graph.into.of(vertex)[:limit])
        fresh = list(dict.fromkeys(int(other) for other in near if other not in part))
        for other in fresh[:_NEIGHBOURS_A_TURN]:
            if len(part) >= limit or spare_arcs <= 0:
                return list(part)
            spare_arcs -= int(np.isin(_neighbours(graph, other), list(part)).sum())
            part[other] = None
            queue.append(other)
        if len(fresh) > _NEIGHBOURS_A_TURN:
            queue.append(vertex)
    return list(part)


def part_scene(
    graph: Graph,
    shown: Sequence[int],
    *,
    positions: Mapping[int, Point] | None = None,
    bridges: Sequence[Ends] = (),
    labels: Sequence[str] = (),
) -> Scene:
    """Exactly these vertices, and the arcs between them. Give the nearest first.

    ``labels`` has a text for each vertex of the graph, to show in place of its own.
    """
    inside = set(shown)
    vertices = []
    arcs = []
    for vertex in sorted(shown):
        heads = _among(graph.out.of(vertex), inside)
        arcs += [Arc(vertex, head) for head in heads]
        more = 0
        if len(shown) < graph.vertex_count:
            near = np.unique(_neighbours(graph, vertex))
            more = len(near) - len(_among(near, inside))
        drawn = drawn_vertex(graph, vertex)
        vertices.append(drawn._replace(more=more, label=labels[vertex] if labels else drawn.label))
    arcs += [Arc(*ends, "elided") for ends in bridges if inside.issuperset(ends)]
    is_whole = len(shown) == graph.vertex_count
    is_small = len(shown) <= _MOST_SPACIOUS
    spacing = SPACIOUS if is_small else _close_spacing(vertices)
    if not is_small:
        vertices = [v._replace(label=terse(v.label, _LONGEST_CROWDED_LABEL)) for v in vertices]
    backwards = () if is_whole else _inward(shown, arcs)
    scene = laid_out(vertices, arcs, positions=positions, backwards=backwards, spacing=spacing)
    is_placed = positions is not None and inside.issubset(positions)
    if not is_placed and all(arc.curve for arc in scene.arcs):
        if spacing == PACKED:
            scene = packed(scene)
        small_scale = _HARD_SCALE if is_whole else _LEAST_PART_SCALE
        scene = replace(scene, wind_below=small_scale if is_small else EASY_SCALE)
    if is_whole:
        return scene
    share = f"{len(shown):,} of {graph.vertex_count:,} vertices"
    notice = f"Analysed whole, drawn in part: {share}, around the selection"
    return replace(scene, notice=notice, part_of=graph)


def _close_spacing(vertices: Sequence[Vertex]) -> Spacing:
    if any(vertex.detail or vertex.more for vertex in vertices):
        return TIGHT
    has_long_labels = any(len(vertex.label) > _LONG_LABEL for vertex in vertices)
    return PACKED if has_long_labels or len(vertices) > _MOST_TIGHT else TIGHT


def drawn_vertex(graph: Graph, vertex: int) -> Vertex:
    """A vertex of the graph with its label, and for a segment its bases or its length."""
    label = label_of(graph, vertex)
    return Vertex(vertex, label, tooltip=describe(graph, vertex), detail=_bases(graph, vertex))


def _bases(graph: Graph, vertex: int) -> str:
    has_sequences = bases_of(graph) is not None
    if graph.mirror is None and not has_sequences:
        return ""
    length = int(segment_lengths(graph)[vertex])
    if has_sequences and length <= _MOST_BASES and (bases := graph.vertex_data["sequence"][vertex]):
        return "".join(letter if letter.isprintable() else "�" for letter in str(bases))
    return size_words(length) if length else ""


def describe(graph: Graph, vertex: int) -> str:
    """A vertex's tooltip: its name, degrees and data."""
    degrees = len(graph.into.of(vertex)), len(graph.out.of(vertex))
    lines = [clipped(graph.names[vertex], 200, head=200), "{:,} in, {:,} out".format(*degrees)]
    columns = (item for item in graph.vertex_data.items() if item[0] not in tags.RAW)
    for name, column in islice(columns, 6):
        value = column[vertex]
        if isinstance(value, float | np.floating):
            value = "" if np.isnan(value) else f"{value:,.6g}"
        if str(value):
            lines.append(f"{name}: {clipped(str(value), 32, head=32)}")
    return "\n".join(lines)


def _inward(shown: Sequence[int], arcs: list[Arc]) -> set[Ends]:
    """The arcs of cycles that lead back towards the selection.

    Left to itself, dot breaks cycles along a depth-first search, which pulls neighbours far apart.
    """
    place = {vertex: index for index, vertex in enumerate(shown)}
    tails = [place[arc.tail] for arc in arcs]
    heads = [place[arc.head] for arc in arcs]
    component = strong_components(Graph.from_arrays(map(str, shown), tails, heads)).tolist()
    return {
        (shown[tail], shown[head])
        for tail, head in zip(tails, heads, strict=True)
        if head < tail and component[tail] == component[head]
    }


def _neighbours(graph: Graph, vertex: int) -> np.ndarray:
    return np.concatenate([graph.out.of(vertex), graph.into.of(vertex)])


def _among(vertices: np.ndarray, wanted: set[int]) -> list[int]:
    if len(vertices) > MOST_VERTICES:
        vertices = vertices[np.isin(vertices, list(wanted))]
    return [vertex for vertex in vertices.tolist() if vertex in wanted]

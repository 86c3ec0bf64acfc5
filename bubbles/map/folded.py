"""Scenes of a folded graph: its folds, its colours, and walks through it."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np

from bubbles.algorithms.segments import Segments
from bubbles.core.arrays import ABSENT, Ints, as_ints
from bubbles.core.labels import label_of
from bubbles.core.words import counted
from bubbles.diagnosis.amounts import short_number
from bubbles.drawing.graphs import drawn_vertex, is_drawn_whole
from bubbles.drawing.layout import laid_out
from bubbles.drawing.palette import STYLES, Style
from bubbles.drawing.scene import Arc, Scene, Vertex
from bubbles.drawing.wrapping import EASY_SCALE
from bubbles.map.colours import Colouring
from bubbles.map.folding import FoldedView, Folding, Node

_LONGEST_END = 11
_LONGEST_NOTE = 16
FOLDED_STYLES = {
    "chain": replace(STYLES["folded"], meaning="folded chain of superbubbles"),
    "single": replace(STYLES["folded"], meaning="folded superbubble", shape="hexagon"),
    "path": Style("path", "orange", width=3.4, hollow=True),
    "way": replace(STYLES["leg1"], meaning="chosen leg"),
    "hit": replace(STYLES["selected"], meaning="found"),
}


def node_id(folding: Folding, node: Node) -> int:
    """A plain vertex keeps its number, and folds come after all vertices."""
    if node.members:
        return folding.graph.vertex_count + node.first
    return int(folding.order[node.first])


def folded_scene(folding: Folding, view: FoldedView) -> Scene:
    vertices = [_vertex(folding, node)._replace(more=view.hidden[node]) for node in view.nodes]
    arcs = [Arc(node_id(folding, tail), node_id(folding, head)) for tail, head in view.arcs]
    # In the graph's own order, so that an unfolded graph lies as it does on the other pages.
    vertices.sort(key=lambda vertex: vertex.id)
    arcs.sort(key=lambda arc: arc.tail)
    focus = tuple(node_id(folding, node) for node in view.centre)
    scene = laid_out(vertices, arcs)
    part_of = folding.graph if not is_drawn_whole(folding.graph) else None
    notice = _notice(folding, view)
    scene = replace(scene, styles=FOLDED_STYLES, wind_below=EASY_SCALE)
    return replace(scene, focus=focus, notice=notice, part_of=part_of)


def with_walks(
    scene: Scene,
    folding: Folding,
    view: FoldedView,
    walks: Iterable[Sequence[int] | Ints],
    style: str,
) -> Scene:
    """Style the vertices, folds and arcs that these walks of the unfolded graph pass."""
    if not view.nodes:
        return scene
    firsts = as_ints([node.first for node in view.nodes])
    lasts = as_ints([node.last for node in view.nodes])
    ids = as_ints([node_id(folding, node) for node in view.nodes])
    for walk in walks:
        positions = folding.position[as_ints(walk)]
        places = np.searchsorted(firsts, positions, "right") - 1
        is_drawn = (places >= 0) & (positions <= lasts[places])
        steps = np.where(is_drawn, ids[places], ABSENT)
        # Within a fold, only a step backwards follows an arc that is drawn: its loop.
        takes_loop = (np.diff(positions) <= 0) & is_drawn[1:]
        moves = np.flatnonzero((steps[:-1] != steps[1:]) | takes_loop)
        arcs = zip(steps[moves].tolist(), steps[moves + 1].tolist(), strict=True)
        passed = np.unique(steps).tolist()
        scene = scene.styled(dict.fromkeys(passed, style), dict.fromkeys(arcs, style))
    return scene


def coloured_like_map(scene: Scene, segments: Segments, colouring: Colouring) -> Scene:
    """Give each vertex that is no fold its segment's colour, and write its value above it."""
    vertices = [vertex.id for vertex in scene.vertices if vertex.id < segments.graph.vertex_count]
    meanings = {colour: f"{colouring.title} {text}" for text, colour in colouring.legend}
    styles = {}
    chosen = {}
    notes = {}
    for vertex, segment in zip(vertices, segments.of(vertices).tolist(), strict=True):
        shade = int(colouring.shade[segment])
        colour = colouring.colours[shade]
        chosen[vertex] = f"shade{shade}"
        styles[chosen[vertex]] = Style(meanings.get(colour, ""), colour, 0.35)
        value = "" if colouring.values is None else colouring.values[segment]
        if not isinstance(value, str):
            value = short_number(value) if np.isfinite(value) else ""
        notes[vertex] = value[:_LONGEST_NOTE]
    return replace(scene.styled(chosen, notes=notes), styles={**scene.styles, **styles})


def _notice(folding: Folding, view: FoldedView) -> str:
    inside = sum(node.size for node in view.nodes)
    total = folding.graph.vertex_count
    if len(view.nodes) == total:
        return ""
    folded = f", folded into {len(view.nodes):,}" if inside > len(view.nodes) else ""
    if inside == total:
        return f"All {total:,} vertices{folded}"
    if folding.graph.mirror is not None and 2 * inside == total and not any(view.hidden.values()):
        return f"One strand of {inside:,} vertices{folded}"
    return f"Analysed whole, drawn in part: {inside:,} of {total:,} vertices{folded}"


def _vertex(folding: Folding, node: Node) -> Vertex:
    graph = folding.graph
    number = node_id(folding, node)
    if not node.members:
        return drawn_vertex(graph, number)
    ends = [label_of(graph, end) for end in folding.ends(node)]
    size = f"{node.size:,} vertices"
    count = len(node.members)
    superbubbles = counted(count, "superbubble")
    if count > 1:
        # The summary does not count single arcs as superbubbles, but a chain holds them.
        superbubbles += ", single arcs included,"
        style = "chain"
        note = f"{count:,} in a row"
        label_without_ends = f"×{count:,}"
    else:
        style = "single"
        note = size
        label_without_ends = f"{node.size:,} inside"
    tooltip = f"{superbubbles} from {ends[0][:80]} to {ends[1][:80]}\n{size}\nClick to open"
    if folding.has_ends(node):
        label = "…".join(end[-_LONGEST_END:] for end in ends)
        return Vertex(number, label, style, note, tooltip)
    return Vertex(number, label_without_ends, style, tooltip=tooltip)

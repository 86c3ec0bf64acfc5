"""Scenes of a folded graph: its folds, its colours, and walks through it."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from bubbles.algorithms.folding import Folding, Node, View
from bubbles.core.arrays import Array, Ints, as_ints
from bubbles.core.words import counted
from bubbles.drawing.graphs import describe
from bubbles.drawing.layout import laid_out
from bubbles.drawing.palette import OKABE_ITO, STYLES, Style
from bubbles.drawing.scene import Arc, Scene, Vertex

_SHADES = 0.0, 0.16, 0.32, 0.48, 0.64
_LONGEST_END = 11
_STYLES = {
    "chain": replace(STYLES["folded"], meaning="folded chain of superbubbles"),
    "single": replace(STYLES["folded"], meaning="folded superbubble", shape="hexagon"),
    "path": Style("path", "orange", width=3.4, hollow=True),
    "way": replace(STYLES["leg1"], meaning="chosen leg"),
    "hit": replace(STYLES["selected"], meaning="found"),
}


def node_id(folding: Folding, node: Node) -> int:
    """A plain vertex keeps its number, and folds come after all vertices."""
    return folding.graph.vertex_count + node.first if node.links else int(folding.order[node.first])


def folded_scene(folding: Folding, view: View) -> Scene:
    vertices = [_vertex(folding, node)._replace(more=view.hidden[node]) for node in view.nodes]
    arcs = [Arc(node_id(folding, tail), node_id(folding, head)) for tail, head in view.arcs]
    # In the graph's own order, so that an unfolded graph lies as it does on the other pages.
    vertices.sort(key=lambda vertex: vertex.id)
    arcs.sort(key=lambda arc: arc.tail)
    focus = tuple(node_id(folding, node) for node in view.centre)
    scene = laid_out(vertices, arcs)
    return replace(scene, styles=_STYLES, focus=focus, notice=_notice(folding, view))


def with_walks(
    scene: Scene, folding: Folding, view: View, walks: Iterable[Sequence[int] | Ints], style: str
) -> Scene:
    """Style the vertices, folds and arcs that these walks of the unfolded graph pass."""
    firsts, lasts = (as_ints([node[end] for node in view.nodes]) for end in (0, 1))
    ids = as_ints([node_id(folding, node) for node in view.nodes])
    for walk in walks if view.nodes else ():
        positions = folding.position[as_ints(walk)]
        places = np.searchsorted(firsts, positions, "right") - 1
        steps = np.where((places >= 0) & (positions <= lasts[places]), ids[places], -1)
        # Within a fold, only a step backwards follows an arc that is drawn: its loop.
        moves = np.flatnonzero(
            (steps[:-1] != steps[1:]) | ((np.diff(positions) <= 0) & (steps[1:] >= 0))
        )
        arcs = zip(steps[moves].tolist(), steps[moves + 1].tolist(), strict=True)
        passed = np.unique(steps).tolist()
        scene = scene.styled(dict.fromkeys(passed, style), dict.fromkeys(arcs, style))
    return scene


def coloured_by_column(scene: Scene, folding: Folding, view: View, column: str) -> Scene:
    """Shade by a column, and write each value. A fold has its total length, and else a mean."""
    values = np.asarray(folding.graph.vertex_data[column], float)
    amounts = {}
    for node in view.nodes:
        known = values[folding.vertices(node)]
        if len(known := known[np.isfinite(known)]):
            amounts[node_id(folding, node)] = known.sum() if column == "length" else known.mean()
    if not amounts:
        return scene
    bounds = _bounds(min(amounts.values()), max(amounts.values()))
    styles = {
        f"shade{shade}": Style(f"{_figure(low)} to {_figure(high)}", "sky", _SHADES[shade])
        for shade, (low, high) in enumerate(pairwise(bounds))
    }
    shades = {at: f"shade{np.searchsorted(bounds[1:-1], value)}" for at, value in amounts.items()}
    notes = {at: _figure(value) for at, value in amounts.items()}
    return _recoloured(scene.styled(shades, notes=notes), styles)


def coloured_by_label(scene: Scene, folding: Folding, view: View, labels: Ints, noun: str) -> Scene:
    """One hue and one number for each set of two vertices or more."""
    sizes = np.bincount(labels)
    own = {node_id(folding, node): int(labels[folding.order[node.first]]) for node in view.nodes}
    present = sorted({label for label in own.values() if sizes[label] > 1}, key=lambda k: -sizes[k])
    hues, number = list(OKABE_ITO), {label: place + 1 for place, label in enumerate(present)}
    styles = {}
    for place, label in enumerate(present):
        meaning = f"{noun} {place + 1} ({sizes[label]:,} vertices)" if place < len(hues) else ""
        styles[f"set{place + 1}"] = Style(meaning, hues[place % len(hues)], 0.35)
    marked = {at: number[label] for at, label in own.items() if label in number}
    notes = {at: f"#{place}" for at, place in marked.items()}
    return _recoloured(
        scene.styled({at: f"set{n}" for at, n in marked.items()}, notes=notes), styles
    )


def _notice(folding: Folding, view: View) -> str:
    inside, total = sum(node.size for node in view.nodes), folding.graph.vertex_count
    if len(view.nodes) == total:
        return ""
    folded = f", folded into {len(view.nodes):,}" if inside > len(view.nodes) else ""
    if inside == total:
        return f"All {total:,} vertices{folded}"
    if folding.graph.mirror is not None and 2 * inside == total and not any(view.hidden.values()):
        return f"One strand of {inside:,} vertices{folded}"
    return f"Analysed whole, drawn in part: {inside:,} of {total:,} vertices{folded}"


def _recoloured(scene: Scene, styles: dict[str, Style]) -> Scene:
    """Folds give up their colour, and keep their shapes."""
    plain = {name: replace(_STYLES[name], colour=None) for name in ("chain", "single")}
    return replace(scene, styles={**scene.styles, **plain, **styles})


def _bounds(least: float, most: float) -> Array:
    """Where the shades part: in equal ratios if the values span more than tenfold."""
    count = 1 + (len(_SHADES) if most > least else 1)
    if least >= 0 and most + 1 > 10 * (least + 1):
        return np.geomspace(least + 1, most + 1, count) - 1
    return np.linspace(least, most, count)


def _figure(value: float) -> str:
    return f"{value:,.0f}" if math.fabs(value) >= 10 else f"{round(value, 3) + 0:.2g}"


def _vertex(folding: Folding, node: Node) -> Vertex:
    graph, number = folding.graph, node_id(folding, node)
    if not node.links:
        return Vertex(number, graph.names[number], tooltip=describe(graph, number))
    ends = graph.names_of(folding.ends(node))
    superbubbles, size = counted(len(node.links), "superbubble"), f"{node.size:,} vertices"
    tooltip = f"{superbubbles} from {ends[0][:80]} to {ends[1][:80]}\n{size}\nClick to open"
    style = "chain" if len(node.links) > 1 else "single"
    if folding.has_ends(node):
        label = "…".join(end[-_LONGEST_END:] for end in ends)
        return Vertex(number, label, style, superbubbles if style == "chain" else size, tooltip)
    label = f"×{len(node.links):,}" if style == "chain" else f"{node.size:,} inside"
    return Vertex(number, label, style, tooltip=tooltip)

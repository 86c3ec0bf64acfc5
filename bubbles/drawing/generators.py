"""Pictures of generators: a spanning tree, the sum of two bubbles, and a decomposition tree."""

from __future__ import annotations

import math
from collections.abc import Container, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise, zip_longest

import numpy as np

from bubbles.algorithms.generators.base import SpanningTree
from bubbles.core.bubble import Bubble
from bubbles.core.decomposition import Decomposition
from bubbles.core.graph import Graph
from bubbles.core.labels import label_of
from bubbles.core.words import subscript
from bubbles.drawing.layout import sized, terse
from bubbles.drawing.marks import bow
from bubbles.drawing.palette import Style
from bubbles.drawing.scene import ARROW_LENGTH, Arc, LegendEntry, Point, Scene, Vertex

#: Vertex i of a tree's scene belongs to the node numbered i // IDS_A_NODE.
IDS_A_NODE = 16
_MOST_NODES = 21
_NODES_IN_PART = 11
_LONGEST_LEG = 4
_LENS_RADIUS = 47
_ROW = 184
# Where a node's two children would be shown smaller than this side by side, they are stacked.
_LEAST_SCALE = 0.65
_STACKED_ROW = 150
_INDENT = 44
_LONGEST_STACKED_LEG = 2
_LONGEST_LABEL = 16
_STYLES = {
    "name": Style("", "line", 0, shape="hexagon"),
    "leaf": Style("in the generator", "green", 0.18, 1.3, shape="hexagon"),
    "own": Style("", "muted", 0.08, 1.8),
    "split": Style("", "line", width=1.6, opacity=0.6),
}

#: The centre of each node, and the curve that leads to it from its parent.
_Arrangement = tuple[Mapping[int, Point], Mapping[int, tuple[Point, ...]]]


def with_tree(
    scene: Scene, tree: SpanningTree, roots: Container[int], bubble: Bubble[int] | None = None
) -> Scene:
    """Tree arcs solid, the others dashed, and all that the tree does not reach faded.

    A bubble of the tree is lit, with its source named as the lowest common ancestor.
    """
    shown = np.array([vertex.id for vertex in scene.vertices], np.int32)
    reached = set(shown[np.isin(shown, tree.order, kind="table")].tolist())
    vertices = {v: "faded" for v in shown.tolist() if v not in reached}
    vertices |= {v: "root" for v in shown.tolist() if v in roots}

    def style_of(tail: int, head: int) -> str:
        if tail not in reached:
            return "faded"
        return "tree" if tree.parent[head] == tail else "nontree"

    arcs = {arc[:2]: style_of(*arc[:2]) for arc in scene.arcs if arc.style != "elided"}
    notes = {vertex: "root" for vertex, style in vertices.items() if style == "root"}
    legend = [
        LegendEntry("root", "root"),
        LegendEntry("tree", "tree arc", True),
        LegendEntry("nontree", "non-tree arc", True),
    ]
    if bubble is not None:
        notes[bubble.source] = "root, LCA" if bubble.source in notes else "LCA"
        legend.append(LegendEntry("source", "lowest common ancestor (LCA)"))
    if len(reached) < len(shown):
        legend.append(LegendEntry("faded", "not reached from this root"))
    return replace(scene.styled(vertices, arcs, notes).with_bubble(bubble), legend=tuple(legend))


def node_name(number: int) -> str:
    return "B" + (subscript(number) if number else "")


def with_sum(
    scene: Scene, one: Bubble[int], other: Bubble[int], names: tuple[str, str] = ("B₁", "B₂")
) -> Scene:
    """Light two bubbles in two colours, and the arcs that they share, which cancel."""
    for bubble, style in ((one, "leg1"), (other, "leg2")):
        for leg in bubble.legs:
            scene = scene.with_leg(leg, style)
    shown = {vertex.id for vertex in scene.vertices}
    first, second = (shown.intersection(bubble.vertices) for bubble in (one, other))
    shared = _arcs_within(one, shown) & _arcs_within(other, shown)
    vertices = dict.fromkeys(first, "leg1") | dict.fromkeys(second, "leg2")
    vertices |= dict.fromkeys(first & second, "own")
    legend = (
        LegendEntry("leg1", f"only in {names[0]}", True),
        LegendEntry("leg2", f"only in {names[1]}", True),
        LegendEntry("chord", "in both: cancels", True),
    )
    scene = scene.styled(vertices, dict.fromkeys(shared, "chord")).focused(first | second)
    return replace(scene, styles={**scene.styles, **_STYLES}, legend=legend)


@dataclass(frozen=True)
class NumberedTree:
    """A decomposition's nodes, level by level. Node 0 is the root."""

    nodes: list[Decomposition[int]]
    parent: list[int]
    children: list[tuple[int, ...]]

    @classmethod
    def of(cls, root: Decomposition[int]) -> NumberedTree:
        tree = cls([root], [0], [])
        for number, node in enumerate(tree.nodes):
            count = len(node.children)
            tree.children.append(tuple(range(len(tree.nodes), len(tree.nodes) + count)))
            tree.nodes.extend(node.children)
            tree.parent.extend([number] * count)
        return tree

    @property
    def leaf_count(self) -> int:
        return (len(self.nodes) + 1) // 2


def tree_scene(
    graph: Graph, tree: NumberedTree, selected: int = 0, width: float = math.inf
) -> Scene:
    """Each node as a small bubble around its name. A big tree is drawn around the selected node.

    If its nodes are too wide for a panel of this ``width``, they stand one under the other.
    """
    reaches = [_lens(graph, tree, child, 0, _LONGEST_LEG).bounds()[2] for child in tree.children[0]]
    is_stacked = 2 * sum(reaches) * _LEAST_SCALE > width
    shown = _family(tree, selected) if is_stacked else _top_levels(tree, selected)
    below = {number: [c for c in tree.children[number] if c in shown] for number in shown}
    longest = _LONGEST_STACKED_LEG if is_stacked else _LONGEST_LEG
    lenses = {number: _lens(graph, tree, number, selected, longest) for number in shown}
    if is_stacked:
        places, curves = _stacked(below, lenses)
    else:
        places, curves = _spread(below, lenses)
    vertices: list[Vertex] = []
    arcs: list[Arc] = []
    for number, lens in lenses.items():
        x, y = places[number]
        vertices += (v._replace(x=v.x + x, y=v.y + y) for v in lens.vertices)
        arcs += (a._replace(curve=tuple((u + x, v + y) for u, v in a.curve)) for a in lens.arcs)
        for child in below[number]:
            arcs.append(Arc(number * IDS_A_NODE, child * IDS_A_NODE, "split", curve=curves[child]))
    near = {selected, *tree.children[selected]}
    legend = [LegendEntry("leaf", "in the generator"), LegendEntry("name selected", "selected")]
    if any(arc.style == "chord" for arc in arcs):
        legend.append(LegendEntry("chord", "in both: cancels", True))
    part = f"{len(shown)} of {len(tree.nodes):,} nodes, around the selected"
    return Scene(
        tuple(vertices),
        tuple(arcs),
        styles=_STYLES,
        legend=tuple(legend),
        focus=tuple(vertex.id for vertex in vertices if vertex.id // IDS_A_NODE in near),
        notice="" if len(shown) == len(tree.nodes) else part,
    )


def _arcs_within(bubble: Bubble[int], vertices: set[int]) -> set[tuple[int, int]]:
    return {arc for leg in bubble.legs for arc in pairwise(leg) if arc[0] in vertices}


def _top_levels(tree: NumberedTree, selected: int) -> list[int]:
    """All nodes of a small tree, and of a big one a few levels from the selected one's parent."""
    is_whole = len(tree.nodes) <= _MOST_NODES
    most = _MOST_NODES if is_whole else _NODES_IN_PART
    shown = [0 if is_whole else tree.parent[selected]]
    for number in shown:  # It grows meanwhile, level by level.
        if len(shown) + 2 <= most:
            shown += tree.children[number]
    return shown


def _family(tree: NumberedTree, selected: int) -> list[int]:
    """The selected node with its parent, and its children or else its sibling."""
    parent = tree.parent[selected]
    if not tree.children[selected]:
        return [parent, *tree.children[parent]]
    return list(dict.fromkeys([parent, selected, *tree.children[selected]]))


def _stacked(below: dict[int, list[int]], lenses: dict[int, Scene]) -> _Arrangement:
    """A row for each node, indented under its parent."""
    lefts = dict.fromkeys(below, 0.0)
    ys = {number: float(row * _STACKED_ROW) for row, number in enumerate(below)}
    curves = {}
    for number, children in below.items():
        for child in children:
            lefts[child] = lefts[number] + _INDENT
            x = lefts[number] + _INDENT / 2
            y = ys[child]
            tip = lefts[child] + 4, y
            base = tip[0] - ARROW_LENGTH, y
            curves[child] = (x, ys[number] + 22), (x, y), (x - 8, y), base, tip
    return {n: (lefts[n] - lenses[n].bounds()[0], ys[n]) for n in below}, curves


def _spread(below: dict[int, list[int]], lenses: dict[int, Scene]) -> _Arrangement:
    """A row for each level."""
    reach = {number: lens.bounds()[2] for number, lens in lenses.items()}
    places = _tree_places(next(iter(below)), below, reach)
    curves = {}
    for number, children in below.items():
        x, y = places[number]
        for child in children:
            to_x, to_y = places[child]
            start = y + _LENS_RADIUS + 22
            tip = to_x, to_y - _LENS_RADIUS - 22
            base = to_x, tip[1] - ARROW_LENGTH
            curves[child] = (x, start), (x, start + 26), (to_x, start + 4), base, tip
    return places, curves


def _tree_places(
    root: int, below: dict[int, list[int]], reach: dict[int, float]
) -> dict[int, tuple[float, float]]:
    """Each node over the middle of its two children, and those as close as their rows allow."""
    # How far each node lies to the right of its parent.
    offset = {root: 0.0}
    # For each node, the left and right edge of each row of its subtree, from the node's own x.
    contour: dict[int, list[tuple[float, float]]] = {}
    for number, children in reversed(below.items()):
        contour[number] = [(-reach[number], reach[number])]
        if not children:
            continue
        left, right = (contour[child] for child in children)
        overlap = max(one[1] - other[0] for one, other in zip(left, right, strict=False))
        half = overlap / 2 + 12
        offset[children[0]] = -half
        offset[children[1]] = half
        for left_row, right_row in zip_longest(left, right, fillvalue=()):
            edges = [x - half for x in left_row] + [x + half for x in right_row]
            contour[number].append((min(edges), max(edges)))
    places = {root: (0.0, 0.0)}
    for number, children in below.items():
        x, y = places[number]
        places |= {child: (x + offset[child], y + _ROW) for child in children}
    return places


def _lens(graph: Graph, tree: NumberedTree, number: int, selected: int, longest: int) -> Scene:
    """One node about the origin: source left, target right, a leg above and a leg below."""
    legs, id_of = _lens_legs(graph, tree.nodes[number].bubble, number * IDS_A_NODE + 1, longest)
    # The two children of the selected node take the colours of its two terms.
    terms = tree.children[selected]
    style = "own"
    cancelled = set()
    if number in terms:
        style = ("leg1", "leg2")[terms.index(number)]
        for chord in tree.nodes[selected].chords:
            cancelled |= {(id_of.get(tail), id_of.get(head)) for tail, head in pairwise(chord)}
    arcs = []
    for leg, side in zip(legs, (1, -1), strict=False):
        for tail, head in pairwise(leg):
            own_style = "chord" if (tail.id, head.id) in cancelled else style
            arcs.append(Arc(tail.id, head.id, own_style, curve=_curve(tail, head, side)))
    name_style = "name" if tree.children[number] else "leaf"
    if number == selected:
        name_style += " selected"
    name = Vertex(number * IDS_A_NODE, node_name(number), name_style)
    members = {member.id: member for leg in legs for member in leg}
    return Scene((sized(name), *members.values()), tuple(arcs))


def _lens_legs(
    graph: Graph, bubble: Bubble[int], first_id: int, longest: int
) -> tuple[list[list[Vertex]], dict[int, int]]:
    """The placed vertices of each leg, and the id that each vertex of the graph got."""
    first, second = bubble.legs
    if bubble.is_degenerate:
        # A cycle is drawn as two halves, from its first vertex to the one opposite.
        half = len(second) // 2
        first = second[: half + 1]
        second = second[half:][::-1]
    id_of: dict[int, int] = {}

    def drawn(key: int, label: str, y: float) -> Vertex:
        id = id_of.setdefault(key, first_id + len(id_of))
        short = terse(label, _LONGEST_LABEL)
        return sized(Vertex(id, short, tooltip="" if short == label else label[:1000], y=y))

    source = drawn(first[0], label_of(graph, first[0]), 0)
    target = drawn(first[-1], label_of(graph, first[-1]), 0)
    rows = []
    # Each leg's ellipsis has a negative key, which no vertex has.
    for leg, y, ellipsis_key in (first, -_LENS_RADIUS, -1), (second, _LENS_RADIUS, -2):
        row = [
            drawn(ellipsis_key, "…", y) if each is None else drawn(each, label_of(graph, each), y)
            for each in _abridged(leg[1:-1], longest)
        ]
        rows.append(_in_a_row(row))
    inner = max([26.0, *(row[-1].x + row[-1].width / 2 for row in rows if row)])
    source = source._replace(x=-(inner + 24 + source.width / 2))
    target = target._replace(x=inner + 24 + target.width / 2)
    upper, lower = ([source, *row, target] for row in rows)
    if not bubble.is_degenerate:
        return [upper, lower], id_of
    if first[0] == first[-1]:
        return [[source, source]], id_of
    return [upper, lower[::-1]], id_of


def _abridged(interior: Sequence[int], longest: int) -> list[int | None]:
    return list(interior) if len(interior) <= longest else [interior[0], None, interior[-1]]


def _in_a_row(row: list[Vertex]) -> list[Vertex]:
    gap = 26
    x = -(sum(vertex.width + gap for vertex in row) - gap) / 2
    placed = []
    for vertex in row:
        placed.append(vertex._replace(x=x + vertex.width / 2))
        x += vertex.width + gap
    return placed


def _curve(tail: Vertex, head: Vertex, side: int) -> tuple[Point, ...]:
    """Arcs bow away from the middle of their lens, and a leg of one arc clears the name there."""
    span = head.x - tail.x or 1
    if tail.y == head.y:
        return bow(tail, head, 0 if tail.y else side * 72 / span)
    return bow(tail, head, side * (0.12 if span > 0 else -0.12))

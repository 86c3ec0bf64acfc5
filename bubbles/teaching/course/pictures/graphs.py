"""The picture of a graph, with a bubble, a tree, twins or marks on it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from bubbles.algorithms.generators.sums import bubble_in
from bubbles.algorithms.generators.trees import TreeGenerator
from bubbles.core.bubble import Bubble
from bubbles.core.graph import Graph
from bubbles.core.words import overlined
from bubbles.diagnosis.explain import Explainer
from bubbles.drawing.generators import with_tree
from bubbles.drawing.layout import laid_out
from bubbles.drawing.mirror import twinned_scene, with_bubble_cycle
from bubbles.drawing.palette import STYLES
from bubbles.drawing.scene import Arc, Scene, Vertex
from bubbles.teaching.course.fields import Fields
from bubbles.teaching.course.lesson import PlacedGraph, StillPicture
from bubbles.teaching.course.notation import Item, Nameable, items_of, with_twins
from bubbles.teaching.player.scenes import FADED

#: The styles of the palette that ``mark`` may name.
_MARKS = (
    *("source", "target", "leg1", "leg2", "cycle", "chord"),
    *("stack", "blocked", "twinned", "waits", "swapped"),
    *("root", "tree", "nontree", "frontier"),
    *("entrance", "exit", "interior", "weak", "artificial"),
    *("selected", "fault", "faded"),
)
GRAPH_KEYS = (
    *("graph", "bubble", "superbubble", "twins", "tree", "root", "seed"),
    *("mark", "notes", "fade", "legend", "intervals"),
)
_LONGEST_LABEL = 80


def read_bubble(fields: Fields, key: str, graph: Graph, text: str) -> Bubble[int]:
    """A bubble from its two legs, or a cycle from its one."""
    with fields.blaming(key):
        legs = [item.names for item in items_of(text) if not item.is_region]
        if len(legs) == 1 and legs[0][0] == legs[0][-1]:
            legs.append(legs[0][:1])
        if len(legs) != 2:
            remedy = "Write two legs, as in s a t, s b t, or one cycle, as in a b a."
            raise fields.error("this is no bubble", remedy, key)
        return bubble_in(graph, *legs)


def bare_scene(placed: PlacedGraph) -> Scene:
    vertices = (Vertex(number, name) for number, name in enumerate(placed.graph.names))
    arcs = (Arc(*ends) for ends in placed.graph.arcs())
    return replace(laid_out(vertices, arcs, positions=placed.positions), styles=FADED)


def nameable_in(scene: Scene, names: Sequence[str]) -> Nameable:
    ids = {name: number for number, name in enumerate(names)}
    return Nameable(ids, dict.fromkeys(arc[:2] for arc in scene.arcs))


def graph_picture(fields: Fields, placed: PlacedGraph) -> StillPicture:
    graph = placed.graph
    scene = bare_scene(placed)
    names = list(graph.names)
    bubble = None
    if "bubble" in fields:
        bubble = read_bubble(fields, "bubble", graph, fields.required("bubble", str))
    if "tree" in fields:
        scene = _with_tree(fields, scene, graph)
    elif stray := [key for key in ("root", "seed") if key in fields]:
        raise fields.error(f"{stray[0]} needs a tree", 'Add tree = "bfs".', stray[0])
    if "superbubble" in fields:
        scene = _with_superbubble(fields, scene, graph)
    if "twins" in fields:
        scene = _with_twins(fields, scene, graph, bubble)
        names += map(overlined, graph.names)
    else:
        scene = scene.with_bubble(bubble)
    nameable = nameable_in(scene, names)
    scene = _with_notes(fields.table("notes"), scene, nameable)
    scene = _with_marks(fields.table("mark"), scene, nameable)
    if fields.get("fade", bool, False):
        scene = rest_faded(scene)
    if fields.values.get("legend") is False:
        scene = replace(scene, legend=())
    else:
        scene = _with_legend(fields.table("legend"), scene)
    views = {"order": _order(fields, scene, nameable)} if "intervals" in fields else {}
    return StillPicture(nameable, scene=scene, views=views)


def _order(fields: Fields, scene: Scene, nameable: Nameable) -> dict[str, Any]:
    """The vertices from left to right, and the first and last position of each interval."""
    vertices = sorted(scene.vertices, key=lambda vertex: vertex.x)
    position = {vertex.id: place for place, vertex in enumerate(vertices)}
    intervals = []
    with fields.blaming("intervals"):
        for item in items_of(fields.required("intervals", str)):
            ends = [position[vertex] for vertex in nameable.path(item._replace(is_region=True))]
            if len(ends) != 2 or ends[0] >= ends[1]:
                cause = "an interval is two vertices, the left one first"
                raise fields.error(cause, 'Write intervals = "⟨s, t⟩, ⟨a, b⟩".', "intervals")
            intervals.append(
                {"first": ends[0], "last": ends[1], "name": "⟨{}, {}⟩".format(*item.names)}
            )
    return {
        "ids": [vertex.id for vertex in vertices],
        "names": [vertex.label for vertex in vertices],
        "intervals": intervals,
    }


def _with_tree(fields: Fields, scene: Scene, graph: Graph) -> Scene:
    method = fields.choice("tree", ("dfs", "bfs", "sfs"))
    generator = TreeGenerator(graph, method, fields.seed(0))
    roots = graph.names_of(generator.roots)
    root = fields.choice("root", roots, roots[0])
    tree = generator.spanning_tree(roots.index(root))
    return replace(with_tree(scene, tree, [graph.vertex(root)]), legend=None)


def _with_superbubble(fields: Fields, scene: Scene, graph: Graph) -> Scene:
    """Light a superbubble. The file may not call anything else by that name."""
    nameable = nameable_in(scene, list(graph.names))
    with fields.blaming("superbubble"):
        names = [
            name for item in items_of(fields.required("superbubble", str)) for name in item.names
        ]
        if len(names) != 2 or names[0] == names[1]:
            raise fields.error("superbubble must name an entrance and an exit", key="superbubble")
        pair = Item(tuple(names), is_region=True)
        entrance, exit = nameable.path(pair)
    verdict = Explainer(graph).pair(entrance, exit)
    if not verdict.is_superbubble and not verdict.is_weak:
        remedy = "`bubbles explain` says why. To show a near miss, use mark."
        raise fields.error(f"⟨{names[0]}, {names[1]}⟩ is no superbubble", remedy, "superbubble")
    vertices, arcs = nameable.select(pair)
    return scene.styled(
        dict.fromkeys(vertices, "interior") | {entrance: "entrance", exit: "exit"},
        dict.fromkeys(arcs, "interior") | {(exit, entrance): "weak"},
    ).focused(vertices)


def _with_twins(fields: Fields, scene: Scene, graph: Graph, bubble: Bubble[int] | None) -> Scene:
    """G′ₛ, with the cycle that goes out along the bubble's first leg."""
    count = graph.vertex_count
    with fields.blaming("twins"):
        source = graph.vertex(fields.required("twins", str))
    scene = twinned_scene(scene, count, source)
    if bubble is None:
        return scene
    if bubble.source != source or bubble.is_degenerate:
        cause = "only a bubble with two legs from the source of the twins is a cycle among them"
        raise fields.error(cause, key="bubble")
    out, back = bubble.legs
    scene = with_bubble_cycle(scene, count, [*out, *(vertex + count for vertex in back[::-1])])
    closing = replace(STYLES["closing"], meaning="closes the cycle")
    return replace(scene, styles={**scene.styles, "closing": closing})


def _with_marks(marks: Fields, scene: Scene, nameable: Nameable) -> Scene:
    """Style all that each item names, but for the two ends of an open path or of a pair."""
    marks.allow(*_MARKS)
    for style in marks.values:
        with marks.blaming(style):
            for item in items_of(marks.required(style, str)):
                vertices, arcs = nameable.select(item)
                path = nameable.path(item)
                inner = set(vertices)
                if path[0] != path[-1]:
                    inner -= {path[0], path[-1]}
                scene = scene.styled(dict.fromkeys(inner, style), dict.fromkeys(arcs, style))
    return scene


def _with_notes(notes: Fields, scene: Scene, nameable: Nameable) -> Scene:
    for name in notes.values:
        vertex = nameable.ids.get(name)
        if vertex is None:
            with notes.blaming(name):
                vertex = nameable.path(items_of(name)[0])[0]
        scene = scene.styled(notes={vertex: _label(notes, name)})
    return scene


def _with_legend(words: Fields, scene: Scene) -> Scene:
    """The file's own words for styles in use. An empty text leaves a style out."""
    entries = scene.legend_entries()
    words.allow(*(entry.style for entry in entries))
    legend = []
    for entry in entries:
        text = _label(words, entry.style) if entry.style in words else entry.text
        if text:
            legend.append(entry._replace(text=text))
    return replace(scene, legend=tuple(legend))


def _label(fields: Fields, key: str) -> str:
    text = fields.get(key, str, "")
    if len(text) > _LONGEST_LABEL:
        raise fields.error(f"this has more than {_LONGEST_LABEL} characters", key=key)
    return with_twins(text)


def rest_faded(scene: Scene) -> Scene:
    """Fade all that has no style, but for the ends of arcs that have one."""
    lit = {arc[:2] for arc in scene.arcs if arc.style not in ("", "swap")}
    ends = {vertex for arc in lit for vertex in arc}
    return scene.styled(
        {v.id: "faded" for v in scene.vertices if v.style in ("", "twin") and v.id not in ends},
        {arc[:2]: "faded" for arc in scene.arcs if arc[:2] not in lit},
    )

"""Scenes of superbubbles, and of the auxiliary DAGs in which they are found."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from bubbles.algorithms.superbubbles.auxiliary_dags import SINK, SOURCE, Partition
from bubbles.algorithms.superbubbles.scan import Superbubbles
from bubbles.core.graph import Graph
from bubbles.core.labels import label_column, label_of
from bubbles.core.texts import Texts
from bubbles.core.words import subscript
from bubbles.drawing.graphs import WHOLE, is_packed, low_scene, part_scene
from bubbles.drawing.scene import Scene

_END = 14
_MOST_FOCUSED = 30


def members_to_draw(found: Superbubbles, row: int) -> list[int]:
    """All vertices of a superbubble, or of a big one those near its ends."""
    members = found.vertices(row)
    if len(members) > WHOLE - 6:
        members = np.concatenate([members[:_END], members[-_END:]])
    return members.tolist()


def with_superbubble(scene: Scene, found: Superbubbles, row: int) -> Scene:
    start = int(found.start[row])
    entrance = int(found.entrance[row])
    exit = int(found.exit[row])
    end = start + int(found.size[row])
    inside = {v.id for v in scene.vertices if start <= found.position[v.id] < end} | {exit}
    arcs = {arc[:2]: "interior" for arc in scene.arcs if arc.tail in inside and arc.tail != exit}
    notes = {entrance: "entrance", exit: "exit"}
    vertices = dict.fromkeys(inside, "interior") | notes
    if found.weak[row]:
        arcs[exit, entrance] = "weak"
    return scene.styled(vertices, arcs, notes).focused(inside)


def part_name(part: int) -> str:
    """The name of a cyclic component."""
    return f"C{subscript(part)}"


def with_part(scene: Scene, parts: Partition, part: int) -> Scene:
    """Fade all but one part, and number the other cyclic components."""
    of = {vertex.id: int(parts.part[vertex.id]) for vertex in scene.vertices}
    inside = {vertex for vertex, number in of.items() if number == part}
    lit = scene.styled(
        {vertex: "part" if vertex in inside else "aside" for vertex in of},
        {arc[:2]: "part" if inside.issuperset(arc[:2]) else "aside" for arc in scene.arcs},
        {vertex: part_name(number) for vertex, number in of.items() if number not in (0, part)},
    )
    # Of a large part, the scene's own focus is enough to keep in view.
    return lit.focused(inside) if len(inside) <= _MOST_FOCUSED else lit


def auxiliary_graph(parts: Partition, part: int) -> Graph:
    """A part's DAG, on the places of its order and then the artificial origin and sink."""
    dag = parts.dag(part)
    count = len(dag.order)
    names = parts.graph.names_of(dag.order)
    labels = label_column(parts.graph)
    if parts.copies[part] >= 0:
        names[parts.copies[part] - parts.starts[part]] += "′"
    tails = np.where(dag.tails == SOURCE, count, dag.tails)
    heads = np.where(dag.heads == SINK, count + 1, dag.heads)
    data = {}
    if labels is not None:
        data["label"] = Texts.of([*labels.take(dag.order), "", ""])
    return Graph.from_arrays([*names, "origin", "sink"], tails, heads, vertex_data=data)


def auxiliary_scene(dag: Graph, first: int, around: int = 0) -> Scene:
    """An auxiliary graph, with each vertex's position, counted from ``first``."""
    ends = dag.vertex_count - 2, dag.vertex_count - 1
    if is_packed(dag):
        labels = [f"{first + vertex}: {label_of(dag, vertex)}" for vertex in range(ends[0])]
        scene = part_scene(dag, range(dag.vertex_count), labels=labels + dag.names_of(ends))
    else:
        scene = low_scene(dag, around)
        # A count of neighbours under one vertex would run into the position above the next.
        scene = replace(scene, vertices=tuple(v._replace(more=0) for v in scene.vertices))
    scene = scene.styled(
        {vertex.id: "artificial" if vertex.id in ends else "part" for vertex in scene.vertices},
        {a[:2]: "artificial" if a.tail in ends or a.head in ends else "part" for a in scene.arcs},
        {vertex.id: str(first + vertex.id) for vertex in scene.vertices if vertex.id not in ends},
    )
    return replace(scene, legend=tuple(e for e in scene.legend_entries() if e.style != "part"))

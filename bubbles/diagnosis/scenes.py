"""Scenes of a finding, of a witness against a superbubble, and of what a repair would change."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import chain, islice, pairwise
from typing import TypeAlias

import numpy as np

from bubbles.algorithms.superbubbles.scan import Superbubbles
from bubbles.core.arrays import Array, as_ints
from bubbles.core.bubble import Bubble
from bubbles.core.graph import Graph
from bubbles.core.words import vertex_name
from bubbles.diagnosis.amounts import single_arcs
from bubbles.diagnosis.checks.findings import Case
from bubbles.diagnosis.explain import Verdict
from bubbles.diagnosis.repairs import Preview, Repair, Repaired, changed_numbers
from bubbles.diagnosis.witnesses import Reason
from bubbles.drawing.graphs import bubble_scene, graph_scene, outline
from bubbles.drawing.palette import STYLES, Style
from bubbles.drawing.scene import Arc, Ends, Point, Scene
from bubbles.drawing.wrapping import EASY_SCALE

Positions: TypeAlias = Mapping[int, Point] | None

_MOST_INSIDE = 16
_MOST_CHANGED = 6
# Of a case with more vertices than the first number, the second is drawn.
_MOST_DRAWN = 14
_MOST_OF_A_LARGE_CASE = 7
_NOTES = {"tip": "dead end", "not-minimal": "nearer exit", "unreachable": "not reached"}
_STYLES = {
    "between": replace(STYLES["interior"], meaning="between the two"),
    "route": Style("way there", "muted", width=2.4),
    "found": replace(STYLES["fault"], meaning="found"),
    "missing": Style("missing arc", "vermilion", width=2.4, dash=(6, 6), hollow=True),
    "removed": replace(STYLES["fault"], meaning="removed", dash=(5, 5)),
    "merged": replace(STYLES["fault"], meaning="merged"),
    "gained": Style("superbubble gained", "blue", width=2.6),
    "lost": Style("superbubble lost", "orange", width=2.6, hollow=True, shape="diamond"),
}


def case_scene(
    graph: Graph, case: Case, positions: Positions = None, *, is_fault: bool = True
) -> Scene:
    around = dict.fromkeys([*case.vertices, *(end for arc in case.arcs for end in arc)])
    if case.extent is not None and len(around) > _MOST_DRAWN:  # The map shows all of it.
        around = dict.fromkeys([*chain(*case.arcs[:1]), *islice(around, _MOST_OF_A_LARGE_CASE)])
    scene = _scene_around(graph, around, positions)
    missing = [Arc(*ends, "missing") for ends in case.arcs if graph.arc(*ends) is None]
    scene = scene.styled(dict.fromkeys(case.vertices, "found"), dict.fromkeys(case.arcs, "found"))
    noted = {} if is_fault else {"found": replace(STYLES["selected"], meaning="found")}
    return replace(scene.with_arcs(missing), styles=_STYLES | noted)


def verdict_scene(
    graph: Graph, verdict: Verdict, reason: Reason | None, positions: Positions = None
) -> Scene:
    """The pair and all between its ends, with one reason's witness in the foreground."""
    ends = _ends(verdict)
    witness, route = (reason.vertices, reason.route) if reason else ((), ())
    ring = (*witness, witness[0]) if reason and reason.kind == "cycle" else witness
    near, gaps = outline([ring, route, *verdict.two_paths.paths[:1]])
    around = dict.fromkeys([*ends, *near, *verdict.between[:_MOST_INSIDE].tolist()])
    scene = _scene_around(graph, around, positions, gaps)
    scene = _with_region(scene.with_path(route, "route"), verdict.between, "between", *ends)
    scene = scene.styled(ends, notes=ends)
    if reason is not None:
        # Of an arc that leaks, one end lies between, and is not at fault.
        marked = {"enters": witness[:1], "leaves": witness[1:]}.get(reason.kind, witness)
        scene = scene.styled(
            {vertex: "fault" for vertex in marked if vertex not in ends},
            {} if reason.kind == "unreachable" else dict.fromkeys(pairwise(ring), "fault"),
            {witness[-1]: _NOTES[reason.kind]} if reason.kind in _NOTES else {},
        )
    return replace(scene, styles=_STYLES)


def two_paths_scene(graph: Graph, verdict: Verdict, positions: Positions = None) -> Scene:
    """Two disjoint paths, or the one way there is, with the vertex that every path crosses."""
    kind, paths, cut = verdict.two_paths
    if kind == "bubble":
        bubble = Bubble(*paths)
        return bubble_scene(graph, bubble, positions=positions).with_bubble(bubble)
    ends = dict(zip(_ends(verdict), ("source", "target"), strict=False))
    crossed = [] if cut is None else [cut]
    near, gaps = outline(paths)
    around = dict.fromkeys([*ends, *crossed, *near])
    scene = _scene_around(graph, around, positions, gaps)
    for path in paths:
        scene = scene.with_path(path, "route")
    notes = dict.fromkeys(crossed, "on every path")
    return replace(
        scene.styled(ends | dict.fromkeys(crossed, "fault"), notes=notes), styles=_STYLES
    )


def preview_scene(
    graph: Graph, repair: Repair, preview: Preview, positions: Positions = None
) -> Scene:
    """The graph as it is, with what would go, and the superbubbles that would come and go."""
    removed, cut, merged, into = changed_numbers(repair)
    changed = [*removed[:_MOST_CHANGED], *merged[:_MOST_CHANGED], *into[:_MOST_CHANGED]]
    changed += [*graph.tails[cut[:_MOST_CHANGED]], *graph.heads[cut[:_MOST_CHANGED]]]
    regions = [("lost", inside) for inside in _largest(preview.lost)]
    regions += [
        ("gained", preview.repaired.vertices[inside]) for inside in _largest(preview.gained)
    ]
    for _, inside in regions[-1:]:
        changed += [inside[-1], *inside[:_MOST_INSIDE]]
    scene = _scene_around(graph, dict.fromkeys(map(int, changed)), positions)
    for style, inside in regions:
        scene = _with_region(scene, inside, style, inside[0], inside[-1])
    return replace(_with_changes(scene, graph, preview.repaired), styles=_STYLES)


def _scene_around(
    graph: Graph, around: Iterable[int], positions: Positions, bridges: Sequence[Ends] = ()
) -> Scene:
    """The Check page has a high panel, so a part is wound into rows sooner than elsewhere."""
    scene = graph_scene(graph, around, positions=positions, bridges=bridges)
    if scene.part_of is None or not scene.wind_below:
        return scene
    return replace(scene, wind_below=EASY_SCALE)


def _with_changes(scene: Scene, graph: Graph, repaired: Repaired) -> Scene:
    styles = {}
    notes = {}
    for vertex in (vertex.id for vertex in scene.vertices):
        if repaired.number[vertex] < 0:
            styles[vertex] = "removed"
        elif (heir := int(repaired.vertices[repaired.number[vertex]])) != vertex:
            styles[vertex] = "merged"
            notes[vertex] = f"into {vertex_name(graph, heir)}"
    is_kept = np.zeros(graph.arc_count, bool)
    is_kept[repaired.arcs] = True
    arcs = {arc[:2]: "removed" for arc in scene.arcs if not is_kept[graph.arc(*arc[:2])]}
    return scene.styled(styles, arcs, notes)


def _ends(verdict: Verdict) -> dict[int, str]:
    return {verdict.entrance: "entrance"} | ({} if verdict.exit is None else {verdict.exit: "exit"})


def _largest(found: Superbubbles) -> Iterable[Array]:
    """The vertices of the largest few, the very largest last. Single arcs are left out."""
    found = found.select(~single_arcs(found))
    return map(found.vertices, found.size.argsort(kind="stable")[-_MOST_INSIDE:])


def _with_region(scene: Scene, vertices: Array, style: str, first: int, last: int = -1) -> Scene:
    """Style those of the vertices that are drawn, and the arcs that lead from first to last."""
    drawn = as_ints([vertex.id for vertex in scene.vertices])
    inside = set(drawn[np.isin(drawn, vertices)].tolist())
    arcs: list[Ends] = [arc[:2] for arc in scene.arcs if inside.issuperset(arc[:2])]
    onward = {(tail, head): style for tail, head in arcs if tail != last and head != first}
    return scene.styled(dict.fromkeys(inside, style), onward)

"""Whatever is found is in its picture, also where only a part of the graph is drawn."""

import random

from bubbles.core.graph import Graph
from bubbles.diagnosis.checks.checkup import check_graph
from bubbles.diagnosis.explain import Explainer
from bubbles.diagnosis.repairs import preview_repair
from bubbles.diagnosis.scenes import case_scene, preview_scene, two_paths_scene, verdict_scene
from tests.graphs import parse, random_doubled_graphs, random_graphs


def long_spoilt_bubble():
    """Legs of 100 vertices, with faults halfway along."""
    legs = [["s", *(f"{side}{i}" for i in range(100)), "t"] for side in "ab"]
    arcs = [f"{leg[i]}>{leg[i + 1]}" for leg in legs for i in range(101)]
    return parse(" ".join([*arcs, "a50>x y>b50 b70>b20 a60>a60 t>s t>u A50>y"]))


GRAPHS = [*random_graphs(12, "scenes"), *random_doubled_graphs(5), long_spoilt_bubble()]


def styled(scene, *styles):
    def has(item):
        return not set(styles).isdisjoint(item.style.split())

    return {v.id for v in scene.vertices if has(v)} | {arc[:2] for arc in scene.arcs if has(arc)}


def test_each_case_and_each_repair_is_marked():
    for graph in GRAPHS:
        for finding in check_graph(graph, idle_arcs=True, most_cases=1).findings:
            (case,) = finding.cases
            marked, whole = styled(case_scene(graph, case), "found"), {*case.vertices, *case.arcs}
            # Of a large case, the map has all, and the picture the first few.
            assert marked == whole or (
                set(case.vertices[:7]) <= marked < whole and len(case.extent) > 14
            )
            for repair in filter(None, [case.repair, finding.repair]):
                scene = preview_scene(graph, repair, preview_repair(graph, repair))
                assert styled(scene, "removed", "merged")


def test_each_witness_is_marked():
    rng = random.Random(0)
    for graph in [*GRAPHS, Graph.from_arcs([], ["alone"])]:
        explainer, last = Explainer(graph), graph.vertex_count - 1
        verdicts = [explainer.around(0)]
        verdicts += [explainer.pair(0, rng.randint(1, last))] if last else []
        for verdict in verdicts:
            ends = {verdict.entrance, verdict.exit} - {None}
            for reason in verdict.reasons:
                marked = styled(verdict_scene(graph, verdict, reason), "fault", "entrance", "exit")
                assert marked >= ends and (reason.arc or reason.vertices[-1]) in marked
            marked = styled(two_paths_scene(graph, verdict), "source", "target", "fault")
            assert marked == (ends | {verdict.two_paths.cut}) - {None}

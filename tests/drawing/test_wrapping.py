"""A long picture is broken into rows only where that is clear, and only if it pays."""

import random
from itertools import combinations, pairwise
from pathlib import Path

from bubbles.core.graph import Graph
from bubbles.drawing.graphs import graph_scene
from bubbles.drawing.layout import laid_out
from bubbles.drawing.mirror import twinned_scene
from bubbles.drawing.scene import VERTEX_HEIGHT, Arc, Vertex
from bubbles.drawing.wrapping import fitted, fitted_scale, wrapped
from bubbles.formats import read
from bubbles.teaching.player.scenes import stage_scenes
from bubbles.textbook.catalogue import Options, run
from tests.drawing.test_scenes import assert_clear

GRAPHS = Path(__file__).with_name("graphs")


def chain(count, *more_arcs):
    arcs = [*pairwise(range(count)), *more_arcs]
    return laid_out([Vertex(v, str(v)) for v in range(count)], [Arc(*ends) for ends in arcs])


def test_a_long_chain_reads_in_rows_and_keeps_its_arcs():
    scene = wrapped(chain(30, (13, 16)), 860, 440)
    left, top, right, bottom = scene.bounds()
    assert right - left < 1000 and bottom - top < 440
    for one, other in combinations(scene.vertices, 2):
        assert max(abs(one.x - other.x), abs(one.y - other.y)) > VERTEX_HEIGHT
    assert len(scene.arcs) == 30
    for arc in scene.arcs:
        for end, (x, y) in (arc.tail, arc.curve[0]), (arc.head, arc.curve[-1]):
            vertex = scene.vertices[end]
            assert max(abs(vertex.x - x), abs(vertex.y - y)) < VERTEX_HEIGHT
    turns = [arc[:2] for arc in scene.arcs if arc.curve[-1][0] < arc.curve[0][0]]
    assert 2 <= len(turns) <= 3 and not {(13, 14), (14, 15), (15, 16), (13, 16)} & set(turns)


def test_what_fits_or_has_no_narrow_place_stays_as_it_is():
    thick = chain(30, *((0, n) for n in range(2, 30)), *((n, 29) for n in range(1, 28)))
    for scene in chain(0), chain(1), chain(8), thick:
        assert wrapped(scene, 860, 440) is scene


def test_arcs_that_change_rows_either_way_pass_no_vertex():
    for seed in range(6):
        rng = random.Random(seed)
        jumps = [(start, start + rng.randint(2, 12)) for start in rng.sample(range(38), 8)]
        arcs = [*pairwise(range(50)), *jumps[:5], *(jump[::-1] for jump in jumps[5:])]
        scene = graph_scene(Graph.from_arcs((str(tail), str(head)) for tail, head in arcs))
        wound = fitted(scene, (760, 560))
        assert wound.bounds()[2] - wound.bounds()[0] < 1300
        assert_clear(wound)


def test_the_twinned_graph_is_wound_with_each_twin_under_its_vertex():
    graph = Graph.from_arcs(pairwise(map(str, range(40))))
    scene = fitted(twinned_scene(graph_scene(graph), 40, 0), (620, 560))
    assert len({vertex.y for vertex in scene.vertices}) >= 6
    assert all(v.x == twin.x for v, twin in zip(scene.vertices, scene.vertices[40:], strict=False))
    assert_clear(scene)


def test_a_workflow_of_many_samples_fits_a_panel_whole():
    steps = ["start", *(f"step{n}" for n in range(7)), "end"]
    ways = [[steps[0], *(f"{s}.{n}" for s in steps[1:-1]), steps[-1]] for n in range(21)]
    graph = Graph.from_arcs(arc for way in ways for arc in pairwise(way))
    scene = fitted(graph_scene(graph), (760, 560))
    left, top, right, bottom = scene.bounds()
    assert len(scene.vertices) == graph.vertex_count == 149 and not scene.notice
    assert min(760 / (right - left), 560 / (bottom - top)) > 0.65
    for one, other in combinations(scene.vertices, 2):
        assert one.x != other.x or abs(one.y - other.y) > one.height


def test_a_workflow_with_long_labels_fits_a_panel_and_its_jobs_can_be_told_apart():
    scene = graph_scene(read(GRAPHS / "workflow.dot").graph)
    assert len({vertex.label for vertex in scene.vertices}) == 150
    assert "trim_reads S07" in {vertex.label for vertex in scene.vertices}
    assert fitted_scale(scene, (840, 570)) > 0.55
    assert_clear(fitted(scene, (840, 570)))


def test_packing_keeps_cycles_loops_and_lone_vertices_clear():
    rng = random.Random(1)
    arcs = {(v, min(max(v + rng.randint(-3, 6), 0), 69)) for v in [*range(70)] * 2}
    graph = Graph.from_arcs(((str(tail), str(head)) for tail, head in sorted(arcs)), ["lone"])
    scene = graph_scene(graph)
    assert all(vertex.is_flat for vertex in scene.vertices)
    assert len({frozenset(arc.curve) for arc in scene.arcs}) == len(arcs)
    assert_clear(scene)


def test_rows_end_between_superbubbles_and_at_the_same_places_in_like_panels():
    graph = read(GRAPHS / "g50.txt").graph

    def turns(room):
        arcs = fitted(graph_scene(graph), room).arcs
        turning = (arc for arc in arcs if arc.curve[-1][0] < arc.curve[0][0] - 500)
        return sorted(">".join(graph.names_of(arc[:2])) for arc in turning)

    for room in (840, 570), (756, 570), (756, 510), (940, 490):
        assert turns(room) == ["22>23", "37>40"]
    for room in (756, 257), (626, 255), (756, 242):
        assert turns(room) == ["22>23"]


def test_the_player_winds_a_long_chain():
    story = run(read(GRAPHS / "g50.txt").graph, "generator", Options()).story
    assert all(fitted_scale(scene, (700, 420)) > 0.53 for scene in stage_scenes(story))


def test_both_strands_of_75_segments_are_drawn_whole(tmp_path):
    links = [*pairwise(range(75)), *((n, n + 2) for n in range(0, 72, 3))]
    lines = [f"S\t{n}\tACGT" for n in range(75)] + [f"L\t{a}\t+\t{b}\t+\t0M" for a, b in links]
    (tmp_path / "chain.gfa").write_text("\n".join(lines))
    scene = graph_scene(read(tmp_path / "chain.gfa").graph)
    assert len(scene.vertices) == 150 and fitted_scale(scene, (840, 570)) > 0.45


def test_vertices_that_the_user_has_placed_stay():
    graph = Graph.from_arcs(pairwise(map(str, range(40))))
    scene = graph_scene(graph, positions={vertex: (90 * vertex, 0) for vertex in range(40)})
    assert fitted(scene, (620, 560)) is scene

import json
import math
import random
from itertools import combinations

import numpy as np
import pytest

from bubbles import formats
from bubbles.core.errors import InputError, LimitError
from bubbles.core.graph import Graph
from bubbles.drawing.graphs import part_scene
from bubbles.drawing.routing import routed
from bubbles.ui import samples
from bubbles.ui.pages.draw.sketch import (
    Sketch,
    SketchArc,
    SketchVertex,
    is_editable,
    placed,
    retyped,
    text_of,
)
from tests.graphs import parse, random_doubled_graphs, random_graphs

GFA = b"S\ts\tAC\nS\ta\tCG\nS\tt\tGT\nL\ts\t+\ta\t+\t1M\nL\ta\t+\tt\t+\t1M\nP\tp\ts+,a+,t+\t*\n"
NAMES = ["</script>", "<b>", '"', "it's", "a b", "#", "# vertex: x", "source", "target", "1", "007"]
NAMES += ["a,b", "->", "é", "%", "//", "{}", " x", "weight", "=1+1", "a;", "-", "sep=;"]


def arranged(text):
    graph = parse(text)
    return Sketch.of(graph, {v: (100.0 * v, 0.0) for v in range(graph.vertex_count)})


def places(sketch):
    return {vertex.name: vertex.at for vertex in sketch.vertices}


def test_an_unchanged_sketch_gives_its_graph_by_way_of_the_browser_and_of_the_text():
    graphs = [*random_graphs(60), *random_doubled_graphs(20), Graph.from_arcs([])]
    for graph in graphs + [samples.read(sample).graph for sample in samples.catalogue()]:
        scene = part_scene(graph, range(graph.vertex_count))
        sketch = Sketch.from_json(json.loads(json.dumps(Sketch.of(graph).to_json(scene))))
        assert sketch.graph(graph).fingerprint == graph.fingerprint
        typed, remarks = retyped(sketch, text_of(graph), {})
        assert typed == sketch and not remarks


def test_the_text_keeps_any_name_any_order_and_lone_vertices():
    rng = random.Random(0)
    for _ in range(400):
        names = rng.sample(NAMES, rng.randint(1, 5))
        ends = {(rng.choice(names), rng.choice(names)): None for _ in range(rng.randint(0, 5))}
        weights = [None] if rng.random() < 0.7 else [None, 2.0, -0.5]
        arcs = tuple(SketchArc(*pair, rng.choice(weights)) for pair in ends)
        sketch = Sketch(tuple(map(SketchVertex, names)), arcs)
        text = text_of(sketch.graph(Graph.from_arcs([])))
        assert retyped(Sketch(), text, {})[0] == sketch, text


def test_data_follows_a_renaming_and_is_unknown_for_what_is_new():
    original = formats.read_bytes(GFA, "g.gfa").graph
    sketch = Sketch.of(original)
    new = {"a+": "x+", "a-": "x-"}
    vertices = [v._replace(name=new.get(v.name, v.name)) for v in sketch.vertices]
    arcs = [SketchArc(new.get(tail, tail), new.get(head, head)) for tail, head, _ in sketch.arcs]
    graph = sketch._replace(
        vertices=(*vertices, SketchVertex("a+"), SketchVertex("a-")),
        arcs=(*arcs, SketchArc("s+", "a+"), SketchArc("a-", "s-")),
    ).graph(original)
    assert list(graph.vertex_data["sequence"])[::2] == ["AC", "CG", "GT", ""]
    assert graph.vertex_data["length"][::2].tolist() == [2, 2, 2, 0]
    assert graph.arc_data["overlap"][:2].tolist() == [1, 0]
    assert graph.names_of(graph.paths["p"]) == ["s+", "x+", "t+"]
    assert graph.mirror.tolist() == (np.arange(8) ^ 1).tolist()


def test_a_path_goes_with_any_of_its_arcs():
    original = formats.read_bytes(GFA, "g.gfa").graph
    sketch = Sketch.of(original)
    assert not sketch._replace(arcs=sketch.arcs[2:]).graph(original).paths


@pytest.mark.parametrize(
    ("text", "line", "words"),
    [
        ("s a\n\nt\na t", 3, "only one name, 't'"),
        ('s a\n"a t', 2, "quote is never closed"),
        ("s -- a", 1, "undirected"),
        ("\n".join(f"s {n}" for n in range(300)), None, "BUBBLES_MAX_DRAWN_VERTICES"),
        ("#" * 200_001, None, "BUBBLES_MAX_TYPED_CHARACTERS"),
    ],
    ids=["one name", "open quote", "undirected", "many vertices", "long text"],
)
def test_a_faulty_text_changes_nothing(text, line, words):
    sketch = arranged("s>a a>t")
    after, (remark,) = retyped(sketch, text, {})
    assert after is sketch and remark.is_error and remark.line == line
    assert words in remark.message and " --" not in remark.message


def test_what_a_text_holds_besides_arcs_is_pointed_out():
    sketch, (remark,) = retyped(Sketch(), "s a\ns b c", {})
    assert len(sketch.arcs) == 2 and remark.line == 2 and not remark.is_error
    assert "'c' was left out" in remark.message and " --" not in remark.message


def test_typing_moves_no_vertex():
    sketch = arranged("s>a a>t")
    renamed, _ = retyped(sketch, "s exon\nexon t", {})
    assert places(renamed) == {"s": (0, 0), "exon": (100, 0), "t": (200, 0)}
    shortened, _ = retyped(sketch, "s a", {})
    again, _ = retyped(shortened, "s a\na t", {vertex.name: vertex for vertex in sketch.vertices})
    assert again == sketch
    assert not retyped(sketch, "x y\ny z", {})[0].arranged


def test_new_vertices_find_room():
    for graph in random_graphs(100, most=12):
        half = {v: (90.0 * v, 40.0 * (v % 3)) for v in range(0, graph.vertex_count, 2)}
        positions = placed(Sketch.of(graph, half)).positions
        assert len(positions) == graph.vertex_count and half.items() <= positions.items()
        assert all(math.dist(*pair) > 59 for pair in combinations(positions.values(), 2))


def test_arcs_run_from_rim_to_rim_and_round_the_vertices_between():
    row = [(80.0 * v, 0.0) for v in range(6)]
    arcs = [(u, v) for u in range(6) for v in range(6) if u != v]
    t = np.linspace(0, 1, 100)[:, None]
    weights = np.hstack([(1 - t) ** 3, 3 * t * (1 - t) ** 2, 3 * t**2 * (1 - t), t**3])
    middles = {}
    for (tail, head), curve in zip(arcs, routed(row, [34] * 6, arcs), strict=True):
        points = weights @ np.array(curve[:4])
        assert math.dist(curve[0], row[tail]) == pytest.approx(20, abs=1)
        assert math.dist(curve[4], row[head]) == pytest.approx(20, abs=1)
        assert min(math.dist(point, centre) for point in points for centre in row) > 18
        middles[tail, head] = points[50]
    assert all(math.dist(middles[u, v], middles[v, u]) > 15 for u, v in arcs)
    assert routed([(0, 0), (1, 1)], [34, 34], [(0, 0), (0, 1)]) == [(), ()]


def test_a_damaged_message_is_refused():
    vertex = {"name": "a", "origin": None, "at": [0, 0]}
    arc = {"tail": "a", "head": "a", "weight": None}
    sound = {"vertices": [vertex], "arcs": [arc], "doubled": False, "arranged": True}
    assert Sketch.from_json(sound).positions == {0: (0, 0)}
    faults = [{"vertices": [vertex, vertex]}, {"vertices": 3}, {"arcs": [[]]}]
    faults += [{"vertices": [vertex | v]} for v in ({"name": "\ud800"}, {"at": [0]}, {"origin": 1})]
    faults += [{"arcs": [arc | a]} for a in ({"head": "b"}, {"weight": "x"}, {"weight": math.inf})]
    for saved in [None, {}, *(sound | fault for fault in faults)]:
        with pytest.raises(InputError, match="damaged"):
            Sketch.from_json(saved)


def test_the_size_of_a_drawing_is_limited(monkeypatch):
    monkeypatch.setenv("BUBBLES_MAX_DRAWN_ARCS", "2")
    assert is_editable(parse("a>b b>c")) and not is_editable(parse("a>b b>c a>c"))
    with pytest.raises(LimitError, match="BUBBLES_MAX_DRAWN_ARCS"):
        Sketch.of(parse("a>b b>c a>c"))

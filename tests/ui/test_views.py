"""The pages without a browser: every view on odd graphs, and what a click costs."""

import json
import re
from pathlib import Path

import numpy as np
import pytest
from streamlit.testing.v1 import AppTest

from bubbles.core.bubble import Bubble
from bubbles.core.graph import Graph
from bubbles.formats import read
from bubbles.ui import jobs, samples
from bubbles.ui.server import HOME
from bubbles.ui.server.runner import RUNNER
from tests.graphs import parse

VIEWS = [
    ("Graph", "Samples", "dfs"),
    ("Enumerate", "Bubbles", "dfs"),
    ("Enumerate", "Ends", "dfs"),
    ("Generators", "Trees", "sfs"),
    ("Generators", "Trees", "sp"),
    ("Generators", "Compare", "dfs"),
    ("Decompose", "Tree", "bfs"),
    ("Decompose", "Tree", "sp"),
    ("Decompose", "Add two", "dfs"),
    ("Superbubbles", "Intervals", "dfs"),
    ("Superbubbles", "Components", "dfs"),
]
OTHER_VIEWS = [("Explore", "Map", "dfs"), ("Check", "Findings", "dfs")]
ODD = {
    "empty": Graph.from_arcs([]),
    "one vertex": Graph.from_arcs([], ["a"]),
    "loop": parse("a>a"),
    "rings": parse("a>b b>a x>y y>x y>y"),
    "long path": Graph.from_arcs((str(n), str(n + 1)) for n in range(400)),
    "long ring": Graph.from_arcs((str(n), str((n + 1) % 400)) for n in range(400)),
}


@pytest.fixture
def view(request, monkeypatch):
    """An app on one view, and its session. A page waits for its jobs."""
    monkeypatch.setattr(jobs, "_PATIENCE_SECONDS", 120)
    page, name, method = request.param
    app = AppTest.from_file(str(HOME / "app.py"), default_timeout=300).run()
    session = app.session_state["session"]
    session.options |= {f"{page.lower()}.view": name, "generator.method": method}
    return app.switch_page(f"pages/{page}.py"), session


def assert_runs(app):
    app.run()
    assert not app.exception and not app.error
    assert app.subheader or app.info


@pytest.mark.parametrize("view", VIEWS + OTHER_VIEWS, ids=" ".join, indirect=True)
@pytest.mark.slow
def test_every_sample_and_odd_graph(view):
    app, session = view
    for sample in samples.catalogue():
        session.open_sample(sample.stem)
        assert_runs(app)
    for name, graph in ODD.items():
        session.open(graph, name)
        assert_runs(app)


@pytest.mark.parametrize("view", VIEWS, ids=" ".join, indirect=True)
def test_going_back_to_a_selection_starts_no_analysis(view):
    app, session = view
    starts = 3 * np.arange(100)
    tails, heads = np.r_[starts, starts, starts + 1, starts + 2], np.r_[starts + 1, starts + 2]
    graph = Graph.from_arrays(map(str, range(301)), tails, np.r_[heads, starts + 3, starts + 3])
    session.open(graph, "chain")
    counts = []
    for source in (0, 150, 0, 150):
        session.choose_source(source)
        assert_runs(app)
        counts.append(len(RUNNER))
    assert counts[1] == counts[3] and session.graph is graph


@pytest.mark.parametrize("view", [("Enumerate", "Bubbles", "dfs")], indirect=True)
def test_enumerate_lists_only_what_passes_its_filters(view):
    app, session = view
    session.open(parse("s>a s>b a>t b>t a>b"), "two targets")

    def listed():
        assert_runs(app)
        [table] = [each for each in app.get("bidi_component") if each.proto.id.endswith("bubbles")]
        rows = json.loads(table.proto.json)["rows"]
        return sorted((row[0][0], row[0][-1]) for row in rows)

    session.choose_source(session.graph.vertex("s"))
    assert listed() == [("s", "b"), ("s", "t")]
    for target in "bt":
        app.selectbox("target").select(target)
        assert listed() == [("s", target)]
    app.toggle("option-enumerate.everywhere").set_value(True)
    assert listed() == [("a", "t"), ("s", "t")]
    assert (session.source, session.bubble) == (0, None), "Only a click selects."


def pictures_of_g50(view):
    return pictures_of(view, "g50.txt")


def pictures_of(view, name):
    """What each picture is sent, by its key."""
    app, session = view
    session.open(read(Path(__file__).parents[1] / "drawing" / "graphs" / name).graph, name)
    assert_runs(app)
    sent = {e.proto.id.rpartition("-")[2]: e.proto.json for e in app.get("bidi_component")}
    return {key: json.loads(text) for key, text in sent.items() if text.startswith('{"scene"')}


def scale_in(picture, width, height):
    xs, ys = ([vertex[axis] for vertex in picture["scene"]["vertices"]] for axis in "xy")
    return min(width / (np.ptp(xs) + 100), height / (np.ptp(ys) + 70))


@pytest.mark.parametrize(
    "view", [("Graph", "Samples", "dfs"), ("Generators", "Trees", "dfs")], indirect=True
)
def test_fifty_vertices_are_wound_to_fill_the_panel(view):
    picture = pictures_of_g50(view)["graph"]
    assert len(picture["scene"]["vertices"]) == 50
    assert scale_in(picture, 780, 560) > 0.75


@pytest.mark.parametrize(
    "view",
    [("Enumerate", "Ends", "dfs"), ("Decompose", "Tree", "dfs"), *VIEWS[-2:]],
    indirect=True,
)
def test_a_crowded_graph_gets_the_full_height(view):
    picture = pictures_of(view, "workflow.dot")["graph"]
    assert len(picture["scene"]["vertices"]) == 150
    assert picture["height"].endswith("* 1))") and scale_in(picture, 756, 570) > 0.5


@pytest.mark.parametrize("view", [("Superbubbles", "Intervals", "dfs")], indirect=True)
def test_intervals_opens_on_the_selected_superbubble_in_detail(view):
    pictures = pictures_of_g50(view)
    order = pictures["order"]["scene"]
    styles = {vertex.get("label"): vertex.get("style") for vertex in order["vertices"]}
    assert styles[pictures["graph"]["title"]] == "interval chosen"
    assert (styles["1"], styles["9"]) == ("entrance", "exit") and len(order["arcs"]) > 25
    assert {"OutParent", "OutChild"} <= {caption["text"] for caption in order["captions"]}


@pytest.mark.parametrize("view", [("Superbubbles", "Components", "dfs")], indirect=True)
def test_components_are_readable_and_in_plain_words(view):
    pictures = pictures_of_g50(view)
    assert pictures["graph"]["title"] == "The vertices on no cycle"
    assert not re.search(r"(?i)\bpart \d|\bcase [abc]\b", json.dumps(pictures))
    assert scale_in(pictures["graph"], 760, 250) > 0.5
    assert scale_in(pictures["auxiliary"], 1280, 250) > 0.6


@pytest.mark.parametrize("view", [("Decompose", "Add two", "dfs")], indirect=True)
def test_add_two_opens_on_a_pair_with_a_sum(view):
    pictures = pictures_of_g50(view)
    assert pictures["sum"]["title"] == "B₁ Δ B₂"
    assert any("chord" in arc.get("style", "") for arc in pictures["graph"]["scene"]["arcs"])


@pytest.mark.parametrize("view", [("Decompose", "Add two", "dfs")], indirect=True)
def test_add_two_finds_an_addend_for_a_bubble_beyond_the_list(view):
    app, session = view
    session.open(read(Path(__file__).parents[1] / "drawing/graphs/workflow.dot").graph, "w")
    session.choose_bubble(Bubble([4, 10, 11, 148], [4, 18, 19, 148]))
    session.options["decompose.picture"] = "sum"
    assert_runs(app)
    assert any("form a bubble" in part.proto.json for part in app.get("bidi_component"))


@pytest.mark.parametrize("view", [("Enumerate", "Bubbles", "dfs")], indirect=True)
def test_the_list_and_the_source_box_have_the_labels_of_the_pictures(view, tmp_path):
    app, session = view
    path = tmp_path / "jobs.dot"
    path.write_text("digraph { 0 [label=fetch]; 1 [label=trim]; 2 [label=all]; 0->1->2; 0->2 }")
    session.open(read(path).graph, path.name)
    assert_runs(app)
    [table] = (each for each in app.get("bidi_component") if each.proto.id.endswith("-bubbles"))
    assert json.loads(table.proto.json)["rows"][0][:2] == ["fetch → trim → all", "fetch → all"]
    [box] = (each for each in app.selectbox if each.label == "Source")
    assert box.options == ["0 (fetch)", "1 (trim)", "2 (all)"]

"""The pages without a browser: every view on odd graphs, and what a click costs."""

import json

import numpy as np
import pytest
from streamlit.testing.v1 import AppTest

from bubbles.core.graph import Graph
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


@pytest.mark.parametrize("view", VIEWS, ids=" ".join, indirect=True)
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

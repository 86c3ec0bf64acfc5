import copy
import gzip
import hashlib
import json
import math
import random
from dataclasses import replace
from itertools import pairwise
from pathlib import Path

import numpy as np
import pytest

from bubbles import formats
from bubbles.algorithms.enumeration.listing import enumerate_bubbles
from bubbles.algorithms.superbubbles.scan import find_superbubbles
from bubbles.core.errors import BubblesError, InputError, LimitError
from bubbles.core.graph import Graph
from bubbles.drawing.graphs import graph_scene
from bubbles.formats import registry, workspace
from bubbles.formats.workspace.view import View
from bubbles.ui import samples
from tests.graphs import random_doubled_graphs, random_graphs

EXAMPLE = Path(__file__).with_name("version1.bubbles.json")
DOCUMENT = json.loads(EXAMPLE.read_bytes())
MISSING = object()


def opened(document):
    data = document if isinstance(document, bytes) else json.dumps(document).encode()
    return formats.read_bytes(data, "saved.json", formats.ReadOptions(format="workspace"))


def with_value(place, value, document=DOCUMENT):
    document = part = copy.deepcopy(document)
    *above, last = place
    for key in above:
        part = part[key]
    if value is MISSING:
        del part[last]
    else:
        part[last] = value
    return document


def content(graph):
    def columns(table):
        return {
            name: repr(column.tolist() if isinstance(column, np.ndarray) else list(column))
            for name, column in table.items()
        }

    mirror = None if graph.mirror is None else graph.mirror.tolist()
    tables = graph.paths, graph.vertex_data, graph.arc_data
    order = np.argsort(graph.input_order).tolist()
    return list(graph.names), list(graph.arcs()), order, mirror, *map(columns, tables), graph.facts


def test_the_example_of_version_1_is_never_edited():
    """A new version gets a new example beside this one."""
    text = EXAMPLE.read_bytes().replace(b"\r\n", b"\n")
    assert hashlib.sha256(text).hexdigest()[:16] == "49dd3a5e0e5e7c82"


def test_the_example_of_version_1_opens():
    graph, report = formats.read(EXAMPLE)
    names, view = graph.names_of, report.view
    assert report.format == "workspace" and not list(report.notes)
    assert list(graph.names) == ["s+", "s-", "a+", "a-", "b+", "b-", "t+", "t-"]
    assert graph.arc_count == 8 and names(graph.successors(0)) == ["b+", "a+"]
    assert graph.mirror.tolist() == [1, 0, 3, 2, 5, 4, 7, 6]
    assert names(graph.paths["ref"]) == ["s+", "a+", "t+"]
    assert graph.vertex_data["sequence"][6:] == ["GGA", "TCC"]
    assert graph.vertex_data["length"][::2].tolist() == [4, 2, 2, 3]
    assert graph.vertex_data["coverage"][0] == 12.5 and math.isnan(graph.vertex_data["coverage"][4])
    assert graph.vertex_data["note"][0] == "début"
    assert [graph.arc_data["overlap"][graph.arc(*ends)] for ends in [(0, 2), (2, 6)]] == [1, 0]
    assert np.flatnonzero(graph.arc_data["new"]).tolist() == [graph.arc(0, 4)]
    assert graph.facts == {"k": 2}
    assert (view.source, view.superbubble, view.focus) == (0, (0, 6), (0, 6))
    assert [names(leg) for leg in view.bubble.legs] == [["s+", "b+", "t+"], ["s+", "a+", "t+"]]
    assert len(view.positions) == 8 and view.positions[2] == (110, -50)
    assert view.options == {"generator.method": "sfs", "generator.seed": 7}


def test_every_version_has_an_example_and_the_newest_is_what_is_written():
    examples = [
        EXAMPLE.with_name(f"version{n + 1}.bubbles.json") for n in range(workspace.version())
    ]
    *_, (graph, report) = map(formats.read, examples)
    assert json.loads(workspace.to_bytes(graph, report.view)) == json.loads(
        examples[-1].read_bytes()
    )


def test_a_later_release_migrates_step_by_step(monkeypatch):
    def step(name):
        return lambda old: with_value(["view", "options"], {"steps": steps(old) + name}, old)

    def steps(document):
        return document["view"]["options"].get("steps", "")

    monkeypatch.setattr(workspace, "MIGRATIONS", (step("a"), step("b")))
    found = [opened(with_value(["version"], n)).report.view.options.get("steps") for n in (1, 2, 3)]
    assert found == ["ab", "b", None]


def test_graphs_and_views_come_back_exactly():
    graphs = [*random_graphs(150), *random_doubled_graphs(50), Graph.from_arcs([])]
    graphs += [samples.read(sample).graph for sample in samples.catalogue()]
    graphs.append(formats.read(samples.FOLDER / "splicing" / "genes.gtf").graph)
    rng = random.Random(0)
    for graph in graphs:
        bubble = next(enumerate_bubbles(graph), None)
        places = {v: (rng.uniform(-500, 500), rng.random()) for v in range(graph.vertex_count)}
        view = View(bubble and bubble.source, bubble, None, (), places, {"a": 1.5, "b": None})
        again, report = formats.read_bytes(workspace.to_bytes(graph, view), "any name")
        assert content(again) == content(graph)
        assert report.view == view and (not bubble or report.view.bubble.legs == bubble.legs)


def test_real_graphs_come_back_exactly(data):
    paths = sorted((data / "graphs").glob("*"), key=lambda path: path.stat().st_size)
    paths = [path for path in paths if "superbubbles" not in path.name][:8]
    assert paths
    for path in paths:
        graph = formats.read(path).graph
        assert content(opened(workspace.to_bytes(graph, View())).graph) == content(graph)


def test_any_name_and_any_number_come_back():
    names = ["</script>", "\"q'", "a b", "\n", "\0", "\r\n", "\ufeff", "\u2028", "007", "\\", "🧬"]
    graph = Graph.from_arcs(pairwise(names))
    weights = np.array([math.inf, -math.inf, math.nan, 0.1, -0.0, 1e300, 1, 2, 3, 4])
    graph = replace(graph, arc_data={"weight": weights})
    data = workspace.to_bytes(graph, View())
    json.loads(data, parse_constant=lambda word: pytest.fail(f"{word} is not JSON"))
    assert content(opened(data).graph) == content(graph)


@pytest.mark.parametrize(
    "data",
    [
        gzip.compress(EXAMPLE.read_bytes()),
        EXAMPLE.read_text("utf-8").replace("\n", "\r\n").encode("utf-16"),
        EXAMPLE.read_text("utf-8").encode("utf-8-sig"),
        json.dumps(DOCUMENT, sort_keys=True, separators=(",", ":")).encode(),
        json.dumps(dict(reversed(DOCUMENT.items())), indent=8).encode(),
    ],
    ids=["gzip", "utf-16", "bom", "minified", "reordered"],
)
def test_it_is_recognised_however_it_was_stored(data):
    graph, report = formats.read_bytes(data, "download.txt")
    assert report.view.source == 0
    assert list(graph.arcs()) == list(formats.read(EXAMPLE).graph.arcs())


def test_commands_read_its_graph(cli):
    assert cli("enumerate", EXAMPLE, "--count").out == "1\n"
    assert cli("superbubbles", EXAMPLE, "--count", "--both-strands").out == "2\n"


def test_the_launcher_refuses_a_faulty_one_before_it_serves(cli, tmp_path):
    path = tmp_path / "faulty.json"
    path.write_text(json.dumps(with_value(["view", "source"], "x")))
    outcome = cli("app", path, "--no-browser")
    assert outcome.status and "faulty.json" in outcome.err and "no vertex named 'x'" in outcome.err


def test_only_names_and_arcs_are_needed_and_a_stray_field_is_reported():
    graph, report = opened(
        {**DOCUMENT, "graph": {"vertices": [], "arcs": [], "path": 1}, "view": {}}
    )
    assert graph.vertex_count == 0 and report.view == View()
    assert any("no field 'path'" in warning for warning in report.notes.warnings())


@pytest.mark.parametrize(
    ("place", "value", "words"),
    [
        ("format", "other", "not a workspace"),
        ("version", 2, "Upgrade"),
        ("version", True, "whole number"),
        ("version", MISSING, "whole number"),
        ("version", 10**50, "too large"),
        ("graph", [], "not a JSON object"),
        ("graph vertices 1", "s+", "'s+' is listed twice"),
        ("graph vertices 1", "", "list of names"),
        ("graph vertices 1", 7, "list of names"),
        ("graph vertices 1", "\ud800", "list of names"),
        ("graph arcs 0", ["s+", "x"], "names 'x'"),
        ("graph arcs 0", ["s+", ["t+"]], "an arc names"),
        ("graph arcs 0", "ab", "pairs of names"),
        ("graph arcs 0", ["s+", "a+"], "'s+' → 'a+' is listed twice"),
        ("graph arcs 0", ["s+", "t+"], "lacks its mirror"),
        ("graph doubled", 1, "true nor false"),
        ("graph paths ref", ["x"], "the path 'ref' names 'x'"),
        ("graph paths ref", [], "list of names"),
        ("graph vertex_data length values", [1], "one value for each"),
        ("graph vertex_data length values 0", 1.5, "not of its type"),
        ("graph vertex_data length values 0", -1, "out of range"),
        ("graph vertex_data length type", "text", "type integer"),
        ("graph vertex_data sequence type", "number", "type text or strands"),
        ("graph vertex_data coverage values 0", "high", "not of its type"),
        ("graph arc_data new values 0", 1, "not of its type"),
        ("graph facts k", "many", "the fact 'k'"),
        ("graph facts k", 0, "the fact 'k'"),
        ("view", 3, "not a JSON object"),
        ("view source", "x", "no vertex named 'x'"),
        ("view bubble", [["s+", "t+"], ["s+", "a+", "t+"]], "arc that the graph lacks"),
        ("view bubble", [["s+", "a+"], ["s+", "b+"]], "one ends at 'a+'"),
        ("view superbubble", ["s+"], "an entrance and an exit"),
        ("view focus", "s+", "by name"),
        ("view positions s+", [0, math.nan], "out of range"),
        ("view positions s+", [1e9, 0], "out of range"),
        ("view positions s+", "12", "two numbers"),
        ("view options", {"a": []}, "Options must be"),
        ("view options", {"a": math.inf}, "Options must be"),
        ("view options", {"a": "x" * 2000}, "Options must be"),
    ],
)
def test_a_fault_is_named(place, value, words):
    keys = [int(key) if key.isdecimal() else key for key in place.split()]
    with pytest.raises(InputError) as caught:
        opened(with_value(keys, value))
    assert words in str(caught.value) and caught.value.file == "saved.json" and caught.value.remedy


def test_damaged_json_is_refused():
    data = EXAMPLE.read_bytes()
    with pytest.raises(InputError, match=r"line \d+.*cut off"):
        formats.read_bytes(data[:300], "cut.json")
    with pytest.raises(InputError, match="'doubled' is given twice"):
        opened(data.replace(b'"doubled"', b'"doubled": false, "doubled"'))


@pytest.mark.parametrize(
    ("limit", "value"),
    [("VERTICES", 7), ("NESTING", 4), ("UPLOAD_BYTES", 99), ("LINE_BYTES", 999)],
)
def test_limits_hold(monkeypatch, limit, value):
    monkeypatch.setenv(f"BUBBLES_MAX_{limit}", str(value))
    with pytest.raises(LimitError, match=f"BUBBLES_MAX_{limit}"):
        opened(EXAMPLE.read_bytes())


def test_deep_nesting_is_refused():
    with pytest.raises(LimitError, match="nesting"):
        opened(EXAMPLE.read_bytes().replace(b'"sfs"', b"[" * 100_000 + b"]" * 100_000))


def _places(part, above=()):
    keys = part if isinstance(part, dict) else range(len(part)) if isinstance(part, list) else ()
    for key in keys:
        yield (*above, key)
        yield from _places(part[key], (*above, key))


@pytest.mark.slow
def test_fuzzed_values_give_an_error_or_a_workspace_that_works():
    """Each value in turn is replaced. Mutated bytes seldom get past the JSON parser."""
    odd = [
        MISSING,
        None,
        True,
        0,
        -1,
        2**63,
        1.5,
        math.nan,
        "",
        "s+",
        "t-",
        "\ud800",
        "text",
        "flag",
    ]
    odd += [[], [[]], ["s+"], ["s+", "t+"], [["s+"], ["s+"]], {}, {"s+": {}}, {"\udc00": 1}]
    rng, outcomes = random.Random(0), {"opened": 0, "refused": 0}
    for place in _places(DOCUMENT):
        for value in odd if len(place) < 4 else rng.sample(odd, 8):
            try:
                graph, report = opened(with_value(place, value))
            except BubblesError as error:
                str(error).encode()
                outcomes["refused"] += 1
                continue
            outcomes["opened"] += 1
            again = opened(workspace.to_bytes(graph, report.view))
            assert (content(again.graph), again.report.view) == (content(graph), report.view)
            find_superbubbles(graph)
            graph_scene(graph, positions=report.view.positions).with_bubble(report.view.bubble)
            for name in registry.WRITABLE:
                formats.to_bytes(graph, name)
    assert min(outcomes.values()) > 100

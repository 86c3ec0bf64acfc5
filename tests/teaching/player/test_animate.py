"""``bubbles animate`` and ``bubbles.animate``."""

import html
import json
import re
from xml.etree import ElementTree

import networkx as nx
import pytest
from PIL import Image

from bubbles.api.animation import animate
from bubbles.core.graph import Graph
from bubbles.teaching.player.page import payload
from bubbles.teaching.player.scenes import stage_scenes
from bubbles.teaching.player.show import Show, prepare
from bubbles.textbook.catalogue import ALGORITHMS, Options
from tests.graphs import parse, random_graphs
from tests.textbook.runs import SAMPLES, every_trace

LADDER = SAMPLES / "ladder.txt"


def runs_in(page):
    return json.loads(re.search(r"\.default\((.*)\);</script>", page)[1])["show"]["runs"]


@pytest.mark.parametrize("algorithm", ALGORITHMS)
@pytest.mark.parametrize("sample", ["ladder.txt", "no_bubbles.txt", "hairpin.gfa"])
def test_it_writes_one_offline_file(cli, tmp_path, algorithm, sample):
    out = tmp_path / "out.html"
    assert cli("animate", SAMPLES / sample, "--algorithm", algorithm, "-o", out) == (0, "", "")
    page = out.read_text(encoding="utf-8")
    assert len(runs_in(page)[0]["sentences"]) > 2
    assert not re.search(r"<(script|link|img)[^>]*(src|href)=\"(?!data:)", page)


def test_options_choose_the_run(cli):
    def sentences(*options):
        return [run["sentences"] for run in runs_in(cli("animate", LADDER, *options).out)]

    assert sentences("--source", "c")[0][0].startswith("A bubble from c ")
    legs = "--leg", "s,a,c,t", "--leg", "s,b,d,t"
    assert "B = (s a c t, s b d t)" in sentences("--algorithm", "decompose", *legs)[0][0]
    assert len(sentences("--variant", "pruning")) == 2


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--source", "z"], "no vertex named 'z'"),
        (["--algorithm", "sort"], "Choose one of enumerate"),
        (["--variant", "sung"], "Choose one of twin-first"),
        (["--algorithm", "decompose", "--leg", "s,a"], "two legs"),
        (["--algorithm", "decompose", "--leg", "s,t", "--leg", "s,a,c,t"], "arc"),
        (["--step", "9999"], "Choose one from 0 to"),
    ],
)
def test_bad_options_write_nothing(cli, tmp_path, options, message):
    outcome = cli("animate", LADDER, *options, "-o", tmp_path / "out.html")
    assert outcome.status and message in outcome.err
    assert not list(tmp_path.iterdir())


def test_a_cut_trace_is_reported(cli, tmp_path, monkeypatch):
    monkeypatch.setenv("BUBBLES_MAX_TRACE_STEPS", "30")
    outcome = cli("animate", LADDER, "-o", tmp_path / "out.html")
    assert outcome.status == 0 and "cut after 30 steps" in outcome.err


def test_pictures_of_a_step_and_a_film_of_a_run(cli, tmp_path):
    for kind in ("svg", "png", "gif"):
        options = "--step", 14, "--last-step", 18, "-o", tmp_path / f"out.{kind}"
        assert cli("animate", SAMPLES / "twin_first.txt", *options).status == 0
    texts = " ".join(ElementTree.parse(tmp_path / "out.svg").getroot().itertext())
    assert "is passed over" in texts and "twinned" in texts
    assert Image.open(tmp_path / "out.png").width > 800
    assert Image.open(tmp_path / "out.gif").n_frames == 5
    assert "must end in .html" in cli("animate", LADDER, "-o", tmp_path / "out.pdf").err


def test_names_stay_text_in_a_picture(tmp_path):
    animate(nx.DiGraph([("<b>", '"&'), ('"&', "</svg>")]), source="<b>").save(tmp_path / "a.svg")
    assert {"<b>", '"&', "</svg>"} <= set(
        ElementTree.parse(tmp_path / "a.svg").getroot().itertext()
    )


def test_a_notebook_gets_the_player_in_a_frame():
    animation = animate(nx.DiGraph([(0, 1), (0, 2), (1, 2)]), source=0)
    page = html.unescape(re.search(r'srcdoc="([^"]*)"', animation._repr_html_())[1])
    assert set(runs_in(page)[0]["sentences"]) == set(animation.sentences)


def test_the_source_picked_shows_a_cascade():
    show = prepare(parse("x>y x>z y>z s>a s>b a>b a>c b>c"), "enumerate", Options())
    assert any(step.event == "cascade" for step in show.traces[0].steps)


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_a_big_graph_is_played_in_part_and_says_so(algorithm):
    tail = [(f"p{v}", f"p{v + 1}") for v in range(400)]
    chain = [(f"p{v}", f"p{v + step}") for v in range(400, 800) for step in (1, 2)]
    show = prepare(Graph.from_arcs(tail + chain), algorithm, Options())
    assert "of its 802 vertices" in show.notices[0]
    is_empty = algorithm == "johnson"  # The graph has no cycle.
    assert show.traces[0].outputs or show.traces[0].is_cut or is_empty


def test_a_graph_with_nothing_to_find_still_plays():
    for graph in (Graph.from_arcs([]), parse("a>b")):
        for algorithm in ("generator", "decompose", "superbubbles"):
            assert json.loads(payload(prepare(graph, algorithm, Options())))["runs"]


def test_a_drawn_graph_is_played_where_its_vertices_were_put():
    positions = {0: (0.0, 0.0), 1: (40.0, 200.0), 2: (300.0, 90.0)}
    show = prepare(parse("s>a s>t a>t"), "enumerate", Options(0), positions=positions)
    drawn = json.loads(payload(show))["runs"][0]["stages"][0]["scene"]["vertices"]
    assert {vertex["id"]: (vertex["x"], vertex["y"]) for vertex in drawn[:3]} == positions


@pytest.mark.slow
def test_every_arc_of_a_stage_is_drawn():
    for graph in random_graphs(25, seed=2):
        for trace in every_trace(graph, most=300):
            for stage, scene in zip(trace.story.stages, stage_scenes(trace.story), strict=True):
                assert sorted(arc[:2] for arc in scene.arcs) == sorted(stage.arcs)
            assert json.loads(payload(Show((trace,), ())))["runs"]


def test_johnsons_search_starts_on_a_cycle():
    show = prepare(Graph.from_arcs(["xa", "ab", "ba"]), "johnson", Options())
    assert len(show.traces[0].outputs) == 1

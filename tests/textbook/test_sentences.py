"""What the narration, the quiz and "ask why" say is true."""

import re

import pytest

from bubbles.core.bubble import Bubble
from bubbles.textbook.catalogue import Options, run
from bubbles.textbook.steps import LIT_ARC, REASON, STAGE, USUAL_REASON, VERTEX
from tests import brute_force
from tests.graphs import parse
from tests.textbook.runs import every_trace, sample_graphs


def told(arcs, algorithm, variant="", legs=(), **options):
    graph = parse(arcs)
    bubble = Bubble(*legs).map(graph.vertex) if legs else None
    trace = run(graph, algorithm, Options(0, bubble=bubble, **options), variant)
    return " ".join(step.sentence for step in trace.steps)


def test_a_missing_chord_is_only_one_of_tree_arcs():
    text = told("r>a r>c c>a c>b b>a b>c", "decompose", legs=("ca", "cba"), method="bfs")
    assert "no chord of tree arcs" in text and not re.search("no chord(?! of tree arcs)", text)


def test_a_root_is_forced_only_in_a_component_of_one():
    assert "one of them must be a root. Either would do; a comes first." in told(
        "a>b b>a", "generator"
    )
    assert "Any would do" in told("a>b b>c c>a", "generator")
    assert "a must be a root" in told("a>b", "generator")


def test_one_was_and_two_were():
    assert "and 1 was reported." in told("a>b", "superbubbles", "sung")
    assert "and 2 were reported." in told("a>b b>c", "superbubbles", "sung")


def test_a_pop_says_what_it_hands_down():
    text = told("a>c a>d c>d b>c", "superbubbles")
    assert "passes to the exit beneath, d." in text and "⟨a, d⟩" not in text


def test_a_tie_is_not_passed_off_as_a_detour():
    tie = "a tie goes to the path that comes first"
    assert tie in told("s>a s>b s>c a>t b>t c>t", "decompose", legs=("sbt", "sct"), method="sp")
    assert tie not in told("s>t s>b s>c b>t c>t", "decompose", legs=("sbt", "sct"), method="sp")


def test_a_chord_that_runs_back_is_said_to_make_a_cycle():
    text = told("a>s s>a s>t a>t", "decompose", legs=("st", "sat"))
    assert "runs backwards, so it cuts B into a cycle and a bubble that starts at a." in text


def test_a_path_through_its_own_end_is_no_leg():
    assert "visits t twice" in told("s>t t>v v>t", "generator", method="sp")


def test_the_sung_graph_calls_nothing_a_superbubble_that_is_none(random_graphs):
    exposed = 0
    for graph in random_graphs(500, seed=31, most=8):
        true = brute_force.superbubbloids(graph)
        for step in run(graph, "superbubbles", Options(), "sung").steps:
            if step.output:
                assert ("false positive" in step.sentence) == (step.output[:2] not in true)
                exposed += step.event == "fault"
    assert exposed


def test_the_arc_that_makes_a_superbubble_weak_is_lit():
    trace = run(parse("r>s s>t t>s t>z"), "superbubbles", Options())
    index = next(index for index, step in enumerate(trace.steps) if "only a weak" in step.sentence)
    assert trace.state_at(index)[LIT_ARC, (2, 1)] == "weak"


def test_without_twinning_the_legs_overlap():
    assert "(s a b, s a b) is no bubble: both legs pass through a." in told(
        "s>a a>b", "enumerate", "no-twinning"
    )


@pytest.fixture(scope="module")
def traces(random_graphs):
    graphs = random_graphs(25, list(sample_graphs().values())[::2], seed=32)
    return [trace for graph in graphs for trace in every_trace(graph, most=200)]


def test_every_vertex_on_show_has_a_reason_and_a_marked_one_its_own(traces):
    for trace in traces:
        state = {}
        for step in trace.steps:
            state |= {key: after for key, _, after in step.changes}
            assert state[USUAL_REASON].endswith(".")
            for vertex in trace.story.stages[state[STAGE]].vertices:
                if state.get((VERTEX, vertex)):
                    assert state.get((REASON, vertex), "").endswith("."), step.sentence


def test_a_vertex_that_a_question_gives_away_is_optional(traces):
    prompts = set()
    for trace in traces:
        for index, answer in trace.answers().items():
            step = trace.steps[index]
            gives_away = re.search(r"is one\.|is an entrance\.", step.question)
            assert step.given == (tuple(answer[:1]) if gives_away else ())
            prompts.add(gives_away and gives_away[0])
    assert len(prompts) == 3


def test_source_means_only_where_legs_part(traces):
    for story in (trace.story for trace in traces):
        words = [line.text for line in story.code] + [panel.title for panel in story.panels]
        assert not re.search("(?i)source (set|component)|artificial source", " ".join(words))
    for trace in traces:
        if any(panel.name == "exits" for panel in trace.story.panels):
            assert not any("source" in step.sentence for step in trace.steps)

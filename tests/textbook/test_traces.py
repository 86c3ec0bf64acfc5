"""What holds of every trace, and what the lessons promise of particular ones."""

from itertools import pairwise

import pytest

from bubbles.core.bubble import Bubble
from bubbles.core.errors import OptionError
from bubbles.textbook.catalogue import Options, run, variant_named
from bubbles.textbook.enumeration.variables import VertexStatus
from bubbles.textbook.steps import ARC, LIT_ARC, LIT_VERTEX, STAGE, VERTEX
from tests import brute_force
from tests.graphs import parse
from tests.textbook.runs import every_trace, sample_graphs


@pytest.fixture(scope="module")
def traces(random_graphs):
    graphs = random_graphs(80, sample_graphs().values(), seed=5)
    return [trace for graph in graphs for trace in every_trace(graph, most=500)]


def apply(state, key, old, new):
    assert state.pop(key, None) == old
    if new is not None:
        state[key] = new


def states(trace):
    state = {}
    for step in trace.steps:
        for key, before, after in step.changes:
            apply(state, key, before, after)
        yield step, state


def test_stepping_back_restores_every_state(traces):
    for trace in traces:
        history = [dict(state) for _, state in states(trace)]
        state = trace.state_at(len(trace.steps) - 1)
        for step in reversed(trace.steps):
            assert state == history.pop()
            for key, before, after in step.changes:
                apply(state, key, after, before)
        assert state == {}


def test_consecutive_steps_read_differently(traces):
    for trace in traces:
        for one, other in pairwise(trace.steps):
            assert one.sentence != other.sentence


def test_steps_name_only_what_their_story_declares(traces):
    for trace in traces:
        story = trace.story
        lines = {"", *(line.name for line in story.code)}
        events = {"", *(event.name for event in story.events)}
        for step, state in states(trace):
            assert step.line in lines and step.event in events and step.sentence.endswith(".")
            stage = story.stages[state[STAGE]]
            assert set(step.answer) <= stage.vertices.keys()
            for (layer, item), _, after in step.changes:
                if after and layer in (VERTEX, LIT_VERTEX, ARC, LIT_ARC):
                    assert item in stage.vertices or item in stage.arcs, step.sentence


@pytest.fixture(scope="module")
def searches(random_graphs):
    graphs = random_graphs(300, seed=7)
    return [run(graph, "enumerate", Options(source=0), most=2000) for graph in graphs]


def test_lemma_1_holds_at_every_step(searches):
    checked = 0
    for trace in searches:
        story = trace.story
        for _, state in states(trace):
            style = {v: state.get((VERTEX, v)) for v in story.successors}
            walls = {v for v in style if style[v] in ("stack", "leaving", "twinned")}
            open_arcs = {v: set(heads) - walls for v, heads in story.successors.items()}
            for v in (v for v in style if style[v] == "blocked"):
                assert story.goal not in brute_force.reach(open_arcs, v)
                checked += 1
    assert checked > 20 * len(searches)


def test_the_picture_shows_the_variables_of_the_search(searches):
    for trace in searches:
        if not trace.is_cut:
            story, state = trace.story, trace.state_at(len(trace.steps))
            for v, status in story.status.items():
                assert state.get((VERTEX, v)) == (
                    None if status is VertexStatus.FREE else status.value
                )
                waiting = {u for u in story.status if "waits" in state.get((ARC, (u, v)), "")}
                assert waiting == set(story.waiting[v])


def test_the_delay_stays_under_its_bound(searches):
    for trace in searches:
        assert trace.story.longest_delay <= trace.story.bound


def ladder_and_triangle(rungs):
    layers = [["s"], *([f"a{rung}", f"b{rung}"] for rung in range(rungs)), ["t"]]
    arcs = (f"{u}>{v}" for one, other in pairwise(layers) for u in one for v in other)
    return parse(f"{' '.join(arcs)} s>x s>y x>y")


def plotted_gap(graph, algorithm):
    """The highest point of the plot of the delay between bubbles, and the plot's bound."""
    trace = run(graph, algorithm, Options(source=0), most=10**6)
    (panel,) = (panel for panel in trace.story.panels if panel.name == "gap")
    points = (new for step in trace.steps for key, _, new in step.changes if key[0] == "gap")
    return max(points), panel.bound[0], trace.steps[-1].sentence


def test_duplicates_double_the_silence_with_each_rung_and_the_repair_stays_linear():
    short, long = ladder_and_triangle(5), ladder_and_triangle(6)
    gap, bound, last_sentence = plotted_gap(long, "enumerate")
    assert gap > 2 * plotted_gap(short, "enumerate")[0] > 2 * bound
    assert "holds only between cycles" in last_sentence
    for graph in short, long:
        gap, bound, last_sentence = plotted_gap(graph, "once")
        assert gap <= bound == 7 * (2 * graph.arc_count + graph.vertex_count)
        assert "only between cycles" not in last_sentence


def test_first_arcs_that_start_no_bubble_add_no_search_to_the_delay():
    tails = " ".join(f"s>u{i} u{i}>v{i} v{i}>w{i}" for i in range(30))
    trace = run(parse(f"{tails} s>x s>y x>y"), "once", Options(source=0))
    assert sum("is skipped" in step.sentence for step in trace.steps) == 31
    assert len(trace.outputs) == 1 and trace.story.longest_gap < 2 * trace.story.graph.arc_count


def test_the_quiz_is_marked_from_the_cascade_that_follows():
    trace = run(sample_graphs()["twin_first"], "enumerate", Options(source=0))
    index, answer = next(
        (index, answer)
        for index, answer in trace.answers().items()
        if "freed now" in trace.steps[index].question
    )
    assert [trace.story.names[v] for v in answer] == ["b̅", "c̅", "c"]
    assert trace.steps[index].sentence.startswith("b̅ is freed")


def test_the_reason_for_staying_blocked():
    trace = run(sample_graphs()["twin_first"], "enumerate", Options(source=0))
    assert next(step.sentence for step in trace.steps if step.event == "block") == (
        "c̅ leaves the stack but stays blocked: its only ways on, a̅ and b̅, are twinned."
    )


def cost(sample, algorithm, variant):
    graph = sample_graphs()[sample]
    runs = (run(graph, algorithm, Options(source=0), name) for name in ("", variant))
    return variant_named(algorithm, variant).cost(*runs)


@pytest.mark.parametrize(
    ("sample", "algorithm", "variant", "expected"),
    [
        ("twin_first", "enumerate", "twin-first", "It loses 1 of 2 bubbles: (s a c, s b c)."),
        ("triangle", "enumerate", "pruning", "It loses the only bubble: (s a, s b a)."),
        ("sung_false_positive", "superbubbles", "sung", "It wrongly reports ⟨3, 1⟩."),
        ("sung_miss", "superbubbles", "sung", "It misses ⟨s, t⟩."),
        ("superbubble_chain", "superbubbles", "sung", ""),
    ],
)
def test_what_a_variant_costs(sample, algorithm, variant, expected):
    assert cost(sample, algorithm, variant) == expected


def test_without_blocking_the_work_is_exponential_and_the_result_the_same():
    def work(diamonds, variant):
        chain = (f"d{i}>{x}{i} {x}{i}>d{i + 1}" for i in range(diamonds) for x in "uv")
        graph = parse(f"s>d0 s>t d0>t {' '.join(chain)}")
        trace = run(graph, "enumerate", Options(source=0), variant, most=10**6)
        assert trace.outputs == [Bubble([0, 1, 2], [0, 2])]
        return trace.story.work

    assert work(6, "no-blocking") > 1.9 * work(5, "no-blocking") > 3.6 * work(4, "no-blocking")
    assert work(6, "") - work(5, "") == work(5, "") - work(4, "")


def test_a_variant_that_would_push_a_vertex_twice_stops(random_graphs):
    stopped = 0
    for graph in [parse("s>a s>b b>s b>c c>b a>b a>c a>s"), *random_graphs(400, seed=9)]:
        for variant in ("twin-first", "pruning"):
            trace = run(graph, "enumerate", Options(source=0), variant, most=1500)
            assert len(set(trace.story.stack)) == len(trace.story.stack)
            stopped += "pushed twice" in trace.steps[-1].sentence
    assert stopped


def test_a_long_trace_is_cut_with_advice(monkeypatch):
    monkeypatch.setenv("BUBBLES_MAX_TRACE_STEPS", "40")
    trace = run(sample_graphs()["complete"], "enumerate", Options(source=0))
    assert len(trace.steps) == 40
    assert "cut after 40 steps" in trace.notice and "Pick a source" in trace.notice


def test_unknown_names_are_refused():
    with pytest.raises(OptionError, match="Choose one of enumerate, "):
        run(parse("a>b"), "sort", Options())
    with pytest.raises(OptionError, match="It has none"):
        run(parse("a>b"), "generator", Options(), "sung")

"""Each stop opens where it says, and what the lessons claim of their samples is so."""

from itertools import combinations

import pytest

from bubbles.drawing.player.show import prepare
from bubbles.textbook.catalogue import ALGORITHMS, Options, run
from bubbles.ui.pages.lessons.stops import lessons
from tests import brute_force
from tests.textbook.runs import sample_graphs

STOPS = [stop for lesson in lessons().values() for stop in lesson.stops]


@pytest.mark.parametrize("stop", STOPS, ids=lambda stop: stop.title)
def test_a_stop_finds_its_step(stop):
    show = prepare(stop.graph, stop.algorithm, stop.options, stop.variant)
    cue, trace = stop.cue(show), show.traces[-1]
    assert stop.at in trace.steps[cue.step].sentence
    if stop.ask:
        assert trace.state_at(cue.step)["vertex", cue.ask] == "blocked"
    if stop.predict:
        assert any(index > cue.step for index in trace.answers())
    if stop.variant:
        assert show.cost and show.parting <= cue.step


def test_each_variant_names_a_sample_that_breaks_it():
    for name, algorithm in ALGORITHMS.items():
        for variant, entry in algorithm.variants.items():
            assert prepare(sample_graphs()[entry.sample], name, Options(0), variant).cost


def test_without_blocking_the_sample_passes_the_delay_bound():
    story = run(sample_graphs()["dead_ends"], "enumerate", Options(0), "no-blocking").story
    assert story.longest_delay > story.bound


def test_the_composed_bubble_is_the_sum_of_two_smaller_generator_bubbles():
    *parts, composed = run(sample_graphs()["composed"], "generator", Options(method="sp")).outputs

    def size(bubble):
        return sorted(((len(leg), leg) for leg in bubble.legs), reverse=True)

    assert parts[0].arcs ^ parts[1].arcs == composed.arcs
    assert all(size(part) < size(composed) for part in parts)


def test_the_large_generator_cannot_be_smaller():
    graph = sample_graphs()["large_generator"]
    every = brute_force.bubbles(graph)
    assert len(every) == 4 > graph.arc_count - graph.vertex_count + 1
    assert all(brute_force.span(three, every) != every for three in combinations(every, 3))


def test_the_chain_is_a_superbubbloid_and_no_superbubble():
    graph = sample_graphs()["superbubble_chain"]
    ends = graph.vertex("s"), graph.vertex("t")
    assert ends in brute_force.superbubbloids(graph).keys() - brute_force.superbubbles(graph).keys()

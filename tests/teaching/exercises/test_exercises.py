"""Every verdict that an exercise holds is the one that the definitions give."""

import json
import random
import re
from contextlib import suppress
from functools import cache
from itertools import product

import pytest

from bubbles.core.errors import OptionError
from bubbles.core.graph import Graph
from bubbles.teaching.exercises import KINDS, make, make_on
from bubbles.teaching.exercises.exercise import Given
from tests import brute_force
from tests.textbook import transcriptions


@cache
def problem_of(kind, seed):
    return make(kind, seed).problem


def problems(kind, count=14):
    return [problem_of(kind, seed) for seed in range(count)]


@pytest.mark.parametrize("kind", KINDS)
def test_a_seed_fixes_an_exercise(kind):
    one, again, other = (json.dumps(make(kind, seed).to_json()) for seed in (-5, -5, 10**30))
    assert one == again != other


@pytest.mark.slow
@pytest.mark.parametrize("kind", KINDS)
def test_seeds_give_different_graphs(kind):
    assert len({tuple(problem.graph.arcs()) for problem in problems(kind)}) >= 12


def test_an_unknown_kind_is_refused():
    with pytest.raises(OptionError, match="Choose one of bubbles, blocked"):
        make("cycles", 1)


def test_every_set_of_arcs_is_judged():
    kinds_of_reason = set()
    for problem in problems("bubbles"):
        response, graph = problem.response, problem.graph
        true = {bubble.arcs for bubble in brute_force.bubbles(graph)}
        cycles = {cycle.arcs for cycle in brute_force.cycles(graph)}
        assert problem.solution[0] == f"There are {len(true)} bubbles."
        assert len(response.reasons) == 2**graph.arc_count
        for number, reason in enumerate(response.reasons):
            arcs = {o.place for bit, o in enumerate(response.options) if number >> bit & 1}
            assert (number in response.wanted) == (arcs in true) == ("first meet again" in reason)
            assert ("directed cycle" in reason) == (arcs in cycles)
            if found := re.match(r"(Only one|\d) of these arcs \w+ at (\w)", reason):
                degree = sum(graph.vertex(found[2]) in arc for arc in arcs)
                assert str(degree) == found[1].replace("Only one", "1")
            kinds_of_reason.update(re.findall("Only one|meet at|cycle|one source", reason))
    assert len(kinds_of_reason) == 4


def test_the_blocked_vertices_are_those_of_the_listing_followed_by_hand():
    for problem in problems("blocked"):
        graph, n = problem.graph, problem.graph.vertex_count
        for heads in transcriptions.build(graph, 0).values():
            ordinary = [v for v in heads if (v < n) == (heads[0] < n)]
            assert ordinary == sorted(ordinary), "the task promises this order"
        names = re.search(r"become (.*)\. Which", problem.task)[1].split(" → ")
        stack = tuple(graph.vertex(name[0]) + n * (len(name) > 1) for name in names)
        status = transcriptions.cycle_search(graph, 0)[1][stack]
        options = problem.response.options
        assert {o.place for o in options} == status.keys() - {*stack, n}
        for option in options:
            assert option.is_right == (status[option.place] == "blocked")
            assert option.reason.startswith(f"{option.label} is {status[option.place]}")
        assert any("free again" in option.reason for option in options)


def test_a_pair_has_one_right_answer():
    answers = set()
    for problem in problems("superbubble"):
        pair = tuple(map(problem.graph.vertex, "st"))
        (right,) = (option.label for option in problem.response.options if option.is_right)
        minimal = brute_force.superbubbles(problem.graph, weak=True)
        sealed = brute_force.superbubbloids(problem.graph)
        assert right.startswith("Yes") == (pair in minimal and not minimal[pair][1])
        assert ("weak" in right) == (pair in minimal and minimal[pair][1])
        assert ("nearer exit" in right) == (pair in sealed and pair not in minimal)
        ahead = brute_force.reach(brute_force.successor_lists(problem.graph), *pair)
        inner = {arc for arc in problem.graph.arcs() if (ahead - set(pair)).issuperset(arc)}
        assert ("cycle" in right) == (not brute_force.is_acyclic(inner))
        answers.add(right)
    assert len(answers) == 5


def test_a_sum_leaves_the_arcs_of_exactly_one_term():
    forms = set()
    for problem in problems("sum"):
        graph = problem.graph
        bubbles = brute_force.bubbles(graph)
        by_legs = {frozenset(" ".join(graph.names_of(leg)) for leg in b.legs): b for b in bubbles}
        one, other = (
            by_legs[frozenset(caption.split("(")[1][:-1].split(", "))]
            for caption, _ in problem.figures
        )
        right = {option.place for option in problem.response.options if option.is_right}
        is_defined = any(bubble.arcs == one.arcs ^ other.arcs for bubble in bubbles)
        assert right == (one.arcs ^ other.arcs) | (set() if is_defined else {None})
        forms.add((problem.task, is_defined))
    assert len(forms) == 3


def test_every_change_of_one_arc_is_judged():
    for problem in problems("repair", 6):
        graph = problem.graph
        pair, arcs = tuple(map(graph.vertex, "st")), set(graph.arcs())
        assert pair not in brute_force.superbubbles(graph)
        n, options = graph.vertex_count, problem.response.options
        assert len(options) == n * (n - 1) + len(arcs) and any(o.is_right for o in options)
        for option in options:
            changed = {
                "Remove": arcs - {option.place},
                "Reverse": arcs - {option.place} | {option.place[::-1]},
                "Add": arcs | {option.place},
            }[option.group]
            after = Graph.from_arcs(map(graph.names_of, changed), graph.names)
            assert option.is_right == (pair in brute_force.superbubbles(after))


def check_tree(problem):
    graph = problem.graph
    tree = {arc[:2] for arc in problem.scene.arcs if "tree" in arc.style.split()}
    closing = tuple(
        map(graph.vertex, re.search(r"arc (\S+) → (\S+) closes", problem.task).groups())
    )
    every = brute_force.bubbles(graph) | brute_force.cycles(graph)
    (closed,) = (bubble for bubble in every if bubble.arcs - tree == {closing})
    assert len(tree) == graph.vertex_count - 1
    assert {option.place for option in problem.response.options if option.is_right} == closed.arcs
    return closed


def test_a_non_tree_arc_closes_the_one_bubble_with_no_other():
    assert {check_tree(problem).is_degenerate for problem in problems("tree")} == {True, False}


def check_bubbles(problem):
    options = problem.response.options
    wanted = {
        frozenset(option.place for bit, option in enumerate(options) if number >> bit & 1)
        for number in problem.response.wanted
    }
    assert wanted == {bubble.arcs for bubble in brute_force.bubbles(problem.graph)}


def check_blocked(problem):
    graph, n = problem.graph, problem.graph.vertex_count
    names = re.search(r"become (.*)\. Which", problem.task)[1].split(" → ")
    stack = tuple(
        graph.vertex(name.replace("\u0305", "")) + n * ("\u0305" in name) for name in names
    )
    status = transcriptions.cycle_search(graph, 0)[1][stack]
    assert all(o.is_right == (status[o.place] == "blocked") for o in problem.response.options)


def check_pair(problem):
    yes, no = problem.response.options
    assert yes.is_right == ((0, 1) in brute_force.superbubbles(problem.graph)) != no.is_right


def check_sum(problem):
    one, other = ({a[:2] for a in scene.arcs if "leg" in a.style} for _, scene in problem.figures)
    is_defined = any(
        bubble.arcs == one ^ other
        for bubble in brute_force.bubbles(problem.graph) | brute_force.cycles(problem.graph)
    )
    right = {option.place for option in problem.response.options if option.is_right}
    assert right == (one ^ other) | (set() if is_defined else {None})


def check_repair(problem):
    graph, arcs = problem.graph, set(problem.graph.arcs())
    for option in problem.response.options:
        changed = arcs if option.group == "Add" else arcs - {option.place}
        changed = changed | {"Add": {option.place}, "Reverse": {option.place[::-1]}}.get(
            option.group, set()
        )
        after = Graph.from_arcs(map(graph.names_of, changed), graph.names)
        assert option.is_right == ((0, 1) in brute_force.superbubbles(after))


@pytest.mark.parametrize(
    ("kind", "check"),
    [
        ("bubbles", check_bubbles),
        ("blocked", check_blocked),
        ("superbubble", check_pair),
        ("sum", check_sum),
        ("repair", check_repair),
        ("tree", check_tree),
    ],
)
def test_an_exercise_on_any_graph_is_judged_rightly_or_refused(kind, check):
    checked = 0
    rng = random.Random(41)
    for _ in range(25):
        arcs = rng.sample(list(product("stabc", repeat=2)), rng.randint(1, 9))
        graph = Graph.from_arcs(arcs, "stabc")
        with suppress(OptionError):
            for exercise in make_on(kind, Given(graph, {}, 0, (0, 1), seed=1), count=2):
                check(exercise.problem)
                checked += bool(json.dumps(exercise.to_json()))
    assert checked >= 4


def test_a_change_is_drawn_as_the_arc_that_goes_and_the_arc_that_comes():
    for option in problem_of("repair", 0).response.options:
        goes = {} if option.group == "Add" else {option.place: "removed"}
        comes = {"Add": option.place, "Reverse": option.place[::-1]}.get(option.group)
        added = option.marks.added
        assert (dict(option.marks.arcs), added and added[:2]) == (goes, comes)


def test_a_ring_with_two_sources_is_refused_by_their_names():
    graph = Graph.from_arcs(["sa", "sb", "ra", "rb", "at", "bt"], "srabt")
    [exercise] = make_on("bubbles", Given(graph, {}, 0, (0, 1), seed=1), count=1)
    response = exercise.problem.response
    forks = graph.vertex("s"), graph.vertex("r")
    picked = sum(1 << bit for bit, each in enumerate(response.options) if each.place[0] in forks)
    assert response.reasons[picked].startswith("Paths part at s and r,")

"""The grader passes right programs, and catches and shrinks the known faults."""

import pytest

from bubbles.core.graph import Graph
from bubbles.teaching.grading.grader import Grader
from bubbles.teaching.grading.graphs import trials
from bubbles.teaching.grading.program import ProgramRun
from bubbles.teaching.grading.tasks import TASKS
from tests import brute_force
from tests.teaching.grading import solution
from tests.textbook import transcriptions


def searching(variant, order):
    def program(arcs):
        graph = Graph.from_arcs(order(arcs))
        found = (transcriptions.cycle_search(graph, s, variant)[0] for s in range(len(graph.names)))
        return [" ".join(",".join(graph.names_of(p)) for p in b.legs) for bs in found for b in bs]

    return program


def unrolling(order, filtered=False):
    def program(arcs):
        graph = Graph.from_arcs(order(arcs))
        pairs = {(s, t) for s, t in transcriptions.sung(graph) if s not in graph.successors(t)}
        if filtered:
            pairs &= brute_force.superbubbles(graph).keys()
        return [" ".join(graph.names_of(pair)) for pair in pairs]

    return program


def graded(algorithm, program, seed=0, graphs=60, **options):
    grader = Grader(TASKS[algorithm], lambda arcs: ProgramRun(tuple(program(arcs))))
    return grader.grade(seed, graphs, **options)


def right_lines(algorithm, arcs):
    return (
        solution.bubbles(arcs) if algorithm == "enumerate" else solution.superbubbles(arcs, False)
    )


def normal(lines):
    return sorted(sorted(line.split()) if "," in line else line.split() for line in lines)


@pytest.mark.parametrize("algorithm", TASKS)
def test_a_right_program_passes(algorithm):
    grade = graded(algorithm, lambda arcs: right_lines(algorithm, arcs), seed=5)
    assert grade.failure is None and grade.passed == grade.total > 80


@pytest.mark.parametrize("order", [list, sorted, reversed], ids=lambda order: order.__name__)
@pytest.mark.parametrize("seed", [0, 1])
@pytest.mark.parametrize("fault", ["twin-first", "pruning", "sung", "sung, filtered", "weak"])
def test_a_known_fault_is_caught_on_a_graph_that_no_arc_can_leave(fault, seed, order):
    algorithm, program = {
        "twin-first": ("enumerate", searching("twin-first", order)),
        "pruning": ("enumerate", searching("pruning", order)),
        "sung": ("superbubbles", unrolling(order)),
        "sung, filtered": ("superbubbles", unrolling(order, filtered=True)),
        "weak": ("superbubbles", lambda arcs: solution.superbubbles(arcs, True)),
    }[fault]
    failure = graded(algorithm, program, seed).failure

    def is_right(arcs):
        return normal(program(arcs)) == normal(right_lines(algorithm, arcs))

    arcs = failure.arcs
    assert not is_right(arcs)
    assert all(is_right(arcs[:at] + arcs[at + 1 :]) for at in range(len(arcs)))
    if order is list and fault in TASKS[algorithm].variants:
        assert failure.variant == fault


def test_a_fault_that_needs_a_large_graph_is_shrunk_to_its_size():
    def program(arcs):
        return [*right_lines("superbubbles", arcs), *["no"] * (len(arcs) > 11)]

    failure = graded("superbubbles", program).failure
    assert len(failure.arcs) == 12 and failure.variant == ""


def test_a_program_that_prints_nothing_is_not_taken_for_a_variant():
    failure = graded("superbubbles", lambda arcs: []).failure
    assert (failure.arcs, failure.variant) == ((("s", "t"),), "")


@pytest.mark.parametrize(
    ("algorithm", "line", "kind", "reason"),
    [
        ("enumerate", "s,t s,a,t", "repeated", "listed 2 times"),
        ("enumerate", "s,t s,t", "extra", "they are the same path"),
        ("enumerate", "s,a,t,b s,t,b", "extra", "both pass through 't'"),
        ("enumerate", "s,b s,t,b", "extra", "no arc from 's' to 'b'"),
        ("enumerate", "t t,b,t", "extra", "It is a cycle."),
        ("enumerate", "s,z,t s,t", "extra", "'z'"),
        ("enumerate", ", ,", "unreadable", "A line should hold two legs"),
        ("enumerate", "Found 1 bubble", "unreadable", "A line should hold two legs"),
        ("superbubbles", "s a", "extra", "⟨s, a⟩ is not a superbubble."),
        ("superbubbles", "s s", "extra", "must differ"),
        ("superbubbles", "entrance exit", "unreadable", "the graph's own names"),
    ],
)
def test_a_wrong_line_gets_its_reason(algorithm, line, kind, reason):
    arcs = tuple(map(tuple, ["sa", "at", "st", "tb", "bt"]))
    lines = [*right_lines(algorithm, arcs), line]
    (fault,) = TASKS[algorithm].faults(Graph.from_arcs(arcs), lines)
    assert fault.kind == kind and reason in fault.reason


def test_the_seed_fixes_the_graphs_and_none_is_empty_or_repeats_an_arc():
    task = TASKS["superbubbles"]
    one, again, other = (trials(task.traps, task.most_vertices, s, 300) for s in (3, 3, 4))
    assert one == again != other
    assert all(0 < len(arcs) == len(set(arcs)) for _, arcs in one)


def test_a_search_with_one_visited_set_is_not_taken_for_a_variant():
    def program(arcs):
        right = list(right_lines("enumerate", arcs))
        return searching("twin-first", list)(arcs) if len(arcs) <= 6 else right[:1]

    failure = graded("enumerate", program).failure
    assert len(failure.arcs) <= 6 and failure.variant == ""


@pytest.mark.parametrize(
    ("algorithm", "form", "between"),
    [
        ("enumerate", "({}, {})", " "),
        ("enumerate", "{}, {}", " "),
        ("enumerate", "{} {}", "->"),
        ("enumerate", "({}, {})", " → "),
        ("superbubbles", "⟨{}, {}⟩", ""),
        ("superbubbles", "<{},{}>", ""),
        ("superbubbles", "{} -> {}", ""),
    ],
)
def test_the_notation_of_the_course_passes(algorithm, form, between):
    def program(arcs):
        lines = right_lines(algorithm, arcs)
        return [form.format(*(leg.replace(",", between) for leg in line.split())) for line in lines]

    assert graded(algorithm, program, graphs=6).failure is None


def test_a_wrong_format_is_called_that():
    def program(arcs):
        return [line.replace(",", "") for line in right_lines("enumerate", arcs)]

    failure = graded("enumerate", program).failure
    assert failure.kind == "format" and [fault.kind for fault in failure.faults] == ["unreadable"]


def test_a_score_counts_every_graph_by_its_kind():
    task = TASKS["superbubbles"]
    grade = graded("superbubbles", lambda arcs: solution.superbubbles(arcs, True), score=True)
    expected = {}
    for kind, arcs in trials(task.traps, task.most_vertices, 0, 60):
        graph = Graph.from_arcs(arcs)
        is_right = not any(weak for _, weak in brute_force.superbubbles(graph, weak=True).values())
        passed, graphs = expected.get(kind, (0, 0))
        expected[kind] = passed + is_right, graphs + 1
    assert {name: (passed, graphs) for name, passed, graphs in grade.parts} == expected
    assert grade.total / 2 < grade.passed == sum(part.passed for part in grade.parts) < grade.total
    assert len(grade.failure.arcs) == 2


def test_the_search_of_the_course_gets_through_the_graphs_for_delay():
    grade = graded("enumerate", searching("", list), graphs=0, score=True, delay=True)
    assert grade.failure is None and grade.parts[-1] == ("delay", 2, 2)

"""A listing, followed literally, gives the result of the player and of the definitions."""

import inspect
import random
import re

import pytest

from bubbles.core.generator_methods import METHODS
from bubbles.textbook.catalogue import ALGORITHMS, Options, run
from bubbles.textbook.generators.trees import TreeGenerator
from tests import brute_force
from tests.graphs import parse
from tests.textbook import transcriptions as literal
from tests.textbook.runs import RARE_SPLITS

UNCUT = 10**7
_COMMENT = re.compile(r"^ *# ?(?:([\w -]*)\| (.*)|> (\w+))$", re.MULTILINE)


def comments(function):
    """The listing's lines in a transcription, each with the variants that it belongs to."""
    for names, text, called in _COMMENT.findall(inspect.getsource(function)):
        yield from comments(getattr(literal, called)) if called else [(names.split(), text)]


def transcription_of(algorithm, method, variant):
    over_paths = method == "sp"
    return {
        "twinned": literal.build,
        "enumerate": literal.cycle_search,
        "once": literal.each_bubble_once,
        "johnson": literal.johnson,
        "count": literal.count_with_pebbles,
        "generator": literal.shortest_path_generator if over_paths else literal.tree_generator,
        "decompose": literal.decompose_over_paths if over_paths else literal.decompose_over_trees,
        "superbubbles": literal.sung if variant else literal.superbubbles,
    }[algorithm]


@pytest.mark.parametrize(
    ("algorithm", "method", "variant"),
    [
        (name, method, variant)
        for name, algorithm in ALGORITHMS.items()
        for method in (METHODS if "method" in algorithm.takes else METHODS[:1])
        for variant in ("", *algorithm.variants)
    ],
)
def test_every_line_is_transcribed(algorithm, method, variant):
    def code(variant):
        return run(parse("s>t"), algorithm, Options(0, method), variant).story.code

    lines = list(comments(transcription_of(algorithm, method, variant)))
    if variant:
        assert all(line in code("") for line in code(variant) if not line.altered)
        shown = [line for line in code(variant) if line.altered]
        transcribed = [text for names, text in lines if variant in names]
    else:
        shown = code("")
        transcribed = [text for names, text in lines if not names or method in names]
    assert [line.text.strip() for line in shown] == transcribed


def test_building_the_twinned_graph(random_graphs):
    for graph in random_graphs(60, seed=21):
        assert [literal.build(graph, 0)] == run(graph, "twinned", Options(0)).outputs


@pytest.mark.parametrize("variant", ["", *ALGORITHMS["enumerate"].variants])
def test_cycle_and_unblock(random_graphs, variant):
    for graph in random_graphs(120, seed=22, most=6):
        bubbles, pushes = literal.cycle_search(graph, 0, variant)
        trace = run(graph, "enumerate", Options(0), variant, UNCUT)
        assert bubbles == trace.outputs
        pushed = [
            step.sentence.split()[0] for step in trace.steps if "goes on the" in step.sentence
        ]
        assert pushed == [trace.story.names[stack[-1]] for stack in pushes]
        if variant not in ("twin-first", "pruning"):
            assert set(bubbles) == {b for b in brute_force.bubbles(graph) if b.source == 0}


def test_each_bubble_comes_once_and_within_a_linear_bound(random_graphs):
    for graph in random_graphs(150, seed=28, most=6):
        trace = run(graph, "once", Options(0), most=UNCUT)
        assert literal.each_bubble_once(graph, 0) == trace.outputs
        assert trace.story.cycles == len(trace.outputs) == len(set(trace.outputs))
        assert set(trace.outputs) == {b for b in brute_force.bubbles(graph) if b.source == 0}
        assert trace.story.longest_gap <= trace.story.bound


def test_johnsons_search(random_graphs):
    for graph in random_graphs(200, seed=23):
        cycles = literal.johnson(graph, 0)
        trace = run(graph, "johnson", Options(0), most=UNCUT)
        assert cycles == trace.outputs and len(cycles) == len(set(cycles))
        assert set(cycles) == {cycle for cycle in brute_force.cycles(graph) if 0 in cycle.vertices}
        assert trace.story.longest_delay <= trace.story.bound


def literal_generator(graph, method, seed):
    if method == "sp":
        return literal.shortest_path_generator(graph), None
    return literal.tree_generator(graph, method, TreeGenerator({}, method, seed, None).priority)


@pytest.mark.parametrize("method", METHODS)
def test_generators(random_graphs, method):
    for seed, graph in enumerate(random_graphs(150, seed=24)):
        bubbles, _ = literal_generator(graph, method, seed)
        outputs = run(graph, "generator", Options(method=method, seed=seed)).outputs
        assert (len(bubbles), set(bubbles)) == (len(outputs), set(outputs))


@pytest.mark.parametrize("method", METHODS)
def test_decomposition(random_graphs, method):
    lines = set()
    for seed, graph in enumerate([*map(parse, RARE_SPLITS), *random_graphs(90, seed=25, most=6)]):
        generator, trees = literal_generator(graph, method, seed)
        every = sorted(brute_force.bubbles(graph) | brute_force.cycles(graph), key=repr)
        for bubble in every[:: 1 + len(every) // 12]:
            if trees:
                leaves = literal.decompose_over_trees(graph, trees, bubble)
            else:
                leaves = literal.decompose_over_paths(graph, bubble)
            trace = run(graph, "decompose", Options(None, method, seed, bubble))
            total = frozenset()
            for leaf in leaves:
                total ^= leaf.arcs
            assert total == bubble.arcs and set(leaves) <= set(generator)
            assert set(leaves) == {node.bubble for node in trace.outputs if not node.chords}
            lines.update(step.line for step in trace.steps)
    assert lines >= {line.name for line in trace.story.code}


def test_superbubbles(random_graphs):
    rng = random.Random(26)
    for graph in [parse("a>c a>d c>d b>c"), *random_graphs(700, seed=26, most=8)]:
        found = literal.superbubbles(graph, rng)
        true = brute_force.superbubbles(graph, weak=True)
        assert found == {ends: weak for ends, (_, weak) in true.items()}
        assert found == {
            (s, t): weak for s, t, _, weak in run(graph, "superbubbles", Options()).outputs
        }


def test_the_sung_graph(random_graphs):
    wrong = 0
    for graph in random_graphs(400, seed=27):
        found = literal.sung(graph)
        assert found == {each[:2] for each in run(graph, "superbubbles", Options(), "sung").outputs}
        wrong += found != brute_force.superbubbles(graph, weak=True).keys()
    assert wrong


def test_counting_with_pebbles(random_graphs):
    exact = 0
    for graph in random_graphs(150, seed=29):
        trace = run(graph, "count", Options(), most=UNCUT)
        bubbles = len(brute_force.bubbles(graph))
        assert trace.outputs[-1] <= bubbles and literal.count_with_pebbles(graph) <= bubbles
        if "at least" not in trace.steps[-1].sentence:
            assert trace.outputs == [bubbles] == [literal.count_with_pebbles(graph)]
            exact += bubbles > 0
    assert exact > 3

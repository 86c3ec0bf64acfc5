"""The procedures assert the papers' invariants, and those assertions can fail."""

import pytest

from bubbles.core.bubble import Bubble
from bubbles.textbook.catalogue import Options, run
from bubbles.textbook.definitions import is_weak_superbubbloid
from bubbles.textbook.enumeration import broken
from bubbles.textbook.enumeration.search import CycleSearch
from bubbles.textbook.generators import decomposition
from bubbles.textbook.searching import successors_of
from bubbles.textbook.superbubbles.components import Finder
from tests import brute_force
from tests.graphs import parse, random_graphs


def test_the_definition_of_a_weak_superbubbloid():
    for graph in random_graphs(300, seed=41):
        true, successors = brute_force.superbubbloids(graph), successors_of(graph)
        for s in successors:
            for t in brute_force.reach(successors, s) - {s}:
                inside = brute_force.reach(successors, s, t)
                assert is_weak_superbubbloid(successors, s, t, inside) == ((s, t) in true)


def test_a_search_that_frees_too_little_breaks_lemma_1(monkeypatch):
    def unblock(self, v):
        self.waiting[v].clear()
        yield from whole(self, v)

    whole = CycleSearch.unblock
    monkeypatch.setattr(CycleSearch, "unblock", unblock)
    with pytest.raises(AssertionError, match="Lemma 1"):
        for graph in random_graphs(100, seed=42):
            run(graph, "enumerate", Options(0))


def test_a_part_without_its_ways_out_breaks_lemma_10(monkeypatch):
    def augmented(self, part):
        alone = {v: [w for w in self.successors[v] if w in part] for v in part}
        return whole(Finder(alone, self.tell), part)

    whole = Finder.augmented
    monkeypatch.setattr(Finder, "augmented", augmented)
    with pytest.raises(AssertionError, match="Lemma 10"):
        run(parse("a>b b>c c>a b>x"), "superbubbles", Options())


def test_a_wrong_split_is_not_a_sum(monkeypatch):
    def by_chord(bubble, chord):
        split = right(bubble, chord)
        return split._replace(halves=(split.halves[0],) * 2)

    right = decomposition.by_chord
    monkeypatch.setattr(decomposition, "by_chord", by_chord)
    graph = parse("s>t s>a s>b a>t b>t")
    with pytest.raises(AssertionError, match="the sum of its children"):
        run(graph, "decompose", Options(None, "sp", 0, Bubble("sat", "sbt").map(graph.vertex)))


def test_the_variants_start_from_the_true_search(monkeypatch):
    """With its one change undone, a variant takes the very steps of CYCLE."""
    monkeypatch.setattr(broken.NoBlocking, "give_up", broken.BrokenSearch.give_up)
    for graph in random_graphs(60, seed=43):
        true, undone = (
            run(graph, "enumerate", Options(0), name, 400) for name in ("", "no-blocking")
        )
        assert true.steps[:-1] == undone.steps[:-1]

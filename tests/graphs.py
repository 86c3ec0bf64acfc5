"""Small graphs for tests: written by arc, or seeded at random."""

import random

import numpy as np

from bubbles.core.graph import Graph
from bubbles.core.texts import Texts


def parse(text):
    """``parse("s>a a>t")``: arcs in the order in which they are explored."""
    return Graph.from_arcs(arc.split(">") for arc in text.split())


def random_graphs(count, seed=0, most=7):
    """Sparse and dense, acyclic, circular and nested graphs, some with self-loops."""
    for index in range(count):
        rng = random.Random(f"{seed}:{index}")
        size = rng.randint(1, most)
        arcs = rng.choice([_uniform, _uniform, _acyclic, _nested, _circular])(rng, size)
        if rng.random() < 0.15:
            arcs.append((rng.randrange(size),) * 2)
        vertices = list(range(size))
        rng.shuffle(arcs)
        rng.shuffle(vertices)
        yield Graph.from_arcs([(str(u), str(v)) for u, v in arcs], map(str, vertices))


def random_doubled_graphs(count, seed=0, most=4):
    for index in range(count):
        rng = random.Random(f"{seed}:{index}")
        size = 2 * rng.randint(1, most)
        links = [
            (rng.randrange(size), rng.randrange(size)) for _ in range(rng.randint(1, size + 2))
        ]
        arcs = [arc for u, v in links for arc in [(u, v), (v ^ 1, u ^ 1)]]
        names = Texts.of(map(str, range(size // 2))).stranded()
        yield Graph.from_arrays(names, *zip(*arcs, strict=True), mirror=np.arange(size) ^ 1)


def _uniform(rng, size):
    chance = rng.uniform(0.8, 3) / size
    return [(u, v) for u in range(size) for v in range(size) if u != v and rng.random() < chance]


def _acyclic(rng, size):
    return [(min(arc), max(arc)) for arc in _uniform(rng, size)]


def _nested(rng, size):
    """A series-parallel graph from 0 to 1, with up to two stray arcs."""
    arcs = [(0, 1)] if size > 1 else []
    for vertex in range(2, size):
        tail, head = rng.choice(arcs)
        if rng.random() < 0.6:
            arcs.remove((tail, head))
            if rng.random() < 0.3 and arcs:
                arcs.append((tail, rng.choice(arcs)[1]))
        arcs += [(tail, vertex), (vertex, head)]
    return arcs + [
        (rng.randrange(size), rng.randrange(size)) for _ in range(rng.choice([0, 0, 1, 2]))
    ]


def _circular(rng, size):
    arcs = _nested(rng, size)
    if size > 1 and rng.random() < 0.5:
        return [(0 if u == 1 else u, 0 if v == 1 else v) for u, v in arcs]
    return [*arcs, (min(1, size - 1), 0)]


class WorkCounter:
    """A meter that adds up work, so that tests can bound it without a clock."""

    units = largest = 0

    def spend(self, units):
        self.units += units
        self.largest = max(self.largest, units)

    def progress(self, stage, done, total):
        pass

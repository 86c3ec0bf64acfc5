"""The graphs that a program is tried on: known traps first, and then random ones.

Many faults show only when a search takes the vertices or the arcs in a certain order, and a program
may take them in the order of the lines or of the names. So each trap comes in several of both.
"""

from __future__ import annotations

import random
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple, TypeAlias

from bubbles.teaching.grading.program import Arcs

NumberedArcs: TypeAlias = list[tuple[int, int]]

#: In a trap, each word is an arc between two letters.
BUBBLE_TRAPS = (
    "sa at st",  # One bubble, which Algorithm 3 finds twice.
    "sa ab",  # A four-cycle, and legs that overlap.
    "sa as",  # A cycle is not listed.
    "sa sb ba",  # Pruning by Proposition 2 loses it.
    "sa sb ab ac bc",  # Taking the swap arc first loses a bubble (Fig. 3b).
    "sa sd ab ac bc cd",  # A twin that is already blocked (Fig. 3a).
    "sa aa at st ts",  # A self-loop, and an arc into the source.
    "xt ya yt at",  # No vertex reaches all.
    "sa sb ab ba at bt",  # Two bubbles pass a and b in opposite ways.
)
SUPERBUBBLE_TRAPS = (
    "st",  # One arc is a superbubble.
    "st ts",  # Weak ones are not listed.
    "sa at",  # Nor are those with a nearer exit.
    "st tt",  # A self-loop rules it out, even at an end.
    "sa sb at bt az",  # A dead end.
    "ac ad cd bc",  # A pop must hand its least parent down.
    "xs sa sb at bt ts ty",  # A weak one among others.
    "sa sb ab ba at bt",  # A cycle inside.
    "ab bc ca xa cy",  # The Sung graph's false positive (Fig. 1).
    "at ab bt tx xs sa sb",  # The Sung graph's miss, from a root inside.
    "sa ab ac bd cd dt st",  # One inside another.
)
_NAMES = "abcdefghkmnpqr"
_ORDERS = 4
_LEAST_VERTICES = 4
#: The kind of the graphs that only a fast method gets through.
DELAY = "delay"
_DIAMONDS = 45
# A recursive search goes twice as deep as the nest, which stays within Python's usual limit.
_NEST_DEPTH = 400
_FAN_WIDTH = 80_000


class Trial(NamedTuple):
    #: The part of the score that it counts for.
    kind: str
    arcs: Arcs


def trials(traps: Sequence[str], most_vertices: int, seed: int, count: int) -> list[Trial]:
    """Each trap as it is written, the traps in other orders, and ``count`` random graphs."""
    rng = random.Random(f"grade:{seed}")
    written = [tuple((arc[0], arc[1]) for arc in trap.split()) for trap in traps]
    reordered = [other for arcs in written if len(arcs) > 2 for other in _reordered(arcs, rng)]
    kinds = dict.fromkeys([*written, *reordered], "traps")
    for number in range(count):
        size = _LEAST_VERTICES + number * (most_vertices - _LEAST_VERTICES + 1) // count
        kind, draw = _SHAPES[number % len(_SHAPES)]
        arcs = list(dict.fromkeys(draw(rng, size)))
        names = rng.sample(_NAMES[:size], size)
        named = tuple((names[u], names[v]) for u, v in rng.sample(arcs, len(arcs)))
        kinds.setdefault(named, kind)
    return [Trial(kind, arcs) for arcs, kind in kinds.items()]


def diamond_chains() -> list[Arcs]:
    """Few bubbles and exponentially many paths, in a chain and in a ring.

    The ring is one block, so splitting the graph into blocks is no way round blocking.
    """
    chain = []
    for number in range(_DIAMONDS):
        for side in "ab":
            chain.append((f"v{number}", f"{side}{number}"))
            chain.append((f"{side}{number}", f"v{number + 1}"))
    return [tuple(chain), (*chain, (f"v{_DIAMONDS}", "r"), ("r", "v0"))]


def deep_nests() -> list[Arcs]:
    """Superbubbles inside each other around a wide fan, alone and on a cycle.

    A search from each entrance in turn crosses the fan once for each of them.
    """
    nest = []
    for depth in range(_NEST_DEPTH):
        nest.append((f"s{depth}", f"s{depth + 1}"))
        nest.append((f"s{depth}", f"t{depth}"))
        nest.append((f"t{depth + 1}", f"t{depth}"))
    for number in range(_FAN_WIDTH):
        nest.append((f"s{_NEST_DEPTH}", f"v{number}"))
        nest.append((f"v{number}", f"t{_NEST_DEPTH}"))
    return [tuple(nest), (("x", "r"), ("r", "s0"), *nest, ("t0", "r"))]


def _reordered(arcs: Arcs, rng: random.Random) -> Iterator[Arcs]:
    """The same graph, with names that sort as its lines come, and then backwards and shuffled."""
    orders = [arcs, arcs[::-1], *(rng.sample(arcs, len(arcs)) for _ in range(_ORDERS - 2))]
    for order in orders:
        names = dict(zip(dict.fromkeys(v for arc in order for v in arc), _NAMES, strict=False))
        yield tuple((names[tail], names[head]) for tail, head in order)


def _tangled(rng: random.Random, size: int) -> NumberedArcs:
    pairs = [(u, v) for u in range(size) for v in range(size) if u != v or rng.random() < 0.2]
    return rng.sample(pairs, rng.randint(size, 2 * size))


def _acyclic(rng: random.Random, size: int) -> NumberedArcs:
    pairs = [(u, v) for v in range(size) for u in range(max(0, v - 4), v)]
    return rng.sample(pairs, rng.randint(size, min(2 * size, len(pairs))))


def _nested(rng: random.Random, size: int) -> NumberedArcs:
    """Superbubbles from 0 to 1, in a row and inside each other."""
    arcs = [(0, 1)]
    for vertex in range(2, size):
        tail, head = arc = rng.choice(arcs)
        if rng.random() < 0.5:
            arcs.remove(arc)
        arcs += (tail, vertex), (vertex, head)
    return arcs


def _spoilt(rng: random.Random, size: int) -> NumberedArcs:
    return [*_nested(rng, size), (rng.randrange(size), rng.randrange(size))]


def _circular(rng: random.Random, size: int) -> NumberedArcs:
    """No arc enters or leaves, as in a plasmid."""
    return [*_nested(rng, size - 1), (1, size - 1), (size - 1, 0)]


def _entered(rng: random.Random, size: int) -> NumberedArcs:
    """A cyclic component with a way in and a way out."""
    inner = size - 2
    ways = (inner, rng.randrange(inner)), (rng.randrange(inner), inner + 1)
    return [*_nested(rng, inner), (1, 0), *ways]


#: The random graphs take these kinds in turn.
_SHAPES: tuple[tuple[str, Callable[[random.Random, int], NumberedArcs]], ...] = (
    ("tangled", _tangled),
    ("acyclic", _acyclic),
    ("nested", _spoilt),
    ("circular", _circular),
    ("tangled", _tangled),
    ("entered cycle", _entered),
)

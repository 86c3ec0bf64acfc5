"""Count the bubbles of an acyclic graph in one sweep with two pebbles.

The vertices are numbered so that every arc leads to a higher one. A pebble stands on the next
vertex of each leg, and only the one that is behind moves. It then never steps on a vertex that
the other has left, so begun bubbles with the same two pebbles can be counted together.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import TypeAlias

import numpy as np

from bubbles.algorithms.allowance import Allowance
from bubbles.core.arrays import Array

#: The successors of each vertex, in ascending order.
Successors: TypeAlias = Sequence[Sequence[int]]
#: How many bubbles there are for each two lengths of their legs, in arcs.
ByLengths: TypeAlias = dict[tuple[int, int], int]


def sweep(
    successors: Successors, source: int | None, allowance: Allowance
) -> Iterator[tuple[int, int]]:
    """Each target in ascending order, with its number of bubbles from ``source`` or from any.

    >>> list(sweep([[1, 2], [2, 3], [3], []], None, Allowance()))
    [(2, 1), (3, 2)]
    """
    # begun[a][b], with a ≤ b, counts the begun bubbles whose pebbles stand on a and b.
    begun: defaultdict[int, dict[int, int]] = defaultdict(dict)

    def entries() -> int:
        return sum(map(len, begun.values()))

    for behind in range(source or 0, len(successors)):
        heads = successors[behind]
        row = begun.pop(behind, None)
        if row and behind in row:
            yield behind, row.pop(behind)
        if row:
            for head in heads:
                for ahead, count in row.items():
                    if head <= ahead:
                        pairs = begun[head]
                        pairs[ahead] = pairs.get(ahead, 0) + count
                    else:
                        pairs = begun[ahead]
                        pairs[head] = pairs.get(head, 0) + count
                allowance.take(len(row), count, entries)
        if source is None or source == behind:
            for later in range(1, len(heads)):
                pairs = begun[heads[later - 1]]
                for ahead in heads[later:]:
                    pairs[ahead] = pairs.get(ahead, 0) + 1
                allowance.take(len(heads) - later, 1, entries)
        elif not begun:
            return


def sweep_by_lengths(
    successors: Successors, source: int | None, most_arcs: Sequence[int], allowance: Allowance
) -> Iterator[tuple[int, ByLengths]]:
    """The same, by the legs' lengths. A leg may have ``most_arcs[v]`` arcs when it reaches v.

    >>> list(sweep_by_lengths([[1, 2], [2, 3], [3], []], 0, [2] * 4, Allowance()))
    [(2, {(2, 1): 1}), (3, {(2, 2): 1})]
    """
    # As in ``sweep``. In a key of lengths, the leg that is behind comes first.
    begun: defaultdict[int, defaultdict[int, ByLengths]] = defaultdict(lambda: defaultdict(dict))

    def entries() -> int:
        return sum(len(lengths) + 1 for row in begun.values() for lengths in row.values())

    for behind in range(source or 0, len(successors)):
        heads = successors[behind]
        for ahead, lengths in begun.pop(behind, {}).items():
            if ahead == behind:
                yield behind, lengths
                continue
            for head in heads:
                moved = _moved(lengths, most_arcs[head], overtakes=head > ahead)
                if moved:
                    _merge(begun[min(head, ahead)][max(head, ahead)], moved)
                allowance.take(3 * len(lengths) + 5, next(iter(lengths.values())), entries)
        if source is None or source == behind:
            firsts = [head for head in heads if most_arcs[head] >= 1]
            for later in range(1, len(firsts)):
                for ahead in firsts[later:]:
                    _merge(begun[firsts[later - 1]][ahead], {(1, 1): 1})
                allowance.take(3 * (len(firsts) - later), 1, entries)
        elif not begun:
            return


def _moved(lengths: ByLengths, most_arcs: int, *, overtakes: bool) -> ByLengths:
    """The counts after one more arc on the leg that is behind."""
    if overtakes:
        return {(other, own + 1): n for (own, other), n in lengths.items() if own < most_arcs}
    return {(own + 1, other): n for (own, other), n in lengths.items() if own < most_arcs}


def _merge(total: ByLengths, more: ByLengths) -> None:
    if not total:
        total.update(more)
        return
    for lengths, count in more.items():
        total[lengths] = total.get(lengths, 0) + count


def most_additions(count: int, tails: Array, heads: Array) -> int:
    """A bound on the work of :func:`sweep` over these arcs, on the vertices 0 … count − 1.

    The pebble ahead stands on a vertex that an arc from further back leads to.
    """
    first_tail = np.arange(count)
    np.minimum.at(first_tail, heads, tails)
    waiting = np.cumsum(np.bincount(first_tail, minlength=count) - 1)
    return int(waiting[tails].sum()) + count

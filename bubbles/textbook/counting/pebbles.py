"""Count the bubbles of an acyclic graph in one sweep with two pebbles.

This method is not from the four papers. W counts begun bubbles by the next vertex of each leg,
which is where its pebble stands. Only the pebble that is behind moves, so it never steps on a
vertex that the other has left.
"""

from __future__ import annotations

from collections import Counter
from itertools import combinations

from bubbles.textbook.counting.pebbles_story import PebbleStory
from bubbles.textbook.searching import Successors, reverse_postorder
from bubbles.textbook.steps import listing
from bubbles.textbook.trace import Procedure

CODE = listing("""
    start  | COUNT(G)
    order  |   order the vertices so that arcs lead forwards
    drop   |   drop any arc that still leads back
    vertex |   for each vertex v, in that order:
    meet   |     add W{v, v} to the total
           |     for each later w with W{v, w} > 0, and arc v → x:
    move   |       add W{v, w} to W{x, w}
           |     for each two arcs v → x and v → y:
    begin  |       add 1 to W{x, y}
    end    |   output the total
""")


def count_with_pebbles(successors: Successors, tell: PebbleStory) -> Procedure[int]:
    yield tell.began(CODE)
    order = reverse_postorder(successors)
    yield tell.ordered(order)
    place = {v: index for index, v in enumerate(order)}
    forwards = {v: [x for x in successors[v] if place[x] > place[v]] for v in order}
    if dropped := [(v, x) for v in order for x in successors[v] if x not in forwards[v]]:
        yield tell.dropped(dropped)

    def pair(one: int, other: int) -> tuple[int, int]:
        return (one, other) if place[one] <= place[other] else (other, one)

    begun: Counter[tuple[int, int]] = Counter()
    total = 0
    for v in order:
        assert all(place[behind] >= place[v] for behind, _ in begun), "no pebble is left behind"
        yield tell.reached(v, begun)
        if met := begun[v, v]:
            total += met
            yield tell.met(v, met, total, begun)
        for w in [ahead for behind, ahead in begun if behind == v and ahead != v]:
            for x in forwards[v]:
                begun[pair(x, w)] += begun[v, w]
                yield tell.moved(v, w, x, pair(x, w), begun)
        for x, y in combinations(forwards[v], 2):
            begun[pair(x, y)] += 1
            yield tell.begun_at(v, pair(x, y), begun)
        # No later step reads a pair with v in it.
        begun = Counter({ends: count for ends, count in begun.items() if ends[0] != v})
    yield tell.ended(total)
    return total

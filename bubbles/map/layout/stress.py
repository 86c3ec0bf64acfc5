"""Place the nodes of a graph so that distances on the page follow distances along its edges.

The method is stochastic gradient descent on stress (Zheng, Pawar and Goodman 2019,
doi:10.1109/TVCG.2018.2859997). All pairs would be quadratic, so they are sampled at every scale:
each node keeps its distances to its k nearest, every fourth node to its 4k nearest, every
sixteenth to its 16k nearest, and so on. Loops of all sizes then open, in O(n log n) time.
The nodes start in three dimensions and are pressed flat, which lets a twisted loop turn over.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from bubbles.algorithms.components import weak_labels
from bubbles.core.arrays import Array, Floats, Ints, Longs, as_ints, ints, offsets_of
from bubbles.core.graph import Adjacency, group_by
from bubbles.core.kernel import kernel, kernel_helper
from bubbles.core.work import progress, spend

# Each scale has this many times fewer nodes than the last, each with so many times more pairs.
_GROWTH = 4
_PIVOTS = 10
# Nodes that the start puts in one place need a small push to part.
_JITTER = 0.1
# Nodes get as many nearest neighbours as keep the pairs of all scales below this, within limits.
_PAIRS = 5_000_000
_FEWEST_NEAREST = 6
_MOST_NEAREST = 40
# The third dimension shrinks with the distances that are being settled, and after this share of
# the rounds it is gone.
_HEIGHT = 0.08
_FLAT_FROM = 0.8
# Below 1, distant nodes count for less than their number, and so press less on loops.
_FAR_WEIGHT = 0.25
# At first all is pulled straight. Then pairs other than the very nearest may be closer than their
# distance, down to this share of it, as they are on a circle. So loops become round.
_TAUT_UNTIL = 0.08
_SLACK = 0.78
_EXACT = 8
# What is left of the push within that slack. It keeps free lines straight.
_STIFFNESS = 0.12
# A coarse row takes part only while the step lies between these multiples of its squared reach.
_SETTLED_BELOW = 1e-4
_AWAKE_FROM = 300
# The k-th nearest node is wanted no closer than about this times √k, since k nodes need that much
# room on a page. That loosens a tangle, in which very many are near.
_ROOM = 2.6
# Rows are shuffled within blocks of this many nodes, in a few orders that take turns.
_SHUFFLED = 4096
_ORDERS = 3
_LAST_STEP = 0.02
# The edges that one call of a kernel may follow.
_QUOTA = 2_000_000


class _Edges(NamedTuple):
    out: Adjacency  #: each edge, from both of its nodes
    length: Floats  #: for each place of ``out.vertex``


class _Dijkstra(NamedTuple):
    """The state of Dijkstra's algorithm."""

    distance: Floats  #: the shortest known, if ``met_by`` is the present search
    met_by: Ints  #: the last row whose search met each node
    key: Floats  #: a binary heap of distances
    node: Ints  #: the node behind each key


class _Pairs(NamedTuple):
    """Row i holds the nodes nearest to ``source[i]``, from ``start[i]`` to ``start[i + 1]``."""

    source: Ints  #: for each row, the node that its distances start from
    weight: Floats  #: 1 at the finest scale, and more where the source stands for many nodes
    start: Longs  #: where each row begins in the arrays below
    target: Ints  #: the nearest first
    distance: NDArray[np.float32]  #: along the edges, from the source to each target


def stress_layout(
    count: int, tails: Ints, heads: Ints, lengths: Array, rng: np.random.Generator, rounds: int
) -> Array:
    """A place for each node, as a complex number. The components lie on top of each other."""
    out, order = group_by(count, np.r_[tails, heads], np.r_[heads, tails])
    edges = _Edges(out, np.tile(lengths, 2)[order])
    component = weak_labels(out)
    sizes = np.bincount(component)
    scales = max(1, math.ceil(math.log(sizes.max() / _FEWEST_NEAREST + 1, _GROWTH)))
    nearest = min(max(_PAIRS // (count * scales), _FEWEST_NEAREST), _MOST_NEAREST)
    pairs = _sampled_pairs(component, sizes, nearest, rng)
    size = len(pairs.target) * rounds // 2  # of all the work, which decides whether to compile
    _measure(edges, pairs, size, whole=False)
    x, y, z = (rng.random((3, count)) - 0.5) * _JITTER
    start = _classical_scaling(edges, component, sizes, size)
    x += start[0]
    y += start[1]
    if len(pairs.target):
        _anneal(pairs, (x, y, z), rng, rounds, size)
    return x + 1j * y


def _anneal(
    pairs: _Pairs,
    places: tuple[Floats, Floats, Floats],
    rng: np.random.Generator,
    rounds: int,
    size: int,
) -> None:
    """Descend with ever smaller steps, which settle ever shorter distances."""
    rows = np.flatnonzero(np.diff(pairs.start))
    # Coarse scales go first. Shuffling only among neighbours keeps the memory in cache.
    blocks = pairs.source[rows] // _SHUFFLED
    orders = [
        rows[np.lexsort((rng.random(len(rows)), blocks, -pairs.weight[rows]))]
        for _ in range(_ORDERS)
    ]
    # For each row, the square of its longest distance.
    reach = pairs.distance[pairs.start[1:] - 1].astype(np.float64) ** 2
    for done, step in enumerate(np.geomspace(reach.max() / 4, _LAST_STEP, rounds).tolist()):
        progress("rounds", done, rounds)
        is_active = (step < _AWAKE_FROM * reach) & (step > _SETTLED_BELOW * reach)
        is_active |= (pairs.weight == 1) & (step < reach)
        rows = orders[done % len(orders)]
        spend(len(pairs.target))
        slack = 1.0 if done < _TAUT_UNTIL * rounds else _SLACK
        height = _HEIGHT * math.sqrt(step) if done < _FLAT_FROM * rounds else 0.0
        np.clip(places[2], -height, height, out=places[2])
        _descend.sized(size)(pairs, as_ints(rows[is_active[rows]]), step, slack, *places)


def _sampled_pairs(component: Ints, sizes: Longs, nearest: int, rng: np.random.Generator) -> _Pairs:
    """The rows of all scales, with room for their targets."""
    shuffled = rng.permutation(len(component))
    by_component = shuffled[np.argsort(component[shuffled], kind="stable")]
    rank = np.empty(len(component), np.int64)  # A node's random place within its component.
    rank[by_component] = np.arange(len(component)) - offsets_of(sizes)[component[by_component]]
    others = sizes[component] - 1  # (nodes,)
    sources = []
    weights = []
    counts = []
    weight = 1
    chosen = np.arange(len(component))
    while len(chosen):
        sources.append(chosen)
        weights.append(np.full(len(chosen), weight**_FAR_WEIGHT))
        counts.append(np.minimum(others[chosen], nearest * weight))
        chosen = chosen[others[chosen] > nearest * weight]
        weight *= _GROWTH
        is_last = others[chosen] <= nearest * weight
        highest_rank = np.where(is_last, 2 * nearest, others[chosen] // weight)
        chosen = chosen[rank[chosen] <= highest_rank]
    return _empty_pairs(np.concatenate(sources), np.concatenate(weights), np.concatenate(counts))


def _empty_pairs(sources: Array, weights: Array, counts: Array) -> _Pairs:
    start = offsets_of(counts)
    return _Pairs(as_ints(sources), weights, start, ints(start[-1]), np.ones(start[-1], np.float32))


def _measure(edges: _Edges, pairs: _Pairs, size: int, *, whole: bool) -> None:
    count = len(edges.out.start) - 1
    room = len(edges.length) + 1
    search = _Dijkstra(np.zeros(count), ints(count, -1), np.zeros(room), ints(room))
    row = 0
    while row < len(pairs.source):
        progress("distances", int(pairs.start[row]), len(pairs.target))
        done = _find_nearest.sized(size)(edges, pairs, search, row, int(whole))
        spend(20 * int(pairs.start[done] - pairs.start[row]))
        row = done


def _classical_scaling(edges: _Edges, component: Ints, sizes: Longs, size: int) -> Floats:
    """Rows of x and y, from each node's distances to a few far-apart nodes of its component.

    This is PivotMDS (Brandes and Pich 2007, doi:10.1007/978-3-540-70904-6_6).
    """
    order = np.argsort(component, kind="stable")
    starts = offsets_of(sizes)[:-1]
    distances = np.zeros((_PIVOTS, len(component)))  # Its columns are in that order.
    nearest = np.full(len(component), np.inf)
    pivots = order[starts]
    for distance in distances:
        pairs = _empty_pairs(pivots, np.ones(len(sizes)), sizes - 1)
        _measure(edges, pairs, size, whole=True)
        distance[pairs.target] = pairs.distance
        distance[:] = distance[order]
        np.minimum(nearest, distance, out=nearest)
        is_farthest = nearest == np.repeat(np.maximum.reduceat(nearest, starts), sizes)
        candidates = np.where(is_farthest, np.arange(len(order)), 0)
        pivots = order[np.maximum.reduceat(candidates, starts)]  # (components,)

    def mean_by_component(rows: Floats) -> Floats:
        return np.add.reduceat(rows, starts, axis=-1) / sizes

    spread = np.repeat(np.maximum.reduceat(distances.max(axis=0), starts), sizes)
    centred = distances**2
    centred -= centred.mean(axis=0)
    centred -= np.repeat(mean_by_component(centred), sizes, axis=1)
    # (pivots, pivots, components)
    products = np.array([mean_by_component(centred * row) for row in centred])
    _, eigenvectors = np.linalg.eigh(products.transpose(2, 0, 1))
    axes = eigenvectors[:, :, :-3:-1]  # (components, pivots, 2), of the two largest eigenvalues
    axes *= np.where(axes[:, :1] < 0, -1, 1)  # An eigenvector's sign differs between machines.
    places = np.zeros((2, len(component)))
    for row, weights in zip(centred, axes.transpose(1, 2, 0), strict=True):
        places += row * np.repeat(weights, sizes, axis=1)
    span = np.maximum.reduceat(places[0], starts) - np.minimum.reduceat(places[0], starts)
    places[:, order] = places * spread / np.repeat(np.maximum(span, 1e-9), sizes)
    return places


@kernel_helper
def _push(search: _Dijkstra, held: int, key: float, node: int) -> None:
    while held > 0 and search.key[(held - 1) // 2] > key:
        above = (held - 1) // 2
        search.key[held] = search.key[above]
        search.node[held] = search.node[above]
        held = above
    search.key[held] = key
    search.node[held] = node


@kernel_helper
def _drop_least(search: _Dijkstra, held: int) -> None:
    """Remove the top of a heap that is then left with ``held`` keys."""
    key = search.key[held]
    node = search.node[held]
    place = 0
    while 2 * place + 1 < held:
        below = 2 * place + 1
        if below + 1 < held and search.key[below + 1] < search.key[below]:
            below += 1
        if search.key[below] >= key:
            break
        search.key[place] = search.key[below]
        search.node[place] = search.node[below]
        place = below
    search.key[place] = key
    search.node[place] = node


@kernel
def _find_nearest(edges: _Edges, pairs: _Pairs, search: _Dijkstra, row: int, whole: int) -> int:
    """Fill rows with the nearest nodes in order, until the quota is spent. Return the next row.

    Unless ``whole``, a short search follows only some edges of a hub, so that it stays short.
    """
    work = 0
    while row < len(pairs.source) and work < _QUOTA:
        source = pairs.source[row]
        filled = pairs.start[row]
        stop = pairs.start[row + 1]
        widest = len(edges.length) if whole else 4 + stop - filled
        search.distance[source] = 0.0
        search.met_by[source] = row
        _push(search, 0, 0.0, source)
        held = 1
        while held and filled < stop:
            distance = search.key[0]
            node = search.node[0]
            held -= 1
            _drop_least(search, held)
            if distance > search.distance[node]:
                continue
            if node != source:
                room = 0.0 if whole else _ROOM * (math.sqrt(filled - pairs.start[row]) - 1.5)
                pairs.target[filled] = node
                pairs.distance[filled] = max(distance, room)
                filled += 1
            first = edges.out.start[node]
            degree = edges.out.start[node + 1] - first
            for turn in range(min(degree, widest)):
                edge = first + (turn if degree <= widest else (turn + row) % degree)
                other = edges.out.vertex[edge]
                further = distance + edges.length[edge]
                if search.met_by[other] != row or further < search.distance[other]:
                    search.distance[other] = further
                    search.met_by[other] = row
                    _push(search, held, further, other)
                    held += 1
            work += 1 + min(degree, widest)
        for place in range(filled, stop):  # A node that is paired with itself does not move.
            pairs.target[place] = source
        row += 1
    return row


@kernel
def _descend(
    pairs: _Pairs, rows: Ints, step: float, slack: float, x: Floats, y: Floats, z: Floats
) -> None:
    """Move each pair towards its distance, all the way at most.

    A source moves once, after its row, so that no step of the row waits for another. One that
    stands for many nodes stays where it is, and leaves its nearest targets to the finer scales.
    """
    for row in rows:
        source = pairs.source[row]
        weight = pairs.weight[row]
        here_x = x[source]
        here_y = y[source]
        here_z = z[source]
        first = pairs.start[row]
        stop = pairs.start[row + 1]
        is_finest = weight == 1
        share = 0.5 if is_finest else 1.0  # of a move, which the target makes
        loose_from = first + _EXACT
        if not is_finest:
            first += (stop - first) // 8
        moved_x = moved_y = moved_z = total = 0.0
        for place in range(first, stop):
            target = pairs.target[place]
            wanted = 1.0 * pairs.distance[place]
            dx = x[target] - here_x
            dy = y[target] - here_y
            dz = z[target] - here_z
            apart = math.sqrt(dx * dx + dy * dy + dz * dz)
            rate = share * min(step * weight / (wanted * wanted), 1.0)
            if place >= loose_from:
                eased = apart + _STIFFNESS * (wanted - apart)
                wanted = max(min(eased, wanted), slack * wanted)
            pull = rate * (apart - wanted) / (apart + 1e-12)
            x[target] -= pull * dx
            y[target] -= pull * dy
            z[target] -= pull * dz
            moved_x += pull * dx
            moved_y += pull * dy
            moved_z += pull * dz
            total += rate
        if is_finest:
            x[source] += moved_x / max(total, 1.0)
            y[source] += moved_y / max(total, 1.0)
            z[source] += moved_z / max(total, 1.0)

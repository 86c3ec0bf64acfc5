"""The compacted de Bruijn graph of some sequences, on both strands."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import NamedTuple

import numpy as np

from bubbles.biology.assembly.kmers import KmerCounter, Table, base_of, push, slot_of, strand_order
from bubbles.core.arrays import Array, Bytes, Flags, Ints, Longs, as_ints, ints, longs, offsets_of
from bubbles.core.errors import OptionError
from bubbles.core.graph import Column, Graph
from bubbles.core.kernel import kernel, kernel_helper
from bubbles.core.texts import StrandedSequences, Texts
from bubbles.core.work import progress, spend

MIN_K, MAX_K = 3, 255
_LETTERS = np.frombuffer(b"ACGT", np.uint8)
_BATCH = 1 << 20


def build_graph(samples: Mapping[str, Iterable[str]], k: int, min_count: int) -> Graph:
    """Unitigs of the k-mers that all samples together hold ``min_count`` times or more.

    Unitigs are numbered and oriented as the sequences first show them. ``coverage`` and
    ``coverage:SAMPLE`` are mean counts of their k-mers. Anything but A, C, G, T or U breaks a read.

    >>> graph = build_graph({"a": ["CATTGACC", "CATTGTCC"]}, k=5, min_count=1)
    >>> list(graph.vertex_data["sequence"])[::2], graph.vertex_data["coverage"][::2].tolist()
    (['CATTG', 'ATTGACC', 'ATTGTCC'], [2.0, 1.0, 1.0])
    """
    if not MIN_K <= k <= MAX_K:
        raise OptionError(f"k is {k}. Choose one from {MIN_K} to {MAX_K}.")
    counter = KmerCounter(k)
    counts = {name: _sparse(counter.count(sequences)) for name, sequences in samples.items()}
    total = longs(counter.size)
    for kmers, times in counts.values():
        total[kmers] += times
    solid = total >= min_count
    unitigs = _compact(counter.table, solid)
    count, sizes = len(unitigs.sizes), unitigs.sizes

    def mean(kmers: Array, times: Array) -> Array:
        sums = np.bincount(unitigs.of_kmer[kmers] + 1, times, count + 1)[1:]
        return np.repeat(sums / sizes, 2)

    columns: dict[str, Column] = {
        "sequence": StrandedSequences(_spelled(counter.table, unitigs)),
        "length": np.repeat(sizes + k - 1, 2),
        "coverage": mean(np.arange(counter.size), total),
        **{f"coverage:{name}": mean(*sparse) for name, sparse in counts.items()},
    }
    tails, heads = _links(counter.table, unitigs)
    return Graph.from_arrays(
        Texts.of(map(str, range(count))).stranded(),
        tails,
        heads,
        mirror=as_ints(np.arange(2 * count) ^ 1),
        vertex_data=columns,
        arc_data={"overlap": ints(len(tails), k - 1)},
        facts={
            "k": k,
            "sequences": counter.sequences,
            "longest sequence": counter.longest,
            "k-mers": counter.size,
            "rare k-mers": counter.size - int(solid.sum()),
        },
    )


def _sparse(counts: Ints) -> tuple[Ints, Ints]:
    kmers = as_ints(np.flatnonzero(counts))
    return kmers, counts[kmers]


class _Unitigs(NamedTuple):
    #: The oriented k-mers of each unitig in turn, and how many each has.
    kmers: Ints
    sizes: Longs
    #: The unitig of each k-mer, or −1.
    of_kmer: Ints


def _compact(table: Table, solid: Flags) -> _Unitigs:
    only_successor = ints(2 * len(solid), -1)
    follow = _find_only_successors.sized(16 * len(solid))
    for first in range(0, len(only_successor), _BATCH):
        progress("unitigs", first, len(only_successor))
        last = min(first + _BATCH, len(only_successor))
        follow(table, solid, first, last, longs(2 * table.words), ints(4), only_successor)
        spend(table.k * (last - first))
    unitigs = _Unitigs(ints(int(solid.sum())), longs(len(solid)), ints(len(solid), -1))
    count = _walk(solid, only_successor, unitigs)
    return unitigs._replace(sizes=unitigs.sizes[:count].copy())


def _spelled(table: Table, unitigs: _Unitigs) -> Texts:
    offsets = offsets_of(unitigs.sizes + table.k - 1)
    codes = np.zeros(offsets[-1], np.uint8)
    _spell.sized(len(codes))(table, unitigs, codes)
    return Texts(_LETTERS[codes], offsets)


def _links(table: Table, unitigs: _Unitigs) -> tuple[Array, Array]:
    """The arcs between oriented unitigs. A palindromic k-mer is entered on both its strands."""
    offsets = offsets_of(unitigs.sizes)
    firsts = np.stack([unitigs.kmers[offsets[:-1]], unitigs.kmers[offsets[1:] - 1] ^ 1], 1).ravel()
    vertex_at = ints(2 * len(unitigs.of_kmer), -1)
    vertex_at[firsts] = np.arange(len(firsts))
    lasts = as_ints(firsts[np.arange(len(firsts)) ^ 1] ^ 1)
    following = ints(4 * len(lasts), -1)
    solid = unitigs.of_kmer >= 0
    _follow_all.sized(16 * len(lasts))(
        table, solid, lasts, longs(2 * table.words), ints(4), following
    )
    places = np.flatnonzero(following >= 0)
    tails, heads = places // 4, vertex_at[following[places]]
    return np.concatenate([tails, heads ^ 1]), np.concatenate([heads, tails ^ 1])


@kernel_helper
def _successors(table: Table, solid: Flags, oriented: int, saved: Longs, found: Ints) -> int:
    """Put the k-mers that follow this one in ``found``, by their last base, and count them.

    One that is its own reverse complement counts twice, so that no unitig runs through it.
    """
    for place in range(table.k):
        push(table, base_of(table, oriented, place))
    for word in range(len(saved)):
        saved[word] = table.window[word]
    count = 0
    for base in range(4):
        for word in range(len(saved)):
            table.window[word] = saved[word]
        push(table, base)
        order = strand_order(table)
        kmer = table.slots[slot_of(table, table.window, table.words if order > 0 else 0)]
        found[base] = -1
        if kmer >= 0 and solid[kmer]:
            found[base] = 2 * kmer + (int(order > 0) ^ int(table.flipped[kmer]))
            count += 1 if order else 2
    return count


@kernel
def _find_only_successors(
    table: Table, solid: Flags, first: int, last: int, saved: Longs, found: Ints, only: Ints
) -> None:
    for oriented in range(first, last):
        if solid[oriented >> 1] and _successors(table, solid, oriented, saved, found) == 1:
            only[oriented] = max(max(found[0], found[1]), max(found[2], found[3]))


@kernel
def _follow_all(
    table: Table, solid: Flags, lasts: Ints, saved: Longs, found: Ints, following: Ints
) -> None:
    for vertex in range(len(lasts)):
        _successors(table, solid, lasts[vertex], saved, found)
        for base in range(4):
            following[4 * vertex + base] = found[base]


@kernel_helper
def _next_in_unitig(only: Ints, oriented: int) -> int:
    after = only[oriented]
    joins = after >= 0 and after >> 1 != oriented >> 1 and only[after ^ 1] == oriented ^ 1
    return after if joins else -1


@kernel
def _walk(solid: Flags, only: Ints, unitigs: _Unitigs) -> int:
    count = placed = 0
    for kmer in range(len(solid)):
        if solid[kmer] and unitigs.of_kmer[kmer] < 0:
            # Back to the unitig's start, along the other strand. A circle starts at this k-mer.
            oriented = 2 * kmer + 1
            after = _next_in_unitig(only, oriented)
            while after >= 0 and after >> 1 != kmer:
                oriented, after = after, _next_in_unitig(only, after)
            oriented = 2 * kmer if after >= 0 else oriented ^ 1
            while oriented >= 0 and unitigs.of_kmer[oriented >> 1] < 0:
                unitigs.of_kmer[oriented >> 1] = count
                unitigs.kmers[placed] = oriented
                unitigs.sizes[count] += 1
                placed += 1
                oriented = _next_in_unitig(only, oriented)
            count += 1
    return count


@kernel
def _spell(table: Table, unitigs: _Unitigs, codes: Bytes) -> None:
    first = end = 0
    for size in unitigs.sizes:
        for place in range(table.k - 1):
            codes[end] = base_of(table, unitigs.kmers[first], place)
            end += 1
        for index in range(first, first + size):
            codes[end] = base_of(table, unitigs.kmers[index], table.k - 1)
            end += 1
        first += size

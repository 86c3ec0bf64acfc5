"""The compacted de Bruijn graph of some sequences, on both strands."""

from __future__ import annotations

from collections.abc import Iterable, Mapping

import numpy as np

from bubbles.biology.assembly.compaction import Chains, unitig_graph
from bubbles.biology.assembly.kmers import KmerCounter, Table, base_of, push, slot_of, strand_order
from bubbles.core.arrays import Array, Bytes, Flags, Ints, Longs, as_ints, ints, longs, offsets_of
from bubbles.core.errors import OptionError
from bubbles.core.graph import Graph
from bubbles.core.kernel import kernel, kernel_helper
from bubbles.core.texts import Texts
from bubbles.core.work import progress, spend

MIN_K, MAX_K = 3, 255
_LETTERS = np.frombuffer(b"ACGT", np.uint8)
_BATCH = 1 << 20
# A successor for each base, on both its strands if it is its own reverse complement.
_SLOTS = 8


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
    columns: dict[str, tuple[Array, Array]] = {"coverage": (np.arange(counter.size), total)}
    columns |= {f"coverage:{name}": sparse for name, sparse in counts.items()}
    return unitig_graph(
        _spelled(counter.table, unitigs),
        *_links(counter.table, solid, unitigs),
        {name: unitigs.sums(*sparse) / unitigs.sizes for name, sparse in columns.items()},
        {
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


def _compact(table: Table, solid: Flags) -> Chains:
    only_successor = ints(2 * len(solid), -1)
    follow = _find_only_successors.sized(8 * int(solid.sum()))
    for first in range(0, len(only_successor), _BATCH):
        progress("unitigs", first, len(only_successor))
        last = min(first + _BATCH, len(only_successor))
        follow(table, solid, first, last, longs(2 * table.words), ints(_SLOTS), only_successor)
        spend(table.k * (last - first))
    return Chains.of(solid, only_successor)


def _spelled(table: Table, unitigs: Chains) -> Texts:
    offsets = offsets_of(unitigs.sizes + table.k - 1)
    codes = np.zeros(offsets[-1], np.uint8)
    _spell.sized(len(codes))(table, unitigs, codes)
    return Texts(_LETTERS[codes], offsets)


def _links(table: Table, solid: Flags, unitigs: Chains) -> tuple[Array, Array]:
    lasts, started = unitigs.ends()
    following = ints(_SLOTS * len(lasts))
    follow = _follow_all.sized(16 * len(lasts))
    follow(table, solid, lasts, longs(2 * table.words), ints(_SLOTS), following)
    places = np.flatnonzero(following >= 0)
    return places // _SLOTS, started[following[places]]


@kernel_helper
def _successors(table: Table, solid: Flags, oriented: int, saved: Longs, found: Ints) -> int:
    """Put the k-mers that follow this one in ``found``, with −1 in free slots, and count them."""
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
        found[base] = found[4 + base] = -1
        if kmer >= 0 and solid[kmer]:
            found[base] = 2 * kmer + (int(order > 0) ^ int(table.flipped[kmer]))
            count += 1
            if order == 0:
                found[4 + base] = found[base] ^ 1
                count += 1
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
        for slot in range(_SLOTS):
            following[_SLOTS * vertex + slot] = found[slot]


@kernel
def _spell(table: Table, unitigs: Chains, codes: Bytes) -> None:
    first = end = 0
    for size in unitigs.sizes:
        for place in range(table.k - 1):
            codes[end] = base_of(table, unitigs.pieces[first], place)
            end += 1
        for index in range(first, first + size):
            codes[end] = base_of(table, unitigs.pieces[index], table.k - 1)
            end += 1
        first += size

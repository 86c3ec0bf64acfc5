"""The compacted de Bruijn graph of some sequences, on both strands."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from itertools import chain
from typing import TYPE_CHECKING

import numpy as np

from bubbles.biology.assembly.compaction import Chains, unitig_graph
from bubbles.biology.assembly.kmer_texts import KmerTexts
from bubbles.core.arrays import Array, Ints, as_ints, longs
from bubbles.core.errors import OptionError
from bubbles.core.graph import Graph
from bubbles.core.kernel import compiles

if TYPE_CHECKING:
    from bubbles.biology.assembly.kmers import PackedKmers

MIN_K, MAX_K = 3, 255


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
    samples = dict(samples)
    counter = _kmers_for(samples, k)
    counts = {name: _sparse(counter.count(sequences)) for name, sequences in samples.items()}
    total = longs(counter.size)
    for kmers, times in counts.values():
        total[kmers] += times
    solid = total >= min_count
    unitigs = Chains.of(solid, counter.only_successors(solid))
    lasts, started = unitigs.ends()
    tails, following = counter.arcs_from(solid, lasts)
    columns: dict[str, tuple[Array, Array]] = {"coverage": (np.arange(counter.size), total)}
    columns |= {f"coverage:{name}": sparse for name, sparse in counts.items()}
    return unitig_graph(
        counter.spelled(unitigs),
        tails,
        started[following],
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


def _kmers_for(samples: dict[str, Iterable[str]], k: int) -> KmerTexts | PackedKmers:
    """Look ahead to see whether the sequences are many, and put back what was read."""
    bases = 0
    for name, sequences in samples.items():
        rest, first = iter(sequences), list[str]()
        samples[name] = chain(first, rest)
        for sequence in rest:
            first.append(sequence)
            bases += len(sequence) + 1
            if compiles(bases // 3):
                from bubbles.biology.assembly.kmers import PackedKmers

                return PackedKmers(k)
    return KmerTexts(k)

"""The compacted de Bruijn graph of some sequences, on both strands.

They are numbered as in :mod:`.kmers`.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Mapping
from itertools import chain, repeat
from typing import TYPE_CHECKING

import numpy as np

from bubbles.core.arrays import Array, Flags, Ints, as_ints, ints, longs
from bubbles.core.errors import OptionError
from bubbles.core.graph import Graph
from bubbles.core.kernel import compiles
from bubbles.core.limits import VERTICES
from bubbles.core.texts import Texts, reverse_complement
from bubbles.core.work import spend
from bubbles.splicing.debruijn.compaction import Chains, unitig_graph

if TYPE_CHECKING:
    from bubbles.splicing.debruijn.packed_kmers import PackedKmers


_AS_DNA = str.maketrans("acgtuU", "ACGTTT")


class KmerTexts:
    def __init__(self, k: int) -> None:
        self.k = k
        self.size = self.sequences = self.longest = 0
        self._texts: list[str] = []
        self._numbers: dict[str, int] = {}

    def count(self, sequences: Iterable[str]) -> Ints:
        """How often each k-mer occurs in these sequences, which may add more."""
        texts = list(sequences)
        self.sequences += len(texts)
        self.longest = max([self.longest, *map(len, texts)])
        seen = Counter(_windows("\n".join(texts).translate(_AS_DNA), self.k))
        spend(self.k * seen.total())
        kmers = as_ints([self._number(text) for text in seen]) >> 1
        VERTICES.check(self.size, "the number of distinct k-mers")
        return as_ints(np.bincount(kmers, as_ints(list(seen.values())), self.size))

    def only_successors(self, solid: Flags) -> Ints:
        count = len(self._texts)
        tails, heads = self.arcs_from(solid, as_ints(np.arange(count)))
        alone = (np.bincount(tails, minlength=count) == 1)[tails] & solid[tails >> 1]
        only = ints(count, -1)
        only[tails[alone]] = heads[alone]
        return only

    def arcs_from(self, solid: Flags, tails: Ints) -> tuple[Array, Array]:
        """Places in ``tails``, each with a solid k-mer that follows the one there."""
        stems = [self._texts[tail][1:] for tail in tails.tolist()]
        extended = [stem + base for stem in stems for base in "ACGT"]
        found = np.fromiter(map(self._numbers.get, extended, repeat(-1)), np.int32, len(extended))
        # A k-mer that is its own reverse complement follows on both its strands.
        is_own_mirror = np.array([*map(str.__eq__, self._texts[::2], self._texts[1::2]), False])
        again = np.where(is_own_mirror[found >> 1], found ^ 1, -1)
        following = np.hstack([found.reshape(-1, 4), again.reshape(-1, 4)])
        is_arc = np.append(solid, False)[following >> 1]
        return np.nonzero(is_arc)[0], following[is_arc]

    def spelled(self, unitigs: Chains) -> Texts:
        pieces = (self._texts[piece] for piece in unitigs.pieces.tolist())
        return Texts.of(
            next(pieces) + "".join(next(pieces)[-1] for _ in range(size - 1))
            for size in unitigs.sizes.tolist()
        )

    def _number(self, text: str) -> int:
        if text not in self._numbers:
            mirror = reverse_complement(text)
            self._numbers[mirror] = 2 * self.size + 1
            self._numbers[text] = 2 * self.size
            self._texts += text, mirror
            self.size += 1
        return self._numbers[text]


def _windows(text: str, k: int) -> list[str]:
    """Each stretch of k bases. numpy cuts them faster than slices do.

    >>> _windows("ACGTNCCA", 3)
    ['ACG', 'CGT', 'CCA']
    """
    if len(text) < k:
        return []
    letters = np.frombuffer(text.encode("utf-32-le", "replace"), "<u4")
    windows = np.ndarray(len(text) - k + 1, f"<U{k}", letters, strides=letters.strides)
    faults = np.cumsum(np.append(False, ~np.isin(letters, list(b"ACGT"))))
    return list(windows[faults[k:] == faults[:-k]].tolist())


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
                from bubbles.splicing.debruijn.packed_kmers import PackedKmers

                return PackedKmers(k)
    return KmerTexts(k)

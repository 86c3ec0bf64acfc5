"""The compacted de Bruijn graph of some sequences, on both strands.

Two counters of k-mers give the same graph: strings for a few sequences, and the packed table of
:mod:`.packed_kmers` for many. In both, k-mer i as it was first seen is the oriented k-mer 2i, and
its reverse complement is 2i + 1. A k-mer is solid if it is seen often enough to be kept.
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
from bubbles.splicing.debruijn.compaction import NONE, Chains, unitig_graph

if TYPE_CHECKING:
    from bubbles.splicing.debruijn.packed_kmers import PackedKmers


MIN_K = 3
MAX_K = 255
_AS_DNA = str.maketrans("acgtuU", "ACGTTT")
_BASES = "ACGT"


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
    """The k-mers that occur, and how often."""
    kmers = as_ints(np.flatnonzero(counts))
    return kmers, counts[kmers]


def _kmers_for(samples: dict[str, Iterable[str]], k: int) -> KmerTexts | PackedKmers:
    """Look ahead to see whether the sequences are many, and put back what was read."""
    bases = 0
    for name, sequences in samples.items():
        rest = iter(sequences)
        first: list[str] = []
        samples[name] = chain(first, rest)
        for sequence in rest:
            first.append(sequence)
            bases += len(sequence) + 1
            if compiles(bases // 3):
                from bubbles.splicing.debruijn.packed_kmers import PackedKmers

                return PackedKmers(k)
    return KmerTexts(k)


class KmerTexts:
    """The k-mers as strings, which are ready sooner than a kernel could be loaded."""

    def __init__(self, k: int) -> None:
        self.k = k
        #: The number of k-mers, that of sequences, and the letters of the longest of those.
        self.size = 0
        self.sequences = 0
        self.longest = 0
        #: Each oriented k-mer by its number, and the reverse.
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
        """For each oriented k-mer, the one solid k-mer that follows it, or ``NONE``."""
        count = len(self._texts)
        tails, heads = self.arcs_from(solid, as_ints(np.arange(count)))
        alone = (np.bincount(tails, minlength=count) == 1)[tails] & solid[tails >> 1]
        only = ints(count, NONE)
        only[tails[alone]] = heads[alone]
        return only

    def arcs_from(self, solid: Flags, tails: Ints) -> tuple[Array, Array]:
        """Places in ``tails``, each with a solid k-mer that follows the one there."""
        stems = [self._texts[tail][1:] for tail in tails.tolist()]
        extended = [stem + base for stem in stems for base in _BASES]
        numbers = map(self._numbers.get, extended, repeat(NONE))
        # Tails × bases. As a place, NONE takes the False that is put at the end of each array.
        found = np.fromiter(numbers, np.int32, len(extended)).reshape(-1, len(_BASES))
        # A k-mer that is its own reverse complement follows on both its strands.
        is_own_mirror = np.array([*map(str.__eq__, self._texts[::2], self._texts[1::2]), False])
        on_other_strand = np.where(is_own_mirror[found >> 1], found ^ 1, NONE)
        following = np.hstack([found, on_other_strand])
        is_arc = np.append(solid, False)[following >> 1]
        return np.nonzero(is_arc)[0], following[is_arc]

    def spelled(self, unitigs: Chains) -> Texts:
        return unitigs.spelled(self._texts, overlap=self.k - 1)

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
    # How many letters before each place are no base.
    faults = np.cumsum(np.append(False, ~np.isin(letters, list(_BASES.encode()))))
    return list(windows[faults[k:] == faults[:-k]].tolist())

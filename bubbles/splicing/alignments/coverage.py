"""The unspliced stretches of aligned fragments, kept so that any place is counted quickly."""

from __future__ import annotations

import tempfile
import threading
import weakref
from collections.abc import Collection, Iterator, Sequence
from typing import IO, NamedTuple

import numpy as np

from bubbles.core.arrays import Array, Longs, longs

_POSITION = np.dtype(np.uint32)
_BLOCKS_IN_MEMORY = 1_000_000


class _Piece(NamedTuple):
    """Some blocks of one chromosome and strand."""

    strand: str
    #: The lowest and the highest base that they cover, and their number.
    low: int
    high: int
    size: int
    #: Two sorted rows, of first bases and of last bases, or where the temporary file holds those.
    edges: Array | int


class AlignedBlocks:
    """A block is a stretch that a fragment covers without a splice, by its first and last base.

    Only the two sorted lists of edges are kept: the blocks over a base are those that have
    started, less those that have ended. Many of them go to a temporary file without a name.

    >>> blocks = AlignedBlocks()
    >>> blocks.add(0, ".", np.array([1, 3]), np.array([3, 4]))
    >>> blocks.depth(0, ".", [2, 3, 5]).tolist(), blocks.across(0, ".", [2, 3, 4]).tolist()
    ([1, 2, 0], [1, 1, 0])
    """

    def __init__(self) -> None:
        self._pieces: dict[int, list[_Piece]] = {}
        self._count = 0
        self._file: IO[bytes] | None = None
        self._lock = threading.Lock()

    @property
    def chromosomes(self) -> Collection[int]:
        """Those that have a block, by their numbers."""
        return self._pieces.keys()

    def add(self, chromosome: int, strand: str, firsts: Array, lasts: Array) -> None:
        """The first bases of some blocks and their last bases, each sorted on its own."""
        edges = np.array([firsts, lasts], _POSITION)
        self._count += len(firsts)
        kept = edges if self._count <= _BLOCKS_IN_MEMORY else self._written(edges)
        piece = _Piece(strand, int(firsts[0]), int(lasts[-1]), len(firsts), kept)
        self._pieces.setdefault(chromosome, []).append(piece)

    def depth(self, chromosome: int, strand: str, bases: Sequence[int] | Array) -> Longs:
        """How many blocks cover each of these bases. Those of the other strand are left out."""
        bases = np.asarray(bases, np.int64)
        return self.spanning(chromosome, strand, bases, bases)

    def across(self, chromosome: int, strand: str, bases: Sequence[int] | Array) -> Longs:
        """How many blocks run from each of these bases on to the next."""
        bases = np.asarray(bases, np.int64)
        return self.spanning(chromosome, strand, bases, bases + 1)

    def spanning(self, chromosome: int, strand: str, firsts: Array, lasts: Array) -> Longs:
        """How many blocks cover each of some stretches, which have one base or two."""
        total = longs(len(firsts))
        if not len(firsts):
            return total
        started_by = _as_positions(firsts)
        ended_by = _as_positions(lasts - 1)
        for starts, ends in self._near(chromosome, strand, int(firsts.min()), int(firsts.max())):
            total += starts.searchsorted(started_by, "right")
            total -= ends.searchsorted(ended_by, "right")
        return total

    def _near(self, chromosome: int, strand: str, low: int, high: int) -> Iterator[Array]:
        for piece in self._pieces.get(chromosome, ()):
            if piece.low <= high and low <= piece.high and {strand, piece.strand} != {"+", "-"}:
                yield self._read(piece) if isinstance(piece.edges, int) else piece.edges

    def _written(self, edges: Array) -> int:
        if self._file is None:
            self._file = tempfile.TemporaryFile()  # noqa: SIM115 - it lives as long as the blocks
            weakref.finalize(self, self._file.close)
        offset = self._file.tell()
        self._file.write(edges.tobytes())
        self._file.flush()
        return offset

    def _read(self, piece: _Piece) -> Array:
        assert self._file is not None and isinstance(piece.edges, int)
        with self._lock:  # Mapping moves the file's position.
            return np.memmap(self._file, _POSITION, "r", piece.edges, (2, piece.size))


def _as_positions(bases: Array) -> Array:
    return np.minimum(np.maximum(bases, 0), 2**32 - 1).astype(_POSITION)

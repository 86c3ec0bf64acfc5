"""The unspliced stretches of aligned fragments, kept so that any place is counted quickly."""

from __future__ import annotations

import tempfile
import threading
import weakref
from collections.abc import Iterator, Sequence
from typing import IO, NamedTuple

import numpy as np

from bubbles.core.arrays import Array, Longs, longs

_POSITION = np.dtype(np.uint32)
_BLOCKS_IN_MEMORY = 2_000_000


class _Piece(NamedTuple):
    """Some blocks of one chromosome and strand."""

    strand: str
    low: int
    high: int
    size: int
    #: Their first bases and their last bases, each row sorted, or where the file holds those.
    edges: Array | int


class AlignedBlocks:
    """A block is a stretch that a fragment covers without a splice, by its first and last base.

    Only the two sorted lists of edges are kept: the blocks over a base are those that have
    started, less those that have ended. Many of them go to a temporary file without a name.

    >>> blocks = AlignedBlocks()
    >>> blocks.add("1", ".", [1, 3, 3, 4])
    >>> blocks.depth("1", ".", [2, 3, 5]).tolist(), blocks.across("1", ".", [2, 3, 4]).tolist()
    ([1, 2, 0], [1, 1, 0])
    """

    def __init__(self) -> None:
        self._pieces: dict[str, list[_Piece]] = {}
        self._held = 0
        self._file: IO[bytes] | None = None
        self._lock = threading.Lock()

    @property
    def chromosomes(self) -> list[str]:
        return list(self._pieces)

    def add(self, chromosome: str, strand: str, edges: Sequence[int]) -> None:
        """``edges`` holds the first and the last base of each block in turn."""
        rows = np.array(edges, np.int64).clip(0, 2**32 - 1).astype(_POSITION).reshape(-1, 2)
        rows = np.sort(np.ascontiguousarray(rows.T))
        self._held += rows.shape[1]
        kept = rows if self._held <= _BLOCKS_IN_MEMORY else self._written(rows)
        piece = _Piece(strand, int(rows[0, 0]), int(rows[1, -1]), rows.shape[1], kept)
        self._pieces.setdefault(chromosome, []).append(piece)

    def depth(self, chromosome: str, strand: str, bases: Sequence[int] | Array) -> Longs:
        """How many blocks cover each of these bases. Those of the other strand are left out."""
        return self._spanning(chromosome, strand, np.asarray(bases, np.int64), 0)

    def across(self, chromosome: str, strand: str, bases: Sequence[int] | Array) -> Longs:
        """How many blocks run from each of these bases on to the next."""
        return self._spanning(chromosome, strand, np.asarray(bases, np.int64), 1)

    def _spanning(self, chromosome: str, strand: str, bases: Array, beyond: int) -> Longs:
        total = longs(len(bases))
        if len(bases):
            starts_by, ends_by = (
                (bases + shift).clip(0, 2**32 - 1).astype(_POSITION) for shift in (0, beyond - 1)
            )
            for starts, ends in self._near(chromosome, strand, int(bases.min()), int(bases.max())):
                total += starts.searchsorted(starts_by, "right")
                total -= ends.searchsorted(ends_by, "right")
        return total

    def _near(self, chromosome: str, strand: str, low: int, high: int) -> Iterator[Array]:
        for piece in self._pieces.get(chromosome, ()):
            if piece.low <= high and low <= piece.high and {strand, piece.strand} != {"+", "-"}:
                yield self._read(piece) if isinstance(piece.edges, int) else piece.edges

    def _written(self, rows: Array) -> int:
        if self._file is None:
            self._file = tempfile.TemporaryFile()  # noqa: SIM115 - it lives as long as the blocks
            weakref.finalize(self, self._file.close)
        offset = self._file.tell()
        self._file.write(rows.tobytes())
        self._file.flush()
        return offset

    def _read(self, piece: _Piece) -> Array:
        assert self._file is not None and isinstance(piece.edges, int)
        with self._lock:  # Mapping moves the file's position.
            return np.memmap(self._file, _POSITION, "r", piece.edges, (2, piece.size))

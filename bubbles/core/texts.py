"""Many strings in two arrays, so that ten million names cost no Python objects."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from itertools import pairwise
from typing import overload

import numpy as np

from bubbles.core.arrays import Array, Bytes, Ints, Longs, as_ints, offsets_of
from bubbles.core.kernel import kernel

_COMPLEMENT = bytes.maketrans(
    b"ACGTUMRWSYKVHDBNacgtumrwsykvhdbn", b"TGCAAKYWSRMBDHVNtgcaakywsrmbdhvn"
)
_BATCH = 1 << 16
# Up to this many searches scan the arrays. More of them pay for a dictionary.
_SCANS = 32


class Texts(Sequence[str]):
    """Immutable strings: the i-th is the UTF-8 in ``data[offsets[i]:offsets[i + 1]]``.

    >>> names = Texts.of(["007", "7", "é"])
    >>> names[2], names.find("7"), list(names.take([2, 0]))
    ('é', 1, ['é', '007'])
    """

    def __init__(self, data: Bytes, offsets: Longs) -> None:
        self.data = np.ascontiguousarray(data, np.uint8)
        self.offsets = np.ascontiguousarray(offsets, np.int64)
        self._scans = 0

    @classmethod
    def of(cls, strings: Iterable[str]) -> Texts:
        if isinstance(strings, Texts):
            return strings
        encoded = [string.encode(errors="surrogatepass") for string in strings]
        lengths = np.fromiter(map(len, encoded), np.int64, len(encoded))
        return cls(np.frombuffer(b"".join(encoded), np.uint8), offsets_of(lengths))

    @classmethod
    def sliced(cls, data: Bytes, starts: Array, ends: Array) -> Texts:
        """The strings ``data[start:end]``, which may lie anywhere."""
        bounds = np.append(np.stack([starts, ends], axis=1), 0)
        return cls(data, bounds).take(np.arange(0, 2 * len(starts), 2))

    def __len__(self) -> int:
        return len(self.offsets) - 1

    @overload
    def __getitem__(self, index: int) -> str: ...
    @overload
    def __getitem__(self, index: slice) -> Texts: ...
    def __getitem__(self, index: int | slice) -> str | Texts:
        if isinstance(index, slice):
            return self.take(np.arange(*index.indices(len(self))))
        index = range(len(self))[index]
        piece = self.data[self.offsets[index] : self.offsets[index + 1]]
        return piece.tobytes().decode(errors="surrogatepass")

    def __iter__(self) -> Iterator[str]:
        for first in range(0, len(self), _BATCH):
            offsets = self.offsets[first : first + _BATCH + 1]
            raw = self.data[offsets[0] : offsets[-1]].tobytes()
            for start, end in pairwise((offsets - offsets[0]).tolist()):
                yield raw[start:end].decode(errors="surrogatepass")

    def __contains__(self, text: object) -> bool:
        return isinstance(text, str) and self.find(text) is not None

    def lengths(self) -> Longs:
        """The length of each string, in bytes."""
        return np.diff(self.offsets)

    def take(self, indices: Array | Sequence[int]) -> Texts:
        """The strings at these indices, none of them negative."""
        chosen = as_ints(indices)
        offsets = offsets_of(self.offsets[1:][chosen] - self.offsets[chosen])
        data = np.empty(offsets[-1], np.uint8)
        _gather.sized(len(data) // 2 + len(chosen))(self.data, self.offsets, chosen, data)
        return Texts(data, offsets)

    def fields(self, separator: int) -> tuple[Longs, Longs, Longs]:
        """Split every string at a byte: each field's start and end in ``data``, and its string.

        >>> [part.tolist() for part in Texts.of(["a,b", ""]).fields(ord(","))]
        [[0, 2, 3], [1, 3, 3], [0, 0, 1]]
        """
        first = self.offsets[0]
        last = self.offsets[-1]
        cuts = first + np.flatnonzero(self.data[first:last] == separator)
        starts = np.sort(np.concatenate([self.offsets[:-1], cuts + 1]), kind="stable")
        ends = np.sort(np.concatenate([self.offsets[1:], cuts]), kind="stable")
        counts = np.diff(np.searchsorted(cuts, self.offsets)) + 1
        return starts, ends, np.repeat(np.arange(len(self)), counts)

    def stranded(self) -> Texts:
        """The vertex names of a doubled graph: ``name+`` at 2i and ``name-`` at 2i + 1."""
        offsets = offsets_of(np.repeat(self.lengths() + 1, 2))
        data = np.empty(offsets[-1], np.uint8)
        _add_strands(self.data, self.offsets, data)
        return Texts(data, offsets)

    def find(self, text: str) -> int | None:
        """The index of the first string equal to ``text``."""
        self._scans += 1
        if self._scans > _SCANS or len(self) < _BATCH:
            return self._index.get(text)
        wanted = text.encode(errors="surrogatepass")
        candidates = np.flatnonzero(self.lengths() == len(wanted))
        for place in reversed(range(len(wanted))):
            candidates = candidates[self.data[self.offsets[candidates] + place] == wanted[place]]
        return int(candidates[0]) if len(candidates) else None

    @cached_property
    def _index(self) -> dict[str, int]:
        return dict(zip(reversed(list(self)), reversed(range(len(self))), strict=True))


class StrandedSequences(Sequence[str]):
    """The sequences of a doubled graph: each at 2i, and its reverse complement at 2i + 1."""

    def __init__(self, forward: Texts) -> None:
        self.forward = forward

    def __len__(self) -> int:
        return 2 * len(self.forward)

    @overload
    def __getitem__(self, index: int) -> str: ...
    @overload
    def __getitem__(self, index: slice) -> list[str]: ...
    def __getitem__(self, index: int | slice) -> str | list[str]:
        if isinstance(index, slice):
            return [self[vertex] for vertex in range(len(self))[index]]
        sequence = self.forward[index // 2]
        return reverse_complement(sequence) if index % 2 else sequence


def reverse_complement(sequence: str) -> str:
    """The other strand, IUPAC codes included.

    >>> reverse_complement("AACgN")
    'NcGTT'
    """
    return sequence[::-1].encode().translate(_COMPLEMENT).decode()


@kernel
def _gather(data: Bytes, offsets: Longs, chosen: Ints, out: Bytes) -> None:
    """Copy the chosen strings to ``out``, one after another."""
    end = 0
    for index in chosen:
        for place in range(offsets[index], offsets[index + 1]):
            out[end] = data[place]
            end += 1


@kernel
def _add_strands(data: Bytes, offsets: Longs, out: Bytes) -> None:
    """Copy each string to ``out`` twice: with a ``+`` after it, and with a ``-``."""
    end = 0
    for index in range(len(offsets) - 1):
        for sign in (43, 45):  # "+" and "-"
            for place in range(offsets[index], offsets[index + 1]):
                out[end] = data[place]
                end += 1
            out[end] = sign
            end += 1

"""Names that differ only in case, spacing or leading zeros."""

from __future__ import annotations

import unicodedata

import numpy as np

from bubbles.core.arrays import Bytes, Ints, Longs, ints, longs
from bubbles.core.kernel import kernel
from bubbles.core.texts import Texts

_SPACE, _POINT, _ZERO, _NINE, _UPPER_A, _UPPER_Z, _LAST_ASCII = b" .09AZ\x7f"
_TO_LOWER = ord("a") - ord("A")
# Their product stays within 63 bits.
_HASH_MASK = 2**40 - 1
_HASH_FACTOR = 2_654_435


def first_alike(names: Texts) -> Ints:
    """For each of these distinct names, the first one that looks like it, which is mostly itself.

    >>> first_alike(Texts.of(["Exon 7", "1.5", "exon007", "1.05", "É", "é"])).tolist()
    [0, 1, 0, 3, 4, 4]
    """
    folded = _folded(names)
    plain = Texts(np.empty(len(folded.data), np.uint8), longs(len(names) + 1))
    _simplify(folded.data, folded.offsets, plain.data, plain.offsets)
    if np.array_equal(plain.offsets, names.offsets) and np.array_equal(plain.data, names.data):
        return np.arange(len(names), dtype=np.int32)  # No name changed, so they still differ.
    first = ints(len(names))
    table = ints(2 ** (2 * len(names)).bit_length())  # At most half of it is filled.
    _find_firsts(plain.data, plain.offsets, table, first)
    return first


def _folded(names: Texts) -> Texts:
    """Settle case and spacing beyond ASCII, which a kernel cannot."""
    if not len(names.data) or names.data.max() <= _LAST_ASCII:
        return names
    return Texts.of(name if name.isascii() else _fold(name) for name in names)


def _fold(name: str) -> str:
    folded = unicodedata.normalize("NFC", name.casefold())
    return folded if folded.isprintable() else "".join(filter(str.isprintable, folded))


@kernel
def _simplify(data: Bytes, offsets: Longs, plain: Bytes, ends: Longs) -> None:
    """Copy the names to ``plain`` in lower case, without blanks and without leading zeros."""
    size = 0
    for index in range(len(offsets) - 1):
        end = offsets[index + 1]
        in_number = False
        for place in range(offsets[index], end):
            byte = data[place]
            is_digit = _ZERO <= byte <= _NINE
            leads = byte == _ZERO and not in_number and place + 1 < end
            if leads and _ZERO <= data[place + 1] <= _NINE:
                continue
            in_number = is_digit or (in_number and byte == _POINT)
            if byte > _SPACE:
                plain[size] = byte + _TO_LOWER if _UPPER_A <= byte <= _UPPER_Z else byte
                size += 1
        ends[index + 1] = size


@kernel
def _find_firsts(data: Bytes, offsets: Longs, table: Ints, first: Ints) -> None:
    """Open addressing. The table holds numbers from 1, and its size is a power of two."""
    for index in range(len(first)):
        start = offsets[index]
        length = offsets[index + 1] - offsets[index]
        mixed = 0
        for place in range(start, start + length):
            mixed = ((mixed ^ (mixed >> 17)) + data[place] + 1) * _HASH_FACTOR & _HASH_MASK
        slot = (mixed ^ (mixed >> 20)) & (len(table) - 1)
        while table[slot]:
            other = offsets[table[slot] - 1]
            if offsets[table[slot]] - other == length:
                same = 0
                while same < length and data[start + same] == data[other + same]:
                    same += 1
                if same == length:
                    break
            slot = (slot + 1) & (len(table) - 1)
        if not table[slot]:
            table[slot] = index + 1
        first[index] = table[slot] - 1

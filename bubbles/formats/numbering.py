"""Numbering millions of names straight from a file's bytes, with no Python object for any."""

from __future__ import annotations

import os
from typing import Any, NamedTuple

import numpy as np

from bubbles.core.arrays import Array, Bytes, Ints, Longs, as_ints, ints, longs
from bubbles.core.kernel import LARGE, kernel, kernel_helper
from bubbles.core.texts import Texts

NEWLINE = ord("\n")
TAB = ord("\t")
BLANK = ord(" ")
_ZERO = ord("0")
_MOST_DIGITS = 9
# A slot has a hash above these bits, and a vertex plus 1 in them.
_LOW_BITS = 31
_LOW = (1 << _LOW_BITS) - 1
# The hash is FNV-1a, cut short so that no product overflows, and then mixed as in MurmurHash2.
_FNV_PRIME = 16777619
_FNV_MASK = (1 << 38) - 1
_MURMUR_FACTOR = 0x5BD1E995
# The places in a table's ``counts``.
_ALL_NAMES = 0
_HASHED_NAMES = 1
# Names are hashed a few at a time, and their slots fetched together, so that cache misses overlap.
_BATCH = 64
# No honest input comes near this. One that is built to collide goes to the general reader.
_MOST_PROBES = 5000


class GiveUp(Exception):
    """A kernel has met something that only the general reader understands."""


class Growing:
    """An array that is filled from the front. Growing in place, it never exists twice."""

    def __init__(self, dtype: Any, size: int = 0) -> None:
        self.array: Array = np.zeros(size, dtype)
        self.size = size

    def reserve(self, more: int) -> None:
        if self.size + more > len(self.array):
            self.array.resize(self.size + max(more, self.size // 8), refcheck=False)

    def extend(self, values: Array) -> None:
        self.reserve(len(values))
        self.array[self.size : self.size + len(values)] = values
        self.size += len(values)

    def finish(self) -> Array:
        self.array.resize(self.size, refcheck=False)
        return self.array


class _Table(NamedTuple):
    #: For a name that is ``prefix`` and a small number: its vertex plus 1, at that number.
    direct: Ints
    #: The first name without the digits at its end.
    prefix: Bytes
    #: For any other: 31 bits of its hash, above its vertex plus 1. 0 is free.
    slots: Longs
    #: All names, one after another.
    text: Bytes
    #: Where each name starts in ``text``, and then where the last one ends.
    offsets: Longs
    #: How many names there are in all, and how many of them in ``slots``.
    counts: Longs
    #: Starts each hash. It is random, so that no file can be built to collide.
    seed: int
    #: Whether a new name gets a number.
    adds: int


class Numbering:
    """Gives each distinct name the next number.

    Most big graphs have names such as ``7`` or ``node_7``. Those that start as the first name does,
    and end in a number below ``direct``, need no hashing.
    """

    def __init__(self, direct: int) -> None:
        self._direct = ints(direct)
        self._slots = longs(16)
        self._text = Growing(np.uint8)
        self._offsets = Growing(np.int64, 1)
        self._prefix = np.zeros(0, np.uint8)
        self._counts = longs(2)
        self._seed = int.from_bytes(os.urandom(4))

    def __len__(self) -> int:
        return int(self._counts[_ALL_NAMES])

    def number(self, data: Bytes, starts: Ints, ends: Ints) -> Ints:
        """The number of each name ``data[start:end]``, none of which may be empty."""
        if len(starts) and not len(self):
            prefix = data[starts[0] : ends[0]].tobytes().rstrip(b"0123456789")
            self._prefix = np.frombuffer(prefix, np.uint8)
        self._text.reserve(int((ends - starts).sum()))
        self._offsets.reserve(len(starts))
        self._make_room(len(starts))
        return self._look_up(data, starts, ends, adds=True)

    def number_texts(self, texts: Texts) -> Ints:
        bounds = as_ints(texts.offsets)
        return self.number(texts.data, bounds[:-1], bounds[1:])

    def find(self, data: Bytes, starts: Ints, ends: Ints) -> Ints:
        """As :meth:`number`, but a new name gets −1 and is not kept."""
        if not len(self):
            return ints(len(starts), -1)
        return self._look_up(data, starts, ends, adds=False)

    def __contains__(self, name: object) -> bool:
        data = np.frombuffer(str(name).encode(), np.uint8)
        if not len(data):
            return False
        [number] = self.find(data, as_ints([0]), as_ints([len(data)]))
        return bool(number >= 0)

    def finish(self) -> Texts:
        self._direct = ints(0)
        self._slots = longs(0)
        return Texts(self._text.finish(), self._offsets.finish())

    def _look_up(self, data: Bytes, starts: Ints, ends: Ints, adds: bool) -> Ints:
        table = _Table(
            self._direct,
            self._prefix,
            self._slots,
            self._text.array,
            self._offsets.array,
            self._counts,
            self._seed,
            adds,
        )
        numbers = np.empty(len(starts), np.int32)
        flooded = _number.sized(LARGE)(data, starts, ends, table, longs(2 * _BATCH), numbers)
        self._offsets.size = len(self) + 1
        self._text.size = int(self._offsets.array[len(self)])
        if flooded:
            raise GiveUp
        return numbers

    def _make_room(self, more: int) -> None:
        # The table stays under two thirds full, and its size is a power of two.
        needed = (int(self._counts[_HASHED_NAMES]) + more) * 3 // 2
        if needed >= len(self._slots):
            old = self._slots
            self._slots = longs(1 << needed.bit_length())
            if self._counts[_HASHED_NAMES]:
                _move.sized(LARGE)(old, self._slots)


def line_ends(data: Bytes) -> Longs:
    return np.flatnonzero(data == NEWLINE)


@kernel_helper
def _key(table: _Table, data: Bytes, start: int, end: int) -> int:
    """The hash of a name; or −1 − n for the prefix and a number n in its usual spelling."""
    digits = start + len(table.prefix)
    if 0 < end - digits <= _MOST_DIGITS and (data[digits] != _ZERO or end - digits == 1):
        # Faults are gathered and not tested one by one, which saves branches.
        faults = 0
        value = 0
        for place in range(len(table.prefix)):
            faults |= table.prefix[place] != data[start + place]
        for place in range(digits, end):
            digit = data[place] - _ZERO
            faults |= digit < 0 or digit > 9
            value = 10 * value + digit
        if not faults and value < len(table.direct):
            return -1 - value
    mixed = table.seed
    for place in range(start, end):
        mixed = ((mixed ^ data[place]) * _FNV_PRIME) & _FNV_MASK
    mixed = ((mixed ^ (mixed >> 19)) & _LOW) * _MURMUR_FACTOR
    return (mixed ^ (mixed >> 29)) & _LOW


@kernel_helper
def _is_named(table: _Table, vertex: int, data: Bytes, start: int, end: int) -> bool:
    shift = table.offsets[vertex] - start
    if table.offsets[vertex + 1] != end + shift:
        return False
    place = start
    while place < end and table.text[place + shift] == data[place]:
        place += 1
    return place == end


@kernel_helper
def _append(table: _Table, data: Bytes, start: int, end: int) -> int:
    vertex = table.counts[_ALL_NAMES]
    shift = table.offsets[vertex] - start
    for place in range(start, end):
        table.text[place + shift] = data[place]
    table.offsets[vertex + 1] = end + shift
    table.counts[_ALL_NAMES] = vertex + 1
    return vertex


@kernel_helper
def _prefetch(table: _Table, keys: Longs, count: int) -> None:
    """Touch what these keys lead to, a step at a time. The values land behind the keys."""
    for index in range(count):
        key = keys[index]
        place = key & (len(table.slots) - 1)
        keys[_BATCH + index] = table.direct[-1 - key] if key < 0 else table.slots[place] & _LOW
    if table.counts[_HASHED_NAMES]:
        for index in range(_BATCH, _BATCH + count):
            keys[index] = table.offsets[max(keys[index] - 1, 0)]
        for index in range(_BATCH, _BATCH + count):
            keys[index] = table.text[keys[index]]


@kernel
def _number(data: Bytes, starts: Ints, ends: Ints, table: _Table, keys: Longs, out: Ints) -> int:
    """Returns 1 if the names collide too often to go on."""
    direct = table.direct
    slots = table.slots
    mask = len(slots) - 1
    for first in range(0, len(starts), _BATCH):
        count = min(_BATCH, len(starts) - first)
        for index in range(count):
            keys[index] = _key(table, data, starts[first + index], ends[first + index])
        _prefetch(table, keys, count)
        for index in range(count):
            key = keys[index]
            start = starts[first + index]
            end = ends[first + index]
            if key < 0:
                suffix = -1 - key
                if not direct[suffix] and table.adds:
                    direct[suffix] = _append(table, data, start, end) + 1
                out[first + index] = direct[suffix] - 1
                continue
            slot = key & mask
            probes = 0
            while slots[slot]:
                has_same_hash = slots[slot] >> _LOW_BITS == key
                if has_same_hash and _is_named(table, (slots[slot] & _LOW) - 1, data, start, end):
                    break
                slot = (slot + 1) & mask
                probes += 1
            if probes > _MOST_PROBES:
                return 1
            if not slots[slot] and table.adds:
                vertex = _append(table, data, start, end)
                slots[slot] = (key << _LOW_BITS) | (vertex + 1)
                table.counts[_HASHED_NAMES] += 1
            out[first + index] = (slots[slot] & _LOW) - 1
    return 0


@kernel
def _move(old: Longs, new: Longs) -> None:
    """Put each entry of a table into a larger one, by the hash that it carries."""
    mask = len(new) - 1
    for entry in old:
        if entry:
            slot = (entry >> _LOW_BITS) & mask
            while new[slot]:
                slot = (slot + 1) & mask
            new[slot] = entry

"""A table of the k-mers of some sequences, each stored once for both strands.

A k-mer is a row of words with two bits a base, so k has no bound. K-mer i as it was first seen is
the oriented k-mer 2i, and its reverse complement is 2i + 1.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from bubbles.core.arrays import Array, Bytes, Flags, Ints, Longs, ints, longs, offsets_of
from bubbles.core.kernel import kernel, kernel_helper
from bubbles.core.limits import VERTICES
from bubbles.core.texts import Texts
from bubbles.core.work import progress, spend
from bubbles.splicing.debruijn.compaction import NONE, Chains

WORD_BASES = 31
_WORD_MASK = (1 << 2 * WORD_BASES) - 1
_HALF_MASK = (1 << WORD_BASES) - 1
_MULTIPLIER = 1_540_483_477
_BATCH_BASES = 1 << 20
_BATCH_KMERS = 1 << 20
# A successor for each base, on both its strands if it is its own reverse complement.
_SLOTS = 8
_LETTERS = np.frombuffer(b"ACGT", np.uint8)
_NO_BASE = 4
_BASE_CODES = {"A": 0, "C": 1, "G": 2, "T": 3, "U": 3}
_CODES = bytes(_BASE_CODES.get(chr(byte).upper(), _NO_BASE) for byte in range(256))


class Table(NamedTuple):
    """An open hash table. Of a k-mer and its reverse complement, the lesser is the key."""

    #: The bases of a k-mer.
    k: int
    #: The words that hold one k-mer.
    words: int
    #: A k-mer's number, or ``NONE``. At least half of the slots are free.
    slots: Ints
    #: The words of each k-mer's key in turn.
    keys: Longs
    #: Whether the k-mer was first seen as the reverse complement of its key.
    flipped: Flags
    #: The k-mer at hand, and then its reverse complement. The first word of each is the short one.
    window: Longs


class PackedKmers:
    def __init__(self, k: int) -> None:
        words = -(-k // WORD_BASES)
        self.table = Table(
            k,
            words,
            slots=ints(2, NONE),
            keys=longs(words),
            flipped=np.zeros(1, bool),
            window=longs(2 * words),
        )
        self._bases = 0
        #: The number of k-mers, that of sequences, and the letters of the longest of those.
        self.size = 0
        self.sequences = 0
        self.longest = 0

    def count(self, sequences: Iterable[str]) -> Ints:
        """How often each k-mer of the table occurs in these sequences, which may add more."""
        counts = ints(0)
        for batch in self._batches(sequences):
            self._make_room(self.size + len(batch))
            if len(counts) < len(self.table.flipped):
                counts = np.pad(counts, (0, len(self.table.flipped) - len(counts)))
            self._bases += len(batch)
            self.size = _count.sized(self._bases // 3)(batch, self.table, self.size, counts)
            VERTICES.check(self.size, "the number of distinct k-mers")
            spend(10 * len(batch))
        return counts[: self.size].copy()

    def only_successors(self, solid: Flags) -> Ints:
        """For each oriented k-mer, the one solid k-mer that follows it, or ``NONE``."""
        table = self.table
        only = ints(2 * len(solid), NONE)
        follow = _find_only_successors.sized(self._bases)
        for first in range(0, len(only), _BATCH_KMERS):
            progress("unitigs", first, len(only))
            last = min(first + _BATCH_KMERS, len(only))
            follow(table, solid, first, last, longs(2 * table.words), ints(_SLOTS), only)
            spend(table.k * (last - first))
        return only

    def arcs_from(self, solid: Flags, tails: Ints) -> tuple[Array, Array]:
        """Places in ``tails``, each with a solid k-mer that follows the one there."""
        table = self.table
        following = ints(_SLOTS * len(tails))
        follow = _follow_all.sized(16 * len(tails))
        follow(table, solid, tails, longs(2 * table.words), ints(_SLOTS), following)
        places = np.flatnonzero(following != NONE)
        return places // _SLOTS, following[places]

    def spelled(self, unitigs: Chains) -> Texts:
        offsets = offsets_of(unitigs.sizes + self.table.k - 1)
        codes = np.zeros(offsets[-1], np.uint8)
        _spell.sized(len(codes))(self.table, unitigs, codes)
        return Texts(_LETTERS[codes], offsets)

    def _batches(self, sequences: Iterable[str]) -> Iterator[Bytes]:
        pieces = []
        size = 0
        for sequence in sequences:
            self.sequences += 1
            self.longest = max(self.longest, len(sequence))
            for start in range(0, len(sequence) - self.table.k + 1, _BATCH_BASES):
                pieces.append(sequence[start : start + _BATCH_BASES + self.table.k - 1])
                size += len(pieces[-1])
                if size >= _BATCH_BASES:
                    yield _encoded(pieces)
                    pieces = []
                    size = 0
        if pieces:
            yield _encoded(pieces)

    def _make_room(self, needed: int) -> None:
        old = self.table
        if needed > len(old.flipped):
            room = 1 << (needed - 1).bit_length()
            more = room - len(old.flipped)
            self.table = old._replace(
                slots=ints(2 * room, NONE),
                keys=np.pad(old.keys, (0, more * old.words)),
                flipped=np.pad(old.flipped, (0, more)),
            )
            _rehash.sized(4 * self.size)(self.table, self.size)


def _encoded(pieces: list[str]) -> Bytes:
    return np.frombuffer("\n".join(pieces).encode().translate(_CODES), np.uint8)


@kernel_helper
def _push(table: Table, base: int) -> None:
    """Move the window on by one base."""
    window = table.window
    words = table.words
    top_bits = 2 * (table.k - WORD_BASES * (words - 1))
    carry = base
    for word in range(words - 1, -1, -1):
        value = window[word]
        window[word] = ((value & (_WORD_MASK >> 2)) << 2) | carry
        carry = value >> (2 * WORD_BASES - 2)
    window[0] &= (1 << top_bits) - 1
    carry = (3 - base) << (top_bits - 2)
    for word in range(words, 2 * words):
        value = window[word]
        window[word] = (value >> 2) | carry
        carry = (value & 3) << (2 * WORD_BASES - 2)


@kernel_helper
def _base_of(table: Table, oriented: int, place: int) -> int:
    """One base of an oriented k-mer, as a code from 0 to 3."""
    kmer = oriented >> 1
    is_reversed = (oriented & 1) != int(table.flipped[kmer])
    from_end = place if is_reversed else table.k - 1 - place
    word = table.keys[(kmer + 1) * table.words - 1 - from_end // WORD_BASES]
    code = (word >> (2 * (from_end % WORD_BASES))) & 3
    return 3 - code if is_reversed else code


@kernel_helper
def _strand_order(table: Table) -> int:
    """−1, 0 or 1, as the window's k-mer is less than its reverse complement, equal or greater."""
    order = 0
    for word in range(table.words):
        one = table.window[word]
        other = table.window[table.words + word]
        if order == 0 and one != other:
            order = -1 if one < other else 1
    return order


@kernel_helper
def _slot_of(table: Table, row: Longs, first: int) -> int:
    """The slot that holds the key at ``row[first:]``, or the free one where it belongs."""
    mixed = 0
    for word in range(table.words):
        for half in (row[first + word] & _HALF_MASK, row[first + word] >> WORD_BASES):
            mixed = (mixed ^ half) * _MULTIPLIER
            mixed = (mixed ^ (mixed >> WORD_BASES)) & _HALF_MASK
    slot = mixed & (len(table.slots) - 1)
    while table.slots[slot] != NONE:
        same = 0
        for word in range(table.words):
            same += table.keys[table.slots[slot] * table.words + word] == row[first + word]
        if same == table.words:
            break
        slot = (slot + 1) & (len(table.slots) - 1)
    return slot


@kernel
def _count(codes: Bytes, table: Table, size: int, counts: Ints) -> int:
    """Count the k-mers of these bases, adding new ones to the table, and return its new size.

    The table must have room for one more k-mer at each base.
    """
    bases_in_a_row = 0
    for code in codes:
        if code == _NO_BASE:
            bases_in_a_row = 0
            continue
        _push(table, code & 3)
        bases_in_a_row += 1
        if bases_in_a_row >= table.k:
            first = table.words if _strand_order(table) > 0 else 0
            slot = _slot_of(table, table.window, first)
            if table.slots[slot] == NONE:
                table.slots[slot] = size
                table.flipped[size] = first > 0
                for word in range(table.words):
                    table.keys[size * table.words + word] = table.window[first + word]
                size += 1
            counts[table.slots[slot]] = min(counts[table.slots[slot]] + 1, _HALF_MASK)
    return size


@kernel
def _rehash(table: Table, size: int) -> None:
    """Give each of the first ``size`` k-mers its slot, in slots that are all free."""
    for kmer in range(size):
        table.slots[_slot_of(table, table.keys, kmer * table.words)] = kmer


@kernel_helper
def _successors(table: Table, solid: Flags, oriented: int, saved: Longs, found: Ints) -> int:
    """Put the k-mers that follow this one in ``found``, among ``NONE``, and count them."""
    for place in range(table.k):
        _push(table, _base_of(table, oriented, place))
    for word in range(len(saved)):
        saved[word] = table.window[word]
    count = 0
    for base in range(4):
        for word in range(len(saved)):
            table.window[word] = saved[word]
        _push(table, base)
        order = _strand_order(table)
        kmer = table.slots[_slot_of(table, table.window, table.words if order > 0 else 0)]
        found[base] = found[4 + base] = NONE
        if kmer != NONE and solid[kmer]:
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
    """Set ``only`` for each solid k-mer of this range that just one solid k-mer follows."""
    for oriented in range(first, last):
        if solid[oriented >> 1] and _successors(table, solid, oriented, saved, found) == 1:
            only[oriented] = max(max(found[0], found[1]), max(found[2], found[3]))


@kernel
def _follow_all(
    table: Table, solid: Flags, lasts: Ints, saved: Longs, found: Ints, following: Ints
) -> None:
    """Fill a row of ``following`` for each of ``lasts``, with its solid successors or ``NONE``."""
    for vertex in range(len(lasts)):
        _successors(table, solid, lasts[vertex], saved, found)
        for slot in range(_SLOTS):
            following[_SLOTS * vertex + slot] = found[slot]


@kernel
def _spell(table: Table, unitigs: Chains, codes: Bytes) -> None:
    """Write each unitig's bases in turn: its first k-mer, then the last base of each other."""
    first = end = 0
    for size in unitigs.sizes:
        for place in range(table.k - 1):
            codes[end] = _base_of(table, unitigs.pieces[first], place)
            end += 1
        for index in range(first, first + size):
            codes[end] = _base_of(table, unitigs.pieces[index], table.k - 1)
            end += 1
        first += size

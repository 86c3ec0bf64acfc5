"""The kernel that turns a BAM file's unpacked records into columns.

The layout is that of the SAM specification, section 4.2. Compiled code checks no bounds, so each
length that a record states is checked against the record before it is used.
"""

from __future__ import annotations

from typing import NamedTuple

from bubbles.core.arrays import Bytes, Longs
from bubbles.core.kernel import kernel, kernel_helper
from bubbles.splicing.alignments.records import (
    ADVANCING,
    LAST_POSITION,
    MINUS,
    NAME_MASK,
    NO_STRAND,
    PLUS,
    REVERSE,
    SOFT_CLIP,
    SPLICE,
    UNMAPPED,
    Alignments,
)

#: Where the fields of a record lie. It starts with the number of its other bytes.
CHROMOSOME_AT = 4
_POSITION_AT = 8
_NAME_LENGTH_AT = 12
_QUALITY_AT = 13
_OPERATION_COUNT_AT = 16
_FLAG_AT = 18
_BASE_COUNT_AT = 20
NAME_AT = 36
#: The bytes of a whole number, and of a CIGAR operation.
WORD = 4
#: The chromosome of a read that has no place: −1, read without its sign.
UNPLACED = 2**32 - 1
ANY_CHROMOSOME = -1

#: The places in the kernel's ``outcome``, and what ``ENDING`` can be.
BYTES_READ, ENDING = range(2)
OUT_OF_DATA, PAST_REGION, DAMAGED = range(3)

# A tag is two letters and a type, and then its value. An array starts with a type and a count.
_TYPE_AT = 2
_VALUE_AT = 3
_ITEMS_AT = 5
_ABSENT = -1
_NH, _XS, _TS, _CB, _CG = (
    int.from_bytes(tag, "little") for tag in (b"NH", b"XS", b"ts", b"CB", b"CG")
)
_CHARACTER, _TEXT, _HEXADECIMAL, _ARRAY, _FLOAT, _DOUBLE = b"AZHBfd"
_INT8, _UINT8, _INT16, _UINT16, _INT32, _UINT32 = b"cCsSiI"
_PLUS_SIGN, _MINUS_SIGN = b"+-"
_NAME_MULTIPLIER = 131


class Wanted(NamedTuple):
    """The alignments to keep: all, or those that touch one stretch of a sorted file."""

    #: How many the header lists.
    chromosomes: int
    chromosome: int = ANY_CHROMOSOME
    first: int = 1
    last: int = LAST_POSITION


@kernel_helper
def _short(data: Bytes, at: int) -> int:
    """A number of two bytes. It has no sign, and its lowest byte comes first."""
    return data[at] + 256 * data[at + 1]


@kernel_helper
def _word(data: Bytes, at: int) -> int:
    return data[at] + 256 * (data[at + 1] + 256 * (data[at + 2] + 256 * data[at + 3]))


@kernel_helper
def _size_of(kind: int) -> int:
    """The bytes of one value of this type, or 0 if they vary."""
    if kind in (_CHARACTER, _INT8, _UINT8):
        return 1
    if kind in (_INT16, _UINT16):
        return 2
    if kind in (_INT32, _UINT32, _FLOAT):
        return 4
    return 8 if kind == _DOUBLE else 0


@kernel_helper
def _end_of_tag(data: Bytes, tag: int, end: int) -> int:
    """Past ``end`` if the tag is not whole."""
    kind = data[tag + _TYPE_AT]
    value = tag + _VALUE_AT
    if kind in (_TEXT, _HEXADECIMAL):
        while value < end and data[value] != 0:
            value += 1
        return value + 1
    if kind == _ARRAY and value + _ITEMS_AT <= end:
        item_size = _size_of(data[value])
        return value + _ITEMS_AT + item_size * _word(data, value + 1)
    size = _size_of(kind)
    return value + size if size else end + 1


@kernel_helper
def _is_one(data: Bytes, tag: int, tag_end: int) -> bool:
    """Of a whole number's bytes, the first is 1 and the others are 0."""
    is_one = data[tag + _VALUE_AT] == 1
    for at in range(tag + _VALUE_AT + 1, tag_end):
        is_one = is_one and data[at] == 0
    return is_one


@kernel_helper
def _strand_in(data: Bytes, tag: int, tag_end: int) -> int:
    kind = data[tag + _TYPE_AT]
    is_one_letter = kind == _CHARACTER or (kind == _TEXT and tag_end == tag + _VALUE_AT + 2)
    if is_one_letter and data[tag + _VALUE_AT] == _PLUS_SIGN:
        return PLUS
    if is_one_letter and data[tag + _VALUE_AT] == _MINUS_SIGN:
        return MINUS
    return NO_STRAND


@kernel_helper
def _read_tags(data: Bytes, tag: int, end: int, into: Alignments, row: int) -> int:
    """Fill the columns that come from tags. Returns where the array of ``CG`` lies, if anywhere."""
    on_genome = on_read = NO_STRAND
    long_cigar = _ABSENT
    into.is_multimapped[row] = False
    into.has_cell[row] = False
    while tag + _VALUE_AT < end:
        tag_end = _end_of_tag(data, tag, end)
        if tag_end > end:
            break
        name = _short(data, tag)
        if name == _NH:
            into.is_multimapped[row] = not _is_one(data, tag, tag_end)
        elif name == _XS:
            on_genome = _strand_in(data, tag, tag_end)
        elif name == _TS:
            on_read = _strand_in(data, tag, tag_end)
        elif name == _CB:
            into.has_cell[row] = True
        elif (
            name == _CG
            and data[tag + _TYPE_AT] == _ARRAY
            and data[tag + _VALUE_AT] in (_INT32, _UINT32)
        ):
            long_cigar = tag + _VALUE_AT
        tag = tag_end
    if on_read != NO_STRAND and into.flag[row] & REVERSE:
        on_read = MINUS if on_read == PLUS else PLUS
    into.tagged_strand[row] = on_read if on_genome == NO_STRAND else on_genome
    return long_cigar


@kernel_helper
def _read_blocks(
    data: Bytes, cigar: int, operations: int, position: int, into: Alignments, block: int
) -> int:
    """Write an alignment's blocks from ``block`` on, and return the place after its last."""
    into.firsts[block] = position
    for number in range(operations):
        word = _word(data, cigar + WORD * number)
        operation = word & 0xF
        length = word >> 4
        if ADVANCING >> operation & 1:
            position += length
        elif operation == SPLICE and length:
            into.lasts[block] = position - 1
            position += length
            block += 1
            into.firsts[block] = position
    into.lasts[block] = position - 1
    return block + 1


@kernel
def read_records(data: Bytes, wanted: Wanted, into: Alignments, outcome: Longs) -> int:
    """Read the whole records at the start of ``data``, and return how many were kept.

    ``into`` needs room for an alignment in every ``NAME_AT`` bytes, and a block in every ``WORD``.
    """
    row = block = end = 0
    outcome[ENDING] = OUT_OF_DATA
    while True:
        start = end
        outcome[BYTES_READ] = start
        if start + WORD > len(data):
            return row
        end = start + WORD + _word(data, start)
        if end > len(data):
            return row
        if end < start + NAME_AT:
            break
        chromosome = _word(data, start + CHROMOSOME_AT)
        position = _word(data, start + _POSITION_AT) + 1
        flag = _short(data, start + _FLAG_AT)
        operations = _short(data, start + _OPERATION_COUNT_AT)
        bases = _word(data, start + _BASE_COUNT_AT)
        cigar = start + NAME_AT + data[start + _NAME_LENGTH_AT]
        # Each base takes half a byte, and its quality a whole one.
        tags = cigar + WORD * operations + (bases + 1) // 2 + bases
        if tags > end or wanted.chromosomes <= chromosome < UNPLACED:
            break
        if chromosome == UNPLACED or position > LAST_POSITION:
            continue
        if wanted.chromosome != ANY_CHROMOSOME:
            if chromosome != wanted.chromosome:
                continue
            if position > wanted.last:
                outcome[ENDING] = PAST_REGION
                return row
        if flag & UNMAPPED or not operations:
            continue

        into.chromosome[row] = chromosome
        into.flag[row] = flag
        into.mapping_quality[row] = data[start + _QUALITY_AT]
        name_hash = 0
        for at in range(start + NAME_AT, cigar):
            name_hash = (_NAME_MULTIPLIER * name_hash + data[at]) & NAME_MASK
        into.name_hash[row] = name_hash
        long_cigar = _read_tags(data, tags, end, into, row)
        # A CIGAR of over 65,535 operations lies in a tag, and its stand-in clips the whole read.
        if long_cigar != _ABSENT and _word(data, cigar) == bases << 4 | SOFT_CLIP:
            operations = _word(data, long_cigar + 1)
            cigar = long_cigar + _ITEMS_AT
        following = _read_blocks(data, cigar, operations, position, into, block)
        last = into.lasts[following - 1]
        if last > LAST_POSITION:
            break
        if max(last, position) >= wanted.first:
            into.block_count[row] = following - block
            block = following
            row += 1
    outcome[ENDING] = DAMAGED
    return row

"""Checks of the indexes that htslib reads. One that is cut off can end its whole process."""

from __future__ import annotations

import re
import struct

from bubbles.formats import unpacking
from bubbles.formats.source import CHUNK_BYTES, Source

_CRAI = re.compile(rb"(?:-?\d{1,10}(?:\t\d{1,18}){5}\n)*+")
# With more bits than this, a bin of a CSI index would span more than any position.
_MOST_BITS = 44
_BAI_DEPTH = 5
_LARGEST_BYTES = 1 << 30


def is_sound(index: Source) -> bool:
    """Whether a BAI, CSI, TBI or CRAI index has all that its own counts announce."""
    return indexed_end(index) is not None


def indexed_end(index: Source) -> int | None:
    """Where the last record that an index knows ends in its file. None if the index is not sound.

    That is a virtual offset of BGZF. For CRAI it is in bytes, less the header of one container.
    """
    data = b""
    with index.open() as stream:
        for block in unpacking.blocks(
            stream, index.compression, 64 * CHUNK_BYTES, index.name, False
        ):
            if len(data := data + block) > _LARGEST_BYTES:
                return None
    try:
        if data.startswith(b"BAI\1"):
            [count] = struct.unpack_from("<i", data, 4)
            return _end_of_bins(data[8:], count, csi_depth=None)
        if data.startswith(b"TBI\1"):
            count, *_, names = struct.unpack_from("<8i", data, 4)
            is_named = names >= 0 and data[36 : 36 + names].count(b"\0") == count
            return _end_of_bins(data[36 + names :], count, csi_depth=None) if is_named else None
        if data.startswith(b"CSI\1"):
            shift, depth, extra = struct.unpack_from("<3I", data, 4)
            [count] = struct.unpack_from("<i", data, 16 + extra)
            is_usual = shift + 3 * depth <= _MOST_BITS and depth < 10
            return _end_of_bins(data[20 + extra :], count, depth) if is_usual else None
    except (struct.error, IndexError):
        return None
    if not _CRAI.fullmatch(data):
        return None
    # A line ends with its container's offset, its slice's offset in that, and the slice's size.
    return max((sum(map(int, line.split()[3:])) for line in data.splitlines()), default=0)


def _end_of_bins(data: bytes, chromosomes: int, csi_depth: int | None) -> int | None:
    """Each chromosome has distinct bins of chunks and then, but for CSI, a list of offsets."""
    words, at = memoryview(data)[: len(data) // 4 * 4].cast("I"), 0
    to_count = 1 if csi_depth is None else 3
    last: dict[int, int] = {}
    for _ in range(chromosomes):
        count, at, bin_ends = words[at], at + 1, {}
        for _ in range(count):
            number = words[at]
            bin_ends[number] = at = at + to_count + 1 + 4 * words[at + to_count]
        if len(bin_ends) < count:
            return None
        at += 1 + 2 * words[at] if csi_depth is None else 0
        last = bin_ends or last
    if chromosomes < 0 or at > len(words):
        return None
    # A bin past those of the tree holds counts of reads. Any other ends with its last chunk's end.
    in_tree = 8 ** (1 + (_BAI_DEPTH if csi_depth is None else csi_depth)) // 7
    ends = (words[end - 1] << 32 | words[end - 2] for n, end in last.items() if n < in_tree)
    return max(ends, default=0)

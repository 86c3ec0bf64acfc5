"""Checks of the indexes that htslib reads. One that is cut off can end its whole process."""

from __future__ import annotations

import re
import struct

from bubbles.formats import unpacking
from bubbles.formats.source import CHUNK_BYTES, Source

_CRAI = re.compile(rb"(?:-?\d{1,10}(?:\t\d{1,18}){5}\n)*+")
# With more bits than this, a bin of a CSI index would span more than any position.
_MOST_BITS = 44
_LARGEST_BYTES = 1 << 30


def is_sound(index: Source) -> bool:
    """Whether a BAI, CSI, TBI or CRAI index has all that its own counts announce."""
    data = b""
    with index.open() as stream:
        for block in unpacking.blocks(
            stream, index.compression, 64 * CHUNK_BYTES, index.name, False
        ):
            if len(data := data + block) > _LARGEST_BYTES:
                return False
    try:
        if data.startswith(b"BAI\1"):
            return _has_its_bins(data[8:], *struct.unpack_from("<i", data, 4), is_csi=False)
        if data.startswith(b"TBI\1"):
            count, *_, names = struct.unpack_from("<8i", data, 4)
            is_named = names >= 0 and data[36 : 36 + names].count(b"\0") == count
            return is_named and _has_its_bins(data[36 + names :], count, is_csi=False)
        if data.startswith(b"CSI\1"):
            shift, depth, extra = struct.unpack_from("<3I", data, 4)
            [count] = struct.unpack_from("<i", data, 16 + extra)
            is_usual = shift + 3 * depth <= _MOST_BITS and depth < 10
            return is_usual and _has_its_bins(data[20 + extra :], count, is_csi=True)
    except (struct.error, IndexError):
        return False
    return bool(_CRAI.fullmatch(data))


def _has_its_bins(data: bytes, chromosomes: int, is_csi: bool) -> bool:
    """Each chromosome has distinct bins of chunks and then, but for CSI, a list of offsets."""
    words, at = memoryview(data)[: len(data) // 4 * 4].cast("I"), 0
    to_count = 3 if is_csi else 1
    for _ in range(chromosomes):
        count, at, bins = words[at], at + 1, set()
        for _ in range(count):
            bins.add(words[at])
            at += to_count + 1 + 4 * words[at + to_count]
        if len(bins) < count:
            return False
        at += 0 if is_csi else 1 + 2 * words[at]
    return chromosomes >= 0 and at <= len(words)

"""pysam, used so that it opens only the files that the user gave, and only whole indexes.

htslib takes a name that looks like an address for one, and follows some kinds of file to other
places. So it gets only absolute paths, of files whose first bytes we have recognised.
"""

from __future__ import annotations

import os
import re
import shutil
import struct
import tempfile
import weakref
from collections.abc import Iterable, Sequence
from importlib import import_module
from importlib.util import find_spec
from types import ModuleType

from bubbles.formats import unpacking
from bubbles.formats.source import CHUNK_BYTES, Source

# In a name, htslib takes what follows this for the path or the address of an index.
_INDEX_MARK = "##idx##"


def has_pysam() -> bool:
    return find_spec("pysam") is not None


def pysam() -> ModuleType:
    module = import_module("pysam")
    module.set_verbosity(0)  # Its faults come back as exceptions, and become our messages.
    return module


def index_of(source: Source, suffixes: Iterable[str], given: Sequence[Source]) -> Source | None:
    """The index among the ``given`` files or beside this one, as ``x.bam.bai`` or ``x.bai``."""
    stems = source.name, os.path.splitext(source.name)[0]
    names = [stem + suffix for stem in stems for suffix in suffixes]
    by_name = {each.name: each for each in given}
    found = (by_name.get(name) or source.beside(os.path.basename(name)) for name in names)
    return next(filter(None, found), None)


class LocalPaths:
    """Paths for sources. An upload gets a copy in a private folder, which goes with this object."""

    def __init__(self) -> None:
        self._folder: str | None = None

    def of(self, source: Source) -> str:
        if source.path is not None and _INDEX_MARK not in source.path:
            return source.path
        if self._folder is None:
            self._folder = tempfile.mkdtemp(prefix="bubbles-")
            weakref.finalize(self, shutil.rmtree, self._folder, ignore_errors=True)
        descriptor, path = tempfile.mkstemp(dir=self._folder)
        with os.fdopen(descriptor, "wb") as copy, source.open() as stream:
            shutil.copyfileobj(stream, copy)
        return path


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

"""One file of alignments, read whole or, through its index, a stretch at a time."""

from __future__ import annotations

import gzip
import os
import re
import struct
import threading
import zlib
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from functools import lru_cache
from itertools import chain, islice
from typing import Any, NamedTuple

from bubbles.core import limits
from bubbles.core.errors import BubblesError, InputError
from bubbles.core.work import progress
from bubbles.formats import htslib
from bubbles.formats.annotations.columns import whole_number
from bubbles.formats.annotations.genes import Span
from bubbles.formats.htslib import indexed_end
from bubbles.formats.report import Kind, shown
from bubbles.formats.source import Source
from bubbles.splicing.alignments.counting import Tally, is_counted, tally
from bubbles.splicing.alignments.detection import BINARY, INDEX_SUFFIXES, alignment_format

_COLUMNS = 11
_OPERATIONS = "MIDNSHP=X"
_CIGAR = re.compile(r"(?:[0-9]{1,9}[MIDNSHP=X])++|\*")
# The specification ends positions here.
_LAST_POSITION = 2**31 - 1


class SamRecord(NamedTuple):
    """One line, under the names that pysam gives to the same things."""

    query_name: str
    flag: int
    reference_name: str
    #: Counted from 0.
    reference_start: int
    cigartuples: tuple[tuple[int, int], ...]
    tags: dict[str, str]

    def has_tag(self, tag: str) -> bool:
        return tag in self.tags

    def get_tag(self, tag: str) -> int | str:
        text = self.tags[tag]
        return int(text) if text.isdecimal() and len(text) < 10 else text


def sam_records(source: Source) -> Iterator[SamRecord]:
    for line, text in source.lines():
        if not text.strip() or text[0] == "@":
            continue
        cells = text.split("\t")
        if len(cells) < _COLUMNS:
            remedy = "An alignment needs eleven, separated by tabs. Is the file cut off?"
            raise source.error(f"the line has {len(cells)} of 11 columns", remedy, line)
        operations = _operations(cells[5])
        if operations is None:
            remedy = "Write lengths and operations, as in 20M100N30M."
            raise source.error(f"{shown(cells[5])} is not a CIGAR", remedy, line)
        position = whole_number(source, cells[3], "position", line)
        if position + sum(length for _, length in operations) > _LAST_POSITION:
            cause = f"the alignment ends past {_LAST_POSITION:,}"
            raise source.error(cause, "SAM has no such positions.", line)
        flag = whole_number(source, cells[1], "flag", line)
        if position and cells[2] != "*":
            tags = {cell[:2]: cell[5:].strip() for cell in cells[_COLUMNS:]}
            yield SamRecord(cells[0], flag, cells[2], position - 1, operations, tags)


@lru_cache(maxsize=4096)
def _operations(cigar: str) -> tuple[tuple[int, int], ...] | None:
    if not _CIGAR.fullmatch(cigar):
        return None
    pairs = re.findall(r"(\d+)(\D)", cigar)
    return tuple((_OPERATIONS.index(letter), int(length)) for length, letter in pairs)


# A CRAM's names, flags, chromosomes, positions, CIGARs and tags. For bases or template lengths,
# htslib would look for the genome: at the path in the header, or on a public server.
_CRAM_OPTIONS = [b"required_fields=0x82f", b"decode_md=0"]
_DAMAGE = OSError, ValueError, KeyError, OverflowError, NotImplementedError
# An index that was copied along with its file may be this much older.
_COPYING_SECONDS = 600
# After a CRAM's last slice comes its end mark. This also allows for the container's header.
_CRAM_TAIL_BYTES = 1024
_READS_PROBED = 20_000
_BLOCK_BYTES = 1 << 16


class AlignmentFile:
    """``indexes`` are the indexes that came with it. One that lies beside it is found too."""

    def __init__(
        self, source: Source, indexes: Sequence[Source] = (), strandedness: str = "unstranded"
    ) -> None:
        self.source, self._strandedness = source, strandedness
        self.format = alignment_format(source) or "SAM"
        self.index: Source | None = None
        #: The chromosomes that the header of a BAM or CRAM file lists.
        self.chromosomes: tuple[str, ...] = ()
        if self.format == "index":
            raise source.error("this is an index, not alignments", "Give the file that it indexes.")
        if source.size == 0:
            raise source.error("the file is empty", "Copy it again, or align its reads again.")
        if self.format not in BINARY:
            return
        if not htslib.has_pysam():
            remedy = (
                "Install it with `pip install pysam`. On Windows, give SAM or junction counts, "
                "or run in WSL."
            )
            raise source.error(f"reading {self.format} needs pysam, which is not installed", remedy)
        self.index = htslib.index_of(source, INDEX_SUFFIXES[self.format], indexes)
        end = _checked_end(self.index) if self.index else 0
        self._paths = htslib.LocalPaths()
        self._path = self._paths.of(source)
        self._index_path = self.index and self._paths.of(self.index)
        # The handles that no thread is using. Opening one loads the whole index.
        self._idle: list[Any] = []
        self._lock = threading.Lock()
        if self.format == "BAM":
            self._check_header()
        with self._handle() as handle:
            self.chromosomes = tuple(handle.references)
        if self.index:
            self._doubt_index(self.index, end)

    def __reduce__(self) -> tuple[Any, ...]:
        """Another process opens the file anew."""
        return _reopened, (self.source.path, self.index and self.index.path, self._strandedness)

    def count_all(self) -> Tally:
        if self.format not in BINARY:
            return tally(sam_records(self.source), self._strandedness, self.source.name)
        stage, size = f"reading {self.source.plain_name}", self.source.size
        with self._handle(is_fresh=True) as handle:

            def report() -> None:
                # A BAM's offset has the place in the file above its lowest 16 bits.
                progress(stage, min(size, handle.tell() >> 16 * (self.format == "BAM")), size)

            reads = handle.fetch(until_eof=True)
            return tally(reads, self._strandedness, self.source.name, report)

    def count_within(self, chromosome: str, span: Span, most: int | None = None) -> Tally:
        """The reads that touch this stretch, or the first ``most``. The file must have an index."""
        start, stop = (min(edge, _LAST_POSITION) for edge in (span[0] - 1, span[1]))
        with self._handle() as handle:
            reads = handle.fetch(tid=self.chromosomes.index(chromosome), start=start, stop=stop)
            return tally(islice(reads, most), self._strandedness, self.source.name)

    def has_nothing_to_count(self) -> bool:
        """Only a small file is searched to its end. It must have an index."""
        with self._handle() as handle:
            named = range(len(self.chromosomes))
            reads = chain.from_iterable(handle.fetch(tid=number) for number in named)
            return not any(map(is_counted, islice(reads, _READS_PROBED))) and not next(reads, None)

    def _check_header(self) -> None:
        """pysam holds that whole, and prints a traceback of its own where it cannot unpack it."""
        limit = min(limits.LINE_BYTES, limits.UNPACKED_BYTES, key=lambda each: each.value)
        most = limit.value

        def skip(count: int) -> None:
            end = stream.tell() + count
            # A length that the file does not fill is damage, which the next read will meet.
            if stream.seek(min(end, most + 1)) > most:
                limit.check(end, "the header", self.source.name)

        try:
            with gzip.open(self._path) as stream:
                skip(4)
                skip(_whole(stream.read(4)))
                for _ in range(_whole(stream.read(4))):
                    skip(_whole(stream.read(4)) + 4)
                stream.read(_BLOCK_BYTES)
        except (OSError, EOFError, zlib.error, struct.error) as error:
            raise self._damaged(error) from None

    def _doubt_index(self, index: Source, end: int) -> None:
        """The index of another version of the file would give some of the reads, and no error."""
        if not self._ends_at(end):
            self.index = self._index_path = None
            self._idle.clear()
            message = (
                f"{index.name} does not fit this file, which is read whole instead. "
                "Run `samtools index` again."
            )
        elif _is_older(index, self.source):
            message = f"{index.name} is older than this file. If that changed, index it again."
        else:
            return
        self.source.notes.add_once(Kind.AMBIGUOUS, message)

    def _ends_at(self, end: int) -> bool:
        """Whether the reads that have a place end where the index says."""
        if self.format == "CRAM" and end:
            return 0 <= self.source.size - end <= _CRAM_TAIL_BYTES
        if end >> 16 > self.source.size:
            return False
        try:
            with self._handle() as handle:
                if end:
                    handle.seek(end)
                read = next(handle, None)
        except InputError:  # If the fault is the file's own, reading it whole will say so.
            return False
        return read is None or read.reference_id < 0

    @contextmanager
    def _handle(self, is_fresh: bool = False) -> Iterator[Any]:
        with self._lock:
            handle = self._idle.pop() if self._idle and not is_fresh else None
        try:
            handle = handle or htslib.pysam().AlignmentFile(
                self._path,
                "r",
                check_sq=False,
                index_filename=self._index_path,
                format_options=_CRAM_OPTIONS if self.format == "CRAM" else None,
            )
            yield handle
        except BaseException as error:
            if handle is not None:
                with suppress(OSError):  # It tells of the same damage again.
                    handle.close()
            is_damage = isinstance(error, _DAMAGE)
            if is_damage and not isinstance(error, BubblesError):
                raise self._damaged(error) from None
            raise
        with self._lock:
            self._idle.append(handle)

    def _damaged(self, error: BaseException) -> InputError:
        reason = str(error).replace(self._path, self.source.name)
        remedy = "Copy or download the file again."
        if self.index and self._index_path:
            reason = reason.replace(self._index_path, self.index.name)
            remedy += f" If it is whole, {self.index.name} is not its index: run `samtools index`."
        return self.source.error(f"the {self.format} data is damaged or cut off ({reason})", remedy)


def _checked_end(index: Source) -> int:
    if (end := indexed_end(index)) is None:
        raise index.error("the index is damaged or cut off", "Make it with `samtools index`.")
    return end


def _is_older(index: Source, source: Source) -> bool:
    if index.path is None or source.path is None:
        return False
    return os.path.getmtime(index.path) + _COPYING_SECONDS < os.path.getmtime(source.path)


def _whole(four_bytes: bytes) -> int:
    return int(*struct.unpack("<I", four_bytes))


def _reopened(path: str, index: str, strandedness: str) -> AlignmentFile:
    return AlignmentFile(Source.from_path(path), [Source.from_path(index)], strandedness)

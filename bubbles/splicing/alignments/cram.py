"""CRAM files, read through pysam without their genome."""

from __future__ import annotations

import re
import threading
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from typing import Any

from bubbles.core.errors import BubblesError
from bubbles.core.work import progress
from bubbles.formats import htslib
from bubbles.formats.annotations.genes import Span
from bubbles.formats.bin_index import unpacked_index
from bubbles.formats.source import Source
from bubbles.splicing.alignments.detection import DamageError
from bubbles.splicing.alignments.records import (
    LAST_POSITION,
    NO_STRAND,
    UNMAPPED,
    Alignments,
    Record,
    batches_of,
    block_edges,
    strand_from_tags,
)

# Names, flags, chromosomes, positions, mapping qualities, CIGARs and tags. For bases or template
# lengths, htslib would look for the genome: at the path in the header, or on a public server.
_OPTIONS = [b"required_fields=0x83f", b"decode_md=0"]
_PYSAM_ERRORS = OSError, ValueError, KeyError, OverflowError, NotImplementedError
_VERSION_AT = slice(4, 6)
# By version, the size of the empty container that ends a file. Before 2.1 there was none.
_END_MARK_BYTES = {b"\2\1": 30, b"\3\0": 38, b"\3\1": 38}
_END_MARK_AT = slice(9, 13)
_END_MARK = b"\xe0EOF"
# After the last slice comes the end mark. This also allows for the container's header.
_TAIL_BYTES = 1024
_INDEX_LINES = re.compile(rb"(?:-?\d{1,10}(?:\t\d{1,18}){5}\n)*+")


class CramReader:
    #: Its index does not count the reads.
    mapped_count = None

    def __init__(self, source: Source) -> None:
        if not htslib.has_pysam():
            remedy = "Install it with `pip install pysam`. On Windows, give BAM, or run in WSL."
            raise source.error("reading CRAM needs pysam, which is not installed", remedy)
        self._source = source
        self._paths = htslib.LocalPaths()
        self._path = self._paths.of(source)
        self._index_path: str | None = None
        # The handles that no thread is using. Opening one loads the whole index.
        self._idle: list[Any] = []
        self._lock = threading.Lock()
        self._check_end_mark()

    @property
    def chromosomes(self) -> tuple[str, ...]:
        with self._handle() as handle:
            return tuple(handle.references)

    def take_index(self, index: Source) -> bool:
        """Use this index, if its slices end where the file does."""
        data = unpacked_index(index)
        if not _INDEX_LINES.fullmatch(data):  # One that is cut off can end htslib's whole process.
            raise index.error("the index is damaged or cut off", "Make it with `samtools index`.")
        # A line ends with its container's offset, its slice's offset in that, and the slice's size.
        end = max((sum(map(int, line.split()[3:])) for line in data.splitlines()), default=0)
        self._index_path = self._paths.of(index)
        if end:
            fits = 0 <= self._source.size - end <= _TAIL_BYTES
        else:
            with self._handle(is_fresh=True) as handle:
                read = next(handle, None)
            fits = read is None or read.reference_id < 0
        if not fits:
            self._index_path = None
            self._idle.clear()
        return fits

    def read_all(self) -> Iterator[Alignments]:
        size = self._source.size
        with self._handle(is_fresh=True) as handle:
            for batch in batches_of(_records(handle.fetch(until_eof=True))):
                progress(f"reading {self._source.plain_name}", min(size, handle.tell()), size)
                yield batch

    def read_within(self, chromosome: int, span: Span) -> Iterator[Alignments]:
        with self._handle() as handle:
            reads = handle.fetch(tid=chromosome, start=span[0] - 1, stop=span[1])
            yield from batches_of(_records(reads))

    def _check_end_mark(self) -> None:
        """htslib reads a file that is cut between two containers as if it were whole."""
        with open(self._path, "rb") as stream:
            size = _END_MARK_BYTES.get(stream.read(_VERSION_AT.stop)[_VERSION_AT])
            if size is None:
                return
            stream.seek(max(0, self._source.size - size))
            if stream.read()[_END_MARK_AT] != _END_MARK:
                raise DamageError("its end mark is missing")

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
                format_options=_OPTIONS,
            )
            yield handle
        except GeneratorExit:  # The caller has read enough, and the handle is sound.
            pass
        except BaseException as error:
            if handle is not None:
                with suppress(OSError):  # It tells of the same damage again.
                    handle.close()
            if isinstance(error, _PYSAM_ERRORS) and not isinstance(error, BubblesError):
                reason = str(error).replace(self._path, self._source.name)
                if self._index_path:
                    reason = reason.replace(self._index_path, "its index")
                raise DamageError(reason) from None
            raise
        with self._lock:
            self._idle.append(handle)


def _records(reads: Iterable[Any]) -> Iterator[Record]:
    for read in reads:
        flag = read.flag
        operations = read.cigartuples
        if flag & UNMAPPED or not operations or min(read.reference_id, read.reference_start) < 0:
            continue
        edges = block_edges(read.reference_start + 1, operations)
        if edges[-1] > LAST_POSITION:
            raise DamageError(f"an alignment ends past {LAST_POSITION:,}")
        strand = NO_STRAND
        if len(edges) > 2:
            strand = strand_from_tags(_tag(read, "XS"), _tag(read, "ts"), flag)
        yield Record(
            read.reference_id,
            flag,
            read.mapping_quality,
            read.query_name,
            _tag(read, "NH") not in (None, 1),
            strand,
            read.has_tag("CB"),
            edges,
        )


def _tag(read: Any, name: str) -> object:
    return read.get_tag(name) if read.has_tag(name) else None

"""One file of alignments, counted whole or, through its index, a stretch at a time."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from bubbles.formats import htslib
from bubbles.formats.annotations.genes import Span
from bubbles.formats.report import Kind
from bubbles.formats.source import Source
from bubbles.splicing.alignments.bam import BamReader
from bubbles.splicing.alignments.counting import (
    DEFAULT_RULES,
    CountingRules,
    FragmentCounter,
    Tally,
)
from bubbles.splicing.alignments.cram import CramReader
from bubbles.splicing.alignments.detection import INDEX_SUFFIXES, DamageError, alignment_format
from bubbles.splicing.alignments.records import LAST_POSITION, Alignments
from bubbles.splicing.alignments.sam import SamReader

WHOLE_CHROMOSOME = (1, LAST_POSITION)
# An index that was copied along with its file may be this much older.
_COPYING_SECONDS = 600


class AlignmentFile:
    """``indexes`` are the indexes that came with it. One that lies beside it is found too."""

    def __init__(
        self, source: Source, indexes: Sequence[Source] = (), rules: CountingRules = DEFAULT_RULES
    ) -> None:
        self.source = source
        self.rules = rules
        self.format = alignment_format(source) or "SAM"
        self.index: Source | None = None
        #: The chromosomes that the header of a BAM or CRAM file lists.
        self.chromosomes: tuple[str, ...] = ()
        self._reader: BamReader | CramReader | None = None
        if self.format == "index":
            raise source.error("this is an index, not alignments", "Give the file that it indexes.")
        if source.size == 0:
            raise source.error("the file is empty", "Copy it again, or align its reads again.")
        if self.format != "SAM":
            with self._explaining_damage():
                self._reader = BamReader(source) if self.format == "BAM" else CramReader(source)
                if index := htslib.index_of(source, INDEX_SUFFIXES[self.format], indexes):
                    self._take_index(self._reader, index)
                self.chromosomes = self._reader.chromosomes
        self._numbers = _numbered(self.chromosomes)

    def __reduce__(self) -> tuple[Any, ...]:
        """Another process opens the file anew."""
        return _reopened, (self.source.path, self.index and self.index.path, self.rules)

    @property
    def mapped_count(self) -> int | None:
        """The number of its mapped alignments, if its index states that."""
        return self._reader.mapped_count if self._reader else None

    def count_all(self) -> Tally:
        counter = FragmentCounter(self.rules, self.source.name)
        reader = self._reader or SamReader(self.source)
        with self._explaining_damage():
            for batch in reader.read_all():
                counter.add(batch)
        return counter.finish(self._numbers or _numbered(reader.chromosomes))

    def count_within(self, chromosome: str, span: Span, most: int | None = None) -> Tally:
        """The reads that touch this stretch, or the first ``most``. The file must have an index."""
        assert self._reader is not None
        counter = FragmentCounter(self.rules, self.source.name)
        first, last = (min(max(edge, 1), LAST_POSITION) for edge in span)
        batches = self._reader.read_within(self._numbers[chromosome], (first, last))
        with self._explaining_damage():
            for batch in batches if most is None else _first_alignments(batches, most):
                counter.add(batch)
        return counter.finish(self._numbers)

    def _take_index(self, reader: BamReader | CramReader, index: Source) -> None:
        """The index of another version of the file would give some of the reads, and no error."""
        if not reader.take_index(index):
            message = (
                f"{index.name} does not fit this file, which is read whole instead. "
                "Run `samtools index` again."
            )
            self.source.notes.add_once(Kind.AMBIGUOUS, message)
            return
        self.index = index
        if _is_older(index, self.source):
            message = f"{index.name} is older than this file. If that changed, index it again."
            self.source.notes.add_once(Kind.AMBIGUOUS, message)

    @contextmanager
    def _explaining_damage(self) -> Iterator[None]:
        try:
            yield
        except DamageError as error:
            cause = f"the {self.format} data is damaged or cut off ({error})"
            remedy = "Copy or download the file again."
            if index := self.index:
                remedy += f" If it is whole, {index.name} is not its index: run `samtools index`."
            raise self.source.error(cause, remedy) from None


def _numbered(names: Sequence[str]) -> dict[str, int]:
    return {name: number for number, name in enumerate(names)}


def _first_alignments(batches: Iterable[Alignments], count: int) -> Iterator[Alignments]:
    for batch in batches:
        yield batch.head(count)
        count -= batch.size
        if count <= 0:
            return


def _is_older(index: Source, source: Source) -> bool:
    if index.path is None or source.path is None:
        return False
    return os.path.getmtime(index.path) + _COPYING_SECONDS < os.path.getmtime(source.path)


def _reopened(path: str, index: str, rules: CountingRules) -> AlignmentFile:
    return AlignmentFile(Source.from_path(path), [Source.from_path(index)], rules)

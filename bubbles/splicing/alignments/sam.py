"""SAM text. It is read here, so that a fault gets its line and no platform needs pysam for it."""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import lru_cache
from typing import TypeAlias

from bubbles.formats.annotations.columns import whole_number
from bubbles.formats.report import shown
from bubbles.formats.source import Source
from bubbles.splicing.alignments.records import (
    LAST_POSITION,
    OPERATIONS,
    SOFT_CLIP,
    UNMAPPED,
    Alignments,
    Record,
    batches_of,
    block_edges,
    strand_from_tags,
)

_COLUMNS = 11
_BASES_COLUMN = 9
# The parts of a tag such as NH:i:2, which has its type between them.
_TAG_NAME = slice(0, 2)
_TAG_VALUE = slice(5, None)
_CIGAR = re.compile(r"(?:[0-9]{1,9}[MIDNSHP=X])++|\*")
_LONG_CIGAR = re.compile(r"[Ii](?:,\+?[0-9]{1,10})++")
_ONE = re.compile(r"\+?0*1")
_HIGHEST_FLAG = 0xFFFF
_HIGHEST_QUALITY = 255

#: Each is a place in ``OPERATIONS``, and a length.
_Operations: TypeAlias = tuple[tuple[int, int], ...]


class SamReader:
    def __init__(self, source: Source) -> None:
        self._source = source
        self._chromosome_numbers: dict[str, int] = {}

    @property
    def chromosomes(self) -> tuple[str, ...]:
        """Those of the alignments that were read, since a SAM file needs no header."""
        return tuple(self._chromosome_numbers)

    def read_all(self) -> Iterator[Alignments]:
        lines = self._source.lines()
        records = (self._record(text, line) for line, text in lines if _is_alignment(text))
        return batches_of(filter(None, records))

    def _record(self, text: str, line: int) -> Record | None:
        """None for a read that is not mapped."""
        source = self._source
        cells = text.split("\t")
        if len(cells) < _COLUMNS:
            remedy = "An alignment needs eleven, separated by tabs. Is the file cut off?"
            raise source.error(f"the line has {len(cells)} of 11 columns", remedy, line)
        name, flag_text, chromosome, position_text, quality_text, cigar = cells[:6]
        tags = {cell[_TAG_NAME]: cell[_TAG_VALUE].strip() for cell in cells[_COLUMNS:]}
        operations = _operations(cigar)
        if operations is None:
            remedy = "Write lengths and operations, as in 20M100N30M."
            raise source.error(f"{shown(cigar)} is not a CIGAR", remedy, line)
        if "CG" in tags and _clips_all(operations, bases=cells[_BASES_COLUMN]):
            operations = self._long_operations(tags["CG"], line)
        position = whole_number(source, position_text, "position", line)
        edges = block_edges(position, operations)
        if max(position, edges[-1]) > LAST_POSITION:
            cause = f"the alignment ends past {LAST_POSITION:,}"
            raise source.error(cause, "SAM has no such positions.", line)
        flag = whole_number(source, flag_text, "flag", line) & _HIGHEST_FLAG
        if flag & UNMAPPED or position == 0 or not operations or chromosome == "*":
            return None
        quality = whole_number(source, quality_text, "mapping quality", line)
        numbers = self._chromosome_numbers
        return Record(
            chromosome=numbers.setdefault(chromosome, len(numbers)),
            flag=flag,
            mapping_quality=min(quality, _HIGHEST_QUALITY),
            name=name,
            is_multimapped="NH" in tags and not _ONE.fullmatch(tags["NH"]),
            tagged_strand=strand_from_tags(tags.get("XS"), tags.get("ts"), flag),
            has_cell="CB" in tags,
            edges=edges,
        )

    def _long_operations(self, array: str, line: int) -> _Operations:
        """The tag ``CG`` has a number for each operation, whose lowest four bits give its kind."""
        if not _LONG_CIGAR.fullmatch(array):
            remedy = "Write whole numbers, as in CG:B:I,320,4803,320."
            raise self._source.error(f"the tag CG, {shown(array)}, is not a CIGAR", remedy, line)
        return tuple((word & 0xF, word >> 4) for word in map(int, array.split(",")[1:]))


def _is_alignment(text: str) -> bool:
    return bool(text.strip()) and not text.startswith("@")


def _clips_all(operations: _Operations, bases: str) -> bool:
    """Such a CIGAR stands in for one that was too long for BAM."""
    length = 0 if bases == "*" else len(bases)
    return bool(operations) and operations[0] == (SOFT_CLIP, length)


@lru_cache(maxsize=4096)
def _operations(cigar: str) -> _Operations | None:
    if not _CIGAR.fullmatch(cigar):
        return None
    pairs = re.findall(r"(\d+)(\D)", cigar)
    return tuple((OPERATIONS.index(letter), int(length)) for length, letter in pairs)

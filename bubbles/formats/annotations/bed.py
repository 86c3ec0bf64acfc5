"""BED12: one transcript a line, counted from 0, with no word on genes."""

from __future__ import annotations

from collections import Counter
from itertools import pairwise

from bubbles.formats.annotations.columns import checked_strand, whole_number
from bubbles.formats.annotations.drafts import TranscriptDraft, assemble
from bubbles.formats.annotations.genes import Annotation, Span
from bubbles.formats.source import Source
from bubbles.formats.tables.data_table import Table, bed_rows, without_total_rows

_COLUMNS = 12
_CHROMOSOME, _START, _END, _NAME, _SCORE, _STRAND, _THICK_START, _THICK_END = range(8)
_COLOUR, _BLOCK_COUNT, _BLOCK_SIZES, _BLOCK_STARTS = range(8, _COLUMNS)
_MAY_BE_EMPTY = (_NAME, _SCORE, _COLOUR)


def parse(source: Source) -> Annotation:
    drafts = []
    uses: Counter[str] = Counter()
    for line, row in without_total_rows(source, bed_rows(Table(source))):
        fields = _fields(row)
        if len(fields) < _COLUMNS:
            remedy = "Exons are in the last three columns of BED12. Give that, GTF or GFF3."
            raise source.error(f"the line has {len(fields)} of 12 columns", remedy, line)
        name = fields[_NAME] if fields[_NAME] not in ("", ".") else f"line{line}"
        uses[name] += 1
        if uses[name] > 1:
            name = f"{name}_{uses[name]}"
        strand = checked_strand(source, fields[_STRAND], line)
        draft = TranscriptDraft(name, fields[_CHROMOSOME], strand, line)
        draft.exons = _blocks(source, fields, line)
        thick = fields[_THICK_START], fields[_THICK_END]
        if thick != (".", "."):  # AGAT's way to say that nothing is coding.
            first, last = (whole_number(source, text, "thick part's limit", line) for text in thick)
            draft.coding = (first + 1, last) if first < last else None
        drafts.append(draft)
    return Annotation(assemble(source, drafts), {})


def _fields(row: list[str]) -> list[str]:
    """Any blanks part the columns. Only between single tabs may a name hold some, or be empty."""
    needed = [field for place, field in enumerate(row[:_COLUMNS]) if place not in _MAY_BE_EMPTY]
    if len(row) < _COLUMNS or "" in needed:
        return " ".join(row).split()
    return row


def _blocks(source: Source, fields: list[str], line: int) -> list[Span]:
    def numbers(column: int, what: str) -> list[int]:
        items = fields[column].removesuffix(",").split(",")
        return [whole_number(source, item, what, line) for item in items]

    start = whole_number(source, fields[_START], "start", line)
    end = whole_number(source, fields[_END], "end", line)
    count = whole_number(source, fields[_BLOCK_COUNT], "block count", line)
    sizes = numbers(_BLOCK_SIZES, "block size")
    offsets = numbers(_BLOCK_STARTS, "block start")
    if not count == len(sizes) == len(offsets):
        cause = f"the block count is {count}, with {len(sizes)} sizes and {len(offsets)} starts"
        raise source.error(cause, "Give one size and one start for each block.", line)
    blocks = [(start + at + 1, start + at + size) for at, size in zip(offsets, sizes, strict=True)]
    if offsets[0] != 0 or blocks[-1][1] != end:
        remedy = "Block starts count from the line's start, and the last block stops at its end."
        raise source.error(f"the blocks do not run from {start} to {end}", remedy, line)
    if 0 in sizes or any(left[1] >= right[0] for left, right in pairwise(blocks)):
        remedy = "List them from left to right."
        raise source.error("the blocks are empty, overlap or are out of order", remedy, line)
    return blocks

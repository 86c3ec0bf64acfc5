"""BED12: one transcript a line, counted from 0, with no word on genes."""

from __future__ import annotations

from collections import Counter
from itertools import pairwise

from bubbles.formats.annotations.columns import checked_strand, is_remark, whole_number
from bubbles.formats.annotations.drafts import TranscriptDraft, assemble
from bubbles.formats.annotations.genes import Annotation, Span
from bubbles.formats.source import Source

_COLUMNS = 12


def parse(source: Source) -> Annotation:
    drafts = []
    uses: Counter[str] = Counter()
    for line, text in source.lines():
        if is_remark(text):
            continue
        fields = _fields(text)
        if len(fields) < _COLUMNS:
            remedy = "Exons are in the last three columns of BED12. Give that, GTF or GFF3."
            raise source.error(f"the line has {len(fields)} of 12 columns", remedy, line)
        name = fields[3] if fields[3] not in ("", ".") else f"line{line}"
        uses[name] += 1
        name = f"{name}_{uses[name]}" if uses[name] > 1 else name
        draft = TranscriptDraft(name, fields[0], checked_strand(source, fields[5], line), line)
        draft.exons = _blocks(source, fields, line)
        if fields[6:8] != [".", "."]:  # AGAT's way to say that nothing is coding.
            first, last = (whole_number(source, f, "thick part's limit", line) for f in fields[6:8])
            draft.coding = (first + 1, last) if first < last else None
        drafts.append(draft)
    return Annotation(assemble(source, drafts), {})


def _fields(text: str) -> list[str]:
    """Any blanks part the columns. Only between single tabs may a name hold some, or be empty."""
    fields = [field.strip() for field in text.split("\t")]
    if len(fields) < _COLUMNS or "" in [*fields[:3], *fields[5:8], *fields[9:_COLUMNS]]:
        fields = text.split()
    return [field.strip('"') for field in fields]


def _blocks(source: Source, fields: list[str], line: int) -> list[Span]:
    start = whole_number(source, fields[1], "start", line)
    end = whole_number(source, fields[2], "end", line)
    count = whole_number(source, fields[9], "block count", line)
    sizes, offsets = (
        [whole_number(source, item, what, line) for item in field.removesuffix(",").split(",")]
        for field, what in [(fields[10], "block size"), (fields[11], "block start")]
    )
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

"""SAM text. It is read here, so that a fault gets its line and no platform needs pysam for it."""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from bubbles.formats.annotations.columns import whole_number
from bubbles.formats.report import shown
from bubbles.formats.source import Source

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

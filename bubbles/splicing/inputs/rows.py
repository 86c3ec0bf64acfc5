"""The rows and headings of a table of junctions or of samples."""

from __future__ import annotations

import csv
import re
from collections.abc import Iterator
from typing import TypeAlias

from bubbles.formats.source import Source

#: How far down a table's first row is looked for.
TITLE_ROWS = 10
#: What tables write in a cell that has no value.
MISSING = ("", "NA", "NaN", "nan")
#: A line's number, and its cells.
Row: TypeAlias = tuple[int, list[str]]
_HEADINGS = {
    "chromosome": r"chr|chrom|chromosome|seqnames?|seqid|contig",
    "first": r"(intron|junction|chrom)?(first|start)",
    "last": r"(intron|junction|chrom)?(last|end|stop)",
    "strand": r"strand",
    "place": r"(junction|intron)(id)?|id|coordinates",
    "unique reads": r"(n|num|number)?(of)?uniq(ue|uely)?(map|mapped|mapping)?(reads?|counts?)*",
    "other reads": r"(n|num|number)?(of)?multi(map|mapped|mapping|mappers)?(reads?|counts?)*"
    r"|(max|maximum)?(spliced)?(alignment)?overhang",
    "other": r"|index|unnamed\d+|gene(id|name)?|name|(intron)?motif|(is)?annotated|width|length",
}


def table_rows(source: Source) -> Iterator[Row]:
    """Cells split at tabs, semicolons or commas, if most lines have them, or else at spaces."""
    start = [line for line in source.head.split("\n")[: 2 * TITLE_ROWS] if line.strip()]
    common = (mark for mark in "\t;," if 2 * sum(mark in line for line in start) > len(start))
    delimiter = next(common, None)
    for number, line in source.lines():
        if '"' in line:
            try:
                cells = next(csv.reader([line], delimiter=delimiter or " ", skipinitialspace=True))
            except csv.Error as error:
                raise source.error(f"the line is no table row ({error})", "", number) from None
        else:
            cells = line.split(delimiter)
        cells = [cell.strip() for cell in cells]
        if any(cells) and (not cells[0].startswith("#") or column_roles(cells)):
            yield number, cells


def plain_heading(heading: str) -> str:
    return re.sub(r"[\W_]", "", heading).lower()


def column_roles(headings: list[str]) -> list[str] | None:
    """What each column holds, if this row is the header of a count table."""
    roles = [
        next(
            (role for role, text in _HEADINGS.items() if re.fullmatch(text, plain_heading(cell))),
            "sample",
        )
        for cell in headings
    ]
    if {"chromosome", "first", "last"} <= set(roles):
        return roles
    has_place = any(re.match("junction|intron|coord", plain_heading(cell)) for cell in headings)
    return roles if has_place and "place" in roles and "sample" in roles else None

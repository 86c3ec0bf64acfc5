"""Reads across splice junctions: STAR's ``SJ.out.tab``, and tables of counts."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import chain, dropwhile, islice
from typing import NamedTuple

from bubbles.formats.annotations.columns import whole_number
from bubbles.formats.junctions.rows import TITLE_ROWS, column_roles, table_rows
from bubbles.formats.junctions.samples import sample_name
from bubbles.formats.report import Kind, shown
from bubbles.formats.source import Source

_STAR_COLUMNS = 9
_STRANDS = {
    "+": "+",
    "1": "+",
    "-": "-",
    "2": "-",
    "-1": "-",
    **dict.fromkeys("0.*?", "."),
    "": ".",
}
_PLACE = re.compile(r"(.+?):(\d+)[-:](\d+)(?::([-+.*]))?")
_NO_COUNT = ("", "NA", "NaN", "nan")


class Junction(NamedTuple):
    """An intron, by its first and last base in genome order, counted from 1."""

    chromosome: str
    first: int
    last: int
    strand: str


class JunctionTable(NamedTuple):
    samples: tuple[str, ...]
    reads: dict[Junction, list[int]]


def is_junction_table(source: Source) -> bool:
    rows = list(islice(table_rows(source), TITLE_ROWS))
    return any(_is_star(cells) or column_roles(cells) is not None for _, cells in rows)


def read_junctions(source: Source) -> JunctionTable:
    """STAR's table gives one sample's uniquely mapped reads. A count table names its samples."""
    table = _table(source) if source.head.strip() else JunctionTable((sample_name(source),), {})
    if not table.reads:
        source.notes.add(Kind.UNREAD, "The file lists no junction.")
    return table


def _table(source: Source) -> JunctionTable:
    rows = table_rows(source)
    start = list(islice(rows, TITLE_ROWS))
    for place, (line, cells) in enumerate(start):
        if roles := column_roles(cells):
            return _count_table(source, line, cells, roles, chain(start[place + 1 :], rows))
        if _is_star(cells):
            # A title or a header may come first. A row with numbers is neither, however faulty.
            data = dropwhile(lambda row: not any(map(str.isdigit, row[1])), chain(start, rows))
            return _star(source, data)
    raise source.error(
        "this is neither STAR's SJ.out.tab nor a table of junction counts",
        "A table needs the headings chrom, intron_first and intron_last, then one for each sample.",
        1,
    )


def _is_star(cells: list[str]) -> bool:
    return bool(
        re.fullmatch(r"\S+\t[\d.]+\t[\d.]+\t[012]\t[0-6]\t[01](\t[\d.]*){3}\t*", "\t".join(cells))
    )


def _star(source: Source, rows: Iterator[tuple[int, list[str]]]) -> JunctionTable:
    table = JunctionTable((sample_name(source),), {})
    for line, cells in rows:
        if len(cells) < _STAR_COLUMNS:
            remedy = "STAR writes nine. Is the file cut off?"
            raise source.error(f"the line has {len(cells)} columns", remedy, line)
        _add(source, table, line, cells[:4], [cells[6]])
    return table


def _count_table(
    source: Source,
    header_line: int,
    headings: list[str],
    roles: list[str],
    rows: Iterator[tuple[int, list[str]]],
) -> JunctionTable:
    start = list(islice(rows, TITLE_ROWS))
    counted = [place for place, role in enumerate(roles) if role == "sample"]
    for place in [at for at in counted if _is_text([cells[at : at + 1] for _, cells in start])]:
        counted.remove(place)
        message = f"The column {shown(headings[place])} holds text, so it is no sample."
        source.notes.add(Kind.UNREAD, message, header_line)
    table = JunctionTable(tuple(headings[place] for place in counted), {})
    if not counted or len(set(table.samples)) < len(counted):
        cause = "two samples have one name" if counted else "the table has no sample"
        raise source.error(cause, "Give each sample a column and a name of its own.", header_line)
    width = max(place for place, heading in enumerate(headings) if heading) + 1
    columns = {role: roles.index(role) for role in roles}
    for line, cells in chain(start, rows):
        if len(cells) < width or any(cells[len(headings) :]):
            cause = f"the row has {len(cells)} cells, and the header {width}"
            raise source.error(cause, "Give one cell under each heading.", line)
        if {"chromosome", "first", "last"} <= columns.keys():
            where = [cells[columns[role]] for role in ("chromosome", "first", "last")] + ["."]
        elif found := _PLACE.fullmatch(cells[columns["place"]]):
            where = list(found.groups("."))
        else:
            cause = f"{shown(cells[columns['place']])} is not a junction"
            raise source.error(cause, "Write it like chr1:1201-1499.", line)
        if "strand" in columns:
            where[3] = cells[columns["strand"]]
        _add(source, table, line, where, [cells[place] for place in counted])
    return table


def _is_text(column: list[list[str]]) -> bool:
    cells = [cell for row in column for cell in row if cell not in _NO_COUNT]
    return bool(cells) and all(cell[0].isalpha() for cell in cells)


def _add(source: Source, table: JunctionTable, line: int, where: list[str], row: list[str]) -> None:
    chromosome, start, end, strand = where
    strand = strand.removesuffix(".0")  # pandas writes so in any column that has a gap.
    if not chromosome:
        raise source.error("the junction has no chromosome", "Fill it in.", line)
    first = whole_number(source, start, "intron's first base", line)
    last = whole_number(source, end, "intron's last base", line)
    if first > last:
        remedy = "Give the lower position first, on both strands."
        raise source.error(f"the intron runs from {first} to {last}", remedy, line)
    if strand not in _STRANDS:
        raise source.error(f"{shown(strand)} is not a strand", "Write +, - or a dot.", line)
    if any(cell in _NO_COUNT for cell in row):
        source.notes.add(Kind.UNREAD, "A count is missing, and was read as no reads.", line)
    reads = [0 if cell in _NO_COUNT else whole_number(source, cell, "count", line) for cell in row]
    junction = Junction(chromosome, first, last, _STRANDS[strand])
    # A junction can stand once for each gene that it lies in, but then with the same counts.
    if table.reads.setdefault(junction, reads) != reads:
        cause = f"the junction {chromosome}:{first}-{last} stands twice, with different counts"
        raise source.error(cause, "Keep one row, or give each sample a file of its own.", line)

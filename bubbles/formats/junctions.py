"""Reads across splice junctions: STAR's ``SJ.out.tab``, count tables, and groups of samples."""

from __future__ import annotations

import csv
import os
import re
from collections.abc import Iterator, Sequence
from itertools import chain, dropwhile, islice
from typing import NamedTuple
from unicodedata import normalize

from bubbles.formats.annotations.columns import whole_number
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
_HEADINGS = {
    "chromosome": r"chr|chrom|chromosome|seqnames?|seqid|contig",
    "first": r"(intron|junction|chrom)?(first|start)",
    "last": r"(intron|junction|chrom)?(last|end|stop)",
    "strand": r"strand",
    "place": r"(junction|intron)(id)?|id|coordinates",
    "other": r"|index|unnamed\d+|gene(id|name)?|name|(intron)?motif|annotated|width|length",
}
_PLACE = re.compile(r"(.+?):(\d+)[-:](\d+)(?::([-+.*]))?")
_NO_COUNT = ("", "NA", "NaN", "nan")
_TITLE_ROWS = 10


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
    rows = list(islice(_rows(source), _TITLE_ROWS))
    return any(_is_star(cells) or _roles(cells) is not None for _, cells in rows)


def read_junctions(source: Source) -> JunctionTable:
    """STAR's table gives one sample's uniquely mapped reads. A count table names its samples."""
    table = _table(source) if source.head.strip() else JunctionTable((sample_name(source),), {})
    if not table.reads:
        source.notes.add(Kind.UNREAD, "The file lists no junction.")
    return table


def _table(source: Source) -> JunctionTable:
    rows = _rows(source)
    start = list(islice(rows, _TITLE_ROWS))
    for place, (line, cells) in enumerate(start):
        if roles := _roles(cells):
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


def sample_name(source: Source) -> str:
    """The file's name without its format, or its folder's where nothing else is left."""
    name = re.sub(
        r"(?i)[._-]*(SJ\.out\.tab|\.tab|\.tsv|\.txt|\.f(ast|n)?[aq])$", "", source.plain_name
    )
    return name or os.path.basename(os.path.dirname(source.name)) or "sample"


def read_groups(source: Source, samples: Sequence[str]) -> dict[str, str]:
    """The group of each sample that the table lists, by name or within a file's name.

    The group stands under the heading ``group`` or ``condition``, or else in the row's last cell.
    """
    groups: dict[str, str] = {}
    column = None
    for index, (line, cells) in enumerate(_rows(source)):
        named = {place: s for place, cell in enumerate(cells) if (s := _sample_in(cell, samples))}
        if not named:
            headings = [_plain(cell) for cell in cells]
            found = [place for place, text in enumerate(headings) if text in ("group", "condition")]
            if found and not groups:
                column = found[0]
            elif index:
                message = f"No sample is named in the row {shown(' '.join(cells))}."
                source.notes.add(Kind.UNREAD, message, line)
            continue
        place, sample = next(iter(named.items()))
        others = [cell for at, cell in enumerate(cells) if at != place and cell]
        group = "".join(others[-1:] if column is None else cells[column : column + 1])
        if not group:
            raise source.error(f"{shown(sample)} has no group", "Write it after the sample.", line)
        if groups.setdefault(sample, group) != group:
            raise source.error(f"{shown(sample)} is in two groups", "Keep one of them.", line)
    if not groups:
        remedy = (
            f"Give a sample and its group on each line. The samples: {', '.join(samples[:20])}."
        )
        raise source.error("read as a table of groups, this names no sample", remedy)
    spellings: dict[str, str] = {}
    for group in dict.fromkeys(groups.values()):
        if (other := spellings.setdefault(_plain(normalize("NFKC", group)), group)) != group:
            message = f"{shown(other)} and {shown(group)} were read as two groups."
            source.notes.add(Kind.AMBIGUOUS, f"{message} If they are one, spell them alike.")
    return groups


def _sample_in(cell: str, samples: Sequence[str]) -> str | None:
    if cell in samples:
        return cell
    name = re.split(r"[/\\]", cell)[-1]
    fitting = [sample for sample in samples if name.startswith((f"{sample}.", f"{sample}_SJ."))]
    return max(fitting, key=len, default=None)


def _rows(source: Source) -> Iterator[tuple[int, list[str]]]:
    """Cells split at tabs, semicolons or commas, if most lines have them, or else at spaces."""
    start = [line for line in source.head.split("\n")[: 2 * _TITLE_ROWS] if line.strip()]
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
        if any(cells) and (not cells[0].startswith("#") or _roles(cells)):
            yield number, cells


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


def _plain(heading: str) -> str:
    return re.sub(r"[\W_]", "", heading).lower()


def _roles(headings: list[str]) -> list[str] | None:
    """What each column holds, if this row is the header of a count table."""
    roles = [
        next(
            (role for role, text in _HEADINGS.items() if re.fullmatch(text, _plain(cell))), "sample"
        )
        for cell in headings
    ]
    if {"chromosome", "first", "last"} <= set(roles):
        return roles
    has_place = any(re.match("junction|intron|coord", _plain(cell)) for cell in headings)
    return roles if has_place and "place" in roles and "sample" in roles else None


def _count_table(
    source: Source,
    header_line: int,
    headings: list[str],
    roles: list[str],
    rows: Iterator[tuple[int, list[str]]],
) -> JunctionTable:
    start = list(islice(rows, _TITLE_ROWS))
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
    # pandas writes whole numbers with a point in any column that has a gap.
    chromosome, (start, end, strand) = where[0], (cell.removesuffix(".0") for cell in where[1:])
    first = whole_number(source, start, "intron's first base", line)
    last = whole_number(source, end, "intron's last base", line)
    if first > last:
        remedy = "Give the lower position first, on both strands."
        raise source.error(f"the intron runs from {first} to {last}", remedy, line)
    if strand not in _STRANDS:
        raise source.error(f"{shown(strand)} is not a strand", "Write +, - or a dot.", line)
    if any(cell in _NO_COUNT for cell in row):
        source.notes.add(Kind.UNREAD, "A count is missing, and was read as no reads.", line)
    reads = [
        0 if cell in _NO_COUNT else whole_number(source, cell.removesuffix(".0"), "count", line)
        for cell in row
    ]
    junction = Junction(chromosome, first, last, _STRANDS[strand])
    # A junction can stand once for each gene that it lies in, but then with the same counts.
    if table.reads.setdefault(junction, reads) != reads:
        cause = f"the junction {chromosome}:{first}-{last} stands twice, with different counts"
        raise source.error(cause, "Keep one row, or give each sample a file of its own.", line)

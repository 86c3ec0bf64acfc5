"""Reads across splice junctions: STAR's SJ.out.tab, junction BED, and tables of counts."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from itertools import chain, dropwhile, islice
from typing import NamedTuple

from bubbles.formats.annotations.columns import is_remark, whole_number
from bubbles.formats.report import Kind, shown
from bubbles.formats.source import Source
from bubbles.splicing.inputs.rows import (
    MISSING,
    TITLE_ROWS,
    Row,
    column_roles,
    plain_heading,
    table_rows,
)
from bubbles.splicing.inputs.sample_names import sample_name

_STRANDS = {
    **dict.fromkeys(["+", "1"], "+"),
    **dict.fromkeys(["-", "2", "-1"], "-"),
    **dict.fromkeys(["0", ".", "*", "?", "", "NA"], "."),
}


class Junction(NamedTuple):
    """An intron, by its first and last base in genome order, counted from 1."""

    chromosome: str
    first: int
    last: int
    strand: str


class JunctionTable(NamedTuple):
    samples: tuple[str, ...]
    reads: dict[Junction, list[int]]


def junction_at(
    source: Source, line: int, where: Sequence[str], inwards: tuple[int, int] = (0, 0)
) -> Junction:
    """From a chromosome, two positions and a strand. The intron lies so far inwards of those."""
    chromosome, start, end, strand = where
    strand = strand.removesuffix(".0")  # pandas writes so in any column that has a gap.
    if not chromosome:
        raise source.error("the junction has no chromosome", "Fill it in.", line)
    first = whole_number(source, start, "intron's first base", line) + inwards[0]
    last = whole_number(source, end, "intron's last base", line) - inwards[1]
    if first > last:
        remedy = "Give the lower position first, on both strands."
        raise source.error(f"the intron runs from {first} to {last}", remedy, line)
    if strand not in _STRANDS:
        raise source.error(f"{shown(strand)} is not a strand", "Write +, - or a dot.", line)
    return Junction(chromosome, first, last, _STRANDS[strand])


def add_row(
    source: Source, line: int, table: JunctionTable, junction: Junction, counts: Sequence[str]
) -> None:
    if any(cell in MISSING for cell in counts):
        source.notes.add(Kind.UNREAD, "A count is missing, and was read as no reads.", line)
    reads = [0 if cell in MISSING else whole_number(source, cell, "count", line) for cell in counts]
    # A junction can stand once for each gene that it lies in, but then with the same counts.
    if table.reads.setdefault(junction, reads) != reads:
        place = "{}:{}-{}".format(*junction)
        cause = f"the junction {place} stands twice, with different counts"
        raise source.error(cause, "Keep one row, or give each sample a file of its own.", line)


_PLAIN, _ANCHORED = 6, 12
_ROW = re.compile(r"\S+\t\d+\t\d+\t[^\t]*\t\d+(?:\.0)?\t[-+.?*](?:(?:\t[^\t]*){3}\t2(?:\t\S+){2})?")
_NAMED_SO = re.compile(r"(?i)junc|(?<![a-z])sj(?![a-z])")


def is_junction_bed(source: Source, beside_genes: bool = False) -> bool:
    """Transcripts of two exons look the same, so the names or the scores must speak for it.

    ``beside_genes`` says that another file is the annotation, so that this one cannot be.
    """
    lines = source.head.split("\n")
    rows = [_fields(line) for line in (lines[:-1] or lines)[:200] if not is_remark(line)]
    if not rows or not all(_ROW.fullmatch("\t".join(fields[:_ANCHORED])) for fields in rows):
        return False
    if _NAMED_SO.search(" ".join([source.plain_name, rows[0][3], lines[0] * is_remark(lines[0])])):
        return True
    scores = {float(fields[4]) for fields in rows}
    if len(rows[0]) == _PLAIN:  # Without anchors, only LeafCutter's empty names tell it from exons.
        return all(fields[3] == "." for fields in rows) and scores != {0}
    return (beside_genes and scores != {0}) or (len(scores) > 1 and 0 not in scores)


def read_junction_bed(source: Source) -> JunctionTable:
    """With twelve columns, the intron lies between two anchors. With six, it is the whole line."""
    table = JunctionTable((sample_name(source),), {})
    for line, text in source.lines():
        if is_remark(text):
            continue
        fields = _fields(text)
        if len(fields) != _PLAIN and len(fields) < _ANCHORED:
            remedy = "Junction BED has six or twelve. Is the file cut off?"
            raise source.error(f"the line has {len(fields)} columns", remedy, line)
        left, right = _anchors(source, fields, line) if len(fields) > _PLAIN else (0, 0)
        junction = junction_at(source, line, [*fields[:3], fields[5]], (left + 1, right))
        table.reads.setdefault(junction, [0])[0] += whole_number(source, fields[4], "count", line)
    return table


def _fields(line: str) -> list[str]:
    return [
        field.strip().strip('"') for field in line.strip().split("\t" if "\t" in line else None)
    ]


def _anchors(source: Source, fields: list[str], line: int) -> list[int]:
    sizes = fields[10].removesuffix(",").split(",")
    if len(sizes) != 2:
        remedy = "A junction has two, one on each side. Give transcripts as the annotation."
        raise source.error(f"the line has {len(sizes)} blocks", remedy, line)
    return [whole_number(source, size, "block size", line) for size in sizes]


STAR, COUNTS, BED = "STAR's junctions", "junction counts", "junction BED"
LEAFCUTTER = "LeafCutter's counts"
_STAR_COLUMNS = 9
_STAR_ROW = re.compile(r"\S+\t[\d.]+\t[\d.]+\t[012](\.0)?\t[0-6](\.0)?\t[01](\.0)?(\t[\d.]*){3}\t*")
_PLACE = re.compile(r"(.+?):(\d+)[-:](\d+)(?::([-+.*]))?")
# LeafCutter names an intron by the exons' bases on either side, its cluster, and perhaps a strand.
_CLUSTERED = re.compile(r"(.+):(\d+):(\d+):clu_\d+(?:_([-+?]|NA))?")


def junction_format(source: Source, beside_genes: bool = False) -> str | None:
    """The words for this kind of junction file, or None if it is none."""
    if is_junction_bed(source, beside_genes):
        return BED
    rows = list(islice(table_rows(source), TITLE_ROWS))
    for place, (_, cells) in enumerate(rows):
        if _CLUSTERED.fullmatch(cells[0]):
            return LEAFCUTTER
        if _is_star(cells):
            return STAR
        if column_roles(cells) or _heads_named_rows(rows, place):
            return COUNTS
    return None


def read_junctions(source: Source) -> JunctionTable:
    """A count table names its samples. Any other file is one sample, named after the file."""
    table = _table(source) if source.head.strip() else JunctionTable((sample_name(source),), {})
    if not table.reads:
        source.notes.add(Kind.UNREAD, "The file lists no junction.")
    return table


def _table(source: Source) -> JunctionTable:
    if is_junction_bed(source, beside_genes=True):
        return read_junction_bed(source)
    rows = table_rows(source)
    start = list(islice(rows, TITLE_ROWS))
    for place, (line, cells) in enumerate(start):
        below = chain(start[place + 1 :], rows)
        if place + 1 < len(start) and _CLUSTERED.fullmatch(start[place + 1][1][0]):
            if place or _CLUSTERED.fullmatch(cells[0]):
                cause = "LeafCutter's table has one line of samples, and then only introns"
                raise source.error(cause, "Give it as LeafCutter wrote it.", line)
            return _leafcutter(source, line, cells[-(len(start[place + 1][1]) - 1) :], below)
        if roles := column_roles(cells):
            return _count_table(source, line, cells, roles, below)
        if _heads_named_rows(start, place):
            samples = cells[-(len(start[place + 1][1]) - 1) :]
            roles = ["place", *["sample"] * len(samples)]
            return _count_table(source, line, ["junction", *samples], roles, below)
        if _is_star(cells):
            # A title or a header may come first. A row with numbers is neither, however faulty.
            data = dropwhile(lambda row: not _has_number(row[1]), chain(start, rows))
            return _star(source, data)
    if len(start[0][1] if start else ()) in (6, 12) and start[0][1][1].isdigit():
        return read_junction_bed(source)
    raise source.error(
        "this is not STAR's SJ.out.tab, junction BED or a table of junction counts",
        "A table needs the headings chrom, intron_first and intron_last, then one for each sample.",
        1,
    )


def _is_star(cells: list[str]) -> bool:
    return bool(_STAR_ROW.fullmatch("\t".join(cells)))


def _has_number(cells: list[str]) -> bool:
    return any(cell.removesuffix(".0").isdigit() for cell in cells)


def _heads_named_rows(rows: list[Row], place: int) -> bool:
    """Whether this is the header of a matrix from R or pandas, whose row names are junctions."""
    if place + 1 >= len(rows) or not _PLACE.fullmatch(rows[place + 1][1][0]):
        return False
    headings, cells = rows[place][1], rows[place + 1][1]
    is_unnamed = len(cells) == len(headings) + 1 or not headings[0]
    return len(cells) > 1 and is_unnamed and cells[-1].isdigit()


def _star(source: Source, rows: Iterator[Row]) -> JunctionTable:
    """Only the uniquely mapped reads count."""
    table = JunctionTable((sample_name(source),), {})
    for line, cells in rows:
        if len(cells) < _STAR_COLUMNS:
            remedy = "STAR writes nine. Is the file cut off?"
            raise source.error(f"the line has {len(cells)} columns", remedy, line)
        add_row(source, line, table, junction_at(source, line, cells[:4]), [cells[6]])
    return table


def _leafcutter(
    source: Source, header_line: int, samples: list[str], rows: Iterator[Row]
) -> JunctionTable:
    """A count may be written over that of its whole cluster, as in ``80/100``."""
    table = _empty_table(source, header_line, samples)
    for line, (name, *cells) in rows:
        if not (found := _CLUSTERED.fullmatch(name)):
            remedy = "LeafCutter writes one like chr1:200:301:clu_1_+."
            raise source.error(f"{shown(name)} is not an intron", remedy, line)
        if len(cells) != len(samples):
            cause = f"the row has {len(cells)} counts for {len(samples)} samples"
            raise source.error(cause, "Give one count under each sample.", line)
        junction = junction_at(source, line, found.groups("."), (1, 1))
        add_row(source, line, table, junction, [cell.partition("/")[0] for cell in cells])
    return table


def _count_table(
    source: Source, header_line: int, headings: list[str], roles: list[str], rows: Iterator[Row]
) -> JunctionTable:
    start = list(islice(rows, TITLE_ROWS))
    if start and all(len(cells) == len(headings) + 1 and cells[-1] for _, cells in start):
        headings, roles = ["", *headings], ["other", *roles]  # R puts no heading over row names.
    table, counted, inwards = _samples_of(source, header_line, headings, roles, start)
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
        junction = junction_at(source, line, where, inwards)
        add_row(source, line, table, junction, [cells[place] for place in counted])
    return table


def _samples_of(
    source: Source, line: int, headings: list[str], roles: list[str], start: list[Row]
) -> tuple[JunctionTable, list[int], tuple[int, int]]:
    """An empty table, the columns of its samples, and how far the introns lie inwards."""
    plain = list(map(plain_heading, headings))
    if {"score", "splicesite"} <= set(plain):  # regtools' annotated table gives the exons' bases.
        return JunctionTable((sample_name(source),), {}), [plain.index("score")], (1, 1)
    if roles.count("unique reads") == 1 and "other reads" in roles:  # STAR's, with a header.
        return JunctionTable((sample_name(source),), {}), [roles.index("unique reads")], (0, 0)
    counted = [place for place, role in enumerate(roles) if role in ("sample", "unique reads")]
    for place in [at for at in counted if _is_text([cells[at : at + 1] for _, cells in start])]:
        counted.remove(place)
        message = f"The column {shown(headings[place])} holds text, so it is no sample."
        source.notes.add(Kind.UNREAD, message, line)
    return _empty_table(source, line, [headings[place] for place in counted]), counted, (0, 0)


def _empty_table(source: Source, header_line: int, samples: list[str]) -> JunctionTable:
    if not samples or len(set(samples)) < len(samples):
        cause = "two samples have one name" if samples else "the table has no sample"
        raise source.error(cause, "Give each sample a column and a name of its own.", header_line)
    return JunctionTable(tuple(samples), {})


def _is_text(column: list[list[str]]) -> bool:
    cells = [cell for row in column for cell in row if cell not in MISSING]
    return bool(cells) and all(cell[0].isalpha() for cell in cells)

"""Reads across splice junctions: STAR's ``SJ.out.tab``, junction BED, and tables of counts."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial
from itertools import dropwhile, islice
from typing import NamedTuple, TypeAlias

from bubbles.formats.annotations.columns import whole_number
from bubbles.formats.report import Kind, shown
from bubbles.formats.source import Source
from bubbles.formats.tables.data_table import (
    MISSING,
    TITLE_ROWS,
    Header,
    Table,
    as_digits,
    bed_rows,
    is_missing_number,
    is_total,
    looks_like_number,
    may_group_thousands,
    without_total_rows,
)
from bubbles.formats.tables.edge_columns import heading_word
from bubbles.formats.tables.edge_layout import SPACE
from bubbles.formats.tables.first_rows import Row
from bubbles.splicing.inputs.sample_columns import Columns, SampleTable, doubt_sums, sample_columns
from bubbles.splicing.inputs.sample_names import name_in_path, sample_name

STAR = "STAR's junctions"
COUNTS = "junction counts"
BED = "junction BED"
LEAFCUTTER = "LeafCutter's counts"
FEATURECOUNTS = "featureCounts' junctions"
NEEDS_HEADINGS = (
    "A table needs the headings chrom, intron_first and intron_last, then one for each sample."
)
#: The headings over the parts of a junction's place.
PLACE_HEADINGS = {
    "chromosome": re.compile(r"chr|chrom|chromosome|seqnames?|seqid|contig"),
    "first base": re.compile(r"(intron|junction|chrom)?(first|start)"),
    "last base": re.compile(r"(intron|junction|chrom)?(last|end|stop)"),
}

_STRANDS = {
    **dict.fromkeys(["+", "1", "+1"], "+"),
    **dict.fromkeys(["-", "2", "-1", "-1.0"], "-"),
    **dict.fromkeys(["0", ".", "*", "?", *MISSING], "."),
}
_WHOLE_PLACE_HEADING = re.compile(r"(junction|intron)(id)?|coordinates")
_UNIQUE_HEADING = re.compile(
    r"(n|num|number)?(of)?uniq(ue|uely)?(map|mapped|mapping)?(reads?|counts?)*"
)
_READS_HEADING = re.compile(r"(n|num)?(reads?|counts?)+")
# What STAR gives after the unique reads.
_AFTER_UNIQUE_HEADING = re.compile(r"(n|num|number)?(of)?multi\w*|\w*overhang")
_SITE_HEADINGS = ("site1chr", "site1location", "site2chr", "site2location")
_PLACE = re.compile(r"(.+?):(\d+)[-:](\d+)(?::([-+.*]))?")
# LeafCutter names an intron by the exons' bases on either side, its cluster, and perhaps a strand.
_CLUSTERED = re.compile(r"(.+):(\d+):(\d+):clu_\d+(?:_([-+?]|NA))?")
_STAR_ROW = re.compile(r"\S+\t\d+\t\d+\t[012]\t[0-6]\t[01](\t([\d.]*|NA|NaN)){3}\t*")
_STAR_COLUMNS = 9
_STAR_UNIQUE_READS = 6
_BED_ROW = re.compile(r"\S+\t\d+\t\d+\t[^\t]*\t\d+\t[-+.?*](?:(?:\t[^\t]*){3}\t2(?:\t\S+){2})?")
_BED_COLUMNS = 6
_BED_COLUMNS_WITH_ANCHORS = 12
_BED_NAME = 3
_BED_SCORE = 4
_BED_STRAND = 5
_BED_BLOCK_SIZES = 10
_SAYS_JUNCTIONS = re.compile(r"(?i)junc|(?<![a-z])sj(?![a-z])")
# How far an intron's first and last base lie inwards of the positions that a file gives.
_AS_GIVEN = (0, 0)
_BETWEEN_EXONS = (1, 1)


class Junction(NamedTuple):
    """An intron, by its first and last base in genome order, counted from 1."""

    chromosome: str
    first: int
    last: int
    strand: str


class JunctionTable(NamedTuple):
    samples: tuple[str, ...]
    reads: dict[Junction, list[int]]
    #: The places of the samples whose count of a junction is missing. ``reads`` has 0 there.
    gaps: Mapping[Junction, list[int]] = {}


#: Gives the junction of a row, or None for a row that is to be left out.
_Locator: TypeAlias = Callable[[Row], Junction | None]


def junction_format(source: Source, beside_genes: bool = False) -> str | None:
    """The words for this kind of junction file, or None if it is none.

    ``beside_genes`` says that another file is the annotation, so that this one cannot be.
    """
    table = Table(source)
    if _is_junction_bed(table, beside_genes):
        return BED
    if table.header(_is_featurecounts_header):
        return FEATURECOUNTS
    if _first_row_with(table, _CLUSTERED):
        return LEAFCUTTER
    if _count_header(table):
        return COUNTS
    return STAR if any(_is_star(row.cells) for row in table.top[:TITLE_ROWS]) else None


def open_junctions(source: Source) -> SampleTable[JunctionTable]:
    """A count table names its samples. Any other file is one sample, named after the file."""
    table = Table(source)
    own = sample_name(source)
    title = junction_format(source, beside_genes=True)
    if title == FEATURECOUNTS:
        return _open_featurecounts(table)
    if title == LEAFCUTTER:
        return _open_leafcutter(table)
    if header := title == COUNTS and _count_header(table):
        return _open_counts(table, header)
    is_named_by_star = source.plain_name.lower().endswith("sj.out.tab")
    if title == STAR or not table.top or (is_named_by_star and not title):
        return SampleTable(
            STAR if table.top else COUNTS, {own: _STAR_UNIQUE_READS}, {}, partial(_star, table)
        )
    first = table.top[0].cells
    has_bed_width = len(first) in (_BED_COLUMNS, _BED_COLUMNS_WITH_ANCHORS)
    if title == BED or (has_bed_width and looks_like_number(first[1])):
        return SampleTable(BED, {own: _BED_SCORE}, {}, partial(_bed, table))
    cause = "this is not STAR's SJ.out.tab, junction BED or a table of junction counts"
    raise source.error(cause, NEEDS_HEADINGS, 1)


def read_junctions(source: Source) -> JunctionTable:
    """With all the samples that the file is taken to have."""
    table = open_junctions(source)
    return table.read(table.samples)


def place_columns(headings: list[str]) -> Columns:
    """The parts of a junction's place that these headings name."""
    columns: Columns = {}
    for column, word in enumerate(map(heading_word, headings)):
        for part, pattern in PLACE_HEADINGS.items():
            if pattern.fullmatch(word):
                columns.setdefault(part, column)
    return columns


def _junction(
    source: Source, line: int, place: Sequence[str], inwards: tuple[int, int] = _AS_GIVEN
) -> Junction:
    """From a chromosome, two positions and a strand."""
    chromosome, start, end, strand = place
    if not chromosome:
        raise source.error("the junction has no chromosome", "Fill it in.", line)
    first = _whole(source, start, "intron's first base", line) + inwards[0]
    last = _whole(source, end, "intron's last base", line) - inwards[1]
    if first > last:
        remedy = "Give the lower position first, on both strands."
        raise source.error(f"the intron runs from {first} to {last}", remedy, line)
    sign = _STRANDS.get(strand) or _STRANDS.get(as_digits(strand))
    if sign is None:
        raise source.error(f"{shown(strand)} is not a strand", "Write +, - or a dot.", line)
    return Junction(chromosome, first, last, sign)


def _whole(source: Source, cell: str, what: str, line: int) -> int:
    if not cell.isdigit():
        if may_group_thousands(cell):
            remedy = "If its mark groups thousands, remove it. Give reads, not normalised counts."
            raise source.error(f"the {what} {shown(cell)} is not a whole number", remedy, line)
        cell = as_digits(cell)
    return whole_number(source, cell, what, line)


def _counted(
    source: Source, rows: Iterator[Row], locate: _Locator, samples: Columns
) -> JunctionTable:
    reads: dict[Junction, list[int]] = {}
    gaps: dict[Junction, list[int]] = {}
    for row in without_total_rows(source, rows):
        junction = locate(row)
        if junction is None:
            continue
        counts = []
        missing = []
        for place, (sample, column) in enumerate(samples.items()):
            cell = row.cells[column]
            if is_missing_number(cell):
                message = (
                    f"A count of {shown(sample)} is missing, so a PSI that needs it is unknown. "
                    "Where a gap means no reads, write 0."
                )
                source.notes.add(Kind.UNREAD, message, row.line)
                missing.append(place)
                cell = "0"
            counts.append(_whole(source, cell, "count", row.line))
        if missing:
            gaps[junction] = missing
        # A junction can stand once for each gene that it lies in, but then with the same counts.
        if reads.setdefault(junction, counts) != counts:
            chromosome, first, last, _ = junction
            cause = f"the junction {chromosome}:{first}-{last} stands twice, with different counts"
            remedy = "Keep one row, or give each sample a file of its own."
            raise source.error(cause, remedy, row.line)
    if not reads:
        source.notes.add(Kind.UNREAD, "The file lists no junction.")
    return JunctionTable(tuple(samples), reads, gaps)


def _first_row_with(table: Table, pattern: re.Pattern[str]) -> tuple[int, int] | None:
    """The row of ``table.top`` and the column where a junction is first named in this way."""
    for place, row in enumerate(table.top[:TITLE_ROWS]):
        for column, cell in enumerate(row.cells):
            if pattern.fullmatch(cell):
                return place, column
    return None


def _is_star(row: list[str]) -> bool:
    return _STAR_ROW.fullmatch("\t".join(map(as_digits, row))) is not None


def _star(table: Table, samples: Columns) -> JunctionTable:
    """Only the uniquely mapped reads count."""
    source = table.source

    def is_title(row: Row) -> bool:
        """A row with positions is none, however faulty."""
        return len(row.cells) < 3 or not any(map(looks_like_number, row.cells[1:3]))

    def locate(row: Row) -> Junction:
        if len(row.cells) < _STAR_COLUMNS:
            remedy = "STAR writes nine. Is the file cut off?"
            raise source.error(f"the line has {len(row.cells)} columns", remedy, row.line)
        return _junction(source, row.line, row.cells[:4])

    return _counted(source, dropwhile(is_title, table.rows()), locate, samples)


def _is_junction_bed(table: Table, beside_genes: bool) -> bool:
    """Transcripts of two exons look the same, so the names or the scores must speak for it."""
    rows = [row.cells for row in islice(bed_rows(table), len(table.top)) if not is_total(row.cells)]
    width = _BED_COLUMNS_WITH_ANCHORS
    fitting = [row for row in rows if _BED_ROW.fullmatch("\t".join(row[:width]))]
    if 2 * len(fitting) <= len(rows):
        return False
    is_faulty = len(fitting) < len(rows)
    rows = fitting
    has_anchors = len(rows[0]) > _BED_COLUMNS
    if not has_anchors and len(place_columns(table.top[0].cells)) == len(PLACE_HEADINGS):
        return False  # A table of counts, whose positions count from 1.
    track_line = table.comments[0].cells if table.comments else []
    if _SAYS_JUNCTIONS.search(" ".join([table.source.plain_name, rows[0][_BED_NAME], *track_line])):
        return True  # Reading it will name the line of any fault.
    if is_faulty:
        return False
    scores = {int(row[_BED_SCORE][:20]) for row in rows}
    if not has_anchors:  # Only LeafCutter's empty names tell it from exons.
        return all(row[_BED_NAME] == "." for row in rows) and scores != {0}
    return (beside_genes and scores != {0}) or (len(scores) > 1 and 0 not in scores)


def _bed(table: Table, samples: Columns) -> JunctionTable:
    """With twelve columns, the intron lies between two anchors. With six, it is the whole line."""
    source = table.source
    reads: dict[Junction, list[int]] = {}
    for line, row in without_total_rows(source, bed_rows(table)):
        if len(row) != _BED_COLUMNS and len(row) < _BED_COLUMNS_WITH_ANCHORS:
            remedy = "Junction BED has six or twelve. Is the file cut off?"
            raise source.error(f"the line has {len(row)} columns", remedy, line)
        left, right = _anchors(source, row, line) if len(row) > _BED_COLUMNS else (0, 0)
        # BED's start counts from 0.
        junction = _junction(source, line, [*row[:3], row[_BED_STRAND]], (left + 1, right))
        reads.setdefault(junction, [0])[0] += whole_number(source, row[_BED_SCORE], "count", line)
    return JunctionTable(tuple(samples), reads)


def _anchors(source: Source, row: list[str], line: int) -> list[int]:
    sizes = row[_BED_BLOCK_SIZES].removesuffix(",").split(",")
    if len(sizes) != 2:
        remedy = "A junction has two, one on each side. Give transcripts as the annotation."
        raise source.error(f"the line has {len(sizes)} blocks", remedy, line)
    return [whole_number(source, size, "block size", line) for size in sizes]


def _open_leafcutter(table: Table) -> SampleTable[JunctionTable]:
    """A count may be written over that of its whole cluster, as in ``80/100``."""
    source = table.source
    first_row, name_column = _first_row_with(table, _CLUSTERED) or (0, 0)
    header = table.header_above(first_row)
    if header is None:
        cause = "LeafCutter's table has one line of samples, and then only introns"
        raise source.error(cause, "Give it as LeafCutter wrote it.", table.top[0].line)

    def locate(row: Row) -> Junction:
        name = row.cells[name_column]
        if not (found := _CLUSTERED.fullmatch(name)):
            remedy = "LeafCutter writes one like chr1:200:301:clu_1_+."
            raise source.error(f"{shown(name)} is not an intron", remedy, row.line)
        return _junction(source, row.line, found.groups("."), _BETWEEN_EXONS)

    def without_totals(row: Row) -> Row:
        return Row(row.line, [re.sub(r"^(\d+)/\d+$", r"\1", cell) for cell in row.cells])

    table.top = [without_totals(row) if row.line > header.line else row for row in table.top]
    samples, left_out = _checked_samples(table, header, [name_column])

    def read(chosen: Columns) -> JunctionTable:
        return _counted(source, map(without_totals, table.records(header)), locate, chosen)

    return SampleTable(LEAFCUTTER, samples, left_out, read)


def _is_featurecounts_header(row: list[str]) -> bool:
    return set(_SITE_HEADINGS) <= set(map(heading_word, row))


def _open_featurecounts(table: Table) -> SampleTable[JunctionTable]:
    """Its ``.jcounts`` gives the exons' bases at a junction, and a column for each BAM file."""
    source = table.source
    header = table.header(_is_featurecounts_header)
    assert header is not None
    words = header.words
    site_columns = [words.index(word) for word in _SITE_HEADINGS]

    def locate(row: Row) -> Junction | None:
        chromosome, start, other_chromosome, end = (row.cells[at] for at in site_columns)
        if chromosome != other_chromosome:
            return None  # A fusion.
        strand = row.cells[words.index("site1strand")] if "site1strand" in words else "."
        return _junction(source, row.line, [chromosome, start, end, strand], _BETWEEN_EXONS)

    its_own = re.compile(r"site[12].+|primarygene|secondarygenes")
    taken = [column for column, word in enumerate(words) if its_own.fullmatch(word)]
    samples, left_out = _checked_samples(table, header, taken)
    by_name = {name_in_path(path): column for path, column in samples.items()}
    if len(by_name) == len(samples):
        samples = by_name

    def read(chosen: Columns) -> JunctionTable:
        return _counted(source, table.records(header), locate, chosen)

    return SampleTable(FEATURECOUNTS, samples, left_out, read)


def _count_header(table: Table) -> Header | None:
    """One that names the parts of a place, or that stands over places such as ``chr1:10-20``."""
    if header := table.header(lambda row: len(place_columns(row)) == len(PLACE_HEADINGS)):
        return header
    named = table.header(_has_heading_of_places)
    # In a table parted by blanks, a title may start with the same word.
    if named and table.delimiter != SPACE:
        return named
    if found := _first_row_with(table, _PLACE):
        first_row, column = found
        header = table.header_above(first_row)
        if header and column < len(header.headings) and len(header.headings) > 1:
            word = header.words[column]
            has_counts = any(map(looks_like_number, table.top[first_row].cells))
            if _WHOLE_PLACE_HEADING.fullmatch(word) or (word in ("", "id", "x") and has_counts):
                return header
    return named


def _has_heading_of_places(row: list[str]) -> bool:
    words = [heading_word(cell) for cell in row if cell]
    is_of_samples = "sample" in words or "condition" in words or "group" in words
    return len(words) > 1 and not is_of_samples and bool(_WHOLE_PLACE_HEADING.fullmatch(words[0]))


def _open_counts(table: Table, header: Header) -> SampleTable[JunctionTable]:
    source = table.source
    words = header.words
    parts = place_columns(header.headings)
    if len(parts) == len(PLACE_HEADINGS):
        place_at = [parts[part] for part in PLACE_HEADINGS]
    else:
        headed = _columns_headed(words, _WHOLE_PLACE_HEADING)
        found = _first_row_with(table, _PLACE)
        place_at = [found[1]] if found else headed[:1]
    strand_at = [column for column, word in enumerate(words) if word == "strand"]
    # regtools' annotated table gives the exons' bases.
    is_from_regtools = "score" in words and "splicesite" in words
    inwards = _BETWEEN_EXONS if is_from_regtools else _AS_GIVEN

    def locate(row: Row) -> Junction:
        place = [row.cells[column] for column in place_at]
        if len(place) > 1:
            place.append(".")
        elif found := _PLACE.fullmatch(place[0]):
            place = list(found.groups("."))
        else:
            cause = f"{shown(place[0])} is not a junction"
            raise source.error(cause, "Write it like chr1:1201-1499.", row.line)
        if strand_at:
            place[-1] = row.cells[strand_at[0]]
        return _junction(source, row.line, place, inwards)

    def read(chosen: Columns) -> JunctionTable:
        doubt_sums(table, header, chosen)
        return _counted(source, table.records(header), locate, chosen)

    taken = [*place_at, *strand_at, *parts.values()]
    only = words.index("score") if is_from_regtools else _column_of_unique_reads(words)
    if only is None:
        return SampleTable(COUNTS, *_checked_samples(table, header, taken), read)
    others = [at for at, word in enumerate(words) if word and at != only and at not in taken]
    left_out = {header.headings[column]: column for column in others}
    return SampleTable(COUNTS, {sample_name(source): only}, left_out, read)


def _columns_headed(words: list[str], pattern: re.Pattern[str]) -> list[int]:
    return [column for column, word in enumerate(words) if pattern.fullmatch(word)]


def _column_of_unique_reads(words: list[str]) -> int | None:
    """If this is STAR's table of one sample, under a header."""
    columns = _columns_headed(words, _UNIQUE_HEADING) or _columns_headed(words, _READS_HEADING)
    if len(columns) == 1 and _columns_headed(words, _AFTER_UNIQUE_HEADING):
        return columns[0]
    return None


def _checked_samples(table: Table, header: Header, taken: list[int]) -> tuple[Columns, Columns]:
    samples, left_out = sample_columns(table, header, taken, holds_counts=True)
    if not samples:
        # With nothing beside it, a score is the count, as it is in junction BED.
        for name in [name for name in left_out if heading_word(name) in ("score", "total")][:1]:
            samples[name] = left_out.pop(name)
    return samples, left_out

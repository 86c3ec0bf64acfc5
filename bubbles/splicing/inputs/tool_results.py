"""The events that rMATS and SUPPA have found."""

from __future__ import annotations

import math
import re
from typing import NamedTuple

from bubbles.formats.annotations.columns import checked_strand, whole_number
from bubbles.formats.annotations.genes import Span
from bubbles.formats.report import Kind, shown
from bubbles.formats.source import Source
from bubbles.formats.tables.data_table import TITLE_ROWS, Header, Table, as_digits
from bubbles.formats.tables.edge_columns import heading_word

RMATS = "rMATS table"
SUPPA = "SUPPA table"

_FLANKS = ("upstreamES", "upstreamEE"), ("downstreamES", "downstreamEE")
# rMATS's headings over the start and end of each exon. A5SS and A3SS have the same.
_ALTERNATIVE_SITE = "A5SS or A3SS"
_RMATS_EXONS = {
    "SE": (("exonStart_0base", "exonEnd"), *_FLANKS),
    "MXE": (("1stExonStart_0base", "1stExonEnd"), ("2ndExonStart_0base", "2ndExonEnd"), *_FLANKS),
    "RI": (("riExonStart_0base", "riExonEnd"), *_FLANKS),
    _ALTERNATIVE_SITE: (
        ("longExonStart_0base", "longExonEnd"),
        ("shortES", "shortEE"),
        ("flankingES", "flankingEE"),
    ),
}
_RMATS_HEADINGS = (
    *("ID", "GeneID", "chr", "strand"),
    *("IncLevel1", "IncLevel2", "IncLevelDifference", "PValue", "FDR"),
    *(heading for exons in _RMATS_EXONS.values() for exon in exons for heading in exon),
)
_RMATS_SPELLINGS = {heading_word(heading): heading for heading in _RMATS_HEADINGS}

_SUPPA_ID = re.compile(r"(.*);(SE|MX|RI|A5|A3|AF|AL):(.+?):((?:\d{1,15}[-:]){3,7}\d{1,15}):([-+.])")
_SUPPA_POSITIONS = {"SE": 4, "MX": 8, "RI": 4, "A5": 4, "A3": 4, "AF": 6, "AL": 6}
_SUPPA_DELTA = "_dPSI"
_SUPPA_P_VALUE = re.compile(r"_p[-.]val")  # R puts a dot for the dash.
# Older versions write this PSI where a gene is not expressed.
_NOT_EXPRESSED = -1
_ROUNDING = 1e-6


class FormOutline(NamedTuple):
    """What a tool says of one form, counted from 1 with both ends included."""

    introns: tuple[Span, ...]
    #: Stretches that lie within one of its exons.
    exonic: tuple[Span, ...] = ()


class ToolRow(NamedTuple):
    """One event as another tool reports it."""

    tool: str
    file: str
    line: int
    id: str
    gene: str
    type: str
    chromosome: str
    strand: str
    #: The form whose share the tool gives, and the other. There are none if the row has no place.
    forms: tuple[FormOutline, ...]
    #: The outer edges of exons that it names. They choose among events with the same introns.
    edges: tuple[int, ...]
    psi: dict[str, float | None]
    delta: float | None = None
    #: Which way round the difference is taken, in words.
    delta_meaning: str = ""
    p: float | None = None
    q: float | None = None


def results_format(source: Source) -> str | None:
    """The words for this kind of table of events, or None if it is none."""
    table = Table(source)
    if table.header(_rmats_type):
        return RMATS
    return SUPPA if _first_suppa_id(table) else None


def read_results(source: Source) -> list[ToolRow]:
    table = Table(source)
    if header := table.header(_rmats_type):
        rows = _read_rmats(table, header)
    elif found := _first_suppa_id(table):
        rows = _read_suppa(table, *found)
    else:
        remedy = "Give a table such as SE.MATS.JC.txt, or a .psi or .dpsi file."
        raise source.error("this is no table of rMATS or SUPPA", remedy)
    if not rows:
        source.notes.add(Kind.UNREAD, "The table lists no event.")
    return rows


def _between(one: int, other: int) -> Span:
    """The intron between the facing edges of two exons."""
    return min(one, other) + 1, max(one, other) - 1


def _through(before: int, exon: Span, after: int) -> FormOutline:
    """The form that takes this exon between two others, which have these facing edges."""
    return FormOutline((_between(before, exon[0]), _between(exon[1], after)), (exon,))


def _share(table: Table, cell: str, what: str, line: int, least: int = 0) -> float | None:
    """A share or a difference of two, from ``least`` to 1, or None where the tool has none."""
    # A share has no thousands, so its comma is a decimal one.
    value = table.number(cell.strip().replace(",", "."), line)
    if value is not None and math.isnan(value):
        return None
    if value is None or not least - _ROUNDING <= value <= 1 + _ROUNDING:
        cause = f"the {what} {shown(cell)} is no number from {least} to 1"
        raise table.source.error(cause, "Give the table as the tool wrote it.", line)
    return value


def _as_rmats_spells(headings: list[str]) -> list[str]:
    """R puts an X before a heading that starts with a digit."""
    words = (heading_word(heading).removeprefix("x") for heading in headings)
    return [_RMATS_SPELLINGS.get(word, own) for word, own in zip(words, headings, strict=True)]


def _rmats_type(headings: list[str]) -> str | None:
    given = set(_as_rmats_spells(headings))
    for kind, exons in _RMATS_EXONS.items():
        if {"chr", "strand", *(heading for exon in exons for heading in exon)} <= given:
            return kind
    return None


def _read_rmats(table: Table, header: Header) -> list[ToolRow]:
    """Any of its five tables, old or new."""
    kind = _rmats_type(header.headings) or ""
    headings = _as_rmats_spells(header.headings)
    return [
        _rmats_row(table, line, kind, dict(zip(headings, row, strict=True)))
        for line, row in table.records(header)
    ]


def _rmats_row(table: Table, line: int, kind: str, row: dict[str, str]) -> ToolRow:
    source = table.source
    exons = []
    for start_heading, end_heading in _RMATS_EXONS[kind]:
        start = whole_number(source, as_digits(row[start_heading]), "start", line)
        end = whole_number(source, as_digits(row[end_heading]), "end", line)
        exons.append((start + 1, end))  # Its starts count from 0.
    strand = checked_strand(source, row["strand"], line)
    if kind == _ALTERNATIVE_SITE:
        long, _, flank = exons
        is_before_flank = (long < flank) == (strand != "-")
        kind = "A5SS" if is_before_flank else "A3SS"

    psi = {}
    for sample in (1, 2):
        for replicate, cell in enumerate(_replicates(row.get(f"IncLevel{sample}", "")), 1):
            if cell:
                psi[f"sample {sample}, replicate {replicate}"] = _share(table, cell, "level", line)
    return ToolRow(
        tool="rMATS",
        file=source.name,
        line=line,
        id=f"{kind} {row.get('ID', line)}",
        gene=row.get("GeneID", ""),
        type=kind,
        chromosome=row["chr"],
        strand=strand,
        forms=_rmats_forms(kind, strand, exons),
        edges=tuple(edge for exon in exons for edge in exon),
        psi=psi,
        delta=_share(table, row.get("IncLevelDifference", ""), "difference", line, least=-1),
        delta_meaning="sample 1 less sample 2",
        p=_share(table, row.get("PValue", ""), "p-value", line),
        q=_share(table, row.get("FDR", ""), "FDR", line),
    )


def _replicates(cell: str) -> list[str]:
    """rMATS gives each level a point, so 0,8 is one level that a spreadsheet has written."""
    return [cell] if re.fullmatch(r"0,\d+|1,0+", cell) else cell.split(",")


def _rmats_forms(kind: str, strand: str, exons: list[Span]) -> tuple[FormOutline, FormOutline]:
    """The inclusion form, and the skipping form."""
    if kind in ("A5SS", "A3SS"):
        long, short, flank = exons
        if long < flank:
            long_edge = long[1]
            short_edge = short[1]
            flank_edge = flank[0]
        else:
            long_edge = long[0]
            short_edge = short[0]
            flank_edge = flank[1]
        extension = min(long_edge, short_edge), max(long_edge, short_edge)
        longer = FormOutline((_between(long_edge, flank_edge),), (extension,))
        return longer, FormOutline((_between(short_edge, flank_edge),))

    left, right = sorted(exons[-2:])
    spliced = FormOutline((_between(left[1], right[0]),))
    if kind == "RI":
        return FormOutline((), ((left[1], right[0]),)), spliced
    first = _through(left[1], exons[0], right[0])
    if kind == "SE":
        return first, spliced
    second = _through(left[1], exons[1], right[0])
    # Of two exclusive exons, rMATS includes the one that is transcribed first.
    return (second, first) if strand == "-" else (first, second)


def _first_suppa_id(table: Table) -> tuple[int, int] | None:
    """The row of ``table.top`` and the column of the first ID that has values after it."""
    for place, row in enumerate(table.top[:TITLE_ROWS]):
        for column, cell in enumerate(row.cells[:-1][:2]):
            if _SUPPA_ID.fullmatch(cell):
                return place, column
    return None


def _read_suppa(table: Table, first_row: int, id_column: int) -> list[ToolRow]:
    """A ``.psi`` file, or a ``.dpsi`` file with a row for each event and pair of conditions."""
    source = table.source
    while first_row > 1 and ";" in "".join(table.top[first_row - 1].cells[: id_column + 1]):
        first_row -= 1  # An ID of another form.
    header = table.header_above(first_row)
    if header is None:
        line = table.top[0].line
        raise source.error("the table has no header", "Give it as SUPPA wrote it.", line)
    headings = [_SUPPA_P_VALUE.sub("_p-val", each) for each in header.headings[id_column + 1 :]]
    pairs = [each.removesuffix(_SUPPA_DELTA) for each in headings if each.endswith(_SUPPA_DELTA)]

    found: list[ToolRow] = []
    for line, row in table.records(header):
        event = _suppa_event(source, line, row[id_column])
        values = dict(zip(headings, row[id_column + 1 :], strict=True))
        for pair in pairs:
            delta = _share(table, values[pair + _SUPPA_DELTA], "difference", line, least=-1)
            p = _share(table, values.get(f"{pair}_p-val", ""), "p-value", line)
            meaning = f"the second of {pair} less the first"
            found.append(event._replace(delta=delta, delta_meaning=meaning, p=p))
        if not pairs:
            psi = {}
            for sample in filter(None, values):
                level = _share(table, values[sample], "PSI", line, least=_NOT_EXPRESSED)
                psi[sample] = None if level == _NOT_EXPRESSED else level
            found.append(event._replace(psi=psi))
    return found


def _suppa_event(source: Source, line: int, name: str) -> ToolRow:
    """An event's ID holds its place."""
    unplaced = ToolRow(
        tool="SUPPA",
        file=source.name,
        line=line,
        id=name,
        gene=name.partition(";")[0],
        type="",
        chromosome="",
        strand=".",
        forms=(),
        edges=(),
        psi={},
    )
    if not (found := _SUPPA_ID.fullmatch(name)):
        return unplaced
    gene, kind, chromosome, coordinates, strand = found.groups()
    edges = tuple(map(int, re.split("[-:]", coordinates)))
    if len(edges) != _SUPPA_POSITIONS[kind]:
        return unplaced
    # A colon joins the edges of an exon, and a dash those of an intron.
    starts_with_exon = re.match(r"\d+:", coordinates) is not None
    forms = _suppa_forms(kind, edges, starts_with_exon)
    return unplaced._replace(
        gene=gene, type=kind, chromosome=chromosome, strand=strand, forms=forms, edges=edges
    )


def _suppa_forms(
    kind: str, edges: tuple[int, ...], starts_with_exon: bool
) -> tuple[FormOutline, FormOutline]:
    """The alternative form, and the other."""

    def with_inner_exon(before: int, start: int, end: int, after: int) -> FormOutline:
        return _through(before, (start, end), after)

    def with_outer_exon(left: int, middle: int, right: int) -> FormOutline:
        if starts_with_exon:
            return FormOutline((_between(middle, right),), ((left, middle),))
        return FormOutline((_between(left, middle),), ((middle, right),))

    if kind == "SE":
        return with_inner_exon(*edges), FormOutline((_between(edges[0], edges[3]),))
    if kind == "MX":
        return with_inner_exon(*edges[:4]), with_inner_exon(*edges[4:])
    if kind == "RI":
        _, before, after, _ = edges
        return FormOutline((), ((before, after),)), FormOutline((_between(before, after),))
    if kind in ("A5", "A3"):
        left, right, other_left, other_right = edges
        moved = (left, other_left) if right == other_right else (right, other_right)
        longer = FormOutline((_between(left, right),), ((min(moved), max(moved)),))
        return longer, FormOutline((_between(other_left, other_right),))
    return with_outer_exon(*edges[:3]), with_outer_exon(*edges[3:])

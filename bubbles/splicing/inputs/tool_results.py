"""The events that rMATS and SUPPA have found."""

from __future__ import annotations

import math
import re
from itertools import chain, dropwhile, islice
from typing import NamedTuple

from bubbles.formats.annotations.columns import checked_strand, whole_number
from bubbles.formats.annotations.genes import Span
from bubbles.formats.report import shown
from bubbles.formats.source import Source
from bubbles.splicing.inputs.rows import MISSING, TITLE_ROWS, plain_heading, table_rows


class FormOutline(NamedTuple):
    """What a tool says of one form, counted from 1 with both ends included."""

    introns: tuple[Span, ...]
    #: Stretches that lie within one of its exons.
    exonic: tuple[Span, ...] = ()


class ToolRow(NamedTuple):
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


def between(one: int, other: int) -> Span:
    """The intron between the facing edges of two exons."""
    return min(one, other) + 1, max(one, other) - 1


def number(source: Source, text: str, what: str, line: int, low: float = 0) -> float | None:
    """A share or a difference of two, from ``low`` to 1, or None where the tool has none."""
    if text.strip() in MISSING:
        return None
    try:
        value = float(text)
    except ValueError:
        value = math.nan
    if not low - 1e-6 <= value <= 1 + 1e-6:
        remedy = "Give the table as the tool wrote it."
        raise source.error(f"the {what} {shown(text)} is no number from {low} to 1", remedy, line)
    return value


_FLANKS = ("upstreamES", "upstreamEE"), ("downstreamES", "downstreamEE")
# The headings over the start and end of each exon. A5SS and A3SS have the same.
_EXONS = {
    "SE": (("exonStart_0base", "exonEnd"), *_FLANKS),
    "MXE": (("1stExonStart_0base", "1stExonEnd"), ("2ndExonStart_0base", "2ndExonEnd"), *_FLANKS),
    "RI": (("riExonStart_0base", "riExonEnd"), *_FLANKS),
    "A5SS or A3SS": (
        ("longExonStart_0base", "longExonEnd"),
        ("shortES", "shortEE"),
        ("flankingES", "flankingEE"),
    ),
}
_OTHERS = "ID GeneID chr strand IncLevel1 IncLevel2 IncLevelDifference PValue FDR"
_SPELLINGS = {
    plain_heading(heading): heading
    for heading in [*_OTHERS.split(), *chain.from_iterable(chain(*_EXONS.values()))]
}


def is_rmats(source: Source) -> bool:
    if "0base" not in source.head.lower():
        return False
    return any(_type_of(cells) for _, cells in islice(table_rows(source), TITLE_ROWS))


def read_rmats(source: Source) -> list[ToolRow]:
    rows = dropwhile(lambda row: not _type_of(row[1]), table_rows(source))
    _, headings = next(rows)
    kind, headings, found = _type_of(headings), _spelled(headings), []
    for line, cells in rows:
        if len(cells) < len(headings):
            cause = f"the row has {len(cells)} cells, and the header {len(headings)}"
            raise source.error(cause, "Is the file cut off?", line)
        # A longer row starts with one of R's row names.
        named = cells[1:] if len(cells) == len(headings) + 1 and cells[-1] else cells
        found.append(_row(source, line, kind, dict(zip(headings, named, strict=False))))
    return found


def _spelled(headings: list[str]) -> list[str]:
    """As rMATS spells them. R puts an X before a heading that starts with a digit."""
    return [_SPELLINGS.get(plain_heading(each).removeprefix("x"), each) for each in headings]


def _type_of(headings: list[str]) -> str:
    for kind, exons in _EXONS.items():
        if {"chr", "strand", *(heading for exon in exons for heading in exon)} <= set(
            _spelled(headings)
        ):
            return kind
    return ""


def _row(source: Source, line: int, kind: str, cells: dict[str, str]) -> ToolRow:
    exons = [
        (
            whole_number(source, cells[start], "start", line) + 1,
            whole_number(source, cells[end], "end", line),
        )
        for start, end in _EXONS[kind]
    ]
    strand = checked_strand(source, cells["strand"], line)
    if kind not in ("SE", "MXE", "RI"):
        kind = "A5SS" if (exons[0] < exons[2]) == (strand != "-") else "A3SS"
    psi = {
        f"sample {sample}, replicate {replicate}": number(source, text, "level", line)
        for sample in (1, 2)
        for replicate, text in enumerate(cells.get(f"IncLevel{sample}", "").split(","), 1)
        if text
    }
    return ToolRow(
        "rMATS",
        source.name,
        line,
        f"{kind} {cells.get('ID', line)}",
        cells.get("GeneID", ""),
        kind,
        cells["chr"],
        strand,
        _forms(kind, strand, exons),
        tuple(edge for exon in exons for edge in exon),
        psi,
        number(source, cells.get("IncLevelDifference", ""), "difference", line, -1),
        "sample 1 less sample 2",
        number(source, cells.get("PValue", ""), "p-value", line),
        number(source, cells.get("FDR", ""), "FDR", line),
    )


def _forms(kind: str, strand: str, exons: list[Span]) -> tuple[FormOutline, FormOutline]:
    """The inclusion form, and the skipping form."""
    if kind in ("A5SS", "A3SS"):
        long, short, flank = exons
        side = int(long < flank)
        moved = min(long[side], short[side]), max(long[side], short[side])
        return (
            FormOutline((between(long[side], flank[1 - side]),), (moved,)),
            FormOutline((between(short[side], flank[1 - side]),)),
        )
    left, right = sorted(exons[-2:])
    whole = between(left[1], right[0])
    if kind == "RI":
        return FormOutline((), ((left[1], right[0]),)), FormOutline((whole,))
    through = [
        FormOutline((between(left[1], exon[0]), between(exon[1], right[0])), (exon,))
        for exon in exons[:-2]
    ]
    if kind == "SE":
        return through[0], FormOutline((whole,))
    # Of two exclusive exons, rMATS includes the one that is transcribed first.
    return (through[1], through[0]) if strand == "-" else (through[0], through[1])


_ID = re.compile(r"(.*);(SE|MX|RI|A5|A3|AF|AL):(.+?):((?:\d{1,15}[-:]){3,7}\d{1,15}):([-+.])")
_POSITIONS = {"SE": 4, "MX": 8, "RI": 4, "A5": 4, "A3": 4, "AF": 6, "AL": 6}
_DELTA, _P_VALUE = "_dPSI", "_p-val"


def is_suppa(source: Source) -> bool:
    rows = islice(table_rows(source), TITLE_ROWS)
    return ";" in source.head and any(_ID.fullmatch(cells[0]) and cells[1:] for _, cells in rows)


def read_suppa(source: Source) -> list[ToolRow]:
    """A ``.dpsi`` file gives a row for each event and each pair of conditions."""
    rows = table_rows(source)
    line, headings = next(rows)
    if _ID.fullmatch(headings[0]):
        raise source.error("the table has no header", "Give it as SUPPA wrote it.", line)
    found: list[ToolRow] = []
    width = None
    for line, (name, *cells) in rows:
        # SUPPA puts no heading over the IDs, but other programs that save the table do.
        width = width or max(len(headings) - 1, min(len(headings), len(cells)))
        if len(cells) != width:
            cause = f"the row has {len(cells)} values, and the header {width}"
            raise source.error(cause, "Give one value under each heading.", line)
        values = dict(zip(headings[len(headings) - width :], cells, strict=True))
        event = _event(source, line, name)
        pairs = [heading.removesuffix(_DELTA) for heading in values if heading.endswith(_DELTA)]
        for pair in pairs:
            delta = number(source, values[pair + _DELTA], "difference", line, -1)
            p = number(source, values.get(pair + _P_VALUE, ""), "p-value", line)
            meaning = f"the second of {pair} less the first"
            found.append(event._replace(delta=delta, delta_meaning=meaning, p=p))
        if not pairs:
            # Older versions write -1 where a gene is not expressed.
            levels = {key: number(source, text, "PSI", line, -1) for key, text in values.items()}
            psi = {key: None if level == -1 else level for key, level in levels.items()}
            found.append(event._replace(psi=psi))
    return found


def _event(source: Source, line: int, name: str) -> ToolRow:
    row = ToolRow("SUPPA", source.name, line, name, name.partition(";")[0], "", "", ".", (), (), {})
    if not (found := _ID.fullmatch(name)):
        return row
    gene, kind, chromosome, coordinates, strand = found.groups()
    edges = tuple(map(int, re.split("[-:]", coordinates)))
    if len(edges) != _POSITIONS[kind]:
        return row
    forms = _forms_suppa(kind, edges, is_left=coordinates.index(":") < coordinates.find("-"))
    return row._replace(
        gene=gene, type=kind, chromosome=chromosome, strand=strand, forms=forms, edges=edges
    )


def _forms_suppa(kind: str, at: tuple[int, ...], is_left: bool) -> tuple[FormOutline, FormOutline]:
    """The alternative form, and the other. ``is_left`` says that the ID starts with an exon."""

    def through(before: int, start: int, end: int, after: int) -> FormOutline:
        return FormOutline((between(before, start), between(end, after)), ((start, end),))

    if kind == "SE":
        return through(*at), FormOutline((between(at[0], at[3]),))
    if kind == "MX":
        return through(*at[:4]), through(*at[4:])
    if kind == "RI":
        return FormOutline((), ((at[1], at[2]),)), FormOutline((between(at[1], at[2]),))
    if kind in ("A5", "A3"):
        low, high = sorted(at[::2] if at[1] == at[3] else at[1::2])
        return FormOutline((between(*at[:2]),), ((low, high),)), FormOutline((between(*at[2:]),))
    one, other = (
        FormOutline((between(b, c),), ((a, b),))
        if is_left
        else FormOutline((between(a, b),), ((b, c),))
        for a, b, c in (at[:3], at[3:])
    )
    return one, other


def results_format(source: Source) -> str | None:
    """The words for this kind of table of events, or None if it is none."""
    if is_rmats(source):
        return "rMATS table"
    return "SUPPA table" if is_suppa(source) else None


def read_results(source: Source) -> list[ToolRow]:
    if is_rmats(source):
        return read_rmats(source)
    if is_suppa(source):
        return read_suppa(source)
    remedy = "Give a table such as SE.MATS.JC.txt, or a .psi or .dpsi file."
    raise source.error("this is no table of rMATS or SUPPA", remedy)

"""The five tables of rMATS, old and new. Their starts count from 0."""

from __future__ import annotations

from itertools import chain, dropwhile, islice

from bubbles.formats.annotations.columns import checked_strand, whole_number
from bubbles.formats.annotations.genes import Span
from bubbles.formats.junctions.rows import TITLE_ROWS, plain_heading, table_rows
from bubbles.formats.results.rows import FormOutline, ToolRow, between, number
from bubbles.formats.source import Source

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

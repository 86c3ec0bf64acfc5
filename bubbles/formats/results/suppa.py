"""SUPPA's ``.psi`` and ``.dpsi`` files. An event's ID holds its place."""

from __future__ import annotations

import re
from itertools import islice

from bubbles.formats.junctions.rows import TITLE_ROWS, table_rows
from bubbles.formats.results.rows import FormOutline, ToolRow, between, number
from bubbles.formats.source import Source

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
    forms = _forms(kind, edges, is_left=coordinates.index(":") < coordinates.find("-"))
    return row._replace(
        gene=gene, type=kind, chromosome=chromosome, strand=strand, forms=forms, edges=edges
    )


def _forms(kind: str, at: tuple[int, ...], is_left: bool) -> tuple[FormOutline, FormOutline]:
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

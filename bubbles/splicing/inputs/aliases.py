"""Tables of the names that one chromosome has: UCSC's ``chromAlias`` and NCBI's assembly report."""

from __future__ import annotations

import re

from bubbles.formats.source import Source
from bubbles.formats.tables.data_table import MISSING, Header, Table, looks_like_number
from bubbles.formats.tables.edge_columns import heading_word

#: A sample or a batch may be called 1 too, but is not also called chr1 or NC_000001.11.
CHROMOSOME = re.compile(r"chr(?:\d+[A-Za-z]?|[XYZWM]|[IVX]+)|(?:N[CTW]_|CM)\d{6,}(?:\.\d+)?")

_REPORT = "# Sequence-Name"
# The columns of an assembly report that name the sequence: its own, GenBank's, RefSeq's and UCSC's.
_REPORT_NAMES = (0, 4, 6, 9)
# UCSC's older tables end each row with the source of the alias, which names no chromosome.
_SOURCES = {"refseq", "genbank", "ensembl", "assembly", "ncbi", "ucsc"}
_HEADING = re.compile(
    r"(ucsc|ensembl|gencode|refseq|genbank|ncbi|insdc|assembly|accession|alias|old|new|from|to)\w*"
    r"|(chr|chrom|chromosome|contig|seq|sequence)?(name|id)?"
)
# A chromosome's own number has no more digits. A longer one is a position or a length.
_MOST_DIGITS = 2


def is_alias_table(source: Source) -> bool:
    """Whether its name or its first line says so."""
    name = source.plain_name.lower()
    if "chromalias" in name or "assembly_report" in name:
        return True
    starts = ("# ucsc\t", "# Assembly name:", _REPORT)
    return source.compression != "workbook" and source.head.startswith(starts)


def has_form_of_aliases(table: Table) -> bool:
    """Whether each row has two names or more, of a chromosome that no other row is about."""
    rows = [row.cells for row in table.top]
    if not any(CHROMOSOME.fullmatch(cell) for row in rows for cell in row):
        return False
    if _header(table):
        return True
    first = next(at for at, row in enumerate(rows) if any(map(CHROMOSOME.fullmatch, row)))
    if (
        first
        and len(_names(rows[0])) > 1
        and not any(re.search(r"\d|^[XYM]T?$", c) for c in rows[0])
    ):
        return False  # Its header names other things.
    rows = rows[first:]
    has_positions = any(sum(map(_is_quantity, row)) > 1 for row in rows)
    has_strands = any(cell in ("+", "-") for row in rows for cell in row)
    if has_positions or has_strands or 2 * sum(len(_names(row)) > 1 for row in rows) <= len(rows):
        return False
    if any(map(_is_source, rows[0])):
        return True
    names = [name for row in rows for name in set(_names(row))]
    return len(set(names)) == len(names)


def read_aliases(source: Source) -> list[list[str]]:
    """For each row, the names that mean one chromosome."""
    table = Table(source)
    if source.compression != "workbook" and _REPORT in source.head:
        return [_names(row.cells, _REPORT_NAMES) for row in table.rows()]
    if header := _header(table):
        columns = [at for at, word in enumerate(header.words) if word and _HEADING.fullmatch(word)]
        return [_names(row.cells, tuple(columns)) for row in table.rows(header.line)]
    return [_names(row.cells) for row in table.rows()]


def _header(table: Table) -> Header | None:
    def is_header(row: list[str]) -> bool:
        words = [heading_word(cell) for cell in row if cell]
        known = [word for word in words if _HEADING.fullmatch(word)]
        is_of_places = "start" in words or "end" in words or "strand" in words
        return len(known) > 1 and not is_of_places and not any(map(CHROMOSOME.fullmatch, row))

    header = table.header(is_header)
    is_comment = header is not None and bool(table.top) and header.line < table.top[0].line
    return None if is_comment else header


def _names(row: list[str], columns: tuple[int, ...] | None = None) -> list[str]:
    if columns is not None:
        row = [cell for column, cell in enumerate(row) if column in columns]
    given = (cell for cell in row if cell not in MISSING and cell != "na")
    return [cell for cell in given if not _is_source(cell) and not _is_quantity(cell)]


def _is_source(cell: str) -> bool:
    return set(cell.split(",")) <= _SOURCES


def _is_quantity(cell: str) -> bool:
    return looks_like_number(cell) and not (cell.isdecimal() and len(cell) <= _MOST_DIGITS)

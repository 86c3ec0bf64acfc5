"""Adjacency lists: a vertex and then its successors, as ``s a b``, ``s: a, b`` or ``s -> a, b``."""

from __future__ import annotations

import re

from bubbles.formats.builder import Builder, Parsed, last_line_may_be_cut
from bubbles.formats.options import ReadOptions
from bubbles.formats.source import Source
from bubbles.formats.tables import cells
from bubbles.formats.tables.edge_layout import ARROW, SPACE
from bubbles.formats.tables.first_rows import FirstRows, declared_in, read_first_rows

# A row in which a colon or an arrow follows the vertex.
_MARKED_ROW = re.compile(
    r"""\s*+(?P<tail>"(?:[^"]|"")*+"|[^"]+?)(?::(?=\s|$|\[)|->|→)(?P<heads>.*)""", re.DOTALL
)


def read(source: Source, options: ReadOptions) -> Parsed:
    builder = Builder(source, options)
    add = builder.edge if options.undirected else builder.arc
    first_rows = read_first_rows(source, options)
    # networkx's other kind has a row for a vertex and its degree, then a row for each successor.
    is_multiline = any(len(row) == 2 and cells.is_attributes(row[1]) for _, row in first_rows.rows)
    between_heads = first_rows.delimiter if options.delimiter else _delimiter_of_heads(first_rows)
    tail = ""
    with last_line_may_be_cut(source):
        for line, text in cells.rows(source, options.skip_lines + 1):
            if cells.is_comment(text):
                if name := declared_in(text, first_rows.delimiter):
                    builder.vertex(name, line)
                continue
            if not is_multiline and (marked := _MARKED_ROW.match(text)):
                row = _marked_cells(marked, between_heads)
            else:
                row = cells.split(text, first_rows.delimiter)
            if not any(row):
                continue
            if is_multiline and tail and cells.is_attributes(row[-1]):
                add(tail, row[0], line)
                continue
            tail = row[0]
            if not tail:
                raise source.error("the row has no vertex", "Name it in the first cell.", line)
            builder.vertex(tail, line)
            if not is_multiline:
                for head in filter(None, row[1:]):
                    add(tail, head, line)
    return builder.finish()


def _delimiter_of_heads(first_rows: FirstRows) -> str:
    """What parts the successors after a colon or an arrow."""
    table = [row.cells for row in first_rows.rows]
    has_commas = first_rows.delimiter == "," or any("," in cell for row in table for cell in row)
    names_have_blanks = first_rows.delimiter == ARROW and any(" " in row[0] for row in table)
    return "," if has_commas or names_have_blanks else SPACE


def _marked_cells(marked: re.Match[str], delimiter: str) -> list[str]:
    heads = marked["heads"].strip().removesuffix(";")
    if heads[:1] + heads[-1:] in ("[]", "{}"):
        heads = heads[1:-1]
    return [cells.unquoted(marked["tail"].strip()), *cells.split(heads, delimiter)]

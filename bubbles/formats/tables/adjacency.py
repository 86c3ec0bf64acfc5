"""Adjacency lists: a vertex and then its successors, as ``s a b``, ``s: a, b`` or ``s -> a, b``."""

from __future__ import annotations

import re

from bubbles.formats.builder import Builder, Parsed, last_line_may_be_cut
from bubbles.formats.options import ReadOptions
from bubbles.formats.source import Source
from bubbles.formats.tables import cells, first_rows

_TAIL = re.compile(r"""\s*+("(?:[^"]|"")*+"|[^"]+?)(?::(?=\s|$|\[)|->|→)(.*)""", re.DOTALL)


def read(source: Source, options: ReadOptions) -> Parsed:
    builder = Builder(source, options)
    add = builder.edge if options.undirected else builder.arc
    found = first_rows.take(source, options)
    # networkx's other kind has a row for a vertex and its degree, then a row for each successor.
    is_multiline = any(len(r.cells) == 2 and cells.is_attributes(r.cells[1]) for r in found.rows)
    has_commas = (
        any("," in cell for row in found.rows for cell in row.cells) or found.delimiter == ","
    )
    has_blanks = found.delimiter == cells.ARROW and any(" " in row.cells[0] for row in found.rows)
    given = found.delimiter if options.delimiter else None
    tail = ""
    with last_line_may_be_cut(source):
        for line, text in cells.rows(source, options.skip_lines + 1):
            if cells.is_comment(text):
                if name := first_rows.declared_in(text, found.delimiter):
                    builder.vertex(name, line)
                continue
            if not is_multiline and (marked := _TAIL.match(text)):
                listed = marked[2].strip().removesuffix(";")
                listed = listed[1:-1] if listed[:1] + listed[-1:] in ("[]", "{}") else listed
                delimiter = given or ("," if has_commas or has_blanks else cells.SPACE)
                row = [cells.unquoted(marked[1].strip()), *cells.split(listed, delimiter)]
            else:
                row = cells.split(text, found.delimiter)
            if not any(row):
                continue
            if is_multiline and tail and cells.is_attributes(row[-1]):
                add(tail, row[0], line)
                continue
            tail = row[0]
            if not tail:
                raise source.error("the row has no vertex", "Name it in the first cell.", line)
            builder.vertex(tail, line)
            for head in () if is_multiline else filter(None, row[1:]):
                add(tail, head, line)
    return builder.finish()

"""Cytoscape's SIF: a vertex, a kind of interaction, and the vertices that it leads to."""

from __future__ import annotations

from bubbles.formats.builder import Builder, Parsed, last_line_may_be_cut
from bubbles.formats.options import ReadOptions
from bubbles.formats.report import Kind, shown
from bubbles.formats.source import Source


def read(source: Source, options: ReadOptions) -> Parsed:
    builder = Builder(source, options)
    add = builder.edge if options.undirected else builder.arc
    # In a file that has tabs, a name may hold spaces.
    delimiter = "\t" if any(b"\t" in chunk for chunk in source.chunks()) else None
    with last_line_may_be_cut(source):
        for line, text in source.lines():
            cells = [cell.strip() for cell in text.split(delimiter) if cell.strip()]
            if len(cells) == 2:
                remedy = "Write TAIL KIND HEAD, or give --input-format edges for plain pairs."
                raise source.error(f"{shown(text)} has no head", remedy, line)
            if cells:
                builder.vertex(cells[0], line)
            for head in cells[2:]:
                arc_count = add(cells[0], head, line) or 1
                builder.label(arc_count, cells[1])
    if builder.numbers and not builder.tails:
        message = "No row has a head, so each names one vertex. Part the cells by tabs or spaces."
        source.notes.add(Kind.UNREAD, message)
    return builder.finish()

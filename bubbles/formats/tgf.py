"""The Trivial Graph Format: a line for each vertex, a line with only #, and a line for each arc."""

from __future__ import annotations

from bubbles.formats.builder import Parsed, last_line_may_be_cut
from bubbles.formats.documents.attributes import DocumentBuilder
from bubbles.formats.options import ReadOptions
from bubbles.formats.report import shown
from bubbles.formats.source import Source


def read(source: Source, options: ReadOptions) -> Parsed:
    """Vertices are named by their IDs. What follows the IDs on a line is a label."""
    builder = DocumentBuilder(source, options)
    is_among_arcs = False
    with last_line_may_be_cut(source):
        for line, text in source.lines():
            fields = text.split()
            if fields == ["#"]:
                is_among_arcs = True
            elif not fields:
                continue
            elif not is_among_arcs:
                builder.declare(fields[0], _label(fields[1:]), line)
            elif len(fields) > 1:
                tail, head, *label = fields
                builder.join(tail, head, not options.undirected, _label(label), line)
            else:
                remedy = "Below the # line, write the IDs of a tail and a head."
                raise source.error(f"{shown(text)} is no arc", remedy, line)
    return builder.build()


def _label(words: list[str]) -> dict[str, str]:
    return {"label": " ".join(words)} if words else {}

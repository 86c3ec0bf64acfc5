"""Edge lists."""

from __future__ import annotations

from bubbles.formats.builder import Builder, Parsed
from bubbles.formats.options import ReadOptions
from bubbles.formats.source import Source


def read(source: Source, options: ReadOptions) -> Parsed:
    builder = Builder(source, options)
    for line, text in source.lines():
        cells = text.replace("->", " ").replace(",", " ").split()
        if text.startswith("# vertex:"):
            builder.vertex(text[9:].strip(), line)
        elif not cells or text.startswith("#") or (line == 1 and text.isdecimal()):
            continue
        elif len(cells) == 1:
            raise source.error("only one name", "Give a tail and a head.", line)
        else:
            builder.arc(cells[0], cells[1], line)
    return builder.finish()

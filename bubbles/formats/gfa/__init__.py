"""GFA 1, 1.1, 1.2 and 2, and rGFA."""

from __future__ import annotations

from bubbles.formats.builder import Parsed, is_large
from bubbles.formats.options import ReadOptions
from bubbles.formats.source import Source


def read(source: Source, options: ReadOptions) -> Parsed:
    if options.lean and is_large(source):
        from bubbles.formats.gfa.scanner import scan

        if parsed := scan(source):
            return parsed
    from bubbles.formats.gfa.reader import Reader

    return Reader(source, options).read()

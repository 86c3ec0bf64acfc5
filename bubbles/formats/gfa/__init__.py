"""GFA 1, 1.1, 1.2 and 2, and rGFA."""

from __future__ import annotations

from bubbles.formats.builder import Parsed
from bubbles.formats.gfa.reader import Reader
from bubbles.formats.options import ReadOptions
from bubbles.formats.source import Source


def read(source: Source, options: ReadOptions) -> Parsed:
    return Reader(source, options).read()

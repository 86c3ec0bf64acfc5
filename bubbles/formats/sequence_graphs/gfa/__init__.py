"""GFA 1, 1.1, 1.2 and 2, and rGFA."""

from __future__ import annotations

from contextlib import suppress

from bubbles.formats.builder import Parsed, is_large
from bubbles.formats.options import ReadOptions
from bubbles.formats.sequence_graphs.gfa.reader import Reader
from bubbles.formats.source import Source


def read(source: Source, options: ReadOptions) -> Parsed:
    parsed = _parse(source, options)
    if options.validate:
        from bubbles.formats.sequence_graphs.gfa.conformance import note_nonconforming

        note_nonconforming(source, parsed)
    return parsed


def _parse(source: Source, options: ReadOptions) -> Parsed:
    if is_large(source):
        from bubbles.formats.numbering import GiveUp
        from bubbles.formats.sequence_graphs.gfa.scanner import scan

        with suppress(GiveUp):
            return scan(source, options)
    return Reader(source, options).read()

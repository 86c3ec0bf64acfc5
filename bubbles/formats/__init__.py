"""Bytes to graphs and back: one module a format, each named in :mod:`.registry`.

>>> reading = read_bytes(b"From;To\\r\\ns;a\\r\\na;t\\r\\ns;t\\r\\n", "pasted")
>>> reading.graph, reading.report.format
(<Graph with 3 vertices and 3 arcs>, 'edges')
"""

from __future__ import annotations

import os
from collections.abc import Mapping
from typing import TYPE_CHECKING

from bubbles.core.errors import LimitError
from bubbles.formats import registry
from bubbles.formats.options import ReadOptions
from bubbles.formats.registry import detect

if TYPE_CHECKING:
    from bubbles.formats.report import Reading
    from bubbles.formats.source import Source

__all__ = ["ReadOptions", "detect", "read", "read_bytes", "read_source"]


def read(path: str | os.PathLike[str], options: ReadOptions | None = None) -> Reading:
    """Read a file, or standard input for ``-``."""
    from bubbles.formats.source import Source

    return read_source(Source.from_path(path, (options or ReadOptions()).encoding), options)


def read_bytes(
    data: bytes,
    name: str,
    options: ReadOptions | None = None,
    companions: Mapping[str, bytes] | None = None,
) -> Reading:
    """Read an upload, with the files that came with it. No path is ever opened."""
    from bubbles.formats.source import Source

    source = Source.from_bytes(data, name, (options or ReadOptions()).encoding, companions)
    return read_source(source, options)


def read_source(source: Source, options: ReadOptions | None = None) -> Reading:
    from bubbles.formats.report import Reading, Report

    options = options or ReadOptions()
    source.salvage = options.salvage
    found = registry.named(options.format) if options.format else detect(source)
    if not found.holds_graph:
        raise source.error(f"this is {found.title}, not a graph", found.advice)
    try:
        graph, *places = found.module.read(source, options)
    except LimitError as error:
        raise LimitError(error.cause, error.remedy, error.file or source.name, error.line) from None
    compression = None if source.compression == "workbook" else source.compression
    report = Report(source.name, found.name, source.encoding, compression, source.notes, *places)
    return Reading(graph, report)

"""Bytes to graphs and back: one module a format, each named in :mod:`.registry`.

>>> reading = read_bytes(b"From;To\\r\\ns;a\\r\\na;t\\r\\ns;t\\r\\n", "pasted")
>>> reading.graph, reading.report.format
(<Graph with 3 vertices and 3 arcs>, 'edges')
"""

from __future__ import annotations

import io
import os
from collections.abc import Mapping
from typing import IO, TYPE_CHECKING

from bubbles.core import work
from bubbles.core.errors import LimitError
from bubbles.formats import registry
from bubbles.formats.options import ReadOptions
from bubbles.formats.registry import detect

if TYPE_CHECKING:
    from bubbles.core.graph import Graph
    from bubbles.formats.report import Reading, Report
    from bubbles.formats.source import Source

__all__ = [
    "ReadOptions",
    "detect",
    "losses",
    "read",
    "read_bytes",
    "read_source",
    "to_bytes",
    "write",
]
_WRITTEN_AT_ONCE = 1 << 16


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
    from bubbles.formats.builder import with_strands_settled
    from bubbles.formats.report import Kind, Reading, Report

    options = options or ReadOptions()
    source.salvage = options.salvage
    if options.format:
        options = options._replace(format=registry.named(options.format).name)
    found = registry.named(options.format) if options.format else detect(source, options)
    if source.compression == "workbook" and found.reader.startswith("tables."):
        found = registry.named("excel")
    if not found.holds_graph:
        raise source.error(f"this is {found.title}, not a graph that is read here", found.advice)
    try:
        graph, *places = found.reader_module().read(source, options)
    except LimitError as error:
        raise LimitError(error.cause, error.remedy, error.file or source.name, error.line) from None
    except RecursionError:  # Only where the limit on nesting was raised very far.
        raise source.error("the nesting is too deep to read", "Flatten it.") from None
    graph = with_strands_settled(graph, source, options.doubled)
    if not graph.vertex_count:
        source.notes.add(Kind.UNREAD, "No vertex was found, so the graph is empty.")
    compression = None if source.compression == "workbook" else source.compression
    report = Report(source.name, found.name, source.encoding, compression, source.notes, *places)
    return Reading(graph, report)


def write(graph: Graph, stream: IO[bytes], format_name: str) -> None:
    found = registry.named(format_name, registry.WRITABLE)
    pieces = []
    size = 0
    for text in found.writer_module().write(graph, found.name):
        pieces.append(text)
        size += len(text)
        if size >= _WRITTEN_AT_ONCE:
            work.spend(size)
            stream.write("".join(pieces).encode(errors="replace"))
            pieces.clear()
            size = 0
    stream.write("".join(pieces).encode(errors="replace"))


def to_bytes(graph: Graph, format_name: str) -> bytes:
    stream = io.BytesIO()
    write(graph, stream, format_name)
    return stream.getvalue()


def losses(graph: Graph, format_name: str, report: Report | None = None) -> list[str]:
    """A sentence on each way in which the written file would differ from the graph.

    With the ``report`` of the graph's reading, also on how the graph differs from its own file.
    """
    from bubbles.core.tags import LEFT_OUT

    writer = registry.named(format_name, registry.WRITABLE).writer_module()
    lost = [str(graph.facts[LEFT_OUT])] if LEFT_OUT in graph.facts else []
    if report:
        lost += report.losses()
    return lost + writer.losses(graph)

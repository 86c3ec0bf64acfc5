"""The top of a table as it was understood, so that a user can see it and correct it."""

from __future__ import annotations

from typing import NamedTuple

from bubbles.core.errors import BubblesError
from bubbles.formats import registry
from bubbles.formats.options import ReadOptions
from bubbles.formats.source import Source
from bubbles.formats.tables import edge_header, excel, first_rows
from bubbles.formats.tables.detection import shape_of
from bubbles.formats.tables.edge_layout import Layout
from bubbles.formats.tables.first_rows import Row


class TablePreview(NamedTuple):
    rows: list[Row]
    delimiter: str
    #: For an edge list whose columns could be found.
    layout: Layout | None
    sheets: list[str]


def preview(source: Source, options: ReadOptions) -> TablePreview | None:
    """Nothing if the file is no table. It works where reading the whole file fails, too."""
    sheets: list[str] = []
    try:
        if source.compression == "workbook":
            sheets = excel.sheet_names(source)
            source, options = excel.as_text(source, options)
            options = options._replace(format=options.format or shape_of(source, options))
        found = (
            registry.named(options.format) if options.format else registry.detect(source, options)
        )
        if not found.reader.startswith("tables.") or found.name == "market":
            return None
        top = first_rows.take(source, options)
    except BubblesError:
        return TablePreview([], "", None, sheets) if sheets else None
    try:
        table = edge_header.find(top, source, options) if found.reader == "tables.edges" else None
    except BubblesError:
        table = None
    return TablePreview(top.rows, top.delimiter, table, sheets)

"""The top of a table as it was understood, so that a user can see it and correct it."""

from __future__ import annotations

from contextlib import suppress
from typing import NamedTuple

from bubbles.core.errors import BubblesError
from bubbles.formats import registry
from bubbles.formats.options import ReadOptions
from bubbles.formats.source import Source
from bubbles.formats.tables import excel
from bubbles.formats.tables.detection import table_format
from bubbles.formats.tables.edge_header import find_layout
from bubbles.formats.tables.edge_layout import EdgeLayout
from bubbles.formats.tables.first_rows import Row, read_first_rows


class TablePreview(NamedTuple):
    rows: list[Row]
    delimiter: str
    #: For an edge list whose columns could be found.
    layout: EdgeLayout | None
    sheets: list[str]


def preview(source: Source, options: ReadOptions) -> TablePreview | None:
    """Nothing if the file is no table. It works where reading the whole file fails, too."""
    sheets: list[str] = []
    try:
        if source.compression == "workbook":
            sheets = excel.sheet_names(source)
            source, options = excel.as_text(source, options)
            options = options._replace(format=options.format or table_format(source, options))
        if options.format:
            found = registry.named(options.format)
        else:
            found = registry.detect(source, options)
        if not found.reader.startswith("tables.") or found.name == "market":
            return None
        first_rows = read_first_rows(source, options)
    except BubblesError:
        return TablePreview([], "", None, sheets) if sheets else None

    layout = None
    if found.reader == "tables.edges":
        with suppress(BubblesError):
            layout = find_layout(first_rows, source, options)
    return TablePreview(first_rows.rows, first_rows.delimiter, layout, sheets)

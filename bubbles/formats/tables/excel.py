"""Excel workbooks: one sheet is turned into text, and read as any other table is."""

from __future__ import annotations

import datetime
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import islice
from typing import Any

from bubbles.core import limits, work
from bubbles.core.errors import BubblesError
from bubbles.formats import registry
from bubbles.formats.builder import Parsed
from bubbles.formats.options import ReadOptions
from bubbles.formats.report import Kind, shown
from bubbles.formats.source import Source
from bubbles.formats.tables import cells
from bubbles.formats.tables.detection import table_format
from bubbles.formats.tables.edge_columns import tail_and_head_in

_MOST_ROWS = 1 << 20  # Excel's own limit.
# Real sheets unpack to 10 or 20 times their size.
_MOST_GROWTH = 200
_HARMLESS_BYTES = 1 << 22
# An empty cell costs no bytes in the file, but a pointer here.
_BYTES_A_CELL = 8
# Names stand in the first columns.
_COLUMNS_OF_NAMES = 3
_ROWS_TRIED = 15
_SAVE_AGAIN = "Save it again as .xlsx, or as CSV."


def read(source: Source, options: ReadOptions) -> Parsed:
    table, options = as_text(source, options)
    format_name = options.format or table_format(table, options)
    return registry.named(format_name).reader_module().read(table, options)


def as_text(source: Source, options: ReadOptions) -> tuple[Source, ReadOptions]:
    """The chosen sheet with a line for each row, and the options that read that text."""
    with _opened(source) as sheets:
        rows = _sheet_rows(source, _chosen_sheet(source, sheets, options.sheet))
    # Text that was pasted into one column still has its own delimiters.
    is_pasted = all(sum(map(bool, row)) < 2 for row in rows)
    if is_pasted:
        lines = ["".join(row) for row in rows]
    else:
        lines = [_as_line(row) for row in rows]
        options = options._replace(delimiter="tab")
    if options.format == "excel":
        options = options._replace(format=None)
    text = "".join(f"{line}\n" for line in lines)
    table = Source.from_bytes(text.encode(errors="replace"), source.name)
    table.notes = source.notes
    return table, options


def sheet_names(source: Source) -> list[str]:
    with _opened(source) as sheets:
        return [sheet.title for sheet in sheets]


@contextmanager
def _opened(source: Source) -> Iterator[list[Any]]:
    if source.compression != "workbook":
        raise source.error("this is not an Excel workbook", _SAVE_AGAIN)
    import openpyxl

    try:
        _check_archive(source)
        with warnings.catch_warnings(action="ignore"):  # Of styles and extensions.
            yield openpyxl.load_workbook(
                source.packed(), read_only=True, data_only=True, keep_links=False
            ).worksheets
    except (BubblesError, MemoryError):
        raise
    except Exception as error:  # A damaged part can fail anywhere in openpyxl.
        raise source.error(f"the workbook is damaged ({error})", _SAVE_AGAIN) from None


def _check_archive(source: Source) -> None:
    archive = zipfile.ZipFile(source.packed())
    size = sum(member.file_size for member in archive.infolist())
    limits.UNPACKED_BYTES.check(size, "the unpacked workbook", source.name)
    limits.LINE_BYTES.check(size, "a document that is read whole", source.name)
    if size > max(_HARMLESS_BYTES, _MOST_GROWTH * source.size):
        growth = size // source.size
        cause = f"the workbook unpacks to {growth:,} times its size, as no real one does"
        raise source.error(cause, _SAVE_AGAIN)
    for member in archive.infolist():
        if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise source.error("the workbook is packed in an unusual way", _SAVE_AGAIN)
        # Given a count, zipfile unpacks no more than that, whatever the archive claims.
        if b"<!ENTITY" in archive.open(member).read(member.file_size).replace(b"\0", b""):
            raise source.error("the workbook declares XML entities", _SAVE_AGAIN)


def _sheet_rows(source: Source, sheet: Any) -> list[list[str]]:
    rows = []
    size = 0
    for line, row in enumerate(_rows(sheet, _MOST_ROWS), 1):
        rows.append([_text(cell) for cell in row])
        size += sum(len(text) + _BYTES_A_CELL for text in rows[-1])
        if row:
            limits.LINE_BYTES.check(size, "a document that is read whole", source.name)
            work.spend(20 * work.PYTHON_STEP * len(row))
        for cell in row[:_COLUMNS_OF_NAMES]:
            if isinstance(cell.value, datetime.date):
                message = f"The cell {cell.coordinate} holds a date. If Excel made it of a name"
                source.notes.add(Kind.UNREAD, f"{message}, retype that as text.", line)
    return rows


def _rows(sheet: Any, most: int) -> Iterator[tuple[Any, ...]]:
    sheet.reset_dimensions()  # The size that a sheet claims is often wrong.
    return islice(sheet.iter_rows(), most)


def _chosen_sheet(source: Source, sheets: list[Any], wanted: str | None) -> Any:
    titles = [sheet.title.casefold() for sheet in sheets]
    listed = shown(", ".join(sheet.title for sheet in sheets), 200)
    if wanted is not None:
        if wanted.casefold() in titles:
            return sheets[titles.index(wanted.casefold())]
        if wanted in map(str, range(1, len(sheets) + 1)):
            return sheets[int(wanted) - 1]
        raise source.error(f"there is no sheet {wanted!r}", f"Give --sheet one of {listed}.")
    tops = [_top_of(sheet) for sheet in sheets]
    filled = [place for place, top in enumerate(tops) if any(map(any, top))]

    def merit(place: int) -> tuple[bool, bool, bool]:
        has_header = any(map(tail_and_head_in, tops[place]))
        is_named = re.match(r"edge|arc|link|graph|matrix", titles[place]) is not None
        is_table = any(sum(map(bool, row)) > 1 for row in tops[place])
        return has_header, is_named, is_table

    best = sheets[max(filled, key=merit, default=0)]
    if len(filled) > 1:
        message = f"Of the sheets {listed}, only {shown(best.title)} was read."
        source.notes.add_once(Kind.AMBIGUOUS, f"{message} Give --sheet to choose or confirm it.")
    return best


def _top_of(sheet: Any) -> list[list[str]]:
    return [[_text(cell) for cell in row] for row in _rows(sheet, _ROWS_TRIED)]


def _text(cell: Any) -> str:
    """A cell as the sheet shows it."""
    value = cell.value
    if value is None:
        return ""
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    if isinstance(value, int) and not cell.number_format.strip("0"):
        return str(value).zfill(len(cell.number_format))
    return re.sub(r"[\r\n]+", " ", str(value)).strip()


def _as_line(row: list[str]) -> str:
    if row and row[0].startswith("# "):
        return " ".join(row)
    return "\t".join(cells.quoted(text) if text else "" for text in row)

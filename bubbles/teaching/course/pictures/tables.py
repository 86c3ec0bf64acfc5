"""The picture of a table of figures."""

from __future__ import annotations

from bubbles.teaching.course.fields import Fields
from bubbles.teaching.course.lesson import StillPicture
from bubbles.teaching.course.notation import Nameable

_MOST_ROWS = 40
_MOST_COLUMNS = 10
_LARGEST_AMOUNT = 1e18


def table_picture(fields: Fields) -> StillPicture:
    """A table under its row of headings. The text lights a row by its first cell."""
    fields.allow("caption", "table", "bars")
    rows = fields.required("table", list)
    if not 2 <= len(rows) <= _MOST_ROWS or not all(isinstance(row, list) for row in rows):
        cause = f"table must be a list of 2 to {_MOST_ROWS} rows, each a list of cells"
        raise fields.error(cause, key="table")
    for number, row in enumerate(rows, 1):
        if not 0 < len(row) <= _MOST_COLUMNS or len(row) != len(rows[0]):
            cause = f"row {number} needs as many cells as the first, and 1 to {_MOST_COLUMNS}"
            raise fields.error(cause, key="table", quoted=str(row[0]) if row else "[]")
        if not all(type(cell) is str or _is_amount(cell, -_LARGEST_AMOUNT) for cell in row):
            raise fields.error(f"a cell of row {number} is neither text nor a number", key="table")
    headings, *body = rows
    names = fields.texts("bars")
    bars = [headings.index(name) for name in names if name in headings]
    if len(bars) < len(names) or not all(_is_amount(row[at], 0) for at in bars for row in body):
        cause = "bars must list the headings of columns that hold numbers, none below 0"
        raise fields.error(cause, key="bars")
    ids = {str(row[0]): number for number, row in enumerate(body)}
    return StillPicture(
        Nameable(ids), views={"table": {"headings": headings, "rows": body, "bars": bars}}
    )


def _is_amount(cell: object, least: float) -> bool:
    if isinstance(cell, bool) or not isinstance(cell, int | float):
        return False
    return least <= cell <= _LARGEST_AMOUNT

"""A paged table whose rows can be picked, with its CSV download."""

from __future__ import annotations

import csv
import io
import json
import zlib
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
import streamlit as st

from bubbles.core import limits
from bubbles.core.arrays import Array
from bubbles.core.words import clipped, counted
from bubbles.ui import state
from bubbles.ui.components import STATIC, mount
from bubbles.ui.text import file_name, spreadsheet_cell
from bubbles.ui.widgets.previews import ShownRows, last_click, note_click

PAGE_ROWS = 50
_CSV_ROWS = 10_000
_LONGEST_CELL = 400
_MOST_CSV_BYTES = 2**29


class Sorting(NamedTuple):
    """How rows that are not made yet can be sorted."""

    #: All values of the columns that can, by their headings.
    keys: Mapping[str, Array]
    #: The rows in these places.
    take: Callable[[Array], pd.DataFrame]


@dataclass(frozen=True)
class Rows:
    """Rows that are made only when someone looks at them."""

    count: int
    #: The rows from ``start`` up to ``stop``.
    page: Callable[[int, int], pd.DataFrame]
    #: The same for the download, where the page abridges its cells.
    in_full: Callable[[int, int], pd.DataFrame] | None = None
    sorting: Sorting | None = None


@dataclass
class _View:
    count: int
    page: int = 0
    selected: int | None = None
    #: A column, and whether it descends.
    sort: tuple[int, bool] | None = None


@dataclass
class _Tables:
    #: The page and order of each table, by its key.
    views: dict[str, _View] = field(default_factory=dict)


def table(
    rows: pd.DataFrame | Rows,
    key: str,
    *,
    selected: int | None = None,
    on_pick: Callable[[int], object] | None = None,
    height: int | str = 360,
    empty: str = "Nothing to list.",
) -> ShownRows:
    """Show rows as plain text. ``selected`` and ``on_pick`` count rows from 0, as they are given.

    The table turns to the selected row when that changes. A data frame also sorts by any column.
    A height in pixels is the most that the table takes, and a CSS height is taken in full.
    Pass the result to ``send_previews`` if a row changes pictures.
    """
    count = rows.count if isinstance(rows, Rows) else len(rows)
    view = state.current().page_state(_Tables).views.setdefault(key, _View(count))
    source, order = _sorted(rows, view.sort)
    if selected is not None and not 0 <= selected < count:
        selected = None
    place = selected if order is None or selected is None else int(np.argmax(order == selected))
    if place is not None and (selected, count) != (view.selected, view.count):
        view.page = place // PAGE_ROWS
    pages = max(-(-count // PAGE_ROWS), 1)
    view.selected, view.count, view.page = selected, count, min(view.page, pages - 1)
    start, stop = view.page * PAGE_ROWS, min((view.page + 1) * PAGE_ROWS, count)
    frame = source.page(start, stop)
    cells = [list(map(_cell, row)) for row in frame.to_numpy(object).tolist()]
    shown = ShownRows(
        key,
        list(range(start, stop)) if order is None else order[start:stop].tolist(),
        place - start if place is not None and start <= place < stop else None,
        zlib.crc32(json.dumps(cells).encode()),
        st.container(key=f"framed-{key}", gap=None),
    )

    def on_event(event: dict[str, Any]) -> None:
        if isinstance(time := event.get("time"), int | float):
            note_click(time)
        if on_pick and event.get("pick") in range(stop - start):
            on_pick(shown.rows[int(event["pick"])])
        elif isinstance(event.get("page"), int):
            view.page = max(event["page"], 0)
        elif event.get("sort") in range(frame.shape[1]):
            column = int(event["sort"])
            view.sort, view.page = (column, view.sort == (column, False)), 0

    data = {
        "label": key.replace("-", " "),
        "columns": [
            {"name": str(name), "numeric": kind.kind in "iuf", "sortable": _sorts_by(rows, name)}
            for name, kind in frame.dtypes.items()
        ],
        "rows": cells,
        "checksum": shown.checksum,
        "selected": shown.selected,
        "heard": last_click(),
        "range": f"{start + 1:,}–{stop:,} of {count:,}" if pages > 1 else counted(count, "row"),
        "page": view.page,
        "pages": pages,
        "sort": view.sort,
        "pickable": on_pick is not None,
        "height": f"{height}px" if isinstance(height, int) else height,
        "fixed": isinstance(height, str),
        "empty": empty,
    }
    with shown.container:
        mount(STATIC / "table.js", key, data, on_event)
        _download(source, key)
    return shown


def to_csv(rows: pd.DataFrame | Rows) -> bytes:
    """CSV that a spreadsheet opens as UTF-8, and in which no text is a formula.

    Past the limit on results, or half a gigabyte, a last line says that the rest is left out.
    """
    if not isinstance(rows, Rows):
        whole = rows
        rows = Rows(len(whole), lambda start, stop: whole.iloc[start:stop])
    stream = io.StringIO()
    writer = csv.writer(stream)
    most = min(rows.count, limits.RESULTS.value)
    done = 0
    step = 1
    read = rows.in_full or rows.page
    writer.writerow(map(spreadsheet_cell, read(0, 0).columns))
    while done < most and stream.tell() < _MOST_CSV_BYTES:
        frame = read(done, min(done + step, most))
        writer.writerows(map(spreadsheet_cell, row) for row in frame.to_numpy(object, True, ""))
        # Rows can be of any length, so the batches start small.
        done, step = min(done + step, most), min(2 * step, _CSV_ROWS)
    if done < rows.count:
        writer.writerow([f"Cut after {done:,} of {rows.count:,} rows. The command line lists all."])
    return stream.getvalue().encode("utf-8-sig", errors="replace")


def _download(rows: Rows, key: str) -> None:
    name = file_name(state.current().name, f"-{key}.csv")
    st.download_button(
        "Download CSV",
        lambda: to_csv(rows),
        name,
        "text/csv",
        key=f"foot-{key}",
        on_click="ignore",
        type="tertiary",
    )


def _sorts_by(rows: pd.DataFrame | Rows, heading: object) -> bool:
    if not isinstance(rows, Rows):
        return True
    return rows.sorting is not None and heading in rows.sorting.keys


def _sorted(rows: pd.DataFrame | Rows, sort: tuple[int, bool] | None) -> tuple[Rows, Any]:
    """The rows as they are shown, and the given place of each, or None if that is unchanged."""
    if not isinstance(rows, Rows):
        order = _order(rows, sort)
        return Rows(len(rows), lambda start, stop: rows.iloc[order[start:stop]]), order
    if sort is None or rows.sorting is None:
        return rows, None
    column, descends = sort
    keys, take = rows.sorting
    heading = dict(enumerate(rows.page(0, 0).columns)).get(column, "")
    if heading not in keys:
        return rows, None
    order = _order(pd.DataFrame({heading: keys[heading]}), (0, descends))
    return replace(rows, page=lambda start, stop: take(order[start:stop])), order


def _order(frame: pd.DataFrame, sort: tuple[int, bool] | None) -> Any:
    if sort is None or sort[0] >= frame.shape[1]:
        return np.arange(len(frame))
    column = frame.iloc[:, sort[0]].reset_index(drop=True)
    try:
        return column.sort_values(ascending=not sort[1], kind="stable").index.to_numpy()
    except TypeError:  # Numbers and texts in one column.
        return _order(column.astype(str).to_frame(), (0, sort[1]))


def _cell(value: Any) -> str:
    if isinstance(value, str):
        return clipped(value, _LONGEST_CELL, head=_LONGEST_CELL)
    if isinstance(value, bool | np.bool_):
        return "yes" if value else "no"
    if pd.isna(value) is True:
        return ""
    if isinstance(value, float | np.floating):
        value = float(value)
        return f"{value:,.0f}" if abs(value) >= 1000 else f"{value:.3g}"
    return f"{value:,}" if isinstance(value, int | np.integer) else str(value)

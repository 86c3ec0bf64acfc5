"""The controls that say how to read a file, in place of the command line's options."""

from __future__ import annotations

import re
from collections.abc import Sequence
from functools import partial
from typing import Any

import streamlit as st

from bubbles.formats import registry
from bubbles.formats.options import ReadOptions
from bubbles.formats.report import Report
from bubbles.formats.tables import cells
from bubbles.formats.tables.preview import Preview
from bubbles.ui import widgets
from bubbles.ui.text import plain

_OPTIONS = "loading.options"
_WIDTH = 120
_ENCODINGS = ("utf-8", "utf-16", "cp1252", "cp1250", "cp1251", "mac-roman", "shift-jis", "gbk")
# Messages name the command line's options. Here, each is a control.
_CONTROLS = {
    "--input-format": "Format",
    "--delimiter": "Delimiter",
    "--no-header": "Header “no”",
    "--header": "Header “yes”",
    "--columns": "Tail and Head",
    "--skip-lines": "Skip lines",
    "--sheet": "Sheet",
    "--undirected": "Undirected",
    "--encoding": "Encoding",
}
_VALUES = "|".join([*registry.READABLE, *cells.NAMES, "both", "forward"])
_OPTION = re.compile(rf"([Gg]ive )?({'|'.join(_CONTROLS)})(?: ({_VALUES})\b)?")


def chosen_options() -> ReadOptions:
    # They are kept apart from their widgets, which vanish while a long file is read.
    return st.session_state.get(_OPTIONS, ReadOptions())


def forget_options() -> None:
    st.session_state.pop(_OPTIONS, None)


def worded(message: str) -> str:
    """A reader's message as Markdown, with each option called by the name of its control."""

    def control(found: re.Match[str]) -> str:
        verb = {"Give ": "Use ", "give ": "use "}.get(found[1], "")
        return verb + _CONTROLS[found[2]] + (f" “{found[3]}”" if found[3] else "")

    return plain(_OPTION.sub(control, message))


def column_titles(top: Preview) -> list[str]:
    header = top.layout.header if top.layout else ()
    width = max([len(header), *(len(row.cells) for row in top.rows)])
    return [(header[p] if p < len(header) else "") or f"Column {p + 1}" for p in range(width)]


def show_corrections(top: Preview | None, found: Report | None, doubts: str) -> None:
    """The controls, which stand open if a doubt names one. ``found`` is None after a fault."""
    options = chosen_options()
    is_cut = options.salvage or (found is None and "cut off" in doubts)
    is_needed = is_cut or bool(_OPTION.search(doubts)) or options != ReadOptions()
    with st.expander("Read it another way", expanded=is_needed):
        if is_cut:
            st.toggle("Read what there is of a cut-off file", **_bound("salvage"))
        with st.container(horizontal=True):
            if top and top.sheets:
                _choice("Sheet", "sheet", top.sheets)
            if top and top.rows:
                _table_choices(top)
            _choice("Undirected", "undirected", ["both", "forward"], "no")
            _choice("Format", "format", registry.READABLE, found.format if found else None)
            _choice("Encoding", "encoding", _ENCODINGS, found.encoding if found else None)
            if top or options.skip_lines:
                st.number_input("Skip lines", 0, 10**6, width=_WIDTH, **_bound("skip_lines"))


def _table_choices(top: Preview) -> None:
    titles = column_titles(top)[:100]
    ends = [top.layout.tail, top.layout.head] if top.layout else [0, 1]

    def choose(end: int, column: int | None) -> None:
        if column is None:
            _change(columns=None)
            return
        # Giving one end the other's column swaps the two.
        other = ends[end] if column == ends[1 - end] else ends[1 - end]
        tail, head = (other, column) if end else (column, other)
        _change(columns=(str(tail + 1), str(head + 1)))

    for end, label in enumerate(["Tail", "Head"]):
        is_listed = ends[end] < len(titles)
        value = ends[end] if chosen_options().columns and is_listed else None
        st.selectbox(
            label,
            range(len(titles)),
            None,
            titles.__getitem__,
            placeholder=titles[ends[end]] if is_listed else "none",
            width=_WIDTH,
            **widgets.bound(f"loading.{label}", value, partial(choose, end)),
        )
    has_header = bool(top.layout and top.layout.header)
    _choice("Header", "header", [True, False], _said(has_header))
    if not top.sheets:
        _choice("Delimiter", "delimiter", [*cells.NAMES, "|"], cells.name_of(top.delimiter))


def _choice(label: str, name: str, choices: Sequence[Any], found: str | None = None) -> None:
    """A box that shows what was found, in grey, until the user picks something."""
    st.selectbox(
        label, choices, None, _said, placeholder=found or "detect", width=_WIDTH, **_bound(name)
    )


def _said(choice: object) -> str:
    return ("yes" if choice else "no") if isinstance(choice, bool) else str(choice)


def _bound(name: str) -> dict[str, Any]:
    value = getattr(chosen_options(), name)
    return widgets.bound(f"loading.{name}", value, lambda new: _change(**{name: new}))


def _change(**choices: Any) -> None:
    st.session_state[_OPTIONS] = chosen_options()._replace(**choices)

"""The controls that say how to read a file, in place of the command line's options."""

from __future__ import annotations

import secrets
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import Any

import streamlit as st

from bubbles.formats import registry
from bubbles.formats.options import ENCODINGS, ReadOptions
from bubbles.formats.report import Reading, Report
from bubbles.formats.tables import cells
from bubbles.formats.tables.preview import TablePreview
from bubbles.ui.option_words import for_reading, names_reading_option
from bubbles.ui.state import visit_state
from bubbles.ui.text import plain
from bubbles.ui.widgets import controls

_WIDTH = 120


@dataclass
class Corrections:
    """How one input is to be read. It outlasts its widgets, which vanish during a long read."""

    #: What tells the input from any other.
    identity: Hashable
    options: ReadOptions = field(default_factory=ReadOptions)
    #: The options with which the input was last opened.
    opened: ReadOptions | None = None
    #: What they gave.
    reading: Reading | None = None
    # Each input has widgets of its own, so that a late change to one cannot reach the next.
    _token: str = field(default_factory=lambda: secrets.token_hex(4))

    def change(self, **choices: Any) -> None:
        self.options = self.options._replace(**choices)

    def bound(self, name: str) -> dict[str, Any]:
        value = getattr(self.options, name)
        return controls.bound(self.key(name), value, lambda new: self.change(**{name: new}))

    def key(self, name: str) -> str:
        return f"correction-{self._token}-{name}"


@dataclass
class _LastInput:
    corrections: Corrections | None = None


def corrections_of(identity: Hashable) -> Corrections:
    """Those made to this input so far. Another input starts with none."""
    last = visit_state(_LastInput)
    if last.corrections is None or last.corrections.identity != identity:
        last.corrections = Corrections(identity)
    return last.corrections


def forget_corrections() -> None:
    visit_state(_LastInput).corrections = None


def worded(message: str) -> str:
    """A reader's message as Markdown, with each option called by the name of its control."""
    return plain(for_reading(message))


def column_titles(top: TablePreview) -> list[str]:
    header = top.layout.header if top.layout else ()
    width = max([len(header), *(len(row.cells) for row in top.rows)])
    return [(header[p] if p < len(header) else "") or f"Column {p + 1}" for p in range(width)]


def show_corrections(
    made: Corrections, top: TablePreview | None, found: Report | None, doubts: str
) -> None:
    """The controls, which stand open if a doubt names one. ``found`` is None after a fault."""
    options = made.options
    is_cut = options.salvage or (found is None and "cut off" in doubts)
    is_needed = is_cut or names_reading_option(doubts) or options != ReadOptions()
    with st.expander("Read it another way", expanded=is_needed):
        if is_cut:
            st.toggle("Read what there is of a cut-off file", **made.bound("salvage"))
        with st.container(horizontal=True):
            if top and top.sheets:
                _choice(made, "Sheet", "sheet", top.sheets)
            if top and top.rows:
                _table_choices(made, top)
            _choice(made, "Undirected", "undirected", ["both", "forward"], "no")
            st.selectbox(
                "Parallel arcs", ["merge", "split"], width=_WIDTH, **made.bound("parallel_arcs")
            )
            if options.doubled is not None or "--doubled" in doubts:
                _choice(made, "Two strands", "doubled", [True, False], "no")
            _choice(made, "Format", "format", registry.READABLE, found.format if found else None)
            _choice(made, "Encoding", "encoding", ENCODINGS, found.encoding if found else None)
            if top or options.skip_lines:
                st.number_input("Skip lines", 0, 10**6, width=_WIDTH, **made.bound("skip_lines"))


def _table_choices(made: Corrections, top: TablePreview) -> None:
    titles = column_titles(top)[:100]
    ends = [top.layout.tail, top.layout.head] if top.layout else [0, 1]

    def choose(end: int, column: int | None) -> None:
        if column is None:
            made.change(columns=None)
            return
        # Giving one end the other's column swaps the two.
        other = ends[end] if column == ends[1 - end] else ends[1 - end]
        tail, head = (other, column) if end else (column, other)
        made.change(columns=(str(tail + 1), str(head + 1)))

    for end, label in enumerate(["Tail", "Head"]):
        is_listed = ends[end] < len(titles)
        value = ends[end] if made.options.columns and is_listed else None
        st.selectbox(
            label,
            range(len(titles)),
            None,
            titles.__getitem__,
            placeholder=titles[ends[end]] if is_listed else "none",
            width=_WIDTH,
            **controls.bound(made.key(label), value, partial(choose, end)),
        )
    has_header = bool(top.layout and top.layout.header)
    _choice(made, "Header", "header", [True, False], _said(has_header))
    if not top.sheets:
        _choice(made, "Delimiter", "delimiter", [*cells.NAMES, "|"], cells.name_of(top.delimiter))


def _choice(
    made: Corrections, label: str, name: str, choices: Sequence[Any], found: str | None = None
) -> None:
    """A box that shows what was found, in grey, until the user picks something."""
    st.selectbox(
        label, choices, None, _said, placeholder=found or "detect", width=_WIDTH, **made.bound(name)
    )


def _said(choice: object) -> str:
    if isinstance(choice, bool):
        return "yes" if choice else "no"
    return str(choice)

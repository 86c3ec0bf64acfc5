"""Opening a user's own graph: by upload or by paste, with how it was read in view to correct."""

from __future__ import annotations

import re
from collections.abc import Hashable, Mapping, Sequence
from functools import partial
from typing import Any, NamedTuple

import pandas as pd
import streamlit as st

from bubbles import formats
from bubbles.core.errors import BubblesError
from bubbles.core.words import counted
from bubbles.formats import registry
from bubbles.formats.options import ReadOptions
from bubbles.formats.report import Reading
from bubbles.formats.source import Source, plain_name
from bubbles.formats.tables import cells
from bubbles.formats.tables.preview import Preview, preview
from bubbles.ui import jobs, state, widgets
from bubbles.ui.table import table
from bubbles.ui.text import plain

_COMPANIONS = (".nodes", ".abundance")
_EXAMPLE = "s a\ns b\na t\nb t"
_PREVIEW_ROWS, _PREVIEW_COLUMNS = 4, 8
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


class _Given(NamedTuple):
    #: What tells this input from any other, without a look at all its bytes.
    identity: Hashable
    name: str
    data: bytes
    companions: Mapping[str, bytes]


class _Outcome(NamedTuple):
    reading: Reading | None
    fault: str
    preview: Preview | None


def upload() -> None:
    files = st.file_uploader(
        "A graph file",
        accept_multiple_files=True,
        key="upload",
        label_visibility="collapsed",
        on_change=_forget_choices,
    )
    if not files:
        st.caption(
            "An edge list, CSV or Excel sheet, GFA, FASTG, unitigs, DOT, GraphML, GML, JSON, a "
            "matrix or a workspace, compressed or not. Add the `.nodes` and `.abundance` files to "
            "a KisSplice `.edges` file."
        )
        return
    graphs = [file for file in files if not plain_name(file.name).endswith(_COMPANIONS)]
    newest = (graphs or files)[-1]
    others = [file for file in files if file not in graphs and file is not newest]
    identity = tuple(file.file_id for file in [newest, *others])
    companions = {file.name: file.getvalue() for file in others}
    _load(_Given(identity, newest.name, newest.getvalue(), companions))


def paste() -> None:
    with st.form("paste", border=False):
        text = st.text_area(
            "A graph as text", placeholder=_EXAMPLE, height=140, label_visibility="collapsed"
        )
        st.form_submit_button("Read this graph", type="primary", on_click=_forget_choices)
    if text.strip():
        _load(_Given(text, "pasted graph", f"{text}\n".encode(errors="replace"), {}))
    else:
        st.caption("One arc a line: `s a` or `s -> a`. Spreadsheet cells, GFA and DOT work too.")


def _load(given: _Given) -> None:
    """Open the graph once for each input and choice of options. A fault changes nothing."""
    options = _options()
    key = given.identity, options
    outcome = jobs.run("Reading the file", _read, given, options, cache_key=key, budgeted=False)
    if outcome is None:
        return
    session = state.current()
    if outcome.reading and st.session_state.get("loading.opened") != key:
        st.session_state["loading.opened"] = key
        session.open(outcome.reading.graph, given.name, outcome.reading)
        st.rerun()  # The toolbar above still names the old graph.
    rows = _preview_frame(outcome.preview) if outcome.preview and outcome.preview.rows else None
    doubts = outcome.reading.report.notes.warnings() if outcome.reading else [outcome.fault]
    if outcome.reading is None:
        st.error(f"{_worded(outcome.fault)} Your graph is unchanged.")
    else:
        if doubts:
            st.warning("\n\n".join(_worded(doubt) for doubt in doubts))
        st.markdown(_summary(outcome.reading, rows is not None))
    if rows is not None:
        table(rows, "preview", height=240)
    _corrections(outcome, options, " ".join(doubts))


def _read(given: _Given, options: ReadOptions) -> _Outcome:
    reading, fault, top = None, "", None
    try:
        top = preview(Source.from_bytes(given.data, given.name, options.encoding), options)
        reading = formats.read_bytes(given.data, given.name, options, given.companions)
    except BubblesError as error:
        fault = str(error)
    if reading and not reading.graph.vertex_count:
        reading, fault = None, f"{given.name}: no vertex was found in it."
    return _Outcome(reading, fault, top)


def _summary(reading: Reading, has_rows: bool) -> str:
    graph = reading.graph
    sizes = counted(graph.vertex_count, "vertex", "vertices"), counted(graph.arc_count, "arc")
    title = registry.named(reading.report.format).title
    return f"Read as **{title}**: {' and '.join(sizes)}." + " Its first rows:" * has_rows


def _worded(message: str) -> str:
    def control(found: re.Match[str]) -> str:
        verb = {"Give ": "Use ", "give ": "use "}.get(found[1], "")
        return verb + _CONTROLS[found[2]] + (f" “{found[3]}”" if found[3] else "")

    return plain(_OPTION.sub(control, message))


def _column_titles(top: Preview) -> list[str]:
    header = top.layout.header if top.layout else ()
    width = max([len(header), *(len(row.cells) for row in top.rows)])
    return [(header[p] if p < len(header) else "") or f"Column {p + 1}" for p in range(width)]


def _preview_frame(top: Preview) -> pd.DataFrame:
    """The first rows that count, under what each column was taken for."""
    layout = top.layout
    roles = {layout.tail: "Tail", layout.head: "Head", layout.weight: "Weight"} if layout else {}
    titles = _column_titles(top)
    places = [p for p in range(len(titles)) if p < _PREVIEW_COLUMNS or p in roles]
    rows = [row for row in top.rows if not layout or row.line >= layout.first_line][:_PREVIEW_ROWS]

    def heading(place: int) -> str:
        is_named = layout and any(layout.header[place : place + 1])
        if place not in roles:
            return titles[place]
        says_more = is_named and titles[place].lower() != roles[place].lower()
        return f"{roles[place]}: {titles[place]}" if says_more else roles[place]

    values = [[row.line, *("".join(row.cells[p : p + 1]) for p in places)] for row in rows]
    return pd.DataFrame(values, columns=["Line", *map(heading, places)])


def _corrections(outcome: _Outcome, options: ReadOptions, doubts: str) -> None:
    top = outcome.preview
    is_cut = options.salvage or "cut off" in outcome.fault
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
            found = outcome.reading.report if outcome.reading else None
            _choice("Format", "format", registry.READABLE, found.format if found else None)
            _choice("Encoding", "encoding", _ENCODINGS, found.encoding if found else None)
            if top or options.skip_lines:
                st.number_input("Skip lines", 0, 10**6, width=_WIDTH, **_bound("skip_lines"))


def _table_choices(top: Preview) -> None:
    titles = _column_titles(top)[:100]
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
        value = ends[end] if _options().columns and is_listed else None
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
    value = getattr(_options(), name)
    return widgets.bound(f"loading.{name}", value, lambda new: _change(**{name: new}))


def _options() -> ReadOptions:
    # They are kept apart from their widgets, which vanish while a long file is read.
    return st.session_state.get("loading.options", ReadOptions())


def _change(**choices: Any) -> None:
    st.session_state["loading.options"] = _options()._replace(**choices)


def _forget_choices() -> None:
    for name in "loading.options", "loading.opened":
        st.session_state.pop(name, None)

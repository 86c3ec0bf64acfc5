"""Opening a user's own graph: by upload or by paste, with how it was read in view to correct."""

from __future__ import annotations

import re
from collections.abc import Hashable, Mapping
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
from bubbles.ui import jobs, state
from bubbles.ui.table import table
from bubbles.ui.text import plain

_COMPANIONS = (".nodes", ".abundance")
_EXAMPLE = "s a\ns b\na t\nb t"
_PREVIEW_ROWS, _PREVIEW_COLUMNS = 5, 8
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
    options = _chosen_options()
    key = given.identity, options
    outcome = jobs.run("Reading the file", _read, given, options, cache_key=key, budgeted=False)
    if outcome is None:
        return
    session = state.current()
    if outcome.reading and st.session_state.get("loading.opened") != key:
        st.session_state["loading.opened"] = key
        session.open(outcome.reading.graph, given.name, outcome.reading)
        st.rerun()  # The toolbar above still names the old graph.
    if outcome.reading is None:
        st.error(f"{_worded(outcome.fault)} You still have {plain(session.name)}.")
        doubts = [outcome.fault]
    else:
        doubts = outcome.reading.report.notes.warnings()
        st.markdown(_summary(outcome.reading))
        if doubts:
            st.warning("\n\n".join(_worded(doubt) for doubt in doubts))
    if outcome.preview and outcome.preview.rows:
        table(_preview_frame(outcome.preview), "preview", height=240)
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


def _summary(reading: Reading) -> str:
    graph = reading.graph
    sizes = counted(graph.vertex_count, "vertex", "vertices"), counted(graph.arc_count, "arc")
    return f"Read as **{registry.named(reading.report.format).title}**: {' and '.join(sizes)}."


def _worded(message: str) -> str:
    return plain(re.sub("|".join(_CONTROLS), lambda option: _CONTROLS[option[0]], message))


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
        return f"{roles[place]}: {titles[place]}" if is_named else roles[place]

    values = [[row.line, *("".join(row.cells[p : p + 1]) for p in places)] for row in rows]
    return pd.DataFrame(values, columns=["Line", *map(heading, places)])


def _corrections(outcome: _Outcome, options: ReadOptions, doubts: str) -> None:
    top = outcome.preview
    is_needed = any(option in doubts for option in _CONTROLS) or "cut off" in outcome.fault
    with st.expander("Read it another way", expanded=is_needed or options != ReadOptions()):
        box = st.container(horizontal=True)
        if top and top.sheets:
            _choice(box, "Sheet", "sheet", {name: name for name in top.sheets})
        if top and top.rows:
            titles = dict(enumerate(_column_titles(top)[:100]))
            tail, head = (top.layout.tail, top.layout.head) if top.layout else (0, 1)
            _choice(box, "Tail", "tail", titles, titles.get(tail))
            _choice(box, "Head", "head", titles, titles.get(head))
            has_header = "yes" if top.layout and top.layout.header else "no"
            _choice(box, "Header", "header", {True: "yes", False: "no"}, has_header)
            if not top.sheets:
                marks = {name: name for name in [*cells.NAMES, "|"]}
                _choice(box, "Delimiter", "delimiter", marks, cells.name_of(top.delimiter))
            st.session_state["loading.ends"] = tail, head
        if top or options.skip_lines:
            box.number_input("Skip lines", 0, 10**6, key="loading.skip_lines", width=120)
        found = outcome.reading and outcome.reading.report
        names = {name: name for name in registry.READABLE}
        _choice(box, "Format", "format", names, found.format if found else None)
        _choice(box, "Undirected", "undirected", {"both": "both", "forward": "forward"}, "no")
        encodings = {name: name for name in _ENCODINGS}
        _choice(box, "Encoding", "encoding", encodings, found.encoding if found else None)
        if options.salvage or "cut off" in outcome.fault:
            st.toggle("Read what there is of a cut-off file", key="loading.salvage")


def _choice(
    box: Any, label: str, name: str, choices: Mapping[Any, str], found: str | None = None
) -> None:
    """A box that shows what was found, in grey, until the user picks something."""
    box.selectbox(
        label,
        list(choices),
        None,
        choices.__getitem__,
        key=f"loading.{name}",
        placeholder=found or "detect",
        width=120,
    )


def _chosen_options() -> ReadOptions:
    def chosen(name: str) -> Any:
        return st.session_state.get(f"loading.{name}")

    options = ReadOptions(
        **{name: chosen(name) for name in ReadOptions._fields if chosen(name) is not None}
    )
    tail, head = chosen("tail"), chosen("head")
    if tail is None and head is None:
        return options
    # Picking the head's column as the tail, or the reverse, swaps the two.
    old_tail, old_head = chosen("ends")
    if tail is None:
        tail = old_head if head == old_tail else old_tail
    if head is None:
        head = old_tail if tail == old_head else old_head
    return options._replace(columns=(str(tail + 1), str(head + 1)))


def _forget_choices() -> None:
    for name in (
        "tail",
        "head",
        "header",
        "delimiter",
        "format",
        "sheet",
        "undirected",
        "encoding",
    ):
        st.session_state[f"loading.{name}"] = None
    st.session_state.update({"loading.skip_lines": 0, "loading.salvage": False})
    st.session_state.pop("loading.opened", None)

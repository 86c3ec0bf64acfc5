"""Opening a user's own graph: by upload or by paste, with how it was read in view to correct."""

from __future__ import annotations

from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

import pandas as pd
import streamlit as st
from streamlit.runtime.uploaded_file_manager import UploadedFile

from bubbles import formats
from bubbles.core.errors import BubblesError
from bubbles.diagnosis.amounts import link_count, links_in, segment_count
from bubbles.formats import registry
from bubbles.formats.options import ReadOptions
from bubbles.formats.report import Reading
from bubbles.formats.source import Source, plain_name
from bubbles.formats.tables.preview import TablePreview, preview
from bubbles.ui import jobs, state
from bubbles.ui.pages.draw import drawings
from bubbles.ui.pages.draw.drawings import is_kept_whole
from bubbles.ui.pages.graph.corrections import (
    column_titles,
    corrections_of,
    forget_corrections,
    show_corrections,
    worded,
)
from bubbles.ui.widgets.sites.reference import current_genes, gene_report, take_genes
from bubbles.ui.widgets.table import table
from bubbles.variant_sites.gene_spans import gene_files_among

_COMPANIONS = (".nodes", ".abundance")
_UPLOADER = "upload"
_EXAMPLE = "s a\ns b\na t\nb t"
_PREVIEW_ROWS = 4
_PREVIEW_COLUMNS = 8


class _Given(NamedTuple):
    #: What tells this input from any other, without a look at all its bytes.
    identity: Hashable
    name: str
    data: bytes
    companions: Mapping[str, bytes]
    #: A pasted graph has no file to open again, so the browser keeps it.
    is_pasted: bool = False


class _Outcome(NamedTuple):
    reading: Reading | None
    fault: str
    preview: TablePreview | None


@dataclass
class _AwaitedUpload:
    """Files that have arrived and are not yet read. They outlast the widget that took them."""

    files: list[UploadedFile] = field(default_factory=list)
    #: How many graphs the session had opened when they arrived.
    opened_before: int = 0


def upload() -> None:
    files = st.file_uploader(
        "A graph file",
        accept_multiple_files=True,
        key=_UPLOADER,
        on_change=_await_upload,
        label_visibility="collapsed",
    )
    if not files:
        finish_upload()
        st.caption(
            "An edge list, CSV or Excel sheet, GFA, FASTG, unitigs, DOT, GraphML, GML, JSON, a "
            "matrix or a workspace, compressed or not. Add the `.nodes` and `.abundance` files to "
            "a KisSplice `.edges` file, or a BED or GTF file of genes to a GFA file."
        )
        return
    given, genes = _sorted_out(files)
    _load(given)
    if genes and state.current().name == given.name:
        take_genes(state.current(), genes)
        gene_report(state.current())


def finish_upload() -> None:
    """Open an upload whose view the user left before it was read."""
    awaited = state.visit_state(_AwaitedUpload)
    if not awaited.files:
        return
    given, genes = _sorted_out(awaited.files)
    outcome = _open(given)
    if outcome is None:
        return
    if outcome.reading is None:
        st.error(f"{worded(outcome.fault)} Your graph is unchanged.")
        return
    for doubt in outcome.reading.report.notes.warnings():
        st.toast(worded(doubt), duration="infinite")
    if genes and state.current().name == given.name:
        take_genes(state.current(), genes)


def _await_upload() -> None:
    awaited = state.visit_state(_AwaitedUpload)
    awaited.files = state.widget_value(_UPLOADER) or []
    awaited.opened_before = state.current().opened_count


def _sorted_out(files: list[UploadedFile]) -> tuple[_Given, UploadedFile | None]:
    """The newest graph file with its companions, and the file of its genes."""
    graphs = [file for file in files if not plain_name(file.name).endswith(_COMPANIONS)]
    genes = _genes_beside(graphs)
    files = [file for file in files if file not in genes]
    graphs = [file for file in graphs if file not in genes]
    newest = (graphs or files)[-1]
    others = [file for file in files if file not in graphs and file is not newest]
    identity = tuple(file.file_id for file in [newest, *others])
    companions = {file.name: file.getvalue() for file in others}
    given = _Given(identity, newest.name, newest.getvalue(), companions)
    return given, genes[-1] if genes else None


def _genes_beside(files: list[UploadedFile]) -> list[UploadedFile]:
    """The files that give a GFA file's genes. An annotation of another place is a graph itself."""
    session = state.current()
    names = [file.name for file in files]
    genes = [file for file in files if file.name in gene_files_among(names)]
    if not genes or genes[-1].name in session.recent:
        return []
    if session.name in names and not plain_name(genes[-1].name).lower().endswith(".bed"):
        take_genes(session, genes[-1])
        return genes if current_genes(session) else []
    return genes


def _submit_paste() -> None:
    forget_corrections()
    state.visit_state(_AwaitedUpload).files = []


def paste() -> None:
    with st.form("paste", border=False):
        text = st.text_area(
            "A graph as text", placeholder=_EXAMPLE, height=140, label_visibility="collapsed"
        )
        is_submitted = st.form_submit_button(
            "Read this graph", type="primary", on_click=_submit_paste
        )
    if text.strip():
        _load(_Given(text, "pasted graph", f"{text}\n".encode(errors="replace"), {}, True))
        return
    if is_submitted:
        st.warning("There is nothing to read. Paste or type a graph in the box first.")
    st.caption("One arc a line: `s a` or `s -> a`. Spreadsheet cells, GFA and DOT work too.")


def _open(given: _Given) -> _Outcome | None:
    """Open the graph once for each input and choice of options. A fault changes nothing."""
    made = corrections_of(given.identity)
    options = made.options
    key = given.identity, options
    outcome = jobs.run("Reading the file", _read, given, options, cache_key=key, budgeted=False)
    if outcome is None:
        return None
    session = state.current()
    awaited = state.visit_state(_AwaitedUpload)
    # The last action wins: the user may have chosen another graph while this one was read.
    if awaited.files and not given.is_pasted and session.opened_count != awaited.opened_before:
        made.opened = options
    if outcome.reading and made.opened != options:
        if given.is_pasted:
            drawings.current().open_pasted(session, outcome.reading, made.reading)
        else:
            session.open(outcome.reading.graph, given.name, outcome.reading)
        made.opened = options
        made.reading = outcome.reading
        st.rerun()  # The toolbar above still names the old graph.
    awaited.files = []
    return outcome


def _load(given: _Given) -> None:
    """Open the graph, and show how it was read, with the controls that correct that."""
    outcome = _open(given)
    if outcome is None:
        return
    made = corrections_of(given.identity)
    rows = _preview_frame(outcome.preview) if outcome.preview and outcome.preview.rows else None
    doubts = outcome.reading.report.notes.warnings() if outcome.reading else [outcome.fault]
    if outcome.reading is None:
        st.error(f"{worded(outcome.fault)} Your graph is unchanged.")
    else:
        if doubts:
            st.warning("\n\n".join(worded(doubt) for doubt in doubts))
        if given.is_pasted and not is_kept_whole(outcome.reading.graph):
            st.info("This graph is too large to outlast a reload whole. **Save** it to keep it.")
        st.markdown(_summary(outcome.reading, rows is not None))
    if rows is not None:
        table(rows, "preview", height=240)
    report = outcome.reading.report if outcome.reading else None
    show_corrections(made, outcome.preview, report, " ".join(doubts))


def _read(given: _Given, options: ReadOptions) -> _Outcome:
    reading = None
    fault = ""
    top = None
    try:
        top = preview(Source.from_bytes(given.data, given.name, options.encoding), options)
        reading = formats.read_bytes(
            given.data, given.name, options._replace(validate=True), given.companions
        )
    except BubblesError as error:
        fault = str(error)
    if reading and not reading.graph.vertex_count:
        reading = None
        fault = f"{given.name}: no vertex was found in it."
    return _Outcome(reading, fault, top)


def _summary(reading: Reading, has_rows: bool) -> str:
    graph = reading.graph
    segments = graph.vertex_count // (1 if graph.mirror is None else 2)
    sizes = segment_count(graph, segments), link_count(graph, links_in(graph))
    title = registry.named(reading.report.format).title
    return f"Read as **{title}**: {' and '.join(sizes)}." + (" Its first rows:" if has_rows else "")


def _preview_frame(top: TablePreview) -> pd.DataFrame:
    """The first rows that count, under what each column was taken for."""
    layout = top.layout
    roles = {layout.tail: "Tail", layout.head: "Head", layout.weight: "Weight"} if layout else {}
    titles = column_titles(top)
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

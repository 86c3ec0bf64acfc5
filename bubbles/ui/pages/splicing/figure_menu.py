"""The choices of a figure's rows, panels and size, and the ways to keep them."""

from __future__ import annotations

import shlex
from collections.abc import Callable, Iterator, Mapping
from typing import Any

import streamlit as st

from bubbles.formats import workspace
from bubbles.formats.annotations.genes import Gene
from bubbles.formats.annotations.splice_graph import graph_of
from bubbles.formats.workspace.view import View
from bubbles.splicing.figure import saved
from bubbles.splicing.figure.choices import PANELS, RANGES, SCALES, WINDOWS, FigureChoices
from bubbles.splicing.figure.saved import SavedFigure
from bubbles.splicing.genes.events import Event
from bubbles.splicing.genes.study import AnnotationStudy
from bubbles.splicing.genes.wording import Wording
from bubbles.ui import state
from bubbles.ui.pages.splicing.gene_choice import gene_key
from bubbles.ui.pages.splicing.gene_events import choose_event
from bubbles.ui.pages.splicing.state import GENE, splicing_options
from bubbles.ui.text import file_name
from bubbles.ui.widgets import controls
from bubbles.ui.widgets.figure import download

_MOST_REMEMBERED_TRANSCRIPTS = 20
_WIDTH_HINT = "A journal's column is about 85 mm wide, and its page 174 mm. Text keeps its size."


def current_choices(study: AnnotationStudy) -> FigureChoices:
    """Without the rows that these samples lack."""
    choices = SavedFigure.of(state.current().options).choices
    known = _row_names(study)
    return choices._replace(rows=tuple(name for name in choices.rows if name in known))


def show(study: AnnotationStudy, event: Event, wording: Wording) -> None:
    menu = st.popover("Choices", key="splicing-choices", on_change="rerun")
    if not menu.open:
        return
    choices = current_choices(study)

    def bound(field: str, value: Any = None) -> dict[str, Any]:
        shown = getattr(choices, field) if value is None else value

        def keep(new: Any) -> None:
            saved.store(state.current().options, saved.choice_option(field), new)
            choose_event(event.gene, event.id)  # The ranking must not take this figure away.

        return controls.bound(f"splicing-figure-{field}", shown, keep)

    def box(label: str, field: str, names: Mapping[str, str]) -> None:
        st.selectbox(label, list(names), format_func=names.__getitem__, **bound(field))

    def number(label: str, field: str, kind: Callable[[float], Any], **look: Any) -> None:
        least, most = map(kind, RANGES[field])
        value = getattr(choices, field)
        shown = bound(field, value if value is None else kind(value))
        look |= {"step": kind(1), "format": "%g" if kind is float else "%d", "width": 140}
        st.number_input(
            label, least, most, None if field == "min_reads" else "min", **look, **shown
        )

    with menu, st.container(width=620, gap="xsmall"):
        if study.samples.names:
            with st.container(horizontal=True, vertical_alignment="bottom"):
                rows = bound("rows", list(choices.rows))
                st.multiselect("Rows", _row_names(study), placeholder="All", **rows)
                st.toggle("Each sample", **bound("each_sample"))
        panels = bound("panels", list(choices.panels))
        st.pills(
            "Panels", list(PANELS), selection_mode="multi", format_func=PANELS.__getitem__, **panels
        )
        with st.container(horizontal=True):
            _numbering_box(event.gene, wording)
            box("Window", "window", WINDOWS)
            box("Scale of coverage", "scale", SCALES)
        with st.container(horizontal=True):
            number("Width, mm", "width", float, help=_WIDTH_HINT)
            number("Coverage, mm", "coverage_height", float)
            number("Transcripts", "transcript_rows", int)
            hint = "The reads per sample that a junction outside the event needs"
            number("Least reads", "min_reads", float, placeholder="2% of most", help=hint)
        _keeping(study, event)


def _row_names(study: AnnotationStudy) -> list[str]:
    return list(dict.fromkeys([*study.samples.group_of.values(), *study.samples.names]))


def _numbering_box(gene: Gene, wording: Wording) -> None:
    options = state.current().options
    names = {each.id: each.name for each in gene.transcripts if not each.is_new}

    def choose(transcript: str) -> None:
        others = [each for each in SavedFigure.of(options).number_by if each not in names]
        saved.store(options, saved.NUMBER_BY, [transcript, *others][:_MOST_REMEMBERED_TRANSCRIPTS])

    box = controls.bound("splicing-number-by", wording.transcript.id, choose)
    st.selectbox("Number exons by", list(names), format_func=names.__getitem__, **box)


def _keeping(study: AnnotationStudy, event: Event) -> None:
    """A workspace of the gene's graph, whose options name this very event and contrast."""
    options = splicing_options(state.current().options)
    options |= {saved.EVENT: event.id, GENE: gene_key(event.gene), "splicing.search": None}
    saved.store(options, saved.CONTRAST, study.options.contrast or ())
    saved.store(options, saved.choice_option("rows"), current_choices(study).rows)
    view = View(bubble=event.bubble, options=options)
    name = file_name(event.gene.name, f"-figure{workspace.SUFFIX}")

    def make() -> bytes:
        return workspace.to_bytes(graph_of([event.gene]), view)

    with st.container(horizontal=True, vertical_alignment="center"):
        download("Save choices", make, name, "application/json", kind="secondary")
        st.caption("With the event, contrast and groups. Give it to **Upload**, or run:")
    st.code(shlex.join(_command(study, name)), language=None, wrap_lines=True)


def _command(study: AnnotationStudy, choices_file: str) -> Iterator[str]:
    yield from ("bubbles", "plot", "FILES", "--choices", choices_file)
    yield from ["--with-q"] * bool(study.options.contrast)
    yield from ("-o", "figure.pdf")

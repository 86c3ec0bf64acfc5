"""The choices of a figure's rows, panels and size, and the ways to keep them."""

from __future__ import annotations

import shlex
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

import streamlit as st

from bubbles.core.graph import Graph
from bubbles.core.regions import Region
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
from bubbles.ui.pages.splicing.state import (
    GENE,
    PANEL,
    REGION,
    SEARCH,
    WHOLE_GENE,
    gene_key,
    splicing_options,
)
from bubbles.ui.text import file_name
from bubbles.ui.widgets import controls
from bubbles.ui.widgets.figure import download

_MOST_REMEMBERED_TRANSCRIPTS = 20
_WIDTH_HINT = "A journal's column is about 85 mm wide, and its page 174 mm. Text keeps its size."


class Drawn(NamedTuple):
    """What the figure shows: a region, or else a gene with or without one of its events."""

    gene: Gene | None = None
    event: Event | None = None
    region: Region | None = None


def current_choices(study: AnnotationStudy) -> FigureChoices:
    """Without the rows that these samples lack."""
    choices = SavedFigure.of(state.current().options).choices
    known = _row_names(study)
    return choices._replace(rows=tuple(name for name in choices.rows if name in known))


def show(study: AnnotationStudy, drawn: Drawn, on_change: Callable[[], None]) -> None:
    choices = current_choices(study)

    def bound(field: str, shown: Any) -> dict[str, Any]:
        def keep(new: Any) -> None:
            saved.store(state.current().options, saved.choice_option(field), new)
            on_change()

        return controls.bound(f"splicing-figure-{field}", shown, keep)

    def box(label: str, field: str, names: Mapping[str, str]) -> None:
        shown = bound(field, getattr(choices, field))
        st.selectbox(label, list(names), format_func=names.__getitem__, **shown)

    def number(label: str, field: str, kind: type, **look: Any) -> None:
        least, most = map(kind, RANGES[field])
        value = getattr(choices, field)
        st.number_input(
            label,
            least,
            most,
            # Only a box that starts empty can be emptied again.
            value=None if field == "min_reads" else "min",
            step=kind(1),
            format="%g" if kind is float else "%d",
            width=140,
            **look,
            **bound(field, None if value is None else kind(value)),
        )

    if study.samples.names:
        with st.container(horizontal=True, vertical_alignment="bottom"):
            rows = bound("rows", list(choices.rows))
            st.multiselect("Rows", _row_names(study), placeholder="All", **rows)
            st.toggle("Each sample", **bound("each_sample", choices.each_sample))
    panels = bound("panels", list(choices.panels))
    st.pills(
        "Panels", list(PANELS), selection_mode="multi", format_func=PANELS.__getitem__, **panels
    )
    with st.container(horizontal=True):
        if drawn.gene:
            _numbering_box(drawn.gene)
        if drawn.event:
            box("Window", "window", WINDOWS)
        box("Scale of coverage", "scale", SCALES)
    with st.container(horizontal=True):
        number("Width, mm", "width", float, help=_WIDTH_HINT)
        number("Coverage, mm", "coverage_height", float)
        number("Transcripts", "transcript_rows", int)
        hint = "The reads per sample that a junction outside the event needs"
        number("Least reads", "min_reads", float, placeholder="2% of most", help=hint)
    _saving(study, drawn)


def _row_names(study: AnnotationStudy) -> list[str]:
    return list(dict.fromkeys([*study.samples.group_of.values(), *study.samples.names]))


def _numbering_box(gene: Gene) -> None:
    options = state.current().options
    names = {each.id: each.name for each in gene.transcripts if not each.is_new}

    def choose(transcript: str) -> None:
        others = [each for each in SavedFigure.of(options).number_by if each not in names]
        saved.store(options, saved.NUMBER_BY, [transcript, *others][:_MOST_REMEMBERED_TRANSCRIPTS])

    wording = Wording(gene, SavedFigure.of(options).number_by)
    box = controls.bound("splicing-number-by", wording.transcript.id, choose)
    st.selectbox("Number exons by", list(names), format_func=names.__getitem__, **box)


def _saving(study: AnnotationStudy, drawn: Drawn) -> None:
    """A workspace of the gene's graph, whose options name this very figure and contrast."""
    gene, event, region = drawn
    options = splicing_options(state.current().options)
    options |= {saved.EVENT: None, GENE: gene_key(gene) if gene else None, SEARCH: None}
    options[saved.PAIRED_BY] = study.options.paired_by
    saved.store(options, saved.CONTRAST, study.options.contrast or ())
    saved.store(options, saved.choice_option("rows"), current_choices(study).rows)
    name = file_name(gene.name if gene else "region", f"-figure{workspace.SUFFIX}")
    command = ["bubbles", "plot", "FILES", "--choices", name]
    if event:
        options[saved.EVENT] = event.id
        if study.options.contrast:
            command.append("--with-q")
    elif gene:
        options[PANEL] = WHOLE_GENE
        command += ["--gene", gene.id]
    elif region:
        place = f"{region.chrom}:{region.first}-{region.last}"
        options |= {PANEL: REGION, SEARCH: place}
        command += ["--region", place]
    view = View(bubble=event.bubble if event else None, options=options)

    def make() -> bytes:
        return workspace.to_bytes(graph_of([gene]) if gene else Graph.from_arcs([]), view)

    with st.container(horizontal=True, vertical_alignment="center"):
        download("Save choices", make, name, "application/json", kind="secondary")
        st.caption("With the event, contrast and groups. Give it to **Upload**, or run:")
    st.code(shlex.join([*command, "-o", "figure.pdf"]), language=None, wrap_lines=True)

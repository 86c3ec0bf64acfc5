"""The rows of other tools' tables: each leads to its event, or is listed with its reason."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from os.path import basename
from typing import Any

import pandas as pd
import streamlit as st

from bubbles.splicing.genes.events import Event
from bubbles.splicing.genes.other_tools import NO_GENE, Matches
from bubbles.splicing.genes.places import forms_seen
from bubbles.splicing.genes.remarks import match_summary, unmatched_records
from bubbles.splicing.genes.study import AnnotationStudy
from bubbles.ui import state
from bubbles.ui.components import fill
from bubbles.ui.pages.splicing.gene_events import choose_event
from bubbles.ui.pages.splicing.state import forget_filters
from bubbles.ui.text import plain
from bubbles.ui.widgets.table import table

ROWS = "rows"
_CAPTION = 52
_MOST_TRIED = 20


def sorted_matches(study: AnnotationStudy) -> Matches:
    """Matched rows by the tool's own p-value. Of the others, those that lie in a gene are first."""
    matched, unmatched = study.matches()
    return Matches(
        sorted(matched, key=lambda match: 2 if match[0].p is None else match[0].p),
        sorted(unmatched, key=lambda pair: pair[1] == NO_GENE),
    )


def first_event(study: AnnotationStudy, matches: Matches) -> str:
    """The ID of the first row's event. With samples it must have reads, so there may be none."""
    for _, gene, event_id in matches.matched[:_MOST_TRIED]:
        events = (event for event in study.events(genes=[gene]) if event.id == event_id)
        if not study.samples.names or any(map(forms_seen, events)):
            return event_id
    return ""


def list_name(matches: Matches) -> str:
    tools = {row.tool for row, _, _ in matches.matched}
    tools |= {row.tool for row, _ in matches.unmatched}
    return f"{tools.pop() if len(tools) == 1 else 'Tools'}: {len(matches.matched):,}"


def show_rows(matches: Matches, event: Event | None, height: str) -> None:
    def pick(place: int) -> None:
        _, gene, event_id = matches.matched[place]
        forget_filters()  # They could hide its event.
        state.current().options |= {"splicing.list": ROWS, "splicing.gene": None}
        choose_event(gene, event_id)

    rows = [row for row, _, _ in matches.matched]
    columns: dict[str, Any] = {
        "Gene": [gene.name for _, gene, _ in matches.matched],
        "Row": [f"{row.type}, line {row.line:,}" for row in rows],
    }
    figures = {
        "Its ΔPSI": pd.array([row.delta and round(100 * row.delta) for row in rows], "Int64"),
        "Its p": pd.array([row.p for row in rows], "Float64"),
        "Its q": pd.array([row.q for row in rows], "Float64"),
    }
    columns |= {name: values for name, values in figures.items() if not values.isna().all()}
    here = (place for place, match in enumerate(matches.matched) if event and match[2] == event.id)
    empty = "No row matches an event. Unmatched says why."
    table(
        pd.DataFrame(columns),
        "rows",
        selected=next(here, None),
        on_pick=pick,
        height=height,
        empty=empty,
    )


def show_unmatched(matches: Matches, reserved: int) -> None:
    records = [each | {"file": basename(each["file"])} for each in unmatched_records(matches)]
    columns = {"gene": "Gene", "reason": "Reason", "id": "ID", "file": "File", "line": "Line"}
    frame = pd.DataFrame(records, columns=list(columns)).rename(columns=columns)
    table(frame, "unmatched", height=fill(reserved + _CAPTION), empty="Every row has its event.")
    st.caption(plain(next(match_summary(matches, with_rows=False))))


def show_beside_ours(
    study: AnnotationStudy, event: Event, names: Sequence[str], reserved: int
) -> None:
    """``names`` are those of the two forms."""
    headings = "From", "Share of", "Figure", "Value"
    frame = pd.DataFrame(list(_figures(study, event, names)), columns=headings)
    table(frame, "reported", height=fill(reserved + _CAPTION), empty="No row leads to this event.")
    st.caption("Ours are given for the same form as the tool's. PSI and ΔPSI are fractions here.")


def _figures(
    study: AnnotationStudy, event: Event, names: Sequence[str]
) -> Iterator[tuple[Any, ...]]:
    for row, form in event.reported:
        theirs = {f"PSI, {label}": psi for label, psi in row.psi.items()}
        tests = {f"ΔPSI, {row.delta_meaning}": row.delta, "p": row.p, "q": row.q}
        theirs |= {name: value for name, value in tests.items() if value is not None}
        origin = f"{row.tool}: {basename(row.file)}, line {row.line:,}"
        yield from ((origin, names[form], *pair) for pair in theirs.items())
    for form in sorted({form for _, form in event.reported}):
        levels = {**event.inclusion.samples, **event.inclusion.groups}
        ours = {
            f"PSI, {name}": None if psi is None else abs(form - psi)
            for name, (psi, *_) in levels.items()
        }
        if event.inclusion.contrast:
            (before, _), (after, _) = study.samples.sides
            delta, p, q = event.inclusion.contrast
            ours |= {f"ΔPSI, {after} less {before}": delta and delta * (-1) ** form, "p": p, "q": q}
        yield from (("Ours", names[form], *pair) for pair in ours.items())

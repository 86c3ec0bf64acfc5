"""The rows of other tools' tables: each leads to its event, or is listed with its reason."""

from __future__ import annotations

import math
from collections.abc import Sequence
from os.path import basename
from typing import Any

import pandas as pd
import streamlit as st

from bubbles.splicing.genes.events import Event
from bubbles.splicing.genes.other_tools import NO_GENE, Matches
from bubbles.splicing.genes.places import forms_seen
from bubbles.splicing.genes.remarks import match_summary, unmatched_records
from bubbles.splicing.genes.study import AnnotationStudy
from bubbles.splicing.inputs.tool_results import ToolRow
from bubbles.ui import state
from bubbles.ui.components import fill
from bubbles.ui.pages.splicing.state import LIST, choose_event, forget_filters, gene_key
from bubbles.ui.text import plain
from bubbles.ui.widgets.table import table

#: The choice of the list that has the tools' rows.
ROWS = "rows"
_CAPTION_HEIGHT = 52
# So many rows are searched for one whose event has reads.
_MOST_TRIED = 20


def sorted_matches(study: AnnotationStudy) -> Matches:
    """Matched rows by the tool's own p-value. Of the others, those that lie in a gene are first."""
    matched, unmatched = study.matches()
    return Matches(
        sorted(matched, key=lambda match: math.inf if match[0].p is None else match[0].p),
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
    name = tools.pop() if len(tools) == 1 else "Tools"
    return f"{name}: {len(matches.matched):,}"


def show_rows(matches: Matches, event: Event | None, height: str) -> None:
    def pick(place: int) -> None:
        _, gene, event_id = matches.matched[place]
        forget_filters()  # They could hide its event.
        state.current().options[LIST] = ROWS
        choose_event(gene_key(gene), gene, event_id)

    rows = [row for row, _, _ in matches.matched]
    columns: dict[str, Any] = {
        "Gene": [gene.name for _, gene, _ in matches.matched],
        "Row": [f"{row.type}, line {row.line:,}" for row in rows],
    }
    deltas = [None if row.delta is None else round(100 * row.delta) for row in rows]
    numbers = {
        "Its ΔPSI": pd.array(deltas, "Int64"),
        "Its p": pd.array([row.p for row in rows], "Float64"),
        "Its q": pd.array([row.q for row in rows], "Float64"),
    }
    columns |= {name: values for name, values in numbers.items() if not values.isna().all()}
    ids = [event_id for _, _, event_id in matches.matched]
    table(
        pd.DataFrame(columns),
        "rows",
        selected=ids.index(event.id) if event and event.id in ids else None,
        on_pick=pick,
        height=height,
        empty="No row matches an event. Unmatched says why.",
    )


def show_unmatched(matches: Matches, reserved: int) -> None:
    records = [each | {"file": basename(each["file"])} for each in unmatched_records(matches)]
    columns = {"gene": "Gene", "reason": "Reason", "id": "ID", "file": "File", "line": "Line"}
    table(
        pd.DataFrame(records, columns=list(columns)).rename(columns=columns),
        "unmatched",
        height=fill(reserved + _CAPTION_HEIGHT),
        empty="Every row has its event.",
    )
    st.caption(plain(next(match_summary(matches, with_rows=False))))


def show_beside_ours(
    study: AnnotationStudy, event: Event, names: Sequence[str], reserved: int
) -> None:
    """``names`` are those of the two forms."""
    rows = []
    for row, side in event.reported:
        origin = f"{row.tool}: {basename(row.file)}, line {row.line:,}"
        rows += [(origin, names[side], *number) for number in _their_numbers(row).items()]
    for side in sorted({side for _, side in event.reported}):
        ours = _our_numbers(study, event, side)
        rows += [("Ours", names[side], *number) for number in ours.items()]
    table(
        pd.DataFrame(rows, columns=["From", "Share of", "Number", "Value"]),
        "reported",
        height=fill(reserved + _CAPTION_HEIGHT),
        empty="No row leads to this event.",
    )
    st.caption("Ours are given for the same form as the tool's. PSI and ΔPSI are fractions here.")


def _their_numbers(row: ToolRow) -> dict[str, float | None]:
    numbers = {f"PSI, {label}": psi for label, psi in row.psi.items()}
    tests = {f"ΔPSI, {row.delta_meaning}": row.delta, "p": row.p, "q": row.q}
    return numbers | {name: value for name, value in tests.items() if value is not None}


def _our_numbers(study: AnnotationStudy, event: Event, side: int) -> dict[str, float | None]:
    """For the first form or the second, whose share is the rest."""
    numbers: dict[str, float | None] = {}
    for name, estimate in {**event.inclusion.samples, **event.inclusion.groups}.items():
        psi = estimate.psi
        if side == 1 and psi is not None:
            psi = 1 - psi
        numbers[f"PSI, {name}"] = psi
    contrast = event.inclusion.contrast
    if contrast:
        (before, _), (after, _) = study.samples.sides
        delta = contrast.delta
        if side == 1 and delta:
            delta = -delta
        numbers |= {f"ΔPSI, {after} less {before}": delta, "p": contrast.p, "q": contrast.q}
    return numbers

"""The parts in which superbubbles are sought: cyclic components, and the acyclic rest."""

from __future__ import annotations

from functools import partial

import numpy as np
import pandas as pd
import streamlit as st

from bubbles.algorithms.superbubbles.auxiliary_dags import Partition
from bubbles.algorithms.superbubbles.scan import Superbubbles
from bubbles.drawing import superbubbles as scenes
from bubbles.drawing.graphs import is_crowded, low_scene
from bubbles.ui import jobs
from bubbles.ui.components import GAP, fill
from bubbles.ui.state import Session
from bubbles.ui.widgets import controls
from bubbles.ui.widgets.picture import (
    CROWDED_COLUMNS,
    CROWDED_WIDTH,
    SWITCH_HEIGHT,
    picture,
)
from bubbles.ui.widgets.table import Rows, table

#: For each kind of part, its words in the table, and what that means for the search.
_KINDS = {
    "acyclic": ("", "They are searched together."),
    "entered": ("entered from outside", "The search starts where arcs enter it."),
    "source": ("only arcs out", "No arc enters it, so the search starts after a way out."),
    "circular": ("no arc in or out", "One vertex is split in two, to open the ring."),
}
_PICTURES = {"graph": "The graph", "auxiliary": "Auxiliary DAG"}


def show_parts(session: Session, found: Superbubbles) -> None:
    parts = found.partition
    vertex = session.focus[0] if session.focus else int(parts.order[0])
    part = int(parts.part[vertex])
    # The acyclic part comes first, and is left out when it is empty.
    first = int(parts.starts[1] == 0)
    has_one_picture = is_crowded(session.graph)
    half = fill(GAP, 0.5, 260)
    left, right = st.columns(CROWDED_COLUMNS if has_one_picture else [3, 2])
    with right:
        key = has_one_picture and controls.switch("Picture", "components.picture", _PICTURES)
        table(
            Rows(parts.count - first, partial(_part_rows, found, first)),
            "parts",
            selected=part - first,
            on_pick=lambda row: session.choose_source(int(parts.order[parts.starts[row + first]])),
            height=fill(SWITCH_HEIGHT) if has_one_picture else half,
        )
    with left:
        if key == "auxiliary":
            _show_dag(parts, vertex, fill(), CROWDED_WIDTH)
        elif key == "graph":
            _show_graph(session, parts, vertex, fill(), CROWDED_WIDTH)
        else:
            _show_graph(session, parts, vertex, half, 0.6)
    if not has_one_picture:
        _show_dag(parts, vertex, half, 1)


def _show_graph(session: Session, parts: Partition, vertex: int, height: str, width: float) -> None:
    part = int(parts.part[vertex])
    picture(
        scenes.with_part(low_scene(session.graph, vertex, session.positions), parts, part),
        "graph",
        title=f"Cyclic component {scenes.part_name(part)}" if part else "The vertices on no cycle",
        hint=_KINDS[parts.kind(part)][1],
        height=height,
        width_share=width,
        on_vertex=session.choose_source,
    )


def _show_dag(parts: Partition, vertex: int, height: str, width: float) -> None:
    part = int(parts.part[vertex])
    dag = jobs.require("Building the DAG", scenes.auxiliary_graph, parts, part)
    start = int(parts.starts[part])
    picture(
        scenes.auxiliary_scene(dag, start, int(parts.position[vertex]) - start),
        "auxiliary",
        title="Its auxiliary DAG",
        hint="Each arc that enters, leaves or closes a cycle gives way to arcs from an artificial "
        "origin and to an artificial sink. Each vertex has its position in the DFS order.",
        height=height,
        width_share=width,
    )


def _row_name(parts: Partition, part: int) -> str:
    return f"{scenes.part_name(part)}, {_KINDS[parts.kind(part)][0]}" if part else "On no cycle"


def _part_rows(found: Superbubbles, first: int, start: int, stop: int) -> pd.DataFrame:
    parts = found.partition
    numbers = np.arange(first + start, first + stop)
    borders = parts.starts[first + start : first + stop + 1]
    return pd.DataFrame(
        {
            "Component": [_row_name(parts, number) for number in numbers.tolist()],
            "First vertex": parts.graph.names_of(parts.order[borders[:-1]]),
            "Vertices": np.diff(borders) - (parts.copies[numbers] >= 0),
            "Superbubbles": np.diff(np.searchsorted(found.start, borders)),
        }
    )

"""Downloads of a graph, of a bubble, and of superbubbles as colours. Each is made on the click."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np
import streamlit as st

from bubbles import formats
from bubbles.algorithms.superbubbles import Superbubbles
from bubbles.core.bubble import Bubble
from bubbles.core.graph import Graph
from bubbles.formats import registry
from bubbles.formats.bandage import colour_csv
from bubbles.formats.fasta import legs_fasta
from bubbles.ui import jobs, state, widgets
from bubbles.ui.text import file_name, plain, spreadsheet_cell

# CSV is not among them: a graph file must keep a name such as =1+1, which a spreadsheet would run.
_FORMATS = {"edges": "Edge list", "gfa": "GFA", "dot": "DOT", "graphml": "GraphML", "json": "JSON"}


def save_graph(graph: Graph, name: str) -> None:
    """The choice of a format, what it cannot hold, and the download."""
    chosen = widgets.switch("Format", "save.format", _FORMATS, _suited(graph))
    lost = jobs.run("Comparing with the format", formats.losses, graph, chosen, budgeted=False)
    if lost is not None:
        st.caption(plain(" ".join(lost) or "This format holds all of the graph."))
    ending = registry.named(chosen).suffixes[0]
    _button("Download the graph", file_name(name, ending), lambda: formats.to_bytes(graph, chosen))


def save_bubble(graph: Graph, bubble: Bubble[int]) -> None:
    """The bubble as a graph of its own, in the format last chosen, and its legs as FASTA."""
    session = state.current()
    chosen = str(session.options.get("save.format"))
    chosen = chosen if chosen in _FORMATS else _suited(graph)
    ending = "-bubble" + registry.named(chosen).suffixes[0]
    sequences = graph.vertex_data.get("sequence")
    has_bases = sequences is not None and all(sequences[vertex] for vertex in bubble.vertices)
    with st.container(horizontal=True):
        _button(
            "Bubble as a subgraph",
            file_name(session.name, ending),
            lambda: formats.to_bytes(bubble_subgraph(graph, bubble), chosen),
            f"Its vertices and arcs alone: {_FORMATS[chosen]}",
        )
        _button(
            "Legs as FASTA",
            file_name(session.name, "-legs.fa"),
            (lambda: legs_fasta(graph, bubble)) if has_bases else None,
            None if has_bases else "Not every vertex of this bubble has a sequence.",
        )


def save_colours(graph: Graph, superbubbles: Superbubbles) -> None:
    _button(
        "Colours for Bandage",
        file_name(state.current().name, "-colours.csv"),
        lambda: colour_csv(graph, superbubbles, spreadsheet_cell),
        "Load it in Bandage as CSV data. Each segment has the colour of its innermost superbubble.",
    )


def bubble_subgraph(graph: Graph, bubble: Bubble[int]) -> Graph:
    arcs = np.zeros(graph.arc_count, np.bool_)
    arcs[np.array([graph.arc(*ends) for ends in bubble.arcs])] = True
    return graph.subgraph(bubble.vertices, arcs)


def _suited(graph: Graph) -> str:
    return "edges" if graph.mirror is None else "gfa"


def _button(
    label: str, name: str, make: Callable[[], bytes | str] | None, help: str | None = None
) -> None:
    key = f"save-{label}-{state.current().next_number()}"
    st.download_button(
        label, make or b"", name, key=key, help=help, on_click="ignore", disabled=make is None
    )

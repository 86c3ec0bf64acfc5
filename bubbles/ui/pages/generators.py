"""The Generators page: a generator on its spanning trees, and the methods compared."""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import lru_cache, partial
from typing import NamedTuple

import numpy as np
import pandas as pd
import streamlit as st

from bubbles.algorithms.bubble_stream import Detail
from bubbles.algorithms.enumeration.listing import BubbleFilter
from bubbles.algorithms.generators.base import Generator, SpanningTree, Statistics
from bubbles.algorithms.generators.lower_bound import generator_lower_bound
from bubbles.algorithms.generators.methods import build_generator
from bubbles.algorithms.generators.shortest_paths import ShortestPathGenerator
from bubbles.algorithms.generators.trees import TreeGenerator
from bubbles.core.bubble import Bubble
from bubbles.core.graph import Graph
from bubbles.core.labels import label_of
from bubbles.core.words import clipped, counted
from bubbles.drawing.generators import with_tree
from bubbles.drawing.graphs import is_crowded, is_drawn_whole
from bubbles.ui import jobs
from bubbles.ui.chrome import Slot
from bubbles.ui.components import fill
from bubbles.ui.state import Session
from bubbles.ui.text import path_text
from bubbles.ui.widgets import controls
from bubbles.ui.widgets.bubble_choice import (
    METHODS,
    bubble_table,
    decompose_button,
    start_with_a_source,
)
from bubbles.ui.widgets.bubble_count import bubble_count, count_figure
from bubbles.ui.widgets.figure import chart
from bubbles.ui.widgets.picture import CROWDED_WIDTH, picture, session_scene
from bubbles.ui.widgets.previews import Pictures, TitledScene, send_previews
from bubbles.ui.widgets.table import Rows, table


class TreeChoice(NamedTuple):
    """The tree and the bubble on show."""

    tree: int
    bubble: Bubble[int] | None
    #: The session's bubble at the time. If that has changed since, the choice is out of date.
    selected: Bubble[int] | None


@dataclass
class GeneratorsState:
    #: What was last clicked in each generator, by the generator's label.
    choices: dict[str, TreeChoice] = field(default_factory=dict)


_HINT = "Click a dashed arc to see the bubble that it closes."
_DROPPED = "This bubble is dropped: an earlier tree holds its source, and covers it."
# The pixels that the figures and their sentence take above a table.
_SIZES_HEIGHT = 124
_LONGEST_NAME = 60
_TABLE_1 = {
    "size": "Bubbles",
    "non_degenerate": "With two legs",
    "degenerate": "Cycles",
    "mean_long": "Mean longer leg",
    "mean_short": "Mean shorter leg",
    "branching": "Branching",
}


def generator_of(graph: Graph, method: str, seed: int) -> Generator:
    return jobs.require("Growing the trees", build_generator, graph, method, seed)


def show_trees(session: Session, method: str, seed: int, button_slot: Slot) -> None:
    generator = generator_of(session.graph, method, seed)
    if isinstance(generator, TreeGenerator):
        _show_search_trees(session, generator, button_slot)
    elif isinstance(generator, ShortestPathGenerator):
        _show_shortest_paths(session, generator, button_slot)


def show_comparison(graph: Graph, seed: int) -> None:
    from bubbles.drawing.charts import leg_lengths

    results = {
        name: jobs.run(name, _statistics, graph, method, seed if method == "sfs" else 0)
        for method, name in METHODS.items()
    }
    rows = [[name, *map(found.row().get, _TABLE_1)] for name, found in results.items() if found]
    table(pd.DataFrame(rows, columns=["Method", *_TABLE_1.values()]), "methods")
    st.caption(
        "Lengths are in arcs, and a cycle's shorter leg has none. A bubble is *branching* if more "
        "than five of its vertices have several arcs in or out."
    )
    longer = {name: found.long_lengths if found else None for name, found in results.items()}
    shorter = {name: found.short_lengths if found else None for name, found in results.items()}
    for column, leg, counts in zip(
        st.columns(2), ("longer", "shorter"), (longer, shorter), strict=True
    ):
        with column:
            chart(leg_lengths(counts, leg), f"{leg}-legs", 370)


def _statistics(graph: Graph, method: str, seed: int) -> Statistics:
    return build_generator(graph, method, seed).statistics()


def _show_search_trees(session: Session, generator: TreeGenerator, button_slot: Slot) -> None:
    graph = session.graph
    count = jobs.require("Closing the bubbles", _closed_count, generator)
    choices = session.page_state(GeneratorsState).choices

    def choose(index: int, bubble: Bubble[int] | None) -> None:
        if bubble is not None:
            session.choose_bubble(bubble)
        choices[generator.label] = TreeChoice(index, bubble, session.bubble)

    def pick_row(row: int) -> None:
        choose(int(generator.tree_of[generator.sources[row]]), generator.bubble(row))

    def pick_vertex(vertex: int) -> None:
        session.choose_source(vertex)
        choose(int(generator.tree_of[vertex]), None)

    choice = choices.get(generator.label)
    if choice is None or choice.selected is not session.bubble:
        choice = _opening_choice(session, generator, count)
    index, bubble, _ = choice
    with button_slot:
        decompose_button(session, bubble)
    tree = generator.spanning_tree(index)
    row = _row_of(generator, tree, index, bubble)
    shown_tree = _tree_picture(generator, tree, index, bubble)
    if bubble is not None and row is None:
        shown_tree = shown_tree._replace(hint=_DROPPED)

    def pick_arc(tail: int, head: int) -> None:
        own = index if (tree.order == tail).any() else int(generator.tree_of[tail])
        choose(own, _closed_by(generator.spanning_tree(own), tail, head))

    width = _picture_width(graph)
    left, right = st.columns([width, 1 - width])
    with left:
        picture(shown_tree, "graph", width_share=width, on_vertex=pick_vertex, on_arc=pick_arc)
    with right:
        figures: dict[str, object] = {}
        if len(generator.roots) > 1:
            figures["roots, each with its tree"] = len(generator.roots)
        else:
            figures["arcs − vertices + 1"] = graph.arc_count - graph.vertex_count + 1
        _show_sizes(graph, count, figures)
        rows = Rows(count, partial(_generator_rows, generator))
        empty = "Every arc is a tree arc, so the graph has no bubble and no cycle."
        shown = table(
            rows,
            "generator",
            selected=row,
            on_pick=pick_row,
            height=fill(_SIZES_HEIGHT),
            empty=empty,
        )
    tree_at = lru_cache(maxsize=1)(generator.spanning_tree)

    def preview(row: int) -> Pictures:
        own = int(generator.tree_of[generator.sources[row]])
        return {"graph": _tree_picture(generator, tree_at(own), own, generator.bubble(row))}

    send_previews(shown, preview, generator.label)


def _picture_width(graph: Graph) -> float:
    return CROWDED_WIDTH if is_crowded(graph) else 0.6


def _show_sizes(graph: Graph, size: int, others: dict[str, object]) -> None:
    """The generator's size beside the number of all bubbles, and how small any can be."""
    row = st.container()
    total = bubble_count(graph, BubbleFilter(both_strands=True))
    with row:
        where = "in the graph" if graph.mirror is None else "on both strands"
        sizes = {"bubbles in the generator": size, where: count_figure(total)}
        controls.figures(sizes | others)
    if verdict := jobs.run("Finding a lower bound", _against_bound, graph, size, budgeted=False):
        strands = "" if graph.mirror is None else ", on both strands,"
        verb = "builds" if size == 1 else "build"
        st.caption(f"{counted(size, 'bubble')}{strands} {verb} all bubbles and cycles. {verdict}")


def _against_bound(graph: Graph, size: int) -> str:
    bound = generator_lower_bound(graph)
    if bound is None:
        return "A lower bound on that size would take long to find."
    if bound == size:
        return f"That meets the lower bound of {bound:,}, so no generator is smaller."
    return f"The lower bound is {bound:,}: no generator has fewer."


def _tree_picture(
    generator: TreeGenerator, tree: SpanningTree, index: int, bubble: Bubble[int] | None
) -> TitledScene:
    scene = session_scene(bubble)
    roots = {v.id for v in scene.vertices if generator.roots[generator.tree_of[v.id]] == v.id}
    scene = with_tree(scene, tree, roots, bubble)
    root = _title_name(generator.graph, int(generator.roots[index]))
    count = len(generator.roots)
    if count == 1:
        return TitledScene(scene, f"The tree from {root}", _HINT)
    title = f"Tree {index + 1:,} of {count:,}, from {root}"
    return TitledScene(scene, title, f"{_HINT} Click another root to see its tree.")


def _title_name(graph: Graph, vertex: int) -> str:
    return clipped(label_of(graph, vertex), _LONGEST_NAME)


def _opening_choice(session: Session, generator: TreeGenerator, count: int) -> TreeChoice:
    """The selected bubble if the generator has it. If not, it stays selected for other pages."""
    bubble = session.bubble
    if bubble is None or bubble not in generator:
        bubble = generator.bubble(_telling_row(generator, session.source)) if count else None
    return TreeChoice(
        int(generator.tree_of[bubble.source]) if bubble else 0, bubble, session.bubble
    )


def _closed_count(generator: TreeGenerator) -> int:
    return len(generator.closing_arcs)


def _telling_row(generator: TreeGenerator, source: int | None) -> int:
    """A short bubble, from this source and with two legs if there is one."""
    tree_leg, other_leg = generator.lengths()
    cost = (tree_leg + other_leg) / (2 * generator.graph.vertex_count + 2) + (tree_leg == 0)
    return int(np.argmin(cost + 2 * (generator.sources != source)))


def _closed_by(tree: SpanningTree, tail: int, head: int) -> Bubble[int] | None:
    if tree.parent[head] == tail:
        st.toast("That is a tree arc. Only a dashed arc closes a bubble.")
        return None
    to_head, to_tail = tree.paths_from_ancestor(head, tail)
    return Bubble(to_head, [*to_tail, head])


def _row_of(
    generator: TreeGenerator, tree: SpanningTree, index: int, bubble: Bubble[int] | None
) -> int | None:
    if bubble is None:
        return None
    legs = [np.array(leg) for leg in bubble.legs]
    tails, heads = (np.concatenate([leg[part] for leg in legs]) for part in (np.s_[:-1], np.s_[1:]))
    closing = int(np.argmax(tree.parent[heads] != tails))
    arc = generator.graph.arc(int(tails[closing]), int(heads[closing]))
    rows = np.flatnonzero(generator.closing_arcs == arc)
    rows = rows[generator.tree_of[generator.sources[rows]] == index]
    return int(rows[0]) if len(rows) else None


def _generator_rows(generator: TreeGenerator, start: int, stop: int) -> pd.DataFrame:
    """Legs are spelled only in a small graph: in a big one, each can be as long as the graph."""
    graph, arcs = generator.graph, generator.closing_arcs[start:stop]
    ends = zip(graph.names_of(graph.tails[arcs]), graph.names_of(graph.heads[arcs]), strict=True)
    frame = pd.DataFrame({"Non-tree arc": [f"{tail} → {head}" for tail, head in ends]})
    frame["LCA"] = graph.names_of(generator.sources[start:stop])
    if is_drawn_whole(graph):
        bubbles = [generator.bubble(row) for row in range(start, stop)]
        for leg, name in enumerate(("Tree leg", "Other leg")):
            frame[name] = [path_text(graph, bubble.legs[leg], whole=True) for bubble in bubbles]
    else:
        for lengths, name in zip(generator.lengths(), ("Tree leg", "Other leg"), strict=True):
            frame[f"{name}, arcs"] = lengths[start:stop]
    return frame


def _show_shortest_paths(
    session: Session, generator: ShortestPathGenerator, button_slot: Slot
) -> None:
    graph = session.graph
    width = _picture_width(graph)
    left, right = st.columns([width, 1 - width])
    with right:
        found, complete = jobs.collect_bubbles(
            "Listing the generator", generator.batches, Detail.LEGS
        )
        if complete:
            _show_sizes(graph, len(found), {})
    start_with_a_source(session)
    bubble, source = session.bubble, session.source or 0
    if bubble is None or not jobs.require("Testing", _holds, generator, bubble):
        bubble = found.first_from(source)
    with button_slot:
        decompose_button(session, bubble)
    tree = jobs.require("Growing the tree", generator.spanning_tree, source)

    def pick_arc(tail: int, head: int) -> None:
        if (tree.order == tail).any() and (closed := _closed_by(tree, tail, head)):
            session.choose_bubble(closed)

    with left:
        shown_tree = _shortest_paths_picture(graph, tree, source, bubble)
        picture(
            shown_tree, "graph", width_share=width, on_vertex=session.choose_source, on_arc=pick_arc
        )
    with right:
        shown = bubble_table(
            graph, found, "generator", bubble, session.choose_bubble, fill(_SIZES_HEIGHT)
        )
    tree_from = lru_cache(maxsize=1)(generator.spanning_tree)

    def preview(row: int) -> Pictures:
        own = found[row]
        return {"graph": _shortest_paths_picture(graph, tree_from(own.source), own.source, own)}

    send_previews(shown, preview, "shortest paths")


def _shortest_paths_picture(
    graph: Graph, tree: SpanningTree, source: int, bubble: Bubble[int] | None
) -> TitledScene:
    return TitledScene(
        with_tree(session_scene(bubble), tree, {source}, bubble),
        f"Shortest paths from {_title_name(graph, source)}",
        f"{_HINT} Click a vertex to see its own tree.",
    )


def _holds(generator: Generator, bubble: Bubble[int]) -> bool:
    return bubble in generator

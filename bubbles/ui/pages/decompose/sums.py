"""A bubble's decomposition tree, and the sum of any two bubbles."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import streamlit as st

from bubbles.algorithms.bubble_stream import PackedBubbles
from bubbles.algorithms.enumeration.listing import BubbleFilter
from bubbles.algorithms.example_bubbles import addend_for, bubbles_and_cycles, example_bubbles
from bubbles.algorithms.generators.base import Generator
from bubbles.algorithms.generators.decomposition import decompose
from bubbles.algorithms.generators.sums import UndefinedSumError, bubble_sum
from bubbles.core.bubble import Bubble
from bubbles.core.graph import Graph
from bubbles.drawing.generators import IDS_A_NODE, NumberedTree, node_name, tree_scene, with_sum
from bubbles.drawing.graphs import graph_scene, is_crowded, is_drawn_whole, outline
from bubbles.drawing.scene import LegendEntry, Scene
from bubbles.ui import jobs
from bubbles.ui.components import GAP, fill
from bubbles.ui.pages.decompose.tracing import DecomposeState, traced_picture
from bubbles.ui.pages.generators import generator_of
from bubbles.ui.state import Session
from bubbles.ui.text import path_text
from bubbles.ui.widgets import controls
from bubbles.ui.widgets.bubble_choice import (
    bubble_table,
    list_bubbles,
    starting_source,
    why_no_bubble,
)
from bubbles.ui.widgets.picture import (
    CROWDED_COLUMNS,
    CROWDED_WIDTH,
    SWITCH_HEIGHT,
    picture,
    picture_width,
    session_scene,
)
from bubbles.ui.widgets.previews import Pictures, TitledScene, send_previews

_OWN = "Click a vertex to trace a bubble of your own."
_CASES = {
    "along": "The chord {} bypasses part of one leg.",
    "across": "The chord {} crosses from one leg to the other.",
    "cycle": "The chord {} cuts the cycle.",
    "entries": "The tree paths {} enter the bubble from outside.",
}
_TRIED = 40
# How far from B₁ in the list an addend is sought.
_NEAR_ROWS = 150
# The height of the two tables' headings, with their gaps.
_HEADINGS = 93
# The share of the height that the picture above the list has.
_ABOVE_LIST = 0.6
_PICTURES_OF_A_SUM = {"graph": "B₁ and B₂", "sum": "Their sum"}


def show_tree(session: Session, method: str, seed: int) -> None:
    graph = session.graph
    page = session.page_state(DecomposeState)
    generator = generator_of(graph, method, seed)
    # The list stands under the graph, or under the tree if the graph needs the full height.
    is_tall = is_crowded(graph)
    graph_width = CROWDED_WIDTH if is_tall else 0.5
    tree_width = picture_width(1 - graph_width)
    left, right = st.columns(CROWDED_COLUMNS if is_tall else 2)
    graph_place = left.container()
    tree_place = right.container()
    list_place = right if is_tall else left
    with list_place:
        found, complete = _candidates(session)
    composed = _composed(generator, found)
    if found and (session.bubble is None or not session.has_chosen):
        session.choose_bubble(composed or found[0])
    bubble = session.bubble
    with tree_place:
        tree = jobs.run("Decomposing", _numbered_tree, generator, bubble) if bubble else None
    node = page.node_on_show(tree) if tree else 0
    pictures = _tree_pictures(session, bubble, tree, node, composed, tree_width)
    if tree:
        with tree_place:
            picture(
                pictures["tree"],
                "tree",
                height=fill(GAP, _ABOVE_LIST) if is_tall else None,
                on_vertex=lambda id: page.click_node(tree, id // IDS_A_NODE),
            )
    elif bubble is None and complete:
        tree_place.info("There is no bubble here to decompose.")
    with graph_place:
        share = 1 if is_tall else _ABOVE_LIST
        traced_picture(session, pictures["graph"], share, session.choose_bubble, graph_width)
    with list_place:
        height = fill(GAP if complete else 200, 1 - _ABOVE_LIST, 170)
        empty = _none(session)
        shown = bubble_table(graph, found, "bubbles", bubble, session.choose_bubble, height, empty)

    def preview(row: int) -> Pictures:
        # In a big graph one decomposition can take long, so it is left to a job after the click.
        own = _numbered_tree(generator, found[row]) if is_drawn_whole(graph) else None
        return _tree_pictures(session, found[row], own, 0, composed, tree_width)

    if page.tracing is None:
        send_previews(shown, preview, "decompose", method, seed)


def _tree_pictures(
    session: Session,
    bubble: Bubble[int] | None,
    tree: NumberedTree | None,
    node: int,
    composed: Bubble[int] | None,
    tree_width: float,
) -> Pictures:
    """A node of the tree, on the graph and in the tree. Without a tree yet, the bubble alone."""
    if tree is None:
        return {"graph": TitledScene(session_scene(bubble).with_bubble(bubble), "", _OWN)}
    caption = _tree_caption(session.graph, tree, composed)
    return {
        "graph": _node_picture(session, tree, node),
        "tree": TitledScene(tree_scene(session.graph, tree, node, tree_width), *caption),
    }


def show_addition(session: Session) -> None:
    graph = session.graph
    page = session.page_state(DecomposeState)
    has_one_picture = is_crowded(graph)
    keys = list(_PICTURES_OF_A_SUM)
    left, right = st.columns(CROWDED_COLUMNS if has_one_picture else [3, 2])
    with right:
        if has_one_picture:
            keys = [controls.switch("Picture", "decompose.picture", _PICTURES_OF_A_SUM)]
        found, complete = _candidates(session)
    one, other = _addends(session, found)

    def traced(bubble: Bubble[int]) -> None:
        page.addend = one
        session.choose_bubble(bubble)

    def pick_second(bubble: Bubble[int]) -> None:
        page.addend = bubble
        if one is not None:
            session.choose_bubble(one)

    def pick_first(bubble: Bubble[int]) -> None:
        page.addend = other
        session.choose_bubble(bubble)

    def pictures_of(first: Bubble[int], second: Bubble[int]) -> Pictures:
        both = _sum_pictures(session, first, second)
        return {key: both[key] for key in keys}

    share = 1 / len(keys)
    width = CROWDED_WIDTH if has_one_picture else 0.6
    with left:
        if one is None or other is None:
            traced_picture(session, TitledScene(session_scene(), "", _OWN), 1, traced, width)
        else:
            pictures = pictures_of(one, other)
            if "graph" in pictures:
                traced_picture(session, pictures["graph"], share, traced, width)
            if "sum" in pictures:
                height = fill(0 if has_one_picture else GAP, share, 260)
                picture(pictures["sum"], "sum", height=height, width_share=width)
    with right:
        taken = (_HEADINGS if complete else 165) + (SWITCH_HEIGHT if has_one_picture else 0)
        height = fill(taken, 0.5, 180)
        empty = _none(session)
        st.markdown("**B₁**")
        firsts = bubble_table(graph, found, "first", one, pick_first, height, empty)
        st.markdown("**B₂**")
        seconds = bubble_table(graph, found, "second", other, pick_second, height, empty)
    if one is not None and other is not None and page.tracing is None:
        send_previews(seconds, lambda row: pictures_of(one, found[row]), one, *keys)
        send_previews(firsts, lambda row: pictures_of(found[row], other), other, *keys)


def _addends(
    session: Session, found: PackedBubbles
) -> tuple[Bubble[int] | None, Bubble[int] | None]:
    """B₁ and B₂. What the user has not chosen is chosen so that they have a sum, if they can."""
    one = session.bubble or next(iter(found), None)
    other = session.page_state(DecomposeState).addend
    if one is None or other is not None:
        return one, other
    row = found.row_of(one) or 0
    near = found[max(row - _NEAR_ROWS, 0) : row + _NEAR_ROWS]
    is_chosen = session.bubble is not None and session.has_chosen
    for first in [one] if is_chosen else [one, *near[:_TRIED]]:
        if (second := addend_for(first, near)) is not None:
            return first, second
    # The list may be cut off before it comes to B₁ and the bubbles around it.
    siblings = jobs.run("Looking for a bubble", example_bubbles, session.graph, one.source)
    if (second := addend_for(one, siblings or [])) is not None:
        return one, second
    return one, next((each for each in found[:2] if each != one), one)


def _sum_pictures(session: Session, one: Bubble[int], other: Bubble[int]) -> Pictures:
    graph = session.graph
    ground = _scene_of_both(session, one, other)
    both = with_sum(ground, one, other)
    result = _sum_or_reason(one, other)
    if isinstance(result, UndefinedSumError):
        left_over = {
            arc[:2] for arc in both.arcs if "leg" in arc.style and "chord" not in arc.style
        }
        scene = ground.styled(
            dict.fromkeys(result.vertices, "fault"),
            {arc[:2]: "interior" if arc[:2] in left_over else "faded" for arc in ground.arcs},
        )
        legend = LegendEntry("interior", "remaining arcs", True), LegendEntry("fault", "the cause")
        scene = replace(scene, legend=legend, focus=both.focus)
        title = "B₁ Δ B₂ is no bubble"
        hint = result.explain(graph.names.__getitem__)
    else:
        scene = ground.with_bubble(result)
        legs = _legs(graph, result)
        title = "B₁ Δ B₂"
        hint = f"The arcs in just one of the two form a bubble: {legs}."
    return {"graph": TitledScene(both, "B₁ and B₂", _OWN), "sum": TitledScene(scene, title, hint)}


def _candidates(session: Session) -> jobs.BubbleListing:
    """All bubbles of a small graph, and in a big one those from the source."""
    if is_drawn_whole(session.graph):
        return jobs.collect_bubbles("Listing bubbles", bubbles_and_cycles, session.graph)
    return list_bubbles(session.graph, BubbleFilter(source=starting_source(session)))


def _none(session: Session) -> str:
    if is_drawn_whole(session.graph) or session.source is None:
        return "The graph has no bubble and no cycle."
    return why_no_bubble(session.graph, session.source)


def _composed(generator: Generator, found: Sequence[Bubble[int]]) -> Bubble[int] | None:
    """In a small graph, a long bubble that is not in the generator, and so is worth splitting."""
    tried = found[:_TRIED] if is_drawn_whole(generator.graph) else []
    longest_first = sorted(tried, key=lambda bubble: -sum(bubble.lengths))
    return next((bubble for bubble in longest_first if bubble not in generator), None)


def _tree_caption(
    graph: Graph, tree: NumberedTree, composed: Bubble[int] | None
) -> tuple[str, str]:
    if tree.leaf_count > 1:
        title = f"B is the sum of {tree.leaf_count:,} generator bubbles"
        return title, "Click a node to see its split."
    advice = f"Try the row {_legs(graph, composed)}" if composed else "Try another bubble or method"
    return "B is in the generator", f"It needs no splitting. {advice}."


def _legs(graph: Graph, bubble: Bubble[int]) -> str:
    return " and ".join(path_text(graph, leg) for leg in bubble.legs if len(leg) > 1)


def _numbered_tree(generator: Generator, bubble: Bubble[int]) -> NumberedTree:
    return NumberedTree.of(decompose(generator, bubble))


def _sum_or_reason(one: Bubble[int], other: Bubble[int]) -> Bubble[int] | UndefinedSumError:
    try:
        return bubble_sum(one, other)
    except UndefinedSumError as error:
        return error


def _node_picture(session: Session, tree: NumberedTree, number: int) -> TitledScene:
    node = tree.nodes[number]
    name = node_name(number)
    if not node.children:
        scene = session_scene(node.bubble).with_bubble(node.bubble)
        return TitledScene(scene, name, f"A bubble of the generator. {_OWN}")
    one, other = (child.bubble for child in node.children)
    first, second = map(node_name, tree.children[number])
    scene = with_sum(_scene_of_both(session, one, other), one, other, (first, second))
    chords = " and ".join(path_text(session.graph, chord) for chord in node.chords)
    hint = f"{_CASES[node.case].format(chords)} {_OWN}"
    return TitledScene(scene, f"{name} = {first} Δ {second}", hint)


def _scene_of_both(session: Session, one: Bubble[int], other: Bubble[int]) -> Scene:
    around, bridges = outline([*one.legs, *other.legs])
    return graph_scene(session.graph, around, positions=session.positions, bridges=bridges)

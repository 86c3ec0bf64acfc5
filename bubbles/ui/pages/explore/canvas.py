"""The folded picture, and the buttons that move through it."""

from __future__ import annotations

from collections.abc import Callable

import streamlit as st

from bubbles.algorithms.folding import MOST_SHOWN
from bubbles.drawing.folded import folded_scene, node_id, with_walks
from bubbles.drawing.scene import Scene
from bubbles.drawing.wrapping import wrapped
from bubbles.ui.pages.explore.tour import Tour, current_tour
from bubbles.ui.picture import picture
from bubbles.ui.state import Session

#: About the pixels that a laptop gives the picture: beside a list, and above two.
UPRIGHT, WIDE = (860, 440), (1300, 300)


def show_folded(session: Session, key: str, height: str | None = None, title: str = "") -> None:
    """The session's graph, folded, with a row of 40 pixels for its buttons below."""
    if (tour := current_tour(session)) is not None:
        folded_picture(tour, key, height, title)
        with st.container(horizontal=True, vertical_alignment="center"):
            move_buttons(tour)


def folded_picture(
    tour: Tour,
    key: str,
    height: str | None,
    title: str = "",
    decorate: Callable[[Scene], Scene] = lambda scene: scene,
    room: tuple[int, int] = UPRIGHT,
) -> None:
    folding, view, session = tour.folding, tour.view, tour.session
    scene = decorate(wrapped(folded_scene(folding, view), *room))
    if session.bubble is not None:
        scene = scene.styled({session.bubble.target: "target", session.bubble.source: "source"})
    elif session.superbubble is not None:
        scene = scene.styled(dict(zip(session.superbubble, ("entrance", "exit"), strict=True)))
    if tour.hit:
        scene = with_walks(scene, folding, view, [tour.hit], "hit")
    elif len(session.focus) == 1:
        scene = scene.styled({session.focus[0]: "selected"})
    nodes = {node_id(folding, node): node for node in view.nodes}
    picture(
        scene,
        key,
        title=title,
        hint=f"Click {'a fold to open it, or ' if tour.has_folds else ''}a vertex to move there.",
        height=height,
        on_vertex=lambda number: tour.click(nodes[number]),
    )


def move_buttons(tour: Tour) -> None:
    view, place = tour.view, tour.place
    st.button("Back", on_click=tour.back, disabled=len(tour.places) == 1)
    st.button("Fold all", on_click=tour.fold_all, disabled=not tour.can_fold)
    st.button("Open a level", on_click=tour.open_level, disabled=not tour.has_folds)
    can_widen = any(view.hidden.values()) and len(view.nodes) < MOST_SHOWN
    st.button("Wider", on_click=tour.widen, args=(1,), disabled=not can_widen)
    st.button("Narrower", on_click=tour.widen, args=(-1,), disabled=not view.steps)
    label = "Without folds" if place.is_folded else "With folds"
    st.button(label, on_click=tour.set_folded, args=(not place.is_folded,))

"""The exact drawing of the chosen place, with the superbubbles around it folded."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial

import streamlit as st

from bubbles.drawing.scene import Scene
from bubbles.drawing.wrapping import wrapped
from bubbles.map.folded import coloured_like_map, folded_scene, node_id, with_walks
from bubbles.map.folding import MOST_SHOWN, FoldedView, Node, Place
from bubbles.map.path_legs import both_strands
from bubbles.ui.pages.explore.state import ExploreState
from bubbles.ui.widgets.map import layers
from bubbles.ui.widgets.map.selection import MapSelection
from bubbles.ui.widgets.map.settings import COLOUR, MapSettings
from bubbles.ui.widgets.picture import picture

_MOST_OPENED = 300
_MOST_FOCUSED = 40


def show_exact(
    selection: MapSelection, height: str, room: tuple[int, int], way: Sequence[int]
) -> None:
    """``room`` is about the pixels that the picture gets, and ``way`` a walk to light."""
    session = selection.session
    folding = selection.folding
    place = _place(selection)
    view = folding.view(place)
    scene = _decorated(selection, wrapped(folded_scene(folding, view), *room), view, way)
    nodes = {node_id(folding, node): node for node in view.nodes}
    has_folds = any(node.members for node in view.nodes)
    picture(
        scene,
        "explore",
        hint=f"Click {'a fold to open it, or ' if has_folds else ''}a vertex to move there.",
        height=height,
        on_vertex=lambda number: _click(selection, place, nodes[number]),
    )
    with st.container(horizontal=True, vertical_alignment="center"):
        st.button("Back to the map", on_click=MapSettings(session).show_exactly, args=(False,))
        wider = place._replace(steps=(view.steps if place.steps is None else place.steps) + 1)
        can_widen = any(view.hidden.values()) and len(view.nodes) < MOST_SHOWN
        st.button("Wider", on_click=partial(_go, selection, wider), disabled=not can_widen)


def _place(selection: MapSelection) -> Place:
    """Where clicks in the drawing have led, or else the selection, with its folds open."""
    session = selection.session
    folding = selection.folding
    page = session.page_state(ExploreState)
    if page.place is not None and page.place_focus == session.focus:
        return page.place
    return _opened(selection, Place()) if session.focus else folding.overview()


def _opened(selection: MapSelection, place: Place) -> Place:
    session = selection.session
    folding = selection.folding
    vertices = session.focus if session.bubble is None else session.bubble.vertices
    if selection.highlight is not None:
        vertices = tuple(selection.segments.vertices_entering(selection.highlight.steps).tolist())
    if (row := selection.superbubble) is not None:
        place = place.opening(*folding.spans_of_row(row))
        if vertices == session.superbubble:
            return place
    return place.opening(*folding.spans_of(vertices[:_MOST_FOCUSED]))


def _go(selection: MapSelection, place: Place) -> None:
    page = selection.session.page_state(ExploreState)
    page.place = place._replace(opened=place.opened[-_MOST_OPENED:])
    page.place_focus = selection.session.focus
    page.leg = 0


def _click(selection: MapSelection, place: Place, node: Node) -> None:
    """Open a fold, or move to a vertex."""
    folding = selection.folding
    if not node.members:
        selection.choose_vertex(int(folding.order[node.first]))
    else:
        selection.choose_area(*folding.ends(node))
        place = place.opening(node[:2], *folding.spans_of(folding.ends(node)))
    _go(selection, place if len(node.members) > 1 else _opened(selection, place))


def _decorated(
    selection: MapSelection, scene: Scene, view: FoldedView, way: Sequence[int]
) -> Scene:
    """Walks, colours over them if the user chose any, and the selection over both."""
    session = selection.session
    segments = selection.segments
    folding = selection.folding
    if session.bubble is not None:
        for leg, style in zip(session.bubble.legs, ("leg1", "leg2"), strict=True):
            scene = with_walks(scene, folding, view, [leg], style)
    elif way:
        scene = with_walks(scene, folding, view, [way], "way")
    for name in MapSettings(session).paths:
        strands = both_strands(session.graph, session.graph.paths[name])
        scene = with_walks(scene, folding, view, strands, "path")
    is_coloured = session.options.get(COLOUR) == layers.chosen_colour(session, segments)
    if is_coloured and (colours := layers.current_colours(session, segments)):
        scene = coloured_like_map(scene, segments, colours.colouring)
    if session.bubble is not None:
        scene = scene.styled({session.bubble.target: "target", session.bubble.source: "source"})
    elif ends := session.superbubble:
        scene = scene.styled(dict(zip(ends, ("entrance", "exit"), strict=True)))
    if selection.highlight is not None:
        walk = segments.vertices_entering(selection.highlight.steps)
        return with_walks(scene, folding, view, both_strands(session.graph, walk), "hit")
    if session.bubble is None and session.focus != session.superbubble:
        scene = scene.styled(dict.fromkeys(session.focus, "selected"))
    return scene

"""The exact drawing of the chosen place, with the superbubbles around it folded."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import streamlit as st

from bubbles.drawing.scene import Scene
from bubbles.map.folded import FOLDED_STYLES, coloured_like_map, folded_scene, node_id, with_walks
from bubbles.map.folding import MOST_SHOWN, FoldedView, Folding, Node, Place
from bubbles.map.path_legs import both_strands
from bubbles.ui.components import fill
from bubbles.ui.pages.explore.state import ExploreState
from bubbles.ui.widgets.map import layers
from bubbles.ui.widgets.map.element import ListedAreas
from bubbles.ui.widgets.map.selection import MapSelection
from bubbles.ui.widgets.map.settings import COLOUR, MapSettings
from bubbles.ui.widgets.picture import picture, session_scene
from bubbles.ui.widgets.previews import TitledScene, send_previews

_MOST_OPENED = 300
_MOST_FOCUSED = 40
_BUTTONS_HEIGHT = 54


def show_exact(
    selection: MapSelection,
    width_share: float,
    way: Sequence[int],
    listed: ListedAreas | None,
) -> None:
    """``width_share`` is the picture's share of the page, and ``way`` a walk to light."""
    folding = selection.folding
    settings = MapSettings(selection.session)
    place = _place(selection)
    if settings.fits_exactly:
        view = _unfolded(folding)
        plain_scene = replace(session_scene(around=()), styles=FOLDED_STYLES)
    else:
        view = folding.view(place)
        plain_scene = folded_scene(folding, view)
    nodes = {node_id(folding, node): node for node in view.nodes}
    hint = "Click a vertex to move there."
    if settings.fits_exactly:
        hint = "Click a vertex to select it."
    elif any(node.members for node in view.nodes):
        hint = "Click a fold to open it, or a vertex to move there."
    picture(
        _decorated(selection, plain_scene, view, way),
        "explore",
        hint=hint,
        height=fill() if settings.fits_exactly else fill(_BUTTONS_HEIGHT),
        width_share=width_share,
        on_vertex=lambda number: _click(selection, place, nodes[number]),
    )
    if not settings.fits_exactly:
        with st.container(horizontal=True, vertical_alignment="center"):
            st.button("Back to the map", on_click=settings.show_exactly, args=(False,))
            wider = place._replace(steps=(view.steps if place.steps is None else place.steps) + 1)
            can_widen = any(view.hidden.values()) and len(view.nodes) < MOST_SHOWN
            st.button("Wider", on_click=partial(_go, selection, wider), disabled=not can_widen)
    if settings.fits_exactly and listed is not None and not selection.session.graph.paths:
        ends_of = dict(zip(listed.shown.rows, listed.ends, strict=True))

        def preview(row: int) -> dict[str, TitledScene]:
            ends = ends_of[row]
            session = replace(selection.session, bubble=None, superbubble=ends, focus=ends)
            scene = _decorated(replace(selection, session=session), plain_scene, view, ())
            return {"explore": TitledScene(scene, hint=hint)}

        send_previews(listed.shown, preview, selection.session.options.get(COLOUR))


def _unfolded(folding: Folding) -> FoldedView:
    nodes = [Node(place, place) for place in folding.position.tolist()]
    arcs = [(nodes[tail], nodes[head]) for tail, head in folding.graph.arcs()]
    in_order = sorted(nodes, key=lambda node: node.first)
    return FoldedView(in_order, arcs, [], dict.fromkeys(nodes, 0), 0)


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
        if not is_coloured and not way and (row := selection.superbubble) is not None:
            inside = folding.superbubbles.vertices(row)[1:-1][:MOST_SHOWN].tolist()
            scene = scene.styled(dict.fromkeys(inside, "interior"))
        scene = scene.styled(dict(zip(ends, ("entrance", "exit"), strict=True)))
    if selection.highlight is not None:
        walk = segments.vertices_entering(selection.highlight.steps)
        return with_walks(scene, folding, view, both_strands(session.graph, walk), "hit")
    if session.bubble is None and session.focus != session.superbubble:
        scene = scene.styled(dict.fromkeys(session.focus, "selected"))
    return scene

"""A scene on a page: the canvas, what a click on it does, and its exports."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from functools import partial
from typing import Any

import streamlit as st

from bubbles.core.arrays import Array
from bubbles.core.bubble import Bubble
from bubbles.drawing.canvas.pyvis_page import to_html
from bubbles.drawing.graphs import bubble_scene, graph_scene
from bubbles.drawing.scene import Scene
from bubbles.drawing.svg import to_svg
from bubbles.drawing.wrapping import fitted
from bubbles.ui import state
from bubbles.ui.components import STATIC, fill, mount, usual_pixels
from bubbles.ui.text import file_name
from bubbles.ui.widgets.map.locator import show_locator
from bubbles.ui.widgets.previews import PictureRooms, TitledScene, last_click

# The pixels of a laptop's page, and those that a picture's card takes for itself.
_USUAL_PAGE_WIDTH = 1300
_SIDES = 24
_TITLE_AND_LEGEND = 70

#: A crowded graph takes the page's full height and this share of its width. The rest stands beside.
CROWDED_WIDTH = 2 / 3
CROWDED_COLUMNS = [CROWDED_WIDTH, 1 - CROWDED_WIDTH]
#: The pixels that a switch between pictures takes above a table.
SWITCH_HEIGHT = 55


def session_scene(bubble: Bubble[int] | None = None, around: Iterable[int] | None = None) -> Scene:
    """The user's graph, unlit. A big one is drawn around a bubble, some vertices, or the focus."""
    session = state.current()
    if bubble is not None:
        return bubble_scene(session.graph, bubble, positions=session.positions)
    around = session.focus if around is None else around
    return graph_scene(session.graph, around, positions=session.positions)


def picture_width(share: float) -> float:
    """The pixels that a picture has across, in this share of a laptop's page."""
    return _USUAL_PAGE_WIDTH * share - _SIDES


def picture(
    scene: Scene | TitledScene,
    key: str,
    *,
    title: str = "",
    hint: str = "",
    height: int | str | None = None,
    width_share: float = 0.6,
    on_vertex: Callable[[int], object] | None = None,
    on_arc: Callable[[int, int], object] | None = None,
    exports: bool = True,
    on_map: tuple[str, Array] | None = None,
    locator: bool = True,
) -> None:
    """Show a scene. ``title`` and ``hint`` are plain text. The page reruns after a callback.

    A long graph is wound into rows, to suit the height and the share of the page's width.
    ``on_map`` is a label and the vertices to light on the map, in place of the scene's own.
    Without ``locator``, a part of the graph does not show where on the map it lies.
    """
    if isinstance(scene, TitledScene):
        scene, title, hint = scene
    height = height or fill()
    room = picture_width(width_share), usual_pixels(height) - _TITLE_AND_LEGEND
    state.visit_state(PictureRooms)[key] = room
    scene = fitted(scene, room)

    def on_event(event: dict[str, Any]) -> None:
        vertices = [vertex.id for vertex in scene.vertices]
        arcs = [[arc.tail, arc.head] for arc in scene.arcs]
        if on_vertex and event.get("vertex") in vertices:
            on_vertex(int(event["vertex"]))
        elif on_arc and event.get("arc") in arcs:
            on_arc(*map(int, event["arc"]))

    data = {
        "scene": scene.to_json(),
        "title": title,
        "hint": hint,
        "height": f"{height}px" if isinstance(height, int) else height,
        "listens": bool(on_vertex or on_arc),
        "heard": last_click(),
    }
    with st.container(key=f"framed-{key}", gap=None):
        mount(STATIC / "picture.js", key, data, on_event)
        session = state.current()
        whole = scene.part_of if locator else None
        if whole is not None and whole.fingerprint == session.graph.fingerprint:
            show_locator(session, scene, key, *(on_map or (title, None)))
        if exports:
            _export_menu(scene, key)


def _export_menu(scene: Scene, key: str) -> None:
    menu = st.popover("Export", type="tertiary", key=f"corner-{key}", on_change="rerun")
    if not menu.open:
        return
    name = state.current().name
    for label, ending, mime, make in (
        ("SVG", ".svg", "image/svg+xml", partial(to_svg, scene)),
        ("PNG", ".png", "image/png", partial(_to_png, scene)),
        ("Interactive page (pyvis)", ".html", "text/html", partial(to_html, scene, name)),
    ):
        file = file_name(name, f"-{key}{ending}")
        menu.download_button(
            label, make, file, mime, key + ending, on_click="ignore", type="tertiary"
        )


def _to_png(scene: Scene) -> bytes:
    from bubbles.drawing.png import to_png

    return to_png(scene)

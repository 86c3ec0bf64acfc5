"""The map on a page: its element, its layers, what its events do, and its exports."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, NamedTuple

import streamlit as st

from bubbles import map as map_drawing
from bubbles.map.areas import superbubble_areas
from bubbles.map.content import Light, MapContent, box_of
from bubbles.map.files import map_html, map_png, map_svg
from bubbles.map.layers import light_layer
from bubbles.ui import chrome
from bubbles.ui.components import component, define_element, mount
from bubbles.ui.pages.check.repairs import offer_low_coverage
from bubbles.ui.text import file_name
from bubbles.ui.widgets.map import STATIC, layers
from bubbles.ui.widgets.map.selection import MapSelection
from bubbles.ui.widgets.map.settings import MapSettings, SavedView
from bubbles.ui.widgets.previews import ShownRows


class ListedAreas(NamedTuple):
    """The rows of a table, which the map lights at the click, before the server hears of it."""

    shown: ShownRows
    ends: Sequence[tuple[int, int]]


class Choosing(NamedTuple):
    """Clicks and drags choose segments. The map starts from ``segments`` at each new turn."""

    segments: list[int]
    turn: str
    on_change: Callable[[list[int]], None]


class MapTool(NamedTuple):
    """What the map lights and what its clicks do, in place of the session's selection."""

    hint: str
    lights: Sequence[Light] = ()
    on_segment: Callable[[int], None] | None = None
    choosing: Choosing | None = None
    #: Whenever this text changes, the view flies to the lights.
    flight: str = ""


def show_map(
    selection: MapSelection,
    height: str,
    *,
    title: str = "",
    listed: ListedAreas | None = None,
    is_explored: bool = False,
    tool: MapTool | None = None,
) -> None:
    """If ``is_explored``, the view follows the selection, and a double click draws it exactly."""
    session = selection.session
    segments = selection.segments
    settings = MapSettings(session)
    lights = selection.lights() if tool is None else tool.lights
    # With another key, the browser drops the element and all the layers of the last graph.
    key = f"map-{session.graph.fingerprint[:12]}"
    box = st.container(key=f"framed-{key}", gap=None)
    with box, st.container(key="map-progress", gap="xsmall"):
        layout = layers.current_layout(session, segments)
        colours = layers.current_colours(session, segments)
        # Trying each coverage takes long, and must not delay the first picture.
        superbubbles = layout and layers.current_superbubbles(segments)
        sites = layers.current_site_areas(segments, selection.sites)
        paths = layers.current_paths(session, segments)
        positions = layers.current_positions(session, segments)
        bands = layers.current_gene_bands(session, segments)
    aim = None
    follows_selection = tool is None and (is_explored or selection.highlight)
    if layout and lights and follows_selection and settings.turn:
        aim = {"box": box_of(layout.layout, lights), "turn": settings.turn}
    elif layout and lights and tool and tool.flight:
        aim = {"box": box_of(layout.layout, lights), "turn": tool.flight}
    choosing = None
    if tool and tool.choosing:
        choosing = {"segments": tool.choosing.segments, "turn": tool.choosing.turn}
    action = "double-click to draw exactly" if is_explored else "drag to pan"
    data = {
        "key": key,
        "title": title,
        "hint": tool.hint if tool else f"Scroll to zoom, click to select, and {action}.",
        "height": height,
        "listed": listed and {"table": listed.shown.key, "ends": listed.ends},
        "settings": {
            "label": session.name,
            "opens": is_explored,
            "leastCoverage": settings.least_coverage,
            "view": settings.view and settings.view._asdict(),
            "aim": aim,
            "choosing": choosing,
            "onlySegments": tool is not None,
        },
    }
    with box:
        define_element("bubble-map", map_drawing.STATIC / "map.js")
        mount(STATIC / "figure.js", key, data, partial(_on_event, selection, tool))
        parts = layout, colours, superbubbles, sites, paths, positions, bands
        packed = [light_layer("lights", lights), *(part and part.layer for part in parts)]
        for number, layer in enumerate(packed):
            component(STATIC / "layer.js")(key=f"layer-{key}-{number}", data=layer or b"")
        chrome.live(_view_keeper, settings)
        if layout and colours and sites and paths and positions and bands:

            def content() -> MapContent:
                least = settings.least_coverage
                areas = superbubble_areas(segments, least), sites.areas
                lit = [*bands.lights, *paths.lights, *lights]
                look = layout.layout, colours.colouring
                return MapContent(segments, *look, *areas, lit, positions.positions, least)

            with st.container(key="corner-map", horizontal=True, width="content"):
                least = settings.least_coverage
                if least and tool is None and st.button("Drop what is hidden", type="tertiary"):
                    offer_low_coverage(session, least)
                _export_menu(session.name, content)


def _on_event(selection: MapSelection, tool: MapTool | None, event: dict[str, Any]) -> None:
    settings = MapSettings(selection.session)
    segments = selection.segments
    if _is_number(event.get("coverage")):
        settings.hide_below(event["coverage"])
        return
    if tool is not None:
        _use_tool(tool, range(len(segments)), event)
        return
    segment = event.get("segment")
    ends = event.get("area")
    if isinstance(segment, int) and segment in range(len(segments)):
        selection.choose_vertex(int(segments.vertex[segment]))
    elif isinstance(ends, list) and len(ends) == 2:
        if all(end in range(segments.graph.vertex_count) for end in ends):
            selection.choose_area(*map(int, ends))
    else:
        selection.clear()
    settings.stay()
    settings.show_exactly(event.get("opens") is True)


def _use_tool(tool: MapTool, segments: range, event: dict[str, Any]) -> None:
    def is_segment(value: object) -> bool:
        return type(value) is int and value in segments

    chosen = event.get("chosen")
    if tool.choosing and isinstance(chosen, list):
        tool.choosing.on_change(list(filter(is_segment, chosen)))
    elif tool.on_segment and is_segment(event.get("segment")):
        tool.on_segment(event["segment"])


def _view_keeper(settings: MapSettings) -> None:
    """Hears of the view once it rests. Being a fragment, it does not make the page run again."""

    def keep(event: dict[str, Any]) -> None:
        view = event.get("view")
        numbers = [view.get(name) if isinstance(view, dict) else None for name in SavedView._fields]
        settings.keep_view(SavedView._make(numbers) if all(map(_is_number, numbers)) else None)

    mount(STATIC / "view_keeper.js", "layer-view", {}, keep)


def _is_number(value: object) -> bool:
    return isinstance(value, int | float) and math.isfinite(value)


def _export_menu(name: str, content: Callable[[], MapContent]) -> None:
    menu = st.popover("Export", type="tertiary", key="export-map", on_change="rerun")
    if not menu.open:
        return
    for label, ending, mime, make in (
        ("SVG", ".svg", "image/svg+xml", lambda: map_svg(content())),
        ("PNG", ".png", "image/png", lambda: map_png(content())),
        ("Offline page", ".html", "text/html", lambda: map_html(content(), name)),
    ):
        file = file_name(name, f"-map{ending}")
        menu.download_button(
            label, make, file, mime, f"map{ending}", on_click="ignore", type="tertiary"
        )

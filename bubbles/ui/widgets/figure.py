"""A figure with its exports, or a plotly chart, on a page."""

from __future__ import annotations

from collections.abc import Callable, Container
from functools import cache, partial
from typing import Any, Literal

import streamlit as st

from bubbles.drawing.figure import FORMATS, LEAST_WIDTH, WIDTH, Figure
from bubbles.drawing.palette import COLOURS
from bubbles.drawing.saving import MEDIA_TYPES
from bubbles.ui.components import STATIC, mount
from bubbles.ui.state import visit_state
from bubbles.ui.text import file_name, plain
from bubbles.ui.widgets.previews import last_click

_IN_THE_DARK = {light: COLOURS["dark"][name] for name, light in COLOURS["light"].items()}


class _CardWidths(dict[str, int]):
    """The pixels that the browser has reported for each figure, by its key."""


def card_width(key: str) -> int:
    """The pixels that the browser has for a figure, which is laid out anew to fit them."""
    return visit_state(_CardWidths).get(key, WIDTH)


def show_figure(
    figure: Figure,
    to_save: Callable[[], Figure],
    name: str,
    height: str,
    *,
    key: str,
    pickable: Container[str] = (),
    on_pick: Callable[[str], object] | None = None,
    pick_hint: str = "",
) -> None:
    """``to_save`` draws it at its full width for the downloads, which ``name`` names.

    The regions with ``pickable`` keys take a click, and their tooltips end in ``pick_hint``.
    """

    def on_event(event: dict[str, Any]) -> None:
        if on_pick and isinstance(region := event.get("key"), str) and region in pickable:
            on_pick(region)
        if isinstance(width := event.get("width"), int) and LEAST_WIDTH <= width <= WIDTH:
            visit_state(_CardWidths)[key] = width

    regions = [
        {
            "key": region,
            "points": " ".join(f"{x:.0f},{y:.0f}" for x, y in points),
            "tooltip": f"{tooltip}\n{pick_hint}" if pick_hint and region in pickable else tooltip,
            "pickable": region in pickable,
        }
        for region, points, tooltip in figure.regions
    ]
    data = {
        "svg": figure.to_svg(),
        "description": figure.description,
        "colours": _IN_THE_DARK,
        "regions": regions,
        "height": height,
        "kind": key,
        "width": card_width(key),
        "widths": [LEAST_WIDTH, WIDTH],
        "heard": last_click(),
    }
    with st.container(key=f"framed-{key}-figure", gap=None):
        st.html(f"<style>{_style()}</style>")
        mount(STATIC / "figure.js", f"{key}-figure", data, on_event)
        with st.popover("Export", type="tertiary", key=f"corner-{key}-figure"):
            if warning := figure.lost_letters():
                st.caption(plain(warning))
            for format in FORMATS:
                make = partial(_exported, to_save, format)
                download(format.upper(), make, file_name(name, f".{format}"), MEDIA_TYPES[format])


def _exported(draw: Callable[[], Figure], format: str) -> bytes:
    return draw().to_bytes(format)


def download(
    label: str,
    make: Callable[[], str | bytes],
    file: str,
    mime: str,
    why_not: str = "",
    kind: Literal["secondary", "tertiary"] = "tertiary",
) -> None:
    """A button that makes its file only when pressed. With ``why_not`` it is off, and says why."""
    st.download_button(
        label,
        make,
        file,
        mime,
        f"download-{label}-{mime}",
        why_not or None,
        on_click="ignore",
        type=kind,
        disabled=bool(why_not),
    )


@cache
def _style() -> str:
    return (STATIC / "figure.css").read_text(encoding="utf-8")


_CONFIG = {"displayModeBar": False, "showTips": False}


def chart(figure: Any, key: str, height: int) -> None:
    st.plotly_chart(figure, height=height, key=key, config=_CONFIG)


def live_chart(
    figure: Any,
    key: str,
    height: int,
    on_point: Callable[[Any], object],
    on_zoom: Callable[[float, float], object],
) -> None:
    """A click gives the point's ``customdata``, and a zoom the new ends of the x axis."""

    def on_event(event: dict[str, Any]) -> None:
        if event.get("point") is not None:
            on_point(event["point"])
        elif "range" in event:
            on_zoom(*sorted(map(float, event["range"])))

    with st.container(key=f"charted-{key}", gap=None):
        st.plotly_chart(figure, height=height, key=key, config=_CONFIG | {"doubleClick": False})
        mount(STATIC / "chart.js", f"{key}-events", {}, on_event)

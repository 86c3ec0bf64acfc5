"""A figure on the page, with its exports."""

from __future__ import annotations

from collections.abc import Callable, Container
from functools import cache
from typing import Any

import streamlit as st

from bubbles.drawing.palette import COLOURS
from bubbles.drawing.splicing.figure import LEAST_WIDTH, WIDTH, Figure
from bubbles.ui.components import mount
from bubbles.ui.pages.splicing import STATIC
from bubbles.ui.text import file_name

_CARD_WIDTH = "splicing-card-width"
_IN_THE_DARK = {light: COLOURS["dark"][name] for name, light in COLOURS["light"].items()}


def load_style() -> None:
    st.html(f"<style>{_style()}</style>")


def show_figure(
    draw: Callable[[int], Figure],
    name: str,
    height: str,
    pickable: Container[str] = (),
    on_pick: Callable[[str], object] | None = None,
) -> None:
    """``draw`` takes a width: that of the card here, and the full one for the downloads.

    ``name`` names those. The regions with ``pickable`` keys take a click.
    """
    figure = draw(st.session_state.get(_CARD_WIDTH, WIDTH))

    def on_event(event: dict[str, Any]) -> None:
        if on_pick and isinstance(key := event.get("key"), str) and key in pickable:
            on_pick(key)
        if isinstance(width := event.get("width"), int) and LEAST_WIDTH <= width <= WIDTH:
            st.session_state[_CARD_WIDTH] = width

    regions = [
        {
            "key": key,
            "points": " ".join(f"{x:.0f},{y:.0f}" for x, y in points),
            "tooltip": tooltip + "\nClick for the next event here" * (key in pickable),
            "pickable": key in pickable,
        }
        for key, points, tooltip in figure.regions
    ]
    data = {
        "svg": figure.to_svg(),
        "description": figure.description,
        "colours": _IN_THE_DARK,
        "regions": regions,
        "height": height,
        "width": figure.width,
        "widths": [LEAST_WIDTH, WIDTH],
    }
    with st.container(key="framed-event-figure", gap=None):
        mount(STATIC / "splicing.js", "event-figure", data, on_event)
        with st.popover("Export", type="tertiary", key="corner-event-figure"):
            download("SVG", lambda: draw(WIDTH).to_svg(), file_name(name, ".svg"), "image/svg+xml")
            download("PNG", lambda: draw(WIDTH).to_png(), file_name(name, ".png"), "image/png")


def download(
    label: str, make: Callable[[], str | bytes], file: str, mime: str, why_not: str = ""
) -> None:
    """A button that makes its file only when pressed. With ``why_not`` it is off, and says why."""
    st.download_button(
        label,
        make,
        file,
        mime,
        f"splicing-download-{label}",
        why_not or None,
        on_click="ignore",
        type="tertiary",
        disabled=bool(why_not),
    )


@cache
def _style() -> str:
    return (STATIC / "splicing.css").read_text(encoding="utf-8")

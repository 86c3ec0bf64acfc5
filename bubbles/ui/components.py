"""The bridge between a page and the app's own JavaScript."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

import streamlit as st

from bubbles.drawing.canvas import canvas_script

STATIC = Path(__file__).with_name("static")
#: The pixels between two elements of a column.
GAP = 15


def fill(reserved: int = 0, share: float = 1, least: int = 320) -> str:
    """A CSS height: a share of what the window has below the toolbar and ``reserved`` pixels."""
    return f"max({least}px, calc((100vh - {128 + reserved}px) * {share}))"


def mount(
    script: Path, key: str, data: dict[str, Any], on_event: Callable[[dict[str, Any]], None]
) -> None:
    """Show a script. What it sends as the trigger ``event`` goes to ``on_event``."""

    def deliver() -> None:
        event = st.session_state[key].get("event")
        if isinstance(event, dict):
            on_event(event)

    component(script.stem, script)(key=key, data=data, on_event_change=deliver)


def load_canvas() -> None:
    """Define ``<bubble-canvas>``. Having no data, this script is not sent again at each change."""
    component("library", library=_canvas_module)(key="canvas-library")


@cache
def component(name: str, *files: Path, library: Callable[[], str] = str) -> Callable[..., Any]:
    """A component of these scripts and style sheets, joined into one module after ``library``."""

    def joined(suffix: str) -> str:
        return "\n".join(file.read_text("utf-8") for file in files if file.suffix == suffix)

    script, css = f"{library()}\n{joined('.js')}", joined(".css") or None
    return st.components.v2.component(f"bubbles_{name}", js=script, css=css, isolate_styles=False)


def _canvas_module() -> str:
    return f"{canvas_script()}\nexport default function () {{}}"

"""The bridge between a page and the app's own JavaScript."""

from __future__ import annotations

import base64
import secrets
from collections.abc import Callable, Mapping
from functools import cache
from pathlib import Path
from typing import Any

import streamlit as st

from bubbles.drawing import canvas
from bubbles.drawing.javascript import bundle
from bubbles.ui import state

STATIC = Path(__file__).with_name("static")
#: The pixels between two elements of a column.
GAP = 15
_TOOLBARS = 128
_USUAL_WINDOW_HEIGHT = 768


class _Height(str):
    """A CSS height that knows its pixels in a laptop's window."""

    usual_pixels: float


def fill(reserved: int = 0, share: float = 1, least: int = 320) -> str:
    """A CSS height: a share of what the window has below the toolbar and ``reserved`` pixels."""
    taken = _TOOLBARS + reserved
    height = _Height(f"max({least}px, calc((100vh - {taken}px) * {share}))")
    height.usual_pixels = max(least, (_USUAL_WINDOW_HEIGHT - taken) * share)
    return height


def usual_pixels(height: int | str) -> float:
    """What a height in pixels, or one from :func:`fill`, comes to in a laptop's window."""
    if isinstance(height, int):
        return height
    return height.usual_pixels if isinstance(height, _Height) else _USUAL_WINDOW_HEIGHT / 2


def mount(
    script: Path, key: str, data: dict[str, Any], on_event: Callable[[dict[str, Any]], None]
) -> None:
    """Show a script. What it sends as the trigger ``event`` goes to ``on_event``."""

    def deliver() -> None:
        event = sent_by(key).get("event")
        if isinstance(event, dict):
            on_event(event)

    component(script)(key=key, data=data, on_event_change=deliver)


def sent_by(key: str) -> Mapping[str, Any]:
    """The values that a component has sent. They leave the page with it, and events can be late."""
    return state.widget_value(key) or {}


def save_file(name: str, content: bytes) -> None:
    """Hand a file to the browser's downloads, once."""
    data = {"name": name, "content": base64.b64encode(content).decode()}
    mount(STATIC / "download.js", f"download-{secrets.token_hex(8)}", data, lambda _: None)


@cache
def component(script: Path) -> Callable[..., Any]:
    """The component that calls the default export of this module, at each change of its data."""
    return _register(script, f"export default {bundle(script)}.default;")


def define_element(tag: str, script: Path, stylesheet: Path | None = None) -> None:
    """Run the module that defines a custom element, unless the browser has it already.

    Streamlit sends a component's script again with each change of its data. This component has
    no data, so large code belongs here, and a small script that is mounted feeds the element.
    """
    _definition(tag, script, stylesheet)(key=f"define-{tag}")


def load_canvas() -> None:
    define_element("bubble-canvas", canvas.FOLDER / "canvas.js")


@cache
def _definition(tag: str, script: Path, stylesheet: Path | None) -> Callable[..., Any]:
    code = f'if (!customElements.get("{tag}")) {bundle(script)};\nexport default () => {{}};'
    return _register(script, code, stylesheet.read_text("utf-8") if stylesheet else None)


def _register(script: Path, code: str, css: str | None = None) -> Callable[..., Any]:
    name = "_".join(script.relative_to(STATIC.parents[2]).with_suffix("").parts)
    return st.components.v2.component(name, js=code, css=css, isolate_styles=False)

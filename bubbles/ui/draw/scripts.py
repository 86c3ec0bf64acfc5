"""The editor's JavaScript and CSS, as Streamlit components."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

import streamlit as st

_STATIC = Path(__file__).with_name("static")


@cache
def component(name: str, *files: str) -> Callable[..., Any]:
    """A component made of these files, whose scripts are joined into one module."""

    def joined(suffix: str) -> str | None:
        chosen = (_STATIC / file for file in files if file.endswith(suffix))
        return "\n".join(path.read_text(encoding="utf-8") for path in chosen) or None

    return st.components.v2.component(
        f"bubbles_{name}", js=joined(".js"), css=joined(".css"), isolate_styles=False
    )

"""Controls whose values live in the session's options, so that links and workspaces keep them."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from html import escape
from typing import Any, NamedTuple, TypeVar

import streamlit as st

from bubbles.core.errors import UnknownVertexError
from bubbles.core.graph import Graph
from bubbles.ui import requests, state
from bubbles.ui.text import name_with_label, plain

T = TypeVar("T")

_MOST_LISTED_VERTICES = 300


def switch(
    label: str, name: str, choices: Sequence[str] | Mapping[str, str], default: str = ""
) -> str:
    """One of a few choices, side by side, by default the first. A mapping gives their labels."""
    labels = dict(choices) if isinstance(choices, Mapping) else {each: each for each in choices}
    saved = state.current().options.get(name)
    value = saved if isinstance(saved, str) and saved in labels else default or next(iter(labels))
    st.segmented_control(
        label,
        list(labels),
        format_func=labels.__getitem__,
        required=True,
        wrap=True,
        label_visibility="collapsed",
        **_option(name, value),
    )
    return value


def toggle(label: str, name: str, default: bool = False, help: str | None = None) -> bool:
    saved = state.current().options.get(name)
    value = saved if isinstance(saved, bool) else default
    st.toggle(label, help=help, **_option(name, value))
    return value


def number(
    label: str, name: str, default: int, least: int = 0, most: int = 10**9, **look: Any
) -> int:
    saved = state.current().options.get(name)
    value = saved if type(saved) is int and least <= saved <= most else default
    st.number_input(label, least, most, **_option(name, value), **look)
    return value


def vertex_box(
    label: str,
    graph: Graph,
    value: int | None,
    on_change: Callable[[int | None], object],
    *,
    key: str,
    placeholder: str = "",
    width: int = 170,
) -> None:
    """Choose a vertex by name: from a list in a small graph, by typing in a big one.

    With a ``placeholder``, the choice can be cleared.
    """

    def chosen(name: str | None) -> None:
        try:
            on_change(graph.vertex(name) if name else None)
        except UnknownVertexError as error:
            st.toast(plain(error))

    name = None if value is None else graph.names[value]
    look: dict[str, Any] = {"placeholder": placeholder, "width": width}
    with st.container(key=f"labelled-{key}", width="content"):
        if graph.vertex_count <= _MOST_LISTED_VERTICES:
            index = None if placeholder else 0
            shown = {own: name_with_label(graph, vertex) for vertex, own in enumerate(graph.names)}
            st.selectbox(
                label, list(shown), index, shown.__getitem__, **look, **bound(key, name, chosen)
            )
        else:
            st.text_input(label, **look, **bound(f"{key}-typed", name or "", chosen))


def bound(key: str, value: T, on_change: Callable[[T], object]) -> dict[str, Any]:
    """Arguments that make a widget show ``value``, and report a change instead of keeping it."""

    def report() -> None:
        if requests.accept_value(key):
            on_change(state.widget_value(key))

    requests.show_value(key, value)
    return {"key": key, "on_change": report}


class Abridged(NamedTuple):
    """A figure that opens to show all of itself."""

    short: str
    whole: str
    note: str = ""


def figures(values: Mapping[str, object]) -> None:
    """A compact row of figures, each above its name."""
    items = "".join(
        f"<div><dt>{escape(name)}</dt><dd>{_figure_html(value)}</dd></div>"
        for name, value in values.items()
    )
    st.html(f'<dl class="figures">{items}</dl>')


def _figure_html(value: object) -> str:
    if isinstance(value, Abridged):
        return (
            f'<details><summary title="Show all digits">{escape(value.short)}</summary>'
            f"<p><output>{escape(value.whole)}</output>{escape(value.note)}</p></details>"
        )
    return escape(f"{value:,}" if isinstance(value, int) else str(value))


def counts(values: Mapping[str, int | str | Abridged]) -> None:
    """Figures whose names are nouns in the singular. Each is put in the number that it needs."""
    plurals = {noun: "vertices" if noun == "vertex" else f"{noun}s" for noun in values}
    figures({noun if count == 1 else plurals[noun]: count for noun, count in values.items()})


def _option(name: str, value: state.Option) -> dict[str, Any]:
    options = state.current().options
    return bound(f"option-{name}", value, lambda new: options.update({name: new}))

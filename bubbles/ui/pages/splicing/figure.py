"""The former home of :mod:`bubbles.ui.figure`, with its former arguments."""

from __future__ import annotations

from collections.abc import Callable, Container
from functools import partial

from bubbles.drawing.figure import WIDTH, Figure
from bubbles.ui import figure


def load_style() -> None:
    """The figure now loads its own."""


def show_figure(
    draw: Callable[[int], Figure],
    name: str,
    height: str,
    pickable: Container[str],
    on_pick: Callable[[str], object],
) -> None:
    shown, whole = draw(figure.card_width("splicing")), partial(draw, WIDTH)
    figure.show_figure(
        shown, whole, name, height, key="splicing", pickable=pickable, on_pick=on_pick
    )

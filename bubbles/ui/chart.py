"""A plotly figure on a page."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import streamlit as st

from bubbles.ui.components import STATIC, mount

_CONFIG = {"displayModeBar": False, "showTips": False}


def chart(figure: Any, key: str, height: int) -> None:
    st.plotly_chart(figure, height=height, key=key, config=_CONFIG)


def live_chart(
    figure: Any,
    key: str,
    height: int,
    on_point: Callable[[Any], object],
    on_zoom: Callable[[float, float], object],
    lit: list[Any],
) -> None:
    """A click gives the point's ``customdata``, and a zoom the new ends of the x axis.

    In the last trace, which is of bars, the one whose ``customdata`` is ``lit`` stands out.
    """

    def on_event(event: dict[str, Any]) -> None:
        if event.get("point") is not None:
            on_point(event["point"])
        elif "range" in event:
            on_zoom(*sorted(map(float, event["range"])))

    bars = [list(point) for point in figure.data[-1].customdata or ()]
    data = {"lit": bars.index(lit) if lit in bars else None}
    with st.container(key=f"charted-{key}", gap=None):
        st.plotly_chart(figure, height=height, key=key, config=_CONFIG | {"doubleClick": False})
        mount(STATIC / "chart.js", f"{key}-events", data, on_event)

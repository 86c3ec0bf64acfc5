"""A plotly figure on a page."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import streamlit as st


def chart(
    figure: Any, key: str, height: int, on_select: Callable[[dict[str, Any]], object] | None = None
) -> None:
    """``on_select`` gets the ``points`` that were clicked, or the ``box`` that was dragged."""
    config = {"displayModeBar": False}
    if on_select is None:
        st.plotly_chart(figure, height=height, key=key, config=config)
        return
    # A new key clears the figure's own selection, so that one point can be clicked twice.
    turn = st.session_state.setdefault(f"{key}-turn", 0)

    def deliver() -> None:
        st.session_state[f"{key}-turn"] += 1
        on_select(st.session_state[f"{key}-{turn}"]["selection"])

    st.plotly_chart(
        figure,
        height=height,
        key=f"{key}-{turn}",
        on_select=deliver,
        selection_mode=("points", "box"),
        config=config,
    )

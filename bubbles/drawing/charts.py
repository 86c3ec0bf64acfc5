"""What the plotly figures share, and the plot of leg lengths."""

from __future__ import annotations

from collections.abc import Mapping
from html import escape
from typing import Any

import plotly.graph_objects as go

from bubbles.core.words import clipped
from bubbles.drawing.palette import COLOURS, FONT

#: These read well on both themes, so a figure need not know which one is on.
HUES = COLOURS["dark"] | {"blue": "#2389C9", "line": COLOURS["light"]["line"]}
_SERIES = (
    ("blue", "circle", ""),
    ("orange", "square", "/"),
    ("green", "diamond", "."),
    ("purple", "triangle-up", "\\"),
)
_MOST_BARS = 12
_MOST_LINEAR = 100


def chart_text(text: str, most: int = 200) -> str:
    """A user's text as a plotly label, which would otherwise be read as HTML or TeX."""
    return escape(clipped(text, most), quote=False).replace("$", "&#36;").replace("%", "&#37;")


def figure(traces: list[dict[str, Any]], **layout: Any) -> go.Figure:
    shared = {
        "font": {"family": FONT, "size": 13},
        "paper_bgcolor": "rgba(0,0,0,0)",
        "plot_bgcolor": "rgba(0,0,0,0)",
    }
    return go.Figure({"data": traces, "layout": shared | layout})


def leg_lengths(counts: Mapping[str, Mapping[int, int] | None], leg: str) -> go.Figure:
    """How many bubbles of each method have a leg of each length. None keeps a method's colour."""
    known = [lengths for lengths in counts.values() if lengths]
    longest = max((max(lengths) for lengths in known), default=1)
    highest = max((max(lengths.values()) for lengths in known), default=1)
    traces = []
    for (name, lengths), (hue, symbol, hatch) in zip(counts.items(), _SERIES, strict=False):
        if not lengths:
            continue
        trace: dict[str, Any] = {"name": name, "x": list(lengths), "y": list(lengths.values())}
        if longest <= _MOST_BARS:
            pattern = {"shape": hatch, "size": 6, "solidity": 0.2, "fillmode": "overlay"}
            trace |= {"type": "bar", "marker": {"color": HUES[hue], "pattern": pattern}}
        else:
            marker = {"color": HUES[hue], "symbol": symbol, "size": 6, "opacity": 0.8}
            trace |= {"type": "scatter", "mode": "markers", "marker": marker} | _thinned(lengths)
        traces.append(trace | {"hovertemplate": "%{y:,} with %{x:,} arcs"})
    # A logarithmic axis has no place for the empty leg of a cycle.
    title = f"Arcs on the {leg} leg"
    if longest > _MOST_LINEAR and any(0 in lengths for lengths in known):
        title += " (cycles left out)"
    return figure(
        traces,
        xaxis={"title": {"text": title}} | _scale(longest, _MOST_BARS),
        yaxis={"title": {"text": "Bubbles"}} | _scale(highest, 8),
        legend={"orientation": "h", "x": 0, "y": 1, "yanchor": "bottom"},
        showlegend=True,
        margin={"l": 10, "r": 10, "t": 34, "b": 10},
    )


def _scale(most: int, most_ticks: int) -> dict[str, Any]:
    if most > _MOST_LINEAR:
        return {"type": "log", "dtick": 1}
    return {"dtick": 1} if most <= most_ticks else {}


def _thinned(lengths: Mapping[int, int], most: int = 600) -> dict[str, list[int]]:
    """All short lengths, and an even sample of the rest, which would only paint over each other."""
    ordered = sorted(lengths)
    kept = ordered[:most] + ordered[most :: max(len(ordered) // most, 1)]
    return {"x": kept, "y": [lengths[length] for length in kept]}

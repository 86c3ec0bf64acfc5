"""Superbubbles as nested intervals over the DFS order, as a plotly figure.

The figure shows a window of positions, and its size does not grow with the graph: a narrow window
has vertices and arcs, a wider one only intervals, and a crowded one counts them in bins.
Each point that can be clicked has as ``customdata`` a kind and two numbers.
"""

from __future__ import annotations

from typing import Any, NamedTuple, TypeAlias

import numpy as np
import plotly.graph_objects as go

from bubbles.algorithms.superbubbles.auxiliary_dags import SINK, SOURCE, Partition
from bubbles.algorithms.superbubbles.scan import Superbubbles
from bubbles.core.arrays import Array
from bubbles.drawing.charts import HUES, chart_text, figure
from bubbles.drawing.palette import COLOURS

Trace: TypeAlias = dict[str, Any]

#: The widest window in which vertices and arcs are drawn.
DETAILED = 48
_MOST_INTERVALS = 300
_MOST_ARCS = 400
MOST_LEVELS = 8
_BINS = 120
_ARC_HEIGHT = 2.6
_NAMES = -0.75
_POSITIONS = -1.6
_OUT_PARENT = -2.45
_OUT_CHILD = -3.3
_FIRST_LEVEL = -4.5


class Window(NamedTuple):
    """The positions from ``start`` up to ``stop``."""

    start: int
    stop: int

    @property
    def width(self) -> int:
        return self.stop - self.start

    @classmethod
    def around(cls, middle: float, width: float, total: int) -> Window:
        size = min(max(round(width), 12), total)
        start = min(max(round(middle - size / 2), 0), total - size)
        return cls(start, start + size)


def interval_chart(
    found: Superbubbles, window: Window | None = None, selected: int | None = None
) -> go.Figure:
    """Kinds of click: ``superbubble`` (its row), ``vertex``, and ``window`` (start and stop).

    The ``selected`` row is never aggregated away. It is not coloured here: a figure that stays the
    same need not be plotted again.
    """
    window = window or Window(0, len(found.order))
    last = int(np.searchsorted(found.start, window.stop))
    rows = np.flatnonzero(found.start[:last] + found.size[:last] > window.start)
    labels: dict[float, str] = {}
    is_detailed = window.width <= DETAILED
    if is_detailed:
        traces = [*_arcs(found.partition, window), *_vertices(found.partition, window)]
        labels = {_NAMES: "vertex", _POSITIONS: "position"}
        labels |= {_OUT_PARENT: "OutParent", _OUT_CHILD: "OutChild"}
    else:
        traces = [_bins(found.start[rows], window)]
        labels = {_ARC_HEIGHT / 2 - 1.5: "entrances"}
    if len(rows) > _MOST_INTERVALS:
        is_wide = found.size[rows] > 2 * window.width / _MOST_INTERVALS
        rows = rows[is_wide | (rows == selected)]
    depths = np.unique(found.depth[rows])
    centre = 0 if selected is None else int(np.searchsorted(depths, found.depth[selected]))
    first = max(min(centre - MOST_LEVELS // 2, len(depths) - MOST_LEVELS), 0)
    depths = depths[first : first + MOST_LEVELS]
    rows = rows[np.isin(found.depth[rows], depths)]
    labels |= {_FIRST_LEVEL - level: f"depth {depth:,}" for level, depth in enumerate(depths)}
    if len(rows):
        levels = np.searchsorted(depths, found.depth[rows])
        traces.append(_intervals(found, window, rows, levels))
    plain = {"showgrid": False, "zeroline": False}
    return figure(
        traces,
        xaxis=plain
        | {"range": [window.start - 0.6, window.stop - 0.4], "visible": not is_detailed}
        | {"tickformat": ",d"},
        yaxis=plain
        | {"range": [_FIRST_LEVEL - len(depths) + 0.4, _ARC_HEIGHT + 0.2], "fixedrange": True}
        | {"tickvals": list(labels), "ticktext": list(labels.values())},
        shapes=_part_borders(found.partition, window) if is_detailed else [],
        margin={"l": 84, "r": 12, "t": 4, "b": 6 if is_detailed else 26},
        barmode="overlay",
        showlegend=False,
        hovermode="closest",
    )


def _intervals(found: Superbubbles, window: Window, rows: Array, levels: Array) -> Trace:
    names = found.partition.graph.names_of
    ends = zip(names(found.entrance[rows]), names(found.exit[rows]), strict=True)
    texts = [f"⟨{chart_text(entrance, 24)}, {chart_text(exit, 24)}⟩" for entrance, exit in ends]
    sizes = found.size[rows].tolist()
    # Cut off at the window, so that each label stands in the part that shows.
    first = np.maximum(found.start[rows], window.start - 1)
    last = np.minimum(found.start[rows] + found.size[rows] - 1, window.stop)
    return {
        "type": "bar",
        "orientation": "h",
        "base": (first + 0.03).tolist(),
        "x": np.maximum(last - first - 0.06, window.width / 600).tolist(),
        "y": (_FIRST_LEVEL - levels).tolist(),
        "width": 0.84,
        "text": texts,
        "textposition": "inside",
        "insidetextanchor": "middle",
        "textangle": 0,
        "textfont": {"color": COLOURS["light"]["ink"], "size": 12},
        "hovertext": [f"{t}: {size:,} vertices" for t, size in zip(texts, sizes, strict=True)],
        "hoverinfo": "text",
        "customdata": [["superbubble", row, row] for row in rows.tolist()],
        "marker": {
            "color": HUES["sky"],
            "pattern": {"shape": np.where(found.weak[rows], "/", "").tolist(), "solidity": 0.8},
            "cornerradius": 5,
            "line": {"width": 0},
        },
    }


def _bins(starts: Array, window: Window) -> Trace:
    step = -(-window.width // _BINS)
    counts = np.bincount((starts[starts >= window.start] - window.start) // step).tolist()
    firsts = range(window.start, window.start + step * len(counts), step)
    tallest = max([1, *counts])
    return {
        "type": "bar",
        "x": [first + (step - 1) / 2 for first in firsts],
        "y": [count / tallest * (_ARC_HEIGHT - _OUT_CHILD) for count in counts],
        "base": _OUT_CHILD,
        "width": step * 0.85,
        "marker": {"color": HUES["line"]},
        "hovertext": [
            f"{count:,} begin at positions {first:,} to {first + step - 1:,}. Click to zoom in."
            for count, first in zip(counts, firsts, strict=True)
        ],
        "hoverinfo": "text",
        "customdata": [["window", first, first + step] for first in firsts],
    }


def _vertices(parts: Partition, window: Window) -> list[Trace]:
    places = list(range(*window))
    vertices = parts.order[window.start : window.stop].tolist()
    names = [
        name if parts.position[vertex] == place else f"{name}′"
        for name, vertex, place in zip(
            parts.graph.names_of(vertices), vertices, places, strict=True
        )
    ]
    signs = {SOURCE: "−1", SINK: "∞"}
    rows = {
        _NAMES: [chart_text(name, max(150 // window.width, 5)) for name in names],
        _POSITIONS: _numbers(places, {}, window),
        _OUT_PARENT: _numbers(parts.out_parent[places].tolist(), signs, window),
        _OUT_CHILD: _numbers(parts.out_child[places].tolist(), signs, window),
    }
    size = 13 if window.width <= DETAILED // 2 else 11
    dots = {
        "type": "scatter",
        "mode": "markers",
        "x": places,
        "y": [0] * len(places),
        "marker": {"size": 11, "color": HUES["line"]},
        "hovertext": [
            f"{chart_text(name)} at position {place:,}"
            for name, place in zip(names, places, strict=True)
        ],
        "hoverinfo": "text",
        "customdata": [["vertex", vertex, vertex] for vertex in vertices],
    }
    text = {"type": "scatter", "mode": "text", "hoverinfo": "skip", "textfont": {"size": size}}
    return [
        dots,
        *(text | {"x": places, "y": [y] * len(places), "text": t} for y, t in rows.items()),
    ]


def _numbers(positions: list[int], signs: dict[int, str], window: Window) -> list[str]:
    """In a crowded window, a long number keeps only its last digits."""
    room = 170 // window.width
    texts = [signs.get(position, str(position)) for position in positions]
    return [text if len(text) <= room + 1 else f"…{text[-room:]}" for text in texts]


def _arcs(parts: Partition, window: Window) -> list[Trace]:
    """The arcs of the auxiliary DAGs as arches, and dotted those that the DAGs leave out."""
    graph = parts.graph
    vertices = np.unique(parts.order[window.start : window.stop])
    incoming = [graph.into_arcs[graph.into.start[v] : graph.into.start[v + 1]] for v in vertices]
    arcs = np.unique(np.concatenate([graph.arcs_from(vertices), *incoming]))[:_MOST_ARCS]
    own = parts.part[graph.tails[arcs]]
    other = parts.part[graph.heads[arcs]]
    tails, heads = parts.position[graph.tails[arcs]], parts.position[graph.heads[arcs]]
    is_split = (parts.copies[own] >= 0) & (heads == parts.starts[own]) & (tails != heads)
    heads = np.where(is_split, parts.copies[own], heads)
    is_kept = (own == other) & (tails < heads)
    turn = np.append(np.linspace(0, np.pi, 25), np.nan)
    traces = []
    for chosen, dash in ((is_kept, "solid"), (~is_kept, "dot")):
        tail = tails[chosen, None]
        span = (heads - tails)[chosen, None]
        x = tail + span * (1 - np.cos(turn)) / 2 + (span == 0) * 0.2 * np.sin(2 * turn)
        y = np.sin(turn) * _ARC_HEIGHT * (1 - 0.72 / np.sqrt(np.maximum(np.abs(span), 1)))
        line = {"color": HUES["line"], "width": 1.3, "dash": dash}
        points = {"x": x.ravel().round(2), "y": y.ravel().round(2)}
        traces.append(
            {"type": "scatter", "mode": "lines", "line": line, "hoverinfo": "skip"} | points
        )
    return traces


def _part_borders(parts: Partition, window: Window) -> list[Trace]:
    starts = parts.starts[(parts.starts > window.start) & (parts.starts < window.stop)]
    line = {"type": "line", "yref": "paper", "y0": 0, "y1": 1, "opacity": 0.6}
    look = {"line": {"color": HUES["line"], "width": 1, "dash": "dash"}}
    return [line | look | {"x0": start - 0.5, "x1": start - 0.5} for start in starts.tolist()]

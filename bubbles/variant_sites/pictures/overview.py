"""Sites along the reference, by size and kind, as a plotly figure.

The figure's size does not grow with the graph: where sites crowd, each small cell of the plot keeps
only its largest site of each kind. A *row* is a site's number in ``Sites``, and a point's
``customdata`` is ``["site", row]``.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
import plotly.graph_objects as go

from bubbles.core.arrays import Array
from bubbles.core.regions import Region, contig_of
from bubbles.core.words import size_words
from bubbles.drawing.charts import HUES, chart_text, figure
from bubbles.drawing.palette import SITE_KINDS, site_kind_name
from bubbles.variant_sites.finder import NO_PIECE, Sites
from bubbles.variant_sites.gene_spans import GeneSpan
from bubbles.variant_sites.kinds import KINDS
from bubbles.variant_sites.reference import UNKNOWN

_SYMBOLS = {
    "snp": "circle",
    "substitution": "square",
    "insertion": "triangle-up",
    "deletion": "triangle-down",
    "indel": "hourglass",
    "complex": "cross",
    "repeat": "hexagon",
    "inversion": "diamond",
    "dead-end": "x",
}
_MOST_POINTS = 1500
_CELLS_ACROSS = 120
_CELLS_A_DECADE = 3
# A site gets a line as well as a point if fewer than so many of it would fill the window.
_LINES_ACROSS = 150
_MOST_GENES = 24
# About so many letters of genes' names fill the window.
_LETTERS_ACROSS = 150
# The room on each side of the window, as a share of it.
_SIDE_ROOM = 0.01
# The ends of the axis of sizes, as shares of the decades up to the largest size.
_AXIS_BOTTOM = -0.12
_AXIS_TOP = 1.17
# Shares of the plot's height.
_GENE_BAR = 0.14
_GENE_LANE = 0.16

#: A trace, a shape or an annotation, as plotly takes it.
_Settings = dict[str, Any]


class SiteAxis(NamedTuple):
    """Where each of some rows lies. Without a reference, that is its place in the list."""

    #: These have an entry for each point. A row has several if the reference crosses it again.
    rows: Array
    #: Bases count from 1. An insertion has none, so its last is the base before its first.
    first: Array
    last: Array
    whole: Region


class _Points(NamedTuple):
    rows: Array
    first: Array
    last: Array
    #: In bases as ``Sites.size`` counts them, or without lengths, in segments. It is at least 1.
    size: Array

    @property
    def middle(self) -> Array:
        return (self.first + self.last) / 2

    def take(self, chosen: Array) -> _Points:
        return _Points(*(column[chosen] for column in self))


def chromosomes(sites: Sites) -> list[str]:
    """Those of the reference's chromosomes that have a site."""
    if sites.reference is None:
        return []
    pieces = np.flatnonzero(np.bincount(sites.piece[sites.piece != NO_PIECE])).tolist()
    return list(dict.fromkeys(sites.reference.pieces[piece].chrom for piece in pieces))


def axis_of(sites: Sites, rows: Array, chrom: str | None) -> SiteAxis:
    reference = sites.reference
    if reference is None or chrom is None:
        return SiteAxis(rows, rows + 1, rows + 1, Region("", 1, max(len(sites), 1)))
    pieces = reference.pieces_on(chrom)
    # A site in a repeat stands wherever the reference crosses it.
    crossings = sites.reference_crossings
    is_there = np.isin(reference.piece_of(crossings.first), pieces)
    is_there &= np.isin(crossings.row, rows)
    is_there &= reference.starts[crossings.last] != UNKNOWN
    crossed = crossings.take(is_there)
    # A site off the reference stands at the position of its parent.
    uncrossed = rows[np.isin(sites.piece[rows], pieces) & ~sites.on_reference[rows]]
    covered = [reference.covered[piece] for piece in pieces]
    return SiteAxis(
        rows=np.append(crossed.row, uncrossed),
        first=np.append(reference.ends[crossed.first] + 1, sites.first[uncrossed]),
        last=np.append(reference.starts[crossed.last], sites.last[uncrossed]),
        whole=Region(
            chrom, min(each.first for each in covered), max(each.last for each in covered)
        ),
    )


def site_chart(
    sites: Sites, axis: SiteAxis, window: Region, genes: Sequence[GeneSpan], selected: int | None
) -> go.Figure:
    has_bases = bool(sites.size.any())
    points = _points_in(window, axis, sites.size if has_bases else sites.inside)
    points = points.take(_thinned(sites, points, window) | (points.rows == selected))
    traces = []
    for kind in _SYMBOLS:
        of_kind = points.take(sites.kind[points.rows] == KINDS.index(kind))
        traces += _kind_traces(sites, kind, of_kind, window)
    traces.append(_ring(points.take(points.rows == selected)))

    gene_bars, gene_names = _genes(genes, window)
    margin = _SIDE_ROOM * (window.last - window.first + 1)
    return figure(
        traces,
        xaxis={
            "range": [window.first - margin, window.last + margin],
            "tickformat": ",d",
            "showgrid": False,
            "zeroline": False,
            "anchor": "free",
            "position": 0,
        },
        yaxis=_size_axis(points, has_bases, bottom=_GENE_LANE if gene_bars else 0),
        shapes=gene_bars,
        annotations=[_title(axis, has_bases), *gene_names],
        legend={
            "orientation": "h",
            "x": 1,
            "xanchor": "right",
            "y": 1,
            "yanchor": "bottom",
            "itemsizing": "constant",
            "font": {"size": 12},
        },
        margin={"l": 52, "r": 12, "t": 24, "b": 22},
        hovermode="closest",
    )


def _points_in(window: Region, axis: SiteAxis, sizes: Array) -> _Points:
    # An insertion just before the window's first base ends one base outside it.
    is_shown = (axis.last >= window.first - 1) & (axis.first <= window.last)
    rows = axis.rows[is_shown]
    return _Points(
        rows,
        first=axis.first[is_shown].clip(window.first - 1, window.last + 1),
        last=axis.last[is_shown].clip(window.first - 1, window.last + 1),
        size=np.maximum(sizes[rows], 1),
    )


def _thinned(sites: Sites, points: _Points, window: Region) -> Array:
    """Which points to keep."""
    count = len(points.rows)
    if count <= _MOST_POINTS:
        return np.ones(count, bool)
    reach = window.last - window.first + 3  # Points lie up to one base outside the window.
    across = (points.middle - window.first + 1) * _CELLS_ACROSS // reach
    up = np.floor(np.log10(points.size) * _CELLS_A_DECADE)
    layer = up * len(KINDS) + sites.kind[points.rows]
    cells = (layer * _CELLS_ACROSS + across).astype(np.int64)  # (points,)
    keys = points.size * count + np.arange(count)  # By size, and no two alike.
    largest = np.zeros(cells.max() + 1, np.int64)  # (cells,)
    np.maximum.at(largest, cells, keys)
    return largest[cells] == keys


def _kind_traces(sites: Sites, kind: str, points: _Points, window: Region) -> list[_Settings]:
    """A point for each site of one kind, and under it a line if the site is long."""
    if not len(points.rows):
        return []
    hue = HUES[SITE_KINDS[kind]]
    rows = points.rows.tolist()
    markers = {
        "mode": "markers",
        "name": site_kind_name(kind),
        "legendgroup": kind,
        "x": points.middle,
        "y": points.size,
        "marker": {"color": hue, "symbol": _SYMBOLS[kind], "size": 5 if kind == "snp" else 8},
        "hoverinfo": "text",
        "hovertext": [_hover(sites, row) for row in rows],
        "customdata": [["site", row] for row in rows],
    }
    is_long = points.last - points.first > (window.last - window.first) / _LINES_ACROSS
    long = points.take(is_long & sites.on_reference[points.rows])
    if not len(long.rows):
        return [markers]
    breaks = np.full(len(long.rows), np.nan)
    lines = {
        "mode": "lines",
        "legendgroup": kind,
        "showlegend": False,
        "x": np.column_stack([long.first, long.last, breaks]).ravel(),
        "y": np.column_stack([long.size, long.size, breaks]).ravel(),
        "line": {"color": hue, "width": 3},
        "hoverinfo": "skip",
    }
    return [lines, markers]


def _ring(selected: _Points) -> _Settings:
    ring = {"symbol": "circle-open", "size": 19, "color": HUES["line"], "line": {"width": 2.5}}
    return {
        "mode": "markers",
        "x": selected.middle,
        "y": selected.size,
        "marker": ring,
        "hoverinfo": "skip",
        "showlegend": False,
    }


def _size_axis(points: _Points, has_bases: bool, bottom: float) -> _Settings:
    decades = np.log10(max(points.size.max(initial=1), 10))
    decades_a_tick = 2 if decades >= 4 else 1
    ticks = 10 ** np.arange(0, int(decades) + 1, decades_a_tick)
    labels = [
        size_words(tick, is_round=True) if has_bases else f"{tick:,}" for tick in ticks.tolist()
    ]
    return {
        "type": "log",
        "range": [_AXIS_BOTTOM * decades, _AXIS_TOP * decades],
        "fixedrange": True,
        "tickvals": ticks,
        "ticktext": labels,
        "domain": [bottom, 1],
    }


def _title(axis: SiteAxis, has_bases: bool) -> _Settings:
    size = "Longest allele" if has_bases else "Segments inside"
    chrom = chart_text(contig_of(axis.whole.chrom), 30)
    order = f"along {chrom}" if chrom else "in the order of the chains"
    return {
        "text": f"{size}, {order}",
        "x": 0,
        "xref": "paper",
        "xanchor": "left",
        "y": 1,
        "yref": "paper",
        "yanchor": "bottom",
        "showarrow": False,
    }


def _hover(sites: Sites, row: int) -> str:
    text = sites.describe(row)
    if region := sites.region(row):
        text += f", {region.shortened()}"
    return chart_text(text)


def _genes(genes: Sequence[GeneSpan], window: Region) -> tuple[list[_Settings], list[_Settings]]:
    """A bar for each of the longest genes in the window, and a name where it has room."""
    visible = []
    for gene in genes:
        first = max(gene.region.first, window.first)
        last = min(gene.region.last, window.last)
        if gene.region.chrom == window.chrom and first <= last:
            visible.append(gene._replace(region=Region(window.chrom, first, last)))
    visible.sort(key=lambda gene: gene.region.last - gene.region.first, reverse=True)

    bars = []
    names = []
    taken: list[tuple[float, float]] = []  # The middle and half the width of each name.
    letter_width = (window.last - window.first) / _LETTERS_ACROSS
    for gene in visible[:_MOST_GENES]:
        bars.append(_gene_bar(gene.region))
        text = _gene_label(gene)
        middle = (gene.region.first + gene.region.last) / 2
        half = len(text) * letter_width / 2
        if all(abs(middle - other) > half + its_half for other, its_half in taken):
            taken.append((middle, half))
            names.append(
                {
                    "text": text,
                    "x": middle,
                    "y": _GENE_BAR / 2,
                    "yref": "paper",
                    "yanchor": "middle",
                    "showarrow": False,
                    "font": {"size": 11},
                }
            )
    return bars, names


def _gene_bar(region: Region) -> _Settings:
    return {
        "type": "rect",
        "x0": region.first,
        "x1": region.last,
        "yref": "paper",
        "y0": 0,
        "y1": _GENE_BAR,
        "fillcolor": HUES["line"],
        "opacity": 0.3,
        "line": {"width": 0},
    }


def _gene_label(gene: GeneSpan) -> str:
    name = chart_text(gene.name, 20)
    if gene.strand == "+":
        return f"{name} →"
    if gene.strand == "-":
        return f"← {name}"
    return name

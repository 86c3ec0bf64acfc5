"""Sites along the reference, by size and kind, as a plotly figure.

The figure's size does not grow with the graph: where sites crowd, each small cell of the plot keeps
only its largest site of each kind. A point's ``customdata`` is its row.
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
from bubbles.variant_sites.finder import Sites
from bubbles.variant_sites.gene_spans import GeneSpan
from bubbles.variant_sites.kinds import KINDS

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
_MOST_POINTS, _CELLS_ACROSS, _CELLS_A_DECADE = 1500, 120, 3
_MOST_GENES = 24


class SiteAxis(NamedTuple):
    """Where each of some rows lies. Without a reference, that is its place in the list."""

    rows: Array
    first: Array
    last: Array
    whole: Region


def chromosomes(sites: Sites) -> list[str]:
    """Those of the reference's chromosomes that have a site."""
    if sites.reference is None:
        return []
    pieces = np.flatnonzero(np.bincount(sites.piece + 1)[1:]).tolist()
    return list(dict.fromkeys(sites.reference.pieces[piece].chrom for piece in pieces))


def axis_of(sites: Sites, rows: Array, chrom: str | None) -> SiteAxis:
    if sites.reference is None or chrom is None:
        return SiteAxis(rows, rows + 1, rows + 1, Region("", 1, max(len(sites), 1)))
    pieces = sites.reference.pieces_on(chrom)
    # A site in a repeat stands wherever the reference crosses it.
    reference, crossings = sites.reference, sites.reference_crossings
    is_there = np.isin(reference.piece_of(crossings.first), pieces) & np.isin(crossings.row, rows)
    own = crossings.take(is_there & (reference.starts[crossings.last] >= 0))
    nested = rows[np.isin(sites.piece[rows], pieces) & ~sites.on_reference[rows]]
    first = np.append(reference.ends[own.first] + 1, sites.first[nested])
    last = np.append(reference.starts[own.last], sites.last[nested])
    covered = [sites.reference.covered[piece] for piece in pieces]
    whole = Region(chrom, min(each.first for each in covered), max(each.last for each in covered))
    return SiteAxis(np.append(own.row, nested), first, last, whole)


def site_chart(
    sites: Sites, axis: SiteAxis, window: Region, genes: Sequence[GeneSpan], selected: int | None
) -> go.Figure:
    shown = np.flatnonzero((axis.last >= window.first - 1) & (axis.first <= window.last))
    rows = axis.rows[shown]
    first, last = (ends[shown].clip(window.first - 1, window.last + 1) for ends in axis[1:3])
    has_bases = bool(sites.size.any())
    sizes = np.maximum((sites.size if has_bases else sites.inside)[rows], 1)
    kept = _thinned(sites.kind[rows], (first + last) / 2, sizes, window) | (rows == selected)
    rows, first, last, sizes = rows[kept], first[kept], last[kept], sizes[kept]
    is_long = (last - first > (window.last - window.first) / 150) & sites.on_reference[rows]
    traces: list[dict[str, Any]] = []
    for kind, symbol in _SYMBOLS.items():
        of_kind, hue = sites.kind[rows] == KINDS.index(kind), HUES[SITE_KINDS[kind]]
        if (long := of_kind & is_long).any():
            gaps = np.full(long.sum(), np.nan)
            x, y = (
                np.c_[a[long], b[long], gaps].ravel() for a, b in [(first, last), (sizes, sizes)]
            )
            line = {"mode": "lines", "line": {"color": hue, "width": 3}, "hoverinfo": "skip"}
            traces.append(line | {"x": x, "y": y, "showlegend": False, "legendgroup": kind})
        if of_kind.any():
            traces.append(
                {
                    "mode": "markers",
                    "name": site_kind_name(kind),
                    "legendgroup": kind,
                    "hoverinfo": "text",
                }
                | {"x": ((first + last) / 2)[of_kind], "y": sizes[of_kind]}
                | {"marker": {"color": hue, "symbol": symbol, "size": 5 if kind == "snp" else 8}}
                | {"hovertext": [_hover(sites, row) for row in rows[of_kind].tolist()]}
                | {"customdata": [["site", row] for row in rows[of_kind].tolist()]}
            )
    lit = rows == selected
    ring = {"symbol": "circle-open", "size": 19, "color": HUES["line"], "line": {"width": 2.5}}
    traces.append(
        {"mode": "markers", "x": ((first + last) / 2)[lit], "y": sizes[lit], "marker": ring}
        | {"hoverinfo": "skip", "showlegend": False}
    )
    decades = np.log10(max(sizes.max(initial=1), 10))
    ticks = 10 ** np.arange(0, int(decades) + 1, 1 + (decades >= 4))
    shapes, labels = _genes(genes, window)
    title = {"text": _title(axis, has_bases), "xref": "paper", "yref": "paper", "x": 0, "y": 1}
    margin = 0.01 * (window.last - window.first + 1)
    return figure(
        traces,
        xaxis={"range": [window.first - margin, window.last + margin], "tickformat": ",d"}
        | {"showgrid": False, "zeroline": False, "anchor": "free", "position": 0},
        yaxis={"type": "log", "range": [-0.12 * decades, 1.17 * decades], "fixedrange": True}
        | {"tickvals": ticks, "domain": [0.16 * bool(shapes), 1]}
        | {"ticktext": [size_words(t).replace(".0", "") if has_bases else f"{t:,}" for t in ticks]},
        shapes=shapes,
        annotations=[title | {"xanchor": "left", "yanchor": "bottom", "showarrow": False}, *labels],
        legend={"orientation": "h", "y": 1, "yanchor": "bottom", "x": 1, "xanchor": "right"}
        | {"itemsizing": "constant", "font": {"size": 12}},
        margin={"l": 52, "r": 12, "t": 24, "b": 22},
        hovermode="closest",
    )


def _title(axis: SiteAxis, has_bases: bool) -> str:
    size = "Longest allele" if has_bases else "Segments inside"
    chrom = chart_text(contig_of(axis.whole.chrom), 30)
    return f"{size}, {f'along {chrom}' if chrom else 'in the order of the chains'}"


def _hover(sites: Sites, row: int) -> str:
    region = sites.region(row)
    return chart_text(sites.describe(row) + (f", {region.shortened()}" if region else ""))


def _thinned(kinds: Array, places: Array, sizes: Array, window: Region) -> Array:
    """Which points to keep."""
    if len(kinds) <= _MOST_POINTS:
        return np.ones(len(kinds), bool)
    across = (places - window.first + 1) * _CELLS_ACROSS // (window.last - window.first + 3)
    up = np.log10(sizes) * _CELLS_A_DECADE // 1
    cells = ((up * len(KINDS) + kinds) * _CELLS_ACROSS + across).astype(np.int64)
    largest = np.zeros(cells.max() + 1, np.int64)
    keys = sizes * len(sizes) + np.arange(len(sizes))
    np.maximum.at(largest, cells, keys)
    return largest[cells] == keys


def _genes(genes: Sequence[GeneSpan], window: Region) -> tuple[list[Any], list[Any]]:
    """A bar for each of the longest genes in the window, and a name where it has room."""

    def reach(gene: GeneSpan) -> tuple[int, int]:
        return max(gene.region.first, window.first), min(gene.region.last, window.last)

    there = [gene for gene in genes if gene.region.chrom == window.chrom]
    there.sort(key=lambda gene: reach(gene)[0] - reach(gene)[1])
    shapes, labels, named = [], [], list[tuple[float, float]]()
    for gene in there[:_MOST_GENES]:
        first, last = reach(gene)
        if first > last:
            break
        bar = {"type": "rect", "x0": first, "x1": last, "yref": "paper", "y0": 0, "y1": 0.14}
        shapes.append(bar | {"fillcolor": HUES["line"], "opacity": 0.3, "line": {"width": 0}})
        text = {"+": "{} →", "-": "← {}"}.get(gene.strand, "{}").format(chart_text(gene.name, 20))
        middle, room = (first + last) / 2, len(text) * (window.last - window.first) / 300
        if all(abs(middle - other) > room + its_room for other, its_room in named):
            named.append((middle, room))
            label = {"x": middle, "y": 0.07, "yref": "paper", "yanchor": "middle", "text": text}
            labels.append(label | {"showarrow": False, "font": {"size": 11}})
    return shapes, labels

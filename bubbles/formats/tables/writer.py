"""Writing edge lists."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator

import numpy as np

from bubbles.core.arrays import Array, Ints
from bubbles.core.errors import BubblesError
from bubbles.core.graph import Graph
from bubbles.core.texts import Texts
from bubbles.formats import ReadOptions, read_bytes, writing
from bubbles.formats.tables import cells
from bubbles.formats.tables.edges import DOUBLED

_DELIMITERS = {"edges": " ", "tsv": "\t", "csv": ","}
_FORBIDDEN = re.compile("[\0\r\ud800-\udfff\ufeff]")
_NEEDS_QUOTES = re.compile(r"""[\s,;|"{<>=→←↔⟶“]|--|^(?:['#%(\[*@`-]|//)|:$""")
_ROWS_TRIED = 250


def write(graph: Graph, format_name: str) -> Iterator[str]:
    plain = writing.permitted(graph.names, _FORBIDDEN)
    names = writing.edited(plain, _cell)
    arcs = writing.arc_order(graph)
    top = "".join(_rows(graph, names, arcs[:_ROWS_TRIED], format_name))
    if graph.mirror is not None:
        yield DOUBLED + "\n"
    # A declared name is never taken for a header, a count or an entry of a matrix.
    count = _declared(graph, arcs)
    if not _is_plain(top, list(writing.named_arcs(graph, plain, arcs[:_ROWS_TRIED]))):
        count = graph.vertex_count
    for batch in writing.batches(np.arange(count)):
        yield writing.rows("# vertex: ", names.take(batch), "\n")
    yield from _rows(graph, names, arcs, format_name)


def _cell(name: str) -> str:
    return cells.quoted(name) if _NEEDS_QUOTES.search(name) else name


def _rows(graph: Graph, names: Texts, arcs: Ints, format_name: str) -> Iterator[str]:
    delimiter = _DELIMITERS[format_name]
    weights = graph.arc_data.get("weight")
    if format_name == "csv" or weights is not None:
        header = ["source", "target", "weight"][: 2 + (weights is not None)]
        while any(title in graph.names for title in header):
            header = [f"{title}_" for title in header]
        yield "# " * (format_name == "edges") + delimiter.join(header) + "\n"
    for batch in writing.batches(arcs):
        tails, heads = names.take(graph.tails[batch]), names.take(graph.heads[batch])
        extra = _weight_cells(weights[batch], delimiter) if isinstance(weights, np.ndarray) else ""
        yield writing.rows(tails, delimiter, heads, extra, "\n")


def _weight_cells(weights: Array, delimiter: str) -> Texts:
    values, places = np.unique(weights.astype(float), return_inverse=True)
    return Texts.of(
        delimiter + repr(value).removesuffix(".0") if math.isfinite(value) else ""
        for value in values.tolist()
    ).take(places)


def losses(graph: Graph) -> list[str]:
    return writing.lost_names(graph.names, _FORBIDDEN) + writing.lost_data(graph, {"weight"})


def _declared(graph: Graph, arcs: Ints) -> int:
    """How many of the first vertices must be declared, for the arcs to bring the rest in order."""
    mentions = np.stack([graph.tails[arcs], graph.heads[arcs]], axis=1).ravel()
    first = np.full(graph.vertex_count, len(mentions))
    np.minimum.at(first, mentions, np.arange(len(mentions)))
    out_of_order = np.flatnonzero(first >= np.append(first[1:], len(mentions)))
    return int(out_of_order[-1]) + 1 if len(out_of_order) else 0


def _is_plain(text: str, arcs: list[tuple[str, str]]) -> bool:
    """Whether these rows alone read back as these arcs, with no doubt."""
    try:
        graph, report = read_bytes(text.encode(), "", ReadOptions(lean=True, doubled=False))
    except BubblesError:
        return False
    found = writing.named_arcs(graph, graph.names, writing.arc_order(graph))
    return list(found) == arcs and not report.notes.warnings()

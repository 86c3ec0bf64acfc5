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
    count = _count_to_declare(graph, arcs)
    if not _reads_back(top, list(writing.named_arcs(graph, plain, arcs[:_ROWS_TRIED]))):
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
        header = ["source", "target"]
        if weights is not None:
            header.append("weight")
        while any(title in graph.names for title in header):
            header = [f"{title}_" for title in header]
        comment_mark = "# " if format_name == "edges" else ""
        yield f"{comment_mark}{delimiter.join(header)}\n"
    for batch in writing.batches(arcs):
        tails = names.take(graph.tails[batch])
        heads = names.take(graph.heads[batch])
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


def _count_to_declare(graph: Graph, arcs: Ints) -> int:
    """How many of the first vertices must be declared, for the arcs to bring the rest in order."""
    mentions = np.stack([graph.tails[arcs], graph.heads[arcs]], axis=1).ravel()
    never = len(mentions)
    # For each vertex, where the rows first name it, and where they first name the next.
    first_mention = np.full(graph.vertex_count, never)
    np.minimum.at(first_mention, mentions, np.arange(len(mentions)))
    of_next_vertex = np.append(first_mention[1:], never)
    out_of_order = np.flatnonzero(first_mention >= of_next_vertex)
    return int(out_of_order[-1]) + 1 if len(out_of_order) else 0


def _reads_back(text: str, arcs: list[tuple[str, str]]) -> bool:
    """Whether these rows alone read back as these arcs, with no doubt."""
    try:
        graph, report = read_bytes(text.encode(), "", ReadOptions(lean=True, doubled=False))
    except BubblesError:
        return False
    found = writing.named_arcs(graph, graph.names, writing.arc_order(graph))
    return list(found) == arcs and not report.notes.warnings()

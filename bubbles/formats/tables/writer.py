"""Writing edge lists."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator

import numpy as np

from bubbles.core.graph import Graph
from bubbles.formats import writing
from bubbles.formats.tables import cells, headers
from bubbles.formats.tables.edges import DOUBLED

_DELIMITERS = {"edges": " ", "tsv": "\t", "csv": ","}
_FORBIDDEN = re.compile("[\0\r\ud800-\udfff\ufeff]")
_NEEDS_QUOTES = re.compile(r"""[\s,;|"{<>=→←↔⟶“]|--|^(?:['#%(\[-]|//)""")


def write(graph: Graph, format_name: str) -> Iterator[str]:
    delimiter = _DELIMITERS[format_name]
    plain = writing.permitted(graph.names, _FORBIDDEN)
    names = [cells.quoted(name) if _NEEDS_QUOTES.search(name) else name for name in plain]
    arcs = writing.arc_order(graph)
    weights = graph.arc_data.get("weight")
    if graph.mirror is not None:
        yield DOUBLED + "\n"
    # A declared name is never taken for a header or a stray piece of something else.
    count = graph.vertex_count if _invites_doubt(graph, plain, arcs) else _declared(graph, arcs)
    for name in names[:count]:
        yield f"# vertex: {name}\n"
    if format_name == "csv" or weights is not None:
        yield delimiter.join(["source", "target", "weight"][: 2 + (weights is not None)]) + "\n"
    for arc, ends in zip(arcs, writing.named_arcs(graph, names, arcs), strict=True):
        weight = math.nan if weights is None else float(weights[arc])
        extra = [repr(weight).removesuffix(".0")] if math.isfinite(weight) else []
        yield delimiter.join([*ends, *extra]) + "\n"


def losses(graph: Graph) -> list[str]:
    return writing.lost_names(graph.names, _FORBIDDEN) + writing.lost_data(graph, {"weight"})


def _declared(graph: Graph, arcs: list[int]) -> int:
    """How many of the first vertices must be declared, for the arcs to bring the rest in order."""
    mentions = np.stack([graph.tails[arcs], graph.heads[arcs]], axis=1).ravel()
    first = np.full(graph.vertex_count, len(mentions))
    np.minimum.at(first, mentions, np.arange(len(mentions)))
    out_of_order = np.flatnonzero(first >= np.append(first[1:], len(mentions)))
    return int(out_of_order[-1]) + 1 if len(out_of_order) else 0


def _invites_doubt(graph: Graph, names: list[str], arcs: list[int]) -> bool:
    first_rows = writing.named_arcs(graph, names, arcs[: headers.MOST_TITLE_ROWS + 1])
    return any(headers.ends_in(list(row)) for row in first_rows) or any("\n" in n for n in names)

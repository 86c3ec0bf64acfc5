"""The labels that a file such as DOT gives its vertices. Pictures show them, and names stay."""

from __future__ import annotations

import html
import re
from collections import Counter
from dataclasses import replace

from bubbles.core.graph import Graph
from bubbles.core.texts import Texts

# Graphviz's escapes: the vertex's name, a line's end, or else the letter itself.
_ESCAPE = re.compile(r"\\(.)")
_LINE_ENDS = "nlr"
_LINE_BREAK_TAG = re.compile(r"(?i)<br\b[^<>]*>|</td>")
_TAG = re.compile(r"(?i)</?(?:table|tr|td|font|img|hr|vr|sub|sup|[biuos])\b[^<>]*>")


def label_column(graph: Graph) -> Texts | None:
    column = graph.vertex_data.get("label")
    return column if isinstance(column, Texts) else None


def label_of(graph: Graph, vertex: int) -> str:
    r"""A vertex's label on one line, or its name if it has none.

    >>> labels = Texts.of([r"align\nsample: \N", ""])
    >>> graph = Graph.from_arrays("ab", [0], [1], vertex_data={"label": labels})
    >>> label_of(graph, 0), label_of(graph, 1)
    ('align sample: a', 'b')
    """
    name = graph.names[vertex]
    column = label_column(graph)
    if column is None:
        return name

    def unescaped(escape: re.Match[str]) -> str:
        if escape[1] == "N":
            return name
        return " " if escape[1] in _LINE_ENDS else escape[1]

    text = _TAG.sub("", _LINE_BREAK_TAG.sub(" ", column[vertex]))
    return " ".join(html.unescape(_ESCAPE.sub(unescaped, text)).split()) or name


def distinct_labels(graph: Graph) -> Texts:
    """A text for each vertex that no other has: its label, with its name if the label is shared.

    >>> labels = Texts.of(["trim", "trim", "count"])
    >>> list(distinct_labels(Graph.from_arrays("012", [0], [1], vertex_data={"label": labels})))
    ['trim (0)', 'trim (1)', 'count']
    """
    if label_column(graph) is None:
        return graph.names
    labels = [label_of(graph, vertex) for vertex in range(graph.vertex_count)]
    counts = Counter(labels)
    pairs = zip(labels, graph.names, strict=True)
    return Texts.of(label if counts[label] == 1 else f"{label} ({name})" for label, name in pairs)


def without_labels(graph: Graph) -> Graph:
    if label_column(graph) is None:
        return graph
    columns = {name: column for name, column in graph.vertex_data.items() if name != "label"}
    return replace(graph, vertex_data=columns)

"""Amounts in the user's terms: a sequence graph has segments, links and bases, on one strand."""

from __future__ import annotations

import re
from decimal import ROUND_HALF_UP, Context, Decimal

import numpy as np

from bubbles.algorithms.strands import one_strand
from bubbles.algorithms.superbubbles.scan import Superbubbles
from bubbles.core.arrays import Array, Flags
from bubbles.core.graph import Graph
from bubbles.core.words import counted

_FOR_SEQUENCES = {
    "an arc": "a link",
    "arc": "link",
    "arcs": "links",
    "Arcs": "Links",
    "vertex": "segment",
    "vertices": "segments",
}
_DIGITS = 3
# Other numbers are written with an exponent.
_PLAIN_FROM = 1e-6
_PLAIN_BELOW = 1e15
_GRAPH_WORD = re.compile(rf"\b(?:{'|'.join(_FOR_SEQUENCES)})\b(?![-_])(?<!-arcs)")


def spoken(graph: Graph, text: str) -> str:
    """A text of ours, which holds no names, in the words for this kind of graph.

    >>> spoken(Graph.from_arrays(["a+", "a-"], [], [], mirror=[1, 0]), "It has an arc.")
    'It has a link.'
    """
    if graph.mirror is None:
        return text
    return _GRAPH_WORD.sub(lambda word: _FOR_SEQUENCES[word[0]], text)


def short_number(value: float) -> str:
    """A measured number in three digits, or whole from 100 on. The map's script rounds alike.

    >>> short_number(1234.5), short_number(12.25), short_number(0.04321), short_number(7)
    ('1,235', '12.3', '0.0432', '7')
    """
    exact = Decimal(float(value))
    if exact and not _PLAIN_FROM <= abs(value) < _PLAIN_BELOW:
        return f"{value:.3g}"
    digits = max(_DIGITS, exact.adjusted() + 1)
    return exact_number(float(Context(digits, ROUND_HALF_UP).create_decimal(exact)))


def exact_number(value: float) -> str:
    """A number that the user chose, such as a threshold, with all its digits.

    >>> exact_number(12.4), exact_number(2500.0), exact_number(1e-05)
    ('12.4', '2,500', '0.00001')
    """
    shortest = Decimal(repr(float(value) + 0))  # Adding 0 turns −0 into 0.
    return f"{shortest.normalize():,f}"


def segment_count(graph: Graph, count: int) -> str:
    return spoken(graph, counted(count, "vertex", "vertices"))


def link_count(graph: Graph, count: int) -> str:
    return spoken(graph, counted(count, "arc"))


def segments_among(graph: Graph, is_chosen: Flags) -> Array:
    """One vertex for each segment of which a strand is chosen."""
    if graph.mirror is not None:
        is_chosen = is_chosen | is_chosen[graph.mirror]
    return one_strand(graph, is_chosen)


def links_in(graph: Graph) -> int:
    """An arc and its mirror are one link."""
    if graph.mirror is None:
        return graph.arc_count
    own_mirrors = int(np.count_nonzero(graph.mirror[graph.tails] == graph.heads))
    return (graph.arc_count + own_mirrors) // 2


def bases_in(graph: Graph, segments: Array) -> int | None:
    """The sum of these vertices' lengths, or None if the graph has no lengths."""
    lengths = graph.vertex_data.get("length")
    if not isinstance(lengths, np.ndarray):
        return None
    return int(np.nansum(lengths[segments]))


def longest_first(graph: Graph, vertices: Array) -> Array:
    """The order that puts the vertices with the most bases first, and leaves equal ones alone."""
    lengths = graph.vertex_data.get("length")
    if not isinstance(lengths, np.ndarray):
        return np.arange(len(vertices))
    return np.argsort(-lengths[vertices], kind="stable")


def sizes(graph: Graph) -> tuple[int, int, int | None]:
    """The segments, links and bases. Without strands, those are the vertices and the arcs."""
    segments = segments_among(graph, np.ones(graph.vertex_count, bool))
    return len(segments), links_in(graph), bases_in(graph, segments)


def graph_size(graph: Graph) -> str:
    """All that a graph has, such as "4 segments, 4 links, 14 bases, 1 path"."""
    segments, links, bases = sizes(graph)
    parts = [segment_count(graph, segments), link_count(graph, links)]
    if bases:
        parts.append(counted(bases, "base"))
    if graph.paths:
        parts.append(counted(len(graph.paths), "path"))
    return ", ".join(parts)


def size_text(graph: Graph, is_chosen: Flags) -> str:
    """The size of a part of the graph, such as "3 segments and 1,200 bases"."""
    segments = segments_among(graph, is_chosen)
    text = segment_count(graph, len(segments))
    bases = bases_in(graph, segments)
    return f"{text} and {counted(bases, 'base')}" if bases else text


def single_arcs(found: Superbubbles) -> Flags:
    """The superbubbles of two vertices. They meet the definition, but nothing parts in them."""
    return found.size == 2


def superbubble_count(graph: Graph, total: int, singles: int) -> str:
    """A count of superbubbles for people to read, with the single arcs among them apart.

    >>> superbubble_count(Graph.from_arcs([]), 4, 3)
    '1 superbubble and 3 single arcs'
    """
    text = counted(total - singles, "superbubble")
    return spoken(graph, f"{text} and {counted(singles, 'single arc')}") if singles else text

"""Writing GFA 1."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from bubbles.core.arrays import Array, Ints, as_ints, ints
from bubbles.core.graph import Column, Graph
from bubbles.core.texts import StrandedSequences, Texts, reverse_complement
from bubbles.formats import writing
from bubbles.formats.sequence_graphs.doubling import STRANDS, doubled

_FORBIDDEN = re.compile(r"[^!-~]|^[*=]|(?<=[+-])[,;]")
_BASES = re.compile(r"[A-Za-z=.]+")
_SIGNS_IN_LINKS = Texts.of(["\t+\t", "\t-\t"])
_HELD = {"sequence", "length", "coverage", "overlap", "cigar", "paths"}


class _Strands(NamedTuple):
    segments: Texts
    #: For each vertex, twice its segment, plus 1 on the reverse strand.
    of_vertex: Ints
    #: Whether the vertices' own names tell their strands.
    are_named: bool


def write(graph: Graph, format_name: str) -> Iterator[str]:
    strands = _strands(graph)
    segments = writing.permitted(strands.segments, _FORBIDDEN)
    yield "H\tVN:Z:1.0\n"
    for vertices in writing.batches(np.unique(strands.of_vertex // 2, return_index=True)[1]):
        numbers = strands.of_vertex[vertices]
        fields = _segment_fields(graph, vertices, numbers % 2)
        yield writing.rows("S\t", segments.take(numbers // 2), "\t", Texts.of(fields), "\n")
    for arcs in writing.batches(_links(graph, strands)):
        tails, heads = strands.of_vertex[graph.tails[arcs]], strands.of_vertex[graph.heads[arcs]]
        tail = segments.take(tails // 2), _SIGNS_IN_LINKS.take(tails % 2)
        head = segments.take(heads // 2), _SIGNS_IN_LINKS.take(heads % 2)
        yield writing.rows("L\t", *tail, *head, _cigars(graph, arcs), "\n")
    steps = _steps(segments) if graph.paths else segments
    names = writing.permitted(graph.paths, _FORBIDDEN)
    for name, path in zip(names, graph.paths.values(), strict=True):
        yield f"P\t{name}\t{writing.text_of(steps.take(strands.of_vertex[path]))[:-1]}\t*\n"


def losses(graph: Graph) -> list[str]:
    strands = _strands(graph)
    lost = writing.lost_names(strands.segments, _FORBIDDEN) + writing.lost_names(
        graph.paths, _FORBIDDEN
    )
    if not strands.are_named:
        lost.append("GFA has two strands: each vertex v becomes v+, and gains a mirror image v-.")
    elif graph.mirror is None:
        lost.append("GFA has two strands: each vertex and each arc gains its mirror image.")
    elif not _keeps_order(graph, strands):
        lost.append("A link stands for an arc and its mirror, so their order changes.")
    if graph.facts.get("filtered") and "coverage" in graph.vertex_data:
        lost.append(
            "GFA cannot say that the graph is filtered by coverage. "
            "Give `bubbles events` --min-relative-coverage 0, or it is filtered again."
        )
    return lost + writing.lost_data(graph, _HELD)


def _strands(graph: Graph) -> _Strands:
    if (segments := _stems(graph.names)) is not None:
        return _Strands(segments, as_ints(np.arange(graph.vertex_count)), True)
    names = graph.names
    if not all(len(name) > 1 and name[-1] in STRANDS for name in names):
        return _Strands(names, as_ints(2 * np.arange(len(names))), False)
    numbers: dict[str, int] = {}
    strands = [
        2 * numbers.setdefault(name[:-1], len(numbers)) + STRANDS[name[-1]] for name in names
    ]
    return _Strands(Texts.of(numbers), as_ints(strands), True)


def _stems(names: Texts) -> Texts | None:
    """The segments, if the names go ``a+``, ``a-``, ``b+``, ``b-`` and so on."""
    if len(names) % 2 or (names.lengths() < 2).any():
        return None
    bounds = np.stack([names.offsets[0:-1:2], names.offsets[1::2] - 1], axis=1).ravel()
    stems = Texts(names.data, np.append(bounds, 0)).take(np.arange(0, len(bounds), 2))
    again = stems.stranded()
    is_same = np.array_equal(again.offsets, names.offsets) and np.array_equal(
        again.data, names.data
    )
    return stems if is_same else None


def _steps(segments: Texts) -> Texts:
    """Each strand as a step of a path, with its comma."""
    strands = segments.stranded()
    data = np.insert(strands.data, strands.offsets[1:], ord(","))
    return Texts(data, strands.offsets + np.arange(len(strands) + 1))


def _cigars(graph: Graph, arcs: Ints) -> Texts:
    overlaps, cigars = graph.arc_data.get("overlap"), graph.arc_data.get("cigar")
    matches = Texts.of(["*"]).take(ints(len(arcs)))
    if isinstance(overlaps, np.ndarray):
        lengths, places = np.unique(overlaps[arcs], return_inverse=True)
        matches = Texts.of(f"{int(length)}M" for length in lengths).take(places)
    if not isinstance(cigars, Texts):
        return matches
    return Texts.of(own or match for own, match in zip(cigars.take(arcs), matches, strict=True))


def _links(graph: Graph, strands: _Strands) -> Ints:
    """The arcs in order, without those whose mirror comes before them."""
    arcs = writing.arc_order(graph)
    tails = strands.of_vertex[graph.tails[arcs]].astype(np.int64)
    heads = strands.of_vertex[graph.heads[arcs]].astype(np.int64)
    keys = np.minimum(tails << 32 | heads, (heads ^ 1) << 32 | tails ^ 1)
    return arcs[np.sort(np.unique(keys, return_index=True)[1])]


def _keeps_order(graph: Graph, strands: _Strands) -> bool:
    if (strands.of_vertex != np.arange(graph.vertex_count)).any():
        return False
    links = _links(graph, strands)
    again = doubled(strands.segments, graph.tails[links], graph.heads[links])
    return np.array_equal(again.heads, graph.heads)


def _segment_fields(graph: Graph, vertices: Array, are_reversed: Array) -> Iterator[str]:
    """What follows the name on each S line."""
    data, count = graph.vertex_data, len(vertices)
    sequences = data.get("sequence")
    if isinstance(sequences, StrandedSequences):
        are_reversed = are_reversed ^ vertices % 2
        sequences = sequences.forward.take(vertices // 2)
    elif sequences is not None:
        sequences = sequences.take(vertices)
    lengths = _numbers(data.get("length"), vertices, 0)
    coverages = _numbers(data.get("coverage"), vertices, math.nan)
    for bases, is_reversed, length, coverage in zip(
        [""] * count if sequences is None else sequences,
        are_reversed.tolist(),
        lengths,
        coverages,
        strict=True,
    ):
        if _BASES.fullmatch(bases):
            text = reverse_complement(bases) if is_reversed else bases
        else:
            text = f"*\tLN:i:{int(length)}" if length else "*"
        yield f"{text}\tDP:f:{float(coverage)!r}" if math.isfinite(coverage) else text


def _numbers(column: Column | None, vertices: Array, unknown: float) -> list[float]:
    return (
        column[vertices].tolist() if isinstance(column, np.ndarray) else [unknown] * len(vertices)
    )

"""Writing GFA 1. A graph that was read from GFA gets its own tags and lines back.

Throughout, ``strands`` gives for each vertex twice its segment, plus 1 on the reverse strand.
"""

from __future__ import annotations

import math
import re
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from bubbles.core import tags
from bubbles.core.arrays import Array, Ints, as_ints, ints
from bubbles.core.graph import Column, Graph
from bubbles.core.texts import StrandedSequences, Texts, reverse_complement
from bubbles.core.words import counted
from bubbles.formats import writing
from bubbles.formats.sequence_graphs.doubling import STRANDS, doubled

_FORBIDDEN = re.compile(r"[^!-~]|^[*=]|(?<=[+-])[,;]")
_BASES = re.compile(r"[A-Za-z=.]+")
_SIGNS_IN_LINKS = Texts.of(["\t+\t", "\t-\t"])
_HELD = {"sequence", "length", "coverage", "overlap", "cigar", "paths", *tags.RAW}
_PIECE = re.compile(r"(\d{1,9})/(\d{1,9})")
_TWO_SEGMENTS = re.compile(r"^[CJ]\t[^\t\n]*\t[+-]\t([^\t\n]*).*\n", re.MULTILINE)
_OWNER = re.compile(r"^(\S+\t)[^\t\n]*", re.MULTILINE)
# The reader keeps none of these, but a workspace or a link may hold any text. It does keep a P or
# W line without steps.
_OF_THE_GRAPH = re.compile(
    r"^(?!P\t[^\t\n]*\t\*?,*[\t\n]|W(?:\t[^\t\n]*){5}\t\*[\t\n])"
    r"[^\S\n]*[SLPWEO](?:[^\S\n].*)?\n",
    re.MULTILINE,
)


class _Strands(NamedTuple):
    segments: Texts
    #: For each vertex, twice its segment, plus 1 on the reverse strand.
    of_vertex: Ints
    #: Whether the vertices' own names tell their strands.
    are_named: bool


def write(graph: Graph, format_name: str) -> Iterator[str]:
    strands = _strands(graph)
    segments = writing.permitted(strands.segments, _FORBIDDEN)
    records = _SegmentRecords(graph, segments, strands.of_vertex)
    header, trailer = _header_and_trailer(graph)
    yield from header
    _, first_vertex_of_segment = np.unique(strands.of_vertex // 2, return_index=True)
    for vertices in writing.batches(first_vertex_of_segment):
        numbers = strands.of_vertex[vertices]
        fields = Texts.of(_segment_fields(graph, vertices, numbers % 2))
        names = segments.take(numbers // 2)
        lines = writing.rows("S\t", names, "\t", fields, "\n", records.of(numbers // 2))
        yield _without_returns(lines)
    for batch in writing.batches(_written_arcs(graph, strands)):
        arcs, fields = _link_fields(graph, batch)
        tails = strands.of_vertex[graph.tails[arcs]]
        heads = strands.of_vertex[graph.heads[arcs]]
        tail = segments.take(tails // 2), _SIGNS_IN_LINKS.take(tails % 2)
        head = segments.take(heads // 2), _SIGNS_IN_LINKS.take(heads % 2)
        yield _without_returns(writing.rows("L\t", *tail, *head, fields, "\n"))
    names = writing.permitted(graph.paths, _FORBIDDEN)
    yield from _path_lines(graph, names, segments, strands.of_vertex)
    yield from trailer


def losses(graph: Graph) -> list[str]:
    strands = _strands(graph)
    p_lines = [name for name in graph.paths if tags.walk_of(graph, name) is None]
    lost = writing.lost_names(strands.segments, _FORBIDDEN)
    lost += writing.lost_names(p_lines, _FORBIDDEN)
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
    if dangling := _SegmentRecords(graph, strands.segments, strands.of_vertex).dangling:
        lost.append(f"Left out, for naming a missing segment: {counted(dangling, 'C or J line')}.")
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
    stems = Texts.sliced(names.data, names.offsets[0:-1:2], names.offsets[1::2] - 1)
    again = stems.stranded()
    if np.array_equal(again.offsets, names.offsets) and np.array_equal(again.data, names.data):
        return stems
    return None


def _written_arcs(graph: Graph, strands: _Strands) -> Ints:
    """The arcs that had an L line of their own, and one arc of each other mirror pair."""
    links = _links(graph, strands)
    if (given := tags.raw_column(graph.arc_data, tags.LINK_FIELDS)) is None:
        return links
    is_written = given.lengths() > 0
    pairs = _pair_keys(graph, strands)
    has_line = np.isin(pairs[links], pairs[is_written])
    is_written[links[~has_line]] = True
    arcs = writing.arc_order(graph)
    return arcs[is_written[arcs]]


def _link_fields(graph: Graph, arcs: Ints) -> tuple[Ints, Texts]:
    """For each L line of these arcs, its arc and what follows its strands."""
    if (column := tags.raw_column(graph.arc_data, tags.LINK_FIELDS)) is None:
        return arcs, _cigars(graph, arcs)
    given = column.take(arcs)
    if not given.lengths().all():
        given = Texts.of(
            own or cigar for own, cigar in zip(given, _cigars(graph, arcs), strict=True)
        )
    starts, ends, owners = given.fields(ord("\n"))
    return arcs[owners], Texts.sliced(given.data, starts, ends)


def _cigars(graph: Graph, arcs: Ints) -> Texts:
    overlaps = graph.arc_data.get("overlap")
    cigars = graph.arc_data.get("cigar")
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
    _, first_of_pair = np.unique(_pair_keys(graph, strands)[arcs], return_index=True)
    return arcs[np.sort(first_of_pair)]


def _pair_keys(graph: Graph, strands: _Strands) -> Array:
    """For each arc, a number that only its mirror shares."""
    tails = strands.of_vertex[graph.tails].astype(np.int64)
    heads = strands.of_vertex[graph.heads].astype(np.int64)
    own = (tails << 32) | heads
    of_mirror = ((heads ^ 1) << 32) | (tails ^ 1)
    return np.minimum(own, of_mirror)


def _keeps_order(graph: Graph, strands: _Strands) -> bool:
    if (strands.of_vertex != np.arange(graph.vertex_count)).any():
        return False
    links = _links(graph, strands)
    again = doubled(strands.segments, graph.tails[links], graph.heads[links])
    return np.array_equal(again.heads, graph.heads)


def _segment_fields(graph: Graph, vertices: Array, are_reversed: Array) -> Iterator[str]:
    """What follows the name on each S line."""
    data = graph.vertex_data
    count = len(vertices)
    sequences = data.get("sequence")
    if isinstance(sequences, StrandedSequences):
        are_reversed = are_reversed ^ (vertices % 2)
        sequences = sequences.forward.take(vertices // 2)
    elif sequences is not None:
        sequences = sequences.take(vertices)
    lengths = _numbers(data.get("length"), vertices, 0)
    coverages = _numbers(data.get("coverage"), vertices, math.nan)
    given = tags.raw_column(data, tags.TAGS)
    for bases, is_reversed, length, coverage, own in zip(
        [""] * count if sequences is None else sequences,
        are_reversed.tolist(),
        lengths,
        coverages,
        [""] * count if given is None else given.take(vertices),
        strict=True,
    ):
        text = "*"
        if _BASES.fullmatch(bases):
            text = reverse_complement(bases) if is_reversed else bases
        if own:
            yield f"{text}\t{own}".replace("\n", " ")
            continue
        if text == "*" and length:
            text += f"\tLN:i:{int(length)}"
        yield f"{text}\tDP:f:{float(coverage)!r}" if math.isfinite(coverage) else text


def _numbers(column: Column | None, vertices: Array, unknown: float) -> list[float]:
    if isinstance(column, np.ndarray):
        return column[vertices].tolist()
    return [unknown] * len(vertices)


def _without_returns(text: str) -> str:
    """Kept text with a blank for what would end its line, or make the file a binary one."""
    return text.replace("\r", " ").replace("\0", " ")


def _header_and_trailer(graph: Graph) -> tuple[list[str], list[str]]:
    """The headers and comments, and the other lines that belong to no segment."""
    text = _other_lines(str(graph.facts.get(tags.HEADER, "H\tVN:Z:1.0")))
    lines = [f"{line}\n" for line in text.split("\n") if line]
    is_first = ("H\t", "H\n", "#")
    return (
        [line for line in lines if line.startswith(is_first)],
        [line for line in lines if not line.startswith(is_first)],
    )


class _SegmentRecords:
    """The lines that follow each S line, under the name that its segment has now."""

    def __init__(self, graph: Graph, segments: Texts, strands: Ints) -> None:
        self._segments = segments
        self._lines: dict[int, str] = {}
        #: How many lines were left out, because the second segment that they name is gone.
        self.dangling = 0
        if (column := tags.raw_column(graph.vertex_data, tags.RECORDS)) is not None:
            for vertex in np.flatnonzero(column.lengths()).tolist():
                segment = int(strands[vertex]) // 2
                lines = _TWO_SEGMENTS.sub(self._unless_dangling, _other_lines(column[vertex]))
                self._lines[segment] = _renamed(lines, segments[segment])

    def of(self, segments: Array) -> Texts | str:
        return Texts.of(self._lines.get(s, "") for s in segments.tolist()) if self._lines else ""

    def _unless_dangling(self, line: re.Match[str]) -> str:
        if line[1] in self._segments:
            return line[0]
        self.dangling += 1
        return ""


def _path_lines(graph: Graph, names: Texts, segments: Texts, strands: Ints) -> Iterator[str]:
    """A P or W line for each path. ``names`` are the paths' names as a P line may hold them."""
    if not graph.paths:
        return
    p_steps = _p_steps(segments)
    w_steps = _w_steps(segments)

    def spelled(path: str, steps: Texts) -> str:
        return writing.text_of(steps.take(strands[graph.paths[path]]))

    written: set[str] = set()
    for path, name in zip(graph.paths, names, strict=True):
        fields = _without_returns(graph.path_data.get(path, "")).replace("\n", " ").split("\t")
        if tags.walk_of(graph, path):
            fields[6] = spelled(path, w_steps)
        elif path in written:
            continue
        elif pieces := _pieces(graph, fields):
            fields[2] = ";".join(spelled(piece, p_steps)[:-1] for piece in pieces)
            written.update(pieces)
        else:
            # The overlaps of a path that jumps do not fit a piece of it.
            overlaps = ["*"] if len(fields) < 4 or fields[2] else fields[3:4]
            fields = ["P", name, spelled(path, p_steps)[:-1], *overlaps, *fields[4:]]
        yield "\t".join(fields) + "\n"


def _other_lines(text: str) -> str:
    return _OF_THE_GRAPH.sub("", f"{_without_returns(text)}\n")


def _pieces(graph: Graph, fields: list[str]) -> list[str]:
    """All pieces of a path that jumps, if this is its first and the graph still has the others."""
    place = _PIECE.fullmatch(fields[2]) if len(fields) > 3 else None
    if place is None or place[1] != "1" or int(place[2]) > len(graph.paths):
        return []
    pieces = {f"{fields[1]}_{n}": f"\t{n}/{place[2]}\t" for n in range(1, int(place[2]) + 1)}
    are_all_there = all(
        name in graph.paths and mark in graph.path_data.get(name, "")
        for name, mark in pieces.items()
    )
    return list(pieces) if are_all_there else []


def _renamed(lines: str, name: str) -> str:
    first = _OWNER.match(lines)
    if first is None or first[0] == first[1] + name:
        return lines
    return _OWNER.sub(lambda found: found[1] + name, lines)


def _p_steps(segments: Texts) -> Texts:
    """Each strand as a step of a P line, with its comma."""
    strands = segments.stranded()
    data = np.insert(strands.data, strands.offsets[1:], ord(","))
    return Texts(data, strands.offsets + np.arange(len(strands) + 1))


def _w_steps(segments: Texts) -> Texts:
    """Each strand as a step of a W line."""
    twice = segments.take(np.arange(2 * len(segments)) // 2)
    signs = np.tile(np.frombuffer(b"><", np.uint8), len(segments))
    data = np.insert(twice.data, twice.offsets[:-1], signs)
    return Texts(data, twice.offsets + np.arange(len(twice) + 1))

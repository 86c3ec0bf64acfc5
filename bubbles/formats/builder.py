"""What readers share: collecting named vertices and arcs, and turning them into a graph.

A graph has no parallel arcs, so those of a file are merged, or split by a vertex on each. In some
files each arc is a thing of its own, as a contig is in Flye's drawing of its repeat graph. Two of
them between the same vertices are then a bubble, which merging would hide.
"""

from __future__ import annotations

from array import array
from collections import Counter
from collections.abc import Callable, Container, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from bubbles.core import limits
from bubbles.core.arrays import Array, Ints, as_ints
from bubbles.core.errors import InputError, LimitError
from bubbles.core.graph import Column, Graph, take
from bubbles.core.kernel import compiles
from bubbles.formats.options import ReadOptions
from bubbles.formats.report import Kind, Note, shown
from bubbles.formats.source import HEAD_BYTES, Source

if TYPE_CHECKING:
    from bubbles.formats.tables.edge_layout import EdgeLayout
    from bubbles.formats.workspace.view import View


# A longer file was written by a program, and programs end their last line.
_TYPED_LINES = 200
_TYPED_BYTES = 10_000
# Compression makes a file about so many times smaller.
_USUAL_PACKING = 4
# A line of so many bytes takes about as long to read as two short ones.
_BYTES_WORTH_A_LINE = 1000
_OTHER_STRAND = {"+": "-", "-": "+"}


class Parsed(NamedTuple):
    """A reader's result. Its notes are in ``source.notes``."""

    graph: Graph
    vertex_lines: Ints | None = None
    arc_lines: Ints | None = None
    path_lines: Mapping[str, int] | None = None
    table: EdgeLayout | None = None
    #: The layout, options and selection that a workspace holds.
    view: View | None = None


class WholeLineError(InputError):
    """A fault that a line cannot have got by being cut off."""


class Builder:
    """A directed graph in the making. Line 0 is no line."""

    def __init__(self, source: Source, options: ReadOptions) -> None:
        self.source = source
        self.options = options
        self.numbers: dict[str, int] = {}
        self.vertex_lines = array("i")
        self.tails = array("i")
        self.heads = array("i")
        self.arc_lines = array("i")
        #: What tells an arc from a parallel one, and what it is called, for the arcs that say.
        self.labels: dict[int, object] = {}
        self.titles: dict[int, str] = {}
        #: The vertex that a split put on the first arc between two vertices.
        self.middles: dict[tuple[int, int], int] = {}
        self._most = limits.VERTICES.value

    def vertex(self, name: str, line: int = 0) -> int:
        number = self.numbers.get(name)
        if number is None:
            number = self.numbers[name] = len(self.numbers)
            self.vertex_lines.append(line)
            if number >= self._most:
                limits.VERTICES.check(number + 1, "the graph", self.source.name, line)
        return number

    def arc(self, tail: str, head: str, line: int = 0) -> None:
        self.tails.append(self.vertex(tail, line))
        self.heads.append(self.vertex(head, line))
        self.arc_lines.append(line)

    def edge(self, one: str, other: str, line: int = 0) -> int:
        """Add an undirected edge as the options say, and return how many arcs that made."""
        if self.options.undirected is None:
            raise undirected_error(self.source, line)
        self.arc(one, other, line)
        if self.options.undirected == "forward" or one == other:
            return 1
        self.arc(other, one, line)
        return 2

    def label(self, count: int, label: object, title: str = "") -> None:
        """Say what else the file gives for the last ``count`` arcs."""
        for arc in range(len(self.tails) - count, len(self.tails)):
            self.labels[arc] = label
            if title:
                self.titles[arc] = title

    def finish(self, arc_data: Mapping[str, Column] | None = None) -> Parsed:
        tails = as_ints(self.tails)
        heads = as_ints(self.heads)
        lines = as_ints(self.arc_lines)
        if self.options.parallel_arcs == "split":
            tails, heads, origins = self._split(tails, heads)
            arc_data = {name: take(column, origins) for name, column in (arc_data or {}).items()}
            lines = lines[origins]
        graph = Graph.from_arrays(self.numbers, tails, heads, arc_data=arc_data)
        if graph.arc_count < len(tails):
            self.note_differing_arcs(self.source)
        if self.options.lean:
            return Parsed(graph)
        return located(graph, self.source, tails, heads, as_ints(self.vertex_lines), lines)

    def note_differing_arcs(self, source: Source) -> None:
        if not self.labels:
            return
        names = list(self.numbers)
        count = max(self.labels) + 1
        tails = as_ints(self.tails)[:count]
        heads = as_ints(self.heads)[:count]
        arcs = _differing_arcs(tails, heads, self.labels)

        def note(arc: int) -> Note:
            ends = names[self.tails[arc]], names[self.heads[arc]]
            message = (
                f"The arc {arc_shown(*ends)} is given again with other labels or attributes, "
                "and counts once. Give --parallel-arcs split to put a vertex on each, "
                "which makes them a bubble."
            )
            return Note(Kind.PARALLEL_ARCS, message, self.arc_lines[arc] or None, ends)

        source.notes.add_many(Kind.PARALLEL_ARCS, len(arcs), map(note, arcs))

    def _split(self, tails: Ints, heads: Ints) -> _SplitArcs:
        names = list(self.numbers)
        middle_names = _MiddleNames(self.numbers)

        def middle_of(arc: int) -> int:
            tail, head = self.tails[arc], self.heads[arc]
            name = middle_names.name(names[tail], names[head], self.titles.get(arc, ""))
            middle = self.vertex(name, self.arc_lines[arc])
            self.middles.setdefault((tail, head), middle)
            return middle

        return _split_parallel_arcs(tails, heads, middle_of)


def is_large(source: Source) -> bool:
    """Whether the file has lines enough to repay loading a kernel."""
    unpacked_bytes = source.size * _USUAL_PACKING if source.compression else source.size
    lines = source.head.count("\n")
    is_whole = len(source.head) < HEAD_BYTES // 4  # A character has at most four bytes.
    if not is_whole:
        lines = int(lines * (unpacked_bytes / len(source.head)))
    return compiles(max(lines, unpacked_bytes // _BYTES_WORTH_A_LINE))


def located(
    graph: Graph, source: Source, tails: Ints, heads: Ints, vertex_lines: Ints, arc_lines: Ints
) -> Parsed:
    """The graph with its line numbers. Notes those of the given arcs that were repeats."""
    is_repeat = np.ones(len(tails), np.bool_)
    is_repeat[graph.input_order] = False
    note_repeats(graph, source, tails[is_repeat], heads[is_repeat], arc_lines[is_repeat])
    if not vertex_lines.any():
        return Parsed(graph)
    return Parsed(graph, vertex_lines, arc_lines[graph.input_order])


def note_repeats(graph: Graph, source: Source, tails: Ints, heads: Ints, lines: Ints) -> None:
    def notes() -> Iterator[Note]:
        for tail, head, line in zip(tails, heads, lines, strict=True):
            ends = graph.names[tail], graph.names[head]
            message = f"The arc {arc_shown(*ends)} is given again, and counts once."
            yield Note(Kind.REPEATED_ARC, message, int(line) or None, ends)

    source.notes.add_many(Kind.REPEATED_ARC, len(tails), notes())


def arc_shown(tail: str, head: str) -> str:
    return f"{shown(tail)} → {shown(head)}"


def mirror_by_name(graph: Graph) -> Ints | None:
    """The map between ``name+`` and ``name-``, if every vertex and arc has its mirror under it."""
    numbers = {name: number for number, name in enumerate(graph.names)}
    if not all(name[-1:] in _OTHER_STRAND for name in numbers):
        return None
    mirror = as_ints([numbers.get(name[:-1] + _OTHER_STRAND[name[-1]], -1) for name in numbers])
    return mirror if graph.is_doubled_by(mirror) else None


def with_mirror(graph: Graph, source: Source) -> Graph:
    """Pair each ``name+`` with ``name-``, in a graph whose file says that it is doubled."""
    if (mirror := mirror_by_name(graph)) is not None:
        return replace(graph, mirror=mirror)
    message = (
        "The file says that the graph is doubled, but not every vertex and arc has its mirror."
    )
    source.notes.add(Kind.AMBIGUOUS, f"{message} It was read as a plain directed graph.")
    return graph


def with_strands_settled(graph: Graph, source: Source, doubled: bool | None) -> Graph:
    """Pair the strands if the user says so. If only the names suggest it, name the option."""
    if graph.mirror is not None or doubled is False:
        return graph
    if doubled:
        if (mirror := mirror_by_name(graph)) is None:
            cause = "the graph is not doubled: a vertex or an arc lacks its mirror"
            raise source.error(cause, "Leave out --doubled, or name the strands v+ and v-.")
        return replace(graph, mirror=mirror)
    looks_stranded = graph.arc_count and graph.names[0][-1:] in _OTHER_STRAND
    if looks_stranded and mirror_by_name(graph) is not None:
        message = (
            "Each vertex and arc has its mirror, as in a graph of two strands, so bubbles come "
            "twice. Give --doubled to list each once, or --no-doubled to keep both."
        )
        source.notes.add(Kind.AMBIGUOUS, message)
    return graph


def undirected_error(source: Source, line: int = 0) -> InputError:
    remedy = (
        "Give --undirected both for an arc each way, "
        "or --undirected forward for one arc in the order written."
    )
    return source.error("the graph is undirected, and bubbles need directions", remedy, line)


@contextmanager
def last_line_may_be_cut(source: Source) -> Iterator[None]:
    """Around a loop over all lines: say so if the last lacks its end, and salvage it if asked."""
    try:
        yield
    except InputError as error:
        is_in_last_line = error.file == source.name and error.line == source.last_line
        is_last = source.ends_abruptly and is_in_last_line
        if isinstance(error, LimitError | WholeLineError) or not is_last or error.line == 1:
            raise
        if not source.salvage:
            remedy = f"{error.remedy} The file ends within this line, so it may be cut off."
            raise source.error(error.cause, remedy.strip(), error.line) from None
        message = f"The file is cut off within its last line, which was left out: {error.cause}."
        source.notes.add_once(Kind.CUT_OFF, message, error.line)
    else:
        if source.ends_abruptly:
            is_long = source.last_line > _TYPED_LINES or source.size > _TYPED_BYTES
            kind = Kind.MAY_BE_CUT_OFF if is_long else Kind.NO_FINAL_NEWLINE
            message = "The last line has no line end, so the file may be cut off."
            source.notes.add_once(kind, message, source.last_line)


class _SplitArcs(NamedTuple):
    """The arcs after a split: ``origins`` has the arc of the file that each comes from."""

    tails: Ints
    heads: Ints
    origins: Array


def _parallel_groups(tails: Ints, heads: Ints) -> tuple[Array, Array]:
    """For each arc, the first with the same ends, and how many have them."""
    keys = (tails.astype(np.int64) << 32) | heads
    _, firsts, group, sizes = np.unique(
        keys, return_index=True, return_inverse=True, return_counts=True
    )
    return firsts[group], sizes[group]


def _differing_arcs(tails: Ints, heads: Ints, labels: Mapping[int, object]) -> list[int]:
    """The arcs whose label is not that of the first arc with the same ends."""
    first, _ = _parallel_groups(tails, heads)
    later = np.flatnonzero(first != np.arange(len(first))).tolist()
    return [arc for arc in later if labels.get(arc) != labels.get(int(first[arc]))]


def _split_parallel_arcs(tails: Ints, heads: Ints, middle_of: Callable[[int], int]) -> _SplitArcs:
    """Lead each arc that has a parallel one through the vertex that ``middle_of`` gives it."""
    _, group_sizes = _parallel_groups(tails, heads)
    halves = np.where(group_sizes > 1, 2, 1)
    origins = np.repeat(np.arange(len(tails)), halves)
    tails = tails[origins]
    heads = heads[origins]
    first_halves = np.flatnonzero(origins[:-1] == origins[1:])
    middles = as_ints([middle_of(arc) for arc in origins[first_halves].tolist()])
    heads[first_halves] = middles
    tails[first_halves + 1] = middles
    return _SplitArcs(tails, heads, origins)


class _MiddleNames:
    """Names for the new vertices: an arc's own title if that is free, or else ``tail>head:2``."""

    def __init__(self, taken: Container[str]) -> None:
        self._taken = taken
        self._counts: Counter[tuple[str, str]] = Counter()

    def name(self, tail: str, head: str, title: str) -> str:
        name = title
        while not name or name in self._taken:
            self._counts[tail, head] += 1
            name = f"{tail}>{head}:{self._counts[tail, head]}"
        return name

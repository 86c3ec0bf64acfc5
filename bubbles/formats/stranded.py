"""What readers of sequence graphs share: segments and links, doubled into vertices and arcs.

While a file is read, a segment has the number of its first mention, and its strands are 2i and
2i + 1. At the end, segments are numbered anew in the order in which the file defines them.
"""

from __future__ import annotations

import math
from array import array
from collections.abc import Iterator, Mapping
from dataclasses import replace

import numpy as np

from bubbles.core import limits
from bubbles.core.arrays import Array, Flags, Ints, Longs, as_ints, ints, offsets_of
from bubbles.core.graph import Column, Graph
from bubbles.core.texts import StrandedSequences, Texts
from bubbles.formats.builder import Parsed, arc_shown, note_repeats
from bubbles.formats.options import ReadOptions
from bubbles.formats.overlaps import UNKNOWN, Overlap
from bubbles.formats.report import Kind, Note, shown
from bubbles.formats.source import Source

STRANDS = {"+": 0, "-": 1}
#: A segment's name, and 0 or 1 for its strand.
Step = tuple[str, int]


class StrandedBuilder:
    def __init__(self, source: Source, options: ReadOptions) -> None:
        self.source, self.lean = source, options.lean
        self.numbers: dict[str, int] = {}
        self._most = limits.VERTICES.value // 2
        # For each segment: the line of its first mention, and that of its definition or 0.
        self._mentioned, self._defined = array("i"), array("i")
        # For each definition, in order.
        self._segments, self._lengths, self._coverages = array("i"), array("q"), array("d")
        self._kmer_totals = array("d")
        self._bases, self._base_counts = bytearray(), array("q")
        # For each link.
        self._tails, self._heads, self._lines = array("i"), array("i"), array("i")
        self._overlap_numbers = array("i")
        self._overlaps: dict[Overlap, int] = {}
        self._paths: dict[str, tuple[Ints, int]] = {}

    def number(self, name: str, line: int) -> int:
        number = self.numbers.get(name)
        if number is None:
            number = self.numbers[name] = len(self.numbers)
            self._mentioned.append(line)
            self._defined.append(0)
            if number >= self._most:
                limits.VERTICES.check(2 * number + 2, "the graph", self.source.name, line)
        return number

    def segment(
        self,
        name: str,
        line: int,
        bases: str = "",
        length: int = 0,
        coverage: float = math.nan,
        kmer_total: float = math.nan,
    ) -> None:
        number = self.number(name, line)
        if first := self._defined[number]:
            message = f"Segment {shown(name)} is defined again. The one on line {first} was kept."
            self.source.notes.add(Kind.REPEATED_SEGMENT, message, line, [f"{name}+"])
            return
        self._defined[number] = line
        self._segments.append(number)
        if self.lean:
            return
        if bases and length and length != len(bases):
            message = f"Segment {shown(name)} has {len(bases):,} bases, but claims {length:,}."
            self.source.notes.add(Kind.LENGTH_MISMATCH, message, line, [f"{name}+"])
        self._bases += bases.encode("ascii", "replace")
        self._base_counts.append(len(bases))
        self._lengths.append(len(bases) or length)
        self._coverages.append(coverage)
        self._kmer_totals.append(kmer_total)

    def link(self, tail: int, head: int, line: int, overlap: Overlap = UNKNOWN) -> None:
        """Join two strands."""
        self._tails.append(tail)
        self._heads.append(head)
        self._lines.append(line)
        self._overlap_numbers.append(self._overlaps.setdefault(overlap, len(self._overlaps)))

    def path(self, name: str, runs: list[list[Step]], line: int) -> None:
        """Keep a path, in pieces if it jumps between runs. Call it once every segment is known."""
        numbers, notes = self.numbers, self.source.notes
        try:
            pieces = [as_ints([2 * numbers[n] + strand for n, strand in run]) for run in runs]
        except KeyError as missing:
            message = f"Path {shown(name)} uses the missing segment {shown(missing.args[0])}"
            notes.add(Kind.PATH_MISSING_SEGMENT, f"{message}, and was left out.", line)
            return
        if len(pieces) > 1:
            message = f"Path {shown(name)} jumps over gaps, and was kept as {len(pieces)} paths."
            notes.add(Kind.UNDERSTOOD, message, line)
        for place, piece in enumerate(pieces, 1):
            label = f"{name}_{place}" if len(pieces) > 1 else name
            if label in self._paths:
                message = f"Path {shown(label)} is defined again. The first was kept."
                notes.add(Kind.REPEATED_PATH, message, line)
            elif len(piece):
                self._paths[label] = piece, line

    def finish(self, *, lists_mirrors: bool = False, defines_segments: bool = True) -> Parsed:
        """``lists_mirrors`` says that the format gives each link from both of its ends."""
        is_missing = as_ints(self._defined) == 0
        order = np.concatenate([as_ints(self._segments), as_ints(np.flatnonzero(is_missing))])
        renumbered = strand_numbers(order)
        tails, heads = renumbered[as_ints(self._tails)], renumbered[as_ints(self._heads)]
        graph = doubled(Texts.of(self.numbers).take(order), tails, heads)
        lines = as_ints(self._lines)
        if defines_segments:
            self._note_missing(graph, tails, heads, lines)
        if self.lean:
            return Parsed(graph)
        paths = {name: renumbered[steps] for name, (steps, _) in self._paths.items()}
        path_lines = {name: line for name, (_, line) in self._paths.items()}
        graph = replace(
            graph,
            paths=paths,
            vertex_data=self._segment_columns(len(order)),
            arc_data=self._link_columns(graph.input_order),
        )
        self._note_links(graph, tails, heads, lines, lists_mirrors)
        self._note_broken_paths(graph, path_lines)
        segment_lines = as_ints(np.where(is_missing, self._mentioned, self._defined))[order]
        return Parsed(graph, np.repeat(segment_lines, 2), lines[graph.input_order // 2], path_lines)

    def _segment_columns(self, count: int) -> dict[str, Column]:
        def padded(values: array[int] | array[float], fill: float) -> Array:
            return np.pad(np.asarray(values), (0, count - len(values)), constant_values=fill)

        columns: dict[str, Column] = {}
        if self._bases:
            offsets = offsets_of(padded(self._base_counts, 0))
            bases = Texts(np.frombuffer(self._bases, np.uint8), offsets)
            columns["sequence"] = StrandedSequences(bases)
        if (lengths := padded(self._lengths, 0)).any():
            columns["length"] = np.repeat(lengths, 2)
        # Where all links overlap alike, that is k − 1, and so many bases start no k-mer.
        shared = next(iter(self._overlaps)).lengths[0] if len(self._overlaps) == 1 else 0
        means = padded(self._kmer_totals, math.nan) / np.where(
            lengths > shared, lengths - shared, math.nan
        )
        coverages = padded(self._coverages, math.nan)
        coverages = np.where(np.isnan(coverages), means, coverages)
        if not np.isnan(coverages).all():
            columns["coverage"] = np.repeat(coverages, 2)
        return columns

    def _link_columns(self, input_order: Ints) -> dict[str, Column]:
        if not self._overlaps.keys() - {UNKNOWN}:
            return {}
        places = 2 * as_ints(self._overlap_numbers)[input_order // 2] + input_order % 2
        lengths = as_ints([length for overlap in self._overlaps for length in overlap.lengths])
        cigars = [cigar for overlap in self._overlaps for cigar in overlap.cigars]
        columns: dict[str, Column] = {"overlap": lengths[places]}
        if any(cigars):
            columns["cigar"] = Texts.of(cigars).take(places)
        return columns

    def _note_missing(self, graph: Graph, tails: Ints, heads: Ints, lines: Ints) -> None:
        first_missing = 2 * len(self._segments)
        links = np.flatnonzero(np.maximum(tails, heads) >= first_missing)

        def notes() -> Iterator[Note]:
            for link in links:
                ends = graph.names[tails[link]], graph.names[heads[link]]
                name = shown(ends[int(tails[link] < first_missing)][:-1])
                message = (
                    f"A link names the missing segment {name}, which was added with no sequence."
                )
                yield Note(Kind.MISSING_SEGMENT, message, int(lines[link]), ends)

        self.source.notes.add_many(Kind.MISSING_SEGMENT, len(links), notes())

    def _note_links(
        self, graph: Graph, tails: Ints, heads: Ints, lines: Ints, lists_mirrors: bool
    ) -> None:
        keys, firsts = np.unique(_keys(tails, heads), return_index=True)
        is_repeat = np.ones(len(tails), np.bool_)
        is_repeat[firsts] = False
        note_repeats(graph, self.source, tails[is_repeat], heads[is_repeat], lines[is_repeat])
        can_lack = ~is_repeat & (tails != heads ^ 1)
        lone = np.flatnonzero(can_lack & ~_among(_keys(heads ^ 1, tails ^ 1), keys))
        # GFA implies every mirror, so one is missed only in a file that spells out most of them.
        if not lists_mirrors and 2 * len(lone) >= np.count_nonzero(can_lack):
            return

        def notes() -> Iterator[Note]:
            for link in lone:
                ends = graph.names[tails[link]], graph.names[heads[link]]
                message = (
                    f"The link {arc_shown(*ends)} is given without its mirror, which was added."
                )
                yield Note(Kind.MISSING_MIRROR, message, int(lines[link]), ends)

        self.source.notes.add_many(Kind.MISSING_MIRROR, len(lone), notes())

    def _note_broken_paths(self, graph: Graph, lines: Mapping[str, int]) -> None:
        if not graph.paths:
            return
        arcs = np.sort(_keys(graph.tails, graph.heads))
        for name, steps in graph.paths.items():
            gaps = np.flatnonzero(~_among(_keys(steps[:-1], steps[1:]), arcs))
            if len(gaps):
                ends = graph.names_of(steps[gaps[0] : gaps[0] + 2])
                more = f", and {len(gaps) - 1:,} more" if len(gaps) > 1 else ""
                message = f"Path {shown(name)} uses the missing link {arc_shown(*ends)}{more}."
                self.source.notes.add(Kind.PATH_MISSING_LINK, message, lines[name], ends)


def strand_numbers(order: Ints) -> Ints:
    """The new number of each strand, when the segments are put in this order."""
    numbers = ints(2 * len(order))
    numbers[0::2][order] = np.arange(0, len(numbers), 2, dtype=np.int32)
    numbers[1::2] = numbers[0::2] + 1
    return numbers


def doubled(segments: Texts, tails: Ints, heads: Ints) -> Graph:
    """The graph in which link i is the input arc 2i, and its mirror the arc 2i + 1."""
    both_tails, both_heads = np.repeat(tails, 2), np.repeat(heads, 2)
    np.bitwise_xor(heads, 1, out=both_tails[1::2])
    np.bitwise_xor(tails, 1, out=both_heads[1::2])
    mirror = np.arange(2 * len(segments), dtype=np.int32)
    mirror ^= 1
    return Graph.from_arrays(segments.stranded(), both_tails, both_heads, mirror=mirror)


def _keys(tails: Ints, heads: Ints) -> Longs:
    return tails.astype(np.int64) << 32 | heads


def _among(keys: Longs, ascending: Longs) -> Flags:
    if not len(ascending):
        return np.zeros(len(keys), np.bool_)
    return ascending[np.searchsorted(ascending[:-1], keys)] == keys

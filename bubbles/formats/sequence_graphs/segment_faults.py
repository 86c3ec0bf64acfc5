"""The faults that show once all segments, links and paths of a file are known."""

from __future__ import annotations

from collections.abc import Iterator, Mapping

import numpy as np

from bubbles.core import work
from bubbles.core.arrays import Flags, Ints, Longs, as_ints, ints
from bubbles.core.graph import Adjacency, Graph, find_arcs
from bubbles.core.kernel import kernel
from bubbles.formats.builder import arc_shown, note_repeats
from bubbles.formats.report import Kind, Note, shown
from bubbles.formats.sequence_graphs.contents import Details, SegmentsAndLinks
from bubbles.formats.sequence_graphs.overlaps import UNKNOWN
from bubbles.formats.source import Source

# Among so few successors, a scan is as fast as a search, and needs no sorting.
_MOST_SCANNED = 32
# The part of an arc's key that is its head.
_HEAD = 0xFFFFFFFF
_LONG_OVERLAP = 500
_NO_LENGTHS = (-1, -1)


def note_redefinitions(draft: SegmentsAndLinks, kept: Longs, source: Source) -> None:
    """``kept`` holds the places of the first definitions."""
    first_lines = ints(len(draft.names))
    first_lines[draft.defined[kept]] = draft.definition_lines[kept]
    repeats = np.delete(np.arange(len(draft.defined)), kept)

    def note(place: np.integer) -> Note:
        name = draft.names[draft.defined[place]]
        first = first_lines[draft.defined[place]]
        message = f"Segment {shown(name)} is defined again. The one on line {first} was kept."
        line = int(draft.definition_lines[place])
        return Note(Kind.REPEATED_SEGMENT, message, line, (f"{name}+",))

    source.notes.add_many(Kind.REPEATED_SEGMENT, len(repeats), map(note, repeats))


def note_lengths(draft: SegmentsAndLinks, details: Details, source: Source) -> None:
    lengths = details.bases.lengths()
    claims = details.measures[:, 0]
    faulty = np.flatnonzero((lengths > 0) & (claims > 0) & (lengths != claims))

    def note(place: np.integer) -> Note:
        name = draft.names[draft.defined[place]]
        line = int(draft.definition_lines[place])
        return length_note(name, int(lengths[place]), int(claims[place]), line)

    source.notes.add_many(Kind.LENGTH_MISMATCH, len(faulty), map(note, faulty))


def length_note(name: str, length: int, claimed: int, line: int) -> Note:
    message = f"Segment {shown(name)} has {length:,} bases, but claims {claimed:,}."
    return Note(Kind.LENGTH_MISMATCH, message, line, (f"{name}+",))


def note_missing(graph: Graph, draft: SegmentsAndLinks, source: Source) -> None:
    first_missing = 2 * len(draft.defined)
    links = np.flatnonzero(np.maximum(draft.tails, draft.heads) >= first_missing)

    def notes() -> Iterator[Note]:
        for link in links:
            ends = graph.names[draft.tails[link]], graph.names[draft.heads[link]]
            missing_strand = ends[0] if draft.tails[link] >= first_missing else ends[1]
            name = shown(missing_strand[:-1])
            message = f"A link names the missing segment {name}, which was added with no sequence."
            yield Note(Kind.MISSING_SEGMENT, message, int(draft.link_lines[link]), ends)

    source.notes.add_many(Kind.MISSING_SEGMENT, len(links), notes())


def note_links(graph: Graph, draft: SegmentsAndLinks, source: Source, lists_mirrors: bool) -> None:
    tails = draft.tails
    heads = draft.heads
    lines = draft.link_lines
    if graph.arc_count == 2 * len(tails) and not lists_mirrors:
        return  # Each link gave two new arcs.
    _note_conflicts(graph, draft, source)
    keys, firsts = np.unique(_keys(tails, heads), return_index=True)
    is_repeat = np.ones(len(tails), np.bool_)
    is_repeat[firsts] = False
    note_repeats(graph, source, tails[is_repeat], heads[is_repeat], lines[is_repeat])
    can_lack = ~is_repeat & (tails != heads ^ 1)
    has_mirror = _among(_keys(heads ^ 1, tails ^ 1), keys)
    lone = np.flatnonzero(can_lack & ~has_mirror)
    # GFA implies every mirror, so one is missed only in a file that spells out most of them.
    if not lists_mirrors and 2 * len(lone) >= np.count_nonzero(can_lack):
        return

    def notes() -> Iterator[Note]:
        for link in lone:
            ends = graph.names[tails[link]], graph.names[heads[link]]
            message = f"The link {arc_shown(*ends)} is given without its mirror, which was added."
            yield Note(Kind.MISSING_MIRROR, message, int(lines[link]), ends)

    source.notes.add_many(Kind.MISSING_MIRROR, len(lone), notes())


def _note_conflicts(graph: Graph, draft: SegmentsAndLinks, source: Source) -> None:
    """Links that give another overlap than an earlier one for the same arc, or for its mirror."""
    if draft.details is None or len(draft.details.overlaps) < 2:
        return
    overlaps = draft.details.overlaps
    numbers = draft.details.overlap_numbers
    # Overlaps × 2: the length for a link, and for its mirror.
    lengths = np.array([_NO_LENGTHS if one == UNKNOWN else one.lengths for one in overlaps])
    # For each link: the link that first gave its arc, and whether as its mirror.
    arcs = find_arcs(graph, draft.tails, draft.heads)
    earlier, is_mirror = np.divmod(graph.input_order[arcs], 2)
    own = lengths[numbers, 0]
    kept = lengths[numbers[earlier], is_mirror]
    # Long reads overlap with gaps, so hifiasm's two lines for one link differ a little.
    slack = np.where(own < _LONG_OVERLAP, 0, own // 10)
    links = np.flatnonzero((own >= 0) & (kept >= 0) & (np.abs(own - kept) > slack))

    def note(link: np.integer) -> Note:
        ends = graph.names[draft.tails[link]], graph.names[draft.heads[link]]
        other = "its mirror" if is_mirror[link] else "the same link"
        message = (
            f"The link {arc_shown(*ends)} has an overlap of {own[link]}M, but {other} on line "
            f"{draft.link_lines[earlier[link]]} has {kept[link]}M. The first counts."
        )
        return Note(Kind.OVERLAP_CONFLICT, message, int(draft.link_lines[link]), ends)

    source.notes.add_many(Kind.OVERLAP_CONFLICT, len(links), map(note, links))


def note_broken_paths(graph: Graph, lines: Mapping[str, int], source: Source) -> None:
    if not graph.paths:
        return
    out = graph.out
    if graph.out_degrees.max(initial=0) > _MOST_SCANNED:
        sorted_heads = np.sort(_keys(graph.tails, graph.heads)) & _HEAD
        out = Adjacency(out.start, as_ints(sorted_heads))
    for name, steps in graph.paths.items():
        work.spend(len(steps))
        is_gap = np.zeros(len(steps), np.bool_)
        if count := _mark_gaps(out, steps, is_gap):
            first = int(np.argmax(is_gap))
            ends = graph.names_of(steps[first : first + 2])
            more = f", and {count - 1:,} more" if count > 1 else ""
            message = f"Path {shown(name)} uses the missing link {arc_shown(*ends)}{more}."
            source.notes.add(Kind.PATH_MISSING_LINK, message, lines[name], ends)


def _keys(tails: Ints, heads: Ints) -> Longs:
    return (tails.astype(np.int64) << 32) | heads


def _among(keys: Longs, ascending: Longs) -> Flags:
    if not len(ascending):
        return np.zeros(len(keys), np.bool_)
    return ascending[np.searchsorted(ascending[:-1], keys)] == keys


@kernel
def _mark_gaps(out: Adjacency, steps: Ints, is_gap: Flags) -> int:
    """Mark and count the steps from which no arc leads to the next. Long rows must be sorted."""
    count = 0
    for place in range(len(steps) - 1):
        tail = steps[place]
        head = steps[place + 1]
        low = out.start[tail]
        high = out.start[tail + 1]
        while high - low > _MOST_SCANNED:
            middle = (low + high) // 2
            if out.vertex[middle] <= head:
                low = middle
            else:
                high = middle
        while low < high and out.vertex[low] != head:
            low += 1
        if low == high:
            is_gap[place] = True
            count += 1
    return count

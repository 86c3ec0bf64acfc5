"""Find vertices by a part of their name or by a read in them, and walks by what they spell."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import islice, takewhile
from typing import NamedTuple

import numpy as np

from bubbles.algorithms.measures import arc_overlaps
from bubbles.algorithms.nucleotides import CODES, Bases, base_at, base_count, bases_of
from bubbles.core import tags
from bubbles.core.arrays import Array, Bytes, Ints, Longs, ints, longs
from bubbles.core.graph import Adjacency, Graph
from bubbles.core.kernel import kernel, kernel_helper
from bubbles.core.labels import distinct_labels, label_column
from bubbles.core.texts import Texts
from bubbles.core.work import PYTHON_STEP, progress, spend
from bubbles.map.find.alignment import MOST_EDITS_OF_BEST, find_similar

MOST_HITS = 200
SHORTEST_SEQUENCE = 4
SHORTEST_INEXACT = 200
_BASES = re.compile("(?ai)[ACGTUNRYSWKMBDHV]+")
# hifiasm's A line gives the offset, the strand and the read. miniasm's a line has no strand there,
# and adds the read's range to its name.
_PLACED_READ = re.compile(
    rb"[Aa]\t[^\t]*\t(?P<offset>\d{1,15})\t"
    rb"(?:[+-]\t(?P<read>[^\t\n]+)|(?P<clipped>[^\t\n]+?)(?::\d+-\d+)?\t)"
)
_QUOTA = 2_000_000
# A prime, and small enough that a small graph is searched without compiling.
_SEEN_SLOTS = 16_381
# The places of a search's cursor: where the next walk starts, how many vertices the last hit has,
# how deep the search is in the current walk, and how many walks it has started.
_VERTEX, _OFFSET, _LENGTH, _DEPTH, _START = range(5)
_NO_WALK = -1
_MISMATCH = -1
_UNAMBIGUOUS = re.compile("(?ai)[ACGTU]+")


class Hit(NamedTuple):
    #: One vertex for a name. For a sequence, the walk that spells it.
    vertices: tuple[int, ...]
    #: Where a sequence starts in the first vertex, from 0. None for a name.
    offset: int | None = None
    #: For a sequence, 1 less its edits for each base. None for a name or a read.
    identity: float | None = None
    #: The name of a read that the assembler placed at this offset.
    read: str | None = None
    #: For a sequence, its last base in the last vertex, from 1. None for a name or a read.
    end: int | None = None


class _Walk(NamedTuple):
    """A depth-first search for a walk that spells the query."""

    vertex: Ints  #: the walk so far
    arc: Ints  #: the next arc to try from each of its vertices
    matched: Ints  #: how much of the query is matched at the end of each, or _MISMATCH


class _Seen(NamedTuple):
    """Where the search has been, so that walks with the same bases are followed on only once.

    A state is a vertex and the bases matched. A clash of slots costs time, and never a hit.
    """

    #: The state that each slot last held.
    state: Longs
    #: The number of the start from which it was reached.
    start: Longs


def search(graph: Graph, text: str) -> list[Hit]:
    """Up to ``MOST_HITS`` hits: names, reads, exact sequences, and then similar sequences.

    >>> graph = Graph.from_arcs([("exon12", "Exon1")])
    >>> [graph.names[hit.vertices[0]] for hit in search(graph, "exon1")]
    ['Exon1', 'exon12']
    """
    finders = find_name, find_read, find_sequence, find_inexact
    return list(islice((hit for find in finders for hit in find(graph, text)), MOST_HITS))


def why_no_sequence(graph: Graph, text: str) -> str | None:
    """Why a search found no walk that spells the text. None if the graph has no sequences."""
    if bases_of(graph) is None:
        return None
    letters = _letters(text)
    if len(letters) < SHORTEST_SEQUENCE or not _BASES.fullmatch(letters):
        return f"It is no sequence either, which has {SHORTEST_SEQUENCE} or more of A, C, G and T."
    if len(letters) < SHORTEST_INEXACT:
        return (
            f"No walk spells these {len(letters)} bases exactly. "
            f"Near matches are searched for from {SHORTEST_INEXACT} bases on."
        )
    return (
        f"No walk was found that matches these {len(letters):,} bases with at least "
        f"{1 - MOST_EDITS_OF_BEST:.0%} identity. Below 95%, a match can be missed."
    )


def find_name(graph: Graph, text: str) -> Iterator[Hit]:
    """The names that hold the text in any case, and then the labels that do.

    Exact names come first, and otherwise the shortest.
    """
    bare = text.strip()
    exact = [graph.names.find(name) for name in (text, bare, f"{bare}+", f"{bare}-")]
    found = [vertex for vertex in exact if vertex is not None]
    searched = [graph.names]
    if label_column(graph) is not None:
        searched.append(distinct_labels(graph))
    for texts in searched if bare else ():
        holders = _names_holding(texts, bare)
        shortest = np.argsort(texts.lengths()[holders], kind="stable")[:MOST_HITS]
        found += holders[shortest].tolist()
    return (Hit((vertex,)) for vertex in dict.fromkeys(found))


def _names_holding(names: Texts, text: str) -> Array:
    """All names lie in one buffer, which is searched at once."""
    wanted = text.encode(errors="surrogatepass").lower()
    data = np.frombuffer(names.data[: names.offsets[-1]].tobytes().lower(), np.uint8)
    spend(len(data))
    start_count = max(len(data) - len(wanted) + 1, 0)
    starts = np.flatnonzero(data[:start_count] == wanted[0])
    for step, byte in enumerate(wanted):
        starts = starts[data[starts + step] == byte]
    owners = np.searchsorted(names.offsets, starts, "right") - 1
    is_within_one = (owners >= 0) & (starts + len(wanted) <= names.offsets[owners + 1])
    return np.unique(owners[is_within_one])


def find_read(graph: Graph, text: str) -> Iterator[Hit]:
    """The unitigs in which an assembler placed the read of this name, or else of one with it."""
    records = tags.raw_column(graph.vertex_data, tags.RECORDS)
    wanted = text.strip()
    if records is None or not wanted:
        return
    pattern = re.escape(wanted.encode(errors="replace"))
    exact = [hit for hit in _placed_reads(records, pattern + rb"(?=[\t:])") if hit.read == wanted]
    if exact:
        yield from exact
    else:
        yield from (hit for hit in _placed_reads(records, pattern) if wanted in str(hit.read))


def _placed_reads(records: Texts, pattern: bytes) -> Iterator[Hit]:
    """The read of each line that holds the pattern."""
    data = records.data.tobytes()
    spend(len(data))
    seen_lines = set()
    for found in re.finditer(pattern, data):
        spend(PYTHON_STEP)
        vertex = int(np.searchsorted(records.offsets, found.start(), "right")) - 1
        first, past = records.offsets[vertex : vertex + 2].tolist()
        line_start = max(data.rfind(b"\n", first, found.start()) + 1, first)
        placed = _PLACED_READ.match(data, line_start, past)
        if placed and line_start not in seen_lines:
            seen_lines.add(line_start)
            read = (placed["read"] or placed["clipped"]).decode(errors="replace")
            yield Hit((vertex,), int(placed["offset"]), read=read)


def find_inexact(graph: Graph, text: str) -> Iterator[Hit]:
    """Walks that differ from a long sequence by substitutions, insertions or deletions."""
    letters = _letters(text)
    bases = bases_of(graph)
    if bases is None or len(letters) < SHORTEST_INEXACT or not _BASES.fullmatch(letters):
        return
    query = CODES[list(letters.encode())]
    for match in find_similar(graph, bases, arc_overlaps(graph), query, MOST_HITS):
        if match.edits:
            yield Hit(match.walk, match.offset, 1 - match.edits / len(query), end=match.end)


def find_sequence(graph: Graph, text: str) -> Iterator[Hit]:
    """One walk for each place where the bases start, on either strand and across arcs."""
    letters = _letters(text)
    bases = bases_of(graph)
    if bases is None or len(letters) < SHORTEST_SEQUENCE or not _UNAMBIGUOUS.fullmatch(letters):
        return
    query = CODES[list(letters.encode())]
    overlaps = arc_overlaps(graph)
    # Segments that add no base of their own make a walk longer than the query.
    most_steps = 2 * len(query) + 1
    walk = _Walk(vertex=ints(most_steps), arc=ints(most_steps), matched=ints(most_steps))
    seen = _Seen(state=longs(_SEEN_SLOTS), start=longs(_SEEN_SLOTS))
    cursor = longs(_START + 1)
    cursor[_DEPTH] = _NO_WALK
    while cursor[_VERTEX] < graph.vertex_count:
        progress("vertices", int(cursor[_VERTEX]), graph.vertex_count)
        spend(_scan(bases, graph.out, overlaps, query, walk, seen, cursor))
        steps = int(cursor[_LENGTH])
        if not steps:
            continue
        # The cursor's offset and the walk's arcs have each moved on by one.
        offset = int(cursor[_OFFSET]) - 1
        end = offset + len(query)
        if steps > 1:
            last_arc = walk.arc[steps - 2] - 1
            end = int(overlaps[last_arc]) + len(query) - int(walk.matched[steps - 2])
        yield Hit(tuple(walk.vertex[:steps].tolist()), offset, identity=1.0, end=end)


def _letters(text: str) -> str:
    """A sequence as it was pasted, without a FASTA header, blanks or GenBank's positions.

    >>> _letters(">gene 7\\nACGT\\nTT"), _letters(">gene 7 ACGT TT"), _letters("1 acgt 5 tt")
    ('ACGTTT', 'ACGTTT', 'acgttt')
    """
    words = text.split()
    if text.lstrip().startswith(">"):
        # A box of one line turns the header's line end into a blank.
        words = text.lstrip().partition("\n")[2].split() or words[1:]
        words = list(takewhile(_BASES.fullmatch, reversed(words)))[::-1]
    return "".join(word for word in words if len(words) < 3 or not word.isdecimal())


@kernel_helper
def _extend(bases: Bases, vertex: int, offset: int, query: Bytes, matched: int) -> int:
    """How much of the query is matched at the vertex's end, or _MISMATCH."""
    count = base_count(bases, vertex)
    if count == 0:
        return _MISMATCH
    for step in range(min(count - offset, len(query) - matched)):
        if base_at(bases, vertex, offset + step) != query[matched + step]:
            return _MISMATCH
    return min(matched + max(count - offset, 0), len(query))


@kernel_helper
def _is_new(seen: _Seen, start: int, state: int) -> bool:
    slot = state % _SEEN_SLOTS
    if seen.state[slot] == state and seen.start[slot] == start:
        return False
    seen.state[slot] = state
    seen.start[slot] = start
    return True


@kernel
def _scan(
    bases: Bases,
    out: Adjacency,
    overlaps: Ints,
    query: Bytes,
    walk: _Walk,
    seen: _Seen,
    cursor: Longs,
) -> int:
    """Go on to the next hit, or until the quota is spent. Return the work done."""
    work = 0
    cursor[_LENGTH] = 0
    depth = cursor[_DEPTH]
    while work < _QUOTA and cursor[_VERTEX] < len(out.start) - 1:
        work += 1
        if depth == _NO_WALK:
            vertex = cursor[_VERTEX]
            offset = cursor[_OFFSET]
            if offset >= base_count(bases, vertex):
                cursor[_VERTEX] += 1
                cursor[_OFFSET] = 0
                continue
            cursor[_OFFSET] += 1
            cursor[_START] += 1
            depth = 0
            walk.vertex[0] = vertex
            walk.arc[0] = out.start[vertex]
            walk.matched[0] = _extend(bases, vertex, offset, query, 0)
        if walk.matched[depth] == len(query):
            cursor[_LENGTH] = depth + 1
            depth = _NO_WALK
            break
        arc = walk.arc[depth]
        is_spent = arc == out.start[walk.vertex[depth] + 1] or depth + 1 == len(walk.arc)
        if walk.matched[depth] == _MISMATCH or is_spent:
            depth -= 1
            continue
        walk.arc[depth] += 1
        # A start within the overlap is found again in the next vertex.
        if depth or walk.matched[0] > overlaps[arc]:
            head = out.vertex[arc]
            matched = _extend(bases, head, overlaps[arc], query, walk.matched[depth])
            state = head * (len(query) + 1) + matched
            if matched != _MISMATCH and _is_new(seen, cursor[_START], state):
                depth += 1
                walk.vertex[depth] = head
                walk.arc[depth] = out.start[head]
                walk.matched[depth] = matched
    cursor[_DEPTH] = depth
    return work

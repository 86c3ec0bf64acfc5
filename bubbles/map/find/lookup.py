"""Find vertices by a part of their name or by a read in them, and walks by what they spell."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import islice, takewhile
from typing import NamedTuple

import numpy as np

from bubbles.algorithms.nucleotides import CODES, Bases, base_at, base_count, bases_of
from bubbles.core import tags
from bubbles.core.arrays import Bytes, Ints, Longs, as_ints, ints, longs
from bubbles.core.graph import Adjacency, Graph
from bubbles.core.kernel import kernel, kernel_helper
from bubbles.core.work import PYTHON_STEP, progress, spend
from bubbles.map.find.alignment import find_similar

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
_VERTEX, _OFFSET, _LENGTH, _DEPTH, _START = range(5)


class Hit(NamedTuple):
    #: One vertex for a name. For a sequence, the walk that spells it.
    vertices: tuple[int, ...]
    #: Where a sequence starts in the first vertex, from 0. None for a name.
    offset: int | None = None
    #: For a sequence, 1 less its edits for each base. None for a name or a read.
    identity: float | None = None
    #: The name of a read that the assembler placed at this offset.
    read: str | None = None


class _Walk(NamedTuple):
    """A depth-first search for a walk that spells the query."""

    vertex: Ints  #: the walk so far
    arc: Ints  #: the next arc to try from each of its vertices
    matched: Ints  #: how much of the query is matched at the end of each, or −1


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


def find_name(graph: Graph, text: str) -> Iterator[Hit]:
    """The names that hold the text in any case, exact ones and then the shortest first."""
    names = graph.names
    exact = [names.find(name) for name in (text, *(text.strip() + end for end in ("", "+", "-")))]
    found = dict.fromkeys(vertex for vertex in exact if vertex is not None)
    if wanted := text.strip().encode(errors="surrogatepass").lower():
        data = np.frombuffer(names.data[: names.offsets[-1]].tobytes().lower(), np.uint8)
        spend(len(data))
        starts = np.flatnonzero(data[: max(len(data) - len(wanted) + 1, 0)] == wanted[0])
        for step, byte in enumerate(wanted):
            starts = starts[data[starts + step] == byte]
        owners = np.searchsorted(names.offsets, starts, "right") - 1
        owners = np.unique(
            owners[(owners >= 0) & (starts + len(wanted) <= names.offsets[owners + 1])]
        )
        shortest = np.argsort(names.lengths()[owners], kind="stable")[:MOST_HITS]
        found |= dict.fromkeys(owners[shortest].tolist())
    return (Hit((vertex,)) for vertex in found)


def find_read(graph: Graph, text: str) -> Iterator[Hit]:
    """The unitigs in which an assembler placed the read of this name, or else of one with it."""
    records, wanted = tags.raw_column(graph.vertex_data, tags.RECORDS), text.strip()
    if records is None or not wanted:
        return
    data = records.data.tobytes()
    spend(len(data))
    for whole in True, False:
        pattern = re.escape(wanted.encode(errors="replace")) + (rb"(?=[\t:])" if whole else b"")
        seen = set()
        for found in re.finditer(pattern, data):
            vertex = int(np.searchsorted(records.offsets, found.start(), "right")) - 1
            first, last = records.offsets[vertex : vertex + 2].tolist()
            start = max(data.rfind(b"\n", first, found.start()) + 1, first)
            placed = _PLACED_READ.match(data, start, last)
            read = (placed["read"] or placed["clipped"]).decode(errors="replace") if placed else ""
            if placed and start not in seen and (read == wanted if whole else wanted in read):
                seen.add(start)
                yield Hit((vertex,), int(placed["offset"]), read=read)
            spend(PYTHON_STEP)
        if seen:
            return


def find_inexact(graph: Graph, text: str) -> Iterator[Hit]:
    """Walks that differ from a long sequence by substitutions, insertions or deletions."""
    letters, bases = _letters(text), bases_of(graph)
    if bases is None or len(letters) < SHORTEST_INEXACT or not _BASES.fullmatch(letters):
        return
    query = CODES[list(letters.encode())]
    for walk, offset, edits in find_similar(graph, bases, _overlaps(graph), query, MOST_HITS):
        if edits:
            yield Hit(walk, offset, 1 - edits / len(query))


def find_sequence(graph: Graph, text: str) -> Iterator[Hit]:
    """One walk for each place where the bases start, on either strand and across arcs."""
    letters, bases = _letters(text), bases_of(graph)
    if bases is None or not re.fullmatch(f"[ACGTUacgtu]{{{SHORTEST_SEQUENCE},}}", letters):
        return
    query = CODES[list(letters.encode())]
    overlaps = _overlaps(graph)
    # Segments that add no base of their own make a walk longer than the query.
    walk = _Walk(*(ints(2 * len(query) + 1) for _ in _Walk._fields))
    seen, cursor = _Seen(longs(_SEEN_SLOTS), longs(_SEEN_SLOTS)), longs(5)
    cursor[_DEPTH] = -1
    while cursor[_VERTEX] < graph.vertex_count:
        progress("vertices", int(cursor[_VERTEX]), graph.vertex_count)
        spend(_scan(bases, graph.out, overlaps, query, walk, seen, cursor))
        if cursor[_LENGTH]:
            yield Hit(tuple(walk.vertex[: cursor[_LENGTH]].tolist()), int(cursor[_OFFSET]) - 1, 1.0)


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


def _overlaps(graph: Graph) -> Ints:
    return as_ints(np.maximum(graph.arc_data.get("overlap", ints(graph.arc_count)), 0))


@kernel_helper
def _extend(bases: Bases, vertex: int, offset: int, query: Bytes, matched: int) -> int:
    """How much of the query is matched at the vertex's end, or −1 after a wrong base."""
    count = base_count(bases, vertex)
    if count == 0:
        return -1
    for step in range(min(count - offset, len(query) - matched)):
        if base_at(bases, vertex, offset + step) != query[matched + step]:
            return -1
    return min(matched + max(count - offset, 0), len(query))


@kernel_helper
def _is_new(seen: _Seen, start: int, state: int) -> bool:
    slot = state % _SEEN_SLOTS
    if seen.state[slot] == state and seen.start[slot] == start:
        return False
    seen.state[slot], seen.start[slot] = state, start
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
    work = cursor[_LENGTH] = 0
    depth = cursor[_DEPTH]
    while work < _QUOTA and cursor[_VERTEX] < len(out.start) - 1:
        work += 1
        if depth < 0:
            vertex, offset = cursor[_VERTEX], cursor[_OFFSET]
            if offset >= base_count(bases, vertex):
                cursor[_VERTEX], cursor[_OFFSET] = vertex + 1, 0
                continue
            cursor[_OFFSET] += 1
            cursor[_START] += 1
            depth = 0
            walk.vertex[0], walk.arc[0] = vertex, out.start[vertex]
            walk.matched[0] = _extend(bases, vertex, offset, query, 0)
        if walk.matched[depth] == len(query):
            cursor[_LENGTH], depth = depth + 1, -1
            break
        arc = walk.arc[depth]
        is_spent = arc == out.start[walk.vertex[depth] + 1] or depth + 1 == len(walk.arc)
        if walk.matched[depth] < 0 or is_spent:
            depth -= 1
            continue
        walk.arc[depth] += 1
        # A start within the overlap is found again in the next vertex.
        if depth or walk.matched[0] > overlaps[arc]:
            head = out.vertex[arc]
            matched = _extend(bases, head, overlaps[arc], query, walk.matched[depth])
            if matched >= 0 and _is_new(seen, cursor[_START], head * (len(query) + 1) + matched):
                depth += 1
                walk.vertex[depth], walk.arc[depth] = head, out.start[head]
                walk.matched[depth] = matched
    cursor[_DEPTH] = depth
    return work

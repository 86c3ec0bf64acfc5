"""How far the two ends of a link overlap: as a file gives it, or as the sequences show it."""

from __future__ import annotations

import re
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from bubbles.core.arrays import ints
from bubbles.core.graph import Graph

_OPERATION = re.compile(r"(\d{1,9})([MIDNSHPX=])")
_TWO_LENGTHS = re.compile(r"(\d{1,9}):(\d{1,9})")
_MIRRORED = str.maketrans("ID", "DI")
_LONGEST = 2**31 - 1
_LONGEST_INFERRED = 1000
_LINKS_TRIED = 200
_NEARLY_ALL = 0.9


class Overlap(NamedTuple):
    """For a link and for its mirror: the bases of the head that overlap, and how they align."""

    lengths: tuple[int, int]
    #: Empty for a plain match.
    cigars: tuple[str, str]


UNKNOWN = Overlap((0, 0), ("*", "*"))


@lru_cache(maxsize=1024)
def cigar_overlap(cigar: str) -> Overlap | None:
    """Besides a CIGAR string, a bare length is read, and gfatools' two lengths, as in ``5:6``.

    >>> cigar_overlap("3M1I2M")
    Overlap(lengths=(6, 5), cigars=('3M1I2M', '2M1D3M'))
    """
    if cigar == "*":
        return UNKNOWN
    if lengths := _TWO_LENGTHS.fullmatch(cigar):
        return spanning(of_head=int(lengths[2]), of_tail=int(lengths[1]))
    is_bare_length = cigar.isdecimal()
    operations = _OPERATION.findall(f"{cigar}M" if is_bare_length else cigar)
    has_other_text = not is_bare_length and _OPERATION.sub("", cigar) != ""
    if not operations or has_other_text:
        return None
    of_head = sum(int(count) for count, kind in operations if kind in "MIS=X")
    of_tail = sum(int(count) for count, kind in operations if kind in "MDN=X")
    if max(of_head, of_tail) > _LONGEST:
        return None
    if all(kind in "M=" for _, kind in operations):
        return Overlap((of_head, of_tail), ("", ""))
    mirrored = "".join(count + kind for count, kind in reversed(operations)).translate(_MIRRORED)
    return Overlap((of_head, of_tail), (cigar, mirrored))


def spanning(of_head: int, of_tail: int) -> Overlap:
    """An overlap of which only the lengths are known."""
    return Overlap((of_head, of_tail), ("", "") if of_head == of_tail else ("*", "*"))


def shared_overlap(graph: Graph) -> int | None:
    """The overlap that most links of a de Bruijn graph have: the longest, if several fit."""
    sequences = graph.vertex_data.get("sequence")
    if sequences is None or not graph.arc_count:
        return None
    tried = np.unique(np.linspace(0, graph.arc_count - 1, _LINKS_TRIED).astype(int))
    arcs = zip(graph.tails[tried].tolist(), graph.heads[tried].tolist(), strict=True)
    ends = [(sequences[tail], sequences[head]) for tail, head in arcs]
    pairs = [(str(tail).upper(), str(head).upper()) for tail, head in ends if tail and head]
    # For each length, how many of the links overlap by it.
    fits = ints(_LONGEST_INFERRED)
    for tail, head in pairs:
        for length in range(1, min(len(tail), len(head), _LONGEST_INFERRED)):
            fits[length] += tail.endswith(head[:length])
    # One base in four matches by chance, so a few faulty links must not hand it the lead.
    enough = np.flatnonzero(fits >= _NEARLY_ALL * fits.max())
    return int(enough[-1]) if 2 * fits.max() > len(pairs) else None


def with_overlap(graph: Graph, overlap: int | None) -> Graph:
    """The de Bruijn graph in which every link has this overlap, and so k is one more."""
    if overlap is None:
        return graph
    arc_data = {"overlap": ints(graph.arc_count, overlap)}
    return replace(graph, arc_data=arc_data, facts={**graph.facts, "k": overlap + 1})

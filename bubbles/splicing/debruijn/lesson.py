"""The de Bruijn graph of a few short sequences, k-mer by k-mer, on the strand that was typed."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import islice
from typing import NamedTuple

from bubbles.algorithms.enumeration.listing import enumerate_bubbles
from bubbles.core.bubble import Bubble
from bubbles.core.errors import OptionError
from bubbles.core.graph import Graph

MOST_SEQUENCES = 4
MOST_BASES = 40
MOST_BUBBLES = 100


class KmerGraph(NamedTuple):
    sequences: tuple[str, ...]
    k: int
    #: A vertex for each k-mer, named by it, and an arc wherever two overlap by k − 1.
    graph: Graph
    #: The sequences that hold each k-mer.
    holders: list[frozenset[int]]
    #: Each unitig's k-mers.
    unitigs: list[list[int]]
    #: The first ``MOST_BUBBLES``.
    bubbles: list[Bubble[int]]

    def spell(self, path: Sequence[int]) -> str:
        first, *rest = self.graph.names_of(path)
        return first + "".join(kmer[-1] for kmer in rest)

    @property
    def repeated(self) -> str | None:
        """k − 1 bases that stand twice in one sequence, and so tie a cycle into the graph."""
        for sequence in self.sequences:
            words = kmers_of(sequence, self.k - 1)
            if twice := [word for word in words if words.count(word) > 1]:
                return twice[0]
        return None


def kmers_of(sequence: str, k: int) -> list[str]:
    return [sequence[start : start + k] for start in range(len(sequence) - k + 1)]


def kmer_lesson(sequences: Sequence[str], k: int) -> KmerGraph:
    """The graph of a few typed sequences, with its unitigs and bubbles.

    >>> lesson = kmer_lesson(["CATGGA", "CATCGGA"], 3)
    >>> [lesson.spell(leg) for leg in lesson.bubbles[0].legs]
    ['CATGGA', 'CATCGGA']
    """
    if not 0 < len(sequences) <= MOST_SEQUENCES or max(map(len, sequences)) > MOST_BASES:
        raise OptionError(
            f"Type up to {MOST_SEQUENCES} sequences, one to a line, of at most {MOST_BASES} bases. "
            "Longer ones can be pasted under Files."
        )
    typed = tuple(sequence.upper() for sequence in sequences)
    rows = [kmers_of(sequence, k) for sequence in typed]
    kmers = list(dict.fromkeys(kmer for row in rows for kmer in row))
    arcs = [(tail, head) for tail in kmers for head in kmers if tail[1:] == head[:-1]]
    graph = Graph.from_arcs(arcs, kmers)
    holders = [frozenset(at for at, row in enumerate(rows) if kmer in row) for kmer in kmers]
    bubbles = list(islice(enumerate_bubbles(graph), MOST_BUBBLES))
    return KmerGraph(typed, k, graph, holders, _unitigs(graph), bubbles)


def _unitigs(graph: Graph) -> list[list[int]]:
    following = {
        tail: head
        for tail, head in graph.arcs()
        if graph.out_degrees[tail] == graph.in_degrees[head] == 1
    }
    unitigs = []
    placed = set()
    # True starts come first. What then remains lies on circles.
    for start in sorted(range(graph.vertex_count), key=lambda v: v in following.values()):
        unitig = []
        vertex = start
        while vertex not in placed:
            placed.add(vertex)
            unitig.append(vertex)
            vertex = following.get(vertex, vertex)
        if unitig:
            unitigs.append(unitig)
    return unitigs

"""A gene as a graph: its sites between a root and a leaf, joined by its transcripts."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from bubbles.core.arrays import Ints, as_ints
from bubbles.core.graph import Graph
from bubbles.core.texts import Texts
from bubbles.core.work import PYTHON_STEP, spend
from bubbles.formats.annotations.genes import Gene, Transcript

# AStalavista's signs.
START, ACCEPTOR, DONOR, END = "[", "-", "^", "]"
_ORDER_AT_ONE_BASE = START + ACCEPTOR + DONOR + END


class Site(NamedTuple):
    """The first or the last base of an exon."""

    position: int
    kind: str

    @property
    def name(self) -> str:
        return f"{self.position}{self.kind}" if self.position else self.kind

    @property
    def opens_exon(self) -> bool:
        return self.kind in (START, ACCEPTOR)


ROOT, LEAF = Site(0, "root"), Site(0, "leaf")


class SpliceGraph:
    """The sites of one gene, numbered from 5′ to 3′, and each transcript's path through them.

    >>> gene = Gene("g", "g", "1", "-", (Transcript("t", "t", ((1, 9), (20, 29))),))
    >>> [site.name for site in SpliceGraph(gene).sites]
    ['root', '29[', '20^', '9-', '1]', 'leaf']
    """

    def __init__(self, gene: Gene) -> None:
        self.gene = gene
        sign = gene.direction
        walks = [_sites_of(transcript, sign) for transcript in gene.transcripts]
        spend(PYTHON_STEP * sum(map(len, walks)))
        inner = sorted(
            {site for walk in walks for site in walk},
            key=lambda site: (sign * site.position, _ORDER_AT_ONE_BASE.index(site.kind)),
        )
        self.sites = (ROOT, *inner, LEAF)
        number = {site: index for index, site in enumerate(self.sites)}
        self.paths = [(0, *map(number.__getitem__, walk), len(inner) + 1) for walk in walks]

    def arcs(self) -> dict[tuple[int, int], list[Transcript]]:
        """Each arc, in the order of its sites, with the transcripts that follow it."""
        followers: dict[tuple[int, int], list[Transcript]] = {}
        for transcript, path in zip(self.gene.transcripts, self.paths, strict=True):
            for arc in pairwise(path):
                followers.setdefault(arc, []).append(transcript)
        return dict(sorted(followers.items(), key=lambda item: item[0]))


def graph_of(genes: Sequence[Gene]) -> Graph:
    """The splice graphs of these genes side by side, with the transcripts as named paths.

    A vertex is named like ``1350^``, or like ``ABI1:1350^`` when there are several genes.
    Arcs have the columns ``kind`` (exon, intron, or end), ``transcripts`` and ``new``.
    """
    names: list[str] = []
    positions: list[int] = []
    arcs: list[tuple[int, int, str, str, bool]] = []
    paths: dict[str, Ints] = {}
    for gene, prefix in zip(genes, _prefixes(genes), strict=True):
        splice = SpliceGraph(gene)
        first = len(names)
        names += [prefix + site.name for site in splice.sites]
        five_prime, three_prime = gene.span[:: gene.direction]
        positions += [five_prime, *(site.position for site in splice.sites[1:-1]), three_prime]
        for (tail, head), followers in splice.arcs().items():
            listed = ",".join(transcript.id for transcript in followers)
            is_new = all(transcript.is_new for transcript in followers)
            arcs.append((first + tail, first + head, arc_kind(splice.sites[tail]), listed, is_new))
        for transcript, path in zip(gene.transcripts, splice.paths, strict=True):
            name = prefix + transcript.id if transcript.id in paths else transcript.id
            paths[name] = as_ints([first + vertex for vertex in path])
    tails, heads, kinds, transcripts, new = zip(*arcs, strict=True)
    return Graph.from_arrays(
        names,
        tails,
        heads,
        paths=paths,
        vertex_data={"position": np.array(positions, np.int64)},
        arc_data={
            "kind": Texts.of(kinds),
            "transcripts": Texts.of(transcripts),
            "new": np.array(new, bool),
        },
    )


def arc_kind(tail: Site) -> str:
    """What every arc from this site is."""
    if tail.opens_exon:
        return "exon"
    return "intron" if tail.kind == DONOR else "end"


def _sites_of(transcript: Transcript, sign: int) -> list[Site]:
    edges = [position for exon in transcript.exons for position in exon][::sign]
    kinds = START + (DONOR + ACCEPTOR) * (len(transcript.exons) - 1) + END
    return list(map(Site, edges, kinds))


def _prefixes(genes: Sequence[Gene]) -> list[str]:
    if len(genes) == 1:
        return [""]
    uses: Counter[str] = Counter()
    prefixes = []
    for gene in genes:
        uses[gene.name] += 1
        prefixes.append(
            f"{gene.name}#{uses[gene.name]}:" if uses[gene.name] > 1 else f"{gene.name}:"
        )
    return prefixes

"""The events of a de Bruijn graph: bubbles with their sequences, type and coverage."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain
from typing import NamedTuple

from bubbles.core.arrays import Array
from bubbles.core.bubble import Bubble
from bubbles.core.graph import Graph
from bubbles.core.texts import reverse_complement
from bubbles.core.work import PYTHON_STEP, spend
from bubbles.splicing.debruijn.kinds import align, label_of, type_of
from bubbles.splicing.debruijn.search import Block, Bounds, Leg, Legs, bounded_bubbles
from bubbles.splicing.debruijn.support import inclusion_of
from bubbles.splicing.debruijn.unitigs import Unitigs
from bubbles.splicing.reading_frame import FrameEffect, frame_by_length
from bubbles.splicing.statistics.inclusion import Inclusion, Samples
from bubbles.splicing.tasks import gathered


class SequenceEvent(NamedTuple):
    """Every pair holds the longer leg first. PSI is its share of the coverage."""

    block: int
    number: int
    type: str
    label: str
    #: From the source's last k-mer to the target's first, with N at each merged SNP.
    sequences: tuple[str, str]
    bubble: Bubble[int]
    #: The branching vertices inside each leg.
    branching: tuple[int, int]
    #: Whether a leg is past the branching limit, so that the bounded search cannot list it.
    highly_branching: bool
    inclusion: Inclusion

    @property
    def id(self) -> str:
        return f"bcc_{self.block}|Cycle_{self.number}"

    @property
    def frame(self) -> FrameEffect:
        return frame_by_length(len(self.sequences[0]) - len(self.sequences[1]))


class BlockSearch(NamedTuple):
    """All that it takes to list the events of a block, wherever that runs."""

    unitigs: Unitigs
    samples: Samples
    bounds: Bounds
    #: The generators to take bubbles from, or none for the bounded search.
    methods: tuple[str, ...]
    seeds: tuple[int, ...]

    def events(self, blocks: list[tuple[int, Array]]) -> list[SequenceEvent]:
        """For some blocks, each given by its number and its arcs."""
        events: list[SequenceEvent] = []
        for number, arcs in blocks:
            block = Block(self.unitigs, arcs)
            speller = _Speller(block)
            for place, legs in enumerate(self.bubbles(block)):
                events.append(self._event(number, place, block, speller, legs))
        return events

    def bubbles(self, block: Block) -> list[Legs]:
        bounds = self.bounds
        snps = (
            legs
            for legs in block.snps
            if bounds.min_length <= block.length(legs[0]) <= bounds.max_length
            and not block.repeats_a_unitig(legs)
        )
        if self.methods:
            others = _generator_bubbles(block, bounds, self.methods, self.seeds)
        else:
            others = bounded_bubbles(block, bounds)
        what = "the number of events in one block of the graph"
        found = sorted(gathered(chain(snps, others), what))
        return found if self.unitigs.k % 2 else list(_once_each(block, found))

    def _event(
        self, block_number: int, number: int, block: Block, speller: _Speller, legs: Legs
    ) -> SequenceEvent:
        spend(PYTHON_STEP * (200 + 5 * len(legs[0])))
        # Show the strand on which most of the unitigs were given.
        is_reversed = [vertex > block.mirror[vertex] for leg in legs for vertex in leg]
        if 2 * sum(is_reversed) > len(is_reversed):
            legs = block.mirrored(legs)
        is_snp_pair = legs[1][1] not in block.successors or legs[0][1] not in block.successors
        alleles = {} if is_snp_pair else block.allele
        longer, shorter = (speller.spell(leg, is_merged=not is_snp_pair) for leg in legs)
        kind = type_of(longer, shorter, self.unitigs.k)
        snps = sum(speller.snps(vertex) for leg in legs for vertex in leg if vertex in alleles)
        branching = block.branchings(legs[0]), block.branchings(legs[1])
        return SequenceEvent(
            block_number,
            number,
            kind,
            label_of(kind, longer, shorter, snps, self.unitigs.k),
            (longer, shorter),
            Bubble(*legs),
            branching,
            max(branching) > self.bounds.max_branching,
            inclusion_of(self.unitigs, self.samples, legs, alleles),
        )


def _generator_bubbles(
    block: Block, bounds: Bounds, methods: Sequence[str], seeds: Sequence[int]
) -> Iterator[Legs]:
    """The bubbles of generators (Acuña et al. 2021) that pass KisSplice's rules but for branching.

    Each comes once, on the strand and with the order of legs that the bounded search gives.
    """
    from bubbles.algorithms.generators.methods import build_generators

    if not block.branching:
        return
    vertices = list(block.successors)
    number = {vertex: place for place, vertex in enumerate(vertices)}
    arcs = [(number[tail], number[head]) for tail in vertices for head in block.successors[tail]]
    graph = Graph.from_arrays(map(str, vertices), *zip(*arcs, strict=True))
    seen: set[Legs] = set()
    for generator in build_generators(graph, methods, seeds):
        for bubble in generator:
            # Each vertex inside a leg adds a base or more.
            if bubble.is_degenerate or block.unitigs.k + min(bubble.lengths) > bounds.max_length:
                spend(10 * PYTHON_STEP)
                continue
            spend(5 * PYTHON_STEP * sum(bubble.lengths))
            one, other = bubble.map(vertices.__getitem__).legs
            if block.mirror[one[-1]] < one[0]:
                one, other = block.mirrored((one, other))
            long, short = sorted([one, other], key=lambda leg: (-block.length(leg), leg))
            is_short = bounds.min_length <= block.length(short) <= bounds.max_length
            if is_short and (long, short) not in seen and not block.repeats_a_unitig((long, short)):
                seen.add((long, short))
                yield long, short


class _Speller:
    """Spells legs, with the bases as given or with N where a merged SNP pair differs."""

    def __init__(self, block: Block) -> None:
        self._block = block
        self._k = block.unitigs.k
        self._plain: dict[int, str] = {}
        self._merged: dict[int, str] = {}

    def spell(self, leg: Leg, *, is_merged: bool) -> str:
        inside = map(self.merged if is_merged else self.plain, leg[1:-1])
        middle = "".join(bases[self._k - 1 :] for bases in inside)
        return self.plain(leg[0])[-self._k :] + middle + self.plain(leg[-1])[self._k - 1]

    def plain(self, vertex: int) -> str:
        if vertex not in self._plain:
            self._plain[vertex] = self._block.unitigs.sequences[vertex].upper()
        return self._plain[vertex]

    def merged(self, vertex: int) -> str:
        if vertex not in self._block.allele:
            return self.plain(vertex)
        if vertex not in self._merged:
            pairs = zip(self.plain(vertex), self.plain(self._block.allele[vertex]), strict=True)
            self._merged[vertex] = "".join(a if a == b else "N" for a, b in pairs)
        return self._merged[vertex]

    def snps(self, vertex: int) -> int:
        return self.merged(vertex).count("N") - self.plain(vertex).count("N")


def _once_each(block: Block, bubbles: list[Legs]) -> Iterator[Legs]:
    """With an even k, a k-mer can be its own reverse complement, and two bubbles one event."""
    speller = _Speller(block)
    seen = set()
    for legs in bubbles:
        spelled = [speller.spell(leg, is_merged=False) for leg in legs]
        key = min(sorted(spelled), sorted(map(reverse_complement, spelled)))
        if tuple(key) not in seen:
            seen.add(tuple(key))
            yield legs


def fasta_lines(events: Iterable[SequenceEvent]) -> Iterator[str]:
    """With KisSplice's headers."""
    for event in events:
        for side, bases in enumerate(event.sequences):
            yield f">{_leg_name(event, side)}\n{bases}"


def bed_lines(events: Iterable[SequenceEvent]) -> Iterator[str]:
    """There is no genome, so this gives where the legs differ, on the longer leg's FASTA record."""
    for event in events:
        aligned = align(*event.sequences)
        name = re.sub(r"\W+", "_", event.label)
        yield f"{_leg_name(event, 0)}\t{aligned.start}\t{aligned.end}\t{name}\t0\t+"


def _leg_name(event: SequenceEvent, side: int) -> str:
    path = f"{('upper', 'lower')[side]}_path_length_{len(event.sequences[side])}"
    return f"{event.id}|Type_{event.type}|{path}"

"""A simulated experiment of three samples against three, down to each pair of reads."""

from typing import NamedTuple

import numpy as np

from bubbles.formats.annotations.genes import Annotation, Gene
from bubbles.formats.annotations.splice_graph import SpliceGraph
from bubbles.formats.report import Notes
from bubbles.splicing.genes.evidence import Evidence, GeneEvidence
from bubbles.splicing.genes.study import AnnotationStudy
from bubbles.splicing.inputs.design import Design
from bubbles.splicing.options import EventOptions

SAMPLES = ("A1", "A2", "A3", "B1", "B2", "B3")
IN_B = np.array([sample.startswith("B") for sample in SAMPLES])
READ_LENGTH = 100
LEAST_OVERHANG = 6
UNSPLICED_SHARE = 0.01
HIDDEN_SHARE = 0.1
BIAS_WINDOW = 40
FRAGMENT_LENGTH = 250


class Conditions(NamedTuple):
    genes: int = 300
    #: The median number of fragments of a gene.
    depth: int = 1000
    changed_share: float = 0.15
    #: These three are standard deviations of logarithms.
    replicate_scatter: float = 0.2
    donor_scatter: float = 0
    sequence_bias: float = 0.7
    #: The same for a factor by which a gene's replicates scatter more or less than the others'.
    scatter_of_scatter: float = 0
    #: In each group, coverage falls by e over so many bases from the 3′ end.
    decay: tuple[float, float] = (3000, 3000)


ORDINARY = Conditions()
DEGRADED = Conditions(decay=(3000, 800))
PAIRED = Conditions(donor_scatter=0.7)
UNEQUAL = Conditions(scatter_of_scatter=0.7)
UNBIASED = Conditions(sequence_bias=0, decay=(np.inf, np.inf))


class Fragments(NamedTuple):
    """Those of one kind of molecule. Offsets count along it from its lowest base."""

    #: The genome's position of each base of the molecule.
    positions: np.ndarray
    samples: np.ndarray
    starts: np.ndarray
    ends: np.ndarray


class PlantedGene(NamedTuple):
    whole: Gene
    #: Without the hidden transcripts.
    shown: Gene
    #: Transcripts × samples: the molar shares, and their means before the replicates' scatter.
    shares: np.ndarray
    expected_shares: np.ndarray
    is_changed: bool


class Experiment:
    def __init__(self, catalogue, seed, conditions=ORDINARY):
        self.conditions = conditions
        self._rng = np.random.default_rng(seed)
        self._library_sizes = self._rng.uniform(0.6, 1.4, len(SAMPLES))
        usable = [gene for gene in catalogue.genes if _weights(gene, catalogue.basic).any()]
        chosen = sorted(self._rng.permutation(len(usable))[: conditions.genes])
        genes = [self._planted(usable[place], catalogue.basic) for place in chosen]
        self.genes = {gene.whole.id: gene for gene in genes}
        self.changed = {gene.whole.id for gene in genes if gene.is_changed}

    def _planted(self, gene, basic):
        rng = self._rng
        weights = _weights(gene, basic)
        first = rng.gamma(weights)
        first /= first.sum()
        main = first.argmax()
        is_shown = rng.random(len(first)) >= HIDDEN_SHARE
        is_shown[main] = True
        others = [place for place in np.flatnonzero(weights) if place != main]
        is_changed = bool(others) and rng.random() < self.conditions.changed_share
        second = first.copy()
        if is_changed:
            moved = first[main] * rng.uniform(0.3, 0.8)
            second[main] -= moved
            second[rng.choice(others)] += moved
        expected = np.where(IN_B, second[:, None], first[:, None])
        donors = rng.lognormal(0, self.conditions.donor_scatter, (len(first), len(SAMPLES) // 2))
        own_scatter = self.conditions.replicate_scatter
        if self.conditions.scatter_of_scatter:
            own_scatter *= rng.lognormal(0, self.conditions.scatter_of_scatter)
        scatter = rng.lognormal(0, own_scatter, expected.shape)
        shares = expected * np.tile(donors, 2) * scatter
        shown = tuple(gene.transcripts[place] for place in np.flatnonzero(is_shown))
        shown_gene = gene._replace(transcripts=shown)
        return PlantedGene(gene, shown_gene, shares / shares.sum(axis=0), expected, is_changed)

    def fragments(self, planted):
        """A new draw for each transcript, and for the gene's unspliced RNA."""
        rng, gene = self._rng, planted.whole
        low, high = gene.span
        bias = rng.lognormal(0, self.conditions.sequence_bias, (high - low) // BIAS_WINDOW + 1)
        molecules = [_positions(each.exons) for each in gene.transcripts]
        # Unspliced RNA fades from its 3′ end as the main transcript does.
        lengths = [*map(len, molecules), len(molecules[planted.shares[:, 0].argmax()])]
        molecules.append(np.arange(low, high + 1))
        shares = np.vstack([planted.shares, np.full(len(SAMPLES), UNSPLICED_SHARE)])
        chances = [
            self._start_chances(bias[(positions - low) // BIAS_WINDOW], length, gene)
            for positions, length in zip(molecules, lengths, strict=True)
        ]
        yields = shares * np.array([own[IN_B.astype(int), -1] for own in chances])
        depths = self.conditions.depth * rng.lognormal(0, 1) * self._library_sizes
        counts = rng.poisson(depths * yields / yields.sum(axis=0))  # Molecules × samples.
        for positions, own_chances, own_counts in zip(molecules, chances, counts, strict=True):
            samples = np.repeat(np.arange(len(SAMPLES)), own_counts)
            starts = np.concatenate(
                [
                    np.searchsorted(running, rng.uniform(0, running[-1], count))
                    for running, count in zip(
                        own_chances, own_counts.reshape(2, -1).sum(axis=1), strict=True
                    )
                ]
            )
            sizes = rng.normal(FRAGMENT_LENGTH, 30, len(starts)).astype(int).clip(READ_LENGTH)
            yield Fragments(positions, samples, starts, np.minimum(starts + sizes, len(positions)))

    def _start_chances(self, bias, length, gene):
        """Groups × bases: the running sum of the chance that a fragment starts at each base."""
        distances = np.linspace(length, 0, len(bias))[:: gene.direction]
        chances = bias * np.exp(-distances / np.array(self.conditions.decay)[:, None])
        chances[:, -FRAGMENT_LENGTH:] = 0  # No fragment fits there.
        return chances.cumsum(axis=1)

    def study(self, **options):
        """Of the annotated transcripts, with the reads counted as from alignments."""
        genes = tuple(planted.shown for planted in self.genes.values())
        evidence = _Counted({name: self._counts(gene) for name, gene in self.genes.items()})
        groups = {sample: sample[0] for sample in SAMPLES}
        donors = {sample: sample[1] for sample in SAMPLES}
        design = Design(groups=groups, group_columns={"group": groups, "donor": donors})
        chosen = EventOptions(contrast=("A", "B"), **options)
        return AnnotationStudy(Annotation(genes, {}), Notes("genes"), chosen, evidence, design)

    def _counts(self, planted):
        introns = {intron for each in planted.whole.transcripts for intron in each.introns}
        junctions = {intron: np.zeros(len(SAMPLES), int) for intron in sorted(introns)}
        edges = sorted({edge for first, last in introns for edge in (first - 1, last)})
        unspliced = {edge: np.zeros(len(SAMPLES), int) for edge in edges}
        for fragments in self.fragments(planted):
            positions = fragments.positions
            is_spliced = np.diff(positions) > 1
            for offset, reads in _across(fragments, np.flatnonzero(is_spliced), LEAST_OVERHANG):
                junctions[positions[offset] + 1, positions[offset + 1] - 1] += reads
            runs_on = np.isin(positions[:-1], edges) & ~is_spliced
            for offset, reads in _across(fragments, np.flatnonzero(runs_on), 1):
                unspliced[positions[offset]] += reads
        return GeneEvidence(
            {intron: reads.tolist() for intron, reads in junctions.items() if reads.any()},
            {edge: reads.tolist() for edge, reads in unspliced.items()},
            aligned=[True] * len(SAMPLES),
        )

    def true_levels(self, events):
        """Each of a gene's events, with the true PSI of each sample, and that of its group."""
        planted = self.genes[events[0].gene.id]
        graph = SpliceGraph(planted.whole)
        walks = [spelled(graph.sites[vertex] for vertex in path) for path in graph.paths]
        both = np.stack([planted.shares, planted.expected_shares], axis=1)
        for event in events:
            legs = [spelled(form.sites) for form in event.forms]
            first, second = (both[[leg in walk for walk in walks]].sum(axis=0) for leg in legs)
            yield event, *(first / np.maximum(first + second, 1e-300))


def spelled(sites):
    return " ".join(["", *(site.name for site in sites), ""])


class _Counted(Evidence):
    has_reads = True

    def __init__(self, by_gene):
        super().__init__(SAMPLES)
        self._by_gene = by_gene

    def of(self, gene, members):
        return self._by_gene[gene.id]


def _weights(gene, basic):
    """Those of the Dirichlet draw of its transcripts' shares."""
    weights = np.array([1 if each.id in basic else 0.2 for each in gene.transcripts])
    lengths = [sum(end - start + 1 for start, end in each.exons) for each in gene.transcripts]
    return np.where(np.array(lengths) < 400, 0, weights)


def _positions(exons):
    return np.concatenate([np.arange(start, end + 1) for start, end in exons])


def _across(fragments, offsets, overhang):
    """Each offset, with the fragments of each sample that have a read from it to the next base."""
    is_crossed = np.zeros((len(offsets), len(fragments.starts)), bool)
    for read_starts in fragments.starts, fragments.ends - READ_LENGTH:
        before = offsets[:, None] + 1 - read_starts
        is_crossed |= (before >= overhang) & (before <= READ_LENGTH - overhang)
    is_of_sample = fragments.samples[:, None] == np.arange(len(SAMPLES))
    return zip(offsets, (is_crossed @ is_of_sample.astype(float)).astype(int), strict=True)

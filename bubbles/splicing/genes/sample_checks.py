"""Each sample on its own against the annotation: do its reads fit, and how many of them count?"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from functools import reduce
from itertools import islice
from typing import Any, NamedTuple

import numpy as np

from bubbles.core.arrays import Array, Flags
from bubbles.core.words import counted, listed
from bubbles.formats.annotations.genes import Annotation, Gene, GeneKey, Span
from bubbles.splicing.alignments.by_gene import AlignedReads, SampleReads
from bubbles.splicing.alignments.counting import CountingRules, ReadTotals, Tally
from bubbles.splicing.alignments.files import WHOLE_CHROMOSOME
from bubbles.splicing.alignments.junction_counts import CrossedJunctions
from bubbles.splicing.alignments.records import STRANDS
from bubbles.splicing.chromosomes import WholeAnnotationNeededError
from bubbles.splicing.genes.counts import JunctionCounts, is_opposite
from bubbles.splicing.genes.overlaps import GenesByPlace

# A share of fewer reads than this says little.
_LEAST_READS = 20
# With the right assembly, over nine in ten spliced reads fit. With another, next to none do.
_LEAST_FIT = 0.2
# A stranded library has over nine in ten reads on one strand, and any other has half.
_STRANDED_FROM = 0.8
_MOST_DROPPED = 0.5
# A library is taken for single cells if more than this share of its reads has a cell's barcode.
_CELLS_FROM = 0.5

# The junctions are compared in so many genes. Of alignments, the best covered are taken.
_GENES_OF_TABLES = 200
_GENES_OF_ALIGNMENTS = 50
# With more genes than this, an indexed file is sampled and not read at each.
_FEW_GENES = 4
# A sample of an indexed file has about so many alignments, from about so many places.
_READS_SAMPLED = 50_000
_PLACES_SAMPLED = 25
# Reading a file of this size whole takes no longer than sampling it.
_SMALL_FILE_BYTES = 2_000_000

# How far the positions of other tools' tables lie from an intron's first and last base.
_CONVENTIONS = {
    (-1, 0): "count from 0, as BED does. Add 1 to each start",
    (-1, 1): "are the last and first bases of exons. Add 1 to each start and take 1 from each end",
    (0, 1): "end one base after the intron. Take 1 from each end",
    (-1, -1): "count from 0. Add 1 to each start and end",
}
_LIBRARIES = {
    "forward": "lie on their gene's strand",
    "reverse": "lie opposite their gene",
    "unstranded": "lie on both strands of their gene",
}


class SampleCheck(NamedTuple):
    """What one sample of one file has in the genes that were compared."""

    sample: str
    #: The reads across junctions, and those of them that fit an annotated intron.
    spliced: int
    fitting: int
    #: Whether so few fit that the sample cannot be of this annotation.
    is_misfit: bool
    #: Whether most junctions that fit are said to lie on the other strand.
    is_flipped: bool
    #: For a table whose positions miss the introns by a base: how, and what to do.
    convention: str = ""
    #: The rest is for alignments. This is the library's type as the reads show it, if they do.
    strandedness: str = ""
    rules: CountingRules | None = None
    totals: ReadTotals = ReadTotals()
    #: Whether the totals are those of the whole file.
    is_whole: bool = True

    @property
    def has_wrong_strand(self) -> bool:
        """Whether reads are left out that belong to their gene."""
        given = self.rules.strandedness if self.rules else "unstranded"
        return self.is_flipped or (given != "unstranded" and self.strandedness not in ("", given))

    @property
    def summary(self) -> str:
        """The fields that are known, in one line."""
        parts = []
        if self.spliced:
            parts.append(f"{self.fitting / self.spliced:.0%} of spliced reads fit an intron")
        if self.strandedness:
            parts.append(f"library {self.strandedness}")
        if self.totals.primary:
            parts.append(f"{self.totals.dropped / self.totals.primary:.0%} of alignments dropped")
        return ", ".join(parts)

    def fields(self) -> dict[str, Any]:
        totals = self.totals
        return {
            "fitting_share": round(self.fitting / self.spliced, 4) if self.spliced else None,
            "strandedness": self.strandedness or None,
            "dropped_share": round(totals.dropped / totals.primary, 4) if totals.primary else None,
        }

    def faults(self) -> Iterator[str]:
        """Each goes on from "In SAMPLE, "."""
        if self.convention:
            yield f"the junctions miss the annotated introns: their positions {self.convention}."
        elif self.is_misfit and not self.spliced:
            yield "no junction lies within a gene. Do both files use one genome assembly?"
        elif self.is_misfit:
            yield (
                f"the reads do not fit the annotation: {self.fitting:,} of "
                f"{counted(self.spliced, 'spliced read')} cross an annotated intron. "
                "Do both use one genome assembly?"
            )
        if self.rules is None:
            if self.is_flipped:
                yield (
                    "the junctions match the annotated introns on the other strand, where they do "
                    "not count. Check the library's type, or leave the strands out."
                )
            return
        if self.has_wrong_strand:
            yield self._strand_fault(self.rules.strandedness)
        totals = self.totals
        if totals.dropped > _MOST_DROPPED * totals.primary and (
            totals.primary >= _LEAST_READS or totals.dropped == totals.primary
        ):
            yield self._dropping_fault(self.rules)
        elif self.is_whole and not totals.primary:
            yield "no alignment is mapped and primary, so nothing counts."
        if totals.from_cells > _CELLS_FROM * totals.primary:
            yield (
                "the reads have the barcodes of single cells, but are counted as bulk reads: all "
                "cells together, and every copy of a UMI. To compare groups of cells, make a file "
                "for each with `samtools view -D CB:barcodes.txt`, and remove the copies, as "
                "`umi_tools dedup` does."
            )

    def _strand_fault(self, given: str) -> str:
        if given == "unstranded" or self.strandedness in ("", given):
            return (
                "the tags XS or ts put most junctions on the other strand than their gene, where "
                "they do not count. Check the library's type that the aligner was given."
            )
        return (
            f"first reads {_LIBRARIES[self.strandedness]}, so the library is {self.strandedness} "
            f"and not {given}, and reads are lost. Give --strandedness {self.strandedness}."
        )

    def _dropping_fault(self, rules: CountingRules) -> str:
        totals = self.totals
        among = "primary alignments" if self.is_whole else "primary alignments that were checked"
        sentences = [f"{totals.dropped:,} of {totals.primary:,} {among} were dropped."]
        if totals.multimapped and not rules.multimappers:
            sentences.append(
                f"--multimappers counts the {totals.multimapped:,} that map to several places."
            )
        if totals.low_quality:
            sentences.append(f"{totals.low_quality:,} are below --min-mapq {rules.min_mapq}.")
        if len(sentences) == 1:
            sentences.append("They failed quality control.")
        return " ".join(sentences)


def warnings_of(checks: Iterable[SampleCheck]) -> list[str]:
    """One for each fault, with the samples that have it."""
    samples: dict[str, list[str]] = {}
    for check in checks:
        for fault in check.faults():
            samples.setdefault(fault, []).append(check.sample)
    return [f"In {listed(names)}, {fault}" for fault, names in samples.items()]


class _Junction(NamedTuple):
    #: As the annotation names it.
    chromosome: str
    first: int
    last: int
    strand: str


class SampleChecker:
    """``named`` are the genes that were asked for, if any were."""

    def __init__(self, annotation: Annotation, named: Sequence[Gene] = ()) -> None:
        self._annotation = annotation
        self._genes = named or annotation.genes
        self._is_all_genes = annotation.is_whole and not named
        self._by_place = GenesByPlace(annotation.genes)
        #: The gene of each annotated intron in and around the genes that were compared.
        self._gene_of: dict[tuple[str, int, int], Gene] = {}
        self._learned: set[GeneKey] = set()

    def check_tables(self, counts: JunctionCounts, samples: Sequence[str]) -> list[SampleCheck]:
        rows: dict[_Junction, Array] = {}
        crossed = (gene for gene in self._genes if any(True for _ in counts.within(gene)))
        for gene in islice(crossed, _GENES_OF_TABLES):
            self._learn(gene)
            rows |= {_Junction(gene.chromosome, *key): reads for key, reads in counts.within(gene)}
        junctions = list(rows)
        reads = np.array(list(rows.values())).reshape(len(rows), len(samples))
        fits = self._fitting(junctions)
        is_flipped = self._flipped(junctions)
        shifted = {text: self._fitting(junctions, shift) for shift, text in _CONVENTIONS.items()}
        # However few the reads are, some junction of some table should fit a whole annotation.
        nothing_fits = self._is_all_genes and any(counts.chromosomes) and not fits.any()
        checks = []
        for sample, own in zip(samples, reads.T, strict=True):
            check = self._check(sample, own, fits, is_flipped)
            if nothing_fits and (check.spliced or not junctions):
                check = check._replace(is_misfit=True)
            is_seen = own > 0
            matches = {"": fits[is_seen].sum()}
            matches |= {text: moved[is_seen].sum() for text, moved in shifted.items()}
            checks.append(check._replace(convention=max(matches, key=matches.__getitem__)))
        return checks

    def check_alignments(self, aligned: AlignedReads, samples: Sequence[str]) -> list[SampleCheck]:
        return [self._check_file(aligned, file, sample) for file, sample in enumerate(samples)]

    def _check_file(self, aligned: AlignedReads, file: int, sample: str) -> SampleCheck:
        reads = aligned.samples[file]
        tallies, is_whole = self._tallies(aligned, file)
        crossed = CrossedJunctions.joined([tally.junctions for tally in tallies])
        numbers = tallies[0].chromosomes if tallies else {}
        own_names = {numbers[name]: own for name, own in reads.chromosomes.items() if numbers}
        crossed = self._in_deepest_genes(crossed.take(crossed.counted > 0), own_names)
        junctions = [
            _Junction(own_names[chromosome], first, last, STRANDS[strand])
            for chromosome, (first, last), strand in zip(
                crossed.chromosome.tolist(), crossed.introns(), crossed.strand.tolist(), strict=True
            )
        ]
        check = self._check(
            sample, crossed.counted, self._fitting(junctions), self._flipped(junctions)
        )
        return check._replace(
            is_flipped=check.is_flipped and check.fitting >= _LEAST_READS,
            strandedness=self._strandedness(junctions, crossed),
            rules=reads.file.rules,
            totals=reduce(ReadTotals.plus, (tally.totals for tally in tallies), ReadTotals()),
            is_whole=is_whole,
        )

    def _check(self, sample: str, reads: Array, fits: Flags, is_flipped: Flags) -> SampleCheck:
        """The arrays have an entry for each junction."""
        spliced = int(reads.sum())
        fitting = int(reads[fits].sum())
        # One very deep junction, as in a gene for an antibody, must not decide alone.
        is_misfit = (
            spliced >= _LEAST_READS
            and fitting < _LEAST_FIT * spliced
            and fits[reads > 0].mean() < _LEAST_FIT
        )
        if is_misfit and not self._annotation.is_whole:
            raise WholeAnnotationNeededError  # The reads may be those of a gene within this one.
        is_mostly_flipped = 2 * reads[is_flipped].sum() > fitting
        return SampleCheck(sample, spliced, fitting, bool(is_misfit), bool(is_mostly_flipped))

    def _tallies(self, aligned: AlignedReads, file: int) -> tuple[list[Tally], bool]:
        """The parts of a file that are checked, and whether they are all of it."""
        reads = aligned.samples[file]
        if reads.whole:
            return [reads.whole], True
        if len(self._genes) <= _FEW_GENES:
            tallies = [tally for gene in self._genes for tally in aligned.tallies_at(gene, file)]
            if any(tally.totals.primary for tally in tallies):
                return tallies, False
        if reads.file.source.size <= _SMALL_FILE_BYTES:
            return [reads.file.count_all()], True
        return list(self._sampled(reads)), False

    def _sampled(self, reads: SampleReads) -> Iterator[Tally]:
        """The first alignments from each of some genes on, which lie all over the genome."""
        genes = [gene for gene in self._genes if reads.names_of(gene.chromosome)]
        chosen = genes[:: len(genes) // _PLACES_SAMPLED + 1]
        starts = sorted({(gene.chromosome, gene.span[0]) for gene in chosen})
        for place, (chromosome, start) in enumerate(starts):
            end = WHOLE_CHROMOSOME[1]
            if place + 1 < len(starts) and starts[place + 1][0] == chromosome:
                end = starts[place + 1][1] - 1
            for name in reads.names_of(chromosome):
                yield reads.count_within(name, (start, end), _READS_SAMPLED // len(starts))

    def _in_deepest_genes(
        self, crossed: CrossedJunctions, own_names: dict[int, str]
    ) -> CrossedJunctions:
        """The junctions within the genes that hold the deepest ones."""
        is_inside = np.zeros(crossed.size, bool)
        for number in set(crossed.chromosome.tolist()).intersection(own_names):
            rows = crossed.chromosome == number
            is_inside[rows] = self._by_place.hold(
                own_names[number], crossed.first[rows], crossed.last[rows]
            )
        crossed = crossed.take(is_inside)
        is_taken = np.zeros(crossed.size, bool)
        genes = 0
        for row in np.argsort(-crossed.counted, kind="stable").tolist():
            if genes >= _GENES_OF_ALIGNMENTS:
                break
            if is_taken[row]:
                continue
            number = int(crossed.chromosome[row])
            intron = int(crossed.first[row]), int(crossed.last[row])
            for gene in self._by_place.overlapping(own_names[number], intron):
                self._learn(gene)
                is_taken[crossed.rows_within(number, gene.span)] = True
                genes += 1
        return crossed.take(is_taken)

    def _learn(self, gene: Gene) -> None:
        """A read in a gene may belong to any other that overlaps it."""
        for each in self._by_place.overlapping(gene.chromosome, gene.span):
            if each.key not in self._learned:
                self._learned.add(each.key)
                for transcript in each.transcripts:
                    for first, last in transcript.introns:
                        self._gene_of[each.chromosome, first, last] = each

    def _fitting(self, junctions: list[_Junction], shift: Span = (0, 0)) -> Flags:
        moved = ((name, first - shift[0], last - shift[1]) for name, first, last, _ in junctions)
        return np.array([intron in self._gene_of for intron in moved], bool)

    def _flipped(self, junctions: list[_Junction]) -> Flags:
        """Which of them fit an intron, and lie on the other strand."""
        genes = (self._gene_of.get(junction[:3]) for junction in junctions)
        pairs = zip(junctions, genes, strict=True)
        return np.array([bool(gene and is_opposite(own.strand, gene)) for own, gene in pairs], bool)

    def _strandedness(self, junctions: list[_Junction], crossed: CrossedJunctions) -> str:
        """By the direction of the reads across annotated introns. Empty if they are too few."""
        genes = (self._gene_of.get(junction[:3]) for junction in junctions)
        strands = np.array([gene.strand if gene else "." for gene in genes], str)
        reverse = crossed.counted - crossed.forward
        along = int(crossed.forward[strands == "+"].sum() + reverse[strands == "-"].sum())
        total = int(crossed.counted[strands != "."].sum())
        if total < _LEAST_READS:
            return ""
        if along >= _STRANDED_FROM * total:
            return "forward"
        return "reverse" if total - along >= _STRANDED_FROM * total else "unstranded"

"""An annotation with the files that came with it, and all that is asked of them."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from copy import copy
from functools import cached_property
from itertools import chain, islice
from random import Random
from typing import Any, Literal, TypeVar

from bubbles.core.errors import OptionError
from bubbles.core.parallel import HERE, Workers
from bubbles.core.words import counted
from bubbles.core.work import progress
from bubbles.formats.annotations.genes import Annotation, Gene, GeneKey, Span
from bubbles.formats.report import Notes
from bubbles.formats.source import Source
from bubbles.splicing.alignments.by_gene import boundaries_of
from bubbles.splicing.genes.bias import (
    ENOUGH_GENES,
    Profile,
    SampleBias,
    bias_warning,
    biases_of,
    profile_of,
    slope_difference,
)
from bubbles.splicing.genes.columns import ADDED_COLUMNS, COLUMNS, EventFields
from bubbles.splicing.genes.counts import Reads
from bubbles.splicing.genes.events import Event, GeneTest, numbered_forms
from bubbles.splicing.genes.evidence import Coverage, Evidence, GeneEvidence
from bubbles.splicing.genes.forms import retained_introns
from bubbles.splicing.genes.genome import Genome, flanked
from bubbles.splicing.genes.loci import (
    Locus,
    events_in,
    gathered_events,
    numbered_events,
    surveys_of,
)
from bubbles.splicing.genes.other_tools import (
    REPORTED_COLUMNS,
    Matches,
    NumberedForms,
    ToolResults,
    reported_cells,
)
from bubbles.splicing.genes.overlaps import GenesByPlace
from bubbles.splicing.genes.ranking import (
    GeneSurvey,
    Ranked,
    best_first,
    best_numbers,
    gene_tests,
)
from bubbles.splicing.genes.unannotated import (
    LEAST_RETAINED,
    new_retentions,
    with_new_junctions,
    with_new_retentions,
)
from bubbles.splicing.inputs.design import NO_DESIGN, Design, FileUse
from bubbles.splicing.options import ANNOTATION_TYPES, EventOptions
from bubbles.splicing.statistics.contrasts import Screen
from bubbles.splicing.statistics.differences import Trial
from bubbles.splicing.statistics.significance import SIGNIFICANT
from bubbles.splicing.tasks import in_batches

Result = TypeVar("Result")
_TRANSCRIPTS_A_TASK = 200


class AnnotationStudy:
    kind: Literal["annotation"] = "annotation"
    types = ANNOTATION_TYPES

    def __init__(
        self,
        annotation: Annotation,
        annotation_notes: Notes,
        options: EventOptions,
        evidence: Evidence | None = None,
        design: Design = NO_DESIGN,
        genome: Source | None = None,
        results: ToolResults | None = None,
        notes: Iterable[str] = (),
    ) -> None:
        self.annotation = annotation
        self.annotation_notes = annotation_notes
        self.name = annotation_notes.file
        self.evidence = evidence or Evidence()
        self._notes = list(notes)
        self._results = results
        self._genome_source = genome
        named = {id(gene): gene for name in options.genes for gene in annotation.named(name)}
        self.genes = tuple(named.values()) or annotation.genes
        self._choose(options, design)

    def _choose(self, options: EventOptions, design: Design) -> None:
        if options.new_junctions is not None and not self.evidence.has_reads:
            raise OptionError("New junctions come from reads. Give alignments or junctions too.")
        if options.new_retentions and not self.evidence.aligned:
            raise OptionError("Only unspliced reads show a retained intron. Give alignments too.")
        self.options = options
        self.design = design
        samples = design.samples(self.evidence.samples, options.contrast)
        self.samples = samples.tested(options, design.group_columns)
        self._take_biases(dict.fromkeys(samples.names, SampleBias()))
        self._members = list(design.members(self.evidence.samples).values())
        self._fields = EventFields(options.numbering)
        self._joined: dict[GeneKey, Gene] = {}
        self._screen: Screen | None = None
        self._gene_tests: dict[GeneKey, GeneTest] = {}
        #: After :meth:`completed`, the best event of each gene that has reads, best first.
        self.ranking: list[Ranked] = []

    def _take_biases(self, biases: dict[str, SampleBias]) -> None:
        #: By sample. They are unknown before :meth:`with_biases` or :meth:`completed`.
        self.biases = biases
        unevenness = tuple(bias.unevenness for bias in biases.values())
        self.samples = self.samples._replace(unevenness=unevenness)

    def adjusted(
        self,
        options: EventOptions,
        groups: Mapping[str, str],
        renamed: Mapping[str, str] | None = None,
    ) -> AnnotationStudy:
        """The same files and genes, which are not read again, with other options and samples."""
        study = copy(self)
        study._choose(options.checked(), self.design.adjusted(groups, renamed))
        if options.adds_transcripts or self.options.adds_transcripts:
            vars(study).pop("genome", None)
        return study

    @property
    def notes(self) -> list[str]:
        """What was doubtful in the files. A gene that is parsed on demand may add to them."""
        notes = [*self.annotation_notes.warnings(), *self._notes]
        if warning := bias_warning(self.samples, self.biases):
            notes.append(warning)
        return notes

    @property
    def files(self) -> tuple[FileUse, ...]:
        return self.design.files

    @property
    def sample_of(self) -> dict[str, str]:
        """The sample that each of the files' samples became."""
        return self.design.sample_of(self.evidence.samples)

    @property
    def group_columns(self) -> Mapping[str, Mapping[str, str]]:
        return self.design.group_columns

    @property
    def contrast_note(self) -> str:
        return self.samples.contrast_note

    @property
    def counts(self) -> bool:
        """Whether any file counts the reads across junctions."""
        return self.evidence.has_reads

    @property
    def has_genome(self) -> bool:
        return self._genome_source is not None

    @property
    def has_results(self) -> bool:
        return self._results is not None

    @property
    def is_complete(self) -> bool:
        return self._screen is not None

    @property
    def reads_on_demand(self) -> bool:
        """Whether indexed alignments are still read only where a gene is asked for."""
        aligned = self.evidence.aligned
        return aligned is not None and aligned.has_index and not self.is_complete

    @cached_property
    def genome(self) -> Genome:
        if self._genome_source is None:
            remedy = "Give the genome as FASTA along with the annotation."
            raise OptionError(f"An annotation holds no bases. {remedy}")
        return Genome(self._genome_source, self.annotation, map(self.joined, self.genes))

    @cached_property
    def genes_by_name(self) -> dict[str, list[Gene]]:
        """By their exact names and IDs."""
        found: dict[str, list[Gene]] = {}
        for gene in self.genes:
            for name in {gene.id, gene.name}:
                found.setdefault(name, []).append(gene)
        return found

    @cached_property
    def _by_place(self) -> GenesByPlace:
        return GenesByPlace(self.annotation.genes)

    def reads(self, gene: Gene) -> Reads:
        return self._evidence_of(gene).junctions

    def missing_counts(self, gene: Gene) -> dict[Span, list[int]]:
        """For each junction, the places of the samples whose table has a gap there."""
        gaps = self._evidence_of(gene).gaps
        return {key: places for key, places in gaps.items() if not isinstance(key, str)}

    def without_reads(self) -> list[int]:
        """The places of the samples that have only abundances."""
        are_quantified = self.evidence.are_quantified(self._members)
        return [place for place, is_quantified in enumerate(are_quantified) if is_quantified]

    def coverage(self, gene: Gene) -> Coverage | None:
        """None without alignments."""
        return self.evidence.coverage(_annotated(gene), self._members)

    def library_sizes(self) -> list[int | None]:
        """The mapped alignments of each sample, or None for one without alignments."""
        return self.evidence.library_sizes(self._members)

    def unspliced(self, event: Event) -> dict[int, list[int]]:
        """The reads across the edges of the event's retained introns, by the base before each."""
        counted = self._evidence_of(event.gene).unspliced
        introns = [intron for own in retained_introns(event.forms) for intron in own]
        edges = [edge for intron in introns for edge in boundaries_of(intron)]
        return {edge: counted[edge] for edge in edges if edge in counted}

    def unannotated(self, gene: Gene) -> dict[Span, int]:
        """The junctions in a gene that no transcript has, with their reads in all samples.

        The introns of overlapping genes are none, since most reads do not show their strand.
        """
        totals = {intron: sum(own) for intron, own in self.reads(gene).items() if any(own)}
        for each in [gene, *self._by_place.overlapping(gene.chromosome, gene.span)]:
            if not totals:
                break  # The other genes need not be parsed.
            for transcript in each.transcripts:
                for intron in transcript.introns:
                    totals.pop(intron, None)
        return totals

    def unannotated_retentions(self, gene: Gene, least_share: float = LEAST_RETAINED) -> list[Span]:
        """The introns that a sample retains, though no transcript does."""
        neighbours = self._by_place.overlapping(gene.chromosome, gene.span)
        return new_retentions(_annotated(gene), self._evidence_of(gene), neighbours, least_share)

    def joined(self, gene: Gene) -> Gene:
        """The gene with the new junctions and retained introns that the options admit."""
        if not self.options.adds_transcripts:
            return gene
        if gene.key not in self._joined:
            joined = annotated = _annotated(gene)
            if (least := self.options.new_junctions) is not None:
                junctions = self.unannotated(annotated)
                deep = [intron for intron, reads in junctions.items() if reads >= least]
                joined = with_new_junctions(joined, deep)
            if self.options.new_retentions:
                joined = with_new_retentions(joined, self.unannotated_retentions(annotated))
            self._joined[gene.key] = joined
        return self._joined[gene.key]

    def locus(self, gene: Gene) -> Locus:
        rows = self._results.of(gene) if self._results else ()
        return Locus(self.joined(gene), self._evidence_of(gene), rows)

    def _evidence_of(self, gene: Gene) -> GeneEvidence:
        return self.evidence.of(_annotated(gene), self._members)

    def events(
        self,
        workers: Workers = HERE,
        genes: Sequence[Gene] | None = None,
        types: Sequence[str] = (),
    ) -> Iterator[Event]:
        """Gene by gene. With ``types``, the others are passed over before any work on them."""
        find = gathered_events if workers.are_elsewhere else events_in
        for events in self._in_tasks(find, (self.samples, types), workers, genes):
            yield from map(self._tested, events)

    def _tested(self, event: Event) -> Event:
        """With the p-value and the q-value that it has among all events, once those are known."""
        if self._screen is None or event.inclusion.contrast is None:
            return event
        contrast = self._screen.applied((event.gene.key, event.number), event.inclusion.contrast)
        return event._replace(inclusion=event.inclusion._replace(contrast=contrast))

    def with_biases(
        self, workers: Workers = HERE, genes: Sequence[Gene] | None = None
    ) -> AnnotationStudy:
        """With each sample's 3′ bias and unevenness, as these genes show them."""
        if not self.counts:
            return self
        chosen = sorted(self._read_ahead(genes, workers), key=lambda gene: gene.key)
        Random(0).shuffle(chosen)  # The first few hundred stand for all.

        def profiles() -> Iterator[Profile]:
            for done, gene in enumerate(chosen):
                progress("coverage of genes", done, len(chosen))
                if profile := profile_of(gene, self.reads(gene)):
                    yield profile

        study = copy(self)
        study._take_biases(biases_of(self.samples.names, list(islice(profiles(), ENOUGH_GENES))))
        return study

    def completed(self, workers: Workers = HERE, is_ranked: bool = True) -> AnnotationStudy:
        """Measure and test every event. The result has biases, q-values and perhaps a ranking."""
        study = copy(self.with_biases(workers))
        surveys: list[GeneSurvey] = []
        if study.samples.names:
            surveys += chain.from_iterable(
                study._in_tasks(surveys_of, study.samples, workers, None)
            )
        trials: dict[Hashable, Trial] = {
            (survey.key, number): trial
            for survey in surveys
            for number, trial in survey.trials.items()
        }
        bias = slope_difference(study.samples, study.biases)
        study._screen = Screen(self.options.test, trials, bias)
        study._gene_tests = gene_tests(surveys, study._screen)
        if is_ranked:
            study.ranking = study._ranked(best_numbers(surveys, study._screen), workers)
        return study

    def _ranked(self, numbers: dict[GeneKey, int], workers: Workers) -> list[Ranked]:
        """``numbers`` has that of each gene's best event."""
        genes = [gene for gene in self.genes if gene.key in numbers]
        batches = self._in_tasks(numbered_events, (self.samples, numbers), workers, genes)
        events = map(self._tested, chain.from_iterable(batches))
        return best_first(list(map(Ranked, genes, map(self.for_its_gene, events))))

    def for_its_gene(self, event: Event) -> Event:
        """With its gene's p-value and q-value."""
        return event._replace(gene_test=self._gene_tests.get(event.gene.key))

    @property
    def test_summary(self) -> str:
        """How many genes were tested, and how many have changed. Nothing without a test."""
        if self._screen is None or not self.samples.sides:
            return ""
        if not self._gene_tests:
            return "No event has the reads to be tested."
        changed = sum(test.q < SIGNIFICANT for test in self._gene_tests.values())
        return (
            f"{changed:,} of {counted(len(self._gene_tests), 'tested gene')} "
            f"{'has' if changed == 1 else 'have'} q < {SIGNIFICANT}, "
            f"from {counted(len(self._screen.p_values), 'event')}."
        )

    def _read_ahead(self, genes: Sequence[Gene] | None, workers: Workers) -> list[Gene]:
        """Those of the genes that can have events. The workers share out their alignments."""
        least = 1 if self.options.adds_transcripts else 2
        genes = self.genes if genes is None else genes
        chosen = [gene for gene in genes if len(gene.transcripts) >= least]
        if self.evidence.aligned:
            self.evidence.aligned.read_ahead(chosen, workers)
        return chosen

    def _in_tasks(
        self,
        function: Callable[[Any, Iterable[Locus]], Result],
        shared: Any,
        workers: Workers,
        genes: Sequence[Gene] | None,
    ) -> Iterator[Result]:
        chosen = self._read_ahead(genes, workers)
        size = _TRANSCRIPTS_A_TASK if workers.are_elsewhere else 1
        batches = in_batches(chosen, lambda gene: len(gene.transcripts), size)
        tasks = (list(map(self.locus, batch)) for batch in batches)
        done = 0
        for batch, result in zip(batches, workers.map(function, shared, tasks), strict=True):
            progress("genes", done, len(chosen))
            yield result
            done += len(batch)

    def matches(self) -> Matches:
        """Where the rows of other tools' tables lead."""

        def with_events(gene: Gene) -> tuple[Gene, NumberedForms]:
            return self.joined(gene), numbered_forms(self.joined(gene))

        return self._results.matches(self.genes, with_events) if self._results else Matches([], [])

    def sequences(self, event: Event) -> list[str]:
        """Each form's bases from 5′ to 3′, with a little of the exons around the event."""
        return [self.genome.spell(event.gene, exons) for exons in flanked(event.gene, event.forms)]

    @property
    def columns(self) -> list[str]:
        return [*COLUMNS, *self.samples.columns, *self.last_columns]

    @property
    def last_columns(self) -> list[str]:
        """Those that follow the samples' levels."""
        reported = REPORTED_COLUMNS if self._results else ()
        return [
            *ADDED_COLUMNS,
            *self.samples.last_columns,
            *reported,
            *self.samples.columns_in_words,
        ]

    def fields(self, event: Event) -> dict[str, Any]:
        """All that is said of an event, but for its support."""
        reported = {"reported": [each.fields() for each in event.reported]} if self._results else {}
        return self._fields.of(event) | reported

    def cells(self, event: Event) -> dict[str, Any]:
        """The same, for a table."""
        return self._fields.of(event) | (reported_cells(event.reported) if self._results else {})

    def why_empty(self, genes: Sequence[Gene] | None = None) -> str:
        """Nothing, if these genes do have events."""
        genes = self.genes if genes is None else genes
        transcripts = (self.joined(gene).transcripts for gene in genes)
        if any(each.exons != own[0].exons for own in transcripts for each in own):
            return ""
        subject = genes[0].name if len(genes) == 1 else "Every gene"
        if any(len(gene.transcripts) > 1 for gene in genes):
            reason = f"{subject} has only transcripts with the same exons."
        else:
            reason = f"{subject} has one transcript, and an event is a difference between two."
            if len(genes) > 1 and all(gene.id == gene.transcripts[0].id for gene in genes):
                reason += (
                    " Each gene's ID is its transcript's. "
                    "--join-overlapping makes one gene of the transcripts that overlap."
                )
        if self.options.new_junctions is None and (left_out := self.left_out_junctions(genes)):
            reads, place = left_out[0]
            reason += (
                f" The unannotated junction {place} has {reads:,} reads. "
                f"--new-junctions {min(reads, 10)} adds it."
            )
        return reason

    def left_out_junctions(self, genes: Sequence[Gene] | None = None) -> list[tuple[int, str]]:
        """The reads and place of each junction that no event can take, deepest first."""
        if not self.counts:
            return []
        found = {}
        for gene in self.genes if genes is None else genes:
            for (first, last), reads in self.unannotated(self.joined(gene)).items():
                found[f"{gene.chromosome}:{first}-{last} in {gene.name}"] = reads
        deepest_first = sorted(found, key=found.__getitem__, reverse=True)
        return [(found[place], place) for place in deepest_first]


def _annotated(gene: Gene) -> Gene:
    """Without made-up transcripts, whose exons may reach past the stretch that was counted."""
    if not gene.transcripts[-1].is_new:
        return gene
    return gene._replace(transcripts=tuple(each for each in gene.transcripts if not each.is_new))

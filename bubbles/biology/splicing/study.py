"""An annotation with its junction counts and genome, and all that is asked of them."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from copy import copy
from functools import cached_property
from typing import Any, Literal, NamedTuple

from bubbles.biology.inclusion import Samples
from bubbles.biology.options import ANNOTATION_TYPES, EventOptions
from bubbles.biology.splicing.counts import JunctionCounts, Reads, inclusion_of
from bubbles.biology.splicing.events import Event, find_events
from bubbles.biology.splicing.genome import Genome, flanked
from bubbles.biology.splicing.novel import with_new_junctions
from bubbles.biology.tasks import gathered, in_batches
from bubbles.core.errors import OptionError
from bubbles.core.parallel import HERE, Workers
from bubbles.core.work import progress
from bubbles.formats.annotations.genes import Annotation, Gene
from bubbles.formats.source import Source

_TRANSCRIPTS_A_TASK = 200
_COLUMNS = (
    "id",
    "gene",
    "gene_name",
    "chromosome",
    "start",
    "end",
    "strand",
    "type",
    "code",
    "label",
    "first_form",
    "second_form",
    "first_transcripts",
    "second_transcripts",
    "length_difference",
    "frame",
    "new",
    "suppa_ids",
)


class Locus(NamedTuple):
    """A gene, with any new junctions joined to it, and the reads across its junctions."""

    gene: Gene
    reads: Reads


class AnnotationStudy:
    kind: Literal["annotation"] = "annotation"
    types = ANNOTATION_TYPES

    def __init__(
        self,
        annotation: Annotation,
        name: str,
        options: EventOptions,
        counts: JunctionCounts | None = None,
        groups: Mapping[str, str] | None = None,
        genome: Source | None = None,
        notes: Iterable[str] = (),
    ) -> None:
        if options.new_junctions is not None and counts is None:
            raise OptionError("New junctions come from counts. Give a table of junctions too.")
        self.annotation, self.name, self.options, self.counts = annotation, name, options, counts
        self.notes = [*notes, *(counts.notes if counts else ())]
        self.samples = Samples(counts.samples if counts else ()).grouped(groups or {})
        named = {id(gene): gene for name in options.genes for gene in annotation.named(name)}
        self.genes = tuple(named.values()) or annotation.genes
        self._genome_source = genome

    def adjusted(self, options: EventOptions, groups: Mapping[str, str]) -> AnnotationStudy:
        """The same files and genes, which are not read again, with other options and groups."""
        study = copy(self)
        study.options, study.samples = options.checked(), self.samples.grouped(groups)
        if options.new_junctions != self.options.new_junctions:
            vars(study).pop("genome", None)
        return study

    @property
    def has_genome(self) -> bool:
        return self._genome_source is not None

    @cached_property
    def genome(self) -> Genome:
        if self._genome_source is None:
            remedy = "Give the genome as FASTA along with the annotation."
            raise OptionError(f"An annotation holds no bases. {remedy}")
        genes = (self.locus(gene).gene for gene in self.genes)
        return Genome(self._genome_source, self.annotation, genes)

    def reads(self, gene: Gene) -> Reads:
        return self.counts.of(gene) if self.counts else {}

    def locus(self, gene: Gene) -> Locus:
        reads = self.reads(gene)
        if self.options.new_junctions is not None:
            gene = with_new_junctions(gene, reads, self.options.new_junctions)
        return Locus(gene, reads)

    def events(
        self,
        workers: Workers = HERE,
        genes: Sequence[Gene] | None = None,
        types: Sequence[str] = (),
    ) -> Iterator[Event]:
        """Gene by gene. With ``types``, the others are passed over before any work on them."""
        chosen = self.genes if genes is None else genes
        batches = in_batches(chosen, lambda gene: len(gene.transcripts), _TRANSCRIPTS_A_TASK)
        tasks = (list(map(self.locus, batch)) for batch in batches)
        find = _gathered_events if workers.are_elsewhere else _events
        found, done = workers.map(find, (self.samples, types), tasks), 0
        for batch, events in zip(batches, found, strict=True):
            progress("genes", done, len(chosen))
            yield from events
            done += len(batch)

    def sequences(self, event: Event) -> list[str]:
        """Each form's bases from 5′ to 3′, with a little of the exons around the event."""
        return [self.genome.spell(event.gene, exons) for exons in flanked(event.gene, event.forms)]

    @property
    def columns(self) -> list[str]:
        return [*_COLUMNS, *self.samples.columns]

    def fields(self, event: Event) -> dict[str, Any]:
        """All that is said of an event, but for its support."""
        gene, (first, second), (start, end) = event.gene, event.forms, event.span
        legs = [[site.name for site in form.sites] for form in event.forms]
        return {
            "id": event.id,
            "gene": gene.id,
            "gene_name": gene.name,
            "chromosome": gene.chromosome,
            "start": start,
            "end": end,
            "strand": gene.strand,
            "type": event.type,
            "code": event.code,
            "label": event.label,
            "first_form": event.form_names[0],
            "second_form": event.form_names[1],
            "first_transcripts": [transcript.id for transcript in first.transcripts],
            "second_transcripts": [transcript.id for transcript in second.transcripts],
            "length_difference": first.length - second.length,
            "frame": event.frame.effect,
            "new": event.is_new,
            "suppa_ids": list(event.suppa_ids),
            "source": legs[0][0],
            "target": legs[0][-1],
            "legs": legs,
        }

    cells = fields

    def why_empty(self, genes: Sequence[Gene] | None = None) -> str:
        """Nothing, if these genes do have events."""
        genes = self.genes if genes is None else genes
        transcripts = (self.locus(gene).gene.transcripts for gene in genes)
        if any(each.exons != own[0].exons for own in transcripts for each in own):
            return ""
        subject = genes[0].name if len(genes) == 1 else "Every gene"
        if all(len(gene.transcripts) == 1 for gene in genes):
            reason = f"{subject} has one transcript, and an event is a difference between two."
            if len(genes) > 1 and all(gene.id == gene.transcripts[0].id for gene in genes):
                return f"{reason} Each gene's ID is its transcript's: does the file group them?"
            return reason
        return f"{subject} has only transcripts with the same exons."


def _events(asked: tuple[Samples, Sequence[str]], loci: list[Locus]) -> Iterable[Event]:
    samples, types = asked
    for gene, reads in loci:
        for event in find_events(gene, types):
            if samples.names:
                event = event._replace(inclusion=inclusion_of(event.forms, reads, samples))
            yield event


def _gathered_events(asked: tuple[Samples, Sequence[str]], loci: list[Locus]) -> Iterable[Event]:
    """A worker hands back all of a task's events at once."""
    return gathered(_events(asked, loci), f"the number of events in {loci[-1].gene.name}")

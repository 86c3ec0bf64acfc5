"""Reading an annotation and all the files that come with it."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from functools import partial

from bubbles.core.errors import OptionError
from bubbles.formats.annotations import dialect_of, read_annotation, read_named, read_on_demand
from bubbles.formats.annotations.drafts import joined_by_overlap
from bubbles.formats.annotations.genes import Annotation, Gene, has_transcript
from bubbles.formats.annotations.index.tabix import read_region
from bubbles.formats.report import Notes
from bubbles.splicing.alignments.by_gene import AlignedReads
from bubbles.splicing.alignments.counting import CountingRules
from bubbles.splicing.alignments.files import AlignmentFile
from bubbles.splicing.chromosomes import ChromosomeNames, WholeAnnotationNeededError, with_aliases
from bubbles.splicing.genes.counts import JunctionCounts
from bubbles.splicing.genes.evidence import Evidence, names_a_transcript
from bubbles.splicing.genes.other_tools import ToolResults
from bubbles.splicing.genes.overlaps import GenesByPlace
from bubbles.splicing.genes.sample_checks import warnings_of
from bubbles.splicing.genes.search import gene_in, place_in
from bubbles.splicing.genes.study import AnnotationStudy
from bubbles.splicing.inputs.abundances import TranscriptTest, open_abundances
from bubbles.splicing.inputs.aliases import read_aliases
from bubbles.splicing.inputs.design import Design, FileUse
from bubbles.splicing.inputs.grouping import grouped
from bubbles.splicing.inputs.junctions import open_junctions
from bubbles.splicing.inputs.plain_tables import may_need_all_genes, role_by_content
from bubbles.splicing.inputs.roles import ROLES, Inputs
from bubbles.splicing.inputs.sample_files import Offer, choose_samples
from bubbles.splicing.inputs.sample_names import sample_name
from bubbles.splicing.inputs.tool_results import read_results, results_format
from bubbles.splicing.options import EventOptions


def open_annotation_study(
    inputs: Inputs,
    options: EventOptions,
    alone: AnnotationStudy | None,
    on_demand: bool,
    search: str,
) -> AnnotationStudy:
    _refuse_reads(inputs)
    source = inputs.annotations[0]
    if alone and alone.options.join_overlapping == options.join_overlapping:
        return _study(inputs, options, alone.annotation, alone.annotation_notes)
    if options.join_overlapping:
        joined = joined_by_overlap(read_annotation(source, inputs.format))
        return _study(inputs, options, joined, source.notes)
    if some := _some_genes(inputs, options, search):
        with suppress(WholeAnnotationNeededError):
            return _study(inputs, options, some, source.notes)
    read = read_on_demand if on_demand or search or options.genes else read_annotation
    return _study(inputs, options, read(source, inputs.format), source.notes)


def _some_genes(inputs: Inputs, options: EventOptions, search: str) -> Annotation | None:
    """Only the genes that are asked for, if they are quick to find and nothing needs the others."""
    if options.adds_transcripts or inputs.results or inputs.abundances or inputs.aliases:
        return None
    if any(may_need_all_genes(each) for each in inputs.tables if each.name not in inputs.stated):
        return None
    source = inputs.annotations[0]
    place = place_in(search)
    if options.genes and not place:
        return read_named(source, inputs.format, options.genes)
    # A search narrows the list, but not the genes of the q-values or those that the genome covers.
    if not search or options.contrast or options.numbering or inputs.sequences:
        return None
    if not place:
        return read_named(source, inputs.format, [gene_in(search)])
    region = read_region(source, dialect_of(source, inputs.format), *place, inputs.indexes)
    names = {name for gene in region.genes for name in (gene.id, gene.name)} if region else set()
    return region if names.issuperset(options.genes) else None


def _study(
    inputs: Inputs, options: EventOptions, annotation: Annotation, annotation_notes: Notes
) -> AnnotationStudy:
    source = inputs.annotations[0]
    named = [gene for name in options.genes for gene in annotation.named(name)]
    for name in options.numbering:
        if not any(has_transcript(gene, name) for gene in named or annotation.genes):
            raise OptionError(f"There is no transcript {name!r} to number the exons by.")
    names_transcript = partial(names_a_transcript, genes=annotation.genes)
    inputs = _with_tables_sorted(inputs, names_transcript)
    for table in inputs.aliases:
        if not (known := with_aliases(annotation, read_aliases(table))):
            remedy = "Give the names of one chromosome on each line."
            raise table.error("read as aliases, this names no chromosome of the genes", remedy)
        annotation = known
    names = ChromosomeNames(annotation)
    files = _SampleFiles(inputs, options, names_transcript)
    uses = FileUse(source.name, "annotations", ROLES["annotations"]), *files.uses
    design, group_notes = grouped(Design(uses, left_out=files.left_out), inputs, options.group_by)
    design = design._replace(files=(*design.files, *_other_uses(inputs)))
    design.samples(files.samples, options.contrast)  # A typo shows before alignments stream.
    evidence = files.evidence(names)
    results = None
    if inputs.results:
        rows = [row for each in inputs.results for row in read_results(each)]
        results = ToolResults(rows, names, GenesByPlace(annotation.genes))
    notes = [
        *replace(inputs, annotations=[]).warnings(),
        *_evidence_notes(evidence, annotation, named),
        *group_notes,
        *files.unused(annotation),
    ]
    genome = next(iter(inputs.sequences), None)
    return AnnotationStudy(
        annotation, annotation_notes, options, evidence, design, genome, results, notes
    )


def _refuse_reads(inputs: Inputs) -> None:
    remedy = "Give the genome in one file. Give reads aligned, as BAM, or without an annotation."
    for source in inputs.sequences[1:]:
        raise source.error("an annotation takes one file of sequences", remedy)
    for source in inputs.sequences:
        if source.head.lstrip().startswith("@"):
            raise source.error("these are reads, and no genome", remedy)


def _with_tables_sorted(inputs: Inputs, names_transcript: TranscriptTest) -> Inputs:
    """A plain table of the annotation's transcripts, or of its chromosomes, gives no groups."""
    by_role = {"tables": [], "abundances": [*inputs.abundances], "aliases": [*inputs.aliases]}
    for table in inputs.tables:
        is_stated = table.name in inputs.stated
        by_role["tables" if is_stated else role_by_content(table, names_transcript)].append(table)
    return replace(
        inputs,
        tables=by_role["tables"],
        abundances=by_role["abundances"],
        aliases=by_role["aliases"],
    )


class _SampleFiles:
    """The files that have samples: tables of junctions, then alignments, then abundances.

    A file is read only for those of its samples that are used.
    """

    def __init__(
        self, inputs: Inputs, options: EventOptions, names_transcript: TranscriptTest
    ) -> None:
        self._inputs = inputs
        self._options = options
        counts = {each: open_junctions(each) for each in inputs.junctions}
        levels = {each: open_abundances(each, names_transcript) for each in inputs.abundances}
        offers = [
            *(Offer(each, table.samples, table.left_out) for each, table in counts.items()),
            *(Offer(each, {sample_name(each): 0}) for each in inputs.alignments),
            *(Offer(each, table.samples, table.left_out) for each, table in levels.items()),
        ]
        chosen, left_out = choose_samples(offers, options.samples)
        self.left_out = tuple(left_out)
        self.uses: list[FileUse] = []
        self._tables = []
        self._alignments = []
        self._levels = {}
        rules = CountingRules(options.strandedness, options.min_mapq, options.multimappers)
        for (source, *_), samples in zip(offers, chosen, strict=True):
            if not samples:
                continue
            if source in counts:
                self._tables.append(counts[source].read(samples))
                role = "junctions"
                title = counts[source].title
            elif source in levels:
                self._levels[source] = levels[source].read(samples)
                role = "abundances"
                title = levels[source].title
            else:
                file = AlignmentFile(source, inputs.indexes, rules)
                self._alignments.append(file)
                role = "alignments"
                title = f"{file.format}, indexed" if file.index else file.format
            self.uses.append(FileUse(source.name, role, title, tuple(samples)))
        self.samples = [name for use in self.uses for name in use.samples]

    def evidence(self, names: ChromosomeNames) -> Evidence:
        """Alignments without an index are read now."""
        counts = JunctionCounts(names, self._tables) if self._tables else None
        aligned = AlignedReads(self._alignments, names) if self._alignments else None
        return Evidence(self.samples, counts, aligned, list(self._levels.values()))

    def unused(self, annotation: Annotation) -> Iterator[str]:
        """A sentence for each file or option that has no effect."""
        inputs = self._inputs
        for source, table in self._levels.items():
            if not names_a_transcript(table.levels, annotation.genes):
                yield f"{source.name} names no transcript of the annotation."
        if self._options.strandedness != "unstranded" and not self._alignments:
            yield "The library's strandedness applies only to alignments, and there are none."
        if (self._options.min_mapq or self._options.multimappers) and not self._alignments:
            yield "--min-mapq and --multimappers apply only to alignments, and there are none."
        used = [file.index for file in self._alignments]
        without_use = [each.file for each in self.left_out if each.kind == "sample"]
        others = (*(each.name for each in inputs.annotations + inputs.sequences), *without_use)
        for index in inputs.indexes:
            if index not in used and not index.name.startswith(others):
                yield f"{index.name} was not used: it is the index of no file that was given."
        for source in inputs.companions:
            yield f"{source.name} was not used: it goes with a graph of KisSplice."


def _evidence_notes(evidence: Evidence, annotation: Annotation, named: list[Gene]) -> Iterator[str]:
    if counts := evidence.counts:
        yield from counts.notes
    if evidence.aligned:
        yield from evidence.aligned.notes
    evidence.check(annotation, named)
    yield from warnings_of(evidence.checks)


def _other_uses(inputs: Inputs) -> Iterator[FileUse]:
    for source in inputs.results:
        yield FileUse(source.name, "results", results_format(source) or ROLES["results"])
    for role, title in ("sequences", "genome"), ("aliases", ROLES["aliases"]), ("indexes", "index"):
        yield from (FileUse(source.name, role, title) for source in getattr(inputs, role))

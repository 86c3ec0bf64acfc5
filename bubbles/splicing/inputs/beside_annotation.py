"""Reading an annotation and all the files that come with it."""

from __future__ import annotations

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

from bubbles.core.errors import OptionError
from bubbles.formats.annotations import dialect_of, read_annotation, read_named, read_on_demand
from bubbles.formats.annotations.aliases import read_aliases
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
from bubbles.splicing.inputs import junctions
from bubbles.splicing.inputs.abundances import abundance_format, matrix_rows, read_abundances
from bubbles.splicing.inputs.design import Design, FileUse
from bubbles.splicing.inputs.roles import ROLES, Inputs
from bubbles.splicing.inputs.sample_files import distinct_names, grouped
from bubbles.splicing.inputs.sample_names import sample_name
from bubbles.splicing.inputs.tool_results import read_results, results_format
from bubbles.splicing.options import EventOptions

_CHROMOSOME = re.compile(r"chr(?:\d+[A-Za-z]?|[XYZWM]|[IVX]+)|(?:N[CTW]_|CM)\d{6,}(?:\.\d+)?")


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
    if any(matrix_rows(each) or _names_chromosomes(read_aliases(each)) for each in inputs.tables):
        return None
    source, place = inputs.annotations[0], place_in(search)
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
    inputs = _with_tables_sorted(inputs, annotation)
    for table in inputs.aliases:
        if not (known := with_aliases(annotation, read_aliases(table))):
            remedy = "Give the names of one chromosome on each line."
            raise table.error("read as aliases, this names no chromosome of the genes", remedy)
        annotation = known
    names, files = ChromosomeNames(annotation), _SampleFiles(inputs, options)
    design = Design((FileUse(source.name, "annotations", ROLES["annotations"]), *files.uses))
    design, group_notes = grouped(design, inputs.tables, options.group_by)
    design = design._replace(files=(*design.files, *_other_uses(inputs)))
    design.samples(files.samples, options.contrast)  # A typo shows before alignments stream.
    evidence, results = files.evidence(names), None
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


def _with_tables_sorted(inputs: Inputs, annotation: Annotation) -> Inputs:
    """A plain table of the annotation's transcripts, or of its chromosomes, gives no groups."""
    groups, abundances, aliases = [], list(inputs.abundances), list(inputs.aliases)
    for table in inputs.tables:
        named = matrix_rows(table)
        if named and names_a_transcript(named, annotation.genes):
            abundances.append(table)
        elif _names_chromosomes(rows := read_aliases(table)) and with_aliases(annotation, rows):
            aliases.append(table)
        elif table.plain_name.lower().endswith((".psi", ".dpsi")):
            remedy = "Give SUPPA's table of local events. For transcripts, give their TPM."
            raise table.error("no row starts with an event's ID, such as G;SE:chr1:…", remedy)
        else:
            groups.append(table)
    return replace(inputs, tables=groups, abundances=abundances, aliases=aliases)


def _names_chromosomes(rows: list[list[str]]) -> bool:
    """A sample or a batch may be called 1 too, but is not also called chr1 or NC_000001.11."""
    return any(len(row) > 1 and any(map(_CHROMOSOME.fullmatch, row)) for row in rows)


class _SampleFiles:
    """The files that have samples: tables of junctions, then alignments, then abundances."""

    def __init__(self, inputs: Inputs, options: EventOptions) -> None:
        self._inputs, self._options = inputs, options
        self._tables = [junctions.read_junctions(each) for each in inputs.junctions]
        rules = CountingRules(options.strandedness, options.min_mapq, options.multimappers)
        self._alignments = [
            AlignmentFile(each, inputs.indexes, rules) for each in inputs.alignments
        ]
        self._levels = [read_abundances(each) for each in inputs.abundances]
        sources = [*inputs.junctions, *inputs.alignments, *inputs.abundances]
        given = [
            *(table.samples for table in self._tables),
            *((sample_name(each),) for each in inputs.alignments),
            *(table.samples for table in self._levels),
        ]
        titles = [
            *(("junctions", junctions.junction_format(each, True)) for each in inputs.junctions),
            *(("alignments", f.format + ", indexed" * bool(f.index)) for f in self._alignments),
            *(("abundances", abundance_format(each)) for each in inputs.abundances),
        ]
        described = zip(sources, titles, distinct_names(given, sources), strict=True)
        self.uses = [
            FileUse(source.name, role, title or ROLES[role], own)
            for source, (role, title), own in described
        ]
        self.samples = [name for use in self.uses for name in use.samples]

    def evidence(self, names: ChromosomeNames) -> Evidence:
        """Alignments without an index are read now."""
        counts = JunctionCounts(names, self._tables) if self._tables else None
        aligned = AlignedReads(self._alignments, names) if self._alignments else None
        return Evidence(self.samples, counts, aligned, self._levels)

    def unused(self, annotation: Annotation) -> Iterator[str]:
        """A sentence for each file or option that has no effect."""
        inputs, used = self._inputs, [file.index for file in self._alignments]
        for source, table in zip(inputs.abundances, self._levels, strict=True):
            if not names_a_transcript(table.levels, annotation.genes):
                yield f"{source.name} names no transcript of the annotation."
        if self._options.strandedness != "unstranded" and not self._alignments:
            yield "The library's strandedness applies only to alignments, and there are none."
        if (self._options.min_mapq or self._options.multimappers) and not self._alignments:
            yield "--min-mapq and --multimappers apply only to alignments, and there are none."
        for index in inputs.indexes:
            if index not in used and not index.name.startswith(inputs.annotations[0].name):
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

"""Reading an annotation and all the files that come with it."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from bubbles.biology.design import Design, FileUse
from bubbles.biology.options import EventOptions
from bubbles.biology.roles import ROLES, Inputs
from bubbles.biology.sample_files import distinct_names, grouped
from bubbles.biology.splicing.aligned import AlignedReads
from bubbles.biology.splicing.chromosomes import ChromosomeNames, with_aliases
from bubbles.biology.splicing.counts import JunctionCounts
from bubbles.biology.splicing.evidence import Evidence, names_a_transcript
from bubbles.biology.splicing.numbering import transcript_named
from bubbles.biology.splicing.overlaps import GenesByPlace
from bubbles.biology.splicing.reported import ToolResults
from bubbles.biology.splicing.study import AnnotationStudy
from bubbles.core.errors import OptionError
from bubbles.formats import junctions
from bubbles.formats.alignments.files import AlignmentFile
from bubbles.formats.annotations import read_annotation
from bubbles.formats.annotations.aliases import read_aliases
from bubbles.formats.annotations.drafts import joined_by_overlap
from bubbles.formats.annotations.genes import Annotation
from bubbles.formats.results import read_results, results_format
from bubbles.formats.results.abundances import abundance_format, matrix_rows, read_abundances


def open_annotation_study(
    inputs: Inputs, options: EventOptions, alone: AnnotationStudy | None, on_demand: bool
) -> AnnotationStudy:
    _refuse_reads(inputs)
    source = inputs.annotations[0]
    if alone and alone.options.join_overlapping == options.join_overlapping:
        annotation, notes = alone.annotation, list(alone.notes)
    else:
        annotation, notes = read_annotation(source, inputs.format), []
        if options.join_overlapping:
            annotation = joined_by_overlap(annotation)
    inputs = _with_tables_sorted(inputs, annotation)
    for table in inputs.aliases:
        if not (known := with_aliases(annotation, read_aliases(table))):
            remedy = "Give the names of one chromosome on each line."
            raise table.error("read as aliases, this names no chromosome of the genes", remedy)
        annotation = known
    names = ChromosomeNames(annotation)
    evidence, uses, own_notes = _evidence(inputs, options, annotation, names)
    results = None
    if inputs.results:
        rows = [row for each in inputs.results for row in read_results(each)]
        results = ToolResults(rows, names, GenesByPlace(annotation.genes))
    design = Design((FileUse(source.name, "annotations", ROLES["annotations"]), *uses))
    design, group_notes = grouped(design, inputs.tables, options.group_by)
    design = design._replace(files=(*design.files, *_other_uses(inputs)))
    notes += *inputs.warnings(), *own_notes, *group_notes, *_unused(inputs, evidence)
    genome = next(iter(inputs.sequences), None)
    study = AnnotationStudy(
        annotation, source.name, options, evidence, design, genome, results, dict.fromkeys(notes)
    )
    for name in options.numbering:
        if not any(transcript_named(gene.transcripts, name) for gene in study.genes):
            raise OptionError(f"There is no transcript {name!r} to number the exons by.")
    return study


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
    chromosomes = {gene.chromosome for gene in annotation.genes} if inputs.tables else set()
    for table in inputs.tables:
        named = matrix_rows(table)
        if named and names_a_transcript(named, annotation.genes):
            abundances.append(table)
        elif _names_chromosomes(read_aliases(table), chromosomes):
            aliases.append(table)
        else:
            groups.append(table)
    return replace(inputs, tables=groups, abundances=abundances, aliases=aliases)


def _names_chromosomes(rows: list[list[str]], chromosomes: set[str]) -> bool:
    """A sample or a batch may be called 1 too, but is not also called chr1 or NC_000001.11."""
    return any(
        len(row) > 1
        and not chromosomes.isdisjoint(row)
        and any(name.startswith(("chr", "NC_", "NW_", "NT_", "CM0")) for name in row)
        and sum(name.isdigit() for name in row) < 2
        for row in rows
    )


def _evidence(
    inputs: Inputs, options: EventOptions, annotation: Annotation, names: ChromosomeNames
) -> tuple[Evidence, list[FileUse], list[str]]:
    """With the use of each file that has samples, and what is doubtful in them."""
    tables = [junctions.read_junctions(each) for each in inputs.junctions]
    files = [
        AlignmentFile(each, inputs.indexes, options.strandedness) for each in inputs.alignments
    ]
    levels = [read_abundances(each) for each in inputs.abundances]
    sources = [*inputs.junctions, *inputs.alignments, *inputs.abundances]
    samples = distinct_names(
        [
            *(table.samples for table in tables),
            *((junctions.sample_name(each),) for each in inputs.alignments),
            *(table.samples for table in levels),
        ],
        sources,
    )
    titles = [
        *(("junctions", junctions.junction_format(each, True)) for each in inputs.junctions),
        *(("alignments", file.format + ", indexed" * bool(file.index)) for file in files),
        *(("abundances", abundance_format(each)) for each in inputs.abundances),
    ]
    uses = [
        FileUse(source.name, role, title or ROLES[role], own)
        for source, (role, title), own in zip(sources, titles, samples, strict=True)
    ]
    counts = JunctionCounts(names, tables) if tables else None
    aligned = AlignedReads(files, names) if files else None
    notes = [*counts.notes, *counts.misfit_notes(annotation.genes)] if counts else []
    notes += aligned.notes if aligned else ()
    for source, table in zip(inputs.abundances, levels, strict=True):
        if not names_a_transcript(table.levels, annotation.genes):
            notes.append(f"{source.name} names no transcript of the annotation.")
    if options.strandedness != "unstranded" and not files:
        notes.append("The library's strandedness applies only to alignments, and there are none.")
    flat = [name for own in samples for name in own]
    return Evidence(flat, counts, aligned, levels), uses, notes


def _other_uses(inputs: Inputs) -> Iterator[FileUse]:
    for source in inputs.results:
        yield FileUse(source.name, "results", results_format(source) or ROLES["results"])
    for role, title in ("sequences", "genome"), ("aliases", ROLES["aliases"]), ("indexes", "index"):
        yield from (FileUse(source.name, role, title) for source in getattr(inputs, role))


def _unused(inputs: Inputs, evidence: Evidence) -> Iterator[str]:
    used = [file.index for file in evidence.aligned.files] if evidence.aligned else []
    for index in inputs.indexes:
        if index not in used and not index.name.startswith(inputs.annotations[0].name):
            yield f"{index.name} was not used: it is the index of no file that was given."
    for source in inputs.companions:
        yield f"{source.name} was not used: it goes with a graph of KisSplice."

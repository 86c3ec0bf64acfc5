"""From any mix of files to a study."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from typing import TYPE_CHECKING, TypeAlias

from bubbles import formats
from bubbles.core.errors import OptionError
from bubbles.core.words import listed
from bubbles.formats import reads
from bubbles.formats.options import ReadOptions
from bubbles.formats.source import Source
from bubbles.splicing.inputs.design import Design, FileUse, LeftOut
from bubbles.splicing.inputs.roles import ROLES, Inputs
from bubbles.splicing.inputs.sample_files import check_wanted, distinct_names
from bubbles.splicing.inputs.sample_names import mate_pairs, sample_name
from bubbles.splicing.options import DEFAULT_K, EventOptions

if TYPE_CHECKING:
    from bubbles.core.graph import Graph
    from bubbles.splicing.debruijn.study import SequenceStudy
    from bubbles.splicing.genes.study import AnnotationStudy

__all__ = ["ROLES", "Inputs", "Study", "open_study"]

#: Its ``kind`` tells the two apart, without the time that it takes to import both.
Study: TypeAlias = "AnnotationStudy | SequenceStudy"

# A sequence this long is a transcript or a contig, and no short read.
_ASSEMBLED_FROM = 1000
_OF_SAMPLE = "coverage:"
_NEED_GENES = {
    "junctions": "junction counts need genes to lie in",
    "alignments": "alignments need genes to lie in",
    "results": "another tool's events need genes to lie in",
    "abundances": "abundances need the transcripts that they name",
    "aliases": "aliases of chromosomes need genes on those",
}


def open_study(
    inputs: Inputs,
    options: EventOptions,
    alone: Study | None = None,
    on_demand: bool = False,
    search: str = "",
) -> Study:
    """Read the files. The study's ``notes`` say what was doubtful in them.

    ``alone``, a study of their annotation by itself, saves reading that again. With ``on_demand``,
    the genes of a large annotation are listed at once, and each is parsed when it is first used.
    ``search`` promises that only the genes which it finds will be used, so the rest may go unread.
    """
    options = options.checked()
    main = [*inputs.annotations, *inputs.graphs] or inputs.sequences[:1]
    if len(main) > 1 or (inputs.graphs and inputs.sequences):
        names = " and ".join(source.name for source in [*main, *inputs.sequences][:2])
        raise OptionError(f"{names} cannot be read together. Give one annotation or one graph.")
    if inputs.annotations:
        from bubbles.splicing.inputs.beside_annotation import open_annotation_study

        earlier = alone if alone and alone.kind == "annotation" else None
        return open_annotation_study(inputs, options, earlier, on_demand, search)
    for role, cause in _NEED_GENES.items():
        for source in getattr(inputs, role):
            raise source.error(cause, "Give the annotation too, as GTF, GFF3 or BED12.")
    for source in inputs.indexes:
        raise source.error("this is an index", "Give the file that it indexes, and an annotation.")
    if not main:
        remedy = "Give an annotation (GTF, GFF3, BED12), reads (FASTA, FASTQ) or a de Bruijn graph."
        if not inputs.tables:
            raise OptionError(f"{remedy} For KisSplice's graph, name its .edges file.")
        table = inputs.tables[0]
        is_blank = table.compression != "workbook" and not table.head.strip()
        cause = "the file is empty" if is_blank else "this holds no genes and no sequences"
        raise table.error(cause, remedy)
    return _sequence_study(inputs, options)


def _sequence_study(inputs: Inputs, options: EventOptions) -> SequenceStudy:
    from bubbles.splicing.debruijn.study import SequenceStudy

    if options.genes or options.numbering or options.join_overlapping:
        raise OptionError("Reads and de Bruijn graphs name no genes. Give an annotation for that.")
    if inputs.graphs:
        source = inputs.graphs[0]
        graph = formats.read_source(source, ReadOptions(inputs.format)).graph
        graph, design = _with_wanted_coverage(graph, source, options.samples)
        design, notes = _grouped(design, inputs, options.group_by)
        notes += _ignored_for(graph, options)
    else:
        source = inputs.sequences[0]
        files, design = _design_of_reads(inputs.sequences, options.samples)
        design, group_notes = _grouped(design, inputs, options.group_by)
        graph = _graph_of_reads(files, options)
        notes = [*_mate_notes(design), *group_notes, *_rare_kmers(graph, options)]
    return SequenceStudy(graph, source.name, options, design, [*inputs.warnings(), *notes])


def _grouped(design: Design, inputs: Inputs, column: str | None) -> tuple[Design, list[str]]:
    """Reads without a table start sooner if the readers of tables are not imported."""
    if not inputs.tables and column is None:
        return design, []
    from bubbles.splicing.inputs.grouping import grouped

    return grouped(design, inputs, column)


def _with_wanted_coverage(
    graph: Graph, source: Source, wanted: tuple[str, ...]
) -> tuple[Graph, Design]:
    """A graph's samples are its columns of coverage."""
    columns = dict(graph.vertex_data)
    names = [key.removeprefix(_OF_SAMPLE) for key in columns if key.startswith(_OF_SAMPLE)]
    check_wanted(wanted, names)
    used = tuple(name for name in names if not wanted or name in wanted)
    left_out = tuple(LeftOut("sample", name, source.name) for name in names if name not in used)
    for each in left_out:
        del columns[_OF_SAMPLE + each.name]
    design = Design((FileUse(source.name, "graphs", ROLES["graphs"], used),), left_out=left_out)
    return replace(graph, vertex_data=columns) if left_out else graph, design


def _design_of_reads(
    files: list[Source], wanted: tuple[str, ...]
) -> tuple[dict[str, Source], Design]:
    """Each file is a sample, but two files of mates are one. Also gives the files to read."""
    names = [own for (own,) in distinct_names([(sample_name(file),) for file in files], files)]
    mates = mate_pairs(names, files)
    check_wanted(wanted, list(dict.fromkeys(mates.get(name, name) for name in names)))
    used = {}
    left_out: dict[str, LeftOut] = {}
    for name, file in zip(names, files, strict=True):
        sample = mates.get(name, name)
        if not wanted or sample in wanted:
            used[name] = file
        else:
            left_out.setdefault(sample, LeftOut("sample", sample, file.name))
    uses = tuple(FileUse(file.name, "sequences", "reads", (name,)) for name, file in used.items())
    renamed = {name: sample for name, sample in mates.items() if name in used}
    return used, Design(uses, renamed, left_out=tuple(left_out.values()))


def _mate_notes(design: Design) -> Iterator[str]:
    for sample in dict.fromkeys(design.renamed.values()):
        mates = [name for name, own in design.renamed.items() if own == sample]
        yield f"{listed(mates)} are mates, and were read as one sample, {sample}."


def _graph_of_reads(files: dict[str, Source], options: EventOptions) -> Graph:
    from bubbles.splicing.debruijn.building import build_graph

    samples = {name: (bases for _, bases in reads.sequences(file)) for name, file in files.items()}
    return build_graph(samples, DEFAULT_K if options.k is None else options.k, options.min_count)


def _rare_kmers(graph: Graph, options: EventOptions) -> Iterator[str]:
    rare = graph.facts["rare k-mers"]
    longest = int(graph.facts["longest sequence"])
    if rare and longest >= _ASSEMBLED_FROM:
        yield (
            f"{rare:,} k-mers were seen fewer than {options.min_count} times, and left out. "
            "If these sequences are transcripts rather than reads, set the minimum count to 1."
        )


def _ignored_for(graph: Graph, options: EventOptions) -> Iterator[str]:
    if options.min_count > EventOptions().min_count:
        yield "The minimum count applies only to reads. This graph keeps all its k-mers."
    is_unfiltered = "k" in graph.facts and not graph.facts.get("filtered")
    if options.min_relative_coverage and is_unfiltered and "coverage" not in graph.vertex_data:
        yield "The graph has no coverage, so the relative coverage filter was not applied."

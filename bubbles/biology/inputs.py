"""From any mix of files to a study. Each file's content says what it is."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import permutations
from os.path import basename, dirname
from typing import TYPE_CHECKING, TypeAlias

from bubbles import formats
from bubbles.biology.options import DEFAULT_K, GRAPH_FORMATS, SEQUENCE_FORMATS, EventOptions
from bubbles.core.errors import OptionError
from bubbles.formats import junctions, reads
from bubbles.formats.annotations import DIALECTS, read_annotation
from bubbles.formats.options import ReadOptions
from bubbles.formats.report import Kind
from bubbles.formats.source import Source

if TYPE_CHECKING:
    from bubbles.biology.assembly.study import SequenceStudy
    from bubbles.biology.splicing.study import AnnotationStudy
    from bubbles.core.graph import Graph

#: Its ``kind`` tells the two apart, without the time that it takes to import both.
Study: TypeAlias = "AnnotationStudy | SequenceStudy"

# KisSplice's reader finds these by itself.
_COMPANIONS = (".nodes", ".abundance")
_ENDINGS = {
    "sequences": (".fa", ".fasta", ".fna", ".fq", ".fastq"),
    "junctions": ("sj.out.tab",),
}
_FILTERED = re.compile(r"_C[\d.]+\.edges$")
# A sequence this long is a transcript or a contig, and no short read.
_ASSEMBLED_FROM = 1000


@dataclass
class Inputs:
    """Files by their role. Sequences that come with an annotation are its genome."""

    annotations: list[Source] = field(default_factory=list)
    junctions: list[Source] = field(default_factory=list)
    sequences: list[Source] = field(default_factory=list)
    graphs: list[Source] = field(default_factory=list)
    #: Any other table gives groups of samples.
    tables: list[Source] = field(default_factory=list)
    #: The format of the annotation or the graph, where the user named it.
    format: str | None = None

    @classmethod
    def of(cls, sources: Sequence[Source], input_format: str | None = None) -> Inputs:
        """``input_format`` names the format of the first file, or of all if it is one of reads."""
        inputs = cls(format=input_format)
        for place, source in enumerate(sources):
            is_named = place == 0 or input_format in SEQUENCE_FORMATS
            if role := _role(source, input_format if is_named else None):
                getattr(inputs, role).append(source)
        inputs._prefer_filtered_edges()
        return inputs

    def _prefer_filtered_edges(self) -> None:
        """KisSplice writes its edges before and after its filter, and searches the latter."""
        for plain, filtered in permutations(self.graphs, 2):
            if _FILTERED.subn(".edges", filtered.plain_name) == (plain.plain_name, 1):
                left_out = f"{plain.plain_name} is this graph before its filter, and was left out."
                filtered.notes.add(Kind.UNREAD, left_out)
                self.graphs.remove(plain)
                return

    def warnings(self) -> list[str]:
        sources = *self.annotations, *self.junctions, *self.sequences, *self.graphs, *self.tables
        return [sentence for source in sources for sentence in source.notes.warnings()]


def open_study(inputs: Inputs, options: EventOptions, alone: Study | None = None) -> Study:
    """Read the files. The study's ``notes`` say what was doubtful in them.

    ``alone``, a study of their annotation by itself, saves reading that again.
    """
    options = options.checked()
    main = [*inputs.annotations, *inputs.graphs] or inputs.sequences[:1]
    if len(main) > 1 or (inputs.graphs and inputs.sequences):
        names = " and ".join(source.name for source in [*main, *inputs.sequences][:2])
        raise OptionError(f"{names} cannot be read together. Give one annotation or one graph.")
    if inputs.junctions and not inputs.annotations:
        remedy = "Give the annotation too, as GTF, GFF3 or BED12."
        raise inputs.junctions[0].error("junction counts need genes to lie in", remedy)
    if not main:
        remedy = "Give an annotation (GTF, GFF3, BED12), reads (FASTA, FASTQ) or a de Bruijn graph."
        if not inputs.tables:
            raise OptionError(f"{remedy} For KisSplice's graph, name its .edges file.")
        is_blank = not inputs.tables[0].head.strip()
        cause = "the file is empty" if is_blank else "this holds no genes and no sequences"
        raise inputs.tables[0].error(cause, remedy)
    if inputs.annotations:
        return _annotation_study(inputs, options, alone)
    return _sequence_study(inputs, options)


def _annotation_study(
    inputs: Inputs, options: EventOptions, alone: Study | None
) -> AnnotationStudy:
    from bubbles.biology.splicing.counts import JunctionCounts
    from bubbles.biology.splicing.study import AnnotationStudy

    if len(inputs.sequences) > 1:
        remedy = "Give the genome in one file, and give reads without an annotation."
        raise inputs.sequences[1].error("an annotation takes one file of sequences", remedy)
    source = inputs.annotations[0]
    if alone and alone.kind == "annotation":
        annotation, notes = alone.annotation, alone.notes
    else:
        annotation, notes = read_annotation(source, inputs.format), []
    counts = None
    if inputs.junctions:
        tables = [junctions.read_junctions(each) for each in inputs.junctions]
        names = _distinct([table.samples for table in tables], inputs.junctions)
        named = [table._replace(samples=own) for table, own in zip(tables, names, strict=True)]
        counts = JunctionCounts(annotation, named)
    groups = _groups(inputs, counts.samples if counts else ())
    genome = next(iter(inputs.sequences), None)
    notes = [*notes, *inputs.warnings()]
    return AnnotationStudy(annotation, source.name, options, counts, groups, genome, notes)


def _sequence_study(inputs: Inputs, options: EventOptions) -> SequenceStudy:
    from bubbles.biology.assembly.study import SequenceStudy

    if options.genes:
        raise OptionError("Reads and de Bruijn graphs name no genes. Give an annotation for that.")
    notes: list[str] = []
    if inputs.graphs:
        source = inputs.graphs[0]
        graph = formats.read_source(source, ReadOptions(inputs.format)).graph
        groups = _groups(inputs, ())
        notes += _ignored_for(graph, options)
    else:
        from bubbles.biology.assembly.debruijn import build_graph

        source, files = inputs.sequences[0], inputs.sequences
        names = [own for (own,) in _distinct([(junctions.sample_name(f),) for f in files], files)]
        groups = _groups(inputs, names)
        samples = {
            name: (bases for _, bases in reads.sequences(file))
            for name, file in zip(names, files, strict=True)
        }
        graph = build_graph(
            samples, DEFAULT_K if options.k is None else options.k, options.min_count
        )
        rare, longest = graph.facts["rare k-mers"], int(graph.facts["longest sequence"])
        if rare and longest >= _ASSEMBLED_FROM:
            notes.append(
                f"{rare:,} k-mers were seen fewer than {options.min_count} times, and left out. "
                "If these sequences are transcripts rather than reads, set the minimum count to 1."
            )
    return SequenceStudy(graph, source.name, options, groups, [*inputs.warnings(), *notes])


def _ignored_for(graph: Graph, options: EventOptions) -> Iterator[str]:
    if options.min_count > EventOptions().min_count:
        yield "The minimum count applies only to reads. This graph keeps all its k-mers."
    is_unfiltered = "k" in graph.facts and not graph.facts.get("filtered")
    if options.min_relative_coverage and is_unfiltered and "coverage" not in graph.vertex_data:
        yield "The graph has no coverage, so the relative coverage filter was not applied."


def _role(source: Source, named: str | None) -> str | None:
    name = source.plain_name.lower()
    if named is None and name.endswith(_COMPANIONS):
        return None
    found = named or formats.detect(source).name
    if found in DIALECTS:
        return "annotations"
    if found in (*SEQUENCE_FORMATS, "reads"):
        return "sequences"
    if named or found in GRAPH_FORMATS:
        return "graphs"
    if junctions.is_junction_table(source):
        return "junctions"
    if source.head.lstrip().startswith((">", "@")) or reads.is_bare(source):
        return "sequences"
    return next((role for role, endings in _ENDINGS.items() if name.endswith(endings)), "tables")


def _groups(inputs: Inputs, samples: Sequence[str]) -> dict[str, str]:
    if inputs.tables and not samples:
        remedy = (
            "Junction counts need the headings chrom, intron_first and intron_last. "
            "A table of groups needs counts or reads with it."
        )
        raise inputs.tables[0].error("this holds no genes, junction counts or sequences", remedy)
    return {
        sample: group
        for table in inputs.tables
        for sample, group in junctions.read_groups(table, samples).items()
    }


def _distinct(names: list[tuple[str, ...]], files: Sequence[Source]) -> list[tuple[str, ...]]:
    """The samples of each file. Those of one name are told apart by their folders."""
    uses = Counter(name for own in names for name in own)
    taken: set[str] = set()
    renamed = []
    for own, file in zip(names, files, strict=True):
        folder = basename(dirname(file.name))
        new = tuple(f"{folder}/{name}" if uses[name] > 1 and folder else name for name in own)
        if twice := taken.intersection(new):
            cause = f"the sample {min(twice)!r} is also in an earlier file"
            raise file.error(cause, "Give each file once, and each sample a name of its own.")
        taken.update(new)
        renamed.append(new)
    return renamed

"""What each of a mix of files is. Its content says so, unless the user does."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from copy import copy
from dataclasses import dataclass, field
from itertools import permutations

from bubbles import formats
from bubbles.core.errors import OptionError
from bubbles.formats import reads
from bubbles.formats.annotations import DIALECTS
from bubbles.formats.report import Kind, Notes
from bubbles.formats.source import Source
from bubbles.splicing.alignments.detection import alignment_format
from bubbles.splicing.options import ALIGNMENT_FORMATS, GRAPH_FORMATS, SEQUENCE_FORMATS

#: Each is a field of :class:`Inputs`.
ROLES = {
    "annotations": "annotation",
    "alignments": "alignments",
    "indexes": "index",
    "junctions": "junction counts",
    "abundances": "abundances of transcripts",
    "results": "another tool's events",
    "tables": "groups of samples",
    "aliases": "aliases of chromosomes",
    "sequences": "genome or reads",
    "graphs": "de Bruijn graph",
}
# KisSplice's reader finds these by itself.
_COMPANIONS = (".nodes", ".abundance")
_ENDINGS = {
    "sequences": (".fa", ".fasta", ".fna", ".fq", ".fastq"),
    "junctions": ("sj.out.tab", ".junc"),
    "alignments": (".sam", ".bam", ".cram"),
}
_NO_TABLES = ("gtf", "gff3", "reads", *GRAPH_FORMATS)
_FILTERED = re.compile(r"_C[\d.]+\.edges$")


@dataclass
class Inputs:
    """Files by their role. Sequences that come with an annotation are its genome."""

    annotations: list[Source] = field(default_factory=list)
    junctions: list[Source] = field(default_factory=list)
    sequences: list[Source] = field(default_factory=list)
    graphs: list[Source] = field(default_factory=list)
    #: Any other table. It gives groups of samples, unless it names transcripts or chromosomes.
    tables: list[Source] = field(default_factory=list)
    #: The format of the annotation or the graph, where the user named it.
    format: str | None = None
    alignments: list[Source] = field(default_factory=list)
    indexes: list[Source] = field(default_factory=list)
    results: list[Source] = field(default_factory=list)
    abundances: list[Source] = field(default_factory=list)
    aliases: list[Source] = field(default_factory=list)
    #: The files that go with KisSplice's edges.
    companions: list[Source] = field(default_factory=list)
    #: The names of the files whose role the user gave.
    stated: set[str] = field(default_factory=set)

    @classmethod
    def of(
        cls,
        sources: Sequence[Source],
        input_format: str | None = None,
        roles: Mapping[str, str] | None = None,
    ) -> Inputs:
        """``input_format`` names the format of the first file, or of all if it is one of reads.

        ``roles`` gives the role of some files, by their names.
        """
        roles = roles or {}
        inputs = cls(format=input_format, stated=set(roles))
        for unknown in set(roles.values()) - ROLES.keys():
            raise OptionError(f"There is no role {unknown!r}. Use one of: {', '.join(ROLES)}.")
        for place, source in enumerate(sources):
            is_named = place == 0 or input_format in SEQUENCE_FORMATS
            role = roles.get(source.name) or _role(source, input_format if is_named else None)
            getattr(inputs, role).append(source)
        inputs._prefer_filtered_edges()
        inputs._find_junction_beds()
        return inputs

    def add(self, role: str, sources: Sequence[Source]) -> None:
        """Take more files, whose role the user gave."""
        getattr(self, role).extend(sources)
        self.stated.update(source.name for source in sources)

    def _prefer_filtered_edges(self) -> None:
        """KisSplice writes its edges before and after its filter, and searches the latter."""
        for plain, filtered in permutations(self.graphs, 2):
            if _FILTERED.subn(".edges", filtered.plain_name) == (plain.plain_name, 1):
                left_out = f"{plain.plain_name} is this graph before its filter, and was left out."
                filtered.notes.add(Kind.UNREAD, left_out)
                self.graphs.remove(plain)
                return

    def _find_junction_beds(self) -> None:
        """Beside an annotation, a BED file of nothing but scored pairs of blocks is junctions."""
        if len(self.annotations) > 1:
            from bubbles.splicing.inputs.junctions import junction_format

            free = [source for source in self.annotations if source.name not in self.stated]
            found = [each for each in free if junction_format(each, beside_genes=True)]
            if len(found) < len(self.annotations):
                self.annotations = [each for each in self.annotations if each not in found]
                self.junctions += found

    @property
    def beside_annotation(self) -> list[Source]:
        """The files that mean nothing without an annotation."""
        return [*self.junctions, *self.alignments, *self.results, *self.abundances, *self.aliases]

    @property
    def for_splicing(self) -> list[Source]:
        """All but graphs. A plain table gives groups beside samples, and else is an edge list."""
        own = [*self.annotations, *self.beside_annotation, *self.indexes, *self.sequences]
        if self.beside_annotation or self.sequences:
            own += self.tables
        return own

    def warnings(self) -> list[str]:
        sources = (source for role in ROLES for source in getattr(self, role))
        return [sentence for source in sources for sentence in source.notes.warnings()]


def _role(source: Source, named: str | None) -> str:
    name = source.plain_name.lower()
    if named is None:
        if name.endswith(_COMPANIONS):
            return "companions"
        if kind := alignment_format(source):
            return "indexes" if kind == "index" else "alignments"
    found = named or _graph_format(source)
    is_workbook = source.compression == "workbook"
    is_of_reads = not is_workbook and source.head.lstrip().startswith((">", "@"))
    may_be_table = named is None and found not in _NO_TABLES and not is_of_reads
    if may_be_table and (role := _role_of_table(source)):
        return role
    if found == "fai":
        return "indexes"
    if found in DIALECTS:
        return "annotations"
    if found in ALIGNMENT_FORMATS:
        return "alignments"
    if found in (*SEQUENCE_FORMATS, "reads"):
        return "sequences"
    if named or found in GRAPH_FORMATS:
        return "graphs"
    if is_of_reads or (not is_workbook and reads.is_bare(source)):
        return "sequences"
    return next((role for role, endings in _ENDINGS.items() if name.endswith(endings)), "tables")


def _graph_format(source: Source) -> str:
    """Doubts about a table's shape as a graph are no concern here, so they go to other notes."""
    probe = copy(source)
    probe.notes = Notes(source.name)
    return formats.detect(probe).name


def _role_of_table(source: Source) -> str | None:
    # Only a table waits for these imports.
    from bubbles.splicing.inputs.abundances import abundance_format
    from bubbles.splicing.inputs.aliases import is_alias_table
    from bubbles.splicing.inputs.junctions import junction_format
    from bubbles.splicing.inputs.tool_results import results_format

    if results_format(source):
        return "results"
    if abundance_format(source):
        return "abundances"
    if junction_format(source):
        return "junctions"
    return "aliases" if is_alias_table(source) else None

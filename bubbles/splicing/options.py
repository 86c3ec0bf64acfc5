"""The choices that settle which events are listed."""

from __future__ import annotations

from typing import NamedTuple

from bubbles.core.errors import OptionError
from bubbles.formats.options import ReadOptions

#: The formats of reads, and those of graphs whose vertices can have sequences.
SEQUENCE_FORMATS = ("fasta", "fastq")
GRAPH_FORMATS = ("gfa", "bcalm", "fastg", "kissplice", "dot", "graphml", "gml", "json", "workspace")
ALIGNMENT_FORMATS = ("bam", "cram", "sam")
#: Which strand a fragment's first read has: either, its transcript's, or the other (as in dUTP).
STRANDEDNESS = ("unstranded", "forward", "reverse")
DEFAULT_K = 41
MODERATED = "moderated"
SINGLE = "single"
#: The tests between two groups, the default first.
TESTS = {
    MODERATED: "Tests only the events that vary, takes the usual scatter between replicates from "
    "all of them, and allows for a difference in 3′ bias.",
    SINGLE: "Tests every event, each by its own scatter alone.",
}
#: What an annotation's event can hold. A complex one may hold several.
KINDS = {
    "skipping": "skipped exons",
    "retention": "retained introns",
    "donor": "alternative donor",
    "acceptor": "alternative acceptor",
    "exclusive": "mutually exclusive exons",
    "first": "alternative start",
    "last": "alternative end",
}
ANNOTATION_TYPES = {
    "SE": "skipped exon",
    "A5": "alternative donor",
    "A3": "alternative acceptor",
    "MX": "mutually exclusive exons",
    "RI": "retained intron",
    "AF": "alternative first exon",
    "AL": "alternative last exon",
    "complex": "complex",
}
SEQUENCE_TYPES = {
    "0a": "SNP",
    "0b": "several SNPs",
    "1": "alternative splicing",
    "2": "inexact tandem repeat",
    "3": "short indel",
    "4": "other",
}


class EventOptions(NamedTuple):
    """Where KisSplice has an option, the default is its default."""

    #: For an annotation: only these genes, by name or ID.
    genes: tuple[str, ...] = ()
    #: Let a junction that the annotation lacks join its gene if it has so many reads in all.
    new_junctions: int | None = None
    #: For reads: the length of k-mers, and how often one must occur. A graph has its own k.
    k: int | None = None
    min_count: int = 2
    min_relative_coverage: float = 0.05
    max_branching: int = 5
    #: The bases of the shorter leg: 2k − 8 and 2k + 1 unless given.
    min_length: int | None = None
    max_length: int | None = None
    #: Take the bubbles of these generators, rather than those of the bounded search.
    methods: tuple[str, ...] = ()
    seeds: tuple[int, ...] = (0,)
    #: Two groups or samples to compare: the second less the first.
    contrast: tuple[str, str] | None = None
    #: The samples to use, of all that the files hold. With none, all are.
    samples: tuple[str, ...] = ()
    #: How the files are written, where the user says so.
    encoding: str | None = None
    delimiter: str | None = None
    sheet: str | None = None
    #: The column of the table of groups to take.
    group_by: str | None = None
    strandedness: str = STRANDEDNESS[0]
    #: Make one gene of the transcripts whose exons overlap, whatever the annotation says.
    join_overlapping: bool = False
    #: The transcripts whose exon numbers the wording uses in their genes.
    numbering: tuple[str, ...] = ()
    #: One of ``TESTS``.
    test: str = MODERATED
    #: The column of the table of groups that pairs the contrast's samples.
    paired_by: str | None = None
    #: Alignments count from this mapping quality on, and perhaps if they map to several places.
    min_mapq: int = 0
    multimappers: bool = False
    #: Let a retained intron that the annotation lacks join its gene if reads cover it.
    new_retentions: bool = False

    @property
    def adds_transcripts(self) -> bool:
        return self.new_junctions is not None or self.new_retentions

    @property
    def reading(self) -> ReadOptions:
        return ReadOptions(encoding=self.encoding, delimiter=self.delimiter, sheet=self.sheet)

    def checked(self) -> EventOptions:
        least = {
            "new_junctions": 1,
            "min_count": 1,
            "max_branching": 0,
            "min_mapq": 0,
            "max_length": 1,
        }
        for name, floor in least.items():
            if (value := getattr(self, name)) is not None and value < floor:
                raise OptionError(f"{name} is {value}. It must be {floor} or more.")
        if not 0 <= self.min_relative_coverage < 1:
            share = self.min_relative_coverage
            raise OptionError(f"The relative coverage is {share}. Give a share from 0 to below 1.")
        if self.contrast is not None and len(self.contrast) != 2:
            raise OptionError("A contrast is two groups with a comma between them, as in ctrl,kd.")
        if self.strandedness not in STRANDEDNESS:
            known = ", ".join(STRANDEDNESS)
            raise OptionError(f"There is no strandedness {self.strandedness!r}. Use: {known}.")
        if self.test not in TESTS:
            raise OptionError(f"There is no test {self.test!r}. Use: {', '.join(TESTS)}.")
        if self.paired_by is not None and self.contrast is None:
            raise OptionError("--paired-by pairs the samples of a contrast. Give --contrast A,B.")
        return self

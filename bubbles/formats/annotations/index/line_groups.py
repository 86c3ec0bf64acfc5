"""Groups of neighbouring lines that belong together, and the gene of each, in GTF and in GFF3."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple
from urllib.parse import unquote

import numpy as np

from bubbles.core.arrays import Array
from bubbles.formats.annotations import gff3, gtf
from bubbles.formats.annotations.columns import EXON, PARTS
from bubbles.formats.annotations.index.lines import (
    ATTRIBUTES,
    CHROMOSOME,
    END,
    KIND,
    START,
    STRAND,
    CellSpans,
    FeatureLines,
    IrregularError,
    mixed,
)

#: What a line describes. From ``OTHER_PART`` on, it is a part of a transcript.
OTHER, LANDMARK, GENE, OTHER_PART, EXON_PART = range(5)
STRANDS = "+-."
_STRAND_OF_BYTE = np.array([STRANDS.find(chr(code).replace("?", ".")) for code in range(256)])
#: Higher than any position or number of a line.
FAR = 2**62
#: The hash of an ID that a line does not have.
NO_ID = 0
_NO_GROUP = -1
# A gene, a primary transcript, a microRNA and its exon are four.
_MOST_LEVELS = 6


class ChunkPlace(NamedTuple):
    number: int
    first_line: int


class LineGroups(NamedTuple):
    """A group is neighbouring lines with one chromosome, parent, ID and strand.

    Each field has an entry for each group.
    """

    #: The number of its chunk, its bytes there, and the number of its first line in the file.
    chunk: Array
    begin: Array
    end: Array
    line: Array
    #: Hashes of its chromosome, of the ID that it hangs from, and of its own ID.
    chromosome: Array
    parent: Array
    own: Array
    #: A place in ``STRANDS``.
    strand: Array
    #: The highest that any of its lines has.
    kind: Array
    #: The lowest and highest base of its exons, and of all its parts.
    exon_low: Array
    exon_high: Array
    low: Array
    high: Array

    @classmethod
    def joined(cls, pieces: Sequence[LineGroups]) -> LineGroups:
        return cls(*map(np.concatenate, zip(*pieces, strict=True)))

    def take(self, places: Array | slice) -> LineGroups:
        return LineGroups._make(column[places] for column in self)


def _groups_of(
    lines: FeatureLines,
    place: ChunkPlace,
    chromosomes: Array,
    parents: Array,
    ids: Array,
    kinds: Array,
) -> LineGroups:
    """The arrays have an entry for each line."""
    strands = _strands(lines)
    firsts = _changes_in(chromosomes, parents, ids, strands)
    lasts = np.append(firsts[1:], len(lines)) - 1
    starts = lines.numbers(lines.column(START))
    ends = lines.numbers(lines.column(END))
    is_exon = kinds == EXON_PART
    is_part = kinds >= OTHER_PART
    return LineGroups(
        chunk=np.full(len(firsts), place.number),
        begin=lines.begins[firsts],
        end=lines.ends[lasts] + 1,
        line=lines.places[firsts] + place.first_line,
        chromosome=chromosomes[firsts],
        parent=parents[firsts],
        own=ids[firsts],
        strand=strands[firsts],
        kind=np.maximum.reduceat(kinds, firsts),
        exon_low=np.minimum.reduceat(np.where(is_exon, starts, FAR), firsts),
        exon_high=np.maximum.reduceat(np.where(is_exon, ends, 0), firsts),
        low=np.minimum.reduceat(np.where(is_part, starts, FAR), firsts),
        high=np.maximum.reduceat(np.where(is_part, ends, 0), firsts),
    )


def _changes_in(*columns: Array) -> Array:
    """The first line, and each in which a column differs from the line before."""
    changes = np.any([column[1:] != column[:-1] for column in columns], axis=0)
    return np.flatnonzero(np.concatenate([[True], changes]))


def _part_kind(kind: str) -> int:
    part = PARTS.get(kind.strip().lower())
    if part is None:
        return OTHER
    return EXON_PART if part == EXON else OTHER_PART


def _gff3_kind(text: str) -> int:
    kind = text.strip().lower()
    if kind in gff3.LANDMARKS:
        return LANDMARK
    return GENE if gff3.is_gene(kind) else _part_kind(kind)


def _strands(lines: FeatureLines) -> Array:
    strands = _STRAND_OF_BYTE[lines.letters(lines.column(STRAND))]
    if strands.min() < 0:
        raise IrregularError
    return strands


class GeneNames(NamedTuple):
    id: str
    #: Empty if the gene's first line has none.
    name: str
    others: tuple[str, ...] = ()


class Lister(ABC):
    """Takes in a file's chunks in order, and keeps the names that it meets."""

    def __init__(self) -> None:
        #: By their hashes.
        self.genes: dict[int, GeneNames] = {}
        self.chromosomes: dict[int, str] = {}
        self.aliases: dict[str, str] = {}

    @abstractmethod
    def take(self, lines: FeatureLines, place: ChunkPlace) -> LineGroups: ...

    @abstractmethod
    def genes_and_transcripts(self, groups: LineGroups) -> tuple[Array, Array]:
        """The hash of each group's gene, or ``NO_ID``, and that of its transcript."""

    @abstractmethod
    def may_be_named(self, gene: int, chunks: list[int]) -> bool:
        """Whether a gene whose first line has no name may get one from its other lines."""

    def _chromosomes_of(self, lines: FeatureLines) -> Array:
        cells = lines.column(CHROMOSOME)
        hashes = lines.hashes(cells)
        firsts = _changes_in(hashes)
        for code, name in zip(hashes[firsts].tolist(), lines.texts(cells, firsts), strict=True):
            self.chromosomes[code] = name
            if name != unquote(name).strip() or name.startswith(("track ", "browser ")):
                raise IrregularError
        return hashes


class GtfLister(Lister):
    """Every line names its gene."""

    def __init__(self) -> None:
        super().__init__()
        self._named_later: set[int] = set()

    def take(self, lines: FeatureLines, place: ChunkPlace) -> LineGroups:
        id_cells = lines.values(b'gene_id "', b'"')
        genes = lines.hashes(id_cells)
        if not genes.all() or (id_cells.ends == lines.ends).any():
            raise IrregularError
        kinds = lines.meanings(lines.column(KIND), _part_kind)
        transcripts = lines.hashes(lines.values(b'transcript_id "', b'"'))
        chromosomes = self._chromosomes_of(lines)
        firsts = _changes_in(genes)
        bounds = pairwise([*lines.begins[firsts].tolist(), len(lines.chunk)])
        ids = lines.texts(id_cells, firsts)
        first_attributes = lines.texts(lines.column(ATTRIBUTES), firsts)
        for gene, (begin, end), gene_id, attributes in zip(
            genes[firsts].tolist(), bounds, ids, first_attributes, strict=True
        ):
            if gene not in self.genes:
                self.genes[gene] = GeneNames(gene_id, gtf.gene_name_in(attributes))
            if not self.genes[gene].name and gtf.has_gene_name(lines.chunk[begin:end].decode()):
                self._named_later.add(gene)
        return _groups_of(lines, place, chromosomes, genes, transcripts, kinds)

    def genes_and_transcripts(self, groups: LineGroups) -> tuple[Array, Array]:
        return groups.parent, groups.own

    def may_be_named(self, gene: int, chunks: list[int]) -> bool:
        return gene in self._named_later


class Gff3Lister(Lister):
    """A line reaches its gene through ``Parent``. IDs count within their chromosome."""

    def __init__(self) -> None:
        super().__init__()
        self._chunks_with_names: set[int] = set()

    def take(self, lines: FeatureLines, place: ChunkPlace) -> LineGroups:
        chromosomes = self._chromosomes_of(lines)
        kinds = lines.meanings(lines.column(KIND), _gff3_kind)

        def hashed(cells: CellSpans) -> Array:
            is_given = cells.ends > cells.begins
            return np.where(is_given, mixed(chromosomes, lines.hashes(cells)), NO_ID)

        possible_parents = np.flatnonzero((kinds < OTHER_PART) & (kinds != LANDMARK))
        ids = hashed(lines.values(b"ID=", b";", possible_parents))
        parents = hashed(lines.values(b"Parent=", b";"))
        if not parents[kinds >= OTHER_PART].all():
            raise IrregularError
        attributes = lines.column(ATTRIBUTES)
        landmarks = np.flatnonzero(kinds == LANDMARK)
        for code, text in zip(
            chromosomes[landmarks].tolist(), lines.texts(attributes, landmarks), strict=True
        ):
            for alias in gff3.aliases_in(text):
                self.aliases.setdefault(alias, self.chromosomes[code])
        genes = np.flatnonzero((kinds == GENE) & (ids != NO_ID))
        for code, text in zip(ids[genes].tolist(), lines.texts(attributes, genes), strict=True):
            self.genes.setdefault(code, GeneNames(*gff3.gene_names_in(text)))
        if b"gene_name" in lines.chunk or b"gene=" in lines.chunk:
            self._chunks_with_names.add(place.number)
        return _groups_of(lines, place, chromosomes, parents, ids, kinds)

    def genes_and_transcripts(self, groups: LineGroups) -> tuple[Array, Array]:
        """Each part must lead, by IDs that stand once, to a gene that has no parent."""
        # Each of these has an entry for each group.
        parents = _parent_groups(groups)
        ancestors = np.arange(len(parents))
        is_part = groups.kind >= OTHER_PART
        is_gene = groups.kind == GENE
        for level in range(_MOST_LEVELS):
            above = parents[ancestors]
            climbs = above != _NO_GROUP
            # What looks like a gene can be the transcript of a gene, but is nothing higher up.
            is_transcript = (level == 1) & is_gene[above]
            if (is_part & climbs & is_gene[ancestors] & ~is_transcript).any():
                raise IrregularError
            ancestors = np.where(climbs, above, ancestors)
        genes = groups.own[ancestors]
        has_gene = is_gene[ancestors] & (groups.parent[ancestors] == NO_ID) & (genes != NO_ID)
        if not has_gene[is_part].all():
            raise IrregularError
        return np.where(has_gene, genes, NO_ID), groups.parent

    def may_be_named(self, gene: int, chunks: list[int]) -> bool:
        return not self._chunks_with_names.isdisjoint(chunks)


def _parent_groups(groups: LineGroups) -> Array:
    """For each group, the only one that has its parent's ID, or ``_NO_GROUP``."""
    with_id = np.flatnonzero(groups.own != NO_ID)
    if not len(with_id):
        raise IrregularError
    with_id = with_id[np.argsort(groups.own[with_id])]
    ids = groups.own[with_id]
    begins = ids.searchsorted(groups.parent)
    ends = ids.searchsorted(groups.parent, "right")
    return np.where(ends - begins == 1, with_id.take(begins, mode="clip"), _NO_GROUP)

"""Groups of neighbouring lines that belong together, and the gene of each, in GTF and in GFF3."""

from __future__ import annotations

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
    FeatureLines,
    IrregularError,
    mixed,
)

#: What a line describes. From ``OTHER_PART`` on, it is a part of a transcript.
OTHER, LANDMARK, GENE, OTHER_PART, EXON_PART = range(5)
STRANDS = "+-."
_STRAND_OF_BYTE = np.array([STRANDS.find(chr(code).replace("?", ".")) for code in range(256)])
_FAR = 2**62


class Runs(NamedTuple):
    """Each field has an entry for each run."""

    #: The number of its chunk, its bytes there, and the number of its first line in the file.
    chunk: Array
    begin: Array
    end: Array
    line: Array
    #: Hashes of its chromosome, of the ID that it hangs from, and of its own ID, or 0.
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
    def joined(cls, pieces: Sequence[Runs]) -> Runs:
        return cls(*map(np.concatenate, zip(*pieces, strict=True)))


def runs_of(
    lines: FeatureLines,
    place: tuple[int, int],
    labels: tuple[Array, Array, Array],
    kinds: Array,
) -> Runs:
    """``place`` is the chunk's number and that of its first line.

    A run ends where the strand or one of the ``labels`` changes: chromosome, parent and own ID.
    """
    strands = _strands(lines)
    heads = changes_in(*labels, strands)
    starts, ends = (lines.numbers(lines.column(column)) for column in (START, END))
    spans = [
        extreme.reduceat(np.where(kinds >= least, positions, none), heads)
        for least in (EXON_PART, OTHER_PART)
        for extreme, positions, none in [(np.minimum, starts, _FAR), (np.maximum, ends, 0)]
    ]
    return Runs(
        np.full(len(heads), place[0]),
        lines.begins[heads],
        lines.ends[np.append(heads[1:], len(lines)) - 1] + 1,
        lines.places[heads] + place[1],
        labels[0][heads],
        labels[1][heads],
        labels[2][heads],
        strands[heads],
        np.maximum.reduceat(kinds, heads),
        *spans,
    )


def changes_in(*columns: Array) -> Array:
    """The first line, and each in which a column differs from the line before."""
    changes = np.any([column[1:] != column[:-1] for column in columns], axis=0)
    return np.flatnonzero(np.concatenate([[True], changes]))


def part_kind(kind: str) -> int:
    part = PARTS.get(kind.strip().lower())
    return OTHER if part is None else EXON_PART if part == EXON else OTHER_PART


def _strands(lines: FeatureLines) -> Array:
    strands = _STRAND_OF_BYTE[lines.letters(lines.column(STRAND))]
    if strands.min() < 0:
        raise IrregularError
    return strands


# A gene, a primary transcript, a microRNA and its exon are four.
_MOST_LEVELS = 6


class Names(NamedTuple):
    id: str
    #: Empty if the gene's first line has none.
    name: str
    others: tuple[str, ...] = ()


class Lister:
    """Takes in a file's chunks in order."""

    def __init__(self) -> None:
        #: By their hashes.
        self.genes: dict[int, Names] = {}
        self.chromosomes: dict[int, str] = {}
        self.aliases: dict[str, str] = {}

    def take(self, lines: FeatureLines, place: tuple[int, int]) -> Runs:
        raise NotImplementedError

    def genes_and_transcripts(self, runs: Runs) -> tuple[Array, Array]:
        """The hash of each run's gene, or 0 if it has none, and that of its transcript."""
        raise NotImplementedError

    def may_be_named(self, gene: int, chunks: list[int]) -> bool:
        """Whether a gene whose first line has no name may get one from its other lines."""
        raise NotImplementedError

    def _chromosomes_of(self, lines: FeatureLines) -> Array:
        cells = lines.column(CHROMOSOME)
        hashes = lines.hashes(cells)
        heads = changes_in(hashes)
        for code, name in zip(hashes[heads].tolist(), lines.texts(cells, heads), strict=True):
            self.chromosomes[code] = name
            if name != unquote(name).strip() or name.startswith(("track ", "browser ")):
                raise IrregularError
        return hashes


class GtfLister(Lister):
    """Every line names its gene."""

    def __init__(self) -> None:
        super().__init__()
        self._named_later: set[int] = set()

    def take(self, lines: FeatureLines, place: tuple[int, int]) -> Runs:
        ids = lines.values(b'gene_id "', b'"')
        genes = lines.hashes(ids)
        if not genes.all() or (ids.ends == lines.ends).any():
            raise IrregularError
        kinds = lines.meanings(lines.column(KIND), part_kind)
        transcripts = lines.hashes(lines.values(b'transcript_id "', b'"'))
        labels = self._chromosomes_of(lines), genes, transcripts
        heads = changes_in(genes)
        bounds = pairwise([*lines.begins[heads].tolist(), len(lines.chunk)])
        texts = lines.texts(ids, heads), lines.texts(lines.column(ATTRIBUTES), heads)
        for gene, (begin, end), own, attributes in zip(
            genes[heads].tolist(), bounds, *texts, strict=True
        ):
            if (names := self.genes.get(gene)) is None:
                names = self.genes[gene] = Names(own, gtf.gene_name_in(attributes))
            if not names.name and gtf.has_gene_name(lines.chunk[begin:end].decode()):
                self._named_later.add(gene)
        return runs_of(lines, place, labels, kinds)

    def genes_and_transcripts(self, runs: Runs) -> tuple[Array, Array]:
        return runs.parent, runs.own

    def may_be_named(self, gene: int, chunks: list[int]) -> bool:
        return gene in self._named_later


class Gff3Lister(Lister):
    """A line reaches its gene through ``Parent``. IDs count within their chromosome."""

    def __init__(self) -> None:
        super().__init__()
        self._chunks_with_names: set[int] = set()

    def take(self, lines: FeatureLines, place: tuple[int, int]) -> Runs:
        chromosomes = self._chromosomes_of(lines)
        kinds = lines.meanings(lines.column(KIND), _gff3_kind)
        ids = lines.values(b"ID=", b";", np.flatnonzero((kinds < OTHER_PART) & (kinds != LANDMARK)))
        own, parents = (
            np.where(cells.ends > cells.begins, mixed(chromosomes, lines.hashes(cells)), 0)
            for cells in (ids, lines.values(b"Parent=", b";"))
        )
        if not parents[kinds >= OTHER_PART].all():
            raise IrregularError
        attributes = lines.column(ATTRIBUTES)
        landmarks, genes = (
            np.flatnonzero(kinds == LANDMARK),
            np.flatnonzero((kinds == GENE) & (own != 0)),
        )
        for code, text in zip(
            chromosomes[landmarks].tolist(), lines.texts(attributes, landmarks), strict=True
        ):
            for alias in gff3.aliases_in(text):
                self.aliases.setdefault(alias, self.chromosomes[code])
        for code, text in zip(own[genes].tolist(), lines.texts(attributes, genes), strict=True):
            self.genes.setdefault(code, Names(*gff3.gene_names_in(text)))
        if b"gene_name" in lines.chunk or b"gene=" in lines.chunk:
            self._chunks_with_names.add(place[0])
        return runs_of(lines, place, (chromosomes, parents, own), kinds)

    def genes_and_transcripts(self, runs: Runs) -> tuple[Array, Array]:
        """Each part must lead, by IDs that stand once, to a gene that has no parent."""
        nodes = np.flatnonzero(runs.own)
        nodes = nodes[np.argsort(runs.own[nodes])]
        ids = runs.own[nodes]
        if not len(ids):
            raise IrregularError
        low, high = ids.searchsorted(runs.parent), ids.searchsorted(runs.parent, "right")
        above = np.where(high - low == 1, nodes[np.minimum(low, len(ids) - 1)], -1)
        top = np.arange(len(above))
        is_part, is_gene = runs.kind >= OTHER_PART, runs.kind == GENE
        for level in range(_MOST_LEVELS):
            climbs = above[top] >= 0
            # What looks like a gene can be the transcript of a gene, but is nothing higher up.
            is_transcript = (level == 1) & is_gene[above[top]]
            if (is_part & climbs & is_gene[top] & ~is_transcript).any():
                raise IrregularError
            top = np.where(climbs, above[top], top)
        has_gene = is_gene[top] & (runs.parent[top] == 0) & (runs.own[top] != 0)
        if not has_gene[is_part].all():
            raise IrregularError
        return np.where(has_gene, runs.own[top], 0), runs.parent

    def may_be_named(self, gene: int, chunks: list[int]) -> bool:
        return not self._chunks_with_names.isdisjoint(chunks)


def _gff3_kind(text: str) -> int:
    kind = text.strip().lower()
    if kind in gff3.LANDMARKS:
        return LANDMARK
    return GENE if gff3.is_gene(kind) else part_kind(kind)

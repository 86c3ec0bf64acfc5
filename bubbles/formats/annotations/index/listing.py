"""The list of a file's genes, whose transcripts wait to be parsed."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from bubbles.core.arrays import Array
from bubbles.core.errors import InputError
from bubbles.core.work import spend
from bubbles.formats.annotations import gff3, gtf
from bubbles.formats.annotations.genes import (
    Annotation,
    Gene,
    Span,
    Transcript,
    UnparsedTranscripts,
)
from bubbles.formats.annotations.index.line_groups import (
    EXON_PART,
    FAR,
    NO_ID,
    OTHER_PART,
    STRANDS,
    ChunkPlace,
    GeneNames,
    Gff3Lister,
    GtfLister,
    LineGroups,
    Lister,
)
from bubbles.formats.annotations.index.lines import FeatureLines, IrregularError, mixed
from bubbles.formats.annotations.index.text import ChunkStore, StoredLines, made_in_background
from bubbles.formats.source import Source

_DIALECTS: dict[str, tuple[type[Lister], Callable[[Source], Annotation]]] = {
    "gtf": (GtfLister, gtf.parse),
    "gff3": (Gff3Lister, gff3.parse),
}
_SEARCHES_KEPT = 16


def list_genes(source: Source, dialect: str) -> Annotation | None:
    """The annotation that a full read gives, or None if it takes a full read to know."""
    if dialect not in _DIALECTS:
        return None
    lister_class, parse = _DIALECTS[dialect]
    lister = lister_class()
    store = ChunkStore()

    def parse_lines(pieces: Iterable[StoredLines]) -> Annotation:
        return parse(store.excerpt(source, pieces))

    chunks = made_in_background(FeatureLines(store.keep(chunk)) for chunk in source.chunks())
    try:
        genes = _Families(_line_groups(chunks, lister), lister, store, parse_lines).genes()
    except IrregularError:
        return None
    return Annotation(genes, lister.aliases) if genes else None


def _line_groups(chunks: Iterable[FeatureLines], lister: Lister) -> LineGroups:
    pieces = []
    first_line = 1
    for number, lines in enumerate(chunks):
        if len(lines):
            pieces.append(lister.take(lines, ChunkPlace(number, first_line)))
        first_line += lines.count
    if not pieces:
        raise IrregularError
    return LineGroups.joined(pieces)


class _Outline(NamedTuple):
    """What is known of a family before its lines are parsed."""

    family: int
    #: The line of its first part.
    line: int
    #: Hashes.
    gene: int
    chromosome: int
    strand: int
    #: Whether it has exons and one strand, and so is surely one gene.
    is_one_gene: bool
    #: 0 if only parsing tells its number of transcripts and its span.
    transcripts: int
    low: int
    high: int


class _Families:
    """A family is the lines of one gene ID on one chromosome. Nearly always it is one gene."""

    def __init__(
        self,
        groups: LineGroups,
        lister: Lister,
        store: ChunkStore,
        parse: Callable[[Iterable[StoredLines]], Annotation],
    ) -> None:
        self._lister = lister
        self._store = store
        self._parse = parse
        genes, transcripts = lister.genes_and_transcripts(groups)
        keys = mixed(genes, groups.chromosome)
        order = np.flatnonzero(genes != NO_ID)
        if not len(order):
            raise IrregularError
        order = order[np.argsort(keys[order], kind="stable")]
        keys = keys[order]
        is_first = np.concatenate([[True], keys[1:] != keys[:-1]])
        #: These have an entry for each group that has a gene, family by family.
        self._groups = groups.take(order)
        self._genes = genes[order]
        self._transcripts = transcripts[order]
        self._family = np.cumsum(is_first) - 1
        #: The first group of each family.
        self._firsts = np.flatnonzero(is_first)
        self._bounds = [*self._firsts.tolist(), len(order)]
        self.mentioning = lru_cache(maxsize=_SEARCHES_KEPT)(self._find_mentions)

    def genes(self) -> tuple[Gene, ...]:
        """In the order of their first parts."""
        lister = self._lister
        families_of_gene = Counter(self._genes[self._firsts].tolist())
        # Two lists, since a pair for each gene would keep the garbage collector busy.
        lines: list[int] = []
        found: list[Gene] = []
        for outline in self._outlines():
            family = outline.family
            names = lister.genes[outline.gene]
            is_named_later = not names.name and lister.may_be_named(
                outline.gene, self._groups.chunk[self._places_of(family)].tolist()
            )
            if is_named_later and families_of_gene[outline.gene] > 1:
                raise IrregularError  # Its name may stand on another chromosome.
            if outline.is_one_gene and not is_named_later:
                lines.append(outline.line)
                found.append(self._unparsed_gene(outline, names))
                continue
            for first_line, gene in self._parsed_now(family, names):
                lines.append(first_line)
                found.append(gene)
        return tuple(found[place] for place in np.argsort(lines).tolist())

    def parsed(self, family: int) -> tuple[Gene, ...]:
        own = self._groups.take(self._places_of(family))
        columns = (column.tolist() for column in (own.chunk, own.begin, own.end, own.line))
        return self._parse(map(StoredLines, *columns)).genes

    def _outlines(self) -> Iterator[_Outline]:
        """For the families that have a part of a transcript."""
        groups = self._groups
        is_part = groups.kind >= OTHER_PART
        # From here on, each array has an entry for each family.
        kinds = self._most(groups.kind)
        strands = self._least(groups.strand, is_part)
        has_one_strand = strands == self._most(np.where(is_part, groups.strand, 0))
        low = self._least(groups.exon_low)
        high = self._most(groups.exon_high)
        with_exons = self._count_transcripts(groups.kind == EXON_PART)
        is_known = with_exons == self._count_transcripts(is_part)
        is_known &= (low == self._least(groups.low)) & (high == self._most(groups.high))
        is_known &= ~self._most(is_part & (self._transcripts == NO_ID))
        columns = [
            np.arange(len(kinds)),
            self._least(groups.line, is_part),
            self._genes[self._firsts],
            groups.chromosome[self._firsts],
            strands,
            has_one_strand & (kinds == EXON_PART),
            np.where(is_known, with_exons, 0),
            low,
            high,
        ]
        return map(_Outline, *(column[kinds >= OTHER_PART].tolist() for column in columns))

    def _unparsed_gene(self, outline: _Outline, names: GeneNames) -> Gene:
        if outline.transcripts:
            span = outline.low, outline.high
            transcripts = _Listed(self, outline.family, outline.transcripts, span)
        else:
            transcripts = _Listed(self, outline.family, None, None)
        chromosome = self._lister.chromosomes[outline.chromosome]
        strand = STRANDS[outline.strand]
        return Gene(names.id, names.name or names.id, chromosome, strand, transcripts, names.others)

    def _parsed_now(self, family: int, names: GeneNames) -> Iterator[tuple[int, Gene]]:
        """Each of its genes, with the line of its first part."""
        own = self._groups.take(self._places_of(family))
        try:
            genes = self.parsed(family)
        except InputError:  # These lines alone may lack what the whole file has.
            raise IrregularError from None
        for gene in genes:
            is_its = (own.kind >= OTHER_PART) & (own.strand == STRANDS.index(gene.strand))
            yield int(own.line[is_its].min()), gene._replace(name=names.name or gene.name)

    def _find_mentions(self, word: bytes) -> set[int]:
        """The families whose lines hold a word, which is given in lower case, in any case."""
        groups = self._groups
        found: set[int] = set()
        for number, chunk in enumerate(self._store.chunks()):
            spend(len(chunk))
            text = chunk.lower()
            if word not in text:
                continue
            here = np.flatnonzero(groups.chunk == number)
            columns = (column[here].tolist() for column in (self._family, groups.begin, groups.end))
            for family, begin, end in zip(*columns, strict=True):
                if text.find(word, begin, end) >= 0:
                    found.add(family)
        return found

    def _count_transcripts(self, among: Array) -> Array:
        """For each family, the different transcripts of these groups."""
        family = self._family[among]
        pairs = mixed(family.astype(np.uint64), self._transcripts[among])
        _, firsts = np.unique(pairs, return_index=True)
        return np.bincount(family[firsts], minlength=len(self._firsts))

    def _least(self, values: Array, among: Array | bool = True) -> Array:
        """For each family, the least value of its groups."""
        return np.minimum.reduceat(np.where(among, values, FAR), self._firsts)

    def _most(self, values: Array) -> Array:
        return np.maximum.reduceat(values, self._firsts)

    def _places_of(self, family: int) -> slice:
        return slice(self._bounds[family], self._bounds[family + 1])


class _Listed(UnparsedTranscripts):
    def __init__(
        self, families: _Families, family: int, count: int | None, span: Span | None
    ) -> None:
        super().__init__(count, span)
        self._families = families
        self._family = family

    def _parse(self) -> tuple[Transcript, ...]:
        [gene] = self._families.parsed(self._family)
        return tuple(gene.transcripts)

    def may_include(self, name: str) -> bool:
        word = _surest_word(name)
        return not word or self._family in self._families.mentioning(word)


@lru_cache(maxsize=_SEARCHES_KEPT)
def _surest_word(name: str) -> bytes:
    """The longest piece of a name that GFF3 cannot have escaped."""
    words = re.findall(r"[a-z0-9]+", name.casefold()) if name.isascii() else []
    return max(words, key=len, default="").encode()

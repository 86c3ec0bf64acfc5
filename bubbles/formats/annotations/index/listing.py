"""From the runs of a file's lines to its genes, whose transcripts wait to be parsed."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from functools import lru_cache

import numpy as np

from bubbles.core.arrays import Array
from bubbles.core.errors import InputError
from bubbles.core.work import spend
from bubbles.formats.annotations import gff3, gtf
from bubbles.formats.annotations.genes import Annotation, Gene, Transcript, UnparsedTranscripts
from bubbles.formats.annotations.index.line_groups import (
    EXON_PART,
    OTHER_PART,
    STRANDS,
    Gff3Lister,
    GtfLister,
    Lister,
    Names,
    Runs,
)
from bubbles.formats.annotations.index.lines import FeatureLines, IrregularError, mixed
from bubbles.formats.annotations.index.text import ChunkStore, StoredLines, read_ahead
from bubbles.formats.source import Source

_DIALECTS: dict[str, tuple[type[Lister], Callable[[Source], Annotation]]] = {
    "gtf": (GtfLister, gtf.parse),
    "gff3": (Gff3Lister, gff3.parse),
}


def list_genes(source: Source, dialect: str) -> Annotation | None:
    """The annotation that a full read gives, or None if it takes a full read to know."""
    if dialect not in _DIALECTS:
        return None
    lister_class, parse = _DIALECTS[dialect]
    lister, store = lister_class(), ChunkStore()
    try:
        runs = _scan(read_ahead(FeatureLines(store.keep(each)) for each in source.chunks()), lister)
        genes = _Families(
            runs, lister, store, lambda pieces: parse(store.excerpt(source, pieces))
        ).genes()
    except IrregularError:
        return None
    return Annotation(genes, lister.aliases) if genes else None


def _scan(chunks: Iterable[FeatureLines], lister: Lister) -> Runs:
    pieces, line = [], 1
    for number, lines in enumerate(chunks):
        if len(lines):
            pieces.append(lister.take(lines, (number, line)))
        line += lines.count
    if not pieces:
        raise IrregularError
    return Runs.joined(pieces)


class _Families:
    """A family is the runs of one gene ID on one chromosome. Nearly always it is one gene."""

    def __init__(
        self,
        runs: Runs,
        lister: Lister,
        store: ChunkStore,
        parse: Callable[[Iterable[StoredLines]], Annotation],
    ) -> None:
        self._lister, self._store, self._parse = lister, store, parse
        genes, transcripts = lister.genes_and_transcripts(runs)
        families = mixed(genes, runs.chromosome)
        order = np.flatnonzero(genes)
        order = order[np.argsort(families[order], kind="stable")]
        if not len(order):
            raise IrregularError
        self._runs = Runs(*(column[order] for column in runs))
        self._genes, self._transcripts, families = genes[order], transcripts[order], families[order]
        is_first = np.concatenate([[True], families[1:] != families[:-1]])
        self._firsts, self._family = np.flatnonzero(is_first), np.cumsum(is_first) - 1
        self._bounds = [*self._firsts.tolist(), len(order)]
        self.mentioning = lru_cache(maxsize=16)(self._find_mentions)

    def genes(self) -> tuple[Gene, ...]:
        """In the order of their first parts."""
        runs, lister = self._runs, self._lister
        is_part = runs.kind >= OTHER_PART
        first_lines = self._least(runs.line, is_part)
        strands = self._least(runs.strand, is_part)
        is_plain = (strands == -self._least(-runs.strand, is_part)) & (
            self._most(runs.kind) == EXON_PART
        )
        with_parts = np.flatnonzero(self._most(runs.kind) >= OTHER_PART)
        columns = self._genes[self._firsts], runs.chromosome[self._firsts], strands, is_plain
        families = Counter(columns[0].tolist())
        # Two lists, since a pair for each gene would keep the garbage collector busy.
        lines: list[int] = []
        found: list[Gene] = []
        for family, line, code, chromosome, strand, plain, count, low, high in zip(
            with_parts.tolist(),
            *(column[with_parts].tolist() for column in (first_lines, *columns, *self._details())),
            strict=True,
        ):
            names = lister.genes[code]
            is_named_later = not names.name and lister.may_be_named(code, self._chunks(family))
            if is_named_later and families[code] > 1:
                raise IrregularError  # Its name may stand on another chromosome.
            if is_named_later or not plain:
                for first_line, gene in self._parsed_now(family, names):
                    lines.append(first_line)
                    found.append(gene)
                continue
            transcripts = _Listed(self, family, count or None, (low, high) if count else None)
            where = lister.chromosomes[chromosome], STRANDS[strand]
            gene = Gene(names.id, names.name or names.id, *where, transcripts, names.others)
            lines.append(line)
            found.append(gene)
        return tuple(found[place] for place in np.argsort(lines).tolist())

    def _details(self) -> tuple[Array, Array, Array]:
        """Each family's number of transcripts and its span. The number is 0 where they are open."""
        runs = self._runs
        low, high = self._least(runs.exon_low), self._most(runs.exon_high)
        with_exons, with_parts = (self._distinct(runs.kind >= k) for k in (EXON_PART, OTHER_PART))
        is_unnamed = self._most((runs.kind >= OTHER_PART) & (self._transcripts == 0))
        is_known = (low == self._least(runs.low)) & (high == self._most(runs.high)) & ~is_unnamed
        return np.where(is_known & (with_exons == with_parts), with_exons, 0), low, high

    def _distinct(self, among: Array) -> Array:
        family = self._family[among]
        pairs = mixed(family.astype(np.uint64), self._transcripts[among])
        _, firsts = np.unique(pairs, return_index=True)
        return np.bincount(family[firsts], minlength=len(self._firsts))

    def _least(self, values: Array, among: Array | bool = True) -> Array:
        return np.minimum.reduceat(np.where(among, values, 2**62), self._firsts)

    def _most(self, values: Array) -> Array:
        return np.maximum.reduceat(values, self._firsts)

    def _parsed_now(self, family: int, names: Names) -> Iterator[tuple[int, Gene]]:
        """Each of its genes, with the line of its first part."""
        own = slice(*self._bounds[family : family + 2])
        runs = Runs(*(column[own] for column in self._runs))
        try:
            genes = self.parsed(family)
        except InputError:  # These lines alone may lack what the whole file has.
            raise IrregularError from None
        for gene in genes:
            is_its = (runs.kind >= OTHER_PART) & (runs.strand == STRANDS.index(gene.strand))
            yield int(runs.line[is_its].min()), gene._replace(name=names.name or gene.name)

    def parsed(self, family: int) -> tuple[Gene, ...]:
        return self._parse(self._pieces(family)).genes

    def _find_mentions(self, word: bytes) -> set[int]:
        """The families whose lines hold a word, which is given in lower case, in any case."""
        runs, found = self._runs, set[int]()
        for number, chunk in enumerate(self._store.chunks()):
            spend(len(chunk))
            if word in (text := chunk.lower()):
                here = np.flatnonzero(runs.chunk == number)
                columns = (each[here].tolist() for each in (self._family, runs.begin, runs.end))
                places = zip(*columns, strict=True)
                found.update(own for own, begin, end in places if text.find(word, begin, end) >= 0)
        return found

    def _chunks(self, family: int) -> list[int]:
        return self._runs.chunk[slice(*self._bounds[family : family + 2])].tolist()

    def _pieces(self, family: int) -> Iterator[StoredLines]:
        own = slice(*self._bounds[family : family + 2])
        return map(StoredLines, *(column[own].tolist() for column in self._runs[:4]))


class _Listed(UnparsedTranscripts):
    def __init__(
        self, families: _Families, family: int, count: int | None, span: tuple[int, int] | None
    ) -> None:
        super().__init__(count, span)
        self._families, self._family = families, family

    def _parse(self) -> tuple[Transcript, ...]:
        [gene] = self._families.parsed(self._family)
        return tuple(gene.transcripts)

    def may_include(self, name: str) -> bool:
        word = _surest_word(name)
        return not word or self._family in self._families.mentioning(word)


@lru_cache(maxsize=16)
def _surest_word(name: str) -> bytes:
    """The longest piece of a name that GFF3 cannot have escaped."""
    words = re.findall(r"[a-z0-9]+", name.casefold()) if name.isascii() else []
    return max(words, key=len, default="").encode()

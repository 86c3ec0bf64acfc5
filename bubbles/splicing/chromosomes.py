"""One chromosome under the names that different files give it."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable, Collection, Iterable, Sequence
from itertools import islice

from bubbles.formats.annotations.genes import Annotation, Span, bare_chromosome

_NAMED = 5
# One shared intron could be chance.
_LEAST_SHARED = 2


class WholeAnnotationNeededError(Exception):
    """The few genes that were read are not enough to tell."""


class ChromosomeNames:
    def __init__(self, annotation: Annotation) -> None:
        self._annotation = annotation
        #: The annotation's chromosomes, each with its number of genes.
        self.names = Counter(gene.chromosome for gene in annotation.genes)
        aliases = [pair for pair in annotation.aliases.items() if pair[1] in self.names]
        self._alike = {bare_chromosome(alias): name for alias, name in aliases}
        self._alike |= {bare_chromosome(name): name for name in self.names}
        #: The chromosome of each annotated intron, once that is asked for.
        self._homes: dict[Span, str] = {}

    def find(self, name: str) -> str | None:
        """The annotation's name for this chromosome: ``1`` for ``chr1``, ``MT`` for ``chrM``."""
        return name if name in self.names else self._alike.get(bare_chromosome(name))

    def match(
        self, given: Collection[str], introns_of: Callable[[str], Iterable[Span]]
    ) -> dict[str, str]:
        """The annotation's name for each of a file's chromosomes that it has.

        If the names leave most genes without a chromosome, shared introns decide for the rest.
        """
        known = {name: own for name in given if (own := self.find(name))}
        taken = set(known.values())
        if not self._annotation.is_whole and len(taken) < len(self.names):
            raise WholeAnnotationNeededError
        if 2 * sum(self.names[own] for own in taken) > self.names.total():
            return known
        shared: Counter[tuple[str, str]] = Counter()
        for name in given:
            for intron in () if name in known else introns_of(name):
                home = self._home_of(intron)
                if home and not (_is_plain(name) and _is_plain(home)):
                    shared[name, home] += 1
        for (name, own), count in shared.most_common():
            if count >= _LEAST_SHARED and name not in known and own not in taken:
                known[name] = own
                taken.add(own)
        return known

    def notes(self, what: str, known: dict[str, str], missing: Sequence[str]) -> list[str]:
        """``what`` is a plural such as "junctions". Those on the ``missing`` were left out."""
        notes = []
        by_name: list[str] = []
        by_introns: list[str] = []
        for name, own in known.items():
            if name != own:
                renamed = by_name if self.find(name) else by_introns
                renamed.append(f"{name} as {own}")
        differently = f"The {what} name chromosomes differently."
        if by_name:
            notes.append(f"{differently} Read {some_of(by_name)}.")
        if by_introns:
            notes.append(
                f"{differently} Read {some_of(by_introns)}, by the introns that they share."
            )
        if missing and self._annotation.is_whole:
            remedy = "" if known else " If those are the same, give a table of aliases."
            notes.append(
                f"The {what} on {some_of(missing)} were left out: "
                f"the annotation has genes only on {some_of(self.names)}.{remedy}"
            )
        return notes

    def _home_of(self, intron: Span) -> str | None:
        self._homes = self._homes or {
            each: gene.chromosome
            for gene in self._annotation.genes
            for transcript in gene.transcripts
            for each in transcript.introns
        }
        return self._homes.get(intron)


def with_aliases(annotation: Annotation, rows: Iterable[Sequence[str]]) -> Annotation | None:
    """Each row holds the names of one chromosome. None if no row names one of the annotation."""
    names = ChromosomeNames(annotation)
    aliases = {
        alias: own
        for row in rows
        if len(row) > 1 and (own := next(filter(None, map(names.find, row)), None))
        for alias in row
    }
    return annotation._replace(aliases={**annotation.aliases, **aliases}) if aliases else None


def some_of(names: Collection[str]) -> str:
    rest = f" and {len(names) - _NAMED:,} more" if len(names) > _NAMED else ""
    return ", ".join(islice(names, _NAMED)) + rest


def _is_plain(name: str) -> bool:
    """Two such names that differ, like ``chr1`` and ``2``, mean two chromosomes."""
    return bool(re.fullmatch(r"\d{1,2}|[xym]", bare_chromosome(name)))

"""Choosing among a study's events: by a search, by type and by support."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple

from bubbles.biology import exports
from bubbles.biology.inputs import Study
from bubbles.biology.options import ANNOTATION_TYPES, SEQUENCE_TYPES
from bubbles.biology.splicing.chromosomes import ChromosomeNames
from bubbles.biology.splicing.forms import overlap
from bubbles.biology.splicing.study import AnnotationStudy
from bubbles.core.errors import OptionError
from bubbles.core.parallel import HERE, Workers
from bubbles.core.texts import reverse_complement
from bubbles.formats.annotations.genes import Gene, genes_named

_PLACE = re.compile(r"(\S+?)(?::|\s+)\s*(\d[\d,]{0,18})(?:\s*(?:-|–|\.\.|\s)\s*(\d[\d,]{0,18}))?")
_PATTERN_ID = re.compile(r"(?:.*;)?((?:SE|A5|A3|MX|RI|AF|AL):(.+?):(\d{1,18})[-:][\d:-]+:[-+.])")
_EVENT_ID = re.compile(r"(.+);E\d+")
_BASES = re.compile(r"[ACGTUN]{6,}", re.IGNORECASE)


class Hits(NamedTuple):
    """Where to look for a search's events, and which of them it means."""

    genes: Sequence[Gene]
    holds: Callable[[Any], bool] = lambda event: True


class Selection(NamedTuple):
    #: A gene or transcript, a place such as ``chr1:100-900``, an event's ID, or some bases.
    search: str = ""
    types: tuple[str, ...] = ()
    min_support: float = 0

    def events(
        self, study: Study, workers: Workers = HERE, genes: Sequence[Gene] | None = None
    ) -> Iterator[Any]:
        """``genes`` narrows an annotation's to some of those that the search finds."""
        self._check(study)
        if isinstance(study, AnnotationStudy):
            found, holds = find_genes(study, self.search)
            chosen = found if genes is None else genes
            events: Iterator[Any] = study.events(workers, chosen, self.types)
        else:
            events, holds = study.events(workers), sequence_matcher(self.search)
        return (event for event in events if self.admits(event) and holds(event))

    def admits(self, event: Any) -> bool:
        """By type and support alone."""
        is_wanted = not self.types or event.type in self.types
        return is_wanted and (not self.min_support or event.inclusion.support >= self.min_support)

    def ioe_rows(self, study: Study, workers: Workers = HERE) -> Iterator[tuple[str, ...]]:
        """SUPPA's patterns. Here ``types`` means the pattern's own class."""
        if not isinstance(study, AnnotationStudy):
            remedy = "Give an annotation, or choose another format."
            raise OptionError(f"An .ioe file lists transcripts, which sequences lack. {remedy}")
        self._check(study)
        if self.search or self.min_support:
            rows = exports.ioe_of_events(list(self._replace(types=()).events(study, workers)))
        else:
            rows = exports.ioe_rows(study.genes, workers)
        return (row for row in rows if not self.types or exports.ioe_type(row) in self.types)

    def why_empty(
        self, study: Study, as_patterns: bool = False, genes: Sequence[Gene] | None = None
    ) -> str:
        if isinstance(study, AnnotationStudy):
            if reason := study.why_empty(genes):
                return reason
        elif self == Selection() or next(study.events(), None) is None:
            return study.why_empty()
        asked = [
            *([f"matches {self.search!r}"] if self.search else []),
            *([f"is of type {' or '.join(self.types)}"] if self.types else []),
            *([f"has a support of {self.min_support:g} or more"] if self.min_support else []),
            *(["fits one of SUPPA's seven classes"] if as_patterns else []),
        ]
        return f"There are events, but none that {' and '.join(asked)}."

    def _check(self, study: Study) -> None:
        known = ANNOTATION_TYPES if isinstance(study, AnnotationStudy) else SEQUENCE_TYPES
        for kind in set(self.types) - set(known):
            raise OptionError(f"This input has no type {kind!r}. Its types: {', '.join(known)}.")
        if self.min_support and not study.samples.names:
            raise OptionError("Support needs junction counts, reads, or a graph with coverage.")


def find_genes(study: AnnotationStudy, search: str) -> Hits:
    text = search.strip()
    if not text:
        return Hits(study.genes)
    if named := genes_named(study.genes, text):
        return Hits(named)
    if found := _EVENT_ID.fullmatch(text):
        number = text[found.end(1) :]
        return Hits(genes_named(study.genes, found[1]), lambda event: event.id.endswith(number))
    if found := _PATTERN_ID.fullmatch(text):
        ending = f";{found[1]}"
        genes = _genes_at(study, found[2], (int(found[3]),) * 2)
        return Hits(genes, lambda event: any(name.endswith(ending) for name in event.suppa_ids))
    if found := _PLACE.fullmatch(text):
        one, other = (int(edge.replace(",", "")) for edge in (found[2], found[3] or found[2]))
        span = min(one, other), max(one, other)
        return Hits(_genes_at(study, found[1], span), lambda event: overlap(event.span, span) > 0)
    part = text.casefold()
    alike = [g for g in study.genes if part in g.name.casefold() or part in g.id.casefold()]
    if alike or not _BASES.fullmatch(text):
        return Hits(alike)
    strands = _both_strands(text)

    def has_bases(sequences: Iterator[str] | list[str]) -> bool:
        return any(strand in bases for bases in sequences for strand in strands)

    def spelled(gene: Gene) -> Iterator[str]:
        for transcript in study.locus(gene).gene.transcripts:
            yield study.genome.spell(gene, transcript.exons[:: gene.direction])

    genome = study.genome
    genes = [gene for gene in study.genes if genome.covers(gene) and has_bases(spelled(gene))]
    return Hits(genes, lambda event: has_bases(study.sequences(event)))


def sequence_matcher(search: str) -> Callable[[Any], bool]:
    """For an event of a de Bruijn graph: bases of a leg on either strand, or its ID or label."""
    text = search.strip()
    if not re.fullmatch(r"[ACGTUN]{4,}", text, re.IGNORECASE):
        name, words = text.lstrip(">").casefold() + "|", text.casefold()
        return lambda event: (
            words in event.label.casefold()
            or name.startswith(own := f"{event.id}|".casefold())
            or own.startswith(name)
        )
    # A leg has N where it holds a SNP, and that matches either allele.
    either = ("".join(f"[{base}N]" for base in strand) for strand in _both_strands(text))
    pattern = re.compile("|".join(either))
    return lambda event: any(pattern.search(bases) for bases in event.sequences)


def _both_strands(text: str) -> tuple[str, str]:
    bases = text.upper().replace("U", "T")
    return bases, reverse_complement(bases)


def _genes_at(study: AnnotationStudy, chromosome: str, span: tuple[int, int]) -> list[Gene]:
    name = ChromosomeNames(study.annotation).find(chromosome)
    return [gene for gene in study.genes if gene.chromosome == name and overlap(gene.span, span)]

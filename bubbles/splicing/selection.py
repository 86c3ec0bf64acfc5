"""Choosing among a study's events: by a search, by type or kind, and by support."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

from bubbles.core.errors import OptionError
from bubbles.core.parallel import HERE, Workers
from bubbles.splicing.inputs.opening import Study
from bubbles.splicing.options import KINDS
from bubbles.splicing.typed_sequence import leg_pattern

if TYPE_CHECKING:
    from bubbles.formats.annotations.genes import Gene


class Selection(NamedTuple):
    #: A gene or transcript, a place such as ``chr1:100-900``, an event's ID, or some bases.
    search: str = ""
    types: tuple[str, ...] = ()
    min_support: float = 0
    #: For an annotation: only the events that hold one of these.
    kinds: tuple[str, ...] = ()
    #: Only the best event of each gene that can be tested, by the gene's p-value.
    by_gene: bool = False
    #: Only the simplest event at each place of a gene, if the reads can measure it.
    by_place: bool = False

    def prepared(self, study: Study, workers: Workers = HERE, with_levels: bool = True) -> Study:
        """The study, with all measured that the list needs of other genes than a row's own.

        Leave out ``with_levels`` if the list will show no PSI.
        """
        self._check(study)
        if not (with_levels or self.by_gene or self.by_place):
            return study
        if study.kind != "annotation":
            return study.completed(workers) if study.samples.sides else study
        if study.samples.sides:
            return study.completed(workers, is_ranked=self.by_gene)
        from bubbles.splicing.genes.search import find_genes

        return study.with_biases(workers, find_genes(study, self.search).genes)

    def events(
        self, study: Study, workers: Workers = HERE, genes: Sequence[Gene] | None = None
    ) -> Iterator[Any]:
        """``genes`` narrows an annotation's to some of those that the search finds."""
        self._check(study)
        if study.kind != "annotation":
            holds = _sequence_matcher(self.search)
            return (
                event for event in study.events(workers) if self._admits(event) and holds(event)
            )
        from bubbles.splicing.genes import short_lists
        from bubbles.splicing.genes.search import find_genes

        if self == Selection(by_gene=True) and genes is None:
            return (ranked.event for ranked in study.ranking if ranked.event.gene_test)
        hits = find_genes(study, self.search)
        found = study.events(workers, hits.genes if genes is None else genes, self.types)
        events = (event for event in found if self._admits(event) and hits.holds(event))
        if self.by_gene:
            return short_lists.one_for_each_gene(study, events)
        if self.by_place:
            return short_lists.one_for_each_place(events)
        return events

    def _admits(self, event: Any) -> bool:
        """By type, kind and support alone."""
        if self.types and event.type not in self.types:
            return False
        if self.kinds and set(self.kinds).isdisjoint(event.kinds):
            return False
        return not self.min_support or event.inclusion.support >= self.min_support

    def ioe_rows(self, study: Study, workers: Workers = HERE) -> Iterator[tuple[str, ...]]:
        """SUPPA's patterns. Here ``types`` means the pattern's own class."""
        from bubbles.splicing.genes import exports

        if study.kind != "annotation":
            remedy = "Give an annotation, or choose another format."
            raise OptionError(f"An .ioe file lists transcripts, which sequences lack. {remedy}")
        self._check(study)
        if self._replace(types=()) != Selection():
            rows = exports.ioe_of_events(self._replace(types=()).events(study, workers))
        else:
            rows = exports.ioe_rows(study.genes, workers)
        return (row for row in rows if not self.types or exports.ioe_type(row) in self.types)

    def why_empty(
        self, study: Study, as_patterns: bool = False, genes: Sequence[Gene] | None = None
    ) -> str:
        if study.kind == "annotation":
            from bubbles.splicing.genes.search import find_genes

            found = find_genes(study, self.search).genes if genes is None else genes
            if found and (reason := study.why_empty(found)):
                return reason
        elif self == Selection() or next(study.events(), None) is None:
            return study.why_empty()
        asked = []
        if self.search:
            asked.append(f"matches {self.search!r}")
        if self.types:
            asked.append(f"is of type {' or '.join(self.types)}")
        if self.kinds:
            asked.append(f"is of kind {' or '.join(self.kinds)}")
        if self.min_support:
            asked.append(f"has a support of {self.min_support:g} or more")
        if self.by_gene:
            asked.append("has the reads and the replicates to be tested")
        if self.by_place and study.samples.names:
            asked.append("has a PSI")
        if as_patterns:
            asked.append("fits one of SUPPA's seven classes")
        return f"There are events, but none that {' and '.join(asked)}."

    def _check(self, study: Study) -> None:
        known = study.types
        for kind in set(self.types) - set(known):
            raise OptionError(f"This input has no type {kind!r}. Its types: {', '.join(known)}.")
        for kind in set(self.kinds) - KINDS.keys():
            raise OptionError(f"There is no kind {kind!r}. The kinds: {', '.join(KINDS)}.")
        if self.kinds and study.kind != "annotation":
            raise OptionError("Only an annotation shows an event's kind. For sequences, use types.")
        if self.min_support and not study.samples.names:
            raise OptionError("Support needs junction counts, reads, or a graph with coverage.")
        if self.by_gene and self.by_place:
            raise OptionError("--by-gene and --by-place are two different lists. Choose one.")
        if (self.by_gene or self.by_place) and study.kind != "annotation":
            raise OptionError("--by-gene and --by-place need genes. Give an annotation.")
        if self.by_gene and not study.samples.sides:
            raise OptionError("--by-gene ranks the genes by a test. Give --contrast A,B.")


def _sequence_matcher(search: str) -> Callable[[Any], bool]:
    """For an event of a de Bruijn graph: bases of a leg, or its ID or label."""
    text = search.strip()
    if re.fullmatch(r"[ACGTUN]{4,}", text, re.IGNORECASE):
        pattern = leg_pattern(text)
        return lambda event: any(pattern.search(bases) for bases in event.sequences)
    words = text.casefold()
    name = words.lstrip(">") + "|"

    def is_meant(event: Any) -> bool:
        own = event.id.casefold() + "|"
        # An ID may be cut short after its block, or go on as in a FASTA header.
        return own.startswith(name) or name.startswith(own) or words in event.label.casefold()

    return is_meant

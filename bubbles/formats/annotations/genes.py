"""Genes and their transcripts. Coordinates count from 1 and include both ends, as in GTF."""

from __future__ import annotations

import re
from abc import abstractmethod
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import pairwise
from typing import Any, NamedTuple, TypeAlias

from bubbles.core.errors import OptionError

Span: TypeAlias = tuple[int, int]
#: A gene's ID, chromosome and strand, which no other gene of its annotation has.
GeneKey: TypeAlias = tuple[str, str, str]

#: A transcript's standing in its gene, from the lowest.
ORDINARY, CANONICAL, MANE_SELECT = range(3)


class Transcript(NamedTuple):
    id: str
    name: str
    #: In genome order, on both strands.
    exons: tuple[Span, ...]
    #: From the lowest to the highest coding base.
    coding: Span | None = None
    #: Made up to carry a junction or a retained intron that the annotation lacks.
    is_new: bool = False
    #: Whether the file calls it canonical, or MANE Select.
    standing: int = ORDINARY

    @property
    def introns(self) -> list[Span]:
        return [(left[1] + 1, right[0] - 1) for left, right in pairwise(self.exons)]


class UnparsedTranscripts(Sequence[Transcript]):
    """A gene's transcripts, parsed when they are first used. Their number and span may be known."""

    def __init__(self, count: int | None, span: Span | None) -> None:
        self._count = count
        self.span = span
        self._parsed: list[tuple[Transcript, ...]] = []

    @abstractmethod
    def _parse(self) -> tuple[Transcript, ...]: ...

    @abstractmethod
    def may_include(self, name: str) -> bool:
        """False only if no transcript has this name or ID, in any case."""

    @property
    def parsed(self) -> tuple[Transcript, ...]:
        if not self._parsed:
            self._parsed.append(self._parse())  # Threads that parse at once all take the first.
        return self._parsed[0]

    def __len__(self) -> int:
        return self._count or len(self.parsed)

    def __getitem__(self, place: Any) -> Any:
        return self.parsed[place]

    def __iter__(self) -> Iterator[Transcript]:
        return iter(self.parsed)

    def __reduce__(self) -> tuple[Any, ...]:
        return tuple, (self.parsed,)


class Gene(NamedTuple):
    """Transcripts of one gene ID, chromosome and strand."""

    id: str
    name: str
    chromosome: str
    #: ``+``, ``-``, or ``.`` when unknown, which is ordered like ``+``.
    strand: str
    transcripts: Sequence[Transcript]
    #: Its symbols and synonyms, where the file gives more than a name.
    other_names: tuple[str, ...] = ()

    @property
    def key(self) -> GeneKey:
        return self.id, self.chromosome, self.strand

    @property
    def span(self) -> Span:
        if isinstance(self.transcripts, UnparsedTranscripts) and self.transcripts.span:
            return self.transcripts.span
        return (
            min(transcript.exons[0][0] for transcript in self.transcripts),
            max(transcript.exons[-1][1] for transcript in self.transcripts),
        )

    @property
    def direction(self) -> int:
        """The sign that makes positions grow from 5′ to 3′."""
        return -1 if self.strand == "-" else 1


class Annotation(NamedTuple):
    genes: tuple[Gene, ...]
    #: Other names of chromosomes, where the file gives them: ``21`` for ``NC_000021.9``.
    aliases: Mapping[str, str]
    #: False where only the genes of one name or one region were read.
    is_whole: bool = True

    def named(self, name: str) -> list[Gene]:
        """The genes with this ID or name, or else with such a transcript. Never empty."""
        if found := genes_named(self.genes, name):
            return found
        from difflib import get_close_matches

        names = {gene.name.casefold(): gene.name for gene in self.genes}
        near = [names[key] for key in get_close_matches(name.casefold(), names)]
        remedy = (
            f"Did you mean {' or '.join(near)}?"
            if near
            else f"Give a gene's name or ID, such as {self.genes[0].name}."
        )
        raise OptionError(f"The annotation has no gene named {name!r}. {remedy}")


def merged(spans: Iterable[Span], gap: int) -> tuple[Span, ...]:
    """In order, with those joined that overlap or that start within ``gap`` of an end."""
    joined: list[Span] = []
    for span in sorted(spans):
        if joined and span[0] <= joined[-1][1] + gap:
            joined[-1] = joined[-1][0], max(span[1], joined[-1][1])
        else:
            joined.append(span)
    return tuple(joined)


def genes_named(genes: Sequence[Gene], name: str) -> list[Gene]:
    """Exact matches if there are any, then those that differ in case, prefix or version."""
    wanted = name.strip().casefold()
    return (
        [gene for gene in genes if name in (gene.id, gene.name)]
        or [gene for gene in genes if _answers_to(gene, wanted)]
        or [gene for gene in genes if wanted in map(str.casefold, gene.other_names)]
        or [gene for gene in genes if has_transcript(gene, wanted)]
    )


def has_transcript(gene: Gene, name: str) -> bool:
    """By name or ID, apart from case, prefix and version."""
    transcripts = gene.transcripts
    wanted = name.strip().casefold()
    if isinstance(transcripts, UnparsedTranscripts) and not transcripts.may_include(wanted):
        return False
    return any(_answers_to(each, wanted) for each in transcripts)


def bare_chromosome(name: str) -> str:
    """The same for ``chr1`` and ``1``, and for ``chrM`` and ``MT``."""
    bare = name.casefold().removeprefix("chr")
    return "m" if bare == "mt" else bare


def _answers_to(feature: Gene | Transcript, wanted: str) -> bool:
    known = feature.id.casefold()
    if wanted == feature.name.casefold():
        return True
    if wanted not in known:
        return False
    bare = re.sub(r"^(gene|transcript|rna)[:-]", "", known)
    # Only an accession has a version: the 1 of STRG.1 is the gene's number.
    return wanted in (known, bare, re.sub(r"(?<=\d{4})\.\d+$", "", bare))

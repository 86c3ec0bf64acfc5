"""Transcripts as a reader gathers them, line by line, and their assembly into genes."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence

from bubbles.formats.annotations.columns import CODING, EXON
from bubbles.formats.annotations.genes import (
    CANONICAL,
    MANE_SELECT,
    ORDINARY,
    Annotation,
    Gene,
    Span,
    Transcript,
    merged,
)
from bubbles.formats.report import Kind, shown
from bubbles.formats.source import Source


class TranscriptDraft:
    """One transcript. ``gene`` stays empty if the file names none."""

    __slots__ = (
        "chromosome",
        "coding",
        "exons",
        "gene",
        "gene_name",
        "id",
        "line",
        "name",
        "other_names",
        "pieces",
        "standing",
        "strand",
    )

    def __init__(self, transcript: str, chromosome: str, strand: str, line: int) -> None:
        self.id = transcript
        self.chromosome = chromosome
        self.strand = strand
        self.line = line
        self.name = ""
        self.gene = ""
        self.gene_name = ""
        #: What else the gene is called.
        self.other_names: tuple[str, ...] = ()
        self.standing = ORDINARY
        self.exons: list[Span] = []
        #: From the lowest to the highest coding base.
        self.coding: Span | None = None
        #: Coding and untranslated parts, which stand for the exons if no line gives those.
        self.pieces: list[Span] = []

    def add(self, part: str, span: Span) -> None:
        if part == EXON:
            self.exons.append(span)
            return
        if not self.exons:
            self.pieces.append(span)
        if part == CODING:
            start, end = self.coding or span
            self.coding = min(start, span[0]), max(end, span[1])


def assemble(source: Source, drafts: Iterable[TranscriptDraft]) -> tuple[Gene, ...]:
    """Genes in the order of the file. Transcripts that name none form genes by shared bases."""
    finished = [(draft, _finished(source, draft)) for draft in drafts]
    if not finished:
        raise source.error("the file has no exon", "Give an annotation with transcripts and exons.")
    orphans = [pair for pair in finished if not pair[0].gene]
    places = [((draft.chromosome, draft.strand), each.exons) for draft, each in orphans]
    for (draft, _), first in zip(orphans, _first_overlapping(places), strict=True):
        draft.gene = orphans[first][0].id
    members: dict[tuple[str, str, str], list[tuple[TranscriptDraft, Transcript]]] = {}
    for draft, transcript in finished:
        key = draft.gene, draft.chromosome, draft.strand
        members.setdefault(key, []).append((draft, transcript))
    return tuple(
        Gene(
            gene,
            next((draft.gene_name for draft, _ in pairs if draft.gene_name), gene),
            chromosome,
            strand,
            tuple(transcript for _, transcript in pairs),
            pairs[0][0].other_names,
        )
        for (gene, chromosome, strand), pairs in members.items()
    )


def joined_by_overlap(annotation: Annotation) -> Annotation:
    """Genes that share exonic bases on one strand become one, named after the first."""
    genes = annotation.genes
    places = [
        ((gene.chromosome, gene.strand), [exon for each in gene.transcripts for exon in each.exons])
        for gene in genes
    ]
    members: dict[int, list[Gene]] = {}
    for gene, first in zip(genes, _first_overlapping(places), strict=True):
        members.setdefault(first, []).append(gene)
    joined = []
    for first_gene, *rest in members.values():
        transcripts = list(first_gene.transcripts)
        other_names = list(first_gene.other_names)
        for gene in rest:
            transcripts += gene.transcripts
            other_names += gene.id, gene.name
        joined.append(
            first_gene._replace(transcripts=tuple(transcripts), other_names=tuple(other_names))
        )
    return annotation._replace(genes=tuple(joined))


def standing_in(attributes: str) -> int:
    """A transcript's standing, from the tags among its attributes in GTF or GFF3."""
    if "Select" not in attributes and "canonical" not in attributes:
        return ORDINARY
    tags = " ".join(re.findall(r"(?<![^\s;])tag[ =]([^;]*)", attributes)).replace("_", " ")
    if "MANE Select" in tags:
        return MANE_SELECT
    if "Ensembl canonical" in tags or "RefSeq Select" in tags:
        return CANONICAL
    return ORDINARY


def _finished(source: Source, draft: TranscriptDraft) -> Transcript:
    listed = set(draft.exons)
    if listed:
        exons = merged(listed, gap=1)
        if len(exons) < len(listed):
            how = "overlap" if len(merged(listed, gap=0)) < len(listed) else "touch"
            message = f"Exons of {shown(draft.id)} {how} each other, and were merged."
            source.notes.add(Kind.UNREAD, message, draft.line)
    else:  # Exon lines are optional: coding and untranslated parts that touch form one.
        exons = merged(draft.pieces, gap=1)
    return Transcript(
        draft.id, draft.name or draft.id, exons, draft.coding, standing=draft.standing
    )


def _first_overlapping(places: Sequence[tuple[tuple[str, str], Sequence[Span]]]) -> list[int]:
    """For each list of exons on a chromosome's strand, the first that overlaps lead to."""
    if not places:
        return []
    from bubbles.algorithms.components import weak_components
    from bubbles.core.graph import Graph

    exons = sorted((on, exon, index) for index, (on, own) in enumerate(places) for exon in own)
    # Each exon is tied to the one that opened the stretch of overlapping exons in which it lies.
    tails: list[int] = []
    heads: list[int] = []
    open_strand = None
    open_until = 0
    opener = 0
    for strand, (start, end), index in exons:
        if strand != open_strand or start > open_until:
            open_strand = strand
            open_until = end
            opener = index
        open_until = max(open_until, end)
        tails.append(opener)
        heads.append(index)
    labels = weak_components(Graph.from_arrays(map(str, range(len(places))), tails, heads))
    first: dict[int, int] = {}
    return [first.setdefault(label, index) for index, label in enumerate(labels.tolist())]

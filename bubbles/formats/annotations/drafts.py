"""Transcripts as a reader gathers them, line by line, and their assembly into genes."""

from __future__ import annotations

from collections.abc import Iterable

from bubbles.formats.annotations.columns import CODING, EXON
from bubbles.formats.annotations.genes import Gene, Span, Transcript, merged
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
        "pieces",
        "strand",
    )

    def __init__(self, transcript: str, chromosome: str, strand: str, line: int) -> None:
        self.id, self.chromosome, self.strand, self.line = transcript, chromosome, strand, line
        self.name = self.gene = self.gene_name = ""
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
    _group_by_overlap([pair for pair in finished if not pair[0].gene])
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
        )
        for (gene, chromosome, strand), pairs in members.items()
    )


def _finished(source: Source, draft: TranscriptDraft) -> Transcript:
    listed = set(draft.exons)
    if listed:
        exons = merged(listed, gap=0)
        if len(exons) < len(listed):
            message = f"Exons of {shown(draft.id)} overlap each other, and were merged."
            source.notes.add(Kind.UNREAD, message, draft.line)
    else:  # Exon lines are optional: coding and untranslated parts that touch form one.
        exons = merged(draft.pieces, gap=1)
    return Transcript(draft.id, draft.name or draft.id, exons, draft.coding)


def _group_by_overlap(orphans: list[tuple[TranscriptDraft, Transcript]]) -> None:
    """Give each set of transcripts with overlapping exons the ID of its first as their gene."""
    if not orphans:
        return
    from bubbles.algorithms.components import weak_components
    from bubbles.core.graph import Graph

    exons = sorted(
        ((draft.chromosome, draft.strand), exon, index)
        for index, (draft, transcript) in enumerate(orphans)
        for exon in transcript.exons
    )
    tails, heads = [], []
    open_strand, open_until, opener = None, 0, 0
    for strand, (start, end), index in exons:
        if strand != open_strand or start > open_until:
            open_strand, open_until, opener = strand, end, index
        open_until = max(open_until, end)
        tails.append(opener)
        heads.append(index)
    overlaps = Graph.from_arrays((draft.id for draft, _ in orphans), tails, heads)
    first: dict[int, str] = {}
    for (draft, _), label in zip(orphans, weak_components(overlaps).tolist(), strict=True):
        draft.gene = first.setdefault(label, draft.id)

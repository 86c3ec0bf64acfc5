"""Transcripts as a reader gathers them, line by line, and their assembly into genes."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from bubbles.formats.annotations.genes import Gene, Span, Transcript, merged
from bubbles.formats.report import Kind, shown
from bubbles.formats.source import Source

_MOST_DIGITS = 15
# The parts that make up a transcript, by their names in GTF and in the Sequence Ontology.
PARTS = {
    **dict.fromkeys(["exon", "pseudogenic_exon", "noncoding_exon", "coding_exon"], "exon"),
    **dict.fromkeys(["so:0000147", "so:0000507"], "exon"),
    **dict.fromkeys(["cds", "so:0000316", "start_codon", "stop_codon"], "coding"),
    **dict.fromkeys(["utr", "5utr", "3utr", "five_prime_utr", "three_prime_utr"], "untranslated"),
}


class Draft:
    """One transcript. ``gene`` stays empty if the file names none."""

    def __init__(self, transcript: str, chromosome: str, strand: str, line: int) -> None:
        self.id, self.chromosome, self.strand, self.line = transcript, chromosome, strand, line
        self.name = self.gene = self.gene_name = ""
        self.parts: dict[str, list[Span]] = {"exon": [], "coding": [], "untranslated": []}


class Feature(NamedTuple):
    """The columns of a GTF or GFF3 line that matter here."""

    line: int
    chromosome: str
    kind: str
    span: Span
    strand: str
    attributes: str


def features(source: Source) -> Iterator[Feature]:
    """The checked lines of a nine-column file, up to any sequences at its end."""
    for number, line in source.lines():
        if line.startswith(("##FASTA", ">")):
            return
        if is_remark(line):
            continue
        fields = line.split("\t", 8)
        if len(fields) < 9:
            remedy = "A line needs nine, separated by tabs. Is the file cut off?"
            raise source.error(f"the line has {len(fields)} of 9 columns", remedy, number)
        chromosome, _, kind, first, last, _, strand, _, attributes = fields
        start = whole_number(source, first, "start", number)
        end = whole_number(source, last, "end", number)
        kind = kind.strip().lower()
        if not 1 <= start <= end and kind in PARTS:
            remedy = "Positions count from 1, and start is at most end on both strands."
            raise source.error(f"the {kind} runs from {start} to {end}", remedy, number)
        attributes = attributes.strip()
        if attributes.startswith('"'):  # As a spreadsheet saves a cell that holds quotes.
            attributes = attributes[1:].removesuffix('"').replace('""', '"')
        strand = checked_strand(source, strand, number)
        yield Feature(number, chromosome.strip(), kind, (start, end), strand, attributes)


def is_remark(line: str) -> bool:
    return not line or line.isspace() or line.startswith(("#", '"#', "track ", "browser "))


def whole_number(source: Source, text: str, what: str, line: int) -> int:
    digits = text.strip()
    if digits.isascii() and digits.isdigit() and len(digits) <= _MOST_DIGITS:
        return int(digits)
    remedy = "Write it with digits only, and check the order of the columns."
    raise source.error(f"the {what} {shown(text)} is not a whole number", remedy, line)


def checked_strand(source: Source, text: str, line: int) -> str:
    strand = text.strip()
    if strand not in ("+", "-", ".", "?"):
        raise source.error(f"{shown(text)} is not a strand", "Write +, - or a dot.", line)
    return "." if strand == "?" else strand


def assemble(source: Source, drafts: Iterable[Draft]) -> tuple[Gene, ...]:
    """Genes in the order of the file. Transcripts that name none form genes by shared bases."""
    finished = [(draft, _finished(source, draft)) for draft in drafts]
    if not finished:
        raise source.error("the file has no exon", "Give an annotation with transcripts and exons.")
    _group_by_overlap([pair for pair in finished if not pair[0].gene])
    members: dict[tuple[str, str, str], list[tuple[Draft, Transcript]]] = {}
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


def _finished(source: Source, draft: Draft) -> Transcript:
    listed, coding = set(draft.parts["exon"]), draft.parts["coding"]
    if listed:
        exons = merged(listed, gap=0)
        if len(exons) < len(listed):
            message = f"Exons of {shown(draft.id)} overlap each other, and were merged."
            source.notes.add(Kind.UNREAD, message, draft.line)
    else:  # Exon lines are optional: coding and untranslated parts that touch form one.
        exons = merged([*coding, *draft.parts["untranslated"]], gap=1)
    span = (min(coding)[0], max(end for _, end in coding)) if coding else None
    return Transcript(draft.id, draft.name or draft.id, exons, span)


def _group_by_overlap(orphans: list[tuple[Draft, Transcript]]) -> None:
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

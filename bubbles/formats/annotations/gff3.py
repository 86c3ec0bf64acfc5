"""GFF3: an exon reaches its transcript and gene through ``Parent``, in any order of lines."""

from __future__ import annotations

import re
from copy import copy
from typing import NamedTuple
from urllib.parse import unquote

from bubbles.formats.annotations.columns import EXON, PARTS, features
from bubbles.formats.annotations.drafts import TranscriptDraft, assemble, standing_in
from bubbles.formats.annotations.genes import ORDINARY, Annotation, Span, merged
from bubbles.formats.report import Kind, shown
from bubbles.formats.source import Source

LANDMARKS = ("region", "chromosome", "scaffold", "supercontig")
# The tag comes first, and then the look behind it, since a literal start is found far sooner.
_PARENT = re.compile(r"Parent(?<![^;]Parent)=([^;]*)")
_ID = re.compile(r"ID(?<![^;]ID)=([^;]*)")
# Under these, WormBase, SGD, TAIR, FlyBase and NCBI give the names that people use.
_SYMBOLS = ("gene_symbol", "symbol", "locus", "gene", "gene_name")
_OTHER_NAMES = (*_SYMBOLS, "sequence_name", "locus_tag", "Alias", "gene_synonym")


class _Node(NamedTuple):
    """A feature that can be a parent."""

    parent: str
    name: str
    is_gene: bool = False
    #: The gene as attributes give it, for a file that has no line of its own for the gene.
    gene: str = ""
    gene_name: str = ""
    other_names: tuple[str, ...] = ()
    standing: int = ORDINARY


def parse(source: Source) -> Annotation:
    drafts: dict[tuple[str, str, str], TranscriptDraft] = {}
    # Some files give a gene and its transcript one ID, so the two are kept apart.
    genes: dict[tuple[str, str], _Node] = {}
    others: dict[tuple[str, str], _Node] = {}
    aliases: dict[str, str] = {}
    # The coding parts of each transcript that has no exon so far, by their IDs.
    coding: dict[TranscriptDraft, dict[str, list[Span]]] = {}
    first_orphan = None
    for line, landmark, kind, span, strand, attributes in features(source):
        chromosome = unquote(landmark)
        if part := PARTS.get(kind):
            parents = _parents(attributes)
            if not parents and part == EXON:
                source.notes.add(Kind.UNREAD, "An exon has no Parent, and was left out.", line)
                first_orphan = first_orphan or line
            for parent in parents:
                draft = drafts.get((chromosome, parent, strand))
                if draft is None:
                    draft = TranscriptDraft(parent, chromosome, strand, line)
                    drafts[chromosome, parent, strand] = draft
                    draft.gene, draft.gene_name = _gene_in(_tags(attributes))
                draft.add(part, span)
                if kind == "cds" and not draft.exons and (own := _ID.search(attributes)):
                    coding.setdefault(draft, {}).setdefault(own[1].strip(), []).append(span)
            continue
        if kind in LANDMARKS:
            for alias in aliases_in(attributes):
                aliases.setdefault(alias, chromosome)
        elif "ID" in (tags := _tags(attributes)):
            node = _node(kind, tags, attributes)
            nodes = genes if node.is_gene else others
            nodes.setdefault((chromosome, unquote(tags["ID"])), node)
    if first_orphan and not drafts:
        remedy = "Each needs the ID of its transcript, as in Parent=T1."
        raise source.error("no exon has a Parent", remedy, first_orphan)
    for draft in drafts.values():
        _find_gene(source, draft, genes, others)
    with_exons = {draft.gene for draft in drafts.values() if draft.exons}
    # Coding parts that hang from a gene itself only repeat those of its transcripts.
    kept = (draft for draft in drafts.values() if draft.exons or draft.id not in with_exons)
    parted = (each for draft in kept for each in _by_coding_id(draft, coding.get(draft, {})))
    return Annotation(assemble(source, parted), aliases)


def _by_coding_id(draft: TranscriptDraft, pieces: dict[str, list[Span]]) -> list[TranscriptDraft]:
    """Lines with one ID are one CDS. Without exons, those that overlap are transcripts apart."""
    spans = [span for own in pieces.values() for span in own]
    if draft.exons or not 1 < len(pieces) < len(spans) or len(merged(spans, gap=0)) == len(spans):
        return [draft]
    parted = []
    for name, own in pieces.items():
        part = copy(draft)
        part.id = unquote(name)
        part.name = ""
        part.pieces = own
        part.coding = min(own)[0], max(end for _, end in own)
        parted.append(part)
    return parted


def is_gene(kind: str) -> bool:
    return kind.endswith("gene") or kind == "so:0000704"


def ties_in(kind: str, attributes: str) -> list[str]:
    """The IDs that tie a line to others of its gene. Nothing hangs from a part."""
    tags = _tags(attributes)
    own = "" if kind.strip().lower() in PARTS else _first(tags, "ID")
    return list(filter(None, [own, *_parents(attributes.strip()), _gene_in(tags)[0]]))


def aliases_in(attributes: str) -> list[str]:
    """A RefSeq scaffold names the chromosome that it belongs to, which comes first in the file."""
    tags = _tags(attributes)
    return [*_values(tags.get("chromosome", "")), *_values(tags.get("Alias", ""))]


def gene_names_in(attributes: str) -> tuple[str, str, tuple[str, ...]]:
    """The ID, the name and the other names on a gene's line."""
    tags = _tags(attributes)
    return unquote(tags["ID"]), *_names(tags)


def _names(tags: dict[str, str]) -> tuple[str, tuple[str, ...]]:
    name = _first(tags, "Name", "gene_name", *_SYMBOLS)
    others = [each for tag in _OTHER_NAMES if tag in tags for each in _values(tags[tag])]
    return name, tuple(each for each in others if each != name)


def _tags(attributes: str) -> dict[str, str]:
    pairs = [item.partition("=") for item in attributes.split(";")]
    return {tag.strip(): value.strip() for tag, _, value in pairs}


def _parents(attributes: str) -> list[str]:
    found = _PARENT.search(attributes)
    if found:
        return _values(found[1].strip())
    tags = _tags(attributes)
    # Some programs write GTF's attributes in GFF3's way.
    return _values(tags.get("Parent") or tags.get("transcript_id", ""))


def _values(text: str) -> list[str]:
    if "," not in text and "%" not in text:
        return [text] if text else []
    return [unquote(value.strip()) for value in text.split(",") if value]


def _gene_in(tags: dict[str, str]) -> tuple[str, str]:
    return _first(tags, "gene_id", "geneID"), _first(tags, "gene_name", "gene")


def _first(tags: dict[str, str], *names: str) -> str:
    return next((unquote(tags[name]) for name in names if tags.get(name)), "")


def _node(kind: str, tags: dict[str, str], attributes: str) -> _Node:
    parent = next(iter(_values(tags.get("Parent", ""))), "")
    gene, gene_name = _gene_in(tags)
    if is_gene(kind):
        name, others = _names(tags)
        return _Node(parent, name, is_gene=True, gene=gene, gene_name=gene_name, other_names=others)
    name = _first(tags, "Name", "transcript_name")
    return _Node(parent, name, gene=gene, gene_name=gene_name, standing=standing_in(attributes))


def _find_gene(
    source: Source,
    draft: TranscriptDraft,
    genes: dict[tuple[str, str], _Node],
    others: dict[tuple[str, str], _Node],
) -> None:
    """Climb from a transcript to the first gene above it, or else to its last ancestor."""
    key = draft.chromosome, draft.id
    own = others.get(key) or genes.get(key)
    if own is None:
        message = f"No line has the ID {shown(draft.id)}, which this one gives as its Parent."
        source.notes.add(Kind.UNREAD, f"{message} Its exons were kept together.", draft.line)
        return
    draft.name = own.name
    draft.standing = own.standing
    draft.gene = own.gene or draft.gene
    draft.gene_name = own.gene_name or draft.gene_name
    # What looks like a gene is a transcript when it lies below another gene.
    above = own.parent if not own.is_gene or (draft.chromosome, own.parent) in genes else draft.id
    climbed: set[str] = set()
    while above:
        if above in climbed:
            cause = f"{shown(above)} is its own ancestor"
            raise source.error(cause, "Correct the Parent attributes.", draft.line)
        climbed.add(above)
        draft.gene = above
        key = draft.chromosome, above
        if key in genes:
            draft.gene_name = genes[key].name or draft.gene_name
            draft.other_names = genes[key].other_names
            return
        above = others[key].parent if key in others and others[key].parent != above else ""

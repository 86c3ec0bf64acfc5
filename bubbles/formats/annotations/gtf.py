"""GTF: every line names its own transcript and gene."""

from __future__ import annotations

import re

from bubbles.formats.annotations.columns import EXON, PARTS, features
from bubbles.formats.annotations.drafts import TranscriptDraft, assemble, standing_in
from bubbles.formats.annotations.genes import ORDINARY, Annotation
from bubbles.formats.source import Source


def _attribute(tag: str) -> re.Pattern[str]:
    # The tag comes first, and then the look behind it, since a literal start is found far sooner.
    # A spreadsheet may have doubled the quotes, and a web page made the space a no-break one.
    value = r'(?:"(?:"(?=[^\s;"]))?([^"]*)"|([^\s;"]+))'
    return re.compile(rf"{tag}(?<![^\s;]{tag})[ \xa0]+{value}")


_GENE = _attribute("gene_id")
_TRANSCRIPT = _attribute("transcript_id")
# Ensembl and GENCODE, then StringTie, RefSeq, FlyBase, and what other databases' GFF3 becomes.
_GENE_TAGS = "gene_name ref_gene_name gene gene_symbol symbol locus"
_GENE_NAMES = tuple(map(_attribute, _GENE_TAGS.split()))
_TRANSCRIPT_NAMES = tuple(map(_attribute, ["transcript_name", "reference_id", "transcript_symbol"]))


def parse(source: Source) -> Annotation:
    drafts: dict[tuple[str, str, str, str], TranscriptDraft] = {}
    gene_names: dict[str, str] = {}
    transcript_names: dict[str, str] = {}
    standings: dict[str, int] = {}
    gene = ""
    transcript: str | None = None
    opening = ""
    for line, chromosome, kind, span, strand, attributes in features(source):
        if not (opening and attributes.startswith(opening)):
            gene, transcript, opening = _ids(attributes)
        part = PARTS.get(kind)
        if part == EXON and not transcript:
            if transcript is None or not gene:
                remedy = 'Each exon needs one, as in: gene_id "G1"; transcript_id "T1";'
                raise source.error("the exon has no transcript_id", remedy, line)
            transcript = gene  # RefSeq leaves it empty in a gene with no product.
            opening = ""
        key = gene, transcript or "", chromosome, strand
        draft = drafts.get(key)
        if part is None or draft is None:
            if gene and not gene_names.get(gene):
                gene_names[gene] = gene_name_in(attributes)
            if transcript and not transcript_names.get(transcript):
                transcript_names[transcript] = _value(attributes, _TRANSCRIPT_NAMES)
            if transcript and kind != "gene" and (standing := standing_in(attributes)):
                standings[transcript] = standing
        if part and transcript:
            if draft is None:
                draft = drafts[key] = TranscriptDraft(transcript, chromosome, strand, line)
            draft.add(part, span)
    for (gene, *_), draft in drafts.items():
        draft.gene = gene
        draft.gene_name = gene_names.get(gene, "")
        draft.name = transcript_names[draft.id]
        draft.standing = standings.get(draft.id, ORDINARY)
    return Annotation(assemble(source, drafts.values()), {})


def gene_name_in(attributes: str) -> str:
    return _value(attributes, _GENE_NAMES)


def ties_in(kind: str, attributes: str) -> list[str]:
    """The IDs that tie a line to others of its gene."""
    return [gene] if (gene := _value(attributes, (_GENE,))) else []


def has_gene_name(text: str) -> bool:
    """Whether any of these lines may give a gene's name."""
    return any(pattern.search(text) for pattern in _GENE_NAMES)


def _ids(attributes: str) -> tuple[str, str | None, str]:
    """The gene, the transcript, and the text that fixes both: the next lines often start so too."""
    gene = _find(attributes, _GENE)
    transcript = _find(attributes, _TRANSCRIPT)
    end = max(gene.end(), transcript.end()) if gene and transcript else len(attributes)
    opening = attributes[: end + 1] if end < len(attributes) else ""
    return _text(gene) if gene else "", _text(transcript) if transcript else None, opening


def _value(attributes: str, patterns: tuple[re.Pattern[str], ...]) -> str:
    found = (_find(attributes, pattern) for pattern in patterns)
    return next(map(_text, filter(None, found)), "")


def _find(attributes: str, pattern: re.Pattern[str]) -> re.Match[str] | None:
    """The first such attribute. Words within another's quotes, as in a description, are none."""
    found = pattern.search(attributes)
    if found is None or attributes.count('"') % 2:  # With a stray quote, that cannot be told.
        return found
    quotes = counted = 0
    while found:
        quotes += attributes.count('"', counted, found.start())
        if quotes % 2 == 0:
            break
        counted = found.start()
        found = pattern.search(attributes, counted + 1)
    return found


def _text(found: re.Match[str]) -> str:
    return found[2] or found[1]

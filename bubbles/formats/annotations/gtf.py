"""GTF: every line names its own transcript and gene."""

from __future__ import annotations

import re

from bubbles.formats.annotations.drafts import PARTS, Draft, assemble, features
from bubbles.formats.annotations.genes import Annotation
from bubbles.formats.source import Source


def _attribute(tag: str) -> re.Pattern[str]:
    # The tag comes first, and then the look behind it, since a literal start is found far sooner.
    return re.compile(rf'{tag}(?<![^\s;]{tag}) +(?:"([^"]*)"|([^\s;"]+))')


_GENE, _TRANSCRIPT = _attribute("gene_id"), _attribute("transcript_id")
# Ensembl and GENCODE, then StringTie, then RefSeq.
_GENE_NAMES = tuple(map(_attribute, ["gene_name", "ref_gene_name", "gene"]))
_TRANSCRIPT_NAMES = tuple(map(_attribute, ["transcript_name", "reference_id"]))


def parse(source: Source) -> Annotation:
    drafts: dict[tuple[str, str, str, str], Draft] = {}
    gene_names: dict[str, str] = {}
    transcript_names: dict[str, str] = {}
    for line, chromosome, kind, span, strand, attributes in features(source):
        gene, transcript = _value(attributes, _GENE) or "", _value(attributes, _TRANSCRIPT)
        part = PARTS.get(kind)
        if part == "exon" and not transcript:
            if transcript is None or not gene:
                remedy = 'Each exon needs one, as in: gene_id "G1"; transcript_id "T1";'
                raise source.error("the exon has no transcript_id", remedy, line)
            transcript = gene  # RefSeq leaves it empty in a gene with no named product.
        key = gene, transcript or "", chromosome, strand
        if part is None or key not in drafts:
            if gene and not gene_names.get(gene):
                gene_names[gene] = _value(attributes, *_GENE_NAMES) or ""
            if transcript and not transcript_names.get(transcript):
                transcript_names[transcript] = _value(attributes, *_TRANSCRIPT_NAMES) or ""
        if part and transcript:
            if key not in drafts:
                drafts[key] = Draft(transcript, chromosome, strand, line)
            drafts[key].parts[part].append(span)
    for (gene, *_), draft in drafts.items():
        draft.gene, draft.gene_name = gene, gene_names.get(gene, "")
        draft.name = transcript_names[draft.id]
    return Annotation(assemble(source, drafts.values()), {})


def _value(attributes: str, *patterns: re.Pattern[str]) -> str | None:
    for pattern in patterns:
        if found := pattern.search(attributes):
            return found[2] or found[1]
    return None

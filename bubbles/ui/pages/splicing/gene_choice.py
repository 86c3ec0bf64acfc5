"""The box of genes: the most telling first, and never one without reads while another has some."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import streamlit as st

from bubbles.core.words import counted
from bubbles.formats.annotations.genes import Gene
from bubbles.splicing.figure import saved
from bubbles.splicing.genes.ranking import Ranked
from bubbles.splicing.genes.search import find_genes, gene_with_reads
from bubbles.splicing.genes.study import AnnotationStudy
from bubbles.splicing.statistics.sentences import probability_text
from bubbles.ui import state
from bubbles.ui.pages.splicing.state import ALL, GENE, RANKED, gene_key
from bubbles.ui.widgets import controls

# The search finds the others.
_MOST_OFFERED = 1000


class Offer(NamedTuple):
    #: All that the search finds, the most telling first.
    genes: list[Gene]
    #: What the box says of the first of them, by their keys.
    labels: dict[str, str]


class GeneChoice(NamedTuple):
    #: The value of ``GENE`` that is on view.
    key: str
    #: Those whose events are needed. With the ranking, it is the gene of the open event.
    genes: Sequence[Gene]


def offer_of(study: AnnotationStudy, search: str) -> Offer:
    """Ranked genes come first, and those with one transcript, which have no event, last."""
    found = find_genes(study, search).genes
    ranked = {id(each.gene): each for each in study.ranking}
    if study.is_complete or len(found) == 1:
        hits = set(map(id, found))
        first = [each.gene for each in study.ranking if id(each.gene) in hits]
    else:
        with_reads = gene_with_reads(study, found)
        first = [with_reads] if with_reads else []
    leading = set(map(id, first))
    rest = [gene for gene in found if id(gene) not in leading]
    genes = first + sorted(rest, key=lambda gene: len(gene.transcripts) == 1)
    labels = {gene_key(gene): _label(gene, ranked.get(id(gene))) for gene in genes[:_MOST_OFFERED]}
    return Offer(genes, labels)


def gene_box(offer: Offer, wanted: str, event_id: str, ranked_count: int) -> GeneChoice:
    """``wanted`` is a value of ``GENE``. One that is not on offer gives the gene of this event.

    The ranking is on offer unless its count of genes is 0.
    """
    labels = {}
    if ranked_count:
        labels[RANKED] = f"Ranking of {counted(ranked_count, 'gene')}"
    if len(offer.genes) > 1:
        labels[ALL] = f"All {len(offer.genes):,} genes"
    gene = _gene_meant(offer.genes, wanted, event_id)
    key = wanted if wanted in labels else gene_key(gene)
    labels |= offer.labels
    labels.setdefault(key, _label(gene, None))

    def choose(new: str) -> None:
        state.current().options.update({GENE: new, saved.EVENT: None})

    # The ranking comes in a new box, so a late repeat of the old one's gene cannot undo it.
    box = "splicing-gene-or-ranking" if ranked_count else "splicing-gene"
    st.selectbox(
        "Gene",
        list(labels),
        format_func=labels.__getitem__,
        label_visibility="collapsed",
        **controls.bound(box, key, choose),
    )
    return GeneChoice(key, offer.genes if key == ALL else [gene])


def _gene_meant(genes: Sequence[Gene], key: str, event_id: str) -> Gene:
    """The gene of this key, or else of this event, or else the first."""
    if key:
        for gene in genes:
            if key.startswith(gene.id) and gene_key(gene) == key:
                return gene
    if gene_id := event_id.rpartition(";")[0]:
        for gene in genes:
            if gene.id == gene_id:
                return gene
    return genes[0]


def _label(gene: Gene, ranked: Ranked | None) -> str:
    """It gives no change, since that would be of one event, and another may be open."""
    known_by = "" if gene.name == gene.id else f" ({gene.id})"
    if ranked is None or ranked.gene_q is None:
        return f"{gene.name}{known_by}, {counted(len(gene.transcripts), 'transcript')}"
    # A narrow box cuts the end off, which must not be a number's last digits.
    return f"{gene.name}, gene’s q {probability_text(ranked.gene_q)}{known_by}"

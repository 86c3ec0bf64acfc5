"""The box of genes: the most telling first, and never one without reads while another has some."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import chain
from typing import NamedTuple

import streamlit as st

from bubbles.core.words import counted
from bubbles.formats.annotations.genes import Gene
from bubbles.splicing.figure import saved
from bubbles.splicing.genes.ranking import Ranked
from bubbles.splicing.genes.search import find_genes, gene_with_reads
from bubbles.splicing.genes.study import AnnotationStudy
from bubbles.splicing.statistics.sentences import points, probability
from bubbles.ui import state
from bubbles.ui.pages.splicing.state import GENE
from bubbles.ui.widgets import controls

ALL = "all"
_MOST_OFFERED = 1000


class Offer(NamedTuple):
    #: All that the search finds, the most telling first.
    genes: list[Gene]
    #: What the box says of the first of them, by their keys.
    labels: dict[str, str]


def offer_of(study: AnnotationStudy, search: str) -> Offer:
    """Ranked genes come first, and those with one transcript, which have no event, last."""
    found = find_genes(study, search).genes
    ranked = {id(each.gene): each for each in study.ranking}
    if study.is_complete or len(found) == 1:
        hits = set(map(id, found))
        first = [each.gene for each in study.ranking if id(each.gene) in hits]
    else:
        first = [gene] if (gene := gene_with_reads(study, found)) else []
    leading = set(map(id, first))
    rest = [gene for gene in found if id(gene) not in leading]
    genes = list(chain(first, sorted(rest, key=lambda gene: len(gene.transcripts) == 1)))
    labels = {gene_key(g): _label(g, ranked.get(id(g))) for g in genes[:_MOST_OFFERED]}
    return Offer(genes, labels)


def gene_box(offer: Offer, event_id: str) -> tuple[str, Sequence[Gene]]:
    """The choice's key, and its genes. Until the user chooses, it is the gene of this event."""
    options = state.current().options
    wanted = str(options.get(GENE) or "")
    every = {ALL: f"All {len(offer.genes):,} genes"} if len(offer.genes) > 1 else {}
    if wanted in every:
        choice, genes, labels = ALL, offer.genes, every | offer.labels
    else:
        genes = [_gene_meant(offer.genes, wanted, event_id)]
        choice = gene_key(genes[0])
        labels = every | offer.labels | {choice: offer.labels.get(choice) or _label(genes[0], None)}

    def choose(key: str) -> None:
        options.update({GENE: key, saved.EVENT: None})

    about = None
    if len(offer.genes) > _MOST_OFFERED:
        about = (
            f"This box offers {_MOST_OFFERED:,} of {len(offer.genes):,} genes. Search finds any."
        )
    with st.container(key="labelled-gene"):
        box = controls.bound("splicing-gene", choice, choose)
        st.selectbox("Gene", list(labels), format_func=labels.__getitem__, help=about, **box)
    return choice, genes


def gene_key(gene: Gene) -> str:
    return f"{gene.id} {gene.chromosome} {gene.strand}"


def _gene_meant(genes: Sequence[Gene], key: str, event_id: str) -> Gene:
    by_key = (gene for gene in genes if key.startswith(gene.id) and gene_key(gene) == key)
    own = event_id.rpartition(";")[0]
    by_event = (gene for gene in genes if gene.id == own)
    return next(chain(by_key if key else (), by_event if own else ()), genes[0])


def _label(gene: Gene, ranked: Ranked | None) -> str:
    known_as = gene.name if gene.name == gene.id else f"{gene.name} ({gene.id})"
    if ranked is None or ranked.q is None or ranked.delta is None:
        return f"{known_as}, {counted(len(gene.transcripts), 'transcript')}"
    return f"{known_as}, ΔPSI {points(ranked.delta)}, q {probability(ranked.q)}"

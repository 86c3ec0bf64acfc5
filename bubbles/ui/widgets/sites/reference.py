"""The reference, genes and sites of the open graph, and the controls that choose them."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass

import streamlit as st
from streamlit.runtime.uploaded_file_manager import UploadedFile

from bubbles.algorithms.segments import Segments
from bubbles.core.errors import BubblesError, OptionError
from bubbles.core.graph import Graph
from bubbles.core.words import clipped, counted
from bubbles.formats.source import Source
from bubbles.map.reference import within_segments
from bubbles.ui import jobs, server
from bubbles.ui.option_words import for_upload
from bubbles.ui.state import Session, widget_value
from bubbles.ui.text import plain
from bubbles.ui.widgets.controls import bound
from bubbles.variant_sites.finder import Sites, find_sites
from bubbles.variant_sites.gene_spans import GeneSpan, genes_as_bed, placed_genes, read_gene_spans
from bubbles.variant_sites.reference import (
    Reference,
    choose_reference,
    is_rgfa,
    reference_names,
    trusted_reference,
)

#: The option that holds the reference's name. An empty one stands for no reference.
OPTION = "reference"
_ATTACHMENT = "genes"
_LONGEST_NAME = 14


@dataclass
class _Chosen:
    #: The option's value for which ``reference`` was found, if it has been.
    option: tuple[object] | None = None
    reference: Reference | None = None
    #: The genes of the file that the user gave beside this graph, and that file's name.
    genes: list[GeneSpan] | None = None
    gene_file: str = ""
    #: The warnings from reading that file.
    doubts: tuple[str, ...] = ()
    #: The upload that was last read.
    upload: str = ""
    #: Why the last file of genes could not be read.
    fault: str = ""
    #: The genes on ``reference``, once they have been asked for.
    placed: list[GeneSpan] | None = None
    #: Those that name a segment in place of a chromosome, once they have been asked for.
    on_segments: list[GeneSpan] | None = None


def current_reference(session: Session) -> Reference | None:
    """The reference that the user chose, or else the proposed one, if the graph has any."""
    chosen = session.page_state(_Chosen)
    saved = session.options.get(OPTION)
    if chosen.option != (saved,):
        chosen.reference = _reference_called(session.graph, saved)
        chosen.option = (saved,)
        chosen.placed = None
    return chosen.reference


def _reference_called(graph: Graph, name: object) -> Reference | None:
    if isinstance(name, str):
        with suppress(OptionError):  # The name was chosen for another graph.
            return choose_reference(graph, name)
    return trusted_reference(graph)


def current_genes(session: Session) -> list[GeneSpan]:
    """The genes on the reference: of the user's file, or else of the server's."""
    chosen = session.page_state(_Chosen)
    reference = current_reference(session)
    if reference is None:
        return []
    if chosen.placed is None:
        chosen.placed = placed_genes(_given_genes(session), reference)
        if chosen.placed:
            # Without the sample's name, they also fit a reference that is chosen later.
            kept_genes = (gene._replace(region=gene.region.shortened()) for gene in chosen.placed)
            session.attachments[_ATTACHMENT] = genes_as_bed(kept_genes)
    return chosen.placed


def genes_on_segments(session: Session) -> list[GeneSpan]:
    """The BED rows that lie on segments. There are none if any gene lies on the reference."""
    chosen = session.page_state(_Chosen)
    if current_genes(session) or not (genes := _given_genes(session)):
        return []
    if chosen.on_segments is None:
        chosen.on_segments = within_segments(Segments(session.graph), genes)
        if chosen.on_segments:
            session.attachments[_ATTACHMENT] = genes_as_bed(chosen.on_segments)
    return chosen.on_segments


def _given_genes(session: Session) -> list[GeneSpan]:
    chosen = session.page_state(_Chosen)
    if chosen.genes is None and (kept := session.attachments.get(_ATTACHMENT)):
        _read_genes(chosen, Source.from_bytes(kept.encode(errors="replace"), "the saved genes"))
    if chosen.genes is None:
        chosen.genes = [gene for genes in server.GENE_FILES.values() for gene in genes]
        chosen.gene_file = ", ".join(server.GENE_FILES)
    return chosen.genes


def take_genes(session: Session, file: UploadedFile) -> None:
    """Read a BED, GTF or GFF3 file, once, as the open graph's genes. A fault changes nothing."""
    chosen = session.page_state(_Chosen)
    if chosen.upload != file.file_id:
        chosen.upload = file.file_id
        _read_genes(chosen, Source.from_bytes(file.getvalue(), file.name))


def _read_genes(chosen: _Chosen, source: Source) -> None:
    try:
        chosen.genes = read_gene_spans(source)
    except BubblesError as error:
        chosen.fault = str(error)
    else:
        chosen.gene_file = source.name
        chosen.doubts = tuple(source.notes.warnings())
        chosen.fault = ""
        chosen.placed = None
        chosen.on_segments = None


def gene_report(session: Session) -> None:
    """Say what became of the file of genes, if there is one."""
    chosen = session.page_state(_Chosen)
    placed = current_genes(session)
    on_segments = genes_on_segments(session)
    if chosen.fault:
        st.error(plain(for_upload(chosen.fault)))
    for doubt in chosen.doubts:
        st.warning(plain(for_upload(doubt)))
    if not chosen.genes:
        return
    given = f"{counted(len(chosen.genes), 'gene')} in {chosen.gene_file}"
    if on_segments:
        st.caption(plain(f"On segments: {len(on_segments):,} of the {given}."))
    elif chosen.reference is None:
        st.warning(plain(f"Without a reference, there is no place for the {given}."))
    elif placed:
        st.caption(plain(f"On {chosen.reference.name}: {len(placed):,} of the {given}."))
    else:
        first = chosen.genes[0]
        covered = chosen.reference.covered[0].shortened()
        reason = f"{first.name} lies at {first.region}, and the reference at {covered}."
        st.warning(plain(f"None of the {given} is on {chosen.reference.name}. {reason}"))


def reference_menu(session: Session) -> None:
    """The controls behind a button that names the reference, if the graph can have one."""
    if session.graph.paths or is_rgfa(session.graph):
        reference = current_reference(session)
        name = reference.name if reference else "none"
        short = clipped(name, _LONGEST_NAME)
        with st.popover(plain(f"Reference: {short}"), key="reference-menu"):
            reference_controls(session)


def reference_controls(session: Session) -> None:
    """The choice of reference and the upload of genes, if the graph can have them."""
    graph = session.graph
    reference = current_reference(session)
    names = jobs.run("Listing the paths", reference_names, graph, budgeted=False)
    if names:
        name = reference.name if reference else ""
        st.selectbox(
            "Reference",
            list(dict.fromkeys([*names, name, ""])),
            format_func=lambda each: each or "None",
            help="Positions count along this path or haplotype, and sites point its way.",
            width=360,
            **bound("reference-box", name, lambda new: session.options.update({OPTION: new})),
        )
    elif graph.mirror is None:
        return

    def on_upload() -> None:
        if file := widget_value("gene-upload"):
            take_genes(session, file)

    st.file_uploader("Genes, as BED, GTF or GFF3", key="gene-upload", on_change=on_upload)
    gene_report(session)


def current_sites(session: Session) -> Sites | None:
    """None for a graph that has no strands, and until the job has ended."""
    graph = session.graph
    if graph.mirror is None:
        return None
    reference = current_reference(session)
    key = graph.fingerprint, reference and reference.name
    return jobs.run("Finding sites", find_sites, graph, reference, cache_key=key)


def choose_site(session: Session, start: int, end: int) -> None:
    """A site is kept as a superbubble is, by its ends, so that links and workspaces have it."""
    session.choose_superbubble(int(start), int(end))


def chosen_site(session: Session, sites: Sites) -> int | None:
    """The site that was chosen on any page, or else the innermost one at the chosen vertex."""
    vertices = session.focus or session.superbubble
    if not vertices:
        return None
    if len(vertices) == 2 and (row := sites.row_of(*vertices)) is not None:
        return row
    rows = sites.entered[vertices[0]], sites.holder[vertices[0]]
    return next((int(row) for row in rows if row >= 0), None)

"""The page for an annotation: one event of one gene, beside the list of the others."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import partial

import pandas as pd
import streamlit as st

from bubbles.biology.selection import Selection
from bubbles.biology.splicing.counts import Reads, why_unknown
from bubbles.biology.splicing.events import Event
from bubbles.biology.splicing.legs import COMPLEX
from bubbles.biology.splicing.parts import Parts, decompositions
from bubbles.biology.splicing.search import find_genes
from bubbles.biology.splicing.study import AnnotationStudy
from bubbles.biology.splicing.titles import titles_of
from bubbles.core.words import counted
from bubbles.drawing.splicing.gene_figures import event_figure, gene_figure, parts_figure
from bubbles.drawing.splicing.gene_panels import key_of
from bubbles.formats.annotations.genes import Gene
from bubbles.formats.annotations.splice_graph import graph_of
from bubbles.ui import jobs, state, widgets
from bubbles.ui.components import fill
from bubbles.ui.pages.splicing import event_list
from bubbles.ui.pages.splicing.figure import show_figure
from bubbles.ui.text import plain

_MOST_OFFERED_GENES = 2000
_ALL = "all"
_NUMEROUS_TYPES = "AF", "AL", COMPLEX
_ROW, _CAPTION = 52, 32
_METHODS = {"dfs": "DFS", "bfs": "BFS", "sfs": "scan-first", "sp": "shortest-path"}
_SUPPORT = "the mean reads across the form's junctions"


def show(study: AnnotationStudy, selection: Selection, reserved: int) -> jobs.Listing[Event]:
    """Gives the events that are listed. ``reserved`` pixels of the window are taken."""
    hits = jobs.require("Searching", find_genes, study, selection.search)
    if not hits.genes:
        st.info(plain(_no_match(study, selection.search)))
        return jobs.Listing([], True)
    left, right = st.columns([2, 1], gap="small")
    with right:
        choice, genes = _gene_box(hits.genes)
        if has_more := len(hits.genes) > _MOST_OFFERED_GENES:
            offered = f"{_MOST_OFFERED_GENES:,} of {len(hits.genes):,} genes"
            st.caption(f"This box offers {offered}. Search finds any.")
        found = _found(study, selection, choice, genes)
        events = sorted(found.items, key=_interest)
        empty = selection.why_empty(study, genes=genes) if found.complete and not events else ""
        taken = reserved + _ROW * (2 if found.complete else 4) + _CAPTION * has_more
        rows = _rows(study, events, len(genes) > 1)
        event_list.event_table(rows, events, fill(taken, least=240), empty)
    event = events[event_list.chosen_event(events)] if events else None
    if event is None and not found.complete:
        return found
    gene = event.gene if event else study.locus(genes[0]).gene
    graph, name = graph_of([gene]), f"{gene.name} splice graph"
    if event is None:
        with left:
            show_figure(partial(gene_figure, gene, empty), gene.name, fill(reserved))
        with right:
            event_list.page_buttons(graph, name)
        return found
    with left:
        key = study, _key_of(gene), event.number
        ways = jobs.require("Decomposing", decompositions, event, cache_key=key)
        _inspect(study, event, events, ways, reserved)
    with right:
        event_list.page_buttons(graph, name, event.bubble, _chosen_way(event, ways).method)
    return found


def _found(
    study: AnnotationStudy, selection: Selection, choice: str, genes: Sequence[Gene]
) -> jobs.Listing[Event]:
    """The events so far, in the command line's order. ``choice`` stands for the genes."""
    asked = study, selection, choice
    found = jobs.collect("Finding events", _events, study, selection, genes, cache_key=asked)
    if len(genes) > 1:
        return found
    return found._replace(items=sorted(found.items, key=lambda event: event.number))


def _events(study: AnnotationStudy, selection: Selection, genes: Sequence[Gene]) -> Iterator[Event]:
    """A gene's simple inner events first: the others are many more, and could use up the budget."""
    wanted = selection.types or study.types
    inner = tuple(kind for kind in wanted if kind not in _NUMEROUS_TYPES)
    others = tuple(kind for kind in wanted if kind in _NUMEROUS_TYPES)
    for types in filter(None, [inner, others] if len(genes) == 1 else [inner + others]):
        yield from selection._replace(types=types).events(study, genes=genes)


def _no_match(study: AnnotationStudy, search: str) -> str:
    gene = study.genes[0]
    place = f"{gene.chromosome}:{gene.span[0]}-{gene.span[1]}"
    return (
        f"No gene matches “{search}”. Try a name such as {gene.name}, a place such as {place}, "
        "an event's ID or SUPPA's, or some bases."
    )


def _gene_box(genes: Sequence[Gene]) -> tuple[str, Sequence[Gene]]:
    """The choice's key, and its genes. Only those with several transcripts have events."""
    offered = sorted(genes, key=lambda gene: len(gene.transcripts) == 1)[:_MOST_OFFERED_GENES]
    choices: dict[str, Sequence[Gene]] = {_ALL: genes} if len(genes) > 1 else {}
    choices |= {_key_of(gene): [gene] for gene in offered}
    options = state.current().options
    saved = options.get("splicing.gene")
    choice = saved if isinstance(saved, str) and saved in choices else _key_of(offered[0])

    def label(key: str) -> str:
        if key == _ALL:
            return f"All {len(genes):,} genes"
        [gene] = choices[key]
        known_as = gene.name if gene.name == gene.id else f"{gene.name} ({gene.id})"
        return f"{known_as}, {counted(len(gene.transcripts), 'transcript')}"

    def choose(key: str) -> None:
        options.update({"splicing.gene": key, "splicing.event": None})

    with st.container(key="labelled-gene"):
        box = widgets.bound("splicing-gene", choice, choose)
        st.selectbox("Gene", list(choices), format_func=label, **box)
    return choice, choices[choice]


def _key_of(gene: Gene) -> str:
    return f"{gene.id} {gene.chromosome} {gene.strand}"


def _interest(event: Event) -> tuple[float, bool, bool]:
    """What differs between groups first, and what only starts or ends elsewhere last."""
    inclusion, at_an_end = event.inclusion, event.frame.effect == "ends"
    delta = (inclusion.delta or 0) if inclusion.differs and not at_an_end else 0
    return -delta, at_an_end and event.type == COMPLEX, at_an_end


def _rows(study: AnnotationStudy, events: Sequence[Event], with_genes: bool) -> pd.DataFrame:
    titles, types = titles_of(events, with_genes=with_genes), [event.type for event in events]
    return pd.DataFrame(
        {"Event": titles, "Type": types, **event_list.support_columns(study, events)}
    )


def _inspect(
    study: AnnotationStudy, event: Event, listed: Sequence[Event], ways: list[Parts], reserved: int
) -> None:
    views = ["Figure", *(["Samples"] if study.samples.names else []), "Decomposition", "Details"]
    with st.container(horizontal=True, vertical_alignment="center"):
        view = widgets.switch("Show", "splicing.panel", views)
        controls = st.container(horizontal=True, vertical_alignment="center")
    height, name = fill(reserved + _ROW), f"{event.gene.name} {event.label}"
    if view == "Samples":
        is_unknown = any(each.psi is None for each in event.inclusion.samples.values())
        reason = f" PSI is unknown. {why_unknown(event.forms, event.form_names)}" * is_unknown
        event_list.sample_table(
            study, event, event.form_names, f"{_SUPPORT}.{reason}", reserved + _ROW
        )
    elif view == "Details":
        event_list.detail_table(study, event, height)
    elif view == "Decomposition":
        parts = _chosen_way(event, ways)
        with controls:
            _generator_box(event, parts.method)
        show_figure(
            partial(parts_figure, event, parts, _verdict(parts, ways)), f"{name} parts", height
        )
    else:
        reads = study.reads(event.gene)
        whole = state.current().options.get("splicing.whole") is True
        users = _events_by_region([each for each in listed if each.gene is event.gene])

        def pick(key: str) -> None:
            here = [each.id for each in users[key]]
            after = here.index(event.id) + 1 if event.id in here else 0
            event_list.choose_event(users[key][after % len(here)])

        controls.caption(_hint(event.gene, reads))
        show_figure(
            partial(event_figure, event, reads, study.samples, whole=whole),
            name,
            height,
            users,
            pick,
        )


def _events_by_region(events: Sequence[Event]) -> dict[str, list[Event]]:
    users: dict[str, list[Event]] = {}
    for event in events:
        for form in event.forms:
            for kind, spans in ("exon", form.exons), ("intron", form.introns):
                for span in spans:
                    users.setdefault(key_of(kind, span), []).append(event)
    return users


def _hint(gene: Gene, reads: Reads) -> str:
    joined = {intron for transcript in gene.transcripts for intron in transcript.introns}
    others = sum(any(counts) for intron, counts in reads.items() if intron not in joined)
    more = f" Options can add {counted(others, 'unannotated junction')}." * (others > 0)
    return f"Click an exon or a junction for its events.{more}"


def _chosen_way(event: Event, ways: list[Parts]) -> Parts:
    """The most telling generator, until the user picks another for this event."""
    saved = state.current().options.get("splicing.generator")
    return next((way for way in ways if saved == f"{way.method} {event.id}"), ways[0])


def _generator_box(event: Event, method: str) -> None:
    def choose(new: str) -> None:
        state.current().options["splicing.generator"] = f"{new} {event.id}"

    with st.container(key="labelled-generator", width="content"):
        box = widgets.bound("splicing-generator", method, choose)
        st.selectbox(
            "Generator", list(_METHODS), format_func=_METHODS.__getitem__, width=240, **box
        )


def _verdict(parts: Parts, ways: list[Parts]) -> str:
    generator = f"the {_METHODS[parts.method]} generator"
    if all(len(way.nodes) == 1 for way in ways):
        return "This event cannot be split: it is itself a bubble of each of the four generators."
    if len(parts.nodes) == 1:
        return f"This event cannot be split over {generator}: it is itself one of its bubbles."
    unnamed = sum(leaf.type is None for leaf in parts.leaves)
    why = " A bubble is not annotated when no transcript follows one of its legs." * (unnamed > 0)
    return (
        f"The sum of {len(parts.leaves)} bubbles of {generator}: arcs that two share cancel.{why}"
    )

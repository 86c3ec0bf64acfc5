"""The ranking of all genes, each by its best event."""

from __future__ import annotations

from collections.abc import Sequence

import pandas as pd
import streamlit as st

from bubbles.formats.annotations.genes import Gene
from bubbles.splicing.genes.events import Event
from bubbles.splicing.genes.ranking import Ranked
from bubbles.splicing.genes.study import AnnotationStudy
from bubbles.splicing.genes.wording import Wording
from bubbles.splicing.selection import Selection
from bubbles.ui.pages.splicing import event_tables
from bubbles.ui.pages.splicing.state import RANKED, choose_event, gene_key
from bubbles.ui.text import plain
from bubbles.ui.widgets.table import Rows, table

#: With fewer genes, the box of genes shows them all at a glance, and the page opens on the first.
LEAST_TO_OPEN_ON = 5


def ranking_of(study: AnnotationStudy, selection: Selection) -> Sequence[Ranked]:
    """There is none without a contrast, or if a search or a filter could hide a gene's best."""
    if study.samples.sides and selection == Selection() and len(study.ranking) > 1:
        return study.ranking
    return ()


def gene_button(event: Event) -> None:
    """It leads from the ranking to the list of the open event's gene."""
    st.button(
        plain(f"Events of {event.gene.name}"),
        key="splicing-to-gene",
        on_click=choose_event,
        args=[gene_key(event.gene), event.gene, event.id],
    )


def row_of(ranking: Sequence[Ranked], gene: Gene) -> int | None:
    return next((row for row, each in enumerate(ranking) if each.gene.key == gene.key), None)


def show_ranking(
    ranking: Sequence[Ranked], selected: int | None, number_by: Sequence[str], height: str
) -> None:
    def page(start: int, stop: int) -> pd.DataFrame:
        """A label needs its gene's exon numbers, so only the rows on view get one."""
        rows = ranking[start:stop]
        events = [each.event for each in rows]
        wordings = {event.gene.key: Wording(event.gene, number_by) for event in events}

        def first_name(event: Event) -> str:
            return wordings[event.gene.key].form_names(event)[0]

        labels = [
            wordings[event.gene.key].label(event) + event_tables.doubt_of(event.inclusion)
            for event in events
        ]
        columns = {
            "Gene": [each.gene.name for each in rows],
            "Best event": labels,
            "ΔPSI": event_tables.changes(events, first_name),
            "Gene’s q": event_tables.rounded([each.gene_q for each in rows]),
        }
        return pd.DataFrame(columns)

    def pick(row: int) -> None:
        choose_event(RANKED, ranking[row].gene, ranking[row].event_id)

    table(Rows(len(ranking), page), "genes", selected=selected, on_pick=pick, height=height)

"""One site: its haplotypes as bands, its alleles as a table, and the bubbles between two."""

from __future__ import annotations

from dataclasses import dataclass
from functools import partial

import numpy as np
import pandas as pd
import streamlit as st

from bubbles.algorithms.measures import segment_lengths
from bubbles.core.arrays import Array
from bubbles.core.words import clipped, counted, listed
from bubbles.drawing.figure import WIDTH, Figure
from bubbles.ui import jobs
from bubbles.ui.state import Session
from bubbles.ui.text import file_name, path_text, plain
from bubbles.ui.widgets import bubble_choice
from bubbles.ui.widgets.controls import bound
from bubbles.ui.widgets.figure import card_width, show_figure
from bubbles.ui.widgets.picture import picture, session_scene
from bubbles.ui.widgets.previews import ShownRows, TitledScene, send_previews
from bubbles.ui.widgets.sites.reference import choose_site
from bubbles.ui.widgets.table import Rows, table
from bubbles.variant_sites.carriers import Allele, bubbles_between, commonest_first
from bubbles.variant_sites.finder import Sites
from bubbles.variant_sites.pictures.tube_map import site_title, tube_map

_LONGEST_SEQUENCE = 13
_LONGEST_CARRIERS = 26
_LONGEST_IN_FULL = 200_000
# The alleles of a site with more segments than this are left to a job, after the click.
_MOST_PREVIEWED = 500
_REFERENCE_MARK = "\u00a0(reference)"


@dataclass
class _Picked:
    #: The ends of the site that the rest belongs to.
    site: tuple[int, int] | None = None
    #: The numbers of the last two alleles that were clicked, the latest last.
    alleles: tuple[int, ...] = ()
    #: Which of the bubbles between them is chosen.
    bubble: int = 0

    def toggle(self, number: int) -> None:
        if number in self.alleles:
            self.alleles = tuple(each for each in self.alleles if each != number)
        else:
            self.alleles = (*self.alleles[-1:], number)
        self.bubble = 0


def site_panel(session: Session, sites: Sites, row: int, table_height: int = 170) -> None:
    alleles = jobs.run("Spelling the alleles", commonest_first, sites, row)
    if alleles is None:
        return
    if not alleles:
        _show_segments(sites, row, table_height + 130)
        return
    picked = session.page_state(_Picked)
    ends = int(sites.start[row]), int(sites.end[row])
    if picked.site != ends or max(picked.alleles, default=0) >= len(alleles):
        picked.site = ends
        picked.alleles = ()
        picked.bubble = 0
    draw = partial(tube_map, sites, row, alleles, lit=picked.alleles)
    figure, bands = draw(card_width("site"))

    def pick_band(letter: str) -> None:
        if numbers := [each.number for each in alleles if bands.get(each.number) == letter]:
            picked.toggle(numbers[0])

    show_figure(
        figure,
        lambda: draw(WIDTH).figure,
        file_name(session.name, "-site"),
        "auto",
        key="site",
        pickable=set(bands.values()),
        on_pick=pick_band,
        pick_hint="Click for its commonest allele",
    )
    places = {allele.number: place for place, allele in enumerate(alleles)}
    rows = partial(_allele_rows, sites, alleles, bands, picked.alleles)
    table(
        Rows(len(alleles), partial(rows, False), partial(rows, True)),
        "alleles",
        selected=places[picked.alleles[-1]] if picked.alleles else None,
        on_pick=lambda place: picked.toggle(alleles[place].number),
        height=table_height,
    )
    with st.container(key="strip-alleles", horizontal=True, vertical_alignment="center"):
        _comparison(session, sites, row, alleles, [alleles[places[n]] for n in picked.alleles])
        if (parent := sites.parent[row]) >= 0:
            args = session, sites.start[parent], sites.end[parent]
            label = plain(f"Up to the {sites.describe(parent)}")
            st.button(label, type="tertiary", on_click=choose_site, args=args)
    if picked.alleles:
        _show_in_full(alleles[places[picked.alleles[-1]]])


def send_site_previews(shown: ShownRows, sites: Sites, listed_rows: Array) -> None:
    """Let a click in a table of these sites show the panel's figure at once."""
    width = card_width("site")

    def preview(place: int) -> dict[str, Figure]:
        row = int(listed_rows[place])
        if sites.inside[row] > _MOST_PREVIEWED:
            return {}
        return {"site-figure": tube_map(sites, row, commonest_first(sites, row), width).figure}

    send_previews(shown, preview, width)


def _show_segments(sites: Sites, row: int, height: int) -> None:
    """Where no walk crosses a site, there are no bands to draw."""
    start, end = int(sites.start[row]), int(sites.end[row])
    scene = session_scene(around=[start, end]).styled({start: "entrance", end: "exit"})
    hint = "No walk leads from its start to its end, so it has no allele."
    picture(
        TitledScene(scene, site_title(sites, row), hint),
        "site-segments",
        height=height,
        width_share=0.5,
        locator=False,
    )


def _comparison(
    session: Session, sites: Sites, row: int, alleles: list[Allele], chosen: list[Allele]
) -> None:
    """The bubbles between the chosen alleles. The commonest stand in for those not yet chosen."""
    if not sites.ultrabubble[row] or len(alleles) < 2:
        st.caption(
            "Click an allele to see its band, its carriers and its sequence.", width="stretch"
        )
        return
    pair = [*chosen, *(allele for allele in alleles[:3] if allele not in chosen)][:2]
    bubbles = bubbles_between(*pair)
    picked = session.page_state(_Picked)
    numbers = listed(str(allele.number) for allele in pair)
    text = f"Alleles {numbers} differ in {counted(len(bubbles), 'bubble')}."
    if len(alleles) > 2 and len(chosen) < 2:
        text += " Click two alleles to compare them."
    st.caption(text, width="stretch")
    if len(bubbles) > 1:
        st.selectbox(
            "Bubble",
            range(len(bubbles)),
            format_func=lambda n: path_text(sites.graph, [bubbles[n].source, bubbles[n].target]),
            label_visibility="collapsed",
            width=160,
            **bound("bubble-between", picked.bubble, partial(setattr, picked, "bubble")),
        )
    bubble_choice.decompose_button(session, bubbles[picked.bubble])


def _allele_rows(
    sites: Sites,
    alleles: list[Allele],
    bands: dict[int, str],
    picked: tuple[int, ...],
    whole: bool,
    start: int,
    stop: int,
) -> pd.DataFrame:
    page = alleles[start:stop]
    graph = sites.graph
    columns: dict[str, object] = {
        "Allele": [_allele_name(each, each.number in picked and not whole) for each in page],
        "Band": [bands.get(each.number, "") for each in page],
        "Bases": pd.array([each.length for each in page], "Int64"),
    }
    if sites.kind_of(alleles[0].row) == "repeat":
        columns["Copies"] = [each.copies for each in page]
    if "coverage" in graph.vertex_data:
        columns["Coverage"] = [_coverage(sites, each) for each in page]
    if "sequence" in graph.vertex_data:
        columns["Sequence"] = [_sequence(each.sequence, whole) for each in page]
    if any(each.crossings for each in alleles):
        columns["Frequency"] = [each.frequency for each in page]
        columns["Carriers"] = [_carriers(each, whole) for each in page]
    if whole or "Carriers" not in columns:
        columns["Walk"] = [path_text(graph, each.walk, whole) for each in page]
    return pd.DataFrame(columns)


def _allele_name(allele: Allele, is_ticked: bool) -> str:
    name = str(allele.number)
    if allele.is_reference:
        name += _REFERENCE_MARK
    return f"✓\u00a0{name}" if is_ticked else name


def _sequence(text: str | None, whole: bool) -> str:
    if whole or text is None:
        return text or ""
    return clipped(text, _LONGEST_SEQUENCE) or "–"


def _carriers(allele: Allele, whole: bool) -> str:
    names = ", ".join(allele.carriers)
    if whole or len(names) <= _LONGEST_CARRIERS:
        return names
    more = f" and {len(allele.carriers) - 1:,} more" if len(allele.carriers) > 1 else ""
    return clipped(allele.carriers[0], _LONGEST_CARRIERS - len(more)) + more


def _show_in_full(allele: Allele) -> None:
    if allele.carriers:
        st.caption(plain(f"Allele {allele.number} is carried by {', '.join(allele.carriers)}."))
    if len(allele.sequence or "") > _LONGEST_SEQUENCE:
        st.code(clipped(allele.sequence or "", _LONGEST_IN_FULL), language=None)


def _coverage(sites: Sites, allele: Allele) -> float:
    """The mean coverage of the allele's bases."""
    inside = list(allele.walk[1:-1])
    coverage = np.asarray(sites.graph.vertex_data["coverage"], float)[inside]
    bases = segment_lengths(sites.graph)[inside].clip(1)
    is_known = ~np.isnan(coverage)
    if not is_known.any():
        return np.nan
    return float(np.average(coverage[is_known], weights=bases[is_known]))

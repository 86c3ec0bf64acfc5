"""Find: names and sequences, and on a reference also positions, ranges and genes."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import pandas as pd

from bubbles.algorithms.measures import segment_lengths
from bubbles.core.arrays import as_ints
from bubbles.core.errors import OptionError
from bubbles.core.regions import Region, parse_region
from bubbles.core.words import vertex_name
from bubbles.map.content import Light, glow
from bubbles.map.find.lookup import MOST_HITS, Hit, search, why_no_sequence
from bubbles.map.reference import region_light
from bubbles.ui import jobs
from bubbles.ui.pages.explore.lists import go_to_area, site_cells
from bubbles.ui.pages.explore.state import ExploreState
from bubbles.ui.text import path_text
from bubbles.ui.widgets.map.selection import MapSelection, highlight
from bubbles.ui.widgets.map.settings import MapSettings
from bubbles.ui.widgets.sites.reference import current_genes, current_reference, current_sites
from bubbles.ui.widgets.table import table
from bubbles.variant_sites.gene_spans import genes_called
from bubbles.variant_sites.reference import Reference


class _Found(NamedTuple):
    what: str
    how: str
    show: Callable[[], None]


def hit_table(selection: MapSelection, height: str) -> None:
    """The hits for the text in Find. When that is new, the map moves to the first."""
    session = selection.session
    page = session.page_state(ExploreState)
    hits = jobs.run("Searching", search, session.graph, page.find)
    if hits is None:
        return
    try:
        rows = _places(selection, page.find)
        empty = _why_nothing(selection, page.find)
    except OptionError as error:
        rows = []
        empty = str(error)
    rows += [_hit_row(selection, hit) for hit in _one_strand(selection, hits)]

    def pick(row: int) -> None:
        page.hit = row
        rows[row].show()

    if page.searched != page.find:
        page.searched = page.find
        page.hit = None
        if rows:
            pick(0)
    heading = "The first hits" if len(hits) == MOST_HITS else "Found"
    frame = pd.DataFrame([row[:2] for row in rows], columns=[heading, "By"])
    table(frame, "hits", selected=page.hit, on_pick=pick, height=height, empty=empty)


def _places(selection: MapSelection, text: str) -> list[_Found]:
    """The region or the genes that the text names, and then the sites there."""
    session = selection.session
    if (reference := current_reference(session)) is None:
        return []
    regions = [(gene.region, "gene") for gene in genes_called(current_genes(session), text)]
    if not regions and text not in session.graph.paths and (region := reference.locate(text)):
        regions.append((region, "position"))
    rows = [
        _Found(str(region.shortened()), how, partial(_show_region, selection, reference, region))
        for region, how in regions[:MOST_HITS]
    ]
    if regions and (sites := current_sites(session)) is not None:
        there = sites.at(regions[0][0])[:MOST_HITS].tolist()
        for row in there or sites.nearest(regions[0][0]):
            show = partial(_show_site, selection, int(sites.start[row]), int(sites.end[row]))
            rows.append(
                _Found(", ".join(site_cells(sites, row)), "site" if there else "nearest site", show)
            )
    return rows


def _why_nothing(selection: MapSelection, text: str) -> str:
    if parse_region(text) is not None:
        return "A position needs a reference: a path of the graph, or an rGFA's tags."
    reason = "No name holds this text."
    if no_sequence := why_no_sequence(selection.session.graph, text):
        reason += f" {no_sequence}"
    return reason


def _one_strand(selection: MapSelection, hits: list[Hit]) -> list[Hit]:
    """A name is found on both strands, and the map has one line for them."""
    kept: dict[object, Hit] = {}
    for hit in hits:
        kept.setdefault(
            int(selection.segments.of(hit.vertices)[0]) if hit.offset is None else hit, hit
        )
    return list(kept.values())


def _hit_row(selection: MapSelection, hit: Hit) -> _Found:
    graph = selection.session.graph
    how = "name"
    if hit.offset is not None:
        kind = "sequence" if hit.read is None else f"read {hit.read}"
        if hit.identity is not None and hit.identity < 1:
            kind = f"{min(hit.identity, 0.999):.1%} identity"
        how = f"{kind}, from base {hit.offset + 1:,}"
    if hit.end is not None:
        how += f" to {hit.end:,}"
        if len(hit.vertices) > 1:
            how += f" of {vertex_name(graph, hit.vertices[-1])}"
    return _Found(path_text(graph, hit.vertices), how, partial(_show_hit, selection, hit))


def _show_hit(selection: MapSelection, hit: Hit) -> None:
    """A sequence lights its own bases, and a name or a read its whole segment."""
    segments = selection.segments
    selection.choose_vertex(hit.vertices[0])
    steps = segments.entry[as_ints(hit.vertices)]
    light = glow(segments, "found", hit.vertices, "yellow")._replace(steps=steps)
    if hit.offset is not None and hit.end is not None:
        lengths = segment_lengths(segments.graph)
        share_before = hit.offset / int(lengths[hit.vertices[0]])
        share_after = 1 - hit.end / int(lengths[hit.vertices[-1]])
        light = Light("found", "vermilion", "leg", steps, (share_before, share_after))
    highlight(selection.session, light)


def _show_region(selection: MapSelection, reference: Reference, region: Region) -> None:
    light = region_light(selection.segments, reference, region)
    if len(light.steps):
        selection.choose_vertex(int(selection.segments.vertices_entering(light.steps[:1])[0]))
        highlight(selection.session, light)


def _show_site(selection: MapSelection, start: int, end: int) -> None:
    MapSettings(selection.session).choose_mark("sites")
    go_to_area(selection, start, end)

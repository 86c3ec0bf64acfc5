"""The jobs behind the map. Each gives a part of its content, with the layer for the browser."""

from __future__ import annotations

from typing import NamedTuple

from bubbles.algorithms.segments import Segments
from bubbles.core.graph import Graph
from bubbles.formats.colour_table import ColourTable, read_colour_table
from bubbles.formats.source import Source
from bubbles.map import layers
from bubbles.map.areas import Areas, areas_by_coverage, superbubble_areas
from bubbles.map.colours import Colouring, colour_choices, colouring, table_colouring
from bubbles.map.content import Light, Positions, path_lights
from bubbles.map.layout.whole import MapLayout, lay_out
from bubbles.map.reference import (
    gene_lights,
    positions_on,
    segment_gene_lights,
    site_areas,
    spans_the_graph,
)
from bubbles.ui import jobs
from bubbles.ui.state import Session
from bubbles.ui.widgets.map.settings import (
    COLOUR,
    COLOUR_COLUMN,
    COLOUR_TABLE,
    LABEL_COLUMN,
    MapSettings,
)
from bubbles.ui.widgets.sites.reference import (
    OPTION,
    current_genes,
    current_reference,
    genes_on_segments,
)
from bubbles.variant_sites.finder import Sites
from bubbles.variant_sites.gene_spans import GeneSpan
from bubbles.variant_sites.reference import Reference

# With more links than this, the layout takes long enough for a rough one to come first.
_ROUGH_FROM = 20_000


class PackedLayout(NamedTuple):
    layout: MapLayout
    layer: bytes


class PackedColours(NamedTuple):
    colouring: Colouring
    layer: bytes


class PackedAreas(NamedTuple):
    areas: Areas | None
    layer: bytes


class PackedLights(NamedTuple):
    lights: list[Light]
    layer: bytes


class PackedPositions(NamedTuple):
    positions: Positions | None
    layer: bytes


def current_segments(session: Session) -> Segments:
    return jobs.require("Counting segments", Segments, session.graph, budgeted=False)


def current_layout(session: Session, segments: Segments) -> PackedLayout | None:
    """The layout, or a rough one while that is being made."""
    seed = MapSettings(session).seed
    rough = None
    if len(segments.link_from) > _ROUGH_FROM:
        rough = jobs.run("Sketching the map", _layout, segments, seed, True, budgeted=False)
        if rough is None:
            return None
    label = "Refining the map" if rough else "Laying out the map"
    return jobs.run(label, _layout, segments, seed, False, budgeted=False) or rough


def layout_if_ready(session: Session, segments: Segments) -> MapLayout | None:
    """For a page that can do without it. The work goes on unseen."""
    packed = jobs.if_ready(_layout, segments, MapSettings(session).seed, False)
    return None if packed is None else packed.layout


def colour_options(session: Session, segments: Segments) -> list[str]:
    choices = jobs.require("Listing the colours", colour_choices, segments, budgeted=False)
    return [*choices, COLOUR_TABLE] if COLOUR_TABLE in session.attachments else choices


def chosen_colour(session: Session, segments: Segments) -> str:
    choices = colour_options(session, segments)
    saved = session.options.get(COLOUR)
    return str(saved) if saved in choices else choices[0]


def current_colours(session: Session, segments: Segments) -> PackedColours | None:
    choice = chosen_colour(session, segments)
    if choice != COLOUR_TABLE:
        return jobs.run("Colouring", _colours, segments, choice, budgeted=False)
    text = session.attachments[COLOUR_TABLE]
    columns = chosen_column(session, COLOUR_COLUMN), chosen_column(session, LABEL_COLUMN)
    return jobs.run("Colouring", _table_colours, segments, text, *columns, budgeted=False)


def table_headings(session: Session) -> list[str]:
    """The columns of the user's table of colours."""
    text = session.attachments[COLOUR_TABLE]
    table = jobs.require("Reading the table", _colour_table, session.graph, text, budgeted=False)
    return list(table.columns)


def chosen_column(session: Session, option: str) -> str:
    """The heading that an option names, or an empty text for the default."""
    saved = session.options.get(option)
    return str(saved) if saved in table_headings(session) else ""


def current_superbubbles(segments: Segments) -> PackedAreas | None:
    """Those of all thresholds, with their curve. Until then, those of the whole graph."""
    whole = jobs.run("Finding superbubbles", _superbubbles, segments, budgeted=False)
    if whole is None or segments.numbers("coverage") is None:
        return whole
    return jobs.run("Trying each coverage", _superbubbles_by_coverage, segments) or whole


def current_site_areas(segments: Segments, sites: Sites | None) -> PackedAreas | None:
    return jobs.run("Outlining the sites", _sites, segments, sites, budgeted=False)


def current_paths(session: Session, segments: Segments) -> PackedLights | None:
    return jobs.run("Following paths", _paths, segments, MapSettings(session).paths)


def guiding_reference(session: Session, segments: Segments) -> Reference | None:
    """The reference, unless it is only a proposal that covers little of the graph."""
    reference = current_reference(session)
    if reference is None or session.options.get(OPTION) == reference.name or current_genes(session):
        return reference
    return (
        reference
        if jobs.run("Measuring the reference", spans_the_graph, segments, reference)
        else None
    )


def current_positions(session: Session, segments: Segments) -> PackedPositions | None:
    reference = guiding_reference(session, segments)
    return jobs.run("Placing the reference", _positions, segments, reference, budgeted=False)


def current_gene_bands(session: Session, segments: Segments) -> PackedLights | None:
    genes = current_genes(session)
    reference = current_reference(session) if genes else None
    genes = genes or genes_on_segments(session)
    return jobs.run("Placing the genes", _genes, segments, reference, genes, budgeted=False)


def _layout(segments: Segments, seed: int, rough: bool) -> PackedLayout:
    layout = lay_out(segments, seed, rough=rough)
    return PackedLayout(layout, layers.shape_layer(segments, layout))


def _colours(segments: Segments, choice: str) -> PackedColours:
    colours = colouring(segments, choice)
    return PackedColours(colours, layers.colour_layer(colours))


def _colour_table(graph: Graph, text: str) -> ColourTable:
    source = Source.from_bytes(text.encode(errors="replace"), "the table of colours")
    return read_colour_table(source, graph)


def _table_colours(segments: Segments, text: str, column: str, label: str) -> PackedColours:
    table = _colour_table(segments.graph, text)
    colours = table_colouring(segments, table, column, [label] if label else [])
    return PackedColours(colours, layers.colour_layer(colours))


def _superbubbles(segments: Segments) -> PackedAreas:
    areas = superbubble_areas(segments)
    return PackedAreas(areas, layers.area_layer("superbubbles", areas))


def _superbubbles_by_coverage(segments: Segments) -> PackedAreas:
    areas, curve = areas_by_coverage(segments)
    return PackedAreas(areas, layers.area_layer("superbubbles", areas, curve))


def _sites(segments: Segments, sites: Sites | None) -> PackedAreas:
    areas = None if sites is None else site_areas(segments, sites)
    return PackedAreas(areas, layers.area_layer("sites", areas))


def _paths(segments: Segments, names: list[str]) -> PackedLights:
    lights = path_lights(segments, names)
    return PackedLights(lights, layers.light_layer("paths", lights))


def _positions(segments: Segments, reference: Reference | None) -> PackedPositions:
    positions = None if reference is None else positions_on(segments, reference)
    return PackedPositions(positions, layers.position_layer(positions))


def _genes(segments: Segments, reference: Reference | None, genes: list[GeneSpan]) -> PackedLights:
    if reference is None:
        lights = segment_gene_lights(segments, genes)
    else:
        lights = gene_lights(segments, reference, genes)
    return PackedLights(lights, layers.light_layer("genes", lights))

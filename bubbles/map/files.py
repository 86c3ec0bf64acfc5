"""A map as a file, from the choices of a command line or of a caller."""

from __future__ import annotations

import os
from collections.abc import Callable, Sequence
from typing import NamedTuple

from bubbles.algorithms.segments import Segments
from bubbles.core.errors import OptionError
from bubbles.drawing.palette import Theme
from bubbles.drawing.png import image_png, to_image
from bubbles.drawing.svg import sheet_svg
from bubbles.formats.colour_table import read_colour_table
from bubbles.formats.source import Source
from bubbles.map.areas import areas_by_coverage, superbubble_areas
from bubbles.map.colours import Colouring, colour_choices, colouring, table_colouring
from bubbles.map.content import Light, MapContent, path_lights
from bubbles.map.layers import to_html
from bubbles.map.layout.whole import lay_out
from bubbles.map.picture import map_artwork
from bubbles.map.reference import (
    gene_lights,
    positions_on,
    segment_gene_lights,
    site_areas,
    spans_the_graph,
)
from bubbles.variant_sites.finder import find_sites
from bubbles.variant_sites.gene_spans import placed_genes, read_gene_spans
from bubbles.variant_sites.reference import Reference, choose_reference

MARKS = "superbubbles", "sites"
_PIXELS_A_POINT = 1.5


class MapChoices(NamedTuple):
    #: One of ``colour_choices``, or the path of a table of colours.
    colour: str | None = None
    seed: int = 0
    paths: Sequence[str] = ()
    least_coverage: float = 0
    #: One of ``MARKS``. By default sites if there is a reference.
    mark: str | None = None
    reference: str | None = None
    #: The path of a BED, GTF or GFF3 file.
    genes: str | None = None
    #: Headings in the table of colours: the column that colours, and those that label.
    colour_column: str | None = None
    label_columns: Sequence[str] = ()
    #: That of the table and of the genes' file.
    encoding: str | None = None


def map_content(segments: Segments, choices: MapChoices, warn: Callable[[str], None]) -> MapContent:
    """Every choice is checked before the layout, which takes the time."""
    graph = segments.graph
    least = choices.least_coverage
    if choices.mark not in (None, *MARKS):
        raise OptionError(f"A map cannot mark {choices.mark!r}. Choose superbubbles or sites.")
    if not 0 <= least < float("inf"):
        raise OptionError(f"The least coverage is {least}. Give a number from 0 up.")
    if least and segments.numbers("coverage") is None:
        raise OptionError("The graph has no coverage, so nothing can be hidden by it.")
    colours = _colouring(segments, choices, warn)
    lights = path_lights(segments, choices.paths)
    wants_reference = segments.is_stranded or choices.reference
    reference = choose_reference(graph, choices.reference) if wants_reference else None
    has_placed_genes = False
    if choices.genes:
        source = Source.from_path(choices.genes, choices.encoding)
        bands, has_placed_genes = _gene_bands(segments, reference, source, warn)
        lights = [*bands, *lights]
    is_guided = reference is not None and bool(
        choices.reference or has_placed_genes or spans_the_graph(segments, reference)
    )
    sites = None
    if choices.mark == "sites" or (choices.mark is None and is_guided):
        sites = site_areas(segments, find_sites(graph, reference))
    positions = positions_on(segments, reference) if reference and is_guided else None
    layout = lay_out(segments, choices.seed)
    areas = superbubble_areas(segments, least)
    return MapContent(segments, layout, colours, areas, sites, lights, positions, least)


def map_svg(content: MapContent, theme: Theme = "light") -> str:
    return sheet_svg(map_artwork(content, theme))


def map_png(content: MapContent, theme: Theme = "light") -> bytes:
    return image_png(to_image(map_artwork(content, theme), _PIXELS_A_POINT), compress_level=3)


def map_html(content: MapContent, title: str) -> str:
    """The page has the slider, and so the superbubbles of every threshold."""
    areas, curve = areas_by_coverage(content.segments, content.least_coverage)
    return to_html(content._replace(superbubbles=areas, curve=curve), title)


def _gene_bands(
    segments: Segments, reference: Reference | None, source: Source, warn: Callable[[str], None]
) -> tuple[list[Light], bool]:
    """The bands, and whether they lie on the reference. Only if none does may they name segments.

    Otherwise a row on the chromosome 1 could land on the segment 1.
    """
    genes = read_gene_spans(source)
    for warning in source.notes.warnings():
        warn(warning)
    if reference is not None and (placed := placed_genes(genes, reference)):
        return gene_lights(segments, reference, placed), True
    bands = segment_gene_lights(segments, genes)
    if reference is None and not bands:
        raise OptionError(
            f"No row of {source.name} lies within a segment that its first column names. Other "
            "genes need a reference: a path of the graph, or an rGFA's tags."
        )
    if reference is not None and not bands:
        warn(f"{source.name}: no gene lies on the reference, {reference.name}.")
    elif len(bands) < len(genes):
        missing = len(genes) - len(bands)
        warn(f"{source.name}: {missing:,} of {len(genes):,} rows lie within no segment.")
    return bands, False


def _colouring(segments: Segments, choices: MapChoices, warn: Callable[[str], None]) -> Colouring:
    choice = choices.colour
    is_file = choice and (os.path.isfile(choice) or choice.lower().endswith((".csv", ".tsv")))
    if not choice or not is_file or choice in colour_choices(segments):
        if choices.colour_column or choices.label_columns:
            raise OptionError("A column needs its table. Give that as the file to colour by.")
        return colouring(segments, choice)
    table = read_colour_table(Source.from_path(choice, choices.encoding), segments.graph)
    if table.warning:
        warn(table.warning)
    return table_colouring(segments, table, choices.colour_column, choices.label_columns)

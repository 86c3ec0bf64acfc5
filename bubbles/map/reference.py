"""What a sequence graph's reference and sites add to its map: positions, genes and kinds."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np

from bubbles.algorithms.segments import Segments, opposite_ends
from bubbles.algorithms.superbubbles.scan import find_superbubbles
from bubbles.core.arrays import ABSENT, Array, as_ints, ints, offsets_of, spans
from bubbles.core.graph import group_by
from bubbles.core.regions import Region, contig_of
from bubbles.drawing.palette import SITE_KINDS, site_kind_name
from bubbles.map.areas import AreaKind, Areas, joined, outlines
from bubbles.map.content import Light, Positions
from bubbles.variant_sites.finder import Sites
from bubbles.variant_sites.gene_spans import GeneSpan
from bubbles.variant_sites.kinds import KINDS
from bubbles.variant_sites.reference import NO_STEP, Reference

# A proposed reference guides the map if it holds this share of all bases.
_LEAST_SHARE = 0.2
# A longer name is left off the ticks, if it is the only one.
_LONGEST_CHROM = 10
# The kinds that are no ultrabubbles are rare and matter, so their beads stand out by their shapes.
_CORNERS = {"dead-end": 3, "inversion": 4, "repeat": 6}
_KINDS = tuple(
    AreaKind(site_kind_name(kind), SITE_KINDS[kind], _CORNERS.get(kind, 0)) for kind in KINDS
)


def spans_the_graph(segments: Segments, reference: Reference) -> bool:
    """Whether the reference is fit to be a default: in an assembly, it is one contig of many."""
    is_on_it = reference.step_of[segments.vertex] != NO_STEP
    return bool(segments.bases[is_on_it].sum() >= _LEAST_SHARE * segments.bases.sum())


def site_areas(segments: Segments, sites: Sites) -> Areas:
    """An ultrabubble is shaded between its legs, and any other site along its segments."""
    found = find_superbubbles(segments.graph, weak=True, both_strands=True)
    row_entered = ints(segments.graph.vertex_count, ABSENT)
    row_entered[found.entrance] = np.arange(len(found))
    is_listed = ~sites.trivial
    is_closed = is_listed & sites.ultrabubble & (row_entered[sites.start] != ABSENT)
    every = np.arange(segments.graph.vertex_count)
    closed = outlines(segments, found, row_entered[sites.start[is_closed]], every)
    closed = closed._replace(kinds=_KINDS, kind=sites.kind[is_closed])
    return joined(closed, _open_areas(segments, sites, np.flatnonzero(is_listed & ~is_closed)))


def positions_on(segments: Segments, reference: Reference) -> Positions:
    step = reference.step_of[segments.vertex]  # (segments,)
    first = reference.starts[step] + 1
    chroms = [contig_of(piece.chrom) for piece in reference.pieces]
    is_needless = len(set(chroms)) == 1 and len(chroms[0]) > _LONGEST_CHROM
    prefixes = ["" if is_needless else f"{chrom}:" for chrom in chroms]
    has_position = (step != NO_STEP) & (first > 0)
    chrom = np.where(has_position, reference.piece_of(step), ABSENT)
    is_reversed = reference.steps[step] != segments.vertex
    return Positions(prefixes, as_ints(chrom), first, is_reversed)


def gene_lights(segments: Segments, reference: Reference, genes: Iterable[GeneSpan]) -> list[Light]:
    """A band for each gene that lies on the reference."""
    bands = (_band(gene, region_light(segments, reference, gene.region)) for gene in genes)
    return [band for band in bands if len(band.steps)]


def within_segments(segments: Segments, genes: Iterable[GeneSpan]) -> list[GeneSpan]:
    """The genes whose chromosome is the name of a segment, and which fit into that."""

    def fits(region: Region) -> bool:
        segment = segments.names.find(region.chrom)
        return segment is not None and 0 < region.last <= segments.bases[segment]

    return [gene for gene in genes if fits(gene.region)]


def segment_gene_lights(segments: Segments, genes: Iterable[GeneSpan]) -> list[Light]:
    """A band for each gene that lies within a segment."""
    lights = []
    for gene in within_segments(segments, genes):
        chrom, first, last = gene.region
        segment = segments.names.find(chrom)
        assert segment is not None
        bases = int(segments.bases[segment])
        trim = (first - 1) / bases, (bases - last) / bases
        lights.append(_band(gene, Light("", "", "gene", as_ints([2 * segment]), trim)))
    return lights


def _band(gene: GeneSpan, light: Light) -> Light:
    """The walk along a gene's bases, named, and running the way that the gene is read."""
    if gene.strand == "-":
        light = light._replace(steps=opposite_ends(light.steps[::-1]), trim=light.trim[::-1])
    return light._replace(label=gene.name, colour="muted", form="gene")


def region_light(segments: Segments, reference: Reference, region: Region) -> Light:
    """The walk along exactly the bases of a region."""
    steps = reference.steps_in(region)
    trim = (0.0, 0.0)
    if len(steps):
        outer = steps[[0, -1]]
        starts = reference.starts[outer]  # (2,)
        ends = reference.ends[outer]
        outside = np.maximum([region.first - 1 - starts[0], ends[1] - region.last], 0)
        before, after = (outside / np.maximum(ends - starts, 1)).tolist()
        trim = before, after
    return Light("found", "vermilion", "leg", segments.entry[reference.steps[steps]], trim)


def _open_areas(segments: Segments, sites: Sites, rows: Array) -> Areas:
    forwards = np.arange(0, 2 * len(segments), 2, dtype=np.int32)
    # Row 0 has the segments in no site, and row i + 1 those that lie directly in site i.
    held, _ = group_by(len(sites) + 1, sites.holder[segments.vertex] + 1, forwards)
    sizes = np.diff(held.start)[rows + 1]
    start = offsets_of(sizes + 2)
    step = ints(int(start[-1]))
    step[start[:-1]] = ~opposite_ends(segments.entry[sites.start[rows]])
    step[start[:-1] + 1] = ~segments.entry[sites.end[rows]]
    step[spans(start[:-1] + 2, sizes)] = held.vertex[spans(held.start[rows + 1], sizes)]
    return Areas(
        kinds=_KINDS,
        kind=sites.kind[rows],
        is_closed=np.zeros(len(rows), bool),
        entrance=sites.start[rows],
        exit=sites.end[rows],
        levels=np.ones(len(rows), np.uint32),
        start=start,
        step=step,
    )

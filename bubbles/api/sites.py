"""The sites of a sequence graph, with their positions, alleles and carriers."""

from __future__ import annotations

import os
from collections.abc import Hashable, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from bubbles.api.graphs import GraphLike, Nodes
from bubbles.core.arrays import Array
from bubbles.core.errors import OptionError
from bubbles.core.files import refuse_to_replace, written_whole
from bubbles.core.words import listed
from bubbles.formats.destination import compressing
from bubbles.variant_sites.carriers import ALLELE_COLUMNS, allele_rows
from bubbles.variant_sites.files import SITE_FORMATS, format_of_name, writing
from bubbles.variant_sites.finder import Sites, find_sites
from bubbles.variant_sites.kinds import KINDS
from bubbles.variant_sites.legs import LegSupport
from bubbles.variant_sites.reference import choose_reference
from bubbles.variant_sites.selection import reference_and_region, select_sites

if TYPE_CHECKING:
    import pandas as pd

    from bubbles.drawing.figure import Figure


def sites(
    graph: GraphLike,
    *,
    reference: str | None = None,
    trivial: bool = False,
    kinds: Sequence[str] = (),
    region: str | None = None,
    min_length: int = 0,
    outermost: bool = False,
) -> pd.DataFrame:
    """The parts that two segments cut off from a sequence graph, each before those inside it.

    These snarls include the inversions, repeats and dead ends that are no superbubbles. The columns
    are those of ``bubbles sites``. ``reference`` is a path, a sample or the start of some paths'
    names; by default one is proposed, and "" takes none. The time is linear.

    Reference: Paten et al., "Superbubbles, ultrabubbles, and cacti", 2018.
    """
    import pandas as pd

    nodes = Nodes(graph)
    found, rows = _selected(nodes, reference, trivial, kinds, region, min_length, outermost)
    starts, ends = nodes.many(found.start), nodes.many(found.end)
    chroms = [piece.chrom for piece in found.reference.pieces] if found.reference else []
    legs = LegSupport(found).of(rows)

    def known(values: Array, is_known: Array) -> Any:
        return pd.arrays.IntegerArray(values[rows], ~is_known[rows])

    def by_leg(values: Any) -> list[Any]:
        bounds = zip(legs.bounds[:-1].tolist(), legs.bounds[1:].tolist(), strict=True)
        return [None if values is None else values[first:past] for first, past in bounds]

    return pd.DataFrame(
        {
            "start": [starts[row] for row in rows],
            "end": [ends[row] for row in rows],
            "kind": [KINDS[kind] for kind in found.kind[rows]],
            "ultrabubble": found.ultrabubble[rows],
            "parent": [None if row < 0 else (starts[row], ends[row]) for row in found.parent[rows]],
            **{name: getattr(found, name)[rows] for name in ("depth", "chain", "inside")},
            "shortest": known(found.shortest, found.shortest >= 0),
            "longest": known(found.longest, found.longest >= 0),
            "chrom": [None if piece < 0 else chroms[piece] for piece in found.piece[rows]],
            "first": known(found.first, found.piece >= 0),
            "last": known(found.last, found.piece >= 0),
            "on_reference": found.on_reference[rows],
            "legs": by_leg(nodes.many(legs.vertex)),
            "coverage": by_leg(None if legs.coverage is None else legs.coverage.tolist()),
            "crossings": by_leg(None if legs.crossings is None else legs.crossings.tolist()),
        }
    )


def alleles(
    graph: GraphLike,
    start: Hashable | None = None,
    end: Hashable | None = None,
    *,
    reference: str | None = None,
) -> pd.DataFrame:
    """A row for each allele of the site with these ends, or of every site.

    It has the allele's length, sequence, frequency and carriers, and in a repeat its copies. Where
    no path crosses a site, its longest walk and the shortest along each leg stand in.
    """
    import pandas as pd

    nodes = Nodes(graph)
    found = find_sites(nodes.graph, choose_reference(nodes.graph, reference))
    is_all = start is None and end is None
    rows = np.arange(len(found)) if is_all else np.array([_row(nodes, found, start, end)])
    frame = pd.DataFrame(list(allele_rows(found, rows)), columns=ALLELE_COLUMNS)
    return frame.astype(dict.fromkeys(("first", "last", "length", "copies"), "Int64"))


def draw_site(
    graph: GraphLike, start: Hashable, end: Hashable, *, reference: str | None = None
) -> Figure:
    """The haplotypes as bands through a site. It shows in a notebook, and has ``save(path)``."""
    from bubbles.variant_sites.carriers import commonest_first
    from bubbles.variant_sites.pictures.tube_map import tube_map

    nodes = Nodes(graph)
    found = find_sites(nodes.graph, choose_reference(nodes.graph, reference))
    row = _row(nodes, found, start, end)
    return tube_map(found, row, commonest_first(found, row)).figure


def write_sites(
    graph: GraphLike,
    path: str | os.PathLike[str],
    *,
    format: str | None = None,
    reference: str | None = None,
    trivial: bool = False,
    kinds: Sequence[str] = (),
    region: str | None = None,
    min_length: int = 0,
    outermost: bool = False,
) -> list[str]:
    """Write sites as TSV, JSON Lines, BED, VCF or FASTA, and return what had to be left out.

    The path's extension names the format. The other options are those of :func:`sites`.
    """
    name = os.fspath(path)
    chosen = format or format_of_name(name)
    if chosen is None:
        known = listed((f".{each}" for each in SITE_FORMATS), "or")
        raise OptionError(f"{name}: its extension names no format of sites. Use {known}.")
    if isinstance(graph, str | os.PathLike):
        refuse_to_replace(os.fspath(graph), name)
    found, rows = _selected(Nodes(graph), reference, trivial, kinds, region, min_length, outermost)
    with written_whole(name) as plain, compressing(plain, name) as stream:
        return writing.write_sites(found, rows, stream, chosen)


def _selected(
    nodes: Nodes,
    reference: str | None,
    trivial: bool,
    kinds: Sequence[str],
    region: str | None,
    min_length: int,
    outermost: bool,
) -> tuple[Sites, Array]:
    chosen, place = reference_and_region(nodes.graph, reference, region)
    found = find_sites(nodes.graph, chosen, trivial=trivial)
    kinds = [kinds] if isinstance(kinds, str) else kinds
    return found, select_sites(
        found, kinds=kinds, region=place, min_length=min_length, outermost=outermost
    )


def _row(nodes: Nodes, found: Sites, start: Hashable, end: Hashable) -> int:
    if start is None or end is None:
        raise OptionError("A site is named by both of its ends.")
    row = found.row_of(nodes.number(start), nodes.number(end))
    if row is None:
        raise OptionError(
            f"No site runs from {start} to {end}. Take the ends from a row of sites()."
        )
    return row

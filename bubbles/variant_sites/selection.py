"""Which sites to list."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from bubbles.core.arrays import Array
from bubbles.core.errors import OptionError
from bubbles.core.graph import Graph
from bubbles.core.regions import Region, parse_region
from bubbles.core.words import counted, listed
from bubbles.variant_sites.finder import Sites
from bubbles.variant_sites.kinds import KINDS
from bubbles.variant_sites.reference import Reference, choose_reference, reference_for
from bubbles.variant_sites.snarls.tree import values_at


def reference_and_region(
    graph: Graph, name: str | None, place: str | None
) -> tuple[Reference | None, Region | None]:
    """The chosen reference, or else one that has the place, and the place on it."""
    if place is None:
        return choose_reference(graph, name), None
    region = parse_region(place)
    if region is None:
        raise OptionError(f"{place!r} is no region. Write it as in chr6:1,000-2,000.")
    reference = reference_for(graph, region) if name is None else choose_reference(graph, name)
    if reference is None:
        raise OptionError("A region needs a reference to lie on.")
    return reference, reference.locate(place)


def select_sites(
    sites: Sites,
    *,
    kinds: Sequence[str] = (),
    region: Region | None = None,
    min_length: int = 0,
    min_change: int = 0,
    outermost: bool = False,
    largest: int | None = None,
) -> Array:
    """The rows that pass every filter, in order. With ``largest``, that many by size."""
    if isinstance(kinds, str):
        kinds = [kinds]
    if unknown := [kind for kind in kinds if kind not in KINDS]:
        raise OptionError(f"{unknown[0]!r} is no kind of site. Choose {listed(KINDS, 'or')}.")
    passes = sites.size >= min_length
    if min_change:
        passes &= np.abs(sites.length_change) >= min_change
    if kinds:
        passes &= np.isin(sites.kind, [KINDS.index(kind) for kind in kinds])
    if outermost:
        passes &= sites.depth == 0
    if region is not None:
        # A site off the reference lies where the nearest one around it does.
        placed_row = sites.nearest_marked(sites.on_reference)
        passes &= values_at(sites.marking(sites.at(region)), placed_row, missing=False)
    rows = np.flatnonzero(passes)
    return rows if largest is None else sites.largest_first(rows)[:largest]


def why_none(sites: Sites) -> str:
    """Why a list of sites is empty."""
    graph = sites.graph
    if len(sites):
        return f"The graph has {counted(len(sites), 'site')}, but none passes the filters."
    if not graph.arc_count:
        return "There is no site, since the graph has no links."
    if graph.out_degrees.max() == 1:
        return "There is no site, since the graph never branches."
    return (
        "There is no site: the graph branches, but no two segments cut a branching part off "
        "from the rest."
    )

"""What a place is, in sentences, when it is a site but no superbubble."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from bubbles.algorithms.components import strong_labels, weak_components
from bubbles.algorithms.measures import segment_lengths
from bubbles.core.arrays import Array, Ints, as_ints
from bubbles.core.graph import Graph, group_by
from bubbles.core.words import counted, size_words, vertex_name
from bubbles.variant_sites.finder import Sites, find_sites
from bubbles.variant_sites.kinds import KINDS
from bubbles.variant_sites.reference import choose_reference


def causes(sites: Sites, row: int) -> Array:
    """A strand of each segment that is a tip, is inverted or can be taken again, by the kind.

    The longest come first. The time is that of a search of the site.
    """
    graph, kind, inside = sites.graph, sites.kind_of(row), sites.interior(row)
    if kind == "dead-end":
        found = inside[graph.out.start[inside] == graph.out.start[inside + 1]]
    elif kind in ("inversion", "repeat"):
        vertices = np.sort(sites.vertices(row))
        start, end = np.searchsorted(vertices, [sites.start[row], sites.end[row]])
        arcs = graph.arcs_from(np.append(inside, sites.start[row]))
        tails, heads = (
            np.searchsorted(vertices, ends[arcs]) for ends in (graph.tails, graph.heads)
        )
        # With an arc from the end back to the start, the walks between them form one component.
        closed = _components(len(vertices), np.append(tails, end), np.append(heads, start))
        is_found = closed == closed[start]
        if kind == "repeat":
            label = _components(len(vertices), tails, heads)
            is_found &= np.isin(np.arange(len(vertices)), tails[label[tails] == label[heads]])
        else:
            others = np.searchsorted(vertices, sites.mirror[vertices])
            is_found &= is_found[others] & (vertices < vertices[others])
        found = vertices[is_found]
    else:
        found = inside[:0]
    return found[np.argsort(-segment_lengths(graph)[found], kind="stable")]


def _components(count: int, tails: Array, heads: Array) -> Ints:
    return strong_labels(group_by(count, as_ints(tails), as_ints(heads))[0])


class SiteAccount(NamedTuple):
    start: int
    end: int
    kind: str
    #: A strand of each segment that makes it of this kind.
    causes: Array
    message: str


def account_of(sites: Sites, row: int) -> SiteAccount:
    graph, kind, found = sites.graph, sites.kind_of(row), causes(sites, row)
    start, end = int(sites.start[row]), int(sites.end[row])
    way = f"from {vertex_name(graph, start)} to {vertex_name(graph, end)}"
    subject, is_one = _segments(graph, found), len(found) == 1
    verb, pronoun = ("is", "it") if is_one else ("are", "them")
    match kind:
        case "inversion":
            lead = f"{subject} {verb} inverted: a walk {way} can read {pronoun} on either strand."
        case "repeat":
            lead = f"This repeat can be taken again: a walk {way} can go round {subject}."
        case "dead-end":
            ends = "is a dead end" if is_one else "are dead ends"
            lead = f"{subject} {ends} in the site {way}."
        case _:
            lead = f"In the site {way}, a walk can turn back or be caught in a loop."
    if region := sites.region(row):
        lead += f" It lies {'at' if sites.on_reference[row] else 'within'} {region.shortened()}."
    if sites.longest[row] >= 0:
        sizes = dict.fromkeys(
            size_words(int(each[row])) for each in (sites.shortest, sites.longest)
        )
        lead += f" Its alleles have {' to '.join(sizes)}."
    return SiteAccount(start, end, kind, found, lead)


def inversions(graph: Graph, component: Ints | None = None) -> tuple[int, Iterator[SiteAccount]]:
    """How many inversions a graph has that hold no other, and an account of each in turn.

    ``component`` gives each vertex its weak component, if those are already known.
    """
    if graph.mirror is None:
        return 0, iter(())
    component = weak_components(graph) if component is None else component
    if not (component == component[graph.mirror]).any():  # No walk can change strands.
        return 0, iter(())
    sites = find_sites(graph, choose_reference(graph))
    is_inversion = np.append(sites.kind == KINDS.index("inversion"), False)
    is_inversion[sites.parent[is_inversion[:-1]]] = False
    rows = np.flatnonzero(is_inversion).tolist()
    return len(rows), (account_of(sites, row) for row in rows)


def _segments(graph: Graph, vertices: Array) -> str:
    """The first segment by name, without its strand, and how many more there are."""
    if not len(vertices):
        return ""
    first = vertex_name(graph, int(vertices[0]))
    first = first[:-1] if first.endswith(("+", "-")) else first
    return first + f" and {counted(len(vertices) - 1, 'more segment')}" * (len(vertices) > 1)

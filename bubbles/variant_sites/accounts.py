"""What a place is, in sentences, when it is a site but no superbubble."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from bubbles.algorithms.components import strong_labels, weak_components
from bubbles.algorithms.measures import segment_lengths
from bubbles.core.arrays import Array, Ints, as_ints, ints
from bubbles.core.graph import Graph, group_by
from bubbles.core.words import counted, size_words, vertex_name
from bubbles.variant_sites.finder import Sites, find_sites
from bubbles.variant_sites.kinds import KINDS
from bubbles.variant_sites.reference import UNKNOWN, choose_reference


class SiteAccount(NamedTuple):
    start: int
    end: int
    kind: str
    #: A strand of each segment that makes it of this kind.
    segments: Array
    message: str


def account_of(sites: Sites, row: int) -> SiteAccount:
    graph = sites.graph
    kind = sites.kind_of(row)
    start = int(sites.start[row])
    end = int(sites.end[row])
    segments = segments_behind_kind(sites, row)
    way = f"from {vertex_name(graph, start)} to {vertex_name(graph, end)}"
    sentences = [_kind_sentence(graph, kind, segments, way)]
    if region := sites.region(row):
        preposition = "at" if sites.on_reference[row] else "within"
        sentences.append(f"It lies {preposition} {region.shortened()}.")
    if sites.longest[row] != UNKNOWN:
        least = size_words(int(sites.shortest[row]))
        most = size_words(int(sites.longest[row]))
        sizes = most if least == most else f"{least} to {most}"
        sentences.append(f"Its alleles have {sizes}.")
    return SiteAccount(start, end, kind, segments, " ".join(sentences))


def inversions(graph: Graph, component: Ints | None = None) -> tuple[int, Iterator[SiteAccount]]:
    """How many inversions a graph has that hold no other, and an account of each, largest first.

    ``component`` gives each vertex its weak component, if those are already known.
    """
    if graph.mirror is None:
        return 0, iter(())
    if component is None:
        component = weak_components(graph)
    can_change_strands = (component == component[graph.mirror]).any()
    if not can_change_strands:
        return 0, iter(())
    sites = find_sites(graph, choose_reference(graph))
    is_inversion = sites.kind == KINDS.index("inversion")
    holds_another = sites.marking(sites.parent[is_inversion])
    rows = sites.largest_first(np.flatnonzero(is_inversion & ~holds_another)).tolist()
    return len(rows), (account_of(sites, row) for row in rows)


def segments_behind_kind(sites: Sites, row: int) -> Array:
    """A strand of each segment that is a dead end, is inverted or can be taken again, by the kind.

    The longest come first. The time is that of a search of the site.
    """
    graph = sites.graph
    match sites.kind_of(row):
        case "dead-end":
            inside = sites.interior(row)
            found = inside[graph.out.start[inside] == graph.out.start[inside + 1]]
        case "inversion":
            found = _SiteGraph.of(sites, row).inverted(sites.mirror)
        case "repeat":
            found = _SiteGraph.of(sites, row).repeated()
        case _:
            found = ints(0)
    return found[np.argsort(-segment_lengths(graph)[found], kind="stable")]


class _SiteGraph(NamedTuple):
    """One site as a small graph, in which a vertex is known by its place in ``vertices``."""

    vertices: Array  #: of the whole graph, sorted
    tails: Array
    heads: Array
    start: int
    end: int

    @classmethod
    def of(cls, sites: Sites, row: int) -> _SiteGraph:
        graph = sites.graph
        vertices = np.sort(sites.vertices(row))
        arcs = graph.arcs_from(np.append(sites.interior(row), sites.start[row]))
        return cls(
            vertices,
            tails=np.searchsorted(vertices, graph.tails[arcs]),
            heads=np.searchsorted(vertices, graph.heads[arcs]),
            start=int(np.searchsorted(vertices, sites.start[row])),
            end=int(np.searchsorted(vertices, sites.end[row])),
        )

    def inverted(self, mirror: Ints) -> Array:
        is_used = self._is_on_a_walk()
        mirrors = mirror[self.vertices]
        is_mirror_used = is_used[np.searchsorted(self.vertices, mirrors)]
        return self.vertices[is_used & is_mirror_used & (self.vertices < mirrors)]

    def repeated(self) -> Array:
        component = self._strong_components(self.tails, self.heads)
        is_on_cycle = np.zeros(len(self.vertices), bool)
        is_on_cycle[self.tails[component[self.tails] == component[self.heads]]] = True
        return self.vertices[self._is_on_a_walk() & is_on_cycle]

    def _is_on_a_walk(self) -> Array:
        # With an arc from the end back to the start, the walks between them form one component.
        tails = np.append(self.tails, self.end)
        heads = np.append(self.heads, self.start)
        component = self._strong_components(tails, heads)
        return component == component[self.start]

    def _strong_components(self, tails: Array, heads: Array) -> Ints:
        return strong_labels(group_by(len(self.vertices), as_ints(tails), as_ints(heads))[0])


def _kind_sentence(graph: Graph, kind: str, segments: Array, way: str) -> str:
    if not len(segments):
        return f"In the site {way}, a walk can turn back or be caught in a loop."
    named = _first_and_count(graph, segments)
    is_one = len(segments) == 1
    if kind == "repeat":
        return f"This repeat can be taken again: a walk {way} can go round {named}."
    if kind == "inversion" and is_one:
        return f"{named} is inverted: a walk {way} can read it on either strand."
    if kind == "inversion":
        return f"{named} are inverted: a walk {way} can read them on either strand."
    return f"{named} {'is a dead end' if is_one else 'are dead ends'} in the site {way}."


def _first_and_count(graph: Graph, vertices: Array) -> str:
    """The first segment by name, without its strand, and how many more there are."""
    first = vertex_name(graph, int(vertices[0]))
    if first.endswith(("+", "-")):
        first = first[:-1]
    if len(vertices) == 1:
        return first
    return f"{first} and {counted(len(vertices) - 1, 'more segment')}"

"""Findings about the graph's structure."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from bubbles.algorithms.components import strong_components
from bubbles.algorithms.counting.count import Count, quick_count
from bubbles.algorithms.strands import mirror_arcs, one_strand, one_strand_of_arcs
from bubbles.algorithms.superbubbles.scan import Superbubbles
from bubbles.core.arrays import ABSENT, Array, Ints, as_ints, offsets_of
from bubbles.core.graph import Adjacency, Graph
from bubbles.core.words import counted, vertex_name
from bubbles.diagnosis import structure
from bubbles.diagnosis.amounts import (
    link_count,
    longest_first,
    segment_count,
    size_text,
    spoken,
)
from bubbles.diagnosis.checks.findings import MOST_SHOWN, Case, Finding, Subject, Topic
from bubbles.diagnosis.reach import keeping, reach, shortest_cycle
from bubbles.diagnosis.repairs import Repair, arc_removal, tip_clipping
from bubbles.diagnosis.tips import added_bases, find_tips
from bubbles.diagnosis.wording import pair_text, path_text

DENSE_BLOCK = Topic(
    "dense-block",
    "warning",
    "Dense blocks",
    "Listing all bubbles may never end. Bound the legs' length, or list a generator.",
    is_usual_in_sequences=True,
)
NO_BUBBLES = Topic(
    "no-bubbles", "info", "No bubbles", "A bubble needs two paths that part and then meet again."
)
TIP = Topic(
    "tip",
    "info",
    "Tips",
    "A tip that hangs from inside a bubble keeps it from being a superbubble.",
)
WEAK = Topic(
    "weak-superbubble", "info", "Weak superbubbles", "They are listed only on request (--weak)."
)
CYCLE = Topic(
    "cycle", "info", "Cycles", "No superbubble holds a whole cycle, though one may lie on a cycle."
)
HUB = Topic(
    "hub", "info", "Hubs", "Many paths meet at a hub, which multiplies the bubbles around it."
)
COMPONENT = Topic(
    "component", "info", "Separate components", "No bubble reaches from one into another."
)
ISOLATED = Topic("isolated", "info", "Isolated vertices", "They lie in no bubble.")
CIRCULAR = Topic(
    "circular", "info", "Circular contigs", "A plasmid or an organelle is one. It holds no bubble."
)
DEAD_END = Topic(
    "dead-end", "info", "Dead ends", "A linear chromosome has two. More show gaps or errors."
)
SOURCE = Topic(
    "source", "info", "Vertices with no arc in", "A superbubble can hold one only as its entrance."
)
SINK = Topic("sink", "info", "Sinks", "A superbubble can hold one only as its exit.")
IDLE_ARC = Topic(
    "idle-arc",
    "info",
    "Arcs on no bubble and no cycle",
    "Without them the bubbles are the same, though the superbubbles may change.",
)
_NAMES_LISTED = 5
# Counting a large block would take far longer than all other checks, so only a part of it is.
_MOST_COUNTED_ARCS = 50_000
_COUNTED_VERTICES = 3000
_MOST_ARCS_OF_WHOLE_COUNT = 500_000


def dense_blocks(subject: Subject) -> Iterator[Finding]:
    graph = subject.graph
    dense = structure.find_dense_blocks(graph)

    cases = (
        _dense_case(subject, np.flatnonzero(dense.of_arc == block), is_first=place == 0)
        for place, block in enumerate(dense.block)
    )
    yield from subject.found(DENSE_BLOCK, len(dense.block), cases)
    if not graph.vertex_count:
        why = "The graph is empty."
    elif not graph.arc_count:
        why = "The graph has no arcs."
    elif np.bincount(dense.of_arc + 1, minlength=2)[1:].max() <= 1:
        why = "Even when directions are ignored, no two vertices are joined in two ways."
    elif graph.out_degrees.max() <= 1:
        why = "No vertex has two successors."
    elif graph.in_degrees.max() <= 1:
        why = "No vertex has two predecessors."
    else:
        return
    yield from subject.found(NO_BUBBLES, 1, [Case(spoken(graph, why))])


def _count_of_part(tails: Array, heads: Array, part: Array, has_both_strands: bool) -> Count:
    """A lower bound for the block of these arcs, from the bubbles among some of its vertices."""
    place = np.full(max(tails.max(), heads.max()) + 1, ABSENT, np.int32)
    place[part] = np.arange(len(part))
    inside = np.flatnonzero((place[tails] != ABSENT) & (place[heads] != ABSENT))
    inside = inside[:_MOST_COUNTED_ARCS]
    names = map(str, range(len(part)))
    found = quick_count(Graph.from_arrays(names, place[tails[inside]], place[heads[inside]])).number
    return Count((found + 1) // 2 if has_both_strands else found, is_exact=False)


def _dense_case(subject: Subject, arcs: Array, *, is_first: bool) -> Case:
    """The block of these arcs. A graph can have many, so each is searched on its own numbers."""
    graph = subject.graph
    is_end = np.zeros(graph.vertex_count, bool)
    is_end[graph.tails[arcs]] = is_end[graph.heads[arcs]] = True
    vertices = np.flatnonzero(is_end)
    place = np.empty(graph.vertex_count, np.int32)
    place[vertices] = np.arange(len(vertices))
    tails = place[graph.tails[arcs]]
    heads = place[graph.heads[arcs]]
    degrees = np.bincount(tails, minlength=len(vertices))
    reached = reach(Adjacency(as_ints(offsets_of(degrees)), heads), int(degrees.argmax())).order
    near = vertices[reached[: MOST_SHOWN // 3]]
    busiest = int(near[0])
    shown = graph.arcs_from(near)
    shown = shown[np.isin(shown, arcs) & np.isin(graph.heads[shown], near)][:MOST_SHOWN]
    segments = len(vertices)
    links = len(arcs)
    mirror = None
    if graph.mirror is not None:
        segments -= int(is_end[graph.mirror[vertices]].sum()) // 2
        if mirror_arcs(graph, arcs[:1])[0] in arcs:  # The block holds both strands of its links.
            own_mirrors = int((graph.mirror[graph.tails[arcs]] == graph.heads[arcs]).sum())
            links = (links + own_mirrors) // 2
            mirror = place[graph.mirror[vertices]]
    if len(arcs) <= _MOST_COUNTED_ARCS:
        block = Graph.from_arrays(graph.names.take(vertices), tails, heads, mirror=mirror)
        count = quick_count(block)
    else:
        count = _count_of_part(tails, heads, reached[:_COUNTED_VERTICES], mirror is not None)
    message = (
        f"A dense block around {vertex_name(graph, busiest)} has "
        f"{segment_count(graph, segments)} and {link_count(graph, links)}: {count} bubbles."
    )
    counts_all = is_first and count.is_exact and graph.arc_count <= _MOST_ARCS_OF_WHOLE_COUNT
    if counts_all and (whole := quick_count(graph)) != count:
        message += f" The whole graph has {whole}."
    line = subject.vertex_line(busiest)
    return Case(message, line, (busiest,), tuple(map(subject.ends, shown)), extent=vertices)


def tips(subject: Subject) -> Iterator[Finding]:
    graph = subject.graph
    # In a doubled graph, the tips that lead in are the mirrors of those that lead out.
    directions = (False, True) if graph.mirror is None else (False,)
    found = {
        way: find_tips(graph, inward=way, most_bases=subject.longest_tip) for way in directions
    }

    added = {inward: added_bases(graph, inward) for inward in directions}

    def case(number: int) -> Case:
        """The tips that lead in are numbered after those that lead out."""
        outward = len(found[False].end)
        inward = number >= outward
        *own, base = found[inward].path(number - outward if inward else number)
        path = [*own, base] if inward else [base, *own[::-1]]
        how = "comes from nowhere" if inward else "leads nowhere"
        line = subject.arc_line(graph.arc(*(path[-2:] if inward else path[:2])))
        repair = tip_clipping(graph, [*own, base])
        bases = int(added[inward][own].sum())
        size = f", after {counted(bases, 'base')}" if bases else ""
        message = f"The tip {path_text(graph, path)} {how}{size}."
        return Case(message, line, tuple(own), tuple(pairwise(path)), repair)

    sizes = np.concatenate([some.size for some in found.values()])
    largest_first = np.argsort(-sizes, kind="stable")
    inside = np.concatenate([np.flatnonzero(some.inside) for some in found.values()])
    everything = Repair(f"Clip {counted(len(sizes), 'tip')}", inside)
    return subject.found(TIP, len(sizes), map(case, map(int, largest_first)), everything)


def weak_superbubbles(subject: Subject, found: Superbubbles) -> Iterator[Finding]:
    graph = subject.graph

    def case(row: int) -> Case:
        entrance = int(found.entrance[row])
        exit_ = int(found.exit[row])
        why = spoken(graph, "an arc leads back to its entrance")
        message = f"{pair_text(graph, entrance, exit_)} is weak: {why}."
        back = (exit_, entrance)
        return Case(
            message,
            subject.arc_line(graph.arc(*back)),
            back[::-1],
            (back,),
            arc_removal(graph, *back),
        )

    rows = np.flatnonzero(found.weak & ~subject.on_rings[found.entrance])
    rows = rows[np.argsort(-found.size[rows], kind="stable")]
    return subject.found(WEAK, len(rows), map(case, map(int, rows)))


def cycles(subject: Subject) -> Iterator[Finding]:
    graph = subject.graph
    label = strong_components(graph)
    parts = _groups_off_rings(subject, label)
    if not len(parts.first):
        return iter(())
    rows = keeping(graph, (label[graph.tails] == label[graph.heads]) & (graph.tails != graph.heads))

    def case(first: int, size: int) -> Case:
        cycle = shortest_cycle(rows, first)
        message = f"{path_text(graph, [*cycle, first])} is a cycle"
        if size > len(cycle):
            message += (
                f", in a strongly connected part of {size_text(graph, label == label[first])}"
            )
        arcs = tuple(pairwise([cycle[-1], *cycle[:MOST_SHOWN]]))
        line = subject.arc_line(graph.arc(*arcs[0]))
        repair = arc_removal(graph, *arcs[0])
        return Case(f"{message}.", line, tuple(cycle[:MOST_SHOWN]), arcs, repair, np.array(cycle))

    return subject.found(CYCLE, len(parts.first), map(case, map(int, parts.first), parts.size))


def hubs(subject: Subject) -> Iterator[Finding]:
    graph = subject.graph
    found = structure.find_hubs(graph)

    def case(hub: int) -> Case:
        arcs_in = link_count(graph, graph.in_degrees[hub])
        arcs_out = graph.out_degrees[hub]
        message = f"{vertex_name(graph, hub)} is a hub, with {arcs_in} in and {arcs_out:,} out."
        return Case(message, subject.vertex_line(hub), (hub,))

    return subject.found(HUB, len(found), map(case, map(int, found)))


def components(subject: Subject) -> Iterator[Finding]:
    graph = subject.graph
    label = subject.components
    parts = structure.groups(graph, label)

    def case(first: int) -> Case:
        inside = label == label[first]
        message = f"The component of {vertex_name(graph, first)} has {size_text(graph, inside)}."
        return Case(message, subject.vertex_line(first), (first,), extent=np.flatnonzero(inside))

    if len(parts.first) > 1:
        yield from subject.found(COMPONENT, len(parts.first), map(case, map(int, parts.first)))
    yield from _circular_contigs(subject, label)
    alone = one_strand(graph, (np.bincount(label)[label] == 1) & ~subject.on_rings)
    alone = alone[longest_first(graph, alone)]
    cases_alone = (
        Case(f"{vertex_name(graph, vertex)} is isolated.", subject.vertex_line(vertex), (vertex,))
        for vertex in map(int, alone)
    )
    yield from subject.found(ISOLATED, len(alone), cases_alone)


def _groups_off_rings(subject: Subject, label: Ints) -> structure.Groups:
    first, size = structure.groups(subject.graph, label)
    is_off = ~subject.on_rings[first]
    return structure.Groups(first[is_off], size[is_off])


def _circular_contigs(subject: Subject, label: Ints) -> Iterator[Finding]:
    graph = subject.graph
    rings = structure.groups(graph, label, least=1).first
    rings = rings[subject.on_rings[rings]]

    def case(first: int) -> Case:
        inside = label == label[first]
        ring = np.flatnonzero(inside)[:MOST_SHOWN]
        size = size_text(graph, inside)
        message = (
            f"{vertex_name(graph, first)} {'lies on' if len(ring) > 1 else 'is'} a circular contig"
        )
        arcs = tuple(map(subject.ends, graph.arcs_from(ring)))
        return Case(
            f"{message} of {size}.",
            subject.vertex_line(first),
            tuple(ring.tolist()),
            arcs,
            extent=np.flatnonzero(inside),
        )

    return subject.found(CIRCULAR, len(rings), map(case, map(int, rings)))


def sources_and_sinks(subject: Subject) -> Iterator[Finding]:
    """In a sequence graph each source is the mirror of a sink, and both are one dead end."""
    graph = subject.graph
    has_in = graph.in_degrees > 0
    has_out = graph.out_degrees > 0
    kinds = {DEAD_END: ~has_out}
    if graph.mirror is None:
        kinds = {SOURCE: has_out & ~has_in, SINK: has_in & ~has_out}
    for topic, is_one in kinds.items():
        vertices = np.flatnonzero(is_one)
        vertices = vertices[longest_first(graph, vertices)]
        if first := tuple(vertices[:MOST_SHOWN].tolist()):
            names = [vertex_name(graph, vertex) for vertex in first[:_NAMES_LISTED]]
            listed = ", ".join([*names, "…"] if len(vertices) > len(names) else names)
            message = f"{counted(len(vertices), topic.kind.replace('-', ' '))}: {listed}"
            yield from subject.found(
                topic, 1, [Case(message, subject.vertex_line(first[0]), first, extent=vertices)]
            )


def idle_arcs(subject: Subject) -> Iterator[Finding]:
    from bubbles.diagnosis import idle_arcs

    graph = subject.graph
    arcs = one_strand_of_arcs(graph, idle_arcs.idle_arcs(graph))

    def case(arc: int) -> Case:
        ends = subject.ends(arc)
        message = (
            f"The {spoken(graph, 'arc')} {path_text(graph, ends)} lies on no bubble and no cycle."
        )
        return Case(message, subject.arc_line(arc), ends, (ends,), arc_removal(graph, *ends))

    everything = Repair(
        spoken(graph, f"Remove {counted(len(arcs), 'idle arc')}"), removed_arcs=arcs
    )
    return subject.found(IDLE_ARC, len(arcs), map(case, arcs), everything)

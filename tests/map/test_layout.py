"""The layout: it is complete and repeatable, and it has the shapes that a reader looks for."""

import itertools
import random
from pathlib import Path

import networkx as nx
import numpy as np
import pytest

import bubbles
from bubbles import formats
from bubbles.algorithms.segments import Segments, summarise
from bubbles.algorithms.superbubbles.scan import find_superbubbles
from bubbles.core.graph import Graph
from bubbles.map.areas import ends_of, superbubble_areas
from bubbles.map.layout.direction import grid_of
from bubbles.map.layout.whole import lay_out
from tests.graphs import random_doubled_graphs, random_graphs

HERE = Path(__file__).parent


def gfa(lengths, links):
    lines = [f"S\t{name}\t*\tLN:i:{length}" for name, length in lengths.items()]
    lines += [f"L\t{tail}\t+\t{head}\t+\t0M" for tail, head in links]
    return Segments(formats.read_bytes("\n".join([*lines, ""]).encode(), "g.gfa").graph)


def snp_chain(count):
    steps = (0, 1), (0, 2), (1, 3), (2, 3)
    links = [(3 * i + u, 3 * i + v) for i in range(count) for u, v in steps]
    return gfa({name: 1 if name % 3 else 20 for name in range(3 * count + 1)}, links)


def lines_of(segments, seed=0):
    return [np.array(line) @ [1, 1j] for line in lay_out(segments, seed).lines()]


def length(line):
    return np.abs(np.diff(line)).sum()


def boxes_are_apart(segments, lines):
    boxes = []
    for component in range(segments.components.max() + 1):
        own = np.concatenate([lines[s] for s in np.flatnonzero(segments.components == component)])
        boxes.append((own.real.min(), own.real.max(), own.imag.min(), own.imag.max()))
    pairs = itertools.combinations(boxes, 2)
    return all(a[1] < b[0] or b[1] < a[0] or a[3] < b[2] or b[3] < a[2] for a, b in pairs)


def roundness(line):
    """The area inside a closed line, as a share of that of a circle as long."""
    line = np.append(line, line[0])
    return 2 * np.pi * abs((line[:-1].conj() * line[1:]).imag.sum()) / length(line) ** 2


@pytest.mark.slow
def test_any_small_graph_gets_finite_places_and_its_components_lie_apart():
    for graph in [*random_graphs(60), *random_doubled_graphs(60, most=5)]:
        segments = Segments(graph)
        lines = lines_of(segments)
        assert len(lines) == graph.vertex_count // (1 + segments.is_stranded)
        assert all(np.isfinite(line).all() for line in lines)
        assert all((len(line) > 1) == segments.is_stranded for line in lines)
        assert len({line.mean() for line in lines}) == len(lines)
        assert boxes_are_apart(segments, lines)


def test_an_empty_graph_has_an_empty_layout():
    assert lines_of(Segments(Graph.from_arcs([]))) == []


def test_segments_are_counted_as_networkx_counts_their_ends():
    for graph in random_doubled_graphs(200, most=6):
        ends = nx.MultiGraph({tuple(sorted((u ^ 1, v))) for u, v in graph.arcs()})
        ends.add_nodes_from(range(graph.vertex_count))
        links, degrees = ends.number_of_edges(), dict(ends.degree)
        ends.add_edges_from((end, end + 1) for end in range(0, graph.vertex_count, 2))
        parts = list(nx.connected_components(ends))
        rings = sum(all(degrees[end] == 1 for end in part) for part in parts)
        summary = summarise(Segments(graph))
        assert (summary.links, summary.components) == (links, len(parts))
        assert summary.circular_contigs == rings
        assert summary.dead_ends == list(degrees.values()).count(0)


@pytest.mark.slow
def test_the_same_seed_gives_the_same_layout_in_both_kernel_modes(monkeypatch):
    segments = Segments(bubbles.as_graph(nx.gnm_random_graph(14, 30, seed=1, directed=True)))
    layouts = []
    for mode, seed in ("plain", 5), ("compiled", 5), ("compiled", 6):
        monkeypatch.setenv("BUBBLES_KERNELS", mode)
        layouts.append(lay_out(segments, seed).points)
    assert np.array_equal(layouts[0], layouts[1]) and not np.allclose(layouts[1], layouts[2])


def test_a_line_is_as_long_as_its_bases_and_runs_from_its_start_to_its_end():
    segments = gfa({"a": 1000, "b": 4000, "c": 2000}, ["ab", "bc"])
    a, b, c = lines_of(segments)
    unit = lay_out(segments).bases_per_unit
    assert [length(line) * unit for line in (a, b, c)] == pytest.approx([1000, 4000, 2000], 0.1)
    assert max(abs(a[-1] - b[0]), abs(b[-1] - c[0])) < length(a) / 2


def test_a_long_chain_is_folded_to_fill_the_page_with_its_legs_apart():
    segments = snp_chain(2000)
    lines = lines_of(segments)
    width, height = lay_out(segments).size
    assert 1 < width / height < 3
    gaps = [
        abs(one.mean() - other.mean()) for one, other in zip(lines[1::3], lines[2::3], strict=True)
    ]
    assert min(gaps) > 1


def test_a_bushy_tree_spreads_out():
    tree = nx.balanced_tree(2, 5, create_using=nx.DiGraph)
    width, height = lay_out(Segments(bubbles.as_graph(tree))).size
    assert width < 2.5 * height


def test_a_circular_contig_is_a_ring():
    assert roundness(lines_of(gfa({"a": 5000}, ["aa"]))[0]) > 0.95


def test_all_forty_components_are_shown():
    segments = Segments(bubbles.as_graph(HERE / "many_components.gfa"))
    assert summarise(segments).components == 40
    assert boxes_are_apart(segments, lines_of(segments))


@pytest.mark.slow
def test_real_graphs_have_their_known_shapes(data):
    def read(name):
        segments = Segments(formats.read(data / name).graph)
        return segments, lines_of(segments)

    human, lines = read("assemblies/hg002_verkko_noseq.gfa.gz")
    assert summarise(human).components == 607 and boxes_are_apart(human, lines)

    bacterium, lines = read("assemblies/unicycler_bacterium.gfa.gz")
    (plasmid,) = np.flatnonzero(bacterium.components == np.bincount(bacterium.components).argmin())
    assert roundness(lines[plasmid]) > 0.95

    c4, lines = read("graphs/chr6.C4.gfa")
    repeat = c4.of([c4.graph.vertex(f"{name}+") for name in [*range(216, 316), *range(455, 1543)]])
    assert roundness(np.array([lines[segment].mean() for segment in repeat[::12]])) > 0.7

    drb1, lines = read("graphs/DRB1-3123.gfa")
    found = find_superbubbles(drb1.graph)
    legs = (drb1.of(found.vertices(row)[1:-1]) for row in np.flatnonzero(found.size == 4))
    assert min(abs(lines[one].mean() - lines[other].mean()) for one, other in legs) > 0.5


def crossing_pairs(graph):
    points = lay_out(Segments(graph)).points @ [1, 1j]

    def separates(arc, other):
        start, end = points[list(arc)]
        return ((points[list(other)] - start) / (end - start)).imag.prod() < 0

    return [
        (one, other)
        for one, other in itertools.combinations(graph.arcs(), 2)
        if len({*one, *other}) == 4 and separates(one, other) and separates(other, one)
    ]


def nested_bubbles(rng, size):
    """A path in which arcs are split, or get a detour, until it has this many vertices."""
    arcs = [(0, 1), (1, 2), (2, 3)]
    for vertex in range(4, size):
        tail, head = arc = rng.choice(arcs)
        if rng.random() < 0.6:
            arcs.remove(arc)
        arcs += (tail, vertex), (vertex, head)
    return Graph.from_arcs((str(tail), str(head)) for tail, head in arcs)


def test_nested_superbubbles_of_a_plain_graph_have_no_crossing():
    for seed in range(8):
        assert not crossing_pairs(nested_bubbles(random.Random(seed), 24)), seed


def test_a_long_chain_is_untangled_piece_by_piece():
    steps = (0, 1), (1, 2), (1, 3), (2, 4), (3, 4), (4, 5), (1, 4), (0, 5)
    graph = Graph.from_arcs((str(5 * i + u), str(5 * i + v)) for i in range(120) for u, v in steps)
    column, height = grid_of(Segments(graph))
    assert not np.isnan(height).any() and (column[graph.tails] < column[graph.heads]).all()
    assert len(set(zip(column, height.round(1), strict=True))) == graph.vertex_count == 601


def test_only_the_one_crossing_that_must_be_is_drawn_and_shading_covers_each_interior():
    graph = formats.read(HERE.parent / "drawing" / "graphs" / "g50.txt").graph
    ((one, other),) = crossing_pairs(graph)
    assert sorted(graph.names_of([*one, *other])) == ["11", "12", "13", "14"]
    segments = Segments(graph)
    points = lay_out(segments).points
    areas = superbubble_areas(segments)
    found = find_superbubbles(graph)
    for area, row in enumerate(np.flatnonzero(found.size > 2)):
        corners = ends_of(areas.steps_of(area)) >> 1
        outline = points[corners]
        last = int(np.flatnonzero(corners == found.exit[row])[0])
        top, bottom = outline[: last + 1], np.r_[outline[last:], outline[:1]][::-1]
        x, y = points[found.vertices(row)].T
        assert (np.interp(x, *top.T) <= y + 0.01).all()
        assert (np.interp(x, *bottom.T) >= y - 0.01).all()


def test_arcs_between_strong_components_run_to_the_right(kernel_mode):
    checked = 0
    for graph in random_graphs(60, most=12):
        x = lay_out(Segments(graph)).points[:, 0]
        digraph = nx.DiGraph(graph.arcs())
        for component in map(digraph.subgraph, nx.weakly_connected_components(digraph)):
            strong = list(nx.strongly_connected_components(component))
            if 2 * max(map(len, strong)) <= len(component) and len(component) < 9:
                between = [arc for arc in component.edges if not any(set(arc) <= s for s in strong)]
                assert all(x[tail] < x[head] for tail, head in between)
                checked += len(between)
    assert checked > 60

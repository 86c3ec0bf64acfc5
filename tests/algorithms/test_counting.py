"""Counts, ends, shortest bubbles and bounded lists, against the definitions."""

import random
from collections import defaultdict
from dataclasses import replace
from itertools import combinations, islice, pairwise, permutations

import numpy as np
import pytest

from bubbles.algorithms import bubble_stream
from bubbles.algorithms.allowance import Allowance
from bubbles.algorithms.counting import count, paging, tables
from bubbles.algorithms.counting.count import Count, count_bubbles, quick_count
from bubbles.algorithms.counting.ends import ends_rows
from bubbles.algorithms.enumeration.listing import (
    BubbleFilter,
    bubble_batches,
    enumerate_bubbles,
    prepared,
)
from bubbles.algorithms.generators.lower_bound import generator_lower_bound
from bubbles.algorithms.ordered_blocks import OrderedBlocks
from bubbles.core.errors import OptionError
from bubbles.core.graph import Graph
from bubbles.core.texts import Texts
from bubbles.core.work import metered
from tests import brute_force
from tests.graphs import WorkCounter, random_doubled_graphs, random_graphs


def doubled(segments, links):
    arcs = [arc for u, v in links for arc in [(u, v), (v ^ 1, u ^ 1)]]
    names = Texts.of(map(str, range(segments))).stranded()
    mirror = np.arange(2 * segments) ^ 1
    return Graph.from_arrays(names, *zip(*arcs, strict=True), mirror=mirror)


def folded_dags(number, seed):
    """Acyclic graphs whose two strands meet, so that they are full of hairpins."""
    for index in range(number):
        rng = random.Random(f"{seed}:{index}")
        segments = rng.randint(2, 5)
        half = [2 * segment + rng.randrange(2) for segment in rng.sample(range(segments), segments)]
        order = [*half, *(vertex ^ 1 for vertex in reversed(half))]
        pairs = list(combinations(order, 2))
        yield doubled(segments, rng.sample(pairs, rng.randint(2, segments + 4)))


def graphs_of_all_kinds(number, seed):
    yield from random_graphs(number, seed, most=8)
    yield from random_doubled_graphs(number // 2, seed)
    yield from folded_dags(number // 2, seed)


def with_lengths(graph, rng):
    """Both strands of a segment or a link agree, and an overlap may be a whole segment."""
    mirror = range(graph.vertex_count) if graph.mirror is None else graph.mirror.tolist()
    drawn = [rng.choice([1, 2, 3, 9]) for _ in mirror]
    lengths = [drawn[min(vertex, other)] for vertex, other in enumerate(mirror)]
    overlap = {}
    for tail, head in graph.arcs():
        shared = rng.choice([0, rng.randint(0, min(lengths[tail], lengths[head]))])
        is_mirrored = graph.mirror is not None and (mirror[head], mirror[tail]) in overlap
        overlap[tail, head] = overlap[mirror[head], mirror[tail]] if is_mirrored else shared
    return replace(
        graph,
        vertex_data={"length": np.array(lengths, np.int64)},
        arc_data={"overlap": np.array(list(overlap.values()), np.int32)},
    )


def length_of(graph, leg):
    if not graph.vertex_data:
        return len(leg) - 1
    overlaps = (graph.arc_data["overlap"][graph.arc(*arc)] for arc in pairwise(leg))
    return sum(graph.vertex_data["length"][vertex] for vertex in leg[1:-1]) - sum(overlaps)


def random_filter(rng, graph, bubbles):
    """Its ends are mostly those of some bubble, so that it seldom admits none."""
    ends = [(bubble.source, bubble.target) for bubble in bubbles]
    source, target = rng.choice([*sorted(ends), (0, graph.vertex_count - 1)])
    return BubbleFilter(
        source=rng.choice([None, source]),
        target=rng.choice([None, target]),
        max_arcs=rng.choice([None, rng.randint(1, 5)]),
        both_strands=rng.random() < 0.2,
    )


def admitted(graph, bubbles, wanted):
    return {
        bubble
        for bubble in bubbles
        if wanted.source in (None, bubble.source)
        and wanted.target in (None, bubble.target)
        and (wanted.max_arcs is None or max(bubble.lengths) <= wanted.max_arcs)
        and (
            wanted.max_bases is None
            or all(length_of(graph, leg) <= wanted.max_bases for leg in bubble.legs)
        )
    }


def rows_of(graph, bubbles, wanted):
    found = admitted(graph, bubbles, wanted)
    if graph.mirror is None or wanted.both_strands:
        return len(found)
    return len({frozenset([bubble, brute_force.mirror_image(graph, bubble)]) for bubble in found})


@pytest.fixture
def no_head_start(monkeypatch):
    """Small blocks would all be searched. Here each gets its table, if it has one."""
    monkeypatch.setattr(count, "_MOST_CYCLES_SEARCHED", 0)
    monkeypatch.setattr(count._Race, "finishes", lambda *_: False)


def test_tables_count_what_the_definition_gives(no_head_start):
    rng = random.Random(0)
    own_images = 0
    for graph in graphs_of_all_kinds(500, "tables"):
        bubbles = brute_force.bubbles(graph)
        if graph.mirror is not None:
            own_images += any(brute_force.mirror_image(graph, b) == b for b in bubbles)
        for wanted in BubbleFilter(), random_filter(rng, graph, bubbles):
            assert count_bubbles(graph, wanted) == rows_of(graph, bubbles, wanted)
    assert own_images > 150


def test_a_search_that_is_given_up_leaves_nothing_behind(monkeypatch):
    monkeypatch.setattr(count, "_MOST_CYCLES_SEARCHED", 1)
    monkeypatch.setattr(count, "_SET_UP", 400)
    monkeypatch.setattr(count, "_LEAST_ELIMINATION_AN_ARC", 500)
    rng = random.Random(1)
    parts = list(random_graphs(240, "race", most=8))
    for first in range(0, len(parts), 6):
        some = parts[first : first + 6]
        arcs = [(f"{i}.{u}", f"{i}.{v}") for i, part in enumerate(some) for u, v in part.arcs()]
        rng.shuffle(arcs)
        graph = Graph.from_arcs(arcs)
        bubbles = brute_force.bubbles(graph)
        for wanted in BubbleFilter(), BubbleFilter(max_arcs=3):
            assert count_bubbles(graph, wanted) == rows_of(graph, bubbles, wanted)


def test_a_lower_bound_is_never_too_high():
    rng = random.Random(2)
    reached = 0
    for graph in graphs_of_all_kinds(200, "bounds"):
        ordered = OrderedBlocks(graph, prepared(graph).blocks)
        for number in np.flatnonzero(ordered.cycle_ranks > 1):
            block = ordered.block(number, both_strands=False)
            inside = [b for b in brute_force.bubbles(graph) if set(b.vertices) <= set(block.place)]
            source, target, max_arcs, *_ = random_filter(rng, graph, inside)
            if {source, target} <= {None, *block.place}:
                rows = rows_of(graph, inside, BubbleFilter(source, target, max_arcs))
                bound = tables.lower_bound(
                    block, source, target, max_arcs, rng.choice([900, 10**6])
                )
                assert bound <= rows
                reached += 0 < bound == rows
    assert reached > 30


def test_ends_with_their_counts_and_shortest_bubbles(kernel_mode):
    rng = random.Random(3)
    unknown = known = 0
    for graph in graphs_of_all_kinds(150, kernel_mode):
        if rng.random() < 0.7:
            graph = with_lengths(graph, rng)
        wanted = random_filter(rng, graph, brute_force.bubbles(graph))._replace(max_arcs=None)
        wanted = rng.choice([wanted, BubbleFilter()])
        by_ends = defaultdict(list)
        for bubble in enumerate_bubbles(graph, **wanted._asdict()):
            by_ends[bubble.source, bubble.target].append(bubble.legs)
        rows = list(ends_rows(graph, wanted))
        assert sorted((row.shortest.source, row.shortest.target) for row in rows) == sorted(by_ends)
        for shortest, bubbles in rows:
            listed = by_ends[shortest.source, shortest.target]
            sums = {legs: sum(length_of(graph, leg) for leg in legs) for legs in listed}
            assert sums[shortest.legs] == min(sums.values())
            assert bubbles == len(listed) or not brute_force.is_acyclic(list(graph.arcs()))
            assert bubbles in (None, len(listed))
            unknown += bubbles is None
            known += bubbles is not None
    assert unknown < known / 10


def test_bounded_lists(kernel_mode, monkeypatch):
    # With so small a quota, every search for a target within a bound is soon steered.
    monkeypatch.setattr(bubble_stream, "_PLAIN_QUOTA", 9)
    monkeypatch.setattr(bubble_stream, "_COMPILED_QUOTA", 9)
    rng = random.Random(4)
    for graph in graphs_of_all_kinds(150, kernel_mode):
        graph = with_lengths(graph, rng)
        bubbles = brute_force.bubbles(graph)
        wanted = random_filter(rng, graph, bubbles)
        whole = wanted._replace(max_arcs=None)
        listed = list(enumerate_bubbles(graph, **whole._asdict()))
        assert len(listed) == rows_of(graph, bubbles, whole)
        for bounded in wanted, wanted._replace(max_bases=rng.randint(0, 14)):
            kept = admitted(graph, bubbles, bounded)
            found = list(enumerate_bubbles(graph, **bounded._asdict()))
            assert found == [bubble for bubble in listed if bubble in kept]
        assert count_bubbles(graph, bounded) == len(found)


def trap(diamonds):
    """Each of 2 to this power of first legs could reach t, but then the other leg is too long."""
    arcs = [("s", "v0"), ("s", "c"), (f"v{diamonds}", "c"), ("c", "t")]
    for index in range(diamonds):
        for middle in f"a{index}", f"b{index}":
            arcs += [(f"v{index}", middle), (middle, f"v{index + 1}")]
    detour = ["s", *(f"d{step}" for step in range(2 * diamonds + 3)), "t"]
    return Graph.from_arcs([*arcs, *pairwise(detour)])


def test_a_target_within_a_bound_enters_no_dead_end(monkeypatch):
    monkeypatch.setenv("BUBBLES_KERNELS", "plain")
    graph = trap(40)
    with metered(counter := WorkCounter()):
        assert not list(enumerate_bubbles(graph, source=0, target=graph.vertex("t"), max_arcs=83))
    assert counter.units < 2_000_000


def test_a_bound_in_bases_enters_no_dead_end(monkeypatch):
    monkeypatch.setenv("BUBBLES_KERNELS", "plain")
    graph = trap(40)
    # The diamonds fit, but the only other way to c or t is too long.
    graph = graph.subgraph(range(graph.vertex_count), np.arange(graph.arc_count) != 1)
    graph = replace(graph, vertex_data={"length": np.ones(graph.vertex_count, np.int64)})
    with metered(counter := WorkCounter()):
        assert not list(enumerate_bubbles(graph, source=0, max_bases=82))
    assert counter.units < 2_000_000
    assert next(enumerate_bubbles(graph, source=0, max_bases=83)).lengths == (83, 84)


def test_bases_are_refused_where_a_length_is_unknown():
    graph = Graph.from_arcs(["sa", "at", "st"])
    with pytest.raises(OptionError, match="gives no lengths"):
        enumerate_bubbles(graph, max_bases=5)
    with pytest.raises(OptionError, match="length of a is unknown"):
        enumerate_bubbles(replace(graph, vertex_data={"length": np.array([1, 0, 1])}), max_bases=5)
    only_inner = replace(graph, vertex_data={"length": np.array([0, 5, 0])})
    assert [count_bubbles(only_inner, BubbleFilter(max_bases=most)) for most in (4, 5)] == [0, 1]


@pytest.mark.parametrize("seed", range(4))
def test_mirror_images_are_not_searched(seed, monkeypatch):
    monkeypatch.setenv("BUBBLES_KERNELS", "plain")
    size = 9
    segments = list(range(3 * size + 1))
    if seed:
        random.Random(seed).shuffle(segments)
    steps = [(0, 3 * size)]
    for at in range(0, 3 * size, 3):
        steps += [(at, at + 1), (at, at + 2), (at + 1, at + 3), (at + 2, at + 3)]
    graph = doubled(len(segments), [(2 * segments[u], 2 * segments[v]) for u, v in steps])
    work = []
    for both_strands in False, True:
        wanted = BubbleFilter(both_strands=both_strands)
        with metered(counter := WorkCounter()):
            batches = list(bubble_batches(graph, wanted, bubble_stream.Detail.COUNT))
        assert sum(batch.count for batch in batches) == (2**size + size) * (1 + both_strands)
        work.append(counter.units)
    assert work[0] < 0.7 * work[1]


def test_the_sweep_agrees_with_the_count_from_pairs_of_paths():
    """Two paths from s to t first meet at some v, and go on from there as they like."""
    rng = random.Random(5)
    size = 40
    arcs = {(u, v) for u, v in combinations(range(size), 2) if v - u < 7 and rng.random() < 0.6}
    paths = np.eye(size, dtype=object)
    for tail, head in sorted(arcs):
        paths[:, head] += paths[:, tail]
    pairs = {}
    for s, t in combinations(range(size), 2):
        pairs[s, t] = paths[s, t] ** 2 - sum(
            pairs[s, v] * paths[v, t] ** 2 for v in range(s + 1, t)
        )
    expected = {ends: (n - (ends in arcs)) // 2 for ends, n in pairs.items() if n > 1}
    graph = Graph.from_arrays(map(str, range(size)), *zip(*sorted(arcs), strict=True))
    rows = ends_rows(graph)
    assert {(row.shortest.source, row.shortest.target): row.bubbles for row in rows} == expected
    assert count_bubbles(graph) == sum(expected.values()) > 10**8


def test_a_wide_block_gets_a_lower_bound(monkeypatch):
    monkeypatch.setattr(count, "_FIRST_SEARCH", 10_000)
    names = list(map(str, range(30)))
    acyclic_part = count_bubbles(Graph.from_arcs(combinations(names, 2)))
    assert quick_count(Graph.from_arcs(permutations(names, 2))) == Count(acyclic_part, False)


def test_tables_keep_to_the_limit_on_memory(monkeypatch, no_head_start):
    monkeypatch.setenv("BUBBLES_MAX_COUNT_BYTES", "6000")
    monkeypatch.setenv("BUBBLES_KERNELS", "plain")  # Compiled, one quota would end the search.
    monkeypatch.setattr(count, "PATIENCE", 10_000)
    graph = Graph.from_arcs(combinations("abcdefghijk", 2))
    counting = count.Counting(graph, BubbleFilter())
    found = counting.within(10_000)
    assert not found.is_exact
    assert 0 < found.number < counting.exactly() == sum(1 for _ in enumerate_bubbles(graph))


def test_a_table_that_was_put_off_gets_its_turn(monkeypatch):
    monkeypatch.setattr(count, "_QUICK_TABLES", 0)
    monkeypatch.setattr(count, "_QUICK_TABLES_AN_ARC", 0)
    monkeypatch.setattr(count, "PATIENCE", 10_000)
    graph = trap(40)
    ordered = OrderedBlocks(graph, prepared(graph).blocks)
    table = tables.table_for(ordered.block(0, both_strands=True), None)
    assert count_bubbles(graph) == table.rows(None, None, Allowance()) == 2**41 + 41


def test_the_generators_lower_bound_is_the_rank_of_all_bubbles():
    for graph in graphs_of_all_kinds(500, "rank"):
        basis = {}
        for bubble in brute_force.bubbles(graph) | brute_force.cycles(graph):
            vector = sum(1 << graph.arc(*arc) for arc in bubble.arcs)
            while vector.bit_length() in basis:
                vector ^= basis[vector.bit_length()]
            if vector:
                basis[vector.bit_length()] = vector
        assert generator_lower_bound(graph) == len(basis)


def test_any_page_of_the_ends_is_that_of_the_whole_table(monkeypatch):
    monkeypatch.setattr(paging, "_MOST_RANKED", 0)
    rng = random.Random(6)
    for graph in graphs_of_all_kinds(30, "pages"):
        rows = list(ends_rows(graph))
        index = paging.index_ends(graph, BubbleFilter())
        assert len(index) == len(rows) and index.is_complete
        start, stop = sorted(rng.randint(0, len(rows)) for _ in range(2))
        assert index.rows(start, stop) == rows[start:stop]


def test_the_index_of_a_tangle_covers_its_first_sources(monkeypatch):
    monkeypatch.setenv("BUBBLES_KERNELS", "plain")
    monkeypatch.setattr(paging, "_MOST_WORK", 1)
    graph = Graph.from_arcs(permutations(map(str, range(30)), 2))
    index = paging.index_ends(graph, BubbleFilter())
    assert not index.is_complete and len(index) in range(29, 29 * 30, 29)
    assert index.rows(27, 29) == list(islice(ends_rows(graph), 27, 29))

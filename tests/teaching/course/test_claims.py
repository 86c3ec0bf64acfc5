"""Each claim that a stop makes about its graph, held against the definitions."""

import random
import re
from functools import reduce
from itertools import combinations, pairwise, product
from operator import xor

import networkx as nx

from bubbles.algorithms.enumeration.listing import enumerate_bubbles
from bubbles.algorithms.generators.methods import build_generator
from bubbles.cli.grade import command as grade_command
from bubbles.core.graph import Graph
from bubbles.teaching.course.pictures.ladder import ladder
from bubbles.teaching.course.reader import built_in_lessons
from bubbles.textbook.catalogue import Options, run
from tests import brute_force
from tests.teaching.course.stops import CLAIMED, NamedGraph, arcs, bubble, claims_of


def test_every_stop_has_its_claims_tested():
    stops = [stop for lesson in built_in_lessons() for stop in lesson.stops]
    assert {stop.slug for stop in stops if not stop.exercises} == CLAIMED


# Why bubbles.


def sequences(stop, picture=0):
    return [row["letters"] for row in stop.stop.pictures[picture].views["letters"]["rows"]]


def kmers(sequence):
    return [sequence[at : at + 3] for at in range(len(sequence) - 2)]


@claims_of("two-sequences-that-differ", "their-k-mers")
def test_the_snp_and_its_kmers(first, second):
    one, other = sequences(first)
    assert sequences(second) == [one, other]
    assert [at for at in range(len(one)) if one[at] != other[at]] == [4]
    assert set(kmers(one)) & set(kmers(other)) == {"TTA", "TAC", "GAT", "ATC"}
    assert second.lights("three in the first")[0] == set(kmers(one)[2:5]) - set(kmers(other))
    assert second.lights("three in the second")[0] == set(kmers(other)[2:5]) - set(kmers(one))


@claims_of("the-k-mers-make-a-graph", "the-difference-is-a-bubble")
def test_the_de_bruijn_graph_and_its_bubble(graph, lit):
    one, other = map(kmers, sequences(graph))
    assert graph.graph().arcs == {
        (u, v) for u, v in product({*one, *other}, repeat=2) if u[1:] == v[:2]
    }
    assert graph.lights("The first sequence")[1] == set(pairwise(one))
    assert graph.lights("the second")[1] == set(pairwise(other))
    (only,) = lit.graph().bubbles
    assert only.arcs == lit.lit() == lit.lights("One leg")[1] | lit.lights("the other")[1]
    assert (lit.lights("source")[0], lit.lights("target")[0]) == ({only.source}, {only.target})
    assert set(map(tuple, map(kmers, ["TACGGAT", "TACTGAT"]))) == set(only.legs)


@claims_of("a-snp-and-a-skipped-exon-look-different")
def test_the_legs_of_a_snp_and_of_an_exon(stop):
    (snp,), (skipping,) = stop.graph(0).bubbles, stop.graph(1).bubbles
    assert [len(leg) - 2 for leg in snp.legs] == [3, 3]
    assert sorted(len(leg) - 2 for leg in skipping.legs) == [2, 2 + 4]
    assert (stop.lit(0), stop.lit(1)) == (snp.arcs, skipping.arcs)
    kept, skipped = sequences(stop, 1)
    assert kept[:4] + kept[8:] == skipped
    assert stop.lights("The short leg", 1)[1] == set(pairwise(min(skipping.legs, key=len)))


@claims_of("two-events-three-bubbles")
def test_two_events_make_three_bubbles(stop):
    assert {frozenset(stop.lit(n)) for n in range(3)} == {b.arcs for b in stop.graph().bubbles}


# Enumeration.


def from_s(graph):
    return {each for each in graph.bubbles if each.source == "s"}


def twinned(graph):
    kept = {arc for arc in graph.arcs if arc[1] != "s"}
    swaps = {(v, f"{v}̅") for v in graph.graph.names if v != "s"}
    return kept | {(f"{v}̅", f"{u}̅") for u, v in kept} | swaps | {("s̅", "s")}


def cycles_of(legs):
    return [
        set(pairwise([*out, *(f"{v}̅" for v in back[::-1]), "s"]))
        for out, back in (legs, legs[::-1])
    ]


@claims_of("what-a-bubble-is")
def test_the_first_bubble_and_the_pair_that_is_none(stop):
    other = stop.lights("other bubble from s")[1]
    assert {each.arcs for each in from_s(stop.graph())} == {frozenset(stop.lit()), frozenset(other)}
    assert ("s", "b") in other
    assert stop.lights("One path", 1)[0] & stop.lights("another", 1)[0] == {"s", "m", "t"}
    assert not any((each.source, each.target) == ("s", "t") for each in stop.graph(1).bubbles)


@claims_of("johnsons-search-for-cycles", "johnsons-search-at-work")
def test_johnsons_search(still, run):
    assert still.graph().arcs == run.graph().arcs
    assert still.styled("blocked")[0] == run.having("blocked") == {"b", "c"}
    assert still.styled("stack")[0] == run.having("stack") | {"s"} == {"s", "a"}
    assert still.styled("waits")[1] == {arc for arc in still.graph().arcs if arc[0] in "bc"}
    assert [name for name, before, _ in run.changes() if before == "blocked"][:2] == ["c", "b"]
    through_s = {cycle for cycle in run.graph().cycles if "s" in cycle.vertices}
    assert through_s == {bubble("s a d s"), bubble("s c a d s")}
    assert [c.map(run.graph().name) for c in run.run.show.traces[0].outputs][1] == bubble(
        "s c a d s"
    )


@claims_of("every-vertex-gets-a-twin", "bubbles-become-cycles", "cycles-that-are-set-aside")
def test_the_cycles_of_the_twinned_graph(twins, cycle, aside):
    assert twins.graph().arcs == cycle.graph(1).arcs == twinned(cycle.graph(0))
    assert cycle.lit(0) == bubble("s a c, s b c").arcs
    assert cycle.lit(1) == cycles_of(bubble("s a c, s b c").legs)[0]
    assert aside.lit(0) == cycles_of([("s", "a")] * 2)[0]
    assert [aside.lit(1), aside.lit(2)] == cycles_of(bubble("s a b, s b").legs)


@claims_of("what-twins-add-to-the-search", "the-search-without-twinning")
def test_what_twinning_shuts_out(still, run):
    assert still.lit(0) == cycles_of([tuple("sabc"), tuple("sbc")])[0]
    stack, twins = still.styled("stack", picture=1)[0], still.styled("twinned", picture=1)[0]
    assert twins == {f"{v}̅" for v in stack - {"s"}}
    steps = range(run.run.step)
    assert any(
        (run.having("stack", 0, n), run.having("twinned", 0, n)) == (stack, twins) for n in steps
    )
    assert run.lights("a cycle", 1)[0] == run.having("stack") | {"s̅"}
    assert "a̅" in run.having("twinned", 0)
    assert run.outputs(0) == from_s(run.graph())


@claims_of("twinned-keeps-the-legs-apart", "why-a-vertex-stays-blocked")
def test_the_search_runs_into_twins_and_stays_blocked(twinning, blocked):
    assert twinning.having("stack") == {"s", "a", "b"} == blocked.having("stack")
    assert twinning.having("twinned") == {"a̅", "b̅"} == blocked.having("twinned")
    pushed = [name for name, _, after in twinning.changes() if after == "stack"]
    assert pushed[:2] == ["c", "c̅"]
    assert "c" in blocked.having("blocked")
    ways = list(nx.all_simple_paths(nx.DiGraph(twinned(blocked.graph())), "c", "s̅"))
    assert ways and all({"a̅", "b̅"} & set(way) for way in ways)


@claims_of("the-unblocking-cascade")
def test_the_cascade(stop):
    freed = [name for name, before, _ in stop.changes() if before in ("stack", "blocked")]
    assert freed[:3] == ["b̅", "c̅", "c"]


@claims_of("a-twin-that-is-already-blocked-fig-3a")
def test_the_twin_that_is_already_blocked(stop):
    assert "c" in stop.having("stack") and "c̅" in stop.having("blocked")
    earlier = stop.changes(first=0)[: -len(stop.changes())]
    assert [name for name, _, after in earlier if after == "stack"].count("c") == 2


@claims_of("why-the-swap-arc-comes-last-fig-3b", "why-proposition-2-must-not-prune")
def test_what_the_broken_searches_lose(swap, pruning):
    assert from_s(swap.graph()) - swap.outputs() == {bubble("s a c, s b c")}
    assert swap.having("blocked") == {"c", "c̅"}
    assert not swap.lights("a way home", 1)[0] & (swap.having("stack") | swap.having("twinned"))
    changes = swap.changes(first=0)
    freed = next(
        n for n, (name, before, _) in enumerate(changes) if (name, before) == ("b̅", "stack")
    )
    assert freed < changes.index(("c̅", "stack", "blocked"))
    assert pruning.graph().bubbles == pruning.outputs(0) == {bubble("s a, s b a")}
    assert not pruning.outputs() and "a" in pruning.having("blocked")


@claims_of("what-blocking-buys")
def test_what_blocking_buys(stop):
    graph, (true, broken) = stop.graph(), stop.run.show.traces
    assert stop.outputs(0) == stop.outputs(1) == from_s(graph)
    used = {vertex for each in from_s(graph) for vertex in each.vertices}
    assert stop.lights("the dead ends")[0] == set(graph.graph.names) - used
    assert [len(graph.paths("s", vertex)) for vertex in "bdfhj"] == [1, 2, 4, 8, 16]
    assert true.story.longest_delay <= 5 * len(twinned(graph)) < broken.story.longest_delay


@claims_of("counting-them-without-listing-them")
def test_the_sweep_grows_by_eight_additions_a_rung(stop):
    assert stop.run.show.traces[0].outputs == [len(brute_force.bubbles(ladder(3)))] == [20]
    traces = [run(ladder(rungs), "count", Options()) for rungs in (3, 4, 5)]
    additions = [sum(step.line in ("move", "begin") for step in each.steps) for each in traces]
    assert additions == [19, 27, 35]
    assert all(later.outputs[0] > 2 * each.outputs[0] for each, later in pairwise(traces))


@claims_of("a-long-silence-between-bubbles", "the-repair-each-bubble-once")
def test_the_silence_and_its_repair(silence, repair):
    graph = silence.graph()
    (filtered,), (once,) = silence.run.show.traces, repair.run.show.traces
    assert silence.outputs() == repair.outputs() == from_s(graph)
    *ladders, last = (each.map(graph.name) for each in filtered.outputs)
    assert len(ladders) == 46 and all("a" in each.vertices for each in ladders)
    assert last == bubble("s x y, s y") and filtered.steps[silence.run.step].output
    said = [step.sentence for step in filtered.steps[: silence.run.step] if step.line == "fold"]
    assert sum("as a duplicate" in sentence for sentence in said[-47:]) == 46
    assert filtered.story.longest_delay <= filtered.story.bound < filtered.story.longest_gap
    assert once.story.cycles == 47 and once.story.longest_gap <= once.story.bound
    assert any(step.sentence.startswith("s → b is skipped") for step in once.steps)


@claims_of(
    "summary-bubbles-and-variants",
    "summary-enumeration",
    "summary-shortest-paths",
    "summary-spanning-trees",
    "summary-superbubbles",
)
def test_the_pictures_of_the_summaries(variants, enumeration, paths, trees, superbubbles):
    assert variants.lights("one leg")[1] | variants.lights("another")[1] == variants.lit()
    assert enumeration.lit() == cycles_of(bubble("s a c, s b c").legs)[0]
    assert split(paths)[3] == paths.lights("a chord")[1]
    assert trees.lit() - tree_of(trees) == arcs("d t") and trees.styled("source")[0] == {"a"}
    assert superbubbles.lights("⟨s, t⟩")[0] == superbubbles.graph().superbubbles()["s t"]


@claims_of("where-to-go-next")
def test_each_lesson_ends_on_a_summary_and_an_exercise_and_the_last_on_a_command(end):
    for lesson in built_in_lessons():
        *_, summary, exercise = (stop for stop in lesson.stops if stop is not end.stop)
        assert summary.title.startswith("Summary") and exercise.exercises
    assert built_in_lessons()[-1].stops[-1] is end.stop
    options = {name for parameter in grade_command.params for name in parameter.opts}
    assert {"--score", "--delay"} <= set(re.findall(r"--\w+", end.text)) <= options


# Shortest paths.


def summed(stop, pictures=(0, 1, 2)):
    """The three bubbles of a sum's pictures, and the arcs that cancel."""
    graph = stop.graph()
    by_arcs = {each.arcs: each for each in graph.bubbles | graph.cycles}
    one, other, total = (by_arcs[frozenset(stop.lit(picture))] for picture in pictures)
    assert one.arcs ^ other.arcs == total.arcs
    return one, other, total, one.arcs & other.arcs


def split(stop):
    """The same for a split, whose pictures begin with the whole."""
    return summed(stop, (1, 2, 0))


@claims_of("adding-bubbles", "a-cycle-is-a-degenerate-bubble")
def test_sums(adding, cycle):
    assert summed(adding)[2:] == (bubble("s a c t, s b d t"), arcs("a d"))
    assert summed(cycle)[2:] == (bubble("a b c a"), arcs("r a, r b"))


@claims_of("not-every-two-bubbles-have-a-sum")
def test_the_sum_that_fails(stop):
    assert stop.lit(0) & stop.lit(1) == arcs("a t, b t")
    assert stop.lit(0) ^ stop.lit(1) == stop.lit(2) == arcs("x a, x b, y a, y b")
    assert stop.lit(2) not in [each.arcs for each in stop.graph().bubbles]


@claims_of("many-bubbles-few-to-generate-them")
def test_the_ladder(stop):
    frames = stop.stop.pictures[0].views["ladder"]["frames"]
    for rungs, frame in enumerate(frames, 1):
        assert frame["bubbles"] == sum(1 for _ in enumerate_bubbles(ladder(rungs)))
        assert frame["generator"] == build_generator(ladder(rungs), "bfs").count()
        lit = {
            (a["tail"], a["head"]) for a in frame["scene"]["arcs"] if "leg" in a.get("style", "")
        }
        assert len(lit) == 2 * (rungs + 1)
    assert [frame["bubbles"] for frame in frames[:4]] == [
        len(NamedGraph(ladder(rungs)).bubbles) for rungs in range(1, 5)
    ]
    for shorter, longer in pairwise(frames):
        assert longer["bubbles"] > 2 * shorter["bubbles"]
        assert longer["generator"] == shorter["generator"] + 2


@claims_of("which-path-is-the-shortest")
def test_the_tie(stop):
    assert list(stop.graph().graph.names) == ["s", "a", "b", "t"]
    assert stop.graph().paths("s", "t") == ["s a t", "s b t"]
    assert stop.styled("leg1")[1] == arcs("s a t")


@claims_of("a-shorter-way-splits-a-bubble", "splitting-step-by-step")
def test_condition_1(still, run):
    graph, (one, other, total, chord) = still.graph(), split(still)
    assert total.lengths == (4, 4) and graph.paths("s", "t")[0] == "s a f t"
    assert chord == arcs("a f") == still.styled("chord")[1]
    assert max(graph.size(one), graph.size(other)) < graph.size(total)
    assert run.graph().arcs == graph.arcs and run.run.options.bubble.map(graph.name) == total
    assert run.leaves() == {one, other} <= graph.shortest_path_generator


@claims_of("the-other-leg-too")
def test_condition_2(stop):
    graph, (one, other, total, chord) = stop.graph(), split(stop)
    assert total == bubble("s a t, s b c d t") and chord == arcs("a d")
    assert graph.paths("s", "t")[0] == "s a t" and len(graph.paths("s", "t")[1].split()) > 3
    assert graph.paths("s", "d") == ["s a d", "s b c d"]
    assert max(graph.size(one), graph.size(other)) < graph.size(total)
    assert graph.is_generated_by(graph.shortest_path_generator)


@claims_of("one-search-for-each-source")
def test_one_search_for_each_source(stop):
    graph = stop.graph()
    assert ("b", "d") not in arcs(", ".join(graph.paths("s", v)[0] for v in "abcdt"))
    assert stop.outputs() == graph.shortest_path_generator


@claims_of("at-most-n-m-and-a-graph-that-comes-close")
def test_the_complete_graph_comes_close(stop):
    generator = stop.graph().shortest_path_generator
    assert sorted(len(each.arcs) for each in generator) == [2] * 6 + [3] * 24
    assert frozenset(stop.lit()) in {each.arcs for each in generator}
    for n, row in stop.table(1).items():
        graph = Graph.from_arcs((str(u), str(v)) for u in range(n) for v in range(n) if u != v)
        m, size = graph.arc_count, build_generator(graph, "sp").count()
        assert row == {"n": n, "m": m, "n·m": n * m, "Generator": size}
    assert f"{size / (n * m):.0%}" in stop.text


@claims_of("a-composed-bubble-inside-the-generator")
def test_the_composed_bubble(stop):
    graph, (one, other, total, _) = stop.graph(), split(stop)
    assert list(graph.graph.names) == ["a", "b", "s", "t"]
    assert max(graph.size(one), graph.size(other)) < graph.size(total)
    assert graph.shortest_path_generator == {one, other, total}
    legs = {"the longer leg of B": total, "that of B₁": one, "that of B₂": other}
    for picture, (words, each) in enumerate(legs.items()):
        assert stop.lights(words, picture)[0] == set(map(graph.name, graph.size(each)[0][1]))


# Spanning trees.


def tree_of(stop, picture=0):
    """A picture's tree, after checking that it spans all that its root reaches."""
    (root,), tree = stop.styled("root", picture=picture)[0], stop.styled("tree", picture=picture)[1]
    assert nx.is_arborescence(nx.DiGraph(tree))
    assert {head for _, head in tree} == stop.graph(picture).reach(root) - {root}
    return tree


def closed_by(graph, tree):
    return {each for each in graph.bubbles if len(each.arcs - tree) == 1}


@claims_of("a-spanning-tree", "each-non-tree-arc-closes-a-bubble", "no-generator-is-smaller")
def test_the_ladders_tree_and_generator(first, closing, smallest):
    graph, tree = first.graph(), tree_of(first)
    assert (graph.m, graph.n, len(graph.reach("s"))) == (8, 6, 6)
    assert first.lights("tree arcs")[1] == tree == tree_of(closing)
    assert first.lights("non-tree arcs")[1] == graph.arcs - tree
    assert nx.lowest_common_ancestor(nx.DiGraph(tree), "d", "t") == "a"
    assert closing.lit() - tree == arcs("d t") and closing.styled("source")[0] == {"a"}
    three = closed_by(graph, tree)
    assert {frozenset(smallest.lit(n)) for n in range(3)} == {each.arcs for each in three}
    assert all(smallest.lit(n) - tree == smallest.styled("nontree", picture=n)[1] for n in range(3))
    for each in graph.bubbles:
        assert reduce(xor, [own.arcs for own in three if own.arcs - tree <= each.arcs]) == each.arcs
    assert graph.is_generated_by(three)
    assert not any(map(graph.is_generated_by, combinations(graph.bubbles, 2)))


@claims_of("three-ways-to-grow-a-tree", "scan-first-search-at-work")
def test_three_searches(still, run):
    graph, (deep, broad, scanned) = run.graph(), (tree_of(still, n) for n in range(3))
    assert (deep, broad) == (
        set(nx.dfs_edges(graph.networkx, "s")),
        set(nx.bfs_edges(graph.networkx, "s")),
    )
    assert still.lights("the newest vertex")[1] <= deep
    assert (scanned - broad, broad - scanned) == (arcs("c d"), arcs("b d"))
    assert run.having("frontier") == {"b", "c"}
    assert next(name for name, before, _ in run.changes() if before == "frontier") == "c"
    assert run.outputs() == closed_by(graph, scanned)
    assert all(graph.is_generated_by(closed_by(graph, tree)) for tree in (deep, broad, scanned))


@claims_of("a-chord-of-tree-arcs")
def test_a_chord_of_tree_arcs(stop):
    graph, whole = stop.graph(), bubble("s a c t, s b d t")
    tree = set(nx.bfs_edges(graph.networkx, "s"))
    assert stop.lights("the non-tree arcs")[1] == whole.arcs - tree
    one, other = stop.leaves()
    assert {one, other} <= closed_by(graph, tree)
    assert one.arcs ^ other.arcs == whole.arcs and one.arcs & other.arcs <= tree


@claims_of("when-there-is-no-chord-of-tree-arcs")
def test_two_ways_in(stop):
    graph, (one, other, total, shared) = stop.graph(), split(stop)
    tree = tree_of(stop)
    assert tree == arcs("r s t, r a") and total.arcs - tree == arcs("s a t")
    assert shared == tree - total.arcs and "r" not in total.vertices
    assert {one, other} == closed_by(graph, tree)
    assert all(stop.lit(n) - tree == stop.styled("nontree", picture=n)[1] for n in range(3))


@claims_of("several-roots")
def test_several_roots(stop):
    graph, first, second = stop.graph(), tree_of(stop, 0), tree_of(stop, 1)
    every = set(graph.graph.names)
    assert all(graph.reach(v) < every for v in every)
    assert graph.reach("x") | graph.reach("y") == every
    dropped = bubble("b t, b a t")
    assert stop.lit(1) == dropped.arcs and dropped in closed_by(graph, second)
    assert any(a.arcs ^ b.arcs == dropped.arcs for a, b in combinations(closed_by(graph, first), 2))


@claims_of("the-size-with-several-roots")
def test_the_generator_that_needs_every_bubble(stop):
    assert {frozenset(stop.lit(n)) for n in range(4)} == {b.arcs for b in stop.graph().bubbles}
    assert stop.graph().m - stop.graph().n + 1 == 3
    for r in 2, 3, 4:
        ways = (f"x{i} a, x{i} b, a t{i}, b t{i}" for i in range(r))
        graph = NamedGraph(Graph.from_arcs(sorted(arcs(", ".join(ways)))))
        every = {each.arcs for each in graph.bubbles}
        assert len(every) == r * r and not graph.cycles
        assert not any(one ^ other in every for one, other in combinations(every, 2))
        assert r * (graph.m - graph.n + 1) == r * (2 * r - 1)


@claims_of("the-experiment-size-and-time", "the-experiment-are-the-bubbles-real")
def test_the_experiments_on_generators(sizes, events):
    trees = list(sizes.table().values())
    paths = trees.pop()
    assert {row["Seconds"] for row in trees} == {3} and paths["Seconds"] == 380
    assert all(paths["Bubbles"] > 2 * row["Bubbles"] for row in trees)
    assert min(trees, key=lambda row: row["Bubbles"])["Generator"] == "Depth-first"
    assert max(trees, key=lambda row: row["Mean longer leg"])["Generator"] == "Depth-first"
    assert trees[0]["Bubbles"] < 99_038 - 83_400 + 1 == 15_639 and "15,639" in sizes.text
    ring = sizes.graph(1)
    assert ring.m - ring.n + 1 == 1 and not ring.bubbles | ring.cycles
    rows = list(events.table().values())
    for row in rows:
        assert abs(100 * row["True events"] / row["Reported"] - row["Precision, %"]) < 0.4
    *single, paths, kissplice, twelve = (row["True events"] for row in rows)
    assert 0.85 * paths < min(single) <= max(single) < paths < kissplice < twelve
    false = [row["Reported"] - row["True events"] for row in rows]
    assert 2 * max(false[:3]) < false[3]
    assert rows[-1]["Precision, %"] == min(row["Precision, %"] for row in rows)


# Superbubbles.


@claims_of("what-a-superbubble-is")
def test_the_first_superbubble(stop):
    graph = stop.graph()
    inside = graph.superbubbles()["s t"]
    assert inside == stop.styled("entrance", "interior", "exit")[0] == stop.lights("⟨s, t⟩")[0]
    assert stop.lights("interior")[0] == inside - {"s", "t"}
    assert {(u, v) for u, v in graph.arcs if (u in inside) != (v in inside)} == arcs("r s, t z")
    assert len(graph.bubbles) == 3 and graph.superbubbles()["r s"] == {"r", "s"}


@claims_of("three-near-misses")
def test_near_misses(stop):
    for picture in range(3):
        graph = stop.graph(picture)
        assert bubble("s a t, s b t") in graph.bubbles and "s t" not in graph.superbubbloids()
        mended = Graph.from_arcs(sorted(graph.arcs - stop.styled("fault", picture=picture)[1]))
        assert "s t" in NamedGraph(mended).superbubbles()
    assert stop.graph(0).reach("z") == {"z"} and "z" not in stop.graph(1).reach("s")
    assert stop.graph(2).cycles == {bubble("a b a")}


@claims_of("superbubbloids-are-chains")
def test_the_chain(stop):
    found = stop.graph().superbubbles()
    assert set(found) == {"s m", "m t", "c f"}
    assert stop.graph().superbubbloids()["s t"] == found["s m"] | found["m t"]
    assert found["c f"] <= found["m t"] - {"m", "t"}
    assert all(stop.lights(f"⟨{s}, {t}⟩")[0] == found[f"{s} {t}"] for s, t in ["sm", "mt", "cf"])


@claims_of("weak-superbubbles", "the-last-look-at-g")
def test_the_weak_superbubble(still, run):
    graph = still.graph()
    assert set(graph.superbubbles(weak=True)) - set(graph.superbubbles()) == {"s t"}
    assert still.styled("weak")[1] == arcs("t s") and run.graph().arcs == graph.arcs
    assert "s t" in NamedGraph(Graph.from_arcs(sorted(graph.arcs - arcs("t s")))).superbubbles()
    now, *later = (step.sentence for step in run.run.show.traces[0].steps[run.run.step :])
    assert "t → s is a back arc" in now and any("only a weak" in said for said in later)


def reverse_postorder(graph, root):
    return list(nx.dfs_postorder_nodes(graph.networkx, root))[::-1]


@claims_of("superbubbles-are-intervals", "two-numbers-seal-an-interval")
def test_the_interval_and_its_numbers(order, numbers):
    graph = order.graph()
    assert not graph.cycles and graph.arcs == order.graph(1).arcs == numbers.graph().arcs
    expected = reverse_postorder(graph, "r")
    for scene in order.stop.pictures[1].scene, numbers.stop.pictures[0].scene:
        assert [v.label for v in sorted(scene.vertices, key=lambda v: v.x)] == expected
    assert all(vertex.note == str(expected.index(vertex.label)) for vertex in scene.vertices)
    assert set(expected[1:7]) == graph.superbubbles()["s t"]
    drawn = order.stop.pictures[1].views["order"]["intervals"]
    regions = [set(expected[each["first"] : each["last"] + 1]) for each in drawn]
    assert sorted(map(sorted, regions)) == sorted(map(sorted, graph.superbubbles().values()))
    rows = numbers.table(1)
    for name, row in rows.items():
        assert row["Position"] == expected.index(name)
        assert row["OutParent"] == min(expected.index(u) for u, v in graph.arcs if v == name)
        assert row["OutChild"] == max(expected.index(v) for u, v in graph.arcs if u == name)
    assert (rows["d"]["OutParent"], rows["d"]["OutChild"]) == (2, 6)
    after, before = "the vertices after s, up to t", "those from s to just before t"
    assert (numbers.lights(after)[0], numbers.lights(before)[0]) == (
        set(expected[2:7]),
        set(expected[1:6]),
    )
    assert min(rows[v]["OutParent"] for v in expected[2:7]) == 1
    assert max(rows[v]["OutChild"] for v in expected[1:6]) == 6


@claims_of(
    "an-origin-and-a-sink",
    "which-vertices-can-be-exits",
    "from-a-candidate-to-its-entrance",
    "one-scan-with-a-stack-of-exits",
)
def test_the_candidates_and_the_scan(ends, candidates_alone, still, run):
    graph = run.graph()
    assert ends.graph().arcs == candidates_alone.graph().arcs == still.graph().arcs
    assert candidates_alone.styled("exit") == still.styled("exit")
    assert still.graph().arcs == graph.arcs | arcs("origin s, t sink")
    order = reverse_postorder(graph, "s")
    notes = {vertex.label: vertex.note for vertex in still.stop.pictures[0].scene.vertices}
    assert notes == {"origin": "−1", "sink": "∞"} | {v: str(k) for k, v in enumerate(order)}
    candidates = {v for u, v in pairwise(order) if set(graph.networkx[u]) == {v}}
    assert candidates == still.styled("exit")[0] == run.having("exit") == {"c", "t"}
    assert min(map(order.index, graph.networkx.predecessors("c"))) == order.index("b") == 1
    assert order.index("b") < order.index("d") < order.index("c") < order.index("t")
    assert set(graph.superbubbles()) == {"s t"}


def back_arcs(graph, inside, root):
    plain = nx.DiGraph(arc for arc in graph.networkx.edges if inside.issuperset(arc))
    order = list(nx.dfs_postorder_nodes(plain, root))
    return set(plain.edges), {(u, v) for u, v in plain.edges if order.index(u) <= order.index(v)}


def unrolled(own, back):
    copies = {(u + mark, v + mark) for u, v in own - back for mark in "′″"}
    return copies | {(f"{u}′", f"{v}″") for u, v in back}


@claims_of("cycles-the-auxiliary-dag")
def test_the_auxiliary_dag(stop):
    graph, dag, inside = stop.graph(0), stop.graph(1), stop.lights("Each one with a cycle")[0]
    assert inside in nx.strongly_connected_components(graph.networkx)
    own, back = back_arcs(graph, inside, "s")
    assert back == arcs("g s") and graph.arcs - own == arcs("r s, f z")
    assert dag.arcs == own - back | arcs("origin s, f sink, g sink") and not dag.cycles
    within = [
        {ends: region for ends, region in found.items() if region <= inside}
        for found in (dag.superbubbles(), graph.superbubbles(weak=True))
    ]
    assert within[0] == within[1] and "c f" in within[0]


@claims_of("the-sung-graphs-false-positive-fig-1")
def test_the_false_positive(stop):
    graph, sung = stop.graph(0), stop.graph(1)
    own, back = back_arcs(graph, set("123"), "1")
    assert back == arcs("3 1") and graph.arcs - own == arcs("0 1, 3 4")
    assert sung.arcs == unrolled(own, back) | arcs("origin 1′, 3″ sink")
    assert "3′ 1″" in sung.superbubbles() and "3 1" not in graph.superbubbloids()


@claims_of("the-sung-graphs-miss", "the-cut-against-the-sung-graph")
def test_the_miss(still, run):
    graph, sung = run.graph(), still.graph(1)
    assert still.graph().arcs == graph.arcs and nx.is_strongly_connected(graph.networkx)
    assert "a" in graph.superbubbles()["s t"]
    own, back = back_arcs(graph, set(graph.graph.names), "a")
    assert back == arcs("s a, b t") == still.styled("leg2")[1] and sung.arcs == unrolled(own, back)
    assert not any(ends[0] == "s" and ends[3] == "t" for ends in sung.superbubbloids())
    assert "misses ⟨s, t⟩" in run.run.show.cost and run.run.step == run.run.show.length - 1


@claims_of("cutting-the-circle-safely", "the-cut-against-the-sung-graph")
def test_the_cut(still, run):
    graph, opened = still.graph(0), still.graph(1)
    assert graph.arcs == run.graph().arcs
    assert not any(
        "s" in region - set(ends.split()) for ends, region in graph.superbubbles().items()
    )
    assert opened.arcs == graph.arcs - arcs("x s") | arcs("origin s, x s′ sink")
    inner = set(opened.superbubbles()) - {"origin s", "s′ sink"}
    assert {ends.rstrip("′") for ends in inner} == set(graph.superbubbles()) >= {"s t", "x s"}
    assert any("a copy, s′" in step.sentence for step in run.run.show.traces[0].steps)


def vertex_to_cut(circle, start):
    """The three numbered steps of the stop, word for word."""
    cycles = [each for each in nx.simple_cycles(circle) if start in each]
    ring = cycles[0][cycles[0].index(start) :] + cycles[0][: cycles[0].index(start)]
    chain = [v for v in ring if all(v in each for each in cycles)]
    marked = set()
    for vertex, following in pairwise([*chain, start]):
        ground = circle.subgraph(set(circle) - {following, start} | {vertex})
        reached = {vertex} | nx.descendants(ground, vertex)
        if reached & marked:
            return chain, vertex
        marked |= reached
    return chain, start


@claims_of("finding-the-vertex-to-cut-at")
def test_the_vertex_to_cut_at(stop):
    assert vertex_to_cut(stop.graph().networkx, "a") == (list("atxs"), "s")
    rng = random.Random(3)
    moved = 0
    for _ in range(40):
        ring = [(0, 1), (1, 0)]
        for vertex in range(2, 7):
            tail, head = rng.choice(ring)
            ring += (tail, vertex), (vertex, head)
            if rng.random() < 0.5:
                ring.remove((tail, head))
        graph = NamedGraph(Graph.from_arcs((str(u), str(v)) for u, v in ring))
        found = graph.superbubbles(weak=True).items()
        interior = {v for ends, inside in found for v in inside - set(ends.split())}
        for start in graph.networkx:
            assert vertex_to_cut(graph.networkx, start)[1] not in interior
        moved += len(interior)
    assert moved > 40


@claims_of("the-experiment")
def test_the_experiment_on_superbubbles(stop):
    rows = stop.table()
    assert len(rows) == 6
    assert all(row["Earlier, seconds"] >= 2 * row["New, seconds"] for row in rows.values())
    assert (rows["Amazon"]["Superbubbles"], round(rows["Amazon"]["Arcs"], -5)) == (3, 3_400_000)
    assert "has {Superbubbles:,} among {Arcs:,}".format_map(rows["EU mail"]) in stop.text

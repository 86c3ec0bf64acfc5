import random
from collections import Counter

import pytest

from bubbles.core.texts import reverse_complement
from bubbles.formats.reads import sequences
from bubbles.formats.source import Source
from bubbles.splicing.debruijn.building import build_graph
from bubbles.splicing.debruijn.compaction import recompact
from bubbles.splicing.debruijn.lesson import kmer_lesson, kmers_of
from bubbles.splicing.debruijn.unitigs import filter_arcs
from tests.splicing.simulation import bases
from tests.splicing.studies import study_of


def canonical(sequence):
    return min(sequence, reverse_complement(sequence))


def is_compacted(graph):
    joints = (arc for arc in graph.arcs() if arc[0] // 2 != arc[1] // 2)
    return all(graph.out_degrees[tail] + graph.in_degrees[head] > 2 for tail, head in joints)


def tangled(rng, k):
    """Sequences with repeats, inverted repeats, a circle and an N."""
    pieces = [bases(rng, rng.randint(1, k + 3)) for _ in range(4)]
    pieces += [*map(reverse_complement, pieces[:2]), "N"]
    circle = bases(rng, k + 2)
    return ["".join(rng.choices(pieces, k=5)) for _ in range(4)] + [3 * circle]


@pytest.mark.parametrize("k", [3, 4, 5, 8, 31, 32, 62, 63, 64, 95])
def test_the_graph_is_the_definitions(k, kernel_mode):
    for seed in range(12 if k < 10 else 2):
        rng = random.Random(f"{k}:{seed}")
        reads, least = tangled(rng, k), rng.choice([1, 1, 2])
        counts = Counter(canonical(x) for read in reads for x in kmers_of(read, k) if "N" not in x)
        solid = {kmer for kmer, count in counts.items() if count >= least}
        graph = build_graph({"a": reads[:2], "b": [r.lower() for r in reads[2:]]}, k, least)
        unitigs, data = list(graph.vertex_data["sequence"]), graph.vertex_data
        inside = [[canonical(kmer) for kmer in kmers_of(unitig, k)] for unitig in unitigs]
        assert sorted(kmer for own in inside[::2] for kmer in own) == sorted(solid)
        means = [sum(map(counts.get, own)) / len(own) for own in inside]
        assert data["coverage"] == pytest.approx(means)
        assert data["coverage:a"] + data["coverage:b"] == pytest.approx(means)
        vertices = range(len(unitigs))
        assert set(graph.arcs()) == {
            (u, v) for u in vertices for v in vertices if unitigs[u][1 - k :] == unitigs[v][: k - 1]
        }
        for unitig in unitigs:
            for kmer in kmers_of(unitig, k)[:-1]:
                assert sum(canonical(kmer[1:] + base) in solid for base in "ACGT") == 1
        assert is_compacted(graph)


@pytest.mark.parametrize(
    ("reads", "folder", "least"),
    [
        ("abi1/*.fa.gz", "abi1_k41", 2),
        ("cdna_chr9.fa.gz", "cdna_chr9_k41", 1),
        ("cdna_gencode28.fa.gz", "cdna_gencode28_k41", 1),
    ],
)
def test_the_same_unitigs_as_bcalm(data, reads, folder, least):
    files = sorted((data / "sequences").glob(reads))
    study = study_of(*files, min_count=least, min_relative_coverage=0)
    theirs = sequences(Source.from_path(data / "kissplice" / folder / "bcalm.unitigs.fa.gz"))
    ours = study.graph.vertex_data["sequence"].forward
    assert sorted(map(canonical, ours)) == sorted(canonical(unitig) for _, unitig in theirs)


def test_the_filter_drops_a_weak_arc_with_its_mirror_and_never_runs_twice():
    rng = random.Random(1)
    before, after = bases(rng, 20), bases(rng, 20)
    common, rare = before + "A" + after, before + "C" + after
    graph = build_graph({"s": [common] * 24 + [rare]}, 11, 1)
    assert filter_arcs(graph, 0.04).arc_count == graph.arc_count == 8
    filtered = filter_arcs(graph, 0.05)
    assert filtered.arc_count == 4 and filtered.is_doubled_by(filtered.mirror)
    assert filter_arcs(filtered, 0.9) is filtered
    joined = recompact(filtered).vertex_data
    assert list(joined["sequence"].forward) == [common, rare[10:31]]
    assert joined["coverage"][::2] == pytest.approx([(20 * 25 + 11 * 24) / 31, 1])


def test_recompacting_leaves_no_joint_and_loses_no_kmer():
    for seed in range(40):
        filtered = filter_arcs(build_graph({"s": tangled(random.Random(seed), 5)}, 5, 1), 0.4)
        graph = recompact(filtered)
        assert graph.is_doubled_by(graph.mirror) and is_compacted(graph)
        before, after = (
            sorted(kmer for unitig in each.vertex_data["sequence"] for kmer in kmers_of(unitig, 5))
            for each in (filtered, graph)
        )
        assert before == after


def test_the_lessons_bubble_grows_with_k_until_the_flanks_run_out():
    typed = ["ATGGCATTCAG", "ATGGCGTTCAG"]
    for k in (4, 5):
        lesson = kmer_lesson(typed, k)
        assert [bubble.lengths for bubble in lesson.bubbles] == [(k + 1, k + 1)]
        assert len(lesson.unitigs) == 4
    assert not kmer_lesson(typed, 6).bubbles
    assert kmer_lesson(["ACGTTACG"], 4).repeated == "ACG"


@pytest.mark.parametrize("k", [3, 4, 6, 33, 200])
def test_few_and_many_sequences_are_numbered_alike(k, monkeypatch):
    for seed in range(10):
        reads, graphs = tangled(random.Random(seed), min(k, 33)), []
        for mode in "plain", "compiled":
            monkeypatch.setenv("BUBBLES_KERNELS", mode)
            samples = {"none": [], "a": iter(reads[:2]), "b": iter(reads[2:])}
            graph = build_graph(samples, k, 1 + seed % 2)
            columns = {name: list(column) for name, column in graph.vertex_data.items()}
            graphs.append((list(graph.arcs()), columns, graph.facts))
        assert graphs[0] == graphs[1]

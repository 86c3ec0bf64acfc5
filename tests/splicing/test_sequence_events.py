import gzip
import random
from collections import Counter

import networkx as nx
import pytest

from bubbles import formats
from bubbles.algorithms.enumeration.listing import enumerate_bubbles
from bubbles.core.errors import InputError
from bubbles.core.texts import reverse_complement
from bubbles.formats.sequence_graphs.fasta import spell
from bubbles.splicing.debruijn.building import build_graph
from bubbles.splicing.debruijn.kinds import align, type_of
from bubbles.splicing.debruijn.study import SequenceStudy
from bubbles.splicing.debruijn.support import inclusion_of
from bubbles.splicing.debruijn.unitigs import Unitigs
from bubbles.splicing.options import EventOptions
from bubbles.splicing.statistics.inclusion import Samples
from bubbles.splicing.statistics.replicates import wilson_interval
from tests.splicing.simulation import bases, fasta, reads_of
from tests.splicing.studies import either_strand, source, study_of


def events_of(sequences, k, **options):
    options = EventOptions(min_relative_coverage=0, **options)
    return list(SequenceStudy(build_graph({"s": sequences}, k, 1), "s", options).events())


def changed(sequence, place):
    return sequence[:place] + "CGTA"["ACGT".index(sequence[place])] + sequence[place + 1 :]


@pytest.mark.parametrize(
    ("folder", "file"),
    [
        ("abi1_k41", "graph_C0.05.edges.gz"),
        ("airway_k25", "graph_C0.05.edges.gz"),
        ("cdna_chr9_k41", "graph.edges.gz"),
        ("cdna_chr9_k41", "bcalm.unitigs.fa.gz"),
        ("cdna_gencode28_k41", "graph.edges.gz"),
    ],
)
def test_kissplices_bubbles_and_types_exactly(data, folder, file):
    words = gzip.decompress((data / "kissplice" / folder / "bubbles.fa.gz").read_bytes()).split()
    headers, longer, _, shorter = ([word.decode() for word in words[at::4]] for at in range(4))
    expected = Counter(
        (either_strand(*legs), header.split("|")[2].removeprefix("Type_"))
        for header, *legs in zip(headers, longer, shorter, strict=True)
    )
    share = 0 if "cdna" in folder else 0.05
    events = study_of(data / "kissplice" / folder / file, min_relative_coverage=share).events()
    assert Counter((either_strand(*event.sequences), event.type) for event in events) == expected


def by_the_rules(graph, k, most):
    """KisSplice's rules applied to every bubble of each block."""
    bases_of, found = graph.vertex_data["sequence"], Counter()
    links = nx.Graph((u // 2, v // 2) for u, v in graph.arcs() if u // 2 != v // 2)
    for unitigs in nx.biconnected_components(links):
        block = nx.DiGraph(
            (u, v) for u, v in graph.arcs() if u // 2 != v // 2 and {u // 2, v // 2} <= unitigs
        )
        alike = {}
        for v in block:
            if block.in_degree(v) == block.out_degree(v) == 1:
                key = *block.pred[v], *block.succ[v], len(bases_of[v])
                alike.setdefault(key, []).append(v)
        pairs = [own for own in alike.values() if len(own) == 2]
        dropped = {max(pair) for pair in pairs}
        merged = block.subgraph(set(block) - dropped)
        part = graph.subgraph(vertices := sorted(block))
        for bubble in enumerate_bubbles(part):
            legs = bubble.map(vertices.__getitem__).legs
            inside = [leg[1:-1] for leg in legs]
            shortest = min(k + 1 + sum(len(bases_of[v]) - k + 1 for v in own) for own in inside)
            used = legs[0] + inside[1]
            if not 2 * k - 8 <= shortest <= 2 * k + 1 or len({v // 2 for v in used}) < len(used):
                continue
            if sorted(inside[0] + inside[1]) not in map(sorted, pairs) and (
                dropped & set(used)
                or any(
                    sum(max(merged.in_degree(v), merged.out_degree(v)) > 1 for v in own) > most
                    for own in inside
                )
            ):
                continue
            found[either_strand(*(spell(graph, leg) for leg in legs))] += 1
    return found


def spliced_at_random(rng, k):
    exons = [bases(rng, rng.choice([1, 2, 5, k, 2 * k])) for _ in range(5)]
    exons.append(reverse_complement(rng.choice(exons)))
    start, end = bases(rng, k + 2), bases(rng, k + 2)
    for _ in range(rng.randint(2, 5)):
        sequence = start + "".join(exon for exon in exons if rng.random() < 0.7) + end
        yield changed(sequence, rng.randrange(len(sequence))) if rng.random() < 0.6 else sequence


@pytest.mark.slow
def test_the_bounded_search_follows_the_rules_and_generators_stay_within_them():
    total = gained = 0
    for seed in range(60):
        rng = random.Random(seed)
        k, most = rng.choice([7, 9, 11]), rng.choice([0, 1, 2, 5])
        sequences = list(spliced_at_random(rng, k))
        graph = build_graph({"s": sequences}, k, 1)
        events = events_of(sequences, k, max_branching=most)
        spelled = (either_strand(*(spell(graph, leg) for leg in e.bubble.legs)) for e in events)
        assert Counter(spelled) == by_the_rules(graph, k, most)
        assert not any(event.highly_branching for event in events)
        bounded = {event.bubble for event in events}
        unbounded = {event.bubble for event in events_of(sequences, k, max_branching=99)}
        generated = events_of(sequences, k, max_branching=most, methods=("dfs", "bfs", "sfs"))
        assert len({event.bubble for event in generated}) == len(generated)
        for event in generated:
            assert event.bubble in unbounded
            assert event.highly_branching == (event.bubble not in bounded)
        total += len(events)
        gained += sum(event.highly_branching for event in generated)
    assert total > 100 and gained > 10


def edit_distance(one, other):
    row = list(range(len(other) + 1))
    for place, letter in enumerate(one, 1):
        above, row = row, [place]
        for at, rival in enumerate(other):
            row.append(min(above[at] + (letter != rival), above[at + 1] + 1, row[-1] + 1))
    return row[-1]


def test_a_repeat_is_within_three_edits_of_an_end_and_alignments_keep_their_bases():
    rng, types = random.Random(0), Counter()
    for _ in range(1500):
        longer, shorter = ("".join(rng.choices("AC", k=size)) for size in (22, 12))
        near = min(edit_distance(shorter, end) for end in (longer[:12], longer[-12:])) <= 3
        types[kind := type_of(longer, shorter, 7)] += 1
        assert kind == ("2" if near else "1")
        aligned = align(longer, shorter)
        assert aligned.shorter.replace("-", "") == shorter and len(aligned.shorter) == 22
        assert aligned.shorter[: aligned.start] == longer[: aligned.start]
        assert aligned.shorter[aligned.end :] == longer[aligned.end :]
    assert min(types.values()) > 300


def planted():
    """For each kind of event: its two forms, the share of the first, its type, and its label."""
    rng = random.Random(1)

    def between(*forms):
        before, after = bases(rng, 150) + "A", "T" + bases(rng, 150)
        return [before + form + after for form in forms]

    exon = "CC" + bases(rng, 86) + "CC"
    inner = "C" + bases(rng, 118) + "C"
    yield between("C", "G"), None, "0a", "SNP"
    yield between("CG", ""), 0.5, "3", "indel of 2 bases"
    yield between(exon, ""), 0.3, "1", "alternative splicing: 90 bases included or skipped"
    yield between(f"GT{bases(rng, 96)}AG", ""), 0.8, "1", "100 bases retained or spliced out"
    yield between(inner, "", changed(inner, 60)), 2 / 3, "1", "or skipped, with 1 SNP inside"


@pytest.mark.parametrize(("forms", "share", "kind", "label"), list(planted()))
def test_planted_events_are_named_and_their_levels_recovered_from_reads(forms, share, kind, label):
    weights = [1, 1, 1] if len(forms) == 3 else [share or 0.5, 1 - (share or 0.5)]
    reads = reads_of(random.Random(2), dict(zip(forms, weights, strict=True)), 2500, errors=0.002)
    events = list(study_of(source(fasta(enumerate(reads)), "s.fa"), k=31).events())
    assert sorted(event.type for event in events) == ["0a"] * (len(forms) - 2) + [kind]
    [event] = [event for event in events if event.type == kind]
    assert label in event.label
    assert event.sequences[0].count("N") == len(forms) - 2
    assert event.inclusion.samples["s"].psi == pytest.approx(share or 0.5, abs=0.05)
    [exact] = [event for event in events_of(forms, 31) if event.type == kind]
    assert either_strand(*exact.sequences) == either_strand(*event.sequences)


def test_three_alleles_stay_apart_and_a_palindromic_kmer_doubles_no_event():
    rng = random.Random(4)
    before, after = bases(rng, 30), bases(rng, 30)
    events = events_of([before + base + after for base in "ACG"], 11)
    assert sorted(event.label for event in events) == ["SNP A/C", "SNP A/G", "SNP C/G"]
    exon = f"C{bases(rng, 20)}AACGTTGCAACGTA{bases(rng, 20)}C"
    assert [event.type for event in events_of([before + exon + after, before + after], 12)] == ["1"]


def test_gfa_with_stated_unstated_and_no_overlaps():
    forms = next(planted())[0]
    gfa = formats.to_bytes(build_graph({"s": forms}, 21, 1), "gfa").decode()
    for text in gfa, gfa.replace("20M", "*"):
        study = study_of(source(text))
        assert (study.k, [event.type for event in study.events()]) == (21, ["0a"])
    links = "".join(f"L|{u}|+|{v}|+|0M\n" for u, v in ["12", "13", "24", "34", "45", "56", "46"])
    blunt = "S|1|ACGT\nS|2|A\nS|3|G\nS|4|TTGA\nS|5|CCCCCCC\nS|6|GAT\n" + links
    assert [e.label for e in study_of(source(blunt)).events()] == ["SNP A/G", "indel of 7 bases"]
    with pytest.raises(InputError, match="no de Bruijn graph"):
        study_of(source(blunt.replace("6|+|0M", "6|+|1M")))
    with pytest.raises(InputError, match="'2' has no sequence"):
        study_of(source(blunt.replace("S|2|A", "S|2|*")))
    with pytest.raises(InputError, match="its k is 21, not 31"):
        study_of(source(gfa), k=31)


def test_coverage_that_leaves_a_leg_widens_the_interval_downwards():
    coverages = {"s": 60, "a": 30, "b": 40, "c": 32, "q": 30, "t": 62, "i": 10, "o": 8}
    text = "".join(f"S|{name}|ACGT|DP:f:{depth}\n" for name, depth in coverages.items())
    text += "".join(f"L|{u}|+|{v}|+|0M\n" for u, v in ["sa", "ab", "bc", "ct", "sq", "qt"])
    text += "L|i|+|b|+|0M\nL|b|+|o|+|0M\n"
    graph = formats.read_bytes(text.replace("|", "\t").encode(), "g.gfa").graph
    legs = tuple(tuple(graph.vertex(f"{name}+") for name in leg) for leg in ("sabct", "sqt"))
    found = inclusion_of(Unitigs.of(graph, "g"), Samples(("all",)), legs, {}).samples["all"]
    # The 8 that leave for o may all have come from a, so 22 to 30 follow the whole first leg.
    low, high = wilson_interval(0.5, 60)
    assert found[:3] == pytest.approx((0.5, low - (30 / 60 - 22 / 52), high))

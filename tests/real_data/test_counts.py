"""Counts on real files, against figures from an independent program in plain Python."""

import json

import pytest

import bubbles

DRB1 = "graphs/DRB1-3123.gfa"
CHR22 = "annotations/ensembl99_chr22.gtf.gz"
ALL_OF_DRB1 = 144663661290571165694813471922419339099672970219222169397694646032345212142955
ALL_OF_C4 = int(
    "2903142765981685810820168818696888693669431659219346840437728339567203590878587839901245762"
    "03026806763765879199176856629130780699887927951"
)
LARGEST = "--source 2237+ --target 3000+"


@pytest.mark.parametrize(
    ("arguments", "count"),
    [
        ("graphs/spades_scaffolds.gfa", 100),
        ("graphs/micb-kir3dl1.gfa", 1603),
        ("graphs/MT.gfa", 3),
        (DRB1, ALL_OF_DRB1),
        (f"{DRB1} --ends", 2027),
        (f"{DRB1} --max-arcs 30", 17771),
        (f"{DRB1} --max-arcs 60", 33572203),
        (f"{DRB1} --max-arcs 100", 3541775060450907538795),
        (f"{DRB1} {LARGEST} --max-arcs 402", 0),
        ("graphs/chr6.C4.gfa", ALL_OF_C4),
        (f"{CHR22} --gene SFI1", 10536767),
        (f"{CHR22} --gene DEPDC5", 20855778916),
    ],
)
def test_exact_counts(cli, data, arguments, count):
    name, *options = arguments.split()
    assert cli("enumerate", data / name, *options, "--count")[:2] == (0, f"{count}\n")


def test_the_ends_of_drb1_add_up(cli, data):
    lines = cli("enumerate", data / DRB1, "--ends", "--format", "jsonl").out.splitlines()
    rows = list(map(json.loads, lines))
    assert sum(int(row["bubbles"]) for row in rows) == ALL_OF_DRB1
    largest = max(rows, key=lambda row: int(row["bubbles"]))
    assert (largest["source"], largest["target"]) == ("2237+", "3000+")
    assert f"{int(largest['bubbles']):.3e}" == "1.021e+77"
    lengths = bubbles.read_graph(data / DRB1).nodes(data="length")
    assert sorted(sum(lengths[v] for v in leg[1:-1]) for leg in largest["legs"]) == [67, 2511]


@pytest.mark.parametrize(
    ("name", "least"),
    [
        ("kissplice/cdna_gencode28_k41/bcalm.unitigs.fa.gz", 10**37),
        ("assemblies/unicycler_bacterium.gfa.gz", 10**12),
    ],
)
def test_wide_tangles_get_a_lower_bound(data, name, least):
    count = bubbles.count_or_bound(data / name)
    assert count.number >= least and not count.is_exact


@pytest.mark.parametrize(
    ("name", "bound", "size"),
    [
        (DRB1, 3646, 3646),
        ("graphs/chr6.C4.gfa", 1238, 1238),
        ("graphs/spades_scaffolds.gfa", 112, 112),
        ("kissplice/abi1_k41/graph.edges.gz", 1968, 2369),
    ],
)
def test_the_lower_bound_beside_the_depth_first_generator(data, name, bound, size):
    generator = bubbles.generator(data / name)
    assert (generator.lower_bound(), generator.count()) == (bound, size)

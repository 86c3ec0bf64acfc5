"""What ``bubbles sites`` writes, against planted variants and other tools' answers."""

import csv
import gzip
import io
import json
import random
from itertools import pairwise
from pathlib import Path

import pytest

import bubbles
from bubbles.core.texts import reverse_complement
from tests.formats.helpers import tabbed
from tests.sites.definitions import vcf_records

SNP = "L a + b + 0M\nL a + c + 0M\nL b + d + 0M\nL c + d + 0M\n"
SEGMENTS = "S a ACGT\nS b G\nS c T\nS d CCA\n"


@pytest.fixture
def sites(cli, tmp_path):
    def run(text, *options):
        (tmp_path / "g.gfa").write_text(text if "\t" in text else tabbed(text))
        return cli("sites", tmp_path / "g.gfa", *options)

    return run


def json_rows(outcome):
    assert outcome.status == 0, outcome.err
    return [json.loads(line) for line in outcome.out.splitlines()]


def planted_genome(seed):
    """A genome with every kind of variant, as GFA, and each one's kind, place and genotypes."""
    rng, segments, links = random.Random(seed), [], set()
    haplotypes = [(sample, number) for sample in ("ada", "bo", "cy") for number in (1, 2)]
    walks = {haplotype: [] for haplotype in [("ref", 0), *haplotypes]}

    def segment(text):
        """Some segments are stored on the other strand."""
        is_turned = rng.random() < 0.3
        segments.append(reverse_complement(text) if is_turned else text)
        return 2 * len(segments) - 2 + is_turned

    def bases(count):
        return "".join(rng.choices("ACGT", k=count))

    def spelled(walk):
        texts = (segments[v // 2] for v in walk)
        return "".join(
            reverse_complement(t) if v % 2 else t for v, t in zip(walk, texts, strict=True)
        )

    def ways(kind):
        one, other = segment("A" + bases(8) + "G"), segment("C" + bases(5))
        match kind:
            case "snp":
                del segments[-2:]
                return [[segment(base)] for base in rng.sample("ACGT", 3)]
            case "substitution" | "dead-end":
                if kind == "dead-end":
                    links.add((other, segment("T")))
                return [[one], [other]]
            case "complex":
                return [[one], [other], []]
        del segments[-1]
        return {
            "insertion": [[], [one]],
            "deletion": [[one], []],
            "inversion": [[one], [one ^ 1]],
            "repeat": [[one], [one] * 2, [one] * 4],
        }[kind]

    kinds = ["snp", "insertion", "deletion", "substitution", "complex", "inversion", "repeat"]
    truth = []
    for kind in [*rng.sample([*kinds, "dead-end"] * 2, 16), None]:
        flank = segment(bases(20))
        for walk in walks.values():
            walk.append(flank)
        if kind is not None:
            options = ways(kind)
            taken = rng.sample(options + rng.choices(options, k=6 - len(options)), 6)
            before = 500 + len(spelled(walks["ref", 0]))
            alleles = dict(zip(haplotypes, map(spelled, taken), strict=True))
            truth.append((kind, before + 1, spelled(options[0]), alleles))
            for walk, way in zip(walks.values(), [options[0], *taken], strict=True):
                walk += way
    links |= {step for walk in walks.values() for step in pairwise(walk)}
    lines = [f"S {number} {text}" for number, text in enumerate(segments)]
    lines += [f"L {a // 2} {'+-'[a % 2]} {b // 2} {'+-'[b % 2]} 0M" for a, b in sorted(links)]
    for (sample, number), walk in walks.items():
        steps = [v ^ 1 for v in reversed(walk)] if number and rng.random() < 0.5 else walk
        text = "".join(f"{'><'[v % 2]}{v // 2}" for v in steps)
        lines.append(f"W {sample} {number} chr2 500 {500 + len(spelled(walk))} {text}")
    return "\n".join(rng.sample(lines, len(lines))) + "\n", truth


@pytest.mark.parametrize("seed", range(8))
def test_planted_variants_come_back(sites, seed):
    text, truth = planted_genome(seed)
    rows = json_rows(sites(text, "--format", "jsonl"))
    assert [(row["kind"], row["chrom"], row["first"], row["last"]) for row in rows] == [
        (kind, "ref#0#chr2", first, first + len(own) - 1) for kind, first, own, _ in truth
    ]
    bed = [line.split("\t")[1:3] for line in sites(text, "--format", "bed").out.splitlines()]
    assert bed == [[str(row["first"] - 1), str(row["last"])] for row in rows]
    records = vcf_records(sites(text, "--format", "vcf").out)
    for record, row, (_, first, own, alleles) in zip(records, rows, truth, strict=True):
        lengths = sorted(map(len, alleles.values()))
        assert (row["shortest"], row["longest"]) == (lengths[0], lengths[-1])
        padding = int(lengths[0] != lengths[-1])
        assert (record["place"][1], record["place"][2][padding:]) == (first - padding, own)
        called = {key: record["calls"][key[0]][key[1] - 1][padding:] for key in alleles}
        assert called == alleles


def test_the_rows_of_gfatools(cli, data):
    ours = cli("sites", data / "graphs" / "MT.gfa", "--format", "bed").out
    rows = [
        [[*cells[:3], *cells[lengths]] for cells in map(str.split, text.splitlines())]
        for text, lengths in [
            (ours, slice(7, 9)),
            ((data / "sites" / "MT.gfatools.bed").read_text(), slice(6, 8)),
        ]
    ]
    assert rows[0] == rows[1] and len(rows[0]) == 3


def test_the_largest_site_of_c4_is_its_copy_number(cli, data):
    options = "--largest", 1, "--alleles", "--format", "jsonl"
    rows = json_rows(cli("sites", data / "graphs" / "chr6.C4.gfa", *options))
    assert {(row["start"], row["end"], row["kind"]) for row in rows} == {
        ("214+", "1548+", "repeat")
    }
    assert len(rows) == 83 and sum(len(row["carriers"]) for row in rows) == 90
    assert all(row["copies"] == round(row["length"] / 30_000) for row in rows)


def test_an_rgfa_has_places_and_alleles_but_no_genotypes(sites):
    text = (
        "S a ACGT SN:Z:chr7 SO:i:50 SR:i:0\nS b G SN:Z:chr7 SO:i:54 SR:i:0\n"
        "S c TTT SN:Z:x SO:i:0 SR:i:1\nS d CCA SN:Z:chr7 SO:i:55 SR:i:0\n"
        f"S e A SN:Z:x SO:i:9 SR:i:1\n{SNP}L c + e + 0M\nL c + c + 0M\n"
    )
    assert sites(text, "--format", "bed").out == "chr7\t54\t55\t>a>d\t0\t.\tdead-end\t1\t3\n"
    _, out, err = sites(text, "--format", "vcf")
    assert [r["place"] for r in vcf_records(out)] == [("chr7", 54, "TG", {"TTTT"})]
    assert "no genotypes" in err and "FORMAT" not in out


def test_legs_have_their_coverage_and_crossings(sites):
    text = (
        "S a A DP:f:40\nS b GG DP:f:30\nS x A DP:f:1\nS y T DP:f:1\nS z C DP:f:36\nS c T DP:f:7.5\n"
        "S d C\nL a + b + 0M\nL a + c + 0M\nL a + d + 0M\nL b + x + 0M\nL b + y + 0M\n"
        "L x + z + 0M\nL y + z + 0M\nL z + d + 0M\nL c + d + 0M\nP p a+,c+,d+ *\n"
        "P q d-,c-,a- *\nP r a+,d+ *\n"
    )
    outer, inner = json_rows(sites(text, "--format", "jsonl"))
    assert outer["legs"] == ["b+", "c+", "d+"] and outer["crossings"] == [0, 2, 1]
    assert outer["coverage"] == [32, 7.5, None]
    assert inner["parent"] == ["a+", "d+"] and not inner["on_reference"]
    assert [inner[key] for key in ("chrom", "first", "last")] == ["p", 2, 2]


@pytest.mark.parametrize(
    ("alternative", "kind", "alleles"),
    [("GA", "snp", {"G", "C"}), ("CCA", "indel", {"", "C"})],
)
def test_a_de_bruijn_graph_gives_the_variant_itself(alternative, kind, alleles):
    graph = bubbles.de_bruijn_graph(
        [f"AACAGGACAC{middle}GAGCAAGGCA" for middle in ("CA", alternative)], 7
    )
    assert list(bubbles.sites(graph).kind) == [kind]
    found = set(bubbles.alleles(graph).sequence)
    assert alleles in (found, set(map(reverse_complement, found)))


def test_a_site_whose_ends_overlap_runs_into_its_end(sites):
    """The link from a to d skips nothing, so the reference's extra bases are TTCCC, at 8 to 12."""
    text = (
        "S a AAAACCC\nS b CCCTTCCC\nS d CCCGGGG\n"
        "L a + d + 3M\nL a + b + 3M\nL b + d + 3M\nP ref a+,b+,d+ *\n"
    )
    (row,) = json_rows(sites(text, "--format", "jsonl"))
    assert (row["kind"], row["first"], row["last"]) == ("deletion", 8, 12)
    assert (row["shortest"], row["longest"]) == (0, 5)
    assert sites(text, "--format", "bed").out.split()[1:3] == ["7", "12"]
    assert sites(text, "--format", "fasta").out.splitlines()[1] == "AAAACCCTTCCCGGGG"[7:12]


@pytest.mark.parametrize(
    ("text", "form", "reason"),
    [
        (SEGMENTS + SNP, "bed", "no paths or rGFA tags"),
        ("S a *\nS b *\nS c *\nS d *\nP r a+,b+,d+ *\n" + SNP, "bed", "lengths are unknown"),
        ("S a * LN:i:4\nS b * LN:i:1\nS c *\nS d *\nP r a+,b+ *\n" + SNP, "vcf", "needs sequences"),
        (SEGMENTS + "P r a+,b+,d+ *\n" + SNP.replace("0M", "1M"), "vcf", "no overlaps"),
    ],
)
def test_a_format_that_cannot_be_had_says_why(sites, tmp_path, text, form, reason):
    status, out, err = sites(text, "-o", tmp_path / f"out.{form}")
    assert (status, out) == (1, "") and reason in err and not (tmp_path / f"out.{form}").exists()
    assert len(json_rows(sites(text, "--format", "jsonl"))) == 1


def test_a_site_without_a_sequence_is_left_out_and_named(sites):
    text = SEGMENTS.replace("c T", "c * LN:i:9") + SNP + "P r a+,b+,d+ *\nP s a+,c+,d+ *\n"
    for form in "vcf", "fasta":
        status, out, err = sites(text, "--format", form)
        assert (
            status == 0 and ">a" not in out and "1 site with a segment that has no sequence" in err
        )
    rows = json_rows(sites(text, "--alleles", "--format", "jsonl"))
    assert [(row["length"], row["sequence"], row["carriers"]) for row in rows] == [
        (1, None, ["r"]),
        (9, None, ["s"]),
    ]


@pytest.mark.parametrize("form", ["tsv", "jsonl", "bed", "vcf", "fasta"])
def test_an_empty_list_says_why(sites, form):
    status, out, err = sites("S a A\nS b C\nL a + b + 0M\nP r a+,b+ *\n", "--format", form)
    assert status == 0 and "never branches" in err and "a+" not in out
    _, out, err = sites(SEGMENTS + SNP + "P r a+,b+,d+ *\n", "--kind", "repeat", "--format", form)
    assert "1 site, but none passes" in err and "a+" not in out


def test_filters(cli):
    def starts(*options):
        rows = json_rows(cli("sites", "sample_graphs/variants.gfa", "--format", "jsonl", *options))
        return " ".join(row["start"] for row in rows)

    assert starts("--region", "chr1:1,020-1,027") == "4+ 6+"
    assert starts("--min-length", 6) == "6+ 8+" and starts("--largest", 2) == "8+ 6+"
    assert starts("--reference", "bo#1", "--kind", "insertion") == "4+"
    assert starts("--reference", "", "--kind", "indel") == "4+"
    assert (
        "covers chr1:1,001–1,050"
        in cli("sites", "sample_graphs/variants.gfa", "--region", "chr1:5").err
    )


def test_the_change_in_length_is_signed_and_finds_what_the_kind_hides(cli):
    def changes(*options):
        path = Path(__file__).with_name("files") / "big_substitution.gfa"
        rows = json_rows(cli("sites", path, "--format", "jsonl", *options))
        return [(row["kind"], row["length_change"]) for row in rows]

    assert changes("--min-change", 598) == [("substitution", 598)]
    assert changes("--min-change", 599) == []
    assert changes("--reference", "") == [("substitution", 598)]
    assert [change for _, change in changes("--alleles")] == [0, 598]
    found = bubbles.sites("sample_graphs/variants.gfa", min_change=1)
    assert list(zip(found.kind, found.length_change, strict=True)) == [
        ("deletion", -5),
        ("repeat", 3),
    ]


def test_the_command_says_that_a_scaffold_is_no_reference(cli):
    outcome = cli("sites", Path(__file__).with_name("files") / "spades_scaffold.gfa")
    assert outcome.status == 0 and "only a scaffold" in outcome.err


def test_names_stay_text_in_every_format(sites):
    odd, sample = 'a;"x",=<é>', "s p,=;1"
    lines = [line.split() for line in (SEGMENTS + SNP).splitlines()]
    lines += [["P", "r <1>", "b+,d+", "*"], ["P", sample, "c+,d+", "*"]]
    lines += [["S", "e", "A"], ["S", odd, "C"], ["S", "f", "G"]]
    lines += [
        ["L", tail, "+", head, "+", "0M"] for tail, head in ["de", "ef", ("d", odd), (odd, "f")]
    ]
    lines[8][2], lines[9][2] = "a+,b+,d+,e+,f+", f"a+,c+,d+,{odd}+,f+"
    text = "".join("\t".join(line) + "\n" for line in lines)
    row = json_rows(sites(text, "--format", "jsonl"))[1]
    assert (row["legs"], row["chrom"]) == (["e+", f"{odd}+"], "r <1>")
    cells = list(csv.DictReader(io.StringIO(sites(text).out), delimiter="\t"))[1]
    assert next(csv.reader([cells["legs"]])) == row["legs"] and cells["chrom"] == row["chrom"]
    record = list(vcf_records(sites(text, "--format", "vcf").out))[1]
    assert record["info"]["AT"] == ">d>e>f,>d>a%3B%22x%22%2C%3D%3C%C3%A9%3E>f"
    assert record["place"][0] == "r%20%3C1%3E" and record["calls"] == {"s%20p%2C%3D%3B1": ["C"]}
    assert sites(text, "--format", "bed").out.split()[0] == "r%20%3C1%3E"
    assert "carriers=s%20p%2C%3D%3B1\nC\n" in sites(text, "--format", "fasta").out


def test_the_api_agrees_with_the_command(cli, tmp_path):
    path = "sample_graphs/variants.gfa"
    rows = json_rows(cli("sites", path, "--format", "jsonl"))
    for graph in path, bubbles.read_graph(path):
        assert bubbles.sites(graph).to_dict("records") == rows
        assert bubbles.write_sites(graph, tmp_path / "out.vcf.gz") == []
        written = gzip.decompress((tmp_path / "out.vcf.gz").read_bytes()).decode()
        assert written == cli("sites", path, "--format", "vcf").out
    with pytest.raises(bubbles.OptionError, match="No site runs"):
        bubbles.alleles(path, "1+", "6+")

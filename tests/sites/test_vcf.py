"""The VCF's rules, against their definitions on generated graphs and against other tools."""

import gzip
import io
import shutil
import subprocess
from collections import Counter
from itertools import pairwise
from pathlib import Path

import pytest

import bubbles
from bubbles import formats
from bubbles.algorithms.walks import parse_walk
from bubbles.core.regions import contig_of
from bubbles.formats.sequence_graphs.fasta import spell
from bubbles.variant_sites.files.writing import write_sites
from bubbles.variant_sites.finder import find_sites
from bubbles.variant_sites.path_names import path_names, without_range
from bubbles.variant_sites.reference import choose_reference
from tests.sites.definitions import Definitions, gfa, nested_population, vcf_records

FILES = Path(__file__).with_name("files")
# Each sample's path for each slot of its genotype. bo lacks its first haplotype.
SAMPLES = {"ada": ["ada#1#c", "ada#2#c"], "bo": [None, "bo#2#c"], "cy": ["cy#c"], "dee": ["dee"]}
PATHS = [path for paths in SAMPLES.values() for path in paths if path]


def step_names(graph, walk):
    return "".join({"+": ">", "-": "<"}[name[-1]] + name[:-1] for name in graph.names_of(walk))


def copy_order(truth, path, ends):
    """1 or −1 if the path, read forwards or backwards, crosses just as the reference does."""
    paths = truth.graph.paths
    own, other = (
        [paths[name][first] == ends[0] for first, *_ in truth.crossings(name, *ends)]
        for name in ("ref", path)
    )
    along = other == own
    against = [not each for each in reversed(other)] == own
    if along and against:
        taken = set(paths["ref"].tolist())
        steps = paths[path].tolist()
        lead = sum(len(truth.sequences[v]) * ((v in taken) - (v ^ 1 in taken)) for v in steps)
        return (lead > 0) - (lead < 0)
    return along - against


def expected_records(truth, sites):
    graph = truth.graph
    steps = graph.paths["ref"].tolist()
    ids_around = {-1: []}
    for row, (start, end) in enumerate(zip(sites.start, sites.end, strict=True)):
        around = ids_around[sites.parent[row]]
        ids_around[row] = around
        own = list(truth.crossings("ref", start, end))
        for copy, (first, last, _) in enumerate(own):
            ends = steps[first], steps[last]
            texts = {
                path: [text for *_, text in truth.crossings(path, *ends)] for path in graph.paths
            }
            alleles = set().union(*texts.values())
            if len(alleles) == 1:
                continue
            for path in PATHS:
                if order := copy_order(truth, path, ends):
                    texts[path] = [texts[path][::order][copy]]
            if ids_around[row] == around:
                ids_around[row] = [*around, step_names(graph, ends)]
            before = "".join(truth.sequences[vertex] for vertex in steps[: first + 1])
            pad = before[-1] if len(set(map(len, alleles))) > 1 else ""
            ref = truth.text(steps[first : last + 1])
            called = {path: pad + texts[path][0] for path in PATHS if len(set(texts[path])) == 1}
            conflicts = {path for path in PATHS if texts[path] and path not in called}
            alts = frozenset(pad + allele for allele in alleles - {ref})
            info = {
                "AN": str(len(called)),
                "NS": str(sum(bool(called.keys() & paths) for paths in SAMPLES.values())),
                "LV": str(len(around)),
                "KIND": sites.kind_of(row),
            }
            if around:
                info["PS"] = around[-1]
            if len(own) > 1:
                info["REPEATED"] = ""
            if conflicts:
                named = (sample for sample, paths in SAMPLES.items() if conflicts & set(paths))
                info["CONFLICT"] = ",".join(named)
            yield {
                "place": ("ref", len(before) + 1 - len(pad), pad + ref, alts),
                "id": step_names(graph, ends),
                "info": info,
                "calls": {name: list(map(called.get, paths)) for name, paths in SAMPLES.items()},
            }


def check_info_by_allele(truth, record):
    """Check the fields that have a value for each allele, and take them out of the record."""
    graph = truth.graph
    ref, *alts = record.pop("alleles")
    info = record["info"]
    calls = [call for calls in record["calls"].values() for call in calls if call is not None]
    assert info.pop("AC").split(",") == [str(calls.count(alt)) for alt in alts]
    shares = [f"{calls.count(alt) / len(calls):.6g}" if calls else "." for alt in alts]
    assert info.pop("AF").split(",") == shares
    padding = int(any(len(alt) != len(ref) for alt in alts))
    if padding:
        assert info.pop("SVLEN").split(",") == [str(len(alt) - len(ref)) for alt in alts]
    for allele, text in zip([ref, *alts], info.pop("AT").split(","), strict=True):
        walk = parse_walk(graph, text)
        assert step_names(graph, [walk[0], walk[-1]]) == record["id"]
        assert truth.text(walk) == allele[padding:]


def test_every_field_agrees_with_the_definitions():
    """The reference may cross a site backwards or many times, and haplotypes may disagree."""
    seen = Counter()
    for seed in range(40):
        graph = nested_population(seed, ["ref", *PATHS])
        truth = Definitions(graph)
        sites = find_sites(graph, choose_reference(graph, "ref"))
        stream = io.BytesIO()
        write_sites(sites, sites.between(range(graph.vertex_count)), stream, "vcf")
        written = list(vcf_records(stream.getvalue().decode()))
        for record in written:
            check_info_by_allele(truth, record)
            seen.update(record["info"].keys())
            seen["diploid"] += record["info"]["NS"] != record["info"]["AN"]
        assert written == sorted(expected_records(truth, sites), key=lambda each: each["place"][1])
    assert min(seen[key] for key in ("PS", "REPEATED", "CONFLICT", "diploid")) >= 5, seen


def calls_by_record(outcome):
    assert outcome.status == 0, outcome.err
    return [(record["place"][:3], record["calls"]) for record in vcf_records(outcome.out)]


def test_copies_correspond_in_order(cli):
    records = calls_by_record(cli("sites", FILES / "repeat_genotypes.gfa", "--format", "vcf"))
    assert records[1:] == [
        (("ref", 9, "A"), {"h2": ["A"], "same_as_ref": ["A"]}),
        (("ref", 18, "G"), {"h2": ["A"], "same_as_ref": ["G"]}),
    ]


@pytest.mark.parametrize("second_copy", ["u+,{}+,v+", "v-,{}-,u-"])
def test_copies_are_matched_however_a_haplotype_is_stored(cli, tmp_path, second_copy):
    """The repeat is direct or inverted. Every haplotype has G in its first copy, and then A."""

    def steps(first, second):
        return f"s+,u+,{first}+,v+,m+,{second_copy.format(second)},t+".split(",")

    def turned(walk):
        return [step[0] + {"+": "-", "-": "+"}[step[1]] for step in reversed(walk)]

    walk = steps("y", "x")
    paths = {
        "ref": steps("x", "y"),
        "plain": walk,
        "turned": turned(walk),
        "pieces#1#c:500-510": walk[5:],
        "pieces#1#c:100-110": walk[:5],
        "contigs#1#a": walk[:5],
        "contigs#1#b": walk[5:],
    }
    links = {">".join(link) for each in paths.values() for link in pairwise(each)}
    sequences = {"s": "AAAAAA", "x": "A", "y": "G", "t": "CC"}
    graph = gfa(" ".join(sorted(links)), sequences, {n: ",".join(s) for n, s in paths.items()})
    bubbles.write_graph(graph, tmp_path / "g.gfa")
    records = vcf_records(cli("sites", tmp_path / "g.gfa", "--format", "vcf").out)
    first, second = (record for record in records if "REPEATED" in record["info"])
    for record in first, second:
        (alt,) = record["place"][3]
        assert record["calls"] == {
            "contigs": [None],
            "pieces": [alt],
            "plain": [alt],
            "turned": [alt],
        }
        assert record["info"]["CONFLICT"] == "contigs"


def test_on_the_genome_names_lose_their_ranges(cli):
    command = "sites", FILES / "range_name.gfa", "--reference", "chr6", "--format", "vcf"
    assert calls_by_record(cli(*command)) == [(("chr6:100-111", 6, "C"), {"ada:500-511": ["G"]})]
    assert "--on-genome" in cli(*command).err
    assert calls_by_record(cli(*command, "--on-genome")) == [(("chr6", 106, "C"), {"ada": ["G"]})]


@pytest.mark.parametrize(
    ("path", "place"),
    [
        (FILES / "faidx_range.gfa", ["chr1", "109"]),
        (FILES / "rgfa_mc.gfa", ["chr1", "109"]),
        ("sample_graphs/variants.gfa", ["chr1", "1009"]),
    ],
)
def test_every_way_to_place_a_reference_gives_the_genomes_place(cli, path, place):
    vcf = cli("sites", path, "--format", "vcf", "--on-genome").out
    assert next(line for line in vcf.splitlines() if line[0] != "#").split()[:2] == place
    bed = cli("sites", path, "--format", "bed", "--on-genome", "--region", ":".join(place)).out
    assert bed.split()[0:3:2] == place


def test_two_haplotypes_are_not_one_genome(cli):
    command = "sites", "sample_graphs/variants.gfa", "--on-genome"
    assert cli(*command).status == 2
    status, out, err = cli(*command, "--format", "vcf", "--reference", "ada")
    assert (status, out) == (1, "") and "Choose one haplotype" in err


def test_ambiguity_codes_become_n_and_then_are_one_allele(cli, tmp_path):
    outcome = cli("sites", FILES / "iupac.gfa", "--format", "vcf")
    assert calls_by_record(outcome) == [(("ref", 9, "N"), {"alt": ["T"]})]
    assert "written as N" in outcome.err
    (tmp_path / "g.gfa").write_text((FILES / "iupac.gfa").read_text().replace("\tT\n", "\ty\n"))
    assert calls_by_record(cli("sites", tmp_path / "g.gfa", "--format", "vcf")) == []


def test_haplotypes_may_be_named_by_words(cli):
    outcome = cli("sites", FILES / "matpat.gfa", "--format", "vcf")
    assert calls_by_record(outcome) == [(("ref#0#chr1", 9, "C"), {"kid": ["C", "T"]})]
    assert "kid#pat is haplotype 1" in outcome.err
    assert list(bubbles.alleles(FILES / "matpat.gfa").carriers) == [["ref", "kid#pat"], ["kid#mat"]]


def bcftools(folder, *arguments):
    if shutil.which("bcftools") is None:
        pytest.skip("bcftools is not installed")
    done = subprocess.run(["bcftools", *arguments], cwd=folder, capture_output=True, text=True)
    assert done.returncode == 0 and "[W::" not in done.stderr, done.stderr
    return done.stdout


def test_bcftools_finds_a_region_and_its_ref_in_the_genome(cli, tmp_path):
    shutil.copy(FILES / "range_name.ref.fa", tmp_path)
    options = "--reference", "chr6", "--on-genome", "-o", tmp_path / "r.vcf.gz"
    assert cli("sites", FILES / "range_name.gfa", *options).status == 0
    bcftools(tmp_path, "index", "r.vcf.gz")
    check = "norm", "--check-ref", "e", "-f", "range_name.ref.fa"
    found = bcftools(tmp_path, *check, "-r", "chr6:106", "r.vcf.gz")
    assert found.splitlines()[-1].startswith("chr6\t106\t>1>4\tC\tG")


def rebuilt_haplotypes(cli, folder, path, reference_name, most):
    """What bcftools makes of the VCF on the genome, and what the path spells, for each haplotype.

    Only those count that have one path, which begins and ends on the reference's segments.
    """
    graph = formats.read(path).graph
    reference = choose_reference(graph, reference_name)
    (piece,) = reference.pieces
    chrom = contig_of(piece.chrom)
    own = reference.steps.tolist()
    genome = "N" * piece.offset + spell(graph, own) + "N" * 100
    (folder / "genome.fa").write_text(f">{chrom}\n{genome}\n")
    options = "--reference", reference_name, "--on-genome", "-o", folder / "all.vcf.gz"
    assert cli("sites", path, *options).status == 0
    bcftools(folder, "index", "all.vcf.gz")
    bcftools(folder, "norm", "--check-ref", "e", "-f", "genome.fa", "all.vcf.gz", "-o", "norm.vcf")

    window = f">{chrom}:{piece.offset + 1}-{len(genome) - 100}\n{spell(graph, own)}\n"
    (folder / "window.fa").write_text(window)
    names = path_names(graph)
    path_counts = Counter(name.carrier for name in names.values())
    pairs = []
    for path_name, name in names.items():
        steps = graph.paths[path_name].tolist()
        if steps[0] == own[-1] ^ 1:
            steps = [vertex ^ 1 for vertex in reversed(steps)]
        is_whole = path_counts[name.carrier] == 1 and (steps[0], steps[-1]) == (own[0], own[-1])
        if is_whole and path_name != piece.path and len(pairs) < most:
            sample = "-s", without_range(name.sample)
            outermost = "-i", "INFO/LV=0", "--trim-alt-alleles", "-Oz", "-o", "one.vcf.gz"
            bcftools(folder, "view", *sample, *outermost, "all.vcf.gz")
            bcftools(folder, "index", "--force", "--tbi", "one.vcf.gz")
            haplotype = *sample, "-H", str(name.haplotype or 1)
            rebuilt = bcftools(folder, "consensus", "-f", "window.fa", *haplotype, "one.vcf.gz")
            pairs.append(("".join(rebuilt.split()[1:]), spell(graph, steps)))
    return pairs


def test_bcftools_rebuilds_generated_haplotypes(cli, tmp_path):
    rebuilt = []
    for seed in range(4):
        folder = tmp_path / str(seed)
        folder.mkdir()
        graph = nested_population(seed, ["ref#0#chr2:700-9999", *PATHS])
        bubbles.write_graph(graph, folder / "g.gfa")
        rebuilt += rebuilt_haplotypes(cli, folder, folder / "g.gfa", "ref", most=3)
    assert len(rebuilt) >= 6 and all(made == spelled for made, spelled in rebuilt)


REFERENCES = {
    "DRB1-3123": "gi|568815592:32578768-32589835",
    "chr6.C4": "grch38",
    "micb-kir3dl1": "GRCh38",
}


@pytest.mark.slow
@pytest.mark.parametrize("name", REFERENCES)
def test_every_record_of_vg(cli, data, name):
    options = "--reference", REFERENCES[name], "--format", "vcf"
    ours = list(vcf_records(cli("sites", data / "graphs" / f"{name}.gfa", *options).out))
    once = {record["place"]: record for record in ours if "REPEATED" not in record["info"]}
    theirs = list(
        vcf_records(gzip.decompress((data / "sites" / f"{name}.vcf.gz").read_bytes()).decode())
    )
    assert len(once) == len(theirs)
    for record in theirs:
        own, skipped = once[record["place"]], record["info"].get("SKIP", "").split(",")
        assert own["id"] == record["id"] and list(own["calls"]) == list(record["calls"])
        assert [own["info"].get(key) for key in ("LV", "PS")] == [
            record["info"].get(key) for key in ("LV", "PS")
        ]
        if skipped == [""]:
            assert [own["info"][key] for key in ("AN", "NS")] == [
                record["info"][key] for key in ("AN", "NS")
            ]
        for sample in record["calls"].keys() - skipped:
            assert own["calls"][sample] == record["calls"][sample]


def test_the_default_vcf_fits_a_fasta_of_the_paths(cli, data, tmp_path):
    path = data / "graphs" / "DRB1-3123.gfa"
    assert cli("convert", path, tmp_path / "paths.fa.gz", "--paths").status == 0
    assert cli("sites", path, "-o", tmp_path / "sites.vcf").status == 0
    bcftools(tmp_path, "norm", "--check-ref", "e", "-f", "paths.fa.gz", "sites.vcf")


@pytest.mark.slow
@pytest.mark.parametrize("name", ["DRB1-3123", "chr6.C4"])
def test_bcftools_rebuilds_real_haplotypes(cli, data, tmp_path, name):
    path = data / "graphs" / f"{name}.gfa"
    rebuilt = rebuilt_haplotypes(cli, tmp_path, path, REFERENCES[name], most=3)
    assert rebuilt and all(made == spelled for made, spelled in rebuilt)

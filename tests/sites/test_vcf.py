"""The VCF's rules, against their definitions on generated graphs and against other tools."""

import gzip
import io
import shutil
import subprocess
from collections import Counter

import pytest

from bubbles import formats
from bubbles.algorithms.walks import parse_walk
from bubbles.variant_sites.files.writing import write_sites
from bubbles.variant_sites.finder import find_sites
from bubbles.variant_sites.reference import choose_reference
from tests.sites.definitions import Definitions, nested_population, vcf_records

# Each sample's path for each slot of its genotype. bo lacks its first haplotype.
SAMPLES = {"ada": ["ada#1#c", "ada#2#c"], "bo": [None, "bo#2#c"], "cy": ["cy#c"], "dee": ["dee"]}
PATHS = [path for paths in SAMPLES.values() for path in paths if path]


def step_names(graph, walk):
    return "".join({"+": ">", "-": "<"}[name[-1]] + name[:-1] for name in graph.names_of(walk))


def expected_records(truth, sites):
    graph = truth.graph
    steps = graph.paths["ref"].tolist()
    ids_around = {-1: []}
    for row, (start, end) in enumerate(zip(sites.start, sites.end, strict=True)):
        around = ids_around[sites.parent[row]]
        ids_around[row] = around
        own = list(truth.crossings("ref", start, end))
        for first, last, _ in own:
            ends = steps[first], steps[last]
            texts = {
                path: [text for *_, text in truth.crossings(path, *ends)] for path in graph.paths
            }
            alleles = set().union(*texts.values())
            if len(alleles) == 1:
                continue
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


def test_bcftools_finds_each_ref_in_the_reference(cli, data, tmp_path):
    if shutil.which("bcftools") is None:
        pytest.skip("bcftools is not installed")
    path, name = data / "graphs" / "DRB1-3123.gfa", REFERENCES["DRB1-3123"]
    graph = formats.read(path).graph
    text = "".join(graph.vertex_data["sequence"][vertex] for vertex in graph.paths[name].tolist())
    (tmp_path / "ref.fa").write_text(f">{name}\n{text}\n")
    assert cli("sites", path, "--reference", name, "-o", tmp_path / "sites.vcf").status == 0
    command = ["bcftools", "norm", "--check-ref", "e", "-f", "ref.fa", "sites.vcf", "-o", "out.vcf"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 0 and "[W::" not in done.stderr, done.stderr

"""The check is right about healthy assemblies, and its repairs keep their data."""

import json
import re
from pathlib import Path

import pytest

import bubbles
from bubbles.diagnosis.checks.repairing import RepairOptions, repair_kind
from tests.formats.helpers import read, tabbed

FILES = Path(__file__).with_name("files")
FORK = "S h * LN:i:90000\nS a * LN:i:80000\nL h + a + 0M\n"


def findings(cli, name, *options):
    return json.loads(cli("check", FILES / name, "--format", "jsonl", *options).out)["findings"]


def repaired(text, kind, **settings):
    preview, message = repair_kind(read(tabbed(text)).graph, kind, RepairOptions(**settings))
    return [name[:-1] for name in preview.repaired.graph.names][::2], message


def test_a_tip_is_short_in_bases(cli, tmp_path):
    saved = tmp_path / "o.gfa"
    said = cli("check", FILES / "long_tip.gfa", "--repair", "tip", "--save", saved).err
    assert "Removes 2 segments, 2 links, 1,700 bases (0.0027% of all) and 0 paths." in said
    assert re.findall(r"(?m)^[SP]\t(\w+)", saved.read_text()) == ["hom", "arm", "hap1"]
    said = cli("check", FILES / "long_tip.gfa", "--repair", "tip", "--max-tip", "1699").err
    assert "no tip finding" in said


@pytest.mark.parametrize(
    ("branch", "stays"),
    [
        ("S t * LN:i:5000\nL h + t + 0M", False),
        ("S t * LN:i:5001\nL h + t + 0M", True),
        ("S t * LN:i:15000\nL t - h - 10000M", False),
        ("S t * LN:i:3000\nS u * LN:i:3000\nL h + t + 0M\nL t + u + 0M", True),
        ("S t *\nL h + t + 0M", False),
        ("S t A\nL h + t + 0M\nS 0 A\nL t + 0 + 0M\n"
         + "".join(f"S {n + 1} A\nL {n} + {n + 1} + 0M\n" for n in range(20)), False),
    ],
)  # fmt: skip
def test_which_dead_ends_are_clipped(branch, stays, kernel_mode):
    names, _ = repaired(FORK + branch, "tip")
    assert (names[:2], "t" in names) == (["h", "a"], stays)


def test_the_longest_branch_is_the_longest_in_bases():
    text = "S h ACGT\nS a AAAAAAAA\nS b C\nS c G\nL h + b + 0M\nL b + c + 0M\nL h + a + 0M"
    assert repaired(text, "tip")[0] == ["h", "a"]


def test_a_repair_names_the_paths_that_it_removes():
    text = FORK + "L a + a + 0M\nP once h+,a+ *\nP twice a-,a-,h- *"
    names, message = repaired(text, "self-loop")
    assert names == ["h", "a"] and "0 segments, 1 link, 0 bases and 1 path: 'twice'." in message


def test_segments_with_bases_of_their_own_are_not_merged():
    text = "S a AC\nS A GG\nS b TT\nS B tt\nL a + b + 0M\nL 0b + a + 0M\nS 1 C\nL 01 + a + 0M"
    assert repaired(text, "similar-names")[0] == ["a", "A", "b", "1", "0b"]


def test_low_coverage_is_dropped_and_unknown_coverage_stays(cli, tmp_path):
    text = "S a AC DP:f:9\nS b GGG DP:f:2\nS c T DP:f:2.5\nS d A\nL a + b + 0M\nP p a+,b+ *"
    names, message = repaired(text, "low-coverage", least_coverage=2.5)
    assert names == ["a", "c", "d"] and "3 bases (43% of all) and 1 path" in message
    result = bubbles.repair(FILES / "mbg_ll.gfa", "low-coverage", min_coverage=3)
    assert (result.bases_removed, result.paths_removed, "3+" in result.graph) == (1, [], False)
    assert "Drop 1 segment" in cli("check", FILES / "mbg_ll.gfa", "--min-coverage", "3").err
    assert "no coverage" in cli("check", FILES / "linear.gfa", "--min-coverage", "3").err
    assert cli("check", FILES / "mbg_ll.gfa", "--repair", "low-coverage").status == 2


def test_saving_a_repair_keeps_the_tags(cli, tmp_path):
    said = cli("check", FILES / "tags.gfa", "--repair", "tip", "--save", tmp_path / "o.gfa").err
    kept = [line for line in (FILES / "tags.gfa").read_text().splitlines() if "\tt\t" not in line]
    assert (tmp_path / "o.gfa").read_text().splitlines() == kept and "Note" not in said


def test_single_links_are_counted_apart(cli):
    assert "12 bases, 0 superbubbles and 3 single links" in cli("check", FILES / "linear.gfa").out
    record = json.loads(cli("check", FILES / "linear.gfa", "--format", "jsonl").out)
    fields = "superbubbles", "single_arcs", "segments", "links", "bases"
    assert [record[name] for name in fields] == [3, 3, 4, 3, 12]


@pytest.mark.parametrize(("name", "rings"), [("circle_with_repeat", 1), ("circular_plasmid", 2)])
def test_circular_contigs_are_only_information(cli, name, rings):
    kinds = [finding["kind"] for finding in findings(cli, f"{name}.gfa")]
    assert kinds == ["no-bubbles"] + ["circular"] * rings
    assert (
        "There is no self-loop finding to repair"
        in cli("check", FILES / f"{name}.gfa", "--repair", "self-loop").err
    )


@pytest.mark.parametrize(("pairs", "is_doubted"), [("ar br cr", False), ("ab bc cd", True)])
def test_links_both_ways_around_one_repeat_are_healthy(pairs, is_doubted):
    links = "".join(f"L {a} + {b} + 0M\nL {b} + {a} + 0M\n" for a, b in pairs.split())
    assert ("two-way" in set(bubbles.check(read(tabbed(links)).graph).findings.kind)) == is_doubted


def test_hifiasm_has_one_finding_for_its_reads_and_no_warning(cli):
    assert [row["kind"] for row in findings(cli, "hifiasm.gfa")] == ["left-out", "dead-end"]


@pytest.mark.parametrize(
    ("name", "kind", "lines", "words"),
    [
        (
            "overlap_conflict.gfa",
            "overlap-conflict",
            [4],
            "300M, but its mirror on line 3 has 5000M",
        ),
        ("trailing_tab.gfa", "nonconforming", [1, 2], "ends with a tab"),
        ("p3.gfa", "nonconforming", [9, 10], "lacks its list of overlaps"),
        ("walk_len.gfa", "nonconforming", [10], "spells 13 bases"),
        ("last_line_spaces.gfa", "nonconforming", [5], "Blanks stand where a tab should"),
        ("ggcat_nolinks.fa", "no-links", [None], "no links"),
    ],
)
def test_faulty_files_have_just_their_warnings(cli, name, kind, lines, words):
    doubts = [row for row in findings(cli, name) if row["severity"] != "info"]
    assert [(row["kind"], row["line"]) for row in doubts] == [(kind, line) for line in lines]
    assert words in doubts[0]["message"]


def test_clipping_a_human_assembly_keeps_its_chromosomes(data):
    graph = bubbles.as_graph(data / "assemblies" / "hg002_verkko_noseq.gfa.gz")
    result = bubbles.repair(graph, "tip")
    lengths = graph.vertex_data["length"].sum(), result.graph.vertex_data["length"].sum()
    assert 0 < result.bases_removed == (lengths[0] - lengths[1]) // 2 < 5_000_000


def test_a_hairpin_stays_the_nearest_miss_at_a_site_that_is_no_inversion(cli, data):
    said = cli("explain", data / "graphs" / "bandage_test.fastg", "44+").out
    assert "The nearest miss for 44+ is ⟨44+, 44-⟩" in said

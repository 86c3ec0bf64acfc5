"""Every kind of finding, from a small file that has the fault."""

import gzip
import json
import subprocess
import sys
from itertools import permutations
from pathlib import Path

import pytest

from bubbles.algorithms.counting.count import count_bubbles
from bubbles.core.graph import Graph
from bubbles.diagnosis.checks import content, reading, rearranged, shape
from bubbles.diagnosis.checks.findings import Topic
from bubbles.formats.report import Kind

DIAMOND = "s a\ns b\na t\nb t\n"
SEGMENTS = "S 1 ACGT\nS 2 GTAA\n"
ROOT = Path(__file__).parents[2]


def gfa(text):
    return text.replace(" ", "\t")


def complete_digraph(vertices):
    return "".join(f"{tail} {head}\n" for tail, head in permutations(vertices, 2))


def chain(length):
    return "".join(f"v{i} v{i + 1}\n" for i in range(length))


# Each kind: a file that has it, its line, and words of its message.
FAULTS = {
    "cut-off": (gfa(SEGMENTS + "L 1 + 2"), 3, "cut off"),
    "missing-segment": (gfa(SEGMENTS + "L 1 + 9 + 0M\n"), 3, "missing segment '9'"),
    "repeated-segment": (gfa(SEGMENTS + "S 1 TT\n"), 3, "defined again"),
    "path-missing-segment": (gfa(SEGMENTS + "P p 1+,9+ *\n"), 3, "missing segment '9'"),
    "path-missing-link": (gfa(SEGMENTS + "P p 1+,2+ *\n"), 3, "missing link"),
    "repeated-path": (gfa(SEGMENTS + "P p 1+ *\nP p 2+ *\n"), 4, "defined again"),
    "unread-path": (gfa(SEGMENTS + "Q q >1\nZ s 1 c 0 4 >q\n"), 4, "compressed walks"),
    "header-as-arc": ("left right\n1 2\n2 3\n1 3\n", 1, "header"),
    "count-mismatch": ("9\n1 2\n2 3\n", 1, "9"),
    "length-mismatch": (gfa("S 1 ACGT LN:i:9\n"), 1, "claims 9"),
    "overlap-conflict": (gfa("S 1 *\nS 2 *\nL 1 + 2 + 9M\nL 1 + 2 + 8M\n"), 4, "same link"),
    "nonconforming": (gfa(SEGMENTS + "P p 1+\n"), 3, "lacks its list of overlaps"),
    "parallel-arcs": ("a b 1\nb c 1\na b 2\n", 3, "--parallel-arcs split"),
    "no-links": (">0 LN:i:4\nACGT\n>1 LN:i:4\nCGTT\n", None, "no links"),
    "may-be-cut-off": (chain(2000).rstrip(), 2000, "cut off"),
    "ambiguous": ("a b c\nb c d\nc d e\n", 1, ""),
    "encoding": ("a b\nb é\n".encode("cp1252"), 2, "--encoding"),
    "missing-companion": ("0\t1\tFF\n1\t0\tRR\n", None, ".nodes"),
    "unread": (gfa(SEGMENTS) + "L 1 + 2 + 2M\n?\n", 4, ""),
    "unread-weight": ("from,to,weight\na,b,1\nb,c,heavy\n", 3, "heavy"),
    "left-out": (gfa(SEGMENTS + "J 1 + 2 + 100\n"), 3, "left out"),
    "repeated-arc": (DIAMOND + "s a\n", 5, "again"),
    "missing-mirror": (">0 LN:i:4 L:+:1:+\nACGT\n>1 LN:i:4\nCGTT\n", 1, "mirror"),
    "no-final-newline": (DIAMOND.rstrip(), 4, "line end"),
    "understood": ("source,target\na,b\n", 1, "header"),
    "similar-names": ("s a\ns b\na t\nB t\n", 4, "'B' and 'b' (line 2)"),
    "self-loop": (DIAMOND + "a a\n", 5, "a has a self-loop"),
    "overlap-mismatch": (gfa(SEGMENTS + "L 1 + 2 - 2M\n"), 3, "'GT' against 'TT'"),
    "two-way": ("a b\nb a\nb c\nc b\n", 1, "both directions"),
    "dense-block": (
        complete_digraph("abcdefg"),
        1,
        ": 34,230 bubbles.",
    ),
    "no-bubbles": ("a b\nb c\n", None, "two ways"),
    "tip": (DIAMOND + "a x\nx y\n", 5, "a → x → y leads nowhere"),
    "repeat": (
        gfa(SEGMENTS + "S 3 A\nL 1 + 2 + 0M\nL 1 + 2 - 0M\nL 3 + 1 + 0M\nL 3 - 1 + 0M\n"),
        1,
        "like a repeat",
    ),
    "inversion": (
        gfa(SEGMENTS + "S 3 A\nL 1 + 2 + 0M\nL 1 + 2 - 0M\nL 2 + 3 + 0M\nL 2 - 3 + 0M\n"),
        2,
        "2 is inverted",
    ),
    "weak-superbubble": (DIAMOND + "t s\n", 5, "⟨s, t⟩ is weak"),
    "cycle": ("a b\nb c\nc a\n", 3, "a → b → c → a"),
    "hub": ("a b\n" + "".join(f"h x{i}\n" for i in range(30)), 2, "30 out"),
    "component": ("x y\n" + DIAMOND, 2, "of s has 4 vertices"),
    "isolated": (DIAMOND + "# vertex: z\n", 5, "z is isolated"),
    "circular": (gfa(SEGMENTS + "L 2 + 2 + 0M\n"), 2, "2+ is a circular contig"),
    "dead-end": (gfa(SEGMENTS + "L 1 + 2 + 0M\n"), 1, "2 dead ends: 1-, 2+"),
    "source": (DIAMOND, 1, "1 source: s"),
    "sink": (DIAMOND, 3, "1 sink: t"),
    "idle-arc": (DIAMOND + "t u\n", 5, "t → u lies on no bubble"),
}


@pytest.fixture
def file(tmp_path):
    def write(text, name="graph"):
        (tmp_path / name).write_bytes(text if isinstance(text, bytes) else text.encode())
        return tmp_path / name

    return write


@pytest.fixture
def check(cli, file):
    def run(text, *options, name="graph"):
        status, out, err = cli("check", file(text, name), "--format", "jsonl", *options)
        assert status == 0, err
        return json.loads(out)

    return run


def of_kind(record, kind):
    return [finding for finding in record["findings"] if finding["kind"] == kind]


@pytest.mark.parametrize("kind", FAULTS)
def test_a_fault_is_found_on_its_line(check, kind):
    text, line, words = FAULTS[kind]
    record = check(text, "--idle-arcs", name="g.edges" if kind == "missing-companion" else "graph")
    finding = of_kind(record, kind)[0]
    assert finding["line"] == line and words in finding["message"] and finding["effect"]


def test_every_kind_has_a_failing_file_its_words_and_a_row_in_the_manual():
    topics = [
        v
        for module in (content, shape, rearranged)
        for v in vars(module).values()
        if type(v) is Topic
    ]
    severities = {topic.kind: topic.severity for topic in topics}
    severities |= {kind.label: kind.severity for kind in Kind}
    assert severities.keys() == FAULTS.keys()
    assert reading._TOPICS.keys() == set(Kind)
    manual = (ROOT / "docs" / "reference" / "findings.md").read_text(encoding="utf-8")
    assert [
        kind for kind, grade in severities.items() if f"| `{kind}` | {grade} |" not in manual
    ] == []


def test_a_clean_file_has_only_its_ends(check):
    record = check(DIAMOND)
    assert [record[name] for name in ("format", "vertices", "arcs")] == ["edges", 4, 4]
    assert [finding["kind"] for finding in record["findings"]] == ["source", "sink"]


def test_the_gravest_come_first(check):
    record = check(gfa(SEGMENTS + "J 1 + 2 + 1\nL 1 + 2 + 3M\nL 1 + 9 + 0M\n"))
    assert [finding["severity"] for finding in record["findings"]][:3] == [
        "error",
        "warning",
        "info",
    ]


def test_a_cut_off_archive_is_read_as_far_as_it_goes(check):
    record = check(gzip.compress(chain(20_000).encode())[:-20_000])
    assert of_kind(record, "cut-off") and 0 < record["arcs"] < 20_000


def test_a_link_and_its_mirror_are_one_finding(check):
    record = check(gfa(SEGMENTS + "S 01 A\nL 1 + 1 + 0M\nL 1 + 2 + 9M\n"))
    for kind in "self-loop", "overlap-mismatch", "similar-names", "isolated":
        assert [finding["count"] for finding in of_kind(record, kind)] == [1]


@pytest.mark.parametrize("link", ["1 + 2 + 2M", "2 - 1 - 2M", "1 + 2 - *", "1 + 2 - 1M1D1M"])
def test_a_true_or_unknown_overlap_is_no_finding(check, link):
    assert not of_kind(check(gfa(f"S 1 acgN\nS 2 GTAA\nL {link}\n")), "overlap-mismatch")


def test_many_gaps_do_not_hide_another_kind_of_line(check):
    record = check(gfa(SEGMENTS + "J 1 + 2 + 1\n" * 30 + "C 1 + 2 + 0 4M\n"))
    assert 33 in [finding["line"] for finding in of_kind(record, "left-out")]


def test_names_that_print_alike_are_told_apart(check):
    [finding] = of_kind(check("caf\u00e9 a\ncafe\u0301 b\n"), "similar-names")
    assert "how an accent is encoded" in finding["message"]


def test_cases_are_capped_and_counted(check, cli, file):
    loops = "".join(f"v{i} v{i}\n" for i in range(500))
    assert [finding["count"] for finding in of_kind(check(loops), "self-loop")] == [500] * 10
    assert len(of_kind(check(loops, "--max-cases", str(2**63)), "self-loop")) == 500
    assert "… and 490 more." in cli("check", file(loops)).out


def test_a_pipeline_can_ask_to_fail(cli, file):
    path = file(DIAMOND + "a a\n")
    options = [], ["--fail-on", "error"], ["--fail-on", "warning"]
    assert [cli("check", path, *some).status for some in options] == [0, 0, 1]


def test_repairs_keep_lines_and_leave_the_file(cli, file):
    text = "s a\nb b\ns b\na t\nB t\na x\n"
    path = file(text)
    _, out, err = cli("check", path, "--repair", "similar-names", "--repair", "self-loop")
    assert "Merge 1 name." in err and "line 6: The tip a → x" in out
    _, out, err = cli(
        "check", path, *["--repair", "similar-names", "--repair", "self-loop", "--repair", "tip"]
    )
    assert "Clip 1 tip. Gains 1 superbubble: ⟨s, t⟩. Loses no superbubble." in err
    assert "4 vertices, 4 arcs, 1 superbubble" in out and path.read_text() == text


def test_real_files_have_no_false_error(cli, data):
    paths = [path for path in (data / "graphs").iterdir() if path.suffix != ".tsv"]
    paths += (data / "assemblies").iterdir()
    assert len(paths) >= 15
    for path in paths:
        record = json.loads(cli("check", path, "--format", "jsonl").out)
        doubted = {
            finding["kind"] for finding in record["findings"] if finding["severity"] != "info"
        }
        allowed = set() if record["doubled"] else {"self-loop", "dense-block"}
        # The paths of this file do step where it has no link.
        assert doubted <= ({"path-missing-link"} if "unicycler" in path.name else allowed), (
            path.name
        )


@pytest.mark.parametrize("arguments", [["check", "--idle-arcs"], ["explain", "s"]])
def test_a_sample_needs_no_heavy_library(arguments):
    command = [arguments[0], str(ROOT / "sample_graphs" / "near_misses.txt"), *arguments[1:]]
    script = f"import sys, bubbles.cli as c; assert not c.main({command!r}); print(*sys.modules)"
    run = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True)
    assert not {"pandas", "pyarrow", "networkx", "numba", "llvmlite"} & set(run.stdout.split())


def test_a_repaired_graph_is_saved_but_never_over_its_file(cli, file, tmp_path):
    path, saved = file(DIAMOND + "a a\n", "graph.txt"), tmp_path / "clean.txt"
    assert cli("check", path, "--repair", "self-loop", "--save", saved).status == 0
    assert saved.read_text().split() == DIAMOND.split()
    assert "is the input" in cli("check", path, "--repair", "self-loop", "--save", path).err
    assert path.read_text() == DIAMOND + "a a\n"


def test_of_a_very_large_block_only_a_part_is_counted(check, monkeypatch):
    """The part is a complete digraph on six of the seven vertices."""
    monkeypatch.setattr(shape, "_MOST_COUNTED_ARCS", 40)
    monkeypatch.setattr(shape, "_COUNTED_VERTICES", 6)
    [finding] = of_kind(check(complete_digraph("abcdefg")), "dense-block")
    bubbles = count_bubbles(Graph.from_arcs(permutations("abcdef", 2)))
    assert f"at least {bubbles:,} bubbles." in json.dumps(finding)

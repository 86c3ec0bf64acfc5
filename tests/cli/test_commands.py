import csv
import io
import json
import os
import signal
import subprocess
import sys
from functools import partial
from itertools import permutations

import pytest

from bubbles.cli import COMMANDS
from bubbles.core.generator_methods import METHODS

BUBBLES = [sys.executable, "-m", "bubbles"]


@pytest.fixture
def write(tmp_path):
    def write(arcs, name="graph.csv"):
        arcs = [arc.split(">") for arc in arcs.split()] if isinstance(arcs, str) else arcs
        with open(tmp_path / name, "w", newline="", encoding="utf-8") as file:
            csv.writer(file, quoting=csv.QUOTE_ALL).writerows([("source", "target"), *arcs])
        return tmp_path / name

    return write


@pytest.fixture
def theta(write):
    return write("s>a s>b s>t a>t b>t t>u")


@pytest.fixture
def endless(write):
    return write(permutations("abcdefghijklmnopqrst", 2), "complete.csv")


def records(outcome):
    assert outcome.status == 0, outcome.err
    return [json.loads(line) for line in outcome.out.splitlines()]


def table(outcome):
    return list(csv.DictReader(io.StringIO(outcome.out), delimiter="\t"))


def test_enumerate(cli, theta, kernel_mode):
    assert cli("enumerate", theta).out == (
        "source\ttarget\tleg1\tleg2\thairpin\n"
        "s\tt\ts,a,t\ts,t\tfalse\n"
        "s\tt\ts,a,t\ts,b,t\tfalse\n"
        "s\tt\ts,b,t\ts,t\tfalse\n"
    )
    assert records(cli("enumerate", theta, "--format", "jsonl"))[0] == {
        "source": "s",
        "target": "t",
        "legs": [["s", "a", "t"], ["s", "t"]],
        "hairpin": False,
    }


@pytest.mark.parametrize(
    ("options", "count"),
    [("", 3), ("--source a", 0), ("--target t", 3), ("--target u", 0), ("--max-arcs 1", 0)],
)
def test_enumerate_counts(cli, theta, options, count):
    assert cli("enumerate", theta, "--count", *options.split()) == (0, f"{count}\n", "")


@pytest.mark.parametrize("command", [["enumerate"], ["generator", "--method", "sp"]])
def test_a_limit_says_so_only_when_it_cuts(cli, theta, command):
    total = int(cli(*command, theta, "--count").out)
    for limit in range(total + 2):
        listed, counted = (
            cli(*command, theta, "--limit", limit, *more) for more in ([], ["--count"])
        )
        assert len(table(listed)) == int(counted.out) == min(limit, total)
        assert ("limit" in listed.err) == ("limit" in counted.err) == (limit < total)


@pytest.mark.parametrize(
    "name", ["x,y", 'say "hi"', "tab\there", "back\\slash", "é 猫", "=1+1", "007"]
)
def test_names_stay_exact(cli, write, name):
    path = write([(name, "a"), ("a", "t"), (name, "t")])
    legs = [[name, "a", "t"], [name, "t"]]
    assert records(cli("enumerate", path, "--format", "jsonl"))[0]["legs"] == legs
    assert records(cli("superbubbles", path, "--format", "jsonl"))[0]["entrance"] == name
    (row,) = table(cli("enumerate", path))
    assert row["source"] == name
    assert list(csv.reader([row["leg1"], row["leg2"]])) == legs
    tree = cli("decompose", path, "--leg", row["leg1"], "--leg", row["leg2"], "--format", "jsonl")
    assert records(tree)[0]["legs"] == legs


def test_hairpins_are_marked_and_mirrors_optional(cli, tmp_path):
    links = ["1 + 2 +", "2 + 1 -", "3 + 4 +", "4 + 5 +", "3 + 5 +"]
    lines = [*(f"S {name} A" for name in "12345"), *(f"L {link} 0M" for link in links)]
    (path := tmp_path / "g.gfa").write_text(
        "".join(line.replace(" ", "\t") + "\n" for line in lines)
    )
    for command, end in ("enumerate", "source"), ("superbubbles", "entrance"):
        rows = records(cli(command, path, "--format", "jsonl"))
        assert [(row[end], row["hairpin"]) for row in rows] == [("1+", True), ("3+", False)]
        assert cli(command, path, "--both-strands", "--count").out == "3\n"
    assert "3+ or 3-" in cli("enumerate", path, "--source", "3").err


def test_generator_unions_and_statistics(cli, write):
    path = write("s>a s>b s>t a>t b>t t>s")
    both = "--method", "dfs", "--method", "bfs"
    assert cli("generator", path, "--count").out == "3\n"
    assert cli("generator", path, "--count", *both).out == "5\n"
    assert [["s"], ["s", "a", "t", "s"]] in [
        row["legs"] for row in records(cli("generator", path, "--format", "jsonl"))
    ]
    rows = records(cli("generator", path, "--stats", "--format", "jsonl", *both))
    assert [(row["method"], row["size"], row["degenerate"]) for row in rows] == [
        ("dfs", 3, 1),
        ("bfs", 3, 1),
        ("dfs+bfs", 5, 2),
    ]


@pytest.mark.parametrize("method", METHODS)
def test_decompose_a_list(cli, write, tmp_path, method):
    path, listed = write(permutations("abcd", 2)), tmp_path / "list.jsonl"
    cli("enumerate", path, "--format", "jsonl", "-o", listed)
    options = path, "--bubbles", listed, "--method", method
    trees = records(cli("decompose", *options, "--format", "jsonl"))
    assert [tree["legs"] for tree in trees] == [
        json.loads(line)["legs"] for line in listed.read_text().splitlines()
    ]

    def flat(node, parent, found):
        found.append((",".join(node["legs"][1]), str(parent)))
        number = len(found)
        assert len(node["children"]) == (0 if node["case"] == "generator" else 2)
        for child in node["children"]:
            flat(child, number, found)
        return found

    rows = table(cli("decompose", *options))
    assert len(rows) > len(trees) == 60
    assert [(row["leg2"], row["parent"]) for row in rows] == [
        row for tree in trees for row in flat(tree, "", [])
    ]


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("source\ttarget", "not a line of JSON"),
        ("[" * 100_000, "not a line of JSON"),
        ('{"legs": [[1, 2], [1, 3]]}', "two lists of names"),
        ('{"legs": [["s", "u"], ["s", "t", "u"]]}', "no arc from 's' to 'u'"),
        ('{"legs": [["s", "z"], ["s", "t", "z"]]}', "no vertex named 'z'"),
    ],
    ids=range(5),
)
def test_a_bad_list_gets_its_line(cli, theta, tmp_path, line, cause):
    (listed := tmp_path / "list.jsonl").write_text(
        f'{{"legs": [["s", "t"], ["s", "a", "t"]]}}\n{line}\n'
    )
    outcome = cli("decompose", theta, "--bubbles", listed, "-o", tmp_path / "out.tsv")
    assert outcome.status == 1
    assert "list.jsonl, line 2" in outcome.err and cause in outcome.err
    assert not (tmp_path / "out.tsv").exists()


def test_superbubble_options(cli, write):
    path = write("s>a a>b b>t s>t t>x x>y y>z z>y z>w")

    def listed(*options):
        rows = records(cli("superbubbles", path, "--format", "jsonl", *options))
        return [
            (row["entrance"] + row["exit"], row["size"], row["weak"], row["depth"]) for row in rows
        ]

    assert listed() == [("st", 4, False, 0), ("ab", 2, False, 1), ("tx", 2, False, 0)]
    assert listed("--weak") == [*listed(), ("yz", 2, True, 0)]
    assert listed("--outermost") == [listed()[0], listed()[2]]
    assert listed("--min-size", 3) == listed()[:1]


@pytest.mark.parametrize("command", ["enumerate", "generator", "superbubbles"])
def test_nothing_found_is_success(cli, write, command):
    outcome = cli(command, write("a>b a>c"))
    assert (outcome.status, len(outcome.out.splitlines())) == (0, 1)


# The others read no file, or write into a folder.
@pytest.mark.parametrize(
    "command", sorted(set(COMMANDS) - {"app", "compile", "course", "exercises", "grade"})
)
def test_the_input_is_never_overwritten(cli, tmp_path, command):
    # Without an extension, the name suits every kind of output.
    (path := tmp_path / "graph").write_text("s t\n")
    (other_name := tmp_path / ("link.svg" if command in ("map", "plot") else "link")).symlink_to(
        path
    )
    more = {
        "extract": ["--around=s", "--format=dot", "-o"],
        "plot": ["--event=x", "-o"],
        "decompose": ["--leg=s,t", "--leg=s,t", "-o"],
        "explain": ["s", "-o"],
        "convert": ["--format=dot"],
    }
    outcome = cli(command, path, *more.get(command, ["-o"]), other_name)
    assert outcome.status == 1 and "is the input" in outcome.err
    assert path.read_text() == "s t\n"


@pytest.mark.parametrize("option", ["--junctions", "--groups", "--genome"])
def test_no_further_input_is_overwritten(cli, theta, option):
    assert "is the input" in cli("events", "genes.gtf", option, theta, "-o", theta).err


@pytest.mark.parametrize("command", [["decompose"], ["animate", "--algorithm=decompose"]])
def test_a_leg_may_have_spaces_after_its_commas(cli, theta, command):
    assert cli(*command, theta, "--leg=s, a, t", "--leg=s, t").status == 0


def test_file_errors_name_the_file(cli, theta, tmp_path):
    assert "absent.txt" in cli("enumerate", tmp_path / "absent.txt").err
    outcome = cli("enumerate", theta, "-o", tmp_path / "absent" / "out.tsv")
    assert outcome.status == 1 and "absent/out.tsv" in outcome.err


def start(*args, **options):
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    return subprocess.Popen([*BUBBLES, *map(str, args)], **(pipes | options))


def test_a_pipeline_through_standard_input(theta):
    listing = start("enumerate", "-", "--format", "jsonl", stdin=subprocess.PIPE)
    lines, _ = listing.communicate(theta.read_bytes())
    trees = start("decompose", theta, "--bubbles", "-", "--format", "jsonl", stdin=subprocess.PIPE)
    assert len(trees.communicate(lines)[0].splitlines()) == 3


@pytest.mark.parametrize("workers", [1, 2])
def test_a_closed_pipe_ends_quietly(endless, workers):
    with start("enumerate", endless, "--workers", workers) as process:
        process.stdout.read(1000)
        process.stdout.close()
        assert (process.stderr.read(), process.wait(120)) == (b"", 0)


@pytest.mark.skipif(not os.path.isdir("/proc/self/fd"), reason="watches the output through /proc")
@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGKILL])
def test_a_stopped_run_leaves_the_old_output(endless, tmp_path, stop):
    (output := tmp_path / "out.tsv").write_text("old")
    # A shell starts its background jobs deaf to Ctrl-C, and their children inherit that.
    listen = partial(signal.signal, signal.SIGINT, signal.SIG_DFL)
    with start("enumerate", endless, "-o", output, preexec_fn=listen) as process:
        while process.poll() is None:
            with open(f"/proc/{process.pid}/io") as counters:
                if int(dict(map(str.split, counters))["wchar:"]) > 1_000_000:
                    process.send_signal(stop)
                    break
        try:
            assert process.communicate(timeout=120) == (b"", b"")
        finally:
            process.kill()  # Left running, it would fill the disk.
    assert process.returncode in (130, -signal.SIGKILL)
    assert output.read_text() == "old"
    assert set(tmp_path.iterdir()) == {endless, output}


def test_a_full_disk_leaves_no_output(endless, tmp_path):
    import resource

    def small_disk():
        resource.setrlimit(resource.RLIMIT_FSIZE, (10_000, 10_000))

    process = start("enumerate", endless, "-o", tmp_path / "out.tsv", preexec_fn=small_disk)
    _, message = process.communicate(timeout=120)
    assert process.returncode == 1
    assert message.startswith(b"Error:") and b"Traceback" not in message
    assert list(tmp_path.iterdir()) == [endless]


@pytest.mark.parametrize("command", ["--help", "enumerate", "generator", "superbubbles", "check"])
def test_a_small_graph_loads_no_heavy_library(command):
    heavy = {"numba", "llvmlite", "pandas", "pyarrow", "networkx", "streamlit", "plotly"}
    args = [command, "sample_graphs/first_bubbles.txt"]
    script = f"import sys, bubbles.cli; assert not bubbles.cli.main({args}); print(*sys.modules)"
    loaded = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, check=True, text=True
    )
    assert not heavy & set(loaded.stdout.splitlines()[-1].split())


def test_a_long_list_from_a_small_graph_compiles_nothing(write, tmp_path, monkeypatch):
    monkeypatch.setenv("BUBBLES_CACHE", str(tmp_path / "cache"))
    assert (
        start("enumerate", write(permutations("abcdefg", 2)), "--count").communicate()[0]
        == b"34230\n"
    )
    assert not (tmp_path / "cache").exists()


def test_help_and_version(cli):
    assert all(name in cli("--help").out for name in COMMANDS)
    assert cli("--version").out.startswith("bubbles, version 1.")
    assert cli("nonsense").status == 2

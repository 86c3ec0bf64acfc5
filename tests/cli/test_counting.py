"""``enumerate --count``, ``--ends`` and ``--max-bases``, and the generators' lower bound."""

import json
from decimal import Decimal
from itertools import permutations
from pathlib import Path

import pytest

from bubbles.algorithms.counting import count
from bubbles.cli import bubble_lists

CASES = Path(__file__).with_name("counting_cases")


@pytest.mark.parametrize(
    ("arguments", "number"),
    [
        ("deletion40.gfa", 1099511627816),
        ("deletion40.gfa --both-strands", 2 * 1099511627816),
        ("deletion24.gfa", 2**24 + 24),
        ("crossed20.txt", 4718508),
        ("crossed30.txt", 4831838084),
        ("determinant.txt --source s --target t", 2),
        ("trap40.txt --source s --target t --max-arcs 83", 0),
        ("deletion40.gfa --max-bases 1", 40),
        ("deletion40.gfa --ends", 41),
    ],
)
def test_counts(cli, arguments, number):
    name, *options = arguments.split()
    assert cli("enumerate", CASES / name, *options, "--count") == (0, f"{number}\n", "")


@pytest.mark.parametrize("limit", [5, 10**9])
def test_a_count_stops_at_its_limit(cli, limit):
    outcome = cli("enumerate", CASES / "crossed30.txt", "--count", "--limit", limit)
    assert outcome.out == f"{limit}\n" and "There are more bubbles" in outcome.err


def test_a_count_keeps_all_of_its_digits(cli, tmp_path):
    size = 4400
    arcs = [f"v{i} m{i}.{way}\nm{i}.{way} v{i + 1}\n" for i in range(size) for way in range(10)]
    (path := tmp_path / "long.txt").write_text("".join(arcs) + f"v0 v{size}\n")
    assert Decimal(cli("enumerate", path, "--count").out) == 10**size + 45 * size


def test_a_slow_count_first_says_a_lower_bound(cli, tmp_path, monkeypatch):
    monkeypatch.setattr(bubble_lists, "_PATIENCE", 1000)
    monkeypatch.setattr(count, "table_for", lambda *_: None)
    monkeypatch.setenv("BUBBLES_KERNELS", "plain")
    (path := tmp_path / "k6.txt").write_text(
        "".join(f"{u} {v}\n" for u, v in permutations("abcdef", 2))
    )
    outcome = cli("enumerate", path, "--count")
    assert outcome.out == "3900\n"
    assert 82 <= int(outcome.err.split("at least ")[1].split()[0].replace(",", "")) < 3900


def test_the_table_of_ends(cli):
    command = "enumerate", CASES / "determinant.txt", "--ends"
    assert cli(*command, "--source", "a").out == (
        "source\ttarget\tbubbles\tleg1\tleg2\na\tt\t1\ta,c,t\ta,d,t\n"
    )
    rows = [json.loads(line) for line in cli(*command, "--format", "jsonl").out.splitlines()]
    counts = {row["source"] + row["target"]: row["bubbles"] for row in rows}
    assert counts == {"sc": "1", "sd": "1", "st": "2", "at": "1", "bt": "1"}
    assert list(rows[0]) == ["source", "target", "bubbles", "legs"]
    cut = cli(*command, "--limit", 2)
    assert cut.out.count("\n") == 3 and "more pairs of ends" in cut.err


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("deletion24.gfa --ends --max-arcs 3", "every length"),
        ("deletion24.gfa --ends --max-bases 3", "every length"),
        ("determinant.txt --max-bases 3", "gives no lengths"),
    ],
)
def test_bounds_that_are_refused(cli, arguments, cause):
    name, *options = arguments.split()
    outcome = cli("enumerate", CASES / name, *options)
    assert outcome.status and not outcome.out and cause in outcome.err


def test_a_trap_is_listed_at_once(cli):
    options = "--source", "s", "--target", "t", "--max-arcs", 83, "--format", "jsonl"
    assert cli("enumerate", CASES / "trap40.txt", *options) == (0, "", "")


@pytest.mark.parametrize(
    ("name", "bound"), [("generator_not_minimum.txt", 2), ("minimum_above_cyclomatic.txt", 3)]
)
def test_the_lower_bound_of_a_generator(cli, name, bound):
    row = json.loads(cli("generator", CASES / name, "--stats", "--format", "jsonl").out)
    assert list(row)[-1] == "lower_bound" and row["lower_bound"] == bound < row["size"]

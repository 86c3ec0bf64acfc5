"""Graphs of a million vertices give their known answers, with no recursion and in linear time."""

import json
from itertools import pairwise

import pytest

from bubbles.core.generator_methods import METHODS

pytestmark = pytest.mark.slow

LINKS, LEG = 333_333, 500_000


@pytest.fixture(scope="module")
def chain(tmp_path_factory):
    path = tmp_path_factory.mktemp("million") / "chain.txt"
    starts = range(0, 3 * LINKS, 3)
    path.write_text(
        "".join(f"{s} {s + 1}\n{s} {s + 2}\n{s + 1} {s + 3}\n{s + 2} {s + 3}\n" for s in starts)
    )
    return path


@pytest.fixture(scope="module")
def legs():
    return [["s", *(f"{side}{step}" for step in range(LEG)), "t"] for side in "ab"]


@pytest.fixture(scope="module")
def long_bubble(tmp_path_factory, legs):
    path = tmp_path_factory.mktemp("million") / "long.txt"
    path.write_text("".join(f"{u} {v}\n" for leg in legs for u, v in pairwise(leg)))
    return path


def chain_rows(cli, *args):
    rows = [line.split("\t") for line in cli(*args).out.splitlines()[1:]]
    assert len(rows) == LINKS
    return rows


@pytest.mark.parametrize(
    "command",
    [
        ["enumerate"],
        ["enumerate", "--max-arcs", 2],
        *(["generator", "--method", m] for m in METHODS),
    ],
    ids=str,
)
def test_bubbles_of_the_chain(cli, chain, command):
    expected = {f"{s},{s + side},{s + 3}" for s in range(0, 3 * LINKS, 3) for side in (1, 2)}
    assert {leg for row in chain_rows(cli, *command, chain) for leg in row[2:4]} == expected


def test_superbubbles_of_the_chain(cli, chain):
    expected = [[str(s), str(s + 3), "4", "false", "0"] for s in range(0, 3 * LINKS, 3)]
    assert [row[:5] for row in chain_rows(cli, "superbubbles", chain)] == expected


@pytest.mark.parametrize("method", METHODS)
def test_decompositions_in_the_chain(cli, chain, tmp_path, method):
    listed = [
        [[str(s), str(s + side), str(s + 3)] for side in (1, 2)] for s in range(0, 3 * LINKS, 999)
    ]
    (path := tmp_path / "list.jsonl").write_text(
        "".join(json.dumps({"legs": b}) + "\n" for b in listed)
    )
    out = cli("decompose", chain, "--bubbles", path, "--method", method, "--format", "jsonl").out
    trees = list(map(json.loads, out.splitlines()))
    assert [(tree["legs"], tree["children"]) for tree in trees] == [(legs, []) for legs in listed]


@pytest.mark.parametrize(
    "command",
    [
        ["enumerate"],
        ["enumerate", "--target", "t", "--max-arcs", LEG + 1],
        *(["generator", "--method", method] for method in METHODS),
    ],
    ids=str,
)
def test_the_long_bubble(cli, long_bubble, legs, command):
    assert sorted(json.loads(cli(*command, long_bubble, "--format", "jsonl").out)["legs"]) == legs


@pytest.mark.parametrize("method", ["dfs", "sp"])
def test_the_long_bubble_is_a_leaf(cli, long_bubble, legs, method):
    given = [argument for leg in legs for argument in ("--leg", ",".join(leg))]
    tree = json.loads(
        cli("decompose", long_bubble, *given, "--method", method, "--format", "jsonl").out
    )
    assert (tree["legs"], tree["children"]) == (legs, [])


def test_superbubbles_of_the_long_bubble(cli, long_bubble):
    rows = cli("superbubbles", long_bubble).out.splitlines()[1:]
    assert rows[0] == f"s\tt\t{2 * LEG + 2}\tfalse\t0\tfalse"
    assert len(rows) == 1 + 2 * (LEG - 1)
    assert all(row.endswith("\t2\tfalse\t1\tfalse") for row in rows[1:])

"""Hostile files get a refusal, in a process whose memory and processor time are capped."""

import gzip
import random
import subprocess
import sys

import pytest

from tests.formats.helpers import SHEET, changed_workbook, workbook

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="the caps are those of Linux")

_CAPPED = """
import resource, sys
resource.setrlimit(resource.RLIMIT_AS, (1 << 30, 1 << 30))
resource.setrlimit(resource.RLIMIT_CPU, (20, 20))
from bubbles.cli import main
sys.exit(main(sys.argv[1:]))
"""
_LAUGHS = "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(12))


def one_long_line():
    """16 GB, as gzip streams joined end to end."""
    return gzip.compress(b"A" * (1 << 24)) * 1000


def with_sheet(content):
    return changed_workbook(workbook(Sheet=[["a", "b"]]), SHEET, content)


def doubling_groups():
    groups = "".join(f"O\tg{n + 1}\tg{n}+ a+ g{n}+\n" for n in range(60))
    return f"H\tVN:Z:2.0\nS\ta\t1\t*\nS\tg0\t1\t*\n{groups}".encode()


def multiplying_subgraphs():
    group = "{" + " ".join(map(str, range(20_000))) + "}"
    return f"digraph {{ {group} -> {group} }}".encode()


FILES = {
    "long line": (one_long_line, "BUBBLES_MAX_LINE_BYTES"),
    "long second line": (lambda: gzip.compress(b"a b\n") + one_long_line(), "line 2: the line"),
    "long GFA line": (
        lambda: gzip.compress(b"H\tVN:Z:1.0\nS\t1\t") + one_long_line(),
        "line 2: the line",
    ),
    "long JSON": (lambda: gzip.compress(b'{"a": "') + one_long_line(), "BUBBLES_MAX_LINE_BYTES"),
    "empty lines": (lambda: gzip.compress(b"\n" * (1 << 24)) * 1000, "LINES_PER_BYTE"),
    "zeros": (lambda: gzip.compress(bytes(1 << 24)) * 1000, "binary"),
    "deep JSON": (lambda: b"[" * 5_000_000, "BUBBLES_MAX_NESTING"),
    "entities": (
        lambda: f'<!DOCTYPE g [<!ENTITY e0 "x">{_LAUGHS}]><graphml>&e12;</graphml>'.encode(),
        "entities",
    ),
    "binary": (lambda: random.Random(0).randbytes(1 << 20), "binary"),
    "workbook bomb": (lambda: with_sheet(b" " * (1 << 25)), "times its size"),
    "workbook entities": (lambda: with_sheet(f"<!DOCTYPE g [{_LAUGHS}]><x/>"), "entities"),
    "groups": (doubling_groups, "expand"),
    "subgraphs": (multiplying_subgraphs, "multiply"),
}


@pytest.mark.parametrize("name", FILES)
@pytest.mark.slow
def test_refusal_under_caps(name, tmp_path):
    make, message = FILES[name]
    (tmp_path / "file").write_bytes(make())
    command = [sys.executable, "-c", _CAPPED, "convert", tmp_path / "file", "-"]
    result = subprocess.run(command, capture_output=True, text=True, check=False)
    assert (result.returncode, result.stdout) == (1, "")
    assert result.stderr.startswith("Error: ") and message in result.stderr

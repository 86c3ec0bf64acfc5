"""Whole processes, file in to list out, against the programs found on PATH."""

from __future__ import annotations

import gzip
import json
import re
import shutil
import sys
from collections.abc import Callable, Iterable
from contextlib import chdir
from functools import partial
from pathlib import Path

from benchmarks.measure import BUBBLES, Comparison, Cost, compare, run
from benchmarks.shapes import Inputs, MissingError, real
from bubbles.core.texts import reverse_complement


def program(name: str) -> str:
    if (path := shutil.which(name)) is None:
        raise MissingError(f"{name} is not on PATH")
    return path


def _rows(path: Path) -> list[list[str]]:
    return [line.split("\t") for line in path.read_text().splitlines()[1:]]


def _superbubbles_against(
    graph: Path, peer: list[object], pairs_of: Callable[[str], object], inputs: Inputs, runs: int
) -> Comparison:
    ours, theirs = inputs.folder / "ours", inputs.folder / "theirs"
    return compare(
        partial(run, [*BUBBLES, "superbubbles", graph], ours),
        partial(run, peer, theirs, deep_stack=True),
        runs,
        lambda: ({(row[0], row[1]) for row in _rows(ours)}, pairs_of(theirs.read_text())),
    )


def clsd(shape: str, size: int, text_names: bool, inputs: Inputs, runs: int) -> Comparison:
    peer = program("clsd")
    graph = inputs.edge_list(shape, size, text_names=text_names)
    return _superbubbles_against(graph, [peer, graph], _angled_pairs, inputs, runs)


def lsd(inputs: Inputs, runs: int) -> Comparison:
    graph = real("graphs/yeast.el")
    peer: list[object] = [program("lsd"), "part", graph, "--complete", "-"]
    return _superbubbles_against(graph, peer, _angled_pairs, inputs, runs)


def _angled_pairs(text: str) -> set[tuple[str, str]]:
    return set(re.findall(r"<(.+),(.+)>", text))


def _segment_pairs(path: Path, min_size: int) -> set[frozenset[str]]:
    """Ours as the GFA tools list them, without strands."""
    return {frozenset([s[:-1], t[:-1]]) for s, t, size, *_ in _rows(path) if int(size) >= min_size}


def bubblefinder(shape: str, size: int, inputs: Inputs, runs: int) -> Comparison:
    peer, ours, theirs = program("BubbleFinder"), inputs.folder / "ours", inputs.folder / "theirs"
    graph = inputs.gfa(shape, size)

    def answers() -> tuple[object, object]:
        lines = theirs.read_text().splitlines()[1:]
        return _segment_pairs(ours, 2), {frozenset(line.split()) for line in lines}

    return compare(
        partial(run, [*BUBBLES, "superbubbles", graph], ours),
        partial(run, [peer, "superbubbles", "-g", graph, "-o", theirs, "-j", 2], deep_stack=True),
        runs,
        answers,
    )


def bubblegun(shape: str, size: int, inputs: Inputs, runs: int) -> Comparison:
    peer, ours, theirs = program("BubbleGun"), inputs.folder / "ours", inputs.folder / "theirs"
    graph, log = inputs.gfa(shape, size), inputs.folder / "log"

    def answers() -> tuple[object, object]:
        chains = json.loads(theirs.read_text()).values()
        return _segment_pairs(ours, 3), {frozenset(b["ends"]) for c in chains for b in c["bubbles"]}

    return compare(
        partial(run, [*BUBBLES, "superbubbles", graph], ours),
        partial(run, [peer, "-g", graph, "--log_file", log, "bchains", "--bubble_json", theirs]),
        runs,
        answers,
    )


def _unpacked(relative: str, inputs: Inputs) -> Path:
    path = inputs.folder / Path(relative).stem
    path.write_bytes(gzip.decompress(real(relative).read_bytes()))
    return path


def kissplice(inputs: Inputs, runs: int) -> Comparison:
    peer, ours, theirs = program("kissplice"), inputs.folder / "ours", inputs.folder / "kissplice"
    edges, *_ = [
        _unpacked(f"kissplice/cdna_gencode28_k41/graph.{part}.gz", inputs)
        for part in ("edges", "nodes", "abundance")
    ]

    def theirs_afresh() -> Cost:
        shutil.rmtree(theirs, ignore_errors=True)
        unfiltered = "-C", 0, "-s", 1, "--keep-redundancy", "--keep-low-complexity"
        with chdir(inputs.folder):
            return run([peer, "-g", edges.stem, "-k", 41, *unfiltered, "-o", theirs])

    return compare(
        partial(
            run, [*BUBBLES, "events", edges, "--min-relative-coverage=0", "--format=fasta"], ours
        ),
        theirs_afresh,
        runs,
        lambda: (_events([ours]), _events(theirs.glob("results*.fa"))),
    )


def _events(paths: Iterable[Path]) -> list[tuple[str, list[str]]]:
    """Each event's type and sequences, on the strand on which they sort first."""
    text = "".join(path.read_text() for path in paths)
    return sorted(
        (kind, min(sorted(legs), sorted(map(reverse_complement, legs))))
        for kind, *legs in re.findall(r"Type_(\w+)\|upper.*\n(.+)\n.+\n(.+)", text)
    )


def suppa(inputs: Inputs, runs: int) -> Comparison:
    peer, ours = program("suppa.py"), inputs.folder / "ours"
    annotation = _unpacked("annotations/ensembl99_chr22.gtf.gz", inputs)
    options = "-o", inputs.folder / "suppa", "-f", "ioe", "-e", "SE", "SS", "MX", "RI", "FL"

    def answers() -> tuple[object, object]:
        theirs = [row[2] for path in inputs.folder.glob("suppa_*.ioe") for row in _rows(path)]
        return sorted(row[2] for row in _rows(ours)), sorted(theirs)

    return compare(
        partial(run, [*BUBBLES, "events", annotation, "--format", "ioe"], ours),
        partial(run, [peer, "generateEvents", "-i", annotation, *options]),
        runs,
        answers,
    )


def start_up(arguments: list[str], _inputs: Inputs, runs: int) -> Comparison:
    imports = [sys.executable, "-c", "import numpy, click"]
    return compare(partial(run, [*BUBBLES, *arguments]), partial(run, imports), 5 * runs)

"""``sites`` beside ``superbubbles``, on copies of a real pangenome in a row, with its paths."""

from __future__ import annotations

import re
from functools import partial
from pathlib import Path

import numpy as np

from benchmarks.measure import (
    BUBBLES,
    Cost,
    WrongAnswerError,
    compare,
    print_header,
    print_row,
    run,
)
from benchmarks.shapes import Inputs, real
from bubbles.core.text_lines import Field, joined, number_texts

_COPIES = 40, 400
_TARGETS = {"tsv": 3, "vcf": 8}
_MOST_GROWTH = 12


def report(inputs: Inputs, runs: int, only: str) -> None:
    source = real("graphs/DRB1-3123.gfa")
    print_header("`sites` on DRB1 in a row", "Ours", "`superbubbles`", "Ratio", "Target")
    files = [tiled(source, copies, inputs.folder / f"drb1-{copies}.gfa") for copies in _COPIES]
    listed = inputs.folder / "listed.txt"
    for form, target in _TARGETS.items():
        if not re.search(only, form):
            continue
        costs: list[Cost] = []
        counts = []
        for copies, path in zip(_COPIES, files, strict=True):
            ours = partial(run, [*BUBBLES, "sites", path, "--format", form], listed)
            result = compare(ours, partial(run, [*BUBBLES, "superbubbles", path]), runs)
            title = f"{copies} copies, as {form.upper()}"
            print_row([title, result.ours, result.theirs, f"{result.ratio:.2f}", f"≤ {target}"])
            costs.append(result.ours)
            with listed.open("rb") as lines:
                counts.append(sum(not line.startswith(b"#") for line in lines) / copies)
        if abs(counts[0] - counts[1]) > 1:
            raise WrongAnswerError("each copy should have the same sites")
        time, memory = ((large or 0) / (small or 1) for small, large in zip(*costs, strict=True))
        growth = f"{time:.1f} in time, {memory:.1f} in memory"
        print_row([f"Growth of {form.upper()}", "", "", growth, f"≤ {_MOST_GROWTH}"])


def tiled(source: Path, copies: int, path: Path) -> Path:
    """Copies of a GFA file whose segments are numbers. Each path runs on through all of them."""
    lines = [line.split("\t") for line in source.read_text().splitlines()]
    segments, links, paths = ([line for line in lines if line[0] == kind] for kind in "SLP")
    size = max(int(line[1]) for line in segments)
    joints = set()
    with path.open("w") as file:
        for shift in range(0, copies * size, size):
            for _, name, *rest in segments:
                print("S", int(name) + shift, *rest, sep="\t", file=file)
            for _, tail, sign, head, *rest in links:
                print("L", int(tail) + shift, sign, int(head) + shift, *rest, sep="\t", file=file)
        walks = {}
        for _, name, text, *_ in paths:
            steps = text.split(",")
            numbers = np.array([int(step[:-1]) for step in steps])
            is_reverse = np.array([step[-1] == "-" for step in steps])
            shifts = size * np.arange(copies)[:: -1 if is_reverse[0] else 1]
            walks[name] = (shifts[:, None] + numbers).ravel(), np.tile(is_reverse, copies)
            ends = numbers[[0, -1] if is_reverse[0] else [-1, 0]].tolist()
            joints |= {(ends[0] + shift, ends[1] + shift + size) for shift in sorted(shifts)[:-1]}
        for tail, head in sorted(joints):
            print("L", tail, "+", head, "+", "0M", sep="\t", file=file)
        for name, (numbers, is_reverse) in walks.items():
            steps_text = joined([number_texts(numbers), Field.choice(["+,", "-,"], is_reverse)])
            print("P", name, steps_text.data[:-1].tobytes().decode(), "*", sep="\t", file=file)
    return path

"""Counting all bubbles and tabulating their ends, on copies of DRB1 laid end to end."""

from __future__ import annotations

import re
from functools import partial

from benchmarks.maps import drb1_copies
from benchmarks.measure import BUBBLES, compare, print_header, print_row, run
from benchmarks.shapes import Inputs

# So many copies have 200,000 segments.
_COPIES = 41
#: Each option of ``enumerate``, with the most that it may take of the time of ``superbubbles``.
_TARGETS = {"--count": 5, "--ends": 15}
_MOST_GROWTH = 12


def report(inputs: Inputs, runs: int, only: str) -> None:
    print_header("DRB1 tiled to 200,000 segments", "Cost", "Against", "Its cost", "Ratio", "Target")
    for option, target in _TARGETS.items():
        if not re.search(only, option):
            continue
        small = drb1_copies(inputs, _COPIES)
        ours = partial(run, [*BUBBLES, "enumerate", small, option])
        found = compare(ours, partial(run, [*BUBBLES, "superbubbles", small]), runs)
        ratio = f"{found.ratio:.1f}"
        print_row([f"`{option}`", found.ours, "`superbubbles`", found.theirs, ratio, target])
        large = partial(run, [*BUBBLES, "enumerate", drb1_copies(inputs, 10 * _COPIES), option])
        found = compare(large, ours, runs)
        label = f"`{option}`, ten times that graph"
        print_row(
            [label, found.ours, "The row above", found.theirs, f"{found.ratio:.1f}", _MOST_GROWTH]
        )

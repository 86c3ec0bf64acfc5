"""Time two sides in turn, and take the median of their ratios."""

from __future__ import annotations

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from pathlib import Path
from statistics import median
from typing import NamedTuple

BUBBLES = [str(Path(sys.executable).with_name("bubbles"))]

# A child's peak memory starts at its parent's, so a small process stands in between.
# It also lifts the stack limit, for the peers that recurse.
_LAUNCHER = """
import os, resource, sys, time
if sys.argv[2] == "deep":
    resource.setrlimit(resource.RLIMIT_STACK, (2**32, resource.getrlimit(resource.RLIMIT_STACK)[1]))
start = time.perf_counter()
_, status, usage = os.wait4(os.posix_spawnp(sys.argv[3], sys.argv[3:], os.environ), 0)
open(sys.argv[1], "w").write(f"{time.perf_counter() - start} {usage.ru_maxrss / 1024}")
sys.exit(os.waitstatus_to_exitcode(status) != 0)
"""


class Cost(NamedTuple):
    seconds: float
    megabytes: float | None = None

    def __str__(self) -> str:
        memory = "" if self.megabytes is None else f", {self.megabytes:,.0f} MB"
        return f"{self.seconds:.3g} s{memory}"


Side = Callable[[], Cost]


class WrongAnswerError(Exception):
    """The two sides disagree, so their times say nothing."""


class Comparison(NamedTuple):
    ours: Cost
    theirs: Cost
    ratio: float

    @property
    def memory_ratio(self) -> float | None:
        if self.ours.megabytes is None or self.theirs.megabytes is None:
            return None
        return self.ours.megabytes / self.theirs.megabytes


def run(
    command: Sequence[object],
    output: Path | None = None,
    *,
    deep_stack: bool = False,
    **variables: str,
) -> Cost:
    """The wall time and peak memory of one whole process."""
    environment = {k: v for k, v in os.environ.items() if k != "PYTHONDONTWRITEBYTECODE"}
    environment |= variables
    with tempfile.NamedTemporaryFile("r") as figures, open(output or os.devnull, "wb") as stream:
        stack = "deep" if deep_stack else "usual"
        launch = [sys.executable, "-S", "-c", _LAUNCHER, figures.name, stack, *map(str, command)]
        done = subprocess.run(launch, stdout=stream, stderr=subprocess.PIPE, env=environment)
        if done.returncode:
            raise ChildProcessError(f"{command[0]} failed: {done.stderr.decode()[-300:]}")
        return Cost(*map(float, figures.read().split()))


def timed(function: Callable[[], object]) -> Cost:
    start = time.perf_counter()
    function()
    return Cost(time.perf_counter() - start)


def in_process(function: Callable[[], object]) -> Side:
    return partial(timed, function)


def typical(costs: Sequence[Cost]) -> Cost:
    memory = [cost.megabytes for cost in costs if cost.megabytes is not None]
    return Cost(median(cost.seconds for cost in costs), median(memory) if memory else None)


def compare(
    ours: Side, theirs: Side, runs: int, answers: Callable[[], tuple[object, object]] | None = None
) -> Comparison:
    """Alternate the sides. After the first turn, ``answers`` must give two equal values."""
    ours()  # Warms the compile cache, and the system's cache of the input.
    turns = [(ours(), theirs())]
    if answers is not None:
        own, other = answers()
        if own != other:
            raise WrongAnswerError("the answers differ")
    turns += [(ours(), theirs()) for _ in range(runs - 1)]
    ratio = median(own.seconds / other.seconds for own, other in turns)
    return Comparison(typical([turn[0] for turn in turns]), typical([t[1] for t in turns]), ratio)


def print_row(cells: Iterable[object]) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def print_header(*names: str) -> None:
    print()
    print_row(names)
    print_row("---" for _ in names)

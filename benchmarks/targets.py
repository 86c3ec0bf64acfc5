"""The table of speed targets."""

from __future__ import annotations

import re
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import NamedTuple

from benchmarks import libraries, programs
from benchmarks.measure import Comparison, WrongAnswerError, print_header, print_row
from benchmarks.shapes import SHAPES, Inputs, MissingError

MILLION = 10**6
_SAMPLES = Path(__file__).parent.parent / "sample_graphs"
_SAMPLE = str(_SAMPLES / "first_bubbles.txt")


class Target(NamedTuple):
    work: str
    peer: str
    measure: Callable[[Inputs, int], Comparison]
    time: float
    memory: float | None = None
    is_slow: bool = False

    def verdict(self, found: Comparison) -> str:
        goal = f"≤ {self.time:g}" + (f", memory ≤ {self.memory:g}" if self.memory else "")
        is_met = found.ratio <= self.time and (found.memory_ratio or 0) <= (self.memory or 1e9)
        return f"{goal}: {'met' if is_met else '**missed**'}"


def _edge_list(shape: str, millions: int, text_names: bool, time: float) -> Target:
    work = f"Edge list, {millions} M, {shape}{', text names' if text_names else ''}"
    return Target(
        work,
        "CLSD",
        partial(programs.clsd, shape, millions * MILLION, text_names),
        time,
        1,
        millions > 1,
    )


def _gfa(shape: str, peer: str, measure: Callable[..., Comparison]) -> Target:
    return Target(
        f"GFA, 1 M, {shape}", peer, partial(measure, shape, MILLION), 0.5, 0.5, peer == "BubbleGun"
    )


def _start_up(*arguments: str) -> Target:
    work = f"Start-up, `{arguments[0]}`"
    return Target(work, "importing numpy and click", partial(programs.start_up, [*arguments]), 1.5)


TARGETS = [
    *(_edge_list(shape, 1, False, 0.5) for shape in SHAPES),
    _edge_list("pangenome", 1, True, 0.5),
    *(_edge_list(shape, 10, False, 0.25) for shape in SHAPES),
    _edge_list("pangenome", 10, True, 0.25),
    _gfa("chain", "BubbleFinder", programs.bubblefinder),
    _gfa("pangenome", "BubbleFinder", programs.bubblefinder),
    _gfa("pangenome", "BubbleGun", programs.bubblegun),
    Target("Yeast", "LSD", programs.lsd, 1),
    Target("Events of `cdna_gencode28_k41`", "KisSplice", programs.kissplice, 0.5),
    Target("`.ioe` of `ensembl99_chr22.gtf`", "SUPPA", programs.suppa, 0.5),
    Target("Counting, dense graph", "networkx", libraries.dense_count, 0.01),
    *(
        Target(
            f"{m.upper()} generator's size",
            "networkx",
            partial(libraries.tree_generator, m),
            0.005,
            is_slow=True,
        )
        for m in ("dfs", "bfs")
    ),
    Target("Shortest-path generator's size", "scipy", libraries.shortest_path_generator, 1),
    _start_up("--help"),
    *(
        _start_up(command, _SAMPLE)
        for command in ("superbubbles", "enumerate", "generator", "check")
    ),
    _start_up(
        "events", *(str(_SAMPLES / "splicing" / f"{name}.fa") for name in ("liver", "brain"))
    ),
]


def report(inputs: Inputs, runs: int, only: str) -> None:
    print_header("Work", "Peer", "Ours", "Peer's", "Time ratio", "Memory ratio", "Target")
    for target in TARGETS:
        is_wanted = re.search(only, f"{target.work} {target.peer}")
        if not is_wanted or (target.is_slow and not inputs.full):
            continue
        try:
            found = target.measure(inputs, runs)
        except (MissingError, WrongAnswerError, ChildProcessError) as error:
            print_row([target.work, target.peer, "", "", "", "", f"not measured: {error}"])
            continue
        memory = "" if found.memory_ratio is None else f"{found.memory_ratio:.2f}"
        costs = found.ours, found.theirs, f"{found.ratio:.3g}", memory
        print_row([target.work, target.peer, *costs, target.verdict(found)])

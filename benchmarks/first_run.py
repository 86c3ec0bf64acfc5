"""The first large graph on a machine, with and without ``bubbles compile`` before it."""

from __future__ import annotations

import tempfile
from functools import partial

from benchmarks.measure import BUBBLES, Cost, print_header, print_row, run, typical
from benchmarks.shapes import Inputs, MissingError, real

_MOST_TIMES_THE_FASTER = 2.5


def report(inputs: Inputs, runs: int, _only: str) -> None:
    works = {
        "`superbubbles`, 100,000 vertices": ["superbubbles", inputs.edge_list("chain", 10**5)],
        "`superbubbles`, 1 M vertices": ["superbubbles", inputs.edge_list("chain", 10**6)],
        "`superbubbles`, 1 M segments": ["superbubbles", inputs.gfa("chain", 10**6)],
        "`enumerate`, 1 M vertices": ["enumerate", inputs.edge_list("chain", 10**6)],
    }
    try:
        works["`check`, Yeast"] = ["check", real("graphs/yeast.el")]
    except MissingError as error:
        print(f"\nYeast is not measured: {error}")
    with tempfile.TemporaryDirectory() as prepared:
        cost = run([*BUBBLES, "compile", "--workers", 1], BUBBLES_CACHE=prepared)
        print(f"\n`bubbles compile` on one core: {cost}")
        print_header(
            "First run",
            "After `compile` ÷ warm",
            "Without it",
            "All plain Python",
            "All compiled",
            f"Without ÷ the faster (≤ {_MOST_TIMES_THE_FASTER})",
        )
        for work, arguments in works.items():
            command = [*BUBBLES, *arguments]
            run(command)  # Brings the input into the system's cache.
            after = partial(run, command, BUBBLES_CACHE=prepared)
            first_after = after()
            warm = typical([after() for _ in range(runs)])
            left, plain, compiled = (_fresh(command, mode) for mode in ("", "plain", "compiled"))
            ratio = left.seconds / min(plain.seconds, compiled.seconds)
            times = (f"{cost.seconds:.3g} s" for cost in (left, plain, compiled))
            print_row([work, f"{first_after.seconds / warm.seconds:.2f}", *times, f"{ratio:.2f}"])


def _fresh(command: list[object], mode: str) -> Cost:
    with tempfile.TemporaryDirectory() as empty:
        return run(command, BUBBLES_CACHE=empty, BUBBLES_KERNELS=mode)

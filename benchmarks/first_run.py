"""The first large graph on a machine, with and without ``bubbles compile`` before it."""

from __future__ import annotations

import tempfile
import time
from functools import partial
from pathlib import Path

import psutil

from benchmarks.measure import (
    BUBBLES,
    Cost,
    WrongAnswerError,
    print_header,
    print_row,
    run,
    typical,
)
from benchmarks.serving import running_app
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
        seconds = _seconds_of_compiling_in_the_app(prepared, inputs.folder / "app.log")
        print(f"\nThe app had compiled every kernel {seconds:.0f} s after its start (target ≤ 60).")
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


def _seconds_of_compiling_in_the_app(cache: str, log: Path) -> float:
    """The app fills the cache through ``bubbles compile``, which is its only child process."""
    start = time.perf_counter()
    with running_app(log, BUBBLES_CACHE=cache) as (_, server):
        [compiler] = psutil.Process(server.pid).children()
        while compiler.is_running() and compiler.status() != psutil.STATUS_ZOMBIE:
            time.sleep(0.2)
        seconds = time.perf_counter() - start
    compiled = set(Path(cache).rglob("*"))
    run([*BUBBLES, "compile"], BUBBLES_CACHE=cache)
    if set(Path(cache).rglob("*")) != compiled:
        raise WrongAnswerError("the app has left some kernels to be compiled")
    return seconds


def _fresh(command: list[object], mode: str) -> Cost:
    with tempfile.TemporaryDirectory() as empty:
        return run(command, BUBBLES_CACHE=empty, BUBBLES_KERNELS=mode)

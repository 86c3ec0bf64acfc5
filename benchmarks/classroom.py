"""A class on one server: each visitor picks bubbles of their own graph, and one enumerates K₁₄.

Run ``python -m benchmarks.classroom``. The visitors have no browsers, since thirty of those would
take the cores from the server. The run fails on any error, or if anyone is sent another's graph.
"""

from __future__ import annotations

import argparse
import asyncio
import random
import re
import tempfile
import time
from dataclasses import dataclass, field
from itertools import permutations
from pathlib import Path
from statistics import median, quantiles

import psutil

from benchmarks.measure import WrongAnswerError, print_header, print_row
from benchmarks.serving import chromium, running_app, switch_to, visit
from benchmarks.visitor import Visitor
from bubbles.core.graph import Graph
from bubbles.ui.chrome import PAGES
from bubbles.ui.links import token_of
from bubbles.ui.state import Session

_SMALL_GRAPH = ["sa", "sb", "sc", "at", "bt", "ct"]
_SMALL_GRAPH_BUBBLES = 3
_EXPLOSIVE_VERTICES = "abcdefghijklmn"
_LOOK_SECONDS = 3
_WATCH_SECONDS = 0.4
_TURNS = 4
_CACHE_SECONDS = 45
_CACHE_BYTES = 2**29
# The session of a closed tab is kept for two minutes.
_AFTER_SECONDS = 150


@dataclass
class Student:
    visitor: Visitor
    row: int = 0

    async def study(self, until: float) -> list[float]:
        """Pick another bubble every two to four seconds. Gives each answer's milliseconds."""
        times = []
        look = random.uniform(0, _LOOK_SECONDS)  # They do not all start at once.
        while time.monotonic() + look < until:
            await asyncio.sleep(look)
            self.row = (self.row + 1) % _SMALL_GRAPH_BUBBLES
            before = self.visitor.text()
            times.append(await self.visitor.send_event("bubbles", {"pick": self.row}))
            if self.visitor.text() == before:
                raise WrongAnswerError("A click changed nothing.")
            look = random.uniform(_LOOK_SECONDS - 1, _LOOK_SECONDS + 1)
        return times


@dataclass
class Explosion:
    """A visitor who raises the budget at every pause, and at the limit starts on another source."""

    visitor: Visitor
    raised: int = 0
    source: int = 0

    async def push(self) -> None:
        if self.visitor.is_watching:
            await self.visitor.watch()
        elif await self.visitor.press("Go on"):
            self.raised += 1
        else:
            self.source = (self.source + 1) % len(_EXPLOSIVE_VERTICES)
            await self.visitor.send_event("graph", {"vertex": self.source})


@dataclass
class Phase:
    """The clicks of some visitors, perhaps beside an explosion, gathered over several turns."""

    label: str
    students: list[Student]
    explosion: Explosion | None = None
    #: The milliseconds until the server had answered each click.
    times: list[float] = field(default_factory=list)
    peak_bytes: int = 0

    async def take_turn(self, seconds: float, server: psutil.Process) -> None:
        until = time.monotonic() + seconds
        studies = asyncio.gather(*(student.study(until) for student in self.students))
        while time.monotonic() < until:
            if self.explosion:
                await self.explosion.push()
            self.peak_bytes = max(self.peak_bytes, server.memory_info().rss)
            await asyncio.sleep(_WATCH_SECONDS)
        for times in await studies:
            self.times += times

    def print_row(self) -> None:
        percentile_95 = quantiles(self.times, n=20, method="inclusive")[-1]
        spread = median(self.times), percentile_95, max(self.times)
        print_row([self.label, len(self.times), *(f"{ms:,.0f} ms" for ms in spread)])


async def join(address: str, number: int, arcs: list[str]) -> Visitor:
    """A visitor on the Enumerate page, with a graph whose names all carry their number."""
    named = [
        (f"visitor{number}{tail}", f"visitor{number}{head}") for tail, head in map(tuple, arcs)
    ]
    session = Session(Graph.from_arcs(named), "own graph", options={"enumerate.view": "Bubbles"})
    session.choose_source(0)
    return await Visitor.arrive(address, "Enumerate", token_of(session) or "")


def check(visitors: list[Visitor]) -> None:
    errors = []
    for number, visitor in enumerate(visitors):
        errors += visitor.errors
        seen = set(re.findall(r"visitor(\d+)", visitor.text()))
        if seen != {str(number)}:
            errors.append(f"visitor {number} sees the graphs of {sorted(seen)}")
    if errors:
        raise WrongAnswerError("\n".join(errors))


async def hold_class(address: str, server: psutil.Process, users: int, seconds: int) -> None:
    students = [Student(await join(address, number, _SMALL_GRAPH)) for number in range(users - 1)]
    await Phase("Warming up", students).take_turn(seconds / _TURNS, server)
    alone = Phase("1", students[:1])
    await alone.take_turn(seconds / 2, server)
    complete = list(map("".join, permutations(_EXPLOSIVE_VERTICES, 2)))
    explosion = Explosion(await join(address, len(students), complete))
    calm = Phase(str(len(students)), students)
    beside = Phase(f"{len(students)}, and one who enumerates", students, explosion)
    for phase in [calm, beside] * _TURNS:  # In turn, since the machine's speed drifts.
        await phase.take_turn(seconds / _TURNS, server)
    print_header("Visitors", "Clicks", "Median", "95th percentile", "Slowest")
    for phase in alone, calm, beside:
        phase.print_row()
    visitors = [*(student.visitor for student in students), explosion.visitor]
    check(visitors)
    for visitor in visitors:
        await visitor.leave()
    slowdown = median(beside.times) / median(calm.times)
    print(
        f"\nNo errors, and nobody was sent another's graph. The budget was raised "
        f"{explosion.raised} times. A click beside the enumeration took {slowdown:.2f}× its time "
        f"without it (target ≤ 1.5). With the cache set to {_megabytes(_CACHE_BYTES)} and "
        f"{_CACHE_SECONDS} s, the server held {_megabytes(alone.peak_bytes)} with all visitors, "
        f"and at most {_megabytes(beside.peak_bytes)} during the enumeration.",
        flush=True,
    )


def memory_after_one_visit(address: str, server: psutil.Process) -> int:
    """The bytes that the server holds once a visitor with a browser has seen every page."""
    with chromium() as browser:
        page = visit(browser, address)
        for name in PAGES:
            switch_to(page, name)
            page.wait_for_timeout(1000 * _LOOK_SECONDS)
    return server.memory_info().rss


def _megabytes(size: int) -> str:
    return f"{size / 2**20:,.0f} MB"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--users", type=int, default=30, choices=range(2, 101), metavar="N")
    parser.add_argument("--seconds", type=int, default=60, help="of each phase")
    parser.add_argument("--no-memory", action="store_true", help="only time the clicks")
    options = parser.parse_args()
    limits = {
        "BUBBLES_MAX_CACHE_SECONDS": str(_CACHE_SECONDS),
        "BUBBLES_MAX_CACHE_BYTES": str(_CACHE_BYTES),
    }
    with (
        tempfile.TemporaryDirectory() as folder,
        running_app(Path(folder) / "log.txt", **limits) as (address, process),
    ):
        server = psutil.Process(process.pid)
        baseline = None if options.no_memory else memory_after_one_visit(address, server)
        asyncio.run(hold_class(address, server, options.users, options.seconds))
        if baseline is not None:
            time.sleep(_AFTER_SECONDS)
            held = server.memory_info().rss
            print(
                f"{_AFTER_SECONDS} s after all had left it held {_megabytes(held)}: "
                f"{held / baseline:.2f}× the {_megabytes(baseline)} after one visit to each page "
                "(target ≤ 1.33)."
            )


if __name__ == "__main__":
    main()

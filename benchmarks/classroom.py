"""A class on one server: each visitor picks bubbles of their own graph, and one enumerates K₁₄.

Run ``python -m benchmarks.classroom``. Every visitor is a real browser page, and they all share
this machine with the server. The run fails on any error, or if anyone sees another's graph.
"""

from __future__ import annotations

import argparse
import re
import tempfile
import time
from dataclasses import dataclass, field
from itertools import permutations
from pathlib import Path
from statistics import median, quantiles

import psutil
from playwright.sync_api import Browser, Page

from benchmarks.measure import WrongAnswerError, print_header, print_row
from benchmarks.serving import chromium, running_app, switch_to, visit
from bubbles.ui.chrome import PAGES

_ROWS = ".st-key-bubbles tbody tr"
# A visitor looks at each answer for two to four seconds. They do not all start at once.
_STUDY = """([rows, seconds]) => {
  window.times = (async () => {
    const [times, end] = [[], performance.now() + seconds * 1000];
    for (let look = 3000 * Math.random(); performance.now() + look < end; ) {
      await new Promise((resume) => setTimeout(resume, look));
      times.push(await timeClick(`${rows}[aria-selected="false"]`));
      look = 2000 + 2000 * Math.random();
    }
    return times;
  })();
}"""
# Playwright's own searches would cost the shared cores more than this visitor's page does.
_PUSH = """(vertex) => {
  const notice = document.querySelector('[class*="st-key-notice-"]');
  const button = notice?.querySelector("button");
  if (button?.textContent === "Go on") {
    button.click();
    return "raised";
  }
  if (!notice?.textContent.includes("at the limit set by")) return "waiting";
  const pick = new CustomEvent("pick", { detail: { vertex } });
  document.querySelector("bubble-canvas").dispatchEvent(pick);
  return "started";
}"""
_LOOK_MILLISECONDS = 3000
_TURNS = 4
_CACHE_SECONDS = 45
_CACHE_BYTES = 2**29
# The session of a closed tab is kept for two minutes.
_AFTER_SECONDS = 150


class Explosion:
    """A visitor who raises the budget at every pause, and at the limit starts on another source."""

    def __init__(self, page: Page) -> None:
        self.page, self.raised, self.source = page, 0, 0

    def push(self) -> None:
        step = self.page.evaluate(_PUSH, (self.source + 1) % 14)
        self.raised += step == "raised"
        self.source += step == "started"


def join(browser: Browser, address: str, number: int, arcs: str, errors: list[str]) -> Page:
    """A visitor who has pasted a graph whose names all carry their number."""
    page = visit(browser, address)
    page.on("pageerror", lambda error: errors.append(str(error)))
    page.get_by_role("radio", name="Paste").click()
    lines = (" ".join(f"visitor{number}{end}" for end in arc) for arc in arcs.split())
    page.get_by_role("textbox", name="A graph as text").fill("\n".join(lines))
    page.get_by_role("button", name="Read this graph").click()
    page.locator("figcaption", has_text="pasted graph").wait_for()
    switch_to(page, "Enumerate", "Bubbles")
    page.locator(_ROWS).nth(1).wait_for()
    return page


def memory_after_one_visit(browser: Browser, address: str, server: psutil.Process) -> int:
    """The bytes that the server holds once one visitor has seen every page."""
    page = visit(browser, address)
    for name in PAGES:
        switch_to(page, name)
        page.wait_for_timeout(_LOOK_MILLISECONDS)
    page.context.close()
    return server.memory_info().rss


@dataclass
class Phase:
    """The clicks of some visitors, perhaps beside an explosion, gathered over several turns."""

    label: str
    pages: list[Page]
    explosion: Explosion | None = None
    #: The milliseconds until the server had answered each click.
    times: list[float] = field(default_factory=list)
    peak_bytes: int = 0

    def take_turn(self, seconds: float, server: psutil.Process) -> None:
        for page in self.pages:
            page.evaluate(_STUDY, [_ROWS, seconds])
        end = time.monotonic() + seconds
        while time.monotonic() < end:
            if self.explosion:
                self.explosion.push()
            self.peak_bytes = max(self.peak_bytes, server.memory_info().rss)
            self.pages[0].wait_for_timeout(500)
        self.times += [time for page in self.pages for time in page.evaluate("window.times")]

    def print_row(self) -> None:
        spread = (
            median(self.times),
            quantiles(self.times, n=20, method="inclusive")[-1],
            max(self.times),
        )
        print_row([self.label, len(self.times), *(f"{ms:,.0f} ms" for ms in spread)])


def check(pages: list[Page], errors: list[str]) -> None:
    for number, page in enumerate(pages):
        errors += page.get_by_test_id("stException").all_inner_texts()
        seen = set(re.findall(r"visitor(\d+)", page.locator("body").inner_text()))
        if seen != {str(number)}:
            errors.append(f"visitor {number} sees the graphs of {sorted(seen)}")
    if errors:
        raise WrongAnswerError("\n".join(errors))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--users", type=int, default=30, choices=range(2, 101), metavar="N")
    parser.add_argument("--seconds", type=int, default=60, help="of each phase")
    options = parser.parse_args()
    limits = {
        "BUBBLES_MAX_CACHE_SECONDS": str(_CACHE_SECONDS),
        "BUBBLES_MAX_CACHE_BYTES": str(_CACHE_BYTES),
    }
    with (
        tempfile.TemporaryDirectory() as folder,
        running_app(Path(folder) / "log.txt", **limits) as (address, process),
        chromium() as browser,
    ):
        server, errors = psutil.Process(process.pid), list[str]()
        baseline = memory_after_one_visit(browser, address, server)
        small = "sa sb sc at bt ct"
        pages = [join(browser, address, n, small, errors) for n in range(options.users - 1)]
        alone, calm = Phase("1", pages[:1]), Phase(str(len(pages)), pages)
        Phase("Warming up", pages).take_turn(options.seconds / _TURNS, server)
        alone.take_turn(options.seconds, server)
        complete = " ".join(map("".join, permutations("abcdefghijklmn", 2)))
        explosion = Explosion(join(browser, address, len(pages), complete, errors))
        beside = Phase(f"{len(pages)}, and one who enumerates", pages, explosion)
        for phase in [calm, beside] * _TURNS:  # In turn, since the machine's speed drifts.
            phase.take_turn(options.seconds / _TURNS, server)
        print_header("Visitors", "Clicks", "Median", "95th percentile", "Slowest")
        for phase in alone, calm, beside:
            phase.print_row()
        check([*pages, explosion.page], errors)
        for context in browser.contexts:
            context.close()
        time.sleep(_AFTER_SECONDS)
        held = server.memory_info().rss
        slowdown = median(beside.times) / median(calm.times)
        print(
            f"\nNo errors, and nobody saw another's graph. The budget was raised "
            f"{explosion.raised} times. A click beside the enumeration took {slowdown:.2f}× its "
            f"time without it (target ≤ 1.5). With the cache set to {_CACHE_BYTES // 2**20} MB "
            f"and {_CACHE_SECONDS} s, the server held {alone.peak_bytes / 2**20:,.0f} MB with all "
            f"visitors, at most {beside.peak_bytes / 2**20:,.0f} MB during the enumeration, and "
            f"{held / 2**20:,.0f} MB {_AFTER_SECONDS} s after all had left: {held / baseline:.2f}× "
            f"the {baseline / 2**20:,.0f} MB after one visit to each page (target ≤ 1.33)."
        )


if __name__ == "__main__":
    main()

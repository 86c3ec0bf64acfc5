"""A class on one server: each visitor picks bubbles of their own graph, and one enumerates K₁₄.

Run ``python -m benchmarks.classroom``. Every visitor is a real browser page, and they all share
this machine with the server. The run fails on any error, or if anyone sees another's graph.
"""

from __future__ import annotations

import argparse
import re
import tempfile
import time
from itertools import permutations
from pathlib import Path
from statistics import median, quantiles

import psutil
from playwright.sync_api import Browser, Page

from benchmarks.measure import WrongAnswerError, print_header, print_row
from benchmarks.serving import chromium, running_app, switch_to, visit
from bubbles.ui.frame import PAGES

_ROWS = ".st-key-bubbles tbody tr"
# A visitor looks at each answer for two to four seconds.
_STUDY = """([rows, seconds]) => {
  window.times = (async () => {
    const [times, end] = [[], performance.now() + seconds * 1000];
    while (performance.now() < end) {
      await new Promise((resume) => setTimeout(resume, 2000 + 2000 * Math.random()));
      times.push(await timeClick(`${rows}[aria-selected="false"]`));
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
_CACHE_SECONDS = 45
_CACHE_BYTES = 2**29
# Streamlit keeps the session of a closed tab for two minutes.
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


def study(
    label: str,
    pages: list[Page],
    seconds: int,
    server: psutil.Process,
    explosion: Explosion | None = None,
) -> float:
    """Print one phase's row, and return the median time until the server has answered a click."""
    for page in pages:
        page.evaluate(_STUDY, [_ROWS, seconds])
    peak, end = 0, time.monotonic() + seconds
    while time.monotonic() < end:
        if explosion:
            explosion.push()
        peak = max(peak, server.memory_info().rss)
        pages[0].wait_for_timeout(500)
    times = [time for page in pages for time in page.evaluate("window.times")]
    spread = median(times), quantiles(times, n=20, method="inclusive")[-1], max(times)
    print_row([label, len(times), *(f"{ms:,.0f} ms" for ms in spread), f"{peak / 2**20:,.0f} MB"])
    return spread[0]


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
        print_header("Visitors", "Clicks", "Median", "95th percentile", "Slowest", "Server's peak")
        study("1", pages[:1], options.seconds, server)
        calm = study(str(len(pages)), pages, options.seconds, server)
        complete = " ".join(map("".join, permutations("abcdefghijklmn", 2)))
        explosion = Explosion(join(browser, address, len(pages), complete, errors))
        label = f"{len(pages)}, and one who enumerates"
        beside = study(label, pages, options.seconds, server, explosion)
        check([*pages, explosion.page], errors)
        for context in browser.contexts:
            context.close()
        time.sleep(_AFTER_SECONDS)
        held = server.memory_info().rss
        print(
            f"\nNo errors, and nobody saw another's graph. The budget was raised "
            f"{explosion.raised} times. A click beside the enumeration took "
            f"{beside / calm:.2f}× its time without it (target ≤ 1.5). With the cache set to "
            f"{_CACHE_BYTES // 2**20} MB and {_CACHE_SECONDS} s, the server held "
            f"{held / 2**20:,.0f} MB {_AFTER_SECONDS} s after all had left: {held / baseline:.2f}× "
            f"the {baseline / 2**20:,.0f} MB after one visit to each page (target ≤ 1.33)."
        )


if __name__ == "__main__":
    main()

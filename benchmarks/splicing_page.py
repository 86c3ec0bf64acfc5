"""An annotation of over a million lines on the Splicing page, against ``zcat FILE | grep GENE``.

Each turn starts a server on the file, so nothing of it is cached. A visitor first looks at the
sample, which loads the page's code. The first time runs from their choice of the file until its
genes are listed and a figure is drawn. The second runs from a search until that gene's figure.
"""

from __future__ import annotations

import re
import shutil
from pathlib import Path
from statistics import median

from playwright.sync_api import Browser, Locator, Page

from benchmarks.measure import print_header, print_row, run
from benchmarks.one_gene import GENE, large_annotation
from benchmarks.serving import chromium, running_app, visit
from benchmarks.shapes import Inputs, MissingError
from bubbles.core.graph import Graph
from bubbles.formats import workspace
from bubbles.formats.workspace.view import View

_FIRST_TARGET, _OTHER_TARGET = 1.5, 0.15
_OTHER_GENES = GENE, "NF2", "SMARCB1", "EWSR1", "PDGFB"
_WATCH = """(pattern) => {
  const label = () => document.querySelector("figure.splicing svg")?.getAttribute("aria-label");
  window.waited = new Promise((resolve) => {
    // Looking at every frame would keep the browser drawing, on the cores that the server needs.
    const time = ({ timeStamp }) =>
      new MutationObserver((_, observer) => {
        if (!new RegExp(pattern).test(label() ?? "SIM")) return;
        observer.disconnect();
        requestAnimationFrame(() => resolve((performance.now() - timeStamp) / 1000));
      }).observe(document.body, { childList: true, subtree: true });
    addEventListener("keydown", time, { capture: true, once: true });
  });
}"""


def _seconds_after_enter(page: Page, box: Locator, text: str, title: str) -> float:
    """Type, press Enter, and wait for a figure whose title matches this pattern."""
    page.locator('[data-test-script-state="notRunning"]').wait_for()
    box.click()
    box.fill(text)
    page.wait_for_timeout(1000)
    page.evaluate(_WATCH, title)
    box.press("Enter")
    return page.evaluate("window.waited")


def _turn(browser: Browser, path: Path) -> tuple[float, float, float]:
    """The seconds to the first figure and to another gene's, and those of ``zcat`` and ``grep``."""
    start = path.with_name("start.bubbles.json")
    on_the_sample = View(options={"splicing.data": "Simulated genes"})
    start.write_bytes(workspace.to_bytes(Graph.from_arcs(["st"]), on_the_sample))
    with running_app(path.with_name("app.log"), start, path) as (address, _):
        page = visit(browser, f"{address}/Splicing")
        page.locator("figure.splicing", has_text="q\xa0=").wait_for()
        data = page.get_by_role("combobox", name="Data")
        first = _seconds_after_enter(page, data, "Files of this server", "^(?!SIM)")
        search = page.get_by_label("Search", exact=True)
        others = [_seconds_after_enter(page, search, gene, f"^{gene}:") for gene in _OTHER_GENES]
        page.context.close()
    peer = run(["sh", "-c", 'zcat "$0" | grep "$1"', path, GENE], path.with_name("lines"))
    return first, median(others), peer.seconds


def report(inputs: Inputs, runs: int, only: str) -> None:
    print_header("A million lines in the app", "Ours", "`zcat` and `grep`", "Time ratio", "Target")
    rows = [("The genes and the first figure", _FIRST_TARGET), ("Another gene", _OTHER_TARGET)]
    if not any(re.search(only, work) for work, _ in rows):
        return
    try:
        if not shutil.which("zcat"):
            raise MissingError("zcat is not installed")
        path = large_annotation(inputs.folder)
    except MissingError as error:
        print_row(["", "", "", "", f"not measured: {error}"])
        return
    with chromium() as browser:
        turns = [_turn(browser, path) for _ in range(runs)]
    for place, (work, target) in enumerate(rows):
        ratio = median(turn[place] / turn[2] for turn in turns)
        times = (f"{median(turn[column] for turn in turns):.3g} s" for column in (place, 2))
        verdict = f"≤ {target:g}: {'met' if ratio <= target else '**missed**'}"
        print_row([work, *times, f"{ratio:.2f}", verdict])

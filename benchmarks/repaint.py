"""How long a click takes to repaint, against an empty Streamlit rerun in the same browser.

Run ``python -m benchmarks.repaint``. "Lit" runs from the click until a picture has changed and a
frame has been drawn, and the ratio is of that. "Answered" runs until the server's script has ended
too, as the empty rerun does. Clicks on the app and on the empty page alternate.
"""

from __future__ import annotations

import argparse
import sys
import tempfile
from collections.abc import Sequence
from pathlib import Path
from statistics import median

from playwright.sync_api import Browser, Page

from benchmarks.measure import print_header, print_row
from benchmarks.serving import chromium, running, running_app, switch_to, visit

_EMPTY_APP = """
import streamlit as st
st.button("Rerun")
st.session_state["runs"] = st.session_state.get("runs", 0) + 1
st.text(st.session_state["runs"])
"""
_EMPTY_FLAGS = (
    "--server.address=127.0.0.1 --server.headless=true --server.fileWatcherType=none "
    "--browser.serverAddress=127.0.0.1 --browser.gatherUsageStats=false --server.port"
)
#: Each is a page, its view, and what is clicked there.
Rows = Sequence[tuple[str, str, str]]
_ROWS = (
    ("Enumerate", "Bubbles", ".st-key-bubbles tbody tr"),
    ("Generators", "Trees", ".st-key-generator tbody tr"),
    ("Decompose", "Add two", ".st-key-second tbody tr"),
    ("Decompose", "Tree", ".st-key-bubbles tbody tr"),
    ("Superbubbles", "Intervals", ".st-key-superbubbles tbody tr"),
    ("Explore", "", ".st-key-largest-superbubbles tbody tr"),
)
_EVENTS = "Splicing", "", ".st-key-events tbody tr"
_VARIANTS = Path(__file__).parents[1] / "sample_graphs" / "variants.gfa"
_WARM_UP = 2


def measure(page: Page, empty: Page, selector: str, clicks: int) -> list[str]:
    """The medians of the app's two times, the empty page's, and the ratio."""
    selector += ':is([aria-selected="false"], [aria-pressed="false"])'
    page.locator(selector).first.wait_for()
    samples = []
    for _ in range(clicks + _WARM_UP):
        _rest(page)
        lit, answered = page.evaluate("selector => timeClickTwice(selector)", selector)
        _rest(page)
        rerun = empty.evaluate("timeClick('.stButton button')")
        samples.append((lit, answered, rerun, lit / rerun))
    *times, ratio = map(median, zip(*samples[_WARM_UP:], strict=True))
    return [*(f"{time:.0f} ms" for time in times), f"{ratio:.2f}×"]


def report(
    browser: Browser, empty: Page, folder: Path, case: tuple[str, list[Path], Rows], clicks: int
) -> None:
    """A case is a graph's name, its files, and what to click. Without files it is a sample."""
    graph, files, rows = case
    with running_app(folder / "app.log", *files) as (address, _):
        page = visit(browser, address)
        for name, view, selector in rows:
            switch_to(page, name, view)
            place = f"{name}: {view}" if view else name
            print_row([graph, place, *measure(page, empty, selector, clicks)])
        page.context.close()


def _rest(page: Page) -> None:
    """Let a page finish its drawing, so that it takes no time from the next click."""
    page.wait_for_timeout(300)
    page.wait_for_function("document.querySelector('bubble-map')?.isSettled ?? true")


def _braid(path: Path, vertices: int) -> Path:
    """A chain of superbubbles, with three bubbles from each entrance."""
    with path.open("w") as file:
        for first in range(0, vertices - 4, 4):
            for inner in range(first + 1, first + 4):
                file.write(f"{first} {inner}\n{inner} {first + 4}\n")
    return path


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--clicks", type=int, default=15)
    parser.add_argument(
        "--vertices", type=int, default=1_000_000, help="0 leaves the big graph out"
    )
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as name, chromium() as browser:
        script = Path(name) / "empty.py"
        script.write_text(_EMPTY_APP)
        command = [sys.executable, "-m", "streamlit", "run", str(script), *_EMPTY_FLAGS.split()]
        with running(command, Path(name) / "empty.log") as (address, _):
            empty = visit(browser, address)
            empty.locator(".stText").wait_for()
            print_header("Graph", "Click on", "Lit", "Answered", "Empty rerun", "Ratio")
            cases: list[tuple[str, list[Path], Rows]] = [
                ("sample", [], [*_ROWS, ("Graph", "Samples", ".gallery button"), _EVENTS]),
                ("sample", [_VARIANTS], [("Explore", "", ".st-key-sites tbody tr")]),
            ]
            if options.vertices:
                braid = _braid(Path(name) / "braid.txt", options.vertices)
                cases.append((f"{options.vertices:,} vertices", [braid], _ROWS))
            for case in cases:
                report(browser, empty, Path(name), case, options.clicks)


if __name__ == "__main__":
    main()

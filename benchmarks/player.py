"""How fast the player is in Chromium: ``python -m benchmarks.player``.

The offline file plays on a random graph of 200 vertices, so G′ₛ has 400, and starts with all of
them in view. A step's time covers the script, the page's layout, and the drawing of the canvas,
which reading a pixel back forces. The page is opened with the network off.
"""

from __future__ import annotations

import random
import shutil
import statistics
import tempfile
import time
from pathlib import Path

from playwright.sync_api import Browser, sync_playwright

from bubbles.core.graph import Graph
from bubbles.teaching.player.page import to_html
from bubbles.teaching.player.show import prepare
from bubbles.textbook.catalogue import Options

STEP_TARGET, JUMP_TARGET = 16, 100
SAMPLES = 200

_TIMES = """async (player, steps) => {
  const canvas = player.shadowRoot.querySelector("bubble-canvas");
  const context = canvas.shadowRoot.querySelector("canvas").getContext("2d");
  const times = [];
  canvas.fit();
  for (const step of steps) {
    await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
    const began = performance.now();
    player.seek(step);
    player.getBoundingClientRect();
    context.getImageData(0, 0, 1, 1);
    times.push(performance.now() - began);
  }
  return times.slice(1);
}"""


def layered(count: int, width: int = 8) -> Graph:
    """Layers behind one source, each vertex with arcs to one or two near it in the next."""
    rng = random.Random(0)
    arcs = [(0, v) for v in range(1, width + 1)]
    for v in range(1, count - width):
        arcs.append((v, v + width))
        if v % width and v + width + 1 < count and rng.random() < 0.6:
            arcs.append((v, v + width + 1))
    return Graph.from_arcs((str(tail), str(head)) for tail, head in arcs)


def rows(browser: Browser, folder: Path, algorithm: str, count: int) -> list[str]:
    began = time.perf_counter()
    show = prepare(layered(count), algorithm, Options(source=0))
    path = folder / "player.html"
    path.write_text(to_html(show), encoding="utf-8")
    made = time.perf_counter() - began
    page = browser.new_page(viewport={"width": 1366, "height": 768}, offline=True)
    page.goto(path.as_uri())
    player = page.locator("bubble-player")
    rng, middle = random.Random(0), show.length // 2
    run = f"{algorithm}, {count} vertices, {show.length:,} steps, made in {made:.1f} s"
    lines = []
    for action, target, steps in (
        ("step", STEP_TARGET, list(range(middle, middle + SAMPLES))),
        ("jump", JUMP_TARGET, [0, show.length - 1, *rng.choices(range(show.length), k=SAMPLES)]),
    ):
        times = player.evaluate(_TIMES, steps)
        figures = statistics.median(times), statistics.quantiles(times, n=20)[-1], max(times)
        cells = run, action, *(f"{figure:.1f}" for figure in figures), str(target)
        lines.append(f"| {' | '.join(cells)} |")
    page.close()
    return lines


def main() -> None:
    print("| Run | Action | Median (ms) | 95th percentile | Slowest | Target |")
    print("| --- | --- | ---: | ---: | ---: | ---: |")
    with sync_playwright() as playwright, tempfile.TemporaryDirectory() as folder:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        for algorithm in ("enumerate", "generator", "superbubbles"):
            print(*rows(browser, Path(folder), algorithm, 200), sep="\n", flush=True)


if __name__ == "__main__":
    main()

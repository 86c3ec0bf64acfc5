"""``bubbles map`` from file to PNG beside ``Bandage image``, and its frames in a browser."""

from __future__ import annotations

import gzip
import re
import shutil
from functools import partial
from pathlib import Path
from statistics import median, quantiles

from benchmarks.measure import BUBBLES, Cost, compare, print_header, print_row, run, typical
from benchmarks.serving import PATIENCE_SECONDS, chromium
from benchmarks.shapes import Inputs, MissingError, real
from benchmarks.sites import tiled

_FRAMES = Path(__file__).with_name("map_frames.js")
_SMALLER, _LARGER = 20, 200


def report(inputs: Inputs, runs: int, only: str) -> None:
    print_header(
        "Map, file to PNG", "Ours", "Compared with", "Time ratio", "Memory ratio", "Target"
    )
    rows = {"hg002": _human, "100,000": _hundred_thousand, "1,000,000": _million}
    for name, row in rows.items():
        if re.search(only, name):
            try:
                print_row(row(inputs, runs))
            except MissingError as error:
                print_row([name, f"skipped: {error}", "", "", "", ""])


def report_frames(inputs: Inputs, _runs: int, _only: str) -> None:
    """The time from one frame to the next. At 60 frames a second it cannot be below 16.7 ms."""
    page_file = inputs.folder / "map.html"
    run([*BUBBLES, "map", drb1_copies(inputs, _SMALLER), "-o", page_file])
    print_header(
        "A frame at 99,100 segments", "Frames", "Median", "95%", "Longest", "Own work, 95%"
    )
    with chromium() as browser:
        page = browser.new_context(viewport={"width": 1366, "height": 768}).new_page()
        page.set_default_timeout(PATIENCE_SECONDS * 1000)
        page.goto(page_file.as_uri())
        for move in "zoom", "pan":
            page.wait_for_function("() => document.querySelector('bubble-map')?.isSettled")
            times, work = page.evaluate(_FRAMES.read_text(encoding="utf-8"), move)
            usual, own = (quantiles(each, n=20, method="inclusive")[-1] for each in (times, work))
            spread = median(times), usual, max(times), own
            print_row([move.capitalize(), len(times), *(f"{ms:.1f} ms" for ms in spread)])


def _human(inputs: Inputs, runs: int) -> list[object]:
    path = inputs.folder / "hg002_verkko_noseq.gfa"
    path.write_bytes(gzip.decompress(real(f"assemblies/{path.name}.gz").read_bytes()))
    return ["`hg002_verkko_noseq`", *_beside_bandage(path, runs), "≤ 0.4"]


def _hundred_thousand(inputs: Inputs, runs: int) -> list[object]:
    path, title = drb1_copies(inputs, _SMALLER), "DRB1 in a row, 99,100 segments"
    if inputs.full:
        return [title, *_beside_bandage(path, 1), "≤ 0.1, and ≤ 0.5 in memory"]
    costs = [_ours(path) for _ in range(runs + 1)]
    return [title, typical(costs[1:]), "Bandage takes minutes: give `--full`", "", "", ""]


def _million(inputs: Inputs, runs: int) -> list[object]:
    smaller, larger = drb1_copies(inputs, _SMALLER), drb1_copies(inputs, _LARGER)
    usual, cost = typical([_ours(smaller) for _ in range(runs + 1)][1:]), _ours(larger)
    ratios = (f"{(own or 0) / (other or 1):.1f}" for own, other in zip(cost, usual, strict=True))
    return ["991,000 segments", cost, f"ours at 99,100: {usual}", *ratios, "≤ 12"]


def _beside_bandage(path: Path, runs: int) -> list[object]:
    if not (bandage := shutil.which("Bandage")):
        raise MissingError("Bandage is not on PATH")
    theirs = ["env", "QT_QPA_PLATFORM=offscreen", bandage, "image", path, path.with_suffix(".png")]
    result = compare(partial(_ours, path), partial(run, theirs), runs)
    ratios = f"{result.ratio:.3f}", f"{result.memory_ratio:.2f}"
    return [result.ours, f"Bandage: {result.theirs}", *ratios]


def _ours(path: Path) -> Cost:
    return run([*BUBBLES, "map", path, "-o", path.with_suffix(".map.png")])


def drb1_copies(inputs: Inputs, count: int) -> Path:
    path = inputs.folder / f"drb1-{count}.gfa"
    return path if path.exists() else tiled(real("graphs/DRB1-3123.gfa"), count, path)

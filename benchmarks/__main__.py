"""Print the benchmark's tables as Markdown."""

from __future__ import annotations

import subprocess
import sys
import tempfile
from pathlib import Path

import click

from benchmarks import (
    alignments,
    counting,
    first_run,
    growth,
    maps,
    one_gene,
    read_counting,
    scale,
    sites,
    splicing_page,
    targets,
)
from benchmarks.shapes import Inputs

_TABLES = {
    "targets": targets.report,
    "first-run": first_run.report,
    "one-gene": one_gene.report,
    "splicing-page": splicing_page.report,
    "alignments": alignments.report,
    "read-counting": read_counting.report,
    "map": maps.report,
    "map-frames": maps.report_frames,
    "growth": growth.report,
    "scale": scale.report,
    "sites": sites.report,
    "counting": counting.report,
    "streaming": growth.report_streaming,
    "workers": growth.report_workers,
}
_IN_A_BROWSER = "player", "repaint", "classroom"
_SLOW = ("scale",)


@click.command()
@click.argument("tables", nargs=-1, type=click.Choice([*_TABLES, *_IN_A_BROWSER]))
@click.option("--runs", type=click.IntRange(min=1), default=3, help="Turns for each side.")
@click.option("--only", default="", metavar="PATTERN", help="Only the rows that match.")
@click.option("--full", is_flag=True, help="Add the slow peers and the largest inputs.")
def main(tables: tuple[str, ...], runs: int, only: str, full: bool) -> None:
    """Measure TABLES, by default all. Peers come from PATH, and real data from BUBBLES_DATA."""
    with tempfile.TemporaryDirectory() as folder:
        usual = [name for name in (*_TABLES, *_IN_A_BROWSER) if full or name not in _SLOW]
        for table in tables or usual:
            if table in _TABLES:
                _TABLES[table](Inputs(Path(folder), full), runs, only)
            else:
                print(flush=True)
                subprocess.run([sys.executable, "-m", f"benchmarks.{table}"], check=True)


if __name__ == "__main__":
    main()

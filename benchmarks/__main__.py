"""Print the benchmark's tables as Markdown."""

from __future__ import annotations

import subprocess
import sys
import tempfile
from pathlib import Path

import click

from benchmarks import growth, scale, targets
from benchmarks.shapes import Inputs

_TABLES = {
    "targets": targets.report,
    "cold": targets.report_cold,
    "growth": growth.report,
    "scale": scale.report,
    "streaming": growth.report_streaming,
    "workers": growth.report_workers,
}
_IN_A_BROWSER = "player", "repaint", "classroom"


@click.command()
@click.argument("tables", nargs=-1, type=click.Choice([*_TABLES, *_IN_A_BROWSER]))
@click.option("--runs", type=click.IntRange(min=1), default=3, help="Turns for each side.")
@click.option("--only", default="", metavar="PATTERN", help="Only the rows that match.")
def main(tables: tuple[str, ...], runs: int, only: str) -> None:
    """Measure TABLES, by default all. Peers come from PATH, and real data from BUBBLES_DATA."""
    with tempfile.TemporaryDirectory() as folder:
        for table in tables or (*_TABLES, *_IN_A_BROWSER):
            if table in _TABLES:
                _TABLES[table](Inputs(Path(folder)), runs, only)
            else:
                print(flush=True)
                subprocess.run([sys.executable, "-m", f"benchmarks.{table}"], check=True)


if __name__ == "__main__":
    main()

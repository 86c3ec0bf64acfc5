"""Starts the app's server, and holds the files that it was started with."""

from __future__ import annotations

import math
import tomllib
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from streamlit.web.cli import main

from bubbles.core import limits
from bubbles.formats.options import ReadOptions
from bubbles.formats.report import Reading
from bubbles.teaching.course.lesson import Lesson
from bubbles.ui.server import compiling, housekeeping
from bubbles.variant_sites.gene_spans import GeneSpan

_PACKAGE = Path(__file__).parents[2]
#: Where app.py, pages/ and sample_graphs/ lie: inside an installed package, or beside a checkout's.
HOME = _PACKAGE / "_app" if (_PACKAGE / "_app").is_dir() else _PACKAGE.parent

#: The graphs named on the command line. Every visitor can open them.
GRAPHS: dict[str, Reading] = {}
#: The files named there that the Splicing page reads: where each lies, or what a pipe held.
SPLICING_FILES: dict[str, Path | bytes] = {}
#: The lesson files named there. They follow the built-in lessons.
LESSONS: list[Lesson] = []
#: How the command line said to read its files.
READ_OPTIONS = ReadOptions()
#: The genes of the files that were named beside a GFA file, by the name of their file.
GENE_FILES: dict[str, list[GeneSpan]] = {}


def serve(host: str, port: int | None, open_browser: bool) -> None:
    """Run until interrupted. With no port, the first free one from 8501 is taken."""
    compiling.start_in_background()
    housekeeping.prepare_process()

    config = tomllib.loads((HOME / ".streamlit" / "config.toml").read_text(encoding="utf-8"))
    settings = dict(_flattened(config)) | {
        "server.address": host,
        "server.headless": not open_browser,
        "server.maxUploadSize": math.ceil(limits.UPLOAD_BYTES.value / 2**20),
        # Without a name to print, Streamlit would ask an outside host for this one's address.
        "browser.serverAddress": "localhost" if host in ("0.0.0.0", "::") else host,
    }
    if port is not None:
        settings["server.port"] = port
    flags = [f"--{name}={value}" for name, value in settings.items()]
    main(["run", str(HOME / "app.py"), *flags], prog_name="streamlit", standalone_mode=False)


def _flattened(table: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    for name, value in table.items():
        if isinstance(value, dict):
            yield from _flattened(value, f"{prefix}{name}.")
        else:
            yield prefix + name, value

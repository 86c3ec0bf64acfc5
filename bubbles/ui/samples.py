"""The sample graphs, and what each one teaches."""

from __future__ import annotations

import tomllib
from functools import cache
from pathlib import Path
from typing import NamedTuple

from bubbles import formats
from bubbles.core.errors import InputError
from bubbles.formats.report import Reading
from bubbles.ui.server import HOME

FOLDER = HOME / "sample_graphs"


class Sample(NamedTuple):
    file: str
    title: str
    topic: str
    teaches: str
    #: The source that shows its point best.
    source: str = ""

    @property
    def stem(self) -> str:
        return Path(self.file).stem


@cache
def catalogue() -> tuple[Sample, ...]:
    entries = tomllib.loads((FOLDER / "catalogue.toml").read_text(encoding="utf-8"))
    return tuple(Sample(**entry) for entry in entries["sample"])


def sample(stem: str) -> Sample:
    """The catalogue's entry. A visitor's text never becomes a path."""
    for entry in catalogue():
        if entry.stem == stem:
            return entry
    raise InputError(f"No sample is named {stem!r}", "Pick one on the Graph page.")


@cache
def read(entry: Sample) -> Reading:
    return formats.read_bytes((FOLDER / entry.file).read_bytes(), entry.file)

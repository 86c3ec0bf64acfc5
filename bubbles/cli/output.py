"""Where a command's results, messages and progress go."""

from __future__ import annotations

import sys
import time
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager
from typing import Any, BinaryIO

import click

from bubbles.core.files import refuse_to_replace, written_whole
from bubbles.core.words import as_one_line
from bubbles.core.work import metered


@contextmanager
def results_to(path: str | None, inputs: Iterable[str | None]) -> Iterator[BinaryIO]:
    """The stream for results, never one of ``inputs``. Work inside the block shows its progress.

    A name that ends as in ``.gz`` gives a compressed file.
    """
    with ExitStack() as stack:
        stream = sys.stdout.buffer
        if path is not None and path != "-":
            from bubbles.formats.destination import compressing

            for given in filter(None, inputs):
                refuse_to_replace(given, path)
            stream = stack.enter_context(written_whole(path))
            stream = stack.enter_context(compressing(stream, path))
        stack.enter_context(showing_progress())
        yield stream


@contextmanager
def showing_progress() -> Iterator[None]:
    """On a terminal, work inside the block shows a progress bar."""
    with ExitStack() as stack:
        if sys.stderr.isatty():
            bar = _ProgressBar()
            stack.callback(bar.close)
            stack.enter_context(metered(bar))
        yield


def note(message: str) -> None:
    click.echo("\n".join(map(as_one_line, message.split("\n"))), err=True)


class _ProgressBar:
    """A meter that stays silent for the first second."""

    def __init__(self) -> None:
        self._shown_from = time.monotonic() + 1
        self._stage = ""
        self._bar: Any = None

    def spend(self, units: int) -> None:
        if self._bar is not None:
            self._bar.update(0)

    def progress(self, stage: str, done: int, total: int | None) -> None:
        if time.monotonic() < self._shown_from:
            return
        if stage != self._stage:
            from tqdm import tqdm

            self.close()
            self._stage = stage
            self._bar = tqdm(desc=stage, total=total, initial=done, leave=False, miniters=0)
        self._bar.update(done - self._bar.n)

    def close(self) -> None:
        if self._bar is not None:
            self._bar.close()

"""Where a command's results and messages go."""

from __future__ import annotations

import json
import os
import sys
import time
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager
from typing import Any, BinaryIO, TypeVar

import click

from bubbles.core.files import written_whole
from bubbles.core.work import metered

Command = TypeVar("Command", bound=Callable[..., Any])

output_option = click.option(
    "-o", "--output", metavar="FILE", help="Write here. The file appears only when complete."
)
count_option = click.option("--count", is_flag=True, help="Print only how many there are.")
limit_option = click.option(
    "--limit", type=click.IntRange(min=0), metavar="N", help="Stop after N bubbles."
)
both_strands_option = click.option(
    "--both-strands", is_flag=True, help="In a sequence graph, list mirror images too."
)


def format_option(*formats: str) -> Callable[[Command], Command]:
    """``--format``, passed as ``output_format``. The first of ``formats`` is the default."""
    return click.option(
        "--format",
        "output_format",
        type=click.Choice(formats),
        default=formats[0],
        show_default=True,
        help="How to write the results.",
    )


@contextmanager
def results_to(path: str | None, inputs: Iterable[str | None] = ()) -> Iterator[BinaryIO]:
    """The stream for results, never one of ``inputs``. Work inside the block shows its progress."""
    if path is not None and os.path.isfile(path):
        for given in filter(None, inputs):
            if os.path.isfile(given) and os.path.samefile(given, path):
                raise click.UsageError(f"{path} is also an input. Write to another file.")
    with ExitStack() as stack:
        to_file = path is not None and path != "-"
        stream = stack.enter_context(written_whole(str(path))) if to_file else sys.stdout.buffer
        if sys.stderr.isatty():
            bar = _ProgressBar()
            stack.callback(bar.close)
            stack.enter_context(metered(bar))
        yield stream


def note(message: str) -> None:
    click.echo(message, err=True)


def write_line(stream: BinaryIO, line: str) -> None:
    stream.write(f"{line}\n".encode(errors="surrogatepass"))


def write_records(
    stream: BinaryIO,
    output_format: str,
    columns: Sequence[str],
    records: Iterable[Mapping[str, Any]],
) -> None:
    """Write JSON Lines with every field, or a TSV table of ``columns``."""
    if output_format != "jsonl":
        write_line(stream, "\t".join(columns))
    write_rows(stream, output_format, columns, records)


def write_rows(
    stream: BinaryIO,
    output_format: str,
    columns: Sequence[str],
    records: Iterable[Mapping[str, Any]],
) -> None:
    """The same, without a header."""
    for record in records:
        if output_format == "jsonl":
            write_line(stream, json.dumps(record, ensure_ascii=False))
        else:
            write_line(stream, "\t".join(tsv_cell(record[column]) for column in columns))


def quoted(text: str, separators: str) -> str:
    """The text as a CSV reader expects it: in quotes only if it would otherwise be split."""
    if text.startswith('"') or any(separator in text for separator in separators):
        return '"' + text.replace('"', '""') + '"'
    return text


def tsv_cell(value: Any) -> str:
    if value is None:
        return ""
    if isinstance(value, bool):
        return "true" if value else "false"
    if isinstance(value, list | tuple):
        value = ",".join(quoted(str(item), ",\r\n") for item in value)
    return quoted(str(value), "\t\r\n")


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

"""The options that several commands share. Those that say how to read are in ``inputs``."""

from __future__ import annotations

from collections.abc import Callable
from functools import wraps
from typing import Any, TypeVar

import click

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


def workers_options(command: Callable[..., None]) -> Callable[..., None]:
    """Add ``--workers`` and ``--scheduler``, and pass them as one argument, ``workers``."""

    @click.option(
        "--workers",
        type=click.IntRange(min=1),
        default=1,
        metavar="N",
        help="Use this many local cores.",
    )
    @click.option("--scheduler", metavar="ADDRESS", help="Use the Dask cluster at this address.")
    @wraps(command)
    def with_workers(workers: int, scheduler: str | None, **options: Any) -> None:
        from bubbles.core.parallel import Workers

        if workers > 1 and scheduler:
            raise click.UsageError("Give --workers or --scheduler, not both.")
        command(workers=Workers(workers, scheduler), **options)

    return with_workers

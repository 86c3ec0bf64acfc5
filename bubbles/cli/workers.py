"""The options that spread work over cores or machines."""

from __future__ import annotations

from collections.abc import Callable
from functools import wraps
from typing import Any

import click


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

"""``bubbles compile``: make all machine code now, so that no later run waits for it."""

from __future__ import annotations

import os

import click

from bubbles.cli.output import note, showing_progress


@click.command("compile")
@click.option(
    "--workers",
    type=click.IntRange(min=1),
    metavar="N",
    help="Use this many cores. The default is all of them, up to four.",
)
def command(workers: int | None) -> None:
    """Compile every kernel now, as for a container image.

    The code is kept in the folder that BUBBLES_CACHE names, or else in ~/.cache/bubble-explorer.
    It runs on any processor of the same architecture.
    """
    from bubbles.core.kernel_cache import folder
    from bubbles.core.parallel import Workers
    from bubbles.core.precompile import compile_all

    with showing_progress():
        compiled, total = compile_all(Workers(workers or min(os.cpu_count() or 1, 4)))
    note(f"All {total} kernels are ready in {folder()}. This run compiled {compiled} of them.")

"""``bubbles exercises``: a sheet to print, or a page that marks the answers."""

from __future__ import annotations

from pathlib import Path

import click

from bubbles.cli.output import results_to


@click.command("exercises", short_help="Write a sheet of exercises, with the answers apart.")
@click.option(
    "--kind",
    "kinds",
    multiple=True,
    metavar="KIND",
    help="bubbles, blocked, superbubble, sum, repair or tree. Give several, or none for all.",
)
@click.option("--seed", type=int, default=1, show_default=True, help="The first seed.")
@click.option(
    "--count",
    type=click.IntRange(1, 100),
    default=1,
    show_default=True,
    metavar="N",
    help="How many of each kind. They take the seeds that follow.",
)
@click.option("--answers", metavar="FILE", help="Write the answers here, and not after the tasks.")
@click.option("--interactive", is_flag=True, help="Write a page that marks each answer at once.")
@click.option("-o", "--output", metavar="FILE", help="The HTML file to write.")
def command(
    kinds: tuple[str, ...],
    seed: int,
    count: int,
    answers: str | None,
    interactive: bool,
    output: str | None,
) -> None:
    """Make exercises from a seed, as one HTML file that needs no network."""
    from bubbles.teaching.exercises import KINDS, make
    from bubbles.teaching.exercises.page import page_html, sheet_html

    if answers and Path(answers).resolve() == Path(output or "-").resolve():
        raise click.UsageError("The tasks and the answers need two different files.")
    for path in filter(None, (output, answers)):
        if Path(path).suffix.lower() not in ("", ".html", ".htm"):
            raise click.UsageError(f"{path}: the name must end in .html. Print that for a PDF.")
    exercises = [make(kind, seed + more) for kind in kinds or KINDS for more in range(count)]
    with results_to(output, []) as stream:
        page = page_html(exercises) if interactive else sheet_html(exercises, answers=not answers)
        stream.write(page.encode())
        if answers:
            with results_to(answers, []) as key:
                key.write(sheet_html(exercises, tasks=False).encode())

"""``bubbles grade``: test someone's program against ours."""

from __future__ import annotations

import json
import os
from pathlib import Path

import click

from bubbles.cli.options import format_option, output_option
from bubbles.cli.output import note, results_to
from bubbles.core.errors import OptionError


@click.command(
    "grade",
    short_help="Test a program of your own against ours.",
    context_settings={"allow_interspersed_args": False},
)
@click.option(
    "--algorithm",
    type=click.Choice(["superbubbles", "enumerate"]),
    required=True,
    help="What the program lists.",
)
@click.option("--seed", type=int, default=0, help="The seed of the random graphs.")
@click.option(
    "--graphs",
    type=click.IntRange(0, 100_000),
    default=60,
    show_default=True,
    metavar="N",
    help="How many random graphs follow the known traps.",
)
@click.option(
    "--timeout",
    type=float,
    default=10,
    show_default=True,
    metavar="SECONDS",
    help="How long the program may take on one graph.",
)
@click.option("--score", is_flag=True, help="Run every graph, and give credit by kind of graph.")
@click.option(
    "--delay", is_flag=True, help="Add large graphs, on which a naive method runs out of time."
)
@click.option("--player", metavar="OUT.html", help="Write the player for the failing graph.")
@format_option("text", "jsonl")
@output_option
@click.argument("program", nargs=-1, required=True, metavar="-- PROGRAM...")
def command(
    algorithm: str,
    seed: int,
    graphs: int,
    timeout: float,
    score: bool,
    delay: bool,
    player: str | None,
    output_format: str,
    output: str | None,
    program: tuple[str, ...],
) -> None:
    """Run PROGRAM on many small graphs, and show a minimal one on which it fails.

    The program gets the path of an edge list as its last argument, and the same list on standard
    input. It prints a line for each result, in any order: ENTRANCE EXIT for a superbubble, or two
    legs such as s,a,t s,t for a bubble. The exit status is 0 if all is right, and 1 if not.

    The program runs with your own rights, so run only what you trust.
    """
    from bubbles.core.files import refuse_to_replace
    from bubbles.teaching.grading import report
    from bubbles.teaching.grading.grader import Grader
    from bubbles.teaching.grading.program import Program
    from bubbles.teaching.grading.tasks import TASKS

    if not timeout > 0:
        raise click.UsageError("--timeout must be a positive number of seconds.")
    if player and Path(player).suffix.lower() not in (".html", ".htm"):
        raise click.UsageError(f"{player}: the name of the player must end in .html.")
    if player and output and Path(player).resolve() == Path(output).resolve():
        raise click.UsageError("--player and --output need two different files.")
    own_files = [word for word in program if os.path.isfile(word)]
    for given in own_files:
        if player:
            refuse_to_replace(given, player)
    with results_to(output, own_files) as stream:
        grader = Grader(TASKS[algorithm], Program(program, timeout).run)
        try:
            grade = grader.grade(seed, graphs, score=score, delay=delay)
        except OptionError as error:
            raise click.UsageError(str(error)) from None
        if output_format == "jsonl":
            stream.write(f"{json.dumps(report.record(algorithm, grade))}\n".encode())
        else:
            stream.write(report.commented_edge_list(algorithm, grade).encode())
        stream.flush()
    if grade.failure and player:
        with results_to(player, []) as stream:
            stream.write(report.player_html(algorithm, grade.failure).encode())
    note(report.summary(grade))
    if score:
        note(report.score_sentence(grade))
    if grade.failure:
        raise click.exceptions.Exit(1)

"""``bubbles animate``: the step-through player as one offline file, or as pictures."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING

import click

from bubbles.cli.inputs import GraphFile, graph_input, leg_names
from bubbles.cli.output import note, results_to
from bubbles.core.generator_methods import METHODS

if TYPE_CHECKING:
    from bubbles.drawing.palette import Theme


@click.command(short_help="Write the step-through player as one offline file.")
@graph_input
@click.option(
    "--algorithm",
    default="enumerate",
    show_default=True,
    metavar="NAME",
    help="enumerate, once (each bubble once), twinned (building G′ₛ), johnson, "
    "count (with two pebbles), generator, decompose or superbubbles.",
)
@click.option("--source", metavar="V", help="The source to search from. By default a telling one.")
@click.option(
    "--method",
    type=click.Choice(METHODS),
    default="dfs",
    show_default=True,
    help="The generator to build, or to decompose over.",
)
@click.option("--seed", type=int, default=0, help="The seed of scan-first search.")
@click.option(
    "--leg",
    "legs",
    multiple=True,
    metavar="s,a,t",
    help="Give two: the bubble to decompose. By default a telling one.",
)
@click.option(
    "--variant",
    default="",
    metavar="NAME",
    help="Run a broken variant beside it: twin-first, no-blocking, pruning, no-twinning or sung.",
)
@click.option("--step", type=int, default=0, help="The step to open at, to draw, or to start from.")
@click.option("--last-step", type=int, help="The last step of a GIF or a table.")
@click.option("--table", is_flag=True, help="Write the steps as a table to print, answers apart.")
@click.option(
    "--theme",
    type=click.Choice(["light", "dark"]),
    default="light",
    help="The colours of a picture. The player follows its reader's setting.",
)
@click.option(
    "-o",
    "--output",
    metavar="FILE",
    help="OUT.html for the player, OUT.svg or OUT.png for one step, OUT.gif for a run.",
)
def command(
    graph_file: GraphFile,
    algorithm: str,
    source: str | None,
    method: str,
    seed: int,
    legs: tuple[str, ...],
    variant: str,
    step: int,
    last_step: int | None,
    table: bool,
    theme: Theme,
    output: str | None,
) -> None:
    """Step through an algorithm on the graph in FILE, in a page that needs no network."""
    from bubbles.teaching.player import files, film
    from bubbles.teaching.player.choices import options_by_name
    from bubbles.teaching.player.show import prepare

    kind = files.kind_of(Path(output or "-"))
    if table and kind != "html":
        raise click.UsageError("A table is written as HTML, so its name must end in .html.")
    kind = "table" if table else kind
    graph = graph_file.read(lean=True).graph
    options = options_by_name(graph, source, method, seed, [leg_names(graph, leg) for leg in legs])
    with results_to(output, [graph_file.path]) as stream:
        show = prepare(graph, algorithm, options, variant)
        stream.write(files.render(show, kind, step, last_step, theme))
    for notice in show.notices:
        note(notice)
    if kind in ("gif", "table") and last_step is None and step + film.MOST_FRAMES < show.length:
        name = "table" if table else "GIF"
        note(f"The {name} is cut after {film.MOST_FRAMES} steps. Choose others with --step.")

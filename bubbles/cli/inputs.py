"""The FILE argument of the commands, and the options that say how to read it."""

from __future__ import annotations

import csv
from collections.abc import Callable
from functools import wraps
from typing import TYPE_CHECKING, Any, NamedTuple

import click

from bubbles import formats
from bubbles.cli.output import note
from bubbles.formats.options import ReadOptions
from bubbles.formats.registry import READABLE

if TYPE_CHECKING:
    from bubbles.core.graph import Graph
    from bubbles.formats.report import Notes, Reading

Command = Callable[..., None]

parallel_arcs_option = click.option(
    "--parallel-arcs",
    type=click.Choice(["merge", "split"]),
    default="merge",
    show_default=True,
    help="Count a repeated arc once, or put a vertex on each copy. Links are always merged.",
)
_OPTIONS = (
    click.option(
        "--input-format",
        metavar="NAME",
        help=f"Read as this format, rather than detect it: {', '.join(READABLE)}.",
    ),
    click.option("--encoding", metavar="NAME", help="The text's encoding, such as cp1252."),
    click.option(
        "--delimiter",
        metavar="TEXT",
        help="Between a table's cells: tab, space, comma, semicolon, arrow, mixed or a character.",
    ),
    click.option(
        "--header/--no-header", default=None, help="Whether a table's first row names its columns."
    ),
    click.option(
        "--columns",
        metavar="TAIL,HEAD",
        help="The columns that hold the arcs, by name or by number from 1. A third is the weight.",
    ),
    click.option(
        "--skip-lines",
        type=click.IntRange(min=0),
        default=0,
        metavar="N",
        help="Leave out the first N lines of a table.",
    ),
    click.option("--sheet", metavar="NAME", help="The sheet of a workbook, by name or number."),
    click.option("--gene", metavar="G", help="In an annotation, read only this gene."),
    click.option(
        "--undirected",
        type=click.Choice(["both", "forward"]),
        help="Read an undirected edge as an arc each way, or as one arc in the order written.",
    ),
    parallel_arcs_option,
    click.option(
        "--doubled/--no-doubled",
        default=None,
        help="Whether v+ and v- are the two strands of one segment, if the file does not say.",
    ),
)


class GraphFile(NamedTuple):
    path: str
    options: ReadOptions

    def read(self, *, lean: bool = False, keeps_tags: bool = True) -> Reading:
        """Read the file, and warn of all that was doubtful in it."""
        reading = formats.read(self.path, self.options._replace(lean=lean, keeps_tags=keeps_tags))
        warn(reading.report.notes)
        return reading

    def read_for_check(self) -> Reading:
        """Read what there is of the file. Its faults are left for the check to list."""
        return formats.read(self.path, self.options._replace(salvage=True, validate=True))


def warn(notes: Notes) -> None:
    for sentence in notes.warnings():
        note(f"Warning: {sentence}")


def leg_names(graph: Graph, leg: str) -> list[str]:
    """The names in a ``--leg``. A space beside a comma is no part of a name that lacks it."""
    try:
        names = next(csv.reader([leg]), [])
    except csv.Error as error:
        raise click.BadParameter(f"cannot split {leg!r}: {error}", param_hint="--leg") from None
    return [name if name in graph.names else name.strip() for name in names]


def reading_options(command: Command) -> Command:
    """Add the reading options, and pass them as one argument, ``read_options``."""

    @wraps(command)
    def with_options(input_format: str | None, columns: str | None, **given: Any) -> None:
        chosen = {name: given.pop(name) for name in ReadOptions._fields if name in given}
        names = tuple(name.strip() for name in columns.split(",")) if columns else None
        command(read_options=ReadOptions(input_format, columns=names, **chosen), **given)

    decorated: Command = with_options
    for option in reversed(_OPTIONS):
        decorated = option(decorated)
    return decorated


def graph_input(command: Command) -> Command:
    """Add FILE and the reading options, and pass them as one argument, ``graph_file``."""

    @wraps(command)
    def with_file(file: str, read_options: ReadOptions, **given: Any) -> None:
        command(graph_file=GraphFile(file, read_options), **given)

    return click.argument("file")(reading_options(with_file))

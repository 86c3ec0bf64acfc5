"""``bubbles map``: the whole graph as a picture, a page, or its layout."""

from __future__ import annotations

import json
from pathlib import Path
from typing import TYPE_CHECKING, BinaryIO

import click

from bubbles.cli.inputs import GraphFile, graph_input
from bubbles.cli.output import note, results_to

if TYPE_CHECKING:
    from bubbles.algorithms.segments import Segments
    from bubbles.drawing.palette import Theme

_FORMATS = "svg", "png", "html", "jsonl"


@click.command("map", short_help="Draw the whole graph, with its bubbles marked.")
@click.option(
    "--colour",
    "--color",
    metavar="C",
    help="coverage, length, component, depth (of nesting), paths, random, 'strong component', "
    "a GFA tag, or a CSV file as Bandage reads it. By default coverage, if known.",
)
@click.option(
    "--colour-column",
    metavar="NAME",
    help="The column of that file that colours. By default Colour, or else the second.",
)
@click.option(
    "--label-column",
    "label_columns",
    multiple=True,
    metavar="NAME",
    help="A column of that file to write beside the names. Repeatable. By default all others.",
)
@click.option("--seed", type=int, default=0, metavar="N", help="Another seed, another layout.")
@click.option("--path", "paths", multiple=True, metavar="NAME", help="Light this path. Repeatable.")
@click.option(
    "--min-coverage",
    type=click.FloatRange(min=0),
    default=0,
    metavar="X",
    help="Hide the segments of lower coverage, and mark the superbubbles of the rest.",
)
@click.option(
    "--mark",
    type=click.Choice(["superbubbles", "sites"]),
    help="What to shade. By default sites if the graph has a reference, and else superbubbles.",
)
@click.option(
    "--reference",
    metavar="NAME",
    help="The path or sample that gives positions. By default one is proposed, and '' takes none.",
)
@click.option(
    "--genes",
    metavar="FILE",
    help="Draw the genes of this BED, GTF or GFF3 file, on the reference or on segments.",
)
@click.option(
    "--theme",
    type=click.Choice(["light", "dark"]),
    default="light",
    help="The colours of a picture. The page follows its reader's setting.",
)
@click.option(
    "--format",
    "output_format",
    type=click.Choice(_FORMATS),
    help="By default as the name after -o ends. jsonl lists each segment's points.",
)
@click.option("-o", "--output", metavar="FILE", help="OUT.svg, OUT.png, or an offline OUT.html.")
@graph_input
def command(
    graph_file: GraphFile,
    colour: str | None,
    colour_column: str | None,
    label_columns: tuple[str, ...],
    seed: int,
    paths: tuple[str, ...],
    min_coverage: float,
    mark: str | None,
    reference: str | None,
    genes: str | None,
    theme: Theme,
    output_format: str | None,
    output: str | None,
) -> None:
    """Draw all of the graph in FILE. A segment is a line, as long as its bases call for."""
    from bubbles.algorithms.segments import Segments

    kind = output_format or Path(output or "").suffix.lower().removeprefix(".")
    if kind not in _FORMATS:
        raise click.UsageError("Give -o OUT.svg, -o OUT.png or -o OUT.html, or give --format.")
    with results_to(output, [graph_file.path, colour, genes]) as stream:
        segments = Segments(graph_file.read().graph)
        if kind == "jsonl":
            _write_layout(stream, segments, seed)
            return
        from bubbles.drawing.saving import as_bytes
        from bubbles.map import files

        choices = files.MapChoices(
            colour=colour,
            seed=seed,
            paths=paths,
            least_coverage=min_coverage,
            mark=mark,
            reference=reference,
            genes=genes,
            colour_column=colour_column,
            label_columns=label_columns,
            encoding=graph_file.options.encoding,
        )
        content = files.map_content(segments, choices, lambda text: note(f"Warning: {text}"))
        if kind == "png":
            stream.write(files.map_png(content, theme))
        elif kind == "svg":
            stream.write(as_bytes(files.map_svg(content, theme)))
        else:
            stream.write(as_bytes(files.map_html(content, Path(graph_file.path).name)))


def _write_layout(stream: BinaryIO, segments: Segments, seed: int) -> None:
    from bubbles.map.layout.whole import lay_out

    for name, points in zip(segments.names, lay_out(segments, seed).lines(), strict=True):
        stream.write(json.dumps({"name": name, "points": points}).encode() + b"\n")

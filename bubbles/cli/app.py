"""``bubbles app``: start the app."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING

import click

from bubbles.cli.inputs import reading_options, warn

if TYPE_CHECKING:
    from bubbles.formats import ReadOptions


@click.command("app")
@click.argument("files", metavar="[FILE]...", nargs=-1)
@click.option(
    "--port", type=click.IntRange(1, 65535), help="The default is the first free one from 8501."
)
@click.option(
    "--host",
    default="localhost",
    show_default=True,
    help="The address to listen on. 0.0.0.0 lets other machines in.",
)
@click.option("--no-browser", is_flag=True, help="Do not open the app in a browser.")
@reading_options
def command(
    files: tuple[str, ...], port: int | None, host: str, no_browser: bool, read_options: ReadOptions
) -> None:
    """Start the app, with these files loaded.

    A BED or GTF file beside a GFA file gives its genes.
    """
    import os
    import sys

    from bubbles import formats
    from bubbles.biology.inputs import Inputs
    from bubbles.formats.gene_spans import gene_files_among, read_gene_spans
    from bubbles.formats.source import Source
    from bubbles.ui import server

    sources = [Source.from_path(path, read_options.encoding) for path in files]
    for source, path in zip([*sources], files, strict=True):
        if path in gene_files_among(files):
            server.GENE_FILES[Path(path).name] = read_gene_spans(source)
            if source.plain_name.lower().endswith(
                ".bed"
            ):  # It need not have a transcript's columns.
                sources.remove(source)
    inputs = Inputs.of(sources, read_options.format)
    for_splicing = [*inputs.annotations, *inputs.junctions, *inputs.sequences]
    # Beside counts or reads, a plain table gives groups of samples. Otherwise it is an edge list.
    if inputs.junctions or inputs.sequences:
        for_splicing += [table for table in inputs.tables if formats.detect(table).name == "edges"]
    for source in sources:
        name = Path(source.name).name
        while name in server.GRAPHS or name in server.OTHER_FILES:
            name += "′"
        kind = read_options.format or formats.detect(source).name
        if source in for_splicing:
            server.OTHER_FILES[name] = kind, b"".join(source.chunks())
        if source in inputs.annotations or source not in for_splicing:
            server.GRAPHS[name] = formats.read_source(source, read_options._replace(validate=True))
            warn(server.GRAPHS[name].report.notes)
    has_screen = sys.platform != "linux" or bool({"DISPLAY", "WAYLAND_DISPLAY"} & set(os.environ))
    server.serve(host, port, open_browser=has_screen and not no_browser)

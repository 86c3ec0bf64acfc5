"""``bubbles app``: start the app."""

from __future__ import annotations

from collections import Counter
from pathlib import Path
from typing import TYPE_CHECKING

import click

from bubbles.cli.inputs import reading_options, warn

if TYPE_CHECKING:
    from bubbles.formats import ReadOptions
    from bubbles.formats.source import Source
    from bubbles.splicing.inputs.roles import Inputs

# The splice graphs of a larger annotation would hold up the start. The Splicing page opens any one.
_QUICK_ANNOTATION_BYTES = 2**20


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

    A BED or GTF file beside a GFA file gives its genes. An annotation with alignments opens on the
    Splicing page at once, and is read from there. A .toml file is a lesson.
    """
    import os
    import sys

    from bubbles import formats
    from bubbles.formats.source import Source
    from bubbles.splicing.inputs.roles import Inputs
    from bubbles.teaching.course.reader import read_lesson
    from bubbles.ui import server
    from bubbles.variant_sites.gene_spans import gene_files_among, read_gene_spans

    lessons = [path for path in files if path.lower().endswith(".toml")]
    for path in lessons:
        server.LESSONS.append(read_lesson(Source.from_path(path, read_options.encoding)))
        for warning in server.LESSONS[-1].warnings:
            click.echo(f"Warning: {warning}", err=True)
    files = tuple(path for path in files if path not in lessons)
    sources = [Source.from_path(path, read_options.encoding) for path in files]
    for source, path in zip([*sources], files, strict=True):
        if path in gene_files_among(files):
            server.GENE_FILES[Path(path).name] = read_gene_spans(source)
            warn(source.notes)
            # It need not have a transcript's columns.
            if source.plain_name.lower().endswith(".bed"):
                sources.remove(source)
    inputs = Inputs.of(sources, read_options.format)
    for_splicing = [source for source in sources if _is_for_splicing(source, inputs)]
    for source, name in zip(for_splicing, _short_names(for_splicing), strict=True):
        with source.open() as stream:
            server.SPLICING_FILES[name] = Path(source.path) if source.path else stream.read()
    server.READ_OPTIONS = read_options
    for source in sources:
        is_quick = source.size <= _QUICK_ANNOTATION_BYTES and not inputs.alignments
        is_graph_too = source in inputs.annotations and (is_quick or read_options.gene)
        if is_graph_too or source not in for_splicing:
            name = Path(source.name).name
            while name in server.GRAPHS:
                name += "′"
            server.GRAPHS[name] = formats.read_source(source, read_options._replace(validate=True))
            warn(server.GRAPHS[name].report.notes)
    has_screen = sys.platform != "linux" or bool({"DISPLAY", "WAYLAND_DISPLAY"} & set(os.environ))
    server.serve(host, port, open_browser=has_screen and not no_browser)


def _is_for_splicing(source: Source, inputs: Inputs) -> bool:
    from bubbles import formats

    is_graph = source in inputs.tables and formats.detect(source).name not in ("edges", "excel")
    return source in inputs.for_splicing and not is_graph


def _short_names(sources: list[Source]) -> list[str]:
    """Visitors see a file's folder only where that tells files apart, or names a sample."""
    from bubbles.splicing.inputs.sample_names import sample_name

    paths = [Path(source.name) for source in sources]
    uses = Counter(path.name for path in paths)
    needed = {
        path.parent
        for source, path in zip(sources, paths, strict=True)
        if uses[path.name] > 1 or not path.name.startswith(sample_name(source))
    }
    names = ["/".join(path.parts[-2:]) if path.parent in needed else path.name for path in paths]
    return names if len(set(names)) == len(names) else [source.name for source in sources]

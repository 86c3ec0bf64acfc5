"""``bubbles course``: lessons as a page that needs no server."""

from __future__ import annotations

from pathlib import Path

import click

from bubbles.cli.output import note, results_to
from bubbles.core.errors import OptionError
from bubbles.core.words import counted


@click.command(short_help="Write the lessons as static pages.")
@click.argument("files", metavar="[LESSON]...", nargs=-1)
@click.option("-o", "--output", metavar="FOLDER", required=True, help="Write index.html here.")
@click.option("--title", metavar="TEXT", help="The heading of the course.")
@click.option(
    "--sources", is_flag=True, help="Write the built-in lesson files too, to start your own from."
)
@click.option("--encoding", metavar="NAME", help="The files' encoding, such as cp1251.")
def command(
    files: tuple[str, ...], output: str, title: str | None, sources: bool, encoding: str | None
) -> None:
    """Write the lessons, or those in the given files, as pages that need no server or network.

    Open FOLDER/index.html, or put the folder on any web host. FOLDER/notes.html is the whole
    course as one article, to print.
    """
    from bubbles.formats.source import Source
    from bubbles.teaching.course.page import static_pages
    from bubbles.teaching.course.reader import built_in_files, built_in_lessons, read_lesson

    lessons = [
        read_lesson(Source.from_path(path, encoding)) for path in files
    ] or built_in_lessons()
    for lesson in lessons:
        for warning in lesson.warnings:
            note(f"Warning: {warning}")
    heading = title or (lessons[0].title if len(lessons) == 1 else "Lessons")
    folder = Path(output)
    if folder.exists() and not folder.is_dir():
        raise OptionError(f"{folder} is a file. Give the name of a folder.")
    copies = {folder / file.name: file.read_bytes() for file in built_in_files() if sources}
    for path, content in copies.items():
        if path.exists() and path.read_bytes() != content:
            raise OptionError(
                f"{path} differs from the built-in lesson. Move it, or leave out --sources."
            )
    pages = {folder / name: text.encode() for name, text in static_pages(lessons, heading).items()}
    for path, content in (pages | copies).items():
        path.parent.mkdir(parents=True, exist_ok=True)
        with results_to(str(path), files if path in pages else []) as stream:
            stream.write(content)
    stops = [stop for lesson in lessons for stop in lesson.stops]
    for stop in stops:
        for notice in stop.run.show.notices if stop.run else ():
            note(f"{stop.title}: {notice}")
    size = f"{counted(len(lessons), 'lesson')} with {counted(len(stops), 'stop')}"
    note(f"Wrote {size}. Open {folder / 'index.html'}.")

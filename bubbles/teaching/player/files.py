"""A show as a file, of the kind that its name asks for."""

from __future__ import annotations

from pathlib import Path

from bubbles.drawing.palette import Theme
from bubbles.drawing.saving import format_of, save_picture
from bubbles.teaching.player import film
from bubbles.teaching.player.page import to_html
from bubbles.teaching.player.printing import table_html
from bubbles.teaching.player.show import Show

KINDS = "html", "svg", "png", "gif"


def kind_of(path: Path) -> str:
    if path.suffix.lower() in ("", ".htm"):
        return "html"
    return format_of(path, KINDS)


def render(
    show: Show, kind: str, step: int = 0, last_step: int | None = None, theme: Theme = "light"
) -> bytes:
    """The player that opens at ``step``, a picture of it, or a film or table that starts there."""
    if kind == "table":
        return table_html(show, step, last_step).encode()
    if kind == "gif":
        return film.to_gif(show, film.frames_from(show, step, last_step), theme)
    if kind == "png":
        return film.step_png(show, step, theme)
    if kind == "svg":
        return film.step_svg(show, step, theme).encode()
    return to_html(show, step).encode()


def save(show: Show, path: Path, step: int, last_step: int | None, theme: Theme) -> None:
    save_picture(path, render(show, kind_of(path), step, last_step, theme))

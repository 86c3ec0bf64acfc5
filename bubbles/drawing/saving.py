"""Pictures as files: the format that a name asks for, and saving them."""

from __future__ import annotations

import os
from collections.abc import Sequence
from pathlib import Path

from bubbles.core.errors import OptionError
from bubbles.core.files import written_whole

MEDIA_TYPES = {
    "svg": "image/svg+xml",
    "png": "image/png",
    "pdf": "application/pdf",
    "gif": "image/gif",
    "html": "text/html",
}


def format_of(path: str | os.PathLike[str], formats: Sequence[str]) -> str:
    """The one of ``formats`` that the name ends in.

    >>> format_of("figure.PDF", ["svg", "pdf"])
    'pdf'
    """
    ending = Path(path).suffix.lower()
    if ending.removeprefix(".") not in formats:
        *others, last = (f".{each}" for each in formats)
        endings = f"{', '.join(others)} or {last}"
        raise OptionError(f"{os.fspath(path)} names no picture format. It must end in {endings}.")
    return ending.removeprefix(".")


def as_bytes(content: str | bytes) -> bytes:
    return content if isinstance(content, bytes) else content.encode(errors="replace")


def save_picture(path: str | os.PathLike[str], content: str | bytes) -> None:
    """The file appears only when it is complete."""
    with written_whole(path) as stream:
        stream.write(as_bytes(content))

"""Writing a file so that it appears whole or not at all, and never in place of an input."""

from __future__ import annotations

import os
import stat
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from bubbles.core.errors import OptionError


def refuse_to_replace(original: str, path: str) -> None:
    if os.path.isfile(original) and os.path.isfile(path) and os.path.samefile(original, path):
        raise OptionError(f"{path} is the input, and some of it could be lost. Give another name.")


@contextmanager
def written_whole(path: str | os.PathLike[str]) -> Iterator[BinaryIO]:
    """A stream whose content replaces ``path`` only when the block ends without an error."""
    given = Path(path)
    is_descriptor = str(given).startswith(("/dev/std", "/dev/fd/"))
    if is_descriptor or (given.exists() and not given.is_file()):  # These cannot be replaced.
        with given.open("ab") as stream:
            yield stream
        return
    target = given.resolve()
    draft = target.with_name(f".{target.name[:100]}.{os.urandom(6).hex()}.part")
    try:
        unnamed = _open_unnamed(target.parent)
        with unnamed or draft.open("xb") as stream:
            yield stream
            stream.flush()
            os.fsync(stream.fileno())
            if unnamed:
                _name(stream, draft)
        with suppress(FileNotFoundError):
            draft.chmod(stat.S_IMODE(target.stat().st_mode))
        draft.replace(target)
    except OSError as error:
        if error.filename == str(draft):
            error.filename = str(given)
        raise
    finally:
        with suppress(OSError):
            draft.unlink()


def _open_unnamed(folder: Path) -> BinaryIO | None:
    """On Linux, a file with no name yet, so that even a killed process leaves nothing behind."""
    if not hasattr(os, "O_TMPFILE") or not os.path.isdir("/proc/self/fd"):
        return None
    try:
        return open(os.open(folder, os.O_TMPFILE | os.O_WRONLY, 0o666), "wb")
    except OSError:
        return None


def _name(stream: BinaryIO, path: Path) -> None:
    # Only with a folder's descriptor does os.link follow the link in /proc.
    descriptors = os.open("/proc/self/fd", os.O_RDONLY)
    try:
        os.link(str(stream.fileno()), path, src_dir_fd=descriptors, follow_symlinks=True)
    finally:
        os.close(descriptors)

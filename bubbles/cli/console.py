"""What a Unix shell and terminal do for a command, and Windows leaves to the command itself."""

from __future__ import annotations

import codecs
import io
import os
import sys
import unicodedata
from collections.abc import Sequence

_SPELLED = {
    "⟨": "<", "⟩": ">", "→": "->", "←": "<-", "′": "'", "−": "-", "–": "-", "≤": "<=", "≥": ">=",
    "Δ": "Delta", "∞": "infinity", "×": "x", "·": "-", "“": '"', "”": '"', "’": "'",
}  # fmt: skip


def tolerate_narrow_encodings() -> None:
    """Spell out the signs that the console's encoding lacks, as cp1252 does on Windows pipes.

    Results are written as bytes, so they stay UTF-8.
    """
    codecs.register_error("bubbles.spell", _spell)
    for stream in sys.stdout, sys.stderr:
        if isinstance(stream, io.TextIOWrapper) and stream.encoding.lower() != "utf-8":
            stream.reconfigure(errors="bubbles.spell")


def expand_wildcards(args: Sequence[str]) -> list[str]:
    """On Windows, turn ``*.bam`` into the files that match. A pattern with none stays as it is."""
    if sys.platform != "win32":
        return list(args)
    from glob import glob

    expanded = []
    for arg in args:
        is_pattern = ("*" in arg or "?" in arg) and not os.path.exists(arg)
        # A bracket is part of a name on Windows, and no wildcard.
        expanded += (is_pattern and sorted(glob(arg.replace("[", "[[]")))) or [arg]
    return expanded


def _spell(error: UnicodeError) -> tuple[str, int]:
    if not isinstance(error, UnicodeEncodeError):
        raise error
    sign = error.object[error.start]
    spelled = _SPELLED.get(sign) or unicodedata.normalize("NFKC", sign)
    return spelled.encode("ascii", "backslashreplace").decode(), error.start + 1

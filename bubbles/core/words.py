"""Small pieces of English that every layer's messages need."""

from __future__ import annotations


def counted(count: int, noun: str, plural: str = "") -> str:
    """A number with its noun.

    >>> counted(1, "arc"), counted(1200, "vertex", "vertices")
    ('1 arc', '1,200 vertices')
    """
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"

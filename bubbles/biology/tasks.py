"""Small pieces of work, gathered into tasks that are worth sending to a worker."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import TypeVar

Piece = TypeVar("Piece")


def in_batches(
    pieces: Iterable[Piece], size: Callable[[Piece], int], full: int
) -> list[list[Piece]]:
    """
    >>> in_batches(["ab", "c", "defg", "h"], len, 3)
    [['ab', 'c'], ['defg'], ['h']]
    """
    batches: list[list[Piece]] = []
    filled = full
    for piece in pieces:
        if filled >= full:
            batches.append([])
            filled = 0
        batches[-1].append(piece)
        filled += size(piece)
    return batches

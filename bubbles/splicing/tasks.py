"""Small pieces of work as tasks that are worth sending to a worker, and the results of one."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from itertools import islice
from typing import TypeVar

from bubbles.core.limits import RESULTS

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


def gathered(results: Iterable[Piece], what: str) -> list[Piece]:
    """All of them, unless they are past the limit. ``what`` names their number in the refusal."""
    held = list(islice(results, RESULTS.value + 1))
    RESULTS.check(len(held), what)
    return held

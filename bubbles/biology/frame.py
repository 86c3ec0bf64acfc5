"""What a difference in length does to the reading frame."""

from __future__ import annotations

from typing import NamedTuple


class Frame(NamedTuple):
    #: ``kept``, ``shifted``, ``noncoding``, or ``ends`` when the forms start or end apart.
    effect: str
    sentence: str


def frame_by_length(difference: int) -> Frame:
    """
    >>> frame_by_length(87).sentence
    'The forms differ by 87 bases, a multiple of 3: the reading frame is kept.'
    """
    if not difference:
        return Frame("kept", "The forms are equally long: the reading frame is kept.")
    differ = f"The forms differ by {abs(difference):,} base{'s' * (abs(difference) > 1)}"
    if difference % 3:
        return Frame("shifted", f"{differ}, not a multiple of 3: the reading frame is shifted.")
    return Frame("kept", f"{differ}, a multiple of 3: the reading frame is kept.")

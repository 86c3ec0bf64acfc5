"""One event as another tool reports it."""

from __future__ import annotations

import math
from typing import NamedTuple

from bubbles.formats.annotations.genes import Span
from bubbles.formats.junctions.rows import MISSING
from bubbles.formats.report import shown
from bubbles.formats.source import Source


class FormOutline(NamedTuple):
    """What a tool says of one form, counted from 1 with both ends included."""

    introns: tuple[Span, ...]
    #: Stretches that lie within one of its exons.
    exonic: tuple[Span, ...] = ()


class ToolRow(NamedTuple):
    tool: str
    file: str
    line: int
    id: str
    gene: str
    type: str
    chromosome: str
    strand: str
    #: The form whose share the tool gives, and the other. There are none if the row has no place.
    forms: tuple[FormOutline, ...]
    #: The outer edges of exons that it names. They choose among events with the same introns.
    edges: tuple[int, ...]
    psi: dict[str, float | None]
    delta: float | None = None
    #: Which way round the difference is taken, in words.
    delta_meaning: str = ""
    p: float | None = None
    q: float | None = None


def between(one: int, other: int) -> Span:
    """The intron between the facing edges of two exons."""
    return min(one, other) + 1, max(one, other) - 1


def number(source: Source, text: str, what: str, line: int, low: float = 0) -> float | None:
    """A share or a difference of two, from ``low`` to 1, or None where the tool has none."""
    if text.strip() in MISSING:
        return None
    try:
        value = float(text)
    except ValueError:
        value = math.nan
    if not low - 1e-6 <= value <= 1 + 1e-6:
        remedy = "Give the table as the tool wrote it."
        raise source.error(f"the {what} {shown(text)} is no number from {low} to 1", remedy, line)
    return value

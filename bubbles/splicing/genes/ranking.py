"""Each gene's most telling event, for a list of the genes that are worth a look."""

from __future__ import annotations

from typing import NamedTuple

from bubbles.formats.annotations.genes import Gene
from bubbles.splicing.statistics.inclusion import Inclusion


class Ranked(NamedTuple):
    gene: Gene
    event_id: str
    #: The contrast's signed difference, or without one the range over the groups.
    delta: float | None
    p: float | None
    q: float | None
    support: float


def merit(inclusion: Inclusion) -> tuple[float, float, float]:
    """Lowest first: by p-value, then by a difference that the reads bear out, then by support."""
    if contrast := inclusion.contrast:
        p = 2 if contrast.p is None else contrast.p
        return p, -abs(contrast.delta or 0), -inclusion.support
    return 2, -(inclusion.delta or 0) * inclusion.differs, -inclusion.support

"""Splitting a bubble in two by paths that both halves share, so that they cancel in the sum.

Acuña et al. (2021), A family of tree-based generators for bubbles in directed graphs.
https://doi.org/10.7155/jgaa.00572
"""

from __future__ import annotations

from typing import NamedTuple

from bubbles.core.bubble import Bubble

Path = tuple[int, ...]


class Split(NamedTuple):
    #: "along", "across", "cycle" or "entries".
    case: str
    chords: tuple[Path, ...]
    halves: tuple[Bubble[int], Bubble[int]]


def by_chord(bubble: Bubble[int], chord: Path) -> Split:
    """Propositions 1 and 2, for a chord from x to y."""
    x, y = chord[0], chord[-1]
    p, q = bubble.legs
    if bubble.is_degenerate:
        if y not in after(q, x):
            q = ring_from(bubble, x)
        return Split("cycle", (chord,), bypass(q, chord, q[:1]))
    for leg, other in (p, q), (q, p):
        if x in leg and y in after(leg, x):
            return Split("along", (chord,), bypass(leg, chord, other))
    if x not in p or y not in q:
        p, q = q, p
    assert x in p and y in q, "Proposition 1: no chord runs backwards inside one leg"
    upper = Bubble(until(p, x) + chord[1:], until(q, y))
    lower = Bubble((x, *after(p, x)), chord + after(q, y))
    return Split("across", (chord,), (upper, lower))


def by_entries(bubble: Bubble[int], to_x: Path, to_y: Path) -> Split:
    """Two paths from outside, with one start. If the bubble has two legs, y is its source."""
    x, y = to_x[-1], to_y[-1]
    other: Path
    if bubble.is_degenerate:
        leg = ring_from(bubble, y)
        other = (y,)
    else:
        leg, other = sorted(bubble.legs, key=lambda leg: x not in leg)
    to_entry = Bubble(to_y + until(leg, x)[1:], to_x)
    to_end = Bubble(to_x + after(leg, x), to_y + other[1:])
    return Split("entries", (to_x, to_y), (to_entry, to_end))


def bypass(leg: Path, chord: Path, other: Path) -> tuple[Bubble[int], Bubble[int]]:
    """The chord with the stretch of the leg that it skips, and the bubble that takes the chord."""
    rest = after(leg, chord[0])
    skipped = (chord[0], *until(rest, chord[-1]))
    shortcut = until(leg, chord[0]) + chord[1:] + after(rest, chord[-1])
    return Bubble(chord, skipped), Bubble(shortcut, other)


def ring_from(cycle: Bubble[int], start: int) -> Path:
    ring = cycle.legs[1]
    return (start, *after(ring, start), *until(ring, start)[1:])


def until(path: Path, vertex: int) -> Path:
    return path[: path.index(vertex) + 1]


def after(path: Path, vertex: int) -> Path:
    return path[path.index(vertex) + 1 :]

"""A bubble: two internally disjoint paths from a source to a target, or one directed cycle."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable
from functools import cached_property
from itertools import pairwise
from typing import Generic, TypeVar

from bubbles.core.errors import NotABubbleError

V = TypeVar("V", bound=Hashable)
W = TypeVar("W", bound=Hashable)


class Bubble(Generic[V]):
    """Two legs, each listed from source to target. Bubbles with the same arcs are equal.

    A degenerate bubble is a cycle, with the legs ``(s,)`` and ``(s, …, s)`` in that order.
    The algorithms give bubbles of vertex numbers, and the public API bubbles of names.

    >>> Bubble("sat", "st") == Bubble("st", "sat")
    True
    >>> Bubble("a", "aba") == Bubble("b", "bab")
    True
    """

    def __init__(self, first: Iterable[V], second: Iterable[V]) -> None:
        one, other = tuple(first), tuple(second)
        self.legs = (other, one) if len(other) == 1 else (one, other)

    @classmethod
    def checked(cls, first: Iterable[V], second: Iterable[V]) -> Bubble[V]:
        """The bubble with these legs, or an error that says why they form none."""
        bubble = cls(first, second)
        if fault := bubble._fault():
            raise NotABubbleError(f"These legs form no bubble: {fault}.")
        return bubble

    @property
    def source(self) -> V:
        return self.legs[0][0]

    @property
    def target(self) -> V:
        return self.legs[0][-1]

    @property
    def is_degenerate(self) -> bool:
        return len(self.legs[0]) == 1

    @property
    def lengths(self) -> tuple[int, int]:
        """The number of arcs of each leg."""
        return len(self.legs[0]) - 1, len(self.legs[1]) - 1

    @cached_property
    def arcs(self) -> frozenset[tuple[V, V]]:
        return frozenset(arc for leg in self.legs for arc in pairwise(leg))

    @property
    def vertices(self) -> tuple[V, ...]:
        """Each vertex once: the first leg, then the interior of the second."""
        return self.legs[0] + self.legs[1][1:-1]

    def map(self, rename: Callable[[V], W]) -> Bubble[W]:
        return Bubble(map(rename, self.legs[0]), map(rename, self.legs[1]))

    def __eq__(self, other: object) -> bool:
        return self.arcs == other.arcs if isinstance(other, Bubble) else NotImplemented

    def __hash__(self) -> int:
        return hash(self.arcs)

    def __repr__(self) -> str:
        return f"Bubble{self.legs!r}"

    def _fault(self) -> str | None:
        one, other = self.legs
        if not one or not other:
            return "a leg is empty"
        if one[0] != other[0]:
            return f"one starts at {one[0]!r} and the other at {other[0]!r}"
        if one[-1] != other[-1]:
            return f"one ends at {one[-1]!r} and the other at {other[-1]!r}"
        if one == other:
            return "they are the same path"
        if one[0] == one[-1] and len(one) > 1:
            return f"in a cycle, one leg is the source {one[0]!r} alone"
        seen: set[V] = set()
        for vertex in self.vertices:
            if vertex in seen:
                twice = one.count(vertex) > 1 or other.count(vertex) > 1
                return f"{'a leg repeats' if twice else 'both pass through'} {vertex!r}"
            seen.add(vertex)
        return None

"""What writers share: the order of arcs, names that a format forbids, and what it cannot hold."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterable, Iterator

import numpy as np

from bubbles.core.graph import Graph
from bubbles.formats.report import shown


def arc_order(graph: Graph) -> list[int]:
    """The arcs as they were given, which keeps each vertex's successors in order."""
    return np.argsort(graph.input_order, kind="stable").tolist()


def named_arcs(graph: Graph, names: list[str], arcs: list[int]) -> Iterator[tuple[str, str]]:
    ends = zip(graph.tails[arcs].tolist(), graph.heads[arcs].tolist(), strict=True)
    return ((names[tail], names[head]) for tail, head in ends)


def permitted(names: Iterable[str], forbidden: re.Pattern[str]) -> list[str]:
    """The names with what is forbidden percent-encoded, and still all different.

    >>> permitted(["a b", "a%20b", "c"], re.compile(" "))
    ['a%20b_', 'a%20b', 'c']
    """

    def encoded(found: re.Match[str]) -> str:
        return "".join(f"%{byte:02X}" for byte in found[0].encode(errors="surrogatepass"))

    result = list(names)
    faulty = [place for place, name in enumerate(result) if not name or forbidden.search(name)]
    taken = set(result) if faulty else set()
    for place in faulty:
        name = forbidden.sub(encoded, result[place])
        while name in taken:
            name += "_"
        taken.add(name)
        result[place] = name
    return result


def lost_names(names: Iterable[str], forbidden: re.Pattern[str]) -> list[str]:
    given = list(names)
    changes = [
        pair for pair in zip(given, permitted(given, forbidden), strict=True) if pair[0] != pair[1]
    ]
    if not changes:
        return []
    old, new = map(shown, changes[0])
    others = f", and {len(changes) - 1:,} more" if len(changes) > 1 else ""
    return [f"Names with characters that the format forbids are changed: {old} to {new}{others}."]


def lost_data(graph: Graph, held: Collection[str]) -> list[str]:
    """A sentence on the columns, and the ``paths``, that are not among those held."""
    names = [*graph.vertex_data, *graph.arc_data, *(["paths"] if graph.paths else [])]
    lost = dict.fromkeys(re.sub(":.*", " by sample", name) for name in names if name not in held)
    if not lost:
        return []
    return [f"The format does not hold these, which are left out: {', '.join(lost)}."]

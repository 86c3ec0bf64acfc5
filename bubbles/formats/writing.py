"""What writers share: the order of arcs, names that a format forbids, and what it cannot hold."""

from __future__ import annotations

import re
import string
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence

import numpy as np

from bubbles.core import tags
from bubbles.core.arrays import Array, Ints, Longs, as_ints, offsets_of
from bubbles.core.graph import Graph
from bubbles.core.texts import Texts
from bubbles.core.words import counted
from bubbles.formats.report import shown

# Enough that even a column of single letters is copied by machine code.
_ROWS_AT_ONCE = 1 << 17
_IS_TAME = np.zeros(256, np.bool_)
_IS_TAME[list(f"{string.ascii_letters}{string.digits}_.+".encode())] = True


def arc_order(graph: Graph) -> Ints:
    """The arcs as they were given, which keeps each vertex's successors in order."""
    return as_ints(np.argsort(graph.input_order, kind="stable"))


def batches(items: Array) -> Iterator[Array]:
    return (items[first : first + _ROWS_AT_ONCE] for first in range(0, len(items), _ROWS_AT_ONCE))


def named_arcs(graph: Graph, names: Sequence[str], arcs: Array) -> Iterator[tuple[str, str]]:
    texts = Texts.of(names)
    for batch in batches(arcs):
        yield from zip(texts.take(graph.tails[batch]), texts.take(graph.heads[batch]), strict=True)


def rows(*columns: str | Texts) -> str:
    """The columns side by side, with no Python object for a row. A string stands in every row.

    >>> rows(Texts.of("sa"), " -> ", Texts.of("at"), ";")
    's -> a;a -> t;'
    """
    count = next(len(column) for column in columns if isinstance(column, Texts))
    pools = [column if isinstance(column, Texts) else Texts.of([column]) for column in columns]
    firsts = offsets_of(np.array([len(pool) for pool in pools]))[:-1]
    steps = [1 if isinstance(column, Texts) else 0 for column in columns]
    # Rows × columns: the place of each cell among all the pools' texts.
    places = firsts + np.arange(count)[:, None] * steps
    return text_of(_chained(pools).take(places.ravel()))


def text_of(texts: Texts) -> str:
    """All the strings, end to end."""
    return str(texts.data[texts.offsets[0] : texts.offsets[-1]].data, "utf-8", "surrogatepass")


def edited(names: Texts, edit: Callable[[str], str]) -> Texts:
    """The names after an edit that leaves alone those that are like ``node_1.2-``.

    >>> list(edited(Texts.of(["a b", "c-"]), repr))
    ["'a b'", 'c-']
    """
    places = _unusual(names)
    if not len(places):
        return names
    order = np.arange(len(names))
    order[places] = len(names) + np.arange(len(places))
    return _chained([names, Texts.of(map(edit, names.take(places)))]).take(order)


def permitted(names: Iterable[str], forbidden: re.Pattern[str]) -> Texts:
    """The names with what is forbidden percent-encoded, and still all different.

    >>> list(permitted(["a b", "a%20b", "c"], re.compile(" ")))
    ['a%20b_', 'a%20b', 'c']
    """
    texts = Texts.of(names)
    changes = _changes(texts, forbidden)
    return edited(texts, lambda name: changes.get(name, name)) if changes else texts


def lost_names(names: Iterable[str], forbidden: re.Pattern[str]) -> list[str]:
    changes = [
        (old, new) for old, new in _changes(Texts.of(names), forbidden).items() if old != new
    ]
    if not changes:
        return []
    old, new = map(shown, changes[0])
    others = f", and {len(changes) - 1:,} more" if len(changes) > 1 else ""
    return [f"Names with characters that the format forbids are changed: {old} to {new}{others}."]


def lost_data(graph: Graph, held: Collection[str]) -> list[str]:
    """A sentence on the columns, and the ``paths``, that are not among those held."""
    names = [*graph.vertex_data, *graph.arc_data]
    if graph.paths:
        names.append("paths")
    columns = (name for name in names if name not in held and name not in tags.RAW)
    lost = list(dict.fromkeys(re.sub(":.*", " by sample", name) for name in columns))
    if tags.TAGS not in held:
        lost += _gfa_text(graph, holds_paths="paths" in held)
    if not lost:
        return []
    return [f"The format does not hold these, which are left out: {', '.join(lost)}."]


def _gfa_text(graph: Graph, holds_paths: bool) -> list[str]:
    """In words, what the graph keeps of a GFA file besides its length, coverage and version."""
    links = tags.raw_column(graph.arc_data, tags.LINK_FIELDS)
    names = {*tags.tag_names(graph), *tags.names_in(links), *tags.header_tags(graph)}
    names -= {"VN", "LN", "DP"}
    lost = [f"GFA's tags ({', '.join(map(shown, sorted(names)))})"] if names else []
    header = str(graph.facts.get(tags.HEADER, "")).split("\n")
    records = tags.raw_column(graph.vertex_data, tags.RECORDS)
    count = sum(line[:2] not in ("", "H", "H\t") for line in header)
    if records is not None:
        count += int(np.count_nonzero(records.lengths())) + text_of(records).count("\n")
    if count:
        lost.append(f"{counted(count, 'line')} of GFA with no segment, link or path")
    if holds_paths and graph.path_data:
        lost.append("the other fields of P and W lines")
    return lost


def _changes(names: Texts, forbidden: re.Pattern[str]) -> dict[str, str]:
    def encoded(found: re.Match[str]) -> str:
        return "".join(f"%{byte:02X}" for byte in found[0].encode(errors="surrogatepass"))

    faulty = [name for name in names.take(_unusual(names)) if not name or forbidden.search(name)]
    taken = set(names) if faulty else set()
    changes = {}
    for old in faulty:
        new = forbidden.sub(encoded, old)
        while new in taken:
            new += "_"
        taken.add(new)
        changes[old] = new
    return changes


def _unusual(names: Texts) -> Longs:
    """Which names are empty, or hold more than letters, digits, ``_.+`` and a last ``-``."""
    # For each byte of the names' buffer.
    is_odd = ~_IS_TAME[names.data[: names.offsets[-1]]]
    is_odd[: names.offsets[0]] = False
    lengths = names.lengths()
    lasts = names.offsets[1:][lengths > 1] - 1
    is_odd[lasts[names.data[lasts] == ord("-")]] = False
    is_unusual = lengths == 0
    owners = np.searchsorted(names.offsets, np.flatnonzero(is_odd), "right") - 1
    is_unusual[owners] = True
    return np.flatnonzero(is_unusual)


def _chained(parts: list[Texts]) -> Texts:
    data = np.concatenate([part.data[part.offsets[0] : part.offsets[-1]] for part in parts])
    return Texts(data, offsets_of(np.concatenate([part.lengths() for part in parts])))

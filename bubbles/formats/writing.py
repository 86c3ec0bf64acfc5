"""What writers share: the order of arcs, names that a format forbids, and what it cannot hold."""

from __future__ import annotations

import os
import re
from collections.abc import Collection, Iterable, Iterator
from contextlib import AbstractContextManager, nullcontext, suppress
from importlib import import_module
from typing import IO, cast

import numpy as np

from bubbles.core.errors import OptionError
from bubbles.core.graph import Graph
from bubbles.formats import registry, unpacking
from bubbles.formats.report import shown
from bubbles.formats.source import plain_name

_COMPRESSIONS = {
    ".gz": "gzip",
    ".bgz": "gzip",
    ".bz2": "bzip2",
    ".xz": "xz",
    ".zst": "zstd",
    ".zstd": "zstd",
}


def format_for(path: str) -> str:
    """The format that a file's name asks for."""
    found = registry.named("edges") if path == "-" else registry.by_suffix(plain_name(path))
    if (
        found is None
        or not found.writer
        or plain_name(path).lower().endswith(".gfa2")
        or path.lower().endswith(".zip")
    ):
        known = ", ".join(entry.suffixes[0] for entry in registry.FORMATS if entry.writer)
        raise OptionError(
            f"{path}: its extension names no format that is written. Use one of {known}."
        )
    return found.name


def refuse_to_replace(original: str, path: str) -> None:
    with suppress(OSError):
        if os.path.isfile(path) and os.path.samefile(original, path):
            raise OptionError(
                f"{path} is the input, and writing could lose some of it. Give another name."
            )


def compressing(stream: IO[bytes], path: str) -> AbstractContextManager[IO[bytes]]:
    """The stream, packed as the file's name asks."""
    compression = _COMPRESSIONS.get(os.path.splitext(path)[1].lower())
    if compression == "gzip":
        import gzip

        # With no name and no time in it, equal graphs give equal files.
        return cast("IO[bytes]", gzip.GzipFile("", "wb", 6, stream, mtime=0))
    return (
        import_module(unpacking.MODULES[compression]).open(stream, "wb")
        if compression
        else nullcontext(stream)
    )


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
    return (
        [f"The format does not hold these, which are left out: {', '.join(lost)}."] if lost else []
    )

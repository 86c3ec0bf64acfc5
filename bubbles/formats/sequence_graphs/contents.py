"""The segments, links and paths of a file, as a reader hands them over to be doubled."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping
from typing import NamedTuple

import numpy as np

from bubbles.core.arrays import Array, Ints
from bubbles.core.tags import Tags
from bubbles.core.texts import Texts
from bubbles.formats.sequence_graphs.overlaps import Overlap


class Measures(NamedTuple):
    """What a file says of a segment besides its bases. Coverage comes from the first it gives."""

    length: float = 0
    depth: float = math.nan
    kmer_total: float = math.nan
    read_total: float = math.nan


class Details(NamedTuple):
    """All that a lean reading leaves out."""

    #: For each definition of a segment. ``measures`` has a row of :class:`Measures` for each.
    bases: Texts
    measures: Array
    #: For each link, its place in ``overlaps``.
    overlap_numbers: Ints
    overlaps: list[Overlap]
    #: The strands of each path, and its line.
    paths: Mapping[str, tuple[Ints, int]]
    #: The text of a GFA file, as in :mod:`bubbles.core.tags`: for each definition, for each link
    #: with a line end after it, and for each path.
    tags: Texts
    link_fields: Texts
    path_data: Mapping[str, str]


class SegmentsAndLinks(NamedTuple):
    """Segments are numbered as the file first names them. The strands of i are 2i and 2i + 1."""

    names: Texts
    #: The segments that the file defines, in its order. The graph puts any others after them.
    defined: Ints
    definition_lines: Ints
    tails: Ints
    heads: Ints
    link_lines: Ints
    details: Details | None


_DEPTHS = "DP", "dp", "km", "KM", "ka", "rd", "ll"
_LARGEST = 1e15


def measures_in(fields: Iterable[str]) -> Measures:
    """The length and the counts among a segment's tags.

    >>> measures_in(["LN:i:60", "km:f:2.5", "SN:Z:chr1", ""])
    Measures(length=60, depth=2.5, kmer_total=nan, read_total=nan)
    """
    numbers = {}
    for field in fields:
        if field[2:5] in (":i:", ":f:"):
            try:
                value = float(field[5:])
            except ValueError:
                continue
            if 0 <= value < _LARGEST:
                numbers[field[:2]] = value
    depth = next((numbers[tag] for tag in _DEPTHS if tag in numbers), math.nan)
    reads = numbers.get("RC", numbers.get("FC", math.nan))
    return Measures(int(numbers.get("LN", 0)), depth, numbers.get("KC", math.nan), reads)


def measures_of(column: Texts) -> Array:
    """:func:`measures_in` for each of many texts of tags at once, as a row of four."""
    tags = Tags.of(column)
    tags = tags.where(np.isin(tags.letters(3), list(b"if")))

    def first_of(*names: str) -> Array:
        values = np.full(len(column), math.nan)
        for name in reversed(names):
            named = tags.named(name)
            numbers = named.numbers()
            is_valid = (numbers >= 0) & (numbers < _LARGEST)
            values[named.owners[is_valid]] = numbers[is_valid]
        return values

    lengths = np.trunc(np.nan_to_num(first_of("LN")))
    return np.stack([lengths, first_of(*_DEPTHS), first_of("KC"), first_of("RC", "FC")], axis=1)

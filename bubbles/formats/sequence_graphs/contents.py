"""The segments, links and paths of a file, as a reader hands them over to be doubled."""

from __future__ import annotations

import math
from collections.abc import Mapping
from typing import NamedTuple

from bubbles.core.arrays import Array, Ints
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

r"""What a GFA file says besides its graph: tags, headers and the fields of its paths.

All of it is kept as the file's own text, so that it can be written back unchanged. It lies in the
graph's columns, and so it follows the segments and links through every subgraph and repair.

>>> tags = Texts.of(["SN:Z:chr1\tSO:i:6", ""])
>>> graph = Graph.from_arrays("ab", [0], [1], vertex_data={TAGS: tags})
>>> segment_tags(graph, 0), tag_numbers(graph, "SO").tolist()
({'SN': 'chr1', 'SO': '6'}, [6.0, nan])
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping
from typing import NamedTuple

import numpy as np

from bubbles.core.arrays import Array, Flags, Longs, longs
from bubbles.core.graph import Column, Graph
from bubbles.core.texts import Texts

#: A column on vertices: the tags of the S line, parted by tabs. Both strands have them.
TAGS = "gfa_tags"
#: A column on vertices: the other lines that name the segment first, such as hifiasm's A lines.
#: Only the forward strand has them.
RECORDS = "gfa_records"
#: A column on arcs: the overlap and the tags of each L line that gives this arc, a line for each.
#: It is empty for a mirror that the file only implies.
LINK_FIELDS = "gfa_link_fields"
#: The columns that hold a file's text, and are not meant to be shown as they are.
RAW = TAGS, RECORDS, LINK_FIELDS
#: A fact: the lines that belong to no segment, such as headers and comments.
HEADER = "gfa_header"
#: A fact: a sentence on what a GFA 2 file had that GFA 1 does not hold.
LEFT_OUT = "gfa_left_out"

_TAB, _COLON = b"\t:"
_LONGEST_NUMBER = 32


class Walk(NamedTuple):
    """Whose sequence a W line spells. ``start`` counts from 0, and ``end`` is not included."""

    sample: str
    haplotype: str
    contig: str
    start: int | None
    end: int | None


class Tags(NamedTuple):
    """Tag i is ``data[starts[i]:ends[i]]``, and belongs to the text ``owners[i]``."""

    data: Array
    starts: Longs
    ends: Longs
    owners: Longs

    @classmethod
    def of(cls, column: Texts) -> Tags:
        """The fields that have the form ``XX:T:value``."""
        fields = cls(column.data, *column.fields(_TAB))
        long = fields.where(fields.ends - fields.starts >= 5)
        return long.where((long.letters(2) == _COLON) & (long.letters(4) == _COLON))

    def where(self, is_kept: Flags) -> Tags:
        return Tags(self.data, self.starts[is_kept], self.ends[is_kept], self.owners[is_kept])

    def letters(self, place: int) -> Array:
        return self.data[self.starts + place]

    def named(self, name: str) -> Tags:
        first, second = name.encode() if len(name.encode()) == 2 else (_TAB, _TAB)
        return self.where((self.letters(0) == first) & (self.letters(1) == second))

    def numbers(self) -> Array:
        """Each value as a float, or NaN if it is no number."""
        starts = self.starts + len("XX:Z:")
        lengths = self.ends - starts
        lengths[lengths > _LONGEST_NUMBER] = 0
        padded = np.zeros((len(starts), int(lengths.max(initial=1))), np.uint8)
        for place in range(padded.shape[1]):
            padded[place < lengths, place] = self.data[starts[place < lengths] + place]
        values = padded.view(f"S{padded.shape[1]}").ravel()
        try:
            return values.astype(float)
        except ValueError:
            return np.array([_number(value) for value in values.tolist()])


def raw_column(columns: Mapping[str, Column], name: str) -> Texts | None:
    column = columns.get(name)
    return column if isinstance(column, Texts) else None


def segment_tags(graph: Graph, vertex: int) -> dict[str, str]:
    column = raw_column(graph.vertex_data, TAGS)
    return {} if column is None else _parsed(column[vertex].split("\t"))


def link_tags(graph: Graph, arc: int) -> dict[str, str]:
    """The tags of the arc's first L line, or else those of its mirror's."""
    column = raw_column(graph.arc_data, LINK_FIELDS)
    if column is None:
        return {}
    text = column[arc]
    if not text and graph.mirror is not None:
        mirror = graph.arc(graph.mirror[graph.heads[arc]], graph.mirror[graph.tails[arc]])
        text = "" if mirror is None else column[mirror]
    return _parsed(text.partition("\n")[0].split("\t")[1:])


def header_tags(graph: Graph) -> dict[str, str]:
    lines = str(graph.facts.get(HEADER, "")).split("\n")
    return _parsed(tag for line in lines if line.startswith("H\t") for tag in line.split("\t"))


def walk_of(graph: Graph, path: str) -> Walk | None:
    """What the path's W line says, or None if it has none."""
    match graph.path_data.get(path, "").split("\t"):
        case ["W", sample, haplotype, contig, start, end, _, *_]:
            return Walk(sample, haplotype, contig, _position(start), _position(end))
    return None


def tag_names(graph: Graph) -> list[str]:
    """The tags that any segment has, in alphabetical order."""
    return names_in(raw_column(graph.vertex_data, TAGS))


def names_in(column: Texts | None) -> list[str]:
    """The names of the tags in a column of fields, in alphabetical order."""
    if column is None:
        return []
    data, starts, _, _ = Tags.of(column)
    codes = np.flatnonzero(np.bincount(data[starts].astype(np.int64) << 8 | data[starts + 1]))
    return [code.to_bytes(2).decode(errors="replace") for code in codes.tolist()]


def tag_type(graph: Graph, name: str) -> str | None:
    """The type that a segment's tag has where it first occurs, such as ``i``, ``f`` or ``Z``."""
    data, starts, _, _ = _named(graph, name)
    return chr(data[starts[0] + 3]) if len(starts) else None


def tag_texts(graph: Graph, name: str) -> Texts:
    """The value of a tag for each vertex, which is empty where the segment lacks it."""
    tags = _named(graph, name)
    starts, ends = longs(graph.vertex_count), longs(graph.vertex_count)
    starts[tags.owners] = tags.starts + 5
    ends[tags.owners] = tags.ends
    return Texts.sliced(tags.data, starts, ends)


def tag_numbers(graph: Graph, name: str) -> Array:
    """The value of a tag for each vertex, which is NaN where it is missing or is no number."""
    tags = _named(graph, name)
    numbers = np.full(graph.vertex_count, math.nan)
    numbers[tags.owners] = tags.numbers()
    return numbers


def _named(graph: Graph, name: str) -> Tags:
    column = raw_column(graph.vertex_data, TAGS)
    return Tags.of(Texts.of([]) if column is None else column).named(name)


def _parsed(fields: Iterable[str]) -> dict[str, str]:
    return {field[:2]: field[5:] for field in fields if field[2:5:2] == "::"}


def _position(text: str) -> int | None:
    return int(text) if text.isdecimal() and len(text) < 19 else None


def _number(text: bytes) -> float:
    try:
        return float(text)
    except ValueError:
        return math.nan

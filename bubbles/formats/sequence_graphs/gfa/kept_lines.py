"""Writing back the lines of a GFA file other than its segments and links.

Throughout, ``strands`` gives for each vertex twice its segment, plus 1 on the reverse strand.
"""

from __future__ import annotations

import re
from collections.abc import Iterator

import numpy as np

from bubbles.core import tags
from bubbles.core.arrays import Array, Ints
from bubbles.core.graph import Graph
from bubbles.core.texts import Texts
from bubbles.formats import writing

_PIECE = re.compile(r"(\d{1,9})/(\d{1,9})")
_TWO_SEGMENTS = re.compile(r"^[CJ]\t[^\t\n]*\t[+-]\t([^\t\n]*).*\n", re.MULTILINE)
_OWNER = re.compile(r"^(\S+\t)[^\t\n]*", re.MULTILINE)
# The reader keeps none of these, but a workspace or a link may hold any text. It does keep a P or
# W line without steps.
_OF_THE_GRAPH = re.compile(
    r"^(?!P\t[^\t\n]*\t\*?,*[\t\n]|W(?:\t[^\t\n]*){5}\t\*[\t\n])"
    r"[^\S\n]*[SLPWEO](?:[^\S\n].*)?\n",
    re.MULTILINE,
)


def without_returns(text: str) -> str:
    """Kept text with a blank for what would end its line, or make the file a binary one."""
    return text.replace("\r", " ").replace("\0", " ")


def header_and_trailer(graph: Graph) -> tuple[list[str], list[str]]:
    """The headers and comments, and the other lines that belong to no segment."""
    text = _other_lines(str(graph.facts.get(tags.HEADER, "H\tVN:Z:1.0")))
    lines = [f"{line}\n" for line in text.split("\n") if line]
    is_first = ("H\t", "H\n", "#")
    return (
        [line for line in lines if line.startswith(is_first)],
        [line for line in lines if not line.startswith(is_first)],
    )


class SegmentRecords:
    """The lines that follow each S line, under the name that its segment has now."""

    def __init__(self, graph: Graph, segments: Texts, strands: Ints) -> None:
        self._segments = segments
        self._lines: dict[int, str] = {}
        #: How many lines were left out, because the second segment that they name is gone.
        self.dangling = 0
        if (column := tags.raw_column(graph.vertex_data, tags.RECORDS)) is not None:
            for vertex in np.flatnonzero(column.lengths()).tolist():
                segment = int(strands[vertex]) // 2
                lines = _TWO_SEGMENTS.sub(self._unless_dangling, _other_lines(column[vertex]))
                self._lines[segment] = _renamed(lines, segments[segment])

    def of(self, segments: Array) -> Texts | str:
        return Texts.of(self._lines.get(s, "") for s in segments.tolist()) if self._lines else ""

    def _unless_dangling(self, line: re.Match[str]) -> str:
        if line[1] in self._segments:
            return line[0]
        self.dangling += 1
        return ""


def path_lines(graph: Graph, names: Texts, segments: Texts, strands: Ints) -> Iterator[str]:
    """A P or W line for each path. ``names`` are the paths' names as a P line may hold them."""
    if not graph.paths:
        return
    p_steps, w_steps = _p_steps(segments), _w_steps(segments)

    def spelled(path: str, steps: Texts) -> str:
        return writing.text_of(steps.take(strands[graph.paths[path]]))

    written: set[str] = set()
    for path, name in zip(graph.paths, names, strict=True):
        fields = without_returns(graph.path_data.get(path, "")).replace("\n", " ").split("\t")
        if tags.walk_of(graph, path):
            fields[6] = spelled(path, w_steps)
        elif path in written:
            continue
        elif pieces := _pieces(graph, fields):
            fields[2] = ";".join(spelled(piece, p_steps)[:-1] for piece in pieces)
            written.update(pieces)
        else:
            # The overlaps of a path that jumps do not fit a piece of it.
            overlaps = ["*"] if len(fields) < 4 or fields[2] else fields[3:4]
            fields = ["P", name, spelled(path, p_steps)[:-1], *overlaps, *fields[4:]]
        yield "\t".join(fields) + "\n"


def _other_lines(text: str) -> str:
    return _OF_THE_GRAPH.sub("", f"{without_returns(text)}\n")


def _pieces(graph: Graph, fields: list[str]) -> list[str]:
    """All pieces of a path that jumps, if this is its first and the graph still has the others."""
    place = _PIECE.fullmatch(fields[2]) if len(fields) > 3 else None
    if place is None or place[1] != "1" or int(place[2]) > len(graph.paths):
        return []
    pieces = {f"{fields[1]}_{n}": f"\t{n}/{place[2]}\t" for n in range(1, int(place[2]) + 1)}
    are_all_there = all(
        name in graph.paths and mark in graph.path_data.get(name, "")
        for name, mark in pieces.items()
    )
    return list(pieces) if are_all_there else []


def _renamed(lines: str, name: str) -> str:
    first = _OWNER.match(lines)
    if first is None or first[0] == first[1] + name:
        return lines
    return _OWNER.sub(lambda found: found[1] + name, lines)


def _p_steps(segments: Texts) -> Texts:
    """Each strand as a step of a P line, with its comma."""
    strands = segments.stranded()
    data = np.insert(strands.data, strands.offsets[1:], ord(","))
    return Texts(data, strands.offsets + np.arange(len(strands) + 1))


def _w_steps(segments: Texts) -> Texts:
    """Each strand as a step of a W line."""
    twice = segments.take(np.arange(2 * len(segments)) // 2)
    signs = np.tile(np.frombuffer(b"><", np.uint8), len(segments))
    data = np.insert(twice.data, twice.offsets[:-1], signs)
    return Texts(data, twice.offsets + np.arange(len(twice) + 1))

"""The jumps of a GFA file: J lines, which say that one segment follows another across a gap.

They are no arcs, so a graph holds them only as text, among the other lines of their first segment.
"""

from __future__ import annotations

import re
from typing import NamedTuple

import numpy as np

from bubbles.core import tags
from bubbles.core.arrays import Ints, as_ints
from bubbles.core.graph import Graph

_JUMP = re.compile(r"^J\t[^\t\n]*\t([+-])\t([^\t\n]*)\t([+-])(?:\t.*)?$", re.MULTILINE)


class Jumps(NamedTuple):
    tail: Ints  #: the vertex that each jump leaves
    head: Ints
    line: list[str]


def find_jumps(graph: Graph) -> Jumps:
    r"""The jumps between segments that the graph has.

    >>> from bubbles.formats import read_bytes
    >>> graph = read_bytes(b"S\ta\tAC\nS\tb\tG\nJ\ta\t+\tb\t-\t100\n", "g.gfa").graph
    >>> jumps = find_jumps(graph)
    >>> graph.names_of(jumps.tail), graph.names_of(jumps.head)
    (['a+'], ['b-'])
    """
    tails = []
    heads = []
    lines = []
    records = tags.raw_column(graph.vertex_data, tags.RECORDS)
    if records is not None and graph.mirror is not None:
        for forward in np.flatnonzero(records.lengths()).tolist():
            for found in _JUMP.finditer(records[forward]):
                head = graph.names.find(found[2] + found[3])
                if head is not None:
                    tails.append(forward if found[1] == "+" else graph.mirror[forward])
                    heads.append(head)
                    lines.append(found[0])
    return Jumps(as_ints(tails), as_ints(heads), lines)


def jump_line(line: str, tail: str, head: str) -> str:
    """A J line with other ends, which are named with their strands."""
    rest = line.split("\t")[5:]
    return "\t".join(["J", tail[:-1], tail[-1], head[:-1], head[-1], *rest])

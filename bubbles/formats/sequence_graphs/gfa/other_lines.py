"""The lines of a GFA file that give no segment, link or path. They are kept for writing."""

from __future__ import annotations

from collections import Counter, defaultdict
from dataclasses import replace

import numpy as np

from bubbles.core import tags
from bubbles.core.arrays import longs, offsets_of
from bubbles.core.graph import Graph
from bubbles.core.texts import Texts
from bubbles.core.words import counted
from bubbles.formats.report import Kind, Notes
from bubbles.formats.sequence_graphs.gfa.records import is_unknown_type


class OtherLines:
    def __init__(self) -> None:
        #: Headers and comments.
        self.header: list[str] = []
        #: The rest, by their second field, which mostly names a segment. There can be millions.
        self._by_owner: defaultdict[str, bytearray] = defaultdict(bytearray)
        self._counts: Counter[str] = Counter()
        self._first_lines: dict[str, int] = {}
        self._has_packed_walks = False

    def add(self, fields: list[str], text: str, line: int) -> None:
        kind = fields[0]
        if not any(fields):
            return
        if kind.startswith("#"):
            self.header.append(text.lstrip())
        elif kind == "H":
            self.header.append("\t".join(filter(None, fields)))
        else:
            kept = "\t".join(fields) if kind in ("C", "J", "P", "W") else text
            kept = kept.rstrip("\t") if kind in ("C", "J") else kept
            owner = "" if kind in ("P", "W") else "".join(fields[1:2])
            self._by_owner[owner] += f"{kept}\n".encode()
            if is_unknown_type(kind):
                self._counts[kind] += 1
                self._first_lines.setdefault(kind, line)
            if kind == "Z" and "".join(fields[6:7]).startswith((">", "<")):
                self._has_packed_walks = True

    def note_unknown_types(self, notes: Notes) -> None:
        """One note for each type, since hifiasm writes such a line for every read."""
        for kind, count in self._counts.items():
            what = (
                "type A, for the reads in each unitig," if kind == "A" else f"unknown type {kind}"
            )
            message = (
                f"{counted(count, 'line')} of {what} {'was' if count == 1 else 'were'} "
                "left out of the graph, and kept for saving as GFA."
            )
            notes.add(Kind.LEFT_OUT, message, self._first_lines[kind])
        if self._has_packed_walks:
            message = (
                "The Z lines hold compressed walks, which are not read as paths. "
                "To see those haplotypes, write the file with W lines."
            )
            notes.add(Kind.UNREAD_PATH, message, self._first_lines["Z"])

    def attached_to(self, graph: Graph) -> Graph:
        """The graph with each line at the segment that it names, or else among its facts."""
        unowned, owned = [], {}
        for name, lines in self._by_owner.items():
            del lines[-1]
            if (vertex := graph.names.find(f"{name}+")) is None:
                unowned.append(lines.decode())
            else:
                owned[vertex] = lines
        columns = dict(graph.vertex_data)
        if owned:
            lengths = longs(graph.vertex_count)
            lengths[list(owned)] = list(map(len, owned.values()))
            data = b"".join(owned[vertex] for vertex in sorted(owned))
            columns[tags.RECORDS] = Texts(np.frombuffer(data, np.uint8), offsets_of(lengths))
        facts = {**graph.facts, tags.HEADER: "\n".join(self.header + unowned)}
        return replace(graph, vertex_data=columns, facts=facts)

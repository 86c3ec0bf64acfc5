"""A finding: one kind of fault, what it does to bubbles, and its first few cases."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import islice
from typing import NamedTuple

from bubbles.algorithms.components import weak_components
from bubbles.core.arrays import Array, Flags, Ints
from bubbles.core.graph import Graph
from bubbles.diagnosis.amounts import spoken
from bubbles.diagnosis.repairs import Repair
from bubbles.diagnosis.structure import on_rings
from bubbles.diagnosis.tips import LONGEST_TIP_BASES
from bubbles.formats.report import Report

SEVERITIES = "error", "warning", "info"
#: How many vertices, and how many arcs, a case lists for the picture.
MOST_SHOWN = 40


class Topic(NamedTuple):
    kind: str
    severity: str
    title: str
    effect: str
    #: Whether a healthy sequence graph has it too, so that it is only information there.
    is_usual_in_sequences: bool = False


class Case(NamedTuple):
    message: str
    line: int | None = None
    vertices: tuple[int, ...] = ()
    #: As tail and head, since the fault may be that the graph lacks the arc.
    arcs: tuple[tuple[int, int], ...] = ()
    repair: Repair | None = None
    #: All its vertices, for the map, where they may be more than a picture holds.
    extent: Array | None = None


class Finding(NamedTuple):
    topic: Topic
    total: int
    cases: tuple[Case, ...]
    #: Repairs every case, listed or not.
    repair: Repair | None = None


@dataclass(frozen=True)
class Subject:
    """The graph that is checked, and where in its file each part came from."""

    graph: Graph
    report: Report | None
    most_cases: int
    longest_tip: int = LONGEST_TIP_BASES

    @cached_property
    def components(self) -> Ints:
        return weak_components(self.graph)

    @cached_property
    def on_rings(self) -> Flags:
        return on_rings(self.graph, self.components)

    def vertex_line(self, vertex: int) -> int | None:
        lines = None if self.report is None else self.report.vertex_lines
        return None if lines is None else int(lines[vertex]) or None

    def arc_line(self, arc: int | None) -> int | None:
        lines = None if self.report is None else self.report.arc_lines
        return None if lines is None or arc is None else int(lines[arc]) or None

    def ends(self, arc: int) -> tuple[int, int]:
        return int(self.graph.tails[arc]), int(self.graph.heads[arc])

    def found(
        self, topic: Topic, total: int, cases: Iterable[Case], repair: Repair | None = None
    ) -> Iterator[Finding]:
        """The finding, if it has cases. Only the first few are drawn from ``cases``."""
        if not total:
            return
        topic = topic._replace(
            title=spoken(self.graph, topic.title), effect=spoken(self.graph, topic.effect)
        )
        if topic.is_usual_in_sequences and self.graph.mirror is not None:
            topic = topic._replace(severity="info")
        yield Finding(topic, total, tuple(islice(cases, min(total, self.most_cases))), repair)

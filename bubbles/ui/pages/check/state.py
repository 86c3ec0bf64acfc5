"""What the Check page remembers about the open graph."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import NamedTuple

from bubbles.core.graph import Graph
from bubbles.diagnosis.repairs import Repair
from bubbles.formats.report import Report


class RepairStep(NamedTuple):
    """A repair that was applied, and what was open before it."""

    label: str
    graph: Graph
    report: Report | None
    sample: str | None


@dataclass
class Question:
    """A pair to explain. The vertices are kept by name, so that it outlasts a repair."""

    entrance: str
    exit: str | None
    #: The session's source when this was asked. Another one was chosen on another page.
    source: str | None
    #: Whether the next click in the picture chooses the exit.
    is_half: bool = False


@dataclass
class CheckState:
    #: The message and line of the chosen finding.
    case: tuple[str, int | None] | None = None
    question: Question | None = None
    #: The chosen row of the answer to the question.
    reason: int = 0
    #: The file's report as the repairs have carried it over to the open graph.
    carried_report: Report | None = None
    #: The repairs that can be taken back, the latest last.
    applied: list[RepairStep] = field(default_factory=list)
    offered: Repair | None = None
    #: Keys the offered repair's preview in the cache.
    ticket: object = None

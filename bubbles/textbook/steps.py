"""A run of an algorithm as data: all that the player knows.

The state of a run is a mapping from keys to values. A key is ``(layer, item)``, where the layer is
one of the constants below or the name of a panel. Styles are names, which ``drawing`` paints.
"""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple, TypeAlias

Ends: TypeAlias = tuple[int, int]
Key: TypeAlias = tuple[str, Hashable]

#: The style of a vertex or an arc, in place of the one that its stage gives it.
VERTEX = "vertex"
ARC = "arc"
#: A style laid over that for one step.
LIT_VERTEX = "lit-vertex"
LIT_ARC = "lit-arc"
#: A few words beside a vertex.
NOTE = "note"
#: Why a vertex is as it is, in a sentence, for when the user asks.
REASON = "reason"
#: The key of the reason for all vertices that have none of their own.
USUAL_REASON: Key = ("usual-reason", 0)
#: For one step, the vertex from which a ghost of this one glides in.
GLIDE = "glide"
#: For each panel, the item to keep in view.
FOCUS = "focus"
#: The key of the stage on show.
STAGE: Key = ("stage", 0)

#: One reversible change: a key, its value before and its value after. None is "not set".
Change: TypeAlias = tuple[Key, Any, Any]


class Step(NamedTuple):
    #: The name of the line of pseudo-code.
    line: str
    sentence: str
    changes: tuple[Change, ...]
    #: The kind of mark on the timeline, if any.
    event: str = ""
    #: What the quiz asks just before this step.
    question: str = ""
    #: The vertices that this step adds to the answer of the latest question.
    answer: tuple[int, ...] = ()
    #: A result of the algorithm.
    output: Any = None
    #: How many calls deep the step is.
    depth: int = 0
    #: The vertices of the answer that the question itself names. Picking them is optional.
    given: tuple[int, ...] = ()


class CodeLine(NamedTuple):
    name: str
    text: str
    #: Whether a broken variant has changed it.
    altered: bool = False


def listing(text: str) -> tuple[CodeLine, ...]:
    """Pseudo-code from rows of ``name | text``.

    >>> listing('''
    ...         | GREET
    ...     say |   say hello
    ... ''')[1][:2]
    ('say', '  say hello')
    """
    rows = (row.split("| ", 1) for row in text.splitlines() if row.strip())
    return tuple(CodeLine(name.strip(), words) for name, words in rows)


def altered(code: tuple[CodeLine, ...], **lines: str) -> tuple[CodeLine, ...]:
    """The pseudo-code of a variant: the named lines have a new text."""
    return tuple(
        CodeLine(line.name, lines[line.name], altered=True) if line.name in lines else line
        for line in code
    )


class StepEvent(NamedTuple):
    name: str
    #: As in "Next ___".
    noun: str
    style: str


class Meaning(NamedTuple):
    """What a style stands for in this algorithm."""

    style: str
    #: For the legend.
    label: str
    #: What a click on a vertex of this style says after its name. Arcs have none.
    sentence: str = ""


class Panel(NamedTuple):
    """A view of some state. Chips and tables hold rows, diagrams marks, and a plot one number."""

    name: str
    title: str
    kind: Literal["chips", "table", "diagram", "plot"]
    #: In the last column, under the pseudo-code, or under the graph.
    place: Literal["side", "code", "graph"] = "side"
    #: What it says while it holds nothing.
    empty: str = "empty"
    #: A plot's reference line, and its caption.
    bound: tuple[int, str] | None = None
    #: A diagram's row headings.
    headings: tuple[str, ...] = ()
    #: Whether it stays on show when two runs stand side by side.
    compared: bool = False


class PanelRow(NamedTuple):
    text: str
    detail: str = ""
    style: str = ""
    indent: int = 0


class Mark(NamedTuple):
    """A thing on a diagram's grid. All but nodes and texts reach to a second cell."""

    shape: Literal["node", "text", "link", "arch", "bar", "column"]
    column: int
    row: int
    text: str = ""
    style: str = ""
    to_column: int = 0
    to_row: int = 0


class Probe(NamedTuple):
    """How to explain a vertex of some style: search on from it, and name the walls that stop it.

    The sentences may hold ``{vertex}``, ``{goal}``, ``{walls}`` and ``{path}``.
    """

    style: str
    #: The styles that stop the search, and what to call each.
    walls: tuple[tuple[str, str], ...]
    goal: int
    cut_off: str
    dead_end: str
    escaped: str
    release: str


@dataclass
class Stage:
    """A graph to draw, with each vertex's and arc's style when no step has set one."""

    title: str = ""
    labels: dict[int, str] = field(default_factory=dict)
    vertices: dict[int, str] = field(default_factory=dict)
    arcs: dict[Ends, str] = field(default_factory=dict)
    #: For each vertex that is drawn as the mirror image of another, that other.
    mirrors: dict[int, int] = field(default_factory=dict)

"""Where the arcs of an edge list lie: its delimiter, its first line and its columns."""

from __future__ import annotations

from typing import NamedTuple

#: The delimiter that is any run of blanks.
SPACE = " "
#: The delimiter that is an arrow of any kind.
ARROW = "->"
#: Whichever delimiter each row happens to have.
MIXED = "mixed"


class StatedCount(NamedTuple):
    """How many vertices or arcs a file says that it has, and where it says so."""

    number: int
    line: int


class EdgeLayout(NamedTuple):
    """Columns count from 0."""

    delimiter: str
    #: The line on which the arcs start.
    first_line: int
    header: tuple[str, ...] = ()
    tail: int = 0
    head: int = 1
    weight: int | None = None
    #: The column that says, as Gephi's does, whether a row is directed.
    direction: int | None = None
    #: The most cells that a row is expected to have, not counting a dictionary at its end.
    width: int = 2
    #: A mark that ends every row, as in ``a b;``.
    terminator: str = ""
    vertex_count: StatedCount | None = None
    arc_count: StatedCount | None = None
    #: The line of a comment which says that the graph is undirected.
    undirected_line: int | None = None

    @property
    def marks_directions(self) -> bool:
        """Whether each row says if it is directed. If not, ``--undirected`` speaks for all."""
        return self.delimiter == ARROW or self.direction is not None

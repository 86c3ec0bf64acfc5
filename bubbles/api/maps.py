"""The map of a whole graph, for notebooks and files."""

from __future__ import annotations

import os
import warnings
from collections.abc import Hashable, Iterable
from typing import TYPE_CHECKING, Any

from bubbles.algorithms.segments import Segments
from bubbles.api.graphs import Nodes
from bubbles.api.pictures import SavablePicture
from bubbles.core.bubble import Bubble
from bubbles.core.words import counted
from bubbles.drawing.palette import Theme
from bubbles.map import files
from bubbles.map.content import MapContent, glow, leg_lights

if TYPE_CHECKING:
    from bubbles.api.graphs import GraphLike


class GraphMap(SavablePicture):
    """What :func:`draw_map` gives. A notebook shows it, and it saves as SVG, PNG or HTML."""

    def __init__(self, content: MapContent, theme: Theme, interactive: bool) -> None:
        super().__init__(theme, interactive)
        self._content = content

    def to_svg(self) -> str:
        return files.map_svg(self._content, self._theme)

    def to_png(self) -> bytes:
        return files.map_png(self._content, self._theme)

    def to_html(self) -> str:
        """A page that pans, zooms and slides the coverage, and needs no network."""
        return files.map_html(self._content, "Bubble Explorer")

    def layout(self) -> dict[str, list[list[float]]]:
        """For each segment's name its line, as ``[x, y]`` pairs from its start to its end."""
        return dict(zip(self._content.segments.names, self._content.layout.lines(), strict=True))

    def __repr__(self) -> str:
        segments = self._content.segments
        return f"<GraphMap of {counted(len(segments), *segments.nouns)}>"


def draw_map(
    graph: GraphLike,
    show: Bubble[Any] | Iterable[Hashable] = (),
    *,
    colour: str | os.PathLike[str] | None = None,
    colour_column: str | None = None,
    label_columns: Iterable[str] = (),
    seed: int = 0,
    paths: Iterable[str] = (),
    min_coverage: float = 0,
    mark: str | None = None,
    reference: str | None = None,
    genes: str | os.PathLike[str] | None = None,
    theme: Theme = "light",
    interactive: bool = False,
) -> GraphMap:
    """Draw all of a graph of any size.

    - ``graph``: a graph, or the path of a file.
    - ``show``: a bubble or some vertices to light.
    - ``colour``: what to colour by, such as ``coverage`` or a GFA tag, or the path of a table.
    - ``colour_column``: the table's column that colours. By default ``Colour``, or the second.
    - ``label_columns``: its columns to write beside the names. By default all others.
    - ``seed``: another seed gives another layout.
    - ``paths``: the names of the paths to light.
    - ``min_coverage``: hide the segments below this, and mark the superbubbles of the rest.
    - ``mark``: shade ``superbubbles`` or ``sites``. By default sites, if there is a reference.
    - ``reference``: the path or sample that gives positions. By default one is proposed.
    - ``genes``: the path of a BED, GTF or GFF3 file whose genes are drawn.
    - ``theme``: ``light`` or ``dark``.
    - ``interactive``: in a notebook, show a map that pans and zooms.

    >>> import networkx as nx
    >>> drawn = draw_map(nx.DiGraph(["sa", "sb", "at", "bt"]), Bubble("sat", "sbt"))
    >>> drawn, list(drawn.layout())
    (<GraphMap of 4 vertices>, ['s', 'a', 'b', 't'])
    """
    nodes = Nodes(graph)
    segments = Segments(nodes.graph)
    if isinstance(show, Bubble):
        lights = leg_lights(segments, nodes.numbered(show).legs)
    else:
        vertices = [nodes.number(node) for node in ([show] if isinstance(show, str) else show)]
        lights = [glow(segments, "selected", vertices, "yellow")] if vertices else []
    colour, genes = (None if path is None else os.fspath(path) for path in (colour, genes))
    names = [paths] if isinstance(paths, str) else list(paths)
    headings = [label_columns] if isinstance(label_columns, str) else list(label_columns)
    choices = files.MapChoices(
        colour, seed, names, min_coverage, mark, reference, genes, colour_column, headings
    )
    content = files.map_content(segments, choices, lambda text: warnings.warn(text, stacklevel=5))
    return GraphMap(content._replace(lights=[*content.lights, *lights]), theme, interactive)

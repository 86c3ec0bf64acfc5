"""Pictures of graphs, bubbles and decompositions, for notebooks and files."""

from __future__ import annotations

import os
from abc import ABC, abstractmethod
from collections.abc import Callable, Hashable, Iterable
from html import escape
from typing import TYPE_CHECKING, Any

from bubbles.algorithms.enumeration.twinning import TwinnedGraph
from bubbles.algorithms.superbubbles.scan import find_superbubbles
from bubbles.api.graphs import Nodes
from bubbles.core.bubble import Bubble
from bubbles.core.decomposition import Decomposition
from bubbles.core.errors import OptionError
from bubbles.core.graph import Graph
from bubbles.drawing.generators import NumberedTree, tree_scene
from bubbles.drawing.graphs import bubble_scene, graph_scene
from bubbles.drawing.mirror import twinned_scene, with_bubble_cycles
from bubbles.drawing.palette import COLOURS, Theme
from bubbles.drawing.saving import format_of, save_picture
from bubbles.drawing.scene import Scene
from bubbles.drawing.superbubbles import members_to_draw, with_superbubble
from bubbles.drawing.svg import to_svg
from bubbles.drawing.wrapping import fitted

if TYPE_CHECKING:
    from bubbles.api.graphs import GraphLike


class SavablePicture(ABC):
    """Something that a notebook shows, and that saves as SVG, PNG or HTML."""

    def __init__(self, theme: Theme, interactive: bool) -> None:
        if theme not in COLOURS:
            raise OptionError(f"There is no theme {theme!r}. Choose light or dark.")
        self._theme = theme
        self._interactive = interactive

    @abstractmethod
    def to_svg(self) -> str: ...

    @abstractmethod
    def to_png(self) -> bytes: ...

    @abstractmethod
    def to_html(self) -> str: ...

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the format that the path's extension names."""
        writers: dict[str, Callable[[], str | bytes]] = {
            "svg": self.to_svg,
            "png": self.to_png,
            "html": self.to_html,
        }
        save_picture(path, writers[format_of(path, list(writers))]())

    def _repr_svg_(self) -> str:
        return self.to_svg()

    def _repr_html_(self) -> str | None:
        if not self._interactive:
            return None
        frame = 'sandbox="allow-scripts" style="width: 100%; height: 420px; border: 0"'
        return f'<iframe {frame} title="Graph" srcdoc="{escape(self.to_html())}"></iframe>'


# The pixels of a slide or of a notebook's cell, to which a long graph is wound.
_ROOM = 1200, 760


class Picture(SavablePicture):
    """What :func:`draw` gives. A notebook shows it, and it saves as SVG, PNG or HTML."""

    def __init__(self, scene: Scene, theme: Theme = "light", interactive: bool = False) -> None:
        super().__init__(theme, interactive)
        self._scene = scene

    def to_svg(self) -> str:
        return to_svg(self._scene, self._theme)

    def to_png(self) -> bytes:
        from bubbles.drawing.png import to_png

        return to_png(self._scene, self._theme)

    def to_html(self) -> str:
        """A pyvis page that pans, zooms and drags, and needs no network."""
        from bubbles.drawing.canvas.pyvis_page import to_html

        return to_html(self._scene)

    def __repr__(self) -> str:
        return f"<Picture of {len(self._scene.vertices)} vertices>"


def draw(
    graph: GraphLike,
    show: Bubble[Any] | Decomposition[Any] | tuple[Hashable, Hashable] | None = None,
    *,
    twinned: Hashable | None = None,
    around: Iterable[Hashable] = (),
    theme: Theme = "light",
    interactive: bool = False,
) -> Picture:
    """Draw a graph, or the part of a big one near what is shown or ``around`` some vertices.

    - ``graph``: a networkx digraph, a ``Graph`` or the path of a file.
    - ``show``: a bubble to light, a superbubble's entrance and exit, or a decomposition, which is
      drawn as its tree.
    - ``twinned``: a source s, to draw G′ₛ in place of the graph.
    - ``around``: the vertices whose surroundings to draw, if the graph is too big to draw whole.
    - ``theme``: ``light`` or ``dark``.
    - ``interactive``: whether a notebook shows a canvas that pans and zooms, or a still picture.

    >>> import networkx as nx
    >>> graph = nx.DiGraph(["sa", "at", "st"])
    >>> draw(graph, Bubble("sat", "st"), twinned="s")
    <Picture of 6 vertices>
    """
    nodes = Nodes(graph)
    whole = nodes.graph
    number = nodes.number
    source = nodes.optional(twinned)
    if isinstance(show, Bubble):
        scene = _with_bubble(whole, nodes.numbered(show), source)
    elif show is None:
        focus = list(map(number, around))
        scene = graph_scene(whole, focus if source is None else [source, *focus])
        if source is not None:
            scene = twinned_scene(scene, whole.vertex_count, source).styled({source: "source"})
    elif source is not None:
        raise OptionError("Only a bubble can be shown in the twinned graph. Leave out twinned.")
    elif isinstance(show, Decomposition):
        scene = tree_scene(whole, NumberedTree.of(show.map(number)))
    else:
        scene = _with_superbubble(whole, *map(number, show))
    return Picture(fitted(scene, _ROOM), theme, interactive)


def _with_bubble(graph: Graph, bubble: Bubble[int], source: int | None) -> Scene:
    scene = bubble_scene(graph, bubble)
    if source is None:
        return scene.with_bubble(bubble)
    mirrored = twinned_scene(scene, graph.vertex_count, source)
    return with_bubble_cycles(mirrored, TwinnedGraph(graph, source), bubble)


def _with_superbubble(graph: Graph, entrance: int, exit: int) -> Scene:
    found = find_superbubbles(graph, weak=True, both_strands=True)
    (rows,) = ((found.entrance == entrance) & (found.exit == exit)).nonzero()
    if not len(rows):
        pair = ", ".join(graph.names_of([entrance, exit]))
        raise OptionError(f"⟨{pair}⟩ is no superbubble. `bubbles explain` says why.")
    row = int(rows[0])
    return with_superbubble(graph_scene(graph, members_to_draw(found, row)), found, row)

"""The bubbles chosen on the Decompose page, and clicking one out on the graph."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field

import streamlit as st

from bubbles.core.bubble import Bubble
from bubbles.core.graph import Graph
from bubbles.drawing.generators import NumberedTree
from bubbles.ui.components import GAP, fill
from bubbles.ui.state import Session
from bubbles.ui.text import plain
from bubbles.ui.widgets.picture import picture, session_scene
from bubbles.ui.widgets.previews import TitledScene


@dataclass
class Tracing:
    """A first leg, then a second from the same source, which ends where it meets the first."""

    graph: Graph
    first: list[int]
    second: list[int] = field(default_factory=list)

    @property
    def leg(self) -> list[int]:
        return self.second or self.first

    @property
    def can_close_cycle(self) -> bool:
        return not self.second and self.graph.arc(self.first[-1], self.first[0]) is not None

    def cycle(self) -> Bubble[int]:
        return Bubble(self.first[:1], [*self.first, self.first[0]])

    def next_vertices(self) -> list[int]:
        taken = {*self.leg, *(self.first[1:2] if len(self.second) == 1 else [])}
        return [head for head in self.graph.successors(self.leg[-1]) if head not in taken]

    def click(self, vertex: int) -> Bubble[int] | str | None:
        """Take one step. Gives the finished bubble, or why the step cannot be taken."""
        if vertex == self.first[0] and len(self.first) > 1:
            self.second = [vertex]
        elif vertex in self.leg:
            del self.leg[self.leg.index(vertex) + 1 :]
        elif vertex not in self.next_vertices():
            tail, head = self.graph.names_of([self.leg[-1], vertex])
            if self.graph.arc(self.leg[-1], vertex) is None:
                return f"There is no arc from {tail} to {head}."
            return f"The first leg already goes from {tail} to {head}. Take another way."
        elif self.second and vertex in self.first:
            return Bubble(self.first[: self.first.index(vertex) + 1], [*self.second, vertex])
        else:
            self.leg.append(vertex)
        return None


@dataclass
class DecomposeState:
    #: The tree in which a node was last clicked, and the number of that node.
    clicked_tree: NumberedTree | None = None
    clicked_node: int = 0
    #: B₂ of a sum. B₁ is the session's bubble.
    addend: Bubble[int] | None = None
    #: The bubble that the user is clicking out.
    tracing: Tracing | None = None

    def click_node(self, tree: NumberedTree, node: int) -> None:
        self.clicked_tree = tree
        self.clicked_node = node

    def node_on_show(self, tree: NumberedTree) -> int:
        return self.clicked_node if self.clicked_tree is tree else 0


def traced_picture(
    session: Session,
    shown: TitledScene,
    share: float,
    on_bubble: Callable[[Bubble[int]], object],
    width_share: float,
) -> None:
    """Show a picture, until a click on a vertex starts a bubble of the user's own."""
    page = session.page_state(DecomposeState)
    tracing = page.tracing

    def finish(bubble: Bubble[int] | None) -> None:
        page.tracing = None
        if bubble is not None:
            on_bubble(bubble)

    def click(vertex: int) -> None:
        if tracing is None:
            page.tracing = Tracing(session.graph, [vertex])
        elif isinstance(outcome := tracing.click(vertex), str):
            st.toast(plain(outcome))
        elif outcome is not None:
            finish(outcome)

    height = fill(GAP if share < 1 else 0, share, 260)
    on_show = shown if tracing is None else _progress(tracing)
    picture(on_show, "graph", height=height, width_share=width_share, on_vertex=click)
    if tracing is None:
        return
    with st.container(horizontal=True):
        st.button("Cancel", on_click=finish, args=(None,))
        if tracing.can_close_cycle:
            st.button("Close it as a cycle", on_click=finish, args=(tracing.cycle(),))


def _progress(tracing: Tracing) -> TitledScene:
    source = tracing.first[0]
    ahead = tracing.next_vertices()[:20]
    scene = session_scene(around=dict.fromkeys([*ahead, *tracing.leg[::-1], *tracing.first]))
    for leg, style in ((tracing.first, "leg1"), (tracing.second, "leg2")):
        scene = scene.with_path(leg, style).styled(dict.fromkeys(leg[1:], style))
    scene = scene.styled(
        {source: "source"}
        | dict.fromkeys(tracing.leg[-1:], "source current" if len(tracing.leg) == 1 else "current"),
        notes=dict.fromkeys(ahead, "next?"),
    )
    if tracing.second:
        return TitledScene(
            scene, "Second leg", "Click on along the arcs until you meet the first leg."
        )
    name = tracing.graph.names[source]
    return TitledScene(
        scene,
        "First leg",
        f"Click on along the arcs. Then click {name} to start the second leg.",
    )

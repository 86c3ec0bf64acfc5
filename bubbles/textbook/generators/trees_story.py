"""The narration of the tree generators."""

from __future__ import annotations

from collections.abc import Collection

from bubbles.core.bubble import Bubble
from bubbles.core.graph import Graph
from bubbles.core.words import counted
from bubbles.textbook.searching import Tree
from bubbles.textbook.steps import ARC, NOTE, VERTEX, Event, Meaning, Panel, Row, Step, listing
from bubbles.textbook.story import Story

_SEARCHES = {"dfs": "depth-first", "bfs": "breadth-first", "sfs": "scan-first"}
_ROOTS = """
    start  | GENERATOR(G)
    root   |   take a root from each source component
    plant  |   for each root r: start a tree, GROW(r)
    grown  |     all that the tree holds is now covered
"""
_DEPTH_FIRST = """
    visit  | GROW(u)
           |   for each arc u → v:
    join   |     if v is new: add u → v, and GROW(v)
"""
_SCAN_FIRST = """
           | GROW(r)
    visit  |   take {} vertex u off the frontier
           |   for each arc u → v:
    join   |     if v is new: add u → v; v is frontier
"""
_CLOSING = """
    meet   |     else: it closes a bubble with the tree
    drop   |       if its source is covered: drop it
    keep   |       else: output it
"""


class TreeStory(Story):
    events = (
        Event("output", "output", "source"),
        Event("drop", "dropped bubble", "blocked"),
        Event("tree", "tree", "stack"),
    )
    meanings = (
        Meaning("root", "root", "is a root: no other component has an arc into its own."),
        Meaning("frontier", "frontier", "is in the tree, and has arcs still to be followed."),
        Meaning("scanned", "done", "is in the tree, and the search has taken up all its arcs."),
        Meaning("branch", "tree arc"),
        Meaning("nontree", "non-tree arc"),
    )

    def __init__(self, graph: Graph, method: str) -> None:
        super().__init__(graph)
        self.method = method
        self.title = f"The generator of {_SEARCHES[method]} trees"
        growing = _SCAN_FIRST.format("the oldest" if method == "bfs" else "a random")
        if method == "dfs":
            self.code = listing(_ROOTS + _DEPTH_FIRST + _CLOSING + "leave |   u is done")
        else:
            self.code = listing(_ROOTS + growing + _CLOSING)
        self.panels = (
            Panel("roots", "Source set", "chips", "code"),
            Panel("frontier", "Frontier", "chips", "code"),
            Panel("bubbles", "Bubbles closed", "table", empty="none yet"),
        )
        self.frontier: list[int] = []
        self.size = self.size_before = 0

    def began(self) -> Step:
        self.open_graph()
        return self.step(
            "start",
            "Added to a spanning tree, any other arc closes exactly one bubble, "
            "and sums of those few bubbles give all the rest.",
        )

    def root_chosen(self, component: list[int]) -> Step:
        root = component[0]
        self.vertex(root, "root")
        self.light(*component)
        self.append("roots", Row(self.names[root], style="root"))
        if len(component) == 1:
            reason = "no other vertex leads to it"
        else:
            reason = f"{self.listed(component)} reach each other, and no arc leads in from outside"
        return self.step("root", f"{self.names[root]} must be a root: {reason}.")

    def planted(self, root: int, covered: Collection[int]) -> Step:
        self.clear(VERTEX, ARC, NOTE)
        for vertex in covered:
            self.put(NOTE, vertex, "covered")
        self.size_before = self.size
        self._set_frontier([root])
        self.vertex(root, "frontier")
        self.light(root)
        reach = "all that it reaches"
        if covered:
            reach += ", covered or not, since a new bubble may run into covered ground"
        return self.step("plant", f"A tree starts at {self.names[root]}, to span {reach}.", "tree")

    def visited(self, u: int) -> Step:
        self.light(u)
        return self.step(
            "visit", f"The search moves on to {self.names[u]} at once, as the newest vertex."
        )

    def left(self, u: int) -> Step:
        self._finish(u)
        return self.step(
            "leave", f"{self.names[u]} has no arc left to follow, so it leaves the frontier."
        )

    def scanned(self, u: int) -> Step:
        asks = self.method == "bfs" and len(self.frontier) > 1
        if len(self.frontier) == 1:
            reason = "the only vertex on the frontier"
        elif self.method == "bfs":
            reason = "the vertex that has been on the frontier longest"
        else:
            reason = f"the seed's random pick among the {len(self.frontier)} on the frontier"
        self._finish(u)
        return self.step(
            "visit",
            f"{self.names[u]} is scanned next, as {reason}.",
            question="Which vertex is scanned next?" if asks else "",
            answer=[u] if asks else [],
        )

    def joined(self, u: int, v: int) -> Step:
        self.arc(u, v, "branch")
        self.vertex(v, "frontier")
        self.light_path((u, v))
        self._set_frontier([*self.frontier, v])
        return self.step(
            "join", f"{self.names[v]} is new to this tree, so {self.path((u, v))} is a tree arc."
        )

    def met(self, u: int, v: int) -> Step:
        self.arc(u, v, "nontree")
        self.light_path((u, v), "looked")
        return self.step(
            "meet",
            f"{self.names[v]} is in the tree already, so {self.path((u, v))} is a non-tree arc: "
            f"a second way to {self.names[v]}.",
        )

    def kept(self, bubble: Bubble[int]) -> Step:
        self.size += 1
        source = self.names[bubble.source]
        self.append("bubbles", Row(self.legs(bubble), f"bubble {self.size}", "source"))
        if bubble.is_degenerate:
            sentence = (
                f"The arc leads back to its own ancestor {source}, so it closes the cycle "
                f"{self.legs(bubble)}, a degenerate bubble."
            )
        else:
            sentence = (
                f"It closes {self.legs(bubble)}, whose source {source} is the lowest common "
                "ancestor of the arc's ends."
            )
        return self._closed("keep", sentence, "output", bubble)

    def dropped(self, bubble: Bubble[int]) -> Step:
        self.append("bubbles", Row(self.legs(bubble), "dropped", "aside"))
        sentence = (
            f"{self.legs(bubble)} is dropped: an earlier tree covers its source "
            f"{self.names[bubble.source]}, so that tree's bubbles already generate it."
        )
        return self._closed("drop", sentence, "drop", bubble)

    def grown(self, tree: Tree) -> Step:
        return self.step(
            "grown",
            f"The tree from {self.names[next(iter(tree))]} is complete: it covers "
            f"{counted(len(tree), 'vertex', 'vertices')} and added "
            f"{counted(self.size - self.size_before, 'bubble')}.",
        )

    def ended(self, trees: int) -> Step:
        m, n = self.graph.arc_count, self.graph.vertex_count
        sentence = f"The generator holds {counted(self.size, 'bubble')}"
        if trees == 1:
            sentence += f": m − n + 1 = {m} − {n} + 1, the least possible when one root reaches all"
        elif trees:
            sentence += f", from {trees} trees; with several roots it need not be a smallest one"
        return self.step("", f"{sentence}.")

    def _closed(self, line: str, sentence: str, event: str, bubble: Bubble[int]) -> Step:
        self.light_bubble(bubble)
        self.light(bubble.source, style="source")
        return self.step(
            line,
            sentence,
            event,
            question=f"{self.path(bubble.legs[1][-2:])} closes a bubble. Which is its source?",
            answer=[bubble.source],
            output=bubble if line == "keep" else None,
        )

    def _finish(self, u: int) -> None:
        self._set_frontier([vertex for vertex in self.frontier if vertex != u])
        self.vertex(u, "scanned")
        self.light(u)

    def _set_frontier(self, frontier: list[int]) -> None:
        self.frontier = frontier
        self.show_rows("frontier", (Row(self.names[v], style="frontier") for v in frontier))

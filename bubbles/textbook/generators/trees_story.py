"""The narration of the tree generators."""

from __future__ import annotations

from collections.abc import Collection

from bubbles.core.bubble import Bubble
from bubbles.core.graph import Graph
from bubbles.core.words import counted
from bubbles.textbook.searching import Tree
from bubbles.textbook.steps import NOTE, CodeLine, Meaning, Panel, PanelRow, Step, StepEvent
from bubbles.textbook.story import Story

_SEARCHES = {"dfs": "depth-first", "bfs": "breadth-first", "sfs": "scan-first"}
# Why a vertex is on the frontier, and why it has left it.
_WAITING = {
    "dfs": "It stays on the frontier until all that lies below it in the tree is done.",
    "bfs": "It waits for its turn, since older vertices are scanned first.",
    "sfs": "It waits until the random choice falls on it.",
}
_DONE = {
    "dfs": "Every arc out of it has been followed.",
    "bfs": "Its turn came when it was the oldest on the frontier.",
    "sfs": "Its turn came when the random choice fell on it.",
}


class TreeStory(Story):
    events = (
        StepEvent("output", "output", "source"),
        StepEvent("drop", "dropped bubble", "blocked"),
        StepEvent("tree", "tree", "stack"),
    )
    meanings = (
        Meaning("root", "root", "is a root: no other component has an arc into its own."),
        Meaning("frontier", "frontier", "is in the tree, and the search is not yet done with it."),
        Meaning("scanned", "done", "is in the tree, and has left the frontier."),
        Meaning("branch", "tree arc"),
        Meaning("nontree", "non-tree arc"),
    )

    def __init__(self, graph: Graph, method: str) -> None:
        super().__init__(graph)
        self.method = method
        self.title = f"The generator of {_SEARCHES[method]} trees"
        self.panels = (
            Panel("roots", "Root set", "chips", "code"),
            Panel("frontier", "Frontier", "chips", "code"),
            Panel("bubbles", "Bubbles closed", "table", empty="none yet"),
        )
        self.frontier: list[int] = []
        #: How each vertex came into the tree in hand, as the start of a sentence.
        self.entries: dict[int, str] = {}
        self.size = self.size_before = 0

    def began(self, code: tuple[CodeLine, ...]) -> Step:
        self.code = code
        self.open_graph()
        self.explain_others("No tree has started yet: the roots are chosen first.")
        return self.step(
            "start",
            "Added to a tree grown from a root, any other arc out of its vertices closes exactly "
            "one bubble, and sums of those few bubbles give all the rest.",
        )

    def root_chosen(self, component: list[int]) -> Step:
        root = component[0]
        name = self.names[component[0]]
        self.vertex(root, "root")
        self.light(*component)
        self.append("roots", PanelRow(name, style="root"))
        if len(component) == 1:
            self.explain(root, "No other vertex leads to it, so no other root could reach it.")
            return self.step("root", f"{name} must be a root: no other vertex leads to it.")
        for vertex in component[1:]:
            self.explain(vertex, f"It could be the root in place of {name}, which comes first.")
        self.explain(root, "Any vertex of its component would do, and it comes first.")
        choice = "Either" if len(component) == 2 else "Any"
        return self.step(
            "root",
            f"{self.listed(component)} reach each other, and no arc leads in from outside, so one "
            f"of them must be a root. {choice} would do; {name} comes first.",
        )

    def planted(self, root: int, covered: Collection[int]) -> Step:
        self.clear_picture()
        unreached = f"No arc followed from {self.names[root]} has led to it"
        self.explain_others(f"{unreached}.")
        for vertex in covered:
            self.put(NOTE, vertex, "covered")
            self.explain(vertex, f"{unreached}. It is covered, because an earlier tree holds it.")
        self.entries = {root: "It is this tree's root"}
        self.explain(root, "It is this tree's root, so the search begins with its arcs.")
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
        self.entries[v] = f"{self.path((u, v))} was the first arc to reach it"
        self.explain(v, f"{self.entries[v]}. {_WAITING[self.method]}")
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
        self.append("bubbles", PanelRow(self.legs(bubble), f"bubble {self.size}", "source"))
        if bubble.is_degenerate:
            head = "itself" if len(bubble.arcs) == 1 else f"its ancestor {source}"
            sentence = (
                f"The arc leads from {self.names[bubble.legs[1][-2]]} back to {head}, so it closes "
                f"the cycle {self.legs(bubble)}, a degenerate bubble."
            )
        else:
            sentence = (
                f"It closes {self.legs(bubble)}, whose source {source} is the lowest common "
                "ancestor of the arc's ends."
            )
        return self._closed("keep", sentence, "output", bubble)

    def dropped(self, bubble: Bubble[int]) -> Step:
        self.append("bubbles", PanelRow(self.legs(bubble), "dropped", "aside"))
        sentence = (
            f"{self.legs(bubble)} is dropped: an earlier tree covers its source "
            f"{self.names[bubble.source]}, so the bubbles kept so far already generate it."
        )
        return self._closed("drop", sentence, "drop", bubble)

    def grown(self, tree: Tree) -> Step:
        self.explain_others(f"No path leads to it from {self.names[next(iter(tree))]}.")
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
        self.explain(u, f"{self.entries[u]}. {_DONE[self.method]}")
        self.light(u)

    def _set_frontier(self, frontier: list[int]) -> None:
        self.frontier = frontier
        self.show_rows("frontier", (PanelRow(self.names[v], style="frontier") for v in frontier))

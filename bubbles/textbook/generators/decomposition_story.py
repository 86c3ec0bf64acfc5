"""The narration of a decomposition, over either kind of generator."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from bubbles.core.bubble import Bubble
from bubbles.core.graph import Graph
from bubbles.core.words import counted, listed, subscript
from bubbles.textbook.generators.chords import Path, Split
from bubbles.textbook.searching import Tree
from bubbles.textbook.steps import (
    FOCUS,
    CodeLine,
    Ends,
    Meaning,
    Panel,
    PanelRow,
    Step,
    StepEvent,
)
from bubbles.textbook.story import Story, leg_styles


class TreeNode(NamedTuple):
    """A result: one node of the decomposition tree. They come in preorder."""

    bubble: Bubble[int]
    #: Empty at a leaf.
    chords: tuple[Path, ...]


class _Place(NamedTuple):
    #: The way from the root, as the numbers of the children taken.
    address: tuple[int, ...]
    name: str


class DecompositionStory(Story):
    panels = (Panel("tree", "Decomposition tree", "table"),)
    events = (
        StepEvent("output", "generator bubble", "source"),
        StepEvent("split", "split", "chord"),
    )
    meanings: tuple[Meaning, ...] = (
        Meaning("source", "source", "is the source of the bubble in hand."),
        Meaning("target", "target", "is the target of the bubble in hand."),
        Meaning("leg1", "first leg"),
        Meaning("leg2", "second leg"),
        Meaning("chord", "chord"),
    )
    advice = "Pick a shorter bubble."

    def __init__(self, graph: Graph) -> None:
        super().__init__(graph)
        self.here = _Place((), "B")
        self.waiting: list[_Place] = []
        self.named = self.leaves = 0
        self.backdrop: dict[Ends, str] = {}

    def began(self, code: tuple[CodeLine, ...], bubble: Bubble[int] | None) -> Step:
        self.code = code
        self.open_graph()
        if bubble is None:
            self.explain_others("It lies on no bubble, since the graph has none.")
            return self.step("", "This graph has no bubble and no cycle to decompose.")
        self._take_up(bubble)
        return self.step(
            "start",
            f"B = {self.legs(bubble)} is to be written as a sum of generator bubbles, where arcs "
            "that occur twice cancel, and every partial sum must be a bubble too.",
        )

    def taken_up(self, bubble: Bubble[int]) -> Step:
        self.here = self.waiting.pop()
        self._take_up(bubble)
        return self.step("take", f"{self.here.name} = {self.legs(bubble)} is decomposed in turn.")

    def leaf(self, bubble: Bubble[int], reason: str, line: str = "leaf") -> Step:
        self.leaves += 1
        self._list(self.here, bubble, "generator", "source")
        sentence = f"{self.here.name} is in the generator: {reason}."
        return self.step(line, sentence, "output", output=TreeNode(bubble, ()))

    def split(self, bubble: Bubble[int], split: Split) -> Step:
        children = []
        for number in range(2):
            self.named += 1
            name = f"B{subscript(self.named)}"
            children.append(_Place((*self.here.address, number), name))
        self.waiting += reversed(children)
        self._list(self.here, bubble, "= {} Δ {}".format(*(child.name for child in children)))
        for chord in split.chords:
            self._draw_path(chord, "chord")
            for vertex in set(chord).difference(bubble.vertices):
                self.explain(vertex, "It lies on a path that both halves take, and that cancels.")
        sentence = self._case(bubble, split)
        return self.step(split.case, sentence, "split", output=TreeNode(bubble, split.chords))

    def half_shown(self, number: int, half: Bubble[int], split: Split) -> Step:
        place = self.waiting[-1 - number]
        self._list(place, half)
        self._draw(half, place.name)
        for chord in split.chords:
            self.light_path(chord)
        shared, cancel = "the chord", "it cancels"
        if split.case == "entries":
            shared, cancel = "both paths", "they cancel"
        if number == 0:
            rest = f"{shared}, and a part of {self.here.name}"
        else:
            rest = f"{shared} again, so that {cancel}, and the rest of {self.here.name}"
        return self.step("half", f"{place.name} = {self.legs(half)} takes {rest}.")

    def ended(self, bubble: Bubble[int]) -> Step:
        self._draw(bubble, "B")
        self.put(FOCUS, "tree", ())
        if self.leaves == 1:
            return self.step("", "B needs no splitting, so its tree is a single leaf.")
        return self.step(
            "", f"B is the sum of {self.leaves} generator bubbles, and every node is a bubble."
        )

    def _case(self, bubble: Bubble[int], split: Split) -> str:
        chord = split.chords[0]
        name = self.here.name
        x, y = self.names[chord[0]], self.names[chord[-1]]
        if split.case == "entries":
            return (
                f"The climbs found no chord of tree arcs, but the tree enters {name} twice from "
                f"{x}, at {y} and at {self.names[split.chords[1][-1]]}, and those two paths serve "
                "as one."
            )
        if split.case == "along":
            how = f"runs along one leg, so it bypasses that leg's part from {x} to {y}"
        elif split.case == "cycle":
            how = f"bypasses a part of the cycle, so it makes a bubble from {x} to {y}, and a cycle"
        else:
            runs_back = chord[0] == bubble.target or chord[-1] == bubble.source
            first, second = (
                "a cycle" if half.is_degenerate else f"a bubble that {end}"
                for half, end in zip(split.halves, (f"ends at {y}", f"starts at {x}"), strict=True)
            )
            way = "backwards" if runs_back else "from one leg to the other"
            halves = "two cycles" if first == second else f"{first} and {second}"
            how = f"runs {way}, so it cuts {name} into {halves}"
        return f"The chord {self.path(chord)} {how}."

    def _take_up(self, bubble: Bubble[int]) -> None:
        self._list(self.here, bubble)
        self._draw(bubble, self.here.name)

    def _list(self, place: _Place, bubble: Bubble[int], detail: str = "", style: str = "") -> None:
        row = PanelRow(f"{place.name} {self.legs(bubble)}", detail, style, len(place.address))
        self.put("tree", place.address, row)
        self.put(FOCUS, "tree", place.address)

    def _draw(self, bubble: Bubble[int], name: str) -> None:
        self.clear_picture()
        self._explain(bubble, name)
        for ends, style in self.backdrop.items():
            self.arc(*ends, style)
        for leg, style in zip(bubble.legs, leg_styles(bubble), strict=True):
            self._draw_path(leg, style)
        self.vertex(bubble.target, "target")
        self.vertex(bubble.source, "source")

    def _explain(self, bubble: Bubble[int], name: str) -> None:
        self.explain_others(
            f"It is on neither leg of {name}, so at most a chord passes through it."
        )
        for leg in bubble.legs:
            for before, vertex, after in zip(leg, leg[1:], leg[2:], strict=False):
                stretch = self.path((before, vertex, after))
                self.explain(vertex, f"It is on {name}, which takes the arcs {stretch}.")
        if bubble.is_degenerate:
            self.explain(bubble.source, f"{name} is a cycle, so any of its vertices could be.")
            return
        first = listed(self.path(leg[:2]) for leg in bubble.legs)
        last = listed(self.path(leg[-2:]) for leg in bubble.legs)
        self.explain(bubble.source, f"The legs of {name} part here, as {first}.")
        self.explain(bubble.target, f"The legs of {name} meet here, as {last}.")

    def _draw_path(self, path: Path, style: str) -> None:
        for ends in pairwise(path):
            self.arc(*ends, f"{style} dashed" if self.backdrop.get(ends) == "nontree" else style)

    def _chord_grew(self, bubble: Bubble[int], chord: Path, end: int, sentence: str) -> Step:
        self.light_path(chord, "chord")
        self.light(end)
        met = end in bubble.vertices
        rest = f"is on {self.here.name}: that completes a chord" if met else "is off the bubble"
        return self.step("trace", f"{sentence}, which {rest}.", answer=[end] if met else [])


class OverTreesStory(DecompositionStory):
    title = "Decomposition over a tree generator"
    meanings = (
        *DecompositionStory.meanings,
        Meaning("tree", "tree arc"),
        Meaning("nontree", "non-tree arc"),
    )

    def counted(self, bubble: Bubble[int], tree: Tree, non_tree: list[Ends]) -> Step:
        self.backdrop = {
            (u, v): "tree" if tree[v] == u else "nontree" for u, v in self.graph.arcs() if u in tree
        }
        self._draw(bubble, self.here.name)
        for arc in non_tree:
            self.light_path(arc)
        rest = ", so it must be split until each part has one" if len(non_tree) > 1 else ""
        return self.step(
            "count",
            f"In the tree from {self.names[next(iter(tree))]}, {self.here.name} has "
            f"{counted(len(non_tree), 'non-tree arc')}, {listed(map(self.path, non_tree))}{rest}.",
        )

    def climb_began(self, bubble: Bubble[int], start: int) -> Step:
        self.light(start)
        return self.step(
            "from",
            f"No tree arc of {self.here.name} enters {self.names[start]}, so the climb from it "
            "cannot begin along the bubble, and may find a chord.",
        )

    def climbed(self, bubble: Bubble[int], chord: Path) -> Step:
        sentence = f"The tree leads up from {self.names[chord[1]]} to {self.names[chord[0]]}"
        step = self._chord_grew(bubble, chord, chord[0], sentence)
        if len(chord) > 2:
            return step
        return step._replace(
            question=f"Climbing the tree from {self.names[chord[1]]}, at which vertex do you meet "
            f"{self.here.name} again, if at all?"
        )

    def climb_failed(self, path: Path) -> Step:
        self.light_path(path, "removed")
        self.light(path[0])
        return self.step(
            "trace",
            f"{self.names[path[0]]} is the root, and the climb has not met {self.here.name}: "
            f"no chord of tree arcs ends at {self.names[path[-1]]}.",
        )


class OverPathsStory(DecompositionStory):
    title = "Decomposition over the shortest-path generator"

    def shortest_cycle(self, cycle: Bubble[int], start: int) -> Step:
        self.light(start)
        reason = f"read from {self.names[start]}, it is the shortest path and one arc back"
        return self.leaf(cycle, reason, "ring")

    def path_to_target(self, bubble: Bubble[int], path: Path) -> Step:
        self.light_path(path)
        self.light(bubble.target)
        name = self.here.name
        if bubble.is_degenerate:
            sentence = (
                f"{name} is a cycle, and from none of its vertices is it the shortest path and one "
                f"arc back. Its empty leg is the shortest path to {self.names[bubble.target]}."
            )
        else:
            holds = "is a leg of {}, so condition 1 of Theorem 1 holds"
            verdict = holds if path in bubble.legs else "is no leg of {}"
            sentence = (
                f"The shortest path to the target, {self.path(path)}, {verdict.format(name)}"
                f"{_tie(path, bubble.legs)}."
            )
        return self.step("target", sentence)

    def path_to_last_but_one(self, bubble: Bubble[int], path: Path, leg: Path) -> Step:
        self.light_path(path)
        self.light(path[-1])
        verdict = "follows that leg" if path == leg[:-1] else f"is {self.path(path)} instead"
        return self.step(
            "other",
            f"The other leg reaches {self.names[leg[-2]]} just before its end, and the shortest "
            f"path there {verdict}{_tie(path, [leg[:-1]])}.",
        )

    def traced(self, bubble: Bubble[int], chord: Path) -> Step:
        start, end = self.names[chord[0]], self.names[chord[-1]]
        if len(chord) > 2:
            return self._chord_grew(bubble, chord, chord[-1], f"The shortest path goes on to {end}")
        sentence = f"The shortest path leaves {self.here.name} at {start}, for {end}"
        return self._chord_grew(bubble, chord, chord[-1], sentence)._replace(
            question=f"The shortest path leaves {self.here.name} at {start}. Where does it return?"
        )


def _tie(shortest: Path, rivals: Sequence[Path]) -> str:
    """The end of a sentence, for when the shortest path wins only by the rule for ties."""
    if shortest in rivals or all(len(rival) > len(shortest) for rival in rivals):
        return ""
    return ": it is no shorter, but a tie goes to the path that comes first in vertex order"

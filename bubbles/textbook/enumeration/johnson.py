"""Johnson's search for the cycles through one vertex s: CYCLE with no twins and no swap arcs.

Johnson (1975), Finding all the elementary circuits of a directed graph.
https://doi.org/10.1137/0204007

His whole algorithm goes on to remove s and to search from the next vertex, and so lists every cycle
of the graph once.
"""

from __future__ import annotations

from bubbles.textbook.enumeration.johnson_story import JohnsonStory
from bubbles.textbook.enumeration.search import CycleSearch
from bubbles.textbook.enumeration.variables import Variables
from bubbles.textbook.searching import Successors
from bubbles.textbook.steps import listing
from bubbles.textbook.trace import Procedure


class JohnsonSearch(CycleSearch):
    tell: JohnsonStory
    code = listing("""
        start   | CYCLE(v)
        push    |   push v, and block it
        pass    |   for each arc v → w:
        output  |     if w is the goal: output the cycle
        follow  |     else if w is free: CYCLE(w)
        succeed |   if any line above found a cycle: UNBLOCK(v)
        wait    |   else: add v to B(w), for each v → w
        pop     |   pop v
                | UNBLOCK(v)
        free    |   free v
        release |   empty B(v): UNBLOCK each blocked w in it
    """)

    def __init__(
        self, successors: Successors, s: int, variables: Variables, tell: JohnsonStory
    ) -> None:
        super().__init__(successors, s, variables, tell)
        self.goal = s

    def has_swap(self, v: int) -> bool:
        return False

    def output(self) -> Procedure[None]:
        yield self.tell.listed_cycle()

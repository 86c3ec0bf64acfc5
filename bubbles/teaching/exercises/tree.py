"""Find the bubble that a non-tree arc closes."""

from __future__ import annotations

import random
from collections.abc import Iterator
from dataclasses import replace

from bubbles.core.bubble import Bubble
from bubbles.core.errors import OptionError
from bubbles.core.graph import Graph
from bubbles.diagnosis.wording import path_text
from bubbles.drawing.scene import Ends, Scene
from bubbles.teaching.exercises.exercise import Given, Marks, Option, PickAll, Problem, legs_text
from bubbles.teaching.exercises.small_graphs import flow_graph, plain_scene
from bubbles.textbook.generators.trees import paths_from_ancestor
from bubbles.textbook.searching import Tree, breadth_first, successors_of

_ARCS = 11
_LEAST_ARCS_CLOSED = 4


def close_a_bubble(rng: random.Random, seed: int) -> Problem | None:
    """Every third seed closes a cycle. Otherwise the source is never the root."""
    wants_cycle = seed % 3 == 0
    graph = flow_graph(rng, "sabcdefg", _ARCS, back_arcs=int(wants_cycle))
    tree = breadth_first(successors_of(graph), 0)
    arc = rng.choice(_non_tree_arcs(graph, tree))
    bubble = _closed_by(tree, arc)
    if wants_cycle:
        is_telling = bubble.is_degenerate and len(bubble.arcs) > 2
    else:
        is_telling = bubble.source != 0 and len(bubble.arcs) >= _LEAST_ARCS_CLOSED
    return _problem(graph, plain_scene(graph), tree, arc) if is_telling else None


def trees_on(given: Given) -> Iterator[Problem]:
    """One for each arc outside the breadth-first tree from the source."""
    graph = given.graph
    tree = breadth_first(successors_of(graph), given.source)
    if len(tree) < graph.vertex_count:
        root = graph.names[given.source]
        raise OptionError(f"{root} does not reach every vertex. Give a source that does.")
    arcs = _non_tree_arcs(graph, tree)
    if not arcs:
        raise OptionError("This graph is a tree, so it has no non-tree arc.")
    for arc in given.shuffled(arcs):
        yield _problem(graph, plain_scene(graph, given.positions), tree, arc)


def _non_tree_arcs(graph: Graph, tree: Tree) -> list[Ends]:
    return [(tail, head) for tail, head in graph.arcs() if tree[head] != tail]


def _closed_by(tree: Tree, arc: Ends) -> Bubble[int]:
    tail, head = arc
    to_head, to_tail = paths_from_ancestor(tree, head, tail)
    return Bubble(to_head, (*to_tail, head))


def _problem(graph: Graph, scene: Scene, tree: Tree, closing: Ends) -> Problem:
    bubble = _closed_by(tree, closing)
    root = next(iter(tree))
    ancestor = graph.names[bubble.source]
    tail, head = graph.names_of(closing)
    ends = f"{tail} or {head}" if tail != head else tail

    def reason(arc: Ends) -> str:
        if arc == closing:
            why = "is the non-tree arc that closes it"
        elif arc in bubble.arcs:
            why = f"is on the tree path from {ancestor} to {ends}"
        elif tree[arc[1]] == arc[0]:
            why = f"is on no tree path from {ancestor} to {ends}"
        else:
            why = "is another non-tree arc, and the bubble holds just one"
        return f"{path_text(graph, arc)} {why}."

    styles = {arc: "tree" if tree[arc[1]] == arc[0] else "nontree" for arc in graph.arcs()}
    options = [Option(path_text(graph, a), a in bubble.arcs, reason(a), a) for a in graph.arcs()]
    kind = "cycle" if bubble.is_degenerate else "bubble"
    return Problem(
        graph,
        f"The solid arcs are a spanning tree from {graph.names[root]}. Which arcs form the bubble "
        f"that the non-tree arc {path_text(graph, closing)} closes? It may be a degenerate one.",
        "Pick the arcs, in the picture or here.",
        replace(scene.styled({root: "root"}, styles), legend=None),
        PickAll(options),
        [
            f"It closes the {kind} {legs_text(graph, bubble)}.",
            f"The lowest common ancestor of the arc's ends is {ancestor}. The {kind} is the tree "
            "paths from there to both ends, and the arc itself.",
        ],
        Marks(arcs=dict.fromkeys(bubble.arcs, "right")),
    )

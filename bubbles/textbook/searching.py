"""Plain graphs and plain searches, for the parts of a procedure that the player does not show."""

from __future__ import annotations

from collections.abc import Container, Mapping, Sequence
from typing import TypeAlias

from bubbles.core.graph import Graph

Successors: TypeAlias = dict[int, list[int]]
#: Each vertex's parent, in the order of discovery. The root's is None.
Tree: TypeAlias = dict[int, int | None]


def successors_of(graph: Graph) -> Successors:
    return {vertex: graph.successors(vertex) for vertex in range(graph.vertex_count)}


def breadth_first(
    successors: Mapping[int, Sequence[int]], root: int, avoiding: Container[int] = ()
) -> Tree:
    """The tree of all that ``root`` reaches."""
    tree: Tree = {root: None}
    queue = [root]
    for tail in queue:
        for head in successors[tail]:
            if head not in tree and head not in avoiding:
                tree[head] = tail
                queue.append(head)
    return tree


def tree_path(tree: Tree, end: int) -> tuple[int, ...]:
    """From the root down to ``end``."""
    path = [end]
    while (parent := tree[path[-1]]) is not None:
        path.append(parent)
    return tuple(reversed(path))


def reverse_postorder(successors: Successors) -> list[int]:
    """All vertices in DFS order. Later successors are searched first, to keep earlier in front."""
    finished = []
    seen = set()
    for root in successors:
        if root in seen:
            continue
        seen.add(root)
        stack = [(root, reversed(successors[root]))]
        while stack:
            vertex, heads = stack[-1]
            head = next((head for head in heads if head not in seen), None)
            if head is None:
                finished.append(vertex)
                stack.pop()
            else:
                seen.add(head)
                stack.append((head, reversed(successors[head])))
    return finished[::-1]


def strong_components(successors: Successors) -> list[list[int]]:
    """The classes of vertices that reach each other, in the order of their first vertices."""
    reach = {vertex: breadth_first(successors, vertex) for vertex in successors}
    components: dict[int, list[int]] = {}
    for vertex in successors:
        first = min(other for other in reach[vertex] if vertex in reach[other])
        components.setdefault(first, []).append(vertex)
    return list(components.values())

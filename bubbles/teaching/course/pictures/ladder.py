"""A ladder whose bubbles double with each rung, while its smallest generator grows by two."""

from __future__ import annotations

from itertools import pairwise, product

from bubbles.core.bubble import Bubble
from bubbles.core.graph import Graph
from bubbles.core.words import subscript
from bubbles.drawing.layout import laid_out
from bubbles.drawing.scene import Arc, Scene, Vertex
from bubbles.teaching.course.fields import Fields
from bubbles.teaching.course.lesson import StillPicture
from bubbles.teaching.course.notation import Nameable

_MOST_RUNGS = 10
_RUNG_GAP, _RAIL_GAP = 76, 84


def ladder(rungs: int) -> Graph:
    """s, then a pair of vertices for each rung, then t. Each leads to all of the next layer."""
    pairs = [[rail + subscript(rung + 1) for rail in "ab"] for rung in range(rungs)]
    layers = [["s"], *pairs, ["t"]]
    return Graph.from_arcs(arc for both in pairwise(layers) for arc in product(*both))


def bubble_count(rungs: int) -> int:
    """The legs share out each pair between source and target, so g pairs give 2^(g − 1) bubbles.

    >>> [bubble_count(rungs) for rungs in (1, 2, 3)]
    [1, 6, 20]
    """
    widths = [1, *[2] * rungs, 1]
    return sum(
        widths[first] * widths[last] * 2 ** (last - first - 2)
        for last in range(len(widths))
        for first in range(last - 1)
    )


def ladder_picture(fields: Fields) -> StillPicture:
    """Every length of the ladder with its counts, and the length at which it opens."""
    fields.allow("caption", "ladder")
    rungs = fields.number("ladder", 2, 1, _MOST_RUNGS)
    frames = []
    for length in range(1, _MOST_RUNGS + 1):
        graph = ladder(length)
        frames.append(
            {
                "scene": _scene(graph).to_json(),
                "bubbles": bubble_count(length),
                # s reaches every vertex, so each arc outside a spanning tree gives one bubble.
                "generator": graph.arc_count - graph.vertex_count + 1,
            }
        )
    return StillPicture(Nameable({}), views={"ladder": {"frames": frames, "rungs": rungs}})


def _scene(graph: Graph) -> Scene:
    """The ladder, with a bubble lit whose legs change rails at every third rung."""
    last = graph.vertex_count - 1
    places = {v: ((v + 1) // 2 * _RUNG_GAP, (0.5 - v % 2) * _RAIL_GAP) for v in range(last + 1)}
    places |= {end: (places[end][0], 0) for end in (0, last)}
    vertices = (Vertex(number, name) for number, name in enumerate(graph.names))
    scene = laid_out(vertices, (Arc(*ends) for ends in graph.arcs()), positions=places)
    legs = (
        [0, *(1 + 2 * rung + (rail + (rung + 1) // 3) % 2 for rung in range(last // 2)), last]
        for rail in (0, 1)
    )
    return scene.with_bubble(Bubble(*legs))

"""A ladder whose bubbles double with each rung, while its smallest generator grows by two."""

from __future__ import annotations

from itertools import pairwise, product

from bubbles.core.bubble import Bubble
from bubbles.core.graph import Graph
from bubbles.core.words import subscript
from bubbles.drawing.layout import laid_out
from bubbles.drawing.scene import Arc, Point, Scene, Vertex
from bubbles.teaching.course.fields import Fields
from bubbles.teaching.course.lesson import StillPicture
from bubbles.teaching.course.notation import Nameable
from bubbles.teaching.player.printing import described

_MOST_RUNGS = 10
_RUNG_GAP = 76
_RAIL_GAP = 84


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
        scene = ladder_scene(graph)
        frames.append(
            {
                "scene": scene.to_json(),
                "description": described(scene),
                "bubbles": bubble_count(length),
                # s reaches every vertex, so each arc outside a spanning tree gives one bubble.
                "generator": graph.arc_count - graph.vertex_count + 1,
            }
        )
    return StillPicture(Nameable({}), views={"ladder": {"frames": frames, "rungs": rungs}})


def ladder_scene(graph: Graph) -> Scene:
    """The ladder, with a bubble lit whose legs change rails at every third rung."""
    target = graph.vertex_count - 1
    rungs = target // 2
    places: dict[int, Point] = {0: (0, 0), target: ((rungs + 1) * _RUNG_GAP, 0)}
    one_leg = [0]
    other_leg = [0]
    for rung in range(1, rungs + 1):
        upper = 2 * rung - 1
        lower = 2 * rung
        places[upper] = rung * _RUNG_GAP, -_RAIL_GAP / 2
        places[lower] = rung * _RUNG_GAP, _RAIL_GAP / 2
        is_crossed = rung // 3 % 2 == 1
        one_leg.append(lower if is_crossed else upper)
        other_leg.append(upper if is_crossed else lower)
    vertices = (Vertex(number, name) for number, name in enumerate(graph.names))
    scene = laid_out(vertices, (Arc(*ends) for ends in graph.arcs()), positions=places)
    return scene.with_bubble(Bubble([*one_leg, target], [*other_leg, target]))

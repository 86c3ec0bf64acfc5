"""Finding room for new vertices in a drawing whose other vertices must stay where they are."""

from __future__ import annotations

import math
from collections.abc import Iterator
from itertools import count

import numpy as np

from bubbles.core.arrays import Array
from bubbles.drawing.scene import Point
from bubbles.ui.pages.draw.sketches.sketch import Sketch

_STEP = 84
_FROM_VERTICES = 60
_FROM_ARCS = 26
# In a dense drawing no spot is clear of arcs, so further out than this only vertices count.
_CAREFUL_RINGS = 4


def placed(sketch: Sketch) -> Sketch:
    """The sketch with a place for every vertex: after its tails, before its heads, on nothing."""
    places = {vertex.name: vertex.at for vertex in sketch.vertices if vertex.at is not None}
    if not sketch.arranged or len(places) == len(sketch.vertices):
        return sketch
    for name, _, at in sketch.vertices:
        if at is None:
            places[name] = _free_spot(_wanted_spot(name, sketch, places), sketch, places)
    vertices = tuple(vertex._replace(at=places[vertex.name]) for vertex in sketch.vertices)
    return sketch._replace(vertices=vertices)


def _wanted_spot(name: str, sketch: Sketch, places: dict[str, Point]) -> Array:
    pulls = [
        (places[other][0] + shift, places[other][1])
        for tail, head, _ in sketch.arcs
        for end, other, shift in ((head, tail, _STEP), (tail, head, -_STEP))
        if end == name and other in places
    ]
    return np.mean(pulls or list(places.values()) or [(0.0, 0.0)], axis=0)


def _free_spot(wanted: Array, sketch: Sketch, places: dict[str, Point]) -> Point:
    vertices = np.array(list(places.values())).reshape(-1, 2)
    arcs = [(places[t], places[h]) for t, h, _ in sketch.arcs if t in places and h in places]
    starts, ends = np.array(arcs).reshape(-1, 2, 2).transpose(1, 0, 2)
    x, y = next(
        spot
        for ring, spot in _spots_around(wanted)
        if (np.hypot(*(vertices - spot).T) >= _FROM_VERTICES).all()
        and (ring > _CAREFUL_RINGS or (_distances(spot, starts, ends) >= _FROM_ARCS).all())
    )
    return round(float(x), 1), round(float(y), 1)


def _spots_around(centre: Array) -> Iterator[tuple[int, Array]]:
    """Ever wider rings of spots, each from below and above towards the sides."""
    yield 0, centre
    for ring in count(1):
        angles = [math.tau * turn / (8 * ring) for turn in range(8 * ring)]
        for angle in sorted(angles, key=lambda angle: round(abs(math.cos(angle)), 6)):
            yield (
                ring,
                centre + ring * _FROM_VERTICES * np.array([math.cos(angle), math.sin(angle)]),
            )


def _distances(spot: Array, starts: Array, ends: Array) -> Array:
    """From a point to each of some line segments."""
    along = ends - starts
    share = ((spot - starts) * along).sum(axis=1) / np.maximum((along**2).sum(axis=1), 1)
    return np.hypot(*(starts + share.clip(0, 1)[:, None] * along - spot).T)

"""All that one map shows, as plain data for the picture and for the browser."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Iterable, Iterator, Sequence
from itertools import cycle
from typing import Literal, NamedTuple

import numpy as np

from bubbles.algorithms.segments import Segments, opposite_ends
from bubbles.core.arrays import Array, Flags, Ints, as_ints
from bubbles.core.errors import OptionError
from bubbles.core.words import listed
from bubbles.diagnosis.amounts import spoken
from bubbles.diagnosis.repairs import Repair, changed_numbers
from bubbles.map.areas import Areas, CoverageCurve
from bubbles.map.colours import HUES, Colouring
from bubbles.map.layout.whole import MapLayout

#: More stripes than this could not be told apart.
MOST_PATHS = 12
_PATH_COLOURS = *HUES, "ink", "#8C6D31", "#7B52AB", "#7A9A01", "#B2182B", "line"


class Light(NamedTuple):
    """Segments that stand out.

    A ``glow`` lies behind its segments. The other forms are walks: a ``leg`` runs on its segments,
    a ``path`` is one stripe of several, and a ``gene`` is a band beside them.
    """

    label: str
    colour: str
    form: Literal["glow", "leg", "path", "gene"]
    #: The ends by which the segments are entered.
    steps: Ints
    #: The shares of the first and of the last step that are left out.
    trim: tuple[float, float] = 0.0, 0.0


class Positions(NamedTuple):
    """Where each segment lies on the reference."""

    #: What stands before a position, such as ``chr6:``.
    chroms: list[str]
    chrom: Ints  #: a place in ``chroms``, or ``ABSENT`` off the reference
    first: Array  #: the lowest position, from 1
    is_reversed: Flags


class MapContent(NamedTuple):
    segments: Segments
    layout: MapLayout
    colouring: Colouring
    superbubbles: Areas
    sites: Areas | None = None
    lights: Sequence[Light] = ()
    positions: Positions | None = None
    #: Segments of a lower coverage are hidden.
    least_coverage: float = 0
    curve: CoverageCurve | None = None

    @property
    def areas(self) -> Areas:
        """Sites belong to the whole graph, so superbubbles replace them once a part is hidden."""
        return self.superbubbles if self.sites is None or self.least_coverage else self.sites

    @property
    def level(self) -> int:
        """The highest threshold of the curve that ``least_coverage`` reaches."""
        return bisect_right(self.curve.thresholds, self.least_coverage) - 1 if self.curve else 0

    @property
    def has_paths(self) -> bool:
        """Under paths, the segments give up their colours."""
        return any(light.form == "path" for light in self.lights)


def glow(segments: Segments, label: str, vertices: Array | Sequence[int], colour: str) -> Light:
    return Light(label, colour, "glow", 2 * np.unique(segments.of(as_ints(vertices))))


def repair_lights(segments: Segments, repair: Repair) -> list[Light]:
    """What a repair would remove or merge. A link that goes alone is shown by its two segments."""
    graph = segments.graph
    removed, cut, merged, into = changed_numbers(repair)
    lights = []
    if len(merged):
        lights.append(glow(segments, "to be merged", np.r_[merged, into], "yellow"))
    elif len(cut):
        ends = np.column_stack([graph.tails[cut], graph.heads[cut]])  # (arcs, 2)
        stays = ~np.isin(segments.of(ends), segments.of(removed)).any(axis=1)
        label = spoken(graph, "loses an arc")
        lights.append(glow(segments, label, ends[stays].ravel(), "yellow"))
    lights.append(glow(segments, "to be removed", removed, "vermilion"))
    return [light for light in lights if len(light.steps)]


def box_of(layout: MapLayout, lights: Sequence[Light]) -> list[float]:
    """The left, top, right and bottom of what is lit."""
    points = np.vstack([part for light in lights for part in _lit_points(layout, light)])
    return [*points.min(axis=0).tolist(), *points.max(axis=0).tolist()]


def _lit_points(layout: MapLayout, light: Light) -> Iterator[Array]:
    steps = light.steps
    if any(light.trim):
        begin = light.trim[0]
        end = 1 - light.trim[1]
        if len(steps) == 1:
            yield _part_of(layout, steps[0], begin, end)
        else:
            yield _part_of(layout, steps[0], begin, 1)
            yield _part_of(layout, steps[-1], 0, end)
        steps = steps[1:-1]
    elif light.form == "leg" and len(steps) > 1:
        # A bubble's source and target may be far longer than its legs.
        inner_ends = np.array([opposite_ends(steps[0]), steps[-1]])
        yield layout.points[layout.point_at(inner_ends)]
        steps = steps[1:-1]
    yield layout.points_of(steps)


def _part_of(layout: MapLayout, step: int, first: float, last: float) -> Array:
    """Some points between two shares of the way through a step."""
    line = layout.points_of(np.array([step]))  # (points, 2)
    runs_backwards = step % 2 == 1
    if runs_backwards:
        line = line[::-1]
    wanted = np.linspace(first, last, 9)
    known = np.linspace(0, 1, len(line))
    return np.column_stack([np.interp(wanted, known, axis) for axis in line.T])


def leg_lights(segments: Segments, legs: Iterable[Sequence[int]]) -> list[Light]:
    looks = ("first leg", "blue"), ("second leg", "orange")
    return [
        Light(*look, "leg", segments.entry[as_ints(leg)])
        for leg, look in zip(legs, looks, strict=True)
    ]


def path_lights(segments: Segments, names: Sequence[str]) -> list[Light]:
    """A stripe for each path. All are turned to run one way, and so keep their lanes."""
    paths = segments.graph.paths
    if len(names) > MOST_PATHS:
        raise OptionError(f"A map shows up to {MOST_PATHS} paths at once. Choose fewer.")
    lights = []
    is_taken = np.zeros(2 * len(segments), bool)
    for name, colour in zip(names, cycle(_PATH_COLOURS)):
        if name not in paths:
            known = f"Its paths are {listed(paths)}." if paths else "It has no paths."
            raise OptionError(f"The graph has no path named {name!r}. {known}")
        steps = segments.entry[paths[name]]
        runs_against_others = is_taken[opposite_ends(steps)].sum() > is_taken[steps].sum()
        if runs_against_others:
            steps = opposite_ends(steps[::-1])
        is_taken[steps] = True
        lights.append(Light(name, colour, "path", steps))
    return lights

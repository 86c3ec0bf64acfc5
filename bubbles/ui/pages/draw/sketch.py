"""A graph as the editor holds it: names, places and arcs in order, and its edge list.

Columns and paths stay behind in the *original*, the graph that the editing began with. Each vertex
remembers its name there, so that its data follows a renaming and returns with an undo.
"""

from __future__ import annotations

import math
import re
from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import count, pairwise
from typing import Any, NamedTuple

import numpy as np

from bubbles import formats
from bubbles.core.arrays import Array, Ints, as_ints
from bubbles.core.errors import InputError
from bubbles.core.graph import Column, Graph, take
from bubbles.core.limits import Limit
from bubbles.core.texts import Texts
from bubbles.drawing.layout import MOST_VERTICES
from bubbles.drawing.scene import Point, Scene
from bubbles.formats import writing
from bubbles.formats.report import Kind
from bubbles.formats.workspace.content import is_doubled, mirror_by_name
from bubbles.formats.workspace.view import point

DRAWN_VERTICES = Limit("DRAWN_VERTICES", 300, "vertices")
DRAWN_ARCS = Limit("DRAWN_ARCS", 2_000, "arcs")


class SketchVertex(NamedTuple):
    name: str
    #: Its name in the original, if it is from there.
    origin: str | None = None
    at: Point | None = None


class SketchArc(NamedTuple):
    tail: str
    head: str
    weight: float | None = None


class Sketch(NamedTuple):
    vertices: tuple[SketchVertex, ...] = ()
    arcs: tuple[SketchArc, ...] = ()
    #: Whether ``name+`` and ``name-`` are two strands, which are edited together.
    doubled: bool = False
    #: Whether the places are the user's. Until they are, dot chooses them anew at each change.
    arranged: bool = False

    @classmethod
    def of(cls, graph: Graph, positions: Mapping[int, Point] | None = None) -> Sketch:
        check_size(graph.vertex_count, graph.arc_count)
        names = list(graph.names)
        order = writing.arc_order(graph)
        places = positions or {}
        weights = np.asarray(graph.arc_data.get("weight", [math.nan] * len(order)), float)[order]
        arcs = zip(writing.named_arcs(graph, names, order), weights.tolist(), strict=True)
        return cls(
            tuple(SketchVertex(name, name, places.get(v)) for v, name in enumerate(names)),
            tuple(SketchArc(*ends, w if math.isfinite(w) else None) for ends, w in arcs),
            is_doubled(graph),
            bool(places),
        )

    @classmethod
    def from_json(cls, saved: Any) -> Sketch:
        """A sketch from what a browser sent."""
        try:
            check_size(len(saved["vertices"]), len(saved["arcs"]))
            vertices = tuple(map(_vertex_from_json, saved["vertices"]))
            arcs = tuple(map(_arc_from_json, saved["arcs"]))
            names = {vertex.name for vertex in vertices}
            if len(names) < len(vertices) or not all(names.issuperset(arc[:2]) for arc in arcs):
                raise ValueError
            return cls(vertices, arcs, saved["doubled"] is True, saved["arranged"] is True)
        except InputError:
            raise
        except (KeyError, TypeError, ValueError, OverflowError):
            raise InputError("The drawing arrived damaged", "Reload the page.") from None

    def to_json(self, scene: Scene) -> dict[str, Any]:
        """What the editor takes: the sketch, with the looks and curves of its graph's scene."""
        names = [vertex.name for vertex in self.vertices]
        drawn = {(names[arc.tail], names[arc.head]): arc._asdict() for arc in scene.arcs}
        return {
            "vertices": [
                {**shown._asdict(), **vertex._asdict(), "at": [shown.x, shown.y]}
                for vertex, shown in zip(self.vertices, scene.vertices, strict=True)
            ],
            "arcs": [drawn[arc.tail, arc.head] | arc._asdict() for arc in self.arcs],
            "doubled": self.doubled,
            "arranged": self.arranged,
            "legend": [entry._asdict() for entry in scene.legend_entries()],
        }

    @property
    def positions(self) -> dict[int, Point]:
        places = (vertex.at for vertex in self.vertices) if self.arranged else ()
        return {number: at for number, at in enumerate(places) if at is not None}

    @property
    def structure(self) -> tuple[Any, ...]:
        """All that decides the graph, which leaves out the places."""
        return [vertex[:2] for vertex in self.vertices], self.arcs, self.doubled

    def graph(self, original: Graph) -> Graph:
        """The graph drawn, with the original's columns and those of its paths that are whole."""
        numbers = {vertex.name: number for number, vertex in enumerate(self.vertices)}
        known = {name: number for number, name in enumerate(original.names)}
        origins = [known.get(vertex.origin or "", -1) for vertex in self.vertices]
        tails = [numbers[arc[0]] for arc in self.arcs]
        heads = [numbers[arc[1]] for arc in self.arcs]
        old_arcs = {ends: number for number, ends in enumerate(original.arcs())}
        old_ends = [(origins[tail], origins[head]) for tail, head in zip(tails, heads, strict=True)]
        kept = [old_arcs.get(ends, -1) for ends in old_ends]
        arc_data = {name: _carried(c, kept) for name, c in original.arc_data.items()}
        arc_data.pop("weight", None)
        if any(arc.weight is not None for arc in self.arcs):
            arc_data["weight"] = np.array([arc.weight for arc in self.arcs], float)
        graph = Graph.from_arrays(
            numbers,
            tails,
            heads,
            paths=_whole_paths(original, origins, old_arcs.keys() - old_ends),
            path_data=original.path_data,
            vertex_data={name: _carried(c, origins) for name, c in original.vertex_data.items()},
            arc_data=arc_data,
            facts=original.facts,
        )
        return replace(graph, mirror=mirror_by_name(graph)) if self.doubled else graph


def most_vertices() -> int:
    return min(DRAWN_VERTICES.value, MOST_VERTICES)


def is_editable(graph: Graph) -> bool:
    return graph.vertex_count <= most_vertices() and graph.arc_count <= DRAWN_ARCS.value


def check_size(vertices: int, arcs: int) -> None:
    DRAWN_VERTICES.check(vertices, "the drawing")
    DRAWN_ARCS.check(arcs, "the drawing")
    if vertices > MOST_VERTICES:
        raise InputError(f"a picture holds at most {MOST_VERTICES} vertices", "Draw a part.")


def _name(saved: Any) -> str:
    if not isinstance(saved, str) or not saved.encode():  # Encoding refuses half a character.
        raise TypeError
    return saved


def _vertex_from_json(saved: Any) -> SketchVertex:
    origin = saved["origin"]
    at = saved["at"]
    return SketchVertex(
        _name(saved["name"]),
        None if origin is None else _name(origin),
        None if at is None else point(at),
    )


def _arc_from_json(saved: Any) -> SketchArc:
    weight = None if saved["weight"] is None else float(saved["weight"])
    if not math.isfinite(weight or 0):
        raise ValueError
    return SketchArc(_name(saved["tail"]), _name(saved["head"]), weight)


def _carried(column: Column, origins: list[int]) -> Column:
    """The column's values at these places. At −1 the value is unknown: empty, NaN or zero."""
    if -1 not in origins:
        return take(column, as_ints(origins))
    if not isinstance(column, np.ndarray):
        return Texts.of(column[place] if place >= 0 else "" for place in origins)
    unknown = np.full(1, math.nan if column.dtype.kind == "f" else 0, column.dtype)
    return np.append(column, unknown)[origins]


def _whole_paths(
    original: Graph, origins: list[int], deleted: set[tuple[int, int]]
) -> dict[str, Ints]:
    number = {origin: vertex for vertex, origin in enumerate(origins)}
    paths = {name: path.tolist() for name, path in original.paths.items()}
    return {
        name: as_ints([number[vertex] for vertex in path])
        for name, path in paths.items()
        if number.keys() >= set(path) and deleted.isdisjoint(pairwise(path))
    }


TYPED_CHARACTERS = Limit("TYPED_CHARACTERS", 200_000, "characters")

# The reader's advice to give an option is for the command line.
_OPTION_ADVICE = re.compile(r"(?:, or give|(?:^|(?<=\. ))(?:If [\w ]+, g|G)ive) --[a-z].*")
_ADVICE = "Write one arc a line, as its tail and its head."
# With more new vertices than this, and more new than old, the layout begins afresh.
_FEW = 12


class Remark(NamedTuple):
    message: str
    line: int | None = None
    #: Whether the text could not be read at all.
    is_error: bool = False


def text_of(graph: Graph) -> str:
    return formats.to_bytes(graph, "edges").decode()


def retyped(
    sketch: Sketch, text: str, earlier: Mapping[str, SketchVertex]
) -> tuple[Sketch, list[Remark]]:
    """The sketch that a text gives, or the old one with the reason why it gives none.

    A vertex keeps its place and its data, also if it is back after being in ``earlier`` only.

    >>> retyped(Sketch(), "a b\\nc", {})[1][0][1:]
    (2, True)
    """
    try:
        TYPED_CHARACTERS.check(len(text), "the text")
        data = f"{text}\n".encode(errors="replace")
        graph, report = formats.read_bytes(data, "the text", formats.ReadOptions(format="edges"))
        typed = Sketch.of(graph)
    except InputError as error:
        remedy = _without_options(error.remedy) or _ADVICE
        cause = error.cause[:1].upper() + error.cause[1:].rstrip(".")
        return sketch, [Remark(f"{cause}. {remedy}", error.line, is_error=True)]
    vertices = _recognised(list(graph.names), sketch, earlier)
    new = sum(vertex.at is None for vertex in vertices)
    old = len(vertices) - new
    arranged = sketch.arranged and old > 0 and new <= max(old, _FEW)
    notes = sorted(report.notes, key=lambda note: note.kind.severity == "info")
    remarks = [
        Remark(_without_options(note.message), note.line)
        for note in notes
        # One who types "u v" means an arc, and one who types nothing an empty graph.
        if note.kind is not Kind.HEADER_AS_ARC and text.strip()
    ]
    return typed._replace(vertices=vertices, arranged=arranged), remarks


def _recognised(
    names: list[str], sketch: Sketch, earlier: Mapping[str, SketchVertex]
) -> tuple[SketchVertex, ...]:
    """Each name as the vertex that had it, or else as the vertex whose turn it has taken."""
    present = {vertex.name: vertex for vertex in sketch.vertices}
    wanted = set(names)
    gone = {turn: v for turn, v in enumerate(sketch.vertices) if v.name not in wanted}
    taken = [present[name] for name in names if name in present]
    origins = {vertex.origin for vertex in taken}
    places = {vertex.at for vertex in taken}
    is_renaming = len(gone) == 1 and len(names) == len(present)
    vertices = []
    for turn, name in enumerate(names):
        vertex = present.get(name)
        if vertex is None:
            _, origin, at = earlier.get(name) or SketchVertex(name)
            if at is None and is_renaming and turn in gone:
                at = gone[turn].at
            vertex = SketchVertex(
                name, None if origin in origins else origin, None if at in places else at
            )
            origins.add(origin)
            places.add(at)
        vertices.append(vertex)
    return tuple(vertices)


def _without_options(advice: str) -> str:
    rest = _OPTION_ADVICE.sub("", advice).strip().rstrip(".")
    return rest and f"{rest}."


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

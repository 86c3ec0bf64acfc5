"""A graph as the editor holds it: names, places and arcs in order.

Columns and paths stay behind in the *original*, the graph that the editing began with. Each vertex
remembers its name there, so that its data follows a renaming and returns with an undo.
"""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import replace
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from bubbles.core.arrays import Ints, as_ints
from bubbles.core.errors import InputError
from bubbles.core.graph import Column, Graph, take
from bubbles.core.limits import Limit
from bubbles.core.texts import Texts
from bubbles.drawing.layout import MOST_VERTICES
from bubbles.drawing.scene import Point, Scene
from bubbles.formats import writing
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
        names, order, places = list(graph.names), writing.arc_order(graph), positions or {}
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
    origin, at = saved["origin"], saved["at"]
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

"""Places for vertices and curves for arcs, from Graphviz.

Graphviz sees only numbers and sizes, never a user's text. It holds the GIL and cannot be
interrupted, so a graph that ``dot`` would take long over gets a cheaper layout.
"""

from __future__ import annotations

import json
import math
import re
import threading
import unicodedata
from collections.abc import Container, Iterable, Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

from bubbles.core.errors import LimitError
from bubbles.core.words import clipped
from bubbles.drawing.routing import routed
from bubbles.drawing.scene import VERTEX_HEIGHT, Arc, Ends, Point, Scene, Vertex
from bubbles.textbook.searching import reverse_postorder

MOST_VERTICES = 500
DETAIL_SIZE = 11
_LONGEST_LABEL = 25
_LONGEST_LAST_WORD = 7
_WORD_END = 4
# What says least in a job's label: "sample: " in Snakemake's, and "WORKFLOW:" in Nextflow's.
_QUALIFIER = re.compile(r"(?<=\s)\w+: |\b[A-Z][A-Z0-9_]*:(?=[A-Z])")
# dot's time follows the places where an arc passes a rank, more than the vertices.
_MOST_RANK_CROSSINGS = 1600
# Beyond this many arcs for each vertex, ranks give only a tangle.
_DENSEST = 5
_POINTS_PER_INCH = 72
_ARROW_GAP = 3
_graphviz = threading.Lock()


class Spacing(NamedTuple):
    """The gaps between vertices in inches, and a vertex's height in pixels."""

    within_rank: float
    between_ranks: float
    height: float = VERTEX_HEIGHT


SPACIOUS = Spacing(0.36, 0.5)
#: It still has room for a note above each vertex.
TIGHT = Spacing(0.19, 0.33)
#: Flat vertices, for as many in a rank as a workflow has samples.
PACKED = Spacing(0.02, 0.33, 19)


def laid_out(
    vertices: Iterable[Vertex],
    arcs: Iterable[Arc],
    *,
    direction: str = "LR",
    positions: Mapping[int, Point] | None = None,
    backwards: Container[Ends] = (),
    spacing: Spacing = SPACIOUS,
) -> Scene:
    """A scene of these vertices and arcs, flowing from left to right (``"TB"``: downwards).

    If ``positions`` places every vertex, only the arcs are routed. The arcs named in
    ``backwards`` run against the flow; otherwise dot chooses where to break each cycle.
    """
    boxes = [sized(vertex) for vertex in vertices]
    arcs = list(arcs)
    if len(boxes) > MOST_VERTICES:
        raise LimitError(f"A picture holds at most {MOST_VERTICES} vertices", "Draw a part.")
    if not boxes:
        return Scene()
    number = {vertex.id: place for place, vertex in enumerate(boxes)}
    pinned = None
    if positions and all(vertex.id in positions for vertex in boxes):
        pinned = tuple(positions[vertex.id] for vertex in boxes)
    boxes = [vertex._replace(height=spacing.height) for vertex in boxes]
    places, curves = _layout(
        tuple(vertex.width for vertex in boxes),
        tuple((number[arc.tail], number[arc.head]) for arc in arcs),
        tuple(arc[:2] in backwards for arc in arcs),
        tuple(arc.style == "elided" for arc in arcs),
        direction,
        pinned,
        spacing,
    )
    return Scene(
        tuple(vertex._replace(x=x, y=y) for vertex, (x, y) in zip(boxes, places, strict=True)),
        tuple(arc._replace(curve=curve) for arc, curve in zip(arcs, curves, strict=True)),
    )


def has_ranks(count: int, arcs: Sequence[Ends]) -> bool:
    """Whether a graph of ``count`` vertices is laid out in ranks, and not on a ring."""
    is_dense = len(arcs) > _DENSEST * count
    return not is_dense and _rank_crossings(count, arcs) <= _MOST_RANK_CROSSINGS


def text_width(text: str, size: float = 15) -> float:
    """A generous guess, the same on every machine."""
    return size * sum(map(_letter_width, text))


def _letter_width(letter: str) -> float:
    if unicodedata.combining(letter):
        return 0
    if unicodedata.east_asian_width(letter) in "WF" or letter in "mwMW…":
        return 1 if ord(letter) > 255 else 0.86
    if letter.isupper():
        return 0.68
    return 0.32 if letter in "iljt.,:;'| " else 0.56


def sized(vertex: Vertex) -> Vertex:
    """The vertex with a label that can be shown, and the width that this needs."""
    label = "".join(letter if letter.isprintable() else "�" for letter in vertex.label[:1000])
    if len(label) > _LONGEST_LABEL:
        label = clipped(label, _LONGEST_LABEL, tail=8)
        vertex = vertex._replace(tooltip=vertex.tooltip or vertex.label[:1000])
    width = max(text_width(label), text_width(vertex.detail, DETAIL_SIZE) + 4) + 16
    round_enough = width < VERTEX_HEIGHT + 6
    return vertex._replace(label=label, width=VERTEX_HEIGHT if round_enough else round(width))


def terse(label: str, most: int) -> str:
    """A label for a crowded picture. It keeps its end, which tells one job from the next.

    >>> terse("trim sample: S01", 16), terse("mark_duplicates sample: S01", 16)
    ('trim S01', 'mark_duplica…S01')
    >>> terse("RNASEQ:ALIGN:STAR", 16), terse("chr1:100-200", 16)
    ('STAR', 'chr1:100-200')
    """
    label = _QUALIFIER.sub("", label[:1000])
    last_word = label.rpartition(" ")[2]
    tail = len(last_word) if len(last_word) <= _LONGEST_LAST_WORD else _WORD_END
    return clipped(label, most, tail=tail)


@lru_cache(maxsize=256)
def _layout(
    widths: tuple[float, ...],
    arcs: tuple[Ends, ...],
    backwards: tuple[bool, ...],
    elided: tuple[bool, ...],
    direction: str,
    pinned: tuple[Point, ...] | None,
    spacing: Spacing,
) -> tuple[list[Point], list[tuple[Point, ...]]]:
    if pinned:
        return list(pinned), routed(pinned, widths, arcs)
    arcs = tuple((v, u) if back else (u, v) for (u, v), back in zip(arcs, backwards, strict=True))
    if not has_ranks(len(widths), arcs):
        return _ring(widths), [()] * len(arcs)
    gaps = f"nodesep={spacing.within_rank} ranksep={spacing.between_ranks}"
    settings = f"rankdir={direction} {gaps} nslimit=8 nslimit1=8"
    lines = [f"digraph {{ graph [{settings}]", 'node [label="" fixedsize=true]']
    for vertex, width in enumerate(widths):
        shape = "circle" if width == spacing.height else "box style=rounded"
        size = f"width={_inches(width)} height={_inches(spacing.height)}"
        lines.append(f"{vertex} [shape={shape} {size}]")
    for arc, (tail, head) in enumerate(arcs):
        way = "back" if backwards[arc] else "forward"
        ranks = 2 if elided[arc] else 1  # Room to write how much is left out.
        lines.append(f"{tail} -> {head} [id={arc} dir={way} minlen={ranks} arrowsize=0.9]")
    drawn = _run("\n".join([*lines, "}"]))
    places = {int(node["name"]): _point(node["pos"]) for node in drawn["objects"]}
    curves = {int(edge["id"]): _curve(edge.get("pos", "")) for edge in drawn.get("edges", [])}
    return [places[v] for v in range(len(widths))], [curves[arc] for arc in range(len(arcs))]


def _run(source: str) -> dict[str, list[dict[str, str]]]:
    import pygraphviz

    with _graphviz:
        graph = pygraphviz.AGraph(string=source)
        try:
            return json.loads(graph.draw(format="json0", prog="dot"))
        finally:
            graph.close()


def _inches(pixels: float) -> str:
    return f"{(pixels + 2 * _ARROW_GAP) / _POINTS_PER_INCH:.3f}"


def _point(text: str) -> Point:
    x, y = text.split(",")[-2:]
    return round(float(x), 1), round(-float(y), 1)


def _curve(text: str) -> tuple[Point, ...]:
    """Graphviz writes the arrow's tip first: ``e,x,y`` at the end, ``s,x,y`` at the start."""
    if not text.startswith(("e,", "s,")) or ";" in text:
        return ()
    tip, *spline = map(_point, text.split())
    return (*(spline if text[0] == "e" else spline[::-1]), tip)


def _ring(widths: Sequence[float]) -> list[Point]:
    """On a circle, no chord runs through a third vertex, however dense the graph."""
    radius = (max(widths) + 22) * len(widths) / math.tau + VERTEX_HEIGHT
    angles = (math.tau * place / len(widths) for place in range(len(widths)))
    return [(round(-radius * math.cos(a), 1), round(-radius * math.sin(a), 1)) for a in angles]


def _rank_crossings(count: int, arcs: Sequence[Ends]) -> int:
    """How often arcs pass a rank, when vertices are ranked by longest paths as dot begins."""
    successors: dict[int, list[int]] = {vertex: [] for vertex in range(count)}
    for tail, head in reversed(arcs):
        successors[tail].append(head)
    # This order is topological, but for the arcs that close a cycle.
    place = {vertex: index for index, vertex in enumerate(reverse_postorder(successors))}
    forward = [sorted(arc, key=place.__getitem__) for arc in arcs if arc[0] != arc[1]]
    rank = [0] * count
    for earlier, later in sorted(forward, key=lambda arc: place[arc[0]]):
        rank[later] = max(rank[later], rank[earlier] + 1)
    # A vertex with no arc in moves up to its nearest successor, as dot moves it.
    entered = {later for _, later in forward}
    nearest: dict[int, int] = {}
    for earlier, later in forward:
        if earlier not in entered:
            nearest[earlier] = min(nearest.get(earlier, count), rank[later])
    for vertex, successor_rank in nearest.items():
        rank[vertex] = successor_rank - 1
    return sum(abs(rank[tail] - rank[head]) for tail, head in arcs)

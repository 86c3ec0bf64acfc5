"""A sketch as an edge list, and a typed edge list as a sketch."""

from __future__ import annotations

import re
from collections.abc import Mapping
from typing import NamedTuple

from bubbles import formats
from bubbles.core.errors import InputError
from bubbles.core.graph import Graph
from bubbles.core.limits import Limit
from bubbles.formats.report import Kind
from bubbles.ui.pages.draw.sketches.sketch import Sketch, SketchVertex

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
    origins, places = {vertex.origin for vertex in taken}, {vertex.at for vertex in taken}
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

"""The run of a stop: what ``[stop.run]`` may say, and the step at which it opens."""

from __future__ import annotations

import re
from collections.abc import Mapping

from bubbles.core.generator_methods import METHODS
from bubbles.formats.report import shown
from bubbles.teaching.course.fields import Fields, suggestion
from bubbles.teaching.course.lesson import CuedRun, PlacedGraph
from bubbles.teaching.course.notation import Nameable, items_of, with_twins
from bubbles.teaching.course.pictures.graphs import read_bubble
from bubbles.teaching.player.show import Show, prepare
from bubbles.textbook.catalogue import ALGORITHMS, Options
from bubbles.textbook.story import Story
from bubbles.textbook.trace import Trace

_CUE_KEYS = "step", "at", "ask", "predict", "panels", "lines"
_LINE_RANGE = re.compile(r"([0-9]{1,3})(?: *[-–] *([0-9]{1,3}))?")


def read_run(fields: Fields, graphs: Mapping[str, PlacedGraph]) -> CuedRun:
    name = fields.choice("algorithm", ALGORITHMS, "enumerate")
    algorithm = ALGORITHMS[name]
    fields.allow("graph", "algorithm", "variant", *algorithm.takes, *_CUE_KEYS)
    placed = graphs[fields.choice("graph", graphs)]
    variant = fields.choice("variant", algorithm.variants, "")
    options = Options(method=fields.choice("method", METHODS, "dfs"), seed=fields.seed(0))
    if "source" in fields:
        with fields.blaming("source"):
            options = options._replace(source=placed.graph.vertex(fields.required("source", str)))
    if "bubble" in fields:
        bubble = read_bubble(fields, "bubble", placed.graph, fields.required("bubble", str))
        options = options._replace(bubble=bubble)
    with fields.blaming():
        show = prepare(placed.graph, name, options, variant, placed.positions)
    step = _opening_step(fields, show)
    ask = _asked_vertex(fields, show) if "ask" in fields else None
    predict = fields.get("predict", bool, False)
    if predict and (variant or not any(at > step for at in show.traces[-1].answers())):
        cause = "this run asks no question after its opening step"
        raise fields.error(cause, "Open it earlier, or leave predict out.", "predict")
    story = show.traces[-1].story
    panels = _panels(fields, story) if "panels" in fields else None
    lines = _lines(fields, story) if "lines" in fields else None
    return CuedRun(placed, name, options, variant, show, step, ask, predict, panels, lines)


def nameable_in_run(trace: Trace) -> Nameable:
    """All that some stage of a run shows. Long names count in full, and as they are drawn."""
    story = trace.story
    ids = {label: v for stage in story.stages for v, label in stage.labels.items()}
    ids |= {name: vertex for vertex, name in enumerate(story.graph.names)}
    return Nameable(ids, dict.fromkeys(arc for stage in story.stages for arc in stage.arcs))


def _panels(fields: Fields, story: Story) -> tuple[str, ...]:
    known = [panel.name for panel in story.panels]
    names = fields.texts("panels")
    for name in names:
        if name not in known:
            cause = f"this run has no panel {shown(name)}"
            raise fields.error(cause, suggestion(name, known), "panels")
    return tuple(names)


def _lines(fields: Fields, story: Story) -> tuple[int, ...]:
    """The numbers that a text such as ``1-4, 7`` stands for."""
    numbers: list[int] = []
    for part in filter(None, map(str.strip, fields.get("lines", str, "").split(","))):
        found = _LINE_RANGE.fullmatch(part)
        first = int(found[1]) if found else 0
        last = int(found[2] or first) if found else 0
        if not 1 <= first <= last <= len(story.code):
            cause = f"{shown(part)} names no lines of the {len(story.code)} in this pseudo-code"
            raise fields.error(cause, 'Write lines = "1-4, 7".', "lines")
        numbers += range(first, last + 1)
    return tuple(numbers)


def _asked_vertex(fields: Fields, show: Show) -> int:
    with fields.blaming("ask"):
        items = items_of(fields.required("ask", str))
        vertices = nameable_in_run(show.traces[-1]).path(items[0])
    if len(items) > 1 or len(vertices) > 1:
        raise fields.error("ask must name one vertex", key="ask")
    return vertices[0]


def _opening_step(fields: Fields, show: Show) -> int:
    if "at" not in fields:
        return fields.number("step", 0, 0, show.length - 1)
    if "step" in fields:
        raise fields.error("at and step both say where the run opens", "Keep one.", "step")
    words = fields.required("at", str)
    as_narrated = with_twins(words).replace("->", "→")
    for index, step in enumerate(show.traces[-1].steps):
        if words in step.sentence or as_narrated in step.sentence:
            return index
    remedy = "Copy some words from the player's sentence, or give step = N."
    raise fields.error(f"no step of this run says {shown(words)}", remedy, "at")

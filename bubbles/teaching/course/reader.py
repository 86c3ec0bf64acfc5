"""Reading a lesson file. ``docs/reference/lesson-files.md`` defines it.

The file comes from anyone. It names no other file, its text stays text, and all of it is checked.
"""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from functools import cache
from itertools import islice
from pathlib import Path

from bubbles import formats
from bubbles.core import limits
from bubbles.core.errors import InputError
from bubbles.core.generator_methods import METHODS
from bubbles.core.graph import Graph
from bubbles.core.work import PYTHON_STEP, progress, spend
from bubbles.drawing.scene import Ends, Point
from bubbles.formats.report import shown
from bubbles.formats.source import Source
from bubbles.teaching.course.fields import Fields, TextError, suggestion
from bubbles.teaching.course.lesson import CuedRun, Lesson, PlacedGraph, Stop, slug_of
from bubbles.teaching.course.notation import Nameable, items_of, with_twins
from bubbles.teaching.course.pictures import read_pictures
from bubbles.teaching.course.pictures.graphs import read_bubble
from bubbles.teaching.course.prose import Paragraph, doubts_about, paragraphs_of
from bubbles.teaching.exercises import KINDS, Exercise, make, make_on
from bubbles.teaching.exercises.exercise import Given
from bubbles.teaching.player.choices import MOST_ARCS, MOST_VERTICES, is_playable
from bubbles.teaching.player.show import Show, prepare
from bubbles.textbook.catalogue import ALGORITHMS, Options
from bubbles.textbook.glossary import Term, papers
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


VERSION = 1
_BUILT_IN = Path(__file__).with_name("lessons")
_MOST_STOPS = 200
_MOST_GRAPHS = 200
_MOST_PICTURES = 6
_MOST_TERMS = 200
_USUAL_EXERCISES = 4
_MOST_EXERCISES = 20
_LONGEST_TITLE = 100
_LONGEST_TEXT = 5000
#: The pixels between two places that differ by one.
_GRID = 76
_FARTHEST_PLACE = 1000
_MOST_DOUBTS = 4
_LAST_EDITION = 1000
_LANGUAGE_TAG = re.compile(r"[A-Za-z]{2,3}(?:-[A-Za-z0-9]{2,8}){0,4}")
_ARC_REMEDY = 'Give each arc a line or an item of its own, as in ["s a", "a t"].'


def read_lesson(source: Source) -> Lesson:
    top = Fields.parse(_text_of(source), source.name)
    _check_version(top)
    top.allow("version", "title", "credit", "paper", "language", "graphs", "terms", "stop")
    title = _title(top)
    paper = top.choice("paper", papers(), "")
    credit = top.get("credit", str, papers()[paper].citation if paper else "")
    graphs = _graphs(top.table("graphs"))
    terms = _terms(top.table("terms"))
    tables = top.tables("stop")
    if not 0 < len(tables) <= _MOST_STOPS:
        raise top.error(f"a lesson has 1 to {_MOST_STOPS} stops", "Begin each with [[stop]].")
    stops: list[Stop] = []
    warnings = source.notes.warnings()
    steps = 0
    for fields in tables:
        progress("stops", len(stops), len(tables))
        stop = _stop(fields, graphs, {earlier.slug for earlier in stops})
        stops.append(stop)
        warnings += _doubts(fields)
        if stop.run:
            steps += sum(len(trace.steps) for trace in stop.run.show.traces)
        with fields.blaming("run"):
            limits.LESSON_STEPS.check(steps, "the length of all runs together")
    return Lesson(
        title, paper, credit, terms, graphs, tuple(stops), _language(top), tuple(warnings)
    )


def built_in_files() -> list[Path]:
    """The files of the course that comes with the package, in its order."""
    return sorted(_BUILT_IN.glob("*.toml"))


@cache
def built_in_lessons() -> tuple[Lesson, ...]:
    return tuple(read_lesson(Source.from_path(path)) for path in built_in_files())


def _text_of(source: Source) -> str:
    text = b""
    for chunk in source.chunks():
        text += chunk
        limits.LESSON_BYTES.check(len(text), "the lesson", source.name)
    return text.decode()


def _check_version(top: Fields) -> None:
    if "version" not in top:
        raise top.error("this is no lesson file", f"A lesson begins with version = {VERSION}.")
    version = top.required("version", int)
    if version != VERSION:
        remedy = f"This Bubble Explorer reads version {VERSION}. Upgrade it to read a later one."
        raise top.error(f"the lesson is of version {version}", remedy, "version")


def _title(fields: Fields) -> str:
    title = " ".join(fields.required("title", str).split())
    if len(title) > _LONGEST_TITLE:
        raise fields.error(f"the title has more than {_LONGEST_TITLE} characters", key="title")
    return title


def _language(top: Fields) -> str:
    language = top.get("language", str, "en")
    if not _LANGUAGE_TAG.fullmatch(language):
        remedy = 'Write a tag such as "de" or "pt-BR".'
        raise top.error(f"{shown(language)} is no language tag", remedy, "language")
    return language


def _terms(fields: Fields) -> tuple[Term, ...]:
    """Each key lists the forms of a term, with commas between."""
    if len(fields.values) > _MOST_TERMS:
        raise fields.error(f"a lesson has at most {_MOST_TERMS} terms")
    terms = []
    for key in fields.values:
        forms = tuple(" ".join(form.split()) for form in key.split(","))
        if not all(forms) or len(key) > _LONGEST_TITLE:
            raise fields.error(f"{shown(key)} is no term", 'Write "tip, tips" = "…".', key)
        terms.append(Term(forms, fields.required(key, str)))
    return tuple(terms)


def _graphs(fields: Fields) -> dict[str, PlacedGraph]:
    """Each is an edge list, or a table of one and its ``places``."""
    if len(fields.values) > _MOST_GRAPHS:
        raise fields.error(f"a lesson has at most {_MOST_GRAPHS} graphs")
    graphs = {}
    for name, value in fields.values.items():
        if isinstance(value, dict):
            table = fields.table(name)
            table.allow("arcs", "places")
            graph = _graph(table, "arcs")
            graphs[name] = PlacedGraph(name, graph, _positions(table.table("places"), graph))
        else:
            graphs[name] = PlacedGraph(name, _graph(fields, name), {})
    return graphs


def _graph(fields: Fields, key: str) -> Graph:
    value = fields.values.get(key)
    if isinstance(value, list) and not all(isinstance(line, str) for line in value):
        raise fields.error(f"each arc of {key} must be a text in quotes", _ARC_REMEDY, key)
    text = "\n".join(value) if isinstance(value, list) else fields.required(key, str)
    with fields.blaming(key):
        graph = _edge_list(text, key)
    if not graph.vertex_count or not is_playable(graph):
        cause = (
            f"a lesson's graph has 1 to {MOST_VERTICES} vertices, and at most {MOST_ARCS:,} arcs"
        )
        raise fields.error(cause, key=key)
    return graph


def _edge_list(text: str, name: str) -> Graph:
    """The reader's own remedies name options of the command line, which a lesson does not have."""
    lines = [line.strip() for line in text.split("\n")]

    def mistake(cause: str, number: int | None) -> TextError:
        quoted = lines[number - 1] if number and number <= len(lines) else ""
        return TextError(cause, _ARC_REMEDY, quoted)

    try:
        options = formats.ReadOptions("edges", "utf-8", header=False)
        graph, report = formats.read_bytes("\n".join(lines).encode(), name, options)
    except InputError as error:
        raise mistake(error.cause, error.line) from None
    for note in report.notes:
        if note.kind.severity != "info":
            raise mistake(note.message.partition(". Give --")[0], note.line)
    return graph


def _positions(places: Fields, graph: Graph) -> dict[int, Point]:
    positions: dict[int, Point] = {}
    for name in places.values:
        place = places.required(name, list)
        if len(place) != 2 or not all(
            type(each) in (int, float) and abs(each) <= _FARTHEST_PLACE for each in place
        ):
            raise places.error("a place is a column and a row, as in [2, 0.5]", key=name)
        point = place[0] * _GRID, place[1] * _GRID
        if point in positions.values():
            raise places.error(f"{shown(name)} has the place of another vertex", key=name)
        with places.blaming(name):
            positions[graph.vertex(name)] = point
    if missing := [name for name in graph.names if positions and name not in places]:
        raise places.error(f"{shown(missing[0])} has no place", "Place every vertex, or none.")
    return positions


def _stop(fields: Fields, graphs: Mapping[str, PlacedGraph], slugs: set[str]) -> Stop:
    fields.allow("title", "text", "on_screen", "edition", "picture", "run", "exercise")
    title = _title(fields)
    fields.required("text", str)
    kinds = [key for key in fields.values if key in ("picture", "run", "exercise")]
    if len(kinds) > 1:
        cause = f"a stop cannot have both {kinds[0]} and {kinds[1]}"
        raise fields.error(cause, "Begin another with [[stop]].", kinds[1])
    stop = Stop(
        title, slug_of(title, slugs), (), edition=fields.number("edition", 1, 1, _LAST_EDITION)
    )
    for table in fields.tables("picture"):
        stop = stop._replace(pictures=(*stop.pictures, *read_pictures(table, graphs)))
        if len(stop.pictures) > _MOST_PICTURES:
            raise table.error(f"a stop has at most {_MOST_PICTURES} pictures")
    nameables = [picture.nameable for picture in stop.pictures]
    spend(PYTHON_STEP * 1000 * sum(len(each.arcs) for each in nameables))
    if "run" in fields:
        run = read_run(fields.table("run"), graphs)
        stop = stop._replace(run=run)
        nameables = [nameable_in_run(trace) for trace in run.show.traces]
    if "exercise" in fields:
        stop = stop._replace(exercises=_exercises(fields.table("exercise"), graphs))
    text = _paragraphs(fields, "text", nameables)
    return stop._replace(text=text, on_screen=_paragraphs(fields, "on_screen", nameables))


def _paragraphs(fields: Fields, key: str, pictures: Sequence[Nameable]) -> tuple[Paragraph, ...]:
    text = fields.get(key, str, "")
    if len(text) > _LONGEST_TEXT:
        raise fields.error(f"the text has more than {_LONGEST_TEXT:,} characters", key=key)
    with fields.blaming(key):
        return paragraphs_of(text, pictures)


def _doubts(stop: Fields) -> list[str]:
    """Finding a line is slow, so a stop that is full of doubts gets only its first few."""
    sentences = []
    for key in "text", "on_screen":
        for doubt in islice(doubts_about(stop.get(key, str, "")), _MOST_DOUBTS):
            sentences.append(str(stop.error(doubt.cause, doubt.remedy, key, doubt.quoted)))
    return sentences


def _exercises(fields: Fields, graphs: Mapping[str, PlacedGraph]) -> tuple[Exercise, ...]:
    fields.allow("kind", "seed", "count", "graph", "source", "pair")
    kind = fields.choice("kind", KINDS)
    own_keys = KINDS[kind].takes if "graph" in fields else ()
    fields.allow("kind", "seed", "count", "graph", *own_keys)
    first = fields.seed(1)
    count = fields.number("count", _USUAL_EXERCISES, 1, _MOST_EXERCISES)
    spend(PYTHON_STEP * 10_000 * count)
    if "graph" not in fields:
        return tuple(make(kind, seed) for seed in range(first, first + count))
    _, graph, positions = graphs[fields.choice("graph", graphs)]
    names = list(graph.names)
    with fields.blaming("source"):
        source = graph.vertex(fields.get("source", str, "s" if "s" in names else names[0]))
    given = Given(graph, positions, source, _pair(fields, graph, source), first)
    with fields.blaming("graph"):
        return tuple(make_on(kind, given, count))


def _pair(fields: Fields, graph: Graph, source: int) -> Ends:
    """By default s and t, or without such vertices the first and the last."""
    if "pair" not in fields:
        return source, graph.vertex("t") if "t" in graph.names else graph.vertex_count - 1
    with fields.blaming("pair"):
        names = [name for item in items_of(fields.required("pair", str)) for name in item.names]
        if len(names) != 2:
            raise fields.error("pair must name an entrance and an exit", key="pair")
        return graph.vertex(names[0]), graph.vertex(names[1])

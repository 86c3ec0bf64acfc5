"""A lesson, checked and ready to show."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Container, Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from bubbles.core.graph import Graph
from bubbles.drawing.scene import Point, Scene
from bubbles.teaching.course.notation import Nameable
from bubbles.teaching.course.prose import Paragraph
from bubbles.teaching.exercises import Exercise
from bubbles.teaching.player.show import Show
from bubbles.textbook.catalogue import Options
from bubbles.textbook.glossary import Term


class PlacedGraph(NamedTuple):
    name: str
    graph: Graph
    #: Where the file puts the vertices. If it is empty, Graphviz places them.
    positions: Mapping[int, Point]


@dataclass(frozen=True)
class StillPicture:
    """One still picture of a stop."""

    #: What the text can light in it.
    nameable: Nameable
    caption: str = ""
    scene: Scene | None = None
    #: What is not a scene, as JSON data under the name of its view:
    #: letters, table, ladder or order.
    views: Mapping[str, Any] = field(default_factory=dict)


class CuedRun(NamedTuple):
    """A run in the player, and how it opens."""

    graph: PlacedGraph
    algorithm: str
    options: Options
    variant: str
    show: Show
    step: int
    #: The vertex to ask why about.
    ask: int | None
    predict: bool
    #: The names of the panels, and the numbers of the lines, to show. None shows all.
    panels: tuple[str, ...] | None = None
    lines: tuple[int, ...] | None = None


class Stop(NamedTuple):
    """A text with pictures, with a run, with exercises, or alone."""

    title: str
    #: Its name in an address.
    slug: str
    text: tuple[Paragraph, ...]
    pictures: tuple[StillPicture, ...] = ()
    run: CuedRun | None = None
    exercises: tuple[Exercise, ...] = ()
    #: More text, about what to press. The notes leave it out.
    on_screen: tuple[Paragraph, ...] = ()
    #: The edition of the lesson that brought it.
    edition: int = 1


class Lesson(NamedTuple):
    title: str
    #: The paper whose lemmas the text cites, as a key of the glossary, or "".
    paper: str
    credit: str
    #: The lesson's own terms, beyond the glossary's.
    terms: tuple[Term, ...]
    graphs: Mapping[str, PlacedGraph]
    stops: tuple[Stop, ...]
    #: That of its text, as a tag such as ``de``.
    language: str = "en"
    #: What the file may not say as it was meant, each with its line.
    warnings: tuple[str, ...] = ()

    def stop_numbers(self) -> dict[str, int]:
        """The number by which an address may name each stop, under its slug.

        Those of a later edition come last, so that links to an earlier one stay true.
        """
        ranked = sorted(self.stops, key=lambda stop: stop.edition)
        return {stop.slug: number for number, stop in enumerate(ranked, 1)}


def slug_of(title: str, taken: Container[str] = ()) -> str:
    """A title's name in an address. It stays the same when stops are added around it.

    >>> slug_of("Johnson’s search (Fig. 3)"), slug_of("Sums", taken=["sums"])
    ('johnsons-search-fig-3', 'sums-2')
    """
    plain = re.sub("['’]", "", unicodedata.normalize("NFKC", title).lower())
    stem = "-".join(re.findall(r"[^\W_]+", plain))[:60] or "untitled"
    slug = stem
    number = 1
    while slug in taken:
        number += 1
        slug = f"{stem}-{number}"
    return slug

"""What each row of a table will show, sent ahead, so that a click lights it without a round trip.

The browser shows a row's preview at the click, and then tells the server. The page's answer takes
the preview's place, so a row without one is only slower, and an outdated one is soon corrected.
"""

from __future__ import annotations

import json
import time
from collections.abc import Callable, Hashable, Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple, TypeAlias

from streamlit.delta_generator import DeltaGenerator

from bubbles.drawing.figure import Figure
from bubbles.drawing.scene import Arc, Scene, Vertex, item_json
from bubbles.drawing.wrapping import Room, fitted
from bubbles.ui import state
from bubbles.ui.components import STATIC, component

# The processor time for one page of a table. The rows nearest the selection go first.
_MOST_SECONDS = 0.6
# The server needs the interpreter to send the page, and a local browser needs a core to draw it.
_HEAD_START_SECONDS = 0.08


class TitledScene(NamedTuple):
    """What a picture shows. The texts are plain."""

    scene: Scene
    title: str = ""
    hint: str = ""


#: What pictures show, by their keys.
Pictures: TypeAlias = Mapping[str, TitledScene]
#: Gives what a row changes: pictures by their keys, and figures as ``KEY-figure``.
PreviewMaker: TypeAlias = Callable[[int], Mapping[str, TitledScene | Figure]]


class ShownRows(NamedTuple):
    """The page of a table that is on show."""

    key: str
    #: Its rows from the top, counted as for the table's ``on_pick``.
    rows: list[int]
    #: The place of the selected row among them.
    selected: int | None
    #: A checksum of their cells.
    checksum: int
    container: DeltaGenerator


@dataclass
class _SentPreviews:
    #: For each table, what its previews depend on, and their JSON.
    sent: dict[str, tuple[object, str]] = field(default_factory=dict)


class PictureRooms(dict[str, Room]):
    """The room that each picture was last shown in, by its key. Its previews get the same."""


@dataclass
class _LastClick:
    time_in_browser: float = 0


def note_click(time_in_browser: float) -> None:
    state.visit_state(_LastClick).time_in_browser = time_in_browser


def last_click() -> float:
    """The browser's time of the last click on a row that has arrived.

    Tables and pictures pass it back, so that the browser knows which click they answer.
    """
    return state.visit_state(_LastClick).time_in_browser


def send_previews(shown: ShownRows, pictures_of: PreviewMaker, *inputs: Hashable) -> None:
    """Call this last in a view, so that the page is drawn before the previews are made.

    They are made anew only when the rows, the places of the vertices or ``inputs`` change.
    """
    session = state.current()
    sent = session.page_state(_SentPreviews).sent
    depends_on = shown.rows, shown.checksum, dict(session.positions), inputs
    if shown.key not in sent or sent[shown.key][0] != depends_on:
        time.sleep(_HEAD_START_SECONDS)
        sent[shown.key] = depends_on, _previews_json(shown, pictures_of)
    with shown.container:
        component(STATIC / "previews.js")(
            key=f"previews-{shown.key}-data", data={"json": sent[shown.key][1]}
        )


def _previews_json(shown: ShownRows, pictures_of: PreviewMaker) -> str:
    """Scenes mostly share their vertices and arcs, so each is listed once, in ``items``."""
    numbers: dict[Vertex | Arc, int] = {}
    rooms = state.visit_state(PictureRooms)

    def number_of(item: Vertex | Arc) -> int:
        return numbers.setdefault(item, len(numbers))

    def content_of(key: str, each: TitledScene | Figure) -> dict[str, Any]:
        if isinstance(each, TitledScene):
            scene = fitted(each.scene, rooms[key]) if key in rooms else each.scene
            return {"scene": scene.to_json(number_of), "title": each.title, "hint": each.hint}
        return {"svg": each.to_svg(), "description": each.description}

    previews: dict[int, dict[str, Any]] = {}
    deadline = time.thread_time() + _MOST_SECONDS
    for place in sorted(range(len(shown.rows)), key=lambda at: abs(at - (shown.selected or 0))):
        state.give_way()
        previews[place] = {
            key: content_of(key, each) for key, each in pictures_of(shown.rows[place]).items()
        }
        if time.thread_time() > deadline:
            break
    data = {"checksum": shown.checksum, "items": list(map(item_json, numbers)), "rows": previews}
    return json.dumps(data, separators=(",", ":"))

import json

import pytest

from bubbles import formats
from bubbles.core.bubble import Bubble
from bubbles.core.graph import Graph
from bubbles.drawing.graphs import part_scene
from bubbles.formats.workspace.view import View
from bubbles.ui import samples
from bubbles.ui.pages.draw.drawings import MOST_DRAWINGS, DrawingLibrary
from bubbles.ui.state import Session
from tests.graphs import parse


class User:
    def __init__(self):
        self.session, self.library = Session(Graph.from_arcs([]), ""), DrawingLibrary()
        self.session.open_sample("triangle")

    def message(self, typed=None, **changes):
        drawing = self.library.editable_of(self.session)
        scene = part_scene(drawing.graph, range(drawing.graph.vertex_count))
        sketch = json.loads(json.dumps(drawing.sketch.to_json(scene))) | changes
        return {
            "token": drawing.token,
            "history": drawing.history,
            "sketch": sketch,
            "typed": typed,
        }

    def send(self, message):
        self.library.hear(self.session, message)
        self.library.follow(self.session)

    def type(self, text):
        self.send(self.message(text))

    def choose(self, name):
        graph, reading = self.session.recent[name]
        self.session.open(graph, name, reading)
        self.library.follow(self.session)

    def reloaded(self):
        shown, again = self.library.drawing_of(self.session), User()
        records = [
            drawing.record(self.session.view() if drawing is shown else View())
            for drawing in self.library.drawings.values()
        ]
        assert not again.library.restore(
            again.session, json.loads(json.dumps(records)), shown.token
        )
        again.library.follow(again.session)
        return again

    @property
    def text(self):
        return formats.to_bytes(self.session.graph, "edges").decode()


@pytest.fixture
def user():
    return User()


def test_looking_at_a_graph_makes_no_drawing(user):
    user.library.editable_of(user.session)
    user.library.follow(user.session)
    assert not user.library.drawings and user.session.sample == "triangle"


def test_a_change_makes_a_copy(user):
    sample = samples.read(samples.sample("triangle")).graph
    user.type("s a")
    assert (user.session.name, user.session.sample, user.text) == (
        "triangle (edited)",
        None,
        "s a\n",
    )
    user.session.open_sample("triangle")
    assert user.session.graph is sample and sample.arc_count == 3
    user.type("s b")
    assert user.session.name == "triangle (edited) 2"
    user.choose("triangle (edited)")
    assert user.text == "s a\n"


def test_an_uploaded_file_stays_in_the_list(user):
    reading = formats.read_bytes(b"a b\n", "mine.txt")
    user.session.open(reading.graph, "mine.txt", reading)
    for count in range(5):
        user.type(f"a {count}")
    user.choose("mine.txt")
    assert user.text == "a b\n"


def test_the_selection_stays_while_it_exists(user):
    user.session.choose_bubble(Bubble([0, 1], [0, 2, 1]))
    user.type("x s\ns a\ns b\nb a")
    assert user.session.snapshot()["bubble"] == [["s", "a"], ["s", "b", "a"]]
    user.type("x s\ns a\ns b")
    assert user.session.bubble is None and user.session.snapshot()["source"] == "s"


def test_the_layout_returns_with_the_drawing(user):
    user.send(user.message(arranged=True))
    positions = user.session.positions
    user.session.open_sample("ladder")
    user.choose("triangle (edited)")
    assert len(positions) == 3 and user.session.positions == positions


def test_a_late_change_does_not_take_over_from_another_graph(user):
    late = user.message("s a")
    user.session.open_sample("ladder")
    user.send(late)
    assert user.session.sample == "ladder"
    user.choose("triangle (edited)")
    assert user.text == "s a\n"


def test_a_repair_changes_the_drawing_but_a_namesake_does_not(user):
    user.library.start(user.session)
    user.type("a b\nb b")
    user.session.edit(parse("a>b"))
    user.library.follow(user.session)
    assert user.library.editable_of(user.session).text == "a b\n"
    user.session.open(parse("x>y"), "drawing")
    user.library.follow(user.session)
    assert user.text == "x y\n"
    user.choose("drawing 2")
    assert user.text == "a b\n"


def test_a_reload_keeps_data_layout_selection_and_a_faulty_text(user):
    user.session.open_sample("pangenome")
    user.send(user.message(arranged=True))
    user.type("1+ 2+\nunfinished")
    user.session.choose_source(2)
    user.session.options["generator.method"] = "bfs"
    again = user.reloaded()
    drawing = again.library.editable_of(again.session)
    assert again.session.snapshot() == user.session.snapshot() and again.text == user.text
    assert list(drawing.graph.vertex_data["sequence"]) == list(
        user.session.graph.vertex_data["sequence"]
    )
    assert drawing.text == "1+ 2+\nunfinished" and drawing.remarks[0].line == 2


def test_data_too_large_for_a_browser_is_said_to_be(user):
    reading = formats.read_bytes(b"S\ta\t" + b"A" * 500_000 + b"\n", "long.gfa")
    user.session.open(reading.graph, "long.gfa", reading)
    user.send(user.message(arranged=True))
    assert "save a workspace" in user.library.editable_of(user.session).remarks[0].message
    assert "sequence" in user.session.graph.vertex_data
    assert list(user.reloaded().session.graph.names) == ["a+", "a-"]


def test_damaged_records_are_left_out(user):
    user.type("a b")
    sound = user.library.editable_of(user.session).record(View())
    records = [None, {}, sound | {"workspace": "{"}, sound | {"edited": "now"}, sound]
    again = User()
    assert len(again.library.restore(again.session, records, sound["token"])) == 4
    assert again.text == "a b\n"


def test_the_oldest_and_the_empty_drawings_are_dropped(user):
    for count in range(MOST_DRAWINGS + 1):
        user.library.start(user.session)
        user.type(f"a {count}")
    texts = [drawing.text for drawing in user.library.drawings.values()]
    assert texts == [f"a {count + 1}" for count in range(MOST_DRAWINGS)]
    user.type("")
    user.session.open_sample("ladder")
    user.library.follow(user.session)
    assert len(user.library.drawings) == len(user.session.recent) == MOST_DRAWINGS - 1
    assert len(user.library.dropped) == 2

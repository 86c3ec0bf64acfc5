"""Links and workspaces restore the map's view and colours, for the graph that they were set for."""

from pathlib import Path

import pytest

from bubbles import formats
from bubbles.core.errors import InputError
from bubbles.formats import workspace
from bubbles.ui import server
from bubbles.ui.links import open_link, token_of
from bubbles.ui.state import Session
from bubbles.ui.widgets.map.settings import MapSettings, SavedView
from tests.graphs import parse

HERE = Path(__file__).parent
VIEW = SavedView(3.5, 2.0, 11.25)


def looked_at(reading, name):
    session = Session(reading.graph, name, reading, attachments={"colours": "Name,Colour\ns,red\n"})
    settings = MapSettings(session)
    session.choose_source(2)
    settings.keep_view(VIEW)
    settings.hide_below(2.5)
    settings.light_paths(list(reading.graph.paths))
    return session


def through_a_link(session):
    restored = Session(parse("x>y"), "mine")
    open_link(restored, token_of(session))
    return restored


def through_a_workspace(session):
    restored = Session(parse("x>y"), "mine")
    reading = formats.read_bytes(workspace.to_bytes(session.graph, session.view()), "w.json")
    restored.open(reading.graph, "w.json", reading)
    return restored


@pytest.mark.parametrize("through", [through_a_link, through_a_workspace])
def test_the_view_and_its_colours_come_back(through):
    session = looked_at(formats.read(HERE / "small.gfa"), "small.gfa")
    restored = through(session)
    settings = MapSettings(restored)
    assert (settings.view, settings.least_coverage, settings.paths) == (VIEW, 2.5, ["one", "two"])
    assert restored.attachments == session.attachments and settings.turn is None
    assert list(restored.graph.vertex_data["length"][::2]) == [10, 4, 1, 10, 20]


def test_a_link_names_a_big_graph_that_the_server_has(monkeypatch):
    reading = formats.read(HERE / "many_components.gfa")
    session = looked_at(reading, "many.gfa")
    assert token_of(session) is None
    monkeypatch.setitem(server.GRAPHS, "many.gfa", reading)
    restored, token = through_a_link(session), token_of(session)
    assert restored.graph is reading.graph and MapSettings(restored).view == VIEW
    monkeypatch.delitem(server.GRAPHS, "many.gfa")
    with pytest.raises(InputError, match=r"a view of many\.gfa"):
        open_link(restored, token)


def test_another_graph_or_seed_opens_whole_and_a_new_selection_is_flown_to():
    session = looked_at(formats.read(HERE / "small.gfa"), "small.gfa")
    settings = MapSettings(session)
    session.choose_source(4)
    assert settings.turn is not None
    session.options["map.seed"] = 1
    assert settings.view is None and settings.least_coverage == 2.5
    session.open(parse("a>b"), "other")
    assert (settings.view, settings.least_coverage, settings.paths) == (None, 0, [])
    assert not session.attachments


def test_a_walk_and_the_selected_segments_come_back_from_a_workspace():
    session = looked_at(formats.read(HERE / "small.gfa"), "small.gfa")
    session.walk = tuple(session.graph.paths["one"].tolist())
    session.selected = (0, 8)
    restored = through_a_workspace(session)
    assert (restored.walk, restored.selected) == (session.walk, (0, 8))
    linked = through_a_link(session)
    assert (linked.walk, linked.selected) == (session.walk, ())

    restored.edit(restored.graph.subgraph([0, 1, 8, 9]))
    assert (restored.walk, restored.selected) == ((), ())
    session.walk = (0, 8)
    with pytest.raises(InputError, match="The walk uses an arc that the graph lacks"):
        through_a_workspace(session)

"""A table's pages, order and previews, with a stand-in for the browser."""

import json

import pandas as pd
import pytest

from bubbles.drawing.scene import Scene, Vertex
from bubbles.ui import state
from bubbles.ui.widgets import previews, table
from bubbles.ui.widgets.previews import TitledScene, send_previews
from tests.graphs import parse

ROWS = pd.DataFrame({"Row": range(120), "Size": [(7 * row) % 120 for row in range(120)]})


class Browser:
    """Keeps what the last table and previews were sent."""

    def mount(self, script, key, data, on_event):
        self.data, self.send = data, on_event

    def component(self, script):
        return lambda key, data: setattr(self, "previews", json.loads(data["json"]))

    def column(self, place):
        return [int(cells[place]) for cells in self.data["rows"]]


@pytest.fixture
def browser(monkeypatch):
    browser, session = Browser(), state.Session(parse("s>t"), "graph")
    monkeypatch.setattr(state, "current", lambda: session)
    monkeypatch.setattr(table, "mount", browser.mount)
    monkeypatch.setattr(previews, "component", browser.component)
    return browser


def test_a_column_sorts_up_and_then_down_and_a_pick_names_the_given_row(browser):
    picked = []
    table.table(ROWS, "rows", on_pick=picked.append)
    for expected in (range(50), range(119, 69, -1)):
        browser.send({"sort": 1})
        table.table(ROWS, "rows", on_pick=picked.append)
        assert browser.column(1) == list(expected)
        browser.send({"pick": 3})
        assert picked.pop() == browser.column(0)[3]


def test_it_turns_to_a_new_selection_but_lets_the_user_turn_away(browser):
    table.table(ROWS, "rows", selected=103)
    assert (browser.data["range"], browser.data["selected"]) == ("101–120 of 120", 3)
    browser.send({"page": 0})
    table.table(ROWS, "rows", selected=103)
    assert (browser.data["range"], browser.data["selected"]) == ("1–50 of 120", None)


def titled(row):
    return {"graph": TitledScene(Scene((Vertex(0, "s"), Vertex(1, "t"))), f"row {row}")}


def test_previews_are_made_anew_only_when_what_they_rest_on_changes(browser):
    def made(selected, *inputs):
        rows = []
        shown = table.table(ROWS, "rows", selected=selected)
        send_previews(shown, lambda row: rows.append(row) or titled(row), *inputs)
        return sorted(rows)

    assert made(0, "dfs") == list(range(50))
    assert len(browser.previews["items"]) == 2
    assert made(9, "dfs") == []
    assert made(9, "bfs") == list(range(50))
    assert made(110, "bfs") == list(range(100, 120))
    assert browser.previews["rows"]["3"]["graph"]["title"] == "row 103"
    assert browser.previews["checksum"] == browser.data["checksum"]
    state.current().positions[0] = 5, 5
    assert made(110, "bfs") == list(range(100, 120))


def test_slow_previews_stop_after_the_rows_nearest_the_selection(browser, monkeypatch):
    seconds = iter(range(100))
    monkeypatch.setattr(previews.time, "thread_time", lambda: 0.25 * next(seconds))
    send_previews(table.table(ROWS, "rows", selected=20), titled)
    assert set(browser.previews["rows"]) == {"19", "20", "21"}

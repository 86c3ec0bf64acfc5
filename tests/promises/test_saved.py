"""Links and workspaces that the released apps wrote open on the row that was lit then.

``saved.json`` has each as it came from the Save menu, with some words of that row.
"""

import json
from pathlib import Path

import pytest
from streamlit.testing.v1 import AppTest

from bubbles.formats import read
from bubbles.ui import jobs
from bubbles.ui.server import HOME

pytestmark = pytest.mark.slow

SAVED = json.loads(Path(__file__).with_name("saved.json").read_text("utf-8"))


@pytest.fixture(params=SAVED, ids=lambda saved: f"{saved['release']} {saved['name']}")
def saved(request):
    return request.param


@pytest.fixture
def app(monkeypatch):
    monkeypatch.setattr(jobs, "_PATIENCE_SECONDS", 120)
    return AppTest.from_file(str(HOME / "app.py"), default_timeout=120).run()


def assert_lights(app, words):
    assert not app.run().exception and not app.error
    mounted = [json.loads(each.proto.json or "{}") for each in app.get("bidi_component")]
    tables = [data for data in mounted if "rows" in data and data["selected"] is not None]
    lit = [" | ".join(table["rows"][table["selected"]]) for table in tables]
    assert any(all(word in row for word in words) for row in lit), lit


def test_a_link(app, saved):
    del app.session_state["bubbles.ui.chrome._Arrival"]
    app.switch_page(f"pages/{saved['page']}.py").query_params["link"] = saved["link"]
    assert_lights(app, saved["lit"])


def test_a_workspace(app, saved, tmp_path):
    path = tmp_path / "saved.bubbles.json"
    path.write_text(saved["workspace"], "utf-8")
    reading = read(path)
    app.session_state["session"].open(reading.graph, path.name, reading)
    # A workspace names no page, and the list of sites is on Explore.
    page = "Explore" if saved["name"] == "site" else saved["page"]
    assert_lights(app.switch_page(f"pages/{page}.py"), saved["lit"])

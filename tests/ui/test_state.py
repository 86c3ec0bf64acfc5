import json

import pytest

from bubbles.core.bubble import Bubble
from bubbles.core.errors import InputError
from bubbles.ui.pages.decompose.tracing import Tracing
from bubbles.ui.state import Session
from tests.graphs import parse

GRAPH = parse("s>a a>t s>t t>u u>s")


@pytest.fixture
def session():
    session = Session(GRAPH, "mine")
    session.choose_superbubble(0, 2)
    session.choose_bubble(Bubble([0, 1, 2], [0, 2]))
    session.positions = {0: (1.0, 2.0), 3: (3.0, 4.0)}
    session.options["generator.seed"] = 3
    return session


def test_a_snapshot_restores_by_name(session):
    other = Session(parse("x>y"), "other")
    other.restore(parse("t>u u>s s>t s>a a>t"), "mine", json.loads(json.dumps(session.snapshot())))
    assert other.snapshot() == session.snapshot() and other.source == 2


@pytest.mark.parametrize(
    "snapshot",
    [
        [],
        {"source": "nobody"},
        {"source": 0},
        {"focus": "sat"},
        {"bubble": [["s", "u"], ["s", "t", "u"]]},
        {"bubble": [["s", "t"], ["s", "t"]]},
        {"bubble": [[], []]},
        {"bubble": 7},
        {"superbubble": ["s"]},
        {"positions": {"s": [float("nan"), 0]}},
        {"positions": {"s": [10**400, 0]}},
        {"positions": {"s": None}},
        {"options": {"a": {"nested": 1}}},
        {"options": {"a": "x" * 5000}},
    ],
)
def test_a_faulty_snapshot_changes_nothing(session, snapshot):
    before = session.snapshot()
    with pytest.raises(InputError, match="saved"):
        session.restore(GRAPH, "new", snapshot)
    assert (session.snapshot(), session.name, session.recent) == (before, "mine", {})


def test_an_edit_keeps_what_is_left_of_the_selection(session):
    session.edit(parse("a>t s>a"))
    assert (session.source, session.bubble, session.positions) == (2, None, {2: (1, 2)})


def test_own_graphs_can_be_gone_back_to(session):
    for name in "abcdb":
        session.open(GRAPH, name)
    session.open_sample("ladder")
    assert list(session.recent) == ["b", "d", "c"]


def test_tracing_two_legs_that_meet_early():
    tracing = Tracing(GRAPH, [0])
    assert [tracing.click(vertex) for vertex in (1, 2, 3)] == [None] * 3
    assert tracing.can_close_cycle and tracing.cycle() == Bubble([0], [0, 1, 2, 3, 0])
    assert tracing.click(0) is None
    assert tracing.click(3) == "There is no arc from s to u."
    assert "already goes from s to a" in tracing.click(1)
    assert tracing.click(2) == Bubble([0, 1, 2], [0, 2])

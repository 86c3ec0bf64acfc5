import base64
import json
import zlib

import pytest

from bubbles.core.bubble import Bubble
from bubbles.core.errors import InputError
from bubbles.core.graph import Graph
from bubbles.ui.links import open_link, token_of
from bubbles.ui.state import Session
from tests.graphs import parse, random_doubled_graphs, random_graphs

# Links that people have saved must open for ever.
PINNED = (
    "1.eNo1jksOgzAMRO_idYqAJVdBLAI1xVJ-chKohHL3OkrZ-Y1Gb3yD0xZhAksOu_RNoCBqG4xkLhuj4MM6HDDdcC"
    "In2jDCNEOUWq1qWOTQZGraq16Nwgfqd-VBjWoQtsTsufmKgpPwqr7oM291usrWvK51c37ci2qXbiSamAPy02u_7X"
    "7L_3-kEHykRN5JcsuODw8AumyRdcKOs5PFdJF77cQxQSnlB8DFVBg"
)


def blank():
    return Session(parse("x>y"), "mine")


def opened(token):
    session = blank()
    open_link(session, token)
    return session


def packed(data):
    text = data if isinstance(data, bytes) else json.dumps(data).encode()
    return "1." + base64.urlsafe_b64encode(zlib.compress(text)).decode()


def link(view=None, **graph):
    whole = {"vertices": ["a", "b"], "tails": [0], "heads": [1], "mirror": None} | graph
    return packed({"name": "g", "sample": None, "graph": whole, "view": view or {}})


def test_the_pinned_link_opens():
    session = opened(PINNED)
    assert session.graph.fingerprint == parse("s>t s>a a>t").fingerprint
    assert (session.name, session.source) == ("mine.txt", 0)
    assert session.bubble == Bubble([0, 1], [0, 2, 1])
    assert session.options == {"enumerate.run": "twin-first"}


def test_a_link_keeps_the_graph_its_order_and_its_strands():
    odd = Graph.from_arcs([("</script>", "é & ?"), ("é & ?", '"')], ["alone"])
    for graph in (odd, *random_graphs(50), *random_doubled_graphs(20)):
        assert opened(token_of(Session(graph, "g"))).graph.fingerprint == graph.fingerprint


def test_a_link_to_a_sample_opens_it_with_its_sequences():
    session = blank()
    session.open_sample("pangenome")
    restored = opened(token_of(session))
    assert (restored.sample, restored.source) == ("pangenome", session.source)
    assert restored.graph.fingerprint == session.graph.fingerprint


def test_a_link_outlives_a_change_to_its_sample():
    restored = opened(token_of(Session(parse("p>q"), "triangle.txt", sample="triangle")))
    assert (restored.sample, list(restored.graph.names)) == (None, ["p", "q"])


def test_a_big_graph_has_no_link():
    assert token_of(Session(Graph.from_arcs((str(v), "t") for v in range(300)), "g")) is None


@pytest.mark.parametrize(
    ("token", "cause"),
    [
        ("", "damaged"),
        ("1.é", "damaged"),
        (PINNED[:-9], "damaged"),
        ("2" + PINNED[1:], "newer"),
        (packed([1]), "damaged"),
        (packed(b"[" * 100_000), "damaged"),
        (packed(b" " * 3_000_000 + b"{}"), "damaged"),
        (packed({}), "no valid graph"),
        (link(vertices=["a", "a"]), "no valid graph"),
        (link(vertices=["a", 1]), "no valid graph"),
        (link(vertices=[str(v) for v in range(999)]), "no valid graph"),
        (link(heads=[2]), "no valid graph"),
        (link(heads=[0.5]), "no valid graph"),
        (link(heads=[]), "no valid graph"),
        (link(mirror=[0, 0]), "no valid graph"),
        (link({"source": "z"}), "source.* does not fit"),
        (link({"options": {"deep": [1]}}), "options.* does not fit"),
    ],
    ids=lambda value: value[:20],
)
def test_a_faulty_link_is_refused_and_changes_nothing(token, cause):
    session = blank()
    with pytest.raises(InputError, match=cause):
        open_link(session, token)
    assert (session.name, list(session.graph.names)) == ("mine", ["x", "y"])

"""Links that restore a page: ``/PAGE?link=1.DATA&step=N``.

``DATA`` is JSON, deflated and in URL-safe base 64, and ``1`` is the version of that form. It holds
a session's snapshot, and a small graph or the fingerprint of one that the server was started with.
It comes from anyone, so all of it is checked.
"""

from __future__ import annotations

import base64
import json
import zlib
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any
from urllib.parse import urlsplit

import numpy as np
import streamlit as st

from bubbles.core.arrays import as_ints
from bubbles.core.errors import BubblesError, InputError
from bubbles.core.graph import Graph
from bubbles.core.labels import without_labels
from bubbles.formats.workspace.content import graph_from_json, graph_to_json
from bubbles.formats.writing import arc_order
from bubbles.teaching.player.choices import is_playable
from bubbles.ui import requests, samples, server, state
from bubbles.ui.text import plain

VERSION = "1"
# Servers and proxies commonly refuse an address of more than 8,000 characters.
LONGEST = 7000
_MOST_UNPACKED_BYTES = 200_000
_LONGEST_NAME = 200
_REMEDY = "Copy the whole link, or ask for a new one."


@dataclass
class LinkedStep:
    #: The step that a followed link names, until the player has opened at it.
    step: int | None = None


def token_of(session: state.Session) -> str | None:
    """The value of ``link`` for a session, or None if its graph is too big for one."""
    view = session.snapshot()
    view.pop("selected", None)  # One drag can select more than a link holds.
    for graph_part in _graph_parts(session):
        data = {"name": session.name, "sample": session.sample, "view": view}
        text = json.dumps(data | graph_part, separators=(",", ":")).encode()
        if len(text) <= _MOST_UNPACKED_BYTES:
            packed = base64.urlsafe_b64encode(zlib.compress(text, 9)).decode().rstrip("=")
            if len(token := f"{VERSION}.{packed}") <= LONGEST:
                return token
    return None


def address_of(session: state.Session) -> str | None:
    """A link to the page that this session is on, or None if its graph is too big for one."""
    token = token_of(session)
    page = urlsplit(st.context.url or "")
    return token and page._replace(path=page.path or "/", query=f"link={token}").geturl()


def open_link(session: state.Session, token: str) -> None:
    """Restore a session from a token. If that is faulty, nothing changes."""
    data = _unpacked(token)
    if "given" in data or "whole" in data:
        _open_with_data(session, data)
        return
    try:
        graph = _graph_from(data["graph"])
        name = data["name"]
        if not isinstance(name, str):
            raise TypeError
    except (KeyError, TypeError, ValueError) as error:
        raise InputError("This link holds no valid graph", _REMEDY) from error
    for sample in samples.catalogue():
        # A sample may have more than arcs, such as sequences. One that has changed is not used.
        if sample.stem == data.get("sample"):
            reading = samples.read(sample)
            if _graph_data(reading.graph) == data["graph"]:
                session.restore(reading.graph, sample.file, data.get("view"), sample.stem)
                session.reading = reading
                return
    given = server.GRAPHS.get(name)
    if given and is_playable(given.graph) and _graph_data(given.graph) == data["graph"]:
        session.restore(given.graph, name, data.get("view"))
        session.reading = given
        return
    session.restore(graph, name[:_LONGEST_NAME] or "link", data.get("view"))


def follow() -> None:
    """Restore the session from the link in the page's address, or show what is wrong with it."""
    token = st.query_params["link"]
    session = state.current()
    try:
        open_link(session, token)
    except BubblesError as error:
        st.error(plain(error))
        return
    session.page_state(LinkedStep).step = requests.number_in_address("step")


def _graph_parts(session: state.Session) -> Iterator[dict[str, Any]]:
    """The ways in which a link can say which graph it is about, the best first."""
    graph = session.graph
    given = server.GRAPHS.get(session.name)
    is_given = given is not None and given.graph is graph
    if is_playable(graph):
        is_short = np.sum(graph.vertex_data.get("length", 0)) <= _MOST_UNPACKED_BYTES
        is_short = is_short or "sequence" not in graph.vertex_data
        if (graph.vertex_data or graph.paths) and is_short and not (session.sample or is_given):
            yield {"whole": graph_to_json(graph)}
        yield {"graph": _graph_data(graph)}
    if is_given:
        yield {"given": graph.fingerprint}


def _open_with_data(session: state.Session, data: dict[str, Any]) -> None:
    """Open a graph that the link holds with its columns and paths, or that the server has."""
    name = str(data.get("name") or "link")[:_LONGEST_NAME]
    if "whole" in data:
        session.restore(graph_from_json(data["whole"]), name, data.get("view"))
        return
    for own_name, given in server.GRAPHS.items():
        # The links of a release that read no labels have the fingerprint of the graph without.
        if data["given"] in (given.graph.fingerprint, without_labels(given.graph).fingerprint):
            session.restore(given.graph, own_name, data.get("view"))
            session.reading = given
            return
    cause = f"This link shows a view of {name}, which the app was not started with"
    raise InputError(cause, "Start it with that file, or ask for a workspace.")


def _graph_data(graph: Graph) -> dict[str, Any]:
    order = arc_order(graph)
    return {
        "vertices": list(graph.names),
        "tails": graph.tails[order].tolist(),
        "heads": graph.heads[order].tolist(),
        "mirror": None if graph.mirror is None else graph.mirror.tolist(),
    }


def _graph_from(data: dict[str, Any]) -> Graph:
    names = data["vertices"]
    if not isinstance(names, list) or not all(isinstance(name, str) and name for name in names):
        raise TypeError
    if len(set(names)) < len(names):
        raise ValueError

    def vertices(numbers: Any) -> list[int]:
        if not all(type(number) is int and 0 <= number < len(names) for number in numbers):
            raise ValueError
        return list(numbers)

    graph = Graph.from_arrays(names, vertices(data["tails"]), vertices(data["heads"]))
    if not is_playable(graph):
        raise ValueError
    if data["mirror"] is None:
        return graph
    mirror = as_ints(vertices(data["mirror"]))
    every = np.arange(len(names))
    is_pairing = len(mirror) == len(names) and (mirror[mirror] == every).all()
    if not is_pairing or (mirror == every).any() or not graph.is_doubled_by(mirror):
        raise ValueError
    return replace(graph, mirror=mirror)


def _unpacked(token: str) -> dict[str, Any]:
    version, _, packed = token.partition(".")
    if version != VERSION and version.isdecimal() and packed:
        raise InputError("This link comes from a newer Bubble Explorer", "Upgrade to open it.")
    try:
        if version != VERSION or len(token) > LONGEST:
            raise ValueError
        inflater = zlib.decompressobj()
        text = inflater.decompress(base64.urlsafe_b64decode(f"{packed}=="), _MOST_UNPACKED_BYTES)
        data = json.loads(text)
        if not inflater.eof or not isinstance(data, dict):
            raise ValueError
    except (ValueError, zlib.error, RecursionError) as error:
        raise InputError("This link is damaged or cut off", _REMEDY) from error
    return data

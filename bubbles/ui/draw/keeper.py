"""Keeps the user's drawings in their own browser, and brings them back after a reload.

The keeper is on every page, so the editor's messages travel through it too: a change made just
before a page switch or a reload still arrives. A message holds the whole sketch, and only the
latest one counts.
"""

from __future__ import annotations

import secrets
from typing import Any

import streamlit as st

from bubbles.core.errors import InputError
from bubbles.formats.workspace.view import View
from bubbles.ui import server, state
from bubbles.ui.components import component
from bubbles.ui.draw import STATIC
from bubbles.ui.draw import desk as desks
from bubbles.ui.draw.desk import Desk
from bubbles.ui.state import Session
from bubbles.ui.text import plain

_KEY = "drawing-keeper"
# Set while a drawing is open. It holds nothing, and spares a glimpse of the first sample.
_COOKIE = "bubbles-drawing"
_THIS_SERVER = secrets.token_hex(8)


def keep() -> None:
    """The frame calls this before every page. The page waits if a drawing is known to be coming."""
    session, desk = state.current(), desks.current()
    sent = st.session_state.get(_KEY) or {}
    follows_link = "link" in st.query_params
    with desk.lock:
        faults = _receive(session, desk, sent.get("kept"), sent.get("edit"), follows_link)
        desk.follow(session)
        data = _to_keep(session, desk)
    is_coming = st.context.cookies.get(_COOKIE) == "1" and not follows_link
    waits = is_coming and not desk.is_restored
    component("keeper", STATIC / "keeper.js")(
        key=_KEY,
        data=data | {"cookie": _COOKIE, "waits": waits},
        on_kept_change=lambda: None,
        on_edit_change=lambda: None,
    )
    for fault in faults:
        st.toast(plain(f"A drawing could not be opened: {fault}"), duration="long")
    if waits:
        st.stop()


def _receive(
    session: Session, desk: Desk, kept: Any, edit: Any, follows_link: bool
) -> list[InputError]:
    faults: list[InputError] = []
    messages = []
    if _is_for(desk, kept) and not desk.is_restored:
        desk.is_restored = True
        # A link, and the files that a server was just started with, come before an old drawing.
        has_files = bool(server.GRAPHS or server.OTHER_FILES)
        yields = follows_link or (has_files and kept.get("server") != _THIS_SERVER)
        current = None if yields else kept.get("current")
        faults += desk.restore(session, kept.get("drawings"), current)
        messages.append(kept.get("unsent"))
    if _is_for(desk, edit) and type(edit.get("number")) is int and edit["number"] > desk.heard:
        desk.heard = edit["number"]
        messages.append(edit)
    for message in messages:
        try:
            if isinstance(message, dict):
                desk.hear(session, message)
        except InputError as error:
            faults.append(error)
    return faults


def _is_for(desk: Desk, message: Any) -> bool:
    """After a restart of the server, a browser repeats what it told the last session."""
    return isinstance(message, dict) and message.get("desk") == desk.id


def _to_keep(session: Session, desk: Desk) -> dict[str, Any]:
    shown = desk.drawing_of(session)
    is_viewed = shown is not None and shown.graph is session.graph
    return {
        "desk": desk.id,
        "heard": desk.heard,
        "restored": desk.is_restored,
        "drawings": [
            sheet.record(session.view() if sheet is shown and is_viewed else View())
            for sheet in desk.drawings.values()
        ],
        "dropped": desk.dropped,
        "open": {"current": shown and shown.token, "server": _THIS_SERVER},
    }

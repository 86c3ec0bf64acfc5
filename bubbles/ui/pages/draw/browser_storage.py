"""Keeps the user's drawings in their own browser, and brings them back after a reload.

This component is on every page, so the editor's messages travel through it too: a change made just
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
from bubbles.ui.components import component, sent_by
from bubbles.ui.pages.draw import STATIC, drawings
from bubbles.ui.pages.draw.drawings import DrawingLibrary
from bubbles.ui.requests import end_page
from bubbles.ui.state import Session
from bubbles.ui.text import plain

_KEY = "drawing-storage"
# Set while a drawing is open. It holds nothing, and spares a glimpse of the first sample.
_COOKIE = "bubbles-drawing"
_THIS_SERVER = secrets.token_hex(8)


def keep() -> None:
    """This runs before every page, which waits if a drawing is known to be coming."""
    session = state.current()
    library = drawings.current()
    sent = sent_by(_KEY)
    follows_link = "link" in st.query_params
    with library.lock:
        faults = _receive(session, library, sent.get("kept"), sent.get("edit"), follows_link)
        library.follow(session)
        data = _to_keep(session, library)
    is_coming = st.context.cookies.get(_COOKIE) == "1" and not follows_link
    waits = is_coming and not library.is_restored
    component(STATIC / "browser_storage.js")(
        key=_KEY,
        data=data | {"cookie": _COOKIE, "waits": waits},
        on_kept_change=lambda: None,
        on_edit_change=lambda: None,
    )
    for fault in faults:
        st.toast(plain(f"A drawing could not be opened: {fault}"), duration="long")
    if waits:
        end_page()


def _receive(
    session: Session, library: DrawingLibrary, kept: Any, edit: Any, follows_link: bool
) -> list[InputError]:
    faults: list[InputError] = []
    messages = []
    if _is_for(library, kept) and not library.is_restored:
        library.is_restored = True
        # A link, and the files that a server was just started with, come before an old drawing.
        has_files = bool(server.GRAPHS or server.SPLICING_FILES)
        yields = follows_link or (has_files and kept.get("server") != _THIS_SERVER)
        current = None if yields else kept.get("current")
        faults += library.restore(session, kept.get("drawings"), current)
        messages.append(kept.get("unsent"))
    if (
        _is_for(library, edit)
        and type(edit.get("number")) is int
        and edit["number"] > library.heard
    ):
        library.heard = edit["number"]
        messages.append(edit)
    for message in messages:
        try:
            if isinstance(message, dict):
                library.hear(session, message)
        except InputError as error:
            faults.append(error)
    return faults


def _is_for(library: DrawingLibrary, message: Any) -> bool:
    """After a restart of the server, a browser repeats what it told the last session."""
    return isinstance(message, dict) and message.get("library") == library.id


def _to_keep(session: Session, library: DrawingLibrary) -> dict[str, Any]:
    shown = library.drawing_of(session)
    is_viewed = shown is not None and shown.graph is session.graph
    return {
        "library": library.id,
        "heard": library.heard,
        "restored": library.is_restored,
        "drawings": [
            drawing.record(session.view() if drawing is shown and is_viewed else View())
            for drawing in library.drawings.values()
        ],
        "dropped": library.dropped,
        "open": {"current": shown and shown.token, "server": _THIS_SERVER},
    }

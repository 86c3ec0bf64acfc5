"""Who has a session on the server, and the end of the sessions of those who have left.

By itself, Streamlit drops an expired session only when another visitor comes or goes. Until then it
would hold that session's graphs and uploads.
"""

from __future__ import annotations

import asyncio
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field
from functools import partial
from typing import Any

from streamlit import runtime
from streamlit.runtime.scriptrunner import get_script_run_ctx

from bubbles.core import limits

#: A browser that has lost its connection gets its session back within this time.
ABSENCE_SECONDS = limits.Limit("ABSENCE_SECONDS", 120, "seconds")


@dataclass
class Visitor:
    last_seen: float = field(default_factory=time.monotonic)
    #: What to call when they have left.
    on_leaving: list[Callable[[], object]] = field(default_factory=list)


_BY_SESSION: dict[str, Visitor] = {}


def current() -> Visitor:
    """The visitor whose page is being made. The first call for a session starts to watch it."""
    context = get_script_run_ctx()
    if context is None or not runtime.exists():
        return Visitor()
    if context.session_id not in _BY_SESSION:
        empty = partial(_empty, context.session_state, context.fragment_storage)
        _BY_SESSION[context.session_id] = Visitor(on_leaving=[empty])
    return _BY_SESSION[context.session_id]


def close_abandoned_sessions() -> bool:
    """Whether there were any."""
    now = time.monotonic()
    has_closed = False
    for session_id, visitor in _BY_SESSION.copy().items():
        if runtime.exists() and runtime.get_instance().is_active_session(session_id):
            visitor.last_seen = now
        elif now - visitor.last_seen > ABSENCE_SECONDS.value:
            del _BY_SESSION[session_id]
            _close(session_id)
            for call in visitor.on_leaving:
                call()
            has_closed = True
    return has_closed


def _close(session_id: str) -> None:
    """Streamlit allows this only on its own event loop."""
    if not runtime.exists():
        return
    server = runtime.get_instance()

    async def close() -> None:
        server.close_session(session_id)

    if isinstance(stopped := server.stopped, asyncio.Future) and not stopped.done():
        asyncio.run_coroutine_threadsafe(close(), stopped.get_loop()).result()


def _empty(session_state: Any, fragments: Any) -> None:
    """Streamlit's loop refers to the session that it served last, even once that is closed."""
    fragments.clear()
    with suppress(AttributeError):  # No public call drops the widgets' callbacks, which hold data.
        session_state._state.__init__()

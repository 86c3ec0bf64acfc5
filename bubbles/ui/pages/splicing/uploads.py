"""A private folder for one visitor's alignments, which is removed when they have left."""

from __future__ import annotations

import os
import tempfile
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from streamlit import runtime
from streamlit.runtime.scriptrunner import get_script_run_ctx

from bubbles.core import limits

# A browser that has lost its connection gets its session back within two minutes.
ABSENCE_SECONDS = limits.Limit("ABSENCE_SECONDS", 120, "seconds")
_LOOKS_IN_AN_ABSENCE = 20


class VisitorFolder:
    """Only the server's user can read it. It also goes when the server ends."""

    def __init__(self, is_present: Callable[[], bool]) -> None:
        self._folder = tempfile.TemporaryDirectory(prefix="bubbles-uploads-")
        self.path = Path(self._folder.name)
        threading.Thread(target=self._outlast, args=[is_present], daemon=True).start()

    @classmethod
    def of_this_visitor(cls) -> VisitorFolder:
        context = get_script_run_ctx()
        if context is None or not runtime.exists():
            return cls(lambda: True)
        server, session_id = runtime.get_instance(), context.session_id
        return cls(lambda: server.is_active_session(session_id))

    def keep(self, data: bytes | memoryview) -> Path:
        """The file gets a name of our own, so the upload's name never becomes a path."""
        descriptor, path = tempfile.mkstemp(dir=self.path)
        with os.fdopen(descriptor, "wb") as stream:
            stream.write(data)
        return Path(path)

    def keep_only(self, wanted: set[Path]) -> None:
        with suppress(OSError):
            for path in set(self.path.iterdir()) - wanted:
                # A cached study may hold the file open, which would keep its content on disk.
                os.truncate(path, 0)
                path.unlink()

    def _outlast(self, is_present: Callable[[], bool]) -> None:
        last_seen = time.monotonic()
        while time.monotonic() - last_seen < ABSENCE_SECONDS.value:
            time.sleep(ABSENCE_SECONDS.value / _LOOKS_IN_AN_ABSENCE)
            if is_present():
                last_seen = time.monotonic()
        self.keep_only(set())
        self._folder.cleanup()

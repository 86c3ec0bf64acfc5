"""A private folder for one visitor's alignments, which is removed when they have left."""

from __future__ import annotations

import os
import tempfile
from contextlib import suppress
from pathlib import Path

from bubbles.ui import visitors


class VisitorFolder:
    """Only the server's user can read it. It also goes when the server ends."""

    def __init__(self) -> None:
        self._folder = tempfile.TemporaryDirectory(prefix="bubbles-uploads-")
        self.path = Path(self._folder.name)
        visitors.current().on_leaving.append(self._remove)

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

    def _remove(self) -> None:
        self.keep_only(set())
        self._folder.cleanup()

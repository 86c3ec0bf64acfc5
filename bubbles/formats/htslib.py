"""pysam, used so that it opens only the files that the user gave.

htslib takes a name that looks like an address for one, and follows some kinds of file to other
places. So it gets only absolute paths, of files whose first bytes we have recognised.
"""

from __future__ import annotations

import os
import shutil
import tempfile
import weakref
from collections.abc import Iterable, Sequence
from importlib import import_module
from importlib.util import find_spec
from types import ModuleType

from bubbles.formats.source import Source

# In a name, htslib takes what follows this for the path or the address of an index.
_INDEX_MARK = "##idx##"


def has_pysam() -> bool:
    return find_spec("pysam") is not None


def pysam() -> ModuleType:
    module = import_module("pysam")
    module.set_verbosity(0)  # Its faults come back as exceptions, and become our messages.
    return module


def index_of(source: Source, suffixes: Iterable[str], given: Sequence[Source]) -> Source | None:
    """The index among the ``given`` files or beside this one, as ``x.bam.bai`` or ``x.bai``."""
    stems = source.name, os.path.splitext(source.name)[0]
    names = [stem + suffix for stem in stems for suffix in suffixes]
    by_name = {each.name: each for each in given}
    found = (by_name.get(name) or source.beside(os.path.basename(name)) for name in names)
    return next(filter(None, found), None)


class LocalPaths:
    """Paths for sources. An upload gets a copy in a private folder, which goes with this object."""

    def __init__(self) -> None:
        self._folder: str | None = None

    def of(self, source: Source) -> str:
        if source.path is not None and _INDEX_MARK not in source.path:
            return source.path
        if self._folder is None:
            self._folder = tempfile.mkdtemp(prefix="bubbles-")
            weakref.finalize(self, shutil.rmtree, self._folder, ignore_errors=True)
        descriptor, path = tempfile.mkstemp(dir=self._folder)
        with os.fdopen(descriptor, "wb") as copy, source.open() as stream:
            shutil.copyfileobj(stream, copy)
        return path

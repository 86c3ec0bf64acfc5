"""Drops expired results and abandoned sessions, and gives their memory back to the system."""

from __future__ import annotations

import ctypes
import gc
import logging
import sys
import threading
import time
from functools import cache
from importlib import import_module

from bubbles.ui.server import visitors
from bubbles.ui.server.runner import CACHE_SECONDS, RUNNER

_LONGEST_REST_SECONDS = 5
_OBJECTS_BETWEEN_COLLECTIONS = 20_000
_M_ARENA_MAX = -8


def prepare_process() -> None:
    """Set up the handling of memory. Call it before the server has any thread or visitor."""
    # The GNU C library gives each thread a heap, but returns the free end of only the first.
    _call_c_library("mallopt", _M_ARENA_MAX, 1)
    # A collection stalls every visitor, and most of what a full one would visit is code.
    import_module("pandas")
    gc.collect()
    gc.freeze()
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)


@cache
def start() -> None:
    threading.Thread(target=_keep_house, daemon=True, name="housekeeping").start()


def _keep_house() -> None:
    while True:
        shortest = min(CACHE_SECONDS.value, visitors.ABSENCE_SECONDS.value)
        time.sleep(min(_LONGEST_REST_SECONDS, max(shortest, 1) / 4))
        try:
            RUNNER.sweep()
            if visitors.close_abandoned_sessions() | RUNNER.has_dropped_since_asked():
                _give_memory_back()
        except Exception:  # One failure must not end the housekeeping for good.
            logging.getLogger(__name__).exception("Expired data could not be dropped.")


def _give_memory_back() -> None:
    gc.collect()  # A result can hold its arrays in a cycle of references.
    # The GNU C library keeps what is freed for its own next use, unless it is asked.
    _call_c_library("malloc_trim", 0)


def _call_c_library(name: str, *arguments: int) -> None:
    """Does nothing where the system's library has no such function."""
    if sys.platform == "linux" and (function := getattr(ctypes.CDLL(None), name, None)):
        function(*arguments)

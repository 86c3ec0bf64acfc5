"""Drops expired results and abandoned sessions, and gives their memory back to the system."""

from __future__ import annotations

import ctypes
import gc
import logging
import sys
import threading
import time
from functools import cache

from bubbles.ui import visitors
from bubbles.ui.runner import CACHE_SECONDS, RUNNER

_LONGEST_REST_SECONDS = 5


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
    if sys.platform == "linux" and (trim := getattr(ctypes.CDLL(None), "malloc_trim", None)):
        trim(0)

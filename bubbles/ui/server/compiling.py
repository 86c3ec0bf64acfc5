"""Compiles the kernels while the first visitor is still looking around."""

from __future__ import annotations

import atexit
import os
import subprocess
import sys
from contextlib import suppress
from functools import cache

_LOWEST_PRIORITY = 19
# One may need over a minute, and each takes over 400 MB.
_MOST_WORKERS = 2


@cache
def start_in_background() -> None:
    """Run ``bubbles compile`` once, in processes of its own that yield to every other."""
    if os.environ.get("BUBBLES_KERNELS") == "plain":
        return
    workers = min(_MOST_WORKERS, os.cpu_count() or 1)
    with suppress(OSError):  # Without it, each kernel is compiled when it is first needed.
        process = subprocess.Popen(
            [sys.executable, "-P", "-m", "bubbles", "compile", "--workers", str(workers)],
            env=os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)},
            stdin=subprocess.DEVNULL,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            creationflags=getattr(subprocess, "IDLE_PRIORITY_CLASS", 0),
        )
        atexit.register(process.terminate)
        if hasattr(os, "setpriority"):
            os.setpriority(os.PRIO_PROCESS, process.pid, _LOWEST_PRIORITY)

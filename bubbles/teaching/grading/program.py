"""Running someone's program on an edge list, with limits on its time and its output."""

from __future__ import annotations

import os
import signal
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO, NamedTuple, TypeAlias

from bubbles.core.errors import OptionError

#: A graph as the program sees it: the lines of an edge list, in their order.
Arcs: TypeAlias = tuple[tuple[str, str], ...]

#: A right answer to any graph that is set takes far less.
_MOST_OUTPUT_BYTES = 2**21
#: A right program may trace its every step there, so this only keeps the disk from filling up.
_MOST_ERROR_BYTES = 2**28
_LAST_ERROR_BYTES = 2000
_LAST_ERROR_LINES = 6
_POLL_SECONDS = 0.05
#: Those that this system has.
_ENDING_SIGNALS = [
    each for each in signal.Signals if each.name in ("SIGTERM", "SIGINT", "SIGHUP", "SIGQUIT")
]


class ProgramRun(NamedTuple):
    #: The lines of standard output, but for blank ones and comments.
    lines: tuple[str, ...] = ()
    #: "crash", "hang" or "flood", or "" if the program ended well.
    mishap: str = ""
    #: What went wrong, as a sentence, and then the last lines of standard error.
    details: tuple[str, ...] = ()


class Program(NamedTuple):
    command: Sequence[str]
    seconds: float

    def run(self, arcs: Arcs) -> ProgramRun:
        """The program gets the edge list both as a path and on its standard input."""
        with (
            _signals_held() as signals,
            tempfile.TemporaryDirectory(prefix="bubbles-", ignore_cleanup_errors=True) as folder,
        ):
            path = Path(folder, "graph.txt")
            path.write_bytes(edge_list(arcs).encode())
            # Files, unlike pipes, cannot fill up or be held open by a child that outlives it.
            with tempfile.TemporaryFile() as out, tempfile.TemporaryFile() as errors:
                mishap, sentence = self._watch(path, out, errors, signals)
                if mishap:
                    return ProgramRun((), mishap, (sentence, *_last_lines(errors)))
                out.seek(0)
                return ProgramRun(answer_lines(out.read()))

    def _start(self, path: Path, out: IO[bytes], errors: IO[bytes]) -> subprocess.Popen[bytes]:
        try:
            with path.open("rb") as graph:
                return subprocess.Popen(
                    [*self.command, str(path)],
                    stdin=graph,
                    stdout=out,
                    stderr=errors,
                    start_new_session=True,
                )
        except OSError as error:
            name = self.command[0]
            remedy = (
                "Make it executable, or name its interpreter before it"
                if os.path.isfile(name)
                else "Give the command as you would type it, word by word"
            )
            raise OptionError(
                f"{name!r} cannot be started: {error.strerror or error}. "
                f"{remedy}, as in: -- python solution.py"
            ) from None

    def _watch(
        self, path: Path, out: IO[bytes], errors: IO[bytes], signals: list[int]
    ) -> tuple[str, str]:
        """Run until the end, a limit or a signal, and give the mishap with its sentence, if any."""
        deadline = time.monotonic() + self.seconds
        with _ended_afterwards(self._start(path, out, errors)) as process:
            while not signals:
                with suppress(subprocess.TimeoutExpired):
                    process.wait(_POLL_SECONDS)
                for stream, most in (out, _MOST_OUTPUT_BYTES), (errors, _MOST_ERROR_BYTES):
                    if os.fstat(stream.fileno()).st_size > most:
                        return "flood", (
                            "The program hangs in a loop that prints, or prints far too much: "
                            f"it was stopped after {most // 2**20} MiB."
                        )
                if process.returncode == 0:
                    return "", ""
                if process.returncode is not None:
                    return "crash", _crash(process.returncode)
                if time.monotonic() > deadline:
                    return "hang", (
                        f"The program hangs: it was stopped after {self.seconds:g} s. "
                        "If it is only slow, raise --timeout."
                    )
        return "crash", "The program was stopped, because the grader was told to end."


def answer_lines(output: bytes) -> tuple[str, ...]:
    lines = map(str.strip, output.decode("utf-8-sig", "replace").splitlines())
    return tuple(line for line in lines if line and line[0] != "#")


def edge_list(arcs: Arcs) -> str:
    return "".join(f"{tail} {head}\n" for tail, head in arcs)


@contextmanager
def _signals_held() -> Iterator[list[int]]:
    """Note the signals that would end this process, and act on the first after the block.

    The program has a session of its own, so it hears none of them and would run on.
    """
    received: list[int] = []
    handlers = {}
    if threading.current_thread() is threading.main_thread():
        for number in _ENDING_SIGNALS:
            if signal.getsignal(number) not in (signal.SIG_IGN, None):
                handlers[number] = signal.signal(number, lambda sent, _: received.append(sent))
    try:
        yield received
    finally:
        for number, handler in handlers.items():
            signal.signal(number, handler)
        if received:
            signal.raise_signal(received[0])


@contextmanager
def _ended_afterwards(process: subprocess.Popen[bytes]) -> Iterator[subprocess.Popen[bytes]]:
    """End the program, and where the system allows it, all that it has started."""
    try:
        yield process
    finally:
        if sys.platform != "win32":
            with suppress(ProcessLookupError, PermissionError):
                os.killpg(process.pid, signal.SIGKILL)
        process.kill()
        process.wait()


def _crash(status: int) -> str:
    if status > 0:
        return f"The program crashed, with exit status {status}."
    return f"The program crashed, with signal {-status} ({signal.strsignal(-status)})."


def _last_lines(stream: IO[bytes]) -> list[str]:
    stream.seek(max(0, os.fstat(stream.fileno()).st_size - _LAST_ERROR_BYTES))
    lines = stream.read().decode("utf-8", "replace").splitlines()
    return [line.rstrip() for line in lines if line.strip()][-_LAST_ERROR_LINES:]

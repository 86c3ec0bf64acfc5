"""The errors that a user can cause. Each reads as a whole message: place, cause and remedy."""

from __future__ import annotations


class BubblesError(Exception):
    """The base of every error that the commands and the app show without a traceback."""


class InputError(BubblesError, ValueError):
    """A file or a text that cannot be read. It has a ``file``, ``line``, ``cause`` and ``remedy``.

    >>> print(InputError("only one name", "Give a tail and a head.", file="g.txt", line=3))
    g.txt, line 3: only one name. Give a tail and a head.
    """

    def __init__(
        self, cause: str, remedy: str = "", file: str | None = None, line: int | None = None
    ) -> None:
        super().__init__(cause, remedy, file, line)
        self.cause = cause
        self.remedy = remedy
        self.file = file
        self.line = line

    def __str__(self) -> str:
        place = ", ".join(filter(None, [self.file, f"line {self.line}" if self.line else None]))
        message = f"{self.cause.rstrip('.')}. {self.remedy}".rstrip()
        return f"{place}: {message}" if place else message


class LimitError(InputError):
    """The input is past one of the configurable limits."""


class UnknownVertexError(BubblesError, LookupError):
    """A name that the graph does not hold."""


class NotABubbleError(BubblesError, ValueError):
    """Two legs that do not form a bubble of the graph."""


class OptionError(BubblesError, ValueError):
    """An option whose value makes no sense."""


class WorkerError(BubblesError):
    """The workers cannot be reached, or have died."""


class SlowKernelWarning(RuntimeWarning):
    """Kernels cannot be compiled in the usual way. The results are the same, but come later."""


def in_one_line(error: Exception) -> str:
    """Another library's error, short enough to quote in a message of ours."""
    return f"{type(error).__name__}: {str(error).strip()}".splitlines()[0]

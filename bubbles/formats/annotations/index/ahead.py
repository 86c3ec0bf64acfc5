"""Unpacking on one core while another searches."""

from __future__ import annotations

from collections import deque
from collections.abc import Generator, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextvars import copy_context
from typing import TypeVar

Chunk = TypeVar("Chunk")

# With only one chunk between them, the threads wake each other so often that they share a core.
_CHUNKS_AHEAD = 8


def read_ahead(chunks: Iterator[Chunk]) -> Generator[Chunk, None, None]:
    """The same chunks. Another thread makes the next ones while the caller looks at this one."""
    context = copy_context()  # It holds the meter that the reading reports to.

    def following() -> Chunk | None:
        return context.run(lambda: next(chunks, None))

    with ThreadPoolExecutor(1) as pool:
        ahead = deque(pool.submit(following) for _ in range(_CHUNKS_AHEAD))
        while (chunk := ahead.popleft().result()) is not None:
            ahead.append(pool.submit(following))
            yield chunk

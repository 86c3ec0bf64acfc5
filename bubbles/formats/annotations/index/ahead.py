"""Unpacking on one core while another searches."""

from __future__ import annotations

from collections.abc import Generator, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextvars import copy_context
from typing import TypeVar

Chunk = TypeVar("Chunk")


def read_ahead(chunks: Iterator[Chunk]) -> Generator[Chunk, None, None]:
    """The same chunks. Another thread makes the next while the caller looks at this one."""
    context = copy_context()  # It holds the meter that the reading reports to.

    def following() -> Chunk | None:
        return context.run(lambda: next(chunks, None))

    with ThreadPoolExecutor(1) as pool:
        ahead = pool.submit(following)
        while (chunk := ahead.result()) is not None:
            ahead = pool.submit(following)
            yield chunk

"""Run tasks in this process, on local cores or on a Dask cluster, with results in task order."""

from __future__ import annotations

import sys
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from functools import partial
from itertools import islice
from typing import Any, TypeVar

from bubbles.core.errors import OptionError
from bubbles.core.pools import cluster, local_pool

Shared = TypeVar("Shared")
Task = TypeVar("Task")
Result = TypeVar("Result")

# Tasks under way for each worker, and the bytes that each may have waiting for their turn.
_AHEAD, _HELD = 3, 16 * 2**20


@dataclass
class _Lane:
    """One task: its running part, if any, and the results not yet handed on."""

    future: Any
    results: list[Any] = field(default_factory=list)
    held: int = 0


@dataclass(frozen=True)
class Workers:
    """Where tasks run: on ``count`` local processes, or through the Dask ``scheduler``.

    Functions, tasks, results and ``shared``, which each worker receives once, must pickle.

    >>> list(Workers().map(pow, 2, [3, 4]))
    [8, 16]
    """

    count: int = 1
    scheduler: str | None = None

    def __post_init__(self) -> None:
        if self.count < 1:
            raise OptionError(f"The number of workers must be 1 or more, not {self.count}.")

    @property
    def are_elsewhere(self) -> bool:
        return self.count > 1 or self.scheduler is not None

    def map(
        self, function: Callable[[Shared, Task], Result], shared: Shared, tasks: Iterable[Task]
    ) -> Iterator[Result]:
        """Yield ``function(shared, task)`` for each task."""
        if not self.are_elsewhere:
            return (function(shared, task) for task in tasks)
        return self.resume(partial(_in_one_go, function), shared, tasks)

    def resume(
        self,
        function: Callable[[Shared, Task], tuple[Result, Task | None]],
        shared: Shared,
        tasks: Iterable[Task],
        weigh: Callable[[Result], int] = sys.getsizeof,
    ) -> Iterator[Result]:
        """Like :meth:`map`, for a function that returns some results and the rest of its task.

        ``weigh`` gives a result's bytes.
        """
        waiting = iter(tasks)
        if self.scheduler is None:
            opened = local_pool(self.count, function, shared)
        else:
            opened = cluster(self.scheduler, function, shared)
        with opened as pool:
            lanes = deque(_Lane(pool.submit(task)) for task in islice(waiting, _AHEAD * pool.size))
            while lanes:
                # Later tasks go on too, until the results that wait for their turn weigh too much.
                moving = [lane for lane in lanes if lane.future is not None and lane.held < _HELD]
                pool.wait([lane.future for lane in moving], return_when="FIRST_COMPLETED")
                for lane in moving:
                    if lane.future.done():
                        result, rest = lane.future.result()
                        lane.results.append(result)
                        lane.held += weigh(result)
                        lane.future = None if rest is None else pool.submit(rest)
                while lanes and lanes[0].results:
                    yield from lanes[0].results
                    lanes[0].results, lanes[0].held = [], 0
                    if lanes[0].future is None:
                        lanes.popleft()
                        lanes.extend(_Lane(pool.submit(task)) for task in islice(waiting, 1))


HERE = Workers()


def _in_one_go(function: Callable[[Any, Any], Any], shared: Any, task: Any) -> tuple[Any, None]:
    return function(shared, task), None

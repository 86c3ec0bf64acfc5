"""Runs analyses on threads, with progress, cancel and budgets, and keeps their results.

An unfinished job belongs to the user who started it. A finished one is shared: its key holds all
of its input, so only someone who has the same graph can ask for it.
"""

from __future__ import annotations

import sys
import threading
import time
from collections import Counter, OrderedDict, deque
from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from enum import Enum
from itertools import islice
from types import FunctionType, MethodType, ModuleType
from typing import Any

import numpy as np

from bubbles.algorithms.bubble_stream import Batch
from bubbles.core import limits
from bubbles.core.work import PYTHON_STEP, metered

_SAMPLE = 24
_MOST_VISITS = 5_000
_LARGE = 1 << 16


def weigh(value: Any) -> dict[int, int]:
    """Bytes by object id. Large arrays stand apart, so that results that share one count it once.

    A long collection is judged by a few of its members.
    """
    parts = {}
    rest = 0.0
    seen: set[int] = set()
    holders: Counter[int] = Counter()
    queue: deque[tuple[Any, float]] = deque([(value, 1)])
    while queue and len(seen) < _MOST_VISITS:
        item, copies = queue.popleft()
        if id(item) in seen or isinstance(item, type | ModuleType | FunctionType | MethodType):
            continue
        seen.add(id(item))
        if holders[id(item)] > 1:  # The members of a sample share it, so the others will too.
            copies = 1
        size = item.nbytes if isinstance(item, np.ndarray) else sys.getsizeof(item, 64)
        if size >= _LARGE and copies == 1:
            parts[id(item)] = size
        else:
            rest += size * copies
        members, count = _members(item)
        holders.update(map(id, members))
        queue += ((member, copies * count / len(members)) for member in members)
    return parts | {id(parts): int(rest)}


def _members(item: Any) -> tuple[list[Any], int]:
    if isinstance(item, dict):
        return list(islice(item.values(), _SAMPLE)), len(item)
    if isinstance(item, list | tuple):
        return list(item[:: len(item) // _SAMPLE + 1]), len(item)
    if isinstance(item, set | frozenset | deque):
        return list(islice(item, _SAMPLE)), len(item)
    # A pandas frame reports its whole size itself.
    fields = [] if hasattr(type(item), "memory_usage") else getattr(item, "__dict__", {}).values()
    return list(fields), len(fields)


CACHE_BYTES = limits.Limit("CACHE_BYTES", 2 * 2**30, "bytes")
CACHE_SECONDS = limits.Limit("CACHE_SECONDS", 30 * 60, "seconds")
WORK = limits.Limit("WORK", 1_000_000_000, "units of work")
FIRST_RESULTS = 5_000
GROWTH = 4

# A leg can be as long as the graph, so long bubbles use up the budget of results sooner.
_VERTICES_A_RESULT = 100
# Of the cache, for one list: it must not push everyone else's results out.
_LARGEST_SHARE = 0.5
_MOST_JOBS = 2_000
_MOST_UNFINISHED_EACH = 12
# A result that was used this recently is on someone's screen, and stays whatever its size.
_IN_USE_SECONDS = 20
# Interpreted work is far slower than its units say, so processor time is counted too.
_UNITS_A_SECOND = 100_000_000
# A longer silence is a kernel being compiled, which is no part of the analysis.
_LONGEST_GAP_SECONDS = 0.25
_UNWATCHED_SECONDS = 10
_QUICK_SECONDS = 0.25
_TURN_SECONDS = 0.005


class Status(Enum):
    RUNNING = "running"
    OVER_WORK = "over its budget of work"
    OVER_RESULTS = "over its budget of results"
    DONE = "done"
    FAILED = "failed"
    CANCELLED = "cancelled"


class _CancelledError(BaseException):
    """Unwinds a job's thread, past any ``except Exception`` of the analysis."""


class Job:
    """One analysis. It is the meter of its own work, and waits whenever that is over budget."""

    def __init__(
        self, task: Callable[[Job], Any], budgeted: bool, others_wait: Callable[[], bool]
    ) -> None:
        self.status = Status.RUNNING
        self.value: Any = None
        self.error: Exception | None = None
        #: What a listing has found so far: single results, or batches of bubbles.
        self.items: list[Any] = []
        #: How many results those items hold.
        self.count = 0
        self.stage: tuple[str, int, int | None] = ("", 0, None)
        self.used = time.monotonic()
        self._weight: dict[int, int] | None = {}
        self._shown: list[Any] = []
        self._budgeted = budgeted
        self._spent = 0
        self._work_budget = WORK.value if budgeted else float("inf")
        self._result_budget = FIRST_RESULTS
        self._most_results = limits.RESULTS.value
        self._vertices_held = 0
        self._others_wait = others_wait
        self._turn_started = self._seconds = self._clock = 0.0
        self._changed = threading.Condition()
        threading.Thread(target=self._run, args=(task,), daemon=True, name="analysis").start()

    @property
    def is_paused(self) -> bool:
        return self.status in (Status.OVER_WORK, Status.OVER_RESULTS)

    @property
    def weight(self) -> dict[int, int]:
        """Its bytes, as :func:`weigh` gives them. No page should wait for that, so it is lazy."""
        if (weight := self._weight) is None:
            weight = self._weight = weigh((self.value, self.items))
        return weight

    @property
    def can_go_on(self) -> bool:
        fits = GROWTH * sum(self.weight.values()) <= _LARGEST_SHARE * CACHE_BYTES.value
        return self.is_paused and fits and self.count < self._most_results

    def wait(self, seconds: float) -> None:
        with self._changed:
            self._changed.wait_for(lambda: self.status is not Status.RUNNING, seconds)

    def go_on(self) -> None:
        with self._changed:
            if not self.can_go_on:
                return
            self.used = time.monotonic()
            self._work_budget *= GROWTH
            if self.status is Status.OVER_RESULTS:
                self._result_budget *= GROWTH
            self._become(Status.RUNNING)

    def cancel(self) -> None:
        with self._changed:
            if self.status is Status.RUNNING or self.is_paused:
                self._become(Status.CANCELLED)

    def so_far(self) -> list[Any]:
        """The items as a list that does not grow while a page reads it."""
        self._shown = self.items[:] if self.status is Status.RUNNING else self.items
        return self._shown

    def release(self) -> None:
        """Empty the lists, which the page of a visitor who has left may still hold."""
        self.items.clear()
        self._shown.clear()

    def add(self, item: Any) -> None:
        """Take one more result of a listing."""
        self._wait_for_room()
        self.items.append(item)
        self.count += 1
        self.spend(PYTHON_STEP)

    def add_bubbles(self, batch: Batch) -> None:
        """Take a batch, in as many parts as the budget of results makes of it."""
        while batch.count:
            rows, vertices = self._wait_for_room()
            held = batch.lengths()[:rows].sum(axis=1).cumsum()
            rows = min(len(held), int(held.searchsorted(vertices, "right")) + 1)
            self.items.append(batch.first(rows))
            self.count += rows
            self._vertices_held += int(held[rows - 1])
            batch = batch.after(rows)
        self.spend(PYTHON_STEP)

    def spend(self, units: int) -> None:
        self._spent += units
        if self.status is Status.CANCELLED:
            raise _CancelledError
        now = time.monotonic()
        if now - self._turn_started < _TURN_SECONDS and self._spent <= self._work_budget:
            return
        clock = time.thread_time()
        self._seconds += min(clock - self._clock, _LONGEST_GAP_SECONDS)
        self._clock = clock
        if max(self._spent, self._seconds * _UNITS_A_SECOND) > self._work_budget:
            self._pause(Status.OVER_WORK)
        elif self._seconds > _QUICK_SECONDS and self._others_wait():
            time.sleep(min(2 * (now - self._turn_started), 0.05))
        while self._is_unwatched():
            time.sleep(0.2)
        self._turn_started = time.monotonic()

    def progress(self, stage: str, done: int, total: int | None) -> None:
        self.stage = stage, done, total
        self.spend(0)

    def _wait_for_room(self) -> tuple[int, int]:
        """How many more results, and vertices in their legs, the budget allows."""
        while True:
            results = min(self._result_budget, self._most_results) - self.count
            vertices = _VERTICES_A_RESULT * self._result_budget - self._vertices_held
            if results > 0 and vertices >= 0:
                return results, vertices
            self._pause(Status.OVER_RESULTS)

    def _is_unwatched(self) -> bool:
        """A job that no page waits for rests, and keeps what it has done."""
        idle = time.monotonic() - self.used
        return self._budgeted and self.status is Status.RUNNING and idle > _UNWATCHED_SECONDS

    def _pause(self, reason: Status) -> None:
        self._weight = weigh(self.items)
        with self._changed:
            if self.status is Status.RUNNING:
                self._become(reason)
            self._changed.wait_for(lambda: not self.is_paused)
        if self.status is Status.CANCELLED:
            raise _CancelledError

    def _run(self, task: Callable[[Job], Any]) -> None:
        try:
            with metered(self):
                self.value = task(self)
            outcome = Status.DONE
        except _CancelledError:
            outcome = Status.CANCELLED
        except Exception as error:
            self.error = error
            outcome = Status.FAILED
        self._weight = None
        with self._changed:
            self._become(outcome)

    def _become(self, status: Status) -> None:
        self.status = status
        self._changed.notify_all()


class Runner:
    """All jobs of the server, least recently used first."""

    def __init__(self) -> None:
        self._jobs: OrderedDict[tuple[str | None, Hashable], Job] = OrderedDict()
        self._lock = threading.Lock()
        self._pages: set[int] = set()
        self._has_dropped = False

    def __len__(self) -> int:
        return len(self._jobs)

    def job(
        self, owner: str, key: Hashable, task: Callable[[Job], Any], budgeted: bool = True
    ) -> tuple[Job, bool]:
        """The job with this key, and whether this call started it."""
        with self._lock:
            job = self._jobs.pop((None, key), None) or self._jobs.pop((owner, key), None)
            is_new = job is None
            job = job or Job(task, budgeted, lambda: bool(self._pages))
            job.used = time.monotonic()
            self._jobs[None if job.status is Status.DONE else owner, key] = job
            if is_new:
                own = (each for each in self._jobs if each[0] == owner)
                unfinished = [each for each in own if self._jobs[each].status is not Status.DONE]
                for surplus in unfinished[:-_MOST_UNFINISHED_EACH]:
                    self._drop(surplus)
        return job, is_new

    def forget(self, job: Job) -> None:
        job.cancel()
        with self._lock:
            for key in [key for key, other in self._jobs.items() if other is job]:
                del self._jobs[key]

    @contextmanager
    def serving_page(self) -> Iterator[None]:
        """While any page is being made, long jobs leave it most of the interpreter's time."""
        self._pages.add(threading.get_ident())
        try:
            yield
        finally:
            self._pages.discard(threading.get_ident())

    def wait(self, job: Job, seconds: float) -> None:
        """Wait for a job, without making it yield to the page that waits."""
        page = {threading.get_ident()} & self._pages
        self._pages -= page
        job.wait(seconds)
        self._pages |= page

    def sweep(self) -> None:
        """Drop what has expired, and the least recently used of what is too much."""
        with self._lock:
            jobs = list(self._jobs.values())
        weights = {job: job.weight for job in jobs}  # Outside the lock, for which pages wait.
        now = time.monotonic()
        lifetime = CACHE_SECONDS.value
        room = CACHE_BYTES.value
        counted: set[int] = set()
        with self._lock:
            for place, (key, job) in enumerate(reversed(list(self._jobs.items()))):
                weight = weights.get(job, {})
                size = sum(weight[part] for part in weight.keys() - counted)
                if (
                    now - job.used > lifetime
                    or place >= _MOST_JOBS
                    or (size > room and now - job.used > _IN_USE_SECONDS)
                ):
                    self._drop(key)
                else:
                    room -= size
                    counted.update(weight)

    def has_dropped_since_asked(self) -> bool:
        with self._lock:
            has_dropped, self._has_dropped = self._has_dropped, False
        return has_dropped

    def _drop(self, key: tuple[str | None, Hashable]) -> None:
        job = self._jobs.pop(key)
        job.cancel()
        if job.status is not Status.DONE:
            job.release()
        self._has_dropped = True


RUNNER = Runner()

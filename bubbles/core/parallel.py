"""Run tasks in this process, on local cores or on a Dask cluster, with results in task order."""

from __future__ import annotations

import os
import signal
import sys
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import partial
from itertools import islice
from typing import Any, NamedTuple, TypeVar

from bubbles.core.errors import OptionError, WorkerError

Shared = TypeVar("Shared")
Task = TypeVar("Task")
Result = TypeVar("Result")

_TASKS_A_WORKER = 3
# The bytes of results that a task may have waiting for their turn.
_MOST_HELD = 16 * 2**20
_CONNECT_SECONDS = 15
# Windows cannot wait on more processes than this at once.
_MOST_ON_WINDOWS = 61
# The exit status of a worker that finds itself running the user's whole script again.
_UNGUARDED = 86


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
            opened = _local_pool(self.count, function, shared)
        else:
            opened = _cluster(self.scheduler, function, shared)
        with opened as pool:
            lanes = deque(
                _Lane(pool.submit(task)) for task in islice(waiting, _TASKS_A_WORKER * pool.size)
            )
            while lanes:
                # Later tasks go on too, until the results that wait for their turn weigh too much.
                moving = [
                    lane for lane in lanes if lane.future is not None and lane.held < _MOST_HELD
                ]
                pool.wait([lane.future for lane in moving], return_when="FIRST_COMPLETED")
                for lane in moving:
                    if lane.future.done():
                        result, rest = lane.future.result()
                        lane.results.append(result)
                        lane.held += weigh(result)
                        lane.future = None if rest is None else pool.submit(rest)
                while lanes and lanes[0].results:
                    yield from lanes[0].results
                    lanes[0].results = []
                    lanes[0].held = 0
                    if lanes[0].future is None:
                        lanes.popleft()
                        lanes.extend(_Lane(pool.submit(task)) for task in islice(waiting, 1))


HERE = Workers()


def _in_one_go(function: Callable[[Any, Any], Any], shared: Any, task: Any) -> tuple[Any, None]:
    return function(shared, task), None


class _Pool(NamedTuple):
    """Runs ``function(shared, task)`` for each task submitted, and sends ``shared`` only once."""

    submit: Callable[[Any], Any]
    wait: Callable[..., Any]
    size: int


# In a local worker, the function with its shared argument.
_job: list[Callable[[Any], Any]] = []


def _start_worker(function: Callable[[Any, Any], Any], shared: Any) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # The parent alone answers Ctrl-C.
    threading.Thread(target=_end_with_parent, daemon=True).start()
    _job.append(partial(function, shared))


def _end_with_parent() -> None:
    from multiprocessing import parent_process

    if parent := parent_process():
        parent.join()
        os._exit(1)


def _run_job(task: Any) -> Any:
    return _job[0](task)


def _check_main_guard() -> None:
    """Unless workers are forked, each imports the user's script. Try that with one process."""
    import multiprocessing

    if multiprocessing.get_start_method() == "fork":
        return
    trial = multiprocessing.Process()
    try:
        trial.start()
    except RuntimeError as error:
        if "__main__" not in str(error):
            raise
        os._exit(_UNGUARDED)  # This is the trial process, and its parent will say why.
    trial.join()
    if trial.exitcode == _UNGUARDED:
        raise WorkerError(
            "Each worker imports your script, and would start workers of its own. Put the "
            'script\'s work under `if __name__ == "__main__":`.'
        )
    if trial.exitcode:
        raise WorkerError("A worker could not import your script. Its error is shown above.")


@contextmanager
def _local_pool(count: int, function: Callable[[Any, Any], Any], shared: Any) -> Iterator[_Pool]:
    from concurrent.futures import BrokenExecutor, ProcessPoolExecutor, wait

    if sys.platform == "win32":
        count = min(count, _MOST_ON_WINDOWS)
    _check_main_guard()
    pool = ProcessPoolExecutor(count, initializer=_start_worker, initargs=(function, shared))
    try:
        yield _Pool(lambda task: pool.submit(_run_job, task), wait, count)
    except BrokenExecutor as error:
        raise WorkerError("A worker died, perhaps out of memory. Use fewer workers.") from error
    finally:
        pool.shutdown(cancel_futures=True)


@contextmanager
def _cluster(address: str, function: Callable[[Any, Any], Any], shared: Any) -> Iterator[_Pool]:
    import pickle

    try:
        from distributed import Client, KilledWorker, wait
    except ImportError as error:
        raise WorkerError('A cluster needs Dask. Run: pip install "dask[distributed]"') from error
    try:
        client = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise WorkerError(
            f"No Dask scheduler answers at {address}. Start one with `dask scheduler`."
        ) from error
    with client:
        try:
            client.wait_for_workers(1, timeout=_CONNECT_SECONDS)
        except TimeoutError as error:
            raise WorkerError(
                f"The scheduler has no workers. Start one with `dask worker {address}`."
            ) from error
        _check_installed(client)
        # Scattered data dies with its worker. The result of a task is simply computed again.
        job = client.submit(pickle.loads, pickle.dumps(partial(function, shared)), pure=False)
        try:
            yield _Pool(
                lambda task: client.submit(_run_pickled, job, pickle.dumps(task), pure=False),
                partial(_wait_with, client, wait),
                sum(client.nthreads().values()),
            )
        except KilledWorker as error:
            raise WorkerError(f"One task killed several workers in turn: {error}") from error


def _check_installed(client: Any) -> None:
    from importlib.util import find_spec

    found = {"the scheduler": client.run_on_scheduler(find_spec, "bubbles")}
    found |= {f"the worker {at}": spec for at, spec in client.run(find_spec, "bubbles").items()}
    for machine, spec in found.items():
        if spec is None or spec.origin is None:
            raise WorkerError(
                f"Bubble Explorer is not installed on {machine}. Install the same version "
                "on the scheduler and on every worker."
            )


def _wait_with(client: Any, wait: Callable[..., Any], futures: list[Any], return_when: str) -> None:
    with client.as_current():
        wait(futures, return_when=return_when)


def _run_pickled(job: Callable[[Any], Any], task: bytes) -> Any:
    # A fresh copy, since a task may change its state, and Dask may run it twice.
    import pickle

    return job(pickle.loads(task))

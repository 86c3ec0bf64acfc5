"""How a page runs an analysis: one call that gives the result, or shows why it is not there yet."""

from __future__ import annotations

import time
import weakref
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any, Generic, NamedTuple, TypeVar

import streamlit as st

from bubbles.algorithms.bubble_stream import Batch, PackedBubbles
from bubbles.core import limits
from bubbles.core.bubble import Bubble
from bubbles.core.errors import BubblesError
from bubbles.core.graph import Graph
from bubbles.ui import state
from bubbles.ui.requests import end_page
from bubbles.ui.server.runner import CACHE_BYTES, RUNNER, Job, Status
from bubbles.ui.text import plain

T = TypeVar("T")

# Most analyses end within this time, and then no progress bar flashes by.
_PATIENCE_SECONDS = 0.6
_POLL_SECONDS = 0.4
_GIVE_WAY_SECONDS = 0.05
_GO_ON_HINT = "Raise the budget fourfold"
_ON_FAILURE: ContextVar[Callable[[BubblesError], None] | None] = ContextVar("failure", default=None)


class Listing(NamedTuple, Generic[T]):
    items: list[T]
    complete: bool


class BubbleListing(NamedTuple):
    bubbles: PackedBubbles
    complete: bool


class _LatestJobs(weakref.WeakValueDictionary[str, Job]):
    """A visitor's last job of each label. It keeps no result from leaving the cache."""


def run(
    label: str,
    function: Callable[..., T],
    /,
    *args: Any,
    cache_key: Hashable = None,
    budgeted: bool = True,
    patience: float = 0,
    **options: Any,
) -> T | None:
    """The result of ``function(*args, **options)``, computed once. Treat it as read-only.

    Until it is there, this shows progress, a spent budget or an error in its place, and returns
    None. ``label`` names the work, as in "Finding superbubbles". The arguments key the cache: a
    graph by its fingerprint, any other by its hash. ``cache_key`` stands in for all of them.
    A page that has nothing else to show can wait up to ``patience`` seconds for a new job.
    """
    key = _key(function, args, options, cache_key)
    job = _started(key, lambda _: function(*args, **options), budgeted, patience)
    return job.value if _report(label, job) else None


def if_ready(function: Callable[..., T], /, *args: Any) -> T | None:
    """Like :func:`run`, for what a page can do without: it shows nothing while the job goes on."""
    job = _started(_key(function, args, {}, None), lambda _: function(*args), budgeted=False)
    return job.value if job.status is Status.DONE else None


def require(label: str, function: Callable[..., T], /, *args: Any, **options: Any) -> T:
    """Like :func:`run`, but the page ends here until the result is there."""
    result = run(label, function, *args, **options)
    if result is None:
        end_page()
    return result


def latest(label: str, function: Callable[..., T], /, *args: Any) -> T | None:
    """Like :func:`run`, for long work that the page can do without for now.

    It has no budget, so it cancels this user's last job of the same label if that is still running.
    """
    key = _key(function, args, {}, None)
    job, is_new = RUNNER.job(state.current().owner, key, lambda _: function(*args), False)
    latest_jobs = state.visit_state(_LatestJobs)
    last = latest_jobs.get(label)
    if last is not None and last is not job and last.status is Status.RUNNING:
        RUNNER.forget(last)
    latest_jobs[label] = job
    if is_new:
        RUNNER.wait(job, _PATIENCE_SECONDS / 2)
    return job.value if _report(label, job) else None


def collect(
    label: str,
    function: Callable[..., Iterable[T]],
    /,
    *args: Any,
    cache_key: Hashable = None,
    **options: Any,
) -> Listing[T]:
    """What a lazy ``function`` has yielded so far. It also stops at a budget of results."""
    return _listed(label, Job.add, function, args, options, cache_key)


def collect_bubbles(
    label: str, function: Callable[..., Iterable[Batch]], /, *args: Any, **options: Any
) -> BubbleListing:
    """Like :func:`collect`, for a function that yields batches of bubbles."""
    batches, complete = _listed(label, Job.add_bubbles, function, args, options, None)
    return BubbleListing(PackedBubbles(batches), complete)


@contextmanager
def on_failure(handle: Callable[[BubblesError], None]) -> Iterator[None]:
    """Within this, a job's error goes to ``handle`` before it is shown. That may rerun the page."""
    token = _ON_FAILURE.set(handle)
    try:
        yield
    finally:
        _ON_FAILURE.reset(token)


def _listed(
    label: str,
    add: Callable[[Job, T], None],
    function: Callable[..., Iterable[T]],
    args: Any,
    options: Mapping[str, Any],
    cache_key: Hashable,
) -> Listing[T]:
    def task(job: Job) -> None:
        for item in function(*args, **options):
            add(job, item)

    job = _started(("listing", _key(function, args, options, cache_key)), task, True)
    complete = _report(label, job)
    return Listing(job.so_far(), complete)


def _key(
    function: Callable[..., Any], args: Any, options: Mapping[str, Any], given: Hashable
) -> Hashable:
    if getattr(function, "__closure__", None) and given is None:
        raise TypeError("A closure hides its input from the cache. Pass it, or give cache_key.")
    inputs = _frozen((args, options)) if given is None else given
    # A page's own functions are made anew at each run, but their code compares equal.
    return getattr(function, "__code__", function), getattr(function, "__self__", None), inputs


def _frozen(value: Any) -> Hashable:
    if isinstance(value, Graph):
        return value.fingerprint
    if isinstance(value, Bubble):
        return value.legs
    if isinstance(value, Mapping):
        return tuple((name, _frozen(value[name])) for name in sorted(value))
    if isinstance(value, list | tuple):
        return tuple(map(_frozen, value))
    return value


def _started(key: Hashable, task: Callable[[Job], Any], budgeted: bool, patience: float = 0) -> Job:
    job, is_new = RUNNER.job(state.current().owner, key, task, budgeted)
    if is_new:
        deadline = time.monotonic() + max(patience, _PATIENCE_SECONDS)
        while job.status is Status.RUNNING and time.monotonic() < deadline:
            state.give_way()
            RUNNER.wait(job, _GIVE_WAY_SECONDS)
    return job


def _report(label: str, job: Job) -> bool:
    """Show the state of a job, unless it is done."""
    status = job.status
    if status is Status.DONE:
        return True
    if status is Status.FAILED:
        _show_failure(job)
        return False
    key = f"job-{id(job)}-{state.current().next_number()}"
    with st.container(key=f"notice-{key}", horizontal=True, vertical_alignment="center"):
        if status is Status.RUNNING:
            _watch(label, job, key)
        elif status is Status.CANCELLED:
            st.markdown(f"{plain(label)}: cancelled.", width="stretch")
            st.button("Start again", key=key, on_click=RUNNER.forget, args=(job,))
        else:
            st.markdown(f"{plain(label)}: {_why_paused(job)}", width="stretch")
            if job.can_go_on:
                st.button("Go on", key=key, on_click=_go_on, args=(job,), help=_GO_ON_HINT)
    return False


def _go_on(job: Job) -> None:
    job.go_on()
    RUNNER.wait(job, _PATIENCE_SECONDS)


def _show_failure(job: Job) -> None:
    if isinstance(job.error, BubblesError):
        if handle := _ON_FAILURE.get():
            handle(job.error)
        st.error(plain(str(job.error)))
    elif isinstance(job.error, MemoryError):
        st.error("The server ran out of memory. Use a smaller input or a larger machine.")
    elif job.error is not None:
        RUNNER.forget(job)
        raise job.error


def _why_paused(job: Job) -> str:
    if not job.can_go_on:
        limit = limits.RESULTS if job.count >= limits.RESULTS.value else CACHE_BYTES
        return f"stopped after {job.count:,} results, at the limit set by `{limit.variable}`."
    if job.status is Status.OVER_RESULTS:
        return f"paused at the budget of {job.count:,} results."
    return f"paused at the budget of work{_how_far(job)}."


def _how_far(job: Job) -> str:
    stage, done, total = job.stage
    parts = [f"{job.count:,} found"] if job.count else []
    if stage:
        parts.append(plain(stage) + (f": {done:,} of {total:,}" if total else ""))
    return f" ({', '.join(parts)})" if parts else ""


@st.fragment(run_every=_POLL_SECONDS)
def _watch(label: str, job: Job, key: str) -> None:
    if job.status is not Status.RUNNING:
        st.rerun()
    job.used = time.monotonic()
    _, done, total = job.stage
    with st.container(horizontal=True, vertical_alignment="center"):
        st.progress(min(done / total, 1.0) if total else 0.0, f"{plain(label)}…{_how_far(job)}")
        st.button("Cancel", key=f"cancel-{key}", on_click=job.cancel)

import itertools
import threading
import time

import numpy as np
import pytest

from bubbles.algorithms.bubble_stream import Batch, PackedBubbles
from bubbles.core.bubble import Bubble
from bubbles.core.work import progress, spend
from bubbles.ui.server import runner as module
from bubbles.ui.server.runner import FIRST_RESULTS, GROWTH, Runner, Status, weigh


@pytest.fixture
def start():
    runner, jobs = Runner(), []

    def start(task, key="key", owner="ann", **options):
        job, _ = runner.job(owner, key, task, **options)
        jobs.append(job)
        job.wait(60)
        return job

    start.runner = runner
    yield start
    for job in jobs:
        job.cancel()


def listing(items):
    def task(job):
        for item in items:
            job.add(item)

    return task


def endless_work(_):
    for done in itertools.count():
        progress("steps", done)
        spend(1_000_000)


def test_a_finished_result_is_shared_and_made_once(start):
    calls = []
    first = start(lambda _: calls.append(1) or "value")
    assert start(None) is first and start(None, owner="bob") is first
    assert (first.value, calls) == ("value", [1])


def test_an_unfinished_job_is_its_owners_alone(start):
    ann, bob = start(endless_work), start(endless_work, owner="bob")
    ann.cancel()
    assert (ann.status, bob.status) == (Status.CANCELLED, Status.OVER_WORK)


def test_work_stops_at_the_budget_and_goes_on_from_there(start):
    job = start(endless_work)
    assert (job.status, job.stage) == (Status.OVER_WORK, ("steps", 1000, None))
    job.go_on()
    job.wait(60)
    assert (job.status, job.stage[1]) == (Status.OVER_WORK, GROWTH * 1000)


def test_work_that_reports_too_little_is_stopped_by_processor_time(start, monkeypatch):
    monkeypatch.setenv("BUBBLES_MAX_WORK", "5000000")

    def task(_):
        while True:
            spend(0)

    assert start(task).status is Status.OVER_WORK


def test_results_stop_at_the_budget_then_at_the_limit(start, monkeypatch):
    monkeypatch.setenv("BUBBLES_MAX_RESULTS", str(FIRST_RESULTS + 7))
    job = start(listing(itertools.count()))
    assert (job.status, len(job.items), job.can_go_on) == (Status.OVER_RESULTS, FIRST_RESULTS, True)
    job.go_on()
    job.wait(60)
    assert job.items == list(range(FIRST_RESULTS + 7)) and not job.can_go_on


def test_one_list_may_grow_to_half_of_the_cache(start, monkeypatch):
    job = start(listing(bytes(1000) + b"%d" % n for n in itertools.count()))
    next_size = GROWTH * sum(job.weight.values())
    for times, may_grow in (2.1, True), (1.9, False):
        monkeypatch.setenv("BUBBLES_MAX_CACHE_BYTES", str(int(times * next_size)))
        assert job.can_go_on is may_grow


def test_a_list_that_just_fits_is_complete(start):
    assert start(listing(range(FIRST_RESULTS))).status is Status.DONE


def batches(bubbles):
    def task(job):
        for _ in range(1000):
            job.add_bubbles(Batch.of(bubbles))

    return task


def test_long_bubbles_use_up_the_budget_sooner(start):
    job = start(batches([Bubble(range(100_000), [0, 99_999])] * 4))
    assert job.status is Status.OVER_RESULTS and job.count == 6


def test_a_batch_is_cut_at_the_budget_and_nothing_of_it_is_lost(start):
    bubbles = [Bubble([0, middle, 1], [0, 1]) for middle in range(2, 3002)]
    job = start(batches(bubbles))
    assert job.count == len(PackedBubbles(job.items)) == FIRST_RESULTS
    job.go_on()
    job.wait(60)
    assert PackedBubbles(job.items)[:] == (7 * bubbles)[: GROWTH * FIRST_RESULTS]


def test_cancel_ends_the_thread_even_past_a_catch_all(start):
    ended = threading.Event()

    def task(job):
        try:
            while True:
                try:
                    endless_work(job)
                except Exception:
                    continue
        finally:
            ended.set()

    start(task).cancel()
    assert ended.wait(60)


def test_a_failure_is_kept(start):
    job = start(lambda _: 1 / 0)
    assert job.status is Status.FAILED and isinstance(job.error, ZeroDivisionError)


def test_results_expire_and_their_threads_end(start):
    done, paused = start(lambda _: 1), start(listing(itertools.count()), "other")
    start.runner.sweep()
    assert len(start.runner) == 2
    done.used = paused.used = time.monotonic() - module.CACHE_SECONDS.value - 1
    start.runner.sweep()
    assert len(start.runner) == 0 and paused.status is Status.CANCELLED and not paused.items


def test_the_cache_keeps_the_newest_that_fit_and_counts_a_shared_array_once(start, monkeypatch):
    monkeypatch.setenv("BUBBLES_MAX_CACHE_BYTES", "5500000")
    monkeypatch.setattr(module, "_IN_USE_SECONDS", -1)
    shared = np.zeros(2_000_000, np.uint8)
    jobs = [start(lambda _: (shared, np.zeros(1_000_000, np.uint8)), key) for key in range(6)]
    start.runner.sweep()
    assert len(start.runner) == 3 and start(None, 5) is jobs[5]


def test_one_user_cannot_pile_up_paused_jobs(start):
    jobs = [start(endless_work, key) for key in range(20)]
    assert [job.is_paused for job in jobs] == [False] * 8 + [True] * 12


def test_a_long_list_is_weighed_by_a_sample():
    assert 50_000_000 < sum(weigh([bytes(1000) + b"%d" % n for n in range(50_000)]).values()) < 6e7

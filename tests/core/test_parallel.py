import time

from bubbles.core.parallel import Workers


def count_down(flag, task):
    name, left = task
    if task == ("second", 0):
        flag.touch()
    deadline = time.monotonic() + 60
    while name == "first" and not flag.exists() and time.monotonic() < deadline:
        time.sleep(0.01)
    return (name, left, name == "second" or flag.exists()), (name, left - 1) if left else None


def test_a_later_task_runs_to_its_end_while_the_first_waits(tmp_path):
    results = Workers(2).resume(count_down, tmp_path / "flag", [("first", 1), ("second", 2)])
    assert list(results) == [
        ("first", 1, True),
        ("first", 0, True),
        ("second", 2, True),
        ("second", 1, True),
        ("second", 0, True),
    ]

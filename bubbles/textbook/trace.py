"""Running a procedure, and the record of its steps."""

from __future__ import annotations

from collections.abc import Generator, Iterator
from dataclasses import dataclass
from itertools import islice
from typing import Any, TypeAlias, TypeVar

from bubbles.core import limits
from bubbles.core.work import PYTHON_STEP, progress, spend
from bubbles.textbook.steps import Key, Step
from bubbles.textbook.story import Story

Result = TypeVar("Result")

#: It yields steps. To call another, it yields that one, and is sent the result:
#: ``found = yield cycle(w)``. So the papers' recursion reads as recursion, and has no depth limit.
Procedure: TypeAlias = Generator[Any, Any, Result]

_WORK_PER_STEP = 40 * PYTHON_STEP
_BATCH = 1000


class Halt(Exception):
    """Raised by a procedure to end the whole run, once its last step has said why."""


def steps_of(procedure: Procedure[Any]) -> Iterator[Step]:
    """Run a procedure and all that it calls, lazily."""
    calls = [procedure]
    result = None
    while calls:
        try:
            yielded = calls[-1].send(result)
        except StopIteration as returned:
            calls.pop()
            result = returned.value
            continue
        except Halt:
            return
        result = None
        if isinstance(yielded, Step):
            spend(_WORK_PER_STEP)
            yield yielded._replace(depth=len(calls) - 1)
        else:
            calls.append(yielded)


def result_of(procedure: Procedure[Result]) -> Result:
    """Run a procedure unwatched."""
    results = []

    def caller() -> Procedure[None]:
        results.append((yield procedure))

    for _ in steps_of(caller()):
        pass
    return results[0]


@dataclass(frozen=True)
class Trace:
    story: Story
    steps: list[Step]
    #: Whether the run went on past the last step.
    is_cut: bool

    @property
    def outputs(self) -> list[Any]:
        return [step.output for step in self.steps if step.output is not None]

    @property
    def notice(self) -> str:
        if not self.is_cut:
            return ""
        return (
            f"The trace is cut after {len(self.steps):,} steps. {self.story.advice} "
            f"{limits.TRACE_STEPS.variable} raises the limit."
        )

    def state_at(self, index: int) -> dict[Key, Any]:
        state = {key: after for step in self.steps[: index + 1] for key, _, after in step.changes}
        return {key: value for key, value in state.items() if value is not None}

    def answers(self) -> dict[int, list[int]]:
        """For each step with a question, the vertices that answer it."""
        answers: dict[int, list[int]] = {}
        latest: list[int] = []
        for index, step in enumerate(self.steps):
            if step.question:
                latest = answers[index] = []
            latest += step.answer
        if self.is_cut and answers:
            answers.popitem()  # Its answer may lie beyond the cut.
        return answers


def record(story: Story, procedure: Procedure[Any], most: int | None = None) -> Trace:
    """The first ``most`` steps of a run, or as many as the limit allows."""
    steps = steps_of(procedure)
    most = most or limits.TRACE_STEPS.value
    kept: list[Step] = []
    known: dict[Any, Any] = {}
    while batch := [_shared(step, known) for step in islice(steps, min(_BATCH, most - len(kept)))]:
        kept += batch
        progress("steps", len(kept), most)
    return Trace(story, kept, is_cut=next(steps, None) is not None)


def _shared(step: Step, known: dict[Any, Any]) -> Step:
    """A long run repeats its changes and sentences. Holding each once saves most of its memory."""
    changes = tuple(map(known.setdefault, step.changes, step.changes))
    return step._replace(
        changes=known.setdefault(changes, changes),
        sentence=known.setdefault(step.sentence, step.sentence),
    )

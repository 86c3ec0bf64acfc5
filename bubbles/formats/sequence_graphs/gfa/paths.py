"""The steps of P and W lines."""

from __future__ import annotations

import re
from typing import NamedTuple

import numpy as np

from bubbles.core.arrays import Bytes, Ints, as_ints
from bubbles.core.kernel import LARGE, kernel
from bubbles.core.texts import Texts
from bubbles.formats.sequence_graphs.doubling import STRANDS
from bubbles.formats.sequence_graphs.gfa.records import joined_tags
from bubbles.formats.sequence_graphs.segment_builder import Step

_STEP = re.compile(r"(.+?)([+-])(?:,|\Z)")
_JUMP = re.compile(r"(?<=[+-]);")
_WALK_STEP = re.compile(r"([<>])([^<>]+)")
_PLUS, _MINUS, _COMMA, _FORWARD, _BACK = b"+-,><"


class StepArrays(NamedTuple):
    """Step i is the segment named ``data[starts[i]:ends[i]]``, on ``strands[i]``."""

    data: Bytes  #: the text of the steps
    starts: Ints  #: where each name begins
    ends: Ints  #: the place after each name
    strands: Ints  #: 0 for forward, and 1 for reverse

    @classmethod
    def of(cls, steps: list[Step]) -> StepArrays:
        names = Texts.of(name for name, _ in steps)
        bounds = as_ints(names.offsets)
        return cls(names.data, bounds[:-1], bounds[1:], as_ints([strand for _, strand in steps]))

    def name(self, step: int) -> str:
        return self.data[self.starts[step] : self.ends[step]].tobytes().decode()


class PathText(NamedTuple):
    """Lines come in any order, so a path may have to wait for its segments."""

    name: str
    steps: str
    is_walk: bool
    line: int
    #: The line with nothing in the field of its steps.
    data: str = ""

    @classmethod
    def of(cls, fields: list[str], line: int) -> PathText:
        if fields[0] == "P":
            data = "\t".join(
                [*fields[:2], "", joined_tags(["".join(fields[3:4]) or "*", *fields[4:]])]
            )
            return cls(fields[1], fields[2].rstrip(","), False, line, data)
        interval = "" if fields[4] in ("*", "0") else f":{fields[4]}-{fields[5]}"
        data = "\t".join([*fields[:6], "", *filter(None, fields[7:])])
        return cls("#".join(fields[1:4]) + interval, fields[6], True, line, data)

    @property
    def is_empty(self) -> bool:
        return self.steps in ("", "*")

    def runs(self) -> list[list[Step]]:
        """The steps, parted wherever the path jumps over a gap.

        >>> PathText("p", "1+,2-;3+", False, 1).runs()
        [[('1', 0), ('2', 1)], [('3', 0)]]
        """
        if self.is_walk:
            return [[(name, int(sign == "<")) for sign, name in _WALK_STEP.findall(self.steps)]]
        runs = [_STEP.findall(run) for run in _JUMP.split(self.steps) if run != "*"]
        return [[(name, STRANDS[sign]) for name, sign in run] for run in runs]

    def arrays(self) -> StepArrays | None:
        """The steps with no Python object for any, unless the path has a jump or an empty name."""
        data = np.frombuffer(self.steps.encode(), np.uint8)
        steps = StepArrays(data, *np.empty((3, len(data) // 2 + 1), np.int32))
        count = _split_steps.sized(LARGE)(steps, self.is_walk)
        if not count or ";" in self.steps:
            return None
        return StepArrays(data, steps.starts[:count], steps.ends[:count], steps.strands[:count])


@kernel
def _split_steps(steps: StepArrays, is_walk: int) -> int:
    """Fill in the steps of a W or a P line, and count them. An empty name gives 0."""
    data, count, start = steps.data, 0, int(is_walk)
    for place in range(1, len(data) + 1):
        following = data[place] if place < len(data) else _FORWARD if is_walk else _COMMA
        if is_walk and (following == _FORWARD) | (following == _BACK):
            end, strand = place, data[start - 1] == _BACK
        elif (
            following == _COMMA
            and not is_walk
            and (data[place - 1] == _PLUS) | (data[place - 1] == _MINUS)
        ):
            end, strand = place - 1, data[place - 1] == _MINUS
        else:
            continue
        if start >= end:
            return 0
        steps.starts[count], steps.ends[count], steps.strands[count] = start, end, strand
        count, start = count + 1, place + 1
    return count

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
            _, name, steps, *rest = fields
            overlaps = rest[0] if rest and rest[0] else "*"
            data = "\t".join(["P", name, "", joined_tags([overlaps, *rest[1:]])])
            return cls(name, steps.rstrip(","), False, line, data)
        _, sample, haplotype, contig, start, end, steps, *tags = fields
        name = f"{sample}#{haplotype}#{contig}"
        if start not in ("*", "0"):
            name += f":{start}-{end}"
        data = "\t".join(["W", sample, haplotype, contig, start, end, "", *filter(None, tags)])
        return cls(name, steps, True, line, data)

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
        most_steps = len(data) // 2 + 1
        starts, ends, strands = np.empty((3, most_steps), np.int32)
        steps = StepArrays(data, starts, ends, strands)
        count = _split_steps.sized(LARGE)(steps, self.is_walk)
        if not count or ";" in self.steps:
            return None
        return StepArrays(data, starts[:count], ends[:count], strands[:count])


@kernel
def _split_steps(steps: StepArrays, is_walk: int) -> int:
    """Fill in the steps of a W or a P line, and count them. An empty name gives 0."""
    data = steps.data
    count = 0
    start = 1 if is_walk else 0
    # The end of the text ends the last step, as the start of another would.
    closing = _FORWARD if is_walk else _COMMA
    for place in range(1, len(data) + 1):
        following = data[place] if place < len(data) else closing
        if is_walk:
            if (following != _FORWARD) & (following != _BACK):
                continue
            end = place
            is_reverse = data[start - 1] == _BACK
        else:
            sign = data[place - 1]
            if following != _COMMA or (sign != _PLUS) & (sign != _MINUS):
                continue
            end = place - 1
            is_reverse = sign == _MINUS
        if start >= end:
            return 0
        steps.starts[count] = start
        steps.ends[count] = end
        steps.strands[count] = is_reverse
        count += 1
        start = place + 1
    return count

"""Limits on input and output. ``BUBBLES_MAX_<NAME>`` in the environment changes each of them."""

from __future__ import annotations

import os
from typing import NamedTuple

from bubbles.core.errors import LimitError, OptionError


class Limit(NamedTuple):
    name: str
    default: int
    unit: str

    @property
    def variable(self) -> str:
        return f"BUBBLES_MAX_{self.name}"

    @property
    def value(self) -> int:
        text = os.environ.get(self.variable)
        if text is None:
            return self.default
        if not text.strip().isdecimal() or int(text) < 1:
            raise OptionError(f"{self.variable} is {text!r}. Set it to a positive whole number.")
        return int(text)

    def check(
        self, amount: int, what: str, file: str | None = None, line: int | None = None
    ) -> None:
        """Refuse when ``amount`` is past the limit. ``what`` names it, as in "the line"."""
        if amount > self.value:
            raise LimitError(
                f"{what} is past the limit of {self.value:,} {self.unit}",
                f"If that is intended, raise {self.variable}.",
                file,
                line,
            )


UPLOAD_BYTES = Limit("UPLOAD_BYTES", 2 * 2**30, "bytes")
# A chromosome of a pangenome takes about 45 MB for each haplotype, and some have hundreds.
UNPACKED_BYTES = Limit("UNPACKED_BYTES", 32 * 2**30, "bytes")
# One GFA line can hold a whole chromosome: 249 million bases for the longest human one.
LINE_BYTES = Limit("LINE_BYTES", 2**28, "bytes")
NESTING = Limit("NESTING", 200, "levels")
VERTICES = Limit("VERTICES", 400_000_000, "vertices")
RESULTS = Limit("RESULTS", 2_000_000, "results")
# What the tables that count the bubbles of one block may hold. A wider block gets a lower bound.
COUNT_BYTES = Limit("COUNT_BYTES", 2**28, "bytes")
TRACE_STEPS = Limit("TRACE_STEPS", 50_000, "steps")
LESSON_BYTES = Limit("LESSON_BYTES", 2**20, "bytes")
LESSON_STEPS = Limit("LESSON_STEPS", 100_000, "steps")

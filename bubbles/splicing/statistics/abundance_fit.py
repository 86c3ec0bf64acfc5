"""The abundances of transcripts that share junctions, fitted to the junctions' counts.

Each count is taken as Poisson, with the sum of the transcripts that have that junction as its
mean. The fit is by expectation-maximisation, as in Shepp and Vardi (1982),
https://doi.org/10.1109/TMI.1982.4307558.
"""

from __future__ import annotations

import random
from functools import cache
from math import exp

import numpy as np

from bubbles.core.arrays import Array
from bubbles.core.work import PYTHON_STEP, spend
from bubbles.splicing.statistics.replicates import NEARLY_ZERO

_UNEVEN_STARTS = 16
# In an uneven start, a transcript has up to e⁵ times more or less than in the even one.
_SPREAD = 5


def fit(has: Array, counts: Array, start: Array, rounds: int) -> Array:
    """``has`` is junctions × transcripts, and ``counts`` junctions × samples.

    ``start`` and the result are transcripts × starts × samples. Transcripts that the counts cannot
    tell apart keep the proportions of the start, and one without a junction keeps its value.

    >>> has = np.array([[1.0, 0], [1, 1]])
    >>> fit(has, np.array([[30.0], [40]]), np.ones((2, 1, 1)), 200).round().ravel().tolist()
    [30.0, 10.0]
    """
    junctions = has.sum(axis=0)
    seen = junctions > 0
    has = np.ascontiguousarray(has[:, seen])
    shares = np.ascontiguousarray(has.T / junctions[seen, None])
    # All fits run at once, with a column for each start and sample.
    levels = start[seen].reshape(has.shape[1], -1)
    targets = np.tile(counts, start.shape[1])
    for _ in range(rounds):
        expected = has.dot(levels)
        expected += NEARLY_ZERO
        levels *= shares.dot(targets / expected)
    spend(rounds * (20 * PYTHON_STEP + has.size * targets.shape[1] // 10))
    fitted = start.copy()
    fitted[seen] = levels.reshape(-1, *start.shape[1:])
    return fitted


@cache
def starts(transcripts: int) -> Array:
    """The even start, then uneven ones. Where fits from those differ, the counts leave it open."""
    draw = random.Random(0)
    rows = [
        [exp(_SPREAD * (2 * draw.random() - 1)) for _ in range(_UNEVEN_STARTS // 2)]
        for _ in range(transcripts)
    ]
    return np.array([[1, *row, *(1 / value for value in row)] for row in rows])[:, :, None]

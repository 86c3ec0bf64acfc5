"""Telling whether a bubble of a stream has been met before."""

from __future__ import annotations

from collections.abc import Iterable
from hashlib import blake2b

import numpy as np

from bubbles.algorithms.bubble_stream import Batch
from bubbles.core.arrays import Ints
from bubbles.core.work import PYTHON_STEP, spend


class Identities:
    """Remembers bubbles by a 128-bit hash, since their legs can be as long as the graph."""

    def __init__(self) -> None:
        self._seen: set[bytes] = set()

    def new_rows(self, batch: Batch, rows: Iterable[int], *, remember: bool = True) -> Batch:
        """The batch without those of ``rows`` that were met before."""
        kept = np.ones(len(batch.records), bool)
        for row in rows:
            key = blake2b(_canonical(*batch.legs(row)), digest_size=16).digest()
            kept[row] = key not in self._seen
            if remember:
                self._seen.add(key)
            spend(40 * PYTHON_STEP)
        return batch.keep(kept)


def _canonical(one: Ints, other: Ints) -> bytes:
    """The same bytes for either order of two legs, and for every rotation of a cycle."""
    if len(one) == 1:
        least = other.argmin()
        return other[least:-1].tobytes() + other[:least].tobytes()
    if one[1] > other[1]:
        one, other = other, one
    return one.tobytes() + other.tobytes()

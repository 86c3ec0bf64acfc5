"""An estimate of the memory that a result holds, cheap enough to make for every result."""

from __future__ import annotations

import sys
from collections import Counter, deque
from itertools import islice
from types import FunctionType, MethodType, ModuleType
from typing import Any

import numpy as np

_SAMPLE = 24
_MOST_VISITS = 5_000
_LARGE = 1 << 16


def weigh(value: Any) -> dict[int, int]:
    """Bytes by object id. Large arrays stand apart, so that results that share one count it once.

    A long collection is judged by a few of its members.
    """
    parts, rest = {}, 0.0
    seen: set[int] = set()
    holders: Counter[int] = Counter()
    queue: deque[tuple[Any, float]] = deque([(value, 1)])
    while queue and len(seen) < _MOST_VISITS:
        item, copies = queue.popleft()
        if id(item) in seen or isinstance(item, type | ModuleType | FunctionType | MethodType):
            continue
        seen.add(id(item))
        if holders[id(item)] > 1:  # The members of a sample share it, so the others will too.
            copies = 1
        size = item.nbytes if isinstance(item, np.ndarray) else sys.getsizeof(item, 64)
        if size >= _LARGE and copies == 1:
            parts[id(item)] = size
        else:
            rest += size * copies
        members, count = _members(item)
        holders.update(map(id, members))
        queue += ((member, copies * count / len(members)) for member in members)
    return parts | {id(parts): int(rest)}


def _members(item: Any) -> tuple[list[Any], int]:
    if isinstance(item, dict):
        return list(islice(item.values(), _SAMPLE)), len(item)
    if isinstance(item, list | tuple):
        return list(item[:: len(item) // _SAMPLE + 1]), len(item)
    if isinstance(item, set | frozenset | deque):
        return list(islice(item, _SAMPLE)), len(item)
    # A pandas frame reports its whole size itself.
    fields = [] if hasattr(type(item), "memory_usage") else getattr(item, "__dict__", {}).values()
    return list(fields), len(fields)

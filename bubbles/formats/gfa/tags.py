"""Optional fields such as ``LN:i:60``, which GFA and BCALM share."""

from __future__ import annotations

from collections.abc import Iterable

_LARGEST = 1e18


def tag_numbers(fields: Iterable[str]) -> dict[str, float]:
    """The tags that hold a count or a depth. The others are of no use here.

    >>> tag_numbers(["LN:i:60", "km:f:2.5", "SN:Z:chr1", ""])
    {'LN': 60.0, 'km': 2.5}
    """
    numbers = {}
    for field in fields:
        if field[2:5] in (":i:", ":f:"):
            try:
                value = float(field[5:])
            except ValueError:
                continue
            if 0 <= value < _LARGEST:
                numbers[field[:2]] = value
    return numbers

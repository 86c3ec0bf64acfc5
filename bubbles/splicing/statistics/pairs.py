"""The pairs of a contrast's samples, such as the two of each donor."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from bubbles.core.errors import OptionError
from bubbles.core.words import listed


def pairing_column(columns: Mapping[str, Mapping[str, str]], wanted: str) -> Mapping[str, str]:
    """Each sample's cell in a column of the table of groups, whose heading may differ in case."""
    if not columns:
        raise OptionError("--paired-by names a column of a table of groups. Give that table.")
    for heading in sorted(columns, key=lambda heading: heading != wanted):
        if heading.casefold() == wanted.casefold():
            return columns[heading]
    headings = listed(map(repr, columns))
    raise OptionError(
        f"The table of groups has no column {wanted!r} to pair by. It has {headings}."
    )


def pairs_of(
    names: Sequence[str], sides: Sequence[tuple[str, Sequence[int]]], cells: Mapping[str, str]
) -> tuple[tuple[int, int], ...]:
    """The places of the two samples, one of each side, that have the same cell.

    >>> pairs_of("abcd", [("A", [0, 1]), ("B", [2, 3])], {"a": "x", "b": "y", "c": "y", "d": "x"})
    ((0, 3), (1, 2))
    """
    before, after = (_places_by_cell(names, *side, cells) for side in sides)
    pairs = tuple((place, after[cell]) for cell, place in before.items() if cell in after)
    if not pairs:
        (one, _), (other, _) = sides
        raise OptionError(
            f"No sample of {one} has the same value as a sample of {other} in the column that "
            "--paired-by names. Name the column that says whose each sample is, such as donor."
        )
    return pairs


def _places_by_cell(
    names: Sequence[str], group: str, places: Sequence[int], cells: Mapping[str, str]
) -> dict[str, int]:
    found: dict[str, int] = {}
    for place in places:
        cell = cells.get(names[place])
        if cell in found:
            raise OptionError(
                f"{names[found[cell]]} and {names[place]} of {group} both have {cell!r} in the "
                "column that --paired-by names. A pair has one sample of each group."
            )
        if cell is not None:
            found[cell] = place
    return found

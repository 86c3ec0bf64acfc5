"""Small pieces of English that every layer's messages need."""

from __future__ import annotations

from collections.abc import Iterable

OVERLINE = "\u0305"
_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")
_LONGEST_LIST, _NAMED = 10, 6


def counted(count: int, noun: str, plural: str = "") -> str:
    """A number with its noun.

    >>> counted(1, "arc"), counted(1200, "vertex", "vertices")
    ('1 arc', '1,200 vertices')
    """
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"


def listed(items: Iterable[str], last: str = "and") -> str:
    """Items in a sentence. Of a long list, only the first few are named.

    >>> listed("abc"), listed("ab", "or"), listed("a")
    ('a, b and c', 'a or b', 'a')
    """
    words = list(items)
    if len(words) > _LONGEST_LIST:
        words[_NAMED:] = [f"{len(words) - _NAMED:,} more"]
    return f"{', '.join(words[:-1])} {last} {words[-1]}" if len(words) > 1 else "".join(words)


def overlined(name: str) -> str:
    """The name of a twin."""
    return "".join(letter + OVERLINE for letter in name)


def subscript(number: int) -> str:
    return str(number).translate(_SUBSCRIPTS)


def quoted_cell(text: str, separators: str) -> str:
    """The text as a CSV reader expects it: in quotes only if it would otherwise be split."""
    if text.startswith('"') or any(map(text.__contains__, separators)):
        return '"' + text.replace('"', '""') + '"'
    return text

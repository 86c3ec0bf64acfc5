"""The small grammar of narration."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

_LONGEST_NAME = 24
_LONGEST_LIST = 10


def short(name: str) -> str:
    """A name that fits in a sentence."""
    name = "".join(letter if letter.isprintable() else "�" for letter in name)
    return name if len(name) <= _LONGEST_NAME else f"{name[:15]}…{name[-8:]}"


def barred(name: str) -> str:
    """The name of a twin."""
    return "".join(f"{letter}\u0305" for letter in name)


def abridged(names: Sequence[str]) -> list[str]:
    return list(names) if len(names) <= _LONGEST_LIST else [*names[:4], "…", *names[-4:]]


def listed(items: Iterable[str], last: str = "and") -> str:
    """
    >>> listed("abc"), listed("ab", "or"), listed("a")
    ('a, b and c', 'a or b', 'a')
    """
    words = list(items)
    if len(words) > _LONGEST_LIST:
        words[6:] = [f"{len(words) - 6} more"]
    return f"{', '.join(words[:-1])} {last} {words[-1]}" if len(words) > 1 else "".join(words)


def agreeing(items: Sequence[object], one: str, several: str) -> str:
    return one if len(items) == 1 else several

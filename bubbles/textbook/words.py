"""The small grammar of narration."""

from __future__ import annotations

from collections.abc import Sequence

from bubbles.core.words import clipped

_LONGEST_NAME = 25
_LONGEST_PATH = 10


def short(name: str) -> str:
    """A name that fits in a sentence."""
    name = "".join(letter if letter.isprintable() else "�" for letter in name)
    return clipped(name, _LONGEST_NAME, head=15, tail=8)


def abridged(names: Sequence[str]) -> list[str]:
    return list(names) if len(names) <= _LONGEST_PATH else [*names[:4], "…", *names[-4:]]


def agreeing(items: Sequence[object], one: str, several: str) -> str:
    return one if len(items) == 1 else several

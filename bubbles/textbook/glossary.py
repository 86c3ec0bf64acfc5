"""The terms of the lessons and the narration, and what the papers' numbered results say."""

from __future__ import annotations

import tomllib
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple


class Term(NamedTuple):
    #: The words that stand for it in a text. The first is its heading.
    forms: tuple[str, ...]
    meaning: str


class Paper(NamedTuple):
    citation: str
    #: Its numbered results, and the words that have a meaning of their own in it.
    terms: tuple[Term, ...]


def common_terms() -> tuple[Term, ...]:
    return _terms(_glossary()["terms"])


def papers() -> dict[str, Paper]:
    return {
        name: Paper(paper["citation"], _terms(paper["terms"]))
        for name, paper in _glossary()["papers"].items()
    }


def paper_of(algorithm: str, method: str) -> str:
    """The paper whose lemmas the narration of a run cites."""
    if algorithm in ("generator", "decompose"):
        return "acuna-2017" if method == "sp" else "acuna-2021"
    return "gaertner-2018" if algorithm == "superbubbles" else "birmele-2012"


def _terms(table: dict[str, str]) -> tuple[Term, ...]:
    return tuple(Term(tuple(forms.split(", ")), meaning) for forms, meaning in table.items())


@cache
def _glossary() -> dict[str, Any]:
    return tomllib.loads(Path(__file__).with_suffix(".toml").read_text(encoding="utf-8"))

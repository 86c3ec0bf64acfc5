"""What the tables of both kinds of event share: a list's numbers, the samples, and the details."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any, TypeVar

import pandas as pd
import streamlit as st

from bubbles.splicing.debruijn.study import SequenceStudy
from bubbles.splicing.genes.study import AnnotationStudy
from bubbles.splicing.inputs.opening import Study
from bubbles.splicing.statistics.inclusion import UNKNOWN, Estimate, Inclusion
from bubbles.splicing.statistics.sentences import (
    caveats_of,
    change_words,
    contrast_words,
    probability_text,
)
from bubbles.ui import jobs
from bubbles.ui.components import fill
from bubbles.ui.option_words import for_splicing
from bubbles.ui.text import plain
from bubbles.ui.widgets.table import table

AnyStudy = TypeVar("AnyStudy", AnnotationStudy, SequenceStudy)

_CAPTION_HEIGHT = 82
# A change of up to so many letters stays on one line of its cell.
_LONGEST_UNBROKEN = 17
#: A few words for each of the notes on PSI, by a phrase in it. The first that applies counts.
_DOUBTS = {
    "do not fit the annotation": "⚠\xa0reads do not fit",
    "other strand": "reads on the other strand",
    "cannot tell": "⚠\xa0forms not told apart",
    "by a few bases": "⚠\xa0reads miss a junction",
    "were dropped": "⚠\xa0reads dropped",
    "mapping quality of 0": "⚠\xa0ambiguous reads",
    "is not covered": "⚠\xa0intron not covered",
    "few or no reads": "⚠\xa0a junction lacks reads",
    "PSI is rough": "rough\xa0PSI",
    "no junction of its own": "not countable",
    "No read": "no\xa0reads",
}


def completed(study: AnyStudy) -> AnyStudy | None:
    """The study with its q-values and ranking, or None while a job is still reading the rest."""
    return jobs.latest("Measuring all events", type(study).completed, study)


def numbered(study: AnnotationStudy, number_by: tuple[str, ...]) -> AnnotationStudy:
    """For the wording of its tables only: it has no q-values of its own."""
    return study.adjusted(study.options._replace(numbering=number_by), study.samples.group_of)


def list_numbers(
    study: Study, events: Sequence[Any], first_name: Callable[[Any], str]
) -> dict[str, Any]:
    """The columns of a list that follow the events' names. ``first_name`` names PSI's form."""
    columns: dict[str, Any] = {}
    inclusions = [event.inclusion for event in events]
    if study.samples.names:
        columns["Support"] = [round(each.support) for each in inclusions]
    if study.samples.sides:
        columns["ΔPSI"] = changes(events, first_name)
        name = "q" if study.is_complete else "p"
        contrasts = [each.contrast for each in inclusions]
        columns[name] = rounded([getattr(each, name) if each else None for each in contrasts])
    elif len(study.samples.groups) > 1:
        ranges = [None if each.delta is None else round(100 * each.delta) for each in inclusions]
        columns["Range of PSI"] = pd.array(ranges, "Int64")
    return columns


def changes(events: Sequence[Any], first_name: Callable[[Any], str]) -> pd.Categorical:
    """Each event's change with the name of its form. A table sorts them by their numbers."""
    delta_of: dict[str, float] = {}
    texts: list[str | None] = []
    for event in events:
        contrast = event.inclusion.contrast
        if contrast is None or contrast.delta is None:
            texts.append(None)
            continue
        text = change_words(first_name(event), contrast.delta)
        if len(text) <= _LONGEST_UNBROKEN:
            text = text.replace(" ", "\xa0")
        delta_of[text] = contrast.delta
        texts.append(text)
    return pd.Categorical(texts, sorted(delta_of, key=delta_of.__getitem__), ordered=True)


def rounded(probabilities: Sequence[float | None]) -> Any:
    """To the digits that the figure gives."""
    values = [None if each is None else float(probability_text(each)) for each in probabilities]
    return pd.array(values, "Float64")


def doubt_of(inclusion: Inclusion) -> str:
    """A few words for a list, where the figure has a whole caveat."""
    if not inclusion.note:
        return ""
    for phrase, words in _DOUBTS.items():
        if phrase in inclusion.note:
            return f" · {words}"
    is_unknown = all(each.psi is None for each in inclusion.samples.values())
    return " · PSI unknown" if is_unknown else " · ⚠\xa0PSI in doubt"


def sample_table(
    study: Study, event: Any, names: Sequence[str], support: str, reserved: int
) -> None:
    """Each group and sample. ``names`` are the forms', and ``support`` says what I and S are."""
    samples = event.inclusion.samples
    groups = event.inclusion.groups
    group_of = study.samples.group_of
    named = [(f"{group}, all", estimate) for group, estimate in groups.items()]
    named += [(f"{name} ({group})", samples[name]) for name, group in group_of.items()]
    named += [(name, estimate) for name, estimate in samples.items() if name not in group_of]
    rows = [(name, each.first, each.second, *_percentages(each)) for name, each in named]
    headings = "Sample", "I", "S", f"PSI: % “{names[0]}”", "95% interval"
    height = fill(reserved + _CAPTION_HEIGHT)
    table(pd.DataFrame(rows, columns=headings), "inclusion", height=height)
    contrast = contrast_words(study.samples, event.inclusion, names[0])
    said = [
        *(f"{words.removesuffix('.')}." for words in contrast),
        *map(for_splicing, caveats_of(study.samples, event.inclusion, names)),
        f"PSI = I / (I + S). I is for “{names[0]}” and S for “{names[1]}”: {support}",
    ]
    if groups:
        said.append("A group's PSI is the mean of its replicates', not that of their sum.")
    st.caption(plain(" ".join(said)))


def _percentages(estimate: Estimate) -> tuple[str, str]:
    psi, low, high, *_ = estimate
    if psi is None or low is None or high is None:
        return UNKNOWN, ""
    return f"{psi:.1%}", f"{100 * low:.1f}–{high:.1%}"


def detail_table(study: Study, event: Any, height: str) -> None:
    """The event's row of the command's table, without the columns of each sample."""
    cells = dict(study.cells(event))
    for name, value in event.inclusion.cells().items():
        if name in study.last_columns:
            cells[name] = value
    rows = []
    for name in study.columns:
        if name in cells:
            value = cells[name]
            text = ", ".join(map(str, value)) if isinstance(value, list) else value
            if name == "psi_note" and text:
                text = for_splicing(text)
            rows.append((name.replace("_", " ").replace("suppa ids", "SUPPA's IDs"), text))
    table(pd.DataFrame(rows, columns=["Field", "Value"]), "details", height=height)

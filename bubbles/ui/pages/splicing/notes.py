"""What was doubtful in the files, with the page's controls in place of the command's options."""

from __future__ import annotations

import re

import streamlit as st

from bubbles.biology.inputs import Study
from bubbles.drawing.splicing.saved import SavedFigure
from bubbles.ui import state
from bubbles.ui.text import plain

_CONTROLS = {
    "--group-by": "“Group by” under Inputs",
    "--new-junctions": "“Add junctions that the annotation lacks” under Options",
    "--join-overlapping": "A switch under Options",
}
_OPTION = re.compile(f"({'|'.join(_CONTROLS)})(?: \\d+)?")
_ON_GROUPS = re.compile("--group-by|ha(?:s|ve) no group")
_LINE, _MOST_LINES = 26, 3


def in_page_words(sentence: str) -> str:
    """
    >>> in_page_words("Use --group-by to take 'treatment'.")
    "Use “Group by” under Inputs to take 'treatment'."
    """
    return _OPTION.sub(lambda found: _CONTROLS[found[1]], sentence)


def show_notes(study: Study) -> int:
    """Gives the pixels that they take. Those on the files' groups go once the user sets groups."""
    has_own_groups = bool(SavedFigure.of(state.current().options).groups)
    notes = [note for note in study.notes if not (has_own_groups and _ON_GROUPS.search(note))]
    if not notes:
        return 0
    height = _LINE * min(len(notes), _MOST_LINES)
    with st.container(
        gap="xxsmall", height=height if notes[_MOST_LINES:] else "content", border=False
    ):
        for note in notes:
            st.caption(f"**Note:** {plain(in_page_words(note))}")
    return height + 6

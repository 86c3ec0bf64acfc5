"""The toolbar's choice of data, its way to add files, and the list of them."""

from __future__ import annotations

import streamlit as st

from bubbles.splicing.inputs.roles import ROLES
from bubbles.ui import state
from bubbles.ui.pages.splicing.files import Files
from bubbles.ui.pages.splicing.state import (
    EVENTS,
    INPUTS,
    LESSON,
    MIN_COUNT,
    VIEW,
    choose,
    current_view,
    data_choice,
    data_choices,
    page_state,
)
from bubbles.ui.text import plain
from bubbles.ui.widgets.controls import bound

_LESSON_CHOICE = "Lesson on k-mers"
_PASTED = "pasted.fa"
_ACCEPTED = (
    "**Upload** takes an annotation (GTF, GFF3, BED12) with alignments (BAM, CRAM, SAM) or "
    "junction counts, groups, other tools' results and saved choices; or reads (FASTA, FASTQ); "
    "or a de Bruijn graph."
)


def data_box() -> Files | None:
    """Choose the data, or the lesson. None stands for the graph that the other pages show."""
    choices = data_choices()
    choice = data_choice()
    options = state.current().options

    def turn_to(new: str) -> None:
        if new == _LESSON_CHOICE:
            options[VIEW] = LESSON
            return
        if current_view() == LESSON:
            options[VIEW] = EVENTS
        if new != choice:
            choose(new)

    shown = _LESSON_CHOICE if current_view() == LESSON else choice
    st.selectbox(
        "Data",
        [*choices, _LESSON_CHOICE],
        label_visibility="collapsed",
        width=180,
        **bound("splicing-data", shown, turn_to),
    )
    return choices[choice]


def upload_button() -> None:
    """Inside a menu, an upload would be lost if the menu closed before it had ended."""
    visitor = page_state()
    key = f"splicing-upload-{visitor.uploads}"

    def uploaded() -> None:
        visitor.uploads += 1  # A new key empties the uploader.
        visitor.add([(file.name, file.getvalue()) for file in state.widget_value(key)])

    with st.container(key="splicing-uploader", width=88):
        st.file_uploader(
            "Upload files",
            accept_multiple_files=True,
            key=key,
            on_change=uploaded,
            label_visibility="collapsed",
            width=88,
        )


def inputs_button() -> None:
    """It leads to what was made of the files, and from there back to the events."""
    other = EVENTS if current_view() == INPUTS else INPUTS
    st.button(
        other,
        key=f"splicing-to-{other}",
        type="primary" if other == EVENTS else "secondary",
        on_click=state.current().options.update,
        args=[{VIEW: other}],
    )


def files_menu() -> None:
    visitor = page_state()
    own = visitor.own

    def pasted() -> None:
        visitor.own = Files()
        text = state.widget_value("splicing-pasted")
        visitor.add([(_PASTED, text.encode(errors="replace"))])
        # What someone pastes is seldom there twice.
        state.current().options[MIN_COUNT] = 1

    st.caption(_ACCEPTED)
    if own.contents:
        st.caption("**Inputs** shows each file's sample and group, and lets you correct them.")
    for place, name in enumerate(own.contents):
        role = ROLES.get(own.role_of.get(name, ""), "")
        with st.container(horizontal=True, vertical_alignment="center"):
            st.markdown(f"{plain(name)} &nbsp; :gray[{role}]", width="stretch")
            button = f"splicing-remove-{place}"
            st.button("Remove", button, on_click=visitor.remove, args=[name], type="tertiary")
    if len(own.contents) > 1:
        st.button("Remove all", on_click=visitor.remove, args=list(own.contents))
    with st.form("splicing-paste", border=False):
        st.text_area("Or paste sequences, as FASTA or one to a line", key="splicing-pasted")
        st.form_submit_button("Use these sequences", on_click=pasted)

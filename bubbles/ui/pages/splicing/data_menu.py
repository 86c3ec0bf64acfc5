"""The toolbar's choice of data, and its menu of files."""

from __future__ import annotations

import streamlit as st

from bubbles.splicing.inputs.roles import ROLES
from bubbles.ui import state
from bubbles.ui.pages.splicing.files import Files
from bubbles.ui.pages.splicing.state import choose, data_choice, data_choices, page_state
from bubbles.ui.text import plain
from bubbles.ui.widgets.controls import bound

_PASTED = "pasted.fa"
_ACCEPTED = (
    "**Upload** takes an annotation (GTF, GFF3, BED12) with alignments (BAM, CRAM, SAM) or "
    "junction counts, groups, other tools' results and saved choices; or reads (FASTA, FASTQ); "
    "or a de Bruijn graph."
)


def data_box() -> Files | None:
    """Choose the data. None stands for the graph that the other pages show."""
    choices, choice = data_choices(), data_choice()
    st.selectbox(
        "Data",
        list(choices),
        label_visibility="collapsed",
        width=180,
        **bound("splicing-data", choice, choose),
    )
    return choices[choice]


def files_menu() -> None:
    visitor = page_state()
    key = f"splicing-upload-{visitor.uploads}"

    def uploaded() -> None:
        visitor.uploads += 1  # A new key empties the uploader.
        visitor.add([(file.name, file.getvalue()) for file in state.widget_value(key)])

    def pasted() -> None:
        visitor.own = Files()
        text = state.widget_value("splicing-pasted")
        visitor.add([(_PASTED, text.encode(errors="replace"))])
        # What someone pastes is seldom there twice.
        state.current().options["splicing.min_count"] = 1

    # Inside the menu, an upload would be lost if the menu closed before it had ended.
    with st.container(key="splicing-uploader", width=88):
        st.file_uploader(
            "Upload files",
            accept_multiple_files=True,
            key=key,
            on_change=uploaded,
            label_visibility="collapsed",
            width=88,
        )
    with st.popover("Files"):
        st.caption(_ACCEPTED)
        own = visitor.own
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

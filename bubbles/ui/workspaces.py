"""Saving what a user has open as a workspace file. It is opened as any other graph file is."""

from __future__ import annotations

from functools import partial

import streamlit as st

from bubbles.formats import workspace
from bubbles.ui.state import Session
from bubbles.ui.text import file_name


def save_workspace(session: Session) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        st.download_button(
            "Workspace",
            partial(workspace.to_bytes, session.graph, session.view()),
            file_name(session.name, workspace.SUFFIX),
            "application/json",
            key="save-workspace",
            on_click="ignore",
        )
        st.caption("The graph, layout, options and selection.  \nUpload it on the Graph page.")

"""Saving what a user has open as a workspace file. It is opened as any other graph file is."""

from __future__ import annotations

from functools import partial

import streamlit as st

from bubbles.formats import workspace
from bubbles.ui.state import Session
from bubbles.ui.text import file_name


def save_workspace(session: Session) -> None:
    st.download_button(
        "Workspace",
        partial(workspace.to_bytes, session.graph, session.view()),
        file_name(session.name, workspace.SUFFIX),
        "application/json",
        key="save-workspace",
        help="The graph with its layout, options and selection, to open again here",
        on_click="ignore",
    )

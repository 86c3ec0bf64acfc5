"""Splicing and variant events, from an annotation or from reads."""

import streamlit as st

from bubbles.ui import chrome
from bubbles.ui.pages.splicing import (
    STYLESHEET,
    data_menu,
    inputs_view,
    kmers,
    opening,
    settings,
    study_view,
)
from bubbles.ui.widgets import controls

ABOUT = """An **event** is a bubble whose two legs are two **forms** of a transcript. In a gene's
**splice graph**, vertices are the edges of exons, and arcs are exons and introns. Without a
reference, the bubble lies in a **de Bruijn graph** of the reads' k-mers. **PSI**, percent spliced
in, is the share of the blue form. **ΔPSI** is its change in a **contrast** of two groups, or
without one its range over all groups. **q** is the false discovery rate at which that change would
be called. **Support** counts the reads of both forms in all samples."""
ERROR_HEIGHT = 68

chrome.enter()
st.html(STYLESHEET)
with chrome.toolbar("Splicing", ABOUT, graph=False):
    view = controls.switch("View", "splicing.view", ["Events", "Inputs", "k-mers"])
    if view == "k-mers":
        kmers.example_box()
    else:
        data = data_menu.data_box()
        data_menu.files_menu()
        options_menu = st.popover("Options")
        finders = st.container(horizontal=True, vertical_alignment="center", key="splicing-finders")

if view == "k-mers":
    kmers.show()
    st.stop()

with options_menu:
    reading = settings.reading_options(data)
# One container holds all messages, so that what follows keeps its place when they come and go.
messages = st.container(key="splicing-messages")
with messages:
    opened = opening.opened(data, reading)
    study = opened.study
    if study is None and view == "Events":
        if not opened.refused:
            st.stop()  # The files are still being read.
        study = opening.last_readable(data)
    reserved = opening.show_notes(study) if study else 0
if study:
    with options_menu:
        options = settings.search_options(study)
if view == "Inputs" or not study:
    inputs_view.show(data, opened)
    st.stop()

reserved += ERROR_HEIGHT * len(set(opened.refused.values()))
chrome.live(study_view.show, study, options, finders, reserved)

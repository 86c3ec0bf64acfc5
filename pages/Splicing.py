"""Splicing and variant events, from an annotation or from reads."""

import streamlit as st

from bubbles.ui import chrome, requests
from bubbles.ui.pages.splicing import (
    STYLESHEET,
    data_menu,
    inputs_view,
    kmers,
    opening,
    settings,
    study_view,
)
from bubbles.ui.pages.splicing.state import INPUTS, LESSON, current_view

ABOUT = """An **event** is a bubble whose two legs are two **forms** of a transcript. In a gene's
**splice graph**, vertices are the edges of exons, and arcs are exons and introns. Without a
reference, the bubble lies in a **de Bruijn graph** of the reads' k-mers. **PSI**, percent spliced
in, is the share of the blue form. **ΔPSI** is its change in a **contrast** of two groups, where
“B vs A” means B less A, or without one its range over all groups. **q** is the false discovery
rate at which that change would be called. **Support** counts the reads of both forms in all
samples."""
ERROR_HEIGHT = 68

chrome.enter()
st.html(STYLESHEET)
view = current_view()
with chrome.toolbar("Splicing", ABOUT, graph=False):
    data = data_menu.data_box()
    if view == LESSON:
        kmers.example_box()
    else:
        data_menu.upload_button()
        data_menu.inputs_button()
        menus = settings.settings_menu()
        finders = st.container(horizontal=True, vertical_alignment="center", key="splicing-finders")

if view == LESSON:
    kmers.show()
    requests.end_page()

with menus.files:
    data_menu.files_menu()
with menus.options:
    reading = settings.reading_options(data)
# One container holds all messages, so that what follows keeps its place when they come and go.
messages = st.container(key="splicing-messages")
with messages:
    opened = opening.opened(data, reading)
    study = opened.study
    if study is None and view != INPUTS:
        if not opened.refused:
            requests.end_page()  # The files are still being read.
        study = opening.last_readable(data)
    reserved = opening.show_notes(study.notes) if study else 0
if study:
    with menus.options:
        options = settings.search_options(study)
if view == INPUTS or not study:
    for menu in menus.filter, menus.choices:
        menu.caption("Go back to **Events** for these.")
    inputs_view.show(data, opened)
    requests.end_page()

reserved += ERROR_HEIGHT * len(set(opened.refused.values()))
chrome.live(study_view.show, study, options, finders, menus, reserved)

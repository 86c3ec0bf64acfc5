"""Choose a graph, see it, and save it."""

import streamlit as st

from bubbles.ui import chrome
from bubbles.ui.components import fill
from bubbles.ui.pages.graph import choosing, loading, summary
from bubbles.ui.pages.lessons.saved_stops import LESSON_OPTION
from bubbles.ui.widgets import controls
from bubbles.ui.widgets.bubble_choice import STEP_THROUGH
from bubbles.ui.widgets.map.settings import MapSettings

ABOUT = """A **bubble** is two paths, its **legs**, that part at a **source** and first meet again
at a **target**. The graph, source and bubble that you choose stay with you on every page."""

session = chrome.enter()
is_big = summary.is_shown_as_map(session.graph)
with chrome.toolbar("Bubble Explorer", ABOUT):
    if session.sample and st.button("Start the lessons", type="primary"):
        session.options[LESSON_OPTION] = "Why bubbles"
        chrome.go_to("Lessons")
    if not is_big and st.button("Watch the search find its bubbles"):
        session.options["enumerate.view"] = STEP_THROUGH
        chrome.go_to("Enumerate")
    if is_big and st.button("Exact drawing" if session.focus else "Explore it", type="primary"):
        MapSettings(session).show_exactly(bool(session.focus))
        chrome.go_to("Explore")
    if session.sample is None:
        chrome.link_to("Check", "Check it →")

left, right = st.columns([2, 1], gap="medium")
with right:
    # Once a file is open, its summary takes the gallery's place. The Graph box still has samples.
    first = "Samples" if session.sample else "Summary"
    way = controls.switch("Open", "graph.open", [first, "Upload", "Paste", "Random"])
    if way != "Upload":
        loading.finish_upload()
    if way == "Summary":
        with st.container(key="summary"):
            summary.show_figures(session)
        summary.show_components(session, fill(290, least=160), can_light=is_big)
    elif way == "Samples":
        choosing.gallery(session)
    elif way == "Upload":
        loading.upload()
    elif way == "Paste":
        loading.paste()
    else:
        choosing.random_graphs(session)
with left:
    summary.show(session, fill(0 if way == "Summary" else 58))
    if way != "Summary":
        summary.show_figures(session)

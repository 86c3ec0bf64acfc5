"""Choose a graph, see it, and save it."""

import streamlit as st

from bubbles.ui import frame, widgets
from bubbles.ui.views import choosing, overview
from bubbles.ui.views.shared import STEP_THROUGH

ABOUT = """A **bubble** is two paths, its **legs**, that part at a **source** and first meet again
at a **target**. The graph, source and bubble that you choose stay with you on every page."""

session = frame.enter()
with frame.toolbar("Bubble Explorer", ABOUT):
    if st.button("Watch the search find its bubbles", type="primary"):
        session.options["enumerate.view"] = STEP_THROUGH
        frame.go_to("Enumerate")
    save = st.popover("Save", key="save", on_change="rerun")

left, right = st.columns([2, 1], gap="medium")
with right:
    way = widgets.switch("Open", "graph.open", ["Samples", "Upload", "Paste", "Random"])
    if way == "Samples":
        choosing.gallery(session)
    elif way == "Upload" or way == "Paste":
        pass
    else:
        choosing.random_graphs(session)
with left:
    overview.show(session)
    overview.show_summary(session.graph)
if save.open:
    with save:
        if session.bubble is not None:
            pass

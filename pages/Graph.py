"""Choose a graph, see it, and save it."""

import streamlit as st

from bubbles.drawing.graphs import is_drawn_whole
from bubbles.ui import frame, widgets
from bubbles.ui.bubble_choice import STEP_THROUGH
from bubbles.ui.components import fill
from bubbles.ui.pages.explore.canvas import show_folded
from bubbles.ui.pages.graph import choosing, loading, overview

ABOUT = """A **bubble** is two paths, its **legs**, that part at a **source** and first meet again
at a **target**. The graph, source and bubble that you choose stay with you on every page."""

session = frame.enter()
with frame.toolbar("Bubble Explorer", ABOUT):
    if session.sample and st.button("Start the lessons", type="primary"):
        frame.go_to("Lessons")
    if st.button("Watch the search find its bubbles"):
        session.options["enumerate.view"] = STEP_THROUGH
        frame.go_to("Enumerate")
    # A big sequence graph reads best as the chain of its superbubbles.
    is_big, is_doubled = not is_drawn_whole(session.graph), session.graph.mirror is not None
    folded = is_big and widgets.toggle("Fold superbubbles", "graph.folded", is_doubled)
    if is_big:
        frame.link_to("Explore", "Explore it →")
    if session.sample is None:
        frame.link_to("Check", "Check it →")

left, right = st.columns([2, 1], gap="medium")
with right:
    way = widgets.switch("Open", "graph.open", ["Samples", "Upload", "Paste", "Random"])
    if way == "Samples":
        choosing.gallery(session)
    elif way == "Upload":
        loading.upload()
    elif way == "Paste":
        loading.paste()
    else:
        choosing.random_graphs(session)
with left:
    if folded:
        show_folded(session, "graph", fill(112), overview.title_of(session))
    else:
        overview.show(session)
    overview.show_summary(session.graph)

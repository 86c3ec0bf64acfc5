"""Draw a graph or edit a small one, on the canvas or as text."""

import streamlit as st

from bubbles.ui import chrome
from bubbles.ui.pages.draw import drawings
from bubbles.ui.pages.draw.editor import bubble_to_light, offer_part, show_counts, show_editor
from bubbles.ui.pages.draw.sketch import is_editable
from bubbles.ui.widgets.bubble_choice import STEP_THROUGH

ABOUT = f"""What you draw is the graph that every other page analyses. A change to a sample or a
file makes a copy, and the original stays in the Graph list. This browser keeps your last
{drawings.MOST_DRAWINGS} drawings.

**By keyboard:** Tab to the picture, move with the arrow keys (A goes through a vertex's arcs), and
select with Enter. Then V adds a vertex, C starts an arc, F2 renames, R reverses, Delete deletes,
and Shift with an arrow key moves the vertex."""

session = chrome.enter()
library = drawings.current()
with chrome.toolbar("Draw", ABOUT):
    st.button("New drawing", type="primary", on_click=library.start, args=(session,))
    if st.button("Step through it", disabled=not session.graph.arc_count):
        session.options["enumerate.view"] = STEP_THROUGH
        chrome.go_to("Enumerate")

if is_editable(session.graph):
    board = st.container(gap=None)
    below = st.container(key="draw-counts", horizontal=True, vertical_alignment="center")
    with below:
        counts = st.container(horizontal=True, vertical_alignment="center")
        lit = bubble_to_light(session)
    with board:
        show_editor(session, library, lit)
    with counts:
        show_counts(session)
else:
    offer_part(session, library)

"""Superbubbles, as nested intervals of a depth-first order."""

import streamlit as st

from bubbles.ui import bubble_choice, frame, saving, widgets
from bubbles.ui.pages.superbubbles import intervals, parts
from bubbles.ui.player import show_player

ABOUT = """A **superbubble** ⟨s, t⟩ is an acyclic piece of the graph that can be entered only at its
**entrance** s and left only at its **exit** t, with no nearer exit. Gärtner, Müller and Stadler
(2018) find them all in one pass over a depth-first order."""

session = frame.enter()
bubble_choice.stop_if_empty(session)
with frame.toolbar("Superbubbles", ABOUT):
    views = ["Intervals", "Components", bubble_choice.STEP_THROUGH]
    view = widgets.switch("View", "superbubbles.view", views)
    if view != bubble_choice.STEP_THROUGH:
        found, is_filtered = intervals.listed(session)
        if found is not None:
            saving.save_colours(session.graph, found)

if view == bubble_choice.STEP_THROUGH:
    show_player(session.graph, "superbubbles")
elif found is None:
    st.stop()
elif view == "Intervals":
    frame.live(intervals.show_intervals, session, found, is_filtered)
else:
    frame.live(parts.show_parts, session, found)

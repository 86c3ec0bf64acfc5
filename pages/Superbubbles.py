"""Superbubbles as nested intervals of a depth-first order."""

import streamlit as st

from bubbles.ui import chrome
from bubbles.ui.pages.explore import site_list
from bubbles.ui.pages.superbubbles import components, intervals
from bubbles.ui.requests import end_page
from bubbles.ui.widgets import bubble_choice, controls, save_menu
from bubbles.ui.widgets.player import show_player
from bubbles.ui.widgets.sites.reference import reference_menu

ABOUT = """A **superbubble** ⟨s, t⟩ is an acyclic piece of the graph in which every vertex lies on
a path from the **entrance** s to the **exit** t. Arcs enter it only at s and leave it only at t,
and it has no nearer exit. Gärtner, Müller and Stadler
(2018) find them all in one pass over a depth-first order.

The Explore page has the **sites** of a sequence graph, with their alleles."""

session = chrome.enter()
if site_list.adopt_sites_view(session, is_link="link" in st.query_params):
    chrome.go_to("Explore")
bubble_choice.stop_if_empty(session)
with chrome.toolbar("Superbubbles", ABOUT):
    views = ["Intervals", "Components", bubble_choice.STEP_THROUGH]
    view = controls.switch("View", site_list.SUPERBUBBLES_VIEW, views)
    session.options[site_list.SUPERBUBBLES_VIEW] = view
    if view == "Intervals" and session.graph.mirror is not None:
        reference_menu(session)
    if view in ("Intervals", "Components"):
        found, is_filtered = intervals.listed(session)
        if found is not None:
            save_menu.save_colours(session.graph, found)

if view == bubble_choice.STEP_THROUGH:
    show_player(session.graph, "superbubbles")
elif found is None:
    end_page()
elif view == "Intervals":
    chrome.live(intervals.show_intervals, session, found, is_filtered)
else:
    chrome.live(components.show_parts, session, found)

"""Superbubbles as nested intervals of a depth-first order, and the sites of a sequence graph."""

from bubbles.ui import chrome
from bubbles.ui.pages.superbubbles import components, intervals, site_list
from bubbles.ui.requests import end_page
from bubbles.ui.widgets import bubble_choice, controls, save_menu
from bubbles.ui.widgets.player import show_player
from bubbles.ui.widgets.sites.reference import current_reference, current_sites, reference_menu

ABOUT = """A **superbubble** ⟨s, t⟩ is an acyclic piece of the graph in which every vertex lies on
a path from the **entrance** s to the **exit** t. Arcs enter it only at s and leave it only at t,
and it has no nearer exit. Gärtner, Müller and Stadler
(2018) find them all in one pass over a depth-first order.

In a sequence graph, a **site** (or snarl) is a piece that two segments cut off from the rest.
Unlike a superbubble, it may hold an inversion, a repeat or a dead end."""

session = chrome.enter()
bubble_choice.stop_if_empty(session)
with chrome.toolbar("Superbubbles", ABOUT):
    views = ["Intervals", "Components", bubble_choice.STEP_THROUGH]
    if session.graph.mirror is not None:
        views.insert(0, "Sites")
    usual = "Sites" if "Sites" in views and current_reference(session) else "Intervals"
    view = controls.switch("View", "superbubbles.view", views, usual)
    if view in ("Sites", "Intervals") and "Sites" in views:
        reference_menu(session)
    if view in ("Intervals", "Components"):
        found, is_filtered = intervals.listed(session)
        if found is not None:
            save_menu.save_colours(session.graph, found)

if view == bubble_choice.STEP_THROUGH:
    show_player(session.graph, "superbubbles")
elif view == "Sites":
    if (sites := current_sites(session)) is not None:
        chrome.live(site_list.show_sites, session, sites)
elif found is None:
    end_page()
elif view == "Intervals":
    chrome.live(intervals.show_intervals, session, found, is_filtered)
else:
    chrome.live(components.show_parts, session, found)

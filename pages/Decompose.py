"""Split a bubble into generator bubbles, or add two bubbles."""

from bubbles.ui import chrome
from bubbles.ui.pages.decompose import sums
from bubbles.ui.widgets import bubble_choice, controls
from bubbles.ui.widgets.player import show_player

ABOUT = """The **sum** B₁ Δ B₂ keeps the arcs that lie in just one of two bubbles. It is defined
only if those form a bubble again. A **chord** is a path between two vertices of a bubble: it splits
the bubble into two, and cancels in their sum."""

session = chrome.enter()
bubble_choice.stop_if_empty(session)
with chrome.toolbar("Decompose", ABOUT):
    view = controls.switch(
        "View", "decompose.view", ["Tree", "Add two", bubble_choice.STEP_THROUGH]
    )
    if view != "Add two":
        method, seed = bubble_choice.method_controls()

if view == "Tree":
    chrome.live(sums.show_tree, session, method, seed)
elif view == "Add two":
    chrome.live(sums.show_addition, session)
else:
    show_player(session.graph, "decompose", bubble=session.bubble, method=method, seed=seed)

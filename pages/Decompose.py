"""Split a bubble into generator bubbles, or add two bubbles."""

from bubbles.ui import bubble_choice, frame, widgets
from bubbles.ui.pages.decompose import sums
from bubbles.ui.player import show_player

ABOUT = """The **sum** B₁ Δ B₂ keeps the arcs that lie in just one of two bubbles. It is defined
only if those form a bubble again. A **chord** is a path between two vertices of a bubble: it splits
the bubble into two, and cancels in their sum."""

session = frame.enter()
bubble_choice.stop_if_empty(session)
with frame.toolbar("Decompose", ABOUT):
    view = widgets.switch("View", "decompose.view", ["Tree", "Add two", bubble_choice.STEP_THROUGH])
    if view != "Add two":
        method, seed = bubble_choice.method_controls()

if view == "Tree":
    frame.live(sums.show_tree, session, method, seed)
elif view == "Add two":
    frame.live(sums.show_addition, session)
else:
    show_player(session.graph, "decompose", bubble=session.bubble, method=method, seed=seed)

"""A few bubbles from which sums give all the others."""

from bubbles.ui import bubble_choice, frame, widgets
from bubbles.ui.pages.generators import trees
from bubbles.ui.player import show_player

ABOUT = """A **generator** is a small set of bubbles from which sums give every other. Acuña et al.
(2021) grow a **spanning tree** from each **root**, and let every other arc close one bubble or
cycle. Their earlier generator (2017) uses the shortest paths from every vertex."""

session = frame.enter()
bubble_choice.stop_if_empty(session)
with frame.toolbar("Generators", ABOUT):
    view = widgets.switch(
        "View", "generators.view", ["Trees", "Compare", bubble_choice.STEP_THROUGH]
    )
    if view == "Compare":
        seed = bubble_choice.seed_control()
    else:
        method, seed = bubble_choice.method_controls()
    if view == "Trees":
        button_slot = frame.slot()

if view == "Trees":
    frame.live(trees.show_trees, session, method, seed, button_slot)
elif view == "Compare":
    trees.show_comparison(session.graph, seed)
else:
    show_player(session.graph, "generator", method=method, seed=seed)

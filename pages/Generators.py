"""A few bubbles from which sums give all the others."""

from bubbles.ui import chrome
from bubbles.ui.pages import generators
from bubbles.ui.widgets import bubble_choice, controls
from bubbles.ui.widgets.player import show_player

ABOUT = """A **generator** is a small set of bubbles from which sums give every other. Acuña et al.
(2021) grow a **spanning tree** from each **root**, and let every other arc close one bubble or
cycle. Their earlier generator (2017) uses the shortest paths from every vertex."""

session = chrome.enter()
bubble_choice.stop_if_empty(session)
with chrome.toolbar("Generators", ABOUT):
    view = controls.switch(
        "View", "generators.view", ["Trees", "Compare", bubble_choice.STEP_THROUGH]
    )
    if view == "Compare":
        seed = bubble_choice.seed_control()
    else:
        method, seed = bubble_choice.method_controls()
    if view == "Trees":
        button_slot = chrome.slot()

if view == "Trees":
    chrome.live(generators.show_trees, session, method, seed, button_slot)
elif view == "Compare":
    generators.show_comparison(session.graph, seed)
else:
    show_player(session.graph, "generator", method=method, seed=seed)

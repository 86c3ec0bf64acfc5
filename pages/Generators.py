"""A few bubbles from which sums give all the others."""

from bubbles.ui import frame, widgets
from bubbles.ui.player import show_player
from bubbles.ui.views import generators, shared

ABOUT = """A **generator** is a small set of bubbles from which sums give every other. Acuña et al.
(2021) grow a **spanning tree** from each **root**, and let every other arc close one bubble or
cycle. Their earlier generator (2017) uses the shortest paths from every vertex."""

session = frame.enter()
shared.stop_if_empty(session)
with frame.toolbar("Generators", ABOUT):
    view = widgets.switch("View", "generators.view", ["Trees", "Compare", shared.STEP_THROUGH])
    if view == "Compare":
        seed = shared.seed_control()
    else:
        method, seed = shared.method_controls()
    if view == "Trees":
        shared.decompose_button(session)

if view == "Trees":
    frame.live(generators.show_trees, session, method, seed)
elif view == "Compare":
    generators.show_comparison(session.graph, seed)
else:
    show_player(session.graph, "generator", method=method, seed=seed)

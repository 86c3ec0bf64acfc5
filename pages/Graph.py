"""Choose a graph, and see it."""

from bubbles.ui import frame
from bubbles.ui.picture import picture, session_scene

session = frame.enter()
with frame.toolbar("Graph"):
    pass
picture(session_scene(), "graph", title=session.name, on_vertex=session.choose_source)

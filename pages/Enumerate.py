"""List the bubbles of a source, as cycles of the twinned graph."""

from bubbles.drawing.graphs import is_drawn_whole
from bubbles.ui import frame, widgets
from bubbles.ui.player import show_player
from bubbles.ui.views import enumeration, shared

ABOUT = """Birmelé et al. (2012) turn bubbles into cycles. Each vertex v gets a **twin** v̄, each arc
a reversed copy between the twins, and a **swap arc** leads from v to v̄. A search then lists the
cycles through the source. It keeps a vertex **blocked** for as long as it cannot help."""

session = frame.enter()
shared.stop_if_empty(session)
with frame.toolbar("Enumerate", ABOUT):
    views = [shared.STEP_THROUGH, "Bubbles"]
    view = widgets.switch("View", "enumerate.view", views, views[not is_drawn_whole(session.graph)])
    source = shared.source_control(session)
    if view == "Bubbles":
        wanted = enumeration.filters(session)
        shared.decompose_button(session)

if view == "Bubbles":
    frame.live(enumeration.show, session, source, wanted)
else:
    show_player(session.graph, "enumerate", source=source)

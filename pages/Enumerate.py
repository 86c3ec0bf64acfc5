"""List the bubbles of a source, as cycles of the twinned graph."""

from bubbles.drawing.graphs import is_drawn_whole
from bubbles.ui import bubble_choice, frame, widgets
from bubbles.ui.pages.enumerate import bubble_list
from bubbles.ui.player import show_player

ABOUT = """Birmelé et al. (2012) turn bubbles into cycles. Each vertex v gets a **twin** v̄, each arc
a reversed copy between the twins, and a **swap arc** leads from v to v̄. A search then lists the
cycles through the source. It keeps a vertex **blocked** for as long as it cannot help."""

session = frame.enter()
bubble_choice.stop_if_empty(session)
with frame.toolbar("Enumerate", ABOUT):
    views = [bubble_choice.STEP_THROUGH, "Bubbles"]
    view = widgets.switch("View", "enumerate.view", views, views[not is_drawn_whole(session.graph)])
    if view == "Bubbles":
        source_slot = frame.slot()
        wanted = bubble_list.filters(session)
        button_slot = frame.slot()
    else:
        source = bubble_choice.starting_source(session)
        bubble_choice.source_control(session.graph, source, session.choose_source)

if view == "Bubbles":
    frame.live(bubble_list.show, session, wanted, source_slot, button_slot)
else:
    show_player(session.graph, "enumerate", source=source)

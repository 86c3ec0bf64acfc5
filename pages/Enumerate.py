"""Count the bubbles by their ends, and list those of a source as cycles of the twinned graph."""

from bubbles.ui import chrome
from bubbles.ui.pages import ends, enumeration
from bubbles.ui.widgets import bubble_choice, controls
from bubbles.ui.widgets.player import show_player

ABOUT = """Birmelé et al. (2012) turn bubbles into cycles. Each vertex v gets a **twin** v̄, each arc
a reversed copy between the twins, and a **swap arc** leads from v to v̄. A search then lists the
cycles through the source. It keeps a vertex **blocked** for as long as it cannot help.

Bubbles can be far too many to list. **Ends** counts them for each source and target, and shows the
shortest."""

session = chrome.enter()
bubble_choice.stop_if_empty(session)
opening = enumeration.opening_view(session)
with chrome.toolbar("Enumerate", ABOUT):
    view = controls.switch("View", "enumerate.view", enumeration.VIEWS, opening)
    if view == "Bubbles":
        source_slot = chrome.slot()
        wanted = enumeration.filters(session)
        button_slot = chrome.slot()
    elif view == "Ends":
        source_slot = chrome.slot()
    else:
        source = bubble_choice.starting_source(session)
        bubble_choice.source_control(session.graph, source, session.choose_source)

if view == "Bubbles":
    chrome.live(enumeration.show, session, wanted, source_slot, button_slot)
elif view == "Ends":
    chrome.live(ends.show, session, source_slot)
else:
    show_player(session.graph, "enumerate", source=source)

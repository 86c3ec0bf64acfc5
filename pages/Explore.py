"""Find your way in a graph of any size: see all of it, search it, repair it, and walk it."""

from bubbles.ui import chrome
from bubbles.ui.pages.explore import site_list, toolbar, view
from bubbles.ui.widgets.map.layers import current_segments

ABOUT = """
The map shows the whole graph. A segment is one line: its length shows its bases, and its width its
coverage. Superbubbles or sites are shaded, and one that is too small to see is folded into a bead.

A **site** (or snarl) is a piece that two segments cut off from the rest. Unlike a superbubble, it
may hold an inversion, a repeat or a dead end.

**Find** takes a part of a name, or bases on either strand. With a reference, it also takes a
position such as `chr6:31985000`, a range, or a gene.

**Repair** drops what you select, clips tips, pops bubbles and merges runs. **Walk** spells a walk
that you click or type, as FASTA.

In the **exact drawing**, the superbubbles around the chosen place are folded into single vertices,
and a click opens one. **×12** stands for twelve superbubbles in a row.
"""

session = chrome.enter()
site_list.adopt_sites_view(session)
with chrome.toolbar("Explore", ABOUT):
    mode = toolbar.mode_switch()
    toolbar.find_box(session)
    toolbar.colour_box(session, current_segments(session), mode)
    toolbar.path_menu(session)
    toolbar.options_menu(session)
view.show(session, mode)

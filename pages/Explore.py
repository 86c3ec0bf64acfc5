"""Find your way in a graph of any size: see all of it, search it, colour it, and zoom in."""

from bubbles.ui import frame
from bubbles.ui.map.layers import current_segments
from bubbles.ui.pages.explore import controls, view

ABOUT = """
The map shows the whole graph. A segment is one line: its length shows its bases, and its width its
coverage. Superbubbles or sites are shaded, and one that is too small to see is folded into a bead.

**Find** takes a part of a name, or bases on either strand. With a reference, it also takes a
position such as `chr6:31985000`, a range, or a gene.

In the **exact drawing**, the superbubbles around the chosen place are folded into single vertices,
and a click opens one. **×12** stands for twelve superbubbles in a row.
"""

session = frame.enter()
with frame.toolbar("Explore", ABOUT):
    controls.find_box(session)
    controls.colour_box(session, current_segments(session))
    controls.path_menu(session)
    controls.options_menu(session)
view.show(session)

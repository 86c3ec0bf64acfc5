"""The sizes and shades that a saved picture of a map shares with the map in the browser.

Sizes are in pixels, and a *scale* is in pixels for one unit of the layout. A *tint* is the share of
a colour that is mixed into that of the paper. An *area* marks a superbubble or a site.
"""

from __future__ import annotations

from typing import Any

from bubbles.core.words import BASE_UNITS

#: A segment's width is stored as a whole number, which is this at the typical coverage.
TYPICAL_WIDTH = 10
#: The width of a segment of typical coverage, in units of the layout.
SEGMENT_THICKNESS = 0.55
#: The width of a plain graph's point, as a share of the mean distance between points, and its
#: bounds in units of the layout.
POINT_SHARE = 0.25
POINT_BOUNDS = 0.1, 0.8
#: However far the view is zoomed out, a line keeps a width of
#: ``THINNEST_LINE - THINNER_BY_DECADE * log10(segments)``, clamped to the bounds.
THINNEST_LINE = 5.6
THINNER_BY_DECADE = 0.8
THINNEST_BOUNDS = 1.3, 3.6
#: From this scale on, segments and arcs show their directions.
ARROWS_FROM_SCALE = 7

#: A link between segments that is shorter than this is left out.
SHORTEST_LINK = 0.9
#: An arc that is shorter than this has no arrowhead.
SHORTEST_ARROW = 14
#: A link leaves along its segment for this share of its length, and at most for so many units.
CURVE_SHARE = 0.4
LONGEST_CURVE = 1.5
#: The dashes of a jump, which is a GFA file's J line, and the gaps between them.
JUMP_DASHES = 4, 5
JUMP_WIDTH = 1.5

#: An area is folded into a bead if the longer side of its box is shorter than this.
FOLDED_BELOW = 8
#: Beads that crowd are thinned out to about this distance.
BEAD_SPACING = 9
#: How far a round bead shows on each side of a line.
BEAD_RIM = 2.4
BEAD_TINT = 0.5
AREA_OPACITY = 0.22
#: A halo is a band under some segments. It is this many times as wide as a line, plus the margin.
HALO_FACTOR = 1.3
HALO_MARGIN = 9
#: The halo of an area that has no closed outline.
HALO_TINT = 0.3
#: The halo of segments that are pointed out, such as the selected ones.
GLOW_TINT = 0.65

#: The stripes of all paths together are this many times as wide as a line.
STRIPES_FACTOR = 1.4
#: Fewer stripes are no wider than if there were this many.
FEWEST_STRIPES = 3
NARROWEST_STRIPE = 2.6
STRIPE_GAP = 0.4
#: A leg has this share of a line's width.
LEG_SHARE = 0.6
THINNEST_LEG = 3.5
#: A gene's band lies this far beside its segments, and every other one a lane further out.
GENE_GAP = 8
GENE_LANE = 6
GENE_WIDTH = 3
#: Points of a walk that lie closer than this are left out.
FINEST_WALK = 2.5

#: The least distance between two ticks of the reference.
TICK_SPACING = 220
TICK_LENGTH = 6
SHORTEST_SCALE_BAR = 50
#: In letters.
LONGEST_LABEL = 40


def for_browser() -> dict[str, Any]:
    """All of the above, and the units of a length, by their names."""
    constants = {name: value for name, value in globals().items() if name.isupper()}
    return constants | {"BASE_UNITS": BASE_UNITS}

"""Find your way in a big graph: fold it, search it, colour it, and follow its paths."""

from functools import partial

import streamlit as st

from bubbles.ui import frame
from bubbles.ui.components import fill
from bubbles.ui.pages.explore import canvas, looks, panels
from bubbles.ui.pages.explore.tour import current_tour

ABOUT = """
A *chain* is a row of superbubbles in which each exit is the next entrance. Chains and superbubbles
are folded into single vertices, and a click opens one by a level. **×12** stands for twelve
superbubbles of a chain.

**Find** takes a part of a name, or bases on either strand, which may run across arcs.
"""

session = frame.enter()
with frame.toolbar("Explore", ABOUT):
    has_bases = "sequence" in session.graph.vertex_data
    text = looks.find_box(session, "name or sequence" if has_bases else "name")
    looks.look_controls(session)

if (tour := current_tour(session)) is None:
    st.stop()
hits = panels.find_hits(tour, text) if text else None
legs = panels.chosen_legs(tour)

# Paths need a wide table, and pangenomes are long and thin. Other graphs need the height.
if session.graph.paths:
    main, (listing, beside) = st.container(), st.columns([1, 2])
    height, list_height = fill(64, share=0.63), fill(64, share=0.37, least=190)
    room = canvas.WIDE
    with beside:
        panels.leg_table(tour, legs, list_height)
else:
    main, listing = st.columns([3, 1])
    height, list_height = fill(56), fill()
    room = canvas.UPRIGHT

with main:
    decorate = partial(looks.decorated, tour, legs)
    canvas.folded_picture(tour, "explore", height, decorate=decorate, room=room)
    with st.container(horizontal=True, vertical_alignment="center"):
        canvas.move_buttons(tour)
        if tour.leg < len(legs):
            panels.path_names(legs[tour.leg])
with listing:
    if hits is None:
        panels.superbubble_table(tour, list_height)
    else:
        panels.hit_table(tour, hits, list_height)

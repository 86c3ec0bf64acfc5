"""What was read, what looks wrong, and why two vertices are not a superbubble."""

import streamlit as st

from bubbles.ui import chrome
from bubbles.ui.pages.check import findings, repairs, why_not
from bubbles.ui.pages.explore.state import MODE, REPAIR
from bubbles.ui.widgets import controls

ABOUT = """
**Findings** lists what looks wrong in the file or its graph, the gravest first.

**Why not?** tests a pair of vertices. They are a *superbubble* if every path from the *entrance*
leads to the *exit*, no arc enters between them, there is no cycle, and no exit is nearer.
"""

session = chrome.enter()
with chrome.toolbar("Check", ABOUT):
    view = controls.switch("View", "check.view", ["Findings", "Why not?"])
    if view == "Findings":
        idle_arcs, more_cases = findings.finding_controls(session.graph)
    else:
        why_not.question_controls(session)
    repairs.undo_button(session)
    if st.button("Repair on the map", help="Drop a selection, pop bubbles and merge runs."):
        session.options[MODE] = REPAIR
        chrome.go_to("Explore")
    if session.sample and st.button("Upload a file"):
        session.options["graph.open"] = "Upload"
        chrome.go_to("Graph")

if not repairs.show_offer(session):
    if view == "Findings":
        findings.show_findings(session, idle_arcs, more_cases)
    else:
        why_not.show_why_not(session)

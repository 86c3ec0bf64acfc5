"""The sites of the open graph, and the one that is chosen."""

from __future__ import annotations

from bubbles.ui import jobs
from bubbles.ui.sites.reference import current_reference
from bubbles.ui.state import Session
from bubbles.variant_sites.finder import Sites, find_sites


def current_sites(session: Session) -> Sites | None:
    """None for a graph that has no strands, and until the job has ended."""
    graph = session.graph
    if graph.mirror is None:
        return None
    reference = current_reference(session)
    key = graph.fingerprint, reference and reference.name
    return jobs.run("Finding sites", find_sites, graph, reference, cache_key=key)


def choose_site(session: Session, start: int, end: int) -> None:
    """A site is kept as a superbubble is, by its ends, so that links and workspaces have it."""
    session.choose_superbubble(int(start), int(end))


def chosen_site(session: Session, sites: Sites) -> int | None:
    """The site that was chosen on any page, or else the innermost one at the chosen vertex."""
    vertices = session.focus or session.superbubble
    if not vertices:
        return None
    if len(vertices) == 2 and (row := sites.row_of(*vertices)) is not None:
        return row
    rows = sites.entered[vertices[0]], sites.holder[vertices[0]]
    return next((int(row) for row in rows if row >= 0), None)

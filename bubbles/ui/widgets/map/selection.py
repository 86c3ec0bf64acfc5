"""What a click on the map chooses, and how the session's selection is lit."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from bubbles.algorithms.segments import Segments
from bubbles.map.content import Light, glow, leg_lights
from bubbles.map.folding import Folding
from bubbles.ui import jobs
from bubbles.ui.state import Session
from bubbles.ui.widgets.map.layers import current_segments, guiding_reference
from bubbles.ui.widgets.map.settings import MapSettings
from bubbles.ui.widgets.sites.reference import current_sites
from bubbles.variant_sites.finder import Sites


@dataclass
class _Highlight:
    light: Light | None = None
    #: The selection with which the light was set. It goes out when another is made.
    focus: tuple[int, ...] = ()


@dataclass(frozen=True)
class MapSelection:
    """The session's selection, with what is needed to make sense of it."""

    session: Session
    segments: Segments
    folding: Folding
    #: The sites, if they are what the map marks.
    sites: Sites | None = None

    @property
    def vertex(self) -> int | None:
        """The vertex whose segment is chosen, if that is all."""
        focus = self.session.focus
        return focus[0] if len(focus) == 1 and self.session.bubble is None else None

    @property
    def superbubble(self) -> int | None:
        """The row in ``folding.superbubbles`` that is chosen, or that holds the chosen vertex."""
        ends = self.session.superbubble
        return None if ends is None else self.folding.row_of(*ends)

    @property
    def site(self) -> int | None:
        """The row in ``sites`` that is chosen, or that holds the chosen vertex or bubble."""
        focus = self.session.focus
        bubble = self.session.bubble
        if self.sites is None:
            return None
        if bubble is not None:
            # A bubble may share its ends with its site, but not the vertices of its longer leg.
            return next(iter(self.sites.around(max(bubble.legs, key=len)[1])), None)
        if len(focus) == 2:
            return self.sites.row_of(*focus)
        return next(iter(self.sites.around(focus[0])), None) if len(focus) == 1 else None

    @property
    def highlight(self) -> Light | None:
        state = self.session.page_state(_Highlight)
        return state.light if state.focus == self.session.focus else None

    def lights(self) -> list[Light]:
        session = self.session
        segments = self.segments
        if self.highlight is not None:
            return [self.highlight]
        if session.bubble is not None:
            return leg_lights(segments, session.bubble.legs)
        vertices: Sequence[int] = session.focus
        if len(vertices) == 2 and self.sites is not None and (site := self.site) is not None:
            vertices = self.sites.interior(site).tolist() or vertices
        elif session.focus == session.superbubble and (row := self.superbubble) is not None:
            vertices = self.folding.superbubbles.vertices(row)[1:-1].tolist() or vertices
        return [glow(segments, "selected", vertices, "yellow")] if vertices else []

    def choose_vertex(self, vertex: int) -> None:
        """The superbubble around it is chosen too, for the pages that show one."""
        found = self.folding.superbubbles
        row = self.folding.row_around(vertex)
        self.clear()
        self.session.choose_source(vertex)
        if row is not None:
            self.session.superbubble = int(found.entrance[row]), int(found.exit[row])

    def choose_area(self, entrance: int, exit_: int) -> None:
        """Choose a superbubble or a site by its ends."""
        self.clear()
        self.session.choose_superbubble(entrance, exit_)
        if self.folding.row_of(entrance, exit_) is None:
            self.session.superbubble = None

    def clear(self) -> None:
        self.session.bubble = None
        self.session.superbubble = None
        self.session.focus = ()
        self.session.page_state(_Highlight).light = None


def current_selection(session: Session) -> MapSelection:
    """Sites are marked if the user chose them, and by default where a reference guides the map."""
    segments = current_segments(session)
    mark = MapSettings(session).mark
    folding = jobs.require("Folding superbubbles", Folding, session.graph, budgeted=False)
    has_sites = mark == "sites" or (not mark and guiding_reference(session, segments) is not None)
    return MapSelection(session, segments, folding, current_sites(session) if has_sites else None)


def highlight(session: Session, light: Light) -> None:
    """Light something on the map, and fly there. It stays lit until the selection changes."""
    state = session.page_state(_Highlight)
    state.light = light
    state.focus = session.focus
    MapSettings(session).fly_to_selection()

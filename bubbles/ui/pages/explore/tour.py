"""Where one user is in the folded graph, how they got there, and the moves that they can make."""

from __future__ import annotations

from dataclasses import dataclass, field

import numpy as np

from bubbles.algorithms.folding import Folding, Node, Place, Span, View
from bubbles.ui import jobs
from bubbles.ui.state import Session

_MOST_REMEMBERED = 50
_MOST_OPENED = 300
_MOST_FOCUSED = 40


@dataclass
class Tour:
    session: Session
    folding: Folding
    places: list[Place]
    #: The session's selection as this page last saw it. Any other was made elsewhere.
    selection: object = None
    #: The walk that a search found.
    hit: tuple[int, ...] = ()
    #: The chosen row of the table of legs.
    leg: int = 0
    #: The view of the present place, once it is made.
    views: dict[Place, View] = field(default_factory=dict)

    @property
    def place(self) -> Place:
        return self.places[-1]

    @property
    def view(self) -> View:
        if self.place not in self.views:
            self.views = {self.place: self.folding.view(self.place)}
        return self.views[self.place]

    @property
    def has_folds(self) -> bool:
        return any(node.links for node in self.view.nodes)

    @property
    def can_fold(self) -> bool:
        """Whether anything in view lies in a fold that is open."""
        return any(self.folding.node_at(node.first, Place()) != node for node in self.view.nodes)

    def go(self, place: Place) -> None:
        if place != self.place:
            place = place._replace(opened=place.opened[-_MOST_OPENED:])
            self.places = [*self.places[-_MOST_REMEMBERED:], place]
        self.selection, self.hit, self.leg = _selection(self.session), (), 0

    def back(self) -> None:
        self.places = self.places[:-1] or self.places

    def fold_all(self) -> None:
        self.session.superbubble, self.session.bubble, self.session.focus = None, None, ()
        self.go(Place())

    def open_level(self) -> None:
        folds = [node[:2] for node in self.view.nodes if node.links]
        self.go(self.place._replace(opened=(*self.place.opened, *folds), steps=None))

    def widen(self, by: int) -> None:
        steps = self.view.steps if self.place.steps is None else self.place.steps
        hit = self.hit
        self.go(self.place._replace(steps=max(steps + by, 0)))
        self.hit = hit

    def set_folded(self, is_folded: bool) -> None:
        self.go(self.place._replace(is_folded=is_folded, steps=None))

    def click(self, node: Node) -> None:
        """Open a fold, or move to a vertex and choose the superbubble around it."""
        folding = self.folding
        if len(node.links) == 1:
            self.show_row(int(folding.rows[node.links[0]]))
        elif node.links:
            self.session.superbubble, self.session.bubble = None, None
            self.session.focus = folding.ends(node)
            self.go(self.place.opening(node[:2], *folding.spans_of(folding.ends(node))))
        else:
            self.show_vertices((int(folding.order[node.first]),))

    def show_row(self, row: int) -> None:
        found = self.folding.superbubbles
        self.session.bubble = None
        self.session.choose_superbubble(int(found.entrance[row]), int(found.exit[row]))
        self.go(self.place.opening(*self.folding.spans_of_row(row)))

    def show_vertices(self, vertices: tuple[int, ...]) -> None:
        found, row = self.folding.superbubbles, self.folding.row_around(vertices[0])
        self.session.bubble = None
        self.session.choose_source(vertices[0])
        self.session.superbubble = (
            None if row is None else (int(found.entrance[row]), int(found.exit[row]))
        )
        place = self.place if row is None else self.place.opening(*self.folding.spans_of_row(row))
        self.go(place.opening(*self.folding.spans_of(vertices[:_MOST_FOCUSED])))

    def show_hit(self, vertices: tuple[int, ...]) -> None:
        self.show_vertices(vertices)
        self.hit = vertices

    def chosen_row(self) -> int | None:
        found = self.folding.superbubbles
        entrance, exit_ = self.session.superbubble or (-1, -1)
        rows = np.flatnonzero((found.entrance == entrance) & (found.exit == exit_))
        return int(rows[0]) if len(rows) else None

    def follow_session(self) -> None:
        """Move to what was chosen on another page."""
        session, row = self.session, self.chosen_row()
        if self.selection == _selection(session):
            return
        spans: tuple[Span, ...] = self.folding.spans_of(session.focus[:_MOST_FOCUSED])
        if session.bubble is not None:
            spans = self.folding.spans_of(session.bubble.vertices[:_MOST_FOCUSED])
        elif row is not None and session.focus == session.superbubble:
            spans = self.folding.spans_of_row(row)
        self.go(self.place.opening(*spans) if spans else self.place)


@dataclass
class ExploreState:
    tour: Tour | None = None
    #: What the Find box holds, and the text to whose first hit the picture has moved.
    find: str = ""
    searched: str = ""
    #: The name of the path that is lit.
    path: str | None = None


def current_tour(session: Session) -> Tour | None:
    """None while the graph is still being folded, with the progress shown."""
    page = session.page_state(ExploreState)
    if page.tour is None:
        folding = jobs.run("Folding superbubbles", Folding, session.graph)
        if folding is None:
            return None
        page.tour = Tour(session, folding, [folding.overview()])
    page.tour.follow_session()
    return page.tour


def _selection(session: Session) -> object:
    return session.focus, session.superbubble, session.bubble

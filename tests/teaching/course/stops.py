"""The built-in stops, in the terms in which their texts speak: by name."""

from functools import cached_property
from itertools import pairwise

import networkx as nx

from bubbles.core.bubble import Bubble
from bubbles.core.graph import Graph
from bubbles.teaching.course.reader import built_in_lessons
from tests import brute_force

#: The slugs of the stops whose claims some test asserts.
CLAIMED = set()


def bubble(text):
    legs = [leg.split() for leg in text.split(",")]
    return Bubble(*legs) if len(legs) == 2 else Bubble(legs[0][:1], legs[0])


def arcs(text):
    return {arc for path in text.split(",") for arc in pairwise(path.split())}


def claims_of(*slugs):
    """Make a test of a function that takes these stops."""
    CLAIMED.update(slugs)

    def test_of(check):
        def test():
            check(*map(ShownStop, slugs))

        return test

    return test_of


class NamedGraph:
    """A graph, with the answers of brute force by name."""

    def __init__(self, graph):
        self.graph, self.name = graph, graph.names.__getitem__
        in_order = [(self.name(tail), self.name(head)) for tail, head in graph.arcs()]
        self.arcs, self.networkx = set(in_order), nx.DiGraph(in_order)
        self.n, self.m = graph.vertex_count, graph.arc_count

    def named(self, bubbles):
        return {each.map(self.name) for each in bubbles}

    @cached_property
    def bubbles(self):
        return self.named(brute_force.bubbles(self.graph))

    @cached_property
    def cycles(self):
        return self.named(brute_force.cycles(self.graph))

    @cached_property
    def shortest_path_generator(self):
        return self.named(brute_force.shortest_path_generator(self.graph))

    def is_generated_by(self, some):
        every = self.bubbles | self.cycles
        return brute_force.span(some, every) == every

    def paths(self, first, last):
        """The paths between two vertices, the shortest first."""
        found = brute_force.simple_paths(self.graph, self.graph.vertex(first))
        ranked = sorted(found, key=lambda path: (len(path), path))
        return [" ".join(map(self.name, path)) for path in ranked if self.name(path[-1]) == last]

    def size(self, named):
        """What orders bubbles in Definition 2 of Acuña et al. (2017)."""
        return sorted(((len(leg), leg) for leg in named.map(self.graph.vertex).legs), reverse=True)

    def reach(self, vertex):
        return {vertex} | nx.descendants(self.networkx, vertex)

    def superbubbles(self, weak=False):
        return self._regions(brute_force.superbubbles(self.graph, weak))

    def superbubbloids(self):
        return self._regions(brute_force.superbubbloids(self.graph))

    def _regions(self, found):
        return {
            " ".join(map(self.name, ends)): set(map(self.name, inside))
            for ends, (inside, _) in found.items()
        }


class ShownStop:
    def __init__(self, slug):
        stops = (stop for lesson in built_in_lessons() for stop in lesson.stops)
        (self.stop,) = [stop for stop in stops if stop.slug == slug]
        self.run = self.stop.run
        self.text = " ".join(paragraph.text for paragraph in self.stop.text)

    def graph(self, picture=0):
        """The graph of the run, or the one that a picture shows."""
        if self.run:
            return NamedGraph(self.run.graph.graph)
        ids, ends = self.stop.pictures[picture].nameable
        names = {number: name for name, number in ids.items() if number >= 0}
        named = ((names[tail], names[head]) for tail, head in ends)
        return NamedGraph(Graph.from_arcs(named, names.values()))

    def styled(self, *styles, picture=0):
        """The vertices, and the arcs as pairs, that have one of these styles in a picture."""
        scene = self.stop.pictures[picture].scene
        label = {vertex.id: vertex.label for vertex in scene.vertices}

        def has(item):
            return not set(styles).isdisjoint(item.style.split())

        return (
            {vertex.label for vertex in scene.vertices if has(vertex)},
            {(label[arc.tail], label[arc.head]) for arc in scene.arcs if has(arc)},
        )

    def lit(self, picture=0):
        """The arcs of the bubble or cycle that a picture shows."""
        return self.styled("leg1", "leg2", "cycle", "swapped", "closing", picture=picture)[1]

    def lights(self, words, picture=0):
        """What some words of the text light, by name: vertices, and arcs."""
        pieces = (piece for paragraph in self.stop.text for piece in paragraph.pieces)
        lights = (piece.lights or {} for piece in pieces if piece.text == words)
        vertices, ends = next(each[picture] for each in lights if picture in each)
        if self.run:
            name = self.run.show.traces[picture].story.names
        else:
            name = {v: n for n, v in self.stop.pictures[picture].nameable.ids.items()}
        return {name[v] for v in vertices}, {(name[u], name[v]) for u, v in ends}

    def table(self, picture=0):
        """A table's rows by their first cells, each as its cells by heading."""
        table = self.stop.pictures[picture].views["table"]
        return {row[0]: dict(zip(table["headings"], row, strict=True)) for row in table["rows"]}

    def having(self, style, run=-1, step=None):
        """The vertices that have a style at the opening step of a run, or at another."""
        trace = self.run.show.traces[run]
        state = trace.state_at(self.run.step if step is None else step)
        return {
            trace.story.names[item]
            for (layer, item), value in state.items()
            if layer == "vertex" and style in value.split()
        }

    def changes(self, first=None):
        """Each change of a vertex's style after the opening step: its name, before and after."""
        trace = self.run.show.traces[-1]
        return [
            (trace.story.names[item], before, after)
            for step in trace.steps[self.run.step + 1 if first is None else first :]
            for (layer, item), before, after in step.changes
            if layer == "vertex"
        ]

    def leaves(self):
        """The bubbles into which a run decomposes its own."""
        nodes = self.run.show.traces[0].outputs
        return self.graph().named(node.bubble for node in nodes if not node.chords)

    def outputs(self, run=-1):
        return self.graph().named(self.run.show.traces[run].outputs)

"""All that a new algorithm needs, to be played: a procedure, a story and a catalogue entry."""

from bubbles.textbook.catalogue import Algorithm
from bubbles.textbook.steps import Meaning, Panel, PanelRow, StepEvent, listing
from bubbles.textbook.story import Story


def reach(graph, source, tell):
    yield tell.began()
    found = [source]
    for vertex in found:
        yield tell.reached(vertex)
        found += [head for head in graph.successors(vertex) if head not in found]


class ReachStory(Story):
    title = "Reach"
    code = listing("""
        start | REACH(s)
        mark  |   mark each vertex found, and follow its arcs
    """)
    panels = (Panel("found", "Found", "chips"),)
    events = (StepEvent("output", "output", "source"),)
    meanings = (Meaning("source", "reached", "has been reached."),)

    def began(self):
        self.open_graph()
        return self.step("start", "Nothing is marked yet.")

    def reached(self, vertex):
        self.vertex(vertex, "source")
        self.append("found", PanelRow(self.names[vertex]))
        return self.step("mark", f"{self.names[vertex]} is reached.", "output", output=vertex)


def start(graph, options):
    story = ReachStory(graph)
    return story, reach(graph, options.source, story)


ENTRY = Algorithm("Reach", start, takes=("source",))

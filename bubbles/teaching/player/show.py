"""A show: one run of an algorithm, or a broken variant beside the true one, ready to play."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

from bubbles.core import limits
from bubbles.core.errors import OptionError
from bubbles.core.graph import Graph
from bubbles.drawing.scene import Point
from bubbles.teaching.player import choices
from bubbles.textbook.catalogue import Options, algorithm_named, run, variant_named
from bubbles.textbook.glossary import paper_of
from bubbles.textbook.trace import Trace


@dataclass(frozen=True)
class Show:
    #: The true run, and then the broken one if there is any.
    traces: tuple[Trace, ...]
    #: What was left out, of the graph or of the run.
    notices: tuple[str, ...]
    #: What the broken run loses, or "" if nothing on this graph.
    cost: str = ""
    #: Where the user has put the vertices, if anywhere.
    positions: Mapping[int, Point] | None = None
    #: The paper that the narration cites, as a key of the glossary.
    paper: str = ""

    @property
    def title(self) -> str:
        return self.traces[-1].story.title

    @property
    def length(self) -> int:
        return max(len(trace.steps) for trace in self.traces)

    @property
    def parting(self) -> int | None:
        """The first step at which two runs differ."""
        pairs = zip(self.traces[0].steps, self.traces[-1].steps, strict=False)
        differing = (
            index
            for index, (true, broken) in enumerate(pairs)
            if true.line != broken.line or true.changes != broken.changes
        )
        return next(differing, None)

    def check_step(self, step: int) -> int:
        if not 0 <= step < self.length:
            raise OptionError(f"There is no step {step}. Choose one from 0 to {self.length - 1}.")
        return step


def prepare(
    graph: Graph,
    algorithm: str,
    options: Options,
    variant: str = "",
    positions: Mapping[int, Point] | None = None,
) -> Show:
    """Run an algorithm for the player. A missing source or bubble is chosen to be telling."""
    takes = algorithm_named(algorithm).takes
    broken = variant_named(algorithm, variant) if variant else None
    if "bubble" not in takes:
        options = options._replace(bubble=None)
    notices = []
    if not choices.is_playable(graph):
        whole = graph.vertex_count
        positions = None
        graph, options = choices.playable_part(graph, options)
        notices.append(
            f"The graph is too big to play whole, so this run takes {graph.vertex_count} of its "
            f"{whole:,} vertices as a graph of their own. Its results hold for that part only."
        )
    if "source" in takes and options.source is None:
        choose = choices.vertex_on_cycles if algorithm == "johnson" else choices.telling_source
        options = options._replace(source=choose(graph))
    if "bubble" in takes and options.bubble is None:
        options = options._replace(bubble=choices.telling_bubble(graph, options))
    variants = ["", variant] if variant else [""]
    most = max(1, limits.TRACE_STEPS.value // len(variants))
    traces = [run(graph, algorithm, options, name, most) for name in variants]
    notices += dict.fromkeys(trace.notice for trace in traces if trace.is_cut)
    cost = broken.cost(*traces) if broken else ""
    return Show(tuple(traces), tuple(notices), cost, positions, paper_of(algorithm, options.method))

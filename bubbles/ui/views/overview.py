"""The graph with a bubble lit, and its summary."""

from __future__ import annotations

import numpy as np

from bubbles.algorithms.components import strong_components, weak_components
from bubbles.algorithms.enumeration import count_bubbles
from bubbles.algorithms.superbubbles import find_superbubbles
from bubbles.core.graph import Graph
from bubbles.ui import jobs, samples, widgets
from bubbles.ui.components import fill
from bubbles.ui.picture import picture, session_scene
from bubbles.ui.state import Session
from bubbles.ui.views.shared import start_with_a_bubble, why_no_bubble

# With up to this many arcs, even the densest graph's bubbles are counted at once.
_COUNTED_ARCS = 36


def show(session: Session) -> None:
    searched = start_with_a_bubble(session)
    scene = session_scene(session.bubble).with_bubble(session.bubble)
    title, hint = session.name, "Click a vertex to light a bubble that starts there."
    if session.sample:
        sample = samples.sample(session.sample)
        title, hint = sample.title, sample.teaches
    if session.bubble is None and session.source is not None:
        scene = scene.styled({session.source: "source"})
        if searched and not (
            session.sample and sample.source == session.graph.names[session.source]
        ):
            hint = why_no_bubble(session.graph, session.source)
    picture(
        scene, "graph", title=title, hint=hint, height=fill(58), on_vertex=session.choose_source
    )


def show_summary(graph: Graph) -> None:
    if figures := jobs.run("Summing up", _summary, graph):
        widgets.figures(figures)


def _summary(graph: Graph) -> dict[str, int | str]:
    counts = {"vertex": graph.vertex_count, "arc": graph.arc_count}
    if graph.arc_count <= _COUNTED_ARCS:
        counts["bubble"] = count_bubbles(graph)
    counts |= {
        "superbubble": len(find_superbubbles(graph)),
        "component": len(np.unique(weak_components(graph))),
        "source": int((graph.in_degrees == 0).sum()),
        "sink": int((graph.out_degrees == 0).sum()),
    }
    if graph.mirror is not None:
        counts["segment"] = graph.vertex_count // 2
    figures: dict[str, int | str] = {
        noun if count == 1 else "vertices" if noun == "vertex" else f"{noun}s": count
        for noun, count in counts.items()
    }
    strong = strong_components(graph)
    is_cyclic = (strong[graph.tails] == strong[graph.heads]).any()
    return figures | {"has a cycle": "yes" if is_cyclic else "no"}

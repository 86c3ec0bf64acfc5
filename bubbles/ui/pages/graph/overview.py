"""The graph with a bubble lit, and its summary."""

from __future__ import annotations

import numpy as np

from bubbles.algorithms.components import strong_components, weak_components
from bubbles.algorithms.enumeration.bubbles import count_bubbles
from bubbles.algorithms.superbubbles.scan import find_superbubbles
from bubbles.core.graph import Graph
from bubbles.ui import jobs, samples, widgets
from bubbles.ui.bubble_choice import start_with_a_bubble, why_no_bubble
from bubbles.ui.components import fill
from bubbles.ui.picture import picture, session_scene
from bubbles.ui.state import Session

# With up to this many arcs, even the densest graph's bubbles are counted at once.
_COUNTED_ARCS = 36


def title_of(session: Session) -> str:
    if session.sample:
        return samples.sample(session.sample).title
    return f"{session.name}, repaired" if session.is_repaired else session.name


def show(session: Session) -> None:
    graph, source = session.graph, session.source
    has_searched = start_with_a_bubble(session)
    sample = samples.sample(session.sample) if session.sample else None
    scene = session_scene(session.bubble).with_bubble(session.bubble)
    hint = sample.teaches if sample else "Click a vertex to light a bubble that starts there."
    if session.bubble is None and source is not None:
        scene = scene.styled({source: "source"})
        is_its_point = sample and sample.source == graph.names[source]
        if has_searched and not is_its_point:
            hint = why_no_bubble(graph, source)
    title = title_of(session)
    picture(
        scene, "graph", title=title, hint=hint, height=fill(58), on_vertex=session.choose_source
    )


def show_summary(graph: Graph) -> None:
    if counts := jobs.run("Summing up", _summary, graph):
        widgets.counts(counts)


def _summary(graph: Graph) -> dict[str, int]:
    counts = {"vertex": graph.vertex_count}
    if graph.mirror is not None:
        counts["segment"] = graph.vertex_count // 2
    counts["arc"] = graph.arc_count
    if graph.arc_count <= _COUNTED_ARCS:
        counts["bubble"] = count_bubbles(graph)
    strong = strong_components(graph)
    cyclic = np.unique(strong[graph.tails][strong[graph.tails] == strong[graph.heads]])
    return counts | {
        "superbubble": len(find_superbubbles(graph)),
        "component": len(np.unique(weak_components(graph))),
        "source": int((graph.in_degrees == 0).sum()),
        "sink": int((graph.out_degrees == 0).sum()),
        "cyclic part" if len(cyclic) else "cycle": len(cyclic),
    }

"""The styles of a run, its stages laid out as scenes, and the scene of one step."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from bubbles.drawing.layout import laid_out
from bubbles.drawing.mirror import twinned_scene
from bubbles.drawing.palette import Style
from bubbles.drawing.scene import Arc, Caption, Ends, LegendEntry, Point, Scene, Vertex
from bubbles.drawing.wrapping import fitted_scale, wrapped
from bubbles.textbook.steps import ARC, LIT_ARC, LIT_VERTEX, NOTE, STAGE, VERTEX, Key, Stage
from bubbles.textbook.story import Story

#: What is beside the point gets a thin line. The palette's faint one is too hard to read.
FADED = {"faded": Style(width=0.7)}
STYLES = {
    **FADED,
    # Searches.
    "free": Style(),
    "goal": Style(colour="green", tint=0, width=2.2, ring=True),
    "leaving": Style(colour="green", tint=0.25, width=3, shape="box"),
    "freed": Style(halo="green"),
    "walked": Style(colour="blue", width=3, opacity=1),
    "looked": Style(halo="yellow", opacity=1),
    "releasing": Style(colour="green", width=3, dash=(2, 5), hollow=True, opacity=1),
    "open": Style(colour="orange", width=3, dash=(10, 6), hollow=True, opacity=1),
    "second": Style(halo="orange"),
    "branch": Style(colour="ink", width=2.4, dash=()),
    "scanned": Style(colour="muted", tint=0.22, width=1.8),
    "dashed": Style(dash=(7, 7)),
    # Verdicts.
    "kept": Style(colour="green", width=2.4, dash=(7, 6)),
    "removed": Style(colour="vermilion", width=2, dash=(2, 5), hollow=True, opacity=1),
    "weak": Style(colour="vermilion", width=2.4, dash=(6, 5), opacity=1),
    "aside": Style(colour="line", tint=0),
    "waiting": Style(colour="purple", tint=0.12),
    # Components.
    "part1": Style(colour="orange", width=2, shape="hexagon"),
    "part2": Style(colour="blue", width=2, shape="box"),
    "part3": Style(colour="green", width=2, shape="diamond"),
    # What the words of a lesson point at. A step's own light is yellow.
    "pointed": Style(halo="orange"),
    # Asking why, and the quiz.
    "asked": Style(halo="sky"),
    "wall": Style(halo="vermilion"),
    "probed": Style(halo="sky", opacity=1),
    "right": Style(halo="green"),
    "wrong": Style(halo="vermilion"),
}


# The room for the graph on a laptop's screen, in pixels.
_PANE = 700, 420
# Down to this scale a pane shows all of a graph with short names: see camera.js.
_LEAST_WHOLE_SCALE = 0.53
_LONG_NAME = 10


def arc_key(ends: Ends) -> str:
    """The name of an arc in the browser."""
    return f"{ends[0]}>{ends[1]}"


def stage_scenes(story: Story, positions: Mapping[int, Point] | None = None) -> list[Scene]:
    """Each stage with no styles. It holds all that will ever appear, so that nothing moves."""
    legend = tuple(
        LegendEntry(meaning.style, meaning.label, is_arc=not meaning.sentence)
        for meaning in story.meanings
        if meaning.label
    )
    scenes = (_bare(story, stage, positions) for stage in story.stages)
    return [replace(scene, styles=STYLES, legend=legend) for scene in scenes]


def scene_at(story: Story, scenes: list[Scene], state: Mapping[Key, Any]) -> Scene:
    """The picture in one state. ``pane.js`` lays styles in the same way."""
    stage = story.stages[state[STAGE]]

    def styles(given: Mapping[Any, str], layer: str, lit: str) -> dict[Any, str]:
        return {
            item: f"{state.get((layer, item), style)} {state.get((lit, item), '')}"
            for item, style in given.items()
        }

    return scenes[state[STAGE]].styled(
        styles(stage.vertices, VERTEX, LIT_VERTEX),
        styles(stage.arcs, ARC, LIT_ARC),
        {vertex: state.get((NOTE, vertex), "") for vertex in stage.vertices},
    )


def _best_fitting(stage: Stage, positions: Mapping[int, Point] | None) -> Scene:
    """The stage from left to right, or downwards if its long names then fit a pane better."""
    vertices = [Vertex(vertex, label) for vertex, label in stage.labels.items()]
    arcs = [Arc(*ends) for ends in stage.arcs]
    scene = _in_rows(laid_out(vertices, arcs, positions=positions), positions)
    if all(len(label) <= _LONG_NAME for label in stage.labels.values()):
        return scene
    downwards = laid_out(vertices, arcs, direction="TB", positions=positions)
    return max(scene, downwards, key=lambda each: min(fitted_scale(each, _PANE), 1))


def _in_rows(scene: Scene, positions: Mapping[int, Point] | None) -> Scene:
    """Wound into rows if a pane then holds it all. Else one row is easier to follow along."""
    if positions or not all(arc.curve for arc in scene.arcs):
        return scene
    wound = wrapped(scene, *_PANE, below=_LEAST_WHOLE_SCALE)
    return wound if fitted_scale(wound, _PANE) >= _LEAST_WHOLE_SCALE else scene


def _bare(story: Story, stage: Stage, positions: Mapping[int, Point] | None) -> Scene:
    if not stage.mirrors:
        return _best_fitting(stage, positions)
    count = story.graph.vertex_count
    upper = laid_out(
        (Vertex(vertex, stage.labels[vertex]) for vertex in range(count)),
        (Arc(*ends) for ends in story.graph.arcs()),
        positions=positions,
    )
    source = next((head for tail, head in stage.arcs if stage.mirrors.get(tail) == head), 0)
    has_removed_arcs = any((tail, source) in stage.arcs for tail in range(count))
    in_one_row = twinned_scene(upper, count, source, every_arc=has_removed_arcs)
    scene = _in_rows(in_one_row, positions)
    if scene is in_one_row:
        left, top, _, bottom = upper.bounds()
        middle = (top + bottom) / 2 + 4
        first = 0
    else:
        first = min(upper.vertices, key=lambda vertex: vertex.x).id
        left = scene.bounds()[0]
        middle = scene.vertices[first].y
    axis = (scene.vertices[first].y + scene.vertices[count + first].y) / 2
    return replace(
        scene,
        captions=(Caption("G", left - 30, middle), Caption("twins", left - 30, 2 * axis - middle)),
        vertices=tuple(v._replace(style="") for v in scene.vertices if v.id in stage.vertices),
        arcs=tuple(arc._replace(style="") for arc in scene.arcs if arc[:2] in stage.arcs),
    )

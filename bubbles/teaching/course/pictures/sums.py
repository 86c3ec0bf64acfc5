"""Two bubbles beside their sum, and a bubble beside the two into which it splits."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace

from bubbles.algorithms.generators.sums import UndefinedSumError, bubble_sum
from bubbles.core.bubble import Bubble
from bubbles.drawing.scene import Scene
from bubbles.teaching.course.fields import Fields
from bubbles.teaching.course.lesson import PlacedGraph, StillPicture
from bubbles.teaching.course.pictures.graphs import bare_scene, nameable_in, read_bubble, rest_faded


def sum_pictures(fields: Fields, placed: PlacedGraph) -> list[StillPicture]:
    """B₁, B₂, and the arcs that lie in just one of them, whether or not those form a bubble."""
    bare = bare_scene(placed)
    one, other = _read_terms(fields, "sum", placed)
    scenes = _term_scenes(bare, one, other)
    try:
        total = bare.with_bubble(bubble_sum(one, other))
        scenes["B₁ Δ B₂"] = _with_legend(total, cycle="a degenerate bubble")
    except UndefinedSumError as undefined:
        faults = dict.fromkeys(undefined.vertices, "fault")
        left = bare.styled(faults, dict.fromkeys(one.arcs ^ other.arcs, "cycle"))
        scenes["What is left is no bubble"] = _with_legend(
            left, cycle="in just one", fault="at fault"
        )
    return _pictures(placed, scenes)


def split_pictures(fields: Fields, placed: PlacedGraph) -> list[StillPicture]:
    """A sum the other way round: B with the arcs that split it, and then B₁ and B₂."""
    bare = bare_scene(placed)
    one, other = _read_terms(fields, "split", placed)
    with fields.blaming("split"):
        whole = _with_shared_arcs(bare.with_bubble(bubble_sum(one, other)), one, other)
    scenes = {"B = B₁ Δ B₂": _with_legend(whole, chord="splits B")}
    return _pictures(placed, scenes | _term_scenes(bare, one, other))


def _read_terms(fields: Fields, key: str, placed: PlacedGraph) -> list[Bubble[int]]:
    texts = fields.texts(key)
    if len(texts) != 2:
        raise fields.error(f"a {key} has two bubbles", 'Write ["s a t, s t", "s b t, s t"].', key)
    return [read_bubble(fields, key, placed.graph, text) for text in texts]


def _term_scenes(bare: Scene, one: Bubble[int], other: Bubble[int]) -> dict[str, Scene]:
    return {
        name: _with_legend(_with_shared_arcs(bare.with_bubble(term), one, other), chord="in both")
        for name, term in (("B₁", one), ("B₂", other))
    }


def _with_shared_arcs(scene: Scene, one: Bubble[int], other: Bubble[int]) -> Scene:
    return scene.styled(arcs=dict.fromkeys(one.arcs & other.arcs, "chord"))


def _with_legend(scene: Scene, **words: str) -> Scene:
    """List only these styles. A bubble's own would be repeated under all three pictures."""
    entries = (entry for entry in scene.legend_entries() if entry.style in words)
    return replace(scene, legend=tuple(e._replace(text=words[e.style]) for e in entries))


def _pictures(placed: PlacedGraph, scenes: Mapping[str, Scene]) -> list[StillPicture]:
    return [
        StillPicture(nameable_in(scene, list(placed.graph.names)), caption, rest_faded(scene))
        for caption, scene in scenes.items()
    ]

"""The scenes of the k-mer lesson: every k-mer, and the unitigs that they compact into."""

from __future__ import annotations

from dataclasses import replace

from bubbles.drawing.layout import laid_out
from bubbles.drawing.palette import Style
from bubbles.drawing.scene import Arc, LegendEntry, Scene, Vertex
from bubbles.splicing.debruijn.lesson import KmerGraph

_STYLES = {
    "only0": Style("only in sequence 1", "blue", width=2.2),
    "only1": Style("only in sequence 2", "orange", width=2.2, shape="box"),
    "only2": Style("only in sequence 3", "green", width=2.2, shape="hexagon"),
    "only3": Style("only in sequence 4", "purple", width=2.2, shape="octagon"),
    "shared": Style("in several"),
}


def kmer_scene(lesson: KmerGraph) -> Scene:
    return _scene(lesson, [[vertex] for vertex in range(lesson.graph.vertex_count)])


def unitig_scene(lesson: KmerGraph) -> Scene:
    return _scene(lesson, lesson.unitigs)


def _scene(lesson: KmerGraph, paths: list[list[int]]) -> Scene:
    """A vertex for each path of k-mers."""
    vertices = []
    for number, path in enumerate(paths):
        holders = sorted(frozenset().union(*(lesson.holders[kmer] for kmer in path)))
        style = f"only{holders[0]}" if len(holders) == 1 else "shared"
        tooltip = f"{lesson.spell(path)}\nin sequence {', '.join(str(at + 1) for at in holders)}"
        vertices.append(Vertex(number, lesson.spell(path), style, tooltip=tooltip))
    starting = {path[0]: number for number, path in enumerate(paths)}
    arcs = [
        Arc(number, starting[head])
        for number, path in enumerate(paths)
        for head in lesson.graph.successors(path[-1])
    ]
    used = {vertex.style for vertex in vertices}
    legend = tuple(LegendEntry(name, _STYLES[name].meaning) for name in _STYLES if name in used)
    return replace(laid_out(vertices, arcs), styles=_STYLES, legend=legend)

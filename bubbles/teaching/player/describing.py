"""A picture in words, for a reader who cannot see it."""

from __future__ import annotations

from bubbles.drawing.palette import STYLES
from bubbles.drawing.scene import Scene


def described(scene: Scene) -> str:
    """Its arcs, then all that has each marked style, then its notes.

    >>> from bubbles.drawing.scene import Arc, Vertex
    >>> described(Scene((Vertex(0, "s", "source"), Vertex(1, "t", note="last")), (Arc(0, 1),)))
    'A graph with the arcs s → t. Source: s. Notes: t (last).'
    """
    names = {vertex.id: vertex.label for vertex in scene.vertices}
    arcs = [(f"{names[arc.tail]} → {names[arc.head]}", arc.style.split()) for arc in scene.arcs]
    vertices = [(vertex.label, vertex.style.split()) for vertex in scene.vertices]
    if arcs:
        sentences = [f"A graph with the arcs {', '.join(name for name, _ in arcs)}."]
    else:
        sentences = [f"A graph with no arcs, and the vertices {', '.join(names.values())}."]
    # A picture may leave its legend out, but not its marks.
    meanings = {name: style.meaning for name, style in STYLES.items() if style.meaning}
    meanings |= {entry.style: entry.text for entry in scene.legend_entries()}
    for style, meaning in meanings.items():
        if marked := [name for name, styles in (*vertices, *arcs) if style in styles]:
            sentences.append(f"{meaning[0].upper()}{meaning[1:]}: {', '.join(marked)}.")
    if notes := [f"{vertex.label} ({vertex.note})" for vertex in scene.vertices if vertex.note]:
        sentences.append(f"Notes: {', '.join(notes)}.")
    return " ".join(sentences)

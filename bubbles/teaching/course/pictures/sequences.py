"""The picture of two sequences: their letters, their k-mers, or their de Bruijn graph."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from bubbles.drawing.scene import Scene
from bubbles.splicing.debruijn.lesson import MOST_BASES, KmerGraph, kmer_lesson, kmers_of
from bubbles.splicing.figure.kmers import kmer_scene
from bubbles.teaching.course.fields import Fields
from bubbles.teaching.course.lesson import PlacedGraph, StillPicture
from bubbles.teaching.course.notation import DIFFERENCE, Nameable
from bubbles.teaching.course.pictures.graphs import bare_scene

#: The id of the letters in which the sequences differ.
_DIFFERENCE_ID = -1
_SHOWN = "letters", "kmers", "graph", "bubble"


def sequence_picture(fields: Fields) -> StillPicture:
    fields.allow("caption", "sequences", "k", "show")
    sequences = [sequence.upper() for sequence in fields.texts("sequences")]
    if len(sequences) != 2 or not all(
        each.isascii() and each.isalpha() and 2 <= len(each) <= MOST_BASES for each in sequences
    ):
        cause = f"sequences must be two words of 2 to {MOST_BASES} letters"
        raise fields.error(cause, key="sequences")
    k = fields.number("k", 3, 2, min(map(len, sequences)))
    show = fields.choice("show", _SHOWN, "graph")
    built = kmer_lesson(sequences, k)
    graph = built.graph
    ids = {kmer: number for number, kmer in enumerate(graph.names)}
    scene = _graph_scene(built) if show == "graph" else None
    if show == "bubble":
        if not built.bubbles:
            raise fields.error("these sequences make no bubble", "Try another k.", "show")
        scene = bare_scene(PlacedGraph("", graph, {})).with_bubble(built.bubbles[0])
    letters = {"k": k, "listsKmers": show == "kmers", "rows": _rows(sequences, k, ids)}
    nameable = Nameable(ids | {DIFFERENCE: _DIFFERENCE_ID}, dict.fromkeys(graph.arcs()))
    return StillPicture(nameable, scene=scene, views={"letters": letters})


def _graph_scene(built: KmerGraph) -> Scene:
    scene = kmer_scene(built)
    entries = scene.legend_entries()
    legend = (e._replace(text="in both") if e.style == "shared" else e for e in entries)
    return replace(scene, legend=tuple(legend))


def _rows(sequences: list[str], k: int, ids: dict[str, int]) -> list[dict[str, Any]]:
    """Each sequence, with columns for its letters that put the common start and end in line."""
    start = _common_start(*sequences)
    end = _common_start(*(sequence[start:][::-1] for sequence in sequences))
    width = max(map(len, sequences))
    kmers = [kmers_of(sequence, k) for sequence in sequences]
    return [
        {
            "letters": sequence,
            "columns": [*range(len(sequence) - end), *range(width - end, width)],
            "differing": [start, len(sequence) - end],
            "kmers": [{"id": ids[kmer], "isShared": kmer in others} for kmer in own],
        }
        for sequence, own, others in zip(sequences, kmers, kmers[::-1], strict=True)
    ]


def _common_start(one: str, other: str) -> int:
    shorter = min(len(one), len(other))
    return next((at for at in range(shorter) if one[at] != other[at]), shorter)

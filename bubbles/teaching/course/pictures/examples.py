"""A stop's worked examples: the ladder, sequences, sums and tables."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from itertools import pairwise, product
from typing import Any

from bubbles.algorithms.generators.sums import UndefinedSumError, bubble_sum
from bubbles.core.bubble import Bubble
from bubbles.core.graph import Graph
from bubbles.core.words import subscript
from bubbles.drawing.layout import laid_out
from bubbles.drawing.scene import Arc, Scene, Vertex
from bubbles.splicing.debruijn.lesson import MOST_BASES, KmerGraph, kmer_lesson, kmers_of
from bubbles.splicing.figure.kmers import kmer_scene
from bubbles.teaching.course.fields import Fields
from bubbles.teaching.course.lesson import PlacedGraph, StillPicture
from bubbles.teaching.course.notation import Nameable
from bubbles.teaching.course.pictures.graphs import bare_scene, nameable_in, read_bubble, rest_faded

_MOST_RUNGS = 10
_RUNG_GAP, _RAIL_GAP = 76, 84


def ladder(rungs: int) -> Graph:
    """s, then a pair of vertices for each rung, then t. Each leads to all of the next layer."""
    pairs = [[rail + subscript(rung + 1) for rail in "ab"] for rung in range(rungs)]
    layers = [["s"], *pairs, ["t"]]
    return Graph.from_arcs(arc for both in pairwise(layers) for arc in product(*both))


def bubble_count(rungs: int) -> int:
    """The legs share out each pair between source and target, so g pairs give 2^(g − 1) bubbles.

    >>> [bubble_count(rungs) for rungs in (1, 2, 3)]
    [1, 6, 20]
    """
    widths = [1, *[2] * rungs, 1]
    return sum(
        widths[first] * widths[last] * 2 ** (last - first - 2)
        for last in range(len(widths))
        for first in range(last - 1)
    )


def ladder_picture(fields: Fields) -> StillPicture:
    """Every length of the ladder with its counts, and the length at which it opens."""
    fields.allow("caption", "ladder")
    rungs = fields.number("ladder", 2, 1, _MOST_RUNGS)
    frames = []
    for length in range(1, _MOST_RUNGS + 1):
        graph = ladder(length)
        frames.append(
            {
                "scene": _scene(graph).to_json(),
                "bubbles": bubble_count(length),
                # s reaches every vertex, so each arc outside a spanning tree gives one bubble.
                "generator": graph.arc_count - graph.vertex_count + 1,
            }
        )
    return StillPicture(Nameable({}), views={"ladder": {"frames": frames, "rungs": rungs}})


def _scene(graph: Graph) -> Scene:
    """The ladder, with a bubble lit whose legs change rails at every third rung."""
    last = graph.vertex_count - 1
    places = {v: ((v + 1) // 2 * _RUNG_GAP, (0.5 - v % 2) * _RAIL_GAP) for v in range(last + 1)}
    places |= {end: (places[end][0], 0) for end in (0, last)}
    vertices = (Vertex(number, name) for number, name in enumerate(graph.names))
    scene = laid_out(vertices, (Arc(*ends) for ends in graph.arcs()), positions=places)
    legs = (
        [0, *(1 + 2 * rung + (rail + (rung + 1) // 3) % 2 for rung in range(last // 2)), last]
        for rail in (0, 1)
    )
    return scene.with_bubble(Bubble(*legs))


#: The id of the letters in which the sequences differ. A text calls them "difference".
_DIFFERENCE = -1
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
    nameable = Nameable(ids | {"difference": _DIFFERENCE}, dict.fromkeys(graph.arcs()))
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


def sum_pictures(fields: Fields, placed: PlacedGraph) -> list[StillPicture]:
    """B₁, B₂, and the arcs that lie in just one of them, whether or not those form a bubble."""
    bare, (one, other) = bare_scene(placed), _read_terms(fields, "sum", placed)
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
    bare, (one, other) = bare_scene(placed), _read_terms(fields, "split", placed)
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


_MOST_ROWS, _MOST_COLUMNS = 40, 10


def table_picture(fields: Fields) -> StillPicture:
    """A table under its row of headings. The text lights a row by its first cell."""
    fields.allow("caption", "table", "bars")
    rows = fields.required("table", list)
    if not 2 <= len(rows) <= _MOST_ROWS or not all(isinstance(row, list) for row in rows):
        cause = f"table must be a list of 2 to {_MOST_ROWS} rows, each a list of cells"
        raise fields.error(cause, key="table")
    for number, (above, row) in enumerate(pairwise([rows[0], *rows]), 1):
        if not 0 < len(row) <= _MOST_COLUMNS or len(row) != len(above):
            cause = f"row {number} needs as many cells as the first, and 1 to {_MOST_COLUMNS}"
            raise fields.error(cause, key="table", quoted=str(row[0]) if row else "[]")
        if not all(type(cell) is str or _is_amount(cell, -1e18) for cell in row):
            raise fields.error(f"a cell of row {number} is neither text nor a number", key="table")
    headings, *body = rows
    names = fields.texts("bars")
    bars = [headings.index(name) for name in names if name in headings]
    if len(bars) < len(names) or not all(_is_amount(row[at], 0) for at in bars for row in body):
        cause = "bars must list the headings of columns that hold numbers, none below 0"
        raise fields.error(cause, key="bars")
    ids = {str(row[0]): number for number, row in enumerate(body)}
    return StillPicture(
        Nameable(ids), views={"table": {"headings": headings, "rows": body, "bars": bars}}
    )


def _is_amount(cell: object, least: float) -> bool:
    return isinstance(cell, int | float) and not isinstance(cell, bool) and least <= cell <= 1e18

"""Sequences out of a graph, as FASTA: its segments, its paths, a walk, or the legs of a bubble.

Letters keep their case. Where two steps overlap, the bases of the earlier one are written.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from typing import IO, TYPE_CHECKING
from urllib.parse import quote

import numpy as np

from bubbles.algorithms.measures import arc_overlaps, overlaps_along
from bubbles.algorithms.nucleotides import bases_of
from bubbles.algorithms.segments import Segments
from bubbles.algorithms.walks import as_circle, steps_of
from bubbles.core.arrays import ABSENT, Flags, Ints
from bubbles.core.errors import BubblesError
from bubbles.core.graph import Graph, find_arcs
from bubbles.core.words import clipped, counted, listed, vertex_name
from bubbles.core.work import PYTHON_STEP, spend
from bubbles.formats.report import shown

if TYPE_CHECKING:
    from bubbles.core.bubble import Bubble

_LINE_WIDTH = 80
_LONGEST_WALK_IN_TITLE = 1000
_REMEDY = "Only a graph read with its sequences can be written as FASTA."
_NO_LETTER = re.compile("[^A-Za-z]")
_ENDS_A_NAME = re.compile(r"[\s\x00-\x1f]")


def has_sequences(graph: Graph) -> bool:
    """Whether any vertex has one."""
    bases = bases_of(graph)
    return bases is not None and bool(bases.offsets[-1] > bases.offsets[0])


def spell(graph: Graph, vertices: Sequence[int], *, circular: bool = False) -> str:
    """The sequence along a walk, with each overlap counted once.

    A circle begins with its first step's first base, and ends just before that base comes again.
    """
    steps = steps_of(graph, vertices, circular=circular)
    text = _spelled(graph, steps, overlaps_along(graph, steps))
    if circular:  # The first step was spelled again at the end.
        return text[: len(text) - len(_sequence(graph, int(steps[0])))]
    return text


def walk_fasta(graph: Graph, walk: Sequence[int], *, circular: bool = False) -> str:
    """One record, called ``walk``."""
    bases = spell(graph, walk, circular=circular)
    steps = as_circle(graph, walk) if circular else walk
    title = f"walk length={len(bases)}"
    if circular:
        title += " circular=true"
    title += f" path={clipped(_walk_text(graph, steps), _LONGEST_WALK_IN_TITLE)}"
    return _record(title, bases)


def doubtful_overlaps(graph: Graph, walk: Sequence[int], *, circular: bool = False) -> list[str]:
    """A sentence, if the two segments of some link on the walk differ where they overlap."""
    steps = steps_of(graph, walk, circular=circular)
    overlaps = overlaps_along(graph, steps).tolist()
    differing = []
    for (tail, head), overlap in dict(zip(pairwise(steps.tolist()), overlaps, strict=True)).items():
        if overlap == 0:
            continue
        if _sequence(graph, tail)[-overlap:].upper() != _sequence(graph, head)[:overlap].upper():
            differing.append(f"{vertex_name(graph, tail)} → {vertex_name(graph, head)}")
    if not differing:
        return []
    return [
        f"The segments differ where they overlap at {listed(differing)}. "
        "The earlier segment's bases are written."
    ]


def segments_fasta(graph: Graph, vertices: Sequence[int]) -> str:
    """A record for the segment of each of these vertices, once, on its stored strand."""
    segments = Segments(graph)
    chosen = dict.fromkeys(segments.of(list(vertices)).tolist())
    return "".join(_segment_records(segments, chosen))


def legs_fasta(graph: Graph, bubble: Bubble[int]) -> str:
    """A record for each leg, source and target included. A cycle has one."""
    records = []
    for number, leg in enumerate(bubble.legs[bubble.is_degenerate :], 1):
        bases = spell(graph, leg)
        title = f"leg_{number} length={len(bases)} path={_walk_text(graph, leg)}"
        records.append(_record(title, bases))
    return "".join(records)


def write_walk(
    graph: Graph, walk: Sequence[int], stream: IO[bytes], *, circular: bool = False
) -> list[str]:
    """Write one record, and return a sentence on any overlaps that disagree."""
    stream.write(walk_fasta(graph, walk, circular=circular).encode(errors="replace"))
    return doubtful_overlaps(graph, walk, circular=circular)


def write_segments(graph: Graph, stream: IO[bytes]) -> list[str]:
    """Write each segment that has a sequence, and return a sentence on any that has none."""
    segments = Segments(graph)
    has_sequence = _has_sequence(graph)[segments.vertex]
    for record in _segment_records(segments, np.flatnonzero(has_sequence).tolist()):
        stream.write(record.encode(errors="replace"))
    if has_sequence.all():
        return []
    return [f"Left out: {counted(int((~has_sequence).sum()), *segments.nouns)} with no sequence."]


def write_paths(graph: Graph, stream: IO[bytes]) -> list[str]:
    """Write what each path spells, and return sentences on any that are broken or left out."""
    if not graph.paths:
        raise BubblesError("The graph has no paths. Its segments can be written instead.")
    has_sequence = _has_sequence(graph)
    # Links are looked up for all paths at once, because each look-up scans the graph.
    all_steps = np.concatenate(list(graph.paths.values()))
    arcs = find_arcs(graph, all_steps[:-1], all_steps[1:])
    overlaps = np.append(arc_overlaps(graph), 0)  # ABSENT indexes the added last place.
    left_out = []
    broken = []
    first = 0
    for name, steps in graph.paths.items():
        own_arcs = arcs[first : first + len(steps) - 1]
        first += len(steps)
        if has_sequence[steps].all():
            record = _record(_identifier(name), _spelled(graph, steps, overlaps[own_arcs]))
            stream.write(record.encode(errors="replace"))
            if (own_arcs == ABSENT).any():
                broken.append(shown(name))
        else:
            left_out.append(shown(name))
    notes = []
    if left_out:
        notes.append(f"Left out, for a segment with no sequence: {listed(left_out)}.")
    if broken:
        notes.append(
            "Where no link joins two steps, their segments are written whole, one after the "
            f"other. So bases may be missing or doubled in {listed(broken)}."
        )
    return notes


def _spelled(graph: Graph, steps: Ints, overlaps: Ints) -> str:
    vertices = steps.tolist()
    spend(len(vertices) * PYTHON_STEP)
    texts = {vertex: _sequence(graph, vertex) for vertex in dict.fromkeys(vertices)}
    skips = [0, *overlaps.tolist()]
    return "".join(texts[vertex][skip:] for vertex, skip in zip(vertices, skips, strict=False))


def _sequence(graph: Graph, vertex: int) -> str:
    sequences = graph.vertex_data.get("sequence")
    text = "" if sequences is None else str(sequences[vertex])
    if not text:
        raise BubblesError(f"The vertex {shown(graph.names[vertex])} has no sequence. {_REMEDY}")
    return text


def _has_sequence(graph: Graph) -> Flags:
    """For each vertex. A graph with no sequence at all is refused."""
    bases = bases_of(graph)
    if bases is None or not has_sequences(graph):
        raise BubblesError(f"The graph has no sequences. {_REMEDY}")
    return np.repeat(np.diff(bases.offsets) > 0, 1 + bases.stranded)


def _segment_records(segments: Segments, chosen: Iterable[int]) -> Iterator[str]:
    for segment in chosen:
        bases = _sequence(segments.graph, int(segments.vertex[segment]))
        spend(len(bases) + PYTHON_STEP)
        yield _record(_identifier(segments.names[segment]), bases)


def _identifier(name: str) -> str:
    """The name with percent-encoding for whatever would end it."""
    return _ENDS_A_NAME.sub(lambda found: quote(found[0]), name)


def _walk_text(graph: Graph, walk: Sequence[int]) -> str:
    return _ENDS_A_NAME.sub("_", ",".join(graph.names_of(walk)))


def _record(title: str, bases: str) -> str:
    """What is no letter becomes N, so that it cannot begin a record."""
    if not (bases.isascii() and bases.isalpha()):
        bases = _NO_LETTER.sub("N", bases)
    lines = [bases[start : start + _LINE_WIDTH] for start in range(0, len(bases), _LINE_WIDTH)]
    return "\n".join([f">{title}", *lines, ""])

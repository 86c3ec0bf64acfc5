"""One segment in place of each unbranched run: its name, bases, coverage, tags and paths."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from urllib.parse import quote

import numpy as np

from bubbles.algorithms.measures import arc_overlaps
from bubbles.algorithms.segments import Segments
from bubbles.core import tags
from bubbles.core.arrays import Array, Bytes, Flags, Longs, as_ints, longs, offsets_of
from bubbles.core.graph import Column, Graph, take
from bubbles.core.kernel import kernel
from bubbles.core.texts import StrandedSequences, Texts, reverse_complement
from bubbles.core.work import PYTHON_STEP, spend
from bubbles.diagnosis.runs import (
    Runs,
    mirror_or_self,
    on_both_strands,
    vertex_lengths,
)
from bubbles.formats.jumps import find_jumps, jump_line

#: Says what a merged segment was made of, as in ``mg:Z:4+,7-,9+``.
PARTS_TAG = "mg"
#: A column that says the same in a graph without strands.
PARTS_COLUMN = "merged_from"
# A tag that all parts share stays if it is a text, unless it describes the bases of one part.
_OF_ONE_PART = {"SH", "UR", PARTS_TAG}
# In a list of parts, these are percent-encoded, since they would end a name or the whole tag.
_ENDS_A_PART = re.compile(r"[,\t\r\n]")
_OTHER_SIGN = {"+": "-", "-": "+"}
_COMPLEMENTS = np.arange(256, dtype=np.uint8)
_COMPLEMENTS[:128] = [ord(reverse_complement(chr(letter))) for letter in range(128)]


def with_runs_as_one(graph: Graph, runs: Runs) -> Graph:
    """The same vertices and arcs, with each heir holding the name and the data of its whole run.

    A path keeps only its first step in each run.
    """
    if not len(runs.heir):
        return graph
    spend(PYTHON_STEP * len(runs.part))
    parts = _original_parts(graph, runs)
    names = _merged_names(graph, parts)
    columns = {name: _from_first_parts(graph, runs, old) for name, old in graph.vertex_data.items()}
    columns |= _merged_measures(graph, runs)
    if graph.mirror is None:
        forward_names = reverse_names = names
        listed = Texts.of(parts)
        columns[PARTS_COLUMN] = _at_heirs(graph, runs, _texts(graph, PARTS_COLUMN), listed)
    else:
        forward_names = Texts.of(f"{name}+" for name in names)
        reverse_names = Texts.of(f"{name}-" for name in names)
        merged_tags = Texts.of(_merged_tags(graph, runs, columns, parts))
        columns[tags.TAGS] = _at_heirs(graph, runs, _texts(graph, tags.TAGS), merged_tags)
    new_names = _at_heirs(graph, runs, graph.names, forward_names, reverse_names)
    if tags.RECORDS in columns:
        columns[tags.RECORDS] = _kept_records(graph, runs, new_names)
    return replace(_with_shortened_paths(graph, runs), names=new_names, vertex_data=columns)


def _original_parts(graph: Graph, runs: Runs) -> list[str]:
    """Each run's names, with commas. A part that was merged before gives its own parts."""
    names = [
        _ENDS_A_PART.sub(lambda found: quote(found[0]), name) for name in graph.names_of(runs.part)
    ]
    if graph.mirror is None:
        earlier = _texts(graph, PARTS_COLUMN).take(runs.part)
    else:
        earlier = tags.tag_texts(graph, PARTS_TAG).take(runs.part)
    for place in np.flatnonzero(earlier.lengths()).tolist():
        steps = earlier[place].split(",")
        if graph.mirror is not None and names[place].endswith("-"):
            steps = [step[:-1] + _OTHER_SIGN.get(step[-1:], step[-1:]) for step in steps[::-1]]
        names[place] = ",".join(steps)
    return [",".join(names[first:stop]) for first, stop in pairwise(runs.start.tolist())]


def _merged_names(graph: Graph, parts: list[str]) -> Texts:
    """Each run is named after its first and its last part, with a number if that name is taken."""
    taken = {*Segments(graph).names, *graph.paths}
    names = []
    for own in parts:
        ends = [own.partition(",")[0], own.rpartition(",")[2]]
        if graph.mirror is not None:
            ends = [end[:-1] if end[-1:] in _OTHER_SIGN else end for end in ends]
        name = stem = "_".join(ends)
        number = 1
        while name in taken:
            number += 1
            name = f"{stem}_{number}"
        taken.add(name)
        names.append(name)
    return Texts.of(names)


def _from_first_parts(graph: Graph, runs: Runs, column: Column) -> Column:
    """The column, with each heir holding the entry of the first part of its run."""
    if isinstance(column, StrandedSequences):
        return column
    source = np.arange(graph.vertex_count)
    first = runs.part[runs.start[:-1]]
    source[mirror_or_self(graph)[runs.heir]] = mirror_or_self(graph)[first]
    source[runs.heir] = first
    return take(column, source)


def _merged_measures(graph: Graph, runs: Runs) -> dict[str, Column]:
    """The columns of bases, lengths and coverages."""
    starts = runs.start[:-1]
    lengths = vertex_lengths(graph)[runs.part]  # (parts,)
    shared = np.where(runs.arc_in < 0, 0, arc_overlaps(graph)[runs.arc_in])
    columns: dict[str, Column] = {}
    for name, column in graph.vertex_data.items():
        if not isinstance(column, np.ndarray):
            if name == "sequence":
                columns[name] = _merged_sequences(graph, runs, column, shared)
        elif name == "length":
            totals = np.add.reduceat(np.maximum(lengths - shared, 0), starts)
            columns[name] = _numbers_at_heirs(graph, runs, column, totals)
        elif name.partition(":")[0] == "coverage":
            values = column[runs.part].astype(float)
            weights = np.where(np.isfinite(values), np.maximum(lengths, 1), 0)
            sums = np.add.reduceat(np.where(weights, values, 0) * weights, starts)
            known = np.add.reduceat(weights, starts)
            means = np.where(known, sums / np.maximum(known, 1), np.nan)
            columns[name] = _numbers_at_heirs(graph, runs, column.astype(float), means)
    return columns


def _merged_sequences(
    graph: Graph, runs: Runs, column: Texts | StrandedSequences, shared: Array
) -> Column:
    if isinstance(column, StrandedSequences):
        pieces = column.forward.take(runs.part // 2)
        is_reversed = runs.part % 2 == 1
        turn = _reverse_complement.sized(len(pieces.data))
        turn(pieces.data, pieces.offsets, is_reversed, _COMPLEMENTS)
    else:
        pieces = column.take(runs.part)
    ends = pieces.offsets[1:]
    trimmed = Texts.sliced(pieces.data, np.minimum(pieces.offsets[:-1] + shared, ends), ends)
    spelled = Texts(trimmed.data, trimmed.offsets[runs.start])
    if isinstance(column, StrandedSequences):
        return StrandedSequences(_replaced(column.forward, runs.heir // 2, spelled))
    if graph.mirror is None:
        return _at_heirs(graph, runs, column, spelled)
    return _at_heirs(graph, runs, column, spelled, Texts.of(map(reverse_complement, spelled)))


def _merged_tags(
    graph: Graph, runs: Runs, columns: dict[str, Column], parts: list[str]
) -> Iterator[str]:
    """The length, the coverage, the tags that hold for the whole run, and its parts."""
    lengths = _at(columns.get("length"), runs.heir, 0)
    coverages = _at(columns.get("coverage"), runs.heir, np.nan)
    given = list(_texts(graph, tags.TAGS).take(runs.part))
    for run, (first, stop) in enumerate(pairwise(runs.start.tolist())):
        fields = []
        if lengths[run]:
            fields.append(f"LN:i:{int(lengths[run])}")
        if np.isfinite(coverages[run]):
            fields.append(f"DP:f:{coverages[run]!r}")
        fields += _shared_tags(given[first:stop])
        fields.append(f"{PARTS_TAG}:Z:{parts[run]}")
        yield "\t".join(fields)


def _shared_tags(texts: Sequence[str]) -> Iterator[str]:
    """The texts that all parts have alike, and the place of the first on a stable sequence."""
    fields = texts[0].split("\t")
    is_stable = any(field.startswith("SN:Z:") for field in fields)
    for field in fields:
        is_place = is_stable and field.startswith(("SO:i:", "SR:i:"))
        is_text = field[2:5] in (":Z:", ":A:") and field[:2] not in _OF_ONE_PART
        if is_place or (is_text and all(field in text.split("\t") for text in texts)):
            yield field


def _kept_records(graph: Graph, runs: Runs, new_names: Texts) -> Texts:
    """The other lines of a GFA file. Jumps follow their segments, and the rest of a run's go."""
    mirror = mirror_or_self(graph)
    heir_of = np.arange(graph.vertex_count)
    heir_of[runs.part] = np.repeat(runs.heir, np.diff(runs.start))
    heir_of[mirror[runs.part]] = mirror[heir_of[runs.part]]
    is_merged = np.zeros(graph.vertex_count, bool)
    is_merged[on_both_strands(graph, runs.part)] = True
    records = _texts(graph, tags.RECORDS)
    lines = {
        vertex: [] if is_merged[vertex] else records[vertex].split("\n")
        for vertex in np.flatnonzero(records.lengths()).tolist()
    }
    for tail, head, line in zip(*find_jumps(graph), strict=True):
        if not is_merged[tail] and not is_merged[head]:
            continue
        if not is_merged[tail]:
            owner = tail if line in lines.get(tail, ()) else mirror[tail]
            lines[owner].remove(line)
        ends = int(heir_of[tail]), int(heir_of[head])
        owner = ends[0] if new_names[ends[0]].endswith("+") else int(mirror[ends[0]])
        lines.setdefault(owner, []).append(jump_line(line, new_names[ends[0]], new_names[ends[1]]))
    return _replaced(records, as_ints(list(lines)), Texts.of(map("\n".join, lines.values())))


def _with_shortened_paths(graph: Graph, runs: Runs) -> Graph:
    inner = runs.inner_arcs
    is_later_part = np.zeros(graph.vertex_count, bool)
    is_later_part[graph.heads[inner]] = True
    if graph.mirror is not None:
        is_later_part[graph.mirror[graph.tails[inner]]] = True
    paths = {name: path[~is_later_part[path]] for name, path in graph.paths.items()}
    path_data = {
        name: _with_kept_overlaps(text, ~is_later_part[graph.paths[name]])
        for name, text in graph.path_data.items()
    }
    return replace(graph, paths=paths, path_data=path_data)


def _with_kept_overlaps(text: str, is_kept: Flags) -> str:
    """A path's line without the overlaps that led to the steps that are gone."""
    fields = text.split("\t")
    if fields[0] != "P" or len(fields) < 4 or is_kept.all():
        return text
    given = fields[3].split(",")
    kept = []
    if len(given) == len(is_kept) - 1:
        kept = [given[place] for place in np.flatnonzero(is_kept[1:])]
    fields[3] = ",".join(kept) or "*"
    return "\t".join(fields)


def _at_heirs(
    graph: Graph, runs: Runs, texts: Texts, forward: Texts, reverse: Texts | None = None
) -> Texts:
    """The texts of all vertices, with new ones for the heirs and for their other strands."""
    if graph.mirror is not None:
        texts = _replaced(texts, graph.mirror[runs.heir], forward if reverse is None else reverse)
    return _replaced(texts, runs.heir, forward)


def _numbers_at_heirs(graph: Graph, runs: Runs, column: Array, values: Array) -> Array:
    changed = column.copy()
    changed[runs.heir] = values
    changed[mirror_or_self(graph)[runs.heir]] = values
    return changed


def _replaced(texts: Texts, places: Array, new: Texts) -> Texts:
    data = [some.data[some.offsets[0] : some.offsets[-1]] for some in (texts, new)]
    both = Texts(np.concatenate(data), offsets_of(np.r_[texts.lengths(), new.lengths()]))
    source = np.arange(len(texts))
    source[places] = len(texts) + np.arange(len(new))
    return both.take(source)


def _at(column: Column | None, vertices: Array, unknown: float) -> list[float]:
    if isinstance(column, np.ndarray):
        return column[vertices].tolist()
    return [unknown] * len(vertices)


def _texts(graph: Graph, name: str) -> Texts:
    """A column of texts, or an empty text for each vertex."""
    column = graph.vertex_data.get(name)
    if isinstance(column, Texts):
        return column
    return Texts(np.zeros(0, np.uint8), longs(graph.vertex_count + 1))


@kernel
def _reverse_complement(data: Bytes, offsets: Longs, is_reversed: Flags, table: Bytes) -> None:
    """Turn each marked sequence into its other strand, in place."""
    for index in range(len(is_reversed)):
        if is_reversed[index]:
            low = offsets[index]
            high = offsets[index + 1] - 1
            while low <= high:
                letter = data[low]
                data[low] = table[data[high]]
                data[high] = table[letter]
                low += 1
                high -= 1

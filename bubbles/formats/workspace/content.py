"""A whole graph as JSON data and back: names, arcs in order, strands, paths, columns and facts."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from bubbles.core import limits, work
from bubbles.core.arrays import Ints, as_ints
from bubbles.core.errors import InputError
from bubbles.core.graph import Column, Graph, take
from bubbles.core.texts import StrandedSequences, Texts
from bubbles.formats import writing
from bubbles.formats.builder import mirror_by_name
from bubbles.formats.report import shown

_REMEDY = "Correct it, or save the workspace again."
# Half of a surrogate pair is no character, and could be neither shown nor written.
_BROKEN = re.compile("[\ud800-\udfff]")
_INFINITIES = {"Infinity": math.inf, "-Infinity": -math.inf}
_ITEMS: dict[str, set[type]] = {
    "text": {str},
    "strands": {str},
    "integer": {int},
    "number": {int, float, type(None)},
    "flag": {bool},
}
_ARRAYS = {"integer": np.int64, "number": np.float64, "flag": np.bool_}
_KINDS = {"i": "integer", "u": "integer", "f": "number", "b": "flag"}
# The analyses rely on the types of these columns. Any other may have any type.
_TYPES = {
    "sequence": ("text", "strands"),
    "cigar": ("text",),
    "transcripts": ("text",),
    "length": ("integer",),
    "position": ("integer",),
    "overlap": ("integer",),
    "coverage": ("number", "integer"),
    "weight": ("number", "integer"),
}
_COUNTS_OF_BASES = ("length", "overlap", "k")
_MOST_BASES = 2**31 - 1


def graph_to_json(graph: Graph) -> dict[str, Any]:
    arcs = writing.arc_order(graph)
    saved = {
        "vertices": list(graph.names),
        "arcs": list(writing.named_arcs(graph, graph.names, arcs)),
        "doubled": is_doubled(graph),
        "paths": {name: graph.names_of(path) for name, path in graph.paths.items()},
        "vertex_data": {name: _column_to_json(c) for name, c in graph.vertex_data.items()},
        "arc_data": {
            name: _column_to_json(take(column, arcs)) for name, column in graph.arc_data.items()
        },
        "facts": dict(graph.facts),
    }
    if graph.path_data:
        saved["path_data"] = dict(graph.path_data)
    return saved


def graph_from_json(saved: object) -> Graph:
    """The graph in data that may come from anywhere. Only ``vertices`` and ``arcs`` are needed."""
    if not isinstance(saved, dict):
        raise fault('"graph" is not a JSON object')
    numbers = _numbered(saved.get("vertices"))
    arcs = saved.get("arcs")
    if not isinstance(arcs, list) or any(type(arc) is not list or len(arc) != 2 for arc in arcs):
        raise fault('"arcs" is not a list of pairs of names')
    ends = _vertices([name for arc in arcs for name in arc], numbers, "an arc")
    graph = Graph.from_arrays(
        numbers,
        ends[::2],
        ends[1::2],
        paths={name: _path(name, steps, numbers) for name, steps in _table(saved, "paths").items()},
        vertex_data=_columns(_table(saved, "vertex_data"), len(numbers)),
        arc_data=_columns(_table(saved, "arc_data"), len(arcs)),
        facts={name: _fact(name, value) for name, value in _table(saved, "facts").items()},
        path_data=_path_data(_table(saved, "path_data")),
    )
    if graph.arc_count < len(arcs):
        repeats = np.setdiff1d(np.arange(len(arcs)), graph.input_order)
        tail, head = map(shown, arcs[repeats[0]])
        raise fault(f"the arc {tail} → {head} is listed twice")
    doubled = saved.get("doubled", False)
    if not isinstance(doubled, bool):
        raise fault('"doubled" is neither true nor false')
    mirror = mirror_by_name(graph) if doubled else None
    if doubled and mirror is None:
        raise fault("the graph is said to be doubled, but a vertex or an arc lacks its mirror")
    return replace(graph, mirror=mirror)


def is_doubled(graph: Graph) -> bool:
    """Whether the graph has a mirror map, and the names alone give it."""
    mirror = None if graph.mirror is None else mirror_by_name(graph)
    return mirror is not None and bool((mirror == graph.mirror).all())


def fault(cause: str) -> InputError:
    return InputError(cause, _REMEDY)


def _numbered(names: object) -> dict[str, int]:
    if not isinstance(names, list) or not _are_texts(names) or "" in names:
        raise fault('"vertices" is not a list of names')
    limits.VERTICES.check(len(names), "the graph")
    numbers = {name: number for number, name in enumerate(names)}
    if len(numbers) < len(names):
        repeated = next(name for number, name in enumerate(names) if numbers[name] != number)
        raise fault(f"the vertex {shown(repeated)} is listed twice")
    return numbers


def _are_texts(values: Iterable[Any]) -> bool:
    try:
        return not _BROKEN.search("".join(values))
    except TypeError:
        return False


def _vertices(names: list[Any], numbers: Mapping[str, int], owner: str) -> Ints:
    work.spend(len(names) * work.PYTHON_STEP)
    try:
        return as_ints([numbers[name] for name in names])
    except (KeyError, TypeError):
        stray = next(name for name in names if type(name) is not str or name not in numbers)
        raise fault(f'{owner} names {shown(str(stray))}, which is not in "vertices"') from None


def _table(saved: dict[str, Any], key: str) -> dict[str, Any]:
    table = saved.get(key, {})
    if not isinstance(table, dict) or not _are_texts(table):
        raise fault(f'"{key}" is not a JSON object with plain names')
    return table


def _path(name: str, steps: object, numbers: Mapping[str, int]) -> Ints:
    if not isinstance(steps, list) or not steps:
        raise fault(f"the path {shown(name)} is not a list of names")
    return _vertices(steps, numbers, f"the path {shown(name)}")


def _path_data(table: dict[str, Any]) -> dict[str, str]:
    if not _are_texts(table.values()):
        raise fault('"path_data" holds a value that is not text')
    return table


def _fact(name: str, value: Any) -> str | int | float:
    if name in _COUNTS_OF_BASES:
        fits = type(value) is int and 0 < value <= _MOST_BASES
    elif isinstance(value, float):
        fits = math.isfinite(value)
    else:
        fits = isinstance(value, int) or (name != "filtered" and _are_texts([value]))
    if not fits:
        raise fault(f"the fact {shown(name)} cannot be {shown(str(value))}")
    return value


def _column_to_json(column: Column) -> dict[str, Any]:
    if isinstance(column, StrandedSequences):
        return {"type": "strands", "values": list(column.forward)}
    if isinstance(column, Texts):
        return {"type": "text", "values": list(column)}
    values = column.tolist()
    if column.dtype.kind == "f":
        spelled = {number: word for word, number in _INFINITIES.items()}
        values = [value if math.isfinite(value) else spelled.get(value) for value in values]
    return {"type": _KINDS[column.dtype.kind], "values": values}


def _columns(table: dict[str, Any], count: int) -> dict[str, Column]:
    return {name: _column(name, saved, count) for name, saved in table.items()}


def _column(name: str, saved: Any, count: int) -> Column:
    column = f"the column {shown(name)}"
    if not isinstance(saved, dict) or not isinstance(values := saved.get("values"), list):
        raise fault(f'{column} needs a "type" and a list of "values"')
    kind = saved.get("type")
    stem = "coverage" if name.startswith("coverage:") else name
    allowed = _TYPES.get(stem, ("text", *_ARRAYS))
    if kind not in allowed:
        raise fault(f"{column} must have the type {' or '.join(allowed)}")
    if len(values) * (2 if kind == "strands" else 1) != count:
        raise fault(f"{column} does not have one value for each vertex or arc")
    work.spend(count * work.PYTHON_STEP)
    if kind == "number":
        values = [_INFINITIES.get(v, v) if type(v) is str else v for v in values]
    has_other_types = not set(map(type, values)) <= _ITEMS[kind]
    if has_other_types or (kind not in _ARRAYS and not _are_texts(values)):
        raise fault(f"{column} holds a value that is not of its type, {kind}")
    if kind not in _ARRAYS:
        return Texts.of(values) if kind == "text" else StrandedSequences(Texts.of(values))
    if name in _COUNTS_OF_BASES and not all(0 <= value <= _MOST_BASES for value in values):
        raise fault(f"{column} holds a number that is out of range")
    try:
        return np.array(values, _ARRAYS[kind])
    except OverflowError:
        raise fault(f"{column} holds a number that is too large") from None

"""The immutable array graph that every algorithm takes."""

from __future__ import annotations

import hashlib
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from bubbles.core import limits
from bubbles.core.arrays import ABSENT, Array, Flags, Ints, as_ints, ints, spans
from bubbles.core.errors import UnknownVertexError
from bubbles.core.kernel import kernel
from bubbles.core.texts import StrandedSequences, Texts

Column: TypeAlias = Array | Texts | StrandedSequences


class Adjacency(NamedTuple):
    """Compressed rows: the neighbours of v are ``vertex[start[v]:start[v + 1]]``."""

    start: Ints  #: where each row starts, and then where the last one ends
    vertex: Ints  #: all rows, one after another

    def of(self, vertex: int) -> Ints:
        return self.vertex[self.start[vertex] : self.start[vertex + 1]]


@dataclass(frozen=True, eq=False, repr=False)
class Graph:
    """A directed graph on the vertices 0 … n − 1, with self-loops but no parallel arcs.

    Successors keep their input order. An arc's number is its place in ``out.vertex``.

    >>> graph = Graph.from_arcs([("s", "b"), ("s", "a"), ("a", "b"), ("s", "b")])
    >>> graph.arc_count, graph.names_of(graph.successors(graph.vertex("s")))
    (3, ['b', 'a'])

    Columns with a fixed meaning, all optional:

    - on vertices, ``sequence`` (empty when unknown), ``length``, ``coverage``, ``coverage:SAMPLE``
      and ``position``;
    - on arcs, ``overlap`` (bases that the two ends share), ``weight`` and ``transcripts``.

    :mod:`bubbles.core.tags` describes the columns that hold the text of a GFA file.
    """

    names: Texts
    out: Adjacency
    #: For each arc, its place among the arcs that the graph was built from.
    input_order: Ints
    #: In a doubled graph, each vertex's other strand. Every arc then has its mirror arc.
    mirror: Ints | None = None
    paths: Mapping[str, Ints] = field(default_factory=dict)
    vertex_data: Mapping[str, Column] = field(default_factory=dict)
    arc_data: Mapping[str, Column] = field(default_factory=dict)
    #: Facts about the whole graph, such as ``k``.
    facts: Mapping[str, str | int | float] = field(default_factory=dict)
    #: For a path whose line in a GFA file says more than its name: that line without its steps.
    path_data: Mapping[str, str] = field(default_factory=dict)

    def __post_init__(self) -> None:
        columns = *self.paths.values(), *self.vertex_data.values(), *self.arc_data.values()
        for array in (*self.out, self.input_order, self.mirror, *columns):
            if isinstance(array, np.ndarray):
                array.flags.writeable = False

    @classmethod
    def from_arrays(
        cls,
        names: Iterable[str],
        tails: Array | Sequence[int],
        heads: Array | Sequence[int],
        *,
        mirror: Ints | None = None,
        paths: Mapping[str, Ints] | None = None,
        vertex_data: Mapping[str, Column] | None = None,
        arc_data: Mapping[str, Column] | None = None,
        facts: Mapping[str, str | int | float] | None = None,
        path_data: Mapping[str, str] | None = None,
    ) -> Graph:
        """Build from numbered arcs. Of repeated arcs the first stays, with its ``arc_data``."""
        texts = Texts.of(names)
        limits.VERTICES.check(len(texts), "the graph")
        tails, heads = as_ints(tails), as_ints(heads)
        if len(tails) != len(heads) or any(
            len(ends) and (ends.min() < 0 or ends.max() >= len(texts)) for ends in (tails, heads)
        ):
            raise ValueError("Each arc needs a tail and a head among the named vertices")
        out, order = group_by(len(texts), tails, heads)
        kept = _drop_repeats(out, order, ints(len(texts), ABSENT))
        order = order[:kept]
        return cls(
            texts,
            Adjacency(out.start, out.vertex[:kept]),
            order,
            None if mirror is None else as_ints(mirror),
            {name: as_ints(path) for name, path in (paths or {}).items()},
            dict(vertex_data or {}),
            {name: take(column, order) for name, column in (arc_data or {}).items()},
            dict(facts or {}),
            {name: text for name, text in (path_data or {}).items() if name in (paths or {})},
        )

    @classmethod
    def from_arcs(cls, arcs: Iterable[Sequence[str]], vertices: Iterable[str] = ()) -> Graph:
        """Build from pairs of names. The given vertices come first, then the rest as they occur."""
        numbers = {name: number for number, name in enumerate(dict.fromkeys(vertices))}
        tails = []
        heads = []
        for tail, head in arcs:
            tails.append(numbers.setdefault(tail, len(numbers)))
            heads.append(numbers.setdefault(head, len(numbers)))
        return cls.from_arrays(numbers, tails, heads)

    def __repr__(self) -> str:
        return f"<Graph with {self.vertex_count:,} vertices and {self.arc_count:,} arcs>"

    @property
    def vertex_count(self) -> int:
        return len(self.names)

    @property
    def arc_count(self) -> int:
        return len(self.out.vertex)

    @property
    def heads(self) -> Ints:
        return self.out.vertex

    @cached_property
    def tails(self) -> Ints:
        return np.repeat(np.arange(self.vertex_count, dtype=np.int32), self.out_degrees)

    @cached_property
    def _reversed(self) -> tuple[Adjacency, Ints]:
        return group_by(self.vertex_count, self.heads, self.tails)

    @property
    def into(self) -> Adjacency:
        """The predecessors of each vertex, in vertex order."""
        return self._reversed[0]

    @property
    def into_arcs(self) -> Ints:
        """The arc behind each place of ``into.vertex``."""
        return self._reversed[1]

    @property
    def out_degrees(self) -> Ints:
        return np.diff(self.out.start)

    @property
    def in_degrees(self) -> Ints:
        return np.diff(self.into.start)

    def successors(self, vertex: int) -> list[int]:
        return self.out.of(vertex).tolist()

    def predecessors(self, vertex: int) -> list[int]:
        return self.into.of(vertex).tolist()

    def arcs(self) -> Iterator[tuple[int, int]]:
        return zip(self.tails.tolist(), self.heads.tolist(), strict=True)

    def arc(self, tail: int, head: int) -> int | None:
        """The number of this arc, if the graph has it."""
        places = np.flatnonzero(self.out.of(tail) == head)
        return int(self.out.start[tail] + places[0]) if len(places) else None

    def arcs_from(self, vertices: Array) -> Array:
        """The numbers of all arcs that leave these vertices."""
        starts = self.out.start[vertices]
        return spans(starts, self.out.start[1:][vertices] - starts)

    def vertex(self, name: str) -> int:
        """The number of the vertex with this name."""
        number = self.names.find(name)
        if number is not None:
            return number
        if self.mirror is not None and f"{name}+" in self.names:
            remedy = f"Give the strand too: {name}+ or {name}-."
        elif self.vertex_count:
            remedy = f"Names must match exactly, such as {self.names[0]!r}."
        else:
            remedy = "The graph is empty."
        raise UnknownVertexError(f"The graph has no vertex named {name!r}. {remedy}")

    def names_of(self, vertices: Array | Sequence[int]) -> list[str]:
        return list(self.names.take(vertices))

    def subgraph(self, vertices: Array | Sequence[int], arcs: Flags | None = None) -> Graph:
        """The graph induced by these distinct vertices, numbered in the order given.

        ``arcs`` keeps only the arcs that it marks. The mirror map stays if the rest is still
        doubled, and a path stays if all its vertices do.
        """
        chosen = as_ints(vertices)
        number = ints(self.vertex_count, ABSENT)
        number[chosen] = np.arange(len(chosen))
        kept = self.arcs_from(chosen)
        kept = kept[number[self.heads[kept]] != ABSENT]
        if arcs is not None:
            kept = kept[arcs[kept]]
        part = renumbered(self, chosen, number, in_input_order(self, kept))
        if self.mirror is not None and part.is_doubled_by(mirror := number[self.mirror[chosen]]):
            return replace(part, mirror=mirror)
        return part

    def is_doubled_by(self, mirror: Ints) -> bool:
        """Whether every vertex and every arc has its mirror under this map."""
        if (mirror == ABSENT).any():
            return False
        count = np.int64(self.vertex_count)
        arcs = self.tails * count + self.heads
        mirrored = mirror[self.heads] * count + mirror[self.tails]
        return np.array_equal(np.sort(arcs), np.sort(mirrored))

    @cached_property
    def fingerprint(self) -> str:
        """A hash of all content, the order of vertices and successors included. It keys caches."""
        digest = hashlib.sha256(repr(sorted(self.facts.items())).encode())
        parts: list[Any] = [self.names, *self.out, self.mirror]
        for table in (self.paths, self.vertex_data, self.arc_data):
            parts += [Texts.of(table), *table.values()]
        if self.path_data:
            parts += [Texts.of(self.path_data), Texts.of(self.path_data.values())]
        for part in parts:
            for array in _arrays_of(part):
                digest.update(f"{array.dtype}{array.shape}".encode())
                digest.update(np.ascontiguousarray(array).data)
        return digest.hexdigest()[:32]


def find_arcs(graph: Graph, tails: Array, heads: Array) -> Array:
    """The number of the arc from each tail to its head, or ``ABSENT``."""
    is_tail = np.zeros(graph.vertex_count, bool)
    is_tail[tails] = True
    # The predecessor rows are sorted by head and then by tail, so their keys ascend.
    arcs = graph.into_arcs[is_tail[graph.into.vertex]]
    if not len(arcs):
        return ints(len(tails), ABSENT)
    keys = graph.heads[arcs].astype(np.int64) << 32 | graph.tails[arcs]
    wanted = heads.astype(np.int64) << 32 | tails
    places = np.searchsorted(keys[:-1], wanted)
    return np.where(keys[places] == wanted, arcs[places], ABSENT)


def in_input_order(graph: Graph, arcs: Array) -> Array:
    return arcs[np.argsort(graph.input_order[arcs])]


def renumbered(graph: Graph, vertices: Array, number: Ints, arcs: Array) -> Graph:
    """A graph of these vertices and arcs, with their data and no mirror map.

    ``number`` says which new vertex each old one becomes, or ``ABSENT``. Several may become one.
    """
    paths = {name: number[path] for name, path in graph.paths.items()}
    return Graph.from_arrays(
        graph.names.take(vertices),
        number[graph.tails[arcs]],
        number[graph.heads[arcs]],
        paths={name: path for name, path in paths.items() if ABSENT not in path},
        vertex_data={name: take(data, vertices) for name, data in graph.vertex_data.items()},
        arc_data={name: take(data, arcs) for name, data in graph.arc_data.items()},
        facts=graph.facts,
        path_data=graph.path_data,
    )


def take(column: Column, indices: Array) -> Column:
    """The entries of a column at these indices."""
    if isinstance(column, StrandedSequences):
        forward = indices[::2]
        if not (forward % 2).any() and np.array_equal(forward + 1, indices[1::2]):
            return StrandedSequences(column.forward.take(forward // 2))
        return Texts.of(column[index] for index in indices.tolist())
    return column.take(indices)


def group_by(count: int, keys: Ints, values: Ints) -> tuple[Adjacency, Ints]:
    """Rows of ``values`` for the keys 0 … count − 1, in input order, and each one's input place."""
    rows = Adjacency(ints(count + 1), ints(len(keys)))
    order = ints(len(keys))
    _counting_sort(keys, values, rows, order)
    return rows, order


def _arrays_of(part: Column | None) -> list[Array]:
    if isinstance(part, StrandedSequences):
        part = part.forward
    if isinstance(part, Texts):
        return [part.data[part.offsets[0] : part.offsets[-1]], part.lengths()]
    return [] if part is None else [part]


@kernel
def _counting_sort(keys: Ints, values: Ints, rows: Adjacency, order: Ints) -> None:
    """Fill the rows with each key's values in input order, and ``order`` with their places."""
    start = rows.start
    for key in keys:
        start[key] += 1
    for key in range(1, len(start)):
        start[key] += start[key - 1]
    for index in range(len(keys) - 1, -1, -1):
        place = start[keys[index]] - 1
        start[keys[index]] = place
        rows.vertex[place] = values[index]
        order[place] = index


@kernel
def _drop_repeats(out: Adjacency, order: Ints, last_tail: Ints) -> int:
    """Close up the rows over each later copy of an arc, and return how many arcs are left."""
    kept = 0
    for tail in range(len(out.start) - 1):
        first = out.start[tail]
        out.start[tail] = kept
        for place in range(first, out.start[tail + 1]):
            head = out.vertex[place]
            if last_tail[head] != tail:
                last_tail[head] = tail
                out.vertex[kept] = head
                order[kept] = order[place]
                kept += 1
    out.start[len(out.start) - 1] = kept
    return kept

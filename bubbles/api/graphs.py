"""Between the graphs that callers hold, the array :class:`Graph`, and files."""

from __future__ import annotations

import os
import warnings
from collections.abc import Hashable, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any, Literal, TypeAlias, overload

import numpy as np

from bubbles import formats
from bubbles.core.arrays import ABSENT, as_ints
from bubbles.core.bubble import Bubble
from bubbles.core.errors import InputError, NotABubbleError, OptionError
from bubbles.core.files import written_whole
from bubbles.core.graph import Column, Graph
from bubbles.core.texts import Texts
from bubbles.formats.destination import compressing, format_for, names_fasta
from bubbles.formats.options import ReadOptions
from bubbles.formats.report import Reading

if TYPE_CHECKING:
    import networkx as nx


GraphLike: TypeAlias = "Graph | nx.DiGraph | str | os.PathLike[str]"
#: A bubble, or just its two legs.
BubbleLike: TypeAlias = "Bubble[Any] | Sequence[Sequence[Hashable]]"


def as_graph(graph: GraphLike) -> Graph:
    """The array graph of a networkx digraph or of a file. Convert once to analyse many times.

    A node's name is ``str(node)``. An attribute that is text or a number everywhere becomes a
    column, and the node attribute ``mirror`` makes a doubled graph.

    - ``graph``: a networkx digraph, the path of a file, or a ``Graph``, which is returned as it is.

    >>> import networkx as nx
    >>> as_graph(nx.DiGraph([(1, 2), (2, 3)]))
    <Graph with 3 vertices and 2 arcs>
    """
    if isinstance(graph, Graph):
        return graph
    if isinstance(graph, str | os.PathLike):
        return reading_with_warnings(graph).graph
    return _from_networkx(graph)


def options_from(**given: Any) -> ReadOptions:
    """A caller's keywords as the readers take them: columns and sheets may be numbers here."""
    options = ReadOptions(**given)
    if options.undirected not in (None, "both", "forward"):
        raise OptionError(f"undirected is {options.undirected!r}. Give 'both' or 'forward'.")
    if options.parallel_arcs not in ("merge", "split"):
        raise OptionError(f"parallel_arcs is {options.parallel_arcs!r}. Give 'merge' or 'split'.")
    return options._replace(
        columns=None if options.columns is None else tuple(map(str, options.columns)),
        sheet=None if options.sheet is None else str(options.sheet),
    )


def reading_with_warnings(
    path: str | os.PathLike[str], options: ReadOptions | None = None
) -> Reading:
    """Read a file, and turn all that was doubtful in it into Python warnings."""
    reading = formats.read(os.fspath(path), options)
    for sentence in reading.report.notes.warnings():
        warnings.warn(sentence, stacklevel=3)
    return reading


def to_networkx(graph: GraphLike) -> nx.DiGraph:
    """A new networkx digraph with the same order of vertices and successors, and all columns.

    - ``graph``: a ``Graph``, the path of a file, or another networkx digraph.

    >>> list(to_networkx(Graph.from_arcs(["sa", "at"])).edges)
    [('s', 'a'), ('a', 't')]
    """
    import networkx as nx

    graph = as_graph(graph)
    names = list(graph.names)
    vertex_data = {name: _values(column) for name, column in graph.vertex_data.items()}
    if graph.mirror is not None:
        vertex_data["mirror"] = graph.names_of(graph.mirror)
    arc_data = {name: _values(column) for name, column in graph.arc_data.items()}
    result = nx.DiGraph()
    result.graph.update(graph.facts)
    if graph.paths:
        result.graph["paths"] = {name: graph.names_of(path) for name, path in graph.paths.items()}
    if graph.path_data:
        result.graph["path_data"] = dict(graph.path_data)
    result.add_nodes_from((name, _row(vertex_data, v)) for v, name in enumerate(names))
    arcs = enumerate(graph.arcs())
    result.add_edges_from((names[u], names[v], _row(arc_data, arc)) for arc, (u, v) in arcs)
    return result


class Nodes:
    """A caller's graph with its own nodes, so that results come back in the caller's terms."""

    def __init__(self, given: GraphLike) -> None:
        self.graph = as_graph(given)
        self.nodes: Sequence[Any] = (
            self.graph.names if isinstance(given, Graph | str | os.PathLike) else list(given)
        )

    def number(self, node: Hashable) -> int:
        return self.graph.vertex(str(node))

    def optional(self, node: Hashable | None) -> int | None:
        return None if node is None else self.number(node)

    def node(self, vertex: int) -> Any:
        return self.nodes[vertex]

    def many(self, vertices: Any) -> list[Any]:
        if self.nodes is self.graph.names:
            return self.graph.names_of(vertices)
        return [self.nodes[vertex] for vertex in vertices]

    def numbered(self, bubble: BubbleLike) -> Bubble[int]:
        """The caller's bubble, checked against the graph."""
        from bubbles.algorithms.generators.sums import bubble_in

        return bubble_in(self.graph, *(list(map(str, leg)) for leg in as_bubble(bubble).legs))


def as_bubble(bubble: BubbleLike) -> Bubble[Any]:
    legs = bubble.legs if isinstance(bubble, Bubble) else bubble
    if len(legs) != 2:
        raise NotABubbleError(f"A bubble has two legs, not {len(legs)}.")
    return Bubble.checked(*legs)


def _values(column: Column) -> list[Any]:
    return column.tolist() if isinstance(column, np.ndarray) else list(column)


def _row(columns: dict[str, list[Any]], index: int) -> dict[str, Any]:
    return {name: values[index] for name, values in columns.items()}


def _from_networkx(given: nx.DiGraph) -> Graph:
    if not hasattr(given, "is_directed"):
        raise TypeError(f"Give a networkx digraph, a Graph or a path, not {type(given).__name__}")
    if not given.is_directed():
        raise InputError("the graph is undirected", "Call its to_directed() for an arc each way.")
    number = {node: index for index, node in enumerate(given)}
    named: dict[str, Hashable] = {}
    for node in given:
        if (other := named.setdefault(str(node), node)) is not node:
            raise InputError(f"the nodes {other!r} and {node!r} have one name", "Relabel one.")
    arcs = list(given.edges(data=True))
    attributes = [data for _, data in given.nodes(data=True)]
    paths, path_data = given.graph.get("paths"), given.graph.get("path_data")
    graph = Graph.from_arrays(
        named,
        [number[tail] for tail, _, _ in arcs],
        [number[head] for _, head, _ in arcs],
        paths={
            str(name): as_ints([number[node] for node in path])
            for name, path in (paths.items() if isinstance(paths, dict) else ())
            if all(node in number for node in path)
        },
        vertex_data={name: data for name, data in _columns(attributes).items() if name != "mirror"},
        arc_data=_columns([data for _, _, data in arcs]),
        facts={str(k): v for k, v in given.graph.items() if isinstance(v, str | int | float)},
        path_data={k: str(v) for k, v in path_data.items()} if isinstance(path_data, dict) else {},
    )
    mirror = as_ints([number.get(data.get("mirror"), ABSENT) for data in attributes])
    # A part of a doubled graph, such as one strand, is an ordinary digraph.
    return replace(graph, mirror=mirror) if len(mirror) and graph.is_doubled_by(mirror) else graph


def _columns(rows: list[dict[Any, Any]]) -> dict[str, Column]:
    columns: dict[str, Column] = {}
    for name in rows[0] if rows else ():
        values: list[Any] = [row.get(name) for row in rows]
        if all(isinstance(value, str) for value in values):
            columns[str(name)] = Texts.of(values)
        elif all(isinstance(value, int | float | np.number) for value in values):
            array = np.array(values)
            if array.dtype != object:
                columns[str(name)] = array
    return columns


@overload
def read_graph(
    path: str | os.PathLike[str],
    *,
    networkx: Literal[False],
    format: str | None = ...,
    encoding: str | None = ...,
    delimiter: str | None = ...,
    header: bool | None = ...,
    columns: Sequence[str | int] | None = ...,
    skip_lines: int = ...,
    sheet: str | int | None = ...,
    gene: str | None = ...,
    undirected: Literal["both", "forward"] | None = ...,
    parallel_arcs: Literal["merge", "split"] = ...,
    doubled: bool | None = ...,
) -> Graph: ...
@overload
def read_graph(
    path: str | os.PathLike[str],
    *,
    networkx: bool = ...,
    format: str | None = ...,
    encoding: str | None = ...,
    delimiter: str | None = ...,
    header: bool | None = ...,
    columns: Sequence[str | int] | None = ...,
    skip_lines: int = ...,
    sheet: str | int | None = ...,
    gene: str | None = ...,
    undirected: Literal["both", "forward"] | None = ...,
    parallel_arcs: Literal["merge", "split"] = ...,
    doubled: bool | None = ...,
) -> nx.DiGraph: ...
def read_graph(
    path: str | os.PathLike[str],
    *,
    networkx: bool = True,
    format: str | None = None,
    encoding: str | None = None,
    delimiter: str | None = None,
    header: bool | None = None,
    columns: Sequence[str | int] | None = None,
    skip_lines: int = 0,
    sheet: str | int | None = None,
    gene: str | None = None,
    undirected: Literal["both", "forward"] | None = None,
    parallel_arcs: Literal["merge", "split"] = "merge",
    doubled: bool | None = None,
) -> nx.DiGraph | Graph:
    """Read a file of any format. Whatever is doubtful in it is issued as a warning.

    A keyword that is left as None is found from the file.

    - ``path``: the file, which may be compressed.
    - ``networkx``: give a networkx digraph, or else the much smaller array graph.
    - ``format``: the file's format, such as ``gfa`` or ``edges``.
    - ``encoding``: the encoding of its text, such as ``cp1251``.
    - ``delimiter``: one character, or ``tab``, ``space``, ``comma``, ``semicolon`` or ``arrow``.
    - ``header``: whether the first row of a table names its columns.
    - ``columns``: those of the tail, the head and perhaps the weight, by name or by number from 1.
    - ``skip_lines``: how many lines at the top to leave out.
    - ``sheet``: the sheet of a workbook, by name or by number from 1.
    - ``gene``: in an annotation, the one gene whose splice graph is wanted.
    - ``undirected``: an undirected edge becomes arcs ``both`` ways, or one arc ``forward``.
    - ``parallel_arcs``: ``merge`` the repeats of an arc, or ``split`` each with a vertex.
    - ``doubled``: whether ``name+`` and ``name-`` are the two strands of one segment.

    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "roads.csv")
    ...     _ = path.write_text("road,start,end\\nA1,s,t\\n")
    ...     list(read_graph(path, columns=["start", "end"]).edges)
    [('s', 't')]
    """
    options = options_from(
        format=format,
        encoding=encoding,
        delimiter=delimiter,
        header=header,
        columns=columns,
        skip_lines=skip_lines,
        sheet=sheet,
        gene=gene,
        undirected=undirected,
        parallel_arcs=parallel_arcs,
        doubled=doubled,
    )
    graph = reading_with_warnings(path, options).graph
    return to_networkx(graph) if networkx else graph


def write_graph(
    graph: GraphLike, path: str | os.PathLike[str], *, format: str | None = None
) -> list[str]:
    """Write the format that the path's extension names, and return what that could not hold.

    The file appears only when it is whole.

    - ``graph``: a graph, or the path of a file to convert.
    - ``path``: where to write. A further ``.gz``, ``.bz2``, ``.xz`` or ``.zst`` compresses.
    - ``format``: the format to write, whatever the extension says.

    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "graph.txt")
    ...     write_graph(Graph.from_arcs(["st"]), path), path.read_text()
    ([], 's t\\n')
    """
    name = os.fspath(path)
    report = None
    if isinstance(graph, str | os.PathLike):
        graph, report = reading_with_warnings(graph)
    arrays = as_graph(graph)
    if format is None and names_fasta(name):
        raise OptionError(f"{name}: FASTA holds no graph. write_fasta writes its sequences.")
    chosen = format or format_for(name)
    with written_whole(name) as stream, compressing(stream, name) as packed:
        formats.write(arrays, packed, chosen)
    return formats.losses(arrays, chosen, report)

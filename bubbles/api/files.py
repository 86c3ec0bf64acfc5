"""Graphs from files, and back."""

from __future__ import annotations

import os
from collections.abc import Sequence
from typing import TYPE_CHECKING, Literal, overload

from bubbles import formats
from bubbles.api.graphs import GraphLike, as_graph, options_from, reading_with_warnings, to_networkx
from bubbles.core.files import written_whole
from bubbles.core.graph import Graph
from bubbles.formats.destination import compressing, format_for

if TYPE_CHECKING:
    import networkx as nx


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
    chosen = format or format_for(name)
    with written_whole(name) as stream, compressing(stream, name) as packed:
        formats.write(arrays, packed, chosen)
    return formats.losses(arrays, chosen, report)

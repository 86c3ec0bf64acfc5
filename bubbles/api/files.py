"""Graphs from files, and back."""

from __future__ import annotations

import os
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, Literal, overload

from bubbles import formats
from bubbles.api.graphs import GraphLike, as_graph, options_from, reading_with_warnings, to_networkx
from bubbles.core.files import written_whole
from bubbles.core.graph import Graph
from bubbles.formats.destination import compressing, format_for

if TYPE_CHECKING:
    import networkx as nx


@overload
def read_graph(
    path: str | os.PathLike[str], *, networkx: Literal[False], **options: Any
) -> Graph: ...
@overload
def read_graph(path: str | os.PathLike[str], **options: Any) -> nx.DiGraph: ...
def read_graph(  # type: ignore[misc]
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
    """Read a file of any format, as a networkx digraph or as the much smaller array graph.

    The options are those of the command line, so columns and sheets count from 1. Whatever is
    doubtful in the file is issued as a warning.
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

    A further ``.gz``, ``.bz2``, ``.xz`` or ``.zst`` compresses. The file appears only when whole.
    """
    name, report = os.fspath(path), None
    if isinstance(graph, str | os.PathLike):
        graph, report = reading_with_warnings(graph)
    arrays = as_graph(graph)
    chosen = format or format_for(name)
    with written_whole(name) as stream, compressing(stream, name) as packed:
        formats.write(arrays, packed, chosen)
    return formats.losses(arrays, chosen, report)

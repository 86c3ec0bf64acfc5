"""Sequences out of a graph: of a walk, of its segments and of its paths."""

from __future__ import annotations

import os
import warnings
from collections.abc import Hashable, Sequence

from bubbles.algorithms import walks
from bubbles.api.graphs import GraphLike, Nodes
from bubbles.core.errors import OptionError
from bubbles.core.files import refuse_to_replace, written_whole
from bubbles.formats.destination import compressing
from bubbles.formats.sequence_graphs import fasta


def spell_walk(graph: GraphLike, walk: str | Sequence[Hashable], *, circular: bool = False) -> str:
    """The sequence along a walk, with each overlap counted once.

    - ``graph``: a sequence graph, or the path of its file.
    - ``walk``: its nodes in order, or a text such as ``"1+,2-,3+"`` or ``">1<2>3"``.
    - ``circular``: close it by the link from its last step to its first, and spell one round.

    >>> spell_walk("sample_graphs/variants.gfa", "6+,7-,8+")[6:12]
    'GAACCC'
    """
    nodes = Nodes(graph)
    vertices = _vertices(nodes, walk)
    text = fasta.spell(nodes.graph, vertices, circular=circular)
    for doubt in fasta.doubtful_overlaps(nodes.graph, vertices, circular=circular):
        warnings.warn(doubt, stacklevel=2)
    return text


def next_steps(graph: GraphLike, walk: str | Sequence[Hashable]) -> list[Hashable]:
    """The nodes that can continue a walk. If its first is among them, it can be closed.

    - ``graph``: a graph, or the path of its file.
    - ``walk``: as for :func:`spell_walk`.

    >>> next_steps("sample_graphs/variants.gfa", ["4+", "6+"])
    ['7+', '7-']
    """
    nodes = Nodes(graph)
    return [nodes.node(head) for head in walks.next_steps(nodes.graph, _vertices(nodes, walk))]


def write_fasta(
    graph: GraphLike,
    path: str | os.PathLike[str],
    *,
    paths: bool = False,
    walk: str | Sequence[Hashable] | None = None,
    circular: bool = False,
) -> list[str]:
    """Write the segments' sequences, and return sentences on what was left out or is doubtful.

    - ``graph``: a sequence graph, or the path of its file.
    - ``path``: the file to write. A further ``.gz``, ``.bz2``, ``.xz`` or ``.zst`` compresses.
    - ``paths``: write what each of the graph's paths spells instead.
    - ``walk``, ``circular``: write this one walk instead, as for :func:`spell_walk`.

    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "haplotypes.fasta")
    ...     write_fasta("sample_graphs/variants.gfa", path, paths=True), path.read_text().count(">")
    ([], 5)
    """
    if paths and walk is not None:
        raise OptionError("Give paths or a walk, and not both.")
    if circular and walk is None:
        raise OptionError("Only a walk can be circular.")
    name = os.fspath(path)
    if isinstance(graph, str | os.PathLike):
        refuse_to_replace(os.fspath(graph), name)
    nodes = Nodes(graph)
    with written_whole(name) as plain, compressing(plain, name) as stream:
        if walk is not None:
            return fasta.write_walk(nodes.graph, _vertices(nodes, walk), stream, circular=circular)
        if paths:
            return fasta.write_paths(nodes.graph, stream)
        return fasta.write_segments(nodes.graph, stream)


def _vertices(nodes: Nodes, walk: str | Sequence[Hashable]) -> list[int]:
    if isinstance(walk, str):
        return walks.parse_walk(nodes.graph, walk)
    vertices = [nodes.number(node) for node in walk]
    walks.check_walk(nodes.graph, vertices)
    return vertices

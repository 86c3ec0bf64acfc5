"""``bubbles decompose``."""

from __future__ import annotations

import json
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, Any, BinaryIO

import click

from bubbles.cli.inputs import GraphFile, graph_input, leg_names
from bubbles.cli.options import format_option, output_option
from bubbles.cli.output import results_to
from bubbles.core.generator_methods import METHODS
from bubbles.formats.records import write_line, write_records

if TYPE_CHECKING:
    from bubbles.core.bubble import Bubble
    from bubbles.core.decomposition import Decomposition
    from bubbles.core.graph import Graph

_HEADER = "bubble", "node", "parent", "depth", "case", "source", "target", "leg1", "leg2"


@click.command("decompose")
@click.option(
    "--leg",
    "legs",
    multiple=True,
    metavar="S,…,T",
    help="A leg's vertices. Give two. Put a name that holds a comma in double quotes.",
)
@click.option(
    "--bubbles", "listed", metavar="LIST", help="JSON Lines from enumerate or generator, or -."
)
@click.option(
    "--method",
    type=click.Choice(METHODS),
    default="dfs",
    show_default=True,
    help="The generator that the leaves come from.",
)
@click.option("--seed", type=int, default=0, metavar="N", help="The seed of scan-first search.")
@format_option("tsv", "jsonl")
@output_option
@graph_input
def command(
    graph_file: GraphFile,
    legs: tuple[str, ...],
    listed: str | None,
    method: str,
    seed: int,
    output_format: str,
    output: str | None,
) -> None:
    """Write bubbles as sums of generator bubbles.

    Every node of a tree is a bubble, and is the sum of its two children. TSV has a row for each
    node, and JSON Lines a line for each tree.
    """
    from functools import cache

    from bubbles.algorithms.generators.decomposition import decompose
    from bubbles.algorithms.generators.methods import build_generator

    if len(legs) != (2 if listed is None else 0):
        raise click.UsageError("Give either --leg twice, or --bubbles.")
    if listed == graph_file.path == "-":
        raise click.UsageError("Standard input can hold FILE or --bubbles, not both.")
    with results_to(output, [graph_file.path, listed]) as stream:
        graph = graph_file.read(lean=True).graph
        generator = build_generator(graph, method, seed)
        name_of = cache(graph.names.__getitem__)
        trees = (
            decompose(generator, bubble).map(name_of) for bubble in _given(graph, legs, listed)
        )
        if output_format == "jsonl":
            for tree in trees:
                _write_nested(stream, tree)
        else:
            write_records(stream, output_format, _HEADER, _rows(trees))


def _given(graph: Graph, legs: tuple[str, ...], listed: str | None) -> Iterable[Bubble[int]]:
    from bubbles.algorithms.generators.sums import bubble_in
    from bubbles.formats.bubble_list import read_bubbles
    from bubbles.formats.source import Source

    if listed is not None:
        return read_bubbles(Source.from_path(listed), graph)
    return [bubble_in(graph, *(leg_names(graph, leg) for leg in legs))]


def _fields(node: Decomposition[str]) -> dict[str, Any]:
    return {"source": node.bubble.source, "target": node.bubble.target, "case": node.case}


def _rows(trees: Iterable[Decomposition[str]]) -> Iterator[dict[str, Any]]:
    for bubble, tree in enumerate(trees, 1):
        ancestors: list[int | None] = [None]
        for number, (node, depth) in enumerate(tree.walk(), 1):
            ancestors[depth + 1 :] = [number]
            place = {"bubble": bubble, "node": number, "parent": ancestors[depth], "depth": depth}
            yield place | _fields(node) | dict(zip(_HEADER[-2:], node.bubble.legs, strict=True))


def _write_nested(stream: BinaryIO, tree: Decomposition[str]) -> None:
    # Piece by piece, because a tree can be deeper than `json` can recurse.
    pieces, above = [], -1
    for node, depth in tree.walk():
        if depth <= above:
            pieces.append("]}" * (above - depth + 1) + ", ")
        record = _fields(node) | {"legs": node.bubble.legs, "chords": node.chords, "children": []}
        pieces.append(json.dumps(record, ensure_ascii=False).removesuffix("]}"))
        above = depth
    write_line(stream, "".join(pieces) + "]}" * (above + 1))

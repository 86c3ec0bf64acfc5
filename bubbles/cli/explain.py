"""``bubbles explain``: why two vertices are or are not a superbubble."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import groupby
from typing import Any

import click

from bubbles.cli.inputs import GraphFile, graph_input
from bubbles.cli.output import format_option, output_option, results_to, write_line, write_records


@click.command("explain")
@graph_input
@click.argument("entrance", metavar="S")
@click.argument("exit_", metavar="[T]", required=False)
@format_option("text", "tsv", "jsonl")
@output_option
def command(
    graph_file: GraphFile, entrance: str, exit_: str | None, output_format: str, output: str | None
) -> None:
    """Say why ⟨S, T⟩ is or is not a superbubble.

    Without T, explain the superbubble around S, or its nearest miss. Also show two disjoint paths
    between the two vertices, or say why there are none.
    """
    from bubbles.algorithms.diagnosis.explain import Explainer
    from bubbles.algorithms.diagnosis.wording import verdict_record

    with results_to(output) as stream:
        graph = graph_file.read(lean=True).graph
        pair = graph.vertex(entrance), None if exit_ is None else graph.vertex(exit_)
        record = verdict_record(graph, Explainer(graph).explain(*pair))
        if output_format == "text":
            write_line(stream, "\n".join(_lines(record)))
            return
        columns = "entrance", "exit", "superbubble", "kind", "vertices", "message"
        rows = [record | reason for reason in record["reasons"] or [{"kind": "", "vertices": ""}]]
        write_records(stream, output_format, columns, rows if output_format == "tsv" else [record])


def _lines(record: dict[str, Any]) -> Iterator[str]:
    yield record["message"]
    for kind, group in groupby(record["reasons"], lambda reason: reason["kind"]):
        reasons = list(group)
        yield from (f"  {kind}: {reason['message']}" for reason in reasons)
        if more := reasons[0]["count"] - len(reasons):
            yield f"  {kind}: and {more:,} more."
    if record["exit"] is not None:
        yield record["two_paths"]["message"]
    yield from record["hints"]

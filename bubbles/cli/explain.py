"""``bubbles explain``: why two vertices are or are not a superbubble."""

from __future__ import annotations

import click

from bubbles.cli.inputs import GraphFile, graph_input
from bubbles.cli.options import format_option, output_option
from bubbles.cli.output import results_to
from bubbles.formats.records import write_line, write_records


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
    between the two vertices, or say why there are none. In a sequence graph, first say what the
    place is if it is an inversion, a repeat or a site with a dead end.
    """
    from bubbles.diagnosis.explain import Explainer
    from bubbles.diagnosis.wording import verdict_lines, verdict_record

    with results_to(output, [graph_file.path]) as stream:
        graph = graph_file.read(keeps_tags=False).graph
        pair = graph.vertex(entrance), None if exit_ is None else graph.vertex(exit_)
        record = verdict_record(graph, Explainer(graph).explain(*pair))
        if output_format == "text":
            write_line(stream, "\n".join(verdict_lines(record)))
            return
        columns = "entrance", "exit", "superbubble", "kind", "vertices", "message", "site"
        shared = record | {"site": record["site"] and record["site"]["message"]}
        rows = [shared | reason for reason in record["reasons"] or [{"kind": "", "vertices": ""}]]
        write_records(stream, output_format, columns, rows if output_format == "tsv" else [record])

"""The output that ``enumerate`` and ``generator`` share: a list of bubbles, or its length."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import BinaryIO

import numpy as np

from bubbles.algorithms.bubble_stream import Batch
from bubbles.cli.output import note
from bubbles.core.arrays import offsets_of
from bubbles.core.graph import Graph
from bubbles.formats.record_columns import Cells, ColumnWriter
from bubbles.formats.records import write_line

_HEADERS = {
    "tsv": ("source", "target", "leg1", "leg2", "hairpin"),
    "jsonl": ("source", "target", "legs", "hairpin"),
}


def write_count(stream: BinaryIO, batches: Iterable[Batch], limit: int | None) -> None:
    write_line(stream, str(sum(batch.count for batch in _up_to(limit, batches))))


def write_bubbles(
    stream: BinaryIO, output_format: str, graph: Graph, batches: Iterable[Batch], limit: int | None
) -> None:
    writer = ColumnWriter(stream, output_format, _HEADERS[output_format], graph.names)
    for batch in _up_to(limit, batches):
        if batch.count:
            writer.write(_columns(writer, graph, batch))


def _columns(writer: ColumnWriter, graph: Graph, batch: Batch) -> dict[str, Cells]:
    sources, targets = batch.ends()
    is_hairpin = np.zeros(batch.count, bool)
    if graph.mirror is not None:
        is_hairpin = graph.mirror[sources] == targets
    legs = []
    for side in (0, 1):
        vertices, sizes = batch.leg_column(side)
        legs.append(writer.name_lists(vertices, offsets_of(sizes)))
    return {
        "source": writer.names(sources),
        "target": writer.names(targets),
        **writer.legs(*legs),
        "hairpin": writer.flags(is_hairpin),
    }


def _up_to(limit: int | None, batches: Iterable[Batch]) -> Iterator[Batch]:
    total = 0
    for batch in batches:
        if limit is not None and total + batch.count > limit:
            yield batch.first(limit - total)
            note(f"Stopped at the limit of {limit:,}. There are more bubbles: raise --limit.")
            return
        total += batch.count
        yield batch

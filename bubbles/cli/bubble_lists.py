"""The output that ``enumerate`` and ``generator`` share: a list of bubbles, or its length."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import BinaryIO

import numpy as np

from bubbles.algorithms.bubble_stream import Batch
from bubbles.cli.columns import Cells, ColumnWriter
from bubbles.cli.output import note
from bubbles.cli.rows import write_line
from bubbles.core.graph import Graph

_HEADER = "source", "target", "leg1", "leg2", "hairpin"


def write_count(stream: BinaryIO, batches: Iterable[Batch], limit: int | None) -> None:
    write_line(stream, str(sum(batch.count for batch in _up_to(limit, batches))))


def write_bubbles(
    stream: BinaryIO, output_format: str, graph: Graph, batches: Iterable[Batch], limit: int | None
) -> None:
    writer = ColumnWriter(stream, output_format, _HEADER, graph.names)
    for batch in _up_to(limit, batches):
        if batch.count:
            sources, targets = batch.ends()
            mirror = graph.mirror
            hairpin = np.zeros(batch.count, bool) if mirror is None else mirror[sources] == targets
            writer.write(
                {
                    "source": Cells.names(graph.names, sources),
                    "target": Cells.names(graph.names, targets),
                    "leg1": Cells.paths(graph.names, *batch.leg_column(0)),
                    "leg2": Cells.paths(graph.names, *batch.leg_column(1)),
                    "hairpin": Cells.flags(hairpin),
                }
            )


def _up_to(limit: int | None, batches: Iterable[Batch]) -> Iterator[Batch]:
    total = 0
    for batch in batches:
        if limit is not None and total + batch.count > limit:
            yield batch.first(limit - total)
            note(f"Stopped at the limit of {limit:,}. There are more bubbles: raise --limit.")
            return
        total += batch.count
        yield batch

"""What ``enumerate`` and ``generator`` write: a list of bubbles, its length, or its ends."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import BinaryIO

import numpy as np

from bubbles.algorithms.bubble_stream import Batch, Detail
from bubbles.algorithms.enumeration.listing import BubbleFilter, bubble_batches
from bubbles.cli.output import note
from bubbles.core.arrays import offsets_of
from bubbles.core.graph import Graph
from bubbles.core.parallel import Workers
from bubbles.core.words import all_digits
from bubbles.formats.record_columns import Cells, ColumnWriter
from bubbles.formats.records import write_line

_HEADERS = {
    "tsv": ("source", "target", "leg1", "leg2", "hairpin"),
    "jsonl": ("source", "target", "legs", "hairpin"),
}
_ENDS_HEADERS = {
    "tsv": ("source", "target", "bubbles", "leg1", "leg2"),
    "jsonl": ("source", "target", "bubbles", "legs"),
}
# A search reaches a limit up to this one sooner than a table gives the whole count.
_LARGEST_SEARCHED_LIMIT = 1_000_000
# A count that has taken this much work, about two seconds, says its lower bound.
_PATIENCE = 400_000_000


def write_count(stream: BinaryIO, batches: Iterable[Batch], limit: int | None) -> None:
    write_line(stream, str(sum(batch.count for batch in _up_to(limit, batches))))


def write_bubble_count(
    stream: BinaryIO, graph: Graph, wanted: BubbleFilter, workers: Workers, limit: int | None
) -> None:
    from bubbles.algorithms.counting.count import Counting

    if limit is not None and limit <= _LARGEST_SEARCHED_LIMIT:
        write_count(stream, bubble_batches(graph, wanted, Detail.COUNT, workers), limit)
        return
    counting = Counting(graph, wanted, workers)
    count = counting.within(_PATIENCE)
    if count.is_exact or (limit is not None and count.number > limit):
        number = count.number
    elif limit is not None:
        write_count(stream, bubble_batches(graph, wanted, Detail.COUNT, workers), limit)
        return
    else:
        note(
            f"There are {count} bubbles. The exact number needs a search, which may not end. "
            "Ctrl-C stops it."
        )
        number = counting.exactly()
    if limit is not None and number > limit:
        _note_limit(limit, "bubbles")
        number = limit
    write_line(stream, all_digits(number))


def write_ends(
    stream: BinaryIO,
    output_format: str,
    graph: Graph,
    wanted: BubbleFilter,
    workers: Workers,
    limit: int | None,
    *,
    only_count: bool,
) -> None:
    from bubbles.algorithms.counting.ends import ends_search, with_counts

    search = ends_search(graph, wanted)
    detail = Detail.COUNT if only_count else Detail.LEGS
    batches = _up_to(limit, search.batches(detail, workers), "pairs of ends")
    if only_count:
        write_count(stream, batches, None)
        return
    writer = ColumnWriter(stream, output_format, _ENDS_HEADERS[output_format], graph.names)
    for shortest, counts in with_counts(graph, wanted, batches):
        distinct = {number: index for index, number in enumerate(dict.fromkeys(counts))}
        texts = [None if number is None else all_digits(number) for number in distinct]
        cells = writer.words(texts, np.array([distinct[number] for number in counts]))
        writer.write({**_columns(writer, graph, shortest), "bubbles": cells})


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


def _up_to(limit: int | None, batches: Iterable[Batch], noun: str = "bubbles") -> Iterator[Batch]:
    total = 0
    for batch in batches:
        if limit is not None and total + batch.count > limit:
            yield batch.first(limit - total)
            _note_limit(limit, noun)
            return
        total += batch.count
        yield batch


def _note_limit(limit: int, noun: str) -> None:
    note(f"Stopped at the limit of {limit:,}. There are more {noun}: raise --limit.")

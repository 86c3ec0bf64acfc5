"""Records as TSV or JSON Lines. ``record_columns`` writes the same from arrays."""

from __future__ import annotations

import json
from collections.abc import Iterable, Mapping, Sequence
from typing import IO, Any

from bubbles.core.words import quoted_cell

#: A cell that holds one of these stands in quotes.
CELL_BREAKS = "\t\r\n"
#: The same for an item of a list within a cell.
ITEM_BREAKS = ",\r\n"


def write_line(stream: IO[bytes], line: str) -> None:
    stream.write(f"{line}\n".encode(errors="surrogatepass"))


def write_records(
    stream: IO[bytes],
    output_format: str,
    columns: Sequence[str],
    records: Iterable[Mapping[str, Any]],
) -> None:
    """Write JSON Lines with every field, or a TSV table of ``columns``."""
    if output_format == "jsonl":
        for record in records:
            write_line(stream, json.dumps(record, ensure_ascii=False))
        return
    write_line(stream, tsv_line(columns))
    for record in records:
        write_line(stream, tsv_line(record[column] for column in columns))


def tsv_line(values: Iterable[Any], breaks: str = CELL_BREAKS) -> str:
    r"""One line without its end. A cell that holds one of ``breaks`` stands in quotes.

    >>> tsv_line(["s", None, True, ["a", "b"], 2.5])
    's\t\ttrue\ta,b\t2.5'
    """
    return "\t".join(quoted_cell(_cell_text(value), breaks) for value in values)


def _cell_text(value: Any) -> str:
    if value is None:
        return ""
    if isinstance(value, bool):
        return "true" if value else "false"
    if isinstance(value, list | tuple):
        return ",".join(quoted_cell(str(item), ITEM_BREAKS) for item in value)
    return str(value)

"""Records as TSV or JSON Lines. ``columns`` writes the same from arrays."""

from __future__ import annotations

import json
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, BinaryIO

from bubbles.core.words import quoted_cell


def write_line(stream: BinaryIO, line: str) -> None:
    stream.write(f"{line}\n".encode(errors="surrogatepass"))


def write_records(
    stream: BinaryIO,
    output_format: str,
    columns: Sequence[str],
    records: Iterable[Mapping[str, Any]],
) -> None:
    """Write JSON Lines with every field, or a TSV table of ``columns``."""
    if output_format != "jsonl":
        write_line(stream, "\t".join(map(tsv_cell, columns)))
    write_rows(stream, output_format, columns, records)


def write_rows(
    stream: BinaryIO,
    output_format: str,
    columns: Sequence[str],
    records: Iterable[Mapping[str, Any]],
) -> None:
    """The same, without a header."""
    for record in records:
        if output_format == "jsonl":
            write_line(stream, json.dumps(record, ensure_ascii=False))
        else:
            write_line(stream, "\t".join(tsv_cell(record[column]) for column in columns))


def tsv_cell(value: Any) -> str:
    if value is None:
        return ""
    if isinstance(value, bool):
        return "true" if value else "false"
    if isinstance(value, list | tuple):
        value = ",".join(quoted_cell(str(item), ",\r\n") for item in value)
    return quoted_cell(str(value), "\t\r\n")

"""The abundances of transcripts: from Salmon, kallisto or RSEM, or as a matrix of TPM."""

from __future__ import annotations

import math
import re
from collections import Counter
from collections.abc import Callable, Iterable
from functools import partial
from typing import NamedTuple, TypeAlias

from bubbles.formats.report import Kind, shown
from bubbles.formats.source import Source
from bubbles.formats.tables.data_table import (
    MISSING,
    TITLE_ROWS,
    Header,
    Table,
    is_missing_number,
    is_total,
    looks_like_number,
)
from bubbles.formats.tables.edge_columns import heading_word
from bubbles.splicing.inputs.sample_columns import (
    Columns,
    SampleTable,
    doubt_sums,
    holds_numbers,
    sample_columns,
)
from bubbles.splicing.inputs.sample_names import sample_name

MATRIX = "abundances of transcripts"
#: Says whether any of some names is a transcript of the annotation.
TranscriptTest: TypeAlias = Callable[[Iterable[str]], bool]

# Each tool's headings over the transcript, its TPM, its reads and its effective length.
_HEADINGS = {
    "Salmon": ("name", "tpm", "numreads", "effectivelength"),
    "kallisto": ("targetid", "tpm", "estcounts", "efflength"),
    "RSEM": ("transcriptid", "tpm", "expectedcount", "effectivelength"),
}
_TRANSCRIPT_HEADING = re.compile(r"(transcript|tx|isoform)s?(id|name)?|targetid")
_NAME_WORDS = ("name", "id", "feature", "featureid")
# About so many reads cross one junction of a transcript as start within so many of its bases.
_READ_LENGTH = 100
_LARGEST = 1e15


class Abundances(NamedTuple):
    samples: tuple[str, ...]
    #: Each transcript's abundance in each sample, in proportion to its TPM. NaN is a gap.
    levels: dict[str, list[float]]


def abundance_format(source: Source) -> str | None:
    """The words for one tool's file. A matrix is known only by the transcripts that it names."""
    header = Table(source).header(_tool_of)
    return f"{_tool_of(header.headings)}'s abundances" if header else None


def open_abundances(source: Source, names_transcript: TranscriptTest) -> SampleTable[Abundances]:
    """One tool's TPM are scaled to reads for each 100 bases. Those of a matrix stay as they are."""
    table = Table(source)
    own = sample_name(source)
    if header := table.header(_tool_of):
        title = f"{_tool_of(header.headings)}'s abundances"
        tpm = {own: header.words.index("tpm")}
        return SampleTable(title, tpm, {}, partial(_read_from_tool, table, header))

    header = matrix_header(table)
    if header is None:
        cause = "the table lists no transcript with an abundance"
        raise source.error(cause, "Give a header, and a row of numbers for each.")
    names_at = transcript_column(table, header, names_transcript)
    if names_at is None:
        names_at = next(iter(_name_columns(table, header)), 0)
    if names_transcript([_transcript(header.headings[names_at])]):
        cause = "the table of abundances has no header"
        raise source.error(cause, "Add a first row that names the samples.", header.line)
    samples, left_out = sample_columns(table, header, [names_at], holds_counts=False)
    if "tpm" in header.words:  # One sample, whose other columns are no samples.
        tpm_at = header.words.index("tpm")
        left_out |= {name: column for name, column in samples.items() if column != tpm_at}
        samples = {own: tpm_at}

    def read(chosen: Columns) -> Abundances:
        doubt_sums(table, header, chosen)
        return Abundances(tuple(chosen), _levels(table, header, names_at, list(chosen.values())))

    return SampleTable(MATRIX, samples, left_out, read)


def matrix_header(table: Table) -> Header | None:
    """The header of a table that has a column of names and one of numbers, as a matrix of TPM."""
    header = table.header(_has_transcript_heading) or _header_by_shape(table)
    if header is None or table.top[-1].line <= header.line:
        return None
    for column in range(len(header.headings)):
        is_row_numbers = column == 0 and not header.headings[0]
        if not is_row_numbers and any(map(looks_like_number, table.column(header, column))):
            return header if _name_columns(table, header) else None
    return None


def transcript_column(table: Table, header: Header, names_transcript: TranscriptTest) -> int | None:
    """The column that names transcripts of the annotation."""
    for column in _name_columns(table, header):
        rows = (row.cells for row in table.rows(header.line) if column < len(row.cells))
        if names_transcript(_transcript(row[column]) for row in rows):
            return column
    return None


def _has_transcript_heading(row: list[str]) -> bool:
    words = [heading_word(cell) for cell in row if cell]
    return len(words) > 1 and any(map(_TRANSCRIPT_HEADING.fullmatch, words))


def _header_by_shape(table: Table) -> Header | None:
    """The row above the first that has the usual width and a number."""
    if not table.top:
        return None
    widths = Counter(len(row.cells) for row in reversed(table.top))
    width = max(widths, key=widths.__getitem__)
    for place, (_, row) in enumerate(table.top[:TITLE_ROWS]):
        has_value = any(looks_like_number(cell) or cell in ("NA", "NaN") for cell in row)
        if len(row) == width and has_value:
            if any(heading_word(cell) in _NAME_WORDS for cell in row):
                return table.header_at(table.top[place])
            above = table.header_above(place)
            if above and len(above.headings) == width and any(above.headings[1:]):
                return above
            return table.header_at(table.top[place])  # Its samples are numbered.
    return None


def _name_columns(table: Table, header: Header) -> list[int]:
    """Those that may name transcripts, with any that is headed so first."""
    words = header.words
    headed = [at for at, word in enumerate(words) if _TRANSCRIPT_HEADING.fullmatch(word)]
    of_text = [at for at in range(len(words)) if not holds_numbers(table, header, at)]
    # Transcripts may be numbered, but so are rows.
    if not of_text and (words[0] or not table.numbers_rows(header, 0)):
        of_text = [0]
    return headed + [column for column in of_text if column not in headed]


def _tool_of(headings: list[str]) -> str | None:
    words = set(map(heading_word, headings))
    return next((tool for tool, own in _HEADINGS.items() if words.issuperset(own)), None)


def _read_from_tool(table: Table, header: Header, chosen: Columns) -> Abundances:
    tool = _tool_of(header.headings) or ""
    names_at, *columns = map(header.words.index, _HEADINGS[tool])
    values = _levels(table, header, names_at, columns)
    whole_rows = [row for row in values.values() if not any(map(math.isnan, row))]
    depth = sum(_READ_LENGTH * reads / max(length, 1) for _, reads, length in whole_rows)
    total_tpm = sum(tpm for tpm, _, _ in whole_rows)
    scale = depth / (total_tpm or 1) or 1
    levels = {transcript: [tpm * scale] for transcript, (tpm, _, _) in values.items()}
    return Abundances(tuple(chosen), levels)


def _levels(
    table: Table, header: Header, names_at: int, columns: list[int]
) -> dict[str, list[float]]:
    source = table.source
    levels: dict[str, list[float]] = {}
    for line, row in table.records(header):
        transcript = _transcript(row[names_at])
        if is_total([transcript]) or (not transcript and is_total(row)):
            continue
        if transcript in MISSING:
            cause = f"the row has no transcript's name under {shown(header.name_of(names_at))}"
            raise source.error(cause, "Fill it in, or remove the row.", line)
        if transcript in levels:
            raise source.error(f"{shown(transcript)} stands twice", "Keep one row.", line)
        levels[transcript] = [_amount(table, row[column], line) for column in columns]
    if not levels:
        raise source.error("the table lists no transcript", "Give a header and a row for each.")
    return levels


def _transcript(name: str) -> str:
    """GENCODE's sequences have more names after a bar, and the tools keep those."""
    return name.partition("|")[0]


def _amount(table: Table, cell: str, line: int) -> float:
    if is_missing_number(cell):
        message = (
            "An abundance is missing, so a PSI that needs it is unknown. "
            "Where a gap means that a transcript is not expressed, write 0."
        )
        table.source.notes.add(Kind.UNREAD, message, line)
        return math.nan
    value = table.number(cell, line)
    if value is None or not 0 <= value < _LARGEST:
        remedy = "Give TPM as plain numbers, not their logarithms."
        raise table.source.error(f"{shown(cell)} is not an abundance", remedy, line)
    return value

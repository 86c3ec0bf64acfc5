"""The abundances of transcripts: from Salmon, kallisto or RSEM, or as a matrix of TPM."""

from __future__ import annotations

import math
import re
from itertools import chain, islice
from typing import NamedTuple

from bubbles.formats.report import shown
from bubbles.formats.source import Source
from bubbles.splicing.inputs.rows import MISSING, plain_heading, table_rows
from bubbles.splicing.inputs.sample_names import sample_name

# Each tool's headings over the transcript, its TPM, its reads and its effective length.
_HEADINGS = {
    "Salmon": ("name", "tpm", "numreads", "effectivelength"),
    "kallisto": ("targetid", "tpm", "estcounts", "efflength"),
    "RSEM": ("transcriptid", "tpm", "expectedcount", "effectivelength"),
}
# About so many reads cross one junction of a transcript as start within so many of its bases.
_READ_LENGTH = 100


class Abundances(NamedTuple):
    samples: tuple[str, ...]
    #: Each transcript's abundance in each sample, in proportion to its TPM.
    levels: dict[str, list[float]]


def abundance_format(source: Source) -> str | None:
    """The words for one tool's file. A matrix is known only by the transcripts that it names."""
    return f"{tool}'s abundances" if (tool := _tool(source)) else None


def matrix_rows(source: Source) -> list[str]:
    """The names of the rows, if this is a header over names and numbers, as a matrix of TPM is."""
    start = list(islice(table_rows(source), 1, 10))
    numbers = [cell for _, cells in start for cell in cells[1:] if cell not in MISSING]
    if not numbers or not all(re.fullmatch(r"[\d.]+(?:[eE][-+]?\d+)?", cell) for cell in numbers):
        return []
    return [_transcript(cells[0]) for _, cells in table_rows(source)]


def read_abundances(source: Source) -> Abundances:
    """One tool's TPM are scaled to reads for each 100 bases. Those of a matrix stay as they are."""
    tool = _tool(source)
    rows = table_rows(source)
    start = list(islice(rows, 2))
    if len(start) < 2:
        raise source.error("the table lists no transcript", "Give a header and a row for each.")
    headings = start[0][1]
    if len(start[1][1]) == len(headings) + 1:  # SUPPA and R put no heading over the names.
        headings = ["", *headings]
    plain = list(map(plain_heading, headings))
    name, *places = map(plain.index, _HEADINGS[tool]) if tool else range(len(headings))
    if not tool and "tpm" in plain[1:]:  # One sample, whose other columns are no samples.
        places = [plain.index("tpm", 1)]
        headings[places[0]] = sample_name(source)
    values: dict[str, list[float]] = {}
    for line, cells in chain(start[1:], rows):
        if len(cells) < len(headings):
            cause = f"the row has {len(cells)} cells, and the header {len(headings)}"
            raise source.error(cause, "Is the file cut off?", line)
        if (transcript := _transcript(cells[name])) in values:
            raise source.error(f"{shown(transcript)} stands twice", "Keep one row.", line)
        values[transcript] = [_amount(source, cells[place], line) for place in places]
    if not tool:
        samples = tuple(headings[place] for place in places)
        if len(set(samples)) != len(places) or not places:
            remedy = "Give each sample a column and a name of its own."
            raise source.error("the samples cannot be told apart", remedy, start[0][0])
        return Abundances(samples, values)
    depth = sum(_READ_LENGTH * reads / max(length, 1) for _, reads, length in values.values())
    scale = depth / (sum(tpm for tpm, _, _ in values.values()) or 1) or 1
    levels = {transcript: [tpm * scale] for transcript, (tpm, _, _) in values.items()}
    return Abundances((sample_name(source),), levels)


def _tool(source: Source) -> str | None:
    _, headings = next(table_rows(source), (0, []))
    plain = set(map(plain_heading, headings))
    return next((tool for tool, own in _HEADINGS.items() if plain.issuperset(own)), None)


def _transcript(name: str) -> str:
    """GENCODE's sequences have more names after a bar, and the tools keep those."""
    return name.partition("|")[0]


def _amount(source: Source, text: str, line: int) -> float:
    try:
        value = 0.0 if text in MISSING else float(text)
    except ValueError:
        value = math.nan
    if not 0 <= value < 1e15:
        remedy = "Give TPM, not their logarithms, and write decimals with a point."
        raise source.error(f"{shown(text)} is not an abundance", remedy, line)
    return value

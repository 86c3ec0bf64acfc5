"""The names of samples, and the table that puts them in groups."""

from __future__ import annotations

import os
import re
from collections.abc import Sequence
from unicodedata import normalize

from bubbles.formats.junctions.rows import plain_heading, table_rows
from bubbles.formats.report import Kind, shown
from bubbles.formats.source import Source


def sample_name(source: Source) -> str:
    """The file's name without its format, or its folder's where nothing else is left."""
    name = re.sub(
        r"(?i)[._-]*(SJ\.out\.tab|\.tab|\.tsv|\.txt|\.f(ast|n)?[aq])$", "", source.plain_name
    )
    return name or os.path.basename(os.path.dirname(source.name)) or "sample"


def read_groups(source: Source, samples: Sequence[str]) -> dict[str, str]:
    """The group of each sample that the table lists, by name or within a file's name.

    The group stands under the heading ``group`` or ``condition``, or else in the row's last cell.
    """
    groups: dict[str, str] = {}
    column = None
    for index, (line, cells) in enumerate(table_rows(source)):
        named = {place: s for place, cell in enumerate(cells) if (s := _sample_in(cell, samples))}
        if not named:
            headings = [plain_heading(cell) for cell in cells]
            found = [place for place, text in enumerate(headings) if text in ("group", "condition")]
            if found and not groups:
                column = found[0]
            elif index:
                message = f"No sample is named in the row {shown(' '.join(cells))}."
                source.notes.add(Kind.UNREAD, message, line)
            continue
        place, sample = next(iter(named.items()))
        others = [cell for at, cell in enumerate(cells) if at != place and cell]
        group = "".join(others[-1:] if column is None else cells[column : column + 1])
        if not group:
            raise source.error(f"{shown(sample)} has no group", "Write it after the sample.", line)
        if groups.setdefault(sample, group) != group:
            raise source.error(f"{shown(sample)} is in two groups", "Keep one of them.", line)
    if not groups:
        remedy = (
            f"Give a sample and its group on each line. The samples: {', '.join(samples[:20])}."
        )
        raise source.error("read as a table of groups, this names no sample", remedy)
    spellings: dict[str, str] = {}
    for group in dict.fromkeys(groups.values()):
        if (other := spellings.setdefault(plain_heading(normalize("NFKC", group)), group)) != group:
            message = f"{shown(other)} and {shown(group)} were read as two groups."
            source.notes.add(Kind.AMBIGUOUS, f"{message} If they are one, spell them alike.")
    return groups


def _sample_in(cell: str, samples: Sequence[str]) -> str | None:
    if cell in samples:
        return cell
    name = re.split(r"[/\\]", cell)[-1]
    fitting = [sample for sample in samples if name.startswith((f"{sample}.", f"{sample}_SJ."))]
    return max(fitting, key=len, default=None)

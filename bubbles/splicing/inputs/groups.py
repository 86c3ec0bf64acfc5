"""The table that puts samples in groups."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple
from unicodedata import normalize

from bubbles.core.words import listed
from bubbles.formats.report import Kind, shown
from bubbles.formats.source import Source
from bubbles.splicing.inputs.rows import MISSING, Row, plain_heading, table_rows

_GROUP_HEADINGS = ("group", "condition")


class GroupTable(NamedTuple):
    #: For each column that could group the samples, by its heading: the group of each sample.
    columns: dict[str, dict[str, str]]
    chosen: str

    @property
    def groups(self) -> dict[str, str]:
        return self.columns[self.chosen]


def read_groups(source: Source, samples: Sequence[str], wanted: str | None = None) -> GroupTable:
    """A row names its sample, or a file that is named after it.

    The group is in the column ``wanted``, given by heading or by number from 1. Otherwise it
    stands under ``group`` or ``condition``, or else in the last column.
    """
    rows = list(table_rows(source))
    named = [(row, found) for row in rows if (found := _sample_of(row[1], samples))]
    if not named:
        remedy = (
            f"Give a sample and its group on each line. The samples: {', '.join(samples[:20])}."
        )
        raise source.error("read as a table of groups, this names no sample", remedy)
    header = _header(rows[: rows.index(named[0][0])], [cells for (_, cells), _ in named])
    places = _group_places(header, named)
    if not places:
        (line, _), (_, sample) = named[0]
        raise source.error(f"{shown(sample)} has no group", "Write it after the sample.", line)
    chosen = _chosen(source, places, wanted)
    for row in rows[rows.index(header) + 1 if header else 0 :]:
        if not _sample_of(row[1], samples) and (row[0] > named[0][0][0] or len(row[1]) > 1):
            message = f"No sample is named in the row {shown(' '.join(row[1]))}."
            source.notes.add(Kind.UNREAD, message, row[0])
    columns: dict[str, dict[str, str]] = {heading: {} for heading in places}
    for (line, cells), (_, sample) in named:
        for heading, place in places.items():
            group = "".join(cells[place : place + 1])
            is_given = group not in MISSING
            if (
                is_given
                and columns[heading].setdefault(sample, group) != group
                and heading == chosen
            ):
                raise source.error(f"{shown(sample)} is in two groups", "Keep one of them.", line)
    _note_spellings(source, list(columns[chosen].values()))
    return GroupTable(columns, chosen)


def _sample_of(cells: list[str], samples: Sequence[str]) -> tuple[int, str] | None:
    """The first cell that names a sample, and that sample."""
    for place, cell in enumerate(cells):
        if cell in samples:
            return place, cell
        *folders, name = re.split(r"[/\\]", cell)
        fitting = [
            sample
            for sample in samples
            if name.startswith((f"{sample}.", f"{sample}_SJ.", f"{sample}_Aligned."))
            or folders[-1:] == [sample]
        ]
        # A file's own name says more than its folder's.
        if fitting:
            return place, max(fitting, key=lambda sample: (name.startswith(sample), len(sample)))
    # The sample of x.sorted.bam is x.sorted, which a table calls x.
    longer = [sample for sample in samples if sample.startswith(f"{cells[0]}.")]
    return (0, longer[0]) if len(longer) == 1 else None


def _header(above: list[Row], named: list[list[str]]) -> Row | None:
    """The row of headings, among those above the first sample. One with a typo is none."""
    width = max(map(len, named))
    values = {(place, cell) for cells in named for place, cell in enumerate(cells) if cell}
    for line, cells in above:
        is_data = not values.isdisjoint(enumerate(cells))
        has_heading = any(plain_heading(cell) in _GROUP_HEADINGS for cell in cells)
        if has_heading or (not is_data and sum(map(bool, cells)) >= max(2, width - 1)):
            return line, cells
    # Over a single column of groups, R writes one heading.
    return above[-1] if above and len(above[-1][1]) == 1 and width == 2 else None


def _group_places(header: Row | None, named: list[tuple[Row, tuple[int, str]]]) -> dict[str, int]:
    """The columns other than the samples' that hold anything, by their headings."""
    [(own, _)] = Counter(place for _, (place, _) in named).most_common(1)
    filled = {at for (_, cells), _ in named for at, cell in enumerate(cells) if cell and at != own}
    headings = header[1] if header else []
    if own == 0 and len(headings) == max(filled, default=0):
        headings = ["", *headings]  # R puts no heading over row names.
    places: dict[str, int] = {}
    for place in sorted(filled):
        heading = "".join(headings[place : place + 1])
        places[heading if heading and heading not in places else f"column {place + 1}"] = place
    return places


def _chosen(source: Source, places: dict[str, int], wanted: str | None) -> str:
    if wanted is not None:
        fitting = [wanted] * (wanted in places) or [
            heading
            for heading, place in places.items()
            if plain_heading(wanted) in (plain_heading(heading), str(place + 1))
        ]
        if not fitting:
            remedy = f"Group by {listed(map(shown, places), 'or')}."
            raise source.error(f"the table has no column {shown(wanted)}", remedy)
        return fitting[0]
    if headed := [heading for heading in places if plain_heading(heading) in _GROUP_HEADINGS]:
        return headed[0]
    *others, last = places
    if others:
        message = (
            f"The samples were grouped by {shown(last)}, the last column. "
            f"Use --group-by to take {listed(map(shown, others), 'or')}."
        )
        source.notes.add(Kind.AMBIGUOUS, message)
    return last


def _note_spellings(source: Source, groups: list[str]) -> None:
    spellings: dict[str, str] = {}
    for group in dict.fromkeys(groups):
        if (other := spellings.setdefault(plain_heading(normalize("NFKC", group)), group)) != group:
            message = f"{shown(other)} and {shown(group)} were read as two groups."
            source.notes.add(Kind.AMBIGUOUS, f"{message} If they are one, spell them alike.")

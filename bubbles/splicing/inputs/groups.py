"""The table that puts samples in groups."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import NamedTuple
from unicodedata import normalize

from bubbles.core.words import listed
from bubbles.formats.report import Kind, shown
from bubbles.formats.source import Source
from bubbles.formats.tables import cells
from bubbles.formats.tables.data_table import (
    MISSING,
    TITLE_ROWS,
    Header,
    Table,
    as_digits,
)
from bubbles.formats.tables.edge_columns import counts_up, heading_word
from bubbles.formats.tables.edge_layout import SPACE
from bubbles.formats.tables.first_rows import Row

_GROUP_WORDS = ("group", "condition")
_SAMPLE_WORD = re.compile(r"samples?|sample(id|name|label|code)s?")
# These may head the samples, but also other things.
_NAME_WORD = re.compile(r"name|id|(run|library)(id|name|accession)?|(bam)?(file|path)?(name)?")
_BARCODE = re.compile(r"(.*[_:])?([ACGT]{4,}-\d+|[ACGT]{12,})")
_SAMPLES_NAMED = 20


class GroupTable(NamedTuple):
    #: For each column that could group the samples, by its heading: the group of each sample.
    columns: dict[str, dict[str, str]]
    chosen: str

    @property
    def groups(self) -> dict[str, str]:
        return self.columns[self.chosen]


class _SampleColumn(NamedTuple):
    """A column that names samples."""

    place: int
    #: The sample that each row names, by the row's line.
    samples: dict[int, str]
    counts_up: bool

    @property
    def distinct(self) -> int:
        return len(set(self.samples.values()))


def read_groups(source: Source, samples: Sequence[str], wanted: str | None = None) -> GroupTable:
    """A row names its sample, or a file that is named after it.

    The group is in the column ``wanted``, given by heading or by number from 1. Otherwise it
    stands under ``group`` or ``condition``, or else in the last column.
    """
    table = Table(source)
    names = _SampleNames(samples)
    header = stated_header(table, samples) or _guessed_header(table, names)
    rows = list(table.records(header, may_be_ragged=True))
    own = _sample_column(source, header, rows, names)
    for line, row in rows:
        if line not in own.samples:
            message = f"No sample is named in the row {shown(' '.join(filter(None, row)))}."
            source.notes.add(Kind.UNREAD, message, line)

    named = [row for row in rows if row.line in own.samples]
    places = _other_columns(table, header, own.place)
    filled = {
        name: at for name, at in places.items() if any(r[at] not in MISSING for _, r in named)
    }
    if not places:
        line = named[0].line
        cause = f"{shown(own.samples[line])} has no group"
        raise source.error(cause, "Write it after the sample.", line)
    chosen = _chosen_column(source, places, filled, wanted)
    if chosen not in filled:
        remedy = "Fill it in"
        if filled:
            remedy += f", or use --group-by to take {listed(map(shown, filled), 'or')}"
        raise source.error(f"the column {shown(chosen)} is empty", f"{remedy}.", header.line)

    columns: dict[str, dict[str, str]] = {heading: {} for heading in filled}
    for line, row in named:
        sample = own.samples[line]
        for heading, place in filled.items():
            if row[place] in MISSING:
                continue
            if columns[heading].setdefault(sample, row[place]) != row[place] and heading == chosen:
                raise source.error(f"{shown(sample)} is in two groups", "Keep one of them.", line)
    _note_spellings(source, list(columns[chosen].values()))
    return GroupTable(columns, chosen)


def stated_header(table: Table, samples: Sequence[str] = ()) -> Header | None:
    """The row with a heading such as ``sample`` or ``condition``, which marks a table of groups."""

    def merit(row: Row) -> int:
        words = [heading_word(cell) for cell in row.cells if cell]
        has_group = any(word in _GROUP_WORDS for word in words)
        has_sample = len(words) > 1 and any(map(_SAMPLE_WORD.fullmatch, words))
        if has_group and has_sample:
            return 2
        is_data = any(cell in samples for cell in row.cells)
        # Blanks part a title or a comment into cells too, as in "Samples of May".
        is_prose = table.delimiter == SPACE and (len(words) > width or row in table.comments)
        return 1 if (has_group or has_sample) and not is_data and not is_prose else 0

    width = len(table.top[-1].cells) if table.top else 0
    comments = [row for row in table.comments[-1:] if len(row.cells) == width]
    best = max(reversed([*comments, *table.top[:TITLE_ROWS]]), key=merit, default=None)
    return table.header_at(best) if best and merit(best) else None


def names_samples(table: Table, samples: Sequence[str]) -> bool:
    """Whether a column names samples. One of numbers, but for the first, must do so throughout."""
    names = _SampleNames(samples)
    header = _guessed_header(table, names)
    rows = [row.cells for row in table.rows(header.line)]
    for place in range(len(header.headings)):
        found = [row[place] for row in rows if place < len(row) and names.find(row[place])]
        if found and (place == 0 or not all(map(cells.is_number, found))):
            return True
        if len(set(found)) == len(found) and 2 * len(found) > len(rows):
            return True
    return False


def is_of_barcodes(table: Table) -> bool:
    """Whether the rows are single cells."""
    rows = [row.cells for row in table.top]
    with_barcode = [row for row in rows if any(map(_BARCODE.fullmatch, row[:2]))]
    return 2 * len(with_barcode) >= max(len(rows), 1)


def sample_remedy(samples: Sequence[str]) -> str:
    known = ", ".join(samples[:_SAMPLES_NAMED])
    return f"Give a sample and its group on each line. The samples: {known}."


class _SampleNames:
    def __init__(self, samples: Sequence[str]) -> None:
        self.samples = samples
        self.exact = set(samples)
        self._respelled: dict[str, list[str]] = {}
        for sample in self.exact:
            self._respelled.setdefault(_respelled(sample), []).append(sample)

    def find(self, cell: str) -> str | None:
        """The sample that a cell names, if it names only one."""
        if cell in self.exact:
            return cell
        if cell in MISSING:
            return None
        if len(alike := self._respelled.get(_respelled(cell), [])) == 1:
            return alike[0]
        if cells.is_number(cell):
            return None
        *folders, name = re.split(r"[/\\]", cell)
        fitting = [
            sample
            for sample in self.samples
            if name.startswith((f"{sample}.", f"{sample}_SJ.", f"{sample}_Aligned."))
            or folders[-1:] == [sample]
        ]
        # A file's own name says more than its folder's.
        if fitting:
            return max(fitting, key=lambda sample: (name.startswith(sample), len(sample)))
        # The sample of x.sorted.bam is x.sorted, which a table calls x.
        longer = [sample for sample in self.exact if sample.startswith(f"{cell}.")]
        return longer[0] if len(longer) == 1 else None


def _respelled(name: str) -> str:
    """The same for a name and what R, pandas or Excel make of it: X1, 1.0 and 001 are all 1."""
    name = as_digits(re.sub(r"^X(?=\d)", "", name))
    if name.isdecimal():
        return name.lstrip("0") or "0"
    return re.sub(r"[^\w.]", ".", name)


def _guessed_header(table: Table, names: _SampleNames) -> Header:
    """The row of headings, among those above the first sample. A row with a typo is none."""
    named = [row for row in table.top if any(map(names.find, row.cells)) and row.cells[0]]
    named = named or [row for row in table.top if any(map(names.find, row.cells))]
    width = max((len(row.cells) for row in named or table.top), default=1)
    above = [row for row in table.top if named and row.line < named[0].line]
    values = {(at, cell) for _, row in named for at, cell in enumerate(row) if cell}
    first_line = named[0].line if named else 1
    for row in above:
        filled = sum(map(bool, row.cells))
        if not values.isdisjoint(enumerate(row.cells)):
            first_line = min(first_line, row.line)
        elif filled > width:
            continue  # A title, parted at its blanks.
        elif filled >= max(2, width - 1) or (width == 2 and filled == 1 and not row.cells[0]):
            return table.header_at(row)
    # Over a single column of groups, R writes one heading.
    if above and width == 2 and names.find(named[0].cells[0]):
        last = above[-1]
        is_title = " " in last.cells[0] or _SAMPLE_WORD.fullmatch(heading_word(last.cells[0]))
        if len(last.cells) == 1 and not is_title:
            return table.header_at(last)
    return Header(first_line - 1, [""] * width)


def _sample_column(
    source: Source, header: Header, rows: list[Row], names: _SampleNames
) -> _SampleColumn:
    """A heading such as ``sample`` decides. Otherwise it is the column that names the most."""
    words = header.words
    found = [
        _named_in(rows, place, names)
        for place, word in enumerate(words)
        if word not in _GROUP_WORDS
    ]
    found = [column for column in found if column.samples]
    headed = [place for place, word in enumerate(words) if _SAMPLE_WORD.fullmatch(word)]
    if stated := [column for column in found if column.place in headed]:
        return max(stated, key=lambda column: column.distinct)
    if headed:
        # Another column may hold their files. One of numbers would match by chance.
        found = [column for column in found if not _holds_only_numbers(rows, column.place)]
    if not found:
        cause = "read as a table of groups, this names no sample"
        if headed:
            cause = f"the column {shown(header.headings[headed[0]])} names no sample"
        raise source.error(cause, sample_remedy(names.samples))

    def merit(column: _SampleColumn) -> tuple[int, bool, bool, bool]:
        word = words[column.place]
        is_headed = bool(word and _NAME_WORD.fullmatch(word))
        has_whole_names = all(
            column.samples.get(line, "") in row[column.place] for line, row in rows
        )
        return column.distinct, not column.counts_up, is_headed, has_whole_names

    best = max(found, key=merit)
    _refuse_samples_in_a_row(source, header, rows, names, best)
    _doubt_sample_column(source, header, rows, best, found)
    return best


def _named_in(rows: list[Row], place: int, names: _SampleNames) -> _SampleColumn:
    column = {line: row[place] for line, row in rows}
    spelled_out = names.exact.intersection(column.values())
    samples = {}
    for line, cell in column.items():
        sample = names.find(cell)
        # Beside a row for s1, that for s1.2 is another sample's.
        if sample is not None and (cell == sample or sample not in spelled_out):
            samples[line] = sample
    return _SampleColumn(place, samples, counts_up(list(column.values())))


def _holds_only_numbers(rows: list[Row], place: int) -> bool:
    return all(cells.is_number(row[place]) or row[place] in MISSING for _, row in rows)


def _refuse_samples_in_a_row(
    source: Source, header: Header, rows: list[Row], names: _SampleNames, best: _SampleColumn
) -> None:
    for line, row in rows[:1]:
        in_row = {cell for cell in row if cell in names.exact and not cells.is_number(cell)}
        if len(rows) > 1 and len(in_row) > 1 and len(best.samples) == 1:
            remedy = "Turn the table, so that each sample has a row."
            raise source.error("the samples stand side by side in one row", remedy, line)


def _doubt_sample_column(
    source: Source, header: Header, rows: list[Row], best: _SampleColumn, found: list[_SampleColumn]
) -> None:
    """Warn if another column could name the samples as well, and would group them otherwise."""
    rivals = [
        column.place
        for column in found
        if 1 < column.distinct == len(column.samples)
        and any(best.samples.get(line) != sample for line, sample in column.samples.items())
    ]
    has_headings = any(header.headings)
    if best.counts_up and has_headings and not header.headings[best.place] and len(rows) > 1:
        # These may be only the numbers of the rows, beside the names of other samples.
        for place, word in enumerate(header.words):
            is_distinct = len({row[place] for _, row in rows}) == len(rows)
            if word and word not in _GROUP_WORDS and is_distinct and len(header.words) > 2:
                rivals.append(place)
    if rivals:
        own = shown(header.name_of(best.place))
        other = shown(header.name_of(rivals[0]))
        message = (
            f"The samples were taken from {own}, though {other} may name them too. "
            "Give the right column the heading sample."
        )
        source.notes.add(Kind.AMBIGUOUS, message)


def _other_columns(table: Table, header: Header, own: int) -> dict[str, int]:
    """The columns that could group the samples, by their headings."""
    places: dict[str, int] = {}
    for place, heading in enumerate(header.headings):
        column = table.column(header, place)
        is_corner = place == 0 and not heading and any(header.headings)
        is_row_numbers = is_corner and all(map(str.isdecimal, column))
        is_blank = not heading and not any(column)
        if place != own and not is_row_numbers and not is_blank:
            places[heading if heading and heading not in places else f"column {place + 1}"] = place
    return places


def _chosen_column(
    source: Source, places: dict[str, int], filled: dict[str, int], wanted: str | None
) -> str:
    if wanted in places:
        return wanted
    if wanted is not None:
        for heading, place in places.items():
            if heading_word(wanted) in (heading_word(heading), str(place + 1)):
                return heading
        remedy = f"Group by {listed(map(shown, filled or places), 'or')}."
        raise source.error(f"the table has no column {shown(wanted)}", remedy)

    if headed := [heading for heading in places if heading_word(heading) in _GROUP_WORDS]:
        chosen = next((heading for heading in headed if heading in filled), headed[0])
        others = [heading for heading in headed if heading != chosen and heading in filled]
        which = ""
    else:
        # An empty last column is passed over only with a warning.
        chosen = list(filled or places)[-1]
        others = [heading for heading in places if heading != chosen]
        which = ", the last column" if chosen == list(places)[-1] else ", the last that is filled"
    if others:
        message = (
            f"The samples were grouped by {shown(chosen)}{which}. "
            f"Use --group-by to take {listed(map(shown, others), 'or')}."
        )
        source.notes.add(Kind.AMBIGUOUS, message)
    return chosen


def _note_spellings(source: Source, groups: list[str]) -> None:
    spellings: dict[str, str] = {}
    for group in dict.fromkeys(groups):
        # Signs tell groups apart, as in dox+ and dox-.
        plain = re.sub(r"[\s_.]|(?<=\w)-(?=\w)", "", normalize("NFKC", group).casefold())
        other = spellings.setdefault(plain, group)
        if other != group:
            message = f"{shown(other)} and {shown(group)} were read as two groups."
            source.notes.add(Kind.AMBIGUOUS, f"{message} If they are one, spell them alike.")

"""Which columns of a table of counts or abundances are samples."""

from __future__ import annotations

import re
from collections.abc import Callable, Collection
from typing import Generic, NamedTuple, TypeAlias, TypeVar

from bubbles.formats.report import Kind, shown
from bubbles.formats.tables import cells
from bubbles.formats.tables.data_table import (
    Header,
    Table,
    as_digits,
    is_missing_number,
    looks_like_number,
    may_group_thousands,
)
from bubbles.formats.tables.edge_columns import heading_word

Content = TypeVar("Content")
#: Columns by their names, counted from 0.
Columns: TypeAlias = dict[str, int]

# Whole headings, in lower case and without their signs.
_NO_SAMPLE = re.compile(
    r"|index|unnamed\d+|rownames?|id|names?|symbol|cluster"
    r"|genes?(id|name|symbol)?|entrez(gene)?(id)?|(transcript|tx)id"
    r"|(intron|splice)?motif|(is)?(annotated|known|novel|canonical)|annotation"
    r"|(intron|effective|eff|transcript|tx|gene)?(length|len|width|size)"
    r"|(max|maximum)?(spliced)?(alignment)?(overhang|span|anchor)"
    r"|(n|num|number)?(of)?multi(map|mapped|mapping|mappers)?(reads?|counts?)*"
    r"|score|(grand|row)?(total|sum|mean|median|average|avg)s?"
    r"|(total|sum|mean|median|average|avg|max|min)(of)?(unique)?(reads?|counts?|tpm|coverage)+"
    r"|(n|num)(of)?samples|[pq]val(ue)?|padj|fdr|log2?(fc|foldchange)|basemean|gc(content)?"
)
# The last word of a heading, as in "gene_id" or "maxEntScore".
_NO_SAMPLE_ENDING = re.compile(
    r"(?:[\W_]|(?<=[a-z])(?=[A-Z]))(?i:ids?|score|length|len|width|total|sum|mean|multi)$"
)
# These may name a sample too, so the cells must count the rows.
_ROW_NUMBER_WORDS = ("x", "x1", "n", "no", "nr", "num", "number", "row", "line", "column1")
# So many rows show that a column is the sum of the others.
_ROWS_FOR_SUM = 3


class SampleTable(NamedTuple, Generic[Content]):
    """A file whose samples are known, and whose rows are read only for those that are wanted."""

    #: The words for its format.
    title: str
    samples: Columns
    #: The columns that have a heading but are taken for no sample.
    left_out: Columns
    read: Callable[[Columns], Content]


def sample_columns(
    table: Table, header: Header, taken: Collection[int], holds_counts: bool
) -> tuple[Columns, Columns]:
    """The samples, and what is left out, of the columns that are not ``taken`` for other things."""
    samples: Columns = {}
    left_out: Columns = {}
    for column, heading in enumerate(header.headings):
        if column in taken:
            continue
        if not heading:
            if column and any(table.column(header, column)):
                left_out[header.name_of(column)] = column
        elif _is_no_sample(table, header, column):
            left_out.setdefault(heading, column)
        elif samples.setdefault(heading, column) != column:
            cause = f"two samples have one name, {shown(heading)}"
            remedy = "Give each sample a column and a name of its own."
            raise table.source.error(cause, remedy, header.line)

    if holds_counts:
        fractional = [name for name, at in samples.items() if _has_fractions(table, header, at)]
        # If all do, reading them will say that they are no counts.
        for name in fractional if len(fractional) < len(samples) else []:
            left_out[name] = samples.pop(name)
            message = f"The column {shown(name)} holds no whole numbers, so it is no sample."
            table.source.notes.add_once(Kind.AMBIGUOUS, message, header.line)
    return samples, left_out


def doubt_sums(table: Table, header: Header, samples: Columns) -> None:
    """Warn of a sample that is the sum of the others, whatever it is called."""
    columns = [table.column(header, column) for column in samples.values()]
    rows = [
        [cells.as_number(cell) for cell in row]
        for row in zip(*columns, strict=True)
        if all(map(cells.is_number, row))
    ]
    if len(samples) < 3 or len(rows) < _ROWS_FOR_SUM:
        return
    totals = [sum(row) for row in rows]
    for place, name in enumerate(samples):
        is_sum = all(2 * row[place] == total for row, total in zip(rows, totals, strict=True))
        if is_sum and any(sum(map(bool, row)) > 2 for row in rows):
            message = (
                f"The column {shown(name)} is the sum of the others, but was read as a sample. "
                "If it is none, choose the samples with --samples."
            )
            table.source.notes.add_once(Kind.AMBIGUOUS, message, header.line)


def holds_numbers(table: Table, header: Header, column: int) -> bool:
    """Whether any of the column's first cells is a number, or all are missing."""
    given = [cell for cell in table.column(header, column) if not is_missing_number(cell)]
    return not given or any(map(looks_like_number, given))


def _is_no_sample(table: Table, header: Header, column: int) -> bool:
    heading = header.headings[column]
    word = heading_word(heading)
    if _NO_SAMPLE.fullmatch(word) or _NO_SAMPLE_ENDING.search(heading):
        return True
    if word in _ROW_NUMBER_WORDS and len(table.top) > 2 and table.numbers_rows(header, column):
        return True
    return not holds_numbers(table, header, column)


def _has_fractions(table: Table, header: Header, column: int) -> bool:
    """Whether most cells other than 0 have decimals or a sign. 1,234 may be a count."""
    numbers = filter(cells.is_number, map(as_digits, table.column(header, column)))
    nonzero = [number for number in numbers if number != "0"]
    may_be_whole = [
        number
        for number in nonzero
        if may_group_thousands(number) or re.fullmatch(r"\d+|[\d.,]+[eE]\+\d+", number)
    ]
    return 2 * len(may_be_whole) < len(nonzero)

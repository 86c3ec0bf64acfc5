"""The role of a table that only the annotation or the samples can tell, and why one fits none."""

from __future__ import annotations

import re
from collections.abc import Sequence

from bubbles.core.errors import InputError
from bubbles.core.words import listed
from bubbles.formats.report import shown
from bubbles.formats.source import Source
from bubbles.formats.tables.data_table import TITLE_ROWS, Table
from bubbles.formats.tables.edge_columns import heading_word
from bubbles.splicing.inputs import groups
from bubbles.splicing.inputs.abundances import TranscriptTest, matrix_header, transcript_column
from bubbles.splicing.inputs.aliases import CHROMOSOME, has_form_of_aliases
from bubbles.splicing.inputs.junctions import NEEDS_HEADINGS, PLACE_HEADINGS, place_columns

_WORDS_OF_TOOLS = {
    "rMATS": {"inclevel1", "inclevel2", "upstreames", "flankinges"},
    "featureCounts": {"site1location", "site2location"},
}
# A chromosome and two positions, in three cells or in one.
_PLACE = re.compile(r"(?:^|\t)[^\t]+(?:\t\d{2,}(?:\.0)?\t|[:_]\d+[-:_])\d{2,}")


def may_need_all_genes(source: Source) -> bool:
    """Whether its role may depend on the transcripts or the chromosomes of the annotation."""
    table = Table(source)
    if groups.stated_header(table):
        return False
    return matrix_header(table) is not None or has_form_of_aliases(table)


def role_by_content(source: Source, names_transcript: TranscriptTest) -> str:
    """``tables`` is left for groups, which must then name samples."""
    table = Table(source)
    header = matrix_header(table)
    stated = groups.stated_header(table)
    if stated and not {"group", "condition"}.isdisjoint(stated.words):
        return "tables"
    if header and transcript_column(table, header, names_transcript) is not None:
        if not _has_places(table):
            return "abundances"
    elif not stated and has_form_of_aliases(table):
        return "aliases"
    return "tables"


def check_fits_groups(source: Source, samples: Sequence[str]) -> None:
    """Refuse a table that has neither the headings of groups, nor a column of samples."""
    table = Table(source)
    if not table.top:
        raise source.error("the file is empty", "Leave it out, or give the table again.")
    if source.plain_name.lower().endswith((".psi", ".dpsi")):
        remedy = "Give SUPPA's table of local events. For transcripts, give their TPM."
        raise source.error("no row starts with an event's ID, such as G;SE:chr1:…", remedy)
    words = {heading_word(cell) for row in table.top[:TITLE_ROWS] for cell in row.cells}
    for tool, own in _WORDS_OF_TOOLS.items():
        if words & own:
            lack = "it lacks a heading of the place"
            raise _misfit(source, f"a table of {tool}", lack, f"Give it as {tool} wrote it.")
    # A sample that is called by a number is found in any table of numbers.
    in_words = [sample for sample in samples if not sample.isdecimal()]
    if _has_places(table) and not groups.names_samples(table, in_words):
        raise _nearest_to_junctions(table)
    is_stated = groups.stated_header(table, samples) is not None
    matrix = matrix_header(table) if not is_stated and _is_mostly_numbers(table) else None
    has_samples_on_top = matrix is not None and len(set(in_words) & set(matrix.headings)) > 1
    if samples and not has_samples_on_top and (is_stated or groups.names_samples(table, samples)):
        return

    if any(CHROMOSOME.fullmatch(cell) for row in table.top for cell in row.cells):
        lack = "its rows are not each the names of one chromosome"
        remedy = "Give a line such as chr1,NC_000001.11 for each chromosome."
        raise _misfit(source, "aliases of chromosomes", lack, remedy)
    if matrix:
        example = shown(table.column(matrix, 0)[0])
        lack = f"no row names a transcript of the annotation. The first starts with {example}"
        remedy = "Give an annotation, and TPM for the IDs of its transcripts, not for genes."
        raise _misfit(source, "abundances of transcripts", lack, remedy)
    if not samples:
        remedy = "Give alignments, counts or reads with it."
        raise _misfit(source, "groups of samples", "no other file has samples", remedy)
    raise _misfit(source, "groups of samples", "it names no sample", groups.sample_remedy(samples))


def _misfit(source: Source, nearest: str, lack: str, remedy: str) -> InputError:
    return source.error(f"this table fits no role. It is nearest to {nearest}, but {lack}", remedy)


def _has_places(table: Table) -> bool:
    """Whether two headings name parts of a place, or most rows have a chromosome and positions."""
    if any(len(place_columns(row.cells)) > 1 for row in table.top[:TITLE_ROWS]):
        return True
    placed = [
        row
        for _, row in table.top
        if _PLACE.search("\t".join(row)) and any(CHROMOSOME.match(cell) for cell in row)
    ]
    return 2 * len(placed) > len(table.top)


def _nearest_to_junctions(table: Table) -> InputError:
    headers = (row.cells for row in table.top[:TITLE_ROWS])
    header = max(headers, key=lambda row: len(place_columns(row)))
    missing = [part for part in PLACE_HEADINGS if part not in place_columns(header)]
    lack = f"it has no heading for a junction's {listed(missing, 'or')}"
    remedy = (
        f"{NEEDS_HEADINGS} STAR's table needs its nine columns, and junction BED six or twelve."
    )
    return _misfit(table.source, "junction counts", lack, remedy)


def _is_mostly_numbers(table: Table) -> bool:
    last = table.top[-1]
    return 2 * sum(table.number(cell, last.line) is not None for cell in last.cells) >= len(
        last.cells
    )

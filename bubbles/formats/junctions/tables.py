"""Junctions with their reads in each sample, as every reader of them gives them."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from bubbles.formats.annotations.columns import whole_number
from bubbles.formats.junctions.rows import MISSING
from bubbles.formats.report import Kind, shown
from bubbles.formats.source import Source

_STRANDS = {
    **dict.fromkeys(["+", "1"], "+"),
    **dict.fromkeys(["-", "2", "-1"], "-"),
    **dict.fromkeys(["0", ".", "*", "?", "", "NA"], "."),
}


class Junction(NamedTuple):
    """An intron, by its first and last base in genome order, counted from 1."""

    chromosome: str
    first: int
    last: int
    strand: str


class JunctionTable(NamedTuple):
    samples: tuple[str, ...]
    reads: dict[Junction, list[int]]


def junction_at(
    source: Source, line: int, where: Sequence[str], inwards: tuple[int, int] = (0, 0)
) -> Junction:
    """From a chromosome, two positions and a strand. The intron lies so far inwards of those."""
    chromosome, start, end, strand = where
    strand = strand.removesuffix(".0")  # pandas writes so in any column that has a gap.
    if not chromosome:
        raise source.error("the junction has no chromosome", "Fill it in.", line)
    first = whole_number(source, start, "intron's first base", line) + inwards[0]
    last = whole_number(source, end, "intron's last base", line) - inwards[1]
    if first > last:
        remedy = "Give the lower position first, on both strands."
        raise source.error(f"the intron runs from {first} to {last}", remedy, line)
    if strand not in _STRANDS:
        raise source.error(f"{shown(strand)} is not a strand", "Write +, - or a dot.", line)
    return Junction(chromosome, first, last, _STRANDS[strand])


def add_row(
    source: Source, line: int, table: JunctionTable, junction: Junction, counts: Sequence[str]
) -> None:
    if any(cell in MISSING for cell in counts):
        source.notes.add(Kind.UNREAD, "A count is missing, and was read as no reads.", line)
    reads = [0 if cell in MISSING else whole_number(source, cell, "count", line) for cell in counts]
    # A junction can stand once for each gene that it lies in, but then with the same counts.
    if table.reads.setdefault(junction, reads) != reads:
        place = "{}:{}-{}".format(*junction)
        cause = f"the junction {place} stands twice, with different counts"
        raise source.error(cause, "Keep one row, or give each sample a file of its own.", line)

"""Runs of neighbouring lines that belong together, and what their features span."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from bubbles.core.arrays import Array
from bubbles.formats.annotations.columns import EXON, PARTS
from bubbles.formats.annotations.index.lines import (
    END,
    START,
    STRAND,
    FeatureLines,
    IrregularError,
)

#: What a line describes. From ``OTHER_PART`` on, it is a part of a transcript.
OTHER, LANDMARK, GENE, OTHER_PART, EXON_PART = range(5)
STRANDS = "+-."
_STRAND_OF_BYTE = np.array([STRANDS.find(chr(code).replace("?", ".")) for code in range(256)])
_FAR = 2**62


class Runs(NamedTuple):
    """Each field has an entry for each run."""

    #: The number of its chunk, its bytes there, and the number of its first line in the file.
    chunk: Array
    begin: Array
    end: Array
    line: Array
    #: Hashes of its chromosome, of the ID that it hangs from, and of its own ID, or 0.
    chromosome: Array
    parent: Array
    own: Array
    #: A place in ``STRANDS``.
    strand: Array
    #: The highest that any of its lines has.
    kind: Array
    #: The lowest and highest base of its exons, and of all its parts.
    exon_low: Array
    exon_high: Array
    low: Array
    high: Array

    @classmethod
    def joined(cls, pieces: Sequence[Runs]) -> Runs:
        return cls(*map(np.concatenate, zip(*pieces, strict=True)))


def runs_of(
    lines: FeatureLines,
    place: tuple[int, int],
    labels: tuple[Array, Array, Array],
    kinds: Array,
) -> Runs:
    """``place`` is the chunk's number and that of its first line.

    A run ends where the strand or one of the ``labels`` changes: chromosome, parent and own ID.
    """
    strands = _strands(lines)
    heads = changes_in(*labels, strands)
    starts, ends = (lines.numbers(lines.column(column)) for column in (START, END))
    spans = [
        extreme.reduceat(np.where(kinds >= least, positions, none), heads)
        for least in (EXON_PART, OTHER_PART)
        for extreme, positions, none in [(np.minimum, starts, _FAR), (np.maximum, ends, 0)]
    ]
    return Runs(
        np.full(len(heads), place[0]),
        lines.begins[heads],
        lines.ends[np.append(heads[1:], len(lines)) - 1] + 1,
        lines.places[heads] + place[1],
        labels[0][heads],
        labels[1][heads],
        labels[2][heads],
        strands[heads],
        np.maximum.reduceat(kinds, heads),
        *spans,
    )


def changes_in(*columns: Array) -> Array:
    """The first line, and each in which a column differs from the line before."""
    changes = np.any([column[1:] != column[:-1] for column in columns], axis=0)
    return np.flatnonzero(np.concatenate([[True], changes]))


def part_kind(kind: str) -> int:
    part = PARTS.get(kind.strip().lower())
    return OTHER if part is None else EXON_PART if part == EXON else OTHER_PART


def _strands(lines: FeatureLines) -> Array:
    strands = _STRAND_OF_BYTE[lines.letters(lines.column(STRAND))]
    if strands.min() < 0:
        raise IrregularError
    return strands

"""Sites as BED6, sorted by position, with their kind and their shortest and longest allele."""

from __future__ import annotations

from typing import IO

import numpy as np

from bubbles.core.arrays import Array
from bubbles.core.text_lines import Field, joined, number_texts
from bubbles.core.words import counted
from bubbles.variant_sites.files.names import encoded, site_ids, step_names
from bubbles.variant_sites.finder import Sites
from bubbles.variant_sites.kinds import KINDS


def write_bed(sites: Sites, rows: Array, stream: IO[bytes]) -> list[str]:
    reference = sites.reference
    assert reference is not None
    names = [encoded(piece.chrom) for piece in reference.pieces]
    placed = rows[sites.piece[rows] >= 0]
    placed = placed[position_order(names, sites.piece[placed], sites.first[placed])]
    parts: list[Field | str] = [Field.choice(names, sites.piece[placed])]
    for positions in sites.first - 1, sites.last:
        parts += ["\t", Field(number_texts(positions[placed]))]
    ids = site_ids(step_names(sites.graph), sites.start[placed], sites.end[placed])
    parts += ["\t", Field(ids), "\t0\t.\t", Field.choice(KINDS, sites.kind[placed])]
    for lengths in sites.shortest[placed], sites.longest[placed]:
        known = Field.where(lengths >= 0, number_texts(lengths[lengths >= 0]))
        parts += ["\t", known, Field.choice([".", ""], lengths >= 0)]
    stream.write(joined([*parts, "\n"]).data.data)
    if len(placed) < len(rows):
        return [f"Left out: {counted(len(rows) - len(placed), 'site')} off {reference.name}."]
    return []


def position_order(chroms: list[str], pieces: Array, positions: Array) -> Array:
    """The order by chromosome and position. ``chroms`` names each piece's chromosome."""
    numbers = {chrom: number for number, chrom in enumerate(dict.fromkeys(chroms))}
    return np.lexsort((positions, np.array([numbers[chrom] for chrom in chroms])[pieces]))

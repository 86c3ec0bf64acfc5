"""Sites as BED6, sorted by position, with their kind and their shortest and longest allele."""

from __future__ import annotations

from typing import IO

import numpy as np

from bubbles.core.arrays import Array
from bubbles.core.regions import contig_of
from bubbles.core.text_lines import Field, joined, number_texts
from bubbles.core.texts import Texts
from bubbles.core.words import counted
from bubbles.variant_sites.files.names import encoded, site_ids, step_names
from bubbles.variant_sites.finder import NO_PIECE, Sites
from bubbles.variant_sites.kinds import KINDS
from bubbles.variant_sites.reference import UNKNOWN


def write_bed(
    sites: Sites, rows: Array, stream: IO[bytes], *, on_genome: bool = False
) -> list[str]:
    """With ``on_genome``, a chromosome's name has no sample."""
    reference = sites.reference
    assert reference is not None
    chroms = [
        encoded(contig_of(piece.chrom) if on_genome else piece.chrom) for piece in reference.pieces
    ]
    placed = rows[sites.piece[rows] != NO_PIECE]
    placed = placed[position_order(chroms, sites.piece[placed], sites.first[placed])]

    parts: list[Field | Texts | str] = [Field.choice(chroms, sites.piece[placed])]
    parts += ["\t", number_texts(sites.first[placed] - 1)]
    parts += ["\t", number_texts(sites.last[placed])]
    parts += ["\t", site_ids(step_names(sites.graph), sites.start[placed], sites.end[placed])]
    parts += ["\t0\t."]  # The score and the strand.
    parts += ["\t", Field.choice(KINDS, sites.kind[placed])]
    for lengths in sites.shortest[placed], sites.longest[placed]:
        is_known = lengths != UNKNOWN
        numbers = Field.where(is_known, number_texts(lengths[is_known]))
        parts += ["\t", numbers, Field.choice([".", ""], is_known)]
    stream.write(joined([*parts, "\n"]).data.data)

    if left_out := len(rows) - len(placed):
        return [f"Left out: {counted(left_out, 'site')} off {reference.name}."]
    return []


def position_order(chroms: list[str], pieces: Array, positions: Array) -> Array:
    """The order by chromosome and position. ``chroms`` names each piece's chromosome."""
    rank_of = {chrom: rank for rank, chrom in enumerate(dict.fromkeys(chroms))}
    rank_of_piece = np.array([rank_of[chrom] for chrom in chroms])
    return np.lexsort((positions, rank_of_piece[pieces]))

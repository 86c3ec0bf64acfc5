"""The bases of each vertex, as kernels read them."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from bubbles.core.arrays import Bytes, Longs
from bubbles.core.graph import Graph
from bubbles.core.kernel import kernel_helper
from bubbles.core.texts import StrandedSequences, Texts

#: A code for each byte. A base and its complement add up to 5, and any other letter is 0.
CODES = np.zeros(256, np.uint8)
CODES[list(b"ACGTUacgtu")] = [1, 2, 3, 4, 4] * 2


class Bases(NamedTuple):
    data: Bytes  #: the letters of all texts, end to end
    offsets: Longs  #: where each text starts, and then where the last one ends
    codes: Bytes  #: ``CODES``, which a kernel can reach only through its arguments
    stranded: int  #: 1 if the vertices 2i and 2i + 1 share text i, and else 0


def bases_of(graph: Graph) -> Bases | None:
    column = graph.vertex_data.get("sequence")
    texts = column.forward if isinstance(column, StrandedSequences) else column
    if not isinstance(texts, Texts):
        return None
    return Bases(texts.data, texts.offsets, CODES, int(texts is not column))


def codes_of(bases: Bases, vertex: int, start: int, stop: int) -> Bytes:
    """The codes of a vertex's bases from ``start`` up to ``stop``."""
    text = vertex >> bases.stranded
    letters = bases.data[bases.offsets[text] : bases.offsets[text + 1]]
    if vertex & bases.stranded:
        return (5 - CODES[letters[::-1][start:stop]]) % 5
    return CODES[letters[start:stop]]


@kernel_helper
def base_count(bases: Bases, vertex: int) -> int:
    text = vertex >> bases.stranded
    return bases.offsets[text + 1] - bases.offsets[text]


@kernel_helper
def base_at(bases: Bases, vertex: int, place: int) -> int:
    text = vertex >> bases.stranded
    if vertex & bases.stranded:
        return (5 - bases.codes[bases.data[bases.offsets[text + 1] - 1 - place]]) % 5
    return bases.codes[bases.data[bases.offsets[text] + place]] % 5

"""The upper-case text of walks."""

from __future__ import annotations

import re
from typing import NamedTuple

import numpy as np

from bubbles.algorithms.nucleotides import Bases, base_count, bases_of
from bubbles.core.arrays import Array, Bytes, Ints, Longs, as_ints, offsets_of
from bubbles.core.graph import Graph
from bubbles.core.kernel import kernel, kernel_helper
from bubbles.core.texts import Texts, reverse_complement

# What is no letter becomes N, so that it cannot end a field or a line of VCF or FASTA.
_UPPER = re.sub(b"[^A-Z]", b"N", bytes(range(256)).upper())


class Letters(NamedTuple):
    bases: Bases  #: the letters as the file has them
    #: Each byte in upper case, and from place 256 on its complement.
    table: Bytes


def letters_of(graph: Graph) -> Letters | None:
    bases = bases_of(graph)
    table = _UPPER + reverse_complement(_UPPER.decode())[::-1].encode()
    return None if bases is None else Letters(bases, np.frombuffer(table, np.uint8))


def base_counts(letters: Letters, vertices: Array) -> Longs:
    """How many letters the file gives for each vertex."""
    texts = vertices >> letters.bases.stranded
    return letters.bases.offsets[texts + 1] - letters.bases.offsets[texts]


def spelled_vertices(letters: Letters, vertices: Array) -> Texts:
    """One text for each vertex."""
    offsets = offsets_of(base_counts(letters, vertices))
    text = np.empty(offsets[-1], np.uint8)
    _spell_all.sized(len(text) + len(vertices))(letters, as_ints(vertices), text)
    return Texts(text, offsets)


def last_letters(letters: Letters, vertices: Array) -> Texts:
    """The last letter of each vertex, which must have one."""
    data, offsets, _, stranded = letters.bases
    texts, is_reverse = vertices >> stranded, vertices & stranded
    places = np.where(is_reverse, offsets[texts], offsets[texts + 1] - 1)
    return Texts(letters.table[256 * is_reverse + data[places]], np.arange(len(vertices) + 1))


@kernel_helper
def append_vertex(letters: Letters, vertex: int, text: Bytes, end: int) -> int:
    """Write a vertex's letters from place ``end`` on, and return the place after them."""
    bases = letters.bases
    begin, count = bases.offsets[vertex >> bases.stranded], base_count(bases, vertex)
    if vertex & bases.stranded:
        for place in range(count):
            text[end + place] = letters.table[256 + bases.data[begin + count - 1 - place]]
    else:
        for place in range(count):
            text[end + place] = letters.table[bases.data[begin + place]]
    return end + count


@kernel
def _spell_all(letters: Letters, vertices: Ints, text: Bytes) -> None:
    """Write the letters of the vertices, one after another."""
    end = 0
    for vertex in vertices:
        end = append_vertex(letters, vertex, text, end)

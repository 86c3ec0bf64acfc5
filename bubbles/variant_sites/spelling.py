"""The upper-case letters of vertices, on either strand."""

from __future__ import annotations

import re
from typing import NamedTuple

import numpy as np

from bubbles.algorithms.nucleotides import Bases, base_count, bases_of
from bubbles.core.arrays import Array, Bytes, Ints, Longs, as_ints, longs, offsets_of
from bubbles.core.graph import Graph
from bubbles.core.kernel import kernel, kernel_helper
from bubbles.core.texts import Texts, reverse_complement

# What is no letter becomes N, so that it cannot end a field or a line of VCF or FASTA.
_UPPER = re.sub(b"[^A-Z]", b"N", bytes(range(256)).upper())
# A VCF allows only A, C, G, T and N.
_PLAIN = re.sub(b"[^ACGT]", b"N", _UPPER.replace(b"U", b"T"))
_BYTES_AT_ONCE = 1 << 24
_COMPLEMENTS_FROM = len(_UPPER)
_NO_BYTES = np.zeros(0, np.uint8)


class Letters(NamedTuple):
    bases: Bases  #: the letters as the file has them
    #: Each byte in upper case, and then the complement of each.
    table: Bytes


#: What a kernel is given for a graph without sequences.
NO_LETTERS = Letters(Bases(_NO_BYTES, longs(1), _NO_BYTES, 0), _NO_BYTES)


def letters_of(graph: Graph, *, plain: bool = False) -> Letters | None:
    """With ``plain``, U is read as T, and any other letter but A, C, G and T as N."""
    bases = bases_of(graph)
    if bases is None:
        return None
    table = _PLAIN if plain else _UPPER
    complements = reverse_complement(table.decode())[::-1].encode()
    return Letters(bases, np.frombuffer(table + complements, np.uint8))


def has_ambiguity_codes(letters: Letters) -> bool:
    """Whether any letter is none of A, C, G, T, U and N."""
    data = letters.bases.data[letters.bases.offsets[0] : letters.bases.offsets[-1]]
    parts = (data[start : start + _BYTES_AT_ONCE] for start in range(0, len(data), _BYTES_AT_ONCE))
    return any(part.tobytes().translate(None, b"ACGTUNacgtun") for part in parts)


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
    bases = letters.bases
    texts = vertices >> bases.stranded
    is_reverse = vertices & bases.stranded
    places = np.where(is_reverse, bases.offsets[texts], bases.offsets[texts + 1] - 1)
    in_table = np.where(is_reverse, _COMPLEMENTS_FROM, 0) + bases.data[places]
    return Texts(letters.table[in_table], np.arange(len(vertices) + 1))


@kernel_helper
def append_vertex(letters: Letters, vertex: int, text: Bytes, end: int) -> int:
    """Write a vertex's letters from place ``end`` on, and return the place after them."""
    bases = letters.bases
    begin = bases.offsets[vertex >> bases.stranded]
    count = base_count(bases, vertex)
    if vertex & bases.stranded:
        last = begin + count - 1
        for place in range(count):
            text[end + place] = letters.table[_COMPLEMENTS_FROM + bases.data[last - place]]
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

"""What each box of a site's picture stands for, measured on every allele that passes through it.

The boxes of a route divide each of its alleles among them. A box has the bases from its own first
segment up to the next box, so whatever is too small to draw is still counted. A box with several
copies is measured from the start of each copy to the start of the next.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from bubbles.algorithms.measures import overlaps_along, segment_lengths
from bubbles.core.arrays import Array, Longs, as_ints, offsets_of
from bubbles.core.graph import Graph
from bubbles.core.words import size_words
from bubbles.variant_sites.carriers import Allele
from bubbles.variant_sites.crossings import Walks
from bubbles.variant_sites.pictures.routes import Block, Route, Routes

_LONGEST_SPELLED = 7


class _Content(NamedTuple):
    """What one allele has in one copy of a block."""

    bases: int | None
    text: str | None  #: only if it is short enough to print


def box_labels(graph: Graph, found: Routes) -> list[str]:
    """For each block, its letters or its length, with its direction and its number of copies."""
    contents: list[set[_Content]] = [set() for _ in found.blocks]
    for end in 0, -1:
        contents[end].add(_whole_segment(graph, found.blocks[end].vertices[0]))

    alleles = [allele for route in found.routes for allele in route.alleles]
    walks = Walks.of([as_ints(allele.walk) for allele in alleles])
    lengths = segment_lengths(graph)[walks.steps]
    # For each step, the bases that it adds to the step before it.
    added = (lengths - np.append(0, overlaps_along(graph, walks.steps))).clip(0)
    walk_bounds = pairwise(walks.bounds.tolist())
    for route in found.routes:
        for allele, entries in zip(route.alleles, route.entries, strict=True):
            own = slice(*next(walk_bounds))
            measured = _MeasuredAllele(allele, added[own], is_unknown=lengths[own] == 0)
            for stop, first, past in _stretches(found, route, entries):
                contents[stop].add(measured.content(first, past))
    return [_label(block, own) for block, own in zip(found.blocks, contents, strict=True)]


def range_words(least: int, most: int) -> str:
    """Lengths from one to the other, in few letters.

    >>> range_words(100, 100), range_words(26_400, 32_700), range_words(900, 1100)
    ('100 bp', '26–33 kb', '900 bp–1.1 kb')
    """
    low = size_words(least)
    high = size_words(most)
    if low == high:
        return high
    unit = high.split()[-1]
    return f"{low.removesuffix(f' {unit}')}–{high}"


def _stretches(found: Routes, route: Route, entries: Array) -> Iterator[tuple[int, int, int]]:
    """Each inner stop of a route, with the first step and the step past each stretch to measure."""
    steps = entries.tolist()
    copy = 1  # The site's start is copy 0.
    for stop in route.stops[1:-1]:
        times = found.blocks[stop].times
        if times > 1:
            for first, past in pairwise(steps[copy : copy + times]):
                yield stop, first, past
        else:
            # What is left out before the first box has no earlier box to count with.
            first = 1 if copy == 1 else steps[copy]
            yield stop, first, steps[copy + 1]
        copy += times


class _MeasuredAllele:
    def __init__(self, allele: Allele, added: Longs, is_unknown: Array) -> None:
        self._sequence = allele.sequence
        self._unknown_before = offsets_of(is_unknown)
        # For each step after the start, how many bases of the allele come before it.
        self._bases_before = offsets_of(added)[:-1] - added[0]
        if allele.length is not None:  # Where segments overlap, it ends within one of them.
            self._bases_before = self._bases_before.clip(max=allele.length)
            self._bases_before[-1] = allele.length

    def content(self, first_step: int, past_step: int) -> _Content:
        if self._unknown_before[past_step] > self._unknown_before[first_step]:
            return _Content(None, None)
        first = int(self._bases_before[first_step])
        past = int(self._bases_before[past_step])
        if self._sequence is None or past - first > _LONGEST_SPELLED:
            return _Content(past - first, None)
        return _Content(past - first, self._sequence[first:past])


def _whole_segment(graph: Graph, vertex: int) -> _Content:
    bases = int(segment_lengths(graph)[vertex])
    sequences = graph.vertex_data.get("sequence")
    if sequences is None or bases > _LONGEST_SPELLED:
        return _Content(bases or None, None)
    return _Content(bases or None, str(sequences[vertex]).upper())


def _label(block: Block, contents: set[_Content]) -> str:
    lengths = [content.bases for content in contents if content.bases is not None]
    texts = {content.text for content in contents}
    words = ["←"] if block.is_reversed else []
    if len(texts) == 1 and (text := texts.pop()):
        words.append(text)
    elif lengths and len(lengths) == len(contents):
        words.append(range_words(min(lengths), max(lengths)))
    if block.times > 1:
        words.append(f"×{block.times}")
    return " ".join(words)

"""The segments and links of a large GFA 1 file, read by a kernel.

At any fault or oddity it gives up, and the general reader starts afresh. So that reader alone says
what a file means, and alone reports faults.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from bubbles.core import limits
from bubbles.core.arrays import Bytes, Ints, Longs, ints
from bubbles.core.kernel import COMPILE_FROM, kernel, kernel_helper
from bubbles.formats.builder import Parsed, last_line_may_be_cut
from bubbles.formats.numbering import BLANK, NEWLINE, TAB, Growing, Numbering, line_ends
from bubbles.formats.source import Source
from bubbles.formats.stranded import doubled, strand_numbers

_S, _L, _E, _A, _Z, _HASH, _PLUS, _MINUS = b"SLEAZ#+-"
_GIVE_UP = -1
# The role of a name. Those of a link's ends are followed by the same for the reverse strand.
_TAIL, _HEAD, _SEGMENT = 0, 2, 4


class _Names(NamedTuple):
    starts: Ints
    ends: Ints
    roles: Bytes


def scan(source: Source) -> Parsed | None:
    """The doubled graph with no sequences or paths, unless the file needs the general reader."""
    numbering = Numbering(min(source.size // 8, 1 << 28))
    segments, tails, heads = (Growing(np.int32) for _ in range(3))
    with last_line_may_be_cut(source):
        for chunk in source.chunks():
            data = np.frombuffer(chunk, np.uint8)
            ends = line_ends(data)
            names = _Names(
                ints(2 * len(ends)), ints(2 * len(ends)), np.empty(2 * len(ends), np.uint8)
            )
            count = _find_names.sized(COMPILE_FROM)(data, ends, names)
            if count == _GIVE_UP:
                return None
            numbers = numbering.number(data, names.starts[:count], names.ends[:count])
            if numbers is None:
                return None
            limits.VERTICES.check(2 * len(numbering), "the graph", source.name)
            roles = names.roles[:count]
            segments.extend(numbers[roles == _SEGMENT])
            strands = (2 * numbers + (roles & 1))[roles != _SEGMENT]
            tails.extend(strands[0::2])
            heads.extend(strands[1::2])
    texts, order = numbering.finish(), segments.finish()
    is_defined = np.zeros(len(texts), np.bool_)
    is_defined[order] = True
    if len(order) != len(texts) or not is_defined.all():
        return None
    links = tails.finish(), heads.finish()
    if (order[1:] < order[:-1]).any():
        texts, renumbered = texts.take(order), strand_numbers(order)
        for strands in links:
            strands[:] = renumbered[strands]
    return Parsed(doubled(texts, *links))


@kernel_helper
def _name(data: Bytes, start: int, names: _Names, index: int) -> int:
    """Record the name that starts here, and give the place after its tab, or −1."""
    end = start
    while data[end] > BLANK:
        end += 1
    names.starts[index], names.ends[index] = start, end
    return end + 1 if end > start and data[end] == TAB else -1


@kernel_helper
def _link_end(data: Bytes, start: int, names: _Names, index: int, role: int) -> int:
    """Record a name and its strand, and give the place after the sign, or −1."""
    place = _name(data, start, names, index)
    if place < 0 or (data[place] != _PLUS and data[place] != _MINUS):
        return -1
    names.roles[index] = role + (data[place] == _MINUS)
    return place + 1 if data[place + 1] == TAB or data[place + 1] == NEWLINE else -1


@kernel
def _find_names(data: Bytes, ends: Longs, names: _Names) -> int:
    count = 0
    for index in range(len(ends)):
        start = ends[index - 1] + 1 if index else 0
        kind = data[start]
        if kind in (NEWLINE, _HASH):
            continue
        if kind < _A or kind > _Z or kind == _E or data[start + 1] != TAB:
            return _GIVE_UP
        if kind == _S:
            if _name(data, start + 2, names, count) < 0:
                return _GIVE_UP
            names.roles[count] = _SEGMENT
            count += 1
        elif kind == _L:
            place = _link_end(data, start + 2, names, count, _TAIL)
            if place < 0 or place == ends[index]:
                return _GIVE_UP
            if _link_end(data, place + 1, names, count + 1, _HEAD) < 0:
                return _GIVE_UP
            count += 2
    return count

"""Large GFA 1 files, whose segments and links are read by a kernel.

At any fault or oddity it gives up, and the general reader starts afresh. So that reader alone says
what a file means.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from bubbles.core import limits, work
from bubbles.core.arrays import Bytes, Ints, Longs, as_ints, ints, offsets_of
from bubbles.core.errors import InputError
from bubbles.core.kernel import COMPILE_FROM, kernel, kernel_helper
from bubbles.core.texts import Texts
from bubbles.formats import doubling
from bubbles.formats.builder import Parsed, last_line_may_be_cut
from bubbles.formats.doubling import Details, Draft, Measures
from bubbles.formats.gfa.reader import PathText, Reader
from bubbles.formats.gfa.tags import measures_in
from bubbles.formats.numbering import BLANK, NEWLINE, TAB, GiveUp, Growing, Numbering, line_ends
from bubbles.formats.options import ReadOptions
from bubbles.formats.overlaps import cigar_overlap
from bubbles.formats.source import Source

_S, _L, _E, _O, _A, _Z, _HASH, _STAR = b"SLEOAZ#*"
_PLUS, _MINUS, _COMMA, _FORWARD, _BACK = b"+-,><"
_GIVE_UP = -1
# The role of a name: the strand of a link's end, or a segment's definition.
_SEGMENT = 2
_STEPS_AT_ONCE = 1 << 16


class _Found(NamedTuple):
    # For each name.
    starts: Ints
    ends: Ints
    roles: Bytes
    # For each line: its first byte, and the field after the names: a sequence or an overlap.
    kinds: Bytes
    field_starts: Ints
    field_ends: Ints


def scan(source: Source, options: ReadOptions) -> Parsed:
    """The doubled graph. Raises :class:`GiveUp` if the file needs the general reader."""
    numbering = Numbering(source.size // 8)
    segments, tails, heads = (Growing(np.int32) for _ in range(3))
    rest = None if options.lean else _Rest(source)
    with last_line_may_be_cut(source):
        for chunk in source.chunks():
            data = np.frombuffer(chunk, np.uint8)
            ends = line_ends(data)
            found = _room_for(len(ends))
            count = _find_names.sized(COMPILE_FROM)(data, ends, rest is not None, found)
            if count == _GIVE_UP:
                raise GiveUp
            numbers = numbering.number(data, found.starts[:count], found.ends[:count])
            limits.VERTICES.check(2 * len(numbering), "the graph", source.name)
            roles = found.roles[:count]
            segments.extend(numbers[roles == _SEGMENT])
            strands = (2 * numbers + roles)[roles != _SEGMENT]
            tails.extend(strands[0::2])
            heads.extend(strands[1::2])
            if rest:
                rest.add(data, ends, found)
    defined = segments.finish()
    is_defined = np.zeros(len(numbering), np.bool_)
    is_defined[defined] = True
    if len(defined) != len(numbering) or not is_defined.all():
        raise GiveUp
    details = rest.finish(numbering, defined) if rest else None
    lines = rest.link_lines.finish() if rest else ints(0)
    draft = Draft(numbering.finish(), defined, tails.finish(), heads.finish(), lines, details)
    return doubling.finish(draft, source)


class _Rest:
    """Sequences, tags, overlaps and paths. Tags and overlaps repeat, so each is parsed once."""

    def __init__(self, source: Source) -> None:
        self.source, self.line = source, 1
        # It takes all other lines. Its notes are kept apart until nothing can give up any more.
        self.reader = Reader(Source.from_bytes(b"", source.name), ReadOptions())
        self.tags, self.cigars = Numbering(0), Numbering(0)
        self.bases, self.base_counts = Growing(np.uint8), Growing(np.int64)
        self.tag_numbers, self.segment_lines = Growing(np.int32), Growing(np.int32)
        self.cigar_numbers, self.link_lines = Growing(np.int32), Growing(np.int32)

    def add(self, data: Bytes, ends: Longs, found: _Found) -> None:
        rows = np.flatnonzero(found.kinds == _S)
        starts, stops = found.field_starts[rows], found.field_ends[rows]
        is_star = (stops - starts == 1) & (data[starts] == _STAR)
        bounds = np.stack([starts + is_star, stops], axis=1).ravel()
        bases = Texts(data, bounds).take(np.arange(0, len(bounds), 2))
        if len(bases.data) and not bases.data.tobytes().isalpha():
            raise GiveUp
        self.bases.extend(bases.data)
        self.base_counts.extend(bases.lengths())
        # With the byte that ends it, no text is empty.
        self.tag_numbers.extend(self.tags.number(data, stops, as_ints(ends[rows] + 1)))
        self.segment_lines.extend(rows + self.line)
        rows = np.flatnonzero(found.kinds == _L)
        starts, stops = found.field_starts[rows], found.field_ends[rows]
        self.cigar_numbers.extend(self.cigars.number(data, starts, stops + 1))
        self.link_lines.extend(rows + self.line)
        for row in np.flatnonzero((found.kinds != _S) & (found.kinds != _L)).tolist():
            text = data[ends[row - 1] + 1 if row else 0 : ends[row]].tobytes().decode()
            try:
                self.reader.record(text, self.line + row)
            except InputError:
                raise GiveUp from None
        self.line += len(ends)

    def finish(self, numbering: Numbering, defined: Ints) -> Details:
        distinct = [
            measures_in(tag.strip() for tag in text.split("\t")) for text in self.tags.finish()
        ]
        measures = np.array(distinct, float).reshape(-1, len(Measures._fields))[
            self.tag_numbers.finish()
        ]
        counts, claimed = self.base_counts.finish(), measures[:, 0]
        cigars = [text[:-1] or "*" for text in self.cigars.finish()]
        overlaps = [overlap for cigar in cigars if (overlap := cigar_overlap(cigar))]
        paths = {path.name: (_steps(path, numbering), path.line) for path in self.reader.paths}
        if ((counts > 0) & (claimed > 0) & (counts != claimed)).any() or (
            len(overlaps),
            len(paths),
            len(numbering),
        ) != (len(cigars), len(self.reader.paths), len(defined)):
            raise GiveUp
        self.source.notes.add_all(self.reader.notes)
        lines = ints(len(defined))
        lines[defined] = self.segment_lines.finish()
        bases = Texts(self.bases.finish(), offsets_of(counts))
        return Details(bases, measures, lines, self.cigar_numbers.finish(), overlaps, paths)


def _steps(path: PathText, numbering: Numbering) -> Ints:
    """The strands along a path. A name that is no segment's gets a new number."""
    data = np.frombuffer(path.steps.encode(), np.uint8)
    work.spend(len(data))
    if path.is_walk:
        signs = np.flatnonzero((data == _FORWARD) | (data == _BACK))
        starts, ends = signs + 1, np.append(signs[1:], len(data))
    else:
        signs = np.flatnonzero((data == _PLUS) | (data == _MINUS))
        signs = signs[np.append(data, _COMMA)[signs + 1] == _COMMA]
        starts, ends = np.append(0, signs[:-1] + 2), signs
    if not len(signs) or ";" in path.steps or (starts >= ends).any():
        raise GiveUp
    steps = as_ints(data[signs] == (_BACK if path.is_walk else _MINUS))
    for first in range(0, len(steps), _STEPS_AT_ONCE):
        part = slice(first, first + _STEPS_AT_ONCE)
        steps[part] += 2 * numbering.number(data, as_ints(starts[part]), as_ints(ends[part]))
    return steps


def _room_for(lines: int) -> _Found:
    starts, ends = np.empty((2, 2 * lines), np.int32)
    field_starts, field_ends = np.empty((2, lines), np.int32)
    roles, kinds = np.empty(2 * lines, np.uint8), np.empty(lines, np.uint8)
    return _Found(starts, ends, roles, kinds, field_starts, field_ends)


@kernel_helper
def _name(data: Bytes, start: int, found: _Found, index: int) -> int:
    """Record the name that starts here, and give the place after its tab, or −1."""
    end = start
    while data[end] > BLANK:
        end += 1
    found.starts[index], found.ends[index] = start, end
    return end + 1 if end > start and data[end] == TAB else -1


@kernel_helper
def _link_end(data: Bytes, start: int, found: _Found, index: int) -> int:
    """Record a name and its strand, and give the place of the next field, or −1."""
    place = _name(data, start, found, index)
    if place < 0 or (data[place] != _PLUS and data[place] != _MINUS):
        return -1
    found.roles[index] = 1 if data[place] == _MINUS else 0
    if data[place + 1] == NEWLINE:
        return place + 1
    return place + 2 if data[place + 1] == TAB else -1


@kernel
def _find_names(data: Bytes, ends: Longs, wants_fields: int, found: _Found) -> int:
    count = 0
    for row in range(len(ends)):
        start = ends[row - 1] + 1 if row else 0
        kind = found.kinds[row] = data[start]
        if (kind == NEWLINE) | (kind == _HASH):
            continue
        if kind < _A or kind > _Z or (kind == _E) | (kind == _O) or data[start + 1] != TAB:
            return _GIVE_UP
        if kind == _S:
            place = _name(data, start + 2, found, count)
            found.roles[count] = _SEGMENT
            count += 1
        elif kind == _L:
            place = _link_end(data, start + 2, found, count)
            place = _link_end(data, place, found, count + 1) if place >= 0 else place
            count += 2
        else:
            continue
        if place < 0:
            return _GIVE_UP
        found.field_starts[row] = place
        while wants_fields and place < ends[row] and data[place] != TAB:
            place += 1
        found.field_ends[row] = place
    return count

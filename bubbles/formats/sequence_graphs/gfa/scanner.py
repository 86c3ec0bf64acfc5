"""Large GFA 1 files, whose segments and links go from bytes to arrays a chunk at a time.

A line that is not plain is checked as the general reader checks it, and written anew. So a fault
costs only the time of its own line, and is reported in the same words.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Callable

import numpy as np

from bubbles.core import limits, work
from bubbles.core.arrays import Ints, as_ints, first_places, longs, offsets_of
from bubbles.core.texts import Texts
from bubbles.formats.builder import Parsed, last_line_may_be_cut
from bubbles.formats.numbering import BLANK, NEWLINE, TAB, GiveUp, Growing, Numbering
from bubbles.formats.options import ReadOptions
from bubbles.formats.sequence_graphs import doubling
from bubbles.formats.sequence_graphs.contents import Details, SegmentsAndLinks, measures_of
from bubbles.formats.sequence_graphs.gfa.lines import DEFINED, LINK, OTHER, SEGMENT, Lines, lines_in
from bubbles.formats.sequence_graphs.gfa.paths import PathText, StepArrays
from bubbles.formats.sequence_graphs.gfa.records import (
    OtherLines,
    checked_fields,
    joined_tags,
    link_fields,
    sequence_place,
)
from bubbles.formats.sequence_graphs.overlaps import UNKNOWN, Overlap, cigar_overlap
from bubbles.formats.sequence_graphs.segment_builder import Paths
from bubbles.formats.source import Source

_STAR = ord("*")


def scan(source: Source, options: ReadOptions) -> Parsed:
    """The doubled graph. Raises :class:`GiveUp` if the file needs the general reader."""
    # A lean reading spares the memory for line numbers, unless there are faults to locate.
    scanner = _Scanner(source, options, keeps_lines=not options.lean)
    draft = scanner.draft()
    if options.lean and not _defines_each_once(draft):
        del draft
        scanner = _Scanner(source, options, keeps_lines=True)
        draft = scanner.draft()
    source.notes.add_all(scanner.aside.notes)
    parsed = doubling.finish(draft, source)
    if options.lean:
        return parsed
    scanner.others.note_unknown_types(source.notes)
    return parsed._replace(graph=scanner.others.attached_to(parsed.graph))


def _defines_each_once(draft: SegmentsAndLinks) -> bool:
    is_defined = np.zeros(len(draft.names), np.bool_)
    is_defined[draft.defined] = True
    return len(draft.defined) == len(draft.names) and bool(is_defined.all())


class _Scanner:
    def __init__(self, source: Source, options: ReadOptions, keeps_lines: bool) -> None:
        self.source, self.keeps_lines = source, keeps_lines
        #: Takes the notes, which count only once nothing can give up any more.
        self.aside = Source.from_bytes(b"", source.name)
        self.aside.salvage = source.salvage
        self.numbering = Numbering(source.size // 8)
        self.defined, self.tails, self.heads = (Growing(np.int32) for _ in range(3))
        self.definition_lines, self.link_lines = Growing(np.int32), Growing(np.int32)
        self.details = None if options.lean else _Details(self.numbering, options.keeps_tags)
        self.others = OtherLines()
        self.line = 1

    def draft(self) -> SegmentsAndLinks:
        with last_line_may_be_cut(self.source):
            for chunk in self.source.chunks():
                self._add(self._plain_lines(chunk))
        if not len(self.numbering):
            raise GiveUp
        details = self.details.finish(Paths(self.aside.notes)) if self.details else None
        return SegmentsAndLinks(
            self.numbering.finish(),
            self.defined.finish(),
            self.definition_lines.finish(),
            self.tails.finish(),
            self.heads.finish(),
            self.link_lines.finish(),
            details,
        )

    def _plain_lines(self, chunk: bytes) -> Lines:
        """The chunk's lines, once those that the kernel does not know have been dealt with."""
        lean = self.details is None
        lines = lines_in(chunk, wants_fields=not lean)
        rewritten = {}
        for row in np.flatnonzero(lines.kinds == OTHER).tolist():
            text, line = lines.text(row), self.line + row
            fields = checked_fields(self.aside, text, line, lean)
            kind = fields[0]
            if kind in ("E", "O") or (kind == "S" and not lean and sequence_place(fields) == 3):
                raise GiveUp  # GFA 2
            if kind in ("S", "L"):
                rewritten[row] = "\t".join(fields).encode()
            elif self.details is None:
                continue
            elif kind in ("P", "W") and not (path := PathText.of(fields, line)).is_empty:
                self.details.add_path(path)
            else:
                self.others.add(fields, text, line)
        if not rewritten:
            return lines
        chunk = b"\n".join(rewritten.get(row, text) for row, text in enumerate(chunk.split(b"\n")))
        return lines_in(chunk, wants_fields=not lean, is_checked=True)

    def _add(self, lines: Lines) -> None:
        numbers = self.numbering.number(lines.data, lines.name_starts, lines.name_ends)
        limits.VERTICES.check(2 * len(self.numbering), "the graph", self.source.name)
        self.defined.extend(numbers[lines.roles == DEFINED])
        strands = (2 * numbers + lines.roles)[lines.roles != DEFINED]
        self.tails.extend(strands[0::2])
        self.heads.extend(strands[1::2])
        if self.keeps_lines:
            self.definition_lines.extend(self.line + np.flatnonzero(lines.kinds == SEGMENT))
            self.link_lines.extend(self.line + np.flatnonzero(lines.kinds == LINK))
        if self.details:
            self.details.add(lines)
        self.line += len(lines.ends)


class _Details:
    """Sequences, tags, overlaps and paths. Tags and overlaps repeat, so each is parsed once."""

    def __init__(self, segments: Numbering, keeps_tags: bool) -> None:
        self.segments, self.keeps_tags = segments, keeps_tags
        self.tags, self.link_fields = Numbering(0), Numbering(0)
        self.tag_numbers, self.link_numbers = Growing(np.int32), Growing(np.int32)
        self.bases, self.base_counts = Growing(np.uint8), Growing(np.int64)
        #: Each path with its strands; or with none, and its text, if it must wait for the end.
        self.paths: deque[tuple[PathText, Ints | None]] = deque()

    def add(self, lines: Lines) -> None:
        data, is_segment, is_link = lines.data, lines.kinds == SEGMENT, lines.kinds == LINK
        starts, ends = lines.field_starts[is_segment], lines.field_ends[is_segment]
        bases = Texts.sliced(data, starts + (data[starts] == _STAR), ends)
        self.bases.extend(bases.data)
        self.base_counts.extend(bases.lengths())
        # With the byte that ends it, no text is empty.
        self.tag_numbers.extend(self.tags.number(data, ends, as_ints(lines.ends[is_segment] + 1)))
        starts, ends = lines.field_starts[is_link], as_ints(lines.ends[is_link] + 1)
        self.link_numbers.extend(self.link_fields.number(data, starts, ends))

    def add_path(self, path: PathText) -> None:
        """Number its steps at once if its segments are known, as its text takes more memory."""
        steps = path.arrays()
        strands = None if steps is None else self._strands(steps)
        if strands is None or strands.min() < 0:
            self.paths.append((path, None))
        else:
            self.paths.append((path._replace(steps=""), strands))

    def finish(self, paths: Paths) -> Details:
        while self.paths:
            path, strands = self.paths.popleft()
            if strands is None:
                self._keep_late(path, paths)
            else:
                paths.keep(path.name, [strands], path.line, path.data)
        tags = _tidied(self.tags.finish(), joined_tags, skipped=1)
        links = _tidied(self.link_fields.finish(), link_fields, skipped=0)
        starts, ends, owners = links.fields(TAB)
        cigars, firsts = Numbering(0), first_places(owners, len(links))
        cigar_numbers = cigars.number_texts(Texts.sliced(links.data, starts[firsts], ends[firsts]))
        overlaps: dict[Overlap, int] = {}
        given = (cigar_overlap(cigar) or UNKNOWN for cigar in cigars.finish())
        overlap_numbers = as_ints([overlaps.setdefault(one, len(overlaps)) for one in given])
        ended = Texts(
            np.insert(links.data, links.offsets[1:], NEWLINE),
            links.offsets + np.arange(len(links) + 1),
        )
        tag_numbers, link_numbers = self.tag_numbers.finish(), self.link_numbers.finish()
        keeps_tags = self.keeps_tags or any("SO:i:" in text for text in tags)
        return Details(
            Texts(self.bases.finish(), offsets_of(self.base_counts.finish())),
            measures_of(tags)[tag_numbers],
            overlap_numbers[cigar_numbers][link_numbers],
            list(overlaps),
            paths.kept,
            tags.take(tag_numbers) if keeps_tags else _blank(len(tag_numbers)),
            ended.take(link_numbers) if self.keeps_tags else _blank(len(link_numbers)),
            paths.data,
        )

    def _keep_late(self, path: PathText, paths: Paths) -> None:
        whole = path.arrays()
        pieces = []
        for steps in map(StepArrays.of, path.runs()) if whole is None else [whole]:
            pieces.append(self._strands(steps))
            if (pieces[-1] < 0).any():
                paths.leave_out(path.name, steps.name(int(np.argmax(pieces[-1] < 0))), path.line)
                return
        paths.keep(path.name, pieces, path.line, path.data)

    def _strands(self, steps: StepArrays) -> Ints:
        """Negative for a segment that is not known."""
        work.spend(len(steps.data))
        return 2 * self.segments.find(steps.data, steps.starts, steps.ends) + steps.strands


def _blank(count: int) -> Texts:
    return Texts(np.zeros(0, np.uint8), longs(count + 1))


def _tidied(rests: Texts, join: Callable[[list[str]], str], skipped: int) -> Texts:
    """The rest of each line as it is kept, without its first ``skipped`` bytes and its line feed.

    Only a rest with blanks, stray tabs or a bare overlap is split into fields and joined again.
    """
    data, starts, ends = rests.data, rests.offsets[:-1], rests.offsets[1:] - 1
    is_break = (data == TAB) | (data == NEWLINE)
    is_odd = data == BLANK
    is_odd[:-1] |= (data[:-1] == TAB) & is_break[1:]
    if not skipped:
        breaks = np.flatnonzero(is_break)
        overlap_ends = breaks[np.searchsorted(breaks, starts)]
        is_odd[starts] |= (overlap_ends == starts) | ~np.isin(data[overlap_ends - 1], list(b"M*"))
    odd = np.unique(np.searchsorted(rests.offsets, np.flatnonzero(is_odd), "right") - 1)
    fields = ([field.strip(" ") for field in text[:-1].split("\t")] for text in rests.take(odd))
    mended = Texts.of(map(join, fields))
    starts = np.minimum(starts + skipped, ends)
    starts[odd], ends[odd] = len(data) + mended.offsets[:-1], len(data) + mended.offsets[1:]
    return Texts.sliced(np.concatenate([data, mended.data]), starts, ends)

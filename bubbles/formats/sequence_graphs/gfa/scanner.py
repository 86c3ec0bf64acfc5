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
        self.source = source
        self.keeps_lines = keeps_lines
        #: Takes the notes, which count only once nothing can give up any more.
        self.aside = Source.from_bytes(b"", source.name)
        self.aside.salvage = source.salvage
        self.numbering = Numbering(source.size // 8)
        # For each S line.
        self.defined = Growing(np.int32)
        self.definition_lines = Growing(np.int32)
        # For each L line.
        self.tails = Growing(np.int32)
        self.heads = Growing(np.int32)
        self.link_lines = Growing(np.int32)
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
            text = lines.text(row)
            line = self.line + row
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
        self.segments = segments
        self.keeps_tags = keeps_tags
        #: What follows the sequence of an S line, and the strands of an L line.
        self.tags = Numbering(0)
        self.link_fields = Numbering(0)
        #: For each S line and each L line, its number in those.
        self.tag_numbers = Growing(np.int32)
        self.link_numbers = Growing(np.int32)
        self.bases = Growing(np.uint8)
        self.base_counts = Growing(np.int64)
        #: Each path with its strands; or with none, and its text, if it must wait for the end.
        self.paths: deque[tuple[PathText, Ints | None]] = deque()

    def add(self, lines: Lines) -> None:
        data = lines.data
        is_segment = lines.kinds == SEGMENT
        starts = lines.field_starts[is_segment]
        ends = lines.field_ends[is_segment]
        past_stars = starts + (data[starts] == _STAR)
        bases = Texts.sliced(data, past_stars, ends)
        self.bases.extend(bases.data)
        self.base_counts.extend(bases.lengths())

        # With the line feed that ends it, no text is empty.
        past_lines = as_ints(lines.ends + 1)
        self.tag_numbers.extend(self.tags.number(data, ends, past_lines[is_segment]))
        is_link = lines.kinds == LINK
        starts = lines.field_starts[is_link]
        self.link_numbers.extend(self.link_fields.number(data, starts, past_lines[is_link]))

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
        tags = _tidied(self.tags.finish(), joined_tags, starts_with_overlap=False)
        links = _tidied(self.link_fields.finish(), link_fields, starts_with_overlap=True)
        overlaps, overlap_numbers = _overlaps_in(links)
        tag_numbers = self.tag_numbers.finish()
        link_numbers = self.link_numbers.finish()
        keeps_segment_tags = self.keeps_tags or any("SO:i:" in text for text in tags)
        return Details(
            bases=Texts(self.bases.finish(), offsets_of(self.base_counts.finish())),
            measures=measures_of(tags)[tag_numbers],
            overlap_numbers=overlap_numbers[link_numbers],
            overlaps=overlaps,
            paths=paths.kept,
            tags=tags.take(tag_numbers) if keeps_segment_tags else _blank(len(tag_numbers)),
            link_fields=(
                _as_lines(links).take(link_numbers)
                if self.keeps_tags
                else _blank(len(link_numbers))
            ),
            path_data=paths.data,
        )

    def _keep_late(self, path: PathText, paths: Paths) -> None:
        whole = path.arrays()
        runs = map(StepArrays.of, path.runs()) if whole is None else [whole]
        pieces = []
        for steps in runs:
            strands = self._strands(steps)
            is_unknown = strands < 0
            if is_unknown.any():
                paths.leave_out(path.name, steps.name(int(np.argmax(is_unknown))), path.line)
                return
            pieces.append(strands)
        paths.keep(path.name, pieces, path.line, path.data)

    def _strands(self, steps: StepArrays) -> Ints:
        """Negative for a segment that is not known."""
        work.spend(len(steps.data))
        return 2 * self.segments.find(steps.data, steps.starts, steps.ends) + steps.strands


def _blank(count: int) -> Texts:
    return Texts(np.zeros(0, np.uint8), longs(count + 1))


def _as_lines(texts: Texts) -> Texts:
    """Each text with a line feed after it."""
    data = np.insert(texts.data, texts.offsets[1:], NEWLINE)
    return Texts(data, texts.offsets + np.arange(len(texts) + 1))


def _overlaps_in(links: Texts) -> tuple[list[Overlap], Ints]:
    """The distinct overlaps in the first fields of these texts, and each text's place in them."""
    starts, ends, owners = links.fields(TAB)
    firsts = first_places(owners, len(links))
    cigars = Numbering(0)
    cigar_of_link = cigars.number_texts(Texts.sliced(links.data, starts[firsts], ends[firsts]))
    places: dict[Overlap, int] = {}
    overlaps = (cigar_overlap(cigar) or UNKNOWN for cigar in cigars.finish())
    overlap_of_cigar = as_ints([places.setdefault(overlap, len(places)) for overlap in overlaps])
    return list(places), overlap_of_cigar[cigar_of_link]


def _tidied(rests: Texts, join: Callable[[list[str]], str], starts_with_overlap: bool) -> Texts:
    """The rest of each line as it is kept, without its line feed and any tab at its start.

    Only a rest with blanks, stray tabs or a bare overlap is split into fields and joined again.
    """
    data = rests.data
    starts = rests.offsets[:-1]
    ends = rests.offsets[1:] - 1
    # For each byte.
    is_break = (data == TAB) | (data == NEWLINE)
    is_odd = data == BLANK
    is_odd[:-1] |= (data[:-1] == TAB) & is_break[1:]
    if starts_with_overlap:
        breaks = np.flatnonzero(is_break)
        overlap_ends = breaks[np.searchsorted(breaks, starts)]
        is_empty = overlap_ends == starts
        is_plain = np.isin(data[overlap_ends - 1], list(b"M*"))
        is_odd[starts] |= is_empty | ~is_plain
        starts = starts.copy()
    else:
        starts = np.minimum(starts + 1, ends)

    odd_rests = np.unique(np.searchsorted(rests.offsets, np.flatnonzero(is_odd), "right") - 1)
    texts = (text.removesuffix("\n") for text in rests.take(odd_rests))
    mended = Texts.of(join([field.strip(" ") for field in text.split("\t")]) for text in texts)
    # The mended texts go behind the others.
    starts[odd_rests] = len(data) + mended.offsets[:-1]
    ends[odd_rests] = len(data) + mended.offsets[1:]
    return Texts.sliced(np.concatenate([data, mended.data]), starts, ends)

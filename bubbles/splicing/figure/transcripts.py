"""A gene's transcripts with their exons' numbers, and the exons' coordinates."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from itertools import zip_longest

from bubbles.core.words import counted
from bubbles.drawing.figure import (
    MARGIN,
    Figure,
    PointerArea,
    box,
    clipped,
    section,
    width_of,
    write,
)
from bubbles.drawing.marks import Line, Text
from bubbles.formats.annotations.genes import Gene, Span, Transcript
from bubbles.splicing.figure.axis import Axis, common
from bubbles.splicing.figure.forms import NEUTRAL, colour_of, form_sign
from bubbles.splicing.genes.forms import Form, overlap
from bubbles.splicing.genes.numbering import ExonNumbers

#: The dots of whatever the annotation lacks.
NEW_DASH = (1, 5)
_ROW = 15
# In a narrow figure, a transcript's name takes a line of its own.
_NAMED_ROW = 25
_MOST_NUMBER_LINES = 3
_NUMBER_LINE_HEIGHT = 12
_LONGEST_SCALE_BAR = 70
_MOST_COORDINATES = 60
#: What follows a transcript's name, by its ``standing``.
_STANDINGS = "", " (canonical)", " (MANE Select)"


def key_of(kind: str, span: Span) -> str:
    """What the regions of one exon or intron share, in all panels."""
    return f"{kind} {span[0]}-{span[1]}"


def tooltip_of(kind: str, span: Span) -> str:
    return f"{kind} {span[0]:,}–{span[1]:,}, {counted(span[1] - span[0] + 1, 'base')}"


def exon_numbers(figure: Figure, axis: Axis, numbers: ExonNumbers, y: float) -> float:
    """Beneath this height, on a few lines if they would touch. Gives the last line's height."""
    # How far to the right each line is filled.
    line_ends: list[float] = []
    for core, number in numbers.cores.items():
        drawn = max(axis.exonic, key=lambda exon: overlap(exon, core))
        if not overlap(drawn, core):
            continue
        x = sum(axis.ends(common(core, drawn))) / 2
        reach = width_of(number, 11) / 2 + 2
        free_lines = (line for line, end in enumerate(line_ends) if x - reach >= end)
        line = next(free_lines, len(line_ends))
        if line == _MOST_NUMBER_LINES:
            continue
        if line == len(line_ends):
            line_ends.append(0)
        line_ends[line] = x + reach
        figure.marks.append(Text(number, x, y + 15 + _NUMBER_LINE_HEIGHT * line, 11, "ink"))
    return y + 3 + _NUMBER_LINE_HEIGHT * len(line_ends)


def numbering_words(numbers: ExonNumbers) -> str:
    assert numbers.transcript is not None  # Figures always number by a transcript.
    return f"numbered as in {numbers.transcript.name}{_STANDINGS[numbers.transcript.standing]}"


def transcripts_panel(
    figure: Figure, axis: Axis, gene: Gene, numbers: ExonNumbers, forms: Sequence[Form], most: int
) -> None:
    """Those of the first form, of the second, and then others. Coding parts are thick."""
    rows = _transcript_rows(axis, forms, most)
    subject = "Transcripts"
    if len(rows) < len(gene.transcripts):
        subject = f"{len(rows)} of {len(gene.transcripts):,} transcripts"
    y = section(figure, f"{subject}, with exons {numbering_words(numbers)}")
    y = exon_numbers(figure, axis, numbers, y)
    for transcript, side in rows:
        y = named_row(figure, axis, transcript.name, y, "muted" if side is None else "ink")
        own_spans = set()
        if side is not None:
            figure.marks.append(form_sign(side, MARGIN + 4, y))
            own_spans = {*forms[side].exons, *forms[side].introns}
        draw_transcript(figure, axis, numbers, transcript, y, dict.fromkeys(own_spans, side))
    _ends_and_scale(figure, axis, y + 18)


def named_row(figure: Figure, axis: Axis, name: str, last_y: float, tone: str) -> float:
    """Write the name of the row that follows the one at ``last_y``, and give its height."""
    if figure.is_narrow:
        y = last_y + _NAMED_ROW
        text = clipped(name, axis.right - axis.left, 11)
        figure.marks.append(write(text, axis.left, y - 12, 11, tone))
    else:
        y = last_y + _ROW
        text = clipped(name, axis.left - MARGIN - 22, 11)
        figure.marks.append(write(text, MARGIN + 13, y, 11, tone))
    return y


def exons_panel(figure: Figure, axis: Axis, numbers: ExonNumbers) -> None:
    """One row that stands in for the transcripts, since the exons' numbers need a place."""
    y = section(figure, f"Exons, {numbering_words(numbers)}")
    y = exon_numbers(figure, axis, numbers, y) + _ROW
    figure.marks.append(Line([(axis.left, y), (axis.right, y)], NEUTRAL, 1))
    figure.marks += (box(*axis.ends(exon), y, 10, NEUTRAL) for exon in axis.exonic)
    _ends_and_scale(figure, axis, y + 18)


def coordinates_panel(
    figure: Figure, axis: Axis, numbers: ExonNumbers, leading: Sequence[Transcript]
) -> None:
    """In columns: the leading transcripts' exons in the window, and one for each other number."""
    exons = _listed_exons(axis, numbers, leading)
    title = "Each exon’s place in the genome, and its bases"
    if len(exons) > _MOST_COORDINATES:
        title += f", for the first {_MOST_COORDINATES}"
    top = section(figure, title)
    entries = [
        (numbers.of((start, end)), f"{start:,}–{end:,} ({end - start + 1:,})")
        for start, end in exons[:_MOST_COORDINATES]
    ]
    number_width = max(width_of(number, 10) for number, _ in entries)
    text_width = max(width_of(text, 10) for _, text in entries)
    column_width = number_width + text_width + 26
    columns = max(int((figure.width - 2 * MARGIN + 20) // column_width), 1)
    for place, (number, text) in enumerate(entries):
        line, column = divmod(place, columns)
        x = MARGIN + column_width * column
        y = top + 15 + 13 * line
        figure.marks.append(write(number, x, y, 10))
        figure.marks.append(write(text, x + number_width + 6, y, 10, "muted"))
        figure.height = y + 11


def _listed_exons(axis: Axis, numbers: ExonNumbers, leading: Sequence[Transcript]) -> list[Span]:
    """From 5′ to 3′."""
    exons = {exon for transcript in leading for exon in transcript.exons}
    listed_numbers = set(map(numbers.of, exons))
    for transcript in axis.transcripts:
        for exon in transcript.exons:
            if overlap(exon, axis.window) and numbers.of(exon) not in listed_numbers:
                listed_numbers.add(numbers.of(exon))
                exons.add(exon)
    shown = [exon for exon in exons if overlap(exon, axis.window)]
    return sorted(shown, reverse=axis.direction < 0)


def _ends_and_scale(figure: Figure, axis: Axis, y: float) -> None:
    five_prime, three_prime = axis.window[:: axis.direction]
    labels = f"5′ {five_prime:,}", f"3′ {three_prime:,}"
    ends_and_scale(figure, axis, y, labels, " of exon; introns not to scale")


def ends_and_scale(
    figure: Figure, axis: Axis, y: float, labels: tuple[str, str], remark: str = ""
) -> None:
    """A label at each end of the axis, and between them a bar of some bases, with the remark."""
    for edge, label in zip((axis.left, axis.right), labels, strict=True):
        reach = width_of(label, 10) / 2 + 2
        middle = min(max(edge, reach), figure.width - reach)
        figure.marks.append(Line([(edge, y - 9), (edge, y - 6)], NEUTRAL, 1))
        figure.marks.append(Text(label, middle, y, 10, "muted"))
    lengths = (step * 10**power for power in range(9) for step in (1, 2, 5))
    bases = max((each for each in lengths if each * axis.scale <= _LONGEST_SCALE_BAR), default=1)
    text = counted(bases, "base") + remark
    bar = bases * axis.scale
    x = (axis.left + axis.right - bar - 6 - width_of(text, 10)) / 2
    if x < axis.left + 45:  # It would touch the labels.
        y += 13
    x = max(x, MARGIN)
    figure.marks.append(Line([(x, y - 3), (x, y), (x + bar, y), (x + bar, y - 3)], "ink", 1))
    figure.marks.append(write(text, x + bar + 6, y, 10, "muted"))
    figure.height = y + 11


def _transcript_rows(
    axis: Axis, forms: Sequence[Form], most: int
) -> list[tuple[Transcript, int | None]]:
    """Each with the form that it follows. The forms take turns for the rows."""
    side_of = {each.id: side for side, form in enumerate(forms) for each in form.transcripts}
    by_side: dict[int | None, list[Transcript]] = {0: [], 1: [], None: []}
    for each in axis.transcripts:
        side = side_of.get(each.id)
        # A made-up transcript stands only where no annotated one can.
        if not each.is_new or (side is not None and forms[side].is_new):
            by_side[side].append(each)
    in_turn = (each for pair in zip_longest(by_side[0], by_side[1]) for each in pair if each)
    wanted = dict.fromkeys(each.id for each in (axis.transcripts[0], *in_turn, *by_side[None]))
    chosen = set(list(wanted)[:most])
    return [(each, side) for side, own in by_side.items() for each in own if each.id in chosen]


def draw_transcript(
    figure: Figure,
    axis: Axis,
    numbers: ExonNumbers,
    transcript: Transcript,
    y: float,
    side_of: Mapping[Span, int | None],
) -> None:
    """The exons and introns in ``side_of`` take the colour of that form."""

    def answer_to_pointer(kind: str, name: str, span: Span) -> None:
        left, right = axis.ends(span)
        tooltip = f"{transcript.name}\n{tooltip_of(name, span)}"
        figure.regions.append(PointerArea(key_of(kind, span), [(left, y), (right, y)], tooltip))

    dash = NEW_DASH if transcript.is_new else ()
    for intron in transcript.introns:
        if overlap(intron, axis.window):
            answer_to_pointer("intron", "intron", intron)
            left, right = axis.ends(intron)
            tone = colour_of(side_of.get(intron))
            width = 2 if intron in side_of else 1
            figure.marks.append(Line([(left, y), (right, y)], tone, width, 1, dash))
    for exon in transcript.exons:
        if overlap(exon, axis.window):
            answer_to_pointer("exon", f"exon {numbers.of(exon)}:", exon)
            tone = colour_of(side_of.get(exon))
            figure.marks.append(_exon(axis, exon, y, 6, tone))
            if transcript.coding and overlap(exon, transcript.coding):
                coding = common(exon, transcript.coding)
                if overlap(coding, axis.window):
                    figure.marks.append(_exon(axis, coding, y, 11, tone))


def _exon(axis: Axis, span: Span, y: float, height: float, tone: str) -> Line:
    """A box, with a point on each side where the exon goes on outside the window."""
    left, right = axis.ends(span)
    right = max(right, left + 0.7)
    top = y - height / 2
    bottom = y + height / 2
    cut_left, cut_right = axis.cuts(span)
    corners = [(left, top), (right, top)]
    if cut_right:
        corners.append((right + 4, y))
    corners += [(right, bottom), (left, bottom)]
    if cut_left:
        corners.append((left - 4, y))
    return Line(corners, tone, 0, fill=tone)

"""A gene's transcripts with their exons' numbers, and the exons' coordinates."""

from __future__ import annotations

from collections.abc import Sequence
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
from bubbles.splicing.figure.axis import Axis
from bubbles.splicing.figure.forms import FORM_COLOURS, form_sign
from bubbles.splicing.genes.forms import Form, overlap
from bubbles.splicing.genes.numbering import ExonNumbers

NEW_DASH = (1, 5)
# In a narrow figure, a transcript's name takes a line of its own.
_ROW, _NAMED_ROW = 15, 25
_NUMBER_LINES, _NUMBER_LINE = 3, 12
_LONGEST_SCALE_BAR = 70
_MOST_COORDINATES = 60


def key_of(kind: str, span: Span) -> str:
    """What the regions of one exon or intron share, in all panels."""
    return f"{kind} {span[0]}-{span[1]}"


def tooltip_of(kind: str, span: Span) -> str:
    return f"{kind} {span[0]:,}–{span[1]:,}, {counted(span[1] - span[0] + 1, 'base')}"


def exon_numbers(figure: Figure, axis: Axis, numbers: ExonNumbers, y: float) -> float:
    """Beneath this height, on a few lines if they would touch. Gives the last line's height."""
    taken: list[float] = []
    for core, number in numbers.cores.items():
        drawn = max(axis.exonic, key=lambda exon: overlap(exon, core))
        if not overlap(drawn, core):
            continue
        x = sum(axis.ends((max(core[0], drawn[0]), min(core[1], drawn[1])))) / 2
        reach = width_of(number, 11) / 2 + 2
        line = next((at for at, end in enumerate(taken) if x - reach >= end), len(taken))
        if line < _NUMBER_LINES:
            taken[line : line + 1] = [x + reach]
            figure.marks.append(Text(number, x, y + 15 + _NUMBER_LINE * line, 11, "ink"))
    return y + 3 + _NUMBER_LINE * len(taken)


def numbering_words(numbers: ExonNumbers) -> str:
    assert numbers.transcript is not None  # Figures always number by a transcript.
    standing = ("", " (canonical)", " (MANE Select)")[numbers.transcript.standing]
    return f"numbered as in {numbers.transcript.name}{standing}"


def transcripts(
    figure: Figure, axis: Axis, gene: Gene, numbers: ExonNumbers, forms: Sequence[Form], most: int
) -> None:
    """Those of the first form, of the second, and then others. Coding parts are thick."""
    rows = _transcript_rows(axis, forms, most)
    title = f"Transcripts, with exons {numbering_words(numbers)}"
    if len(rows) < len(gene.transcripts):
        title = f"{len(rows)} of {len(gene.transcripts):,} t{title[1:]}"
    y = exon_numbers(figure, axis, numbers, section(figure, title))
    step, lift = (_NAMED_ROW, 12) if figure.is_narrow else (_ROW, 0)
    name_room = axis.right - axis.left if figure.is_narrow else axis.left - MARGIN - 22
    for transcript, side in rows:
        y += step
        name, tone = clipped(transcript.name, name_room, 11), "muted" if side is None else "ink"
        figure.marks.append(write(name, axis.left if lift else MARGIN + 13, y - lift, 11, tone))
        if side is not None:
            figure.marks.append(form_sign(side, MARGIN + 4, y))
        _transcript(figure, axis, numbers, transcript, y, forms, side)
    _ends_and_scale(figure, axis, y + 18)


def exons_alone(figure: Figure, axis: Axis, numbers: ExonNumbers) -> None:
    """One row that stands in for the transcripts, since the exons' numbers need a place."""
    y = section(figure, f"Exons, {numbering_words(numbers)}")
    y = exon_numbers(figure, axis, numbers, y) + _ROW
    figure.marks.append(Line([(axis.left, y), (axis.right, y)], "line", 1))
    figure.marks += (box(*axis.ends(exon), y, 10, "line") for exon in axis.exonic)
    _ends_and_scale(figure, axis, y + 18)


def coordinates(
    figure: Figure, axis: Axis, numbers: ExonNumbers, leading: Sequence[Transcript]
) -> None:
    """In columns: the leading transcripts' exons in the window, and one for each other number."""
    exons = {exon for transcript in leading for exon in transcript.exons}
    listed = set(map(numbers.of, exons))
    for exon in (exon for transcript in axis.transcripts for exon in transcript.exons):
        if overlap(exon, axis.window) and numbers.of(exon) not in listed:
            listed.add(numbers.of(exon))
            exons.add(exon)
    shown = sorted((e for e in exons if overlap(e, axis.window)), reverse=axis.direction < 0)
    cut = f", for the first {_MOST_COORDINATES}" * (len(shown) > _MOST_COORDINATES)
    top = section(figure, f"Each exon’s place in the genome, and its bases{cut}")
    entries = [
        (numbers.of((start, end)), f"{start:,}–{end:,} ({end - start + 1:,})")
        for start, end in shown[:_MOST_COORDINATES]
    ]
    indent, rest = (max(width_of(entry[part], 10) for entry in entries) for part in (0, 1))
    step = indent + rest + 26
    in_a_line = max(int((figure.width - 2 * MARGIN + 20) // step), 1)
    for place, (number, text) in enumerate(entries):
        x, y = MARGIN + step * (place % in_a_line), top + 15 + 13 * (place // in_a_line)
        figure.marks += write(number, x, y, 10), write(text, x + indent + 6, y, 10, "muted")
        figure.height = y + 11


def _ends_and_scale(figure: Figure, axis: Axis, y: float) -> None:
    ends = zip((axis.left, axis.right), axis.window[:: axis.direction], "53", strict=True)
    for edge, position, end in ends:
        text = f"{end}′ {position:,}"
        reach = width_of(text, 10) / 2 + 2
        figure.marks.append(Line([(edge, y - 9), (edge, y - 6)], "line", 1))
        figure.marks.append(Text(text, min(max(edge, reach), figure.width - reach), y, 10, "muted"))
    lengths = (step * 10**power for power in range(9) for step in (1, 2, 5))
    bases = max((n for n in lengths if n * axis.scale <= _LONGEST_SCALE_BAR), default=1)
    text, bar = f"{counted(bases, 'base')} of exon; introns not to scale", bases * axis.scale
    x = (axis.left + axis.right - bar - 6 - width_of(text, 10)) / 2
    y += 13 * (x < axis.left + 45)
    x = max(x, MARGIN)
    figure.marks.append(Line([(x, y - 3), (x, y), (x + bar, y), (x + bar, y - 3)], "ink", 1))
    figure.marks.append(write(text, x + bar + 6, y, 10, "muted"))
    figure.height = y + 11


def _transcript_rows(
    axis: Axis, forms: Sequence[Form], most: int
) -> list[tuple[Transcript, int | None]]:
    """Each with the form that it follows. The forms take turns for the rows."""
    side_of = {each.id: side for side, form in enumerate(forms) for each in form.transcripts}
    groups: dict[int | None, list[Transcript]] = {0: [], 1: [], None: []}
    for each in axis.transcripts:
        side = side_of.get(each.id)
        # A made-up transcript stands only where no annotated one can.
        if not each.is_new or (side is not None and forms[side].is_new):
            groups[side].append(each)
    in_turn = (each for pair in zip_longest(groups[0], groups[1]) for each in pair if each)
    wanted = dict.fromkeys(each.id for each in (axis.transcripts[0], *in_turn, *groups[None]))
    chosen = set(list(wanted)[:most])
    return [(each, side) for side, own in groups.items() for each in own if each.id in chosen]


def _transcript(
    figure: Figure,
    axis: Axis,
    numbers: ExonNumbers,
    transcript: Transcript,
    y: float,
    forms: Sequence[Form],
    side: int | None,
) -> None:
    lit = set() if side is None else {*forms[side].exons, *forms[side].introns}
    for kind, spans in ("intron", transcript.introns), ("exon", transcript.exons):
        for span in (span for span in spans if overlap(span, axis.window)):
            left, right = axis.ends(span)
            tone = FORM_COLOURS[side] if span in lit and side is not None else "line"
            name = f"exon {numbers.of(span)}:" if kind == "exon" else kind
            tooltip = f"{transcript.name}\n{tooltip_of(name, span)}"
            figure.regions.append(PointerArea(key_of(kind, span), [(left, y), (right, y)], tooltip))
            if kind == "intron":
                dash = NEW_DASH if transcript.is_new else ()
                figure.marks.append(Line([(left, y), (right, y)], tone, 1 + (span in lit), 1, dash))
                continue
            figure.marks.append(_exon(axis, span, y, 6, tone))
            if transcript.coding and overlap(span, transcript.coding):
                coding = max(span[0], transcript.coding[0]), min(span[1], transcript.coding[1])
                if overlap(coding, axis.window):
                    figure.marks.append(_exon(axis, coding, y, 11, tone))


def _exon(axis: Axis, span: Span, y: float, height: float, tone: str) -> Line:
    """A box, with a point on each side where the exon goes on outside the window."""
    (left, right), (cut_left, cut_right) = axis.ends(span), axis.cuts(span)
    right, top, bottom = max(right, left + 0.7), y - height / 2, y + height / 2
    corners = [(left, top), (right, top), *[(right + 4, y)] * cut_right, (right, bottom)]
    return Line([*corners, (left, bottom), *[(left - 4, y)] * cut_left], tone, 0, fill=tone)

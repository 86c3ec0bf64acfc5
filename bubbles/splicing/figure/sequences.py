"""The figure of a bubble in a de Bruijn graph: its legs aligned, and their coverage."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from bubbles.drawing.figure import (
    MARGIN,
    Figure,
    box,
    clipped,
    footnote,
    heading,
    section,
    write,
)
from bubbles.drawing.marks import Mark, Text
from bubbles.formats.annotations.genes import merged
from bubbles.splicing.debruijn.events import SequenceEvent
from bubbles.splicing.debruijn.kinds import GAP, Alignment, align
from bubbles.splicing.figure.choices import USUAL, FigureChoices, pixels
from bubbles.splicing.figure.forms import (
    FORM_COLOURS,
    Track,
    chosen_tracks,
    form_key,
    form_sign,
    percent,
    share_bar,
)
from bubbles.splicing.statistics.inclusion import Inclusion, Samples
from bubbles.splicing.statistics.sentences import caveats_of, contrast_words

# Sizes are in pixels. The first letter of a row begins at this x.
_LEFT = 44
_LETTER_WIDTH = 10
_ROW_HEIGHT = 46
_SHADE_HEIGHT = 16
_LETTER_FONT = 13
_COUNT_FONT = 12
_NOTE_FONT = 11
# The opacity of the shade behind a SNP's N, and behind any other base that differs.
_SNP_OPACITY = 0.75
_DIFFERENCE_OPACITY = 0.35
# The heights of the rows in the table of coverage.
_GROUP_HEIGHT = 30
_SAMPLE_HEIGHT = 23
# How many columns may stay on each side of what matters, when a stretch is left out.
_CONTEXTS = range(40, 5, -1)
# The columns that the count of a stretch takes in its place.
_SKIP_COLUMNS = 6
_MOST_COLUMNS = 320


class _Column(NamedTuple):
    """A column of the alignment, or with a ``skipped`` count, a stretch that is left out."""

    place: int
    skipped: int = 0


def sequence_figure(
    event: SequenceEvent,
    samples: Samples,
    k: int,
    choices: FigureChoices = USUAL,
    width: int | None = None,
) -> Figure:
    """Only the rows and the width of ``choices`` apply. ``width``, in pixels, overrides theirs."""
    title = event.label[0].upper() + event.label[1:]
    figure = Figure(title, width or pixels(choices.width))
    lines = [f"{event.id}, type {event.type}, k = {k} · {event.frame.sentence}"]
    if event.highly_branching:
        counts = " and ".join(map(str, event.branching))
        lines.append(
            f"Highly branching: with {counts} branching vertices inside its legs, "
            "the bounded search cannot list it."
        )
    longer, shorter = event.sequences
    names = leg_names(event)
    key = [f"{name}, {len(leg):,} bases" for name, leg in zip(names, event.sequences, strict=True)]
    lines += contrast_words(samples, event.inclusion, names[0])
    heading(figure, title, lines, caveats_of(samples, event.inclusion, names))
    form_key(figure, key)
    _alignment(figure, align(longer, shorter))
    if samples.names:
        tracks, left_out = chosen_tracks(samples, choices)
        _coverage(figure, tracks, event.inclusion, names)
        footnote(figure, left_out)
    return figure


def leg_names(event: SequenceEvent) -> tuple[str, str]:
    longer, shorter = event.sequences
    if len(longer) == len(shorter):
        return "first leg", "second leg"
    return "longer leg", "shorter leg"


def _alignment(figure: Figure, aligned: Alignment) -> None:
    title = "The legs aligned. Shaded bases differ."
    if "N" in aligned.longer + aligned.shorter:
        title += " N is a SNP, which has a bubble of its own."
    y = section(figure, title)
    columns_a_row = (figure.width - _LEFT - MARGIN) // _LETTER_WIDTH
    # The fewest rows, and with those the most context.
    layouts = (list(_rows(_columns(aligned, context), columns_a_row)) for context in _CONTEXTS)
    rows = min(layouts, key=len)
    most_rows = _MOST_COLUMNS // columns_a_row
    for row in rows[:most_rows]:
        y += _ROW_HEIGHT
        figure.marks += _aligned_row(aligned, row, y)
    if len(rows) > most_rows:
        y += 18
        figure.marks.append(
            write("The rest is in the FASTA export.", _LEFT, y, _NOTE_FONT, "muted")
        )
    figure.height = y + 16


def _aligned_row(aligned: Alignment, row: list[_Column], bottom: float) -> Iterator[Mark]:
    leg_ys = bottom - 20, bottom - 3
    for side, y in enumerate(leg_ys):
        yield form_sign(side, MARGIN + 8, y)
    x = float(_LEFT)
    for place, skipped in row:
        if skipped:
            middle = x + _SKIP_COLUMNS * _LETTER_WIDTH / 2
            yield Text(f"… {skipped:,} …", middle, bottom - 12, _NOTE_FONT, "muted")
            x += _SKIP_COLUMNS * _LETTER_WIDTH
            continue
        letters = aligned.longer[place], aligned.shorter[place]
        for side, (letter, y) in enumerate(zip(letters, leg_ys, strict=True)):
            is_shaded = letters[0] != letters[1] and letter != GAP
            if is_shaded:
                opacity = _SNP_OPACITY if letter == "N" else _DIFFERENCE_OPACITY
                yield box(x, x + _LETTER_WIDTH, y, _SHADE_HEIGHT, FORM_COLOURS[side], opacity)
            tone = "ink" if is_shaded else "muted"
            yield Text(letter.replace(GAP, "–"), x + _LETTER_WIDTH / 2, y, _LETTER_FONT, tone)
        x += _LETTER_WIDTH


def _columns(aligned: Alignment, context: int) -> Iterator[_Column]:
    """Those near a SNP or an end of the gap."""
    longer, shorter, gap_start, gap_end = aligned
    pairs = enumerate(zip(longer, shorter, strict=True))
    snps = [place for place, (one, other) in pairs if one == "N" or other not in (one, GAP)]
    around = [(place - context, place + context - 1) for place in (gap_start, gap_end, *snps)]
    # An empty stretch at the very end makes the last one that is left out count too.
    shown = [*merged(around, _SKIP_COLUMNS), (len(longer), len(longer))]
    done = 0
    for first, last in shown:
        if first > done:
            yield _Column(done, skipped=first - done)
        for place in range(max(first, done), min(last + 1, len(longer))):
            yield _Column(place)
        done = last + 1


def _rows(columns: Iterator[_Column], columns_a_row: int) -> Iterator[list[_Column]]:
    row: list[_Column] = []
    used = 0
    for column in columns:
        width = _SKIP_COLUMNS if column.skipped else 1
        if used + width > columns_a_row:
            yield row
            row = []
            used = 0
        row.append(column)
        used += width
    yield row


def _coverage(
    figure: Figure, tracks: list[Track], inclusion: Inclusion, names: tuple[str, str]
) -> None:
    """A table: for each row the two legs' counts, and the first one's share as a bar."""
    right = figure.width - MARGIN
    title = "Mean count of k-mers per sample"
    if figure.is_narrow:
        title += f", and the share of the {names[0]}"
        count_xs = right - 212, right - 156
        bar_left = right - 128
        bar_right = right - 84
        share_heading = "Share (95% interval)"
        share_x = bar_left + 4
    else:
        count_xs = right - 410, right - 330
        bar_left = right - 270
        bar_right = right - 90
        share_heading = f"Share of the {names[0]} (95% interval)"
        share_x = bar_left
    y = section(figure, title) + 16
    for name, x in zip(names, count_xs, strict=True):
        figure.marks.append(Text(name, x, y, _NOTE_FONT, "muted"))
    figure.marks.append(write(share_heading, share_x, y, _NOTE_FONT, "muted"))
    for track in tracks:
        y += _GROUP_HEIGHT if track.is_group else _SAMPLE_HEIGHT
        estimate = track.estimate(inclusion)
        figure.marks.append(write(clipped(track.name, count_xs[0] - MARGIN - 24), MARGIN, y))
        for x, total in zip(count_xs, (estimate.first, estimate.second), strict=True):
            mean = "–" if total is None else f"{total / len(track.places):,.1f}"
            figure.marks.append(Text(mean, x, y, _COUNT_FONT, "ink"))
        figure.marks += share_bar(track, inclusion, bar_left, bar_right, y)
        figure.marks.append(write(percent(estimate), bar_right + 8, y))
    figure.height = y + 26

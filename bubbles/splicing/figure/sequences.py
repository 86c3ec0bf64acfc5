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
from bubbles.drawing.marks import Text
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
from bubbles.splicing.statistics.inclusion import Samples
from bubbles.splicing.statistics.sentences import caveats_of, contrast_words

_LEFT, _LETTER = 44, 10
# How many columns may stay on each side of what matters, when a stretch is left out.
_CONTEXTS = range(40, 5, -1)
_ELLIPSIS = 6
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
    """Of the choices, the rows and the width apply. A ``width`` in pixels comes before theirs."""
    figure = Figure(
        title := event.label[0].upper() + event.label[1:], width or pixels(choices.width)
    )
    lines = [f"{event.id}, type {event.type}, k = {k} · {event.frame.sentence}"]
    if event.highly_branching:
        counts = " and ".join(map(str, event.branching))
        lines.append(
            f"Highly branching: with {counts} branching vertices inside its legs, "
            "the bounded search cannot list it."
        )
    longer, shorter = event.sequences
    names = (
        ("first leg", "second leg")
        if len(longer) == len(shorter)
        else ("longer leg", "shorter leg")
    )
    key = [f"{name}, {len(leg):,} bases" for name, leg in zip(names, event.sequences, strict=True)]
    lines += contrast_words(samples, event.inclusion, names[0])
    heading(figure, title, lines, caveats_of(samples, event.inclusion, names))
    form_key(figure, key)
    _alignment(figure, align(longer, shorter))
    if samples.names:
        tracks, left_out = chosen_tracks(samples, event.inclusion, choices)
        _coverage(figure, tracks, names)
        footnote(figure, left_out)
    return figure


def _alignment(figure: Figure, aligned: Alignment) -> None:
    has_snp = "N" in aligned.longer + aligned.shorter
    about_n = " N is a SNP, which has a bubble of its own." * has_snp
    y = section(figure, f"The legs aligned. Shaded bases differ.{about_n}")
    in_a_row = (figure.width - _LEFT - MARGIN) // _LETTER
    layouts = (list(_rows(_columns(aligned, context), in_a_row)) for context in _CONTEXTS)
    rows, most = min(layouts, key=len), _MOST_COLUMNS // in_a_row
    for row in rows[:most]:
        y += 46
        figure.marks += (form_sign(side, MARGIN + 8, y - 20 + 17 * side) for side in (0, 1))
        x = float(_LEFT)
        for place, skipped in row:
            if skipped:
                middle = x + _ELLIPSIS * _LETTER / 2
                figure.marks.append(Text(f"… {skipped:,} …", middle, y - 12, 11, "muted"))
                x += _ELLIPSIS * _LETTER
                continue
            pair = aligned.longer[place], aligned.shorter[place]
            differs = pair[0] != pair[1]
            for side, letter in enumerate(pair):
                at = y - 20 + 17 * side
                if differs and letter != GAP:
                    strength = 0.75 if letter == "N" else 0.35
                    figure.marks.append(box(x, x + _LETTER, at, 16, FORM_COLOURS[side], strength))
                tone = "ink" if differs and letter != GAP else "muted"
                figure.marks.append(Text(letter.replace(GAP, "–"), x + _LETTER / 2, at, 13, tone))
            x += _LETTER
    if len(rows) > most:
        figure.marks.append(
            write("The rest is in the FASTA export.", _LEFT, y := y + 18, 11, "muted")
        )
    figure.height = y + 16


def _columns(aligned: Alignment, context: int) -> Iterator[_Column]:
    """Those near a SNP or an end of the gap."""
    longer, shorter, start, end = aligned
    pairs = enumerate(zip(longer, shorter, strict=True))
    snps = (place for place, (one, other) in pairs if one == "N" or other not in (one, GAP))
    shown = merged(((at - context, at + context - 1) for at in (start, end, *snps)), _ELLIPSIS)
    done = 0
    for first, last in [*shown, (len(longer), len(longer))]:
        if first > done:
            yield _Column(done, first - done)
        yield from map(_Column, range(max(first, done), min(last + 1, len(longer))))
        done = last + 1


def _rows(columns: Iterator[_Column], in_a_row: int) -> Iterator[list[_Column]]:
    row: list[_Column] = []
    used = 0
    for column in columns:
        width = _ELLIPSIS if column.skipped else 1
        if used + width > in_a_row:
            yield row
            row, used = [], 0
        row.append(column)
        used += width
    yield row


def _coverage(figure: Figure, tracks: list[Track], names: tuple[str, str]) -> None:
    title = "Mean count of k-mers per sample"
    y = section(figure, title + f", and the share of the {names[0]}" * figure.is_narrow)
    right = figure.width - MARGIN
    y += 16
    if figure.is_narrow:
        columns, bar = (right - 212, right - 156), (right - 128, right - 84)
        share = "Share (95% interval)"
    else:
        columns, bar = (right - 410, right - 330), (right - 270, right - 90)
        share = f"Share of the {names[0]} (95% interval)"
    figure.marks += (Text(name, x, y, 11, "muted") for name, x in zip(names, columns, strict=True))
    figure.marks.append(write(share, bar[0] + 4 * figure.is_narrow, y, 11, "muted"))
    for track in tracks:
        y += 30 if track.members else 23
        figure.marks.append(write(clipped(track.name, columns[0] - MARGIN - 24), MARGIN, y))
        for x, total in zip(columns, (track.estimate.first, track.estimate.second), strict=True):
            mean = "–" if total is None else f"{total / len(track.places):,.1f}"
            figure.marks.append(Text(mean, x, y, 12, "ink"))
        figure.marks += share_bar(track, *bar, y)
        figure.marks.append(write(percent(track.estimate), bar[1] + 8, y))
    figure.height = y + 26

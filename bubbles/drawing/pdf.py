"""Marks as a page of PDF, with lines that stay vectors and text that stays text."""

from __future__ import annotations

import io
from functools import cache
from itertools import groupby

from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.cidfonts import UnicodeCIDFont
from reportlab.pdfbase.ttfonts import TTFont
from reportlab.pdfgen.canvas import Canvas

from bubbles.core.version import SOFTWARE
from bubbles.drawing.marks import Artwork, Line, Text
from bubbles.drawing.typeface import drawable, has_letter, static_font, warn_of_lost_letters

_POINTS_A_PIXEL = 72 / 96
_ROUND = 1
_FACE = "SourceSans3"
# Our typeface has no Chinese, Japanese or Korean. PDF viewers bring these two themselves.
_HAN_AND_KANA = "STSong-Light"
_HANGUL = "HYGothic-Medium"


def artwork_pdf(artwork: Artwork, title: str) -> bytes:
    """One page of the artwork's size at 96 pixels an inch. The same marks give the same bytes."""
    warn_of_lost_letters(artwork.texts, "PDF", _is_drawn)
    _own_letters()
    stream = io.BytesIO()
    size = artwork.width * _POINTS_A_PIXEL, artwork.height * _POINTS_A_PIXEL
    # Journals refuse a font that is not embedded, so the page must not start with Helvetica.
    page = Canvas(stream, size, invariant=True, initialFontName=_FACE)
    page.setTitle(drawable(title))
    page.setAuthor("")
    page.setSubject("")
    page.setCreator(SOFTWARE)
    page.setFillColor(artwork.paper)
    page.rect(0, 0, *size, stroke=0, fill=1)
    # In PDF y grows upwards, so each y of a mark is negated.
    page.scale(_POINTS_A_PIXEL, _POINTS_A_PIXEL)
    page.translate(-artwork.left, artwork.top + artwork.height)
    page.setLineCap(_ROUND)
    page.setLineJoin(_ROUND)
    for mark in artwork.marks:
        if isinstance(mark, Line):
            _line(page, mark)
        else:
            _text(page, mark)
    page.save()
    return stream.getvalue()


def _line(page: Canvas, mark: Line) -> None:
    path = page.beginPath()
    for place, (x, y) in enumerate(mark.points):
        (path.lineTo if place else path.moveTo)(round(x, 2), round(-y, 2))
    if mark.fill:
        path.close()
        page.setFillColor(mark.fill, mark.opacity)
    page.setStrokeColor(mark.colour, mark.opacity)
    page.setLineWidth(mark.width)
    page.setDash(list(mark.dash))
    page.drawPath(path, stroke=int(mark.width > 0), fill=int(bool(mark.fill)))


def _text(page: Canvas, mark: Text) -> None:
    runs = [(font, "".join(run)) for font, run in groupby(drawable(mark.text), _font_of)]
    widths = [pdfmetrics.stringWidth(text, font, mark.size) for font, text in runs]
    x = mark.x - sum(widths) / 2 if mark.centred else mark.x
    y = mark.y + 0.33 * mark.size
    if mark.overlined:
        top = y - 0.85 * mark.size
        _line(page, Line([(x, top), (x + sum(widths), top)], mark.colour, 1, mark.opacity))
    page.setFillColor(mark.colour, mark.opacity)
    for (font, text), width in zip(runs, widths, strict=True):
        page.setFont(font, mark.size)
        page.drawString(x, -y, text)
        x += width


def _is_drawn(letter: str) -> bool:
    return has_letter(letter) or _font_of(letter) != _FACE


def _font_of(letter: str) -> str:
    if ord(letter) in _own_letters():
        return _FACE
    if "\u3000" <= letter <= "\u9fff":
        return _viewers_font(_HAN_AND_KANA)
    return _viewers_font(_HANGUL) if "\uac00" <= letter <= "\ud7a3" else _FACE


@cache
def _own_letters() -> frozenset[int]:
    """Registers our typeface, and gives the code points that it has."""
    font = TTFont(_FACE, io.BytesIO(static_font()))
    pdfmetrics.registerFont(font)
    return frozenset(font.face.charToGlyph)


@cache
def _viewers_font(name: str) -> str:
    pdfmetrics.registerFont(UnicodeCIDFont(name))
    return name

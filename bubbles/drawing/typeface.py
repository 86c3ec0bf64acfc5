"""Source Sans 3, the app's typeface, for the exports that set their own text: PNG, GIF and PDF."""

from __future__ import annotations

import io
import warnings
from collections.abc import Callable, Iterable
from functools import cache, lru_cache

import fontpkg
from PIL import ImageFont

from bubbles.core.words import listed

REGULAR = 450
BOLD = 650
# Our own texts use these signs, and the typeface lacks them.
_STAND_INS = str.maketrans({"ₛ": "s", "\ufffd": "?"})
# Pillow fails on whatever ends a paragraph, and no control character has a glyph.
_STAND_INS |= dict.fromkeys([*range(0x20), *range(0x7F, 0xA0), 0x2028, 0x2029], " ")
#: Our legends use these signs, and the typeface has them. To look one up would load fontTools.
COMMON_SIGNS = "·×–…−≤≥"


def drawable(text: str) -> str:
    """The text on one line, with a stand-in for each sign of ours that the typeface lacks.

    >>> drawable("G′ₛ")
    'G′s'
    """
    return text.translate(_STAND_INS).encode(errors="replace").decode()


@cache
def has_letter(letter: str) -> bool:
    return letter.isascii() or letter in COMMON_SIGNS or ord(letter) in _code_points()


def lost_letters(texts: Iterable[str], kind: str, is_drawn: Callable[[str], bool]) -> str:
    """A sentence on the words that a file of this ``kind`` would garble, or nothing.

    >>> lost_letters(["brain", "Мозг", "脳"], "PNG", has_letter)
    'The typeface of a PNG lacks letters of “脳”. Save an SVG, which keeps every letter.'
    """
    words = dict.fromkeys(word for text in texts for word in drawable(text).split())
    garbled = [f"“{word}”" for word in words if not all(map(is_drawn, word))]
    if not garbled:
        return ""
    remedy = "Save an SVG, which keeps every letter."
    return f"The typeface of a {kind} lacks letters of {listed(garbled)}. {remedy}"


def warn_of_lost_letters(texts: Iterable[str], kind: str, is_drawn: Callable[[str], bool]) -> None:
    if sentence := lost_letters(texts, kind, is_drawn):
        warnings.warn(sentence, stacklevel=2)


@cache
def _code_points() -> frozenset[int]:
    from fontTools.ttLib import TTFont

    with TTFont(_path(), lazy=True) as font:
        return frozenset(font.getBestCmap())


@lru_cache(maxsize=32)
def pillow_font(size: int, weight: int = REGULAR) -> ImageFont.FreeTypeFont:
    font = ImageFont.truetype(_path(), size)
    font.set_variation_by_axes([weight])
    return font


@cache
def static_font(weight: int = 400) -> bytes:
    """A TrueType file of one weight, which is a multiple of 100. PDF takes no variable font."""
    from fontTools.ttLib import TTFont
    from fontTools.varLib.instancer import instantiateVariableFont

    font = TTFont(_path(), recalcTimestamp=False)  # So that one figure always gives one file.
    # The PDF writer reads none of these tables, and they would take most of the time.
    for table in ("GPOS", "GSUB", "GDEF", "HVAR"):
        del font[table]
    stream = io.BytesIO()
    instantiateVariableFont(font, {"wght": weight}, inplace=True, updateFontNames=True).save(stream)
    return stream.getvalue()


def _path() -> str:
    return str(fontpkg.path("Source Sans 3"))

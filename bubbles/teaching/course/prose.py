"""A lesson's text as plain data, so that nothing in it can become markup in a browser.

An empty line parts paragraphs, and ``- `` begins an item of a list. Within a line there are
``**bold**``, ``*italic*``, `` `code` `` and ``{words|objects}``, which lights those objects.
"""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import NamedTuple

from bubbles.core.words import overlined
from bubbles.formats.report import shown
from bubbles.teaching.course.fields import TextError
from bubbles.teaching.course.notation import LitObjects, Nameable, items_of

_PIECE = re.compile(
    r"\\(?P<escaped>[\\{}*`~])|`(?P<code>[^`]+)`|\{(?P<lit>[^{}]*)\}|(?P<bold>\*\*)"
    # A star within a word, as in n*m, or between blanks, is only a star.
    r"|(?P<italic>(?<![\w)])\*(?=\S)|(?<=\S)\*(?![\w(]))|(?P<stray>[{}])"
)
_TWIN = re.compile(r"(?<![\w~])~([^\W\d]\w*)")
_PICTURE_NUMBER = re.compile(r"\s*@([0-9]{1,3})\b")
#: How much of a text an error quotes.
_QUOTED_LETTERS = 20
_BRACES = "Write {words|objects} to light something, or \\{ and \\} for plain braces."


class Phrase(NamedTuple):
    text: str
    bold: bool = False
    italic: bool = False
    code: bool = False
    #: What the words light, in each of the stop's pictures by its index.
    lights: dict[int, LitObjects] | None = None


class Paragraph(NamedTuple):
    pieces: tuple[Phrase, ...]
    is_item: bool = False

    @property
    def text(self) -> str:
        return "".join(piece.text for piece in self.pieces)


def paragraphs_of(text: str, pictures: Sequence[Nameable]) -> tuple[Paragraph, ...]:
    """
    >>> (only,) = paragraphs_of("From **{here|s}** on", [Nameable({"s": 7})])
    >>> only.text, only.pieces[1].bold, only.pieces[1].lights
    ('From here on', True, {0: LitObjects(vertices=(7,), arcs=())})
    """
    blocks = (block.strip() for block in re.split(r"\n[ \t]*(?:\n|(?=- ))", text))
    return tuple(
        Paragraph(_pieces(block.removeprefix("- "), pictures), block.startswith("- "))
        for block in blocks
        if block
    )


def _pieces(block: str, pictures: Sequence[Nameable]) -> tuple[Phrase, ...]:
    pieces = []
    opened = {"bold": "", "italic": ""}  # For each kind of stress now open, the words that open it.
    end = 0

    def add(text: str, code: bool = False, lights: dict[int, LitObjects] | None = None) -> None:
        if not code:
            text = _TWIN.sub(lambda twin: overlined(twin[1]), re.sub(r"\s+", " ", text))
        if text:
            pieces.append(Phrase(text, bool(opened["bold"]), bool(opened["italic"]), code, lights))

    for match in _PIECE.finditer(block):
        add(block[end : match.start()])
        end = match.end()
        kind = match.lastgroup
        around = block[match.start() :][:_QUOTED_LETTERS]
        if kind == "escaped":
            add(match[kind])
        elif kind == "code":
            add(match[kind], code=True)
        elif kind == "lit":
            words, _, objects = match[kind].partition("|")
            add(words, lights=_lights(objects or words, pictures, match[0]))
        elif kind in opened:
            opened[kind] = "" if opened[kind] else around
        else:
            raise TextError(f"the brace at {shown(around)} has no partner", _BRACES, around)
    add(block[end:])
    if unclosed := opened["bold"] or opened["italic"]:
        remedy = "Close it in the same paragraph, or write \\* for a plain star."
        raise TextError(f"the star at {shown(unclosed)} has no partner", remedy, unclosed)
    return tuple(pieces)


def _lights(objects: str, pictures: Sequence[Nameable], quoted: str) -> dict[int, LitObjects]:
    """Each item is lit in every picture that has it, or with ``@2`` in the second alone."""
    chosen = dict(enumerate(pictures))
    if number := _PICTURE_NUMBER.match(objects):
        index = int(number[1]) - 1
        objects = objects[number.end() :]
        chosen = {index: pictures[index]} if index in chosen else {}
    if not chosen:
        raise TextError(f"this stop has no picture for {shown(quoted)} to light", _BRACES, quoted)
    lights: dict[int, LitObjects] = {}
    try:
        for item in items_of(objects):
            faults = []
            for index, picture in chosen.items():
                try:
                    vertices, arcs = picture.select(item)
                except TextError as fault:
                    faults.append(fault)
                    continue
                before = lights.get(index, LitObjects((), ()))
                lights[index] = LitObjects(before.vertices + vertices, before.arcs + arcs)
            if len(faults) == len(chosen):
                raise faults[0]
    except TextError as error:
        remedy = error.remedy if "|" in quoted else f"{error.remedy} {_BRACES}"
        raise TextError(f"in {shown(quoted)}, {error.cause}", remedy, quoted) from None
    return lights

"""A lesson's text as plain data, so that nothing in it can become markup in a browser.

An empty line parts paragraphs, and ``- `` or ``1. `` begins an item of a list. Within a line there
are ``**bold**``, ``*italic*``, `` `code` `` and ``{words|objects}``, which lights those objects.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from bubbles.formats.report import shown
from bubbles.teaching.course.fields import TextError
from bubbles.teaching.course.notation import DIFFERENCE, LitObjects, Nameable, items_of, with_twins

_PIECE = re.compile(
    r"\\(?P<escaped>[\\{}*`~])|`(?P<code>[^`]+)`|\{(?P<lit>[^{}]*)\}|(?P<bold>\*\*)"
    # A star within a word, as in n*m, or between blanks, is only a star.
    r"|(?P<italic>(?<![\w)])\*(?=\S)|(?<=\S)\*(?![\w(]))|(?P<stray>[{}])"
)
_NUMBERED = re.compile(r"([0-9]{1,3})[.)] +(?=\S)")
#: Markup of other languages that this one shows as it is.
_FOREIGN = {
    "a heading": re.compile(r"^#{1,6} .*", re.MULTILINE),
    "a link or an image": re.compile(r"\[[^\[\]\n]+\]\([^()\s]*[./#][^()\s]*\)"),
    "LaTeX": re.compile(r"\$[^$\s\d][^$\n]*(?<!\s)\$"),
}
_PICTURE_NUMBER = re.compile(r"\s*@([0-9]{1,3})\b")
#: How much of a text an error quotes.
_QUOTED_LETTERS = 20
_MOST_NAMED = 8
_BRACES = "Write {words|objects} to light something, or \\{ and \\} for plain braces."


class Phrase(NamedTuple):
    text: str
    bold: bool = False
    italic: bool = False
    code: bool = False
    #: What the words light, in each of the stop's pictures by its index.
    lights: dict[int, LitObjects] | None = None
    #: The same by name, for paper. It is empty where the words say it already, or it is long.
    named: str = ""


class Paragraph(NamedTuple):
    pieces: tuple[Phrase, ...]
    is_item: bool = False
    #: That of an item of a numbered list.
    number: int | None = None

    @property
    def text(self) -> str:
        return "".join(piece.text for piece in self.pieces)


def paragraphs_of(text: str, pictures: Sequence[Nameable]) -> tuple[Paragraph, ...]:
    """
    >>> (only,) = paragraphs_of("From **{here|s}** on", [Nameable({"s": 7})])
    >>> only.text, only.pieces[1].bold, only.pieces[1].lights
    ('From here on', True, {0: LitObjects(vertices=(7,), arcs=())})
    """
    paragraphs = []
    for block in _blocks(text):
        if numbered := _NUMBERED.match(block):
            pieces = _pieces(block[numbered.end() :], pictures)
            paragraphs.append(Paragraph(pieces, is_item=True, number=int(numbered[1])))
        else:
            pieces = _pieces(block.removeprefix("- "), pictures)
            paragraphs.append(Paragraph(pieces, is_item=block.startswith("- ")))
    return tuple(paragraphs)


def doubts_about(text: str) -> Iterator[TextError]:
    """What is allowed, but may not come out as it was meant."""
    for match in _PIECE.finditer(text):
        objects = match["lit"] or ""
        if "|" not in objects and re.fullmatch(r'[^⟨<→>"]*,[^⟨<→>"]*', objects):
            cause = f"{shown(match[0])} lights those vertices, and is shown without its braces"
            yield TextError(cause, _BRACES, match[0])
    prose = re.sub("`[^`]+`", "", text)
    for name, pattern in _FOREIGN.items():
        if found := pattern.search(prose):
            cause = f"{shown(found[0])} looks like {name}, and is shown as plain text"
            yield TextError(cause, "", found[0])


def _blocks(text: str) -> list[str]:
    """Each paragraph and item, with its lines."""
    blocks = [""]
    for line in map(str.strip, text.split("\n")):
        numbered = _NUMBERED.match(line)
        # As in Markdown, only 1 can begin a list within a paragraph. A wrapped "2." is a word.
        is_numbered = numbered and (numbered[1] == "1" or _NUMBERED.match(blocks[-1]))
        if not line or line.startswith("- ") or is_numbered:
            blocks.append(line)
        else:
            blocks[-1] = f"{blocks[-1]}\n{line}".lstrip()
    return [block for block in blocks if block]


def _pieces(block: str, pictures: Sequence[Nameable]) -> tuple[Phrase, ...]:
    pieces = []
    opened = {"bold": "", "italic": ""}  # For each kind of stress now open, the words that open it.
    end = 0

    def add(
        text: str, code: bool = False, lights: dict[int, LitObjects] | None = None, named: str = ""
    ) -> None:
        if not code:
            text = with_twins(re.sub(r"\s+", " ", text))
        if text:
            bold = bool(opened["bold"])
            italic = bool(opened["italic"])
            pieces.append(Phrase(text, bold, italic, code, lights, named))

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
            lights = _lights(objects or words, pictures, match[0])
            add(words, lights=lights, named=_named(objects, words) if objects else "")
        elif kind in opened:
            opened[kind] = "" if opened[kind] else around
        else:
            raise TextError(f"the brace at {shown(around)} has no partner", _BRACES, around)
    add(block[end:])
    if unclosed := opened["bold"] or opened["italic"]:
        remedy = "Close it in the same paragraph, or write \\* for a plain star."
        raise TextError(f"the star at {shown(unclosed)} has no partner", remedy, unclosed)
    return tuple(pieces)


def _named(objects: str, words: str) -> str:
    """
    >>> _named("@2 a f, ~b", "this"), _named("s a", "from s to a")
    ('a → f, b̅', '')
    """
    number = _PICTURE_NUMBER.match(objects)
    items = items_of(objects[number.end() :] if number else objects)
    names = [name for item in items for name in item.names]
    said = re.findall(r"[^\s,⟨⟩]+", with_twins(words))
    is_said = all(name in said or (len(name) > 2 and name in words) for name in names)
    if is_said or len(names) > _MOST_NAMED or names == [DIFFERENCE]:
        return ""
    return ", ".join(
        "⟨{}, {}⟩".format(*item.names) if item.is_region else " → ".join(item.names)
        for item in items
    )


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

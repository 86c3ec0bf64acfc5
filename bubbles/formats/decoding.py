"""Bytes to UTF-8, from the encoding that the user names or that the bytes show."""

from __future__ import annotations

import codecs
import re
from collections.abc import Iterator
from itertools import chain

from bubbles.core.errors import InputError, OptionError
from bubbles.formats.report import Kind, Notes

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
# Three Latin letters in UTF-16.
_UNMARKED = {"utf-16-le": rb"(?:[\t-\xff]\0){3}", "utf-16-be": rb"(?:\0[\t-\xff]){3}"}
_NAME_THE_ENCODING = "Save it as UTF-8, or name its encoding with --encoding."


class Decoder:
    """It works in two passes, as only a wide encoding hides where the lines end.

    :meth:`transcoded` takes care of an encoding that is named or marked. :meth:`checked` then
    takes whole lines, so that it can locate a fault, and falls back on Windows-1252.
    """

    def __init__(self, file: str, encoding: str | None) -> None:
        self._file = file
        self.encoding = _codec(encoding) if encoding else "utf-8"
        self._is_settled = bool(encoding)
        #: The first line that is not UTF-8, once the text is taken for Windows-1252.
        self._doubtful_line: int | None = None

    def transcoded(self, blocks: Iterator[bytes]) -> Iterator[bytes]:
        first = next(blocks, b"")
        if not self._is_settled and (marked := _marked_encoding(first)):
            self.encoding = marked
            self._is_settled = True
        if self.encoding == "utf-8" or not self._is_settled:
            yield first.removeprefix(codecs.BOM_UTF8)
            yield from blocks
            return
        try:
            for text in codecs.iterdecode(chain([first], blocks), self.encoding):
                yield text.replace("\ufeff", "").encode()
        except UnicodeError:
            raise self._error(f"the text is not valid {self.encoding}") from None

    def checked(self, chunk: bytes, line: int, ascii_so_far: bool, notes: Notes) -> bytes:
        """Valid UTF-8, from a chunk that is either that or Windows-1252."""
        if self._is_settled or self.encoding == "utf-8":
            try:
                chunk.decode()
            except UnicodeDecodeError as error:
                faulty = line + chunk.count(b"\n", 0, error.start)
                has_utf8 = not (ascii_so_far and chunk.decode(errors="ignore").isascii())
                if self._is_settled or has_utf8:
                    raise self._error("the text is not valid UTF-8", faulty) from None
            else:
                # Files that were joined end to end keep their marks.
                return chunk.replace(b"\n" + codecs.BOM_UTF8, b"\n").removeprefix(codecs.BOM_UTF8)
            self.encoding = "cp1252"
            self._doubtful_line = faulty
        # At each reading, since an earlier one may have been only a look, with notes of its own.
        message = "The text is not UTF-8, and was read as Windows-1252."
        remedy = "If names look wrong, give --encoding."
        notes.add_once(Kind.ENCODING, f"{message} {remedy}", self._doubtful_line)
        try:
            return chunk.decode("cp1252").encode()
        except UnicodeDecodeError as error:
            faulty = line + chunk.count(b"\n", 0, error.start)
            raise self._error("the text is neither UTF-8 nor Windows-1252", faulty) from None

    def _error(self, cause: str, line: int | None = None) -> InputError:
        return InputError(cause, _NAME_THE_ENCODING, self._file, line)


def start_as_text(start: bytes) -> str:
    """The first bytes of a file, which may end within a character, as well as they decode."""
    return codecs.getincrementaldecoder("utf-8")("replace").decode(start)


def _codec(name: str) -> str:
    try:
        "".encode(name)
        return codecs.lookup(name).name
    except (LookupError, ValueError):
        remedy = "Use a name such as utf-8, utf-16, cp1252 or mac-roman."
        raise OptionError(f"There is no text encoding named {name!r}. {remedy}") from None


def _marked_encoding(start: bytes) -> str | None:
    """The encoding that a byte-order mark, the places of zero bytes or an XML prolog shows."""
    for mark, encoding in _MARKS.items():
        if start.startswith(mark):
            return encoding
    if b"\0" in start[:64]:
        for encoding, pattern in _UNMARKED.items():
            if re.match(pattern, start):
                return encoding
    if start.startswith(b"<?xml"):
        prolog = re.match(rb"""<\?xml[^>]{0,80}encoding=["']((?:iso|win)[-\w]+)""", start, re.I)
        try:
            return _codec(prolog[1].decode()) if prolog else None
        except OptionError:
            return None
    return None

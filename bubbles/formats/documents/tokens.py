"""A cursor over the tokens of a text, for the parsers of DOT and GML."""

from __future__ import annotations

import re

from bubbles.core import limits, work
from bubbles.core.errors import InputError
from bubbles.formats.report import shown
from bubbles.formats.source import Source

END = "end"


class Tokens:
    """``kind`` names the group of ``pattern`` that matched ``text``. Comments match ``skip``."""

    def __init__(self, source: Source, skip: re.Pattern[str], pattern: re.Pattern[str]) -> None:
        self.source = source
        self.document = source.text()
        self._skip = skip
        self._pattern = pattern
        self._deepest = limits.NESTING.value
        self.kind = ""
        self.text = ""
        self.line = 1
        self.start = self.end = 0
        self.advance()

    def advance(self) -> str:
        """Move on, and give the text of the token that is left behind."""
        passed = self.text
        document = self.document
        skipped = self._skip.match(document, self.end)
        start = skipped.end() if skipped else self.end
        work.spend(10 * work.PYTHON_STEP)
        if start == len(document):
            self.kind = END
            self.text = ""
            self.end = start
            return passed
        self.line += document.count("\n", self.start, start)
        self.start = start
        found = self._pattern.match(document, start)
        if found is None and document[start] == '"':
            raise self.source.error("a quote is never closed", 'Close it with ".', self.line)
        self.kind = str(found.lastgroup) if found else "other"
        self.end = found.end() if found else start + 1
        self.text = document[start : self.end]
        return passed

    def take(self, text: str) -> bool:
        """Move on if this is the token."""
        if self.text != text:
            return False
        self.advance()
        return True

    def expect(self, text: str) -> None:
        if not self.take(text):
            raise self.unexpected(text)

    def unexpected(self, wanted: str, remedy: str = "") -> InputError:
        if self.kind == END:
            cause = f"the file ends where {wanted} should come"
            return self.source.error(cause, "It may be cut off.", self.line)
        cause = f"{shown(self.text)} stands where {wanted} should"
        return self.source.error(cause, remedy, self.line)

    def check_depth(self, depth: int) -> None:
        if depth > self._deepest:
            limits.NESTING.check(depth, "the nesting", self.source.name, self.line)

"""Any GFA file, line by line."""

from __future__ import annotations

from bubbles.formats.builder import Parsed, last_line_may_be_cut
from bubbles.formats.options import ReadOptions
from bubbles.formats.source import Source
from bubbles.formats.stranded import STRANDS, StrandedBuilder

_FORMS = {
    "S": "S, a name, and a sequence or *",
    "L": "L, a segment, + or -, a segment, + or -, and an overlap such as 0M or *",
    "P": "P, a name, and steps such as 1+,2-",
    "W": "W, a sample, a haplotype, a sequence name, a start, an end, and a walk such as >1<2",
    "E": "E, a name or *, two segments with + or -, four positions, and an alignment or *",
    "O": "O, a name or *, and steps such as 1+ 2-",
}


class Reader:
    def __init__(self, source: Source, options: ReadOptions) -> None:
        self.source, self.lean = source, options.lean
        self.builder = StrandedBuilder(source, options)

    def read(self) -> Parsed:
        b = self.builder
        with last_line_may_be_cut(self.source):
            for line, text in self.source.lines():
                f = text.rstrip().split("\t")
                try:
                    if f[0] == "S":
                        b.segment(f[1], line, f[2].strip("*"))
                    elif f[0] == "L":
                        tail = 2 * b.number(f[1], line) + STRANDS[f[2]]
                        b.link(
                            tail,
                            2 * b.number(f[3], line) + STRANDS[f[4]],
                            line,
                            int(f[5][:-1] or 0),
                        )
                except (IndexError, KeyError, ValueError):
                    raise self.source.error("the line is malformed", _FORMS[f[0]], line) from None
        return b.finish(overlaps=True)

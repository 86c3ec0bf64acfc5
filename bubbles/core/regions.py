"""Stretches of a chromosome, and how people write them."""

from __future__ import annotations

import re
from typing import NamedTuple

_NUMBER = r"(\d[\d,_]{0,19})"
_DASH = r"[-–]|\.\."
_REGION = re.compile(rf"(.+?)\s*:\s*{_NUMBER}(?:\s*(?:{_DASH})\s*{_NUMBER})?", re.ASCII)
_SPACED = re.compile(rf"(\S+?)[:\s]\s*{_NUMBER}(?:\s*(?:{_DASH}|\s)\s*{_NUMBER})?")


class Region(NamedTuple):
    """Bases count from 1, and both ends are included. The place between two bases is empty.

    >>> print(Region("chr7", 5011, 5013), Region("chr7", 8, 8), Region("chr7", 8, 7), sep="; ")
    chr7:5,011–5,013; chr7:8; chr7:7^8
    """

    chrom: str
    first: int
    last: int

    def __str__(self) -> str:
        if self.last < self.first:
            return f"{self.chrom}:{self.first - 1:,}^{self.first:,}"
        if self.last == self.first:
            return f"{self.chrom}:{self.first:,}"
        return f"{self.chrom}:{self.first:,}–{self.last:,}"

    def shortened(self) -> Region:
        """The same without the sample, as in ``chr6`` for ``GRCh38#0#chr6``."""
        return self._replace(chrom=contig_of(self.chrom))


def parse_region(text: str, *, spaced: bool = False) -> Region | None:
    """The position or range in a text, or None if it is neither.

    With ``spaced``, spaces may stand for the colon and the dash, as in a row of a table. The
    chromosome's name then holds none.

    >>> parse_region("chr6:31,985,000"), parse_region("chr6")
    (Region(chrom='chr6', first=31985000, last=31985000), None)
    >>> print(parse_region("chr6 100 200", spaced=True))
    chr6:100–200
    """
    pattern = _SPACED if spaced else _REGION
    found = pattern.fullmatch(text.strip().replace("^", "-"))
    if found is None:
        return None
    ends = [int(re.sub("[,_]", "", number)) for number in found.groups()[1:] if number]
    return Region(found[1], min(ends), max(ends))


def contig_of(chrom: str) -> str:
    """The name without its sample, which may also be written as Minigraph-Cactus does.

    >>> contig_of("GRCh38#0#chr6"), contig_of("id=GRCh38|chr6"), contig_of("gi|568815592")
    ('chr6', 'chr6', 'gi|568815592')
    """
    if chrom.startswith("id="):
        return chrom.partition("|")[2] or chrom
    parts = chrom.split("#")
    return parts[min(len(parts) - 1, 2)] or chrom


def chromosome_key(chrom: str) -> str:
    """What the spellings of one chromosome share, whichever sample it is in.

    >>> {chromosome_key(name) for name in ["GRCh38#0#chr6", "grch38#chr6", "Chr6", "6"]}
    {'6'}
    """
    key = contig_of(chrom).casefold().removeprefix("chr")
    return "m" if key == "mt" else key

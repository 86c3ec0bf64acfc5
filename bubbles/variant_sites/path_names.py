"""What a path's name says of its sample, its haplotype and where it begins."""

from __future__ import annotations

import re
from collections import Counter
from typing import NamedTuple

from bubbles.core.graph import Graph
from bubbles.core.tags import walk_of

# A range as samtools and odgi write it, or as vg does. Both count from 0.
_RANGE = re.compile(r"(.+?)(?::(\d{1,15})-\d{1,15}|\[(\d{1,15})(?:-\d{1,15})?\])", re.ASCII)
_NUMBER = re.compile(r"\d{1,9}", re.ASCII)


class PathName(NamedTuple):
    sample: str
    #: From 1, or 0 in a haploid sample.
    haplotype: int
    #: The name without its range.
    chrom: str
    #: How many bases of ``chrom`` come before the path.
    offset: int
    #: Whether the range is part of the name, so that a FASTA of the path begins at ``offset``.
    keeps_range: bool

    @property
    def carrier(self) -> str:
        """The haplotype that the path is a part of, such as ``HG002#1``."""
        return f"{self.sample}#{self.haplotype}" if self.haplotype else self.sample


def path_names(graph: Graph) -> dict[str, PathName]:
    """Of every path. The pieces of a lone path, such as x:0-9 and x:20-29, are one sample, x."""
    names = {path: path_name(graph, path) for path in graph.paths}
    pieces = Counter(name.chrom for name in names.values())
    for path, name in names.items():
        if name.sample == path and pieces[name.chrom] > 1:
            names[path] = name._replace(sample=name.chrom)
    return names


def path_name(graph: Graph, path: str) -> PathName:
    if (walk := walk_of(graph, path)) is not None:
        chrom = f"{walk.sample}#{walk.haplotype}#{walk.contig}"
        return PathName(walk.sample, _haplotype(walk.haplotype), chrom, walk.start or 0, False)
    match graph.path_data.get(path, "").split("\t"):
        case ["P", whole, place, *_] if place:  # A piece of a path that jumps over gaps.
            return parse_path_name(path)._replace(sample=parse_path_name(whole).sample)
    return parse_path_name(path)


def parse_path_name(name: str) -> PathName:
    """Read ``sample#haplotype#contig``, ``sample#contig`` or a bare name, each with any range.

    >>> parse_path_name("HG002#2#chr6:100-250")
    PathName(sample='HG002', haplotype=2, chrom='HG002#2#chr6', offset=100, keeps_range=True)
    >>> parse_path_name("grch38#chr6").carrier, parse_path_name("contig_7").carrier
    ('grch38', 'contig_7')
    """
    ranged = _RANGE.fullmatch(name)
    chrom, offset = (ranged[1], int(ranged[2] or ranged[3])) if ranged else (name, 0)
    sample, *rest = chrom.split("#")
    haplotype = _haplotype(rest[0]) if len(rest) > 1 else 0
    return PathName(sample if rest and sample else name, haplotype, chrom, offset, bool(ranged))


def _haplotype(text: str) -> int:
    return int(text) if _NUMBER.fullmatch(text) else 0

"""What a path's name says of its sample, its haplotype and where it begins."""

from __future__ import annotations

import re
from collections import Counter
from typing import NamedTuple

from bubbles.core.graph import Graph
from bubbles.core.tags import walk_of

HAPLOID = 0
# A range as odgi writes it, x:100-250, or as vg does, x[100] or x[100-250].
_RANGES = (
    re.compile(r"(?P<chrom>.+?):(?P<start>\d{1,15})-\d{1,15}", re.ASCII),
    re.compile(r"(?P<chrom>.+?)\[(?P<start>\d{1,15})(?:-\d{1,15})?\]", re.ASCII),
)
_NUMBER = re.compile(r"\d{1,9}", re.ASCII)


class PathName(NamedTuple):
    sample: str
    #: From 1, or ``HAPLOID``.
    haplotype: int
    #: The name without its range.
    chrom: str
    #: How many bases of ``chrom`` come before the path.
    offset: int
    #: Whether the range is part of the name, so that a FASTA of the path begins at ``offset``.
    has_range: bool

    @property
    def carrier(self) -> str:
        """The haplotype that the path is a part of, such as ``HG002#1``."""
        if self.haplotype == HAPLOID:
            return self.sample
        return f"{self.sample}#{self.haplotype}"


def path_names(graph: Graph) -> dict[str, PathName]:
    """Of every path. The pieces of a lone path, such as x:0-9 and x:20-29, are one sample, x."""
    names = {path: path_name(graph, path) for path in graph.paths}
    piece_counts = Counter(name.chrom for name in names.values())
    for path, name in names.items():
        if name.sample == path and piece_counts[name.chrom] > 1:
            names[path] = name._replace(sample=name.chrom)
    return names


def path_name(graph: Graph, path: str) -> PathName:
    if (walk := walk_of(graph, path)) is not None:
        chrom = f"{walk.sample}#{walk.haplotype}#{walk.contig}"
        haplotype = _haplotype_number(walk.haplotype)
        return PathName(walk.sample, haplotype, chrom, walk.start or 0, has_range=False)
    match graph.path_data.get(path, "").split("\t"):
        case ["P", whole, place, *_] if place:  # A piece of a path that jumps over gaps.
            return parse_path_name(path)._replace(sample=parse_path_name(whole).sample)
    return parse_path_name(path)


def parse_path_name(name: str) -> PathName:
    """Read ``sample#haplotype#contig``, ``sample#contig`` or a bare name, each with any range.

    >>> parse_path_name("HG002#2#chr6:100-250")
    PathName(sample='HG002', haplotype=2, chrom='HG002#2#chr6', offset=100, has_range=True)
    >>> parse_path_name("grch38#chr6").carrier, parse_path_name("contig_7").carrier
    ('grch38', 'contig_7')
    """
    ranged = next(filter(None, (pattern.fullmatch(name) for pattern in _RANGES)), None)
    chrom = ranged["chrom"] if ranged else name
    offset = int(ranged["start"]) if ranged else 0
    sample, *rest = chrom.split("#")
    if not (sample and rest):
        sample = name
    haplotype = _haplotype_number(rest[0]) if len(rest) > 1 else HAPLOID
    return PathName(sample, haplotype, chrom, offset, has_range=ranged is not None)


def _haplotype_number(text: str) -> int:
    return int(text) if _NUMBER.fullmatch(text) else HAPLOID

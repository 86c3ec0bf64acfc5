"""What a path's name says of its sample, its haplotype and where it begins."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from bubbles.algorithms.measures import has_overlaps, overlaps_along, segment_lengths
from bubbles.core.arrays import Ints, Longs, offsets_of
from bubbles.core.graph import Graph
from bubbles.core.kernel import kernel
from bubbles.core.tags import walk_of

HAPLOID = 0
# A range as odgi and samtools write it, x:100-250.
_COLON_RANGE = re.compile(r"(?P<chrom>.+?):(?P<start>\d{1,15})-(?P<end>\d{1,15})", re.ASCII)
# A range as vg writes it, x[100] or x[100-250]. It always counts from 0.
_BRACKET_RANGE = re.compile(r"(?P<chrom>.+?)\[(?P<start>\d{1,15})(?:-\d{1,15})?\]", re.ASCII)
_NUMBER = re.compile(r"\d{1,9}", re.ASCII)
# How SPAdes, and then Flye, Canu, hifiasm and others, name what they have assembled.
_SCAFFOLD = re.compile(
    r"NODE_\d+_length_\d+.*|(?:contig|scaffold|ctg|scf|tig|utg|(?:h\d|[ap])tg)_?\d+[lc]?(?:_\d+)?",
    re.ASCII | re.IGNORECASE,
)

_NAMES: WeakKeyDictionary[Graph, dict[str, PathName]] = WeakKeyDictionary()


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
    #: What the name has in place of the haplotype's number, such as ``mat``.
    haplotype_word: str = ""

    @property
    def carrier(self) -> str:
        """The haplotype that the path is a part of, such as ``HG002#1``."""
        if self.haplotype == HAPLOID:
            return self.sample
        return f"{self.sample}#{self.haplotype_word or self.haplotype}"


def path_names(graph: Graph) -> dict[str, PathName]:
    """Of every path, in their order. Treat the result as read-only."""
    if graph not in _NAMES:
        names = {path: _name_alone(graph, path) for path in graph.paths}
        for path in _counted_from_one(graph):
            names[path] = names[path]._replace(offset=names[path].offset - 1)
        _join_pieces(names)
        _number_haplotype_words(names)
        _NAMES[graph] = names
    return _NAMES[graph]


def parse_path_name(name: str) -> PathName:
    """Read ``sample#haplotype#contig``, ``sample#contig`` or a bare name, each with any range.

    The range is taken to count from 0, and a haplotype that is a word has no number yet.
    :func:`path_names` settles both, since they depend on the graph.

    >>> parse_path_name("HG002#2#chr6:100-250")[:4]
    ('HG002', 2, 'HG002#2#chr6', 100)
    >>> parse_path_name("grch38#chr6").carrier, parse_path_name("contig_7").carrier
    ('grch38', 'contig_7')
    """
    ranged = _COLON_RANGE.fullmatch(name) or _BRACKET_RANGE.fullmatch(name)
    chrom = ranged["chrom"] if ranged else name
    offset = int(ranged["start"]) if ranged else 0
    sample, *rest = chrom.split("#")
    if not (sample and rest):
        sample = name
    parsed = PathName(sample, HAPLOID, chrom, offset, has_range=ranged is not None)
    return _with_haplotype(parsed, rest[0]) if len(rest) > 1 else parsed


def without_range(name: str) -> str:
    return parse_path_name(name).chrom


def is_scaffold(name: str) -> bool:
    """Whether a path is named as an assembler names its own scaffolds and contigs.

    >>> is_scaffold("NODE_1_length_650_cov_21.5_1"), is_scaffold("contig_7"), is_scaffold("chr7")
    (True, True, False)
    """
    return _SCAFFOLD.fullmatch(without_range(name)) is not None


def _name_alone(graph: Graph, path: str) -> PathName:
    if (walk := walk_of(graph, path)) is not None:
        chrom = f"{walk.sample}#{walk.haplotype}#{walk.contig}"
        name = PathName(walk.sample, HAPLOID, chrom, walk.start or 0, has_range=False)
        return _with_haplotype(name, walk.haplotype)
    match graph.path_data.get(path, "").split("\t"):
        case ["P", whole, place, *_] if place:  # A piece of a path that jumps over gaps.
            return parse_path_name(path)._replace(sample=parse_path_name(whole).sample)
    return parse_path_name(path)


def _with_haplotype(name: PathName, text: str) -> PathName:
    if _NUMBER.fullmatch(text):
        return name._replace(haplotype=int(text))
    if text.lower().startswith("chr"):  # As in sample#chr1#fragment.
        return name
    return name._replace(haplotype_word=text)


def _counted_from_one(graph: Graph) -> list[str]:
    """The paths that spell END − START + 1 bases, as what ``samtools faidx`` cuts out does."""
    sizes = {}
    for path in graph.paths:
        ranged = _COLON_RANGE.fullmatch(path)
        if ranged and int(ranged["start"]) > 0 and walk_of(graph, path) is None:
            sizes[path] = int(ranged["end"]) - int(ranged["start"]) + 1
    if not sizes:
        return []
    shared = _shared_bases(graph, list(sizes))
    counted = []
    for (path, size), own_shared in zip(sizes.items(), shared, strict=True):
        if _adds_up_to(graph.paths[path], segment_lengths(graph), size + own_shared):
            counted.append(path)
    return counted


@kernel
def _adds_up_to(steps: Ints, lengths: Longs, bases: int) -> int:
    """1 if the steps have known lengths with this sum, and else 0."""
    total = 0
    for vertex in steps:
        total += lengths[vertex]
        if lengths[vertex] == 0 or total > bases:
            return 0
    return int(total == bases)


def _shared_bases(graph: Graph, paths: list[str]) -> list[int]:
    """For each path, the sum of its overlaps. Each look-up scans the graph, so there is one."""
    if not has_overlaps(graph):
        return [0] * len(paths)
    walks = [graph.paths[path] for path in paths]
    bounds = offsets_of(np.array([len(walk) for walk in walks]))
    shared_before = offsets_of(overlaps_along(graph, np.concatenate(walks)))
    return list(shared_before[bounds[1:] - 1] - shared_before[bounds[:-1]])


def _join_pieces(names: dict[str, PathName]) -> None:
    """The pieces of a lone path, such as x:0-9 and x:20-29, are one sample, x."""
    piece_counts = Counter(name.chrom for name in names.values())
    for path, name in names.items():
        if name.sample == path and piece_counts[name.chrom] > 1:
            names[path] = name._replace(sample=name.chrom)


def _number_haplotype_words(names: dict[str, PathName]) -> None:
    """Words get the numbers after their sample's highest. A sample with one word stays haploid."""
    words: dict[str, set[str]] = {}
    highest: dict[str, int] = {}
    for name in names.values():
        highest[name.sample] = max(highest.get(name.sample, HAPLOID), name.haplotype)
        if name.haplotype_word:
            words.setdefault(name.sample, set()).add(name.haplotype_word)
    number_of = {
        (sample, word): number
        for sample, own in words.items()
        if len(own) > 1 or highest[sample] != HAPLOID
        for number, word in enumerate(_paternal_first(own), highest[sample] + 1)
    }
    for path, name in names.items():
        if number := number_of.get((name.sample, name.haplotype_word)):
            names[path] = name._replace(haplotype=number)


def _paternal_first(words: Iterable[str]) -> list[str]:
    """In a phased trio, haplotype 1 is the father's. Other words go by the alphabet."""
    return sorted(words, key=lambda word: (not word.lower().startswith("pat"), word))

"""KisSplice's types of bubble, a label in plain words, and the two legs aligned."""

from __future__ import annotations

from typing import NamedTuple

from bubbles.core.words import counted

GAP = "-"
_INDEL_LENGTHS = (1, 2, 4, 5)
_REPEAT_EDITS = 3
# One more edit still leaves this below the first row.
_UNREACHED = -2
# Shorter introns are rare in any species, while GT…AG is common by chance.
_LEAST_INTRON = 40
_INTRON_ENDS = (("GT", "AG"), ("CT", "AC"))


def type_of(longer: str, shorter: str, k: int) -> str:
    """The first rule that matches the legs' sequences."""
    if len(longer) == len(shorter) >= 2 * k + 1:
        return "0a" if len(longer) == 2 * k + 1 else "0b"
    if len(shorter) > 2 * k:
        return "4"
    if len(longer) - len(shorter) in _INDEL_LENGTHS:
        return "3"
    ends = longer[: len(shorter)], longer[-len(shorter) :]
    # Without overlaps, the shorter leg has two bases, and would be near to anything.
    if k > 1 and any(_within_edits(shorter, end, _REPEAT_EDITS) for end in ends):
        return "2"
    return "1"


def label_of(kind: str, longer: str, shorter: str, snps: int, k: int) -> str:
    """``snps`` is the number of bases at which merged SNP pairs differ."""
    difference = len(longer) - len(shorter)
    bases = counted(difference, "base")
    changes = [f"{a}/{b}" for a, b in zip(longer, shorter, strict=False) if a != b]
    if kind == "0a" or (not difference and len(changes) == 1):
        label = f"SNP {', '.join(changes)}".rstrip()
    elif not difference:
        label = f"{len(changes)} SNPs"
    elif kind == "3" or (kind == "1" and k == 1):
        label = f"indel of {bases}"
    elif kind == "2":
        label = f"inexact tandem repeat of {bases}"
    elif kind == "4":
        label = f"two different sequences, such as mutually exclusive exons, {bases} apart"
    elif _looks_like_intron(longer, shorter):
        label = f"alternative splicing: {bases} retained or spliced out, with an intron's GT…AG"
    else:
        label = f"alternative splicing: {bases} included or skipped"
    return f"{label}, with {counted(snps, 'SNP')} inside" if snps else label


class Alignment(NamedTuple):
    """Two rows of equal length. They agree before ``start`` and from ``end`` on."""

    longer: str
    shorter: str
    start: int
    end: int


def align(longer: str, shorter: str) -> Alignment:
    """One gap, between what the legs share at their start and at their end.

    >>> align("ACGGGTA", "ACTA")
    Alignment(longer='ACGGGTA', shorter='AC---TA', start=2, end=5)
    """
    start, tail = _shared_ends(longer, shorter)
    start = min(start, len(shorter) - tail)
    cut = len(shorter) - tail
    gapped = shorter[:cut] + GAP * (len(longer) - len(shorter)) + shorter[cut:]
    return Alignment(longer, gapped, start, len(longer) - tail)


def _shared_ends(longer: str, shorter: str) -> tuple[int, int]:
    return _shared(longer, shorter), _shared(longer[::-1], shorter[::-1])


def _shared(one: str, other: str) -> int:
    """The length of the common start."""
    pairs = enumerate(zip(one, other, strict=False))
    return next((place for place, (a, b) in pairs if a != b), min(len(one), len(other)))


def _looks_like_intron(longer: str, shorter: str) -> bool:
    """Whether the extra bases, at any place where they could lie, have an intron's ends."""
    size = len(longer) - len(shorter)
    head, tail = _shared_ends(longer, shorter)
    return size >= _LEAST_INTRON and any(
        (longer[start : start + 2], longer[start + size - 2 : start + size]) in _INTRON_ENDS
        for start in range(len(shorter) - tail, head + 1)
    )


def _within_edits(one: str, other: str, most: int) -> bool:
    """Whether the edit distance is at most ``most``: how far each diagonal gets (Ukkonen 1985)."""
    # For each diagonal, the bases of ``one`` that so many edits can match. On diagonal d, a base
    # of ``one`` faces the base that lies d places further on in ``other``.
    reach = {0: -1}
    for edits in range(most + 1):
        before = reach
        reach = {}
        for diagonal in range(-edits, edits + 1):
            by_insertion = before.get(diagonal - 1, _UNREACHED)
            by_substitution = before.get(diagonal, _UNREACHED) + 1
            by_deletion = before.get(diagonal + 1, _UNREACHED) + 1
            row = max(by_insertion, by_substitution, by_deletion)
            row = min(row, len(one), len(other) - diagonal)
            if row >= max(0, -diagonal):
                reach[diagonal] = row + _shared(one[row:], other[row + diagonal :])
    return reach.get(len(other) - len(one), _UNREACHED) >= len(one)

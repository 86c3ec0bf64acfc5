"""The names that samples take from their files."""

from __future__ import annotations

import os
import re
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from bubbles.formats.source import Source

_ENDING = re.compile(
    r"(?i)[._-]*(SJ\.out\.tab|Aligned\.(sortedByCoord\.)?out\.[bs]am|\.isoforms\.results"
    r"|\.(tab|tsv|csv|txt|xlsx|bed|junc|bam|cram|sam|sf|f(ast|n)?[aq]))$"
)
# A mate's number, perhaps with a mark before it and Trimmomatic's P for "paired" after it.
_MATE = re.compile(r"(?i)[._-](R|read|)([12])P?(?=$|[._-])")
# Trim Galore repeats the number at the end of the name.
_VALIDATED = re.compile(r"_val_[12]$")
# What sequencers and trimmers put after the number.
_USUAL_ENDING = re.compile(r"(?i)(?:[._-](?:001|val|trim|trimmed|paired|clean|filtered))*")
_FIRST_FRAGMENT = re.compile(r"\s*@(\S+?)(?:/[12]|(?<=\.1)\.[12])?\s")


class _PairName(NamedTuple):
    """All that two mates have in common."""

    sample: str
    mark: str
    ending: str
    #: The name of the first read. It is empty for FASTA.
    fragment: str


def sample_name(source: Source) -> str:
    """The file's name without its format, or its folder's where nothing else is left."""
    name = _ENDING.sub("", source.plain_name)
    return name or os.path.basename(os.path.dirname(source.name)) or "sample"


def name_in_path(path: str) -> str:
    """The sample of a file that a table names.

    >>> name_in_path("bams/liver_Aligned.out.bam")
    'liver'
    """
    *folders, file = re.split(r"[/\\]", path)
    return _ENDING.sub("", file) or "".join(folders[-1:]) or path


def mate_pairs(names: Sequence[str], files: Sequence[Source]) -> dict[str, str]:
    """The sample of each file of reads that is one of two mates, by the file's own name.

    Their names differ only in ``R1`` and ``R2``, or in 1 and 2. Since that may number replicates
    too, they must also start with the same fragment. In FASTA, whose reads are often just numbered,
    only the ``R`` counts, and only at or near the end of the name.
    """
    halves: dict[_PairName, dict[str, str]] = {}
    for name, file in zip(names, files, strict=True):
        if found := _as_mate(name, file):
            pair, number = found
            halves.setdefault(pair, {})[name] = number
    pairs = [
        pair
        for pair, numbers in halves.items()
        if sorted(numbers.values()) == ["1", "2"] and not _has_third(pair, names)
    ]
    uses = Counter(pair.sample for pair in pairs)
    samples: dict[str, str] = {}
    for pair in pairs:
        # The ending may be all that tells two samples apart.
        is_needed = uses[pair.sample] > 1 and not _USUAL_ENDING.fullmatch(pair.ending)
        sample = pair.sample + pair.ending if is_needed else pair.sample
        if sample not in names:
            samples |= dict.fromkeys(halves[pair], sample)
    return samples


def _as_mate(name: str, file: Source) -> tuple[_PairName, str] | None:
    """The last number with a mark is taken for the mate's, or else the last of all."""
    name = _VALIDATED.sub("_val", name)
    numbers = list(_MATE.finditer(name, 1))
    marked = [found for found in numbers if found[1]]
    if not numbers:
        return None
    found = (marked or numbers)[-1]
    ending = name[found.end() :]
    read = _FIRST_FRAGMENT.match(file.head)
    if not read and not (marked and _USUAL_ENDING.fullmatch(ending)):
        return None
    return _PairName(name[: found.start()], found[1], ending, read[1] if read else ""), found[2]


def _has_third(pair: _PairName, names: Sequence[str]) -> bool:
    """Then the numbers count replicates."""
    third = rf"(?i){re.escape(pair.sample)}[._-](R|read|)3(?:{re.escape(pair.ending)})?"
    return any(re.fullmatch(third, name) for name in names)

"""The names that samples take from their files."""

from __future__ import annotations

import os
import re
from collections.abc import Sequence

from bubbles.formats.source import Source

_ENDING = re.compile(
    r"(?i)[._-]*(SJ\.out\.tab|Aligned\.(sortedByCoord\.)?out\.[bs]am|\.isoforms\.results"
    r"|\.(tab|tsv|csv|txt|bed|junc|bam|cram|sam|sf|f(ast|n)?[aq]))$"
)
_MATE = re.compile(r"(.+?)[._-](R|read|)([12])((?:_001)?)", re.IGNORECASE)


def sample_name(source: Source) -> str:
    """The file's name without its format, or its folder's where nothing else is left."""
    name = _ENDING.sub("", source.plain_name)
    return name or os.path.basename(os.path.dirname(source.name)) or "sample"


def mate_pairs(names: Sequence[str], files: Sequence[Source]) -> dict[str, str]:
    """The sample of each file of reads that is one of two mates, by the file's own name.

    Their names end in ``R1`` and ``R2``, or in 1 and 2. Since that may number replicates too,
    they must also start with the same fragment. In FASTA, whose reads are often just numbered,
    only the ``R`` counts.
    """
    halves: dict[tuple[str, ...], list[str]] = {}
    for name, file in zip(names, files, strict=True):
        if found := _MATE.fullmatch(name):
            sample, mark, _, ending = found.groups()
            read = re.match(r"\s*@(\S+?)(?:/[12]|(?<=\.1)\.[12])?\s", file.head)
            fragment = read[1] if read else None
            if mark and not read:
                fragment = ""
            if fragment is not None:
                halves.setdefault((sample, mark, ending, fragment), []).append(name)
    return {
        name: sample
        for (sample, *_), pair in halves.items()
        if len(pair) == 2 and sample not in names and not _has_third(sample, names)
        for name in pair
    }


def _has_third(sample: str, names: Sequence[str]) -> bool:
    """Then the numbers count replicates."""
    return any(re.fullmatch(rf"(?i){re.escape(sample)}[._-](R|read|)3", name) for name in names)

"""Sites as files: TSV, JSON Lines, BED, VCF and FASTA. ``writing`` has the way in."""

from __future__ import annotations

import re

SITE_FORMATS = ("tsv", "jsonl", "bed", "vcf", "fasta")
#: Those in which every row has a position.
PLACED_FORMATS = ("bed", "vcf")
_SUFFIX = re.compile(rf"\.({'|'.join(SITE_FORMATS)}|fa)(\.(gz|bgz|bz2|xz|zst))?$")


def format_of_name(name: str) -> str | None:
    """The format that a file's name suggests.

    >>> format_of_name("c4.VCF.gz"), format_of_name("c4.fa"), format_of_name("c4.txt")
    ('vcf', 'fasta', None)
    """
    found = _SUFFIX.search(name.lower())
    if found is None:
        return None
    return "fasta" if found[1] == "fa" else found[1]

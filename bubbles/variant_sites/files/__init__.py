"""Sites as files: TSV, JSON Lines, BED, VCF and FASTA. ``writing`` has the way in."""

from __future__ import annotations

import re

SITE_FORMATS = ("tsv", "jsonl", "bed", "vcf", "fasta")


def format_of_name(name: str) -> str | None:
    """The format that a file's name suggests.

    >>> format_of_name("c4.VCF.gz"), format_of_name("c4.fa"), format_of_name("c4.txt")
    ('vcf', 'fasta', None)
    """
    found = re.search(rf"\.({'|'.join(SITE_FORMATS)}|fa)(\.(gz|bz2|xz|zst))?$", name.lower())
    return found and {"fa": "fasta"}.get(found[1], found[1])

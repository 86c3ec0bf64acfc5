"""Bases that someone has typed, to be found in events."""

from __future__ import annotations

import re

from bubbles.core.texts import reverse_complement


def both_strands(text: str) -> tuple[str, str]:
    """
    >>> both_strands("aacu")
    ('AACT', 'AGTT')
    """
    bases = text.upper().replace("U", "T")
    return bases, reverse_complement(bases)


def leg_pattern(text: str) -> re.Pattern[str]:
    """Finds them on either strand of a leg, whose N at a SNP matches either allele."""
    either = ("".join(f"[{base}N]" for base in strand) for strand in both_strands(text))
    return re.compile("|".join(either))

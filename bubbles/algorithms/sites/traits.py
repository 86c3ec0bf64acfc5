"""From what is known of each site to its kind."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from bubbles.algorithms.sites.kinds import KINDS
from bubbles.core.arrays import Array, Bytes, Flags


class Traits(NamedTuple):
    """For each site, whether it fits each description."""

    has_tip: Flags
    inverts: Flags
    repeats: Flags
    is_snp: Flags
    is_indel: Flags
    is_substitution: Flags


def kind_numbers(traits: Traits, empty_on_reference: Array, spelled_on_reference: Array) -> Bytes:
    """Each site's place in ``KINDS``. The rows that the reference crosses name their indels."""
    fitting = {
        "dead-end": traits.has_tip,
        "inversion": traits.inverts,
        "repeat": traits.repeats,
        "snp": traits.is_snp,
        "indel": traits.is_indel,
        "substitution": traits.is_substitution,
    }
    numbers = [KINDS.index(kind) for kind in fitting]
    kinds = np.select(list(fitting.values()), numbers, KINDS.index("complex")).astype(np.uint8)
    for kind, rows in ("insertion", empty_on_reference), ("deletion", spelled_on_reference):
        kinds[rows[kinds[rows] == KINDS.index("indel")]] = KINDS.index(kind)
    return kinds

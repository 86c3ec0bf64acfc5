"""Names of segments and sites in formats that reserve some characters."""

from __future__ import annotations

from collections.abc import Callable
from string import ascii_letters, digits
from urllib.parse import quote

import numpy as np

from bubbles.core.arrays import Array
from bubbles.core.graph import Graph
from bubbles.core.text_lines import Field, joined
from bubbles.core.texts import Texts

# Besides letters and digits, what a name may hold in every column of BED and VCF.
_HARMLESS = "!#$&*+./:?@^_|~-"
_HARMLESS_BYTES = (ascii_letters + digits + _HARMLESS).encode()


def encoded(name: str) -> str:
    """The name with percent-encoding, as in VCF 4.3, for whatever could end a field.

    >>> encoded("HG002#1#chr1"), encoded("a b;c")
    ('HG002#1#chr1', 'a%20b%3Bc')
    """
    return quote(name, _HARMLESS, errors="surrogatepass")


def are_harmless(names: Texts) -> bool:
    return not names.data.tobytes().translate(None, _HARMLESS_BYTES)


def escaped(names: Texts, escape: Callable[[str], str]) -> Texts:
    """The names after an escape that leaves harmless ones alone, which most graphs have only."""
    return names if are_harmless(names) else Texts.of(map(escape, names))


def step_names(graph: Graph) -> Texts:
    """Each vertex as a step of a walk: ``>12`` for ``12+``, and ``<12`` for ``12-``."""
    names = escaped(graph.names, encoded)
    signs = names.data[names.offsets[1:] - 1]
    if not np.isin(signs, list(b"+-")).all():
        return joined([">", names])
    # Each sign moves to the front of the next name, where that name's arrow replaces it.
    data = np.roll(names.data, 1)
    data[names.offsets[:-1]] = np.where(signs == ord("+"), ord(">"), ord("<"))
    return Texts(data, names.offsets)


def site_ids(steps: Texts, starts: Array, ends: Array) -> Texts:
    """Sites as vg names them, such as ``>12>17``."""
    return joined([Field(steps, starts), Field(steps, ends)])

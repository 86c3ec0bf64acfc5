"""Sites as files: TSV, JSON Lines, BED, VCF and FASTA."""

from __future__ import annotations

from importlib import import_module
from pathlib import PurePath
from typing import IO, TYPE_CHECKING

from bubbles.core.errors import OptionError
from bubbles.core.words import listed
from bubbles.formats.source import plain_name

if TYPE_CHECKING:
    from bubbles.algorithms.sites.finder import Sites
    from bubbles.core.arrays import Array

_MODULES = {"tsv": "table", "jsonl": "table", "bed": "bed", "vcf": "vcf", "fasta": "fasta"}
SITE_FORMATS = tuple(_MODULES)
_SUFFIXES = {**{f".{name}": name for name in SITE_FORMATS}, ".fa": "fasta"}


def format_of_name(name: str) -> str | None:
    """The format that a file's name suggests.

    >>> format_of_name("c4.VCF.gz"), format_of_name("c4.txt")
    ('vcf', None)
    """
    return _SUFFIXES.get(PurePath(plain_name(name)).suffix.lower())


def write_sites(sites: Sites, rows: Array, stream: IO[bytes], format_name: str) -> list[str]:
    """Write these rows, and return sentences on what had to be left out.

    If the graph cannot give the format at all, nothing is written, and the error says why.
    """
    if format_name not in _MODULES:
        raise OptionError(
            f"Sites are written as {listed(SITE_FORMATS, 'or')}, not {format_name!r}."
        )
    module = import_module(f"{__name__}.{_MODULES[format_name]}")
    return getattr(module, f"write_{format_name}")(sites, rows, stream)

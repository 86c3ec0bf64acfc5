"""Sites as files: TSV, JSON Lines, BED, VCF and FASTA."""

from __future__ import annotations

from importlib import import_module
from pathlib import PurePath
from typing import IO, TYPE_CHECKING

from bubbles.algorithms.sites.measures import has_overlaps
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
    if reason := why_not_writable(sites, format_name):
        raise OptionError(reason)
    module = import_module(f"{__name__}.{_MODULES[format_name]}")
    return getattr(module, f"write_{format_name}")(sites, rows, stream)


def why_not_writable(sites: Sites, format_name: str) -> str:
    """What the graph lacks for a format, and what can be had instead. Empty if it lacks nothing."""
    graph, title = sites.graph, format_name.upper()
    instead = "TSV and JSON Lines list the sites without them."
    if format_name in ("bed", "vcf"):
        if sites.reference is None:
            reason = "no reference is chosen" if graph.paths else "it has no paths or rGFA tags"
            return f"{title} needs positions, and the graph has none, since {reason}. {instead}"
        if (sites.reference.starts < 0).all():
            return f"{title} needs positions, and the segments' lengths are unknown. {instead}"
    if format_name in ("vcf", "fasta") and "sequence" not in graph.vertex_data:
        return f"{title} needs sequences, and the graph's segments have none. {instead}"
    if format_name == "vcf" and has_overlaps(graph):
        return (
            "VCF needs a graph whose links have no overlaps, so that a base lies in one segment. "
            "BED gives this graph's positions, and FASTA its alleles."
        )
    return ""

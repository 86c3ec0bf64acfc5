"""What other splicing tools have found: their events, and the abundances of transcripts."""

from __future__ import annotations

from bubbles.formats.results import rmats, suppa
from bubbles.formats.results.rows import ToolRow
from bubbles.formats.source import Source


def results_format(source: Source) -> str | None:
    """The words for this kind of table of events, or None if it is none."""
    if rmats.is_rmats(source):
        return "rMATS table"
    return "SUPPA table" if suppa.is_suppa(source) else None


def read_results(source: Source) -> list[ToolRow]:
    if rmats.is_rmats(source):
        return rmats.read_rmats(source)
    if suppa.is_suppa(source):
        return suppa.read_suppa(source)
    remedy = "Give a table such as SE.MATS.JC.txt, or a .psi or .dpsi file."
    raise source.error("this is no table of rMATS or SUPPA", remedy)

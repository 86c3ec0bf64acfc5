"""What goes with an annotation: reads across splice junctions, and groups of samples."""

from bubbles.formats.junctions.counts import (
    Junction,
    JunctionTable,
    is_junction_table,
    read_junctions,
)
from bubbles.formats.junctions.samples import read_groups, sample_name

__all__ = [
    "Junction",
    "JunctionTable",
    "is_junction_table",
    "read_groups",
    "read_junctions",
    "sample_name",
]

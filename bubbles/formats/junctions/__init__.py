"""What goes with an annotation: reads across splice junctions, and groups of samples."""

from bubbles.formats.junctions.counts import junction_format, read_junctions
from bubbles.formats.junctions.groups import GroupTable, read_groups
from bubbles.formats.junctions.samples import mate_pairs, sample_name
from bubbles.formats.junctions.tables import Junction, JunctionTable

__all__ = [
    "GroupTable",
    "Junction",
    "JunctionTable",
    "junction_format",
    "mate_pairs",
    "read_groups",
    "read_junctions",
    "sample_name",
]

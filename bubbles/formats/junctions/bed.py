"""Junction BED, as regtools, TopHat and LeafCutter write it. The score is the count of reads."""

from __future__ import annotations

import re

from bubbles.formats.annotations.columns import is_remark, whole_number
from bubbles.formats.junctions.samples import sample_name
from bubbles.formats.junctions.tables import JunctionTable, junction_at
from bubbles.formats.source import Source

_PLAIN, _ANCHORED = 6, 12
_ROW = re.compile(r"\S+\t\d+\t\d+\t[^\t]*\t\d+(?:\.0)?\t[-+.?*](?:(?:\t[^\t]*){3}\t2(?:\t\S+){2})?")
_NAMED_SO = re.compile(r"(?i)junc|(?<![a-z])sj(?![a-z])")


def is_junction_bed(source: Source, beside_genes: bool = False) -> bool:
    """Transcripts of two exons look the same, so the names or the scores must speak for it.

    ``beside_genes`` says that another file is the annotation, so that this one cannot be.
    """
    lines = source.head.split("\n")
    rows = [_fields(line) for line in (lines[:-1] or lines)[:200] if not is_remark(line)]
    if not rows or not all(_ROW.fullmatch("\t".join(fields[:_ANCHORED])) for fields in rows):
        return False
    if _NAMED_SO.search(" ".join([source.plain_name, rows[0][3], lines[0] * is_remark(lines[0])])):
        return True
    scores = {float(fields[4]) for fields in rows}
    if len(rows[0]) == _PLAIN:  # Without anchors, only LeafCutter's empty names tell it from exons.
        return all(fields[3] == "." for fields in rows) and scores != {0}
    return (beside_genes and scores != {0}) or (len(scores) > 1 and 0 not in scores)


def read_junction_bed(source: Source) -> JunctionTable:
    """With twelve columns, the intron lies between two anchors. With six, it is the whole line."""
    table = JunctionTable((sample_name(source),), {})
    for line, text in source.lines():
        if is_remark(text):
            continue
        fields = _fields(text)
        if len(fields) != _PLAIN and len(fields) < _ANCHORED:
            remedy = "Junction BED has six or twelve. Is the file cut off?"
            raise source.error(f"the line has {len(fields)} columns", remedy, line)
        left, right = _anchors(source, fields, line) if len(fields) > _PLAIN else (0, 0)
        junction = junction_at(source, line, [*fields[:3], fields[5]], (left + 1, right))
        table.reads.setdefault(junction, [0])[0] += whole_number(source, fields[4], "count", line)
    return table


def _fields(line: str) -> list[str]:
    return [
        field.strip().strip('"') for field in line.strip().split("\t" if "\t" in line else None)
    ]


def _anchors(source: Source, fields: list[str], line: int) -> list[int]:
    sizes = fields[10].removesuffix(",").split(",")
    if len(sizes) != 2:
        remedy = "A junction has two, one on each side. Give transcripts as the annotation."
        raise source.error(f"the line has {len(sizes)} blocks", remedy, line)
    return [whole_number(source, size, "block size", line) for size in sizes]

"""FASTG, as assemblers write it: a record for each strand, whose header lists its successors."""

from __future__ import annotations

import math
import re

from bubbles.core.texts import reverse_complement
from bubbles.formats import fasta
from bubbles.formats.builder import Parsed, last_line_may_be_cut
from bubbles.formats.options import ReadOptions
from bubbles.formats.overlaps import shared_overlap, with_overlap
from bubbles.formats.report import Kind, shown
from bubbles.formats.source import Source
from bubbles.formats.stranded import StrandedBuilder

_ASSEMBLED = re.compile(
    r"(?:NODE|EDGE)_(\d+)(?:_length_(\d{1,15}))?(?:_cov_(\d+\.?\d*(?:e[-+]?\d\d?)?))?(?:_.*)?"
)
_HEADER = re.compile(r"([^:;]+)(?::([^:;]*))?(?::[^;]*)?;")
# Properties in a header, and alternatives that follow their canonical form in a sequence.
_BRACKETS = re.compile(r"\[[^\[\]]*\]")


def read(source: Source, options: ReadOptions) -> Parsed:
    builder = StrandedBuilder(source, options)
    strands_seen: set[int] = set()

    def strand_of(label: str, line: int) -> tuple[int, re.Match[str] | None, str]:
        name = label.strip().strip("'~")
        if not name:
            raise source.error("a name in the header is empty", "Remove the stray comma.", line)
        parts = _ASSEMBLED.fullmatch(name)
        name = parts[1] if parts else name
        return 2 * builder.number(name, line) + label.strip().endswith("'"), parts, name

    with last_line_may_be_cut(source):
        for line, header, text in fasta.records(source):
            fields = _HEADER.match(_BRACKETS.sub("", header) + (";" if text else ""))
            if not fields:
                remedy = "It must read like >NODE_1:NODE_2,NODE_3';"
                raise source.error(f"the header {shown(header)} is malformed", remedy, line)
            tail, parts, name = strand_of(fields[1], line)
            bases = _BRACKETS.sub("", text)
            if bases != text:
                message = (
                    "Alternatives in brackets within a sequence are no arcs, and were left out."
                )
                source.notes.add(Kind.UNREAD, message, line)
            if tail in strands_seen or tail ^ 1 not in strands_seen:
                coverage = float(parts[3]) if parts and parts[3] else math.nan
                forward = reverse_complement(bases) if tail % 2 and bases.isascii() else bases
                builder.segment(name, line, forward, 0, coverage)
            # Velvet counts a length in k-mers, so only too few bases are a fault.
            if parts and parts[2] and len(bases) < int(parts[2]):
                message = f"Segment {name} has {len(bases):,} bases, but claims {int(parts[2]):,}."
                source.notes.add(Kind.LENGTH_MISMATCH, message, line, [f"{name}+"])
            strands_seen.add(tail)
            for label in fields[2].split(",") if fields[2] else ():
                builder.link(tail, strand_of(label, line)[0], line)
    parsed = builder.finish(lists_mirrors=True)
    return parsed._replace(graph=with_overlap(parsed.graph, shared_overlap(parsed.graph)))

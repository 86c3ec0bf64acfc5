"""FASTG, as assemblers write it: a record for each strand, whose header lists its successors."""

from __future__ import annotations

import math
import re

from bubbles.core.texts import reverse_complement
from bubbles.formats import fasta
from bubbles.formats.builder import Parsed, last_line_may_be_cut
from bubbles.formats.doubling import Measures
from bubbles.formats.options import ReadOptions
from bubbles.formats.overlaps import shared_overlap, with_overlap
from bubbles.formats.report import Kind, shown
from bubbles.formats.source import Source
from bubbles.formats.stranded import Step, StrandedBuilder

_ASSEMBLED = re.compile(
    r"(?:NODE|EDGE)_(\d+)(?:_length_(\d{1,15}))?(?:_cov_(\d+\.?\d*(?:e[-+]?\d\d?)?))?(?:_.*)?"
)
_HEADER = re.compile(r"([^:;]+)(?::([^:;]*))?(?::[^;]*)?;")
# Properties in a header, and alternatives that follow their canonical form in a sequence.
_BRACKETS = re.compile(r"\[[^\[\]]*\]")


def read(source: Source, options: ReadOptions) -> Parsed:
    builder = StrandedBuilder(source, options)
    seen: set[Step] = set()
    with last_line_may_be_cut(source):
        for line, header, text in fasta.records(source):
            fields = _HEADER.match(_BRACKETS.sub("", header) + (";" if text else ""))
            labels = [fields[1], *(fields[2].split(",") if fields[2] else ())] if fields else []
            if not labels or not all(label.strip(" \t'~") for label in labels):
                remedy = "It must read like >NODE_1:NODE_2,NODE_3';"
                raise source.error(f"the header {shown(header)} is malformed", remedy, line)
            (tail, length, depth), *others = map(_label, labels)
            name, strand = tail
            bases = _BRACKETS.sub("", text)
            if bases != text:
                message = "Alternatives in brackets within a sequence are no arcs."
                source.notes.add(Kind.UNREAD, f"{message} They were left out.", line)
            # Of a segment's two records, the first defines it.
            if tail in seen or (name, 1 - strand) not in seen:
                forward = reverse_complement(bases) if strand and bases.isascii() else bases
                builder.segment(name, line, forward, Measures(depth=depth))
            seen.add(tail)
            # Velvet counts a length in k-mers, so only too few bases are a fault.
            if len(bases) < length:
                builder.note_length(name, len(bases), length, line)
            for head, _, _ in others:
                builder.link(tail, head, line)
    parsed = builder.finish(lists_mirrors=True)
    return parsed._replace(graph=with_overlap(parsed.graph, shared_overlap(parsed.graph)))


def _label(label: str) -> tuple[Step, int, float]:
    """The strand that a name stands for, and the length and the coverage that it may hold."""
    name, strand = label.strip(" \t'~"), int(label.rstrip().endswith("'"))
    if parts := _ASSEMBLED.fullmatch(name):
        return (parts[1], strand), int(parts[2] or 0), float(parts[3] or math.nan)
    return (name, strand), 0, math.nan

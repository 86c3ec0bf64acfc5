"""Unitigs from BCALM or GGCAT: FASTA whose headers hold links, as in ``>0 LN:i:60 L:+:50:-``."""

from __future__ import annotations

import re
from collections.abc import Iterator

from bubbles.formats.builder import Parsed, last_line_may_be_cut
from bubbles.formats.options import ReadOptions
from bubbles.formats.report import Kind, shown
from bubbles.formats.sequence_graphs.contents import Measures, measures_in
from bubbles.formats.sequence_graphs.doubling import STRANDS
from bubbles.formats.sequence_graphs.overlaps import shared_overlap, with_overlap
from bubbles.formats.sequence_graphs.segment_builder import StrandedBuilder
from bubbles.formats.source import Source

_LINK = re.compile(r"L:([+-]):(.+):([+-])")


def read(source: Source, options: ReadOptions) -> Parsed:
    builder = StrandedBuilder(source, options)
    overlap = None
    with last_line_may_be_cut(source):
        for line, header, bases in _records(source):
            if not header.strip():
                raise source.error("the header is empty", "It must start with a name.", line)
            name, *fields = header.split()
            measures = measures_in(fields)
            # Without the overlap of a link, the builder cannot make a mean of the total.
            builder.segment(name, line, bases, Measures(measures.length, measures.depth))
            if measures.kmer_total == measures.depth > 0 and bases and not options.lean:
                overlap = len(bases) - 1  # A unitig of one k-mer shows k, even with no links.
            for field in fields:
                if link := _LINK.fullmatch(field):
                    builder.link((name, STRANDS[link[1]]), (link[2], STRANDS[link[3]]), line)
                elif field.startswith("L:"):
                    cause = f"the link {shown(field)} is malformed"
                    raise source.error(cause, "It must read like L:+:50:-.", line)
    parsed = builder.finish(lists_mirrors=True)
    if parsed.graph.vertex_count > 2 and not parsed.graph.arc_count:
        message = (
            "The unitigs have no links, so there is no bubble. If they should have, write them "
            "again with links: GGCAT needs its option -e for that."
        )
        source.notes.add(Kind.NO_LINKS, message)
    overlap = overlap or shared_overlap(parsed.graph)
    return parsed._replace(graph=with_overlap(parsed.graph, overlap))


def _records(source: Source) -> Iterator[tuple[int, str, str]]:
    """The line of each header, the header without its ``>``, and the sequence."""
    start = 0
    header = ""
    pieces: list[str] = []
    for line, raw in source.lines():
        text = raw.strip()
        if text.startswith(">"):
            if start:
                yield start, header, "".join(pieces)
            start = line
            header = text[1:]
            pieces = []
        elif text and text[0] not in "#;":
            if not start:
                cause = f"{shown(text)} comes before any header"
                raise source.error(cause, "Each sequence needs a line that starts with >.", line)
            pieces.append(text.replace(" ", ""))
    if start:
        yield start, header, "".join(pieces)

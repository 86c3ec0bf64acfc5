"""KisSplice's ``X.edges``, with the unitigs in ``X.nodes`` and their counts in ``X.abundance``."""

from __future__ import annotations

import re
from dataclasses import replace

import numpy as np

from bubbles.core.graph import Graph
from bubbles.formats.builder import Parsed, last_line_may_be_cut
from bubbles.formats.options import ReadOptions
from bubbles.formats.report import Kind, shown
from bubbles.formats.sequence_graphs.overlaps import shared_overlap, with_overlap
from bubbles.formats.sequence_graphs.segment_builder import StrandedBuilder
from bubbles.formats.source import Source

_STRANDS = {"FF": (0, 0), "FR": (0, 1), "RF": (1, 0), "RR": (1, 1)}
# X_C0.05.edges is X.edges after a coverage filter, and shares its companions.
_NAME = re.compile(
    r"(?P<stem>.*?)(?P<filter>_C(?P<share>\d*\.?\d+))?(?:\.edges|\.[^.\d]*)?", re.DOTALL
)


def read(source: Source, options: ReadOptions) -> Parsed:
    name = _NAME.fullmatch(source.plain_name)
    assert name is not None  # Every part of the pattern is optional.
    stems = dict.fromkeys([name["stem"] + (name["filter"] or ""), name["stem"]])

    def companion(suffix: str) -> Source | None:
        return next(filter(None, (source.beside(stem + suffix) for stem in stems)), None)

    builder = StrandedBuilder(source, options)
    nodes = companion(".nodes")
    if nodes:
        _read_nodes(nodes, builder)
    else:
        message = (
            f"{name['stem']}.nodes was not found with this file, so unitigs have no sequences, "
            "and those with no link are absent."
        )
        source.notes.add(Kind.MISSING_COMPANION, message)
    unitigs = len(builder.numbers)
    _read_edges(source, builder)
    parsed = builder.finish(lists_mirrors=True, defines_segments=nodes is not None)
    graph = with_overlap(parsed.graph, shared_overlap(parsed.graph))
    if name["share"]:
        graph = replace(graph, facts={**graph.facts, "filtered": float(name["share"])})
    if options.lean or not nodes:
        return parsed._replace(graph=graph)
    if abundance := companion(".abundance"):
        graph = _with_abundance(graph, abundance, unitigs)
    # A vertex's line would be one of the other file.
    return parsed._replace(graph=graph, vertex_lines=None)


def _read_nodes(nodes: Source, builder: StrandedBuilder) -> None:
    for line, text in nodes.lines():
        fields = text.split()
        if not fields or fields[0].startswith("#"):
            continue
        if len(fields) < 2 or not fields[1].isalpha():
            cause = f"{shown(text)} is not a unitig"
            raise nodes.error(cause, "Each line needs a number and a sequence.", line)
        if fields[0] in builder.numbers:
            message = f"Unitig {shown(fields[0])} is defined again on line {line} of {nodes.name}."
            builder.source.notes.add(Kind.REPEATED_SEGMENT, f"{message} The first was kept.")
        else:
            builder.segment(fields[0], line, fields[1])


def _read_edges(source: Source, builder: StrandedBuilder) -> None:
    with last_line_may_be_cut(source):
        for line, text in source.lines():
            fields = text.split()
            if not fields or fields[0].startswith("#"):
                continue
            strands = _STRANDS.get(fields[2]) if len(fields) > 2 else None
            if strands is None:
                remedy = "Each line needs two unitigs and one of FF, FR, RF and RR."
                raise source.error(f"{shown(text)} is not a link", remedy, line)
            builder.link((fields[0], strands[0]), (fields[1], strands[1]), line)


def _with_abundance(graph: Graph, abundance: Source, unitigs: int) -> Graph:
    counts = []
    for line, text in abundance.lines():
        if not text.strip():
            continue
        try:
            counts.append(float(text))
        except ValueError:
            remedy = "Each line needs the mean count of one unitig."
            raise abundance.error(f"{shown(text)} is not a number", remedy, line) from None
    if len(counts) != unitigs:
        cause = f"there are {len(counts):,} counts for {unitigs:,} unitigs"
        raise abundance.error(cause, "Use the .nodes and .abundance files of one run.")
    coverage = np.full(graph.vertex_count, np.nan)
    coverage[: 2 * unitigs] = np.repeat(counts, 2)
    return replace(graph, vertex_data={**graph.vertex_data, "coverage": coverage})

"""From the segments and links of a file to its doubled graph."""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np

from bubbles.core import tags
from bubbles.core.arrays import Ints, as_ints, ints, offsets_of
from bubbles.core.graph import Column, Graph, find_arcs
from bubbles.core.texts import StrandedSequences, Texts
from bubbles.formats.builder import Parsed
from bubbles.formats.sequence_graphs import segment_faults
from bubbles.formats.sequence_graphs.contents import Details, Measures, SegmentsAndLinks
from bubbles.formats.sequence_graphs.overlaps import UNKNOWN
from bubbles.formats.source import Source

STRANDS = {"+": 0, "-": 1}
_IS_IN_PLAIN_OVERLAP = np.isin(np.arange(256), list(b"0123456789M*\n"))


def finish(
    draft: SegmentsAndLinks,
    source: Source,
    *,
    lists_mirrors: bool = False,
    defines_segments: bool = True,
) -> Parsed:
    """``lists_mirrors`` says that the format gives each link from both of its ends."""
    is_missing = np.ones(len(draft.names), np.bool_)
    is_missing[draft.defined] = False
    is_some_defined_twice = len(draft.defined) + np.count_nonzero(is_missing) > len(draft.names)
    if is_some_defined_twice:
        draft = _with_first_definitions(draft, source)
    if draft.details:
        segment_faults.note_lengths(draft, draft.details, source)
    order = np.concatenate([draft.defined, as_ints(np.flatnonzero(is_missing))])
    names = draft.names
    paths = draft.details.paths if draft.details else {}
    if (order[1:] < order[:-1]).any():
        names = names.take(order)
        numbers = _strand_numbers(order)
        for strands in draft.tails, draft.heads, *(steps for steps, _ in paths.values()):
            strands[:] = numbers[strands]
    graph = doubled(names, draft.tails, draft.heads)
    if defines_segments and len(order) > len(draft.defined):
        segment_faults.note_missing(graph, draft, source)
    if draft.details is None:
        return Parsed(graph)
    graph = replace(
        graph,
        paths={name: steps for name, (steps, _) in paths.items()},
        vertex_data=_segment_columns(draft.details, len(order)),
        arc_data=_link_columns(draft.details, graph.input_order) | _link_text(graph, draft),
        path_data=draft.details.path_data,
    )
    path_lines = {name: line for name, (_, line) in paths.items()}
    segment_faults.note_links(graph, draft, source, lists_mirrors)
    segment_faults.note_broken_paths(graph, path_lines, source)
    vertex_lines = np.repeat(_segment_lines(draft), 2)
    arc_lines = draft.link_lines[graph.input_order // 2]
    return Parsed(graph, vertex_lines, arc_lines, path_lines)


def doubled(segments: Texts, tails: Ints, heads: Ints) -> Graph:
    """The graph in which link i is the input arc 2i, and its mirror the arc 2i + 1."""
    both_tails, both_heads = np.empty((2, 2 * len(tails)), np.int32)
    both_tails[0::2] = tails
    both_heads[0::2] = heads
    both_tails[1::2] = heads ^ 1
    both_heads[1::2] = tails ^ 1
    mirror = np.arange(2 * len(segments), dtype=np.int32)
    mirror ^= 1
    return Graph.from_arrays(segments.stranded(), both_tails, both_heads, mirror=mirror)


def _with_first_definitions(draft: SegmentsAndLinks, source: Source) -> SegmentsAndLinks:
    _, first_definitions = np.unique(draft.defined, return_index=True)
    kept = np.sort(first_definitions)
    segment_faults.note_redefinitions(draft, kept, source)
    details = draft.details
    if details:
        details = details._replace(
            bases=details.bases.take(kept),
            measures=details.measures[kept],
            tags=details.tags.take(kept),
        )
    return draft._replace(
        defined=draft.defined[kept], definition_lines=draft.definition_lines[kept], details=details
    )


def _segment_lines(draft: SegmentsAndLinks) -> Ints:
    """The line that defines each segment, or else first names it, once they are renumbered."""
    count = len(draft.defined)
    if count == len(draft.names):
        return draft.definition_lines
    # For each segment without a definition.
    mentions = ints(len(draft.names) - count, np.iinfo(np.int32).max)
    for strands in (draft.tails, draft.heads):
        links = np.flatnonzero(strands >= 2 * count)
        np.minimum.at(mentions, strands[links] // 2 - count, draft.link_lines[links])
    return np.concatenate([draft.definition_lines, mentions])


def _strand_numbers(order: Ints) -> Ints:
    """The new number of each strand, when the segments are put in this order."""
    numbers = ints(2 * len(order))
    numbers[0::2][order] = np.arange(0, len(numbers), 2, dtype=np.int32)
    numbers[1::2] = numbers[0::2] + 1
    return numbers


def _segment_columns(details: Details, count: int) -> dict[str, Column]:
    missing = count - len(details.bases)
    bases = _with_empty_texts(details.bases, missing)
    lengths = bases.lengths()
    measures = details.measures
    if missing:
        measures = np.vstack([measures, np.tile(Measures(), (missing, 1))])
    claimed, depths, kmers, reads = measures.T
    lengths[lengths == 0] = claimed[lengths == 0]
    # Where all links overlap alike, that is k − 1, and so many bases start no k-mer.
    shared = details.overlaps[0].lengths[0] if len(set(details.overlaps)) == 1 else 0
    for totals, unused in (kmers, shared), (reads, 0):
        if (is_unknown := np.isnan(depths)).any():
            sizes = np.where(lengths > unused, lengths - unused, math.nan)
            depths = np.where(is_unknown, totals / sizes, depths)
    columns: dict[str, Column] = {}
    if len(bases.data):
        columns["sequence"] = StrandedSequences(bases)
    if lengths.any():
        columns["length"] = np.repeat(lengths, 2)
    if not np.isnan(depths).all():
        columns["coverage"] = np.repeat(depths, 2)
    if len(details.tags.data):
        segment_of_vertex = np.arange(2 * count) // 2
        columns[tags.TAGS] = _with_empty_texts(details.tags, missing).take(segment_of_vertex)
    return columns


def _with_empty_texts(texts: Texts, count: int) -> Texts:
    return Texts(texts.data, np.pad(texts.offsets, (0, count), "edge"))


def _link_text(graph: Graph, draft: SegmentsAndLinks) -> dict[str, Column]:
    """The fields of the L lines at their arcs, unless the overlaps tell all that they say."""
    assert draft.details
    fields = draft.details.link_fields
    own_mirrors = np.sum(draft.tails == draft.heads ^ 1)
    is_each_once = graph.arc_count == 2 * len(fields) - own_mirrors
    if not len(fields.data) or (is_each_once and _IS_IN_PLAIN_OVERLAP[fields.data].all()):
        return {}
    arcs = find_arcs(graph, draft.tails, draft.heads)
    lines = fields.take(np.argsort(arcs, kind="stable"))
    lines_of_arc = np.bincount(arcs, minlength=graph.arc_count)
    bounds = lines.offsets[offsets_of(lines_of_arc)]
    starts = bounds[:-1]
    ends = np.maximum(starts, bounds[1:] - 1)  # Without the last line feed, if there is one.
    return {tags.LINK_FIELDS: Texts.sliced(lines.data, starts, ends)}


def _link_columns(details: Details, input_order: Ints) -> dict[str, Column]:
    if not set(details.overlaps) - {UNKNOWN}:
        return {}
    # Place 2i is for overlap i, and 2i + 1 for its mirror.
    lengths = as_ints([length for overlap in details.overlaps for length in overlap.lengths])
    cigars = [cigar for overlap in details.overlaps for cigar in overlap.cigars]
    if len(set(lengths.tolist())) == 1 and not any(cigars):  # As in a pangenome.
        return {"overlap": ints(len(input_order), lengths[0])}
    places = 2 * details.overlap_numbers[input_order // 2] + input_order % 2
    columns: dict[str, Column] = {"overlap": lengths[places]}
    if any(cigars):
        columns["cigar"] = Texts.of(cigars).take(places)
    return columns

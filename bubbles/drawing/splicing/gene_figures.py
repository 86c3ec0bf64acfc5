"""Figures of an annotated event: the event itself, and its decomposition."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from bubbles.biology.inclusion import Samples
from bubbles.biology.splicing.counts import Reads, why_unknown
from bubbles.biology.splicing.events import Event
from bubbles.biology.splicing.parts import Part, Parts
from bubbles.core.words import counted
from bubbles.drawing.marks import Line
from bubbles.drawing.splicing import gene_panels as panels
from bubbles.drawing.splicing.axis import Axis
from bubbles.drawing.splicing.figure import (
    MARGIN,
    WIDTH,
    Figure,
    box,
    clipped,
    heading,
    section,
    width_of,
    write,
)
from bubbles.drawing.splicing.sashimi import sashimi
from bubbles.drawing.splicing.shares import tracks_of
from bubbles.formats.annotations.genes import Gene, Span
from bubbles.formats.annotations.splice_graph import SpliceGraph

# A gene with more sites than this is drawn only around the event, unless asked for whole.
_MOST_SITES = 30
_MOST_PARTS = 15


def event_figure(
    event: Event, reads: Reads, samples: Samples, width: int = WIDTH, *, whole: bool = False
) -> Figure:
    """Sashimi arcs with PSI, transcripts and the splice graph, from 5′ to 3′."""
    gene, splice = event.gene, SpliceGraph(event.gene)
    figure = Figure(title := f"{gene.name}: {event.label}", width)
    if whole or (len(splice.sites) <= _MOST_SITES and not figure.is_narrow):
        axis = _axis(figure, gene, gene.span)
    else:
        axis = _axis_around(figure, event, event.span)
    lines = [f"{_place(gene, event.span)} · {event.frame.sentence}"]
    tracks = tracks_of(samples, event.inclusion)
    if tracks and all(track.estimate.psi is None for track in tracks):
        lines.append(f"PSI is unknown. {why_unknown(event.forms, event.form_names)}")
    named = zip(event.forms, event.form_names, strict=True)
    heading(figure, title, lines, [name + " (new junction)" * form.is_new for form, name in named])
    if tracks:
        sashimi(figure, axis, gene, event.forms, reads, tracks)
    panels.transcripts(figure, axis, gene, event.forms)
    panels.graph_key(figure, _graph_panel(figure, axis, splice, event.bubble.legs))
    return figure


def gene_figure(gene: Gene, reason: str, width: int = WIDTH) -> Figure:
    """A gene that has no event to show."""
    figure = Figure(gene.name, width)
    axis = _axis(figure, gene, gene.span)
    heading(figure, gene.name, [" · ".join(filter(None, [_place(gene, gene.span), reason]))])
    panels.transcripts(figure, axis, gene, ())
    _graph_panel(figure, axis, SpliceGraph(gene), ())
    return figure


def parts_figure(event: Event, parts: Parts, verdict: str, width: int = WIDTH) -> Figure:
    """A row for each node of the decomposition tree, with its legs lit in the splice graph."""
    gene, splice, shown = event.gene, SpliceGraph(event.gene), parts.nodes[:_MOST_PARTS]
    title, rest = f"{gene.name}: {event.label}", len(parts.nodes) - len(shown)
    figure = Figure(f"{title}. {verdict}", width)
    positions = [splice.sites[v].position for part in shown for v in part.bubble.vertices]
    axis = _axis_around(figure, event, _covering(filter(None, positions)))
    heading(
        figure, title, [verdict + f" The last {counted(rest, 'row')} did not fit." * (rest > 0)]
    )
    bands_from = figure.height = panels.exon_numbers(figure, axis, gene, "Exon") + 12
    last_at_depth: dict[int, float] = {}
    for part in shown:
        top = figure.height
        _part_name(figure, part, last_at_depth.get(part.depth - 1))
        last_at_depth[part.depth] = top + 13
        panels.splice_graph(figure, axis, splice, part.bubble.legs, top + 54, 28)
        figure.height = top + 80
    middle, height = (bands_from + figure.height) / 2, figure.height - bands_from
    figure.marks[:0] = [box(*axis.ends(exon), middle, height, "panel") for exon in axis.exonic]
    figure.height += 8
    panels.graph_key(figure, figure.height - 34)
    return figure


def _part_name(figure: Figure, part: Part, parent: float | None) -> None:
    """Open a row with its name, tied to that of its parent, which stands at that height."""
    top, right = figure.height, figure.width - MARGIN
    x, y = MARGIN + (10 if figure.is_narrow else 14) * min(part.depth, 6), top + 13
    role = " · generator bubble" if part.is_leaf else " · sum of two"
    text = clipped(part.name, right - x - 4 - width_of(role, 13), 13) + role
    figure.marks.append(Line([(x, top), (right, top)], "rule", 1))
    figure.marks.append(write(text, x + 4, y, 13, "ink" if part.type else "muted"))
    if parent is not None:
        figure.marks.append(Line([(x - 8, parent + 10), (x - 8, y), (x - 1, y)], "line", 1.2))


def _graph_panel(
    figure: Figure, axis: Axis, splice: SpliceGraph, legs: Sequence[Sequence[int]]
) -> float:
    """Gives the height of the graph's sites."""
    title = "Splice graph" + ": the two legs alone" * bool(legs and panels.is_crowded(axis, splice))
    y = section(figure, title) + (48 if figure.is_narrow else 36)
    panels.splice_graph(figure, axis, splice, legs, y, 42)
    figure.height = y + 38
    return y


def _axis(figure: Figure, gene: Gene, window: Span, focus: Span | None = None) -> Axis:
    """A wide figure has names to its left, and PSI to its right."""
    left, right = (42, 42) if figure.is_narrow else (150, 160)
    return Axis(gene, window, left, figure.width - right, focus)


def _axis_around(figure: Figure, event: Event, span: Span) -> Axis:
    """The span, the exons that it ends in, and if there is room one more on each side."""
    edges = list(span)
    for form in event.forms:
        exons = max((transcript.exons for transcript in form.transcripts), key=len)
        edges += [start for start, _ in exons if start <= span[0]][-1:]
        edges += [end for _, end in exons if end >= span[1]][:1]
    if not figure.is_narrow:
        low, high = _covering(edges)
        near = sorted({e for form in event.forms for each in form.transcripts for e in each.exons})
        edges += [start for start, end in near if end < low][-1:]
        edges += [end for start, end in near if start > high][:1]
    return _axis(figure, event.gene, _covering(edges), span)


def _place(gene: Gene, span: Span) -> str:
    strand = {"+": "plus strand", "-": "minus strand"}.get(gene.strand, "strand unknown")
    return f"{gene.chromosome}:{span[0]:,}–{span[1]:,}, {strand}, introns shrunk"


def _covering(positions: Iterable[int]) -> Span:
    ordered = sorted(positions)
    return ordered[0], ordered[-1]

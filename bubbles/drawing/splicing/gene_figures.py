"""Figures of an annotated event: the event itself, and its decomposition."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from bubbles.biology.inclusion import Samples
from bubbles.biology.splicing.counts import Reads, why_unknown
from bubbles.biology.splicing.events import Event
from bubbles.biology.splicing.parts import Parts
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
    write,
)
from bubbles.drawing.splicing.shares import tracks_of
from bubbles.formats.annotations.genes import Gene, Span
from bubbles.formats.annotations.splice_graph import SpliceGraph

# A gene with more sites than this is drawn only around the event, unless asked for whole.
_MOST_SITES = 30
_MOST_PARTS = 15


def event_figure(event: Event, reads: Reads, samples: Samples, *, whole: bool = False) -> Figure:
    """Sashimi arcs with PSI, transcripts and the splice graph, from 5′ to 3′."""
    gene, splice = event.gene, SpliceGraph(event.gene)
    is_whole = whole or len(splice.sites) <= _MOST_SITES
    axis = _axis(gene, gene.span if is_whole else _around(event, event.span))
    figure = Figure(title := f"{gene.name}: {event.label}")
    lines = [f"{_place(gene, event.span)} · {event.frame.sentence}"]
    tracks = tracks_of(samples, event.inclusion)
    if tracks and all(track.estimate.psi is None for track in tracks):
        lines.append(f"PSI is unknown. {why_unknown(event.forms, event.form_names)}")
    named = zip(event.forms, event.form_names, strict=True)
    heading(figure, title, lines, [name + " (new junction)" * form.is_new for form, name in named])
    if tracks:
        panels.sashimi(figure, axis, gene, event.forms, reads, tracks)
    panels.transcripts(figure, axis, gene, event.forms)
    y = section(figure, "Splice graph") + 36
    panels.splice_graph(figure, axis, splice, event.bubble.legs, y, 42)
    panels.graph_key(figure, y)
    figure.height = y + 38
    return figure


def gene_figure(gene: Gene, reason: str) -> Figure:
    """A gene that has no event to show."""
    figure, axis = Figure(gene.name), _axis(gene, gene.span)
    heading(figure, gene.name, [f"{_place(gene, gene.span)} · {reason}"])
    panels.transcripts(figure, axis, gene, ())
    y = section(figure, "Splice graph") + 36
    panels.splice_graph(figure, axis, SpliceGraph(gene), (), y, 42)
    figure.height = y + 38
    return figure


def parts_figure(event: Event, parts: Parts, verdict: str) -> Figure:
    """A row for each node of the decomposition tree, with its legs lit in the splice graph."""
    gene, splice, shown = event.gene, SpliceGraph(event.gene), parts.nodes[:_MOST_PARTS]
    positions = [splice.sites[v].position for part in shown for v in part.bubble.vertices]
    axis = _axis(gene, _around(event, _covering(filter(None, positions))))
    figure = Figure(f"{gene.name}: {event.label}. {verdict}")
    rest = len(parts.nodes) - len(shown)
    heading(
        figure,
        f"{gene.name}: {event.label}",
        [verdict + f" {rest} rows are left out." * (rest > 0)],
    )
    panels.exon_numbers(figure, axis, gene, section(figure, "Exon"))
    figure.height += 24
    bands_from = figure.height
    last_at_depth: dict[int, float] = {}
    for part in shown:
        top, x = figure.height, MARGIN + 14 * min(part.depth, 6)
        figure.marks.append(Line([(x, top), (WIDTH - MARGIN, top)], "rule", 1))
        role = "generator bubble" if part.is_leaf else "sum of two"
        text = clipped(f"{part.name} · {role}", WIDTH - MARGIN - x - 4, 13)
        figure.marks.append(write(text, x + 4, top + 13, 13, "ink" if part.event else "muted"))
        if part.depth:
            elbow = (
                (x - 8, last_at_depth[part.depth - 1] + 10),
                (x - 8, top + 13),
                (x - 1, top + 13),
            )
            figure.marks.append(Line(elbow, "line", 1.2))
        last_at_depth[part.depth] = top + 13
        legs: Sequence[Sequence[int]] = (part.event or part).bubble.legs
        panels.splice_graph(figure, axis, splice, legs, top + 54, 28)
        figure.height = top + 80
    middle, height = (bands_from + figure.height) / 2, figure.height - bands_from
    figure.marks[:0] = [box(*axis.ends(exon), middle, height, "panel") for exon in axis.exonic]
    panels.graph_key(figure, figure.height - 26)
    return figure


def _axis(gene: Gene, window: Span) -> Axis:
    return Axis(gene, window, panels.LEFT, panels.RIGHT)


def _place(gene: Gene, span: Span) -> str:
    strand = {"+": "plus strand", "-": "minus strand"}.get(gene.strand, "strand unknown")
    return f"{gene.chromosome}:{span[0]:,}–{span[1]:,}, {strand}, introns shrunk"


def _covering(positions: Iterable[int]) -> Span:
    ordered = sorted(positions)
    return ordered[0], ordered[-1]


def _around(event: Event, span: Span) -> Span:
    """The span, the exons that it ends in, and one more on each side, for each form."""
    edges = list(span)
    for form in event.forms:
        exons = max((transcript.exons for transcript in form.transcripts), key=len)
        before = [start for start, _ in exons if start <= span[0]]
        after = [end for _, end in exons if end >= span[1]]
        edges += before[-2:] + after[:2]
    return _covering(edges)

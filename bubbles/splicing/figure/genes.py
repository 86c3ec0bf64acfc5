"""Figures of an annotated event: the event itself, and its decomposition."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from bubbles.core.words import counted
from bubbles.drawing.figure import (
    MARGIN,
    NARROW_BELOW,
    WIDTH,
    Figure,
    box,
    clipped,
    footnote,
    heading,
    section,
    width_of,
    write,
)
from bubbles.drawing.marks import Line
from bubbles.formats.annotations.genes import Gene, Span
from bubbles.formats.annotations.splice_graph import SpliceGraph
from bubbles.splicing.figure import transcripts as panels
from bubbles.splicing.figure.axis import (
    Axis,
    GeneWindow,
    leading_transcripts,
    window_around,
    window_of,
)
from bubbles.splicing.figure.choices import USUAL, FigureChoices, pixels
from bubbles.splicing.figure.forms import chosen_tracks, form_key
from bubbles.splicing.figure.sashimi import BAR_WIDTH, RULER_ROOM, Observed, Sashimi
from bubbles.splicing.figure.splice_graph import KEY_WIDTH, graph_key, graph_panel, splice_graph
from bubbles.splicing.genes.decomposition import Part, Parts
from bubbles.splicing.genes.events import Event
from bubbles.splicing.genes.report import EventReport
from bubbles.splicing.genes.wording import Wording

# Unless it is asked for, a whole gene needs so many pixels for each exon, and for 100 bases.
_PIXELS_AN_EXON, _PIXELS_A_HUNDRED = 66, 24
_MOST_PARTS = 15


def event_figure(
    event: Event, report: EventReport, choices: FigureChoices = USUAL, width: int | None = None
) -> Figure:
    """Coverage and junctions with PSI, transcripts and the splice graph, from 5′ to 3′.

    A ``width`` in pixels takes the place of the chosen one.
    """
    gene, wording, shown = event.gene, report.wording, choices.checked().panels
    figure = Figure(title := f"{gene.name}: {wording.label(event)}", width or pixels(choices.width))
    tracks, left_out = chosen_tracks(report.samples, event.inclusion, choices)
    leading = leading_transcripts(event.forms, wording.transcript)
    name_widths = [width_of(track.name, 13) + RULER_ROOM for track in tracks]
    name_widths += [width_of(each.name, 11) + 24 for each in gene.transcripts]
    sides = _sides(figure.width, max(name_widths), has_psi=bool(tracks) and "psi" in shown)
    axis = _event_axis(event, wording, choices.window, sides)
    names = wording.form_names(event)
    key = [name + " (new junction)" * f.is_new for f, name in zip(event.forms, names, strict=True)]
    lines = [f"{_place(gene, event.span)} · {event.frame.sentence}", *report.findings]
    if "title" in shown:
        heading(figure, title, lines, report.caveats)
    else:
        heading(figure, "", [], report.caveats)
    form_key(figure, key)
    if tracks and {"coverage", "junctions", "psi"} & set(shown):
        observed = Observed(report.reads, report.unspliced, report.depths(axis.window))
        Sashimi(axis, gene, event.forms, observed, tracks, choices).draw(figure, names[0])
        footnote(figure, left_out)
    if "transcripts" in shown:
        most = choices.transcript_rows
        panels.transcripts(figure, axis, gene, wording.numbers, event.forms, most)
    else:
        panels.exons_alone(figure, axis, wording.numbers)
    if "coordinates" in shown:
        panels.coordinates(figure, axis, wording.numbers, leading)
    if "graph" in shown:
        graph_panel(figure, axis, SpliceGraph(gene), event.bubble.legs)
    return figure


def gene_figure(gene: Gene, wording: Wording, reason: str, width: int = WIDTH) -> Figure:
    """A gene that has no event to show."""
    figure = Figure(gene.name, width)
    axis = Axis(window_of(gene, gene.span, [wording.transcript]), gene.direction, *_sides(width))
    heading(figure, gene.name, [" · ".join(filter(None, [_place(gene, gene.span), reason]))])
    panels.transcripts(figure, axis, gene, wording.numbers, (), 2 * USUAL.transcript_rows)
    panels.coordinates(figure, axis, wording.numbers, [wording.transcript])
    graph_panel(figure, axis, SpliceGraph(gene), ())
    return figure


def parts_figure(
    event: Event, wording: Wording, parts: Parts, verdict: str, width: int = WIDTH
) -> Figure:
    """A row for each node of the decomposition tree, with its legs lit in the splice graph."""
    gene, splice, shown = event.gene, SpliceGraph(event.gene), parts.nodes[:_MOST_PARTS]
    title, rest = f"{gene.name}: {wording.label(event)}", len(parts.nodes) - len(shown)
    figure = Figure(f"{title}. {verdict}", width)
    positions = [splice.sites[v].position for part in shown for v in part.bubble.vertices]
    leading = leading_transcripts(event.forms, wording.transcript)
    window = window_around(gene, _covering(filter(None, positions)), leading, 0)
    axis = Axis(window, gene.direction, *_sides(width, 40))
    heading(
        figure, title, [verdict + f" The last {counted(rest, 'row')} did not fit." * (rest > 0)]
    )
    y = section(figure, f"Exons, {panels.numbering_words(wording.numbers)}", KEY_WIDTH)
    graph_key(figure, y)
    bands_from = figure.height = panels.exon_numbers(figure, axis, wording.numbers, y) + 12
    last_at_depth: dict[int, float] = {}
    for part in shown:
        top = figure.height
        _part_name(figure, part, last_at_depth.get(part.depth - 1))
        last_at_depth[part.depth] = top + 13
        splice_graph(figure, axis, splice, part.bubble.legs, top + 54, 28)
        figure.height = top + 80
    middle, height = (bands_from + figure.height) / 2, figure.height - bands_from
    figure.marks[:0] = [box(*axis.ends(exon), middle, height, "panel") for exon in axis.exonic]
    figure.height += 8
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


def _sides(width: int, names: float = 120, *, has_psi: bool = False) -> tuple[float, float]:
    """The ends of the axis. A wide figure has names to its left, and PSI to its right."""
    if width < NARROW_BELOW:
        return RULER_ROOM + 4, width - 38
    right = MARGIN + BAR_WIDTH + 22 if has_psi else 42
    return MARGIN + min(max(names, 104), 0.3 * width), width - right


def _event_axis(event: Event, wording: Wording, choice: str, sides: Sequence[float]) -> Axis:
    """Left to itself, it takes the whole gene if the exons can still be made out."""
    gene, leading = event.gene, leading_transcripts(event.forms, wording.transcript)

    def window(name: str) -> GeneWindow:
        if name == "gene":
            return window_of(gene, gene.span, leading)
        return window_around(gene, event.span, leading, int(name == "neighbours"))

    for name in ("gene", "event") if choice == "auto" else (choice,):
        axis = Axis(window(name), gene.direction, *sides)
        has_room = len(axis.exonic) * _PIXELS_AN_EXON <= axis.right - axis.left
        if has_room and 100 * axis.scale >= _PIXELS_A_HUNDRED:
            break
    return axis


def _place(gene: Gene, span: Span) -> str:
    strand = {"+": "plus strand", "-": "minus strand"}.get(gene.strand, "strand unknown")
    return f"{gene.chromosome}:{span[0]:,}–{span[1]:,}, {strand}"


def _covering(positions: Iterable[int]) -> Span:
    ordered = sorted(positions)
    return ordered[0], ordered[-1]

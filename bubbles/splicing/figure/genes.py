"""Figures of an annotated gene: its reads, one of its events, and that event's decomposition."""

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
from bubbles.formats.annotations.genes import Gene, Span, Transcript
from bubbles.formats.annotations.splice_graph import SpliceGraph
from bubbles.splicing.figure.axis import (
    Axis,
    covered,
    leading_transcripts,
    window_around,
    window_of,
)
from bubbles.splicing.figure.choices import USUAL, FigureChoices, pixels
from bubbles.splicing.figure.forms import Track, chosen_tracks, form_key
from bubbles.splicing.figure.sashimi import BAR_WIDTH, RULER_ROOM, Sashimi, Shares, Subject
from bubbles.splicing.figure.splice_graph import KEY_WIDTH, graph_key, graph_panel, splice_graph
from bubbles.splicing.figure.transcripts import (
    coordinates_panel,
    exon_numbers,
    exons_panel,
    numbering_words,
    transcripts_panel,
)
from bubbles.splicing.genes.decomposition import Part, Parts
from bubbles.splicing.genes.events import Event
from bubbles.splicing.genes.report import EventReport, ReadReport
from bubbles.splicing.genes.wording import Wording

# Unless it is asked for, a whole gene needs so many pixels for each exon, and for 100 bases.
_PIXELS_AN_EXON = 66
_PIXELS_A_HUNDRED = 24
_STRANDS = {"+": "plus strand", "-": "minus strand"}
_MOST_PARTS = 15


def event_figure(
    event: Event, report: EventReport, choices: FigureChoices = USUAL, width: int | None = None
) -> Figure:
    """Coverage and junctions with PSI, transcripts and the splice graph, from 5′ to 3′.

    A ``width`` in pixels takes the place of the chosen one.
    """
    gene = event.gene
    wording = report.wording
    panels = choices.checked().panels
    title = f"{gene.name}: {wording.label(event)}"
    figure = Figure(title, width or pixels(choices.width))
    tracks, left_out = chosen_tracks(report.reads.samples, choices)
    names = wording.form_names(event)
    shares = Shares(event.inclusion, names[0]) if tracks and "psi" in panels else None
    sides = axis_sides(
        figure.width,
        names_width(tracks, (each.name for each in gene.transcripts)),
        has_psi=bool(shares),
    )
    leading = leading_transcripts(event.forms, wording.transcript)
    axis = _event_axis(event, leading, choices.window, sides)
    if "title" in panels:
        place = f"{_place(gene, event.span)} · {event.frame.sentence}"
        heading(figure, title, [place, *report.findings], report.caveats)
    else:
        heading(figure, "", [], report.caveats)
    key = []
    for form, name in zip(event.forms, names, strict=True):
        if form.is_new:
            name += " (new junction)" if form.introns else " (new)"
        key.append(name)
    form_key(figure, key)
    if tracks and {"coverage", "junctions", "psi"} & set(panels):
        subject = Subject(axis.exonic, event.forms, report.unspliced)
        Sashimi(axis, subject, report.reads, tracks, choices).draw(figure, shares)
        footnote(figure, left_out)
    if "transcripts" in panels:
        transcripts_panel(figure, axis, gene, wording.numbers, event.forms, choices.transcript_rows)
    else:
        exons_panel(figure, axis, wording.numbers)
    if "coordinates" in panels:
        coordinates_panel(figure, axis, wording.numbers, leading)
    if "graph" in panels:
        graph_panel(figure, axis, SpliceGraph(gene), event.bubble.legs)
    return figure


def gene_figure(
    gene: Gene,
    wording: Wording,
    reads: ReadReport,
    choices: FigureChoices = USUAL,
    width: int | None = None,
) -> Figure:
    """The whole gene with its coverage and junctions, and no event lit.

    Of the choices, the window and PSI do not apply.
    """
    panels = choices.checked().panels
    figure = Figure(gene.name, width or pixels(choices.width))
    tracks, left_out = chosen_tracks(reads.samples, choices)
    window = window_of(gene, gene.span, [wording.transcript])
    sides = axis_sides(figure.width, names_width(tracks, (each.name for each in gene.transcripts)))
    axis = Axis(window, gene.direction, *sides)
    open_figure(figure, [_place(gene, gene.span)], panels)
    if has_rows(reads, panels):
        exons = exons_within([gene], axis.window)
        Sashimi(axis, Subject(exons), reads, tracks, choices).draw(figure, None)
        footnote(figure, left_out)
    if "transcripts" in panels:
        transcripts_panel(figure, axis, gene, wording.numbers, (), choices.transcript_rows)
    else:
        exons_panel(figure, axis, wording.numbers)
    if "coordinates" in panels:
        coordinates_panel(figure, axis, wording.numbers, [wording.transcript])
    if "graph" in panels:
        graph_panel(figure, axis, SpliceGraph(gene), ())
    return figure


def open_figure(figure: Figure, lines: Sequence[str], panels: Sequence[str]) -> None:
    """The heading of a figure without an event, whose description is its title."""
    if "title" in panels:
        heading(figure, figure.description, lines)
    else:
        figure.height = 4


def has_rows(reads: ReadReport, panels: Sequence[str]) -> bool:
    """Whether a figure without an event has reads to show in these panels."""
    has_coverage = "coverage" in panels and reads.coverage is not None
    return has_coverage or ("junctions" in panels and reads.junctions is not None)


def exons_within(genes: Iterable[Gene], window: Span) -> tuple[Span, ...]:
    """What the annotated exons of these genes cover in the window."""
    transcripts = (each for gene in genes for each in gene.transcripts if not each.is_new)
    return covered((exon for each in transcripts for exon in each.exons), window)


def parts_figure(
    event: Event, wording: Wording, parts: Parts, summary: str, width: int = WIDTH
) -> Figure:
    """A row for each node of the decomposition tree, with its legs lit in the splice graph."""
    gene = event.gene
    splice = SpliceGraph(gene)
    title = f"{gene.name}: {wording.label(event)}"
    figure = Figure(f"{title}. {summary}", width)
    shown = parts.nodes[:_MOST_PARTS]
    if rest := len(parts.nodes) - len(shown):
        summary += f" The last {counted(rest, 'row')} did not fit."
    sites = [splice.sites[vertex] for part in shown for vertex in part.bubble.vertices]
    # The root and the leaf have no position.
    positions = [site.position for site in sites if site.position]
    leading = leading_transcripts(event.forms, wording.transcript)
    window = window_around(gene, (min(positions), max(positions)), leading, neighbours=0)
    axis = Axis(window, gene.direction, *axis_sides(width, 0))
    heading(figure, title, [summary])
    y = section(figure, f"Exons, {numbering_words(wording.numbers)}", KEY_WIDTH)
    graph_key(figure, y)
    figure.height = exon_numbers(figure, axis, wording.numbers, y) + 12
    rows_top = figure.height
    # The height of the last name at each depth, which is the parent of the next one below it.
    name_at_depth: dict[int, float] = {}
    for part in shown:
        top = figure.height
        _part_name(figure, part, name_at_depth.get(part.depth - 1))
        name_at_depth[part.depth] = top + 13
        splice_graph(figure, axis, splice, part.bubble.legs, top + 54, rise=28)
        figure.height = top + 80
    # A band for each exon runs behind all rows.
    middle = (rows_top + figure.height) / 2
    height = figure.height - rows_top
    figure.marks[:0] = [box(*axis.ends(exon), middle, height, "panel") for exon in axis.exonic]
    figure.height += 8
    return figure


def _part_name(figure: Figure, part: Part, parent_y: float | None) -> None:
    """Open a row with its name, tied to that of its parent."""
    top = figure.height
    right = figure.width - MARGIN
    indent = 10 if figure.is_narrow else 14
    x = MARGIN + indent * min(part.depth, 6)
    y = top + 13
    role = " · generator bubble" if part.is_leaf else " · sum of two"
    text = clipped(part.name, right - x - 4 - width_of(role, 13), 13) + role
    figure.marks.append(Line([(x, top), (right, top)], "rule", 1))
    figure.marks.append(write(text, x + 4, y, 13, "ink" if part.type else "muted"))
    if parent_y is not None:
        figure.marks.append(Line([(x - 8, parent_y + 10), (x - 8, y), (x - 1, y)], "line", 1.2))


def names_width(tracks: Iterable[Track], transcripts: Iterable[str]) -> float:
    """What the longest name of a row needs to the left of the axis."""
    widths = [width_of(track.name, 13) + RULER_ROOM for track in tracks]
    widths += [width_of(name, 11) + 24 for name in transcripts]
    return max(widths, default=0)


def axis_sides(width: int, names: float, *, has_psi: bool = False) -> tuple[float, float]:
    """The ends of the axis. A wide figure has names to its left, and PSI to its right."""
    if width < NARROW_BELOW:
        return RULER_ROOM + 4, width - 38
    left_room = MARGIN + min(max(names, 104), 0.3 * width)
    right_room = MARGIN + BAR_WIDTH + 22 if has_psi else 42
    return left_room, width - right_room


def _event_axis(
    event: Event, leading: Sequence[Transcript], choice: str, sides: tuple[float, float]
) -> Axis:
    """Left to itself, it takes the whole gene if the exons can still be made out."""
    gene = event.gene
    if choice in ("auto", "gene"):
        whole = Axis(window_of(gene, gene.span, leading), gene.direction, *sides)
        has_room = len(whole.exonic) * _PIXELS_AN_EXON <= whole.right - whole.left
        if choice == "gene" or (has_room and 100 * whole.scale >= _PIXELS_A_HUNDRED):
            return whole
    neighbours = 1 if choice == "neighbours" else 0
    return Axis(window_around(gene, event.span, leading, neighbours), gene.direction, *sides)


def _place(gene: Gene, span: Span) -> str:
    strand = _STRANDS.get(gene.strand, "strand unknown")
    return f"{gene.chromosome}:{span[0]:,}–{span[1]:,}, {strand}"

"""From a study and the name of an event, a gene or a region to its figure."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence

from bubbles.core.errors import OptionError
from bubbles.core.regions import Region, parse_region
from bubbles.core.words import listed
from bubbles.drawing.figure import Figure
from bubbles.splicing.figure.choices import FigureChoices
from bubbles.splicing.figure.genes import event_figure, gene_figure
from bubbles.splicing.figure.regions import region_figure
from bubbles.splicing.figure.sequences import sequence_figure
from bubbles.splicing.genes.events import Event
from bubbles.splicing.genes.places import places_of
from bubbles.splicing.genes.report import reads_in_gene, report_on, report_on_region
from bubbles.splicing.genes.search import find_genes
from bubbles.splicing.genes.study import AnnotationStudy
from bubbles.splicing.genes.wording import Wording
from bubbles.splicing.inputs.opening import Study
from bubbles.splicing.selection import Selection

_REMEDY = "Give an ID as `bubbles events` lists it, or SUPPA's."


def plot(
    study: Study,
    wanted: str,
    choices: FigureChoices,
    *,
    with_q: bool = False,
    remark: Callable[[str], None] = lambda sentence: None,
) -> Figure:
    """``wanted`` is an event's ID or SUPPA's. A gene's name means its most telling event.

    ``with_q`` measures all other events too, since a q-value rests on them. ``remark`` is told
    of the files that add nothing to the figure.
    """
    choices.checked()
    if with_q and not study.options.contrast:
        raise OptionError("A q-value belongs to a contrast. Give --contrast A,B.")
    study = study.completed() if with_q else study
    if study.kind == "annotation":
        event = _annotated_event(study, wanted)
        for sentence in _unused_files(study, event):
            remark(sentence)
        return event_figure(event, report_on(study, event), choices)
    found = next(Selection(wanted).events(study), None) if wanted.strip() else None
    if found is None:
        raise OptionError(f"There is no event {wanted!r}. Give an ID as `bubbles events` lists it.")
    return sequence_figure(found, study.samples, study.k, choices)


def plot_gene(study: Study, name: str, choices: FigureChoices) -> Figure:
    """The reads of a whole gene. The study must hold all genes, to know which junctions are new."""
    study = _with_annotation(study, "gene")
    genes = study.annotation.named(name)
    if len(genes) > 1:
        places = listed(f"{gene.id} at {Region(gene.chromosome, *gene.span)}" for gene in genes)
        raise OptionError(f"{name!r} names {len(genes):,} genes: {places}. Give an ID or a region.")
    gene = study.joined(genes[0])
    wording = Wording(gene, study.options.numbering)
    return gene_figure(gene, wording, reads_in_gene(study, gene), choices=choices)


def plot_region(study: Study, text: str, choices: FigureChoices) -> Figure:
    study = _with_annotation(study, "region")
    region = parse_region(text)
    if region is None:
        raise OptionError(f"{text!r} is no region. Write it as in chr1:1,000-5,000.")
    return region_figure(report_on_region(study, region), study.options.numbering, choices)


def _with_annotation(study: Study, what: str) -> AnnotationStudy:
    if study.kind != "annotation":
        raise OptionError(f"Sequences have no {what} to draw. Give an annotation, or an event.")
    return study


def _annotated_event(study: AnnotationStudy, wanted: str) -> Event:
    genes = find_genes(study, wanted).genes if wanted.strip() else ()
    # A colon or a semicolon marks an ID or a place, either of which may lie in several genes.
    if len(genes) > 1 and not set(":;") & set(wanted):
        raise OptionError(f"{wanted!r} matches {len(genes):,} genes, and no one event. {_REMEDY}")
    events = list(Selection(wanted).events(study, genes=genes))
    if not events:
        reason = study.why_empty(genes) if genes else ""
        if reason and len(genes) == 1:
            reason += f" Without --event, --gene {genes[0].name} draws its reads."
        raise OptionError(f"There is no event {wanted!r}. {reason or _REMEDY}")
    holding = [event for event in events if _has_pattern(event.suppa_ids, wanted.strip())]
    if holding:
        # Larger events can hold SUPPA's pattern too.
        return min(holding, key=lambda event: sum(len(form.sites) for form in event.forms))
    return places_of(events)[0].lead


def _unused_files(study: AnnotationStudy, event: Event) -> Iterator[str]:
    with_rows = {each.row.file for each in event.reported}
    for use in study.files:
        if use.role == "sequences":
            yield f"{use.name} was taken for the genome, which the figure does not show."
        elif use.role == "results" and use.name not in with_rows:
            yield f"{use.name} has no row that leads to {event.id}."


def _has_pattern(patterns: Sequence[str], wanted: str) -> bool:
    """The gene's part of an ID is left aside, since a converted annotation may spell it anew."""
    return any(each.rpartition(";")[2] == wanted.rpartition(";")[2] for each in patterns)

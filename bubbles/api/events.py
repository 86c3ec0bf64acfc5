"""Splicing and variant events as data frames, and their graphs as networkx graphs."""

from __future__ import annotations

import os
import warnings
from collections.abc import Iterable, Mapping, Sequence
from operator import itemgetter
from typing import TYPE_CHECKING, Any, TypeAlias

import pandas as pd

from bubbles.api.graphs import to_networkx
from bubbles.core.errors import OptionError
from bubbles.core.parallel import Workers
from bubbles.formats.annotations.splice_graph import graph_of
from bubbles.formats.source import Source
from bubbles.splicing import exports
from bubbles.splicing.debruijn.study import SequenceStudy
from bubbles.splicing.figure.choices import USUAL, FigureChoices
from bubbles.splicing.genes import remarks
from bubbles.splicing.genes.exports import IOE_COLUMNS
from bubbles.splicing.genes.study import AnnotationStudy
from bubbles.splicing.inputs.opening import Study, open_study
from bubbles.splicing.inputs.record import record_of
from bubbles.splicing.inputs.roles import Inputs
from bubbles.splicing.options import DEFAULT_K, EventOptions
from bubbles.splicing.selection import Selection
from bubbles.splicing.statistics.inclusion import CONTRAST_COLUMNS
from bubbles.splicing.tasks import gathered

if TYPE_CHECKING:
    import networkx as nx

    from bubbles.drawing.figure import Figure

File: TypeAlias = str | os.PathLike[str]
Names: TypeAlias = str | Iterable[str]

_DEFAULTS = EventOptions()
#: The keywords that take one value or several, and the options that they fill.
_PLURALS = {"gene": "genes", "method": "methods", "seed": "seeds", "number_by": "numbering"}


def find_events(
    *files: File,
    groups: Mapping[str, str] | None = None,
    group_by: str | None = None,
    samples: Names = (),
    encoding: str | None = None,
    delimiter: str | None = None,
    sheet: str | int | None = None,
    contrast: str | Sequence[str] | None = None,
    test: str = _DEFAULTS.test,
    paired_by: str | None = None,
    gene: Names | None = None,
    strandedness: str = _DEFAULTS.strandedness,
    min_mapq: int = 0,
    multimappers: bool = False,
    join_overlapping: bool = False,
    number_by: Names | None = None,
    new_junctions: int | None = None,
    new_retentions: bool = False,
    k: int | None = None,
    min_count: int = _DEFAULTS.min_count,
    min_relative_coverage: float = _DEFAULTS.min_relative_coverage,
    max_branching: int = _DEFAULTS.max_branching,
    min_length: int | None = None,
    max_length: int | None = None,
    method: Names | None = None,
    seed: int | Iterable[int] | None = None,
    transcripts: File | None = None,
    type: Names = (),
    kind: Names = (),
    min_support: float = 0,
    find: str = "",
    by_gene: bool = False,
    by_place: bool = False,
    workers: Workers | int = 1,
    scheduler: str | None = None,
    genes: Names = (),
    numbering: Names = (),
    methods: Names = (),
    seeds: Iterable[int] = _DEFAULTS.seeds,
) -> pd.DataFrame:
    """The table of ``bubbles events``, with the legs too. An unknown PSI is NaN.

    ``attrs["inputs"]`` is the record of what was read: each file's role, the samples, their groups
    and what was left out. An empty result warns of its reason. With other tools' results,
    ``attrs["unmatched"]`` lists their rows that match no event. ``attrs["hints"]`` names the
    deepest splicing that the annotation lacks.

    Args:
        files: An annotation with any alignments, junction counts, results of other tools and
            groups; or reads; or a de Bruijn graph. The content of each says what it is.
        groups: The group of each sample, in place of a table of groups.
        group_by: The column of the table of groups to take.
        samples: The samples to use. A column that would be left out may be among them.
        encoding: That of the files' text, such as ``cp1251``.
        delimiter: What parts the cells of the tables that have it, such as ``semicolon``.
        sheet: The sheet of each workbook, by name or by number from 1.
        contrast: Two groups or samples to compare. The difference is the second less the first.
        test: ``moderated`` borrows strength from all events that vary. ``single`` tests every
            event alone.
        paired_by: The column of the table of groups that pairs the contrast's samples.
        gene: Only this gene or these genes, by name or ID.
        strandedness: The library's type: ``unstranded``, ``forward``, or ``reverse`` as in dUTP.
        min_mapq: Count only the alignments of this mapping quality or more.
        multimappers: Also count the reads that map to several places, at their primary alignment.
        join_overlapping: Make one gene of the transcripts whose exons overlap.
        number_by: The transcripts whose exon numbers ``transcript_label`` uses in their genes.
        new_junctions: Add the unannotated junctions that have this many reads in all samples.
        new_retentions: Add the unannotated retained introns that alignments cover.
        k: The length of k-mers: 41 for reads unless given, and a graph's own.
        min_count: Leave out the k-mers that the reads hold less often.
        min_relative_coverage: Drop an arc whose head has less than this share of the coverage of
            its tail's successors.
        max_branching: The most branching vertices inside a leg of a de Bruijn graph.
        min_length: The least bases of the shorter leg, rather than 2k − 8.
        max_length: The most bases of the shorter leg, rather than 2k + 1.
        method: Find the events in these generators, with no limit on branching.
        seed: The seed or seeds of the generator ``sfs``, rather than 0.
        transcripts: A FASTA file. An event of sequences is true if each leg occurs in one of them.
        type: Only events of this type or these types, such as ``SE``.
        kind: Only events that hold this kind of splicing, such as ``skipping``, in any type.
        min_support: Only events whose two forms have this much support in all samples together.
        find: Only events at this place, with this ID, or with these bases.
        by_gene: With a contrast, only the best event of each gene that can be tested, with
            ``gene_p_value`` and ``gene_q_value``. The lowest comes first.
        by_place: Only the simplest event at each place of a gene, if the reads can measure it.
        workers: A :class:`Workers`, or else the number of processes.
        scheduler: The address of a Dask scheduler to work on.
        genes, numbering, methods, seeds: Other names for ``gene``, ``number_by``, ``method`` and
            ``seed``.

    >>> folder = "sample_graphs/splicing"
    >>> files = [f"{folder}/{name}" for name in ("genes.gtf", "junction_counts.tsv", "groups.tsv")]
    >>> events = find_events(*files, type="SE", contrast=("liver", "brain"))
    >>> events[["id", "label", "contrast_delta"]]
            id           label  contrast_delta
    0  SIM1;E1  exon 3 skipped          0.6895
    1  SIM1;E3  exon 4 skipped         -0.3360
    """
    options = options_among(locals())
    if not isinstance(workers, Workers):
        workers = Workers(workers, scheduler)
    elif scheduler is not None:
        raise OptionError("Give the scheduler inside the workers: Workers(scheduler=ADDRESS).")
    selection = Selection(find, _several(type), min_support, _several(kind), by_gene, by_place)
    study = study_of(files, options, groups, search=find)
    if transcripts is not None:
        if not isinstance(study, SequenceStudy):
            raise OptionError("transcripts checks the events of reads or of a de Bruijn graph.")
        study = study.checked_against(Source.from_path(transcripts))
    said = study.notes
    study = selection.prepared(study, workers)
    for note in study.notes:
        if note not in said:
            warnings.warn(note, stacklevel=2)
    last = study.last_columns
    columns = list(exports.columns(study, by_gene))
    columns.insert(len(study.columns) - len(last), "legs")
    cells = itemgetter(*columns)
    rows = (cells(exports.row(study, event, None)) for event in selection.events(study, workers))
    frame = pd.DataFrame(gathered(rows, "the number of events"), columns=columns)
    if frame.empty:
        warnings.warn(f"No events. {selection.why_empty(study)}", stacklevel=2)
    numeric = [*study.samples.columns, *(name for name in CONTRAST_COLUMNS if name in last)]
    frame = frame.astype(dict.fromkeys(numeric, float))
    frame.attrs["inputs"] = record_of(study).as_dict()
    if isinstance(study, AnnotationStudy):
        _remark(study, selection.search, frame)
    return frame


def _remark(study: AnnotationStudy, search: str, frame: pd.DataFrame) -> None:
    for sentence in remarks.unplaced_junctions(study, search):
        warnings.warn(sentence, stacklevel=3)
    frame.attrs["hints"] = list(remarks.hints(study, search))
    if study.has_results:
        matches = study.matches()
        frame.attrs["unmatched"] = list(remarks.unmatched_records(matches))
        if matches.unmatched:
            summary = next(remarks.match_summary(matches))
            warnings.warn(f"{summary} attrs['unmatched'] lists those.", stacklevel=3)


def suppa_events(annotation: File, gene: Names = ()) -> pd.DataFrame:
    """SUPPA's local patterns, with the columns of its ``.ioe`` file.

    Args:
        annotation: A file of genes, as GTF, GFF3 or BED12.
        gene: Only this gene or these genes, by name or ID.

    >>> suppa_events("sample_graphs/splicing/genes.gtf", gene="SIM1")["event_id"][0]
    'SIM1;SE:chrS:920-1401:1487-1801:+'
    """
    study = study_of([annotation], EventOptions(genes=_several(gene)))
    return pd.DataFrame(list(Selection().ioe_rows(study)), columns=IOE_COLUMNS)


def splice_graph(*files: File, gene: str, new_junctions: int | None = None) -> nx.DiGraph:
    """A gene's sites, joined by arcs that have a ``kind``, ``transcripts`` and ``new``.

    Args:
        files: An annotation, with any alignments or junction counts.
        gene: The gene's name or ID.
        new_junctions: Add the unannotated junctions that have this many reads in all samples.

    >>> graph = splice_graph("sample_graphs/splicing/genes.gtf", gene="SIM2")
    >>> sorted({kind for _, _, kind in graph.edges(data="kind")})
    ['end', 'exon', 'intron']
    """
    study = study_of(files, EventOptions(genes=_several(gene), new_junctions=new_junctions))
    assert isinstance(study, AnnotationStudy)  # No other has a gene.
    return to_networkx(graph_of([study.joined(each) for each in study.genes]))


def de_bruijn_graph(
    sequences: Iterable[str] | Mapping[str, Iterable[str]],
    k: int = DEFAULT_K,
    *,
    min_count: int = 1,
    min_relative_coverage: float = 0,
) -> nx.DiGraph:
    """The unitigs of some sequences, or of each sample's, on both strands.

    Args:
        sequences: Some sequences, or those of each sample under its name.
        k: The length of k-mers.
        min_count: Leave out the k-mers that the sequences hold less often.
        min_relative_coverage: Drop an arc whose head has less than this share of the coverage of
            its tail's successors.

    >>> graph = de_bruijn_graph(["CATTGACC", "CATTGTCC"], k=5)
    >>> [graph.nodes[unitig]["sequence"] for unitig in graph.successors("0+")]
    ['ATTGACC', 'ATTGTCC']
    """
    from bubbles.splicing.debruijn.building import build_graph
    from bubbles.splicing.debruijn.compaction import recompact
    from bubbles.splicing.debruijn.unitigs import filter_arcs

    EventOptions(min_count=min_count, min_relative_coverage=min_relative_coverage).checked()
    if isinstance(sequences, str | os.PathLike):
        raise OptionError("Give a list of sequences. For files of reads, use find_events.")
    samples = sequences if isinstance(sequences, Mapping) else {"all": sequences}
    graph = filter_arcs(build_graph(samples, k, min_count), min_relative_coverage)
    return to_networkx(recompact(graph))


def draw_event(
    *files: File,
    event: str,
    rows: Names = USUAL.rows,
    each_sample: bool = False,
    panels: Names = USUAL.panels,
    window: str = USUAL.window,
    scale: str = USUAL.scale,
    min_reads: float | None = None,
    transcript_rows: int = USUAL.transcript_rows,
    width: float = USUAL.width,
    coverage_height: float = USUAL.coverage_height,
    with_q: bool = False,
    groups: Mapping[str, str] | None = None,
    group_by: str | None = None,
    samples: Names = (),
    encoding: str | None = None,
    delimiter: str | None = None,
    sheet: str | int | None = None,
    contrast: str | Sequence[str] | None = None,
    test: str = _DEFAULTS.test,
    paired_by: str | None = None,
    gene: Names | None = None,
    strandedness: str = _DEFAULTS.strandedness,
    min_mapq: int = 0,
    multimappers: bool = False,
    join_overlapping: bool = False,
    number_by: Names | None = None,
    new_junctions: int | None = None,
    new_retentions: bool = False,
    k: int | None = None,
    min_count: int = _DEFAULTS.min_count,
    min_relative_coverage: float = _DEFAULTS.min_relative_coverage,
    max_branching: int = _DEFAULTS.max_branching,
    min_length: int | None = None,
    max_length: int | None = None,
    method: Names | None = None,
    seed: int | Iterable[int] | None = None,
    genes: Names = (),
    numbering: Names = (),
    methods: Names = (),
    seeds: Iterable[int] = _DEFAULTS.seeds,
) -> Figure:
    """The figure of an event.

    A notebook shows the figure. It has ``save(path)``, ``to_svg()``, ``to_png()`` and ``to_pdf()``.
    The files, and the keywords from ``groups`` on, are those of :func:`find_events`.

    Args:
        event: The event's ID or SUPPA's, or a gene's name for the first event of its list.
        rows: The groups and samples to draw, from the top, rather than each group.
        each_sample: Give each sample of a group a row of its own.
        panels: The parts of the figure to draw.
        window: The stretch to draw: ``auto``, ``event``, ``neighbours`` or ``gene``.
        scale: The scale of the coverage: ``shared`` by all rows, or each row's ``own``.
        min_reads: The reads per sample that a junction outside the event needs to be drawn.
        transcript_rows: The most transcripts to draw.
        width: The figure's width in millimetres.
        coverage_height: The height of a row of coverage in millimetres.
        with_q: Measure all genes, so that the figure can give the contrast's q-value.

    >>> figure = draw_event("sample_graphs/splicing/genes.gtf", event="SIM1;E1")
    >>> "exon 3 skipped" in figure.to_svg()
    True
    """
    given = dict(locals())
    from bubbles.splicing.figure.plots import plot

    choices = FigureChoices(**{name: given[name] for name in FigureChoices._fields})
    choices = choices._replace(rows=_several(rows), panels=_several(panels))
    search = "" if with_q else event
    study = study_of(files, options_among(given), groups, on_demand=True, search=search)
    return plot(study, event, choices, with_q=with_q)


def _several(value: Any) -> tuple[Any, ...]:
    if isinstance(value, str | int):
        return (value,)
    return tuple(value or ())


def options_among(keywords: Mapping[str, Any]) -> EventOptions:
    """Each option has a keyword of its name in :func:`find_events` and :func:`draw_event`."""
    options = {name: keywords[name] for name in EventOptions._fields}
    for singular, plural in _PLURALS.items():
        given = keywords[plural] if keywords[singular] is None else keywords[singular]
        options[plural] = _several(given)
    options["samples"] = tuple(map(str, _several(keywords["samples"])))
    if keywords["sheet"] is not None:
        options["sheet"] = str(keywords["sheet"])
    contrast = keywords["contrast"]
    if isinstance(contrast, str):
        contrast = contrast.split(",")
    if contrast is not None:
        options["contrast"] = tuple(contrast)
    return EventOptions(**options)


def study_of(
    files: Iterable[File],
    options: EventOptions,
    groups: Mapping[str, str] | None = None,
    on_demand: bool = False,
    search: str = "",
) -> Study:
    """Read the files, and warn of what is doubtful in them."""
    options.checked()
    inputs = Inputs.of([Source.with_options(file, options.reading) for file in files])
    if options.contrast:
        search = ""  # The q-values need all genes.
    # The groups that a contrast names may be those given here, which come after the files.
    study = open_study(
        inputs, options._replace(contrast=None, paired_by=None), on_demand=on_demand, search=search
    )
    unused = {each.name for each in study.design.left_out if each.kind == "sample"}
    for stranger in set(groups or ()) - set(study.samples.names) - unused:
        known = ", ".join(study.samples.names) or "none"
        raise OptionError(f"There is no sample {stranger!r} to group. The samples: {known}.")
    if groups is not None or options.contrast is not None:
        study = study.adjusted(options, study.samples.group_of if groups is None else groups)
    for note in filter(None, [*study.notes, study.contrast_note]):
        warnings.warn(note, stacklevel=3)
    return study

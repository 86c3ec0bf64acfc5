"""Splicing and variant events as data frames, and their graphs as networkx graphs."""

from __future__ import annotations

import os
import warnings
from collections.abc import Iterable, Mapping
from operator import itemgetter
from typing import TYPE_CHECKING, Any, TypeAlias

import pandas as pd

from bubbles.api.graphs import to_networkx
from bubbles.biology import exports
from bubbles.biology.assembly.study import SequenceStudy
from bubbles.biology.inclusion import CONTRAST_COLUMNS
from bubbles.biology.inputs import Inputs, Study, open_study
from bubbles.biology.options import DEFAULT_K, EventOptions
from bubbles.biology.selection import Selection
from bubbles.biology.splicing import remarks
from bubbles.biology.splicing.exports import IOE_COLUMNS
from bubbles.biology.splicing.study import AnnotationStudy
from bubbles.biology.tasks import gathered
from bubbles.core.errors import OptionError
from bubbles.core.parallel import Workers
from bubbles.drawing.splicing.choices import USUAL, FigureChoices
from bubbles.formats.annotations.splice_graph import graph_of
from bubbles.formats.source import Source

if TYPE_CHECKING:
    import networkx as nx

    from bubbles.drawing.figure import Figure

File: TypeAlias = str | os.PathLike[str]

_SEVERAL = {"gene": "genes", "method": "methods", "seed": "seeds", "number_by": "numbering"}


def find_events(
    *files: File,
    groups: Mapping[str, str] | None = None,
    workers: Workers | int = 1,
    scheduler: str | None = None,
    **options: Any,
) -> pd.DataFrame:
    """The table of ``bubbles events``, with the legs too. An unknown PSI is NaN.

    The files are an annotation with any alignments, junction counts, results of other tools and
    groups; or reads; or a de Bruijn graph. ``groups`` gives the group of each sample. The options
    are the command's: ``gene``, ``contrast`` (a pair of groups), ``group_by``, ``strandedness``,
    ``join_overlapping``, ``number_by``, ``new_junctions``, ``k``, ``min_count``,
    ``min_relative_coverage``, ``max_branching``, ``min_length``, ``max_length``, ``method``,
    ``seed``, ``transcripts``, ``type``, ``kind``, ``min_support`` and ``find``.
    ``workers`` is a :class:`Workers`, or else its count. An empty result warns of its reason.
    With other tools' results, ``attrs["unmatched"]`` lists their rows that match no event.
    """
    if not isinstance(workers, Workers):
        workers = Workers(workers, scheduler)
    elif scheduler is not None:
        raise OptionError("Give the scheduler inside the workers: Workers(scheduler=ADDRESS).")
    types, kinds = (_several(options.pop(name, ())) for name in ("type", "kind"))
    selection = Selection(options.pop("find", ""), types, options.pop("min_support", 0), kinds)
    transcripts = options.pop("transcripts", None)
    study = study_of(files, groups, options, search=selection.search)
    if transcripts is not None:
        if not isinstance(study, SequenceStudy):
            raise OptionError("transcripts checks the events of reads or of a de Bruijn graph.")
        study = study.checked_against(Source.from_path(transcripts))
    if study.options.contrast:
        study = study.completed(workers)
    last = study.last_columns
    columns = [*study.columns[: len(study.columns) - len(last)], "legs", *last]
    cells = itemgetter(*columns)
    rows = (cells(exports.row(study, event, None)) for event in selection.events(study, workers))
    frame = pd.DataFrame(gathered(rows, "the number of events"), columns=columns)
    if frame.empty:
        warnings.warn(f"No events. {selection.why_empty(study)}", stacklevel=2)
    numeric = [*study.samples.columns, *(name for name in CONTRAST_COLUMNS if name in last)]
    frame = frame.astype(dict.fromkeys(numeric, float))
    if isinstance(study, AnnotationStudy):
        _remark(study, selection.search, frame)
    return frame


def _remark(study: AnnotationStudy, search: str, frame: pd.DataFrame) -> None:
    for sentence in remarks.unplaced_junctions(study, search):
        warnings.warn(sentence, stacklevel=3)
    if study.has_results:
        matches = study.matches()
        frame.attrs["unmatched"] = list(remarks.unmatched_records(matches))
        if matches.unmatched:
            summary = next(remarks.match_summary(matches))
            warnings.warn(f"{summary} attrs['unmatched'] lists those.", stacklevel=3)


def suppa_events(annotation: File, gene: str | Iterable[str] = ()) -> pd.DataFrame:
    """SUPPA's local patterns, with the columns of its ``.ioe`` file."""
    study = study_of([annotation], None, {"gene": gene})
    return pd.DataFrame(list(Selection().ioe_rows(study)), columns=IOE_COLUMNS)


def splice_graph(*files: File, gene: str, new_junctions: int | None = None) -> nx.DiGraph:
    """A gene's sites, joined by arcs that have a ``kind``, ``transcripts`` and ``new``."""
    study = study_of(files, None, {"gene": gene, "new_junctions": new_junctions})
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

    >>> graph = de_bruijn_graph(["CATTGACC", "CATTGTCC"], k=5)
    >>> [graph.nodes[unitig]["sequence"] for unitig in graph.successors("0+")]
    ['ATTGACC', 'ATTGTCC']
    """
    from bubbles.biology.assembly.compaction import recompact
    from bubbles.biology.assembly.coverage import filter_arcs
    from bubbles.biology.assembly.debruijn import build_graph

    EventOptions(min_count=min_count, min_relative_coverage=min_relative_coverage).checked()
    if isinstance(sequences, str | os.PathLike):
        raise OptionError("Give a list of sequences. For files of reads, use find_events.")
    samples = sequences if isinstance(sequences, Mapping) else {"all": sequences}
    graph = filter_arcs(build_graph(samples, k, min_count), min_relative_coverage)
    return to_networkx(recompact(graph))


def draw_event(
    *files: File,
    event: str,
    groups: Mapping[str, str] | None = None,
    rows: str | Iterable[str] = (),
    each_sample: bool = False,
    panels: str | Iterable[str] = USUAL.panels,
    window: str = USUAL.window,
    scale: str = USUAL.scale,
    min_reads: float | None = None,
    transcript_rows: int = USUAL.transcript_rows,
    width: float = USUAL.width,
    coverage_height: float = USUAL.coverage_height,
    with_q: bool = False,
    gene: str | Iterable[str] | None = None,
    contrast: str | Iterable[str] | None = None,
    group_by: str | None = None,
    strandedness: str = "unstranded",
    join_overlapping: bool = False,
    number_by: str | Iterable[str] | None = None,
    new_junctions: int | None = None,
    k: int | None = None,
    min_count: int = 2,
    min_relative_coverage: float = 0.05,
    max_branching: int = 5,
    min_length: int | None = None,
    max_length: int | None = None,
    method: str | Iterable[str] | None = None,
    seed: int | Iterable[int] | None = None,
    genes: tuple[str, ...] = (),
    numbering: tuple[str, ...] = (),
    methods: tuple[str, ...] = (),
    seeds: tuple[int, ...] = (0,),
) -> Figure:
    """The figure of an event, as ``bubbles plot`` draws it.

    A notebook shows the figure. It has ``save(path)``, ``to_svg()``, ``to_png()`` and ``to_pdf()``.

    - ``files``: as for :func:`find_events`.
    - ``event``: its ID or SUPPA's, or a gene's name for the first event of its list.
    - ``groups``: the group of each sample.
    - ``rows``: the groups and samples to draw, from the top.
    - ``each_sample``: give each sample of a group a row of its own.
    - ``panels``: the parts of the figure to draw.
    - ``window``: the stretch to draw: ``event``, ``neighbours``, ``gene`` or ``auto``.
    - ``scale``: ``shared`` for one scale of coverage, or ``own`` for one in each row.
    - ``min_reads``: the reads per sample that a junction outside the event needs to be drawn.
    - ``transcript_rows``: the most transcripts to draw.
    - ``width``: that of the figure, in millimetres.
    - ``coverage_height``: the height of each row's coverage, in millimetres.
    - ``with_q``: give the contrast's q-value, for which every gene is read.

    The other keywords settle which events there are, and :func:`find_events` explains them.
    ``genes``, ``numbering``, ``methods`` and ``seeds`` are other names for ``gene``,
    ``number_by``, ``method`` and ``seed``.

    >>> figure = draw_event("sample_graphs/splicing/genes.gtf", event="SIM1;E1", width=120)
    >>> "exon 3 skipped" in figure.to_svg()
    True
    """
    from bubbles.drawing.splicing.plots import plot

    options = {
        "gene": gene,
        "contrast": contrast,
        "group_by": group_by,
        "strandedness": strandedness,
        "join_overlapping": join_overlapping,
        "number_by": number_by,
        "new_junctions": new_junctions,
        "k": k,
        "min_count": min_count,
        "min_relative_coverage": min_relative_coverage,
        "max_branching": max_branching,
        "min_length": min_length,
        "max_length": max_length,
        "method": method,
        "seed": seed,
        "genes": genes,
        "numbering": numbering,
        "methods": methods,
        "seeds": seeds,
    }
    choices = FigureChoices(
        rows=_several(rows),
        each_sample=each_sample,
        panels=_several(panels),
        window=window,
        scale=scale,
        min_reads=min_reads,
        transcript_rows=transcript_rows,
        width=width,
        coverage_height=coverage_height,
    )
    study = study_of(files, groups, options, on_demand=True, search="" if with_q else event)
    return plot(study, event, choices, with_q=with_q)


def _several(value: Any) -> tuple[Any, ...]:
    return (value,) if isinstance(value, str | int) else tuple(value or ())


def study_of(
    files: Iterable[File],
    groups: Mapping[str, str] | None,
    options: dict[str, Any],
    on_demand: bool = False,
    search: str = "",
) -> Study:
    """Read the files under the options of :func:`find_events`, and warn of what is doubtful."""
    for single, plural in _SEVERAL.items():
        if (value := options.pop(single, None)) is not None:
            options[plural] = _several(value)
    for unknown in options.keys() - EventOptions._fields:
        raise OptionError(f"There is no option {unknown!r}. See help(bubbles.find_events).")
    # The groups that a contrast names may be those given here, which come after the files.
    contrast = options.pop("contrast", None)
    if contrast is not None:
        contrast = tuple(contrast.split(",") if isinstance(contrast, str) else contrast)
    inputs, chosen = Inputs.of(list(map(Source.from_path, files))), EventOptions(**options)
    study = open_study(inputs, chosen, on_demand=on_demand, search="" if contrast else search)
    for stranger in set(groups or ()) - set(study.samples.names):
        known = ", ".join(study.samples.names) or "none"
        raise OptionError(f"There is no sample {stranger!r} to group. The samples: {known}.")
    if groups is not None or contrast is not None:
        groups = study.samples.group_of if groups is None else groups
        study = study.adjusted(chosen._replace(contrast=contrast), groups)
    for note in filter(None, [*study.notes, study.contrast_note]):
        warnings.warn(note, stacklevel=3)
    return study

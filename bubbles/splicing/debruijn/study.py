"""A de Bruijn graph with all that is asked of it."""

from __future__ import annotations

from collections import ChainMap
from collections.abc import Hashable, Iterable, Iterator, Mapping
from copy import copy
from functools import cache, cached_property, reduce
from operator import add
from typing import Any, Literal

from bubbles.core.arrays import Array
from bubbles.core.bubble import Bubble
from bubbles.core.errors import OptionError
from bubbles.core.graph import Graph
from bubbles.core.parallel import HERE, Workers
from bubbles.core.work import progress
from bubbles.formats.reads import sequences
from bubbles.formats.source import Source
from bubbles.splicing.debruijn.compaction import recompact
from bubbles.splicing.debruijn.events import BlockSearch, SequenceEvent
from bubbles.splicing.debruijn.known_transcripts import KnownTranscripts
from bubbles.splicing.debruijn.search import Bounds, arcs_by_block
from bubbles.splicing.debruijn.unitigs import Unitigs, filter_arcs
from bubbles.splicing.inputs.design import NO_DESIGN, Design
from bubbles.splicing.options import SEQUENCE_TYPES, EventOptions
from bubbles.splicing.statistics.contrasts import Screen
from bubbles.splicing.statistics.differences import Trial
from bubbles.splicing.statistics.inclusion import Samples
from bubbles.splicing.tasks import in_batches

_ARCS_A_TASK = 1000
_COLUMNS = (
    "id",
    "type",
    "label",
    "source",
    "target",
    "longer_length",
    "shorter_length",
    "frame",
    "branching",
    "highly_branching",
    "longer",
    "shorter",
)
_DFS = [("dfs", 0)]
_BFS = [("bfs", 0)]
_SFS = [("sfs", seed) for seed in range(10)]
# Each row of the comparison is a union of generators, given by method and seed.
_UNIONS = {
    "DFS": _DFS,
    "BFS": _BFS,
    "SFS": _SFS[:1],
    "BFS + DFS": _BFS + _DFS,
    "10 SFS": _SFS,
    "BFS + DFS + 10 SFS": _BFS + _DFS + _SFS,
    "shortest paths": [("sp", 0)],
}
_BOUNDED = "bounded search"
_NO_OVERLAPS = "The graph has no overlaps"
_TRUE = "true"
_COMPARED = ("events", "splicing", "shared", "missed", "highly_branching")


class SequenceStudy:
    """``graph`` is the one given, after the coverage filter. Events' legs are its vertices."""

    kind: Literal["sequences"] = "sequences"
    types = SEQUENCE_TYPES

    def __init__(
        self,
        graph: Graph,
        name: str,
        options: EventOptions,
        design: Design = NO_DESIGN,
        notes: Iterable[str] = (),
    ) -> None:
        self.name = name
        self.options = options
        self.notes = list(notes)
        self.graph = filter_arcs(graph, options.min_relative_coverage)
        self._unfiltered = graph
        self._dropped = graph.arc_count - self.graph.arc_count
        # A graph from a file keeps its unitigs, as it does in KisSplice.
        if self._dropped and "k-mers" in graph.facts:
            self.graph = recompact(self.graph)
        unitigs = Unitigs.of(self.graph, name, options.k)
        self.k = k = unitigs.k
        given = list(unitigs.coverage)
        columns = list(unitigs.coverage.values())
        self.design = design
        self.files = design.files
        self.group_columns = design.group_columns
        #: The sample that each of the files' samples became.
        self.sample_of = design.sample_of(given)
        self.samples = design.samples(given, options.contrast).tested(options, design.group_columns)
        self.contrast_note = self.samples.contrast_note
        coverage = {
            sample: reduce(add, (columns[place] for place in places))
            for sample, places in design.members(given).items()
        }
        unitigs = unitigs._replace(coverage=coverage)
        self._screen: Screen | None = None
        self._known: KnownTranscripts | None = None
        bounds = Bounds(
            max(0, 2 * k - 8) if options.min_length is None else options.min_length,
            2 * k + 1 if options.max_length is None else options.max_length,
            options.max_branching,
        )
        if bounds.min_length > bounds.max_length:
            wanted = f"from {bounds.min_length} to {bounds.max_length} bases"
            raise OptionError(f"No leg has {wanted}. Lower the least length or raise the most.")
        self.notes = [note for note in self.notes if not note.startswith(_NO_OVERLAPS)]
        self._has_inversion = False
        if k == 1 and self.graph.arc_count:
            self._note_inversion()
            self.notes.append(
                f"{_NO_OVERLAPS}, so it is no de Bruijn graph. The length limits leave out each "
                f"bubble whose shorter leg is not {bounds.min_length} to {bounds.max_length} bases "
                "long. `bubbles sites` lists its variants of any length."
            )
        self._search = BlockSearch(unitigs, self.samples, bounds, options.methods, options.seeds)

    def _note_inversion(self) -> None:
        """An event uses no segment twice, so an inversion is none."""
        from bubbles.variant_sites.accounts import inversions  # Only such a graph waits for sites.

        total, accounts = inversions(self._unfiltered)
        if total:
            more = f" The graph has {total:,} inversions." if total > 1 else ""
            note = f"{next(accounts).message}{more} An inversion is a site, but no event."
            self.notes = [note, *(other for other in self.notes if other != note)]
            self._has_inversion = True

    def adjusted(
        self,
        options: EventOptions,
        groups: Mapping[str, str],
        renamed: Mapping[str, str] | None = None,
    ) -> SequenceStudy:
        """The same graph, so with the same k and minimum count, under other options and samples."""
        design = self.design.adjusted(groups, renamed)
        return SequenceStudy(self._unfiltered, self.name, options.checked(), design, self.notes)

    def checked_against(self, transcripts: Source) -> SequenceStudy:
        """The same study, which also says of each event whether these transcripts bear it out."""
        known = [bases for _, bases in sequences(transcripts)]
        if not any(known):
            raise transcripts.error("the file has no sequence", "Give transcripts as FASTA.")
        study = copy(self)
        study._known = KnownTranscripts(known)
        return study

    def completed(self, workers: Workers = HERE) -> SequenceStudy:
        """Measure every event. The result's events have q-values."""
        trials: dict[Hashable, Trial] = {}
        if comparison := self.samples.comparison:
            for event in self.events(workers):
                replicates = [each.replicate for each in event.inclusion.samples.values()]
                if isinstance(trial := comparison.trial(replicates), Trial):
                    trials[event.id] = trial
        study = copy(self)
        study._screen = Screen(self.options.test, trials)
        return study

    @property
    def is_complete(self) -> bool:
        return self._screen is not None

    @cached_property
    def _tasks(self) -> list[list[tuple[int, Array]]]:
        """The blocks, numbered."""
        blocks = enumerate(arcs_by_block(self._search.unitigs), 1)
        return in_batches(blocks, lambda block: len(block[1]), _ARCS_A_TASK)

    def events(self, workers: Workers = HERE) -> Iterator[SequenceEvent]:
        """Block by block."""
        for done, events in enumerate(
            workers.map(BlockSearch.events, self._search, self._tasks), 1
        ):
            progress("blocks", done, len(self._tasks))
            for event in events:
                if self._screen:
                    contrast = self._screen.applied(event.id, event.inclusion.contrast)
                    event = event._replace(inclusion=event.inclusion._replace(contrast=contrast))
                yield event

    def comparison(self, workers: Workers = HERE) -> list[dict[str, Any]]:
        """What each generator and union finds, beside the bounded search."""
        columns = [*_COMPARED, *([_TRUE] if self._known else [])]
        totals = {name: dict.fromkeys(columns, 0) for name in [*_UNIONS, _BOUNDED]}
        shared = self._search, self._known
        for done, rows in enumerate(workers.map(_compare, shared, self._tasks), 1):
            progress("blocks", done, len(self._tasks))
            for name, counts in rows.items():
                for column, count in zip(totals[name], counts, strict=True):
                    totals[name][column] += count
        return [{"method": name, **counts} for name, counts in totals.items()]

    @property
    def columns(self) -> list[str]:
        return [*_COLUMNS, *self.samples.columns, *self.last_columns]

    @property
    def last_columns(self) -> list[str]:
        """Those that follow the samples' levels."""
        return [
            *self.samples.last_columns,
            *([_TRUE] if self._known else []),
            *self.samples.columns_in_words,
        ]

    def fields(self, event: SequenceEvent) -> dict[str, Any]:
        """All that is said of an event, but for its support."""
        legs = [self.graph.names_of(leg) for leg in event.bubble.legs]
        longer, shorter = event.sequences
        return {
            "id": event.id,
            "type": event.type,
            "label": event.label,
            "sequences": [longer, shorter],
            "longer_length": len(longer),
            "shorter_length": len(shorter),
            "frame": event.frame.effect,
            "branching": list(event.branching),
            "highly_branching": event.highly_branching,
            "source": legs[0][0],
            "target": legs[0][-1],
            "legs": legs,
            **({_TRUE: self._known.holds_all(event.sequences)} if self._known else {}),
        }

    def cells(self, event: SequenceEvent) -> dict[str, Any]:
        """The fields, and those that only a table has."""
        return self.fields(event) | dict(zip(("longer", "shorter"), event.sequences, strict=True))

    def why_empty(self) -> str:
        facts = self.graph.facts
        bounds = self._search.bounds
        if facts.get("k-mers") == 0:
            if not facts["sequences"]:
                return "The input has no sequence."
            longest = facts["longest sequence"]
            return (
                f"No sequence has {self.k} bases of A, C, G and T in a row: the longest has "
                f"{longest:,} letters. Lower k."
            )
        if self._tasks:
            reasons = [
                f"No bubble has a shorter leg of {bounds.min_length} to {bounds.max_length} bases"
                + ("." if self.options.methods else _within_limit(bounds))
            ]
        elif self._has_inversion:
            reasons = ["The graph's sequences part only where a segment is inverted."]
        else:
            reasons = ["The graph has no bubble: its sequences never part and meet again."]
        if rare := facts.get("rare k-mers"):
            reasons.append(
                f"{rare:,} of {facts['k-mers']:,} k-mers were seen fewer than "
                f"{self.options.min_count} times, and left out. "
                "For transcripts or other assembled sequences, set the minimum count to 1."
            )
        if self._dropped:
            reasons.append(f"The relative coverage filter removed {self._dropped:,} arcs.")
        return " ".join(reasons)


def _within_limit(bounds: Bounds) -> str:
    return f" and at most {bounds.max_branching} branching vertices on each leg."


def _compare(
    asked: tuple[BlockSearch, KnownTranscripts | None], blocks: list[tuple[int, Array]]
) -> dict[str, list[int]]:
    search, known = asked
    is_true = cache(known.holds_all) if known else None

    @cache
    def events_of(methods: tuple[str, ...], seed: int) -> dict[Bubble[int], SequenceEvent]:
        events = search._replace(methods=methods, seeds=(seed,), samples=Samples()).events(blocks)
        return {event.bubble: event for event in events}

    bounded = events_of((), 0)
    found = {
        name: ChainMap(*(events_of((method,), seed) for method, seed in generators)).values()
        for name, generators in _UNIONS.items()
    }
    rows = {}
    for name, events in [*found.items(), (_BOUNDED, bounded.values())]:
        shared = sum(event.bubble in bounded for event in events)
        splicing = sum(event.type == "1" for event in events)
        branching = sum(event.highly_branching for event in events)
        rows[name] = [len(events), splicing, shared, len(bounded) - shared, branching]
        if is_true:
            rows[name].append(sum(is_true(event.sequences) for event in events))
    return rows

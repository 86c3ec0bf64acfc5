"""Every algorithm that the player can run, by name. To add one, register it here."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any, NamedTuple, TypeAlias

from bubbles.core.bubble import Bubble
from bubbles.core.errors import OptionError
from bubbles.core.generator_methods import METHODS
from bubbles.core.graph import Graph
from bubbles.textbook.counting.pebbles import count_with_pebbles
from bubbles.textbook.counting.pebbles_story import PebbleStory
from bubbles.textbook.enumeration import broken, broken_story
from bubbles.textbook.enumeration.johnson import JohnsonSearch
from bubbles.textbook.enumeration.johnson_story import JohnsonStory
from bubbles.textbook.enumeration.once import OnceSearch
from bubbles.textbook.enumeration.once_story import OnceStory
from bubbles.textbook.enumeration.search import CycleSearch
from bubbles.textbook.enumeration.search_story import SearchStory
from bubbles.textbook.enumeration.twinning import build_twinned
from bubbles.textbook.enumeration.twinning_story import TwinningStory
from bubbles.textbook.enumeration.variables import Variables
from bubbles.textbook.generators.decomposition import OverShortestPaths, OverTrees
from bubbles.textbook.generators.decomposition_story import OverPathsStory, OverTreesStory
from bubbles.textbook.generators.shortest_paths import shortest_path_generator
from bubbles.textbook.generators.shortest_paths_story import ShortestPathStory
from bubbles.textbook.generators.trees import TreeGenerator
from bubbles.textbook.generators.trees_story import TreeStory
from bubbles.textbook.searching import successors_of
from bubbles.textbook.story import Story
from bubbles.textbook.superbubbles import sung_story
from bubbles.textbook.superbubbles.components import Finder
from bubbles.textbook.superbubbles.story import SuperbubbleStory
from bubbles.textbook.superbubbles.sung import SungFinder
from bubbles.textbook.trace import Procedure, Trace, record, result_of


class Options(NamedTuple):
    """Each algorithm reads those that concern it."""

    source: int | None = None
    method: str = "dfs"
    seed: int = 0
    bubble: Bubble[int] | None = None


Run: TypeAlias = tuple[Story, Procedure[Any]]
Start: TypeAlias = Callable[[Graph, Options], Run]


class Variant(NamedTuple):
    """A broken algorithm, to run beside the true one."""

    title: str
    start: Start
    #: From the true trace and the broken one: what is lost, or "" if nothing is.
    cost: Callable[[Trace, Trace], str]
    #: A sample graph on which something is.
    sample: str


class Algorithm(NamedTuple):
    label: str
    start: Start
    #: The fields of ``Options`` that it reads.
    takes: tuple[str, ...] = ()
    variants: Mapping[str, Variant] = {}
    #: Other algorithms to offer beside it.
    related: tuple[str, ...] = ()


def _twinning(graph: Graph, options: Options) -> Run:
    story = TwinningStory(graph, _source(options))
    return story, build_twinned(graph, story.source, story)


def _search(
    search: type[CycleSearch], telling: type[SearchStory], graph: Graph, options: Options
) -> Run:
    successors = result_of(_twinning(graph, options)[1])
    variables = Variables.fresh(successors)
    story = telling(graph, _source(options), successors, variables)
    return story, search(successors, story.source, variables, story).run()


def _johnson(graph: Graph, options: Options) -> Run:
    successors = successors_of(graph)
    variables = Variables.fresh(successors)
    story = JohnsonStory(graph, _source(options), successors, variables)
    return story, JohnsonSearch(successors, story.source, variables, story).run()


def _pebbles(graph: Graph, _: Options) -> Run:
    story = PebbleStory(graph)
    return story, count_with_pebbles(successors_of(graph), story)


def _broken_search(search: type[CycleSearch], story: type[SearchStory], sample: str) -> Variant:
    return Variant(story.title, partial(_search, search, story), broken_story.cost, sample)


def _generator(graph: Graph, options: Options) -> Run:
    if options.method == "sp":
        paths = ShortestPathStory(graph)
        return paths, shortest_path_generator(successors_of(graph), paths)
    story = TreeStory(graph, options.method)
    return story, TreeGenerator(successors_of(graph), options.method, options.seed, story).run()


def _decomposition(graph: Graph, options: Options) -> Run:
    if options.method == "sp":
        paths = OverPathsStory(graph)
        return paths, OverShortestPaths(successors_of(graph), paths).run(options.bubble)
    story = OverTreesStory(graph)
    return story, OverTrees(result_of(_generator(graph, options)[1]), story).run(options.bubble)


def _superbubbles(
    finder: type[Finder], telling: type[SuperbubbleStory], graph: Graph, _: Options
) -> Run:
    story = telling(graph)
    return story, finder(successors_of(graph), story).run()


def _source(options: Options) -> int:
    if options.source is None:
        raise OptionError("This algorithm needs a source, so the graph needs a vertex.")
    return options.source


ALGORITHMS = {
    "enumerate": Algorithm(
        SearchStory.title,
        partial(_search, CycleSearch, SearchStory),
        ("source",),
        {
            "twin-first": _broken_search(
                broken.TwinFirst, broken_story.TwinFirstStory, "twin_first"
            ),
            "no-blocking": _broken_search(
                broken.NoBlocking, broken_story.NoBlockingStory, "dead_ends"
            ),
            "pruning": _broken_search(broken.Pruned, broken_story.PrunedStory, "triangle"),
            "no-twinning": _broken_search(
                broken.NoTwinning, broken_story.NoTwinningStory, "twin_first"
            ),
        },
        related=("twinned", "once", "count"),
    ),
    "twinned": Algorithm(TwinningStory.title, _twinning, ("source",)),
    "once": Algorithm(OnceStory.title, partial(_search, OnceSearch, OnceStory), ("source",)),
    "johnson": Algorithm(JohnsonStory.title, _johnson, ("source",)),
    "count": Algorithm(PebbleStory.title, _pebbles),
    "generator": Algorithm("Generator", _generator, ("method", "seed")),
    "decompose": Algorithm("Decomposition", _decomposition, ("method", "seed", "bubble")),
    "superbubbles": Algorithm(
        SuperbubbleStory.title,
        partial(_superbubbles, Finder, SuperbubbleStory),
        variants={
            "sung": Variant(
                sung_story.SungStory.title,
                partial(_superbubbles, SungFinder, sung_story.SungStory),
                sung_story.cost,
                "sung_miss",
            )
        },
    ),
}


def algorithm_named(name: str) -> Algorithm:
    return _chosen(ALGORITHMS, name, "algorithm")


def variant_named(algorithm: str, name: str) -> Variant:
    return _chosen(algorithm_named(algorithm).variants, name, f"variant of {algorithm} named")


def run(
    graph: Graph, algorithm: str, options: Options, variant: str = "", most: int | None = None
) -> Trace:
    """The trace of an algorithm or of one of its broken variants, cut after ``most`` steps.

    >>> trace = run(Graph.from_arcs(["sa", "st", "at"]), "enumerate", Options(source=0))
    >>> trace.outputs
    [Bubble((0, 1, 2), (0, 2))]
    """
    _chosen(dict.fromkeys(METHODS), options.method, "method")
    chosen = variant_named(algorithm, variant) if variant else algorithm_named(algorithm)
    return record(*chosen.start(graph, options), most)


def _chosen(choices: Mapping[str, Any], name: str, what: str) -> Any:
    if name not in choices:
        remedy = f"Choose one of {', '.join(choices)}." if choices else "It has none."
        raise OptionError(f"There is no {what} {name!r}. {remedy}")
    return choices[name]

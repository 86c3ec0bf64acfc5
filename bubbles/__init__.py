"""Bubbles and superbubbles in directed graphs.

The names here are the public API. They take networkx digraphs or files, and give bubbles, pandas
frames and networkx digraphs. Each loads on first use, so that a command pays only for its own.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from bubbles.core.version import VERSION

__version__ = VERSION

_NAMES = {
    "algorithms.generators.sums": ["UndefinedSumError"],
    "api.algorithms": [
        "BubbleGenerator",
        "Count",
        "Ends",
        "Twin",
        "bubble_ends",
        "bubble_frame",
        "bubble_sum",
        "count_bubbles",
        "count_or_bound",
        "decompose",
        "enumerate_bubbles",
        "generator",
        "superbubbles",
        "twinned_graph",
    ],
    "api.animation": ["Animation", "animate"],
    "api.diagnosis": ["CheckResult", "Explanation", "RepairResult", "check", "explain", "repair"],
    "api.events": ["de_bruijn_graph", "draw_event", "find_events", "splice_graph", "suppa_events"],
    "api.plots": ["draw_reads"],
    "api.parts": ["extract"],
    "api.graphs": ["as_graph", "read_graph", "to_networkx", "write_graph"],
    "api.maps": ["GraphMap", "draw_map"],
    "api.pictures": ["Picture", "draw"],
    "api.sequences": ["next_steps", "spell_walk", "write_fasta"],
    "api.sites": ["alleles", "draw_site", "sites", "write_sites"],
    "core.bubble": ["Bubble"],
    "core.decomposition": ["Decomposition"],
    "core.errors": [
        "BubblesError",
        "InputError",
        "LimitError",
        "NotABubbleError",
        "OptionError",
        "UnknownVertexError",
        "WorkerError",
    ],
    "core.graph": ["Graph"],
    "core.parallel": ["Workers"],
}
_HOMES = {name: module for module, names in _NAMES.items() for name in names}
__all__ = [
    "Animation",
    "Bubble",
    "BubbleGenerator",
    "BubblesError",
    "CheckResult",
    "Count",
    "Decomposition",
    "Ends",
    "Explanation",
    "Graph",
    "GraphMap",
    "InputError",
    "LimitError",
    "NotABubbleError",
    "OptionError",
    "Picture",
    "RepairResult",
    "Twin",
    "UndefinedSumError",
    "UnknownVertexError",
    "WorkerError",
    "Workers",
    "alleles",
    "animate",
    "as_graph",
    "bubble_ends",
    "bubble_frame",
    "bubble_sum",
    "check",
    "count_bubbles",
    "count_or_bound",
    "de_bruijn_graph",
    "decompose",
    "draw",
    "draw_event",
    "draw_map",
    "draw_reads",
    "draw_site",
    "enumerate_bubbles",
    "explain",
    "extract",
    "find_events",
    "generator",
    "next_steps",
    "read_graph",
    "repair",
    "sites",
    "spell_walk",
    "splice_graph",
    "superbubbles",
    "suppa_events",
    "to_networkx",
    "twinned_graph",
    "write_fasta",
    "write_graph",
    "write_sites",
]

if TYPE_CHECKING:
    from bubbles.algorithms.counting.count import Count
    from bubbles.algorithms.generators.sums import UndefinedSumError
    from bubbles.api.algorithms import (
        BubbleGenerator,
        Ends,
        Twin,
        bubble_ends,
        bubble_frame,
        bubble_sum,
        count_bubbles,
        count_or_bound,
        decompose,
        enumerate_bubbles,
        generator,
        superbubbles,
        twinned_graph,
    )
    from bubbles.api.animation import Animation, animate
    from bubbles.api.diagnosis import CheckResult, Explanation, RepairResult, check, explain, repair
    from bubbles.api.events import (
        de_bruijn_graph,
        draw_event,
        find_events,
        splice_graph,
        suppa_events,
    )
    from bubbles.api.graphs import as_graph, read_graph, to_networkx, write_graph
    from bubbles.api.maps import GraphMap, draw_map
    from bubbles.api.parts import extract
    from bubbles.api.pictures import Picture, draw
    from bubbles.api.plots import draw_reads
    from bubbles.api.sequences import next_steps, spell_walk, write_fasta
    from bubbles.api.sites import alleles, draw_site, sites, write_sites
    from bubbles.core.bubble import Bubble
    from bubbles.core.decomposition import Decomposition
    from bubbles.core.errors import (
        BubblesError,
        InputError,
        LimitError,
        NotABubbleError,
        OptionError,
        UnknownVertexError,
        WorkerError,
    )
    from bubbles.core.graph import Graph
    from bubbles.core.parallel import Workers
else:

    def __getattr__(name: str) -> Any:
        if name not in _HOMES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]

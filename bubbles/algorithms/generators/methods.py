"""The four bubble generators by name, and their unions."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from bubbles.algorithms.bubble_stream import Batch, Detail
from bubbles.algorithms.generators.base import Generator, SeenBubbles
from bubbles.algorithms.generators.lower_bound import generator_lower_bound
from bubbles.algorithms.generators.shortest_paths import ShortestPathGenerator
from bubbles.algorithms.generators.trees import TreeGenerator
from bubbles.core.bubble import Bubble
from bubbles.core.errors import OptionError
from bubbles.core.generator_methods import METHODS
from bubbles.core.graph import Graph
from bubbles.core.parallel import HERE, Workers


def build_generator(graph: Graph, method: str, seed: int = 0) -> Generator:
    """The generator of one method. Only scan-first search uses the seed."""
    if method not in METHODS:
        raise OptionError(f"There is no method {method!r}. Choose one of {', '.join(METHODS)}.")
    return ShortestPathGenerator(graph) if method == "sp" else TreeGenerator(graph, method, seed)


def build_generators(graph: Graph, methods: Sequence[str], seeds: Sequence[int]) -> list[Generator]:
    """One generator for each distinct method, and for scan-first search one for each seed."""
    if not methods or not seeds:
        raise OptionError("Give at least one method and one seed.")
    return [
        build_generator(graph, method, seed)
        for method in dict.fromkeys(methods)
        for seed in (dict.fromkeys(seeds) if method == "sfs" else [0])
    ]


def union(generators: Sequence[Generator]) -> Generator:
    """Each bubble of any of these generators of one graph, once."""
    return generators[0] if len(generators) == 1 else _Union(generators)


def statistics_rows(
    generators: Sequence[Generator], workers: Workers = HERE
) -> list[dict[str, str | int | float | None]]:
    """A row for each generator, and one for the union of several. All have one ``lower_bound``."""
    listed = [*generators, union(generators)] if len(generators) > 1 else generators
    bound = generator_lower_bound(generators[0].graph)
    return [
        {"method": each.label, **each.statistics(workers).row(), "lower_bound": bound}
        for each in listed
    ]


class _Union(Generator):
    def __init__(self, generators: Sequence[Generator]) -> None:
        self.graph = generators[0].graph
        self.label = "+".join(generator.label for generator in generators)
        # Nothing of the last one is remembered, so the one that can be huge comes last.
        self._parts = sorted(generators, key=lambda part: isinstance(part, ShortestPathGenerator))

    def batches(self, detail: Detail, workers: Workers = HERE) -> Iterator[Batch]:
        seen = SeenBubbles()
        for index, part in enumerate(self._parts, 1):
            for batch in part.batches(Detail.LEGS, workers):
                yield seen.new_rows(batch, range(batch.count), remember=index < len(self._parts))

    def __contains__(self, bubble: Bubble[int]) -> bool:
        return any(bubble in part for part in self._parts)

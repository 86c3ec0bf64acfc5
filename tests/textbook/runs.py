"""Graphs and traces for the tests of the textbook and the player."""

from functools import cache
from pathlib import Path

from bubbles import formats
from bubbles.algorithms.generators.methods import build_generator
from bubbles.core.generator_methods import METHODS
from bubbles.textbook.catalogue import ALGORITHMS, Options, run

SAMPLES = Path(__file__).parents[2] / "sample_graphs"
#: Graphs with the cases of a decomposition that random ones seldom have.
RARE_SPLITS = (
    "r>a a>b a>c b>c c>a",
    "a>b b>c c>a a>c c>b b>a",
    "b>c b>d b>a c>a d>a d>c",
    "s>a a>b b>t s>d d>f f>t a>f",
)


@cache
def sample_graphs():
    paths = sorted([*SAMPLES.glob("*.txt"), *SAMPLES.glob("*.gfa")])
    return {path.stem: formats.read(path).graph for path in paths}


def every_trace(graph, most=1500):
    """One of each algorithm, method and variant."""
    bubbles = list(build_generator(graph, "sp"))
    bubble = max(bubbles, key=lambda bubble: sum(bubble.lengths), default=None)
    for name, algorithm in ALGORITHMS.items():
        for method in METHODS if "method" in algorithm.takes else METHODS[:1]:
            for variant in ("", *algorithm.variants):
                yield run(graph, name, Options(0, method, 1, bubble), variant, most)

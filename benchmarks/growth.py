"""How cost grows with the input, the length of a list, and the number of workers."""

from __future__ import annotations

import re
from itertools import permutations
from pathlib import Path

import numpy as np

from benchmarks.measure import BUBBLES, compare, print_header, print_row, run, typical
from benchmarks.shapes import Inputs
from bubbles.algorithms.bubble_stream import COUNT, END, Sink
from bubbles.algorithms.enumeration.blocking import blocking_search, new_blocking
from bubbles.algorithms.enumeration.listing import BubbleFilter, scope_of
from bubbles.core.arrays import ints, longs
from bubbles.core.graph import Graph

SIZES = 100_000, 1_000_000
FULL_SIZES = *SIZES, 10_000_000
MOST_GROWTH = 12
_WORKS = [
    ("superbubbles", "chain"),
    ("superbubbles", "nesting"),
    ("superbubbles", "giant"),
    ("superbubbles", "pangenome GFA"),
    ("check", "chain"),
    ("check", "giant"),
    ("check --repair pop", "chain assembly"),
    ("check --repair pop", "nesting assembly"),
    ("check --repair merge", "runs assembly"),
    ("generator --stats", "giant"),
    ("generator --method sfs --count", "giant"),
    ("generator --method sp", "chain"),
    ("enumerate", "chain"),
]


def report(inputs: Inputs, runs: int, only: str) -> None:
    sizes = FULL_SIZES if inputs.full else SIZES
    names = (f"{size:,} vertices" for size in sizes)
    print_header("Command", "Shape", *names, f"Steepest step: time, memory (≤ {MOST_GROWTH})")
    for work, shape in _WORKS:
        if not re.search(only, f"{work} {shape}"):
            continue
        commands = [[*BUBBLES, *work.split(), _input(inputs, shape, size)] for size in sizes]
        run(commands[1])
        turns = [[run(command) for command in commands] for _ in range(runs)]
        costs = [typical(same) for same in zip(*turns, strict=True)]
        figures = np.array(costs, float)
        time, memory = (figures[1:] / figures[:-1]).max(axis=0)
        print_row([f"`{work}`", shape, *costs, f"{time:.1f}, {memory:.1f}"])


def _input(inputs: Inputs, shape: str, size: int) -> Path:
    name, _, form = shape.partition(" ")
    if form == "assembly":
        return inputs.assembly(name, size)
    return inputs.gfa(name, size) if form else inputs.edge_list(name, size)


def _complete(inputs: Inputs, size: int) -> Path:
    path = inputs.folder / f"complete-{size}.txt"
    path.write_text("".join(f"{u} {v}\n" for u, v in permutations(range(size), 2)))
    return path


def report_streaming(inputs: Inputs, _runs: int, _only: str) -> None:
    print_header("Bubbles listed from a complete digraph on 20 vertices", "Cost")
    listing = [*BUBBLES, "enumerate", _complete(inputs, 20), "--limit"]
    run([*listing, 10**6])
    for limit in 10**6, 10**7:
        print_row([f"{limit:,}", run([*listing, limit])])
    print_header("Random digraph, one source", "Most steps between outputs ÷ (n + m)")
    for size in 100, 1000, 10_000:
        print_row([f"n = {size:,}, m ≈ {3 * size:,}", f"{_longest_delay(size):.1f}"])


def report_workers(inputs: Inputs, runs: int, _only: str) -> None:
    print_header("Counting a complete digraph on 10 vertices", "Ours", "One process", "Time ratio")
    count = [*BUBBLES, "enumerate", _complete(inputs, 10), "--count"]
    found = compare(lambda: run([*count, "--workers", 2]), lambda: run(count), runs)
    print_row(["`--workers 2`", found.ours, found.theirs, f"{found.ratio:.2f}"])


def _longest_delay(size: int, outputs: int = 2000) -> float:
    """Step the kernel by itself, since a batch would hide the gaps."""
    arcs = np.random.default_rng(size).integers(size, size=(2, 3 * size))
    graph = Graph.from_arrays(map(str, range(size)), *arcs)
    scope = scope_of(graph, BubbleFilter(source=int(graph.out_degrees.argmax())))
    state, sink = new_blocking(scope), Sink(COUNT, 0, ints(0), ints(0), longs(3))
    state.cursor[END] = len(scope.sources)
    longest = gap = listed = 0
    while listed < outputs and (work := blocking_search.sized(0)(scope, state, sink, 1)):
        gap += work
        longest = max(longest, gap)
        if sink.used[0] > listed:
            gap, listed = 0, listed + 1
    return longest / (size + graph.arc_count)

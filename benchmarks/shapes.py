"""Large inputs of several shapes, written on demand."""

from __future__ import annotations

import os
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv

import bubbles
from bubbles.core.arrays import Array

Arcs = tuple[Array, Array]


class MissingError(Exception):
    """A peer or a data file that a row needs is not there."""


def real(relative: str) -> Path:
    if "BUBBLES_DATA" not in os.environ:
        raise MissingError("BUBBLES_DATA is not set")
    return Path(os.environ["BUBBLES_DATA"], relative)


def _repeated(tails: list[int] | Array, heads: list[int] | Array, step: int, size: int) -> Arcs:
    shifts = step * np.arange(size // step)[:, None]
    return (shifts + tails).ravel(), (shifts + heads).ravel()


def chain(size: int) -> Arcs:
    """Bubbles of four vertices, end to end."""
    return _repeated([0, 0, 1, 2], [1, 2, 3, 3], 3, size)


def nesting(size: int) -> Arcs:
    """Superbubbles inside one another, half as many as vertices."""
    tails, heads = _repeated([0, 0, 3], [1, 2, 1], 2, size - 2)
    return np.append(tails, size - 2), np.append(heads, size - 1)


def runs(size: int) -> Arcs:
    """Bubbles whose legs are unbranched runs of four vertices, end to end."""
    return _repeated([0, 1, 2, 3, 4, 0, 5, 6, 7, 8], [1, 2, 3, 4, 9, 5, 6, 7, 8, 9], 9, size)


def giant(size: int) -> Arcs:
    """One strongly connected component: a ring of bubbles, with random arcs across."""
    tails, heads = chain(size)
    across = np.random.default_rng(0).integers(heads.max(), size=(2, size // 10))
    across = across[:, across[0] != across[1]]
    return np.r_[tails, heads.max(), across[0]], np.r_[heads, 0, across[1]]


def pangenome(size: int) -> Arcs:
    """Copies of the forward strand of the DRB1 pangenome graph, end to end."""
    graph = bubbles.as_graph(real("graphs/DRB1-3123.gfa"))
    forward = (graph.tails % 2 == 0) & (graph.heads % 2 == 0)
    step = graph.vertex_count // 2
    tails, heads = graph.tails[forward] // 2, graph.heads[forward] // 2
    return _repeated(np.append(tails, step - 1), np.append(heads, step), step, size)


SHAPES: dict[str, Callable[[int], Arcs]] = {
    "chain": chain,
    "nesting": nesting,
    "giant": giant,
    "pangenome": pangenome,
}


@dataclass(frozen=True)
class Inputs:
    folder: Path
    #: Whether to measure the rows that take many minutes each.
    full: bool = False

    def edge_list(self, shape: str, size: int, *, text_names: bool = False) -> Path:
        path = self.folder / f"{shape}-{size}{'-text' if text_names else ''}.txt"
        if not path.exists():
            ends = [pa.array(column) for column in SHAPES[shape](size)]
            if text_names:
                ends = [pc.binary_join_element_wise("unitig_", pc.cast(e, "str"), "") for e in ends]
            _append(path, " ", *ends)
        return path

    def gfa(self, shape: str, size: int) -> Path:
        path = self.folder / f"{shape}-{size}.gfa"
        if not path.exists():
            tails, heads = (column + 1 for column in SHAPES[shape](size))
            _append(path, "\t", "S", np.arange(1, max(tails.max(), heads.max()) + 1), "ACGTACGT")
            _append(path, "\t", "L", tails, "+", heads, "+", "0M")
        return path

    def assembly(self, shape: str, size: int) -> Path:
        """A GFA file with overlaps, in which a third of the segments have a low coverage."""
        path = self.folder / f"{shape}-{size}-assembly.gfa"
        if not path.exists():
            tails, heads = (SHAPES | {"runs": runs})[shape](size)
            names = np.arange(max(tails.max(), heads.max()) + 1)
            coverages = np.where(names % 3 == 2, "DP:f:2", "DP:f:30")
            _append(path, "\t", "S", names, "ACGTTTAC", coverages)
            _append(path, "\t", "L", tails, "+", heads, "+", "2M")
        return path


def _append(path: Path, delimiter: str, *columns: Any) -> None:
    rows = len(columns[1])
    filled = [pa.repeat(column, rows) if isinstance(column, str) else column for column in columns]
    options = pyarrow.csv.WriteOptions(
        include_header=False, delimiter=delimiter, quoting_style="none"
    )
    with path.open("ab") as file:
        pyarrow.csv.write_csv(
            pa.table(filled, names=list(map(str, range(len(filled))))), file, options
        )

"""What is wrong with a graph, why two vertices are no superbubble, and repairs."""

from __future__ import annotations

import os
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any, Literal

import pandas as pd

from bubbles import formats
from bubbles.algorithms.superbubbles.scan import Superbubbles
from bubbles.api.graphs import GraphLike, Nodes, options_from, to_networkx
from bubbles.core.bubble import Bubble
from bubbles.core.graph import Graph
from bubbles.diagnosis.checks.checkup import MOST_CASES, check_graph, checkup_lines, checkup_record
from bubbles.diagnosis.checks.repairing import RepairOptions, repair_kind, vertices_named
from bubbles.diagnosis.explain import Explainer
from bubbles.diagnosis.popping import LONGEST_POPPED
from bubbles.diagnosis.tips import LONGEST_TIP_BASES
from bubbles.diagnosis.wording import verdict_lines, verdict_record

_FINDING_COLUMNS = ["severity", "kind", "line", "count", "message", "effect", "vertices"]


@dataclass(frozen=True, eq=False, repr=False)
class _Printable:
    """A result that reads as a report, when printed and in a notebook."""

    _text: str

    def __repr__(self) -> str:
        return self._text


@dataclass(frozen=True, eq=False, repr=False)
class CheckResult(_Printable):
    """What :func:`check` gives. Printed, it is the command's report."""

    format: str | None  #: None if no file was read
    vertices: int
    arcs: int
    superbubbles: int
    #: One row a case, the gravest first. ``count`` is the number of cases of its kind in all.
    findings: pd.DataFrame


@dataclass(frozen=True, eq=False, repr=False)
class Explanation(_Printable):
    """What :func:`explain` gives. Printed, it is the command's answer."""

    entrance: Any
    exit: Any  #: None for a vertex without neighbours
    superbubble: bool
    #: One row a witness: its ``kind``, ``vertices``, ``count`` of that kind, and ``message``.
    reasons: pd.DataFrame
    #: Two disjoint paths from the entrance to the exit, if there are any.
    bubble: Bubble[Any] | None
    #: Otherwise, the first vertex that every path crosses, if there is one.
    cut_vertex: Any


@dataclass(frozen=True, eq=False, repr=False)
class RepairResult(_Printable):
    """What :func:`repair` gives. Printed, it says what changed."""

    #: A networkx digraph, or a ``Graph`` if one was given.
    graph: Any
    gained: list[tuple[Any, Any]]
    lost: list[tuple[Any, Any]]
    #: None if the graph has no lengths.
    bases_removed: int | None
    paths_removed: list[str]


def check(
    graph: GraphLike,
    *,
    idle_arcs: bool = False,
    max_cases: int = MOST_CASES,
    format: str | None = None,
    encoding: str | None = None,
    delimiter: str | None = None,
    header: bool | None = None,
    columns: Sequence[str | int] | None = None,
    skip_lines: int = 0,
    sheet: str | int | None = None,
    gene: str | None = None,
    undirected: Literal["both", "forward"] | None = None,
    parallel_arcs: Literal["merge", "split"] = "merge",
    doubled: bool | None = None,
    lean: bool = False,
    keeps_tags: bool = True,
) -> CheckResult:
    """Say what looks wrong. Only a path gives line numbers and faults of the file itself.

    - ``graph``: a graph, or the path of a file.
    - ``idle_arcs``: add the arcs on no bubble and no cycle, which can take more than linear time.
    - ``max_cases``: the most cases to list of each kind.

    The other keywords say how to read a file. One that is left as None is found from the file.

    - ``format``: the file's format, such as ``gfa`` or ``edges``.
    - ``encoding``: the encoding of its text, such as ``cp1251``.
    - ``delimiter``: one character, or ``tab``, ``space``, ``comma``, ``semicolon`` or ``arrow``.
    - ``header``: whether the first row of a table names its columns.
    - ``columns``: those of the tail, the head and perhaps the weight, by name or by number from 1.
    - ``skip_lines``: how many lines at the top to leave out.
    - ``sheet``: the sheet of a workbook, by name or by number from 1.
    - ``gene``: in an annotation, the one gene whose splice graph is wanted.
    - ``undirected``: an undirected edge becomes arcs ``both`` ways, or one arc ``forward``.
    - ``parallel_arcs``: ``merge`` the repeats of an arc, or ``split`` each with a vertex.
    - ``doubled``: whether ``name+`` and ``name-`` are the two strands of one segment.
    - ``lean``: save memory by reading only names, arcs and strands, with no line numbers.
    - ``keeps_tags``: with False, save memory by dropping the tags of a GFA file.

    >>> import networkx as nx
    >>> check(nx.DiGraph([(1, 2), (2, 2)])).findings.loc[0, ["kind", "vertices"]].tolist()
    ['self-loop', [2]]
    """
    options = options_from(
        format=format,
        encoding=encoding,
        delimiter=delimiter,
        header=header,
        columns=columns,
        skip_lines=skip_lines,
        sheet=sheet,
        gene=gene,
        undirected=undirected,
        parallel_arcs=parallel_arcs,
        doubled=doubled,
        lean=lean,
        keeps_tags=keeps_tags,
    )
    report = None
    if isinstance(graph, str | os.PathLike):
        graph, report = formats.read(graph, options._replace(salvage=True, validate=True))
    elif chosen := options.chosen():
        raise TypeError(f"These options need a file to read: {', '.join(chosen)}")
    nodes = Nodes(graph)
    checkup = check_graph(nodes.graph, report, idle_arcs=idle_arcs, most_cases=max_cases)
    record = checkup_record(checkup)
    findings = pd.DataFrame(record["findings"], columns=_FINDING_COLUMNS).astype({"line": "Int64"})
    cases = (case for finding in checkup.findings for case in finding.cases)
    findings["vertices"] = pd.Series([nodes.many(case.vertices) for case in cases], dtype=object)
    counts = {name: record[name] for name in ("format", "vertices", "arcs", "superbubbles")}
    return CheckResult("\n".join(checkup_lines(checkup)), findings=findings, **counts)


def explain(graph: GraphLike, entrance: Hashable, exit: Hashable | None = None) -> Explanation:
    """Say why two vertices are or are not a superbubble, with a witness for each reason.

    - ``graph``: a graph, or the path of a file.
    - ``entrance``: the first vertex.
    - ``exit``: the second. Without it, explain the superbubble around the first, or its nearest
      miss.

    >>> import networkx as nx
    >>> answer = explain(nx.DiGraph([(1, 2), (1, 3), (2, 3), (4, 2)]), 2)
    >>> answer.entrance, answer.exit, answer.reasons[["kind", "vertices"]].to_numpy().tolist()
    (1, 3, [['enters', [4, 2]]])
    """
    nodes = Nodes(graph)
    verdict = Explainer(nodes.graph).explain(nodes.number(entrance), nodes.optional(exit))
    record = verdict_record(nodes.graph, verdict)
    rows = [
        row | {"vertices": nodes.many(reason.vertices)}
        for row, reason in zip(record["reasons"], verdict.reasons, strict=True)
    ]
    kind, paths, cut = verdict.two_paths
    return Explanation(
        "\n".join(verdict_lines(record)),
        nodes.node(verdict.entrance),
        None if verdict.exit is None else nodes.node(verdict.exit),
        verdict.is_superbubble,
        pd.DataFrame(rows, columns=["kind", "vertices", "count", "message"]),
        Bubble(*map(nodes.many, paths)) if kind == "bubble" else None,
        None if cut is None else nodes.node(cut),
    )


def repair(
    graph: GraphLike,
    kind: str,
    *,
    max_tip: int = LONGEST_TIP_BASES,
    min_coverage: float | None = None,
    max_pop: int = LONGEST_POPPED,
    pop_haplotypes: bool = False,
    vertices: Iterable[Hashable] | None = None,
) -> RepairResult:
    """Make one kind of repair in a new graph, and list the superbubbles gained and lost.

    - ``graph``: a graph, or the path of a file.
    - ``kind``: a kind of finding (``similar-names``, ``self-loop``, ``tip`` or ``idle-arc``), or
      ``low-coverage``, ``pop``, ``merge``, ``drop`` or ``keep``.
    - ``max_tip``: the most bases that a tip adds.
    - ``min_coverage``: for ``low-coverage``, the least coverage that stays.
    - ``max_pop``: ``pop`` leaves a bubble if a way has more bases than this between its ends.
    - ``pop_haplotypes``: also pop where the second way has half the best one's coverage or more.
    - ``vertices``: those to ``drop``, or to ``keep`` alone. A segment needs no strand.

    >>> import networkx as nx
    >>> result = repair(nx.DiGraph([(1, 2), (2, 2)]), "self-loop")
    >>> list(result.graph.edges), result.gained
    ([(1, 2)], [(1, 2)])
    """
    import networkx as nx

    nodes = Nodes(graph)
    chosen = None
    if vertices is not None:
        names = [vertices] if isinstance(vertices, str) else map(str, vertices)
        chosen = vertices_named(nodes.graph, names)
    options = RepairOptions(max_tip, min_coverage, max_pop, pop_haplotypes, chosen)
    (repaired, gained, lost, paths, bases), message = repair_kind(nodes.graph, kind, options)
    # A merged vertex is a new one, so its name stands for it.
    old_nodes = nodes.many(repaired.vertices)
    kept = [
        node if str(node) == name else name
        for node, name in zip(old_nodes, repaired.graph.names, strict=True)
    ]
    result: Any = repaired.graph
    if not isinstance(graph, Graph):
        result = nx.relabel_nodes(to_networkx(result), dict(zip(result.names, kept, strict=True)))
    return RepairResult(
        message, result, _pairs(kept, gained), _pairs(nodes.nodes, lost), bases, paths
    )


def _pairs(nodes: Sequence[Any], found: Superbubbles) -> list[tuple[Any, Any]]:
    pairs = zip(found.entrance.tolist(), found.exit.tolist(), strict=True)
    return [(nodes[entrance], nodes[exit]) for entrance, exit in pairs]

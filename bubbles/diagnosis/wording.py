"""A verdict in sentences, and as the record that commands and the public API give."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import TYPE_CHECKING, Any

from bubbles.core.graph import Graph
from bubbles.core.words import counted, vertex_name

if TYPE_CHECKING:
    from bubbles.diagnosis.explain import Verdict
    from bubbles.diagnosis.witnesses import Reason

_LONGEST_PATH = 9


def vertex_count(count: int) -> str:
    return counted(count, "vertex", "vertices")


def path_text(graph: Graph, path: Sequence[int]) -> str:
    if len(path) <= _LONGEST_PATH:
        return " → ".join(vertex_name(graph, vertex) for vertex in path)
    ends = path_text(graph, path[:3]), path_text(graph, path[-3:])
    return f" → ({len(path) - 6:,} more) → ".join(ends)


def pair_text(graph: Graph, entrance: int, exit_: int) -> str:
    return f"⟨{vertex_name(graph, entrance)}, {vertex_name(graph, exit_)}⟩"


def headline(graph: Graph, verdict: Verdict) -> str:
    if verdict.exit is None:
        alone = vertex_name(graph, verdict.entrance)
        return f"{alone} has no neighbour, so it lies in no superbubble."
    pair = pair_text(graph, verdict.entrance, verdict.exit)
    size = vertex_count(len(verdict.between))
    if verdict.asked is None:
        if verdict.is_weak:
            return f"{pair} is only a weak superbubble."
        if verdict.reasons:
            return f"{pair} is not a superbubble."
        return f"{pair} is a superbubble of {size}."
    asked = vertex_name(graph, verdict.asked)
    if verdict.is_superbubble:
        verb = {verdict.entrance: "opens", verdict.exit: "closes"}.get(verdict.asked, "lies in")
        return f"{asked} {verb} the superbubble {pair}, of {size}."
    fault = "only a weak superbubble" if verdict.is_weak else "not a superbubble"
    return f"The nearest miss for {asked} is {pair}, which is {fault}."


def reason_text(graph: Graph, verdict: Verdict, reason: Reason) -> str:
    s = vertex_name(graph, verdict.entrance)
    t = "" if verdict.exit is None else vertex_name(graph, verdict.exit)
    first = vertex_name(graph, reason.vertices[0])
    last = vertex_name(graph, reason.vertices[-1])
    match reason.kind:
        case "unreachable":
            return f"No path leads from {s} to {t}."
        case "tip" if reason.vertices[0] == verdict.entrance:
            return f"{s} is a dead end: no arc leaves it."
        case "tip":
            return f"{first} is a dead end: {s} reaches it, and no arc leaves it."
        case "leaves":
            return f"The arc {first} → {last} leaks out: {last} has no way to {t} that avoids {s}."
        case "enters":
            return f"The arc {first} → {last} leaks in: {s} has no way to {first} that avoids {t}."
        case "cycle" if len(reason.vertices) == 1:
            return f"{first} has a self-loop, and a superbubble holds no cycle."
        case "cycle":
            cycle = path_text(graph, [*reason.vertices, reason.vertices[0]])
            return f"{cycle} is a cycle, and a superbubble holds none."
        case "weak":
            return f"The arc {t} → {s} leads from the exit back to the entrance."
    return f"{first} is a nearer exit: ⟨{s}, {first}⟩ is a superbubble already."


def two_paths_text(graph: Graph, verdict: Verdict) -> str:
    kind, paths, cut = verdict.two_paths
    if kind == "bubble":
        return f"Two disjoint paths join them: {' and '.join(path_text(graph, p) for p in paths)}."
    if cut is not None:
        return f"No two disjoint paths join them: every path crosses {vertex_name(graph, cut)}."
    if kind == "lone-arc":
        return f"No two disjoint paths join them: {path_text(graph, paths[0])} is a lone arc."
    return "No two disjoint paths join them: there is no path at all."


def hints(graph: Graph, verdict: Verdict) -> list[str]:
    """What else may have caused the user's surprise."""
    found = []
    if verdict.meant is not None:
        found.append(f"Did you mean {pair_text(graph, *verdict.meant)}?")
    if verdict.is_weak:
        found.append("Weak superbubbles are listed only on request.")
    if graph.mirror is not None and verdict.exit is not None and verdict.is_superbubble:
        mirrored = int(graph.mirror[verdict.exit]), int(graph.mirror[verdict.entrance])
        if mirrored[0] == verdict.entrance:
            found.append("It is a hairpin: it ends on the other strand of its own entrance.")
        else:
            pair = pair_text(graph, *mirrored)
            found.append(f"On the other strand it is {pair}. Lists hold one of the two by default.")
    return found


def verdict_record(graph: Graph, verdict: Verdict) -> dict[str, Any]:
    """The verdict with names for numbers, ready for JSON."""
    (kind, paths, cut) = verdict.two_paths
    site = verdict.site
    return {
        "entrance": graph.names[verdict.entrance],
        "exit": None if verdict.exit is None else graph.names[verdict.exit],
        "superbubble": verdict.is_superbubble,
        "size": len(verdict.between),
        "message": headline(graph, verdict),
        "reasons": [
            {
                "kind": reason.kind,
                "vertices": graph.names_of(reason.vertices),
                "count": reason.total,
                "message": reason_text(graph, verdict, reason),
            }
            for reason in verdict.reasons
        ],
        "two_paths": {
            "kind": kind,
            "legs": [graph.names_of(leg) for leg in paths] if kind == "bubble" else [],
            "cut_vertex": None if cut is None else graph.names[cut],
            "message": two_paths_text(graph, verdict),
        },
        "hints": hints(graph, verdict),
        "site": site
        and {
            "start": graph.names[site.start],
            "end": graph.names[site.end],
            "kind": site.kind,
            "message": site.message,
        },
    }


def verdict_lines(record: dict[str, Any]) -> Iterator[str]:
    if record["site"]:
        yield record["site"]["message"]
    yield record["message"]
    for kind, group in groupby(record["reasons"], lambda reason: reason["kind"]):
        reasons = list(group)
        yield from (f"  {kind}: {reason['message']}" for reason in reasons)
        if more := reasons[0]["count"] - len(reasons):
            yield f"  {kind}: and {more:,} more."
    if record["exit"] is not None:
        yield record["two_paths"]["message"]
    yield from record["hints"]

"""Decide whether a pair is a superbubble, and change one arc so that it becomes one."""

from __future__ import annotations

import random
from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import pairwise, permutations
from typing import NamedTuple

from bubbles.core.errors import OptionError
from bubbles.core.graph import Graph
from bubbles.core.words import listed
from bubbles.diagnosis.explain import Explainer, Verdict
from bubbles.diagnosis.wording import pair_text, path_text, reason_text
from bubbles.drawing.routing import routed
from bubbles.drawing.scene import Arc, Ends, Point, Scene
from bubbles.teaching.exercises.exercise import Given, Marks, Option, PickOne, Problem
from bubbles.teaching.exercises.small_graphs import flow_graph, plain_scene
from bubbles.textbook.definitions import is_weak_superbubbloid
from bubbles.textbook.searching import breadth_first

# In a drawn graph, the pair is always s and t, between x and y.
_NAMES = "xsabcdty"
_S = _NAMES.index("s")
_T = _NAMES.index("t")
_PAIR = _S, _T
_INTERIOR = "abcd"
_ANSWERS = {
    "yes": "Yes, it is one",
    "leak": "No: a path gets in or out sideways, or ends inside",
    "cycle": "No: its interior holds a cycle",
    "weak": "No: it is only a weak one",
    "not-minimal": "No: it has a nearer exit",
}
_WHY_NOT = {
    "leak": "Every path from s goes on to t, and every path to t comes by way of s.",
    "cycle": "Its interior holds no cycle.",
    "weak": "No arc leads from t straight back to s.",
    "not-minimal": "No vertex before t is the exit of a superbubble from s.",
}
_YES = (
    "The vertices that {s} reaches without passing {t} are just those that reach {t} without "
    "passing {s}. They hold no cycle, and no nearer vertex is an exit."
)
#: Seeds in a row go through these answers, in an order that changes with each round.
_ROUND = "yes", "yes", "leak", "leak", "cycle", "weak", "not-minimal"
_MOST_REPAIRS = 4


class _Change(NamedTuple):
    action: str
    arc: Ends
    #: The graph's arcs afterwards.
    arcs: list[Ends]


def decide_a_pair(rng: random.Random, seed: int) -> Problem | None:
    number, turn = divmod(seed, len(_ROUND))
    wanted = random.Random(number).sample(_ROUND, len(_ROUND))[turn]
    graph = _drawn(rng)
    verdict = _verdict(graph, _PAIR)
    if _answers(verdict) != {wanted}:
        return None
    marks = _witnesses(verdict)
    why = _why(graph, verdict)
    options = [
        Option(label, name == wanted, why, marks=marks)
        if name in (wanted, "yes")
        else Option(label, False, f"{_WHY_NOT[name]} {why}", marks=marks)
        for name, label in _ANSWERS.items()
    ]
    return Problem(
        graph,
        "Is ⟨s, t⟩ a superbubble? If not, what stands in the way?",
        "Choose one answer.",
        _scene(graph, _PAIR),
        PickOne(options),
        [f"{_ANSWERS[wanted]}.", why],
        marks,
    )


def pair_on(given: Given) -> Iterator[Problem]:
    """Several things may be in the way at once here, so the answer is just yes or no."""
    graph = given.graph
    verdict = _verdict(graph, given.pair)
    marks = _witnesses(verdict)
    why = _why(graph, verdict)
    yes = Option(_ANSWERS["yes"], verdict.is_superbubble, why, marks=marks)
    no = Option("No, it is not", not verdict.is_superbubble, why, marks=marks)
    yield Problem(
        graph,
        f"Is {pair_text(graph, *given.pair)} a superbubble?",
        "Choose one answer.",
        _scene(graph, given.pair, given.positions),
        PickOne([yes, no]),
        [f"{yes.label if yes.is_right else no.label}.", why],
        marks,
    )


def repair_a_pair(rng: random.Random, seed: int) -> Problem | None:
    graph = _drawn(rng)
    verdict = _verdict(graph, _PAIR)
    if verdict.is_superbubble or verdict.is_weak:
        return None
    if not 0 < sum(_is_superbubble(change.arcs) for change in _changes(graph)) <= _MOST_REPAIRS:
        return None
    return _repair(graph, _PAIR, _scene(graph, _PAIR))


def repair_on(given: Given) -> Iterator[Problem]:
    yield _repair(given.graph, given.pair, _scene(given.graph, given.pair, given.positions))


def _repair(graph: Graph, pair: Ends, scene: Scene) -> Problem:
    name = pair_text(graph, *pair)
    verdict = _verdict(graph, pair)
    if verdict.is_superbubble:
        raise OptionError(f"{name} is a superbubble already. Give another pair.")
    options = [_option(graph, pair, scene, change) for change in _changes(graph)]
    repairs = [option for option in options if option.is_right]
    if not repairs:
        raise OptionError(f"No change of one arc makes {name} a superbubble. Give another pair.")
    ways = listed((f"{each.group.lower()} {each.label}" for each in repairs), "or")
    return Problem(
        graph,
        f"{name} is not a superbubble. Remove, reverse or add one arc, so that it becomes one.",
        "Choose what to do. Then pick the arc, or the two ends of a new one.",
        scene,
        PickOne(options),
        [
            f"{ways[0].upper()}{ways[1:]}.",
            f"As it stands, this is in the way. {_why(graph, verdict)}",
        ],
        repairs[0].marks or Marks(),
    )


def _drawn(rng: random.Random) -> Graph:
    """A DAG from s to t with one more arc, which may spoil it or only seem to."""
    inside = flow_graph(rng, f"s{_INTERIOR}t", 7)
    arcs = [(inside.names[u], inside.names[v]) for u, v in inside.arcs()]
    early, late = sorted(rng.sample(_INTERIOR, 2))
    extras = (
        ("x", early),
        (late, "y"),
        (late, early),
        ("t", "s"),
        ("y", "x"),
        ("y", "s"),
        ("x", "y"),
    )
    return Graph.from_arcs([("x", "s"), *arcs, ("t", "y"), rng.choice(extras)], _NAMES)


def _changes(graph: Graph) -> Iterator[_Change]:
    arcs = list(graph.arcs())
    for arc in arcs:
        yield _Change("Remove", arc, [other for other in arcs if other != arc])
    for arc in arcs:
        yield _Change("Reverse", arc, [other if other != arc else arc[::-1] for other in arcs])
    for tail, head in permutations(range(graph.vertex_count), 2):
        if (tail, head) not in arcs:
            yield _Change("Add", (tail, head), [*arcs, (tail, head)])


def _is_superbubble(arcs: list[Ends]) -> bool:
    """A quick test by the definition, for the many graphs that are drawn and not used."""
    successors = {v: [head for tail, head in arcs if tail == v] for v in range(len(_NAMES))}

    def closes(exit: int) -> bool:
        inside = {*breadth_first(successors, _S, {exit}), exit}
        return is_weak_superbubbloid(successors, _S, exit, inside)

    nearer = breadth_first(successors, _S, {_T}).keys() - {_S}
    return (_T, _S) not in arcs and closes(_T) and not any(map(closes, nearer))


def _option(graph: Graph, pair: Ends, scene: Scene, change: _Change) -> Option:
    action, arc, arcs = change
    changed = Graph.from_arcs(map(graph.names_of, arcs), graph.names)
    verdict = _verdict(changed, pair)
    outcome = "is" if verdict.is_superbubble else "is still not"
    reason = f"Then {pair_text(graph, *pair)} {outcome} a superbubble. {_why(changed, verdict)}"
    if action == "Add":
        marks = Marks(added=_arrow(scene, arc))
    elif action == "Reverse":
        marks = Marks(arcs={arc: "removed"}, added=_arrow(scene, (arc[1], arc[0])))
    else:
        marks = Marks(arcs={arc: "removed"})
    return Option(path_text(graph, arc), verdict.is_superbubble, reason, arc, action, marks)


def _arrow(scene: Scene, arc: Ends) -> Arc:
    """A new arc that keeps clear of the vertices, and of the arc that runs the other way."""
    places = [(v.x, v.y) for v in scene.vertices]
    widths = [v.width for v in scene.vertices]
    opposite = [each[:2] for each in scene.arcs if each[:2] == arc[::-1]]
    return Arc(*arc, "added", curve=routed(places, widths, [arc, *opposite])[0])


def _verdict(graph: Graph, pair: Ends) -> Verdict:
    if pair[0] == pair[1]:
        raise OptionError("The entrance and the exit must differ. Give another pair.")
    return Explainer(graph).pair(*pair)


def _answers(verdict: Verdict) -> set[str]:
    kinds = {reason.kind for reason in verdict.reasons}
    return {kind if kind in _ANSWERS else "leak" for kind in kinds} or {"yes"}


def _why(graph: Graph, verdict: Verdict) -> str:
    """One witness of each kind."""
    firsts = {reason.kind: reason for reason in reversed(verdict.reasons)}
    texts = [reason_text(graph, verdict, reason) for reason in reversed(firsts.values())]
    assert verdict.exit is not None, "a pair was asked about"
    s, t = graph.names_of([verdict.entrance, verdict.exit])
    return " ".join(texts) or _YES.format(s=s, t=t)


def _witnesses(verdict: Verdict) -> Marks:
    if verdict.is_superbubble:
        interior = set(verdict.between.tolist()) - {verdict.entrance, verdict.exit}
        return Marks(dict.fromkeys(interior, "interior"))
    reasons = verdict.reasons
    cycles = [(*r.vertices, r.vertices[0]) for r in reasons if r.kind == "cycle"]
    arcs = [r.arc for r in reasons if r.arc] + [arc for ring in cycles for arc in pairwise(ring)]
    vertices = [r.vertices[0] for r in reasons if r.kind in ("tip", "not-minimal")]
    return Marks(dict.fromkeys(vertices, "fault"), dict.fromkeys(arcs, "fault"))


def _scene(graph: Graph, pair: Ends, positions: Mapping[int, Point] | None = None) -> Scene:
    entrance, exit = pair
    scene = plain_scene(graph, positions).styled({entrance: "entrance", exit: "exit"})
    return replace(scene, legend=())

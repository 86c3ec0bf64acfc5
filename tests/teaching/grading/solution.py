"""A student's program, by the definitions: ``solution.py ALGORITHM [FAULT] GRAPH``."""

import os
import sys
import time
from itertools import combinations, permutations


def bubbles(arcs):
    paths = list(arcs)
    for path in paths:
        paths += [(*path, v) for u, v in arcs if u == path[-1] and v not in path]
    paths = [path for path in paths if len(set(path)) == len(path)]
    for p, q in combinations(paths, 2):
        if (p[0], p[-1]) == (q[0], q[-1]) and not set(p[1:-1]) & set(q):
            yield f"{','.join(p)} {','.join(q)}"


def reach(arcs, start, barrier=None):
    seen = [start]
    for vertex in seen:
        seen += {v for u, v in arcs if u == vertex != barrier and v not in seen}
    return set(seen)


def superbubbles(arcs, weak):
    sealed = {}
    for s, t in permutations({v for arc in arcs for v in arc}, 2):
        inside = reach(arcs, s, t)
        inner = [arc for arc in arcs if inside >= set(arc) and arc != (t, s)]
        matches = t in inside and inside == reach([arc[::-1] for arc in arcs], t, s)
        if matches and not any(u in reach(inner, v) for u, v in inner):
            sealed[s, t] = inside
    for (s, t), inside in sealed.items():
        if (weak or (t, s) not in arcs) and not any((s, v) in sealed for v in inside - {t}):
            yield f"{s} {t}"


if __name__ == "__main__":
    algorithm, *fault, path = sys.argv[1:]
    with open(path) as lines:
        arcs = [(tail, head) for tail, head in map(str.split, lines)]
    has_cycle = any(u in reach(arcs, v) for u, v in arcs)
    if fault == ["crash"] and has_cycle:
        raise RecursionError("round and round\nvertex: \x1b[31mred\nx y")
    if fault == ["abort"]:
        os.kill(os.getpid(), 9)
    if fault == ["hang"]:
        time.sleep(60)
    while fault == ["flood"]:
        print("s t\n" * 1000)
    found = bubbles(arcs) if algorithm == "enumerate" else superbubbles(arcs, fault == ["weak"])
    print(*found, sep="\r\n")

"""The definitions, applied by exhaustive search. Nothing here shares code with the product."""

from itertools import combinations, pairwise

from bubbles.core.bubble import Bubble


def successor_lists(graph):
    return [graph.successors(vertex) for vertex in range(graph.vertex_count)]


def simple_paths(graph, source):
    successors = successor_lists(graph)
    paths = [(source,)]
    for path in paths:
        paths += [(*path, head) for head in successors[path[-1]] if head not in path]
    return paths


def bubbles(graph):
    """Every non-degenerate bubble."""
    found = set()
    for source in range(graph.vertex_count):
        by_target = {}
        for path in simple_paths(graph, source)[1:]:
            by_target.setdefault(path[-1], []).append(path)
        for paths in by_target.values():
            for one, other in combinations(paths, 2):
                if set(one[1:-1]).isdisjoint(other):
                    found.add(Bubble(one, other))
    return found


def cycles(graph):
    return {
        Bubble([source], (*path, source))
        for source in range(graph.vertex_count)
        for path in simple_paths(graph, source)
        if source in graph.successors(path[-1])
    }


def span(generator, everything):
    """All that sums reach from ``generator``, where each sum must be one of ``everything``."""
    allowed = {bubble.arcs: bubble for bubble in everything}
    reached = [bubble.arcs for bubble in generator]
    known = set(reached)
    for index, one in enumerate(reached):
        for other in reached[:index]:
            if (total := one ^ other) in allowed and total not in known:
                known.add(total)
                reached.append(total)
    return {allowed[arcs] for arcs in known}


def shortest_path_generator(graph):
    """The bubbles that meet both conditions of Theorem 1 in Acuña et al. (2017)."""
    shortest = {}
    for source in range(graph.vertex_count):
        for path in sorted(simple_paths(graph, source), key=lambda path: (len(path), path)):
            shortest.setdefault((source, path[-1]), path)
    best = set(shortest.values())

    def qualifies(bubble):
        short, long = sorted(bubble.legs, key=lambda leg: (len(leg), leg))
        if bubble.is_degenerate:
            ring = long[:-1]
            return any(ring[turn:] + ring[:turn] in best for turn in range(len(ring)))
        return short in best and long[:-1] in best

    return set(filter(qualifies, bubbles(graph) | cycles(graph)))


def reach(neighbours, start, barrier=None):
    """What ``start`` reaches without passing through ``barrier``."""
    seen = [start]
    for vertex in seen:
        if vertex != barrier:
            seen += [other for other in neighbours[vertex] if other not in seen]
    return set(seen)


def is_acyclic(arcs):
    while arcs:
        heads = {head for _, head in arcs}
        rest = {arc for arc in arcs if arc[0] in heads}
        if rest == arcs:
            return False
        arcs = rest
    return True


def superbubbloids(graph):
    """``{(s, t): (vertices, weak)}``, weak ones included."""
    forward = successor_lists(graph)
    backward = [graph.predecessors(vertex) for vertex in range(graph.vertex_count)]
    arcs = set(graph.arcs())
    found = {}
    for s in range(graph.vertex_count):
        for t in reach(forward, s) - {s}:
            inside = reach(forward, s, t)
            if inside == reach(backward, t, s):
                induced = {arc for arc in arcs if inside.issuperset(arc)}
                if is_acyclic(induced - {(t, s)}):
                    found[s, t] = frozenset(inside), (t, s) in arcs
    return found


def superbubbles(graph, weak=False):
    """``{(s, t): (vertices, weak)}`` for the minimal superbubbloids."""
    loids = superbubbloids(graph)
    return {
        (s, t): (inside, is_weak)
        for (s, t), (inside, is_weak) in loids.items()
        if (weak or not is_weak) and not any((s, near) in loids for near in inside - {s, t})
    }


def mirror_image(graph, bubble):
    return Bubble(*([int(graph.mirror[vertex]) for vertex in leg[::-1]] for leg in bubble.legs))


def is_bubble_of(graph, bubble):
    one, other = bubble.legs
    walk = one + other[1:-1]
    return (
        (one[0], one[-1]) == (other[0], other[-1])
        and one != other
        and len(set(walk)) == len(walk)
        and all(
            head in graph.successors(tail) for leg in bubble.legs for tail, head in pairwise(leg)
        )
    )

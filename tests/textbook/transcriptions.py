"""Each listing of the player, transcribed line for line. Nothing here shares the product's code.

A comment that starts with ``#|`` is a line of the listing, and the code under it does what that
line says and no more. ``# name|`` is a line that only the variant or method of that name has, and
``# > name`` stands for the lines of another function. Where a listing leaves a choice open, ``rng``
makes it.
"""

import math
from contextlib import suppress
from itertools import pairwise

from bubbles.core.bubble import Bubble
from tests import brute_force

ORIGIN, SINK = "origin", "sink"


def build(graph, s):
    #| BUILD(G, s)
    n = graph.vertex_count
    arcs = list(graph.arcs())
    #| give each vertex v a twin v̅
    vertices = range(2 * n)
    #| for each arc u → v: add v̅ → u̅
    arcs += [(v + n, u + n) for u, v in arcs]
    #| remove the arcs into s, and out of s̅
    arcs = [(u, v) for u, v in arcs if v != s and u != s + n]
    #| for each v but s: add the swap arc v → v̅
    arcs += [(v, v + n) for v in range(n) if v != s]
    #| add the arc s̅ → s
    arcs.append((s + n, s))
    #| this is G′ₛ
    return {v: [head for tail, head in arcs if tail == v] for v in vertices}


class PushedTwiceError(Exception):
    pass


def cycle_search(graph, s, variant=""):
    """The bubbles, and for each stack in turn the statuses just after its push."""
    n, out = graph.vertex_count, build(graph, s)
    status, waiting = dict.fromkeys(out, "free"), {v: [] for v in out}
    stack, bubbles, pushes = [], [], {}

    #| CYCLE(v)
    def cycle(v):
        if v in stack:
            raise PushedTwiceError
        twin, calls = (v + n) % (2 * n), []
        has_swap = v < n and twin in out[v]
        #| push v, and block it
        stack.append(v)
        status[v] = "blocked"
        pushes[tuple(stack)] = dict(status)
        # no-twinning| leave v̅ as it is
        #| if v has a swap arc and v̅ is free: twin v̅
        if variant != "no-twinning" and has_swap and status[twin] == "free":
            status[twin] = "twinned"
        # twin-first| if v̅ is twinned: CYCLE(v̅); if now free, twin it
        if variant == "twin-first" and status[twin] == "twinned":
            calls.append(cycle(twin))
            if status[twin] == "free":
                status[twin] = "twinned"
        #| for each arc v → w but the swap arc:
        for w in out[v]:
            if has_swap and w == twin:
                continue
            # pruning| for each non-swap arc that Proposition 2 allows:
            if variant == "pruning" and stack[-2:] == [v - n, v] and not stack[-3] > w - n:
                continue
            #| if w is the goal: OUTPUT the cycle
            if w == s + n:
                output()
                calls.append(True)
            #| else if w is free: CYCLE(w)
            elif status[w] == "free":
                calls.append(cycle(w))
        if variant == "twin-first":
            # twin-first| if v̅ is twinned: free it
            if status[twin] == "twinned":
                status[twin] = "free"
        elif variant == "no-twinning":
            # no-twinning| if v has a swap arc and v̅ is free: CYCLE(v̅)
            if has_swap and status[twin] == "free":
                calls.append(cycle(twin))
        #| if v̅ is twinned: CYCLE(v̅)
        elif status[twin] == "twinned":
            calls.append(cycle(twin))
        #| if any call above found a cycle: UNBLOCK(v)
        if any(calls):
            unblock(v)
        # no-blocking| else: free v all the same
        elif variant == "no-blocking":
            status[v] = "free"
        #| else: add v to B(w), for each v → w
        else:
            for w in out[v]:
                waiting[w].append(v)
        #| pop v
        stack.pop()
        return any(calls)

    #| UNBLOCK(v)
    def unblock(v):
        #| free v
        status[v] = "free"
        #| empty B(v): UNBLOCK each blocked w in it
        emptied, waiting[v] = waiting[v], []
        for w in emptied:
            if status[w] == "blocked":
                unblock(w)

    #| OUTPUT: fold the cycle into two legs
    def output():
        first = [v for v in stack if v < n]
        second = [s, *reversed([v - n for v in stack if v >= n])]
        #| keep them if the first leaves s by the earlier arc
        keep = out[s].index(first[1]) < out[s].index(second[1])
        if variant == "no-twinning":
            # no-twinning| keep them if disjoint, and the first is the earlier
            keep = keep and set(first[1:-1]).isdisjoint(second)
        if variant == "pruning":
            # pruning| keep them, unless they are one arc
            keep = first != second
        if keep:
            bubbles.append(Bubble(first, second))

    with suppress(PushedTwiceError):
        cycle(s)
    return bubbles, pushes


def each_bubble_once(graph, s):
    n, out = graph.vertex_count, build(graph, s)
    status, waiting, bubbles = dict.fromkeys(out, "free"), {v: [] for v in out}, []
    without_s = {v: [w for w in graph.successors(v) if w != s] for v in range(n)}
    stack = []

    #| BUBBLES(s): push s, and block it
    def search():
        stack.append(s)
        status[s] = "blocked"
        #| for each arc s → a, in order:
        for place, a in enumerate(out[s], 1):
            #| remove the arc a̅ → s̅ for good
            out[a + n].remove(s + n)
            #| if in G, without s, no path from a meets
            #| one from a later arc's end: skip a
            reach = brute_force.reach(without_s, a)
            if not any(reach & brute_force.reach(without_s, b) for b in out[s][place:]):
                continue
            #| else: free all but s, empty all B-lists,
            status.update(dict.fromkeys(out.keys() - {s}, "free"))
            waiting.update({v: [] for v in out})
            #| and call CYCLE(a)
            cycle(a)

    #| CYCLE(v)
    def cycle(v):
        twin, calls = (v + n) % (2 * n), []
        #| push v, and block it
        stack.append(v)
        status[v] = "blocked"
        #| if v has a swap arc and v̅ is free: twin v̅
        if v < n and status[twin] == "free":
            status[twin] = "twinned"
        #| for each arc v → w but the swap arc:
        for w in (w for w in out[v] if w != v + n):
            #| if w is the goal: OUTPUT the cycle
            if w == s + n:
                output()
                calls.append(True)
            #| else if w is free: CYCLE(w)
            elif status[w] == "free":
                calls.append(cycle(w))
        #| if v̅ is twinned: CYCLE(v̅)
        if status[twin] == "twinned":
            calls.append(cycle(twin))
        #| if any call above found a cycle: UNBLOCK(v)
        if any(calls):
            unblock(v)
        #| else: add v to B(w), for each v → w
        else:
            for w in out[v]:
                waiting[w].append(v)
        #| pop v
        stack.pop()
        return any(calls)

    #| UNBLOCK(v)
    def unblock(v):
        #| free v
        status[v] = "free"
        #| empty B(v): UNBLOCK each blocked w in it
        emptied, waiting[v] = waiting[v], []
        for w in emptied:
            if status[w] == "blocked":
                unblock(w)

    #| OUTPUT: fold the cycle into two legs
    def output():
        second = [s, *reversed([v - n for v in stack if v >= n])]
        bubbles.append(Bubble([v for v in stack if v < n], second))

    search()
    return bubbles


def johnson(graph, s):
    blocked, waiting = set(), {v: [] for v in range(graph.vertex_count)}
    stack, cycles = [], []

    #| CYCLE(v)
    def cycle(v):
        found = False
        #| push v, and block it
        stack.append(v)
        blocked.add(v)
        #| for each arc v → w:
        for w in graph.successors(v):
            #| if w is the goal: output the cycle
            if w == s:
                cycles.append(Bubble([s], [*stack, s]))
                found = True
            #| else if w is free: CYCLE(w)
            elif w not in blocked:
                found |= cycle(w)
        #| if any line above found a cycle: UNBLOCK(v)
        if found:
            unblock(v)
        #| else: add v to B(w), for each v → w
        else:
            for w in graph.successors(v):
                waiting[w].append(v)
        #| pop v
        stack.pop()
        return found

    #| UNBLOCK(v)
    def unblock(v):
        #| free v
        blocked.remove(v)
        #| empty B(v): UNBLOCK each blocked w in it
        emptied, waiting[v] = waiting[v], []
        for w in emptied:
            if w in blocked:
                unblock(w)

    cycle(s)
    return cycles


def components(graph):
    successors = brute_force.successor_lists(graph)
    reach = [brute_force.reach(successors, v) for v in range(graph.vertex_count)]
    found = {tuple(sorted(u for u in reach[v] if v in reach[u])) for v in range(len(reach))}
    return sorted(found)


def path_to(tree, v):
    return (v,) if tree[v] is None else (*path_to(tree, tree[v]), v)


def from_ancestor(tree, one, other):
    paths = path_to(tree, one), path_to(tree, other)
    ancestor = [v for v in paths[0] if v in paths[1]][-1]
    return [path[path.index(ancestor) :] for path in paths]


def tree_generator(graph, method, priority):
    """The bubbles and the trees. ``priority`` stands for the random choice of scan-first search."""
    covered, bubbles, trees = set(), [], []

    #| GENERATOR(G)
    def generator():
        #| take a root from each root component
        roots = [
            part[0]
            for part in components(graph)
            if not any(u not in part and v in part for u, v in graph.arcs())
        ]
        #| for each root r: start a tree at r, GROW(r)
        for r in roots:
            trees.append({r: None})
            (grow_deep if method == "dfs" else grow_by_scans)(trees[-1], r)
            #| all that the tree holds is now covered
            covered.update(trees[-1])

    # dfs| GROW(u)
    def grow_deep(tree, u):
        # dfs| for each arc u → v:
        for v in graph.successors(u):
            # dfs| if v is new to the tree: add u → v, GROW(v)
            if v not in tree:
                tree[v] = u
                grow_deep(tree, v)
            # dfs| else: CLOSE(u → v)
            else:
                close(tree, u, v)
        # dfs| u is done

    # bfs sfs| GROW(r)
    def grow_by_scans(tree, r):
        # bfs sfs| put r on the frontier; until that is empty:
        frontier = [r]
        while frontier:
            # bfs| take the oldest vertex u off the frontier
            # sfs| take a random vertex u off the frontier
            u = frontier[0] if method == "bfs" else min(frontier, key=priority)
            frontier.remove(u)
            # bfs sfs| for each arc u → v:
            for v in graph.successors(u):
                # bfs sfs| if v is new to the tree: add u → v,
                if v not in tree:
                    tree[v] = u
                    # bfs sfs| and put v on the frontier
                    frontier.append(v)
                # bfs sfs| else: CLOSE(u → v)
                else:
                    close(tree, u, v)

    #| CLOSE(u → v)
    def close(tree, u, v):
        #| w is the lowest common ancestor of u and v
        to_u, to_v = from_ancestor(tree, u, v)
        w = to_u[0]
        #| the tree paths from w and u → v are a bubble
        bubble = Bubble(to_v, (*to_u, v))
        #| if w is covered: drop it
        if w in covered:
            return
        #| else: output it
        bubbles.append(bubble)

    generator()
    return bubbles, trees


def breadth_first_tree(graph, s):
    tree, queue = {s: None}, [s]
    for u in queue:
        for v in sorted(set(graph.successors(u)) - tree.keys()):
            tree[v] = u
            queue.append(v)
    return tree


def shortest_path_generator(graph):
    #| GENERATOR(G)
    bubbles = []
    #| for each vertex s:
    for s in range(graph.vertex_count):
        #| grow the tree of the shortest paths from s
        tree = breadth_first_tree(graph, s)
        #| for each other arc u → t, with u in the tree:
        for u, t in [(u, t) for u, t in graph.arcs() if u in tree and tree[t] != u]:
            #| p is the tree path to t
            p = path_to(tree, t)
            #| q is the tree path to u, and then u → t
            q = (*path_to(tree, u), t)
            #| if p and q begin with the same arc: reject
            if len(p) > 1 and p[1] == q[1]:
                continue
            #| else if q is a cycle already output: reject
            if q[0] == q[-1] and Bubble(p, q) in bubbles:
                continue
            #| else: output the bubble (p, q)
            bubbles.append(Bubble(p, q))
    return bubbles


def stretch(path, start, end):
    first = path.index(start)
    return path[first : path.index(end, first) + 1]


def rotations(cycle):
    ring = cycle.legs[1][:-1]
    return [ring[turn:] + ring[: turn + 1] for turn in range(len(ring))]


def as_bubble(graph, arcs):
    (bubble,) = (
        b for b in brute_force.bubbles(graph) | brute_force.cycles(graph) if b.arcs == arcs
    )
    return bubble


def split(graph, bubble, chord):
    """The first half. The other is what it leaves of the sum."""
    x, y = chord[0], chord[-1]
    #| if the chord's ends x, y lie in that order on a leg:
    for leg in bubble.legs:
        if x in leg and y in leg and leg.index(x) < leg.index(y):
            #| B′ is the chord, and that leg from x to y
            return Bubble(chord, stretch(leg, x, y))
    #| else if B is a cycle:
    if bubble.is_degenerate:
        #| B′ is the chord, and the cycle from x to y
        ring = next(ring for ring in rotations(bubble) if ring[0] == x)
        return Bubble(chord, stretch(ring, x, y))
    #| else: B′ is the chord, one leg up to x,
    p, q = next((p, q) for p, q in (bubble.legs, bubble.legs[::-1]) if x in p and y in q)
    #| and the other leg up to y
    return Bubble(stretch(p, p[0], x) + chord[1:], stretch(q, q[0], y))


def decompose_over_trees(graph, trees, bubble):
    """The leaves."""
    #| DECOMPOSE(B)
    #| take the first tree that holds B's source
    tree = next(tree for tree in trees if bubble.source in tree)
    #| if B has just one non-tree arc: output B; stop
    if sum(tree[v] != u for u, v in bubble.arcs) == 1:
        return [bubble]
    #| find a leg with a vertex, past the source, that no
    legs = [[v for v in leg[1:] if (tree[v], v) not in bubble.arcs] for leg in bubble.legs]
    #| tree arc of B enters: y is its last such vertex
    tried = [next(filter(None, legs))[-1]]

    #| climb from y; if that meets B, first at x,
    def climb(y):
        path = path_to(tree, y)
        met = [u for u in path[:-1] if u in bubble.vertices]
        #| then the tree path from x to y is a chord
        return met and stretch(path, met[-1], y)

    #| if not, try B's source as y (in a cycle, try
    #| each vertex that no tree arc of B enters)
    tried = legs[1] if bubble.is_degenerate else [*tried, bubble.source]
    chord = next(filter(None, map(climb, tried)), None)
    if chord:
        # > split
        half = split(graph, bubble, chord)
    else:
        #| with no chord, take the first two y that were tried:
        x, y = tried[:2]
        #| B′ is their tree paths, from where those part,
        to_x, to_y = from_ancestor(tree, x, y)
        #| and B's path from the second y to the first
        ways = rotations(bubble) if bubble.is_degenerate else bubble.legs
        way = next(way for way in ways if way[0] == y and x in way)
        half = Bubble(to_x, to_y + stretch(way, y, x)[1:])
    #| B″ is B Δ B′, so that B = B′ Δ B″
    halves = half, as_bubble(graph, bubble.arcs ^ half.arcs)
    #| DECOMPOSE(B′), and DECOMPOSE(B″)
    return [leaf for half in halves for leaf in decompose_over_trees(graph, trees, half)]


def decompose_over_paths(graph, bubble):
    """The leaves."""

    def shortest(start, end):
        return path_to(breadth_first_tree(graph, start), end)

    #| DECOMPOSE(B), from s to t
    s, t = bubble.source, bubble.target
    #| if B is a cycle, made of a shortest path and
    #| one arc back: output B; stop
    if s == t and any(ring[:-1] == shortest(ring[0], ring[-2]) for ring in rotations(bubble)):
        return [bubble]
    #| p is the shortest path from s to t
    p = shortest(s, t)
    #| if p is a leg, and the other leg ends with u → t:
    if p in bubble.legs:
        other = bubble.legs[1 - bubble.legs.index(p)]
        #| let p be the shortest path from s to u
        p = shortest(s, other[-2])
        #| if p lies on that other leg: output B; stop
        if p == other[:-1]:
            return [bubble]
    #| p first leaves B at x, and next meets it at y:
    x = next(u for u, v in pairwise(p) if (u, v) not in bubble.arcs)
    y = next(v for v in p[p.index(x) + 1 :] if v in bubble.vertices)
    #| that stretch of p is a chord
    # > split
    half = split(graph, bubble, stretch(p, x, y))
    #| B″ is B Δ B′, so that B = B′ Δ B″
    halves = half, as_bubble(graph, bubble.arcs ^ half.arcs)
    #| DECOMPOSE(B′), and DECOMPOSE(B″)
    return [leaf for half in halves for leaf in decompose_over_paths(graph, half)]


def depth_first(arcs):
    """The reverse postorder and the back arcs. Only vertices of the part take positions."""
    order, path, back = [], [], []

    def visit(u):
        path.append(u)
        heads = [v for tail, v in arcs if tail == u and v != SINK]
        for v in reversed(heads) if u == ORIGIN else heads:
            if v in path:
                back.append((u, v))
            elif v not in order:
                visit(v)
        order.insert(0, path.pop())

    visit(ORIGIN)
    return order[1:], back


def augmented(graph, part):
    arcs = [(u, v) for u, v in graph.arcs() if u in part and v in part]
    for v in part:
        #| origin → v if v has no arc in, or one from outside
        if not graph.predecessors(v) or not set(graph.predecessors(v)) <= set(part):
            arcs.append((ORIGIN, v))
        #| v → sink if v has no arc out, or one to outside
        if not graph.successors(v) or not set(graph.successors(v)) <= set(part):
            arcs.append((v, SINK))
    return arcs


def parts(graph):
    #| SUPERBUBBLES(G)
    #| for each cyclic component, and the acyclic rest:
    cyclic = [c for c in components(graph) if len(c) > 1 or c[0] in graph.successors(c[0])]
    rest = [v for v in range(graph.vertex_count) if not any(v in c for c in cyclic)]
    return [(part, part is not rest) for part in (*cyclic, rest) if part]


def superbubbles(graph, rng):
    """``{(entrance, exit): weak}``."""
    n, found = graph.vertex_count, {}
    # > parts
    for part, _ in parts(graph):
        # > augmented
        arcs = augmented(graph, part)
        before_sink = [u for u, v in arcs if v == SINK]
        has_way_in = any(u == ORIGIN for u, _ in arcs)
        skipped = None
        #| if only the sink has an arc, from some u:
        if before_sink and not has_way_in:
            u = rng.choice(before_sink)
            #| origin → a successor of u in this part
            arcs.append((ORIGIN, rng.choice([v for v in graph.successors(u) if v in part])))
        #| if neither has: cut the part open at an r that is
        elif not has_way_in:
            #| interior to no superbubble; skip ⟨r, r′⟩ later
            every = brute_force.superbubbles(graph, weak=True)
            interior = {v for ends, (inside, _) in every.items() for v in inside - set(ends)}
            r = rng.choice([v for v in part if v not in interior])
            arcs = [(u, r + n if v == r else v) for u, v in arcs] + [(ORIGIN, r), (r + n, SINK)]
            skipped = r, r + n
        #| DFS from the origin; number in reverse postorder
        rng.shuffle(arcs)
        order, back = depth_first(arcs)
        #| back arc u → v: make it u → sink, origin → v
        for u, v in back:
            arcs.remove((u, v))
            arcs += [(u, SINK), (ORIGIN, v)]
        #| SCAN
        # > scan
        for entrance, *_, exit in scan(arcs, order):
            if (entrance, exit) != skipped:
                found[entrance % n, exit % n] = entrance % n in graph.successors(exit % n)
    return found


def scan(arcs, order):
    """The intervals. Its callers look for the arc that makes one weak."""
    #| SCAN: note each OutParent and OutChild
    place = {ORIGIN: -1, SINK: math.inf} | {v: k for k, v in enumerate(order)}
    out_parent = [min((place[u] for u, w in arcs if w == v), default=-1) for v in order]
    out_child = [max((place[w] for u, w in arcs if u == v), default=math.inf) for v in order]
    exits, intervals = [], []

    def run():
        #| for k from the last position down:
        for k in reversed(range(len(order))):
            #| if OutChild(k) = k + 1: push k + 1 as an exit,
            if out_child[k] == k + 1:
                #| with OutParent(k + 1) as its least parent
                exits.append({"at": k + 1, "least": out_parent[k + 1]})
            #| while the top exit is before OutChild(k): POP
            while exits and exits[-1]["at"] < out_child[k]:
                pop()
            #| if the top exit's least parent is k:
            if exits and exits[-1]["least"] == k:
                #| output ⟨k, exit⟩, weak if G has exit → k; POP
                # sung| if FILTER passes ⟨k, exit⟩: output it; POP
                intervals.append(order[k : exits[-1]["at"] + 1])
                pop()
            #| lower the top's least parent to OutParent(k)
            if exits:
                exits[-1]["least"] = min(exits[-1]["least"], out_parent[k])

    #| POP: take the top exit off, and lower the
    def pop():
        old = exits.pop()
        #| new top's least parent to that of the old
        if exits:
            exits[-1]["least"] = min(exits[-1]["least"], old["least"])

    run()
    return intervals


def sung(graph):
    """The pairs. The copies of v are v + n and v + 2n."""
    n, found = graph.vertex_count, set()
    for part, is_cyclic in parts(graph):
        arcs = augmented(graph, part)
        # sung| if the origin has no arc: origin → the first vertex
        if not any(u == ORIGIN for u, _ in arcs):
            arcs.append((ORIGIN, part[0]))
        order, back = depth_first(arcs)
        # sung| if the part is cyclic: DOUBLE it, and DFS anew
        if is_cyclic:
            arcs = doubled(arcs, back, n)
            entered = {v for _, v in arcs}
            arcs += [(ORIGIN, v + 2 * n) for v in part if v + 2 * n not in entered]
            order, _ = depth_first(arcs)
        # > scan
        intervals = scan(arcs, order)
        passing = [each for each in intervals if not is_cyclic or passes(each, intervals, n)]
        found |= {(each[0] % n, each[-1] % n) for each in passing}
    # > doubled
    # > passes
    return found


def doubled(arcs, back, n):
    # sung| DOUBLE: make two copies, without back arcs
    inner = [(u, v) for u, v in arcs if u != ORIGIN and v != SINK]
    copies = [(u + 2 * n, v + 2 * n) for u, v in inner if (u, v) not in back]
    # sung| each back arc leads from copy 1 to copy 2
    copies += [(u + n, v + (2 * n if (u, v) in back else n)) for u, v in inner]
    # sung| arcs from the origin enter copy 1 only,
    copies += [(ORIGIN, v + n) for u, v in arcs if u == ORIGIN]
    # sung| and arcs to the sink leave copy 2 only
    return copies + [(u + 2 * n, SINK) for u, v in arcs if v == SINK]


def passes(interval, intervals, n):
    # sung| FILTER: it holds no vertex twice, and it spans
    if len({v % n for v in interval}) < len(interval):
        return False
    # sung| both copies, or is in copy 1 and was in copy 2
    copies = {v // n for v in interval}
    return copies == {1, 2} or {v + n for v in interval} in map(set, intervals)


def count_with_pebbles(graph):
    #| COUNT(G)
    w, total, order, seen = {}, 0, [], set()

    def search(v):
        if v not in seen:
            seen.add(v)
            for x in graph.successors(v):
                search(x)
            order.insert(0, v)

    #| order the vertices so that arcs lead forwards
    for v in range(graph.vertex_count):
        search(v)
    #| drop any arc that still leads back
    out = {v: [x for x in graph.successors(v) if order.index(x) > order.index(v)] for v in order}
    #| for each vertex v, in that order:
    for place, v in enumerate(order):
        #| add W{v, v} to the total
        total += w.get(frozenset([v]), 0)
        #| for each later w with W{v, w} > 0, and arc v → x:
        for later in order[place + 1 :]:
            for x in out[v]:
                #| add W{v, w} to W{x, w}
                tips = frozenset([x, later])
                w[tips] = w.get(tips, 0) + w.get(frozenset([v, later]), 0)
        #| for each two arcs v → x and v → y:
        for tips in {frozenset([x, y]) for x in out[v] for y in out[v] if x != y}:
            #| add 1 to W{x, y}
            w[tips] = w.get(tips, 0) + 1
    #| output the total
    return total

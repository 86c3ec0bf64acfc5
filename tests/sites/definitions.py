"""Snarls, kinds and alleles straight from their definitions, and seeded graphs to try them on.

A vertex is a segment's strand, 2i or 2i + 1. It also names the side by which that strand is left.
"""

import random
from functools import cache
from itertools import pairwise, product

from bubbles.core.texts import reverse_complement
from bubbles.formats import read_bytes


def gfa(links, sequences=None, paths=None, overlap=0):
    """A graph from links such as ``1+>2-``. A segment without a given sequence is ``A``."""
    links = [link.split(">") for link in links.split()]
    sequences = sequences or {}
    names = dict.fromkeys([*sequences, *(end[:-1] for link in links for end in link)])
    lines = [f"S\t{name}\t{sequences.get(name, 'A')}" for name in names]
    lines += [f"L\t{a[:-1]}\t{a[-1]}\t{b[:-1]}\t{b[-1]}\t{overlap}M" for a, b in links]
    lines += [f"P\t{name}\t{steps}\t*" for name, steps in (paths or {}).items()]
    return read_bytes("\n".join([*lines, ""]).encode(), "test.gfa").graph


def random_graph(seed):
    """A line or ring that grows by bubbles, inversions, loops and tips, or else any few links."""
    rng = random.Random(seed)
    count = rng.randint(1, 7)
    if rng.random() < 0.2:
        links = [(rng.randrange(2 * count), rng.randrange(2 * count)) for _ in range(count + 2)]
    else:
        count = rng.randint(2, 3)
        links = list(pairwise(range(0, 2 * count, 2))) + [(2 * count - 2, 0)] * (rng.random() < 0.4)
        for _ in range(rng.randint(1, 6)):
            tail, head = link = rng.choice(links)
            new, other = 2 * count, 2 * count + 2
            through = [(tail, new), (new, head)]
            added, stays = rng.choice(
                [
                    (through, True),
                    (through, False),
                    ([*through, (tail, other), (other, head)], False),
                    ([(tail, new), (new, other), (other, head)], True),
                    ([*through, (tail, new ^ 1), (new ^ 1, head)], False),
                    ([*through, (new, new)], False),
                    ([(tail, new)], True),
                    ([(tail, tail ^ 1)], True),
                    ([(rng.randrange(2 * count), rng.randrange(2 * count))], True),
                ]
            )
            links = [each for each in links if stays or each != link] + added
            count = max(count, *(vertex // 2 + 1 for link in added for vertex in link))
    return _shuffled(rng, count, links)


def _shuffled(rng, count, links):
    """The graph under other names and strands, with random bases and random walks as paths."""
    numbers, flips = rng.sample(range(count), count), [rng.random() < 0.3 for _ in range(count)]
    names = [f"{numbers[v // 2]}{'+-'[v % 2 ^ flips[v // 2]]}" for v in range(2 * count)]
    arcs = sorted({*links, *((head ^ 1, tail ^ 1) for tail, head in links)})
    paths = {}
    for number in range(rng.choice([0, 1, 3])):
        walk = [rng.choice([0, 0, rng.randrange(2 * count)])]
        while len(walk) < 14 and (heads := [head for tail, head in arcs if tail == walk[-1]]):
            walk.append(rng.choice(heads))
        paths[f"p{number}"] = ",".join(names[vertex] for vertex in walk)
    sequences = {
        str(n): "".join(rng.choices("ACt", k=rng.choice([1, 1, 2, 9]))) for n in range(count)
    }
    return gfa(" ".join(f"{names[a]}>{names[b]}" for a, b in links), sequences, paths)


def nested_population(seed, path_names, lengths=(1, 1, 2, 4), copies=(1, 2, 2, 3), overlap=0):
    """Variants inside variants, and paths that choose freely. Some stop early, or run backwards.

    With an ``overlap``, each segment begins and ends with the same bases, on either strand.
    """
    rng = random.Random(seed)
    sequences = {}

    def segment():
        text = "".join(rng.choices("ACG", k=rng.choice(lengths)))
        shared = "AT" * (overlap // 2)
        sequences[str(len(sequences))] = shared + text + shared
        return [2 * len(sequences) - 2]

    def turned(walk):
        return [vertex ^ 1 for vertex in reversed(walk)]

    def chain(depth):
        """A function that draws a walk through a new chain of sites."""
        first = segment()
        if depth == 0:
            return lambda: first
        parts = [(site(depth - 1), segment()) for _ in range(rng.randint(1, 2))]
        return lambda: first + [vertex for draw, end in parts for vertex in draw() + end]

    def site(depth):
        one = chain(depth)
        match rng.choice(["either", "either", "optional", "repeat", "repeat", "inversion"]):
            case "either":
                other = chain(rng.randint(0, depth))
                return lambda: rng.choice([one, other])()
            case "optional":
                return lambda: rng.choice([one(), []])
            case "repeat":
                return lambda: [vertex for _ in range(rng.choice(copies)) for vertex in one()]
        return lambda: rng.choice([one(), turned(one())])

    def names(walk):
        return [f"{vertex // 2}{'+-'[vertex % 2]}" for vertex in walk]

    genome = chain(2)
    walks = [genome() for _ in path_names]
    links = {">".join(link) for walk in walks for link in pairwise(names(walk))}
    paths = {}
    for name, walk in zip(path_names, walks, strict=True):
        kept = walk[: rng.randint(1, len(walk))] if rng.random() < 0.15 else walk
        paths[name] = ",".join(names(turned(kept) if rng.random() < 0.3 else kept))
    return gfa(" ".join(sorted(links)), sequences, paths, overlap)


def reached(origins, neighbours):
    seen, stack = set(origins), list(origins)
    while stack:
        fresh = set(neighbours(stack.pop())) - seen
        seen |= fresh
        stack += fresh
    return seen


class Definitions:
    def __init__(self, graph):
        self.graph = graph
        self.vertices = range(graph.vertex_count)
        self.next = [graph.successors(vertex) for vertex in self.vertices]
        self.sequences = [text.upper() for text in graph.vertex_data["sequence"]]
        self.inside = cache(self._inside)
        self.bridges = {v // 2 for v in self.vertices if v ^ 1 not in self.sides(v, {v // 2})}

    def sides(self, side, cut):
        """The sides that are connected to this one once these segments are cut."""
        return reached([side], lambda s: [h ^ 1 for h in self.next[s]] + [s ^ (s // 2 not in cut)])

    def _inside(self, start, end):
        """The segments inside a separable pair, or None for any other pair."""
        cut = {start // 2, end // 2}
        sides = self.sides(start, cut)
        if len(cut) == 2 and end ^ 1 in sides and not {start ^ 1, end} & sides:
            return frozenset(side // 2 for side in sides) - cut
        return None

    def is_snarl(self, start, end):
        inside = self.inside(start, end)
        return inside is not None and not any(
            self.inside(start, z) is not None and self.inside(z, end) is not None
            for z in self.vertices
            if z // 2 in inside
        )

    def owed(self):
        """The snarls that must be listed, in both directions."""
        return {
            (start, end)
            for start, end in product(self.vertices, repeat=2)
            if self.is_snarl(start, end)
            and (self.is_ultrabubble(start, end) or self._avoids_bridges(start, end))
        }

    def _avoids_bridges(self, start, end):
        component = {side // 2 for side in self.sides(start, set())}
        return bool(component & self.bridges) and not self.inside(start, end) & self.bridges

    def strands(self, start, end):
        return [v for v in self.vertices if v // 2 in self.inside(start, end)]

    def onward(self, vertex, start, end):
        """What a walk can come to in one or more steps, without leaving the site."""
        return reached(self.next[vertex], lambda v: [] if v in (end, start ^ 1) else self.next[v])

    def has_tip(self, start, end):
        return any(not self.next[vertex] for vertex in self.strands(start, end))

    def is_ultrabubble(self, start, end):
        return not self.has_tip(start, end) and not any(
            {vertex, vertex ^ 1} & self.onward(vertex, start, end)
            for vertex in [start, end ^ 1, *self.strands(start, end)]
        )

    def text(self, walk):
        return "".join(self.sequences[vertex] for vertex in walk[1:-1])

    def walks(self, start, end):
        if start == end:
            return [[end]]
        return [[start, *rest] for head in self.next[start] for rest in self.walks(head, end)]

    def crossings(self, path, start, end):
        """Each crossing as its first step, its last, and its text from start to end."""
        steps = self.graph.paths[path].tolist()
        stops = [
            place for place, vertex in enumerate(steps) if vertex // 2 in (start // 2, end // 2)
        ]
        for first, last in pairwise(stops):
            text = self.text(steps[first : last + 1])
            if (steps[first], steps[last]) == (start, end):
                yield first, last, text
            elif (steps[first], steps[last]) == (end ^ 1, start ^ 1):
                yield first, last, reverse_complement(text)

    def alleles(self, start, end):
        """Over all walks of an ultrabubble, and otherwise over the crossings."""
        if self.is_ultrabubble(start, end):
            return {self.text(walk) for walk in self.walks(start, end)}
        return {text for path in self.graph.paths for *_, text in self.crossings(path, start, end)}

    def kind(self, start, end, reference, has_site_inside):
        if self.has_tip(start, end):
            return "dead-end"
        ahead = self.onward(start, start, end)
        used = {
            v for v in self.strands(start, end) if v in ahead and end in self.onward(v, start, end)
        }
        if any(vertex ^ 1 in used for vertex in used):
            return "inversion"
        if any(vertex in self.onward(vertex, start, end) for vertex in used):
            return "repeat"
        if not self.is_ultrabubble(start, end):
            return "complex"
        alleles = self.alleles(start, end)
        if all(len(allele) == 1 for allele in alleles):
            return "snp"
        if "" in alleles and len(alleles) == 2:
            own = [text for *_, text in self.crossings(reference, start, end)] if reference else []
            return "indel" if not own else "deletion" if own[0] else "insertion"
        return "complex" if "" in alleles or has_site_inside else "substitution"


def vcf_records(text):
    """Each record, with its INFO as a dictionary and each haplotype's allele as its text."""
    header, *lines = [line.split("\t") for line in text.splitlines() if line[:2] != "##"]
    for chrom, position, name, ref, alt, _, _, info, *calls in lines:
        alleles = [ref, *alt.split(",")]
        yield {
            "place": (chrom, int(position), ref, frozenset(alleles[1:])),
            "id": name,
            "alleles": alleles,
            "info": dict(item.partition("=")[::2] for item in info.split(";")),
            "calls": {
                sample: [None if each == "." else alleles[int(each)] for each in call.split("|")]
                for sample, call in zip(header[9:], calls[1:], strict=True)
            },
        }

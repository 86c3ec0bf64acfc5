"""Planted genomes, reads with errors from them, and their de Bruijn graph as GFA."""

import random
import re
from collections import Counter

import bubbles
from bubbles import formats

K = 31
_COMPLEMENT = str.maketrans("ACGT", "TGCA")


def other_strand(bases):
    return bases[::-1].translate(_COMPLEMENT)


def random_bases(rng, count):
    return "".join(rng.choices("ACGT", k=count))


def is_same_circle(one, other):
    return len(one) == len(other) and (one in other * 2 or other_strand(one) in other * 2)


def plastid(seed):
    """A circular genome with one inverted repeat, and the graph of its reads."""
    rng = random.Random(seed)
    large, repeat, small = (random_bases(rng, size) for size in (1200, 300, 500))
    genome = large + repeat + small + other_strand(repeat)
    return genome, de_bruijn_gfa(reads_of(rng, genome))


def copies_found(seed, copies):
    """What ``check`` says of the cleaned graph of a circle with so many copies of one repeat."""
    rng = random.Random(seed)
    repeat = random_bases(rng, 300)
    strands = (rng.choice([repeat, other_strand(repeat)]) for _ in range(copies))
    genome = "".join(random_bases(rng, 600) + strand for strand in strands)
    graph = formats.read_bytes(de_bruijn_gfa(reads_of(rng, genome)).encode(), "g.gfa").graph
    for kind in "low-coverage", "merge":
        graph = bubbles.repair(graph, kind, min_coverage=8).graph
    return [int(count) for count in re.findall(r"suggests (\d+) c", str(bubbles.check(graph)))]


def reads_of(rng, genome, depth=50, length=150, error_rate=0.001):
    for _ in range(depth * len(genome) // length):
        start = rng.randrange(len(genome))
        read = list((genome * 2)[start : start + length])
        for place in range(length):
            if rng.random() < error_rate:
                read[place] = rng.choice("ACGT".replace(read[place], ""))
        yield "".join(read)


def de_bruijn_gfa(reads):
    counts = Counter()
    for read in reads:
        for strand in read, other_strand(read):
            counts.update(strand[start : start + K] for start in range(len(strand) - K + 1))

    def after(kmer):
        return [kmer[1:] + base for base in "ACGT" if kmer[1:] + base in counts]

    def goes_on(kmer):
        return len(after(kmer)) == 1 and len(after(other_strand(after(kmer)[0]))) == 1

    lines, entered_by, exits = [], {}, []
    for first in counts:
        if first in entered_by or goes_on(other_strand(first)):
            continue
        kmers = [first]
        while goes_on(kmers[-1]):
            kmers += after(kmers[-1])
        name = f"u{len(lines)}"
        bases = first + "".join(kmer[-1] for kmer in kmers[1:])
        lines.append(f"S\t{name}\t{bases}\tDP:f:{sum(map(counts.get, kmers)) / len(kmers):.2f}")
        entered_by |= {first: f"{name}\t+", other_strand(kmers[-1]): f"{name}\t-"}
        exits += [(f"{name}\t+", kmers[-1]), (f"{name}\t-", other_strand(first))]
    for tail, last in exits:
        lines += [f"L\t{tail}\t{entered_by[kmer]}\t{K - 1}M" for kmer in after(last)]
    return "\n".join(lines) + "\n"

"""Experiments with planted truth, for the estimate of PSI and for the test between groups.

``python -m tests.splicing.planted ANNOTATION`` prints the figures that the manual gives.
"""

import sys
from collections import Counter

import numpy as np

from bubbles.formats.annotations import read_annotation
from bubbles.formats.annotations.splice_graph import LEAF, ROOT, SpliceGraph
from bubbles.formats.source import Source
from bubbles.splicing.genes.events import numbered_forms
from bubbles.splicing.genes.evidence import GeneEvidence
from bubbles.splicing.genes.support import GeneSupport
from bubbles.splicing.statistics.inclusion import Samples, Support, measure

SEEDS = range(5)
THREE_AGAINST_THREE = Samples(tuple("abcdef"), sides=(("A", (0, 1, 2)), ("B", (3, 4, 5))))


def planted_events(genes, seed):
    """Forms, counts, estimate and planted reads, for inner events with junctions on both forms."""
    rng = np.random.default_rng(seed)
    for gene in genes:
        if not 3 <= len(gene.transcripts) <= 20:
            continue
        planted = 600 * rng.dirichlet([0.3] * len(gene.transcripts))
        means = Counter()
        for transcript, reads in zip(gene.transcripts, planted, strict=True):
            means.update(dict.fromkeys(transcript.introns, reads))
        counts = {
            each: [rng.poisson(mean * rng.lognormal(0, 0.15))] for each, mean in means.items()
        }
        shown = gene._replace(transcripts=tuple(t for t in gene.transcripts if rng.random() > 0.1))
        graph = SpliceGraph(gene)
        walks = [spelled(graph.sites[vertex] for vertex in path) for path in graph.paths]
        support = GeneSupport(shown, GeneEvidence(counts), Samples(("s",)))
        for _, forms in numbered_forms(shown):
            sites = forms[0].sites
            if sites[0] != ROOT and sites[-1] != LEAF and all(form.introns for form in forms):
                truth = [planted[[spelled(f.sites) in walk for walk in walks]].sum() for f in forms]
                yield forms, counts, support.inclusion(forms), truth


def spelled(sites):
    return " ".join(["", *(site.name for site in sites), ""])


def is_complex(forms):
    """Skipping, an alternative donor or acceptor, and two exclusive exons are not."""
    kinds = sorted("".join(site.kind for site in form.sites[1:-1]) for form in forms)
    return kinds not in (["", "-^"], ["^", "^"], ["-", "-"], ["-^", "-^"])


def mean_of_junctions(forms, counts, inclusion):
    return [np.mean([counts[intron][0] for intron in form.introns]) for form in forms]


def our_support(forms, counts, inclusion):
    return [value or 0 for value in inclusion.samples["s"][3:]]


def error_rates(events, support_of):
    """Off by over 0.2, of all with 30 reads and of the complex; and within it, of the deep."""
    wrong, wrong_complex, right = [], [], []
    for forms, counts, inclusion, truth in events:
        first, second = support_of(forms, counts, inclusion)
        is_near = (
            first + second > 0 and abs(first / (first + second) - truth[0] / sum(truth)) <= 0.2
        )
        if first + second >= 30:
            wrong.append(not is_near)
            wrong_complex += [not is_near] * is_complex(forms)
        if sum(truth) >= 60:
            right.append(is_near)
    return tuple(float(np.mean(each)) for each in (wrong, wrong_complex, right))


def significant_share(change, events, seed, depths=(30, 300)):
    """Of events in three samples against three, the share with p < 0.05."""
    rng, significant = np.random.default_rng(seed), 0
    for _ in range(events):
        means = rng.uniform(0.15, 0.5) + np.repeat([0, change], 3)
        size = means * (1 - means) / 0.07**2 - 1
        levels = rng.beta(means * size, (1 - means) * size)
        reads = np.exp(rng.uniform(*np.log(depths), 6)).round().astype(int)
        first = rng.binomial(reads, levels)
        supports = list(map(Support, first.tolist(), (reads - first).tolist()))
        significant += measure(THREE_AGAINST_THREE, supports).contrast.p < 0.05
    return significant / events


if __name__ == "__main__":
    genes = read_annotation(Source.from_path(sys.argv[1])).genes
    events = [event for seed in SEEDS for event in planted_events(genes, seed)]
    print(f"{len(events):,} events, {sum(is_complex(event[0]) for event in events):,} complex")
    for rule in mean_of_junctions, our_support:
        print(rule.__name__, *(f"{rate:.1%}" for rate in error_rates(events, rule)))
    for change in 0, 0.35:
        shares = [significant_share(change, 1000, seed) for seed in SEEDS]
        print(f"p < 0.05 at a change of {change}: {np.mean(shares):.1%}")

"""PSI, p-values and q-values against planted truth."""

import csv
import io
import random
from math import asin, sqrt

import numpy as np
import pytest
from scipy.stats import false_discovery_control, ttest_ind

from bubbles.core.texts import reverse_complement
from bubbles.formats.annotations import read_annotation
from bubbles.formats.source import Source
from bubbles.splicing.genes.events import find_events
from bubbles.splicing.genes.evidence import GeneEvidence
from bubbles.splicing.genes.support import GeneSupport
from bubbles.splicing.statistics.contrasts import Comparison
from bubbles.splicing.statistics.inclusion import Samples
from bubbles.splicing.statistics.replicates import Replicate
from bubbles.splicing.statistics.significance import QValues
from tests.splicing import planted
from tests.splicing.generated_genes import made_up_genes
from tests.splicing.simulation import bases, fasta, gene_of, reads_of
from tests.splicing.studies import GENES, source, study_of

A, B, C, D, E = (101, 200), (301, 390), (501, 590), (701, 790), (901, 990)


def compare(one, other):
    """By the single test."""
    places = tuple(range(len(one) + len(other)))
    return Comparison(places[: len(one)], places[len(one) :]).contrast([*one, *other])


def inclusion(transcripts, counts):
    """Of the event between the first two transcripts."""
    gene = gene_of(*transcripts)
    [event] = [
        event
        for event in find_events(gene)
        if {form.transcripts[0].id for form in event.forms} == {"t0", "t1"}
    ]
    reads = {(left[1] + 1, right[0] - 1): [count] for (left, right), count in counts.items()}
    return GeneSupport(gene, GeneEvidence(reads), Samples(("s",))).inclusion(event.forms)


def test_a_form_that_is_a_small_share_of_others_reads_counts_as_noisier():
    """The second transcript has the 10 reads that others leave of A to C and of C to E."""
    gene = gene_of((A, B, E), (A, C, E), (A, C, D, E), (A, B, C, E))
    counts = {(A, B): 130, (B, E): 40, (A, C): 100, (C, D): 90, (D, E): 90, (B, C): 90, (C, E): 100}
    reads = {(left[1] + 1, right[0] - 1): [count] for (left, right), count in counts.items()}
    support = GeneSupport(gene, GeneEvidence(reads), Samples(("s",)))
    [forms] = [event.forms for event in find_events(gene) if event.type == "MX"]
    supports, _ = support.supports(forms)
    assert supports[0][:2] == pytest.approx((40, 10), abs=2)
    assert support.dispersions(forms, supports) == pytest.approx((1, 9), abs=1.5)


@pytest.mark.slow
def test_planted_expression_is_recovered(data):
    genes = read_annotation(Source.from_path(data / "annotations/ensembl99_chr22.gtf.gz")).genes
    events = [event for seed in planted.SEEDS for event in planted.planted_events(genes, seed)]
    wrong, wrong_complex, right = planted.error_rates(events, planted.our_support)
    assert len(events) > 6000 and wrong <= 0.02 and wrong_complex <= 0.03 and right >= 0.95


def test_planted_expression_is_recovered_in_made_up_genes():
    events = list(planted.planted_events(made_up_genes(400).genes, seed=0))
    wrong, wrong_complex, right = planted.error_rates(events, planted.our_support)
    assert len(events) > 700 and wrong <= 0.02 and wrong_complex <= 0.03 and right >= 0.95
    # These genes are hard enough: the plain mean of a form's junctions misses the bound.
    assert planted.error_rates(events, planted.mean_of_junctions)[0] > 0.04


@pytest.mark.parametrize("depths", [(30, 300), (80, 125), (10, 1000)])
def test_the_test_keeps_its_level_and_finds_a_change(depths):
    assert planted.significant_share(0, 2000, 0, depths) <= 0.06
    assert planted.significant_share(0.35, 500, 1, depths) >= 0.8


def test_with_deep_replicates_the_test_is_students():
    one, other = [0.2, 0.31, 0.25], [0.4, 0.52, 0.33, 0.45]
    found = compare(*([Replicate(psi, 1e9) for psi in group] for group in (one, other)))
    expected = ttest_ind(*([asin(sqrt(psi)) for psi in group] for group in (one, other)))
    assert found.p == pytest.approx(expected.pvalue)


def test_few_reads_that_agree_by_chance_prove_nothing():
    assert compare([Replicate(0, 1)] * 2, [Replicate(1, 1)] * 2).p > 0.05
    assert compare([Replicate(0, 10)] * 3, [Replicate(0, 5000)] * 3).p == 1


def test_q_values_are_benjamini_and_hochbergs():
    p_values = (np.random.default_rng(0).uniform(size=200) ** 3).round(3).tolist()
    found = list(map(QValues(p_values).of, p_values))
    assert found == pytest.approx(false_discovery_control(p_values))


def test_q_is_over_all_events_whatever_the_filter(cli):
    def rows(*more):
        out = cli("events", *GENES[:3], "--contrast", "brain,liver", *more).out
        return {row["id"]: row for row in csv.DictReader(io.StringIO(out), delimiter="\t")}

    table = rows()
    tested = [row for row in table.values() if row["p_value"] != "unknown"]
    expected = false_discovery_control([float(row["p_value"]) for row in tested])
    assert [float(row["q_value"]) for row in tested] == pytest.approx(expected, rel=1e-4)
    assert float(table["SIM1;E1"]["contrast_delta"]) < -0.6
    assert rows("--find", "SIM1;E1") == {"SIM1;E1": table["SIM1;E1"]}
    assert rows("--workers", 2) == table


def test_the_whole_study_ranks_genes_by_their_best_event():
    whole = study_of(*GENES, contrast=("brain", "liver")).completed()
    best = min(e.inclusion.contrast.p or 1 for e in whole.events())
    assert [each.gene.name for each in whole.ranking] == ["SIM1", "SIM2"]
    assert whole.ranking[0].event.inclusion.contrast.p == best


@pytest.mark.parametrize(
    ("counts", "first"),
    [
        ({(A, B): 90, (B, C): 30}, 60),
        ({(A, B): 90, (B, C): 0}, 0),
        ({(A, B): 90, (B, C): 30, (B, (450, 590)): 60}, 30),
    ],
)
def test_a_plain_event_takes_the_mean_unless_the_reads_go_elsewhere(counts, first):
    assert inclusion([[A, B, C], [A, C]], counts | {(A, C): 20}).samples["s"][3:] == (first, 20)


def test_reads_that_cannot_tell_the_forms_apart_give_no_value():
    """The third transcript starts inside the first exon, and has the first form's only junction."""
    longer, start = (301, 420), (350, 420)
    found = inclusion(
        [[A, longer, C], [A, B, C], [start, C], [A, longer]],
        {(longer, C): 80, (B, C): 20, (A, B): 100},
    )
    assert found.samples["s"].psi is None and "cannot tell the two forms apart" in found.note


def test_a_junction_that_another_transcript_may_explain_widens_the_interval_downwards():
    """The third transcript has the first form's junction, so that form may have fewer reads."""
    longer, start = (301, 420), (350, 420)
    transcripts = [[A, longer, C, D], [A, B, C, D], [start, C], [A, longer]]
    counts = {(A, B): 1000, (longer, C): 800, (B, C): 200, (C, D): 1000}
    found = inclusion(transcripts, counts).samples["s"]
    assert found.psi == pytest.approx(0.8, abs=0.02)
    assert found.low < 0.5 and found.high < 0.87


def test_k_mers_that_other_forms_share_do_not_count_in_full():
    rng = random.Random(3)
    a, b, c, d = (bases(rng, size) for size in (200, 90, 96, 200))
    both, none = a + b + c + d, a + d
    shares = {
        "x": {both: 0.7, none: 0.3},
        "y": {a + b + d: 0.3, a + c + d: 0.3, none: 0.4},
    }
    files = [
        source(fasta(enumerate(reads_of(rng, own, 2500))), name) for name, own in shares.items()
    ]
    events = study_of(*files, min_relative_coverage=0).events()
    found = {
        len(event.sequences[0]) - len(event.sequences[1]): event.inclusion.samples
        for event in events
        if event.sequences[1] in none or reverse_complement(event.sequences[1]) in none
    }
    assert [found[size]["x"].psi for size in (90, 96)] == [0, 0] and found[186]["y"].psi == 0
    assert found[186]["x"].psi == pytest.approx(0.7, abs=0.06)
    assert found[90]["y"].psi == pytest.approx(3 / 7, abs=0.06)

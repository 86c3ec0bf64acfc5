"""The test between groups, its options, and the short lists of events."""

import csv
import io
from math import asin, sqrt

import numpy as np
import pytest
from scipy.optimize import brentq
from scipy.stats import chi2, f, false_discovery_control, t, ttest_rel

from bubbles import find_events
from bubbles.core.errors import OptionError
from bubbles.splicing.statistics.contrasts import Comparison, Screen
from bubbles.splicing.statistics.differences import Leverage
from bubbles.splicing.statistics.replicates import Replicate
from tests.splicing.studies import CASES, GENES, READS, source, study_of

MODERATED = Comparison((0, 1, 2), (3, 4, 5), "moderated")
ABI1 = "annotations/gencode_ABI1.gtf.gz", "junctions/abi1_counts.tsv", "alignments/abi1/groups.tsv"


def case(name):
    return sorted((CASES / name).iterdir())


def rows_of(outcome):
    return list(csv.DictReader(io.StringIO(outcome.out), delimiter="\t"))


def random_replicates(events, seed, scatter_of_scatter=0):
    rng = np.random.default_rng(seed)
    reads = rng.integers(30, 300, (events, 6))
    scatter = 0.3 * rng.lognormal(0, scatter_of_scatter, (events, 1))
    odds = rng.lognormal(0, 0.7, (events, 1)) * rng.lognormal(0, scatter, (events, 6))
    return rng.binomial(reads, odds / (1 + odds)) / reads, reads


def screen_of(comparison, psi, reads, bias=0, leverage=None):
    trials = [comparison.trial(list(map(Replicate, *row))) for row in zip(psi, reads, strict=True)]
    trials = [trial._replace(leverage=leverage) for trial in trials]
    return Screen(comparison.test, dict(enumerate(trials)), bias)


@pytest.mark.parametrize("is_paired", [False, True])
def test_the_moderated_test_is_the_one_that_the_manual_gives(is_paired):
    psi, reads = random_replicates(151, seed=0, scatter_of_scatter=0.65)
    angles = np.arcsin(np.sqrt(psi))
    sampling = 1 / (4 * reads)
    unit = (psi.mean(axis=1) * (1 - psi.mean(axis=1)) / 4)[:, None]
    if is_paired:
        groups = [(angles[:, 3:] - angles[:, :3], sampling[:, 3:] + sampling[:, :3])]
    else:
        groups = [(-angles[:, :3], sampling[:, :3]), (angles[:, 3:], sampling[:, 3:])]
    freedom = 2 * len(groups)

    def fit(sigma):
        size = variance = residual = 0
        for values, own in groups:
            weights = 1 / (own + sigma**2 * unit)
            mean = np.average(values, axis=1, weights=weights)
            size += mean
            variance += 1 / weights.sum(axis=1)
            residual += (weights * (values - mean[:, None]) ** 2).sum(axis=1)
        return size, variance, residual

    size, variance, residual = fit(
        brentq(lambda s: np.median(fit(s)[2]) - chi2.median(freedom), 0, 9)
    )
    prior = max(
        prior
        for prior in range(2, 21)
        if np.mean(f.sf(residual / freedom, freedom, prior) < 0.1) <= 0.1
    )
    assert 2 < prior < 20
    scaled = variance * (prior + residual) / (prior + freedom)
    expected = 2 * t.sf(abs(size) / np.sqrt(scaled), prior + freedom)
    comparison = MODERATED._replace(pairs=((0, 3), (1, 4), (2, 5)) if is_paired else None)
    found = screen_of(comparison, psi, reads).p_values
    assert list(found.values()) == pytest.approx(expected, rel=1e-3)


@pytest.mark.parametrize("scatter_of_scatter", [0, 0.7])
def test_the_moderated_test_keeps_its_level(scatter_of_scatter):
    screen = screen_of(MODERATED, *random_replicates(3000, 1, scatter_of_scatter))
    p_values = np.array(list(screen.p_values.values()))
    assert 0.03 <= np.mean(p_values < 0.05) <= 0.065
    assert np.mean(p_values < 0.005) <= 0.008


def test_below_a_hundred_events_each_has_its_own_scatter():
    psi, reads = random_replicates(100, seed=2)
    alone = screen_of(MODERATED._replace(test="single"), psi, reads).p_values
    few = screen_of(MODERATED, psi[:99], reads[:99])
    assert few.p_values[0] == alone[0] != screen_of(MODERATED, psi, reads).p_values[0]
    assert "fewer than 100" in few.note


def test_with_deep_pairs_the_test_is_students():
    before = [0.2, 0.51, 0.75]
    after = [0.3, 0.58, 0.9]
    paired = MODERATED._replace(pairs=((0, 3), (1, 4), (2, 5)))
    found = paired.contrast([Replicate(psi, 1e9) for psi in before + after])
    expected = ttest_rel(*([asin(sqrt(psi)) for psi in side] for side in (before, after)))
    assert found.p == pytest.approx(expected.pvalue)


def test_the_guard_discounts_only_a_change_that_the_bias_can_explain():
    """The second group's coverage falls faster, and the first form lies further from the 3′ end."""

    def p(after, bias, leverage):
        psi = [[0.5, 0.51, 0.49, after, after + 0.01, after - 0.01]]
        return screen_of(MODERATED, psi, [[1000] * 6], bias, leverage).p_values[0]

    further = Leverage(0.5, 1)
    assert p(0.35, 0, further) < 0.001 and p(0.35, -0.8, further) == 1
    assert p(0.8, 0, further) < p(0.8, -0.8, further) < 0.05
    assert p(0.35, 0, None) < 0.001 and p(0.35, -0.8, None) > 0.5 and p(0.65, -0.8, None) > 0.5


def test_events_that_never_vary_do_not_dilute_q(cli):
    first, *others = rows_of(cli("events", *case("switch"), "--contrast", "A,B"))
    assert float(first["q_value"]) < 0.01 and first["change"] == "inclusion −100"
    assert len(others) == 99
    assert {(row["p_value"], row["test_note"]) for row in others} == {
        ("unknown", "not tested: one form has fewer than 10 reads")
    }
    single = rows_of(cli("events", *case("switch"), "--contrast", "A,B", "--test", "single"))
    assert float(single[0]["q_value"]) == pytest.approx(0.10, abs=0.005)


def test_the_single_test_gives_the_p_and_q_that_were_released():
    frame = find_events(*GENES, type="SE", contrast="liver,brain", test="single")
    assert frame[["p_value", "q_value"]].values.tolist() == [
        [5.0129e-05, 0.000350903],
        [0.00452352, 0.00633293],
    ]


@pytest.mark.parametrize("test", ["moderated", "single"])
def test_pairs_show_a_change_that_donors_hide(cli, test):
    asked = "events", *case("paired"), "--contrast", "A,B", "--test", test
    [apart] = rows_of(cli(*asked))
    [paired] = rows_of(cli(*asked, "--paired-by", "Donor"))
    assert float(apart["p_value"]) > 0.25 and float(paired["p_value"]) < 0.01
    assert paired["contrast_delta"] == apart["contrast_delta"] == "0.2"
    assert "paired" in paired["test_note"] and "paired" not in apart["test_note"]


def paired_study(donors):
    """Of the samples A1 to A4 and B1 to B4, whose donors are these letters."""
    samples = [f"{group}{number}" for group in "AB" for number in range(1, 5)]
    rows = [f"{name}|{donor}|{name[0]}\n" for name, donor in zip(samples, donors, strict=True)]
    table = source("sample|donor|group\n" + "".join(rows), "groups.tsv")
    files = CASES / "paired/genes.gtf", CASES / "paired/counts.tsv", table
    return study_of(*files, contrast=("A", "B"), paired_by="donor")


def test_pairs_go_by_their_column_and_not_by_their_order():
    [event] = paired_study("abcddcba").events()
    assert event.inclusion.contrast.p > 0.3


def test_samples_without_a_partner_are_named_and_left_out():
    study = paired_study("abcdabcx")
    assert study.samples.pairs == ((0, 4), (1, 5), (2, 6)) and "A4 and B4" in study.contrast_note
    study = paired_study("abcdaxyz")
    assert "One pair" in study.contrast_note and next(study.events()).inclusion.contrast.p is None


@pytest.mark.parametrize(
    ("donors", "words"), [("aacdabcd", "A1 and A2 of A both have 'a'"), ("abcdwxyz", "No sample")]
)
def test_a_column_that_makes_no_pairs_is_refused(donors, words):
    with pytest.raises(OptionError, match=words):
        paired_study(donors)


@pytest.mark.parametrize(
    ("files", "options", "words"),
    [
        (GENES, {"paired_by": "group"}, "Give --contrast"),
        (GENES, {"by_gene": True}, "Give --contrast"),
        (GENES, {"contrast": "liver,brain", "paired_by": "donor"}, "no column 'donor'"),
        (GENES, {"contrast": "liver,brain", "test": "exact"}, "no test 'exact'"),
        (GENES, {"contrast": "liver,brain", "by_gene": True, "by_place": True}, "Choose one"),
        (READS, {"by_place": True}, "need genes"),
    ],
)
def test_options_that_do_not_fit_are_refused(files, options, words):
    with pytest.raises(OptionError, match=words):
        find_events(*files, **options)


def test_by_gene_gives_each_genes_best_row_with_simes_and_benjamini_hochberg(cli):
    asked = "events", *GENES[:3], "--contrast", "liver,brain"
    every = {row["id"]: row for row in rows_of(cli(*asked))}
    outcome = cli(*asked, "--by-gene")
    best = rows_of(outcome)
    assert [row["gene"] for row in best] == ["SIM1", "SIM2"] and "2 tested genes" in outcome.err
    assert best == rows_of(cli(*asked, "--by-gene", "--workers", 2))
    assert list(best[0])[-2:] == ["gene_p_value", "gene_q_value"]
    gene_p = [float(row.pop("gene_p_value")) for row in best]
    gene_q = [float(row.pop("gene_q_value")) for row in best]
    assert gene_q == pytest.approx(false_discovery_control(gene_p), rel=1e-4)
    for row, p in zip(best, gene_p, strict=True):
        own = [each["p_value"] for each in every.values() if each["gene"] == row["gene"]]
        own = [float(value) for value in own if value != "unknown"]
        assert row == every[row["id"]] and float(row["p_value"]) <= 2 * min(own)
        assert p == pytest.approx(min(false_discovery_control(own)), rel=1e-4)


def test_with_a_filter_a_gene_shows_its_best_event_that_passes():
    whole = find_events(*GENES, contrast="liver,brain", by_gene=True)
    exclusive = find_events(*GENES, contrast="liver,brain", by_gene=True, type="MX")
    assert list(exclusive["type"]) == ["MX"] != list(whole["type"][:1])
    assert exclusive["gene_q_value"][0] == whole["gene_q_value"][0]


def test_by_place_gives_about_one_row_for_each_exon():
    files = case("many_forms")
    rows = find_events(*files, by_place=True)
    skipped = rows[rows["type"] == "SE"]["label"]
    assert list(skipped) == [f"exon {number} skipped" for number in range(2, 19)]
    assert len(rows) <= 30


def test_by_place_leaves_out_what_the_reads_cannot_measure():
    assert "RI" in set(find_events(GENES[0], by_place=True)["type"])
    measured = find_events(*GENES, by_place=True)
    assert "RI" not in set(measured["type"]) and "SE" in set(measured["type"])


def test_a_p_value_says_what_it_rests_on():
    study = study_of(*GENES, contrast=("liver", "brain"))
    assert "without the other events" in next(study.events()).inclusion.contrast.note
    assert "fewer than 100" in next(study.completed().events()).inclusion.contrast.note


def test_one_gene_has_an_unknown_bias_the_usual_unevenness_and_no_warning():
    study = study_of(*GENES, contrast=("liver", "brain")).completed()
    assert {(bias.words, bias.unevenness) for bias in study.biases.values()} == {("unknown", 0.25)}
    assert study.notes == []


@pytest.mark.parametrize("counted_from", ["table", "alignments"])
def test_abi1_differs_between_cell_types_and_not_within_one(data, counted_from):
    genes, table, groups = (data / name for name in ABI1)
    counts = [table] if counted_from == "table" else sorted(groups.parent.glob("*.bam"))
    study = study_of(genes, *counts, groups, contrast=("Endothelial", "Mesenchymal"))
    [best] = study.completed().ranking
    assert (best.event.label, best.event.type) == ("exon 12 skipped", "SE") and best.gene_q < 0.01
    for _, places in study.samples.groups:
        first, *others = (study.samples.names[place] for place in places)
        for partner in others:
            halves = dict.fromkeys(others, "y") | {first: "x", partner: "x"}
            split = study.adjusted(study.options._replace(contrast=("x", "y")), halves)
            assert split.completed().ranking[0].gene_q > 0.05

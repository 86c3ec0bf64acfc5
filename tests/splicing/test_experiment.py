"""The bounds that the manual gives for a simulated experiment of three samples against three.

The genes are those of chromosome 22 where the real data is at hand, and made-up ones elsewhere.
"""

import os
from pathlib import Path

import numpy as np
import pytest

from bubbles import find_events
from tests.splicing.experiment import DEGRADED, ORDINARY, UNBIASED, Experiment
from tests.splicing.generated_genes import made_up_genes, real_genes
from tests.splicing.scores import calls, intervals

SEEDS = 21, 22, 23
DATA = os.environ.get("BUBBLES_DATA")
# The made-up genes have more events near a PSI of one half, where an interval is widest.
MOST_WIDTH, MOST_WIDTH_WITHOUT_BIAS = (0.26, 0.15) if DATA else (0.4, 0.19)
# Of the made-up genes, these seeds find 24% when a group is degraded.
LEAST_FOUND_IF_DEGRADED = 0.25 if DATA else 0.2


@pytest.fixture(scope="module")
def catalogue():
    if DATA:
        return real_genes(Path(DATA, "annotations/ensembl99_chr22.gtf.gz"))
    return made_up_genes(300)


@pytest.mark.slow
def test_most_changed_genes_are_found_and_the_intervals_hold_the_truth(catalogue):
    outcomes = []
    for seed in SEEDS:
        experiment = Experiment(catalogue, seed, ORDINARY)
        study = experiment.study().completed()
        outcomes.append(calls(experiment, study))
        assert study.notes == []
    assert np.mean([each["found"] for each in outcomes]) >= 0.5
    assert sum(each["false"] for each in outcomes) <= 0.15 * sum(
        each["called"] for each in outcomes
    )
    scores = intervals(experiment, study, study.genes[::2])
    assert scores["inner covered"] >= 0.89 and scores["inner covered in groups"] >= 0.89
    assert scores["ends covered"] >= 0.82 and scores["ends covered in groups"] >= 0.82
    assert scores["inner width"] <= MOST_WIDTH
    assert scores["off by over 0.2"] <= 0.1 and scores["without a note"] >= 0.45


@pytest.mark.slow
def test_a_degraded_group_gets_a_warning_and_few_false_genes(catalogue):
    outcomes = []
    for seed in SEEDS:
        experiment = Experiment(catalogue, seed, DEGRADED)
        study = experiment.study().completed()
        outcomes.append(calls(experiment, study))
        assert "differ in 3′ bias" in study.notes[0]
    assert max(each["false"] for each in outcomes) <= 3
    assert np.mean([each["found"] for each in outcomes]) >= LEAST_FOUND_IF_DEGRADED


@pytest.mark.slow
def test_without_bias_the_intervals_are_narrow(catalogue):
    experiment = Experiment(catalogue, SEEDS[0], UNBIASED._replace(genes=80))
    scores = intervals(experiment, experiment.study().with_biases())
    assert scores["inner width"] <= MOST_WIDTH_WITHOUT_BIAS and scores["inner covered"] >= 0.89


def written(folder, slopes, depths):
    """Files of 60 genes with eight exons of 300 bases, on both strands, and a skipped exon each."""
    rng = np.random.default_rng(0)
    genes = []
    rows = ["chrom\tintron_first\tintron_last\ta1\ta2\tb1\tb2"]
    for gene in range(60):
        strand = "+-"[gene % 2]
        starts = [10_000 * gene + 1000 * exon + 1 for exon in range(8)]
        for name, own in ("all", starts), ("short", [starts[0], *starts[2:]]):
            names = f'gene_id "g{gene}"; transcript_id "g{gene}{name}";'
            genes += [f"1\tx\texon\t{at}\t{at + 299}\t.\t{strand}\t.\t{names}" for at in own]
        level = rng.lognormal(0, 1)
        for intron, start in enumerate(starts[:-1]):
            kilobases = 0.3 * (7 - intron if strand == "+" else intron + 1)
            reads = rng.poisson(level * np.array(depths) * np.exp(np.array(slopes) * kilobases))
            rows.append("\t".join(map(str, [1, start + 300, start + 999, *reads])))
    files = {
        "genes.gtf": genes,
        "counts.tsv": rows,
        "groups.tsv": ["sample\tgroup", "a1\ta", "a2\ta", "b1\tb", "b2\tb"],
    }
    for name, lines in files.items():
        (folder / name).write_text("\n".join(lines) + "\n")
    return [folder / name for name in files]


def test_each_samples_bias_is_among_the_inputs(cli, tmp_path):
    files = written(tmp_path, [-0.223, -0.223, -0.69, -0.69], [3000] * 4)
    said = cli("events", *files, "--contrast", "a,b").err
    assert "3′ end: a1 −20% per kb, a2 −20% per kb, b1 −50% per kb, b2 −50% per kb" in said
    assert "Warning: The groups differ in 3′ bias" in said and "allows for it" in said
    with pytest.warns(UserWarning, match="single test does not allow for it"):
        frame = find_events(*files, contrast="a,b", test="single")
    assert frame.attrs["inputs"]["samples"][2]["facts"]["3′ bias"] == "−50% per kb"
    assert "3′" not in cli("events", *files, "--contrast", "a,b", "--gene", "g1").err


def test_a_shallow_group_is_not_taken_for_one_with_another_bias(cli, tmp_path):
    files = written(tmp_path, [-0.5] * 4, [300, 300, 1, 1])
    assert "Warning" not in cli("events", *files, "--contrast", "a,b").err

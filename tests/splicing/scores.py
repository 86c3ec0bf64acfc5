"""How well a study finds what an experiment planted.

``python -m tests.splicing.scores ANNOTATION SEED...`` prints the figures that the manual gives.
"""

import sys
from collections import defaultdict
from itertools import groupby

import numpy as np

from bubbles.splicing.genes.forms import is_at_an_end
from tests.splicing.experiment import DEGRADED, ORDINARY, PAIRED, UNBIASED, UNEQUAL, Experiment
from tests.splicing.generated_genes import real_genes

LEAST_SUPPORT = 30


def calls(experiment, study):
    """The share of the changed genes that have q < 0.05, and how many calls are false."""
    tested = [each for each in study.ranking if each.gene_q is not None]
    called = {each.gene.id for each in tested if each.gene_q < 0.05}
    found = len(called & experiment.changed) / len(experiment.changed)
    return {"found": found, "false": len(called - experiment.changed), "called": len(called)}


def intervals(experiment, study, genes=None):
    """Over the values of PSI that have a support of 30 or more."""
    seen = defaultdict(list)
    for _, own in groupby(study.events(genes=genes), lambda event: event.gene.id):
        for event, of_samples, of_groups in experiment.true_levels(list(own)):
            where = "ends" if is_at_an_end(event.forms) else "inner"
            note = event.inclusion.note
            for value, truth in _deep(event.inclusion.samples.values(), of_samples):
                seen[f"{where} covered"].append(value.low <= truth <= value.high)
                seen[f"{where} width"].append(value.high - value.low)
                seen["without a note"].append(not note)
                if not note:
                    seen["off by over 0.2"].append(abs(value.psi - truth) > 0.2)
            for value, truth in _deep(event.inclusion.groups.values(), of_groups[[0, -1]]):
                seen[f"{where} covered in groups"].append(value.low <= truth <= value.high)
    return {
        name: float(np.median(values) if name.endswith("width") else np.mean(values))
        for name, values in sorted(seen.items())
    }


def _deep(estimates, truths):
    for estimate, truth in zip(estimates, truths, strict=True):
        if estimate.psi is not None and estimate.support >= LEAST_SUPPORT:
            yield estimate, truth


def _show(title, scores):
    print(f"  {title}:", ", ".join(f"{name} {value:.3g}" for name, value in scores.items()))


def _report(catalogue, seed):
    print(f"Seed {seed}")
    experiment = Experiment(catalogue, seed, ORDINARY)
    study = experiment.study().completed()
    _show("ordinary", calls(experiment, study) | intervals(experiment, study))
    single = study.adjusted(study.options._replace(test="single"), study.samples.group_of)
    _show("the same, with the single test", calls(experiment, single.completed()))
    experiment = Experiment(catalogue, seed, DEGRADED)
    _show("degraded", calls(experiment, experiment.study().completed()))
    experiment = Experiment(catalogue, seed, UNEQUAL)
    _show("unequal scatter", calls(experiment, experiment.study().completed()))
    experiment = Experiment(catalogue, seed, PAIRED)
    study = experiment.study()
    _show("donors, unnamed", calls(experiment, study.completed()))
    paired = study.adjusted(study.options._replace(paired_by="donor"), study.samples.group_of)
    _show("donors, paired", calls(experiment, paired.completed()))
    experiment = Experiment(catalogue, seed, UNBIASED)
    _show("without bias", intervals(experiment, experiment.study().with_biases()))


if __name__ == "__main__":
    genes = real_genes(sys.argv[1])
    for argument in sys.argv[2:]:
        _report(genes, int(argument))

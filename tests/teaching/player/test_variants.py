"""Each broken variant names a sample graph on which it does harm."""

from bubbles.teaching.player.show import prepare
from bubbles.textbook.catalogue import ALGORITHMS, Options
from tests.textbook.runs import sample_graphs


def test_each_variant_names_a_sample_that_breaks_it():
    for name, algorithm in ALGORITHMS.items():
        for variant, entry in algorithm.variants.items():
            assert prepare(sample_graphs()[entry.sample], name, Options(0), variant).cost

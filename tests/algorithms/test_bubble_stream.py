import random

import pytest

from bubbles.algorithms.bubble_stream import PackedBubbles, bubbles_of
from bubbles.algorithms.example_bubbles import bubbles_and_cycles
from bubbles.core.bubble import Bubble
from bubbles.core.graph import Graph


def respelled(bubble):
    first, second = bubble.legs
    if bubble.is_degenerate:
        return Bubble(second[-2:-1], second[-2:-1] + second[:-1])
    return Bubble(second, first)


@pytest.mark.parametrize("seed", range(10))
def test_it_behaves_as_the_list_of_its_bubbles(seed):
    rng = random.Random(seed)
    graph = Graph.from_arcs(rng.choices("abcde", k=2) for _ in range(14))
    batches = [batch for batch in bubbles_and_cycles(graph) if batch.count]
    every = list(bubbles_of(batches))
    pieces = [
        part for batch in batches for part in (batch.first(min(2, batch.count)), batch.after(2))
    ]
    packed = PackedBubbles(pieces)
    assert every and list(packed) == every and packed[1:4] == every[1:4]
    for row, bubble in enumerate(every):
        assert packed.row_of(bubble) == packed.row_of(respelled(bubble)) == row
    for source in range(graph.vertex_count):
        assert packed.first_from(source) == next((b for b in every if b.source == source), None)
    del pieces[0]
    assert packed.row_of(every[0]) is None

"""A long picture is broken into rows only where that is clear, and only if it pays."""

from itertools import combinations, pairwise

from bubbles.drawing.layout import laid_out
from bubbles.drawing.scene import VERTEX_HEIGHT, Arc, Vertex
from bubbles.drawing.wrapping import wrapped


def chain(count, *more_arcs):
    arcs = [*pairwise(range(count)), *more_arcs]
    return laid_out([Vertex(v, str(v)) for v in range(count)], [Arc(*ends) for ends in arcs])


def test_a_long_chain_reads_in_rows_and_keeps_its_arcs():
    scene = wrapped(chain(30, (13, 16)), 860, 440)
    left, top, right, bottom = scene.bounds()
    assert right - left < 1000 and bottom - top < 440
    for one, other in combinations(scene.vertices, 2):
        assert max(abs(one.x - other.x), abs(one.y - other.y)) > VERTEX_HEIGHT
    assert len(scene.arcs) == 30
    for arc in scene.arcs:
        for end, (x, y) in (arc.tail, arc.curve[0]), (arc.head, arc.curve[-1]):
            vertex = scene.vertices[end]
            assert max(abs(vertex.x - x), abs(vertex.y - y)) < VERTEX_HEIGHT
    turns = [arc[:2] for arc in scene.arcs if arc.curve[-1][0] < arc.curve[0][0]]
    assert len(turns) == 2 and not {(13, 14), (14, 15), (15, 16), (13, 16)} & set(turns)


def test_what_fits_or_has_no_narrow_place_stays_as_it_is():
    for scene in chain(0), chain(1), chain(8), chain(30, (29, 0)):
        assert wrapped(scene, 860, 440) is scene

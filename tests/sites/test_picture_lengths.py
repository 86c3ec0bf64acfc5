"""Every length that a site's picture prints, against the alleles that it stands for."""

import re
from collections import Counter
from itertools import groupby, pairwise
from pathlib import Path

import pytest

import bubbles
from bubbles.core.words import size_words
from bubbles.drawing.marks import Text
from bubbles.variant_sites.carriers import commonest_first
from bubbles.variant_sites.finder import find_sites
from bubbles.variant_sites.pictures import tube_map
from bubbles.variant_sites.pictures.routes import simplified
from bubbles.variant_sites.reference import choose_reference
from tests.sites.definitions import nested_population

LENGTH = re.compile(r"([\d.]+)(?: (bp|kb))?(?:(?:–| to )([\d.]+))? (bp|kb)")


def texts_of(figure):
    return [mark.text for mark in figure.marks if isinstance(mark, Text)]


def printed_range(text):
    """The least and the greatest length in a text, each with its unit."""
    least, own_unit, most, unit = LENGTH.search(text).groups()
    return f"{least} {own_unit or unit}", f"{most or least} {unit}"


def true_range(lengths):
    return size_words(min(lengths)), size_words(max(lengths))


def pieces_by_box(sites, found, route, allele, overlap):
    """Cut the allele's own text wherever its walk comes to the next box of its route."""
    walk = allele.walk
    sequences = sites.graph.vertex_data["sequence"]
    copies = [stop for stop in route.stops[1:-1] for _ in range(found.blocks[stop].times)]
    cuts = []
    step = 1
    for stop in copies:
        block = found.blocks[stop]
        run = [v ^ 1 for v in reversed(block.vertices)] if block.is_reversed else block.vertices
        step = walk.index(run[0], step)
        cuts.append(sum(len(sequences[vertex]) - overlap for vertex in walk[1:step]))
        for vertex in run:
            step = walk.index(vertex, step) + 1
    if copies and found.blocks[copies[0]].times == 1:
        cuts[0] = 0
    pieces = [allele.sequence[a:b] for a, b in pairwise([*cuts, len(allele.sequence)])]
    for stop, own in groupby(zip(copies, pieces, strict=True), key=lambda pair: pair[0]):
        texts = [text for _, text in own]
        yield stop, texts[:-1] or texts  # The last of several copies has no next one.


def check_picture(monkeypatch, sites, row, width, overlap=0):
    """Returns the labels of the boxes."""
    drawn = []
    monkeypatch.setattr(
        tube_map, "simplified", lambda *given: drawn.append(simplified(*given)) or drawn[0]
    )
    labels = []
    monkeypatch.setattr(tube_map, "_draw_label", lambda _, *label: labels.append(label[:2]))
    alleles = commonest_first(sites, row)
    figure = tube_map.tube_map(sites, row, alleles, width).figure
    (found,) = drawn
    sequences = sites.graph.vertex_data["sequence"]

    contents = {stop: set() for stop in range(len(found.blocks))}
    contents[0].add(sequences[sites.start[row]].upper())
    contents[len(found.blocks) - 1].add(sequences[sites.end[row]].upper())
    for route, area in zip(found.routes, figure.regions, strict=True):
        lengths = [len(allele.sequence) for allele in route.alleles]
        assert printed_range(area.tooltip) == true_range(lengths)
        for allele in route.alleles:
            for stop, texts in pieces_by_box(sites, found, route, allele, overlap):
                contents[stop].update(texts)
    for text in texts_of(figure):
        if re.match("[A-N]: ", text):
            assert any(area.tooltip.splitlines()[0] == text for area in figure.regions)

    stops = tube_map._stacks(found, [1] * len(found.routes)).boxes
    for stop, (label, _) in zip(stops, labels, strict=True):
        words, _, times = label.removeprefix("← ").partition(" ×")
        assert int(times or 1) == found.blocks[stop].times
        if LENGTH.fullmatch(words):
            assert printed_range(words) == true_range(list(map(len, contents[stop])))
        else:
            assert contents[stop] == {words}
    return [label for label, _ in labels]


def check_title(sites, row):
    """An ultrabubble's lengths are over all walks, so no path may lie outside them."""
    lengths = [len(allele.sequence) for allele in commonest_first(sites, row)]
    shortest, longest = int(sites.shortest[row]), int(sites.longest[row])
    if sites.ultrabubble[row]:
        assert shortest <= min(lengths) <= max(lengths) <= longest
    else:
        assert (shortest, longest) == (min(lengths), max(lengths))
    title = tube_map.site_title(sites, row)
    own = int(sites.last[row] - sites.first[row] + 1)
    if re.match("Complex .* deletion", title):
        assert printed_range(title) == true_range([own - shortest])
    elif re.match("Complex .* insertion", title):
        assert printed_range(title) == true_range([longest - own])
    elif sites.kind_of(row) in ("insertion", "deletion", "indel"):
        assert printed_range(title) == true_range([longest - shortest])
    elif sites.kind_of(row) != "snp":
        assert printed_range(title) == true_range([shortest, longest])


@pytest.mark.parametrize("overlap", [0, 2])
def test_on_generated_graphs(monkeypatch, overlap):
    seen = Counter()
    for seed in range(8):
        paths = [f"p{number}" for number in range(6)]
        graph = nested_population(seed, paths, (1, 2, 5, 40, 700), (1, 2, 3, 9), overlap)
        sites = find_sites(graph, choose_reference(graph))
        for row in range(len(sites)):
            if sites.shortest[row] < 0:
                continue
            check_title(sites, row)
            for width in 340, 860:
                labels = check_picture(monkeypatch, sites, row, width, overlap)
                seen.update(sign for label in labels for sign in "×–←G" if sign in label)
    assert min(seen[sign] for sign in "×–←G") >= 3, seen


@pytest.mark.slow
@pytest.mark.parametrize("name", ["chr6.C4", "DRB1-3123", "micb-kir3dl1"])
def test_on_the_largest_real_sites(monkeypatch, data, name):
    graph = bubbles.formats.read(data / "graphs" / f"{name}.gfa").graph
    sites = find_sites(graph, choose_reference(graph))
    for row in sites.largest_first(sites.between(range(graph.vertex_count)))[:3]:
        check_title(sites, row)
        check_picture(monkeypatch, sites, row, 860)


def test_a_repeats_unit_includes_the_piece_that_is_too_short_to_draw():
    figure = bubbles.draw_site(Path(__file__).with_name("files") / "repeat_unit.gfa", "s+", "t+")
    assert {"100 bp ×30", "100 bp ×5"} <= set(texts_of(figure))

"""What is said and drawn of a site."""

import json
from itertools import pairwise
from xml.etree import ElementTree

import numpy as np
import pytest

import bubbles
from bubbles.core.bubble import Bubble
from bubbles.variant_sites.accounts import inversions, segments_behind_kind
from bubbles.variant_sites.carriers import bubbles_between, commonest_first
from bubbles.variant_sites.finder import find_sites
from bubbles.variant_sites.kinds import site_words
from bubbles.variant_sites.pictures.overview import axis_of, site_chart
from bubbles.variant_sites.pictures.routes import simplified
from bubbles.variant_sites.pictures.tube_map import tube_map
from bubbles.variant_sites.reference import choose_reference
from tests.sites.definitions import Definitions, gfa, random_graph

SAMPLE = "sample_graphs/variants.gfa"


def sites_of(graph):
    return find_sites(graph, choose_reference(graph))


@pytest.fixture
def inversion(tmp_path):
    paths = {"ref": "a+,v+,d+", "alt": "a+,v-,d+"}
    graph = gfa("a+>v+ v+>d+ a+>v- v->d+", {"a": "ACGTAC", "v": "GGGTTC", "d": "CCATGA"}, paths)
    bubbles.write_graph(graph, tmp_path / "inversion.gfa")
    return tmp_path / "inversion.gfa"


def test_every_command_says_first_that_a_segment_is_inverted(cli, inversion):
    for asked in ["a+", "d+"], ["d-", "a-"], ["v-"], ["a+"]:
        first, second, *_ = cli("explain", inversion, *asked).out.splitlines()
        assert first.startswith("v is inverted") and "ref:7–12" in first
        assert "⟨a+, d+⟩" in second or "⟨d-, a-⟩" in second
    what_was_read, first, *_ = cli("events", inversion).err.splitlines()
    assert what_was_read.startswith("Read as ") and "v is inverted" in first
    finding = json.loads(cli("check", inversion, "--format", "jsonl").out)["findings"][0]
    assert finding["message"].startswith("v is inverted") and finding["line"] == 2


def test_the_largest_inversion_is_named_first():
    links = "a+>v+ v+>b+ a+>v- v->b+ b+>w+ w+>c+ b+>w- w->c+"
    graph = gfa(links, {"v": "AC", "w": "ACCA"}, {"ref": "a+,v+,b+,w+,c+", "alt": "a+,v-,b+,w-,c+"})
    count, accounts = inversions(graph)
    assert (count, [account.message[0] for account in accounts]) == (2, ["w", "v"])


def test_explain_names_a_repeat_and_leaves_a_superbubble_alone(cli):
    record = json.loads(cli("explain", SAMPLE, "8+", "10+", "--format", "jsonl").out)
    assert record["site"]["message"].startswith("This repeat can be taken again")
    assert [reason["kind"] for reason in record["reasons"]] == ["cycle"]
    for pair in ("1+", "4+"), ("1+", "6+"):
        assert json.loads(cli("explain", SAMPLE, *pair, "--format", "jsonl").out)["site"] is None


@pytest.mark.slow
def test_accounts_routes_and_bubbles_hold_on_random_graphs():
    for graph in map(random_graph, range(120)):
        truth, sites = Definitions(graph), sites_of(graph)
        for row, (start, end) in enumerate(zip(sites.start, sites.end, strict=True)):
            ahead = truth.onward(start, start, end) & set(truth.strands(start, end))
            used = {vertex for vertex in ahead if end in truth.onward(vertex, start, end)}
            expected = {
                "dead-end": {v for v in truth.strands(start, end) if not truth.next[v]},
                "inversion": {v & ~1 for v in used if v ^ 1 in used},
                "repeat": {v for v in used if v in truth.onward(v, start, end)},
            }
            named = segments_behind_kind(sites, row).tolist()
            assert set(named) == expected.get(sites.kind_of(row), set())
            alleles = commonest_first(sites, row)
            assert bool(alleles) == (end in truth.onward(start, start, end))
            for allele in alleles:
                assert allele.sequence == truth.text(allele.walk)
                assert all(head in truth.next[tail] for tail, head in pairwise(allele.walk))
            for width in 300, 860:
                assert len(tube_map(sites, row, alleles, width).bands) == len(alleles)
            if sites.ultrabubble[row] and len(alleles) > 1:
                found = [Bubble.checked(*each.legs) for each in bubbles_between(*alleles[:2])]
                one, other = (set(pairwise(allele.walk)) for allele in alleles[:2])
                assert {arc for bubble in found for arc in bubble.arcs} == one ^ other


def test_a_repeat_is_drawn_copy_by_copy_until_there_are_many():
    def drawn(*copies):
        paths = {f"p{n}": f"1+,{'2+,' * count}3+" for n, count in enumerate(copies)}
        sites = sites_of(gfa("1+>2+ 2+>2+ 2+>3+", paths=paths))
        found = simplified(sites, 0, commonest_first(sites, 0), 12)
        return [
            (route.crossings, [found.blocks[stop].times for stop in route.stops[1:-1]])
            for route in found.routes
        ]

    assert drawn(1, 3, 3) == [(2, [1, 1, 1]), (1, [1])]
    assert drawn(1, 40, 40) == [(2, [40]), (1, [1])]


def test_bands_are_as_wide_as_their_number_and_names_stay_text():
    paths = {f"<b>{n}": f"<i&+,{'x' if n < 8 else 'y'}+,z+" for n in range(12)}
    lines = "".join(f"P\t{name}\t{steps}\t*\n" for name, steps in paths.items())
    lines += "S\t<i&\tA\nS\tx\tC\nS\ty\tG\nS\tz\tT\n"
    lines += "".join(f"L\t<i&\t+\t{v}\t+\t0M\nL\t{v}\t+\tz\t+\t0M\n" for v in "xy")
    graph = bubbles.formats.read_bytes(lines.encode(), "g.gfa").graph
    figure = bubbles.draw_site(graph, "<i&+", "z+")
    widths = [
        m.points[-1][1] - m.points[0][1] for m in figure.marks if m.colour in ("blue", "orange")
    ]
    assert widths[0] == pytest.approx(2 * widths[1])
    texts = "".join(ElementTree.fromstring(figure.to_svg()).itertext())
    assert "From <i&+ to z+" in texts and "at <b>0:2" in texts


@pytest.mark.slow
def test_the_chart_has_a_site_at_each_crossing_and_does_not_grow():
    count = 4000
    links = [f"{n}+>{v}{n}+ {v}{n}+>{n + 1}+" for n in range(count) for v in "xy"]
    path = ",".join(f"{n}+,x{n}+" for n in range(count)) + f",{count}+"
    graph = gfa(" ".join([*links, f"{count}+>0+"]), {"x7": "ACGT" * 9}, {"r": f"{path},{path}"})
    sites = sites_of(graph)
    axis = axis_of(sites, np.arange(len(sites)), "r")
    traces = {t.name: t for t in site_chart(sites, axis, axis.whole, [], None).data if t.name}
    assert list(traces["substitution"].y) == [36, 36] and len(traces["SNP"].x) <= 120


@pytest.mark.parametrize(
    ("reference_length", "words"),
    [(60, "complex 580 bp insertion"), (610, "complex 570 bp deletion")],
)
def test_a_complex_indel_is_measured_from_the_references_allele(reference_length, words):
    assert site_words("complex", 40, 640, reference_length) == words

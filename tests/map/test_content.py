"""What a map shows: its colours, areas, curve and lights, and the files that it is written to."""

import io
import json
import random
import re
from dataclasses import replace
from pathlib import Path
from xml.etree import ElementTree

import networkx as nx
import numpy as np
import pytest
from PIL import Image

import bubbles
from bubbles import formats
from bubbles.algorithms.segments import Segments
from bubbles.core.errors import InputError, OptionError
from bubbles.core.regions import Region
from bubbles.formats.colour_table import read_colour_table
from bubbles.formats.source import Source
from bubbles.map import STATIC, measures
from bubbles.map.areas import areas_by_coverage, superbubble_areas
from bubbles.map.colours import colouring, table_colouring, widths
from bubbles.map.content import path_lights
from bubbles.map.reference import positions_on, region_light, site_areas
from bubbles.variant_sites.finder import find_sites
from bubbles.variant_sites.reference import choose_reference
from tests.graphs import random_doubled_graphs, random_graphs

HERE = Path(__file__).parent
SMALL = HERE / "small.gfa"
MARKUP = "</script><img/src=x/onerror=alert(1)>&amp;"


@pytest.fixture
def small():
    return Segments(bubbles.as_graph(SMALL))


def colours_of(segments, colours):
    return dict(zip(segments.names, (colours.colours[at] for at in colours.shade), strict=True))


def from_table(segments, text):
    table = read_colour_table(Source.from_bytes(text.encode(), "c.csv"), segments.graph)
    return table_colouring(segments, table), table.warning


def texts_in(svg):
    return [each.text for each in ElementTree.fromstring(svg).findall(".//{*}text")]


@pytest.mark.slow
def test_each_threshold_has_the_superbubbles_of_what_is_left():
    rng = random.Random(0)
    for graph in [*random_graphs(80, most=9), *random_doubled_graphs(40, most=6)]:
        coverage = np.array([rng.choice([1, 2, 5, 9, 9, 9, np.nan]) for _ in graph.names])
        if graph.mirror is not None:
            coverage[1::2] = coverage[::2]
        graph = replace(graph, vertex_data={"coverage": coverage})
        areas, curve = areas_by_coverage(Segments(graph))
        for level, least in enumerate(curve.thresholds if curve else []):
            part = graph.subgraph(np.flatnonzero(~(coverage < least)))
            rows = bubbles.superbubbles(part, min_size=3)
            shown = areas.take(np.flatnonzero(areas.levels >> level & 1))
            ends = zip(graph.names_of(shown.entrance), graph.names_of(shown.exit), strict=True)
            assert sorted(ends) == sorted(zip(rows.entrance, rows.exit, strict=True))
            assert curve.superbubbles[level] == len(rows)


def test_an_outline_goes_out_by_the_shortest_leg_and_back_by_the_most_unlike(
    kernel_mode, monkeypatch
):
    monkeypatch.setattr("bubbles.map.areas.MOST_UNTANGLED", 0)  # As in a large graph.
    checked = 0
    for graph in random_graphs(300, most=9):
        areas, digraph = superbubble_areas(Segments(graph)), nx.DiGraph(graph.arcs())
        for area, ends in enumerate(zip(areas.entrance, areas.exit, strict=True)):
            steps = areas.steps_of(area)
            turn = np.flatnonzero(steps < 0)[1]
            legs = [[ends[0], *(leg >> 1), ends[1]] for leg in (steps[1:turn], steps[:turn:-1])]
            ways = list(nx.all_simple_paths(digraph, *ends))
            assert legs[0] != legs[1] and all(leg in ways for leg in legs)
            gains = [len(way) - 2 * len({*way} & {*legs[0]}) for way in ways]
            assert len(legs[0]) == min(map(len, ways)) and gains[ways.index(legs[1])] == max(gains)
            checked += 1
    assert checked > 30


def test_every_site_has_an_area_of_its_kind():
    for graph in random_doubled_graphs(150, most=6):
        sites = find_sites(graph)
        areas = site_areas(Segments(graph), sites)
        kinds = [areas.kinds[kind].name for kind in areas.kind]
        assert sorted(zip(areas.entrance, areas.exit, kinds, strict=True)) == sorted(
            (sites.start[row], sites.end[row], sites.kind_of(row)) for row in range(len(sites))
        )


def test_colours_and_widths_follow_the_values(small):
    by_coverage = colouring(small)
    assert by_coverage.title == "coverage" and colours_of(small, by_coverage)["lone"] == "line"
    assert by_coverage.shade[2] < by_coverage.shade[1] and widths(small)[2] < widths(small)[1]
    assert colouring(small, "depth").values.tolist() == [0, 1, 1, 0, 0]
    assert colouring(small, "paths").values.tolist() == [2, 1, 1, 2, 0]
    assert len(set(colouring(small, "component").shade[:4])) == 1
    assert colouring(small, "xx").scale == ("5", "9")
    assert colouring(small, "tag:SN").legend == (
        ("chr1", "blue"),
        ("other", "orange"),
        ("none", "line"),
    )
    with pytest.raises(OptionError, match=r"cannot be coloured by 'ZZ'.*coverage"):
        colouring(small, "ZZ")


def test_a_table_of_colours_is_read_as_bandage_reads_it(small):
    colours, warning = from_table(small, (HERE / "colours.csv").read_text())
    expected = {"s": "#FF0000", "a": "#0000FF", "b": "blue", "t": "#00FF00", "lone": "line"}
    assert colours_of(small, colours) == expected and not warning
    assert list(colours.values) == ["start", "first leg", "second leg", "end", ""]

    colours, warning = from_table(small, "id\tcolor\none\tgold\nNODE_b-_length_1\tnavy\nz\tred\n")
    assert list(colours_of(small, colours).values())[:4] == ["#FFD700"] * 2 + ["#000080", "#FFD700"]
    assert warning == "c.csv, line 4: the graph has no 'z'."
    assert from_table(small, "Name,GC\ns,0.25\nt,0.5\n")[0].scale == ("0.25", "0.5")


@pytest.mark.parametrize(
    ("text", "cause"),
    [("", "two columns"), ("s\na\n", "two columns"), ("Name,Colour\nq,red\n", "no row names")],
)
def test_a_faulty_table_says_why(small, text, cause):
    with pytest.raises(InputError, match=cause):
        from_table(small, text)


@pytest.mark.parametrize("top", ["", "sep=,\nMy colours\nNode,Color\n"])
def test_a_table_may_have_no_header_or_a_title_above_it(small, top):
    colours, _ = from_table(small, f"{top}s,red\nt,blue\n")
    assert list(colours_of(small, colours).values())[::3] == ["#FF0000", "#0000FF"]


def test_paths_on_opposite_strands_run_one_way(small):
    one, two = path_lights(small, ["one", "two"])
    assert (one.steps.tolist(), two.steps.tolist()) == ([0, 2, 6], [0, 5, 6])


def test_positions_and_regions_are_exact_to_the_base(small):
    reference = choose_reference(small.graph, "two")
    positions = positions_on(small, reference)
    assert positions.first[[3, 2, 0]].tolist() == [1, 11, 12]
    assert positions.is_reversed[[3, 2, 0]].tolist() == [True, False, True]
    assert (positions.chrom >= 0).tolist() == [True, False, True, True, False]
    light = region_light(small, reference, Region("two", 3, 14))
    assert (light.steps.tolist(), light.trim) == ([7, 4, 1], (0.2, 0.7))


def test_the_command_writes_each_format(cli, tmp_path):
    rows = [json.loads(line) for line in cli("map", SMALL, "--format", "jsonl").out.splitlines()]
    assert {row["name"]: row["points"] for row in rows} == bubbles.draw_map(SMALL).layout()
    assert [row["name"] for row in rows] == ["s", "a", "b", "t", "lone"]

    (tmp_path / "genes.bed").write_text("one\t2\t18\tabcD\t0\t-\n")
    options = "--path", "two", "--reference", "one", "--genes", tmp_path / "genes.bed"
    for suffix in "svg", "png", "html":
        assert cli("map", SMALL, *options, "-o", tmp_path / f"m.{suffix}").status == 0
    assert {"two", "abcD", "lone"} <= set(texts_in((tmp_path / "m.svg").read_text()))
    assert Image.open(tmp_path / "m.png").format == "PNG"
    assert "http" not in (tmp_path / "m.html").read_text().replace("http-equiv", "").replace(
        "http://www.w3.org", ""
    )


def test_a_least_coverage_hides_segments_and_their_superbubble():
    whole, part = (
        set(texts_in(bubbles.draw_map(SMALL, mark="superbubbles", min_coverage=least).to_svg()))
        for least in (0, 5)
    )
    assert {"b", "superbubble"} <= whole - part and "Coverage below 5 is hidden." in part


def test_the_picture_has_the_colours_of_the_table():
    image = Image.open(io.BytesIO(bubbles.draw_map(SMALL, colour=HERE / "colours.csv").to_png()))
    colours = {colour for _, colour in image.getcolors(1 << 20)}
    assert {(255, 0, 0), (0, 0, 255), (0, 255, 0)} <= colours


@pytest.mark.parametrize(
    ("options", "words"),
    [
        (["-o", "m.pdf"], "OUT.svg"),
        (["--colour", "no.csv", "--format", "svg"], "no.csv"),
        (["--path", "three", "--format", "svg"], "one and two"),
        (["--format", "svg", "-o", SMALL], "is the input"),
    ],
)
def test_a_bad_option_says_why(cli, options, words):
    outcome = cli("map", SMALL, *options)
    assert outcome.status and words in outcome.err


def test_text_stays_text(cli, tmp_path):
    text = f"S\t{MARKUP}\tACGT\tXX:Z:<b>\nS\tb\tAC\nL\t{MARKUP}\t+\tb\t+\t0M\nP\t<i>\tb+\t*\n"
    graph = formats.read_bytes(text.encode(), "g.gfa").graph
    svg = bubbles.draw_map(graph, colour="XX").to_svg()
    assert "<b>" in texts_in(svg) and any(each.startswith("</script>") for each in texts_in(svg))
    assert "<i>" in texts_in(bubbles.draw_map(graph, paths=["<i>"]).to_svg())
    (path := tmp_path / "<img src=x>.gfa").write_text(text)
    page = cli("map", path, "--format", "html").out
    assert "<img" not in page and page.count("</script>") == 1


@pytest.mark.parametrize("kind", ["i", "f"])
def test_a_numeric_tag_gets_a_scale_and_no_categories(kind):
    text = "".join(f"S\ts{value}\tA\tgc:{kind}:{value}\n" for value in (4, 2, 10))
    colours = colouring(Segments(formats.read_bytes(text.encode(), "g.gfa").graph), "gc")
    assert (colours.scale, colours.legend) == (("2", "10"), ())
    assert colours.shade.tolist() == [5, 0, 20]


def test_the_picture_and_the_browser_both_use_each_shared_measure():
    def named_in(paths):
        return set(re.findall(r"\b[A-Z][A-Z_]+\b", "".join(path.read_text() for path in paths)))

    scripts = list(STATIC.glob("*.js"))
    modules = set(STATIC.parent.glob("*.py")) - {Path(measures.__file__)}
    shared = set(measures.for_browser())
    assert shared <= named_in(scripts) and shared - {"BASE_UNITS"} <= named_in(modules)
    # JavaScript would read a misspelt one as undefined, without an error.
    read = re.findall(r"MEASURES\.(\w+)", "".join(path.read_text() for path in scripts))
    assert set(read) <= shared

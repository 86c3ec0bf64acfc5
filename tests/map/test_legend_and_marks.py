"""What a map says of coverage, of a table's columns, of BED rows and of jumps."""

import json
from dataclasses import replace
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest

import bubbles
from bubbles import formats
from bubbles.algorithms.segments import Segments
from bubbles.core.errors import OptionError
from bubbles.core.regions import Region
from bubbles.diagnosis.amounts import exact_number, short_number
from bubbles.map.colours import colouring, widths
from bubbles.map.coverage_curve import covered_parts, thresholds
from bubbles.map.reference import segment_gene_lights
from bubbles.variant_sites.gene_spans import GeneSpan
from tests.javascript.test_modules import node
from tests.map.test_content import texts_in

HERE = Path(__file__).parent
TWO = HERE / "find_two_segments.gfa"


def segments_with(*rows):
    """Unlinked segments, from pairs of a length and a coverage."""
    lines = (f"S\ts{n}\t*\tLN:i:{size}\tDP:f:{depth}\n" for n, (size, depth) in enumerate(rows))
    return Segments(formats.read_bytes("".join(lines).encode(), "g.gfa").graph)


def texts(cli, *arguments):
    outcome = cli("map", *arguments, "--format", "svg")
    assert outcome.status == 0, outcome.err
    return texts_in(outcome.out)


def test_the_legend_gives_the_threshold_as_it_was_given(cli):
    drawn = texts(cli, HERE / "legend.gfa", "--min-coverage", 12.4)
    assert "Coverage below 12.4 is hidden." in drawn and "b" not in drawn


def test_python_and_the_browser_round_alike():
    ties = [0, 12.25, 12.35, 99.95, 0.125, 1234.5, 1235.5, -2.5, -100.5, 1e-5]
    values = [*ties, *(10 ** np.random.default_rng(0).uniform(-5, 12, 300)).tolist()]
    script = f"""import {{ exactNumber, shortNumber }} from "./bubbles/map/static/numbers.js";
        const both = (value) => [shortNumber(value), exactNumber(value)];
        console.log(JSON.stringify({values}.map(both)));"""
    in_browser = json.loads(node("--input-type=module", "-e", script))
    assert in_browser == [[short_number(value), exact_number(value)] for value in values]


def test_each_stop_of_the_slider_is_short_and_hides_one_coverage_more():
    coverages = [2.123456, 12.34, 12.3456, 12.3457, 99.99, 1234.56]
    stops = thresholds(segments_with(*((10, depth) for depth in coverages)))
    assert stops == [0, 12.3, 12.345, 12.3457, 99.9, 1230]
    assert np.searchsorted(coverages, stops).tolist() == list(range(6))


def test_coverages_as_far_apart_as_in_a_metagenome_can_be_told_apart():
    segments = Segments(bubbles.as_graph(HERE / "coverage_saturates.gfa"))
    colours = colouring(segments)
    assert (colours.title, colours.scale) == ("coverage (log)", ("3", "2,000"))
    assert np.diff(colours.shade[-4:]).min() >= 3 and np.diff(widths(segments)[-4:]).min() >= 5

    organelles = segments_with((10**8, 30), (16_000, 400), (150_000, 4000))
    colours = colouring(organelles)
    assert len(set(colours.shade)) == 3
    alone = colouring(segments_with((10**8, 30)))
    assert colours.colours[colours.shade[0]] == alone.colours[alone.shade[0]]
    errors_and_a_short_repeat = segments_with((10**6, 30), (10**4, 1), (200, 3000))
    assert colouring(errors_and_a_short_repeat).scale == ("0", "≥ 60")


def test_any_column_of_a_table_can_colour_or_label(cli):
    table = "--colour", HERE / "columns.csv"
    assert {"database:", "plastid", "a · psaA", "b · cox1"} <= set(texts(cli, TWO, *table))
    swapped = texts(cli, TWO, *table, "--colour-column", "Gene")
    assert {"gene:", "psaA", "a · plastid"} <= set(swapped)
    assert "b · mito" in texts(cli, TWO, *table, "--label-column", "database")
    with pytest.raises(OptionError, match=r"no column 'size'\. Choose 'database' or 'gene'"):
        bubbles.draw_map(TWO, colour=HERE / "columns.csv", label_columns="size")
    with pytest.raises(OptionError, match="needs its table"):
        bubbles.draw_map(TWO, colour_column="gene")


def test_a_bed_row_lies_on_just_its_bases_of_a_segment(cli, tmp_path):
    assert "geneX" in texts(cli, TWO, "--genes", HERE / "regions.bed")
    rows = [("s0", 11, 30, "+"), ("s0", 11, 30, "-"), ("s0", 90, 101, "+"), ("chr1", 1, 2, "+")]
    genes = [GeneSpan("g", "g", Region(*row[:3]), row[3]) for row in rows]
    bands = segment_gene_lights(segments_with((100, 1)), genes)
    assert [(band.steps.tolist(), band.trim) for band in bands] == [
        ([0], (0.1, 0.7)),
        ([1], (0.7, 0.1)),
    ]
    (tmp_path / "some.bed").write_text("a\t0\t9\tx\nb\t0\t999999\ty\n")
    outcome = cli("map", TWO, "--genes", tmp_path / "some.bed", "--format", "svg")
    assert "1 of 2 rows lie within no segment" in outcome.err


def test_genes_on_the_reference_keep_other_rows_off_the_segments(cli, tmp_path):
    (tmp_path / "genes.bed").write_text("one\t2\t18\tplaced\ns\t1\t5\telsewhere\n")
    drawn = texts(cli, HERE / "small.gfa", "--reference", "one", "--genes", tmp_path / "genes.bed")
    assert "placed" in drawn and "elsewhere" not in drawn


def test_jumps_are_dashed_and_are_no_arcs():
    graph = bubbles.as_graph(HERE / "jumps.gfa")
    drawn = bubbles.draw_map(graph)
    dashed = ElementTree.fromstring(drawn.to_svg()).findall(".//*[@stroke-dasharray]")
    assert (graph.arc_count, len(dashed)) == (0, 3)  # One is in the legend.
    lines = {name: np.array(points) for name, points in drawn.layout().items()}
    for one, other in (lines["a"][-1], lines["b"][0]), (lines["b"][-1], lines["c"][-1]):
        assert np.linalg.norm(one - other) == pytest.approx(3, abs=0.5)


def test_a_coverage_that_only_one_strand_has_hides_both():
    graph = segments_with((10, 2), (10, 9)).graph
    graph = replace(graph, vertex_data={"coverage": np.array([2, np.nan, 9, np.nan])})
    parts = covered_parts(graph, [0, 5])
    assert [list(part.graph.names) for part in parts] == [list(graph.names), ["s1+", "s1-"]]

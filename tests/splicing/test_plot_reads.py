"""The figures of a gene and of a region, scaling by library size, and letters of other scripts."""

import warnings
from collections import Counter

import pytest

import bubbles
from bubbles.cli import main
from bubbles.core.regions import Region
from bubbles.drawing.marks import Line
from bubbles.splicing.figure.choices import FigureChoices
from bubbles.splicing.figure.plots import plot_gene, plot_region
from bubbles.splicing.figure.regions import region_figure
from bubbles.splicing.genes.report import report_on_region
from tests.splicing.studies import CASES, GENES, source, study_of
from tests.splicing.test_figures import (
    EXONS,
    WIDTHS,
    assert_legible,
    figure_of,
    gtf,
    sam,
    strokes,
    texts,
)

RETENTION = sorted((CASES / "new_retention").iterdir())
SPLICED = [(1161, 1174), (2001, 2020)]


def areas(figure, tone):
    """The left, the right and the height of each piece of coverage that has any height."""
    fills = [m.points for m in figure.marks if isinstance(m, Line) and m.fill == tone]
    sizes = [(p[0][0], p[-1][0], p[0][1] - min(y for _, y in p)) for p in fills if len(p) > 3]
    return [size for size in sizes if size[2] > 0.1]


def test_a_retained_intron_that_the_annotation_lacks_stands_out(tmp_path):
    path = tmp_path / "gene.svg"
    choices = "--gene", "G", "--coverage-height", "25.4", "-o", str(path)
    assert main(["plot", *map(str, RETENTION), *choices]) == 0
    figure = bubbles.draw_reads(*RETENTION, gene="G", coverage_height=25.4, panels="coverage")
    whole = bubbles.draw_reads(*RETENTION, gene="G", coverage_height=25.4)
    assert whole.to_svg() == path.read_text("utf-8") and "10" in texts(whole)
    (left, _), *_, (right, _) = strokes(whole, "intron 1201-2000")[0]
    # Only the patient has any, from 40 reads on a scale of 50 that is 96 pixels high.
    assert areas(figure, "purple") == [pytest.approx((left, right, 96 * 40 / 50), abs=0.1)]


@pytest.mark.parametrize("strand", "+-")
def test_a_region_is_to_scale_from_left_to_right_with_arcs_that_leave_it(strand):
    reads = [SPLICED] * 7 + [[(2071, 2087), (9001, 9020)]] * 5 + [[(1161, 1174), (1501, 1520)]] * 3
    study = study_of(gtf(EXONS, strand=strand), sam("a", *reads))
    figure = plot_region(study, "1:1,001-3,000", FigureChoices())
    assert {"chr1:1,001–3,000", "7", "5", "3 new"} <= set(texts(figure))
    (start, _), (end, _) = strokes(figure, "exon 1001-1174")[0]
    scale = (end - start) / 174
    assert strokes(figure, "exon 2001-2087")[0][0][0] == pytest.approx(start + 1000 * scale)
    assert strokes(figure, "intron 2088-9000")[0][-1][0] == pytest.approx(start + 2000 * scale)


def test_a_region_between_genes_has_its_reads():
    study = study_of(gtf(EXONS), sam("a", *[[(20_001, 20_050), (20_501, 20_550)]] * 4))
    figure = plot_region(study, "chr1:20000-21000", FigureChoices())
    assert "4 new" in texts(figure) and len(areas(figure, "purple")) == 1


def test_another_genes_intron_is_no_new_junction(tmp_path):
    rows = [("G", 1001, 1174), ("G", 9001, 9100), ("H", 2001, 2087), ("H", 3001, 3100)]
    genes, counts = tmp_path / "genes.gtf", tmp_path / "counts.tsv"
    line = 'chr1\tx\texon\t{1}\t{2}\t.\t+\t.\tgene_id "{0}"; transcript_id "{0}1";\n'
    genes.write_text("".join(line.format(*row) for row in rows))
    counts.write_text("chrom\tintron_first\tintron_last\ta\nchr1\t2088\t3000\t77\n")
    path = tmp_path / "gene.svg"
    assert main(["plot", str(genes), str(counts), "--gene", "G", "-o", str(path)]) == 0
    assert "77 new" not in path.read_text("utf-8")
    assert {"77", "→ G1", "→ H1"} <= set(
        texts(bubbles.draw_reads(genes, counts, region="chr1:1-9999"))
    )


@pytest.mark.parametrize("width", WIDTHS)
def test_a_region_fits_its_figure(width):
    study = study_of(*GENES)
    for first, last in (1, 8000), (900, 901), (850, 2600), (100_000, 3_000_000):
        report = report_on_region(study, Region("chrS", first, last))
        assert_legible(region_figure(report, width=width))


def test_by_library_size_equal_shares_are_equally_high():
    elsewhere = [(50_001, 50_050)]
    small = sam("small", *[SPLICED] * 10, *[elsewhere] * 30)
    large = sam("large", *[SPLICED] * 50, *[elsewhere] * 150)
    study = study_of(gtf(EXONS), small, large)

    def figure_with(scale):
        return plot_gene(study, "G", FigureChoices(scale=scale, panels=("coverage", "junctions")))

    def heights(figure):
        fills = (m for m in figure.marks if isinstance(m, Line) and m.fill and m.opacity == 0.5)
        return {round(m.points[0][1] - min(y for _, y in m.points)) for m in fills} - {0}

    assert heights(figure_with("shared")) == {9, 45}
    scaled = figure_with("library")
    # A quarter of each library covers these bases.
    assert heights(scaled) == {45} and Counter(texts(scaled))["250k"] == 2
    assert {"10", "50"} <= set(texts(scaled))
    assert "A library has 40 to 200 alignments" in " ".join(texts(scaled))


def test_a_doubtful_psi_has_its_note_in_the_figure():
    reads = [[(1161, 1174), (1301 + 7 * n, 1320 + 7 * n)] for n in range(60)]
    reads += [[(1161, 1190)], [(1990, 2020)]] * 50
    study = study_of(gtf(EXONS[:2], [(1001, 2087)]), sam("odd", *reads))
    [event] = study.events()
    assert "odd" in event.inclusion.note
    assert event.inclusion.note in " ".join(texts(figure_of(study, panels=("psi",))))


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--gene", "SIM3"], "SIM3"),
        (["--gene", "SIM1", "--gene", "SIM2"], "one --gene"),
        (["--gene", "SIM1", "--region", "chrS:1-9"], "Give --region without"),
        (["--gene", "SIM1", "--with-q"], "belongs to an event"),
        (["--region", "chrS"], "is no region"),
        (["--region", ""], "is no region"),
        (["--region", "chrS:5"], "first and last base"),
        (["--region", "chrS:0-50"], "counted from 1"),
        (["--region", "chr9:1-50"], "no chromosome 'chr9'. It has chrS"),
        (["--region", "chrS:1-3,000,001"], "at most 3,000,000 bases"),
    ],
)
def test_a_fault_is_named(tmp_path, capsys, arguments, message):
    assert main(["plot", *map(str, GENES), "-o", str(tmp_path / "a.svg"), *arguments]) != 0
    assert message in capsys.readouterr().err and not list(tmp_path.iterdir())


def test_letters_that_a_file_cannot_show_are_named_with_the_remedy(tmp_path, capsys):
    files = [str(CASES / "se.gtf"), str(CASES / "cjk.tsv")]
    said = {}
    for ending in "png", "svg":
        path = str(tmp_path / f"a.{ending}")
        assert main(["plot", *files, "--event", "G", "--panel", "psi", "-o", path]) == 0
        said[ending] = capsys.readouterr().err
    assert "lacks letters of “脳_対照”, “كبد” and “뇌”. Save an SVG" in said["png"]
    assert "lacks letters" not in said["svg"]
    with warnings.catch_warnings(action="error"):
        bubbles.draw_event(*GENES, event="SIM1;E1", panels="title", width=80).to_png()


def counts_drawn(figure, junction):
    """What the tooltip of the junction's arc says in each row."""
    tips = (area.tooltip.split("\n") for area in figure.regions)
    return [tip[-1] for tip in tips if junction in tip[0] and "reads" in tip[-1]]


GAPS = "chrom|start|end|a|b|c\nchr1|201|300|80|NA|0\nchr1|391|500|9|9|9\nchr1|201|500|NA|NA|NA\n"


def test_a_missing_count_is_drawn_as_unknown():
    study = study_of(CASES / "se.gtf", source(GAPS), CASES / "quant.sf")
    whole = plot_region(study, "chr1:100-600", FigureChoices())
    event = figure_of(study)
    known, unknown = "80 reads per sample", "reads unknown"
    assert counts_drawn(event, "201–300") == [known, unknown, "0 reads per sample", unknown]
    assert counts_drawn(whole, "201–300") == [known, unknown, unknown]
    for figure in event, whole:
        assert counts_drawn(figure, "201–500") == [unknown] * 4
        assert texts(figure).count("?") == 7 and "“?” is unknown" in " ".join(texts(figure))


def test_a_groups_mean_leaves_out_a_missing_count():
    groups = source("sample|group\na|x\nb|x\nc|y\n", "groups.tsv")
    figure = figure_of(study_of(CASES / "se.gtf", source(GAPS), groups))
    assert counts_drawn(figure, "201–300") == ["80 reads per sample", "0 reads per sample"]
    assert "A mean leaves out" in " ".join(texts(figure))

"""``bubbles plot``, its API, the PDF, and saved choices."""

import re
import shutil
import subprocess
from xml.etree import ElementTree

import numpy as np
import pytest
from PIL import Image

import bubbles
from bubbles.cli import main
from bubbles.core.graph import Graph
from bubbles.formats import workspace
from bubbles.formats.workspace.view import View
from bubbles.splicing.figure import saved
from bubbles.splicing.figure.choices import USUAL, FigureChoices
from bubbles.splicing.figure.saved import SavedFigure
from tests.splicing import sample_alignments
from tests.splicing.studies import BAMS, CASES, FILES, GENES, READS


def texts(path):
    return [element.text for element in ElementTree.parse(path).getroot() if element.text]


def plot(*arguments):
    return main(["plot", *map(str, arguments)])


def poppler(*command):
    if not shutil.which(command[0]):
        pytest.skip(f"{command[0]}, of Poppler, is not installed")
    return subprocess.run(list(map(str, command)), capture_output=True, check=True).stdout.decode()


def test_the_shipped_alignments_are_those_of_their_recipe():
    pysam = pytest.importorskip("pysam")
    for sample in sample_alignments.SAMPLES:
        with pysam.AlignmentFile(sample_alignments.FOLDER / f"{sample}.bam") as file:
            shipped = [read.to_string() for read in file.fetch("chrS")]
        assert shipped == list(sample_alignments.sam_lines(sample))


@pytest.mark.slow
def test_the_pdf_is_the_png_in_vectors_at_the_chosen_width(tmp_path):
    pytest.importorskip("pysam")
    pdf, png = tmp_path / "figure.pdf", tmp_path / "figure.png"
    for path in pdf, png:
        assert plot(*BAMS, "--event", "SIM1;E1", "--width", 174, "-o", path) == 0
    assert b"/Subtype /Image" not in pdf.read_bytes()
    points = float(re.search(r"Page size: +([\d.]+)", poppler("pdfinfo", pdf))[1])
    assert points * 25.4 / 72 == pytest.approx(174, abs=0.2)
    assert all(" yes " in line for line in poppler("pdffonts", pdf).splitlines()[2:])
    assert "SIM1: exon 3 skipped" in poppler("pdftotext", pdf, "-")
    poppler("pdftoppm", "-r", 300, "-png", "-singlefile", pdf, tmp_path / "page")
    one, other = (
        np.asarray(Image.open(p).resize((160, 160), Image.BOX), float)
        for p in (png, tmp_path / "page.png")
    )
    assert np.abs(one - other).mean() < 2 < np.abs(one - other[::-1]).mean() / 3


@pytest.mark.slow
def test_names_stay_text_in_a_pdf(tmp_path):
    name = r"(a\) Tj <b>é Ж 基因"
    genes = tmp_path / "genes.gtf"
    genes.write_text((FILES / "gene.gtf").read_text("utf-8").replace("Café", name), "utf-8")
    event = bubbles.find_events(genes)["id"][0]
    bubbles.draw_event(genes, event=event).save(tmp_path / "figure.pdf")
    assert r"(a\) Tj <b>é Ж" in poppler("pdftotext", tmp_path / "figure.pdf", "-")


def test_an_event_is_named_by_its_id_by_suppas_or_by_its_gene(tmp_path):
    figures = set()
    for name in "SIM1;E1", "SIM1;SE:chrS:920-1401:1487-1801:+", "SIM1":
        assert plot(*GENES, "--event", name, "-o", tmp_path / "a.svg") == 0
        figures.add((tmp_path / "a.svg").read_text("utf-8"))
    assert figures == {bubbles.draw_event(*GENES, event="SIM1;E1").to_svg()}


def test_the_contrast_has_its_q_value_when_asked(tmp_path):
    asked = *GENES, "--event", "SIM1;E1", "--contrast", "brain,liver", "-o", tmp_path / "a.svg"
    row = bubbles.find_events(*GENES, contrast=("brain", "liver")).iloc[0]
    said = f"ΔPSI of “exon 3 included”, liver less brain: −{-100 * row.contrast_delta:.0f} points"
    said += f", p\xa0=\xa0{row.p_value:.2g}"
    assert plot(*asked) == 0 and said in texts(tmp_path / "a.svg")
    assert plot(*asked, "--with-q") == 0
    assert f"{said}, q\xa0=\xa0{row.q_value:.2g}" in texts(tmp_path / "a.svg")


def test_the_api_takes_the_same_choices(tmp_path):
    flags = (
        "--row",
        "liver",
        "--each-sample",
        "--panel",
        "psi",
        "--width",
        85,
        "--number-by",
        "SIM1-202",
    )
    assert plot(*GENES, "--event", "SIM1;E1", *flags, "-o", tmp_path / "a.svg") == 0
    choices = {"rows": "liver", "each_sample": True, "panels": ["psi"], "width": 85}
    figure = bubbles.draw_event(*GENES, event="SIM1;E1", number_by="SIM1-202", **choices)
    assert figure.to_svg() == (tmp_path / "a.svg").read_text("utf-8")
    assert {"exon 2a included", "liver_3"} <= set(texts(tmp_path / "a.svg"))


def test_an_event_of_reads_is_plotted_too(tmp_path):
    event = bubbles.find_events(*READS)["id"][0]
    assert plot(*READS, "--event", event, "--row", "liver", "-o", tmp_path / "a.svg") == 0
    assert "liver" in texts(tmp_path / "a.svg") and "brain" not in texts(tmp_path / "a.svg")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--event", "SIM1;E99"], "There is no event 'SIM1;E99'"),
        (["--event", "SIM"], "matches 2 genes"),
        (["--event", "SIM1;E1", "--row", "lung"], "no group or sample 'lung'. There are: brain"),
        (["--event", "SIM1;E1", "--with-q"], "Give --contrast"),
        (["--event", "SIM1;E1", "--width", "nan"], "width"),
        (["--event", "SIM1;E1", "-o", "figure.eps"], ".svg, .png or .pdf"),
        (["--choices", GENES[2]], "groups.tsv"),
        ([], "--event"),
    ],
)
def test_a_fault_is_named_and_no_file_is_written(tmp_path, capsys, arguments, message):
    assert plot(*GENES, "-o", tmp_path / "a.svg", *arguments) != 0
    assert message in capsys.readouterr().err and not list(tmp_path.iterdir())


def test_an_input_is_never_overwritten(tmp_path, capsys):
    genes = shutil.copy(GENES[0], tmp_path / "genes.svg")
    assert plot(genes, "--event", "SIM1;E1", "-o", genes) == 1
    assert "is the input" in capsys.readouterr().err and genes.read_bytes() == GENES[0].read_bytes()


def test_saved_choices_give_the_figure_again_and_options_win_over_them(tmp_path):
    options = {saved.EVENT: "SIM1;E3"}
    saved.store(options, saved.NAMES, {"brain_1": "cortex"})
    saved.store(options, saved.GROUPS, {f"liver_{n}": "gut" for n in (1, 2, 3)})
    saved.store(options, saved.CONTRAST, ["gut", "brain"])
    saved.store(options, saved.choice_option("rows"), ["cortex", "gut", "brain"])
    file, out = tmp_path / "saved.bubbles.json", tmp_path / "a.svg"
    file.write_bytes(workspace.to_bytes(Graph.from_arcs(["st"]), View(options=options)))
    assert plot(*GENES, "--choices", file, "-o", out) == 0
    assert {"SIM1: exon 4 skipped", "cortex", "gut"} <= set(texts(out))
    assert texts(out).count("3 samples") == 2
    assert any(text.startswith("ΔPSI of “exon 4 included”, brain less gut") for text in texts(out))
    assert plot(*GENES, "--choices", file, "--event", "SIM1;E1", "--row", "gut", "-o", out) == 0
    assert "SIM1: exon 3 skipped" in texts(out) and "cortex" not in texts(out)


def test_a_long_choice_survives_a_workspace():
    rows, options = [f"échantillon {number}" for number in range(500)], {}
    saved.store(options, saved.choice_option("rows"), rows)
    graph = Graph.from_arcs(["st"])
    view = View.from_json(graph, View(options=options).to_json(graph))
    assert SavedFigure.of(view.options).choices.rows == tuple(rows)


@pytest.mark.parametrize(
    "value", [None, 1e300, -1, "[", '"x"', "NaN", "[[]]", '{"a": 1}', "[" * 900]
)
def test_options_that_make_no_sense_give_the_usual_figure(value):
    names = [saved.choice_option(field) for field in FigureChoices._fields]
    figure = SavedFigure.of(dict.fromkeys([*names, saved.CONTRAST, saved.GROUPS], value))
    assert (figure.choices, figure.contrast, figure.groups) == (USUAL, None, {})


def test_a_released_workspace_still_draws_the_whole_gene():
    assert SavedFigure.of({"splicing.whole": True}).choices.window == "gene"


def test_files_that_add_nothing_to_the_figure_are_named(tmp_path, capsys):
    own, other, genome = CASES / "events.psi", tmp_path / "other.psi", tmp_path / "genome.fa"
    other.write_text(own.read_text().replace("301", "311"))
    genome.write_text(">chr1\n" + "ACGT" * 200)
    assert not plot(CASES / "se.gtf", own, other, genome, "--event", "G", "-o", tmp_path / "f.svg")
    assert capsys.readouterr().err.splitlines()[-2:] == [
        f"{other} has no row that leads to G;E1.",
        f"{genome} was taken for the genome, which the figure does not show.",
    ]

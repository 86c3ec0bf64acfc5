import io
import re
import shutil
import subprocess
import time
from xml.etree import ElementTree

import pytest
from PIL import Image
from playwright.sync_api import expect

from bubbles.cli import main
from tests.browser.driver import PATIENCE, App, running_app
from tests.splicing.sample_alignments import FOLDER as ALIGNMENTS
from tests.splicing.studies import BAMS, FILES
from tests.splicing.test_experiment import written

pytestmark = pytest.mark.browser


def figure(app):
    return app.page.locator("figure.splicing svg")


def menu(app, tab):
    app.press("Settings").page.get_by_role("tab", name=tab).click()
    return app.settle()


def upload(app, *paths):
    menu(app, "Files")
    app.page.locator("input[type=file]").set_input_files(paths)
    # The uploader names a file as soon as it starts. The list below it does once it has arrived.
    arrived = app.page.get_by_test_id("stPopoverBody").get_by_test_id("stMarkdown")
    expect(arrived.filter(has_text=paths[-1].name).first).to_be_visible()
    return close_menu(app)


def close_menu(app):
    app.settle().page.keyboard.press("Escape")
    expect(app.page.get_by_test_id("stPopoverBody").filter(visible=True)).to_have_count(0)
    return app.settle()


def type_in(app, label, text, key="Enter"):
    box = app.page.get_by_label(label, exact=True)
    box.fill(text)
    box.press(key)
    return app.settle()


def pdf_text(content):
    if not shutil.which("pdftotext"):
        pytest.skip("pdftotext, of Poppler, is not installed")
    done = subprocess.run(["pdftotext", "-", "-"], input=content, capture_output=True, check=True)
    return " ".join(done.stdout.decode().split())


def walk_through(app, files, contrast, transcript, folder):
    """The manual's steps, from the first screen on. Gives the text of the PDF."""
    app.choose("Contrast", contrast).press("Inputs")
    expect(app.page.get_by_text("BAM, indexed")).to_have_count(len(files) - 2)
    menu(app.press("Events"), "Choices").choose("Number exons by", transcript)
    type_in(app, "Width, mm", "174").page.get_by_text("Splice graph", exact=True).last.click()
    saved = folder / "saved.bubbles.json"
    saved.write_bytes(app.settle().download("Save choices"))
    close_menu(app).press("Export")
    svg, png, pdf = map(app.download, ("SVG", "PNG", "PDF"))
    close_menu(app)
    assert Image.open(io.BytesIO(png)).width > 2000 and b"Splice graph" not in svg
    again = folder / "again.pdf"
    assert (
        main(["plot", *map(str, files), "--choices", str(saved), "--with-q", "-o", str(again)]) == 0
    )
    assert again.read_bytes() == pdf
    return pdf_text(pdf)


def test_the_walkthrough_from_uploaded_bam_files_to_a_pdf(app, tmp_path):
    indexes = sorted(ALIGNMENTS.glob("*.bai"))
    upload(app.open("Splicing"), *BAMS, *indexes)
    expect(app.page.get_by_role("combobox", name="Data")).to_have_value("Your files")
    expect(app.rows("events").first).to_contain_text("exon 3 skipped")
    said = walk_through(app, BAMS, "brain vs liver", "SIM1-202", tmp_path)
    assert "SIM1: exon 2a skipped" in said and "included”, brain less liver: +59 points" in said
    app.press("Save or open")
    assert app.download("TSV").count(b"\texon 2a skipped\t") == 1
    assert b"SIM1;SE:chrS:920-1401:1487-1801:+" in app.download("ioe")
    assert app.download("BED").count(b"\n") == 12
    expect(app.page.get_by_role("button", name="FASTA", exact=True).first).to_be_disabled()

    # Another visitor gets the same figure from the saved choices.
    app.open("Splicing")
    app.page.locator("input[type=file]").set_input_files(tmp_path / "saved.bubbles.json")
    expect(figure(app)).to_have_attribute("aria-label", "SIM1: exon 2a skipped")
    expect(figure(app)).to_have_attribute("width", "658")
    expect(figure(app)).to_contain_text("brain less liver")


def test_the_walkthrough_on_abi1s_real_bam_files(page, data, tmp_path):
    folder = data / "alignments/abi1"
    files = (
        data / "annotations/gencode_ABI1.gtf.gz",
        *sorted(folder.glob("*.bam")),
        folder / "groups.tsv",
    )
    with running_app(tmp_path / "log.txt", *files) as (address, _):
        app = App(page, address).open()
        expect(figure(app)).to_have_attribute("aria-label", "ABI1: exon 10 skipped")
        assert app.settle().rows("events").count() <= 14
        said = walk_through(app, files, "Mesenchymal vs Endothelial", "ABI1-002", tmp_path)
        assert "ABI1: exon 8a skipped" in said and "27,044,584–27,044,670 (87)" in said
        assert re.search(r"Mesenchymal less Endothelial: \+4\d points, p = \S+, q = ", said)
        expect(app.choose("List", "All: 78").rows("events")).to_have_count(50)
        labels = app.rows("events").locator("td:first-child").all_inner_texts()
        assert len(set(labels)) == len(labels)


def test_a_row_of_rmats_leads_to_its_event(app, data):
    folder = data / "results/rmats"
    upload(
        app.open("Splicing"),
        folder / "Ensembl85_examples.gtf.gz",
        *folder.glob("MXE*"),
        *folder.glob("RI*"),
    )
    gene = app.rows("rows").last.locator("td").first.inner_text()
    app.rows("rows").last.click()
    expect(figure(app)).to_have_attribute("aria-label", re.compile(f"^{gene}: "))
    expect(figure(app)).to_contain_text("rMATS, on")
    app.settle().page.get_by_role("combobox", name="Show").click()
    app.page.get_by_role("option", name="Unmatched").click()
    expect(app.rows("unmatched")).to_have_count(50)


def test_an_upload_outlasts_the_closing_of_a_menu(app):
    held = []
    menu(app.open("Splicing"), "Files").page.route("**/upload_file/**", lambda r: held.append(r))
    with app.page.expect_request("**/upload_file/**"):
        app.page.locator("input[type=file]").set_input_files(FILES / "gene.gtf")
    # The page cannot settle while the upload is held.
    app.page.keyboard.press("Escape")
    expect(app.page.get_by_test_id("stPopoverBody").filter(visible=True)).to_have_count(0)
    held[0].continue_()
    expect(app.page.get_by_role("combobox", name="Data")).to_have_value("Your files")


def test_a_visitors_alignments_go_when_they_have_left(page, tmp_path):
    temporary = tmp_path / "temporary"
    temporary.mkdir()
    environment = {"TMPDIR": str(temporary), "BUBBLES_MAX_ABSENCE_SECONDS": "1"}
    with running_app(tmp_path / "log.txt", **environment) as (address, _):
        upload(App(page, address).open("Splicing"), *BAMS[:2])
        [kept] = temporary.glob("bubbles-*/*")
        assert kept.read_bytes() == BAMS[1].read_bytes()
        page.goto("about:blank")
        deadline = time.monotonic() + PATIENCE / 1000
        while kept.parent.exists() and time.monotonic() < deadline:
            time.sleep(0.1)
        assert not kept.parent.exists()


def test_of_real_reads_the_exon_that_differs_between_groups_comes_first(app, data):
    upload(app.open("Splicing"), FILES / "gene.gtf")  # Several files of reads take its place.
    upload(app, *(data / "sequences/abi1").iterdir())
    expect(app.rows("events").first).to_contain_text("87 bases included or skippedsplicing")


def test_the_panels_are_linked_and_a_complex_event_leads_on(app):
    app.open("Splicing")
    junction = figure(app).locator('[data-key="intron 921-2500"]')
    junction.first.dispatch_event("pointerover")
    expect(figure(app).locator(".lit")).to_have_count(4)
    for title in "SIM1: exon 4 skipped", "SIM1: exons 3 and 4 skipped":
        junction.first.dispatch_event("click")
        expect(figure(app)).to_have_attribute("aria-label", title)
        app.settle()
    app.choose("Show", "Decomposition")
    expect(figure(app)).to_contain_text("exon 4 skipped · generator bubble")
    expect(figure(app.pick("events", 0))).to_contain_text("cannot be split")
    app.press("Save or open").press("Superbubble")
    expect(app.page).to_have_url(f"{app.address}/Superbubbles")
    assert app.settle().styled("entrance") == {"920^"} and app.styled("exit") == {"2501-"}
    app.go("Splicing").press("Decompose")
    expect(app.page).to_have_url(f"{app.address}/Decompose")
    expect(app.page.locator(".st-key-labelled-graph input")).to_have_value("SIM1 splice graph")
    for page in "Enumerate", "Generators", "Check", "Explore", "Graph":
        app.go(page)


def count_controls(app):
    main = app.settle().page.get_by_test_id("stMain")
    # A box's arrow is part of the box.
    found = main.locator("button:not([aria-label=Open], th button), input:not([type=file])")
    return found.filter(visible=True).count()


def test_a_ranking_of_several_pages_opens_with_few_controls(page, tmp_path):
    files = written(tmp_path, [0] * 4, [300] * 4)
    with running_app(tmp_path / "log.txt", *files) as (address, _):
        app = App(page, address).open("Splicing")
        expect(page.locator(".st-key-genes .pager")).to_contain_text("1–50 of 60")
        assert 10 < count_controls(app) <= 16


def test_the_page_opens_with_few_controls_and_draws_a_whole_gene(app):
    expect(figure(app.open("Splicing"))).to_contain_text("q\xa0=")
    assert 10 < count_controls(app) <= 16
    expect(figure(app.choose("Show", "The whole gene"))).to_have_attribute("aria-label", "SIM1")
    menu(app, "Choices").choose("Scale of coverage", "By library size")
    expect(figure(app)).to_contain_text("per million alignments")
    close_menu(app).pick("events", 1)
    expect(figure(app)).to_have_attribute("aria-label", re.compile("^SIM1: "))


def test_on_a_phone_the_figure_is_laid_out_anew_and_exported_whole(app):
    app.page.set_viewport_size({"width": 400, "height": 800})
    expect(figure(app.open("Splicing"))).to_have_attribute("width", re.compile(r"^3.0$"))
    card = app.settle().page.locator("figure.splicing")
    assert card.evaluate("(card) => card.scrollWidth <= card.clientWidth")
    assert ElementTree.fromstring(app.press("Export").download("SVG")).get("width") == "860"


def test_search_filter_and_new_junctions(app):
    app.open("Splicing")
    expect(figure(type_in(app, "Search", "chrS:5,450"))).to_contain_text(
        "intron within exon 2 retained"
    )
    expect(figure(app)).to_contain_text("reads that run unspliced")
    type_in(app, "Search", "<b>none</b>")
    expect(app.page.get_by_test_id("stAlert")).to_contain_text("No gene matches “<b>none</b>”")
    menu(type_in(app, "Search", ""), "Filter")
    app.page.get_by_test_id("stPopoverBody").get_by_text("skipped exon", exact=True).click()
    expect(app.rows("events")).to_have_count(2)
    menu(close_menu(app), "Options")
    app.page.get_by_text("Add junctions that the annotation lacks").click()
    close_menu(app).choose("List", "All: 4")
    expect(app.rows("events").filter(has_text="(new)")).to_have_count(2)


def test_reads_pasted_sequences_and_the_kmer_lesson(app):
    app.open("Splicing").choose("Data", "Simulated reads")
    app.rows("events").filter(has_text="indel of 2 bases").click()
    expect(figure(app)).to_contain_text("the reading frame is shifted")
    assert app.settle().styled("leg1") and app.styled("leg2")
    menu(app, "Options")
    expect(app.page.get_by_label("Branching limit", exact=True)).to_have_value("5")
    close_menu(app)
    expect(app.choose("Show", "Generators").rows("generators")).to_have_count(8)

    menu(app.choose("Show", "Figure"), "Files")
    app.page.get_by_label("Or paste sequences").fill("CATTGACCAAGGCT\nCATTGACGAAGGCT")
    close_menu(app.press("Use these sequences"))
    expect(app.page.get_by_test_id("stAlert")).to_contain_text("Lower k")
    close_menu(type_in(menu(app, "Options"), "k", "5"))
    expect(figure(app)).to_contain_text("SNP C/G")

    app.choose("Data", "Lesson on k-mers")
    assert app.styled("only0") == {"GGCA", "GCAT", "CATT", "ATTC"}
    app.page.get_by_role("slider").press("ArrowRight")
    expect(app.page.get_by_text("with 5 and 5")).to_be_visible()
    type_in(app, "Sequences, one to a line", "ACGTACGG\nTTTTTTGG", "Control+Enter")
    expect(app.page.get_by_text("No bubble")).to_be_visible()

import io
import re
from xml.etree import ElementTree

import pytest
from PIL import Image
from playwright.sync_api import expect

from tests.biology.studies import FILES, GENES

pytestmark = pytest.mark.browser


def figure(app):
    return app.page.locator("figure.splicing svg")


def upload(app, *paths):
    app.press("Files")
    app.page.locator("input[type=file]").set_input_files(paths)
    expect(app.page.get_by_test_id("stPopoverBody")).to_contain_text(paths[-1].name)
    expect(app.page.get_by_role("button", name="Remove", exact=True).first).to_be_visible()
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


def exported(app):
    """The texts of the SVG, after a look at the PNG."""
    app.press("Export")
    svg, png = app.download("SVG"), app.download("PNG")
    assert Image.open(io.BytesIO(png)).width > 2000
    close_menu(app)
    return [element.text for element in ElementTree.fromstring(svg) if element.text]


def test_the_walkthrough_from_files_to_an_exported_figure(app):
    type_in(upload(app.open("Splicing"), GENES[0]), "Search", "SIM1")
    expect(upload(app, *GENES[1:3]).page.get_by_label("Search", exact=True)).to_have_value("SIM1")
    expect(app.page.get_by_role("combobox", name="Data")).to_have_value("Your files")
    expect(app.rows("events").first).to_have_text("exon 3 skippedSE60869")
    said = exported(app)
    assert {"SIM1: exon 3 skipped", "brain", "87% (83–90)", "liver", "18% (14–23)"} <= set(said)
    assert "the reading frame is kept" in " ".join(said)
    expect(app.press("Samples").rows("inclusion")).to_have_count(8)
    app.press("Save events")
    assert app.download("TSV").count(b"\n") == 7
    assert b"SIM1;SE:chrS:920-1401:1487-1801:+" in app.download("ioe")
    assert app.download("BED").count(b"\n") == 12
    expect(app.page.get_by_role("button", name="FASTA", exact=True).first).to_be_disabled()


def test_the_walkthrough_on_real_abi1_files(app, data):
    files = (
        "annotations/gencode_ABI1.gtf.gz",
        "junctions/abi1_counts.tsv",
        "sequences/abi1/samples.tsv",
    )
    upload(app.open("Splicing"), *(data / file for file in files))
    type_in(app, "Search", "ABI1")
    expect(figure(app)).to_contain_text("ABI1: exon 12 skipped")
    said = set(exported(app))
    assert {"Endothelial", "43% (38–47)", "Mesenchymal", "87% (80–92)"} <= said
    labels = app.rows("events").locator("td:first-child").all_inner_texts()
    assert len(set(labels)) == len(labels) > 20


def test_of_real_reads_the_exon_that_differs_between_groups_comes_first(app, data):
    upload(app.open("Splicing"), FILES / "gene.gtf")  # Several files of reads take its place.
    upload(app, *(data / "sequences/abi1").iterdir())
    expect(app.rows("events").first).to_contain_text("87 bases included or skippedsplicing")


def test_the_panels_are_linked_and_a_complex_event_leads_on(app):
    app.open("Splicing")
    junction = figure(app).locator('[data-key="intron 921-2500"]')
    junction.first.dispatch_event("pointerover")
    expect(figure(app).locator(".lit")).to_have_count(4)
    junction.first.dispatch_event("click")
    expect(figure(app)).to_have_attribute("aria-label", "SIM1: exons 3 and 4 skipped")
    app.settle().press("Decomposition")
    expect(figure(app)).to_contain_text("exon 4 skipped · generator bubble")
    expect(figure(app.pick("events", 2))).to_contain_text("cannot be split")
    app.pick("events", 3).press("Superbubble")
    expect(app.page).to_have_url(f"{app.address}/Superbubbles")
    assert app.settle().styled("entrance") == {"920^"} and app.styled("exit") == {"2501-"}
    app.go("Splicing").press("Decompose")
    expect(app.page).to_have_url(f"{app.address}/Decompose")
    expect(app.page.locator(".st-key-labelled-graph input")).to_have_value("SIM1 splice graph")
    for page in "Enumerate", "Generators", "Check", "Explore", "Graph":
        app.go(page)


def test_on_a_phone_the_figure_is_laid_out_anew_and_exported_whole(app):
    app.page.set_viewport_size({"width": 400, "height": 800})
    expect(figure(app.open("Splicing"))).to_have_attribute("width", re.compile(r"^3.0$"))
    card = app.settle().page.locator("figure.splicing")
    assert card.evaluate("(card) => card.scrollWidth <= card.clientWidth")
    assert ElementTree.fromstring(app.press("Export").download("SVG")).get("width") == "860"


def test_search_filter_and_new_junctions(app):
    app.open("Splicing")
    expect(figure(type_in(app, "Search", "chrS:5,450"))).to_contain_text("intron 3 retained")
    expect(figure(app)).to_contain_text("PSI is unknown")
    expect(figure(app)).to_contain_text("has no junction of its own")
    type_in(app, "Search", "<b>none</b>")
    expect(app.page.get_by_test_id("stAlert")).to_contain_text("No gene matches “<b>none</b>”")
    type_in(app, "Search", "").press("Filter")
    app.page.get_by_test_id("stPopoverBody").get_by_text("skipped exon").click()
    expect(app.rows("events")).to_have_count(2)
    close_menu(app).press("Options")
    app.page.get_by_text("Add junctions that the annotation lacks").click()
    expect(app.rows("events").filter(has_text="(new)")).to_have_count(2)


def test_a_failed_upload_names_its_line_and_keeps_the_data(app, tmp_path):
    upload(app.open("Splicing"), FILES / "gene.gtf", FILES / "one.SJ.out.tab")
    expect(app.page.get_by_text("Read 1 as chr1")).to_be_visible()
    bad = tmp_path / "bad.gtf"
    bad.write_bytes((FILES / "gene.gtf").read_bytes() + b"chr1\tsim\texon\t5\n")
    upload(app, bad)
    expect(app.page.get_by_test_id("stAlert")).to_contain_text("bad.gtf, line 12")
    expect(figure(app)).to_contain_text("Café: exon 2 skipped")
    app.press("Files").press("Remove")
    expect(app.page.get_by_test_id("stPopoverBody")).to_contain_text("one.SJ.out.tab")


def test_reads_pasted_sequences_and_the_kmer_lesson(app):
    app.open("Splicing").choose("Data", "Simulated reads")
    app.rows("events").filter(has_text="indel of 2 bases").click()
    expect(figure(app)).to_contain_text("the reading frame is shifted")
    assert app.settle().styled("leg1") and app.styled("leg2")
    app.press("Options")
    expect(app.page.get_by_label("Branching limit", exact=True)).to_have_value("5")
    close_menu(app)
    expect(app.press("Generators").rows("generators")).to_have_count(8)

    app.press("Figure").press("Files")
    app.page.get_by_label("Or paste sequences").fill("CATTGACCAAGGCT\nCATTGACGAAGGCT")
    close_menu(app.press("Use these sequences"))
    expect(app.page.get_by_test_id("stAlert")).to_contain_text("Lower k")
    close_menu(type_in(app.press("Options"), "k", "5"))
    expect(figure(app)).to_contain_text("SNP C/G")

    app.press("k-mers")
    assert app.styled("only0") == {"GGCA", "GCAT", "CATT", "ATTC"}
    app.page.get_by_role("slider").press("ArrowRight")
    expect(app.page.get_by_text("with 5 and 5")).to_be_visible()
    type_in(app, "Sequences, one to a line", "ACGTACGG\nTTTTTTGG", "Control+Enter")
    expect(app.page.get_by_text("No bubble")).to_be_visible()

"""From a position to a site, its haplotypes and its bubbles."""

import pytest
from playwright.sync_api import expect

from bubbles import formats
from bubbles.formats import workspace
from bubbles.ui.links import token_of
from bubbles.ui.state import Session

pytestmark = pytest.mark.browser

_CUT_OFF = """() => [...document.querySelectorAll("table")]
  .filter((table) => table.offsetWidth > table.parentElement.clientWidth + 1)
  .map((table) => `${table.tHead.innerText}: ${table.offsetWidth}`)"""


def find(app, text):
    box = app.page.get_by_role("textbox", name="Find")
    box.fill(text)
    box.press("Enter")
    return app.settle()


def picture(app):
    return app.page.locator("figure.site")


def test_from_a_position_to_the_copy_number_of_c4(app, data):
    app.open().upload(data / "graphs" / "chr6.C4.gfa").go("Explore")
    find(app, "chr6:31972863")
    expect(picture(app)).to_contain_text("SNP at chr6:31,972,863")

    # The position's sites are listed, and an allele leads to its carriers.
    find(app, "chr6:31985000").pick("hits", 1)
    expect(picture(app)).to_contain_text("Repeat of 33 kb to 98 kb at chr6:31,980,732–32,046,127")
    expect(picture(app)).to_contain_text("83 alleles in 90 haplotypes")
    expect(picture(app)).to_contain_text("13 haplotypes, 33 kb, 1 copy")
    app.pick("alleles", 1)
    expect(app.page.get_by_text("is carried by")).to_contain_text("HG02080#1")

    for width in 1066, 1366:
        app.page.set_viewport_size({"width": width, "height": 768})
        assert app.settle().page.evaluate(_CUT_OFF) == []
        assert app.page.locator("bubble-map").bounding_box()["height"] > 0.6 * 768

    app.pick("hits", 2)
    expect(picture(app)).to_contain_text("Complex 6.4 kb deletion at chr6:31,984,671")
    app.pick("alleles", 1).pick("alleles", 0).press("Decompose it")
    expect(app.page.get_by_role("heading", name="Decompose")).to_be_visible()
    expect(app.rows("bubbles").first).to_contain_text("315+ → ")


def test_a_workspace_keeps_the_reference_the_genes_and_the_site(app, tmp_path):
    app.open().upload("sample_graphs/variants.gfa", "tests/sites/genes.bed").go("Explore")
    find(app, "first").pick("hits", 1)
    expect(app.rows("hits")).to_have_count(1 + 3)
    expect(picture(app)).to_contain_text("6 bp inversion at chr1:1,027–1,032")
    app.press("Download")
    assert app.download("VCF").decode().count("\nchr1\t") == 3
    find(app, "chr1:5")
    expect(app.page.get_by_text("covers chr1")).to_be_visible()

    find(app, "5").press("More").choose("Reference", "bo#1")
    expect(picture(app)).to_contain_text("5 bp insertion at contig:15^16")
    app.page.keyboard.press("Escape")
    (tmp_path / "saved.bubbles.json").write_bytes(app.press("Save").download("Workspace"))
    app.open().upload(tmp_path / "saved.bubbles.json").go("Explore")
    expect(picture(app)).to_contain_text("5 bp insertion at contig:15^16")
    app.press("More").choose("Reference", "ref")
    app.page.keyboard.press("Escape")
    expect(picture(find(app, "SECOND").pick("hits", 1))).to_contain_text("Repeat of 3 bp to 9 bp")


def test_an_assembly_gets_no_reference_and_gives_its_sequences(app):
    app.open().upload("tests/sites/files/spades_scaffold.gfa").go("Superbubbles")
    expect(app.page.get_by_role("button", name="Reference: none")).to_be_visible()
    app.press("Save")
    assert app.download("Segments as FASTA").count(b">") == 4
    assert app.download("Paths as FASTA").startswith(b">NODE_1_length_650_cov_21.5_1\nGGGTG")


def test_why_not_leads_with_the_inversion_and_on_to_its_alleles(app):
    app.open().sample("Four variants").go("Check").press("Why not?")
    app.choose("From", "6+").choose("To", "8+")
    expect(app.page.get_by_test_id("stAlert").first).to_contain_text("7 is inverted")
    expect(picture(app.press("See its alleles"))).to_contain_text("6 bp inversion")
    app.go("Superbubbles")
    expect(app.rows("superbubbles").first).to_contain_text("chr1:1,009")


def test_a_link_or_workspace_with_sites_on_the_superbubbles_page_opens_on_its_site(app, tmp_path):
    graph = formats.read("sample_graphs/variants.gfa").graph
    session = Session(graph, "variants.gfa")
    session.choose_superbubble(graph.vertex("6+"), graph.vertex("8+"))
    # A link names no view if the default was shown.
    app.open(f"Superbubbles?link={token_of(session)}")
    expect(picture(app)).to_contain_text("6 bp inversion")

    session.options |= {"superbubbles.view": "Sites", "sites.kind": "inversion"}
    (tmp_path / "old.bubbles.json").write_bytes(workspace.to_bytes(graph, session.view()))
    app.open().upload(tmp_path / "old.bubbles.json").go("Explore")
    expect(picture(app)).to_contain_text("6 bp inversion")
    expect(app.rows("sites")).to_have_count(1)
    expect(app.go("Superbubbles").rows("superbubbles").first).to_be_visible()

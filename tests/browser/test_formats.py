"""Opening and saving files on the Graph page."""

import gzip
import re

import pytest
from playwright.sync_api import expect

from tests.formats.helpers import DIAMOND, arcs, read, tabbed, workbook

pytestmark = pytest.mark.browser

GFA = tabbed("""
    S s AAC
    S a G
    S b T
    S t CC
    L s + a + 0M
    L s + b + 0M
    L a + t + 0M
    L b + t + 0M
    P walk s+,a+,t+ *
""")


def send(app, files):
    app.page.locator("input[type=file]").first.set_input_files(
        [{"name": n, "mimeType": "application/octet-stream", "buffer": d} for n, d in files.items()]
    )


def paste(app, text):
    app.page.get_by_label("A graph as text").fill(text)
    return app.press("Read this graph")


def drawn(app):
    script = """(canvas) => [...canvas.arcs.values()].map(
        (arc) => [arc.tail, arc.head].map((id) => canvas.vertices.get(id).label))"""
    return {tuple(arc) for arc in app.settle().canvas().evaluate(script)}


def shows(app, text):
    expect(app.page.get_by_test_id("stMain")).to_contain_text(text)
    return app.settle()


def test_preview_shows_a_table_and_corrects_it(app):
    app.open().press("Upload")
    send(app, {"pairs.csv": "who;verb;whom\ns;to;é\né;to;t\n".encode("cp1252")})
    shows(app, "Use Tail and Head")
    assert ("s", "to") in drawn(app)
    app.choose("Header", "yes")
    app.page.get_by_role("combobox", name=re.compile(r"Head\b")).click()
    app.page.get_by_role("option", name="whom").click()
    assert drawn(app) == {("s", "é"), ("é", "t")}
    assert app.page.locator(".st-key-preview th").all_inner_texts() == [
        "Line",
        "Tail: who",
        "verb",
        "Head: whom",
    ]
    app.choose("Tail", "verb")
    assert drawn(app) == {("to", "é"), ("to", "t")}
    send(app, {"book.xlsx": workbook(Edges=DIAMOND, Other=[["x", "y"]])})
    shows(app, "Read as Excel workbook")
    assert drawn(app) == set(DIAMOND)
    app.choose("Sheet", "Other")
    assert drawn(app) == {("x", "y")}


def test_failed_upload_keeps_the_graph(app):
    before = drawn(app.open().press("Upload"))
    send(app, {"*bad*.txt": b"a b\n<b>c</b>\n"})
    shows(app, "bad*.txt, line 2")
    assert drawn(app) == before
    packed = gzip.compress("".join(f"{n} {n + 1}\n" for n in range(40)).encode())
    send(app, {"cut.gz": packed[:-8]})
    shows(app, "the gzip data is cut off")
    assert drawn(app) == before
    app.page.get_by_text("Read what there is").click()
    shows(app, "41 vertices and 40 arcs")


def test_kissplice_is_uploaded_with_its_companions(app):
    app.open().press("Upload")
    send(app, {"x.edges": b"0\t1\tFR\n1\t0\tFR\n", "x.nodes": b"0\tAACCG\n1\tTACGG\n2\tTTTTT\n"})
    assert ("0+", "1-") in drawn(shows(app, "3 segments and 1 link"))


def test_pasted_undirected_graph_asks_for_directions(app):
    paste(app.open().press("Paste"), "graph { a -- b }")
    shows(app, "the graph is undirected").choose("Undirected", "both")
    assert drawn(app) == {("a", "b"), ("b", "a")}
    assert drawn(paste(app, "x -> y")) == {("x", "y")}


def test_downloads(app):
    paste(app.open().press("Paste"), GFA).press("Save")
    assert read(app.download("Download the graph")).graph.fingerprint == read(GFA).graph.fingerprint
    for title in "Edge list", "DOT", "GraphML", "JSON":
        app.press(title)
        expect(app.page.get_by_text("paths." if title != "JSON" else "holds all")).to_be_visible()
        assert arcs(read(app.download("Download the graph"))) == arcs(read(GFA))
    assert read(app.download("Bubble as a subgraph")).graph.arc_count == 4
    assert set(app.download("Legs as FASTA").split(b"\n")[1::2]) == {b"AACGCC", b"AACTCC"}
    app.page.keyboard.press("Escape")
    app.go("Superbubbles").press("Intervals")
    assert app.download("Colours for Bandage").startswith(b"Name,Colour")


def test_pasted_graphs_are_kept_like_drawings(app):
    expect(
        paste(app.open().press("Paste"), " ").page.get_by_text("nothing to read")
    ).to_be_visible()
    paste(app, "graph { a -- b }").choose("Undirected", "both").choose("Undirected", "forward")
    paste(paste(app, "x y"), "x y")
    app.page.reload()
    assert drawn(app) == {("x", "y")}
    app.page.get_by_role("combobox", name="Graph").click()
    options = app.page.get_by_role("option").filter(has_text="pasted")
    expect(options).to_have_count(2)
    options.get_by_text("pasted graph", exact=True).click()
    assert drawn(app) == {("a", "b")}
    paste(app.press("Paste"), "".join(f"{v} {v + 1}\n" for v in range(400)))
    expect(app.page.get_by_text("too large to outlast a reload")).to_be_visible()
    expect(app.page.get_by_role("combobox", name="Graph")).to_have_value("pasted graph 3")


def test_a_part_is_saved_with_its_tags_and_offsets(app):
    text = GFA.replace("AAC", "AAC\tSN:Z:<b>x</b>").replace("P\twalk\t", "P\twalk\tr+,")
    paste(app.open().press("Paste"), text + tabbed("S r GGGG\nL r + s + 0M")).press("Save")
    expect(app.page.get_by_text("This format holds all of the graph.")).to_be_visible()
    region = app.press("Region").page.get_by_label("Region on walk")
    region.fill("walk:99")
    region.press("Enter")
    expect(app.page.get_by_text("is not in the graph")).to_be_visible()
    region.fill("walk:7-9")
    region.press("Enter")
    expect(app.page.get_by_text("4 segments, 4 links, 7 bases, 1 path.")).to_be_visible()
    part = app.settle().download("Download the part")
    assert b"SN:Z:<b>x</b>" in part and part.endswith(b"P\twalk:4-10\ts+,a+,t+\t*\n")
    app.page.keyboard.press("Escape")
    assert app.go("Superbubbles").press("Save").press("Site").download("Download the part") == part


def test_parallel_arcs_can_be_split(app):
    paste(app.open().press("Paste"), "digraph { a -> b [label=x]; a -> b [label=y] }")
    expect(app.page.get_by_text("Use Parallel arcs “split”")).to_be_visible()
    app.choose("Parallel arcs", "split")
    expect(app.page.get_by_text("4 vertices and 4 arcs")).to_be_visible()

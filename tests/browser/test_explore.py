"""The map, on the Graph and Explore pages and offline."""

import re
from pathlib import Path

import pytest
from playwright.sync_api import expect

import bubbles
from tests.diagnosis import assembler

pytestmark = pytest.mark.browser

ROOT = Path(__file__).parents[2]
NOISY = ROOT / "sample_graphs" / "faulty" / "noisy.gfa"
_VIEW = "({ view }) => [view.x, view.y, view.scale]"
_PIXEL = """(map, { x, y }) => {
  const stage = map.shadowRoot.querySelector(".stage");
  const { left, top } = stage.getBoundingClientRect();
  return [...stage.getContext("2d").getImageData(x - left, y - top, 1, 1).data.slice(0, 3)];
}"""
_LONGEST_FIRST = """({ content: { shape } }) => [...shape.bases.keys()]
  .sort((one, other) => shape.bases[other] - shape.bases[one])
  .map((segment) => shape.name(segment))"""
WHITE = [255, 255, 255]


class Map:
    """The map on a page. Each look at it waits until it is painted."""

    def __init__(self, page):
        self.page = page

    @property
    def element(self):
        self.page.wait_for_function("() => document.querySelector('bubble-map')?.isSettled")
        return self.page.locator("bubble-map")

    @property
    def view(self):
        return self.element.evaluate(_VIEW)

    @property
    def legend(self):
        return self.element.get_by_role("list", name="Legend")

    def point(self, *names):
        """The middle of a segment, or the middle between several."""
        points = [self.element.evaluate("(map, name) => map.pointOf(name)", name) for name in names]
        return {axis: sum(point[axis] for point in points) / len(points) for axis in "xy"}

    def pixel(self, *names):
        return self.element.evaluate(_PIXEL, self.point(*names))

    def zoom(self, pixels, *names):
        """Turn the wheel, and wait until the view has come to rest."""
        self.page.mouse.move(**self.point(*names))
        listen = "map => { map.rests = new Promise((done) => map.addEventListener('view', done)) }"
        self.element.evaluate(listen)
        self.page.mouse.wheel(0, -pixels)
        self.element.evaluate("async map => { await map.rests }")

    def click(self, name):
        self.page.mouse.click(**self.point(name))

    def drag(self, first, last):
        self.page.mouse.move(**first)
        self.page.mouse.down()
        self.page.mouse.move(**last, steps=3)
        self.page.mouse.up()

    def wait_for(self, count):
        """Wait until the map is that of a graph with so many segments."""
        has_count = "count => document.querySelector('bubble-map')?.content.shape?.count === count"
        self.page.wait_for_function(has_count, arg=count)

    def slide_to(self, coverage):
        thresholds = self.element.evaluate("map => map.content.superbubbles.curve.thresholds")
        level = next(level for level, least in enumerate(thresholds) if least >= coverage)
        self.page.get_by_role("slider", name="Hide coverage below").fill(str(level))


def find(app, text):
    box = app.page.get_by_role("textbox", name="Find")
    box.fill(text)
    box.press("Enter")
    return app.settle()


def figures(app):
    names, values = (app.page.locator(f".figures {tag}").all_inner_texts() for tag in ("dt", "dd"))
    return dict(zip(names, values, strict=True))


def test_from_the_whole_human_assembly_to_one_superbubble_and_back(app, data):
    app.open().upload(data / "assemblies" / "hg002_verkko_noseq.gfa.gz").press("Summary")
    assert {"segments": "3,875", "components": "607"}.items() <= figures(app).items()
    drawn, legs = Map(app.page), ("utig4-2246", "utig4-2247")
    whole = drawn.view
    drawn.zoom(500, *legs)
    assert drawn.view[2] > 3 * whole[2] and drawn.pixel(*legs) != WHITE
    app.page.mouse.click(**drawn.point(*legs))
    expect(drawn.legend).to_contain_text("selected")
    middle = drawn.view[:2]

    app.settle().press("Exact drawing")
    assert (app.styled("entrance"), app.styled("exit")) == ({"utig4-2245+"}, {"utig4-2520+"})
    app.press("Back to the map")
    assert drawn.view[:2] == pytest.approx(middle)
    app.page.mouse.dblclick(**drawn.point(legs[0]))
    expect(app.canvas()).to_be_visible()
    assert app.settle().styled("selected") == {"utig4-2246+"}
    app.press("Back to the map").press("Fit everything")
    assert drawn.view[:2] == pytest.approx(whole[:2])


def test_a_position_and_a_gene_lead_to_the_copy_number_site(app, data, tmp_path):
    app.open().upload(data / "graphs" / "chr6.C4.gfa").go("Explore")
    find(app, "chr6:31985000")
    expect(app.page.locator(".st-key-details")).to_contain_text("Segment 325")
    app.pick("hits", 1)
    expect(app.page.locator(".st-key-details")).to_contain_text("214+ and 1548+")
    expect(app.rows("alleles").first).to_contain_text("reference")

    (tmp_path / "genes.bed").write_text("chr6\t31982056\t32002681\tC4A\t0\t+\n")
    app.press("More").page.locator(".st-key-gene-upload input").set_input_files(
        tmp_path / "genes.bed"
    )
    expect(Map(app.page).legend).to_contain_text("gene")
    app.settle().page.keyboard.press("Escape")
    expect(find(app, "c4a").rows("hits").first).to_contain_text("chr6:31,982,057–32,002,681")


def test_the_slider_shows_where_errors_end_and_leads_to_their_repair(app):
    app.open().upload(NOISY)
    drawn = Map(app.page)
    expect(drawn.element).to_contain_text("20 superbubbles")
    # A tip of low coverage spoils this bubble.
    assert drawn.pixel("u14", "u15", "u17", "u17") == WHITE
    drawn.slide_to(5)
    expect(drawn.element).to_contain_text("9 superbubbles")
    assert drawn.pixel("u14", "u15", "u17", "u17") != WHITE
    app.settle().press("Drop what is hidden").press("Apply")

    app.rows("findings").filter(has_text="circular contig").click()
    expect(app.settle().page.get_by_alt_text("Where this part lies")).to_be_visible()
    app.press("Show on the map")
    assert drawn.element.evaluate(
        "({ content }) => [...content.lights[0].steps].map((end) => content.shape.name(end >> 1))"
    ) == ["u80"]
    app.go("Graph")
    assert {"segments": "63", "circular contig": "1"}.items() <= figures(app).items()


def test_details_colours_and_paths_come_back_from_a_workspace(app, tmp_path):
    app.open().upload(ROOT / "tests" / "map" / "small.gfa").go("Explore")
    drawn, details = Map(app.page), app.page.locator(".st-key-details")
    app.page.mouse.click(**drawn.point("a"))
    for fact in "Segment a", "GGGG", "Links froms+", "1 pathone", "xx7":
        expect(details).to_contain_text(fact)
    app.settle().press("More")
    app.page.locator(".st-key-colour-upload input").set_input_files(ROOT / "tests/map/colours.csv")
    expect(drawn.legend).to_contain_text("doubtful")
    app.settle().page.keyboard.press("Escape")
    drawn.zoom(200, "t")
    middle = drawn.view[:2]

    workspace = tmp_path / "small.bubbles.json"
    workspace.write_bytes(app.settle().press("Save").download("Workspace"))
    app.open().upload(workspace).go("Explore")
    assert drawn.view[:2] == pytest.approx(middle) and drawn.pixel("t") == [0, 255, 0]
    app.press("Paths").choose("Paths to light", "one").choose("Paths to light", "two")
    app.page.keyboard.press("Escape")
    expect(drawn.legend).to_contain_text("onetwo")


def test_a_fold_of_the_exact_drawing_opens_and_a_sequence_is_lit(app, tmp_path):
    steps = (0, 1), (0, 2), (1, 3), (2, 3)
    lines = [f"S n{i} {'GATTC' if i == 46 else 'A' * (1 + i % 3)}" for i in range(91)]
    lines += [f"L n{j + u} + n{j + v} + 0M" for j in range(0, 90, 3) for u, v in steps]
    lines += ["P one n45+,n46+,n48+ *", "P two n45+,n47+,n48+ *", "P three n48-,n47-,n45- *"]
    (tmp_path / "chain.gfa").write_text("\n".join([*lines, ""]).replace(" ", "\t"))
    app.open().upload(tmp_path / "chain.gfa").go("Explore")
    find(app, "GATTC").press("Exact drawing")
    assert app.styled("hit") == {"n46+"}
    expect(app.rows("legs").first).to_have_text("n45+ → n47+ → n48+32two, three")
    assert "n47+" in app.styled("way") and "n46+" in app.pick("legs", 1).styled("way")
    before = app.styled("entrance")
    fold = app.canvas().evaluate(
        "canvas => [...canvas.vertices.values()].find(({ style }) => style === 'chain').label"
    )
    assert app.click(fold).styled("selected") and not app.styled("entrance") & before


def test_the_offline_page_zooms_slides_and_keeps_text_as_text(page, tmp_path):
    name = "<img/src=x/onerror=alert(1)>"
    (tmp_path / "g.gfa").write_text(NOISY.read_text().replace("u17\t", f"{name}\t"))
    bubbles.draw_map(tmp_path / "g.gfa").save(tmp_path / "map.html")
    page.goto((tmp_path / "map.html").as_uri())
    drawn = Map(page)
    drawn.zoom(150, "u16")
    assert drawn.pixel("u16") != WHITE
    drawn.slide_to(5)
    assert drawn.pixel("u16") == WHITE
    page.mouse.move(**drawn.point(name))
    expect(drawn.element.locator(".tooltip")).to_contain_text(name)
    assert not page.locator("img").count()


def test_a_circular_genome_is_finished_and_spelled_from_the_map(app, tmp_path):
    genome, text = assembler.plastid(seed=7)
    (tmp_path / "reads.gfa").write_text(text)
    app.open().upload(tmp_path / "reads.gfa").go("Explore").press("Repair")
    drawn, whole = Map(app.page), app.page.locator(".st-key-whole-repairs")

    def repair(kind, lit):
        app.page.locator(f".st-key-repair-{kind} button:enabled:visible").click()
        expect(drawn.legend).to_contain_text(lit)
        app.settle().press("Apply")
        drawn.wait_for(int(re.search(r"has (\d+) segments", whole.inner_text())[1]))

    repair("tip", "to be removed")
    repair("pop", "to be removed")
    expect(drawn.element.get_by_role("slider")).to_be_visible()
    drawn.slide_to(8)
    app.settle()
    repair("low-coverage", "to be removed")
    repair("merge", "to be merged")
    expect(whole).to_contain_text("has 3 segments, 4 links")

    app.press("Walk")
    large, small, repeat = drawn.element.evaluate(_LONGEST_FIRST)
    summary = app.page.locator(".st-key-walk-summary")
    for count, name in enumerate([large, repeat, small, repeat], 1):
        drawn.click(name)
        expect(summary).to_contain_text(f"of {count} step")
        app.settle()
    expect(summary).to_contain_text(f"A circle of 4 steps and {len(genome):,} bases")
    circles = [app.download("Walk as FASTA")]
    box = app.page.get_by_role("textbox", name="Steps of the walk")
    box.fill(box.input_value().replace(f"{small}+", f"{small}-"))
    box.press("Enter")
    circles.append(app.settle().download("Walk as FASTA"))
    spelled = ["".join(fasta.decode().splitlines()[1:]) for fasta in circles]
    assert sorted(assembler.is_same_circle(bases, genome) for bases in spelled) == [False, True]


def test_segments_are_selected_by_clicks_and_a_drag_and_dropping_is_undone(app, tmp_path):
    app.open().upload(ROOT / "tests" / "map" / "small.gfa").go("Check").press("Repair on the map")
    drawn, selected = Map(app.page), app.page.locator(".st-key-selected-segments")
    whole = app.page.locator(".st-key-whole-repairs")
    for name in "s", "a", "t", "s":
        drawn.click(name)
    expect(selected).to_contain_text("2 segments and 14 bases")
    assert re.findall(rb">(\w+)", app.settle().download("FASTA")) == [b"a", b"t"]

    app.press("Clear")
    expect(drawn.legend).not_to_contain_text("selected")
    view, one, other = drawn.view, drawn.point("a"), drawn.point("b")
    drawn.drag({"x": one["x"] - 5, "y": one["y"]}, {"x": other["x"] + 5, "y": other["y"]})
    expect(selected).to_contain_text("2 segments and 5 bases")
    assert drawn.view == view
    app.settle().press("Keep only")
    expect(app.page.locator(".st-key-repair-offer")).to_contain_text("2 paths: 'one', 'two'")
    app.press("Leave as it is").press("Drop").press("Apply")
    expect(whole).to_contain_text("has 3 segments, 0 links")
    app.press("Undo")
    expect(whole).to_contain_text("has 5 segments, 4 links")

    drawn.wait_for(5)
    app.press("Walk")
    drawn.click("s")
    expect(app.rows("ways-on")).to_have_count(2)
    app.settle().pick("ways-on", 1)
    drawn.click("lone")
    expect(app.page.get_by_role("alert")).to_contain_text("cannot go on to lone. From b-")

    app.settle().press("Repair")
    drawn.click("a")
    expect(selected).to_contain_text("1 segment")
    workspace = tmp_path / "small.bubbles.json"
    workspace.write_bytes(app.settle().press("Save").download("Workspace"))
    app.open().upload(workspace).go("Explore")
    expect(drawn.legend).to_contain_text("selected")
    app.press("Walk")
    expect(app.page.get_by_role("textbox", name="Steps of the walk")).to_have_value("s+,b-")


def test_the_exact_drawing_takes_a_colour_and_the_toolbar_is_one_row(app):
    app.page.set_viewport_size({"width": 1066, "height": 768})
    app.open("Explore").pick("largest-superbubbles", 0)
    assert app.page.locator(".st-key-toolbar").bounding_box()["height"] < 50
    legend = app.canvas().get_by_role("list", name="Legend")
    expect(app.page.get_by_role("combobox", name="Colour")).to_have_value("none")
    app.choose("Colour", "nesting depth")
    expect(legend).to_contain_text("nesting depth")
    app.choose("Colour", "none")
    expect(legend).not_to_contain_text("nesting depth")


def test_jumps_a_tables_columns_and_a_bed_row_are_on_the_map(app):
    files = ROOT / "tests" / "map"
    app.open().upload(files / "jumps.gfa").go("Explore").press("More")
    drawn = Map(app.page)
    app.page.locator(".st-key-gene-upload input").set_input_files(files / "regions.bed")
    expect(drawn.legend).to_contain_text("jumpgene")
    app.settle().page.locator(".st-key-colour-upload input").set_input_files(files / "columns.csv")
    expect(drawn.legend).to_contain_text("plastid")
    app.settle().choose("Colour by", "gene")
    expect(drawn.legend).to_contain_text("psaA")

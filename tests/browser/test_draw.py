"""The editor and workspaces, used as a visitor would use them."""

import json
from itertools import permutations
from pathlib import Path

import pytest
from playwright.sync_api import expect

from bubbles import formats
from bubbles.algorithms.counting.count import count_bubbles
from bubbles.ui import samples
from tests.browser.driver import App, running_app

pytestmark = pytest.mark.browser

EXAMPLE = Path(__file__).parents[1] / "workspace" / "version1.bubbles.json"
DIAMOND = {"a": (0.25, 0.5), "b": (0.5, 0.25), "c": (0.5, 0.75), "d": (0.75, 0.5)}
_LAYOUT = "(c) => Object.fromEntries([...c.vertices.values()].map((v) => [v.label, [v.x, v.y]]))"
_POINT = """(canvas, label) =>
  canvas.pointOf([...canvas.vertices.values()].find((vertex) => vertex.label === label).id)"""
_AS_IF_KEPT_FOR_ANOTHER_SERVER = """() => {
  const open = JSON.parse(sessionStorage["bubbles.open"]);
  sessionStorage["bubbles.open"] = JSON.stringify({ ...open, server: "another" });
}"""


class Editor(App):
    def settle(self):
        expect(self.page.locator("bubble-editor[aria-busy=true]")).to_have_count(0)
        return super().settle()

    @property
    def text(self):
        return self.page.get_by_role("textbox", name="Edge list")

    @property
    def chosen(self):
        return self.page.locator(".st-key-labelled-graph input")

    def begin(self, text=None):
        self.open("Draw").press("New drawing")
        expect(self.text).to_have_value("")
        return self if text is None else self.type(text)

    def type(self, text):
        self.text.fill(text)
        return self.settle()

    def holds(self, *lines):
        expect(self.text).to_have_value("".join(f"{line}\n" for line in lines))

    def counts(self, **wanted):
        for name, count in wanted.items():
            figure = self.page.locator(f".figures div:has(dt:text-matches('^{name}?$')) dd")
            expect(figure).to_have_text(str(count))

    def spot(self, across, down):
        box = self.page.locator("bubble-editor .board").bounding_box()
        return box["x"] + across * box["width"], box["y"] + down * box["height"]

    def point(self, label):
        found = self.canvas().evaluate(_POINT, label)
        return found["x"], found["y"]

    def layout(self):
        return self.canvas().evaluate(_LAYOUT)

    def drag(self, start, end):
        self.page.mouse.move(*start)
        self.page.mouse.down()
        self.page.mouse.move(*end, steps=3)
        self.page.mouse.up()

    def handle_of(self, label):
        self.page.mouse.move(*self.point(label))
        self.page.evaluate("new Promise((done) => requestAnimationFrame(done))")
        box = self.page.locator("bubble-editor .handle").bounding_box()
        return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2

    def rename(self, label, name):
        self.page.mouse.dblclick(*self.point(label))
        self.page.get_by_role("textbox", name="Name of the vertex").fill(name)
        self.keys("Enter")

    def keys(self, *keys):
        for key in keys:
            self.page.keyboard.press(key)
        return self.settle()

    def reload(self):
        self.page.reload()
        expect(self.chosen).to_be_visible()
        return self.settle()


@pytest.fixture
def editor(page, server):
    return Editor(page, server)


def test_a_bubble_drawn_with_the_mouse_is_analysed_after_undo_a_switch_and_a_reload(
    editor, new_page, server
):
    editor.begin()
    for place in DIAMOND.values():
        editor.page.mouse.click(*editor.spot(*place))
    editor.holds(*(f"# vertex: {name}" for name in DIAMOND))
    for tail, head in "ab", "ac":
        editor.drag(editor.handle_of(tail), editor.point(head))
    for tail, head in "bd", "cd", "bc":
        editor.drag(editor.point(tail), editor.point(head))
    editor.counts(bubbles=3, superbubbles=1)
    editor.press("Undo").holds("a b", "a c", "b d", "c d")
    editor.counts(bubbles=1, superbubbles=1)
    drawn = editor.layout()
    assert editor.point("d") == pytest.approx(editor.spot(*DIAMOND["d"]), abs=3)

    editor.go("Enumerate")
    expect(editor.page.get_by_role("button", name="Next step")).to_be_visible()
    assert editor.layout().items() >= drawn.items()
    editor.press("Bubbles").reload()
    expect(editor.chosen).to_have_value("drawing")
    rows = editor.page.locator("tbody tr")
    expect(rows).to_have_count(1)
    expect(rows).to_contain_text("a → b → d")
    expect(rows).to_contain_text("a → c → d")
    assert editor.layout() == drawn
    editor.go("Draw").holds("a b", "a c", "b d", "c d")
    assert editor.layout() == drawn

    stranger = Editor(new_page(), server).open("Draw")
    expect(stranger.chosen).to_have_value(samples.catalogue()[0].title)
    stranger.chosen.click()
    expect(stranger.page.get_by_role("option").first).to_have_text(samples.catalogue()[0].title)
    second_tab = Editor(editor.page.context.new_page(), server).open("Draw")
    second_tab.holds("a b", "a c", "b d", "c d")


def test_every_change_can_be_undone_and_redone(editor):
    editor.begin("s a\ns t\na t\n")
    states = []

    def note(*lines):
        editor.settle().holds(*lines)
        states.append((lines, editor.layout()))

    note("s a", "s t", "a t")
    editor.drag(editor.point("a"), editor.spot(0.5, 0.15))
    note("s a", "s t", "a t")
    assert editor.point("a") == pytest.approx(editor.spot(0.5, 0.15), abs=3)
    editor.rename("a", "exon 2")
    note('s "exon 2"', "s t", '"exon 2" t')
    editor.click("s", "t").press("Reverse")
    note('s "exon 2"', "t s", '"exon 2" t')
    editor.press("Delete")
    note('s "exon 2"', '"exon 2" t')
    editor.drag(editor.handle_of("t"), editor.spot(0.85, 0.8))
    note('s "exon 2"', '"exon 2" t', "t a")
    editor.drag(editor.handle_of("a"), editor.point("a"))
    note('s "exon 2"', '"exon 2" t', "t a", "a a")
    editor.click("exon 2").keys("Delete")
    note("# vertex: s", "t a", "a a")
    editor.press("Tidy")
    note("# vertex: s", "t a", "a a")
    editor.press("Clear")
    note()

    editor.go("Superbubbles").go("Draw")
    for key, visited in ("Control+z", states[-2::-1]), ("Control+y", states[1:]):
        editor.text.focus()
        for lines, layout in visited:
            editor.keys(key).holds(*lines)
            assert editor.layout() == layout


def test_a_refusal_says_why_and_changes_nothing(editor):
    editor.begin("a b\nb a\n")
    hint = editor.page.locator("bubble-editor .hint")
    editor.drag(editor.point("a"), editor.point("b"))
    expect(hint).to_have_text("The arc a → b is there already.")
    editor.rename("a", "b")
    expect(hint).to_have_text("There is a vertex named b already.")
    editor.keys("Escape").holds("a b", "b a")


def test_a_typing_error_shows_its_line_and_loses_nothing(editor):
    editor.begin("# mine\ns a\na t\ns t\n# vertex: alone\n")
    assert set(editor.layout()) == {"s", "a", "t", "alone"}
    faulty = "# mine\ns a\na t\nunfinished\ns t\nt u\n"
    editor.type(faulty)
    remark = editor.page.locator("bubble-editor .remark")
    for step in editor.settle, editor.reload:
        step()
        expect(remark).to_contain_text("Line 4: There is only one name, 'unfinished'")
        expect(editor.text).to_have_value(faulty)
        editor.counts(arcs=3, bubbles=1)
    editor.press("Add vertex")
    expect(editor.page.locator("bubble-editor .hint")).to_contain_text("Undo brings it back")
    editor.press("Undo")
    expect(editor.text).to_have_value(faulty)
    editor.type(faulty.replace("unfinished", "a u")).counts(arcs=5, bubbles=3)
    expect(remark).to_be_empty()


def test_a_change_made_at_the_last_moment_arrives(editor):
    editor.begin("a b\n")
    editor.text.fill("a b\nb c\n")
    editor.page.mouse.click(*editor.spot(0.1, 0.1))
    editor.holds("# vertex: a", "# vertex: b", "# vertex: c", "# vertex: d", "a b", "b c")
    editor.text.fill("x y\n")
    editor.go("Graph").counts(arcs=1)
    assert set(editor.settle().layout()) == {"x", "y"}
    editor.go("Draw").text.fill("y z\n")
    editor.reload().holds("y z")


def test_the_keyboard_alone_draws_a_bubble(editor):
    editor.begin()
    editor.page.get_by_role("button", name="Add vertex").focus()
    editor.keys("Enter", "Enter", "Enter")
    for _ in range(9):  # Past the other tools, to the picture, whose cursor begins on a.
        editor.page.keyboard.press("Tab")
    editor.keys("Enter", "c", "n", "Enter").holds(
        "# vertex: a", "# vertex: b", "# vertex: c", "a b"
    )
    editor.keys("Enter", "c", "n", "Enter", "n", "Enter", "c", "n", "n", "Enter")
    editor.keys("Enter", "F2", "t", "Enter").holds("a b", "b t", "a t")
    editor.counts(bubbles=1)
    x, y = editor.layout()["t"]
    assert editor.keys("Shift+ArrowDown").layout()["t"] == [x, y + 12]
    editor.keys("n", "a", "Enter", "r").holds("# vertex: a", "b a", "b t", "a t")


def test_the_order_of_arcs_decides_the_search(editor):
    editor.begin("s a\ns b\na t\nb t\n").click("s").press("Explore s → b earlier")
    expect(editor.page.locator("bubble-editor li span")).to_have_text(["s → b", "s → a"])
    editor.holds("# vertex: s", "# vertex: a", "s b", "s a", "a t", "b t")
    editor.go("Enumerate").press("Bubbles")
    expect(editor.page.locator("tbody td").first).to_have_text("s → b → t")


def test_a_sample_is_copied_and_its_two_strands_change_together(editor):
    sample = samples.sample("pangenome")
    editor.open("Draw").sample(sample.title)
    before = editor.text.input_value()
    editor.rename("2+", "snp")
    editor.click("7+").press("Delete")
    expect(editor.chosen).to_have_value("pangenome (edited)")
    saved = formats.read_bytes(editor.reload().press("Save").download("Workspace"), "saved").graph
    original = samples.read(sample).graph
    assert set(original.names) ^ set(saved.names) == {"2+", "2-", "snp+", "snp-", "7+", "7-"}
    assert saved.mirror is not None
    sequence = original.vertex_data["sequence"][original.vertex("2-")]
    assert saved.vertex_data["sequence"][saved.vertex("snp-")] == sequence
    editor.keys("Escape").sample(sample.title)
    expect(editor.text).to_have_value(before)


def test_a_dense_drawing_gets_a_lower_bound_and_can_still_be_edited(editor):
    def complete(size):
        return "".join(f"{tail} {head}\n" for tail, head in permutations(range(size), 2))

    editor.begin(complete(25)).counts(superbubbles=0)
    # In the acyclic half, each of the k vertices between two ends lies on either leg or on none.
    acyclic = sum((24 - k) * (3**k - 1) // 2 for k in range(24))
    expect(editor.page.locator(".figures summary")).to_have_text(f"at least {acyclic:,}")
    editor.type(complete(8))
    exact = count_bubbles(formats.read_bytes(complete(8).encode(), "complete.txt").graph)
    editor.counts(bubbles=f"{exact:,}")
    editor.type("a b\n").counts(bubbles=0)


def test_a_big_graph_offers_its_part(editor, tmp_path):
    path = tmp_path / "chain.txt"
    path.write_text("".join(f"v{n} v{n + 1}\n" for n in range(400)))
    editor.open().upload(path).go("Draw").press("Edit this part")
    expect(editor.chosen).to_have_value("chain (part)")
    assert editor.text.input_value().startswith("v0 v1\nv1 v2\n")


def test_names_stay_text(editor):
    names = {"s": "</script>", "a": "<b>x</b>", "b": '"it\'s"', "t": "<img src=x>"}
    editor.begin("s a\ns b\na t\nb t\n")
    for old, name in names.items():
        editor.rename(old, name)
    editor.reload().click("</script>")
    assert set(editor.layout()) == set(names.values())
    arcs = ["</script> → <b>x</b>", '</script> → "it\'s"']
    expect(editor.page.locator("bubble-editor li span")).to_have_text(arcs)
    editor.rename("</script>", "<b>x</b>")
    expect(editor.page.locator("bubble-editor .hint")).to_contain_text("named <b>x</b> already")
    editor.keys("Escape").type(editor.text.input_value() + "<b>bold</b>\n")
    expect(editor.page.locator("bubble-editor .remark")).to_contain_text("'<b>bold</b>'")
    expect(editor.page.locator("bubble-editor :is(b, img, script)")).to_have_count(0)
    editor.go("Enumerate").press("Bubbles")
    expect(editor.page.locator("tbody td").first).to_have_text("</script> → <b>x</b> → <img src=x>")


def test_a_browser_that_keeps_nothing_says_so(editor):
    editor.page.add_init_script(
        """const store = Storage.prototype.setItem;
        Storage.prototype.setItem = function (key, value) {
          if (key.startsWith("bubbles.")) throw new DOMException("", "QuotaExceededError");
          store.call(this, key, value);
        }"""
    )
    editor.begin("a b\n").counts(arcs=1)
    expect(editor.page.locator("bubble-editor .hint")).to_contain_text("will not keep the drawing")
    expect(editor.reload().chosen).to_have_value(samples.catalogue()[0].title)


def test_a_saved_workspace_opens_for_someone_else(editor, new_page, server, tmp_path):
    editor.begin("s a\ns b\na t\nb t\na b\n")
    editor.drag(editor.point("a"), editor.spot(0.3, 0.1))
    drawn = editor.settle().layout()
    editor.go("Generators").press("BFS").go("Graph").click("a")
    lit = editor.styled("leg1") | editor.styled("leg2")
    path = tmp_path / "mine.bubbles.json"
    path.write_bytes(editor.press("Save").download("Workspace"))

    other = Editor(new_page(), server).open().upload(path)
    assert other.layout() == drawn and other.styled("source") == {"a"}
    assert other.styled("leg1") | other.styled("leg2") == lit
    expect(other.go("Generators").page.get_by_role("radio", name="BFS")).to_be_checked()

    faulty = tmp_path / "newer.bubbles.json"
    faulty.write_text(json.dumps(json.loads(path.read_text()) | {"version": 99}))
    other.go("Graph").press("Upload").page.locator("input[type=file]").first.set_input_files(faulty)
    expect(other.page.get_by_text("Upgrade Bubble Explorer")).to_be_visible()
    assert other.layout() == drawn


def test_the_launcher_opens_a_workspace(page, tmp_path):
    with running_app(tmp_path / "log.txt", EXAMPLE) as (address, _):
        editor = Editor(page, address).open()
        assert editor.layout() == json.loads(EXAMPLE.read_bytes())["view"]["positions"]
        assert editor.styled("leg1") == {"b+", "s+>b+", "b+>t+"}
        editor.go("Draw").click("a+").press("Delete").reload()
        expect(editor.chosen).to_have_value("version1 (edited)")
        # A server that was started since shows its own file, and only lists the drawing.
        page.evaluate(_AS_IF_KEPT_FOR_ANOTHER_SERVER)
        expect(editor.reload().chosen).to_have_value(EXAMPLE.name)
        assert "a+" not in editor.sample("version1 (edited)").layout()

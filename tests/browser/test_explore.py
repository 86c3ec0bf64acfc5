"""The Explore page, on a real pangenome and on a sample."""

import pytest
from playwright.sync_api import expect

from bubbles import formats

pytestmark = pytest.mark.browser

_VERTICES = "canvas => [...canvas.vertices.values()].map((v) => [v.label, v.tooltip, v.note])"


def drawn(app):
    return app.canvas().evaluate(_VERTICES)


def labels(app):
    return [label for label, _, _ in drawn(app)]


def fold_around(app, segment):
    """The id of the fold whose tooltip names a range of segments that holds this one."""
    return app.canvas().evaluate(
        r"""(canvas, segment) => [...canvas.vertices.values()].find(({ tooltip }) => {
          const ends = tooltip.match(/from (\d+)\+ to (\d+)\+/);
          return ends && +ends[1] <= segment && segment <= +ends[2];
        })?.id ?? null""",
        segment,
    )


def assert_legible(app):
    """Few vertices, with labels of 10 pixels or more."""
    assert app.canvas().evaluate("canvas => canvas.network.getScale()") * 15 >= 10
    assert len(drawn(app)) <= 24


def find(app, text):
    box = app.page.get_by_role("textbox", name="Find")
    box.fill(text)
    box.press("Enter")
    return app.settle()


def test_c4_opens_folded_and_its_deepest_superbubble_is_a_few_clicks_away(app, data):
    path = data / "graphs" / "chr6.C4.gfa"
    app.open().upload(path)
    assert len(drawn(app)) == 6
    app.go("Explore")
    clicks = 0
    while (fold := fold_around(app, 400)) is not None and "400+" not in labels(app):
        assert_legible(app)
        app.page.mouse.click(**app.canvas().evaluate("(canvas, id) => canvas.pointOf(id)", fold))
        app.settle()
        clicks += 1
    assert "400+" in labels(app) and 3 <= clicks <= 6
    app.press("Fold all")
    assert len(drawn(app)) == 6
    expect(app.page.get_by_role("button", name="Fold all")).to_be_disabled()

    app.pick("largest-superbubbles", 0)
    assert (app.styled("entrance"), app.styled("exit")) == ({"315+"}, {"455+"})
    app.pick("legs", 1)
    assert app.styled("way")

    graph = formats.read(path).graph
    name, steps = next(iter(graph.paths.items()))
    walk = steps[30:33]
    find(app, "".join(graph.vertex_data["sequence"][vertex] for vertex in walk))
    assert set(graph.names_of(walk)) <= app.styled("hit")
    app.choose("Path", name)
    on_path = {label for label in app.styled("path") if label in graph.names}
    assert on_path == set(graph.names_of(steps)) & set(labels(app))


def test_search_widening_colours_and_legs(app, tmp_path):
    joints = range(0, 90, 3)
    lines = [f"S n{i} {'A' * (1 + i % 3)} DP:f:{i}" for i in range(91)]
    lines += [
        f"L n{j + u} + n{j + v} + 0M" for j in joints for u, v in [(0, 1), (0, 2), (1, 3), (2, 3)]
    ]
    lines += ["P one n45+,n46+,n48+ *", "P two n45+,n47+,n48+ *", "P three n48-,n47-,n45- *"]
    (tmp_path / "chain.gfa").write_text("\n".join([*lines, ""]).replace(" ", "\t"))
    app.open().upload(tmp_path / "chain.gfa").go("Explore")

    find(app, "N46")
    assert app.styled("hit") == {"n46+"}
    expect(app.rows("legs").first).to_have_text("n45+ → n47+ → n48+32two, three")
    assert "n47+" in app.styled("way")
    assert "n46+" in app.pick("legs", 1).styled("way")

    sizes = [len(drawn(app))] + [
        len(drawn(app.press(name))) for name in ("Narrower", "Wider", "Wider")
    ]
    assert sizes[1] < sizes[2] < sizes[3]
    app.choose("Colour", "coverage")
    assert {label: note for label, _, note in drawn(app)}["n46+"] == "46"
    app.choose("Colour", "component")
    assert set(labels(app)) == app.styled("set1")

    workspace = tmp_path / "chain.bubbles.json"
    workspace.write_bytes(app.press("Save").download("Workspace"))
    app.open().upload(workspace).go("Explore")
    assert "n46+" in app.styled("selected") & app.styled("set1")

    app.go("Check").press("Why not?")
    expect(app.page.get_by_text("n46+ lies in the superbubble ⟨n45+, n48+⟩")).to_be_visible()

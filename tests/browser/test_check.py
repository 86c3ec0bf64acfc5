"""The Check page: findings in the picture, repairs and undo, and "Why not?"."""

from pathlib import Path

import pytest
from playwright.sync_api import expect

from bubbles import formats
from tests.browser.driver import App

pytestmark = pytest.mark.browser

BROKEN = Path(__file__).parents[2] / "sample_graphs" / "faulty" / "broken.txt"


def says(app, text):
    expect(app.page.get_by_text(text).first).to_be_visible()


def test_the_walkthrough_repairs_a_file_and_undoes_it(app):
    expect(app.open("Check").press("Upload a file").page.locator("[type=file]")).to_have_count(1)
    app.upload(BROKEN).go("Check")
    says(app, "0 superbubbles")
    expect(app.rows("findings").first).to_contain_text("4'Right' and 'right'")
    assert app.styled("found") == {"Right", "right"}

    app.press("Preview: Merge 'Right' into 'right'")
    says(app, "Gains 1 superbubble: ⟨start, join⟩.")
    assert app.styled("merged") == {"Right"} and "start>left" in app.styled("gained")
    app.press("Leave as it is")
    says(app, "9 vertices")
    app.press("Preview: Merge 'Right' into 'right'").press("Apply")
    says(app, "8 vertices, 10 arcs, 1 superbubble")
    expect(app.rows("findings").first).to_contain_text("9lower has a self-loop")

    app.press("Preview: Drop the self-loop on lower").press("Apply")
    app.press("Why not?").click("upper")
    says(app, "The nearest miss for upper is ⟨join, end⟩")
    assert app.styled("fault") == {"stub"}
    app.press("Preview: Clip the tip at stub").press("Apply")
    says(app, "upper lies in the superbubble ⟨join, end⟩")

    with app.press("Save").page.expect_download() as saved:
        app.press("Download the graph")
    assert saved.value.suggested_filename == "broken-repaired.txt"
    assert formats.read(saved.value.path()).graph.vertex_count == 7
    app.page.keyboard.press("Escape")

    app.settle().go("Graph").go("Check").press("Undo")
    assert app.styled("fault") == {"stub"}
    app.press("Undo").press("Undo").press("Findings")
    says(app, "9 vertices, 10 arcs, 0 superbubbles")
    expect(app.page.get_by_role("button", name="Undo")).to_have_count(0)


def test_two_clicks_ask_about_a_pair_and_each_witness_is_drawn(app):
    app.open("Check").sample("Near misses").press("Why not?")
    app.click("u").click("v")
    says(app, "⟨u, v⟩ is not a superbubble.")
    assert app.styled("fault") == {"in", "in>f"}
    app.pick("reasons", 1)
    assert app.styled("leg1") | app.styled("leg2") == {"e", "f", "u>e", "e>v", "u>f", "f>v"}

    app.click("t").click("u")
    assert app.styled("fault") == {"d", "d>d"}
    app.choose("To", "w").pick("reasons", app.rows("reasons").count() - 1)
    says(app, "every path crosses u")
    assert app.styled("fault") == {"u"}

    app.click("w").click("v").press("Ask about ⟨v, w⟩")
    says(app, "⟨v, w⟩ is a superbubble of 4 vertices.")
    app.click("g", "w")
    says(app, "Loses 1 superbubble: ⟨v, w⟩.")


def test_a_link_asks_the_same_question_of_another_visitor(app, new_page):
    app.open("Check").sample("Near misses").press("Why not?").click("t").click("v").press("Save")
    other = App(new_page(), app.address)
    other.page.goto(app.page.locator(".st-key-link code").inner_text())
    says(other.settle(), "⟨t, v⟩ is not a superbubble.")


def test_findings_sort_by_line_as_numbers(app):
    app.open().upload(BROKEN).go("Check").press("Line")
    lines = app.rows("findings").locator("td:nth-child(2)").all_inner_texts()
    assert lines == ["1", "2", "2", "4", "4", "9", "10"]


def test_a_missing_link_is_drawn_and_names_stay_text(app, tmp_path):
    name = "<b>*x*</b>"
    path = tmp_path / "faults.gfa"
    path.write_text(
        f"S 1 A\nS {name} C\nL {name} + {name} + 0M\nL {name} + 1 + 0M\nP p 1+,{name}+ *\n".replace(
            " ", "\t"
        )
    )
    app.open().upload(path).go("Check")
    assert app.styled("missing") == {f"1+>{name}+"}
    app.pick("findings", 1).press(f"Preview: Drop the self-loop on {name}+")
    says(app, f"Drop the self-loop on {name}+?")


def test_idle_arcs_come_on_request(app):
    app.open("Check").sample("Near misses")
    idle = app.rows("findings").filter(has_text="no bubble and no cycle")
    expect(idle).to_have_count(0)
    app.page.get_by_text("Idle arcs").click()
    expect(idle).to_have_count(2)

"""Counts in the app, and the way from the table of ends to one bubble."""

from pathlib import Path

from playwright.sync_api import expect

DELETION = Path(__file__).parents[1] / "cli" / "counting_cases" / "deletion40.gfa"


def test_too_many_bubbles_open_on_their_ends_and_lead_to_the_others(app):
    app.open().upload(DELETION)
    app.page.locator(".figures summary", has_text="1.1 × 10¹²").click()
    expect(app.page.get_by_text("1099511627816")).to_be_visible()

    app.go("Enumerate")
    expect(app.rows("ends")).to_have_count(41)
    expect(app.rows("ends").first.locator("td")).to_have_text(
        ["v0+", "v40+", "1.1 × 10¹²", "196 and 0"]
    )
    app.pick("ends", 2)
    assert (app.styled("source"), app.styled("target")) == ({"v1+"}, {"v2+"})
    assert app.press("G′ₛ").styled("swapped")

    app.pick("ends", 0).press("List its bubbles")
    expect(app.page.locator(".figures")).to_contain_text("bubbles in the whole list1.1 × 10¹²")
    assert app.styled("target", "graph") == {"v40+"}

    app.go("Generators")
    expect(app.page.get_by_text("82 bubbles, on both strands, build all")).to_contain_text(
        "no generator is smaller"
    )

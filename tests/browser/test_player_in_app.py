"""The player inside the app: tabs, links, files, keys and reloading."""

import io

import pytest
from PIL import Image
from playwright.sync_api import expect

from tests.browser.driver import App

pytestmark = pytest.mark.browser


def narration(app):
    return app.page.locator("bubble-player").get_by_role("status")


def slider(app):
    return app.page.get_by_role("slider", name="Step", exact=True)


def test_steps_make_no_call_to_the_server_and_all_fits_the_screen(app):
    sent = []
    app.page.on("websocket", lambda socket: socket.on("framesent", lambda data: sent.append(data)))
    app.open("Enumerate")
    code = app.page.get_by_role("region", name="Pseudo-code").get_by_role("listitem").last
    for part in (app.canvas(), code, narration(app), slider(app)):
        expect(part).to_be_in_viewport(ratio=0.98)
    assert sent
    sent.clear()
    app.press("Next step").press("Next output").click("s")
    app.page.keyboard.press("Home")
    expect(slider(app)).to_have_value("0")
    assert not sent


def test_the_longest_listing_is_in_view_whole(app):
    app.open("Superbubbles").press("Step through")
    lines = app.page.get_by_role("region", name="Pseudo-code").get_by_role("listitem")
    for part in (lines.first, lines.last, slider(app)):
        expect(part).to_be_in_viewport(ratio=0.98)


def test_a_link_restores_the_page_graph_options_and_step(app, new_page, server, tmp_path):
    (tmp_path / "mine.txt").write_text("x <b>\n<b> y\n<b> z\ny z\n")
    app.open().upload(tmp_path / "mine.txt").go("Enumerate").choose("Source", "<b>")
    app.press("Break it").press("Twin first")
    slider(app).fill("7")
    address = app.press("Share").page.get_by_role("textbox", name="Link").input_value()
    other = App(new_page(), server).open(address.removeprefix(f"{server}/"))
    expect(slider(other)).to_have_value("7")
    expect(narration(other)).to_have_text(narration(app).text_content())
    expect(narration(other)).to_contain_text("Broken:")
    expect(other.page.get_by_role("combobox", name="Graph")).to_have_value("mine.txt")


def test_a_damaged_link_says_so_and_leaves_the_page_working(app):
    app.open("Enumerate?link=1.abc&step=3")
    expect(app.page.get_by_text("This link is damaged")).to_be_visible()
    expect(slider(app)).to_have_value("0")


def test_the_offline_file_and_the_gif(app, new_page, tmp_path):
    app.open("Decompose").sample("Triangle").press("Step through").press("Next step")
    (tmp_path / "out.html").write_bytes(app.press("Share").download("The player as offline HTML"))
    offline = new_page(offline=True)
    offline.goto((tmp_path / "out.html").as_uri())
    expect(offline.get_by_role("status")).to_have_text(narration(app).text_content())
    film = Image.open(io.BytesIO(app.settle().press("Share").download("The run as GIF")))
    assert film.n_frames == int(slider(app).get_attribute("max")) + 1
    expect(slider(app)).to_have_value("1")


def test_a_variant_that_does_no_harm_offers_a_graph_where_it_does(app):
    app.open("Superbubbles").press("Step through").press("Break it").press("The Sung graph")
    app.press("Open a graph where it does")
    expect(app.page.get_by_role("region", name="Cost")).to_contain_text("It misses ⟨s, t⟩.")


def test_keys_reach_the_player_after_a_click_outside_it(app):
    app.open("Generators").press("Step through").page.keyboard.press("ArrowRight")
    expect(slider(app)).to_have_value("1")


def test_a_reload_returns_to_the_graph_the_run_and_the_step(app):
    app.open("Enumerate").sample("Triangle").press("Next step").press("Break it").press(
        "Twin first"
    )
    slider(app).fill("9")
    said = narration(app).text_content()
    app.page.reload()
    expect(narration(app.settle())).to_have_text(said)
    expect(slider(app)).to_have_value("9")
    expect(app.page.get_by_role("combobox", name="Graph")).to_have_value("Triangle")
    # The link goes with the player, or a reload would bring back what the user has left.
    app.press("Bubbles")
    expect(app.page).to_have_url(f"{app.address}/Enumerate")

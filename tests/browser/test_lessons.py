"""The player inside the app: tabs, links, files and lessons."""

import io

import pytest
from PIL import Image
from playwright.sync_api import expect

from bubbles.ui.pages.lessons.stops import lessons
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


def test_a_link_restores_the_page_graph_options_and_step(app, new_page, server, tmp_path):
    (tmp_path / "mine.txt").write_text("x <b>\n<b> y\n<b> z\ny z\n")
    app.open().upload(tmp_path / "mine.txt").go("Enumerate").choose("Source", "<b>")
    app.press("Twin first")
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
    app.open("Superbubbles").press("Step through").press("The Sung graph")
    app.press("Open a graph where it does")
    expect(app.page.get_by_role("region", name="Cost")).to_contain_text("It misses ⟨s, t⟩.")


@pytest.mark.parametrize("title", lessons())
def test_a_lesson_opens_each_stop_at_its_step(app, title):
    app.open("Lessons").press(title)
    for number, stop in enumerate(lessons()[title].stops):
        if number:
            app.press("Continue")
        expect(narration(app)).to_contain_text(stop.at)
        expect(slider(app)).to_be_in_viewport()
        expect(app.page.get_by_role("region", name="Why")).to_be_visible(visible=bool(stop.ask))


def test_a_lesson_leads_to_the_next_and_the_player_stays_put(app):
    app.open("Lessons")
    places = {slider(app).bounding_box()["y"]}
    for _ in lessons()["Enumeration"].stops[1:]:
        app.press("Continue")
        places.add(slider(app).bounding_box()["y"])
    assert max(places) - min(places) < 2
    expect(app.page.get_by_text("Birmelé et al. (2012)", exact=True)).to_be_visible()
    app.press("Next lesson")
    expect(narration(app)).to_contain_text(lessons()["Shortest paths"].stops[0].at)


@pytest.mark.parametrize(
    ("title", "stop", "said"),
    [
        ("Shortest paths", "2 of 5 · A shorter way splits a bubble", "B = (s a c d, s b d)"),
        ("Enumeration", "9 of 10 · Why Proposition 2 may not prune", "Broken:"),
    ],
)
def test_try_it_opens_the_same_run_on_its_own_page(app, title, stop, said):
    app.open("Lessons").press(title).choose("Stop", stop).press("Try it")
    expect(app.page).not_to_have_url(f"{app.address}/Lessons")
    expect(narration(app.settle())).to_contain_text(said)


def test_keys_reach_the_player_after_a_click_outside_it(app):
    app.open("Lessons").press("Continue").page.keyboard.press("ArrowLeft")
    expect(slider(app)).to_have_value("14")
    app.go("Generators").press("Step through").page.keyboard.press("ArrowRight")
    expect(slider(app)).to_have_value("1")


def test_a_lesson_goes_on_while_it_is_presented(app):
    player, second = app.page.locator("bubble-player"), lessons()["Enumeration"].stops[1]
    app.open("Lessons").press("Present")
    player.get_by_role("button", name="Continue").click()
    expect(narration(app)).to_contain_text(second.at)
    expect(player.get_by_text("every arc runs backwards")).to_be_visible()

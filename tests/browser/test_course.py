"""The course as static pages from file://, with the network off, and on the Lessons page."""

import json
from pathlib import Path

import pytest
from playwright.sync_api import expect

from bubbles.cli import main
from bubbles.core.graph import Graph
from bubbles.teaching.course.reader import built_in_lessons
from bubbles.teaching.exercises import make
from bubbles.ui.links import token_of
from bubbles.ui.state import Session
from tests.browser.axe import violations
from tests.browser.driver import App

pytestmark = pytest.mark.browser

LESSON = Path(__file__).parents[1] / "teaching" / "course" / "lesson.toml"
BLOCKED = "#lesson=enumeration&stop=why-a-vertex-stays-blocked"
SLIDE = {"width": 640, "height": 400}

# What is wrong with the stop on show: text that is cut off, or a name too small or out of view.
_FAULTS = """(course) => {
  const faults = [];
  const text = course.shadowRoot.querySelector("article");
  if (text.scrollHeight > text.clientHeight + 1) faults.push("the text does not fit");
  for (const canvas of course.shadowRoot.querySelectorAll("bubble-canvas")) {
    if (15 * canvas.network.getScale() < 11) faults.push("names are too small");
    const { left, right, top, bottom } = canvas.getBoundingClientRect();
    for (const { id, label } of canvas.vertices.values()) {
      const { x, y } = canvas.pointOf(id);
      if (x < left || x > right || y < top || y > bottom) faults.push(`${label} is out of view`);
    }
  }
  return faults;
}"""

_HIDDEN_NAMES = """(canvas) => {
  const { top, bottom } = canvas.getBoundingClientRect();
  const isHidden = ({ id }) => canvas.pointOf(id).y < top || canvas.pointOf(id).y > bottom;
  return [...canvas.vertices.values()].filter(isHidden).map(({ label }) => label);
}"""


@pytest.fixture(scope="module")
def index(tmp_path_factory):
    folder = tmp_path_factory.mktemp("course")
    assert main(["course", "-o", str(folder)]) == 0
    return (folder / "index.html").as_uri()


@pytest.fixture
def offline(new_page):
    return new_page(offline=True)


@pytest.fixture(params=["file", "app"])
def course(request):
    """Opens the course at a place, in each of its two hosts."""
    if request.param == "file":
        page, address = request.getfixturevalue("offline"), request.getfixturevalue("index")
    else:
        page, address = (
            request.getfixturevalue("page"),
            f"{request.getfixturevalue('server')}/Lessons",
        )

    def open_at(place=""):
        page.goto(address + place)
        return page

    return open_at


def button(page, name):
    return page.get_by_role("button", name=name, exact=True)


def title(page):
    return page.get_by_role("article").get_by_role("heading")


def slider(page):
    return page.get_by_role("slider", name="Step", exact=True)


def test_the_whole_course_from_a_file(offline, index):
    requests = []
    offline.on("request", lambda request: requests.append(request.url))
    offline.goto(index)
    for number, stop in enumerate(stop for lesson in built_in_lessons() for stop in lesson.stops):
        if number:
            button(offline, "Continue").click()
        expect(title(offline)).to_have_text(stop.title)
        assert offline.locator("bubble-course").evaluate(_FAULTS) == [], stop.title
        assert violations(offline) == [], stop.title
        if stop.run:
            said = stop.run.show.traces[-1].steps[stop.run.step].sentence
            expect(offline.get_by_role("status")).to_contain_text(said)
            expect(slider(offline)).to_be_in_viewport(ratio=1)
        if stop.exercises:
            expect(button(offline, "Show the answer")).to_be_in_viewport()
    expect(button(offline, "Continue")).to_be_disabled()
    assert [url for url in requests if not url.startswith("data:")] == [index]


def test_reload_back_and_keys(course):
    page = course(BLOCKED)
    button(page, "Next step").click()
    button(page, "Next step").click()
    page.reload()
    expect(slider(page)).to_have_value("20")
    button(page, "Continue").click()
    button(page, "Continue").click()
    page.reload()
    expect(title(page)).to_have_text("Cycles that are set aside")
    page.go_back()
    expect(title(page)).to_have_text("The unblocking cascade")
    page.go_back()
    expect(slider(page)).to_have_value("20")
    stops = page.get_by_role("combobox", name="Stop")
    stops.focus()
    stops.select_option(index=7)
    expect(slider(page)).to_have_value("7")
    page.keyboard.press("ArrowRight")
    expect(slider(page)).to_have_value("8")
    stops.select_option(index=0)
    page.keyboard.press("ArrowRight")
    expect(title(page)).to_have_text("Johnson's search for cycles")


def test_words_light_their_objects_and_terms_open(offline, index):
    app = App(offline, "")
    offline.goto(f"{index}#lesson=enumeration")
    offline.get_by_text("other bubble from s").hover()
    assert app.styled("current") == {"s", "a", "b", "s>b", "s>a", "a>b"}
    title(offline).hover()
    assert app.styled("current") == set()
    button(offline, "legs").click()
    button(offline.get_by_role("dialog", name="leg"), "bubble").click()
    expect(offline.get_by_role("dialog", name="bubble")).to_contain_text("share no vertex")
    offline.keyboard.press("Escape")
    expect(offline.get_by_role("dialog")).to_have_count(0)
    offline.goto(index + BLOCKED)
    offline.get_by_role("article").get_by_text("a twinned vertex").hover()
    assert app.styled("pointed") == {"a̅", "b̅"}
    button(offline.get_by_role("article"), "Lemma 1").press("Enter")
    expect(offline.get_by_role("dialog")).to_contain_text("Every path from a blocked vertex")
    offline.keyboard.press("Escape")
    button(offline.get_by_role("status"), "stack").click()
    expect(offline.get_by_role("dialog", name="stack")).to_be_in_viewport(ratio=1)
    offline.goto(f"{index}#lesson=shortest-paths&stop=a-shorter-way-splits-a-bubble")
    button(offline, "Theorem 1").click()
    expect(offline.get_by_role("dialog")).to_contain_text("A simple bubble meets two conditions")


def test_the_ladder_is_plotted_as_it_grows(offline, index):
    offline.goto(f"{index}#lesson=shortest-paths&stop=4")
    offline.get_by_role("slider", name="Rungs").fill("3")
    expect(offline.get_by_role("img", name="20 in all, and 5 in a generator")).to_be_visible()
    offline.get_by_role("slider", name="Rungs").press("ArrowRight")
    expect(offline.get_by_role("img", name="52 in all, and 7 in a generator")).to_be_visible()
    expect(offline.get_by_role("application", name="10 vertices")).to_be_visible()


def test_a_run_fits_a_frame_in_a_slide(offline, index, tmp_path):
    offline.goto(index + BLOCKED)
    button(offline, "Next step").click()
    button(offline, "Share").click()
    slide = tmp_path / "slide.html"
    slide.write_text(offline.get_by_role("textbox", name="Frame").input_value())
    offline.goto(slide.as_uri())
    frame, box = offline.frame_locator("iframe"), offline.locator("iframe").bounding_box()
    assert (box["width"], box["height"]) == pytest.approx(tuple(SLIDE.values()), abs=4)
    expect(slider(frame)).to_have_value("19")
    expect(button(frame, "Continue")).to_be_hidden()
    for part in (
        button(frame, "Play"),
        slider(frame),
        frame.get_by_role("status"),
        frame.locator("bubble-canvas"),
    ):
        expect(part).to_be_in_viewport(ratio=0.99)
    offline.set_viewport_size(SLIDE)
    offline.goto(index + BLOCKED)
    for name in "Play", "Next step", "Continue":
        expect(button(offline, name)).to_be_in_viewport(ratio=0.99)
    picture = offline.locator("bubble-canvas")
    assert picture.evaluate(_HIDDEN_NAMES) == []


def test_presenting_keeps_the_text_and_the_way_on(offline, index):
    offline.goto(index + BLOCKED)
    offline.keyboard.press("f")
    button(offline, "Continue").click()
    expect(offline.locator("bubble-course")).to_have_attribute("presenting", "")
    expect(title(offline)).to_have_text("The unblocking cascade")
    offline.keyboard.press("Escape")
    expect(offline.locator("bubble-course")).not_to_have_attribute("presenting", "")


def test_a_lessons_text_stays_text(offline, tmp_path):
    attack = "</script><img src=x onerror=alert(1)>"
    text = LESSON.read_text("utf-8")
    for harmless in "Mine", "Here", "A bubble", "An arc", "One", "between", "inside":
        text = text.replace(harmless, attack)
    (tmp_path / "my.toml").write_text(text, "utf-8")
    assert main(["course", str(tmp_path / "my.toml"), "-o", str(tmp_path)]) == 0
    offline.goto(f"{(tmp_path / 'index.html').as_uri()}#stop=nowhere")
    expect(offline.get_by_role("alert")).to_contain_text("does not have")
    expect(title(offline)).to_have_text(attack)
    button(offline, "rung").click()
    expect(offline.get_by_role("dialog")).to_contain_text(attack)
    for _ in range(5):
        expect(offline.locator("img")).to_have_count(0)
        button(offline, "Continue").click()
    expect(title(offline)).to_have_text("Only words")


def test_the_home_page_leads_to_the_lessons_and_try_it_leads_out(app):
    app.open().press("Start the lessons")
    expect(title(app.page)).to_have_text("Two sequences that differ")
    app.press("Enumeration").page.get_by_role("combobox", name="Stop").select_option(index=13)
    said = app.page.locator("bubble-player").get_by_role("status").text_content()
    app.press("Try it")
    expect(app.page.get_by_role("combobox", name="Graph")).to_have_value("triangle (lesson)")
    expect(app.page.locator("bubble-player").get_by_role("status")).to_have_text(said)
    app.page.go_back()
    expect(title(app.page)).to_have_text("Why Proposition 2 must not prune")
    app.go("Graph").go("Lessons")
    expect(title(app.page)).to_have_text("Why Proposition 2 must not prune")
    app.go("Graph").sample("Triangle").press("Start the lessons")
    expect(title(app.page)).to_have_text("Two sequences that differ")


def test_a_link_that_names_its_stop_by_number_still_opens(app):
    session = Session(Graph.from_arcs(["st"]), "g", options={"lessons.Enumeration": 4})
    app.open(f"Lessons?link={token_of(session)}&step=26")
    expect(title(app.page)).to_have_text("The unblocking cascade")
    expect(slider(app.page)).to_have_value("26")


def test_a_lecturers_file_opens_in_the_app_and_outlasts_a_reload(app, tmp_path):
    (tmp_path / "bad.toml").write_text(LESSON.read_text("utf-8").replace("s a t,", "s t,"), "utf-8")
    chooser = app.open("Lessons").page.get_by_label("Lesson file")
    chooser.set_input_files(tmp_path / "bad.toml")
    expect(app.page.get_by_role("alert")).to_contain_text("bad.toml, line 35")
    chooser.set_input_files(LESSON)
    expect(title(app.page)).to_have_text("A bubble")
    expect(app.page.get_by_role("alert")).to_have_count(0)
    app.press("Continue").press("Next step").page.reload()
    expect(title(app.page)).to_have_text("The search")
    expect(slider(app.page)).to_have_value("7")


def test_an_exercise_is_marked_and_has_its_sheet(course):
    page = course("#lesson=superbubbles&stop=exercise-is-it-a-superbubble")
    options = make("superbubble", 1).problem.response.options
    for option in (
        next(o for o in options if not o.is_right),
        next(o for o in options if o.is_right),
    ):
        button(page, option.label).click()
        expect(page.locator("bubble-exercise").get_by_role("status")).to_contain_text(option.reason)
    is_static = page.url.startswith("file:")
    with page.expect_popup() if is_static else page.expect_download() as event:
        button(page, "Sheet to print").click()
    if is_static:
        expect(event.value.get_by_role("heading", name="Answers")).to_be_visible()
    else:
        assert "Answers" in Path(event.value.path()).read_text("utf-8")


EXERCISE = "#lesson=superbubbles&stop=exercise-is-it-a-superbubble"
SCAN = "#lesson=superbubbles&stop=one-scan-with-a-stack-of-exits"


def answer(page, seed, rightly):
    options = make("superbubble", seed).problem.response.options
    button(page, next(o.label for o in options if o.is_right == rightly)).click()


def score(page):
    return page.get_by_role("dialog", name="Progress").get_by_role("row", name="Superbubbles")


def test_answers_outlast_a_reload_and_can_be_saved_cleared_and_loaded(course):
    page = course(EXERCISE)
    verdict = page.locator("bubble-exercise").get_by_role("status")
    answer(page, 1, rightly=True)
    button(page, "Another").click()
    answer(page, 2, rightly=False)
    answer(page, 2, rightly=True)
    button(page, "Back").click()
    button(page, "Continue").click()
    page.reload()
    expect(verdict).to_contain_text("Right.")
    expect(page.get_by_text("2 of 4 · seed 2 · score 1")).to_be_visible()
    button(page, "Progress").click()
    expect(score(page).get_by_role("cell")).to_have_text(["2 of 22", "1 of 8", "1"])
    with page.expect_download() as download:
        button(page, "Save as a file").click()
    saved = download.value.path()
    assert json.loads(saved.read_text())["lessons"][-1]["rightAtOnce"] == 1
    button(page.get_by_role("dialog"), "Clear").click()
    button(page, "Yes, clear all").click()
    expect(score(page).get_by_role("cell")).to_have_text(["0 of 22", "0 of 8", "0"])
    page.get_by_label("File of answers").set_input_files(LESSON)
    expect(page.get_by_role("dialog")).to_contain_text("is no file of saved progress")
    page.get_by_label("File of answers").set_input_files(saved)
    expect(score(page)).to_contain_text("1 of 8")
    button(page, "Close").click()
    expect(verdict).to_contain_text("Right.")


def test_a_link_by_number_opens_the_stop_that_had_it(offline, index):
    offline.goto(f"{index}#lesson=2&stop=16")
    expect(title(offline)).to_have_text("Exercise: which vertices are blocked?")
    expect(offline.get_by_role("region", name="Pseudo-code")).to_be_in_viewport(ratio=1)
    offline.goto(f"{index}#lesson=5&stop=9")
    expect(title(offline)).to_have_text("One scan, with a stack of exits")


def test_a_stop_shows_its_own_lines_and_panels_until_all_are_asked_for(offline, index):
    offline.goto(index + BLOCKED)
    others = offline.get_by_text("push v, and block it"), offline.get_by_text("Recursion tree")
    expect(offline.get_by_role("region", name="B-lists")).to_be_visible()
    for other in others:
        expect(other).to_be_hidden()
    button(offline, "Show all").click()
    for other in others:
        expect(other).to_be_visible()


def test_a_letter_acts_only_with_the_focus_in_the_player(offline, index):
    offline.goto(index + BLOCKED)
    button(offline, "Show all").focus()
    offline.keyboard.press("s")
    offline.keyboard.press("ArrowRight")
    expect(slider(offline)).to_have_value("19")
    button(offline, "Next step").focus()
    offline.keyboard.press("1")
    expect(offline.get_by_role("status")).to_contain_text("Folded back onto G")


@pytest.mark.parametrize(("width", "height"), [(390, 844), (820, 1180), (1024, 768), (683, 384)])
def test_the_picture_and_play_are_in_view_and_the_panels_in_reach(new_page, index, width, height):
    """A phone, a tablet either way up, and a laptop at 200%."""
    page = new_page(offline=True, viewport={"width": width, "height": height}, has_touch=True)
    for place, panels in (BLOCKED, ["Stack", "B-lists"]), (SCAN, ["The order", "Stack of exits"]):
        page.goto(index + place)
        expect(page.get_by_role("region", name=panels[0])).to_be_visible()
        for part in button(page, "Play"), page.locator("bubble-canvas"):
            expect(part).to_be_in_viewport(ratio=0.99)
        assert page.locator("bubble-canvas").bounding_box()["width"] > 0.55 * width
        for name in panels:
            panel = page.get_by_role("region", name=name)
            panel.scroll_into_view_if_needed()
            expect(panel).to_be_in_viewport(ratio=0.9)
    assert violations(page) == []


def test_the_dark_theme_with_cards_open_and_the_notes_are_accessible(new_page, index):
    page = new_page(offline=True, color_scheme="dark")
    for place in "#lesson=1&stop=2", "#lesson=2&stop=15", BLOCKED, SCAN, EXERCISE:
        page.goto(index + place)
        if place == EXERCISE:
            answer(page, 1, rightly=False)
        assert violations(page) == [], place
    button(page, "Progress").click()
    assert violations(page) == []
    page.goto(index.replace("index.html", "notes.html"))
    assert violations(page) == []


def test_a_stop_prints_as_the_notes_of_its_lesson(course):
    page = course(BLOCKED)
    expect(slider(page)).to_be_visible()
    # The notes are unpacked just after the course has loaded.
    page.wait_for_function(
        "() => dispatchEvent(new Event('beforeprint')) && document.querySelector('.printed-lesson')"
    )
    page.emulate_media(media="print")
    expect(page.get_by_role("heading", name="2.1 What a bubble is")).to_be_visible()
    expect(page.locator("bubble-course")).to_be_hidden()
    page.emulate_media(media="screen")
    is_static = page.url.startswith("file:")
    with page.expect_popup() if is_static else page.expect_download() as event:
        button(page, "Notes").click()
    if is_static:
        expect(event.value.get_by_role("heading", name="Contents")).to_be_visible()
    else:
        assert "<h2>Glossary</h2>" in Path(event.value.path()).read_text("utf-8")

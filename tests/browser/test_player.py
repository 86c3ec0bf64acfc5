"""The player itself, as an offline file with the network off."""

import io
from xml.etree import ElementTree

import pytest
from PIL import Image
from playwright.sync_api import expect

from bubbles.api.animation import animate
from bubbles.core.graph import Graph
from bubbles.teaching.player.page import to_html
from bubbles.teaching.player.scenes import scene_at, stage_scenes
from bubbles.teaching.player.show import prepare
from bubbles.textbook.catalogue import ALGORITHMS, Options
from tests.browser.driver import App
from tests.teaching.player import reach
from tests.textbook.runs import sample_graphs

pytestmark = pytest.mark.browser

_LOOKS = """(player) => {
  const canvas = [...player.shadowRoot.querySelectorAll("bubble-canvas")].at(-1);
  const look = () => ({
    styles: [...canvas.vertices.values(), ...canvas.arcs.values()]
      .map((e) => (e.style ?? '').trim()),
    text: player.shadowRoot.querySelector("[role=status]").textContent +
      [...player.shadowRoot.querySelectorAll(".row, [aria-current]")].map((e) => e.textContent),
  });
  const steps = [...Array(player.length).keys()];
  const visit = (step) => (player.seek(step), look());
  return [steps.map(visit), steps.reverse().map(visit).reverse()];
}"""


class Player(App):
    def __init__(self, page, show):
        super().__init__(page, "")
        self.show = show
        self.sentences = [step.sentence for step in show.traces[-1].steps]
        self.status = page.get_by_role("status")
        self.slider = page.get_by_role("slider", name="Step", exact=True)

    def settle(self):
        return self

    def index(self, words):
        return next(index for index, text in enumerate(self.sentences) if words in text)

    def scrub(self, words):
        self.slider.fill(str(self.index(words)))
        return self

    def is_at(self, index):
        expect(self.slider).to_have_value(str(index))
        expect(self.status).to_contain_text(self.sentences[index])

    def card(self, name):
        return self.page.get_by_role("region", name=name, exact=True)


@pytest.fixture
def play(new_page, tmp_path):
    def open_file(graph="twin_first", algorithm="enumerate", variant="", method="dfs", **context):
        graph = sample_graphs()[graph] if isinstance(graph, str) else graph
        show = prepare(graph, algorithm, Options(0, method), variant)
        path = tmp_path / "player.html"
        path.write_text(to_html(show), encoding="utf-8")
        page = new_page(offline=True, **context)
        page.goto(path.as_uri())
        player = Player(page, show)
        player.is_at(0)
        return player

    return open_file


def test_playing_pausing_stepping_and_scrubbing(play):
    player = play()
    player.press("Next step").press("Next step").press("Previous step").is_at(1)
    clock = player.page.clock
    clock.install(time=0)
    clock.pause_at(1000)
    player.press("Play")
    clock.run_for(3000)
    paused = int(player.press("Pause").slider.input_value())
    assert paused >= 3
    clock.run_for(10_000)
    player.is_at(paused)
    clock.resume()
    player.scrub("c leaves the stack but stays blocked")
    assert player.styled("blocked") == {"c", "c̅"}
    assert player.styled("waits") == {"c>c̅", "c̅>a̅", "c̅>b̅"}
    expect(player.card("Pseudo-code").locator("[aria-current]")).to_have_text("pop v")
    expect(player.card("Stack").get_by_role("listitem")).to_have_text(["s", "a", "b"])
    player.page.get_by_label("Speed").select_option("40")
    player.press("Play").is_at(len(player.sentences) - 1)
    expect(player.page.get_by_role("button", name="Play")).to_be_visible()


def test_jumps(play):
    player = play()
    player.press("Next block").is_at(player.index("stays blocked"))
    player.press("Next output").is_at(player.index("Folded back"))
    player.press("Next unblock").is_at(player.index("b̅ is freed, and"))
    player.scrub("goes on along b → c").press("Step over").is_at(
        player.index("with b as the target")
    )
    player.press("Restart").click("c").press("Run until it changes")
    player.is_at(player.index("c goes on the stack"))


def test_the_keyboard_alone(play):
    player = play()
    keys = player.page.keyboard
    for key, index in [
        ("ArrowRight", 1),
        ("End", len(player.sentences) - 1),
        ("ArrowLeft", len(player.sentences) - 2),
        ("Home", 0),
        ("1", player.index("Folded back")),
        ("Shift+Digit2", player.index("c leaves the stack but")),
    ]:
        keys.press(key)
        player.is_at(index)
    for key in (*["Tab"] * 6, "n", "n", "n", "Enter"):
        keys.press(key)
    expect(player.card("Why")).to_contain_text("c is blocked")
    keys.press("Escape")
    expect(player.card("Why")).to_be_hidden()
    keys.press("Space")
    expect(player.page.get_by_role("button", name="Pause")).to_be_visible()


def test_ask_why(play):
    player = play().scrub("closes the cycle").click("c")
    why = player.card("Why")
    expect(why).to_contain_text("runs into a̅ (twinned) or b̅ (on the stack)")
    expect(why).to_contain_text("It is freed when UNBLOCK")
    assert player.styled("wall") == {"a̅", "b̅"}
    blocked_at = player.index("c leaves the stack but")
    player.press(f"Back to step {blocked_at}").is_at(blocked_at)
    expect(why.get_by_role("button", name="Back to step")).to_be_hidden()
    player.press("Run until it changes").is_at(player.index("c is free again"))
    expect(why).to_contain_text("c is free:")


def test_the_quiz(play):
    player = play().press("Predict").scrub("CYCLE(b̅) led to a cycle").press("Play")
    quiz = player.card("Quiz")
    expect(quiz).to_contain_text("Which vertices are freed now?")
    player.click("b̅").click("c̅").click("a").press("Check")
    expect(quiz).to_contain_text("Not quite. The answer is b̅, c̅ and c.")
    expect(quiz).to_contain_text(player.sentences[player.index("CYCLE(b̅) led to a cycle") + 1])
    assert player.styled("wrong") == {"a"}
    player.page.get_by_label("Speed").select_option("40")
    player.press("Go on")
    expect(quiz).to_contain_text("The search is at c. Which vertex goes on the stack next?")
    player.page.get_by_label("Pick a vertex").select_option(label="c̅")
    player.press("Check")
    expect(quiz).to_contain_text("Right: c̅.")
    expect(quiz).to_contain_text("1 of 2 right")


def test_the_vertex_that_a_question_gives_away_need_not_be_clicked(play):
    player = play().press("Predict").scrub("CYCLE(b̅) led to a cycle").press("Next step")
    player.click("c̅").click("c").press("Check")
    expect(player.card("Quiz")).to_contain_text("Right: b̅, c̅ and c.")


@pytest.mark.parametrize(
    ("sample", "algorithm", "step", "vertex", "reason"),
    [
        ("ladder", "generator", "The generator holds", "c", "a → c was the first arc to reach it"),
        ("ladder", "generator", "A tree starts", "c", "No arc followed from s has led to it"),
        ("first_bubbles", "superbubbles", "c is no exit", "c", "a candidate exit, but the arc"),
    ],
)
def test_ask_why_gives_a_reason_in_other_players(play, sample, algorithm, step, vertex, reason):
    player = play(sample, algorithm).scrub(step).click(vertex)
    expect(player.card("Why")).to_contain_text(reason)


def test_on_a_phone_the_question_is_seen_with_the_picture(play):
    player = play(viewport={"width": 400, "height": 800}).press("Predict")
    player.scrub("CYCLE(b̅) led to a cycle").press("Next step")
    for part in player.canvas(), player.card("Quiz"):
        expect(part).to_be_in_viewport(ratio=0.98)


def test_a_cut_run_is_not_said_to_do_no_harm(play, monkeypatch):
    monkeypatch.setenv("BUBBLES_MAX_TRACE_STEPS", "40")
    expect(play(variant="twin-first").card("Cost")).to_contain_text("cut too soon to tell")


def test_a_broken_run_beside_the_true_one(play):
    player = play(variant="twin-first")
    expect(player.card("Cost")).to_contain_text("It loses 1 of 2 bubbles: (s a c, s b c).")
    player.press("They part at step 5").is_at(5)
    expect(player.status).to_contain_text(player.show.traces[0].steps[5].sentence)
    player.press("Next fault").page.get_by_label("Pick a vertex").select_option(label="c")
    expect(player.card("Why")).to_contain_text("Lemma 1 has failed: c → c̅ → b̅ → s̅")


@pytest.mark.parametrize(
    ("sample", "algorithm", "variant", "method"),
    [
        ("twin_blocked", "enumerate", "", "dfs"),
        ("sung_miss", "twinned", "", "dfs"),
        ("two_roots", "generator", "", "sfs"),
        ("ladder", "generator", "", "sp"),
        ("ladder", "decompose", "", "dfs"),
        ("cyclic_components", "superbubbles", "", "dfs"),
        ("sung_miss", "superbubbles", "sung", "dfs"),
    ],
)
def test_every_state_is_the_traces_both_forwards_and_back(play, sample, algorithm, variant, method):
    player = play(sample, algorithm, variant, method)
    forwards, backwards = player.page.locator("bubble-player").evaluate(_LOOKS)
    assert forwards == backwards
    trace = player.show.traces[-1]
    scenes = stage_scenes(trace.story)
    for index, seen in enumerate(forwards):
        scene = scene_at(trace.story, scenes, trace.state_at(index))
        assert seen["styles"] == [item.style for item in (*scene.vertices, *scene.arcs)]


@pytest.mark.parametrize("algorithm", ["enumerate", "decompose", "superbubbles"])
def test_names_stay_text(play, algorithm):
    s, a, b, t = "</script>", "<b>x</b>", "\"'{goal}$&", "<img src=x>"
    player = play(Graph.from_arcs([(s, a), (s, b), (a, b), (a, t), (b, t)]), algorithm)
    for index in range(0, len(player.sentences), 6):
        player.slider.fill(str(index))
        player.page.get_by_label("Pick a vertex").select_option(label=a)
        expect(player.status).to_have_text(player.sentences[index])
        expect(player.card("Why")).to_contain_text(a)
        assert not player.page.locator("img, b:text-is('x')").count()


def test_stepping_leaves_the_pixels_that_a_whole_repaint_gives(play):
    differing = """(player) => {
      const canvas = player.shadowRoot.querySelector("bubble-canvas");
      const surface = canvas.shadowRoot.querySelector("canvas");
      const pixels = () =>
        surface.getContext("2d").getImageData(0, 0, surface.width, surface.height).data;
      for (let step = 0; step < 45; step++) player.seek(step);
      const stepped = pixels();
      canvas.redraw();
      return pixels().filter((v, at) => at % 4 == 3 && Math.abs(v - stepped[at]) > 90).length;
    }"""
    for algorithm in ("enumerate", "superbubbles"):
        assert play("ladder", algorithm).page.locator("bubble-player").evaluate(differing) == 0


def test_pictures_of_a_step(play):
    player = play().scrub("stays blocked")
    svg = player.press("Share").download("This picture as SVG")
    texts = list(ElementTree.fromstring(svg).itertext())
    assert {"c", "blocked"} <= set(texts)
    assert "c̅ leaves the stack but stays blocked: its only ways on, a̅ and b̅," in "".join(texts)
    assert Image.open(io.BytesIO(player.press("Share").download("This picture as PNG"))).width > 400


def test_each_picture_of_two_runs_has_the_whole_legend(play):
    player, saved = play(variant="twin-first").scrub("Lemma 1 has failed"), []
    player.page.on("download", lambda download: saved.append(download))
    player.press("Share")
    with player.page.expect_download(lambda file: "broken" in file.suggested_filename):
        player.press("This picture as SVG")
    texts = ["".join(ElementTree.parse(file.path()).getroot().itertext()) for file in saved]
    assert len(texts) == 2 and all("on the stack" in text and "waits for" in text for text in texts)
    assert "Lemma 1 has failed" in texts[1] and "The true algorithm" in texts[0]


@pytest.mark.parametrize(("scheme", "is_dark"), [("light", False), ("dark", True)])
def test_all_is_in_view_in_both_themes_and_when_presenting(play, scheme, is_dark):
    player = play(color_scheme=scheme)
    parts = player.canvas(), player.status, player.slider, player.card("Recursion tree")
    for _ in range(2):
        for part in (*parts, player.card("Pseudo-code").get_by_role("listitem").last):
            expect(part).to_be_in_viewport(ratio=0.98)
        player.press("Present")
    corner = Image.open(io.BytesIO(player.status.screenshot())).convert("L").getpixel((3, 3))
    assert (corner < 100) == is_dark


@pytest.mark.parametrize(("motion", "glides"), [("no-preference", True), ("reduce", False)])
def test_reduced_motion_stills_the_fold(play, motion, glides):
    player = play(reduced_motion=motion).scrub("closes the cycle")
    step = """(player) => {
      player.next();
      return player.shadowRoot.querySelector("bubble-canvas").overlay !== null;
    }"""
    assert player.page.locator("bubble-player").evaluate(step) == glides


def test_a_cut_trace_says_so_and_plays_to_its_end(play, monkeypatch):
    monkeypatch.setenv("BUBBLES_MAX_TRACE_STEPS", "3000")
    player = play(Graph.from_arcs((u, v) for u in "abcdefgh" for v in "abcdefgh" if u != v))
    expect(player.page.get_by_text("The trace is cut after 3,000 steps")).to_be_visible()
    player.page.keyboard.press("End")
    player.is_at(2999)


def test_it_plays_in_a_notebooks_frame(new_page):
    animation = animate(sample_graphs()["triangle"], source="s")
    page = new_page(offline=True)
    page.set_content(animation._repr_html_())
    cell = page.frame_locator("iframe")
    cell.get_by_role("button", name="Next step").click()
    expect(cell.get_by_role("status")).to_have_text(animation.sentences[1])


def test_a_new_algorithm_needs_no_javascript(play, monkeypatch):
    monkeypatch.setitem(ALGORITHMS, "reach", reach.ENTRY)
    player = play(algorithm="reach").press("Next output").press("Next output")
    expect(player.status).to_have_text("a is reached.")
    assert player.styled("source") == {"s", "a"}
    expect(player.card("Found").get_by_role("listitem")).to_have_text(["s", "a"])

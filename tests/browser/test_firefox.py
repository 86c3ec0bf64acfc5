"""A smoke test in Firefox, by clicks and keys: the course with its player, Draw and the map."""

import shutil
import socket
from pathlib import Path

import pytest

import bubbles
from bubbles.cli import main
from tests.browser.driver import PATIENCE

marionette = pytest.importorskip("marionette_driver", reason="marionette_driver is not installed.")
FIREFOX = shutil.which("firefox-esr") or shutil.which("firefox")
pytestmark = [
    pytest.mark.browser,
    pytest.mark.skipif(not FIREFOX, reason="Firefox is not installed."),
]

PANGENOME = Path(__file__).parents[2] / "sample_graphs" / "pangenome.gfa"
RIGHT_ARROW = "\ue014"
# Every script can use `find`, which looks inside shadow roots too, and `middle` and `colours`.
_HELPERS = """
const within = (root, selector) => [
  ...root.querySelectorAll(selector),
  ...[...root.querySelectorAll("*")].flatMap(({ shadowRoot }) =>
    shadowRoot ? within(shadowRoot, selector) : []),
];
const find = (selector, text = "") =>
  within(document, selector).find((each) => each.textContent.includes(text));
const middle = (element, across = 0.5) => {
  const { x, y, width, height } = element.getBoundingClientRect();
  return { x: x + width * across, y: y + height / 2 };
};
const colours = (canvas) => {
  const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
  return new Set(new Uint32Array(data.buffer)).size;
};
"""


class Firefox:
    def __init__(self, client):
        self.client = client

    def open(self, address):
        self.client.navigate(address)
        self.value("window.faults = [], addEventListener('error', (e) => faults.push(e.message))")

    def value(self, expression):
        return self.client.execute_script(f"{_HELPERS} return ({expression});", sandbox=None)

    def wait_for(self, expression):
        wait = marionette.Wait(self.client, timeout=PATIENCE / 1000)
        return wait.until(lambda _: self.value(expression), message=expression)

    def pointer_at(self, expression):
        point = self.wait_for(expression)
        mouse = self.client.actions.sequence("pointer", "mouse", {"pointerType": "mouse"})
        return mouse.pointer_move(round(point["x"]), round(point["y"]))

    def click(self, expression):
        self.pointer_at(expression).click().perform()

    def press(self, label):
        self.wait_for(f"Boolean(find('button', '{label}'))")
        self.click(f"middle(find('button', '{label}'))")

    def type(self, keys):
        self.client.actions.sequence("key", "keyboard").send_keys(keys).perform()


@pytest.fixture(scope="module")
def client(tmp_path_factory):
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    folder = tmp_path_factory.mktemp("firefox")
    client = marionette.marionette.Marionette(
        "127.0.0.1",
        port,
        bin=FIREFOX,
        headless=True,
        workspace=str(folder),
        gecko_log=str(folder / "gecko.log"),
        prefs={"network.dns.disabled": True},
    )
    try:
        client.start_session()
        client.set_window_rect(width=1366, height=853)
        yield client
    finally:
        profile = client.instance.profile
        client.cleanup()
        profile.cleanup()


@pytest.fixture
def firefox(client):
    firefox = Firefox(client)
    yield firefox
    assert firefox.value("window.faults") == []


def test_the_course_and_its_player(firefox, tmp_path):
    assert main(["course", "-o", str(tmp_path)]) == 0
    firefox.open(f"{(tmp_path / 'index.html').as_uri()}#lesson=enumeration&stop=2")
    firefox.pointer_at("middle(find('.lights', 'c waits for a'))").perform()
    firefox.wait_for(
        "[...find('bubble-canvas').arcs.values()].some((a) => /current/.test(a.style))"
    )
    firefox.click("middle(find('.term', 'B-list'))")
    firefox.wait_for("find('.meaning', 'now wait for w')?.matches(':popover-open')")
    firefox.press("Continue")
    firefox.wait_for("Boolean(find('[role=status]', 'b leaves the stack but stays blocked'))")
    firefox.wait_for("colours(find('canvas')) > 20")
    firefox.click("find('bubble-canvas').pointOf(3)")
    firefox.wait_for("find('.why', 'c is blocked')?.hidden === false")
    step = firefox.value("find('bubble-player').index")
    firefox.type(RIGHT_ARROW)
    firefox.wait_for(f"location.hash.endsWith('step={step + 1}')")
    firefox.press("Play")
    firefox.wait_for(f"find('bubble-player').index > {step + 2}")


def test_drawing(firefox, server):
    firefox.open(f"{server}/Draw")
    # The button moves while the page is being made, and the click goes to a point.
    firefox.wait_for("Boolean(find('bubble-editor[aria-busy=false] textarea')?.value)")
    firefox.press("New drawing")
    firefox.wait_for("find('bubble-editor[aria-busy=false] textarea')?.value === ''")
    for count, across in enumerate([0.3, 0.7], 1):
        firefox.click(f"middle(find('.board'), {across})")
        firefox.wait_for(f"find('bubble-canvas').vertices.size === {count}")
    firefox.click("middle(find('textarea'))")
    firefox.type("s x\nx t\ns t\n")
    firefox.wait_for("find('bubble-canvas').arcs.size === 3 && colours(find('canvas')) > 20")
    firefox.wait_for("find('.figures div', 'bubble')?.querySelector('dd').textContent === '1'")


def test_the_map(firefox, tmp_path):
    bubbles.draw_map(PANGENOME).save(tmp_path / "map.html")
    firefox.open((tmp_path / "map.html").as_uri())
    firefox.wait_for("find('bubble-map')?.isSettled && colours(find('canvas.stage')) > 20")
    firefox.pointer_at("find('bubble-map').pointOf('1')").perform()
    firefox.wait_for("find('.tooltip', '1')?.hidden === false")
    scale = firefox.value("find('bubble-map').view.scale")
    firefox.press("+")
    firefox.wait_for(f"find('bubble-map').view.scale > {scale}")

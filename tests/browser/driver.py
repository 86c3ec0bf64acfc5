"""Starts the app, and uses it as a visitor would."""

import os
from pathlib import Path

from playwright.sync_api import TimeoutError as PlaywrightTimeout
from playwright.sync_api import expect

from benchmarks.serving import running_app

__all__ = ["PATIENCE", "VIEWS", "App", "running_app"]

PATIENCE = int(os.environ.get("BUBBLES_TEST_PATIENCE", 90)) * 1000
VIEWS = {
    "Enumerate": ["Bubbles", "Ends", "Step through"],
    "Generators": ["Trees", "Compare", "Step through"],
    "Decompose": ["Tree", "Add two", "Step through"],
    "Superbubbles": ["Intervals", "Components", "Step through"],
}

_REQUESTS = Path(__file__).with_name("requests.js")
_POINT = """(canvas, labels) => {
  const vertices = [...canvas.vertices.values()];
  return canvas.pointOf(...labels.map((label) => vertices.find((v) => v.label === label).id));
}"""
_STYLED = """(canvas, name) => {
  const has = ({ style }) => style?.split(" ").includes(name);
  const label = (id) => canvas.vertices.get(id).label;
  return [
    ...[...canvas.vertices.values()].filter(has).map((vertex) => vertex.label),
    ...[...canvas.arcs.values()].filter(has).map((arc) => `${label(arc.tail)}>${label(arc.head)}`),
  ];
}"""


class App:
    """Every action waits until the app has answered, and fails if it shows an exception."""

    def __init__(self, page, address):
        self.page, self.address = page, address
        if address:
            page.add_init_script(path=_REQUESTS)

    def settle(self):
        """Wait until the server has answered the page's last request, and that is drawn."""
        try:
            self.page.wait_for_function("() => window.whenAnswered()")
        except PlaywrightTimeout:
            raise AssertionError(f"The page waits for {self.page.evaluate('awaited()')}") from None
        assert not self.page.get_by_test_id("stException").all_inner_texts()
        return self

    def open(self, path=""):
        """Load an address, which starts a new session."""
        self.page.goto(f"{self.address}/{path}")
        return self.settle()

    def go(self, name):
        """Switch pages within the session."""
        link = self.page.get_by_test_id("stTopNavLink").filter(has_text=name, visible=True).first
        link.click()
        expect(link).to_have_attribute("aria-current", "page")
        return self.settle()

    def press(self, name):
        """Click the button, or the choice of a switch, with this name."""
        choices = [self.page.get_by_role(r, name=name, exact=True) for r in ("button", "radio")]
        choices[0].or_(choices[1]).filter(visible=True).first.click()
        return self.settle()

    def choose(self, label, option):
        box = self.page.get_by_role("combobox", name=label).last
        box.click()
        box.fill(option)
        self.page.get_by_role("option", name=option, exact=True).click()
        return self.settle()

    def sample(self, title):
        return self.choose("Graph", title)

    def upload(self, *paths):
        """Open files on the Graph page."""
        self.go("Graph").press("Upload")
        self.page.locator("input[type=file]").first.set_input_files(paths)
        expect(self.page.locator(".st-key-labelled-graph input")).to_have_value(Path(paths[0]).name)
        return self.settle()

    def canvas(self, key=None):
        return self.page.locator(f".st-key-{key} bubble-canvas" if key else "bubble-canvas").first

    def position_of(self, *labels, canvas=None):
        """Where a vertex is, or the arc between two."""
        element = self.canvas(canvas)
        element.scroll_into_view_if_needed()
        return element.evaluate(_POINT, list(labels))

    def click(self, *labels, canvas=None):
        self.page.mouse.click(**self.position_of(*labels, canvas=canvas))
        return self.settle()

    def styled(self, style, canvas=None):
        """The vertices, and arcs as ``a>b``, that have a style."""
        return set(self.canvas(canvas).evaluate(_STYLED, style))

    def rows(self, key):
        return self.page.locator(f".st-key-{key} tbody tr")

    def pick(self, key, row):
        self.rows(key).nth(row).click()
        return self.settle()

    def download(self, name, within=None):
        """The bytes that a download button gives."""
        with self.page.expect_download() as event:
            (within or self.page).get_by_role("button", name=name, exact=True).first.click()
        return Path(event.value.path()).read_bytes()

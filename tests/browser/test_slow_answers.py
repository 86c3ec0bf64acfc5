"""However late the server's answers come, the last action wins and none is lost."""

import os
import random

import pytest
from playwright.sync_api import expect

pytestmark = pytest.mark.browser

ROUNDS = int(os.environ.get("BUBBLES_SLOW_ROUNDS", 3))
# After `delayAnswers(n)`, the server's messages keep their order and come n milliseconds late.
# After `holdAnswers()`, those that follow the next request also wait for `releaseAnswers()`.
_DELAYABLE = """(() => {
  let delay = 0;
  let last = Promise.resolve();
  window.delayAnswers = (milliseconds) => (delay = milliseconds);
  let hold = null;
  window.holdAnswers = () => {
    const released = new Promise((resolve) => (window.releaseAnswers = resolve));
    hold = { after: requestCount(), released };
  };
  const listen = WebSocket.prototype.addEventListener;
  WebSocket.prototype.addEventListener = function (type, listener) {
    if (type !== "message" || listener.name === "note") return listen.call(this, type, listener);
    listen.call(this, type, (event) => {
      const due = delay && new Promise((resolve) => setTimeout(resolve, delay));
      const released = hold && requestCount() > hold.after && hold.released;
      last = Promise.all([last, due, released]).then(() => listener(event));
    });
  };
})();"""


@pytest.fixture
def app(app):
    app.page.add_init_script(_DELAYABLE)
    return app


def graph_box(app):
    return app.page.locator(".st-key-labelled-graph input")


def without_waiting(app, action):
    """Returns when the request has left, and not when it is answered."""
    count = app.page.evaluate("requestCount()")
    action()
    app.page.wait_for_function("count => requestCount() > count", arg=count)


def choose_sample(app, title):
    graph_box(app).click()
    graph_box(app).fill(title)
    app.page.get_by_role("option", name=title, exact=True).click()


def test_an_upload_and_the_click_after_it(app, tmp_path):
    rng = random.Random(26)
    page = app.open().page
    link = page.get_by_test_id("stTopNavLink").filter(has_text="Generators", visible=True).first
    clicks = {
        "view": page.get_by_role("radio", name="Paste").click,
        "page": link.click,
        "sample": lambda: choose_sample(app, "First bubbles"),
    }
    for number in range(ROUNDS):
        path = tmp_path / f"graph{number}.txt"
        path.write_text("".join(f"v{v} v{v + 1}\nv{v} v{v + 2}\n" for v in range(3 + number % 5)))
        kind = list(clicks)[number % len(clicks)]
        app.press("Paste").sample("Triangle").press("Upload")
        page.evaluate("delay => delayAnswers(delay)", rng.randrange(50, 900))
        if kind == "sample":  # An answer that changes the box also closes its open menu.
            page.evaluate("holdAnswers()")
        uploader = page.locator("input[type=file]")
        without_waiting(app, lambda: uploader.set_input_files(path))  # noqa: B023
        page.wait_for_timeout(rng.randrange(300))  # The user's own pace.
        without_waiting(app, clicks[kind])
        page.evaluate("window.releaseAnswers?.()")
        app.settle().page.evaluate("delayAnswers(0)")
        assert graph_box(app).input_value() == (
            "First bubbles" if kind == "sample" else path.name
        ), kind
        if kind == "view":
            expect(page.get_by_role("button", name="Read this graph")).to_be_visible()
        if kind == "page":
            expect(link).to_have_attribute("aria-current", "page")
            app.go("Graph")


def test_a_box_that_is_out_of_date_does_not_undo_a_click_on_the_picture(app):
    page = app.open("Enumerate").press("Bubbles").page
    page.evaluate("delayAnswers(1500)")
    without_waiting(app, lambda: page.mouse.click(**app.position_of("b", canvas="graph")))
    page.wait_for_timeout(700)  # The server moves the Source box, and the browser has not heard.
    without_waiting(app, page.get_by_role("button", name="Export").first.click)
    assert app.settle().styled("source", "graph") == {"b"}


@pytest.mark.parametrize("menu", ["Save", "Export"])
def test_a_link_is_followed_while_a_menu_is_open(app, menu):
    app.open("Superbubbles").press(menu).page.evaluate("delayAnswers(300)")
    expect(app.go("Check").page.get_by_role("heading", name="Check")).to_be_visible()

"""A server on this machine's loopback, and clicks timed inside the browser."""

from __future__ import annotations

import os
import shutil
import socket
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, suppress
from pathlib import Path

import psutil
from playwright.sync_api import Browser, Page, sync_playwright

Served = tuple[str, subprocess.Popen[bytes]]

PATIENCE_SECONDS = 300
_STOPWATCH = Path(__file__).with_name("stopwatch.js")


def running_app(
    log: Path | str, *files: Path | str, **environment: str
) -> AbstractContextManager[Served]:
    """Runs ``bubbles app`` on a free port. Gives its address and its process."""
    options = "--no-browser", "--host", "127.0.0.1", "--port"
    command = [sys.executable, "-m", "bubbles", "app", *map(str, files), *options]
    return running(command, log, **environment)


@contextmanager
def running(command: list[str], log: Path | str, **environment: str) -> Iterator[Served]:
    """Runs a command, with a free port as its last argument, until the block ends."""
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    with open(log, "wb") as stream:
        process = subprocess.Popen(
            [*command, str(port)],
            stdout=stream,
            stderr=stream,
            env=os.environ | environment,
        )
    try:
        deadline = time.monotonic() + PATIENCE_SECONDS
        while not _listens(port):
            if process.poll() is not None or time.monotonic() > deadline:
                raise RuntimeError(f"The server did not start:\n{Path(log).read_text()}")
            time.sleep(0.1)
        yield f"http://127.0.0.1:{port}", process
    finally:
        with suppress(psutil.NoSuchProcess):  # The server compiles in a process of its own.
            for child in psutil.Process(process.pid).children():
                child.kill()
        process.kill()
        process.wait()


@contextmanager
def chromium(preferred: str = "chromium") -> Iterator[Browser]:
    with sync_playwright() as playwright:
        names = preferred, "chromium", "chromium-browser"
        found = next(filter(None, map(shutil.which, names)), None)
        # Without this, the headless shell spaces letters unlike the browser that users have.
        options = ["--font-render-hinting=none"]
        yield playwright.chromium.launch(executable_path=found, args=options)


def visit(browser: Browser, address: str) -> Page:
    """A new visitor, whose page has ``timeClick`` from stopwatch.js."""
    page = browser.new_context(viewport={"width": 1366, "height": 768}).new_page()
    page.set_default_timeout(PATIENCE_SECONDS * 1000)
    page.add_init_script(path=_STOPWATCH)
    page.goto(address)
    return page


def switch_to(page: Page, name: str, view: str = "") -> None:
    link = page.get_by_test_id("stTopNavLink").filter(has_text=name, visible=True).first
    link.click()
    page.get_by_role("heading", name="Bubble Explorer" if name == "Graph" else name).wait_for()
    if view:
        page.get_by_role("radio", name=view, exact=True).click()


def _listens(port: int) -> bool:
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0

"""The project installs in an empty environment, and works there without the checkout."""

import os
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest

from benchmarks.serving import chromium, running
from tests.browser.driver import PATIENCE, App

pytestmark = pytest.mark.install

ROOT = Path(__file__).parents[2]


def lowest_versions():
    declared = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["dependencies"]
    assert all(">=" in each or "==" in each for each in declared), "Each needs a lower bound."
    return [each.replace(">=", "==", 1) for each in declared]


@pytest.fixture(scope="module", params=["wheel", "git"])
def installed(request, tmp_path_factory):
    """The environment's folder, made read-only. Nothing in it may change afterwards.

    The wheel gets the lowest versions that the project declares, and the clone the newest.
    """
    folder = tmp_path_factory.mktemp(request.param)
    if request.param == "wheel":
        subprocess.run([sys.executable, "-m", "build", "--outdir", folder, ROOT], check=True)
        requirements = [*folder.glob("*.whl"), *lowest_versions()]
    else:
        requirements = [f"git+{ROOT.as_uri()}"]
    venv = folder / "venv"
    subprocess.run([sys.executable, "-m", "venv", venv], check=True)
    subprocess.run([venv / "bin" / "pip", "install", "--quiet", *requirements], check=True)
    subprocess.run(["chmod", "-R", "a-w", venv], check=True)

    def state():  # Permissions do not stop root.
        return {path: path.lstat().st_mtime_ns for path in venv.rglob("*")}

    before = state()
    yield venv
    after = state()
    subprocess.run(["chmod", "-R", "u+w", venv], check=True)
    assert after == before


@pytest.fixture
def package(installed, tmp_path, monkeypatch):
    """The installed package's folder. The test runs elsewhere, with no home to write to."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("BUBBLES_CACHE", os.path.join(os.devnull, "cache"))
    (folder,) = installed.glob("lib/*/site-packages/bubbles")
    return folder


def test_the_commands_run(installed, package, monkeypatch):
    def run(*args):
        return subprocess.check_output([installed / "bin" / "bubbles", *args], text=True)

    samples = package / "_app" / "sample_graphs"
    graph = samples / "snp_in_exon.txt"
    assert (package / "py.typed").exists()
    assert "version" in run("--version")
    assert run("enumerate", graph, "--count") == "3\n"
    assert run("generator", graph, "--count") == "2\n"
    assert "generator" in run("decompose", graph, "--leg=exon2a,A,exon2b", "--leg=exon2a,G,exon2b")
    assert '"superbubble": true' in run("explain", graph, "exon1", "exon3", "--format", "jsonl")
    assert '"vertices": 6' in run("check", graph, "--format", "jsonl")
    assert "\tSE\t" in run("events", *samples.glob("splicing/*.gtf"))
    run("animate", graph, "--algorithm", "enumerate", "-o", "player.html")
    assert "Next step" in Path("player.html").read_text()
    run("convert", graph, "graph.dot")
    monkeypatch.setenv("BUBBLES_KERNELS", "compiled")
    assert run("superbubbles", "graph.dot", "--count") == "2\n"


def test_the_app_serves_every_page(installed, package):
    command = [
        installed / "bin" / "bubbles",
        "app",
        "--no-browser",
        "--host",
        "127.0.0.1",
        "--port",
    ]
    with running(command, "log.txt") as (address, _), chromium() as browser:
        page = browser.new_page(viewport={"width": 1366, "height": 768})
        page.set_default_timeout(PATIENCE)
        app = App(page, address).open().sample("SNP in a skipped exon")
        for script in sorted(ROOT.glob("pages/*.py")):
            app.go(script.stem)
            pictures = "figure.splicing svg, bubble-canvas, bubble-map, bubble-course .letters"
            page.locator(pictures).filter(visible=True).first.wait_for()

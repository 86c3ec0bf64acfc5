import os
from pathlib import Path
from typing import NamedTuple

import pytest

from bubbles.cli import main


@pytest.fixture(scope="session")
def data():
    """The folder of real files with other tools' answers."""
    folder = os.environ.get("BUBBLES_DATA")
    if not folder:
        pytest.skip("BUBBLES_DATA does not name the folder of real data")
    return Path(folder)


@pytest.fixture(params=["plain", "compiled"])
def kernel_mode(request, monkeypatch):
    """Run a test once with interpreted kernels and once with compiled ones."""
    monkeypatch.setenv("BUBBLES_KERNELS", request.param)
    return request.param


class Outcome(NamedTuple):
    status: int
    out: str
    err: str


@pytest.fixture
def cli(capsysbinary):
    """Run a ``bubbles`` command in this process."""

    def run(*args):
        status = main([str(arg) for arg in args])
        out, err = capsysbinary.readouterr()
        return Outcome(status, out.decode(), err.decode())

    return run

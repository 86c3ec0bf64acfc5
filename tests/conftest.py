import os
from functools import cache
from pathlib import Path
from typing import NamedTuple

import pytest

from bubbles.cli import main
from bubbles.core.kernel import Kernel
from bubbles.core.kernel_layouts import declared_layouts, flatten


def pytest_configure(config):
    config.addinivalue_line("filterwarnings", "error::bubbles.core.errors.SlowKernelWarning")


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """Real files and clusters take long, so ``make quick`` leaves their tests out."""
    for item in items:
        if {"data", "cluster"} & set(getattr(item, "fixturenames", ())):
            item.add_marker(pytest.mark.slow)


@pytest.fixture(scope="session", autouse=True)
def kernels_are_called_as_declared():
    """Fail any test that calls a kernel with types that ``bubbles compile`` makes no code for."""
    declared = cache(lambda function: set(declared_layouts(function)))

    def checked(run):
        def call(kernel, *args):
            if kernel.__module__.startswith("bubbles."):
                layouts = flatten(args, [])[1]
                assert layouts in declared(kernel.function), (
                    f"`bubbles compile` would miss this call of {kernel.__name__}, "
                    f"whose annotations do not admit {layouts}"
                )
            return run(kernel, *args)

        return call

    with pytest.MonkeyPatch.context() as patch:
        for mode in "_plain", "_compiled":
            patch.setattr(Kernel, mode, checked(getattr(Kernel, mode)))
        yield


@pytest.fixture(scope="session")
def data():
    """The folder of real files with other tools' answers."""
    folder = os.environ.get("BUBBLES_DATA")
    if not folder:
        pytest.skip("BUBBLES_DATA is not set. docs/developers/test-data.md lists its files.")
    return Path(folder)


@pytest.fixture(params=["plain", pytest.param("compiled", marks=pytest.mark.slow)])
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

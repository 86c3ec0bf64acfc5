import os
import subprocess
import sys

import numpy as np
import pytest

from bubbles.core.kernel import kernel
from bubbles.core.native import object_code

MODULE = """
import sys, numpy as np
from bubbles.core.kernel import kernel
import constants
from constants import FACTOR
from helpers import shifted

@kernel
def scaled(values):
    return shifted(FACTOR * values[0]) + constants.OFFSET + {addend}

print(scaled(np.array([5])), "numba" in sys.modules)
"""


HELPERS = """
from bubbles.core.kernel import kernel_helper

@kernel_helper
def shifted(value):
    return inner(value)

@kernel_helper
def inner(value):
    return value + {shift}
"""


@pytest.mark.slow
def test_machine_code_is_cached_until_what_it_came_from_changes(tmp_path):
    def run(factor=2, addend=0, shift=0, offset=0, cache=tmp_path / "cache"):
        (tmp_path / "constants.py").write_text(f"FACTOR = {factor}\nOFFSET = {offset}")
        (tmp_path / "helpers.py").write_text(HELPERS.format(shift=shift))
        (tmp_path / "script.py").write_text(MODULE.format(addend=addend))
        environment = os.environ | {"BUBBLES_KERNELS": "compiled", "BUBBLES_CACHE": str(cache)}
        command = [sys.executable, "-B", tmp_path / "script.py"]
        return subprocess.check_output(command, env=environment, text=True).strip()

    assert run() == "10 True"
    assert run() == "10 False"
    (cached,) = (tmp_path / "cache").iterdir()
    cached.write_bytes(cached.read_bytes()[:-20])
    assert run() == "10 True"
    assert run(addend=1) == "11 True"
    assert run(factor=3) == "15 True"
    assert run(shift=2) == "12 True"
    assert run(offset=3) == "13 True"
    assert run(cache=tmp_path / "script.py" / "no folder") == "10 True"


@kernel
def _raises(values):
    if values[0]:
        raise ValueError("no")


def test_what_machine_code_cannot_do_is_refused(monkeypatch):
    monkeypatch.setenv("BUBBLES_KERNELS", "compiled")
    with pytest.raises(TypeError, match="may not raise"):
        object_code(_raises.function, (np.dtype(float),))
    with pytest.raises(TypeError, match="contiguous"):
        _raises(np.ones(4)[::2])


@kernel
def _total(values):
    total = 0
    for value in values:
        total += value
    return total


def test_a_user_without_a_home_gets_machine_code_too(monkeypatch):
    def unknown(_):
        raise KeyError

    for name in "BUBBLES_CACHE", "XDG_CACHE_HOME", "HOME":
        monkeypatch.delenv(name, raising=False)
    monkeypatch.setattr("pwd.getpwuid", unknown)
    monkeypatch.setenv("BUBBLES_KERNELS", "compiled")
    assert _total(np.arange(4, dtype=np.int16)) == 6


def test_an_unaligned_array_as_dask_delivers_them(kernel_mode):
    values = np.frombuffer(b"x" + np.arange(100, dtype=np.int32).tobytes(), np.int32, offset=1)
    assert not values.flags.aligned
    assert _total(values) == 4950

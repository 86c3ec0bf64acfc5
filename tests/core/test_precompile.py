"""``bubbles compile`` misses no kernel.

Besides these tests, ``tests/conftest.py`` holds every call of a kernel, in any test, against the
layouts that ``compile`` makes code for.
"""

import gc
import os
import pkgutil
import subprocess
import sys
from importlib import import_module

import numpy as np
import pytest

import bubbles
from bubbles.core import kernel_cache
from bubbles.core.kernel import COMPILE_FROM, FIRST_RUN_COMPILE_FROM, Kernel, compiles
from bubbles.core.kernel_layouts import declared_layouts
from bubbles.core.precompile import all_kernels
from bubbles.core.texts import _gather


def test_it_finds_every_kernel_that_importing_the_package_makes():
    for module in pkgutil.walk_packages(bubbles.__path__, "bubbles."):
        import_module(module.name)
    made = {each for each in gc.get_objects() if type(each) is Kernel}
    assert set(all_kernels()) == {each for each in made if each.__module__.startswith("bubbles.")}
    assert all(declared_layouts(each.function) for each in all_kernels())


def test_a_call_that_the_annotations_do_not_admit_fails_any_test():
    text, offsets = np.zeros(1, np.uint8), np.arange(2)
    with pytest.raises(AssertionError, match="would miss"):
        _gather(text, offsets, np.zeros(1, np.int16), text)


@pytest.mark.slow
def test_afterwards_no_command_needs_numba(cli):
    assert cli("compile").status == 0
    script = """if True:
        import sys
        sys.modules["numba"] = None
        from bubbles.cli import main
        for command in "superbubbles", "check", "enumerate", "generator":
            assert main([command, "sample_graphs/snp_in_exon.txt"]) == 0
    """
    environment = os.environ | {"BUBBLES_KERNELS": "compiled"}
    result = subprocess.run([sys.executable, "-c", script], env=environment, capture_output=True)
    assert (result.returncode, result.stderr) == (0, b"")


def test_a_first_run_compiles_only_what_repays_it_at_once(tmp_path, monkeypatch):
    monkeypatch.setenv("BUBBLES_CACHE", str(tmp_path))
    monkeypatch.delenv("BUBBLES_KERNELS", raising=False)
    sizes = COMPILE_FROM - 1, COMPILE_FROM, FIRST_RUN_COMPILE_FROM
    assert list(map(compiles, sizes)) == [False, False, True]
    script = f"from bubbles.core.kernel import compiles; assert not compiles({COMPILE_FROM})"
    subprocess.run([sys.executable, "-c", script], check=True)
    assert kernel_cache.has_lasted()
    assert list(map(compiles, sizes)) == [False, True, True]

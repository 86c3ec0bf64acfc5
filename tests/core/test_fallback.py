"""The answer comes, with one warning, however numba is broken."""

import os
import subprocess
import sys

import pytest

pytestmark = pytest.mark.slow

# Each is run before the command. A None in sys.modules makes the import fail.
BREAKAGES = {
    "switched off": ("os.environ['NUMBA_DISABLE_JIT'] = '1'", "plain Python"),
    "no numba": ("sys.modules['numba'] = None", "plain Python"),
    "no llvmlite": ("sys.modules['llvmlite'] = None", "plain Python"),
    "moved internals": ("sys.modules['bubbles.core.compiler'] = None", "compiles them anew"),
}


@pytest.mark.parametrize("breakage", BREAKAGES)
def test_the_command_warns_once_and_answers(breakage, tmp_path, cli):
    code, words = BREAKAGES[breakage]
    (graph := tmp_path / "graph.gfa").write_text(
        "".join(f"S\t{name}\tACGT\n" for name in "sabt")
        + "".join(f"L\t{tail}\t+\t{head}\t+\t0M\n" for tail, head in ("sa", "sb", "at", "bt"))
    )
    script = f"import os, sys; {code}; from bubbles.cli import main; sys.exit(main())"
    result = subprocess.run(
        [sys.executable, "-c", script, "superbubbles", graph],
        env=os.environ | {"BUBBLES_KERNELS": "compiled", "BUBBLES_CACHE": str(tmp_path)},
        capture_output=True,
        text=True,
    )
    [warning] = result.stderr.splitlines()
    assert warning.startswith("Warning: The kernels cannot be compiled") and words in warning
    assert (result.returncode, result.stdout) == (0, cli("superbubbles", graph).out)
    assert "s+\tt+\t4" in result.stdout


def test_compile_fails_in_one_line(tmp_path):
    result = subprocess.run(
        [sys.executable, "-m", "bubbles", "compile"],
        env=os.environ | {"NUMBA_DISABLE_JIT": "1", "BUBBLES_CACHE": str(tmp_path)},
        capture_output=True,
        text=True,
    )
    [error] = result.stderr.splitlines()
    assert result.returncode == 1 and "NUMBA_DISABLE_JIT" in error

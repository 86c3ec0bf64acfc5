"""Runs each ``*.test.js`` in Node, and checks that every module of the product can be joined."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from bubbles.drawing.javascript import bundle

HERE = Path(__file__).parent
ROOT = HERE.parents[1]


def node(*arguments):
    # The dev extra puts Node beside Python, where PATH may not lead.
    program = shutil.which("node", path=Path(sys.executable).parent) or shutil.which("node")
    if program is None:
        pytest.skip("Node is not installed")
    environment = os.environ | {"PYTHON": sys.executable}
    done = subprocess.run(
        [program, *arguments], cwd=ROOT, env=environment, capture_output=True, encoding="utf-8"
    )
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.mark.parametrize("path", sorted(HERE.glob("*.test.js")), ids=lambda path: path.name)
def test_unit_tests_pass(path):
    node("--import", (HERE / "python_imports.js").as_uri(), "--test", path)


def test_every_import_of_the_product_resolves():
    for path in (ROOT / "bubbles").rglob("*.js"):
        assert f"// {path.name}\n" in bundle(path)


def write(folder, **modules):
    for name, text in modules.items():
        (folder / f"{name}.js").write_text(text, encoding="utf-8")
    return folder / "entry.js"


def test_joined_modules_keep_their_own_names_and_run_once(tmp_path):
    entry = write(
        tmp_path,
        log='const own = "log";\nexport const lines = [own];',
        first='import { lines } from "./log.js";\nconst own = "</script>";\nlines.push(own);',
        entry='import "./first.js";\nimport {\n  lines as all,\n} from "./log.js";\n'
        'import CSS from "python:bubbles.drawing.canvas.stylesheet";\n'
        "export default function (last) {\n  return [...all, typeof CSS, last].join();\n}\n",
    )
    script = bundle(entry)
    assert "</script" not in script
    assert node("-p", f"{script}.default('end')") == "log,</script>,string,end\n"


@pytest.mark.parametrize(
    "entry, message",
    [
        ('import { absent } from "./other.js";', "entry.js imports absent, which other.js lacks"),
        ('import "./back.js";', "entry.js -> back.js -> entry.js"),
        ('import * as other from "./other.js";', "cannot be joined: import \\* as"),
        ('import { x } from "lodash";', "cannot be joined"),
        ("export let count = 0;", "cannot be joined: export let"),
    ],
)
def test_what_cannot_be_joined_is_named(tmp_path, entry, message):
    path = write(tmp_path, entry=entry, other="export const x = 1;", back='import "./entry.js";')
    with pytest.raises(ImportError, match=message):
        bundle(path)

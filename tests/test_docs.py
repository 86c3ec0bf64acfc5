"""The examples in the manual run, and its links lead somewhere."""

import doctest
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

from bubbles.cli import COMMANDS, group

ROOT = Path(__file__).parent.parent
DOCS = ROOT / "docs"
PAGES = [*sorted(ROOT.glob("*.md")), *sorted(DOCS.rglob("*.md"))]
USERS_PAGES = [
    page for page in sorted(DOCS.rglob("*.md")) if page.parent.name not in ("methods", "developers")
]


def name_of(page):
    return page.relative_to(ROOT).as_posix()


def text_of(page):
    return page.read_text(encoding="utf-8")


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", text_of(page), re.MULTILINE | re.DOTALL)


def pages_with(language):
    pages = [page for page in PAGES if blocks(page, language)]
    return pytest.mark.parametrize("page", pages, ids=name_of)


@pytest.fixture
def checkout(tmp_path, monkeypatch):
    """A folder that looks like the repository's root, and takes what the examples write."""
    for folder in "docs", "sample_graphs", "tests":
        (tmp_path / folder).symlink_to(ROOT / folder)
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}")


FLAGS = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
# What `events` and `plot` say of their files. Only the examples about that show it.
RECORD = re.compile(r"^(Read as [^:\n]+|Samples|Samples by group|Left out): .*\n", re.MULTILINE)


@pages_with("pycon")
def test_python_examples(page, checkout):
    text = "\n".join(blocks(page, "pycon"))
    examples = doctest.DocTestParser().get_doctest(text, {}, page.name, None, None)
    outcome = doctest.DocTestRunner(optionflags=FLAGS).run(examples)
    assert outcome.attempted and not outcome.failed


@pages_with("console")
@pytest.mark.slow
def test_shell_examples(page, checkout, request):
    for block in blocks(page, "console"):
        if "BUBBLES_DATA" in block:
            request.getfixturevalue("data")
        for example in re.split(r"^\$ ", block.replace("\\\n", ""), flags=re.MULTILINE)[1:]:
            command, _, expected = example.partition("\n")
            done = subprocess.run(
                ["bash", "-c", command], stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True
            )
            output = done.stdout if RECORD.search(expected) else RECORD.sub("", done.stdout)
            assert doctest.OutputChecker().check_output(expected, output, FLAGS), (
                f"$ {command}\n{done.stdout}"
            )


@pytest.mark.parametrize("page", PAGES, ids=name_of)
def test_links_and_pictures_exist(page):
    prose = re.sub(r"```.*?```|`[^`]*`", "", text_of(page), flags=re.DOTALL)
    for link in re.findall(r"\]\((?!https?:)([^)]+)\)", prose):
        path, _, anchor = link.partition("#")
        target = page.parent / path if path else page
        assert target.exists(), link
        if anchor:
            headings = re.findall(r"^#+ (.*)", text_of(target), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", h.lower()).replace(" ", "-") for h in headings]


def test_every_picture_is_shown():
    manual = "".join(map(text_of, PAGES))
    pictures = sorted((DOCS / "images").iterdir())
    assert [picture.name for picture in pictures if f"images/{picture.name})" not in manual] == []


def test_no_page_for_users_needs_the_tests():
    """A wheel has no tests."""
    assert [name_of(page) for page in USERS_PAGES if re.search(r"tests[/.]\w", text_of(page))] == []


def test_every_option_that_the_manual_names_exists():
    options = {"--help", "--version"}
    for name in COMMANDS:
        for parameter in group.get_command(None, name).params:
            options.update(parameter.opts, parameter.secondary_opts)
    named = set(re.findall(r"`(--[a-z][\w-]*)", "".join(map(text_of, PAGES))))
    assert named and named - options == set()


def test_every_limit_is_on_the_page_of_limits():
    source = "".join(map(text_of, (ROOT / "bubbles").rglob("*.py")))
    declared = set(re.findall(r'Limit\(\s*"([A-Z_]+)"', source))
    listed = set(re.findall(r"BUBBLES_MAX_([A-Z_]+)", text_of(DOCS / "reference" / "limits.md")))
    assert listed == declared

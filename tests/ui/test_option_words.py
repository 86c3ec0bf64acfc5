"""No message that the app shows names an option of the command line."""

import ast
import re
from pathlib import Path

import pytest

import bubbles
from bubbles.ui.option_words import for_check, for_splicing, for_upload

PACKAGE = Path(bubbles.__file__).parent
OPTION = re.compile(r"(?<![\w-])--[a-z]{2}")
#: Only a command says what these files hold.
OF_COMMANDS = {"remarks", "plots", "selection", "checkup", "writer", "bubble_list"}


def texts_with_options(pattern):
    for path in PACKAGE.glob(pattern):
        text = path.read_text("utf-8")
        if path.stem not in OF_COMMANDS and OPTION.search(text):
            for node in ast.walk(ast.parse(text)):
                if isinstance(node, ast.Constant) and OPTION.search(str(node.value)):
                    yield node.value


@pytest.mark.parametrize(
    ("pattern", "worded"),
    [
        ("splicing/**/*.py", for_splicing),
        ("formats/**/*.py", for_splicing),
        ("formats/**/*.py", for_check),
        ("diagnosis/**/*.py", for_check),
        ("formats/decoding.py", for_upload),
    ],
)
def test_each_option_has_its_words(pattern, worded):
    texts = list(texts_with_options(pattern))
    assert texts and not [text for text in texts if OPTION.search(worded(text))]


@pytest.mark.parametrize(
    ("message", "in_app"),
    [
        ("9 are below --min-mapq 30.", "9 are below the least mapping quality of 30."),
        ("Give --strandedness reverse.", "Under Settings, set the strandedness to reverse."),
        (
            "--new-junctions 10 adds it.",
            "“Add junctions that the annotation lacks” under Settings adds it.",
        ),
    ],
)
def test_a_value_stays_where_the_sentence_needs_it(message, in_app):
    assert for_splicing(message) == in_app

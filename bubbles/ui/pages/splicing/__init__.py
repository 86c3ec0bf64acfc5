"""The parts of the Splicing page."""

from pathlib import Path

STYLESHEET = Path(__file__).with_name("static") / "splicing.css"
#: The key of the page's figure.
FIGURE = "splicing"
#: The pixels of a row of controls, and of a line of small print.
ROW_HEIGHT = 52
CAPTION_HEIGHT = 32

"""The Draw page: the editor, and the drawings that a browser keeps."""

from pathlib import Path

STATIC = Path(__file__).with_name("static")

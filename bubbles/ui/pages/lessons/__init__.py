"""The Lessons page."""

from pathlib import Path

STATIC = Path(__file__).with_name("static")

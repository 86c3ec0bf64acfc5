"""The map of the open graph, for the Graph and Explore pages, and the locator for the others."""

from pathlib import Path

STATIC = Path(__file__).with_name("static")

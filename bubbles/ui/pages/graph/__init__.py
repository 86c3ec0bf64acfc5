"""The Graph page: opening a graph, and the first look at it."""

from pathlib import Path

STATIC = Path(__file__).with_name("static")

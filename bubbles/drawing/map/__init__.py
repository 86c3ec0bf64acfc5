"""The map of a whole graph: what it shows, as a picture and as the ``<bubble-map>`` element."""

from pathlib import Path

STATIC = Path(__file__).with_name("static")


def stylesheet() -> str:
    return (STATIC / "map.css").read_text(encoding="utf-8")

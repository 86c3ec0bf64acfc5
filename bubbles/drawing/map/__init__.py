"""The map of a whole graph: what it shows, as a picture and as the ``<bubble-map>`` element."""

from pathlib import Path

STATIC = Path(__file__).with_name("static")


def stylesheet() -> str:
    sheets = STATIC.parents[1] / "static" / "zoom.css", STATIC / "map.css"
    return "\n".join(sheet.read_text("utf-8") for sheet in sheets)

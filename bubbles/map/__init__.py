"""The map of a whole graph: its layout, what it shows, its picture and the ``<bubble-map>``
element.
"""

from pathlib import Path

STATIC = Path(__file__).with_name("static")


def stylesheet() -> str:
    sheets = STATIC.parents[1] / "static" / "zoom.css", STATIC / "map.css"
    return "\n".join(sheet.read_text("utf-8") for sheet in sheets)

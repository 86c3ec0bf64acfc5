"""The map of a whole graph: its layout, what it shows, its picture and its browser element."""

from pathlib import Path

from bubbles import drawing

STATIC = Path(__file__).with_name("static")


def stylesheet() -> str:
    sheets = Path(drawing.__file__).with_name("static") / "zoom.css", STATIC / "map.css"
    return "\n".join(sheet.read_text("utf-8") for sheet in sheets)

"""What the user chooses about a figure: its rows, its panels and its size."""

from __future__ import annotations

from typing import NamedTuple

from bubbles.core.errors import OptionError

#: The parts of a figure, in their order.
PANELS = {
    "title": "Title",
    "coverage": "Coverage",
    "junctions": "Junctions",
    "psi": "PSI",
    "transcripts": "Transcripts",
    "coordinates": "Exon coordinates",
    "graph": "Splice graph",
}
WINDOWS = {
    "auto": "What fits",
    "event": "The event",
    "neighbours": "One more exon a side",
    "gene": "The whole gene",
}
SCALES = {"shared": "One for all rows", "own": "Each row its own", "library": "By library size"}
#: The least and the most of each number. Lengths are in millimetres.
RANGES = {
    "width": (80, 500),
    "coverage_height": (4, 80),
    "transcript_rows": (3, 200),
    "min_reads": (0, 10**9),
}
_PIXELS_A_MILLIMETRE = 96 / 25.4


class FigureChoices(NamedTuple):
    #: Groups and samples, from the top. With none, each group and each sample outside them.
    rows: tuple[str, ...] = ()
    #: Give each sample of a group a row of its own.
    each_sample: bool = False
    panels: tuple[str, ...] = tuple(PANELS)
    window: str = "auto"
    #: The scale of the coverage, one of ``SCALES``.
    scale: str = "shared"
    #: The reads per sample that a junction outside the event needs in some row to be drawn.
    #: With None it needs a small share of the strongest junction's.
    min_reads: float | None = None
    transcript_rows: int = 8
    #: In millimetres. Text keeps its size, and the figure is laid out to fit.
    width: float = 227.5
    coverage_height: float = 12

    def checked(self) -> FigureChoices:
        _check_name("window", self.window, WINDOWS)
        _check_name("scale", self.scale, SCALES)
        for panel in self.panels:
            _check_name("panel", panel, PANELS)
        for name, (least, most) in RANGES.items():
            number = getattr(self, name)
            if number is not None and not least <= number <= most:
                raise OptionError(f"{name} is {number}. It must be from {least} to {most:,}.")
        return self


USUAL = FigureChoices()


def _check_name(what: str, name: str, known: dict[str, str]) -> None:
    if name not in known:
        raise OptionError(f"There is no {what} {name!r}. Choose from: {', '.join(known)}.")


def pixels(millimetres: float) -> int:
    """
    >>> pixels(25.4)
    96
    """
    return round(millimetres * _PIXELS_A_MILLIMETRE)

"""The styles that stories use beyond the palette's own."""

from __future__ import annotations

from bubbles.drawing.palette import Style

STYLES = {
    # Searches.
    "free": Style(),
    "goal": Style(colour="green", tint=0, width=2.2, ring=True),
    "leaving": Style(colour="green", tint=0.25, width=3, shape="box"),
    "freed": Style(halo="green"),
    "walked": Style(colour="blue", width=3, opacity=1),
    "looked": Style(halo="yellow", opacity=1),
    "releasing": Style(colour="green", width=3, dash=(2, 5), hollow=True, opacity=1),
    "second": Style(halo="orange"),
    "branch": Style(colour="ink", width=2.4, dash=()),
    "scanned": Style(colour="muted", tint=0.22, width=1.8),
    "dashed": Style(dash=(7, 7)),
    # Verdicts.
    "kept": Style(colour="green", width=2.4, dash=(7, 6)),
    "removed": Style(colour="vermilion", width=2, dash=(2, 5), hollow=True, opacity=1),
    "weak": Style(colour="vermilion", width=2.4, dash=(6, 5), opacity=1),
    "aside": Style(colour="line", tint=0),
    "waiting": Style(colour="purple", tint=0.12),
    # Components.
    "part1": Style(colour="orange", width=2, shape="hexagon"),
    "part2": Style(colour="blue", width=2, shape="box"),
    "part3": Style(colour="green", width=2, shape="diamond"),
    # What the words of a lesson point at. A step's own light is yellow.
    "pointed": Style(halo="orange"),
    # Asking why, and the quiz.
    "asked": Style(halo="sky"),
    "wall": Style(halo="vermilion"),
    "probed": Style(halo="sky", opacity=1),
    "right": Style(halo="green"),
    "wrong": Style(halo="vermilion"),
}

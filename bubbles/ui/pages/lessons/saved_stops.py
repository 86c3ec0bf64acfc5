"""Where links and workspaces lead that name a stop by its number in the session's options.

The address now holds the stop, by name. Each number leads to the stop with the same subject.
"""

from __future__ import annotations

from bubbles.formats.workspace.view import Option
from bubbles.teaching.course.lesson import slug_of

#: The option that names a lesson by its title. Any other title leads to the opening lesson.
LESSON_OPTION = "lessons.paper"
_STOPS = {
    "Enumeration": (
        "what-a-bubble-is",
        "bubbles-become-cycles",
        "twinned-keeps-the-legs-apart",
        "why-a-vertex-stays-blocked",
        "the-unblocking-cascade",
        "cycles-that-are-set-aside",
        "a-twin-that-is-already-blocked-fig-3a",
        "why-the-swap-arc-comes-last-fig-3b",
        "why-proposition-2-must-not-prune",
        "what-blocking-buys",
    ),
    "Shortest paths": (
        "adding-bubbles",
        "a-shorter-way-splits-a-bubble",
        "the-other-leg-too",
        "one-search-for-each-source",
        "a-composed-bubble-inside-the-generator",
    ),
    "Spanning trees": (
        "each-non-tree-arc-closes-a-bubble",
        "no-generator-is-smaller",
        "a-chord-of-tree-arcs",
        "when-there-is-no-chord-of-tree-arcs",
        "several-roots",
        "the-size-with-several-roots",
    ),
    "Superbubbles": (
        "what-a-superbubble-is",
        "superbubbles-are-intervals",
        "one-scan-with-a-stack-of-exits",
        "superbubbloids-are-chains",
        "cycles-the-auxiliary-dag",
        "the-last-look-at-g",
        "the-sung-graphs-false-positive-fig-1",
        "the-sung-graphs-miss",
    ),
}


def take_saved_place(options: dict[str, Option], step: int | None) -> str:
    """The part of an address that these options stand for, or "". They are followed only once.

    >>> take_saved_place({"lessons.Enumeration": 4}, 26)
    '#lesson=enumeration&stop=the-unblocking-cascade&step=26'
    """
    saved = {name: options.pop(name) for name in list(options) if name.startswith("lessons.")}
    if not saved and step is None:
        return ""
    title = str(saved.get(LESSON_OPTION, "Enumeration"))
    if title not in _STOPS:
        return "#lesson=1"
    stops = _STOPS[title]
    number = saved.get(f"lessons.{title}")
    stop = stops[number if type(number) is int and 0 <= number < len(stops) else 0]
    return f"#lesson={slug_of(title)}&stop={stop}" + ("" if step is None else f"&step={step}")

"""The colours and shapes of every picture, and what each one means.

The hues are Okabe and Ito's, which stay apart for colour-blind readers. No state rests on a hue
alone: each style also has a shape, a line or an arrowhead of its own.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import asdict, dataclass
from typing import Any, Literal, NamedTuple, TypeAlias

Theme: TypeAlias = Literal["light", "dark"]
Look: TypeAlias = dict[str, Any]

FONT = '"Source Sans", "Source Sans 3", "Segoe UI", Helvetica, Arial, sans-serif'

OKABE_ITO = {
    "blue": "#0072B2",
    "orange": "#E69F00",
    "green": "#009E73",
    "purple": "#CC79A7",
    "vermilion": "#D55E00",
    "sky": "#56B4E9",
    "yellow": "#F0E442",
}
COLOURS: dict[Theme, dict[str, str]] = {
    "light": OKABE_ITO
    | {
        "paper": "#FFFFFF",
        "panel": "#F4F6F9",
        "rule": "#DDE2E9",
        "line": "#8B95A3",
        "muted": "#5B6675",
        "ink": "#1C2430",
    },
    "dark": OKABE_ITO
    | {
        "blue": "#3D9FE0",  # Okabe and Ito's blue is too dim on a dark ground.
        "sky": "#9AD5F7",
        "paper": "#11161D",
        "panel": "#1B222C",
        "rule": "#2E3845",
        "line": "#748091",
        "muted": "#A3AEBC",
        "ink": "#E8ECF1",
    },
}

#: On white, a line of these hues is too faint. These darker ones have a contrast of over 3:1.
_DARKER_LINES = {"orange": "#BF8000", "sky": "#2E92CF"}


class Shape(NamedTuple):
    """A vertex's box, grown by ``margin``, whose corners are cut or rounded. In box heights."""

    margin: float
    cut_x: float
    cut_y: float
    rounded: bool


SHAPES = {
    "circle": Shape(0, 0.5, 0.5, True),
    "box": Shape(-0.04, 0.14, 0.14, True),
    "bar": Shape(-0.16, 0.22, 0.22, True),
    "octagon": Shape(0.01, 0.29, 0.29, False),
    "hexagon": Shape(0.03, 0.25, 0.5, False),
    "diamond": Shape(0.13, 0.5, 0.5, False),
}


@dataclass(frozen=True)
class Style:
    """How a vertex or an arc looks. What is None is left to the styles beneath."""

    #: What the legend says. A style without a meaning stays out of it.
    meaning: str = ""
    #: A name in ``COLOURS``, or ``#RRGGBB``.
    colour: str | None = None
    #: How much of the colour fills a vertex, from 0 to 1.
    tint: float = 0.2
    width: float | None = None
    dash: tuple[float, ...] | None = None
    shape: str | None = None
    #: A second outline around a vertex.
    ring: bool | None = None
    #: An open arrowhead.
    hollow: bool | None = None
    #: The colour of a glow behind the vertex or arc.
    halo: str | None = None
    opacity: float | None = None


PLAIN = Style("", "line", 0.08, 1.3, (), "circle", ring=False, hollow=False, opacity=1)
STYLES = {
    # Bubbles.
    "source": Style("source", "green", width=2.2, ring=True),
    "target": Style("target", "purple", width=2.2, shape="box", ring=True),
    "leg1": Style("first leg", "blue", width=3, opacity=1),
    "leg2": Style("second leg", "orange", width=3, hollow=True, opacity=1),
    "cycle": Style("cycle", "blue", width=3, opacity=1),
    "chord": Style(
        "chord, which cancels", "vermilion", width=3, dash=(1, 6), hollow=False, opacity=1
    ),
    # The twinned graph and its search.
    "twin": Style("twin", tint=0, colour="line"),
    "swap": Style("swap arc", width=1, dash=(3, 4)),
    "swapped": Style("swap arc taken", "purple", width=3, dash=(7, 6), opacity=1),
    "closing": Style("", "green", width=2.2),
    "stack": Style("on the stack", "blue", 0.3, 3, shape="box", opacity=1),
    "blocked": Style("blocked", "vermilion", 0.3, 2.2, shape="octagon"),
    "twinned": Style("twinned", "purple", 0.3, 2.2, shape="diamond"),
    "waits": Style("waits for", "vermilion", width=1.6, dash=(2, 4), hollow=True),
    # Trees.
    "root": Style("root", "ink", 0.1, 2, shape="hexagon"),
    "tree": Style("tree arc", "muted", width=2.2),
    "nontree": Style("non-tree arc", dash=(6, 6)),
    "frontier": Style("frontier", "sky", 0.35, 2.2, shape="box"),
    # Superbubbles.
    "entrance": Style("entrance", "green", width=2.2, ring=True),
    "exit": Style("exit", "purple", width=2.2, shape="box", ring=True),
    "interior": Style("interior", "blue", width=2.4),
    "weak": Style("arc that makes it weak", "vermilion", width=2.4, dash=(6, 5)),
    "part": Style("this component", "blue", 0.14, 1.8),
    "aside": Style("the rest", opacity=0.5),
    "artificial": Style("artificial", "line", 0, dash=(3, 4)),
    # Anywhere.
    "selected": Style("selected", halo="yellow"),
    "current": Style(halo="yellow"),
    "fault": Style("at fault", "vermilion", 0.3, 3, shape="octagon", opacity=1),
    "folded": Style("folded", "sky", 0.25, 1.6, shape="box"),
    "elided": Style("vertices left out", dash=(1, 7)),
    "faded": Style(opacity=0.28),
    "hidden": Style(opacity=0),
}
#: The colour of each kind of site. Kinds that share one differ in the shape of their marks.
SITE_KINDS = {
    "snp": "sky",
    "substitution": "blue",
    "insertion": "green",
    "deletion": "orange",
    "indel": "yellow",
    "complex": "line",
    "repeat": "purple",
    "inversion": "vermilion",
    "dead-end": "vermilion",
}


def colour(name: str, theme: Theme = "light") -> str:
    """``#RRGGBB`` for a colour's name, or for itself."""
    return COLOURS[theme].get(name, name)


def line_colours(theme: Theme) -> dict[str, str]:
    """``COLOURS``, as arcs and outlines have them."""
    return COLOURS[theme] | (_DARKER_LINES if theme == "light" else {})


def mix(ground: str, paint: str, share: float) -> str:
    """A colour between two.

    >>> mix("#000000", "#FF8000", 0.5)
    '#804000'
    """
    pairs = zip(bytes.fromhex(ground[1:]), bytes.fromhex(paint[1:]), strict=True)
    return "#" + bytes(round(a + (b - a) * share) for a, b in pairs).hex().upper()


def look(style: Style, theme: Theme) -> Look:
    """What a style sets, with its colours spelled out. Painters lay these over one another."""
    result = {name: value for name, value in asdict(style).items() if value is not None}
    del result["tint"], result["meaning"]
    if style.colour:
        result["colour"] = line_colours(theme).get(style.colour, style.colour)
        result["fill"] = mix(colour("paper", theme), colour(style.colour, theme), style.tint)
    if style.halo:
        result["halo"] = colour(style.halo, theme)
    return result


def looks(styles: Mapping[str, Style]) -> dict[Theme, dict[str, Look]]:
    return {
        theme: {name: look(style, theme) for name, style in styles.items()} for theme in COLOURS
    }


def site_kind_name(kind: str) -> str:
    """A kind of site as a legend spells it."""
    return "SNP" if kind == "snp" else kind

"""The ways to colour a map's segments, and the widths that show their coverage."""

from __future__ import annotations

import re
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from PIL import ImageColor

from bubbles.algorithms.components import strong_components
from bubbles.algorithms.segments import Segments
from bubbles.algorithms.superbubbles.scan import find_superbubbles
from bubbles.core import tags
from bubbles.core.arrays import Array, ints, longs
from bubbles.core.errors import OptionError
from bubbles.core.texts import Texts
from bubbles.core.words import listed
from bubbles.drawing.palette import mix
from bubbles.formats.colour_table import ColourTable
from bubbles.map.coverage_curve import typical_coverage

HUES = "blue", "orange", "green", "purple", "vermilion", "sky"
UNKNOWN = "line"
# From orange through blue to magenta, so that the usual is calm and both extremes stand out.
_RAMP_STOPS = "#F0A000", "#35A77C", "#1F7CC7", "#8459CC", "#D6408F"
_RAMP = (
    *(mix(low, high, shade / 5) for low, high in pairwise(_RAMP_STOPS) for shade in range(5)),
    _RAMP_STOPS[-1],
)
_UP_TO_BLUE = _RAMP[: len(_RAMP) // 2 + 1]
_TAG = "tag:"
_SYNONYMS = {"nesting": "depth", "nesting depth": "depth", "nesting-depth": "depth"}
_MOST_COLOURS = 4096


class Colouring(NamedTuple):
    title: str
    #: Names in the palette, or ``#RRGGBB``.
    colours: tuple[str, ...]
    #: For each segment, its place in ``colours``.
    shade: Array
    #: Pairs of a meaning and its colour.
    legend: tuple[tuple[str, str], ...] = ()
    #: For a scale of numbers, what its two ends stand for.
    scale: tuple[str, ...] = ()
    #: Each segment's value, as a number (NaN if unknown) or as a text.
    values: Array | Texts | None = None


def colour_choices(segments: Segments) -> list[str]:
    """What this graph can be coloured by. The first is the default."""
    graph = segments.graph
    amounts = [name for name in graph.vertex_data if name.partition(":")[0] == "coverage"]
    amounts = [name for name in sorted(amounts) if segments.numbers(name) is not None]
    amounts += ["paths"] * (len(graph.paths) > 1)
    # In a plain graph, cycles say more than the few superbubbles that they leave.
    is_cyclic = not segments.is_stranded and len(np.unique(strong_components(graph))) < len(
        segments
    )
    first, second = ("strong component", "depth") if is_cyclic else ("depth", "strong component")
    return [
        *amounts,
        # Lines of several hues are easier to follow through a tangle.
        *["random"] * segments.is_stranded,
        first,
        *["length"] * bool(segments.bases.any()),
        "component",
        second,
        *["random"] * (not segments.is_stranded),
        *(_TAG + name for name in tags.tag_names(graph)),
    ]


def colouring(segments: Segments, choice: str | None = None) -> Colouring:
    """Colour by one of :func:`colour_choices`. A tag may be given without ``tag:``."""
    graph, choices = segments.graph, colour_choices(segments)
    choice = _SYNONYMS.get(choice or "", choice) or choices[0]
    if _TAG + choice in choices:
        choice = _TAG + choice
    if choice not in choices:
        raise OptionError(
            f"This graph cannot be coloured by {choice!r}. "
            f"Choose {listed(choices, 'or')}, or give a CSV file."
        )
    if choice == "depth":
        return _by_depth(segments)
    if choice == "component":
        return _by_set(choice, segments.components, segments, smallest=1)
    if choice == "strong component":
        labels = strong_components(graph)
        labels = labels if graph.mirror is None else np.minimum(labels, labels[graph.mirror])
        return _by_set(choice, labels[segments.vertex], segments, smallest=2)
    if choice == "random":
        return Colouring("", HUES, np.arange(len(segments)) % len(HUES))
    if choice == "paths":
        counts = _path_counts(segments)
        return _by_number(choice, counts, (0, counts.max()), _UP_TO_BLUE)
    if choice.startswith(_TAG):
        name = choice.removeprefix(_TAG)
        if tags.tag_type(graph, name) in ("i", "f"):
            return _by_number(name, tags.tag_numbers(graph, name)[segments.vertex])
        return _by_text(name, tags.tag_texts(graph, name).take(segments.vertex))
    values = segments.numbers(choice)
    assert values is not None
    if choice == "length":
        values[values <= 0] = np.nan
    typical = typical_coverage(segments) if choice == "coverage" else 0
    return _by_number(choice, values, (0, float(f"{2 * typical:.2g}")) if typical else None)


def table_colouring(segments: Segments, table: ColourTable) -> Colouring:
    """Cells that are colours are used as they are, and any others are categories."""
    cells, labels = [""] * len(segments), [""] * len(segments)
    for segment, vertex in zip(segments.of(list(table.cells)).tolist(), table.cells, strict=True):
        cells[segment], labels[segment] = table.cells[vertex], table.labels[vertex]
    if table.has_colours:
        given = {cell: colour for cell in set(cells) if (colour := _as_colour(cell))}
        return _by_text(table.heading, Texts.of(cells), given)._replace(values=Texts.of(labels))
    try:
        return _by_number(table.heading, np.array([float(c or "nan") for c in cells]))
    except ValueError:
        return _by_text(table.heading, Texts.of(cells))


def widths(segments: Segments) -> Array:
    """Each segment's width, in tenths of that at the typical coverage."""
    coverage, typical = segments.numbers("coverage"), typical_coverage(segments)
    if coverage is None or not typical:
        return np.full(len(segments), 10, np.uint8)
    ratio = np.clip(np.nan_to_num(coverage, nan=typical), 0, 1e300) / typical
    return np.clip(np.round(10 * ratio**0.6), 4, 24).astype(np.uint8)


def figure(value: float) -> str:
    """A number in few digits.

    >>> figure(1234.5), figure(0.04321), figure(7)
    ('1,234', '0.043', '7')
    """
    return f"{value:,.0f}" if 10 <= abs(value) < 1e15 else f"{value + 0:.2g}"


def _by_number(
    title: str,
    values: Array,
    bounds: tuple[float, float] | None = None,
    ramp: tuple[str, ...] = _RAMP,
) -> Colouring:
    """Without ``bounds`` the scale leaves out the extremes, and is logarithmic if it is wide."""
    is_known = np.isfinite(values)
    index, known = ints(len(values), len(ramp)), values[is_known]
    legend = () if is_known.all() else (("unknown", UNKNOWN),)
    if not len(known):
        return Colouring(title, (*ramp, UNKNOWN), index, legend)
    low, high = bounds or np.quantile(known, [0.01, 0.99], method="inverted_cdf")
    if low == high:
        low, high = known.min(), known.max()
    stretch = np.log if 0 < 10 * low < high and not bounds else np.positive
    steps = (stretch(high) - stretch(low)) / (len(ramp) - 1) or 1
    index[is_known] = np.nan_to_num(
        (stretch(np.clip(known, low, high)) - stretch(low)) / steps + 0.5
    )
    below, above = "≤ " * bool(known.min() < low), "≥ " * bool(known.max() > high)
    scale = below + figure(low), above + figure(high)
    return Colouring(title, (*ramp, UNKNOWN), index, legend, scale, values)


def _by_text(title: str, texts: Texts, given: dict[str, str] | None = None) -> Colouring:
    """The commonest texts get the first hues, and a text in ``given`` gets that colour."""
    numbers: dict[str, int] = {}
    index = np.array([numbers.setdefault(text, len(numbers)) for text in texts], np.int64)
    given, counts = {"": UNKNOWN, **(given or {})}, np.bincount(index).tolist()
    ranked = sorted(numbers.keys() - given.keys(), key=lambda text: (-counts[numbers[text]], text))
    hues = {text: HUES[rank % len(HUES)] for rank, text in enumerate(ranked)}
    own = [given.get(text) or hues[text] for text in numbers]
    colours = {colour: place for place, colour in enumerate(dict.fromkeys(own))}
    if len(colours) > _MOST_COLOURS:
        raise OptionError(f"A map takes up to {_MOST_COLOURS:,} different colours. Use fewer.")
    legend = tuple(hues.items())[: len(HUES)]
    if len(hues) > len(HUES):
        title += f" (hues repeat for {len(hues) - len(HUES):,} more)"
    legend += (("none", UNKNOWN),) * ("" in numbers)
    places = np.array([colours[colour] for colour in own], np.int64)
    return Colouring(title, tuple(colours), places[index], legend, values=texts)


def _by_depth(segments: Segments) -> Colouring:
    found = find_superbubbles(segments.graph, both_strands=True)
    changes = longs(len(found.order) + 1)
    np.add.at(changes, found.start + 1, 1)
    np.add.at(changes, found.start + found.size - 1, -1)
    depth = np.cumsum(changes)[found.position[segments.vertex]]
    names = ["outside", *map(str, range(1, len(HUES))), f"{len(HUES)} or more"]
    index, colours = np.minimum(depth, len(HUES)), ("muted", *HUES)
    legend = tuple((names[place], colours[place]) for place in np.unique(index).tolist())
    return Colouring("nesting depth", colours, index, legend, values=depth.astype(np.float64))


def _by_set(title: str, labels: Array, segments: Segments, smallest: int) -> Colouring:
    """Sets are numbered from the largest, and take the hues in turn."""
    sizes = np.bincount(labels, np.maximum(segments.bases, 1))
    is_set = np.bincount(labels) >= smallest
    rank = np.argsort(np.argsort(-(sizes * is_set), kind="stable"))[labels]
    index = np.where(is_set[labels], rank % len(HUES), len(HUES))
    legend = tuple((str(place + 1), hue) for place, hue in enumerate(HUES[: is_set.sum()]))
    if is_set.sum() > len(HUES):
        title += f" (hues repeat for {is_set.sum() - len(HUES):,} more)"
    legend += (("none", "muted"),) * (not is_set[labels].all())
    numbers = np.where(is_set[labels], rank + 1, np.nan)
    return Colouring(title, (*HUES, "muted"), index, legend, values=numbers)


def _path_counts(segments: Segments) -> Array:
    counts = np.zeros(len(segments))
    for path in segments.graph.paths.values():
        counts[segments.of(path)] += 1  # A segment that is named twice gains only 1.
    return counts


def _as_colour(cell: str) -> str | None:
    """``#RRGGBB`` for a colour's name or digits. Of eight digits, the first two are opacity."""
    if not re.fullmatch("[A-Za-z]+|#(?:[0-9A-Fa-f]{3}|[0-9A-Fa-f]{6}|[0-9A-Fa-f]{8})", cell):
        return None
    try:
        parts = ImageColor.getrgb(f"#{cell[3:]}" if cell[0] == "#" and len(cell) == 9 else cell)
    except ValueError:
        return None
    return "#" + bytes(parts[:3]).hex().upper()

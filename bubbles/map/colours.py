"""The ways to colour a map's segments, and the widths that show their coverage."""

from __future__ import annotations

import re
from collections.abc import Sequence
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
from bubbles.diagnosis.amounts import short_number
from bubbles.drawing.palette import mix
from bubbles.formats.colour_table import ColourTable
from bubbles.map.coverage_curve import typical_coverage, wide_range
from bubbles.map.measures import TYPICAL_WIDTH

HUES = "blue", "orange", "green", "purple", "vermilion", "sky"
UNKNOWN = "line"
# From orange through blue to magenta, so that the usual is calm and both extremes stand out.
_RAMP_STOPS = "#F0A000", "#35A77C", "#1F7CC7", "#8459CC", "#D6408F"
_RAMP = (
    *(mix(low, high, shade / 5) for low, high in pairwise(_RAMP_STOPS) for shade in range(5)),
    _RAMP_STOPS[-1],
)
_UP_TO_BLUE = _RAMP[: len(_RAMP) // 2 + 1]
# A scale whose ends differ by more than this factor is logarithmic.
_LOGARITHMIC_FROM = 10
_TAG = "tag:"
_NUMERIC_TAG_TYPES = "i", "f"
_SYNONYMS = {"nesting": "depth", "nesting depth": "depth", "nesting-depth": "depth"}
_MOST_COLOURS = 4096
_COLOUR = re.compile("[A-Za-z]+|#(?:[0-9A-Fa-f]{3}|[0-9A-Fa-f]{6}|[0-9A-Fa-f]{8})")
# A width grows with this power of the coverage, between these bounds.
_WIDTH_POWER = 0.6
_NARROWEST = 4
_WIDEST = 24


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
    #: What a table says of each segment, to be written beside its name.
    labels: Texts | None = None


def colour_choices(segments: Segments) -> list[str]:
    """What this graph can be coloured by. The first is the default."""
    graph = segments.graph
    choices = [
        name
        for name in sorted(graph.vertex_data)
        if name.partition(":")[0] == "coverage" and segments.numbers(name) is not None
    ]
    if len(graph.paths) > 1:
        choices.append("paths")
    if segments.is_stranded:
        # Lines of several hues are easier to follow through a tangle.
        choices.append("random")
    # In a plain graph, cycles say more than the few superbubbles that they leave.
    leads_with_cycles = not segments.is_stranded and _has_long_cycle(segments)
    choices.append("strong component" if leads_with_cycles else "depth")
    if segments.bases.any():
        choices.append("length")
    choices.append("component")
    choices.append("depth" if leads_with_cycles else "strong component")
    if not segments.is_stranded:
        choices.append("random")
    return choices + [_TAG + name for name in tags.tag_names(graph)]


def colouring(segments: Segments, choice: str | None = None) -> Colouring:
    """Colour by one of :func:`colour_choices`. A tag may be given without ``tag:``."""
    choice = _checked_choice(segments, choice)
    if choice == "depth":
        return _by_depth(segments)
    if choice == "component":
        return _by_set(choice, segments.components, segments, smallest=1)
    if choice == "strong component":
        return _by_strong_component(segments)
    if choice == "random":
        return Colouring("", HUES, np.arange(len(segments)) % len(HUES))
    if choice == "paths":
        counts = _path_counts(segments)
        return _by_number(choice, counts, (0, counts.max()), _UP_TO_BLUE)
    if choice.startswith(_TAG):
        return _by_tag(segments, choice.removeprefix(_TAG))
    values = segments.numbers(choice)
    assert values is not None
    if choice == "length":
        values[values <= 0] = np.nan
    if choice == "coverage" and (typical := typical_coverage(segments)):
        if bounds := wide_range(segments):
            return _by_number(choice, values, bounds, _ramp_with_blue_at(typical, bounds))
        return _by_number(choice, values, (0, float(f"{2 * typical:.2g}")))
    return _by_number(choice, values)


def table_colouring(
    segments: Segments,
    table: ColourTable,
    column: str | None = None,
    label_columns: Sequence[str] = (),
) -> Colouring:
    """Colour by one column, and label with others: by default the table's own choice, and the rest.

    Cells that are colours are used as they are. Numbers get a scale, and other texts a hue each.
    """
    heading = _checked_heading(table, column) if column else table.heading
    cells = _by_segment(segments, table.columns[heading])
    headings = [_checked_heading(table, name) for name in label_columns]
    if not headings:
        own_colours = table.heading if table.has_colours else heading
        headings = [name for name in table.columns if name not in (heading, own_colours)]
    labels = None
    if headings:
        rows = zip(*(_by_segment(segments, table.columns[name]) for name in headings), strict=True)
        labels = Texts.of(", ".join(filter(None, row)) for row in rows)

    given = {cell: colour for cell in set(cells) if (colour := _as_colour(cell))}
    is_own_colours = heading == table.heading and table.has_colours
    if is_own_colours or (given and given.keys() == set(cells) - {""}):
        return _by_text(heading, Texts.of(cells), given)._replace(values=labels, labels=labels)
    try:
        numbers = np.array([float(cell or "nan") for cell in cells])
    except ValueError:
        return _by_text(heading, Texts.of(cells))._replace(labels=labels)
    return _by_number(heading, numbers)._replace(labels=labels)


def widths(segments: Segments) -> Array:
    """Each segment's width: ``TYPICAL_WIDTH`` at the typical coverage, unless that spans much."""
    coverage = segments.numbers("coverage")
    typical = typical_coverage(segments)
    if coverage is None or not typical:
        return np.full(len(segments), TYPICAL_WIDTH, np.uint8)
    coverage = np.clip(np.nan_to_num(coverage, nan=typical), 1e-300, 1e300)
    if bounds := wide_range(segments):
        exact = np.interp(np.log(coverage), np.log(bounds), (_NARROWEST, _WIDEST))
    else:
        exact = TYPICAL_WIDTH * (coverage / typical) ** _WIDTH_POWER
    return np.clip(np.round(exact), _NARROWEST, _WIDEST).astype(np.uint8)


def _ramp_with_blue_at(typical: float, bounds: tuple[float, float]) -> tuple[str, ...]:
    """The part of the ramp that makes the typical coverage blue on a logarithmic scale.

    Otherwise one mitochondrion would turn a whole genome orange, the colour of errors.
    """
    low, high = bounds
    below = max(np.log(typical / low), 0)
    above = max(np.log(high / typical), 0)
    blue = len(_RAMP) // 2
    shades_a_unit = blue / max(below, above)
    return _RAMP[blue - round(below * shades_a_unit) : blue + round(above * shades_a_unit) + 1]


def _checked_heading(table: ColourTable, name: str) -> str:
    alike = (heading for heading in table.columns if heading.casefold() == name.casefold())
    heading = name if name in table.columns else next(alike, None)
    if heading is None:
        known = listed(map(repr, table.columns), "or")
        raise OptionError(f"The table of colours has no column {name!r}. Choose {known}.")
    return heading


def _by_segment(segments: Segments, column: dict[int, str]) -> list[str]:
    cells = [""] * len(segments)
    for segment, cell in zip(segments.of(list(column)).tolist(), column.values(), strict=True):
        cells[segment] = cell
    return cells


def _has_long_cycle(segments: Segments) -> bool:
    """Whether a cycle has two vertices or more."""
    return len(np.unique(strong_components(segments.graph))) < len(segments)


def _checked_choice(segments: Segments, choice: str | None) -> str:
    choices = colour_choices(segments)
    if not choice:
        return choices[0]
    choice = _SYNONYMS.get(choice, choice)
    if _TAG + choice in choices:
        return _TAG + choice
    if choice not in choices:
        raise OptionError(
            f"This graph cannot be coloured by {choice!r}. "
            f"Choose {listed(choices, 'or')}, or give a CSV file."
        )
    return choice


def _by_tag(segments: Segments, name: str) -> Colouring:
    graph = segments.graph
    if tags.tag_type(graph, name) in _NUMERIC_TAG_TYPES:
        return _by_number(name, tags.tag_numbers(graph, name)[segments.vertex])
    return _by_text(name, tags.tag_texts(graph, name).take(segments.vertex))


def _by_number(
    title: str,
    values: Array,
    bounds: tuple[float, float] | None = None,
    ramp: tuple[str, ...] = _RAMP,
) -> Colouring:
    """Without ``bounds`` the scale leaves out the extremes. A wide one is logarithmic."""
    colours = (*ramp, UNKNOWN)
    shade = ints(len(values), len(ramp))
    is_known = np.isfinite(values)
    known = values[is_known]
    legend = () if is_known.all() else (("unknown", UNKNOWN),)
    if not len(known):
        return Colouring(title, colours, shade, legend)
    low, high = bounds or np.quantile(known, [0.01, 0.99], method="inverted_cdf")
    if low == high:
        low = known.min()
        high = known.max()
    is_logarithmic = 0 < _LOGARITHMIC_FROM * low < high
    stretch = np.log if is_logarithmic else np.positive
    shade_width = (stretch(high) - stretch(low)) / (len(ramp) - 1) or 1
    above_low = stretch(np.clip(known, low, high)) - stretch(low)
    shade[is_known] = np.nan_to_num(above_low / shade_width + 0.5)
    scale = (
        f"≤ {short_number(low)}" if known.min() < low else short_number(low),
        f"≥ {short_number(high)}" if known.max() > high else short_number(high),
    )
    if is_logarithmic:
        title += " (log)"
    return Colouring(title, colours, shade, legend, scale, values)


def _by_text(title: str, texts: Texts, given: dict[str, str] | None = None) -> Colouring:
    """The commonest texts get the first hues, and a text in ``given`` gets that colour."""
    given = {"": UNKNOWN, **(given or {})}
    number_of: dict[str, int] = {}
    numbers = np.array([number_of.setdefault(text, len(number_of)) for text in texts], np.int64)
    counts = np.bincount(numbers).tolist()
    commonest_first = sorted(
        number_of.keys() - given.keys(), key=lambda text: (-counts[number_of[text]], text)
    )
    hues = {text: HUES[rank % len(HUES)] for rank, text in enumerate(commonest_first)}
    colour_by_number = [given.get(text) or hues[text] for text in number_of]
    shade_of = {colour: shade for shade, colour in enumerate(dict.fromkeys(colour_by_number))}
    if len(shade_of) > _MOST_COLOURS:
        raise OptionError(f"A map takes up to {_MOST_COLOURS:,} different colours. Use fewer.")
    legend = list(hues.items())[: len(HUES)]
    if "" in number_of:
        legend.append(("none", UNKNOWN))
    shade = np.array([shade_of[colour] for colour in colour_by_number], np.int64)[numbers]
    return Colouring(_titled(title, len(hues)), tuple(shade_of), shade, tuple(legend), values=texts)


def _by_depth(segments: Segments) -> Colouring:
    found = find_superbubbles(segments.graph, both_strands=True)
    # Along the order of the vertices, the depth rises after each entrance and falls at each exit.
    changes = longs(len(found.order) + 1)
    np.add.at(changes, found.start + 1, 1)
    np.add.at(changes, found.start + found.size - 1, -1)
    depth = np.cumsum(changes)[found.position[segments.vertex]]  # (segments,)
    names = ["outside", *map(str, range(1, len(HUES))), f"{len(HUES)} or more"]
    colours = ("muted", *HUES)
    shade = np.minimum(depth, len(HUES))
    legend = tuple((names[place], colours[place]) for place in np.unique(shade).tolist())
    return Colouring("nesting depth", colours, shade, legend, values=depth.astype(np.float64))


def _by_strong_component(segments: Segments) -> Colouring:
    graph = segments.graph
    labels = strong_components(graph)
    if graph.mirror is not None:
        labels = np.minimum(labels, labels[graph.mirror])
    return _by_set("strong component", labels[segments.vertex], segments, smallest=2)


def _by_set(title: str, labels: Array, segments: Segments, smallest: int) -> Colouring:
    """Sets of ``smallest`` segments or more are numbered from the largest, and take the hues."""
    is_set = np.bincount(labels) >= smallest  # (labels,)
    bases = np.where(is_set, np.bincount(labels, np.maximum(segments.bases, 1)), 0)
    rank = np.argsort(np.argsort(-bases, kind="stable"))[labels]  # (segments,)
    is_in_set = is_set[labels]
    shade = np.where(is_in_set, rank % len(HUES), len(HUES))
    count = int(is_set.sum())
    legend = [(str(number), hue) for number, hue in enumerate(HUES[:count], 1)]
    if not is_in_set.all():
        legend.append(("none", "muted"))
    numbers = np.where(is_in_set, rank + 1, np.nan)
    return Colouring(_titled(title, count), (*HUES, "muted"), shade, tuple(legend), values=numbers)


def _titled(title: str, categories: int) -> str:
    if categories <= len(HUES):
        return title
    return f"{title} (hues repeat for {categories - len(HUES):,} more)"


def _path_counts(segments: Segments) -> Array:
    counts = np.zeros(len(segments))
    for path in segments.graph.paths.values():
        counts[segments.of(path)] += 1  # A segment that is named twice gains only 1.
    return counts


def _as_colour(cell: str) -> str | None:
    """``#RRGGBB`` for a colour's name or digits. Of eight digits, the first two are opacity."""
    if not _COLOUR.fullmatch(cell):
        return None
    if cell.startswith("#") and len(cell) == len("#AARRGGBB"):
        cell = f"#{cell[3:]}"
    try:
        parts = ImageColor.getrgb(cell)
    except ValueError:
        return None
    return "#" + bytes(parts[:3]).hex().upper()

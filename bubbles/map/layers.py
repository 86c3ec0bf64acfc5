"""A map's content as the layers that ``<bubble-map>`` takes, each of which can change alone.

A layer is deflated bytes: the length of a JSON header, the header, and then arrays, each starting
at a multiple of eight. ``static/layers.js`` reads them.
"""

from __future__ import annotations

import base64
import json
import zlib
from collections.abc import Sequence
from typing import Any, Literal

import numpy as np

from bubbles.algorithms.segments import Segments
from bubbles.core.arrays import Array, ints, offsets_of, spans
from bubbles.core.texts import StrandedSequences, Texts
from bubbles.drawing.html_pages import offline_page
from bubbles.drawing.javascript import script_json
from bubbles.map import STATIC
from bubbles.map.areas import Areas, CoverageCurve
from bubbles.map.colours import Colouring, widths
from bubbles.map.content import Light, MapContent, Positions
from bubbles.map.layout.whole import MapLayout
from bubbles.map.legend import shown_names

#: The browser gets the bases of the shortest segments, up to this many in all.
MOST_BASES = 12_000_000
# A typed array must start at a multiple of the size of its numbers.
_ALIGNMENT = 8


def to_html(content: MapContent, title: str) -> str:
    """A page that pans, zooms and slides the coverage without a network."""
    segments = content.segments
    layers = [
        shape_layer(segments, content.layout),
        colour_layer(content.colouring),
        area_layer("superbubbles", content.superbubbles, content.curve),
        area_layer("sites", content.sites),
        light_layer("lights", content.lights),
        position_layer(content.positions),
    ]
    data = {
        "layers": [base64.b64encode(layer).decode() for layer in layers],
        "settings": {"label": title, "leastCoverage": content.least_coverage},
    }
    return offline_page(title, STATIC / "page.js", script_json(data), "bubble-map{height:100vh}")


def shape_layer(segments: Segments, layout: MapLayout) -> bytes:
    arrays = {
        "points": layout.points.ravel(),
        "start": layout.start.astype(np.uint32),
        "linkFrom": segments.link_from,
        "linkTo": segments.link_to,
        "jumpFrom": layout.jumps[:, 0],
        "jumpTo": layout.jumps[:, 1],
        "width": widths(segments),
        "bases": segments.bases.astype(np.float64),
        **_text_arrays("name", shown_names(segments)),
    }
    if (coverage := segments.numbers("coverage")) is not None:
        arrays["coverage"] = coverage
    if (sequences := _short_sequences(segments)) is not None:
        arrays |= _text_arrays("sequence", sequences)
    facts = {"isStranded": segments.is_stranded, "basesPerUnit": layout.bases_per_unit}
    return _packed("shape", facts | {"size": layout.size}, arrays)


def colour_layer(colouring: Colouring) -> bytes:
    title, colours, shade, legend, scale, values, labels = colouring
    arrays: dict[str, Array] = {"shade": shade.astype(np.uint16)}
    if isinstance(values, Texts):
        arrays |= _text_arrays("category", values)
    elif values is not None:
        arrays["values"] = values
    if labels is not None:
        arrays |= _text_arrays("label", labels)
    return _packed(
        "colours", {"title": title, "colours": colours, "legend": legend, "scale": scale}, arrays
    )


def area_layer(
    name: Literal["superbubbles", "sites"], areas: Areas | None, curve: CoverageCurve | None = None
) -> bytes:
    if areas is None:
        return _packed(name, {}, {})
    facts = {"kinds": [kind._asdict() for kind in areas.kinds], "curve": curve and curve._asdict()}
    arrays = {
        "kind": areas.kind,
        "isClosed": areas.is_closed.astype(np.uint8),
        "entrance": areas.entrance,
        "exit": areas.exit,
        "levels": areas.levels,
        "start": areas.start.astype(np.uint32),
        "step": areas.step,
    }
    return _packed(name, facts, arrays)


def light_layer(name: Literal["genes", "paths", "lights"], lights: Sequence[Light]) -> bytes:
    facts = [light._asdict() | {"steps": len(light.steps)} for light in lights]
    steps = np.concatenate([ints(0), *(light.steps for light in lights)])
    return _packed(name, {"lights": facts}, {"steps": steps.astype(np.int32)})


def position_layer(positions: Positions | None) -> bytes:
    if positions is None:
        return _packed("positions", {}, {})
    arrays: dict[str, Array] = {
        "chrom": positions.chrom,
        "first": positions.first.astype(np.float64),
        "isReversed": positions.is_reversed.astype(np.uint8),
    }
    return _packed("positions", {"chroms": positions.chroms}, arrays)


def _short_sequences(segments: Segments) -> Texts | None:
    column = segments.graph.vertex_data.get("sequence")
    if not segments.is_stranded or not isinstance(column, Texts | StrandedSequences):
        return None
    if isinstance(column, Texts):
        texts = column
        rows = segments.vertex
    else:
        texts = column.forward
        rows = segments.vertex >> 1
    lengths = texts.lengths()[rows]
    shortest_first = np.argsort(lengths, kind="stable")
    is_over_limit = np.cumsum(lengths[shortest_first]) > MOST_BASES
    lengths[shortest_first[is_over_limit]] = 0
    return Texts(texts.data[spans(texts.offsets[rows], lengths)], offsets_of(lengths))


def _text_arrays(name: str, texts: Texts) -> dict[str, Array]:
    first = texts.offsets[0]
    last = texts.offsets[-1]
    starts = (texts.offsets - first).astype(np.uint32)
    return {f"{name}Bytes": texts.data[first:last], f"{name}Start": starts}


def _packed(layer: str, facts: dict[str, Any], arrays: dict[str, Array]) -> bytes:
    listed = [[name, array.dtype.name, len(array)] for name, array in arrays.items()]
    header = json.dumps({"facts": facts | {"layer": layer}, "arrays": listed}).encode()
    parts = [len(header).to_bytes(4, "little") + header]
    parts += [array.tobytes() for array in arrays.values()]
    padded = (part + bytes(-len(part) % _ALIGNMENT) for part in parts)
    return zlib.compress(b"".join(padded), level=1)

"""The still pictures of a lesson file. Each kind of ``[[stop.picture]]`` has its module."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace

from bubbles.teaching.course.fields import Fields
from bubbles.teaching.course.lesson import PlacedGraph, StillPicture
from bubbles.teaching.course.notation import with_twins
from bubbles.teaching.course.pictures.graphs import GRAPH_KEYS, graph_picture
from bubbles.teaching.course.pictures.ladder import ladder_picture
from bubbles.teaching.course.pictures.sequences import sequence_picture
from bubbles.teaching.course.pictures.sums import split_pictures, sum_pictures
from bubbles.teaching.course.pictures.tables import table_picture

#: The kinds that need no graph, and those that draw one three times, by the key that asks for each.
_OWN_DATA = {"table": table_picture, "ladder": ladder_picture, "sequences": sequence_picture}
_THREEFOLD = {"sum": sum_pictures, "split": split_pictures}


def read_pictures(fields: Fields, graphs: Mapping[str, PlacedGraph]) -> list[StillPicture]:
    """The picture of one table. A sum or a split has three."""
    if kind := next((key for key in _THREEFOLD if key in fields), None):
        fields.allow("graph", kind)
        return _THREEFOLD[kind](fields, graphs[fields.choice("graph", graphs)])
    if kind := next((key for key in _OWN_DATA if key in fields), None):
        picture = _OWN_DATA[kind](fields)
    else:
        # The other kinds are listed so that a misspelt one is suggested.
        fields.allow("caption", *GRAPH_KEYS, *_THREEFOLD, *_OWN_DATA)
        picture = graph_picture(fields, graphs[fields.choice("graph", graphs)])
    return [replace(picture, caption=with_twins(fields.get("caption", str, "")))]

"""The toolbar of the Explore page: its mode, Find, the colours, and the map's further options."""

from __future__ import annotations

from functools import partial

import streamlit as st

from bubbles.algorithms.segments import Segments
from bubbles.core.errors import BubblesError
from bubbles.formats.colour_table import read_colour_table
from bubbles.formats.source import Source
from bubbles.formats.tables.data_table import table_text
from bubbles.map.content import MOST_PATHS
from bubbles.ui.option_words import for_upload
from bubbles.ui.pages.explore.state import LOOK, MODE, REPAIR, WALK, ExploreState
from bubbles.ui.state import Session, widget_value
from bubbles.ui.text import plain
from bubbles.ui.widgets import controls
from bubbles.ui.widgets.map import layers
from bubbles.ui.widgets.map.settings import (
    COLOUR,
    COLOUR_COLUMN,
    COLOUR_TABLE,
    LABEL_COLUMN,
    SEED,
    MapSettings,
)
from bubbles.ui.widgets.sites.reference import current_reference, reference_controls

_MOST_LISTED_PATHS = 2000
_NO_COLOUR = ""
_COLOUR_NAMES = {
    _NO_COLOUR: "none",
    "depth": "nesting depth",
    "paths": "number of paths",
    COLOUR_TABLE: "your table",
}


def mode_switch() -> str:
    return controls.switch("Mode", MODE, [LOOK, REPAIR, WALK])


def find_box(session: Session) -> None:
    page = session.page_state(ExploreState)
    kinds = ["name"]
    if "sequence" in session.graph.vertex_data:
        kinds.append("bases")
    if current_reference(session) is not None:
        kinds.append("position")

    def ask(text: str) -> None:
        page.find = text
        page.searched = ""
        session.options[MODE] = LOOK

    bound = controls.bound("explore-find", page.find, ask)
    with st.container(key="labelled-Find", width="content"):
        st.text_input("Find", placeholder=", ".join(kinds), width=200, **bound)


def colour_box(session: Session, segments: Segments, mode: str) -> None:
    """The map always has a colouring. The exact drawing has none until the user chooses one."""
    choices = layers.colour_options(session, segments)
    chosen = layers.chosen_colour(session, segments)
    if mode == LOOK and MapSettings(session).is_exact:
        choices = [_NO_COLOUR, *choices]
        if session.options.get(COLOUR) != chosen:
            chosen = _NO_COLOUR
    with st.container(key="labelled-Colour", width="content"):
        st.selectbox(
            "Colour",
            choices,
            format_func=lambda name: _COLOUR_NAMES.get(name, name),
            width=195,
            **controls.bound(
                "explore-colour", chosen, partial(session.options.__setitem__, COLOUR)
            ),
        )


def path_menu(session: Session) -> None:
    paths = session.graph.paths
    settings = MapSettings(session)
    if not paths:
        return
    are_few = len(paths) <= _MOST_LISTED_PATHS
    with st.popover("Paths", key="explore-paths"):
        st.multiselect(
            "Paths to light",
            list(paths) if are_few else settings.paths,
            max_selections=MOST_PATHS,
            accept_new_options=not are_few,
            placeholder="Choose some" if are_few else "Type a path's whole name",
            width=420,
            **controls.bound("explore-lit-paths", settings.paths, settings.light_paths),
        )


def options_menu(session: Session) -> None:
    page = session.page_state(ExploreState)
    with st.popover("More", key="explore-more"), st.container(width=420):
        st.file_uploader(
            "Colours and labels, as a CSV file for Bandage",
            key="colour-upload",
            on_change=partial(_take_colours, session),
        )
        if page.colour_note:
            (st.error if page.is_colour_fault else st.warning)(plain(for_upload(page.colour_note)))
        if layers.chosen_colour(session, layers.current_segments(session)) == COLOUR_TABLE:
            with st.container(horizontal=True):
                _column_box(session, "Colour by", COLOUR_COLUMN, "Colour, or the second")
                _column_box(session, "Label with", LABEL_COLUMN, "All others")
        reference_controls(session)
        controls.number("Seed of the layout", SEED, 0)


def _column_box(session: Session, label: str, option: str, default: str) -> None:
    chosen = layers.chosen_column(session, option)
    st.selectbox(
        label,
        list(dict.fromkeys(["", *layers.table_headings(session)])),
        format_func=lambda heading: heading or default,
        **controls.bound(option, chosen, partial(session.options.__setitem__, option)),
    )


def _take_colours(session: Session) -> None:
    """A table that cannot be read changes nothing."""
    page = session.page_state(ExploreState)
    file = widget_value("colour-upload")
    page.colour_note = ""
    page.is_colour_fault = False
    if file is None:
        return
    try:
        source = Source.from_bytes(file.getvalue(), file.name)
        page.colour_note = read_colour_table(source, session.graph).warning
    except BubblesError as error:
        page.colour_note = str(error)
        page.is_colour_fault = True
    else:
        session.attachments[COLOUR_TABLE] = table_text(source)
        session.options[COLOUR] = COLOUR_TABLE

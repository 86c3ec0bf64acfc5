"""The options of the Splicing page: how files are read, what is searched, and what is compared."""

from __future__ import annotations

from collections.abc import Mapping
from itertools import permutations
from typing import NamedTuple

import streamlit as st

from bubbles.splicing.debruijn.building import MAX_K, MIN_K
from bubbles.splicing.figure import saved
from bubbles.splicing.figure.saved import SavedFigure
from bubbles.splicing.inputs.opening import Study
from bubbles.splicing.options import DEFAULT_K, KINDS, STRANDEDNESS, TESTS, EventOptions
from bubbles.splicing.selection import Selection
from bubbles.ui import jobs, state
from bubbles.ui.chrome import Slot
from bubbles.ui.pages.splicing import opening
from bubbles.ui.pages.splicing.files import Files
from bubbles.ui.pages.splicing.state import GENE, KINDS_OPTION, MIN_COUNT, SEARCH, SUPPORT, TYPES
from bubbles.ui.widgets import controls

_DEFAULTS = EventOptions()
FILTER_IS_ON = "A filter under **Settings** hides some events."
_TABS = "Files", "Options", "Filter", "Choices"
_MENU_WIDTH = 620
_LONGEST_SEARCH = 500
# Each two of them make two choices in one box.
_MOST_CONTRASTED = 40
_USUAL_RUNS = 10
_MOST_RUNS = 100
_METHODS = {"dfs": "DFS", "bfs": "BFS", "sfs": "Scan-first"}


class Menus(NamedTuple):
    """The four tabs of the page's one menu."""

    files: Slot
    options: Slot
    filter: Slot
    choices: Slot
    #: The choices are many, so they are drawn only while their tab is the chosen one.
    shows_choices: bool


def settings_menu() -> Menus:
    with st.popover("Settings", key="splicing-settings"), st.container(width=_MENU_WIDTH):
        tabs = st.tabs(_TABS, default="Options", key="splicing-tab", on_change="rerun")
    files, options, filters, choices = (tab.container(gap="xsmall") for tab in tabs)
    return Menus(files, options, filters, choices, shows_choices=bool(tabs[-1].open))


def choice_box(label: str, name: str, labels: Mapping[str, str], width: int) -> str:
    """One of the choices that have these labels, by default the first. ``name`` is its option."""
    options = state.current().options
    chosen = options.get(name)
    value = chosen if isinstance(chosen, str) and chosen in labels else next(iter(labels))

    def keep(new: str) -> None:
        options[name] = new

    st.selectbox(
        label,
        list(labels),
        format_func=labels.__getitem__,
        label_visibility="collapsed",
        width=width,
        **controls.bound(f"option-{name}", value, keep),
    )
    return value


def reading_options(files: Files | None) -> EventOptions:
    """What must be known before the files are read."""
    if not files:
        return _DEFAULTS
    options = _DEFAULTS
    if files.kind == "reads":
        options = _assembly_options()
    elif files.kind == "genes":
        options = _annotation_options(files)
    # These are chosen in the Inputs view.
    chosen = SavedFigure.of(state.current().options)
    return options._replace(
        samples=chosen.samples, encoding=chosen.encoding or None, sheet=chosen.sheet or None
    )


def _assembly_options() -> EventOptions:
    with st.container(horizontal=True):
        k = controls.number("k", "splicing.k", DEFAULT_K, least=MIN_K, most=MAX_K)
        count = controls.number("Minimum count", MIN_COUNT, _DEFAULTS.min_count, least=1)
    return EventOptions(k=k, min_count=count)


def _annotation_options(files: Files) -> EventOptions:
    options = _DEFAULTS
    if files.named_as("alignments"):
        st.caption("The library's strandedness. With reverse, first reads oppose the gene.")
        strandedness = controls.switch("Strandedness", saved.STRANDEDNESS, STRANDEDNESS)
        with st.container(horizontal=True, vertical_alignment="bottom"):
            min_mapq = controls.number(
                "Least mapping quality", saved.MIN_MAPQ, 0, most=saved.HIGHEST_MAPQ, width=160
            )
            label = "Count reads that map to several places"
            multimappers = controls.toggle(label, saved.MULTIMAPPERS)
        options = options._replace(
            strandedness=strandedness, min_mapq=min_mapq, multimappers=multimappers
        )
    joins = controls.toggle("Make one gene of transcripts that overlap", saved.JOIN_OVERLAPPING)
    return options._replace(join_overlapping=joins)


def search_options(study: Study) -> EventOptions:
    """The options that change the events without reading the files again."""
    options = study.options
    if study.kind != "annotation":
        options = _graph_options(options)
    elif study.counts:
        label = "Add junctions that the annotation lacks"
        if controls.toggle(label, saved.ADDS_JUNCTIONS):
            label = "With at least this many reads"
            usual = saved.USUAL_JUNCTION_READS
            least = controls.number(label, saved.LEAST_JUNCTION_READS, usual, least=1)
            options = options._replace(new_junctions=least)
    if study.kind == "annotation" and study.evidence.aligned:
        label = "Add retained introns that the annotation lacks"
        options = options._replace(new_retentions=controls.toggle(label, saved.NEW_RETENTIONS))
    if len(study.samples.names) > 1:
        options = options._replace(test=_test_options(study))
    return options


def _test_options(study: Study) -> str:
    """Gives the test. The pairs are applied by :func:`paired`, once there is a contrast."""
    with st.container(horizontal=True, vertical_alignment="center"):
        names = {name: f"{name.capitalize()} test" for name in TESTS}
        test = controls.switch("Test", saved.TEST, names)
        if len(study.group_columns) > 1:
            pairings = {"": "No pairs"}
            pairings |= {column: f"Paired by {column}" for column in study.group_columns}
            choice_box("Pairs", saved.PAIRED_BY, pairings, width=260)
    st.caption(TESTS[test])
    return test


def paired(study: Study) -> Study:
    """With the chosen pairs. If that column pairs no samples, the page ends with the reason."""
    column = SavedFigure.of(state.current().options).paired_by
    if not study.options.contrast or column not in study.group_columns:
        return study
    options = study.options._replace(paired_by=column)
    with jobs.on_failure(opening.end_in_page_words):
        return opening.adjusted(study, options, study.samples.group_of, study.sample_of)


def as_chosen(study: Study, options: EventOptions) -> Study:
    """With these options, and with the user's samples, groups and contrast."""
    chosen = SavedFigure.of(state.current().options)
    names = chosen.samples_in(study)
    groups = chosen.groups_in(study)
    contrast = _contrast(chosen.contrast, list(names.values()), groups)
    return opening.adjusted(study, options._replace(contrast=contrast), groups, names)


def _contrast(
    chosen: tuple[str, ...] | None, samples: list[str], groups: Mapping[str, str]
) -> tuple[str, str] | None:
    """The chosen one if these samples allow it. Two groups can only be meant for comparing."""
    sides = _sides(samples, groups)
    if chosen == ():
        return None
    if chosen and chosen[0] != chosen[1] and set(chosen) <= set(sides):
        return chosen[0], chosen[1]
    if len(sides) == 2 and len(set(groups.values())) == 2:
        return sides[0], sides[1]
    return None


def contrast_box(study: Study) -> None:
    """There is none if there is nothing to compare."""
    sides = _sides(list(study.samples.names), study.samples.group_of)
    if len(sides) < 2:
        return
    shown = study.options.contrast or ()
    pairs = list(dict.fromkeys([(), *permutations(sides[:_MOST_CONTRASTED], 2), shown]))

    def label(pair: tuple[str, ...]) -> str:
        return f"{pair[1]} vs {pair[0]}" if pair else "None"

    def choose(pair: tuple[str, ...]) -> None:
        saved.store(state.current().options, saved.CONTRAST, pair)

    with st.container(key="labelled-contrast", width="content"):
        box = controls.bound("splicing-contrast", shown, choose)
        st.selectbox("Contrast", pairs, format_func=label, width=320, **box)


def _sides(samples: list[str], groups: Mapping[str, str]) -> list[str]:
    """What can be compared: the groups, and the samples that are in none."""
    ungrouped = [sample for sample in samples if sample not in groups]
    return list(dict.fromkeys([*groups.values(), *ungrouped]))


def _graph_options(options: EventOptions) -> EventOptions:
    usual_share = round(100 * _DEFAULTS.min_relative_coverage)
    with st.container(horizontal=True):
        share = controls.number("Relative coverage, %", "splicing.coverage", usual_share, most=99)
        branching = controls.number(
            "Branching limit", "splicing.branching", _DEFAULTS.max_branching
        )
    methods = _several("Use generators, with no branching limit", "splicing.methods", _METHODS)
    runs = 1
    if "sfs" in methods:
        runs = controls.number(
            "Scan-first runs", "splicing.runs", _USUAL_RUNS, least=1, most=_MOST_RUNS
        )
    return options._replace(
        min_relative_coverage=share / 100,
        max_branching=branching,
        methods=methods,
        seeds=tuple(range(runs)),
    )


def search_box(study: Study) -> str:
    options = state.current().options
    text = str(options.get(SEARCH) or "")

    def changed(new: str) -> None:
        options.update({SEARCH: new, GENE: None, saved.EVENT: None})

    st.text_input(
        "Search",
        max_chars=_LONGEST_SEARCH,
        placeholder=f"{'Gene, place' if study.kind == 'annotation' else 'Label'}, ID or bases",
        label_visibility="collapsed",
        **controls.bound("splicing-search", text, changed),
    )
    return text


def filter_menu(study: Study, search: str) -> Selection:
    kinds: tuple[str, ...] = ()
    if study.kind == "annotation":
        kinds = _several("Events that hold, alone or among other things", KINDS_OPTION, KINDS)
    types = _several("Types", TYPES, study.types)
    support = 0
    if study.samples.names:
        support = controls.number("Least support, in all samples together", SUPPORT, 0)
    return Selection(search, types, support, kinds)


def is_filtered(selection: Selection) -> bool:
    return selection != Selection(selection.search)


def _several(label: str, name: str, choices: Mapping[str, str]) -> tuple[str, ...]:
    """Any number of choices, kept as one option."""
    options = state.current().options
    chosen = [choice for choice in choices if choice in str(options.get(name)).split()]

    def keep(new: list[str]) -> None:
        options[name] = " ".join(new)

    box = controls.bound(f"option-{name}", chosen, keep)
    st.pills(label, list(choices), selection_mode="multi", format_func=choices.__getitem__, **box)
    return tuple(chosen)

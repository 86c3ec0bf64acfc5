"""The options of the Splicing page: how files are read, what is searched, and what is compared."""

from __future__ import annotations

from collections.abc import Mapping
from itertools import permutations

import streamlit as st

from bubbles.splicing.debruijn.building import MAX_K, MIN_K
from bubbles.splicing.figure import saved
from bubbles.splicing.figure.saved import SavedFigure
from bubbles.splicing.inputs.opening import Study
from bubbles.splicing.options import DEFAULT_K, KINDS, STRANDEDNESS, EventOptions
from bubbles.splicing.selection import Selection
from bubbles.splicing.statistics.replicates import MODEL
from bubbles.ui import state
from bubbles.ui.pages.splicing import opening
from bubbles.ui.pages.splicing.files import Files
from bubbles.ui.pages.splicing.state import GENE, MIN_COUNT
from bubbles.ui.widgets import controls

_DEFAULTS = EventOptions()
_LONGEST_SEARCH = 500
# Each two of them make two choices in one box.
_MOST_CONTRASTED = 40
_USUAL_RUNS = 10
_MOST_RUNS = 100
_METHODS = {"dfs": "DFS", "bfs": "BFS", "sfs": "Scan-first"}


def reading_options(files: Files | None) -> EventOptions:
    """What must be known before the files are read."""
    if files and files.kind == "reads":
        return _assembly_options()
    if files and files.kind == "genes":
        return _annotation_options(files)
    return _DEFAULTS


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
        options = options._replace(strandedness=strandedness)
    joins = controls.toggle("Make one gene of transcripts that overlap", saved.JOIN)
    return options._replace(join_overlapping=joins)


def search_options(study: Study) -> EventOptions:
    """The options that change the events without reading the files again."""
    options = study.options
    if study.kind != "annotation":
        return _graph_options(options)
    if study.counts and controls.toggle("Add junctions that the annotation lacks", saved.NEW):
        label = "With at least this many reads"
        least = controls.number(label, saved.NEW_READS, saved.USUAL_NEW_READS, 1)
        return options._replace(new_junctions=least)
    return options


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


def contrast_box(study: Study) -> bool:
    """Whether there is anything to compare, and so a box."""
    sides = _sides(list(study.samples.names), study.samples.group_of)
    if len(sides) < 2:
        return False
    shown = study.options.contrast or ()
    pairs = list(dict.fromkeys([(), *permutations(sides[:_MOST_CONTRASTED], 2), shown]))

    def label(pair: tuple[str, ...]) -> str:
        return f"{pair[1]} vs {pair[0]}" if pair else "None"

    def choose(pair: tuple[str, ...]) -> None:
        saved.store(state.current().options, saved.CONTRAST, pair)

    about = f"ΔPSI is the first less the second. {MODEL}"
    with st.container(key="labelled-contrast"):
        box = controls.bound("splicing-contrast", shown, choose)
        st.selectbox("Contrast", pairs, format_func=label, help=about, **box)
    return True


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
    text = str(options.get("splicing.search") or "")

    def changed(new: str) -> None:
        options.update({"splicing.search": new, GENE: None, saved.EVENT: None})

    st.text_input(
        "Search",
        max_chars=_LONGEST_SEARCH,
        placeholder=f"{'Gene, place' if study.kind == 'annotation' else 'Label'}, ID or bases",
        label_visibility="collapsed",
        **controls.bound("splicing-search", text, changed),
    )
    return text


def filter_menu(study: Study, search: str) -> Selection:
    options = state.current().options
    is_on = any(options.get(f"splicing.{name}") for name in ("kinds", "types", "support"))
    with st.popover("Filter (on)" if is_on else "Filter", key="splicing-filter"):
        kinds: tuple[str, ...] = ()
        if study.kind == "annotation":
            kinds = _several(
                "Events that hold, alone or among other things", "splicing.kinds", KINDS
            )
        types = _several("Types", "splicing.types", study.types)
        support = 0
        if study.samples.names:
            support = controls.number(
                "Least support, in all samples together", "splicing.support", 0
            )
    return Selection(search, types, support, kinds)


def _several(label: str, name: str, choices: Mapping[str, str]) -> tuple[str, ...]:
    """Any number of choices, kept as one option."""
    options = state.current().options
    chosen = [choice for choice in choices if choice in str(options.get(name)).split()]

    def keep(new: list[str]) -> None:
        options[name] = " ".join(new)

    box = controls.bound(f"option-{name}", chosen, keep)
    st.pills(label, list(choices), selection_mode="multi", format_func=choices.__getitem__, **box)
    return tuple(chosen)

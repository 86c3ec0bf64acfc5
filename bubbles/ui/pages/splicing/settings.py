"""The options of the Splicing page, and the study that they make of the chosen data."""

from __future__ import annotations

from collections.abc import Mapping
from functools import partial

import streamlit as st

from bubbles.biology.assembly.debruijn import MAX_K, MIN_K
from bubbles.biology.assembly.study import SequenceStudy
from bubbles.biology.inputs import Study, open_study
from bubbles.biology.options import DEFAULT_K, EventOptions
from bubbles.biology.selection import Selection
from bubbles.biology.splicing.study import AnnotationStudy
from bubbles.ui import jobs, state, widgets
from bubbles.ui.pages.splicing.files import Files, page_state, sample
from bubbles.ui.text import plain

_DEFAULTS = EventOptions()
_MOST_TYPED_GROUPS = 48
_LONGEST_SEARCH = 500
_METHODS = {"dfs": "DFS", "bfs": "BFS", "sfs": "Scan-first"}


def kmer_options(files: Files | None) -> EventOptions:
    """What must be known before reads are read."""
    if files is None or files.kind != "reads":
        return _DEFAULTS
    with st.container(horizontal=True):
        k = widgets.number("k", "splicing.k", DEFAULT_K, MIN_K, MAX_K)
        count = widgets.number("Minimum count", "splicing.min_count", _DEFAULTS.min_count, 1)
    return EventOptions(k=k, min_count=count)


def opened(files: Files | None, options: EventOptions) -> Study:
    """The study of these files. While they cannot be read, the last that could stay on view."""
    session = state.current()
    study: Study | None
    if files is None:
        study = jobs.run("Reading the graph", SequenceStudy, session.graph, session.name, options)
    else:
        study = _read(files, options)
    if study is not None and files is not None:
        page_state().readable = files, options
    if study is None and (last := page_state().readable or (sample(), _DEFAULTS))[0] is not files:
        st.caption("Meanwhile, this is the data that you had before.")
        study = _read(*last)
    if study is None:
        st.stop()
    return study


def _read(files: Files, options: EventOptions) -> Study | None:
    """A whole annotation takes minutes, so it is not read again when other files join it."""
    alone = None
    if files.annotation and (alone := _read(files.annotation, options)) is None:
        return None
    key = files.digest, options
    return jobs.run(
        "Reading the files", _open, files, options, alone, cache_key=key, budgeted=False
    )


def _open(files: Files, options: EventOptions, alone: Study | None) -> Study:
    return _with_genome(open_study(files.inputs(), options, alone))


def _with_genome(study: Study) -> Study:
    """Read the genome now, within the job, so that its faults show at once."""
    if isinstance(study, AnnotationStudy) and study.has_genome:
        _ = study.genome
    return study


def search_options(study: Study) -> tuple[EventOptions, dict[str, str]]:
    """The options that change the events without reading the files again, and the groups."""
    options = study.options
    if isinstance(study, AnnotationStudy):
        widgets.toggle("Draw the whole gene", "splicing.whole")
        if study.counts and widgets.toggle(
            "Add junctions that the annotation lacks", "splicing.new"
        ):
            least = widgets.number("With at least this many reads", "splicing.new_reads", 10, 1)
            options = options._replace(new_junctions=least)
    else:
        options = _graph_options(options)
    return options, _groups(study)


def adjusted(study: Study, options: EventOptions, groups: Mapping[str, str]) -> Study:
    if options == study.options and groups == study.samples.group_of:
        return study
    return jobs.require("Applying the options", _adjust, study, options, groups, budgeted=False)


def _adjust(study: Study, options: EventOptions, groups: Mapping[str, str]) -> Study:
    return _with_genome(study.adjusted(options, groups))


def _graph_options(options: EventOptions) -> EventOptions:
    default = round(100 * _DEFAULTS.min_relative_coverage)
    with st.container(horizontal=True):
        share = widgets.number("Relative coverage, %", "splicing.coverage", default, 0, 99)
        branching = widgets.number("Branching limit", "splicing.branching", _DEFAULTS.max_branching)
    methods = _several("Use generators, with no branching limit", "splicing.methods", _METHODS)
    runs = widgets.number("Scan-first runs", "splicing.runs", 10, 1, 100) if "sfs" in methods else 1
    return options._replace(
        min_relative_coverage=share / 100,
        max_branching=branching,
        methods=methods,
        seeds=tuple(range(runs)),
    )


def _groups(study: Study) -> dict[str, str]:
    names, typed = study.samples.names, page_state().groups
    groups = study.samples.group_of | {name: typed[name] for name in names if name in typed}
    if 1 < len(names) <= _MOST_TYPED_GROUPS:
        with st.expander("Groups of samples"):
            for place, name in enumerate(names):
                keep = partial(typed.__setitem__, name)
                box = widgets.bound(f"splicing-group-{place}", groups.get(name, ""), keep)
                st.text_input(plain(name), placeholder="no group", max_chars=100, **box)
    return {name: group.strip() for name, group in groups.items() if group.strip()}


def search_box(study: Study) -> str:
    options = state.current().options
    text = str(options.get("splicing.search") or "")

    def changed(new: str) -> None:
        options.update({"splicing.search": new, "splicing.gene": None, "splicing.event": None})

    is_annotated = isinstance(study, AnnotationStudy)
    st.text_input(
        "Search",
        max_chars=_LONGEST_SEARCH,
        placeholder=f"{'Gene, place' if is_annotated else 'Label'}, ID or bases",
        label_visibility="collapsed",
        **widgets.bound("splicing-search", text, changed),
    )
    return text


def filter_menu(study: Study, search: str) -> Selection:
    options = state.current().options
    is_on = options.get("splicing.types") or options.get("splicing.support")
    with st.popover("Filter (on)" if is_on else "Filter", key="splicing-filter"):
        types = _several("Types", "splicing.types", study.types)
        support = 0
        if study.samples.names:
            support = widgets.number(
                "Least support, in all samples together", "splicing.support", 0
            )
    return Selection(search, types, support)


def _several(label: str, name: str, choices: Mapping[str, str]) -> tuple[str, ...]:
    """Any number of choices, kept as one option."""
    options = state.current().options
    chosen = [choice for choice in choices if choice in str(options.get(name)).split()]

    def keep(new: list[str]) -> None:
        options[name] = " ".join(new)

    box = widgets.bound(f"option-{name}", chosen, keep)
    st.pills(label, list(choices), selection_mode="multi", format_func=choices.__getitem__, **box)
    return tuple(chosen)

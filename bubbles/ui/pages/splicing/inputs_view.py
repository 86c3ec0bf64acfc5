"""What each file was taken for, the sample that it became and its group, all open to correction."""

from __future__ import annotations

import math
from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

import streamlit as st

from bubbles.core.words import counted
from bubbles.formats.options import ENCODINGS
from bubbles.splicing.figure import saved
from bubbles.splicing.figure.saved import SavedFigure
from bubbles.splicing.inputs.opening import Study
from bubbles.splicing.inputs.record import InputRecord, left_out_words, record_of
from bubbles.splicing.inputs.roles import ROLES
from bubbles.ui import jobs, state
from bubbles.ui.pages.splicing.files import Files
from bubbles.ui.pages.splicing.opening import Opened
from bubbles.ui.pages.splicing.state import page_state
from bubbles.ui.text import plain
from bubbles.ui.widgets import controls

_HEADINGS = "File", "Taken for", "Sample", "Group", "Checks"
_WIDTHS = 4, 3, 2, 2, 7
_ROWS_A_PAGE = 40
_LONGEST_NAME = 100
# The 3′ bias reads the alignments of every gene, which is too much to ask of a mere look.
_MOST_GENES_READ = 500
_ABOUT = (
    "Correct anything here; no file is changed. Files with one sample's name are added up, "
    "as the lanes of one library should be."
)


class _Row(NamedTuple):
    file: str
    role: str | None
    title: str
    #: One of the file's samples, under the name that the file gives it.
    sample: str | None = None
    #: A file with several samples has a row for each, and only the first names the file.
    is_first: bool = True


def show(files: Files | None, opened: Opened) -> None:
    study = opened.study
    record = record_of(_with_biases(study)) if study else None
    st.caption(_ABOUT)
    with st.container(horizontal=True, vertical_alignment="center"):
        if files:
            _samples_box(record)
        if study and len(study.group_columns) > 1:
            _column_box(study)
        _reading_boxes([*opened.refused.values(), *(study.notes if study else ())])
        rows = _page_of(list(_rows(files, opened)))
    if record and record.left_out:
        st.caption(f"**Left out:** {plain(left_out_words(record.left_out))}")
    facts = {sample.name: sample.facts for sample in record.samples} if record else {}
    samples: dict[str, str] = {}
    groups: dict[str, str] = {}
    if study:
        chosen = SavedFigure.of(state.current().options)
        samples = chosen.samples_in(study)
        groups = chosen.groups_in(study)
    with st.container(key="splicing-inputs", gap="xxsmall"):
        for column, heading in zip(st.columns(_WIDTHS), _HEADINGS, strict=True):
            column.markdown(f"**{heading}**")
        for place, row in enumerate(rows):
            file, role, name, group, checks = st.columns(_WIDTHS, vertical_alignment="center")
            if row.is_first:
                file.markdown(f"{plain(row.file)} &nbsp; :gray[{plain(row.title)}]")
                with role:
                    _role_box(files, row, place)
            if row.sample in samples:
                sample = samples[row.sample]
                with name:
                    _name_box(row.sample, sample, place)
                with group:
                    _group_box(row.sample, sample, groups.get(sample, ""), place)
                if study and (words := _fact_words(facts[study.sample_of[row.sample]])):
                    checks.caption(plain(words))


def _with_biases(study: Study) -> Study:
    """They take a look at many genes, so the view shows them once they are known."""
    if study.kind != "annotation" or not study.counts:
        return study
    if study.reads_on_demand and len(study.genes) > _MOST_GENES_READ:
        return study
    measured = jobs.run("Measuring the 3′ bias", study.with_biases, cache_key=study, budgeted=False)
    return measured or study


def _fact_words(facts: dict[str, str]) -> str:
    known = {key: text for key, text in facts.items() if text != "unknown"}
    return "; ".join(text if key == "reads" else f"{key}: {text}" for key, text in known.items())


def _samples_box(record: InputRecord | None) -> None:
    """It offers the columns that were left out too, since a heading can mislead."""
    options = state.current().options
    chosen = list(SavedFigure.of(options).samples)
    offered = []
    if record:
        offered += [sample.name for sample in record.samples]
        offered += [each.name for each in record.left_out if each.kind != "file"]
    if len(offered) < 2 and not chosen:
        return

    def choose(names: list[str]) -> None:
        saved.store(options, saved.SAMPLES, names or None)

    with st.container(key="labelled-samples", width="content"):
        st.multiselect(
            "Samples",
            list(dict.fromkeys([*offered, *chosen])),
            placeholder="all that were found",
            width=460,
            **controls.bound("splicing-samples", chosen, choose),
        )


def _reading_boxes(messages: list[str]) -> None:
    """Each appears once a message asks for it."""
    options = state.current().options
    chosen = SavedFigure.of(options)

    def keep(name: str, value: str | None) -> None:
        options[name] = value or None

    if chosen.encoding or any("--encoding" in message for message in messages):
        box = controls.bound(
            "splicing-encoding", chosen.encoding or None, partial(keep, saved.ENCODING)
        )
        with st.container(key="labelled-encoding", width="content"):
            st.selectbox(
                "Encoding", ENCODINGS, index=None, placeholder="as found", width=240, **box
            )
    if chosen.sheet or any("--sheet" in message for message in messages):
        box = controls.bound("splicing-sheet", chosen.sheet, partial(keep, saved.SHEET))
        with st.container(key="labelled-sheet", width="content"):
            st.text_input("Sheet", max_chars=_LONGEST_NAME, width=240, **box)


def _rows(files: Files | None, opened: Opened) -> Iterator[_Row]:
    """The files that are not used come first, and indexes last."""
    uses = opened.study.files if opened.study else ()
    used = {use.name for use in uses}
    unused = {each.file for each in opened.study.design.left_out} if opened.study else set()
    if files:
        for name in files.contents:
            if name not in used:
                title = "left out" if name in opened.refused or name in unused else ""
                yield _Row(name, files.role_of.get(name), title)
    for use in sorted(uses, key=lambda use: use.role == "indexes"):
        title = "" if use.title == ROLES[use.role] else use.title
        for place, sample in enumerate(use.samples or [None]):
            yield _Row(use.name, use.role, title, sample, is_first=place == 0)


def _page_of(rows: list[_Row]) -> list[_Row]:
    if len(rows) <= _ROWS_A_PAGE:
        return rows
    pages = math.ceil(len(rows) / _ROWS_A_PAGE)
    with st.container(key="labelled-inputs-page", width="content"):
        label = f"Page, of {pages} for {counted(len(rows), 'row')}"
        page = controls.number(label, "splicing.inputs_page", 1, least=1, most=pages, width=300)
    first, *rest = rows[(page - 1) * _ROWS_A_PAGE : page * _ROWS_A_PAGE]
    return [first._replace(is_first=True), *rest]


def _role_box(files: Files | None, row: _Row, place: int) -> None:
    def correct(role: str | None) -> None:
        if files and role:
            page_state().correct_role(files, row.file, role)

    st.selectbox(
        f"Role of {plain(row.file)}",
        list(ROLES),
        index=None if row.role is None else 0,
        format_func=ROLES.__getitem__,
        placeholder="unknown",
        disabled=files is None,
        label_visibility="collapsed",
        **controls.bound(f"splicing-role-{place}", row.role, correct),
    )


def _name_box(read_as: str, sample: str, place: int) -> None:
    """``read_as`` is the name that the file gives the sample."""
    options = state.current().options

    def rename(text: str) -> None:
        chosen = SavedFigure.of(options)
        new_name = text.strip()
        saved.store(options, saved.NAMES, chosen.names | {read_as: new_name})
        if sample in chosen.groups:
            # A sample keeps its group under its new name, unless that name has one already.
            saved.store(options, saved.GROUPS, {new_name: chosen.groups[sample]} | chosen.groups)

    st.text_input(
        plain(f"Sample of {read_as}"),
        max_chars=_LONGEST_NAME,
        label_visibility="collapsed",
        **controls.bound(f"splicing-{saved.NAMES}-{place}", sample, rename),
    )


def _group_box(read_as: str, sample: str, group: str, place: int) -> None:
    options = state.current().options

    def regroup(text: str) -> None:
        saved.store(options, saved.GROUPS, SavedFigure.of(options).groups | {sample: text.strip()})

    st.text_input(
        plain(f"Group of {read_as}"),
        max_chars=_LONGEST_NAME,
        placeholder="no group",
        label_visibility="collapsed",
        **controls.bound(f"splicing-{saved.GROUPS}-{place}", group, regroup),
    )


def _column_box(study: Study) -> None:
    """The choice of the column of the table of groups. Typed groups match none."""
    options = state.current().options
    chosen = SavedFigure.of(options)
    samples = chosen.samples_in(study)
    groups = chosen.groups_in(study)

    def groups_by(column: str) -> dict[str, str]:
        given = study.group_columns[column]
        return {samples[name]: given.get(read, "") for name, read in study.sample_of.items()}

    def is_shown(column: str) -> bool:
        return all(groups.get(name, "") == group for name, group in groups_by(column).items())

    def choose(column: str | None) -> None:
        saved.store(options, saved.GROUPS, groups_by(column) if column else None)

    shown = next(filter(is_shown, study.group_columns), None)
    with st.container(key="labelled-group-by", width="content"):
        st.selectbox(
            "Group by",
            list(study.group_columns),
            index=None,
            placeholder="as typed",
            width=280,
            **controls.bound("splicing-group-by", shown, choose),
        )

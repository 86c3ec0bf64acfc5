"""Reading the chosen files, and saying which of them failed and what was doubtful."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

import streamlit as st

from bubbles.core.errors import BubblesError, InputError
from bubbles.splicing.debruijn.study import SequenceStudy
from bubbles.splicing.figure.saved import SavedFigure
from bubbles.splicing.inputs.opening import Study, open_study
from bubbles.splicing.inputs.roles import Inputs
from bubbles.splicing.options import EventOptions
from bubbles.ui import jobs, requests, state
from bubbles.ui.option_words import for_splicing
from bubbles.ui.pages.splicing.files import Files, sample
from bubbles.ui.pages.splicing.state import page_state
from bubbles.ui.text import plain

# A whole annotation is listed in this time, and its first figure should follow without a pause.
_PATIENCE_SECONDS = 5
# A genome and an annotation of this size together are checked as soon as they are opened.
_SMALL_BYTES = 2**22
_ON_GROUPS = re.compile("--group-by|ha(?:s|ve) no group")
_NOTE_PIXELS = 26
_MOST_NOTES_IN_VIEW = 3


class Opened(NamedTuple):
    #: Of the files that could be read. None if those make no study.
    study: Study | None
    #: The message about each file that could not.
    refused: dict[str, str]


def opened(files: Files | None, options: EventOptions) -> Opened:
    """Shows the progress, or what was refused. None stands for the graph that is open."""
    if files is None:
        session = state.current()
        study = jobs.run("Reading the graph", SequenceStudy, session.graph, session.name, options)
        return Opened(study, {})
    with st.spinner("Reading the files…"):
        found = _read_undamaged(files, options) or Opened(None, {})
    visitor = page_state()
    if files is visitor.own:
        visitor.refused = found.refused
    if found.study:
        visitor.readable = files, options
    for message in dict.fromkeys(found.refused.values()):
        message = for_splicing(message)
        st.error(plain(f"{message} The file is left out." if found.study else message))
    return found


def last_readable(failing: Files | None) -> Study:
    """What stays on view if other files cannot be read."""
    files, options = page_state().readable or (sample(), EventOptions())
    if files is failing:
        requests.end_page()
    st.caption("Meanwhile, this is the data that you had before.")
    found = _read_undamaged(files, options)
    if found is None or found.study is None:
        requests.end_page()
    return found.study


def leave_out_damaged(error: BubblesError) -> None:
    """Indexed alignments are read gene by gene, so they can fail long after they were opened."""
    visitor = page_state()
    if visitor.readable is None or not isinstance(error, InputError):
        return
    files, _ = visitor.readable
    if error.file is None or files.role_of.get(error.file) != "alignments":
        return
    content = files.contents[error.file]
    if content not in visitor.damaged:
        visitor.damaged[content] = str(error)
        st.rerun()


def adjusted(
    study: Study, options: EventOptions, groups: Mapping[str, str], names: Mapping[str, str]
) -> Study:
    """The study with these options, groups and names of samples. Its files are not read again."""
    if (options, groups, names) == (study.options, study.samples.group_of, study.sample_of):
        return study
    # The order of the groups is that of a figure's rows, so it belongs in the key.
    key = study, options, tuple(groups.items()), tuple(names.items())
    adjust: Callable[..., Study] = study.adjusted
    return jobs.require(
        "Applying the options", adjust, options, groups, names, cache_key=key, budgeted=False
    )


def show_notes(notes: Sequence[str]) -> int:
    """Gives the pixels that they take. Those on the files' groups go once the user sets groups."""
    if SavedFigure.of(state.current().options).groups:
        notes = [note for note in notes if not _ON_GROUPS.search(note)]
    if not notes:
        return 0
    height = _NOTE_PIXELS * min(len(notes), _MOST_NOTES_IN_VIEW)
    scrolls = len(notes) > _MOST_NOTES_IN_VIEW
    with st.container(gap="xxsmall", height=height if scrolls else "content", border=False):
        for note in notes:
            st.caption(f"**Note:** {plain(for_splicing(note))}")
    return height + 6


def end_in_page_words(error: BubblesError) -> None:
    st.error(plain(for_splicing(str(error))))
    requests.end_page()


def _read_undamaged(files: Files, options: EventOptions) -> Opened | None:
    """None while a job is still reading."""
    known = page_state().damaged
    damaged = {name: known[each] for name, each in files.contents.items() if each in known}
    if not damaged:
        return _read(files, options)
    found = _read(files.without(damaged), options)
    if found is None:
        return None
    return found._replace(refused=damaged | found.refused)


def _read(files: Files, options: EventOptions) -> Opened | None:
    """The annotation is read by itself, and not again when other files join it."""
    annotation_alone = None
    if files.annotation:
        own = EventOptions(join_overlapping=options.join_overlapping, encoding=options.encoding)
        found = _read(files.annotation, own)
        if found is None or found.study is None:
            return found
        annotation_alone = found.study
    return jobs.run(
        "Reading the files",
        _open,
        files,
        options,
        annotation_alone,
        cache_key=(files.digest, options),
        budgeted=False,
        patience=_PATIENCE_SECONDS,
    )


def _open(files: Files, options: EventOptions, annotation_alone: Study | None) -> Opened:
    """Leaves out each file that fails, for as long as the rest is of the same kind."""
    refused: dict[str, str] = {}
    rest = files
    while True:
        try:
            inputs = rest.inputs(options.reading)
            study = open_study(inputs, options, annotation_alone, on_demand=True)
            _check_small_genome(study, inputs)
            return Opened(study, refused)
        except BubblesError as error:
            named = error.file if isinstance(error, InputError) else None
            if named is None or named not in rest.contents:
                suspects = rest.latest or rest.contents
                return Opened(None, refused | dict.fromkeys(suspects, str(error)))
            refused[named] = str(error)
        rest = files.without(refused)
        if rest.kind is None or rest.kind != files.kind:
            return Opened(None, refused)


def _check_small_genome(study: Study, inputs: Inputs) -> None:
    """Read it now, so that its faults show at once. A large one waits until it is needed."""
    if study.kind == "annotation" and study.has_genome:
        size = sum(source.size for source in (*inputs.sequences, *inputs.annotations))
        if size <= _SMALL_BYTES:
            _ = study.genome

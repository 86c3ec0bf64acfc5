"""One visitor's files on the Splicing page, and what a change of them does to its options."""

from __future__ import annotations

from collections.abc import Container, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import chain, count
from pathlib import Path

import streamlit as st

from bubbles import formats
from bubbles.core import limits
from bubbles.core.errors import BubblesError
from bubbles.formats import workspace
from bubbles.formats.annotations.genes import Gene
from bubbles.formats.workspace.view import Option
from bubbles.splicing.figure import saved
from bubbles.splicing.options import EventOptions
from bubbles.ui import server, state
from bubbles.ui.pages.splicing import files
from bubbles.ui.pages.splicing.files import Content, Files, VisitorFolder
from bubbles.ui.text import plain

# The choices of data beside the samples.
OWN = "Your files"
GIVEN = "Files of this server"
GRAPH = "The open graph"
# The names of the page's options. Those that a figure keeps are in ``saved``.
DATA = "splicing.data"
GENE = "splicing.gene"
SEARCH = "splicing.search"
LIST = "splicing.list"
PANEL = "splicing.panel"
VIEW = "splicing.view"
TYPES = "splicing.types"
KINDS_OPTION = "splicing.kinds"
SUPPORT = "splicing.support"
MIN_COUNT = "splicing.min_count"
# The values of VIEW.
EVENTS = "Events"
INPUTS = "Inputs"
LESSON = "k-mers"
# The values of PANEL that draw no event.
WHOLE_GENE = "Gene"
REGION = "Region"
# The values of GENE that stand for many genes: all their events, and each one's best.
ALL = "all"
RANKED = "ranked"
_FILTERS = SEARCH, TYPES, KINDS_OPTION, SUPPORT, MIN_COUNT, LIST
_CORRECTIONS = (
    saved.GROUPS,
    saved.NAMES,
    saved.SAMPLES,
    saved.ENCODING,
    saved.SHEET,
    saved.CONTRAST,
    saved.PAIRED_BY,
    saved.NUMBER_BY,
    saved.choice_option("rows"),
)


@dataclass
class SplicingState:
    """It outlives the uploader, which forgets its files at a change of page, and the open graph."""

    own: Files = field(default_factory=Files)
    #: The last files that could be read, and how. They stay on view while others fail.
    readable: tuple[Files, EventOptions] | None = None
    #: The files that the last fresh start took the place of.
    replaced: Files | None = None
    #: Why some of ``own`` could not be read, by name. The next upload drops them.
    refused: dict[str, str] = field(default_factory=dict)
    #: The message about each file of alignments whose damage showed only when a gene was read.
    damaged: dict[Content, str] = field(default_factory=dict)
    #: How many uploads have arrived. It gives each a new uploader.
    uploads: int = 0
    #: Where uploaded alignments lie.
    folder: VisitorFolder | None = None

    def add(self, uploads: Sequence[tuple[str, bytes]]) -> None:
        """Take in files by name. One that holds a figure's saved choices only sets those."""
        contents: dict[str, bytes] = {}
        choices: dict[str, Option] = {}
        for name, data in uploads:
            if found := _saved_choices(name, data):
                choices = found
                st.toast(f"The choices in {plain(name)} are set.")
            else:
                contents[_unused_name(name, contents)] = data
        if contents:
            self._join(Files(contents))
        if choices:
            options = state.current().options
            for old in splicing_options(options):
                del options[old]
            options |= choices

    def _join(self, added: Files) -> None:
        """Files join what is there, or start afresh if they cannot be read with it."""
        given = files.of_server()
        is_for_given = data_choice() == GIVEN and (given.kind is None or added.can_join(given))
        old = given if is_for_given else self._without_refused()
        starts_afresh = old.kind is not None and not added.can_join(old)
        kept = Files() if starts_afresh else old
        try:
            size = kept.without(added.contents).uploaded_bytes + added.uploaded_bytes
            limits.UPLOAD_BYTES.check(size, "the size of all files")
            contents = self._stored(added)
        except (BubblesError, OSError) as error:
            st.toast(plain(error))
            return
        if starts_afresh:
            self.replaced = old
        self._hold(kept.joined(contents))
        if starts_afresh or old.kind != "genes":
            forget_filters()
        if starts_afresh:
            _forget_choices()

    def remove(self, *names: str) -> None:
        rest = self.own.without(names)
        if rest.contents:
            self._hold(rest)
            return
        if self.replaced and self.refused:
            # The files that failed are gone, so those that they replaced come back.
            self._hold(self.replaced)
        else:
            self._hold(rest)
            self.readable = None
        self.replaced = None
        self._tidy()
        choose(OWN)

    def correct_role(self, shown: Files, name: str, role: str) -> None:
        """Whatever files are ``shown``, the corrected ones become the visitor's own."""
        self._hold(shown.with_role(name, role))

    def _hold(self, own: Files) -> None:
        self.own = own
        self.refused = {}
        options = state.current().options
        options[DATA] = OWN
        saved.store(options, saved.SAMPLES, None)  # Other files hold other samples.
        self._tidy()

    def _without_refused(self) -> Files:
        """Counts and alignments that only wait for their annotation stay."""
        waiting = []
        if self.own.kind is None:
            waiting = [name for name, role in self.own.role_of.items() if role != "tables"]
        rest = self.own.without(self.refused.keys() - waiting)
        if self.replaced and self.refused and not rest.contents:
            return self.replaced
        return rest

    def _stored(self, added: Files) -> dict[str, Content]:
        """Alignments go to disk, since pysam reads only files."""
        contents = dict(added.contents)
        for name in *added.named_as("alignments"), *added.named_as("indexes"):
            if self.folder is None or not self.folder.path.exists():
                self.folder = VisitorFolder()
            if isinstance(data := contents[name], bytes):
                contents[name] = self.folder.keep(data)
        return contents

    def _tidy(self) -> None:
        """Delete the uploaded alignments that no set of files needs."""
        if self.folder is None:
            return
        in_use = [self.own]
        if self.replaced:
            in_use.append(self.replaced)
        if self.readable:
            in_use.append(self.readable[0])
        contents = (content for each in in_use for content in each.contents.values())
        self.folder.keep_only({content for content in contents if isinstance(content, Path)})


def page_state() -> SplicingState:
    return state.visit_state(SplicingState)


def data_choices() -> dict[str, Files | None]:
    """None stands for the graph that the other pages show."""
    choices: dict[str, Files | None] = {}
    if server.SPLICING_FILES:
        choices[GIVEN] = files.of_server()
    choices |= {title: files.sample(title) for title in files.SAMPLES}
    if page_state().own.contents:
        choices[OWN] = page_state().own
    if "sequence" in state.current().graph.vertex_data:
        choices[GRAPH] = None
    return choices


def data_choice() -> str:
    choices = data_choices()
    chosen = state.current().options.get(DATA)
    if isinstance(chosen, str) and chosen in choices:
        return chosen
    return OWN if OWN in choices else next(iter(choices))


def choose(choice: str) -> None:
    """Turn to other data, where the old search, selection and groups mean nothing."""
    forget_filters()
    _forget_choices()
    state.current().options[DATA] = choice


def current_view() -> str:
    view = state.current().options.get(VIEW)
    return str(view) if view in (INPUTS, LESSON) else EVENTS


def gene_key(gene: Gene) -> str:
    """The value of ``GENE`` that stands for this gene."""
    return f"{gene.id} {gene.chromosome} {gene.strand}"


def choose_event(listed: str, gene: Gene, event_id: str) -> None:
    """``listed`` is the value of ``GENE`` on view. It stays, whatever the ranking says later."""
    options = state.current().options
    options[saved.EVENT] = event_id
    options[GENE] = listed if listed in (ALL, RANKED) else gene_key(gene)
    if options.get(PANEL) in (WHOLE_GENE, REGION):
        del options[PANEL]  # These would not show the event.


def forget_filters() -> None:
    for name in _FILTERS:
        state.current().options.pop(name, None)


def _forget_choices() -> None:
    for name in GENE, saved.EVENT, *_CORRECTIONS:
        saved.store(state.current().options, name, None)


def _unused_name(name: str, taken: Container[str]) -> str:
    """Tools give each sample's file one name, and a browser does not say from which folder.

    >>> _unused_name("quant.sf", {"quant.sf"})
    '2/quant.sf'
    """
    names = chain([name], (f"{number}/{name}" for number in count(2)))
    return next(each for each in names if each not in taken)


def _saved_choices(name: str, data: bytes) -> dict[str, Option]:
    """The page's options in a workspace. One of a de Bruijn graph is data, and has none."""
    if workspace.FORMAT.encode() in data[:200]:
        with suppress(BubblesError):  # It then joins the other files, and fails with its message.
            reading = formats.read_bytes(data, name)
            if reading.report.view and "sequence" not in reading.graph.vertex_data:
                return splicing_options(reading.report.view.options)
    return {}


def splicing_options(options: Mapping[str, Option]) -> dict[str, Option]:
    """Those of this page, but for the choice of data, which differs from visitor to visitor."""
    return {
        name: value
        for name, value in options.items()
        if name.startswith("splicing.") and name != DATA
    }

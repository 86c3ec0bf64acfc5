"""What the Splicing page looks at: a sample, the user's files, or the graph that is open."""

from __future__ import annotations

import hashlib
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cache, cached_property

import streamlit as st

from bubbles.biology.inputs import Inputs
from bubbles.biology.options import EventOptions
from bubbles.core import limits
from bubbles.core.errors import BubblesError
from bubbles.formats.source import Source
from bubbles.ui import samples, server, state
from bubbles.ui.text import plain
from bubbles.ui.widgets import bound

OWN, GIVEN, GRAPH = "Your files", "Files of this server", "The open graph"
_SAMPLES = {
    "Simulated genes": ("genes.gtf", "junction_counts.tsv", "groups.tsv", "genome.fa"),
    "Simulated reads": ("brain.fa", "liver.fa"),
}
_PASTED = "pasted.fa"


@dataclass(frozen=True, eq=False)
class Files:
    contents: dict[str, bytes] = field(default_factory=dict)

    @cached_property
    def digest(self) -> str:
        """Keys the cache of results."""
        parts = [(name, hashlib.sha256(data).digest()) for name, data in self.contents.items()]
        return hashlib.sha256(repr(parts).encode()).hexdigest()

    def inputs(self) -> Inputs:
        contents = self.contents
        return Inputs.of(
            [Source.from_bytes(d, name, None, contents) for name, d in contents.items()]
        )

    @cached_property
    def kind(self) -> str | None:
        """``genes``, ``graph`` or ``reads``: what the events would come from."""
        with suppress(BubblesError):  # Reading the files will say what is wrong.
            inputs = self.inputs()
            kinds = {"genes": inputs.annotations, "graph": inputs.graphs, "reads": inputs.sequences}
            return next((kind for kind, sources in kinds.items() if sources), None)
        return None

    @cached_property
    def annotation(self) -> Files | None:
        """The annotation by itself, if there is one among several files."""
        if self.kind != "genes" or len(self.contents) == 1:
            return None
        name = self.inputs().annotations[0].name
        return Files({name: self.contents[name]})

    def can_join(self, others: Files) -> bool:
        """Reads go with reads. With an annotation, a single file of sequences is its genome."""
        if self.kind != "reads":
            return self.kind is None
        return others.kind == "reads" or (
            others.kind == "genes" and len(self.inputs().sequences) == 1
        )


@dataclass
class SplicingState:
    """One user's files. It outlives the uploader, which forgets them at a change of page."""

    own: Files = field(default_factory=Files)
    #: The last files that could be read, and how. They stay on view while others fail.
    readable: tuple[Files, EventOptions] | None = None
    #: The groups that the user has typed, by sample.
    groups: dict[str, str] = field(default_factory=dict)
    #: The files that the last fresh start took the place of.
    replaced: Files | None = None
    uploads: int = 0

    def add(self, contents: dict[str, bytes]) -> None:
        """Files join what is there, or start afresh if they cannot be read with it."""
        if self.own.kind and not Files(contents).can_join(self.own):
            self.replaced, self.own, self.groups = self.own, Files(), {}
        is_same_annotation = self.own.kind == "genes"
        contents = self.own.contents | contents
        try:
            limits.UPLOAD_BYTES.check(sum(map(len, contents.values())), "the size of all files")
        except BubblesError as error:
            st.toast(plain(error))
            return
        self.own = Files(contents)
        if not is_same_annotation or state.current().options.get("splicing.data") != OWN:
            choose(OWN)

    def remove(self, *names: str) -> None:
        self.own = Files({n: data for n, data in self.own.contents.items() if n not in names})
        if not self.own.contents and self.readable and self.readable[0] is self.replaced:
            self.own = self.readable[0]
        choose(OWN)


def page_state() -> SplicingState:
    return st.session_state.setdefault("splicing-state", SplicingState())


def choose(choice: str) -> None:
    """Turn to other data, where the old search and selection mean nothing."""
    options = state.current().options
    for name in ("search", "gene", "event", "types", "support", "min_count"):
        options.pop(f"splicing.{name}", None)
    options["splicing.data"] = choice


def data_box() -> Files | None:
    """Choose the data. None stands for the graph that the other pages show."""
    session = state.current()
    choices: dict[str, Files | None] = {GIVEN: _given()} if server.OTHER_FILES else {}
    choices |= {title: sample(title) for title in _SAMPLES}
    if page_state().own.contents:
        choices[OWN] = page_state().own
    if "sequence" in session.graph.vertex_data:
        choices[GRAPH] = None
    saved = session.options.get("splicing.data")
    choice = saved if isinstance(saved, str) and saved in choices else next(iter(choices))
    st.selectbox(
        "Data",
        list(choices),
        label_visibility="collapsed",
        width=185,
        **bound("splicing-data", choice, choose),
    )
    return choices[choice]


def files_menu() -> None:
    own = page_state()
    key = f"splicing-upload-{own.uploads}"

    def uploaded() -> None:
        own.uploads += 1  # A new key empties the uploader.
        if added := {file.name: file.getvalue() for file in st.session_state[key]}:
            own.add(added)

    def pasted() -> None:
        own.own = Files()
        own.add({_PASTED: st.session_state["splicing-pasted"].encode(errors="replace")})
        # What someone pastes is seldom there twice.
        state.current().options["splicing.min_count"] = 1

    with st.popover("Files"):
        st.file_uploader(
            "An annotation (GTF, GFF3, BED12) with junction counts, groups and a genome; "
            "or reads (FASTA, FASTQ); or a de Bruijn graph",
            accept_multiple_files=True,
            key=key,
            on_change=uploaded,
        )
        for place, name in enumerate(own.own.contents):
            with st.container(horizontal=True, vertical_alignment="center"):
                st.markdown(plain(name), width="stretch")
                key_of_button = f"splicing-remove-{place}"
                st.button(
                    "Remove", key_of_button, on_click=own.remove, args=[name], type="tertiary"
                )
        if len(own.own.contents) > 1:
            st.button("Remove all", on_click=own.remove, args=list(own.own.contents))
        with st.form("splicing-paste", border=False):
            st.text_area("Or paste sequences, as FASTA or one to a line", key="splicing-pasted")
            st.form_submit_button("Use these sequences", on_click=pasted)


@cache
def sample(title: str = next(iter(_SAMPLES))) -> Files:
    folder = samples.FOLDER / "splicing"
    return Files({name: (folder / name).read_bytes() for name in _SAMPLES[title]})


@cache
def _given() -> Files:
    others = server.OTHER_FILES.items()
    return Files({name: data for name, (kind, data) in others if kind != "workspace"})

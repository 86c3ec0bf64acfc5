"""The k-mer lesson: type a few sequences, slide k, and watch the bubble form."""

from __future__ import annotations

from functools import partial

import streamlit as st

from bubbles.core.words import counted
from bubbles.formats.reads import sequences
from bubbles.formats.source import Source
from bubbles.splicing.debruijn.lesson import MOST_BUBBLES, KmerGraph, kmer_lesson
from bubbles.splicing.figure.kmers import kmer_scene, unitig_scene
from bubbles.ui import jobs, state
from bubbles.ui.components import fill
from bubbles.ui.text import plain
from bubbles.ui.widgets import controls
from bubbles.ui.widgets.picture import picture

_EXAMPLES = {
    "SNP": "ATGGCATTCAG\nATGGCGTTCAG",
    "Skipped exon": "ATGGCTACTTCAG\nATGGCTTCAG",
    "SNP in a skipped exon": "ATGGCTACGAGATTCCA\nATGGCTACAAGATTCCA\nATGGTCCA",
    "Repeat": "ATGCAGTGCTAACGGATC\nATGCAGTGCTACCGGATC",
}
_SEQUENCES = "splicing.sequences"
_K = "splicing.lesson_k"
_LEAST_K = 2
_MOST_K = 12
_FIRST_K = 4
#: The pixels of the row of controls above the two pictures.
_CONTROLS_HEIGHT = 128


def show() -> None:
    options = state.current().options
    text = _typed_sequences()
    k = options.get(_K)
    if type(k) is not int or not _LEAST_K <= k <= _MOST_K:
        k = _FIRST_K
    typed, slider, said = st.columns([3, 3, 4])
    box = controls.bound("kmer-sequences", text, partial(options.__setitem__, _SEQUENCES))
    typed.text_area("Sequences, one to a line", height=108, max_chars=400, **box)
    box = controls.bound("kmer-k", k, partial(options.__setitem__, _K))
    slider.slider("k", _LEAST_K, _MOST_K, **box)
    lesson = jobs.require("Building the graph", _lesson, text, k)
    said.markdown(plain(_story(lesson)))
    picture(
        kmer_scene(lesson),
        "k-mers",
        title="k-mers",
        hint="An arc joins two that overlap by k − 1 bases",
        height=fill(_CONTROLS_HEIGHT, 0.56, least=220),
    )
    picture(
        unitig_scene(lesson),
        "unitigs",
        title="Unitigs",
        hint="Each stretch without a branch becomes one vertex",
        height=fill(_CONTROLS_HEIGHT, 0.44, least=180),
    )


def example_box() -> None:
    text = _typed_sequences()
    shown = next((name for name, example in _EXAMPLES.items() if example == text), None)

    def choose(name: str | None) -> None:
        if name:
            state.current().options[_SEQUENCES] = _EXAMPLES[name]

    box = controls.bound("kmer-example", shown, choose)
    st.pills("Examples", list(_EXAMPLES), label_visibility="collapsed", **box)


def _typed_sequences() -> str:
    return str(state.current().options.get(_SEQUENCES) or _EXAMPLES["SNP"])


def _lesson(text: str, k: int) -> KmerGraph:
    source = Source.from_bytes(text.encode(errors="replace"), "Sequences")
    return kmer_lesson([bases for _, bases in sequences(source)], k)


def _story(lesson: KmerGraph) -> str:
    k = lesson.k
    if not lesson.graph.vertex_count:
        return f"No sequence is {k} bases long, so there is no k-mer. Lower k."
    if lesson.bubbles:
        story = _first_bubble_words(lesson)
    elif len(set(lesson.sequences)) == 1:
        story = "No bubble: that takes two sequences that differ."
    else:
        story = (
            f"No bubble: the sequences must share {k} bases before a difference, and {k} after it. "
            "Lower k, or lengthen them."
        )
    if lesson.repeated:
        story += f" {lesson.repeated} stands twice in one sequence, which makes a cycle. Raise k."
    return story


def _first_bubble_words(lesson: KmerGraph) -> str:
    count = len(lesson.bubbles)
    number = f"{count} bubbles or more" if count == MOST_BUBBLES else counted(count, "bubble")
    subject = "In the first, the paths" if count > 1 else "The paths"
    longer, shorter = sorted(lesson.bubbles[0].legs, key=len, reverse=True)
    source = lesson.spell(longer[:1])
    target = lesson.spell(longer[-1:])
    return (
        f"{number}. {subject} part after {source} and meet at {target}, "
        f"with {len(longer) - 2} and {len(shorter) - 2} k-mers between. "
        "A changed base lies in k k-mers, and a new joint in up to k − 1."
    )

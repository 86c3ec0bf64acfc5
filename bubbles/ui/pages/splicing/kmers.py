"""The k-mer lesson: type a few sequences, slide k, and watch the bubble form."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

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
_LEAST_K, _MOST_K, _FIRST_K = 2, 12, 4
_CONTROLS = 118


def show() -> None:
    options = state.current().options
    text = str(options.get("splicing.sequences") or _EXAMPLES["SNP"])
    saved = options.get("splicing.lesson_k")
    k = saved if type(saved) is int and _LEAST_K <= saved <= _MOST_K else _FIRST_K

    def saver(name: str) -> Callable[[Any], None]:
        return lambda value: options.update({name: value})

    typed, slider, said = st.columns([3, 3, 4])
    box = controls.bound("kmer-sequences", text, saver("splicing.sequences"))
    typed.text_area("Sequences, one to a line", height=108, max_chars=400, **box)
    slider.slider("k", _LEAST_K, _MOST_K, **controls.bound("kmer-k", k, saver("splicing.lesson_k")))
    lesson = jobs.require("Building the graph", _lesson, text, k)
    said.markdown(plain(_story(lesson)))
    hint = "An arc joins two that overlap by k − 1 bases"
    picture(
        kmer_scene(lesson),
        "k-mers",
        title="k-mers",
        hint=hint,
        height=fill(_CONTROLS + 10, 0.56, 220),
    )
    hint = "Each stretch without a branch becomes one vertex"
    picture(
        unitig_scene(lesson),
        "unitigs",
        title="Unitigs",
        hint=hint,
        height=fill(_CONTROLS + 10, 0.44, 180),
    )


def example_box() -> None:
    options = state.current().options
    text = options.get("splicing.sequences") or _EXAMPLES["SNP"]
    shown = next((name for name, example in _EXAMPLES.items() if example == text), None)

    def choose(name: str | None) -> None:
        if name:
            options["splicing.sequences"] = _EXAMPLES[name]

    box = controls.bound("kmer-example", shown, choose)
    st.pills("Examples", list(_EXAMPLES), label_visibility="collapsed", **box)


def _lesson(text: str, k: int) -> KmerGraph:
    source = Source.from_bytes(text.encode(errors="replace"), "Sequences")
    return kmer_lesson([bases for _, bases in sequences(source)], k)


def _story(lesson: KmerGraph) -> str:
    k, count = lesson.k, len(lesson.bubbles)
    if not lesson.graph.vertex_count:
        return f"No sequence is {k} bases long, so there is no k-mer. Lower k."
    if count:
        legs = sorted(lesson.bubbles[0].legs, key=len, reverse=True)
        inside = " and ".join(str(len(leg) - 2) for leg in legs)
        number = (
            f"{MOST_BUBBLES} bubbles or more" if count == MOST_BUBBLES else counted(count, "bubble")
        )
        story = (
            f"{number}. {'In the first, the' if count > 1 else 'The'} paths part after "
            f"{lesson.spell(legs[0][:1])} and meet at {lesson.spell(legs[0][-1:])}, with {inside} "
            "k-mers between. A changed base lies in k k-mers, and a new joint in up to k − 1."
        )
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

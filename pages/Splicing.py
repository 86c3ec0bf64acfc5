"""Splicing and variant events, from an annotation or from reads."""

import streamlit as st

from bubbles.biology.splicing.study import AnnotationStudy
from bubbles.ui import frame, widgets
from bubbles.ui.pages.splicing import event_list, files, genes, kmers, sequences, settings
from bubbles.ui.pages.splicing.figure import load_style
from bubbles.ui.text import plain

ABOUT = """An **event** is a bubble whose two legs are two **forms** of a transcript. In a gene's
**splice graph**, vertices are the edges of exons, and arcs are exons and introns. Without a
reference, the bubble lies in a **de Bruijn graph** of the reads' k-mers. **PSI**, percent spliced
in, is the share of the blue form, and **ΔPSI** its range over the groups. **Support** counts the
reads of both forms in all samples."""
NOTE_HEIGHT = 32

frame.enter()
load_style()
with frame.toolbar("Splicing", ABOUT, graph=False):
    view = widgets.switch("View", "splicing.view", ["Events", "k-mers"])
    if view == "k-mers":
        kmers.example_box()
    else:
        data = files.data_box()
        files.files_menu()
        options_menu = st.popover("Options")
        finders = st.container(horizontal=True, vertical_alignment="center", key="splicing-finders")

if view == "k-mers":
    kmers.show()
else:
    with options_menu:
        reading = settings.kmer_options(data)
    study = settings.opened(data, reading)
    with options_menu:
        options, groups = settings.search_options(study)
    study = settings.adjusted(study, options, groups)
    with finders:
        selection = settings.filter_menu(study, settings.search_box(study))
    for note in study.notes:
        st.caption(f"**Note:** {plain(note)}")
    reserved = NOTE_HEIGHT * len(study.notes)
    events, is_complete = (
        genes.show(study, selection, reserved)
        if isinstance(study, AnnotationStudy)
        else sequences.show(study, selection, reserved)
    )
    with finders:
        event_list.export_menu(study, events, is_complete)

"""The Events view of a study that has been read: its search, its list and its figure."""

from __future__ import annotations

from bubbles.splicing.inputs.opening import Study
from bubbles.splicing.options import EventOptions
from bubbles.ui import jobs
from bubbles.ui.chrome import Slot
from bubbles.ui.pages.splicing import event_list, genes, opening, sequences, settings


def show(study: Study, options: EventOptions, finders: Slot, reserved: int) -> None:
    """``finders`` takes the search box and menus. ``reserved`` pixels of the window are taken."""
    study = settings.as_chosen(study, options)
    with finders:
        selection = settings.filter_menu(study, settings.search_box(study))
    with jobs.on_failure(opening.leave_out_damaged):
        events, is_complete = (
            genes.show(study, selection, reserved)
            if study.kind == "annotation"
            else sequences.show(study, selection, reserved)
        )
    with finders:
        event_list.export_menu(study, events, is_complete)

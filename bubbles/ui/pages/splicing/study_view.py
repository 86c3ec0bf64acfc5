"""The Events view of a study that has been read: its search, its list and its figure."""

from __future__ import annotations

from bubbles.splicing.inputs.opening import Study
from bubbles.splicing.options import EventOptions
from bubbles.ui import jobs
from bubbles.ui.chrome import Slot
from bubbles.ui.pages.splicing import genes, opening, sequences, settings


def show(
    study: Study, options: EventOptions, finders: Slot, menus: settings.Menus, reserved: int
) -> None:
    """``finders`` takes the search and the contrast. ``reserved`` pixels of height are taken."""
    study = settings.as_chosen(study, options)
    with finders:
        search = settings.search_box(study)
        settings.contrast_box(study)
    with menus.filter:
        selection = settings.filter_menu(study, search)
    study = settings.paired(study)
    with jobs.on_failure(opening.leave_out_damaged):
        if study.kind == "annotation":
            genes.show(study, selection, menus, reserved)
        else:
            menus.choices.caption("The figure of a de Bruijn graph's event has no choices here.")
            sequences.show(study, selection, reserved)

"""The events of either kind of study as records, as rows of a table, and as lines."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import Any

from bubbles.splicing.inputs.opening import Study
from bubbles.splicing.statistics.inclusion import UNKNOWN


def record(study: Study, event: Any) -> dict[str, Any]:
    """For JSON. An unknown PSI is null."""
    fields = study.fields(event) | event.inclusion.fields()
    for name in [*study.last_columns, "reported"]:
        if name in fields:
            fields[name] = fields.pop(name)  # As in a table, these come last.
    return fields


def row(study: Study, event: Any, unknown: str | None = UNKNOWN) -> dict[str, Any]:
    """At least the cells under ``study.columns``."""
    return study.cells(event) | event.inclusion.cells(unknown)


def lines(study: Study, events: Iterable[Any], format: str) -> Iterator[str]:
    """As ``bed`` or ``fasta``."""
    if study.kind == "annotation":
        from bubbles.splicing.genes import exports

        if format == "bed":
            return exports.bed_lines(events)
        return exports.fasta_lines(study, events)
    from bubbles.splicing.debruijn.events import bed_lines, fasta_lines

    return bed_lines(events) if format == "bed" else fasta_lines(events)

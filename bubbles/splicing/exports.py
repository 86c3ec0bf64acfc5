"""The events of either kind of study as records, as rows of a table, and as lines."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import Any

from bubbles.splicing.inputs.opening import Study
from bubbles.splicing.statistics.inclusion import UNKNOWN, rounded_probability
from bubbles.splicing.statistics.sentences import change_words

#: These end a list with one event for each gene.
GENE_COLUMNS = ("gene_p_value", "gene_q_value")


def record(study: Study, event: Any) -> dict[str, Any]:
    """For JSON. An unknown PSI is null."""
    fields = study.fields(event) | event.inclusion.fields() | _summary(study, event, None)
    for name in [*study.last_columns, "reported", *study.samples.columns_in_words, *GENE_COLUMNS]:
        if name in fields:
            fields[name] = fields.pop(name)  # As in a table, these come last.
    return fields


def row(study: Study, event: Any, unknown: str | None = UNKNOWN) -> dict[str, Any]:
    """At least the cells under :func:`columns`."""
    return study.cells(event) | event.inclusion.cells(unknown) | _summary(study, event, unknown)


def _summary(study: Study, event: Any, unknown: str | None) -> dict[str, Any]:
    """The change in words, and the gene's test where the event stands for its gene."""
    if event.inclusion.contrast is None:
        return {}
    delta = event.inclusion.contrast.delta
    if study.kind == "annotation":
        first_name = event.form_names[0]
    else:
        longer, shorter = event.sequences
        first_name = "longer form" if len(longer) > len(shorter) else "first form"
    cells: dict[str, Any] = {
        "change": unknown if delta is None else change_words(first_name, delta)
    }
    if study.kind == "annotation" and event.gene_test:
        cells |= zip(GENE_COLUMNS, map(rounded_probability, event.gene_test), strict=True)
    return cells


def columns(study: Study, by_gene: bool = False) -> list[str]:
    return [*study.columns, *GENE_COLUMNS] if by_gene else study.columns


def lines(study: Study, events: Iterable[Any], format: str) -> Iterator[str]:
    """As ``bed`` or ``fasta``."""
    if study.kind == "annotation":
        from bubbles.splicing.genes import exports

        if format == "bed":
            return exports.bed_lines(events)
        return exports.fasta_lines(study, events)
    from bubbles.splicing.debruijn.events import bed_lines, fasta_lines

    return bed_lines(events) if format == "bed" else fasta_lines(events)

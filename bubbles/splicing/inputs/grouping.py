"""The group of each sample, from the tables that came with the files."""

from __future__ import annotations

from collections.abc import Sequence

from bubbles.core.errors import OptionError
from bubbles.core.words import listed
from bubbles.formats.report import shown
from bubbles.formats.source import Source
from bubbles.formats.tables.data_table import Table
from bubbles.splicing.inputs.design import Design, FileUse, LeftOut
from bubbles.splicing.inputs.groups import is_of_barcodes, names_samples, read_groups
from bubbles.splicing.inputs.plain_tables import check_fits_groups
from bubbles.splicing.inputs.roles import ROLES, Inputs


def grouped(design: Design, inputs: Inputs, column: str | None) -> tuple[Design, list[str]]:
    """The design with the groups that the tables give, and what is worth saying of them."""
    if column is not None and not inputs.tables:
        raise OptionError("--group-by names a column of a table of groups. Give that table.")
    # A row may name a sample, or one of the files' samples that make it up.
    sample_of = design.sample_of([name for use in design.files for name in use.samples])
    sample_of |= {sample: sample for sample in sample_of.values()}
    known = [*sample_of, *(each.name for each in design.left_out if each.kind == "sample")]

    notes = []
    read = []
    groups: dict[str, str] = {}
    columns: dict[str, dict[str, str]] = {}
    for source in inputs.tables:
        if _is_of_single_cells(source, known):
            left_out = LeftOut("file", source.name, source.name)
            design = design._replace(left_out=(*design.left_out, left_out))
            notes.append(
                f"{source.name} lists the barcodes of single cells, and was left out. "
                "A file's reads count as one bulk sample, so give a file for each group of cells."
            )
            continue
        if source.name not in inputs.stated or not known:
            check_fits_groups(source, known)
        table = read_groups(source, known, column)
        for heading, own in table.columns.items():
            used = {sample_of[name]: group for name, group in own.items() if name in sample_of}
            columns.setdefault(heading, {}).update(used)
        for name, group in table.groups.items():
            if name in sample_of and groups.setdefault(sample_of[name], group) != group:
                cause = f"{shown(sample_of[name])} is in two groups"
                raise source.error(cause, "Give it one, in all rows and tables.")
        use = FileUse(source.name, "tables", f"{ROLES['tables']}, by {table.chosen}")
        grouped_by = {**design.grouped_by, source.name: table.chosen}
        design = design._replace(files=(*design.files, use), grouped_by=grouped_by)
        read.append(source.name)

    ungrouped = [sample for sample in dict.fromkeys(sample_of.values()) if sample not in groups]
    if read and ungrouped:
        verb = "has" if len(ungrouped) == 1 else "have"
        notes.append(f"{listed(read)}: {listed(ungrouped)} {verb} no group.")
    return design._replace(groups=groups, group_columns=columns), notes


def _is_of_single_cells(source: Source, samples: Sequence[str]) -> bool:
    table = Table(source)
    return is_of_barcodes(table) and not names_samples(table, samples)

"""The samples of several files: a name of its own for each, and its group."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from os.path import basename, dirname

from bubbles.core.errors import OptionError
from bubbles.core.words import listed
from bubbles.formats.source import Source
from bubbles.splicing.inputs.design import Design, FileUse
from bubbles.splicing.inputs.groups import read_groups
from bubbles.splicing.inputs.roles import ROLES

# Salmon and kallisto give every sample's file this name, in a folder that is named after it.
_FIXED_NAMES = ("quant", "abundance")


def distinct_names(names: list[tuple[str, ...]], files: Sequence[Source]) -> list[tuple[str, ...]]:
    """The samples of each file. Those of one name are told apart by their folders."""
    uses = Counter(name for own in names for name in own)
    taken: set[str] = set()
    renamed = []
    for own, file in zip(names, files, strict=True):
        folder = basename(dirname(file.name))
        new = tuple(_in_folder(name, folder) if uses[name] > 1 else name for name in own)
        if twice := taken.intersection(new):
            cause = f"the sample {min(twice)!r} is also in an earlier file"
            raise file.error(cause, "Give each file once, and each sample a name of its own.")
        taken.update(new)
        renamed.append(new)
    return renamed


def grouped(
    design: Design, tables: Sequence[Source], column: str | None
) -> tuple[Design, list[str]]:
    """The design with the groups that the tables give, and what is worth saying of them."""
    if not tables:
        if column is not None:
            raise OptionError("--group-by names a column of a table of groups. Give that table.")
        return design, []
    sample_of = design.sample_of([name for use in design.files for name in use.samples])
    if not sample_of:
        remedy = (
            "Junction counts need the headings chrom, intron_first and intron_last. "
            "A table of groups needs alignments, counts or reads with it."
        )
        raise tables[0].error("this holds no genes, junction counts or sequences", remedy)
    sample_of |= {sample: sample for sample in sample_of.values()}
    groups: dict[str, str] = {}
    columns: dict[str, dict[str, str]] = {}
    for source in tables:
        table = read_groups(source, list(sample_of), column)
        groups |= {sample_of[name]: group for name, group in table.groups.items()}
        for heading, own in table.columns.items():
            columns.setdefault(heading, {}).update({sample_of[n]: g for n, g in own.items()})
        use = FileUse(source.name, "tables", f"{ROLES['tables']}, by {table.chosen}")
        design = design._replace(files=(*design.files, use))
    notes = []
    if left := [sample for sample in dict.fromkeys(sample_of.values()) if sample not in groups]:
        names = listed(source.name for source in tables)
        notes.append(f"{names}: {listed(left)} {'have' if left[1:] else 'has'} no group.")
    return design._replace(groups=groups, group_columns=columns), notes


def _in_folder(name: str, folder: str) -> str:
    if folder and name in _FIXED_NAMES:
        return folder
    return f"{folder}/{name}" if folder else name

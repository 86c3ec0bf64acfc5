"""The samples of several files: a name of its own for each, and which are used."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from os.path import basename, dirname
from typing import TYPE_CHECKING, NamedTuple

from bubbles.core.errors import OptionError
from bubbles.core.words import listed
from bubbles.formats.report import shown
from bubbles.formats.source import Source
from bubbles.splicing.inputs.design import LeftOut

if TYPE_CHECKING:
    from bubbles.splicing.inputs.sample_columns import Columns

# Salmon and kallisto give every sample's file this name, in a folder that is named after it.
_FIXED_NAMES = ("quant", "abundance")


class Offer(NamedTuple):
    """The samples that one file holds, and its other columns, which the user may ask for."""

    source: Source
    samples: Columns
    others: Columns = {}  # noqa: RUF012 - nothing changes it


def choose_samples(
    offers: Sequence[Offer], wanted: Sequence[str]
) -> tuple[list[Columns], list[LeftOut]]:
    """For each file, its samples that are used, under distinct names. By default all are."""
    held: list[Columns] = []
    left_out = []
    for source, samples, others in offers:
        asked_for = {name: column for name, column in others.items() if name in wanted}
        held.append(dict(sorted((samples | asked_for).items(), key=lambda pair: pair[1])))
        left_out += [LeftOut("column", name, source.name) for name in others if name not in wanted]
        if not held[-1] and not wanted:
            cause = "the table has no sample"
            remedy = "Give each sample a column and a name of its own."
            if others:
                cause += f", since {listed(map(shown, others))} cannot be taken for any"
                remedy += " --samples takes a column whatever it is called."
            raise source.error(cause, remedy)

    names = distinct_names([tuple(own) for own in held], [offer.source for offer in offers])
    check_wanted(wanted, [name for own in names for name in own])
    chosen: list[Columns] = []
    for offer, own_names, columns in zip(offers, names, held, strict=True):
        chosen.append({})
        for name, column in zip(own_names, columns.values(), strict=True):
            if not wanted or name in wanted:
                chosen[-1][name] = column
            else:
                left_out.append(LeftOut("sample", name, offer.source.name))
    return chosen, left_out


def check_wanted(wanted: Sequence[str], known: Sequence[str]) -> None:
    for name in wanted:
        if name not in known:
            choices = f"The files hold {listed(known)}." if known else "The files hold none."
            raise OptionError(f"There is no sample {name!r} to use. {choices}")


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


def _in_folder(name: str, folder: str) -> str:
    if not folder:
        return name
    return folder if name in _FIXED_NAMES else f"{folder}/{name}"

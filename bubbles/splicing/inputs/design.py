"""Which file became which sample, and which group each sample is in."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Literal, NamedTuple

from bubbles.splicing.statistics.inclusion import Samples


class FileUse(NamedTuple):
    """What a file was taken for."""

    name: str
    role: str
    title: str
    #: Its samples, under the names that it gives them.
    samples: tuple[str, ...] = ()


class LeftOut(NamedTuple):
    """Something that a file holds, and that no result rests on."""

    kind: Literal["column", "sample", "file"]
    name: str
    file: str


class Design(NamedTuple):
    """The files of a study, and how their samples are named and grouped."""

    files: tuple[FileUse, ...] = ()
    #: Other names for some of the files' samples. Those that get one name are added up.
    renamed: Mapping[str, str] = {}
    groups: Mapping[str, str] = {}
    #: Every column of the tables of groups, by its heading: the group of each sample.
    group_columns: Mapping[str, Mapping[str, str]] = {}
    #: The column that each table of groups was read by.
    grouped_by: Mapping[str, str] = {}
    left_out: tuple[LeftOut, ...] = ()

    def adjusted(self, groups: Mapping[str, str], renamed: Mapping[str, str] | None) -> Design:
        return self._replace(groups=groups, renamed={**self.renamed, **(renamed or {})})

    def sample_of(self, given: Sequence[str]) -> dict[str, str]:
        return {name: self.renamed.get(name) or name for name in given}

    def members(self, given: Sequence[str]) -> dict[str, list[int]]:
        """For each sample, the places in ``given`` of those that make it up."""
        members: dict[str, list[int]] = {}
        for place, sample in enumerate(self.sample_of(given).values()):
            members.setdefault(sample, []).append(place)
        return members

    def samples(self, given: Sequence[str], contrast: Sequence[str] | None) -> Samples:
        return Samples(tuple(self.members(given))).grouped(self.groups).contrasted(contrast)


NO_DESIGN = Design()

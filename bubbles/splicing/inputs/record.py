"""The record of what was read: each file's role, the samples, their groups, and what was left out.

The commands print it, the Python API returns it, and the Inputs view shows it.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

from bubbles.core.words import as_one_line, listed
from bubbles.formats.report import shown
from bubbles.splicing.inputs.design import FileUse, LeftOut
from bubbles.splicing.inputs.roles import ROLES

if TYPE_CHECKING:
    from bubbles.splicing.inputs.opening import Study

# A line names so many samples of a group, and so many groups.
_MOST_NAMED = 24


class SampleRecord(NamedTuple):
    name: str
    group: str | None
    files: list[str]
    #: What was measured of the sample, each as a short text.
    facts: dict[str, str]


class InputRecord(NamedTuple):
    files: Sequence[FileUse]
    samples: list[SampleRecord]
    #: The column that gave the groups, by the file that has it. Empty if the user gave them.
    grouped_by: dict[str, str]
    left_out: Sequence[LeftOut]

    def lines(self) -> list[str]:
        """A line for each kind of file, one for the samples, and one for what was left out."""
        lines = list(self._file_lines())
        if self.samples:
            lines.append(self._sample_line())
        if self.left_out:
            lines.append(f"Left out: {left_out_words(self.left_out)}")
        return [as_one_line(line) for line in lines]

    def as_dict(self) -> dict[str, Any]:
        """As plain data, which JSON can hold."""
        return {
            "files": [
                {
                    "file": use.name,
                    "role": ROLES[use.role],
                    "format": use.title,
                    "samples": list(use.samples),
                }
                for use in self.files
            ],
            "samples": [sample._asdict() for sample in self.samples],
            "grouped_by": self.grouped_by,
            "left_out": [each._asdict() for each in self.left_out],
            "summary": "\n".join(self.lines()),
        }

    def _file_lines(self) -> Iterator[str]:
        by_label: dict[str, list[str]] = {}
        for use in self.files:
            name = use.name
            if use.role == "tables":
                label = ROLES[use.role]
                if name in self.grouped_by:
                    name += f", by the column {shown(self.grouped_by[name])}"
                else:
                    name += ", but the groups were given otherwise"
            elif use.role == "alignments":
                label = f"alignments ({use.title})"
            else:
                label = use.title
            by_label.setdefault(label, []).append(name)
        for label, names in by_label.items():
            yield f"Read as {label}: {listed(names)}"

    def _sample_line(self) -> str:
        members: dict[str | None, list[str]] = {}
        for sample in self.samples:
            members.setdefault(sample.group, []).append(sample.name)
        ungrouped = members.pop(None, [])
        if not members:
            return f"Samples: {_some(ungrouped)}"
        parts = [f"{group} ({_some(names)})" for group, names in members.items()]
        if ungrouped:
            parts.append(f"no group ({_some(ungrouped)})")
        return f"Samples by group: {_some(parts)}"


def record_of(study: Study) -> InputRecord:
    design = study.design
    group_of = study.samples.group_of
    files_of: dict[str, list[str]] = {}
    sample_of = study.sample_of
    for use in design.files:
        for name in use.samples:
            files_of.setdefault(sample_of.get(name, name), []).append(use.name)
    facts = sample_facts(study)
    samples = [
        SampleRecord(name, group_of.get(name), files_of.get(name, []), facts.get(name, {}))
        for name in study.samples.names
    ]
    from_tables: dict[str, str] = {}
    for column in design.grouped_by.values():
        from_tables |= design.group_columns[column]
    grouped_by = dict(design.grouped_by) if from_tables == group_of else {}
    return InputRecord(design.files, samples, grouped_by, design.left_out)


def sample_facts(study: Study) -> dict[str, dict[str, str]]:
    """For each sample, short texts on what was measured of it."""
    facts: dict[str, dict[str, str]] = {}
    if study.kind != "annotation":
        return facts
    sample_of = study.sample_of
    for check in study.evidence.checks:
        if check.summary:
            sample = sample_of[check.sample]
            # A sample may be made of several files, each with its own check.
            key = "reads" if check.sample == sample else f"reads of {check.sample}"
            facts.setdefault(sample, {})[key] = check.summary
    if study.counts:
        for sample, bias in study.biases.items():
            facts.setdefault(sample, {})["3′ bias"] = bias.words
    return facts


def left_out_words(left_out: Sequence[LeftOut]) -> str:
    """
    >>> left_out_words([LeftOut("column", "score", "j.tsv"), LeftOut("sample", "b", "j.tsv")])
    "the column 'score' of j.tsv; the sample b"
    """
    columns_of: dict[str, list[str]] = {}
    for kind, name, file in left_out:
        if kind == "column":
            columns_of.setdefault(file, []).append(name)
    files_with: dict[tuple[str, ...], list[str]] = {}
    for file, names in columns_of.items():
        files_with.setdefault(tuple(names), []).append(file)
    parts = [
        f"the {_noun('column', names)} {listed(map(shown, names))} of {listed(files)}"
        for names, files in files_with.items()
    ]
    for kind in ("sample", "file"):
        if of_kind := [each.name for each in left_out if each.kind == kind]:
            parts.append(f"the {_noun(kind, of_kind)} {listed(of_kind)}")
    return "; ".join(parts)


def _noun(singular: str, things: Sequence[str]) -> str:
    return singular if len(things) == 1 else f"{singular}s"


def _some(names: list[str]) -> str:
    text = ", ".join(names[:_MOST_NAMED])
    if len(names) > _MOST_NAMED:
        text += f" and {len(names) - _MOST_NAMED:,} more"
    return text

"""A figure's event, contrast and choices as the options of a workspace, and back.

Options can come from anyone's link or file, so a value that makes no sense gives the default.
"""

from __future__ import annotations

import json
from collections.abc import Mapping, MutableMapping
from typing import Any, NamedTuple, TypeAlias

from bubbles.formats.options import ENCODINGS
from bubbles.formats.workspace.view import Option
from bubbles.splicing.figure.choices import PANELS, RANGES, SCALES, WINDOWS, FigureChoices
from bubbles.splicing.inputs.opening import Study
from bubbles.splicing.options import TESTS

Options: TypeAlias = Mapping[str, Option]

EVENT = "splicing.event"
CONTRAST = "splicing.contrast"
NUMBER_BY = "splicing.number_by"
GROUPS = "splicing.groups"
NAMES = "splicing.names"
SAMPLES = "splicing.samples"
ENCODING = "splicing.encoding"
SHEET = "splicing.sheet"
STRANDEDNESS = "splicing.strandedness"
MIN_MAPQ = "splicing.min_mapq"
MULTIMAPPERS = "splicing.multimappers"
NEW_RETENTIONS = "splicing.new_retentions"
ADDS_JUNCTIONS = "splicing.new"
LEAST_JUNCTION_READS = "splicing.new_reads"
JOIN_OVERLAPPING = "splicing.join"
TEST = "splicing.test"
PAIRED_BY = "splicing.paired_by"
USUAL_JUNCTION_READS = 10
HIGHEST_MAPQ = 255
# Workspaces of the first release chose the window with this switch.
_WHOLE_GENE = "splicing.whole"
# An option holds a short text, so a long list takes several.
_LETTERS_AN_OPTION = 900


class SavedFigure(NamedTuple):
    """Each field is empty or None where nothing was chosen."""

    event: str
    #: Groups or samples A and B. It is () if the user chose to compare none.
    contrast: tuple[str, ...] | None
    #: The transcripts by which exons are numbered.
    number_by: tuple[str, ...]
    #: The group of each sample, which is "" for none.
    groups: dict[str, str]
    #: Each sample's name, by the one that its file gives it.
    names: dict[str, str]
    #: The reads from which a junction that the annotation lacks is added, or None to add none.
    new_junctions: int | None
    new_retentions: bool
    strandedness: str
    min_mapq: int
    multimappers: bool
    join_overlapping: bool
    test: str
    #: The column of the table of groups that pairs the samples.
    paired_by: str
    #: The samples to use, under the names that their files give them.
    samples: tuple[str, ...]
    #: How to read the files: the encoding of their text, and the sheet of a workbook.
    encoding: str
    sheet: str
    choices: FigureChoices

    @classmethod
    def of(cls, options: Options) -> SavedFigure:
        contrast = _texts(stored(options, CONTRAST))
        if contrast is not None and len(contrast) not in (0, 2):
            contrast = None
        new_junctions = None
        if options.get(ADDS_JUNCTIONS) is True:
            new_junctions = USUAL_JUNCTION_READS
            reads = options.get(LEAST_JUNCTION_READS)
            if type(reads) is int and reads > 0:  # isinstance would let True pass.
                new_junctions = reads
        strandedness = options.get(STRANDEDNESS)
        min_mapq = options.get(MIN_MAPQ)
        return cls(
            event=str(options.get(EVENT) or ""),
            contrast=contrast,
            number_by=_texts(stored(options, NUMBER_BY)) or (),
            groups=_mapping(stored(options, GROUPS)),
            names=_mapping(stored(options, NAMES)),
            new_junctions=new_junctions,
            new_retentions=options.get(NEW_RETENTIONS) is True,
            strandedness=str(strandedness) if strandedness in ("forward", "reverse") else "",
            min_mapq=min_mapq if type(min_mapq) is int and 0 <= min_mapq <= HIGHEST_MAPQ else 0,
            multimappers=options.get(MULTIMAPPERS) is True,
            join_overlapping=options.get(JOIN_OVERLAPPING) is True,
            test=str(options[TEST]) if options.get(TEST) in TESTS else "",
            paired_by=str(options.get(PAIRED_BY) or ""),
            samples=_texts(stored(options, SAMPLES)) or (),
            encoding=str(options[ENCODING]) if options.get(ENCODING) in ENCODINGS else "",
            sheet=str(options.get(SHEET) or ""),
            choices=_choices(options),
        )

    def samples_in(self, study: Study) -> dict[str, str]:
        """The sample that each of the files' samples becomes, in a study as it was read."""
        return {name: self.names.get(name) or sample for name, sample in study.sample_of.items()}

    def groups_in(self, study: Study) -> dict[str, str]:
        """The group of each such sample. One that was renamed stays in its group."""
        samples = self.samples_in(study)
        renamed = {old: samples[name] for name, old in study.sample_of.items()}
        groups = {renamed[sample]: group for sample, group in study.samples.group_of.items()}
        groups |= {name: self.groups[name] for name in samples.values() if name in self.groups}
        return {sample: group for sample, group in groups.items() if group}


def choice_option(field: str) -> str:
    """The option that holds this field of :class:`FigureChoices`."""
    return f"splicing.figure.{field}"


def store(options: MutableMapping[str, Option], name: str, value: Any) -> None:
    """Keep any JSON value. None removes it.

    >>> options = {}
    >>> store(options, "rows", ["brain"] * 200)
    >>> list(options), len(stored(options, "rows"))
    (['rows', 'rows.2'], 200)
    """
    for key in _keys(options, name):
        del options[key]
    text = "" if value is None else json.dumps(value)
    for number, start in enumerate(range(0, len(text), _LETTERS_AN_OPTION), 1):
        options[_key(name, number)] = text[start : start + _LETTERS_AN_OPTION]


def stored(options: Options, name: str) -> Any:
    try:
        return json.loads("".join(str(options[key]) for key in _keys(options, name)))
    except (ValueError, RecursionError):
        return None


def _choices(options: Options) -> FigureChoices:
    given = {field: stored(options, choice_option(field)) for field in FigureChoices._fields}
    valid: dict[str, Any] = {"each_sample": given["each_sample"] is True}
    if (rows := _texts(given["rows"])) is not None:
        valid["rows"] = rows
    if (panels := _texts(given["panels"])) is not None:
        valid["panels"] = tuple(name for name in PANELS if name in panels)
    if options.get(_WHOLE_GENE) is True:
        valid["window"] = "gene"
    for field, known in ("window", WINDOWS), ("scale", SCALES):
        if isinstance(given[field], str) and given[field] in known:
            valid[field] = given[field]
    for field, (least, most) in RANGES.items():
        if type(given[field]) in (int, float) and least <= given[field] <= most:
            valid[field] = int(given[field]) if field == "transcript_rows" else given[field]
    return FigureChoices(**valid)


def _keys(options: Options, name: str) -> list[str]:
    """Those of the options that hold the pieces of one value, in order."""
    keys: list[str] = []
    while (key := _key(name, len(keys) + 1)) in options:
        keys.append(key)
    return keys


def _key(name: str, number: int) -> str:
    return name if number == 1 else f"{name}.{number}"


def _texts(value: Any) -> tuple[str, ...] | None:
    is_list = isinstance(value, list) and all(isinstance(each, str) for each in value)
    return tuple(value) if is_list else None


def _mapping(value: Any) -> dict[str, str]:
    pairs = value.items() if isinstance(value, dict) else ()
    return {name: text for name, text in pairs if isinstance(text, str)}

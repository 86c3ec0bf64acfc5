"""One study, written as R, pandas, Excel and a person would write it.

Each form gives the planted result, or a message that names the file. None gives another in silence.
"""

import csv
import io
import random
from collections import Counter

import pandas as pd
import pytest

from bubbles.core.errors import InputError
from bubbles.formats.source import Source
from tests.formats.helpers import workbook
from tests.splicing.studies import CASES, study_of

NAMINGS = [
    ["1", "2", "3", "4"],
    ["0", "1", "2", "3"],
    ["2", "3", "10", "11"],
    ["wt", "wt2", "ko", "ko2"],
    ["ctrl_1", "ctrl_2", "kd_1", "kd_2"],
    ["S-01", "S-02", "S-03", "S-04"],
    ["mouse a", "mouse b", "mouse c", "mouse d"],
]
INTRONS = [(201, 300), (391, 500), (201, 500), (700, 800)]


def r_cell(value, decimal="."):
    if value is None:
        return "NA"
    return f'"{value}"' if isinstance(value, str) else str(value).replace(".", decimal)


def as_r(rng, headings, rows):
    """write.csv, write.csv2 or write.table, mostly with row names."""
    mark, decimal, corner = rng.choice(
        [(",", ".", 1), (";", ",", 1), ("\t", ".", 0), (" ", ".", 0)]
    )
    if rng.random() < 0.7:
        headings = [""] * corner + headings
        rows = [[str(number), *row] for number, row in enumerate(rows, 1)]
    lines = (mark.join(r_cell(value, decimal) for value in row) for row in [headings, *rows])
    return "".join(f"{line}\n" for line in lines).encode()


def as_pandas(rng, headings, rows):
    frame = pd.DataFrame(rows, columns=headings)
    return frame.to_csv(sep=rng.choice(",\t"), index=rng.random() < 0.7).encode()


def as_excel(rng, headings, rows):
    """A workbook, or one of the texts that Excel saves, perhaps with a title and a margin."""
    table = [headings, *rows]
    if rng.random() < 0.4:
        table = [["Experiment 7"], [], *table]
    if rng.random() < 0.2:
        table = [[None, *row] for row in table]
    if rng.random() < 0.1:
        return workbook(Sheet1=table)
    mark, decimal, encoding = rng.choice(
        [(",", ".", "utf-8-sig"), (";", ",", "cp1252"), ("\t", ".", "utf-16")]
    )
    text = io.StringIO()
    width = max(map(len, table))
    for row in table + [[]] * rng.randrange(3):
        cells = [str(v).replace(".", decimal) if isinstance(v, float) else v for v in row]
        csv.writer(text, delimiter=mark).writerow(cells + [None] * (width - len(row)))
    return text.getvalue().encode(encoding)


def as_typed(rng, headings, rows):
    has_blanks = any(" " in str(value) for row in [headings, *rows] for value in row)
    mark = rng.choice([", ", "\t", "; ", " | "] + ([] if has_blanks else ["  "]))
    gap = rng.choice(["NA", "n/a"])
    lines = [mark.join(gap if v is None else str(v) for v in row) for row in [headings, *rows]]
    if rng.random() < 0.3:
        lines.insert(0, rng.choice(["# checked on Monday, twice", "Results"]))
    if rng.random() < 0.3:
        lines.insert(rng.randrange(1, len(lines)), "")
    return rng.choice(["\n", "\r\n"]).join(lines).encode()


def written(rng, name, columns):
    """The columns and the rows in any order."""
    headings = rng.sample(list(columns), len(columns))
    rows = [list(row) for row in zip(*(columns[heading] for heading in headings), strict=True)]
    rng.shuffle(rows)
    write = rng.choice([as_r, as_pandas, as_excel, as_typed])
    return Source.from_bytes(write(rng, headings, rows), name)


def some(rng, columns):
    return dict(rng.sample(list(columns.items()), rng.randrange(len(columns) + 1)))


def counts(rng, psi):
    samples = {}
    for name, share in psi.items():
        included = round(100 * share)
        samples[name] = [included, included, 100 - included, rng.choice([7, None])]
    if rng.random() < 0.3:
        place = {"junction": [f"chr1:{first}-{last}" for first, last in INTRONS]}
    else:
        headings = rng.choice([("chrom", "start", "end"), ("Chr", "intron_first", "intron_last")])
        place = dict(zip(headings, [["chr1"] * 4, *zip(*INTRONS, strict=True)], strict=True))
    extras = {
        "strand": ["+"] * 4,
        "gene": ["G", "G", "G", None],
        "remark": ["fine", None, "low", "fine"],
        "score": [5, 5, 900, 1],
        "total": [160, 160, 240, 7],
        "intron_length": [100, 110, 300, 101],
        "entrez_id": [7157, 7157, 7157, None],
    }
    return place | samples | some(rng, extras)


def abundances(rng, psi):
    samples = {name: [12.5 * share, 12.5 * (1 - share), 3.25] for name, share in psi.items()}
    samples = {name: [round(value, 4) for value in own] for name, own in samples.items()}
    extras = {"gene_id": ["G", "G", "H"], "Length": [280, 190, 1000], "note": ["a", None, "b"]}
    heading = rng.choice(["tx", "transcript_id", "Name", "feature"])
    return {heading: ["inc", "skip", "other"]} | samples | some(rng, extras)


def sample_sheet(rng, group_of):
    names = [int(name) if name.isdecimal() else name for name in group_of]
    extras = {
        "replicate": [1, 2, 1, 2],
        "lane": [4, 3, 2, 1],
        "age": [2.5, 3, None, 10],
        "batch": ["A", "B", None, "B"],
        "control": [names[0]] * 4,
    }
    sample = rng.choice(["sample", "Sample ID", "sample_name", "mouse"])
    group = rng.choice(["condition", "Group", "genotype"])
    return {sample: names, group: list(group_of.values())} | some(rng, extras)


def outcome(seed):
    """``right``, or ``said`` for a form whose headings leave room for a guess."""
    rng = random.Random(seed)
    names = rng.sample(rng.choice(NAMINGS), 4)
    psi = dict(zip(names, [0.8, 0.7, 0.2, 0.1], strict=True))
    group_of = dict(zip(names, ["wt", "wt", "ko", "ko"], strict=True))
    columns = rng.choice([counts, abundances])(rng, psi)
    if rng.random() < 0.3:
        columns[names[0]][0] = psi[names[0]] = None
    sheet = sample_sheet(rng, group_of)
    files = written(rng, "levels.txt", columns), written(rng, "sheet.txt", sheet)
    is_headed = "mouse" not in sheet and "genotype" not in sheet
    try:
        study = study_of(CASES / "se.gtf", *files)
    except InputError as error:
        assert not is_headed and error.file == "sheet.txt", (seed, str(error))
        return "said"
    [event] = study.events()
    found = {name: own.psi for name, own in event.inclusion.samples.items()}
    assert found == pytest.approx(psi), seed
    doubts = [note for note in study.notes if "is missing" not in note]
    if is_headed:
        assert not doubts, seed
    if study.samples.group_of == group_of:
        return "right"
    assert not is_headed and any(note.startswith("sheet.txt") for note in doubts), seed
    return "said"


def test_no_form_gives_another_result_in_silence():
    outcomes = Counter(map(outcome, range(300)))
    assert outcomes["right"] > 200 and outcomes["said"]

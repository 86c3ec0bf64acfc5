"""Each damaged file gives a graph or the product's own error. BUBBLES_FUZZ_RUNS asks for more."""

import gzip
import io
import json
import lzma
import random
import re
import struct
import zipfile
from pathlib import Path

import numpy as np
import pytest

from bubbles import formats
from bubbles.algorithms.segments import Segments
from bubbles.core.arrays import longs
from bubbles.core.errors import BubblesError
from bubbles.core.graph import Graph
from bubbles.formats import ReadOptions, reads, workspace
from bubbles.formats.annotations.index.tabix import read_region
from bubbles.formats.colour_table import read_colour_table
from bubbles.formats.registry import READABLE, WRITABLE
from bubbles.formats.source import Source
from bubbles.formats.tables.preview import preview
from bubbles.formats.workspace.view import View
from bubbles.map.colours import table_colouring
from bubbles.splicing.alignments import bam_records
from bubbles.splicing.alignments.records import Alignments
from bubbles.splicing.debruijn.known_transcripts import KnownTranscripts
from bubbles.splicing.exports import record
from bubbles.splicing.inputs import junctions
from bubbles.splicing.inputs.groups import read_groups
from bubbles.splicing.inputs.record import record_of
from bubbles.teaching.course.notes import notes_html
from bubbles.teaching.course.reader import read_lesson
from bubbles.teaching.grading.grader import Failure, Grade, Part
from bubbles.teaching.grading.program import ProgramRun, answer_lines
from bubbles.teaching.grading.report import commented_edge_list
from bubbles.teaching.grading.report import record as grade_record
from bubbles.teaching.grading.tasks import TASKS
from bubbles.variant_sites.gene_spans import read_gene_spans
from tests.formats.helpers import (
    DIAMOND,
    RICH_GFA,
    SHEET,
    arcs,
    changed_workbook,
    read,
    tabbed,
    workbook,
)
from tests.formats.mutations import RUNS, SEED, damaged_texts, mutants, survives
from tests.splicing.alignments import bgzf, random_lines, written
from tests.splicing.studies import BESIDE_GENES, CASES, study_of

ROOT = Path(__file__).parents[2]
GFA = tabbed("""
    H VN:Z:1.2
    S 1 ACGT DP:f:2.5 KC:i:9
    S 2 * LN:i:10 RC:i:3
    L 1 + 2 - 2M1I
    J 2 + 1 + 5
    P p 1+,2-;1+ *
    W me 1 chr1 5 9 >1<2
""")
GFA2 = tabbed(
    "H VN:Z:2.0\nS a 4 ACGT\nS b 4 *\nE e a+ b- 2 4$ 2 4$ 2M\nG g b+ a+ 9 *\nO p e+\nO q p-"
)
KISSPLICE = {
    "x.edges": b"0\t1\tFR\n1\t0\tFR\n",
    "x.nodes": b"0\tAACCG\n1\tTACGG\n",
    "x.abundance": b"2.0\n3\n",
}
WORKBOOK = workbook(Sheet=[["from", "to", "weight"], *([*arc, 1.5] for arc in DIAMOND)])


def stored(path):
    return (ROOT / path).read_bytes()


# For each format, valid files.
SEEDS = {
    "edges": [
        "4\n# vertex: z\ns a 1\ns b {'weight': 2}\na b # c\n",
        "s -> a -> t\nt <- s 2\n",
        "1 2\n2 3\n1 3\n",
    ],
    "csv": ['Title\n,From,To,Weight,Type\n0,"a,b",c,1,Directed\n1,c,d,2,Directed\n'],
    "tsv": ["a\tb\nb\tc\n".encode("utf-16"), gzip.compress(b"a\tb\n"), lzma.compress(b"a\tb\n")],
    "adjacency": ["s: a, b\na: [t]\nt:\n", "s a b\na t\nb t\nt\n"],
    "matrix": [",a,b,c\na,0,1,2.5\nb,0,0,1\nc,0,0,0\n", "0 1 1\n0 0 1\n0 0 0\n"],
    "market": ["%%MatrixMarket matrix coordinate real general\n% c\n3 3 2\n1 2 1.0\n2 3 0\n"],
    "excel": [WORKBOOK],
    "sif": ["s pp a b\na pd t z\n"],
    "tgf": ["1 First\n2 Second\n#\n1 2 label\n2 1\n"],
    "gfa": [GFA, GFA2, RICH_GFA],
    "fastg": [">EDGE_1_length_4_cov_2.5:EDGE_2';\nAACG\n>EDGE_2':EDGE_1[a=1];\nCGT[1:alt|A,C]\n"],
    "bcalm": [">0 LN:i:5 KC:i:6 km:f:3.0 L:+:1:-\nAACCG\n>1 LN:i:5 L:+:0:-\nTACGG\n"],
    "kissplice": [KISSPLICE["x.edges"]],
    "dot": [
        formats.to_bytes(read(GFA).graph, "dot"),
        'digraph { /* c */ a:n -> {b <c>} -> "d" + "e" [x=1] }',
    ],
    "graphml": [formats.to_bytes(read(GFA).graph, "graphml")],
    "gml": [
        'graph [ directed 1 node [ id 1 label "&#233;" ] node [ id 2 label "b" ]\n'
        "edge [ source 1 target 2 weight 1 ] ]"
    ],
    "json": [
        formats.to_bytes(read(GFA).graph, "json"),
        '{"s": ["a", 1], "a": {"t": {}}}',
        "[[1, 2, 3]]",
        '{"nodes": [{"id": 1}], "adjacency": [[{"id": 1}]]}',
    ],
    "workspace": [
        stored("tests/workspace/version1.bubbles.json"),
        workspace.to_bytes(read(RICH_GFA).graph, View(attachments={"colours": "a,red"})),
    ],
    "gtf": [stored("tests/splicing/files/gene.gtf")],
    "gff3": [stored("tests/splicing/files/gene.gff3")],
    "bed": [stored("tests/splicing/files/gene.bed")],
}
SEGMENTS = Segments(formats.read(ROOT / "tests/map/small.gfa").graph)
OTHER_PARSERS = {
    "tests/teaching/course/lesson.toml": read_lesson,
    "tests/map/colours.csv": lambda source: table_colouring(
        SEGMENTS, read_colour_table(source, SEGMENTS.graph)
    ),
    "tests/sites/genes.bed": read_gene_spans,
    "sample_graphs/splicing/genes.gtf": read_gene_spans,
    "tests/splicing/files/gene.gff3": read_gene_spans,
    "sample_graphs/splicing/junction_counts.tsv": junctions.read_junctions,
    "tests/splicing/files/one.SJ.out.tab": junctions.read_junctions,
    "sample_graphs/splicing/groups.tsv": lambda source: read_groups(source, ["liver_1"]),
    "sample_graphs/splicing/liver.fa": lambda source: list(reads.sequences(source)),
    "tests/splicing/files/two.fq": lambda source: list(reads.sequences(source)),
    "sample_graphs/splicing/brain.fa": lambda source: KnownTranscripts(
        bases for _, bases in reads.sequences(source)
    ).holds("ACGTN" + "ACGT" * 6),
}


def as_source(data, parse, *args):
    parse(Source.from_bytes(data, "x"), *args)


def read_and_write(data, options, run, companions=KISSPLICE):
    graph, report = formats.read_bytes(data, "x.edges", options, companions)
    assert len(set(graph.names)) == graph.vertex_count
    assert graph.mirror is None or graph.is_doubled_by(graph.mirror)
    assert report.arc_lines is None or len(report.arc_lines) == graph.arc_count
    " ".join(report.notes.warnings()).encode()
    written = WRITABLE[run % len(WRITABLE)]
    try:
        again = read(formats.to_bytes(graph, written), lean=True).graph
    except BubblesError as error:
        raise AssertionError(f"What was written as {written} cannot be read") from error
    assert written == "gfa" or again.arc_count == graph.arc_count


def test_every_format_has_a_seed():
    assert set(SEEDS) == set(READABLE)


@pytest.mark.parametrize("name", SEEDS)
@pytest.mark.slow
def test_readers(name):
    for place, seed in enumerate(SEEDS[name]):
        original = seed.encode() if isinstance(seed, str) else seed
        assert formats.read_bytes(original, "x.edges", None, KISSPLICE).graph.arc_count
        for run, data in enumerate(mutants(f"{name}{place}", original)):
            # Damage may hide the format, so half of the runs name it.
            options = ReadOptions(
                name if run % 2 else None,
                salvage=run % 3 == 0,
                lean=run % 5 == 0,
                validate=run % 5 == 1,
                parallel_arcs="merge" if run % 7 else "split",
            )
            survives(data, read_and_write, options, run)
            if run % 4 == 0:
                survives(data, as_source, preview, options)


@pytest.mark.parametrize("name", ["x.nodes", "x.abundance"])
def test_companions(name):
    for data in mutants(name, KISSPLICE[name]):
        survives(
            data,
            lambda given: read_and_write(KISSPLICE["x.edges"], None, 0, KISSPLICE | {name: given}),
        )


def test_sheet_within_a_workbook():
    for data in mutants(SHEET, zipfile.ZipFile(io.BytesIO(WORKBOOK)).read(SHEET), RUNS // 2):
        survives(data, lambda given: read(changed_workbook(WORKBOOK, SHEET, given)))


@pytest.mark.parametrize("path", OTHER_PARSERS)
def test_parsers_of_files_with_no_graph(path):
    for data in mutants(path, stored(path)[:2000]):
        survives(data, as_source, OTHER_PARSERS[path])


@pytest.mark.parametrize("name", BESIDE_GENES)
def test_files_that_go_with_an_annotation(name):
    def list_events(data):
        study = study_of(CASES / "se.gtf", CASES / "se.tsv", Source.from_bytes(data, name))
        json.dumps([record(study, event) for event in study.events()], allow_nan=False)
        study.matches()
        json.dumps(record_of(study).as_dict(), allow_nan=False)

    list_events(BESIDE_GENES[name])
    for data in mutants(name, BESIDE_GENES[name]):
        survives(data, list_events)


@pytest.mark.parametrize(
    ("name", "damaged"),
    [
        ("s.bam", "s.bam"),
        ("s.bam", "records"),
        ("s.bam", "s.bam.bai"),
        ("s.bam", "s.bam.csi"),
        ("s.cram", "s.cram"),
        ("s.cram", "s.cram.crai"),
    ],
)
def test_binary_alignments(name, damaged, tmp_path, monkeypatch):
    """Damage within a packed file is packed anew, since a checksum would catch all of it."""
    pysam = pytest.importorskip("pysam")
    monkeypatch.setenv("REF_PATH", str(tmp_path / "none"))
    path = written(tmp_path / name, random_lines(0, 20), is_indexed=damaged != "records")
    if damaged.endswith(".csi"):
        path.with_suffix(".bam.bai").unlink()
        pysam.index("-c", str(path))
    files = {file.name: file.read_bytes() for file in tmp_path.iterdir()}
    is_repacked = damaged.endswith(("records", ".csi", ".crai"))
    damaged = name if damaged == "records" else damaged

    def list_events(data):
        given = files | {damaged: bgzf(data, tmp_path) if is_repacked else data}
        uploads = (Source.from_bytes(content, name) for name, content in given.items())
        return list(study_of(CASES / "se.gtf", *uploads).events())

    original = gzip.decompress(files[damaged]) if is_repacked else files[damaged]
    assert list_events(original)[0].inclusion.samples["s"].psi
    for data in mutants(damaged, original):
        survives(data, list_events)


def bam_record(cigar, tags):
    """One of four bases on the first chromosome."""
    fields = struct.pack("<IIBBHHHI12x", 0, 180, 2, 60, 0, len(cigar), 0, 4)
    body = fields + b"r\0" + struct.pack(f"<{len(cigar)}I", *cigar) + bytes(6) + tags
    return struct.pack("<I", len(body)) + body


def test_the_kernel_of_bam_stays_within_its_arrays(monkeypatch):
    """Compiled code checks no bounds, so the plain kernel runs, in the least room it may get."""
    monkeypatch.setenv("BUBBLES_KERNELS", "plain")
    match, splice, clip = 2 << 4, 100 << 4 | 3, 4 << 4 | 4
    long_cigar = b"CGBI" + struct.pack("<4I", 3, match, splice, match)
    records = [
        bam_record([match, splice, match], b"NHC\1XSA+tsZ-\0CBZAC\0xxf\0\0\0\0"),
        bam_record([clip, splice], long_cigar),
        bam_record([splice] * 40, b""),
    ]

    def kept(data):
        room = Alignments.allocated(len(data) // bam_records.NAME_AT, len(data) // bam_records.WORD)
        outcome = longs(2)
        wanted = bam_records.Wanted(1)
        count = bam_records.read_records(np.frombuffer(data, np.uint8), wanted, room, outcome)
        assert 0 <= outcome[bam_records.BYTES_READ] <= len(data)
        return room.block_count[:count].tolist()

    assert kept(b"".join(records)) == [2, 2, 41]
    rng = random.Random(SEED)
    for _ in range(40 * RUNS):
        body = bytearray(rng.choice(records)[bam_records.WORD :])
        for _ in range(rng.randint(1, 3)):
            body[rng.randrange(len(body))] = rng.choice(b"\0\1\4\x7f\x80\xffABHIZd")
        del body[len(body) - rng.choice([0, 0, 1, 2, 5, 9, 30]) :]
        # The size stays true, or the kernel would only wait for more.
        assert len(kept(struct.pack("<I", len(body)) + body)) <= 1


def test_a_table_of_counts_within_a_workbook():
    rows = [line.split("\t") for line in (CASES / "se.tsv").read_text().splitlines()]
    book = workbook(Sheet=rows)

    def list_events(sheet):
        counts = Source.from_bytes(changed_workbook(book, SHEET, sheet), "c.xlsx")
        return list(study_of(CASES / "se.gtf", counts).events())

    original = zipfile.ZipFile(io.BytesIO(book)).read(SHEET)
    assert list_events(original)[0].inclusion.samples["a"].psi == 0.8
    for data in mutants("counts", original, RUNS // 6):
        survives(data, list_events)
    for data in damaged_texts("cells", rows, RUNS // 6):
        # XML holds no control characters.
        cells = [[re.sub("[\0-\x1f]", " ", cell) for cell in row] for row in json.loads(data)]
        counts = Source.from_bytes(workbook(Sheet=cells), "c.xlsx")
        survives(counts, lambda given: list(study_of(CASES / "se.gtf", given).events()))


def test_a_lesson_with_damaged_values_and_its_notes():
    """Damaged bytes seldom get past TOML's parser, so the damage is done within the quotes."""
    text = stored("tests/teaching/course/every_key.toml").decode()
    parts = re.split(r'(?<=[ \[])"([^"\n]+)"', text)

    def write_notes(data):
        return notes_html([read_lesson(Source.from_bytes(data, "x.toml"))], "Notes").encode()

    assert b"A caption" in write_notes(text.encode())
    for data in damaged_texts("lesson", parts[1::2], RUNS // 2):
        parts[1::2] = [json.dumps(value, ensure_ascii=False) for value in json.loads(data)]
        survives("".join(parts).encode(), write_notes)


@pytest.mark.parametrize("suffix", ["tbi", "csi"])
def test_indexes_of_annotations(suffix, tmp_path):
    """A damaged index gives the right genes, or gives way to a full read."""
    pysam = pytest.importorskip("pysam")
    lines = ['chr1\tme\tgene\t101\t590\t.\t+\t.\tgene_id "G";\n']
    lines += (CASES / "se.gtf").read_text().splitlines(True)
    (tmp_path / "g.gtf").write_text("".join(sorted(lines, key=lambda x: int(x.split()[3]))))
    path = pysam.tabix_index(str(tmp_path / "g.gtf"), preset="gff", csi=suffix == "csi")
    index = Path(f"{path}.{suffix}")

    def region():
        return read_region(Source.from_path(path), "gtf", "chr1", (150, 160))

    assert (right := region())
    for data in mutants(suffix, gzip.decompress(index.read_bytes())):
        index.write_bytes(bgzf(data, tmp_path))
        assert region() in (right, None), data


@pytest.mark.parametrize("algorithm", TASKS)
def test_what_a_graded_program_prints(algorithm):
    task, graph = TASKS[algorithm], Graph.from_arcs(DIAMOND)
    right = "".join(f"{task.line(graph, result)}\n" for result in task.results(graph))
    for data in mutants(algorithm, 2 * right.encode()):
        outcome = ProgramRun(answer_lines(data))
        failure = Failure(tuple(DIAMOND), outcome, task.faults(graph, outcome.lines))
        grade = Grade(0, 1, failure, [Part("all", 0, 1)])
        json.dumps(grade_record(algorithm, grade))
        assert arcs(read(commented_edge_list(algorithm, grade))) == arcs(graph), data

"""Each damaged file gives a graph or the product's own error. BUBBLES_FUZZ_RUNS asks for more."""

import gzip
import io
import json
import lzma
import zipfile
from pathlib import Path

import pytest

from bubbles import formats
from bubbles.algorithms.segments import Segments
from bubbles.biology.exports import record
from bubbles.core.errors import BubblesError
from bubbles.course.reader import read_lesson
from bubbles.drawing.map.colours import table_colouring
from bubbles.formats import ReadOptions, junctions, reads
from bubbles.formats.colour_table import read_colour_table
from bubbles.formats.gene_spans import read_gene_spans
from bubbles.formats.registry import READABLE, WRITABLE
from bubbles.formats.source import Source
from bubbles.formats.tables.preview import preview
from tests.biology.alignments import random_lines, written
from tests.biology.studies import CASES, study_of
from tests.formats.helpers import DIAMOND, SHEET, changed_workbook, read, tabbed, workbook
from tests.formats.mutations import RUNS, mutants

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
    "gfa": [GFA, GFA2],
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
    "workspace": [stored("tests/workspace/version1.bubbles.json")],
    "gtf": [stored("tests/biology/files/gene.gtf")],
    "gff3": [stored("tests/biology/files/gene.gff3")],
    "bed": [stored("tests/biology/files/gene.bed")],
}
SEGMENTS = Segments(formats.read(ROOT / "tests/map/small.gfa").graph)
OTHER_PARSERS = {
    "tests/course/lesson.toml": read_lesson,
    "tests/map/colours.csv": lambda source: table_colouring(
        SEGMENTS, read_colour_table(source, SEGMENTS.graph)
    ),
    "tests/sites/genes.bed": read_gene_spans,
    "sample_graphs/splicing/genes.gtf": read_gene_spans,
    "sample_graphs/splicing/junction_counts.tsv": junctions.read_junctions,
    "tests/biology/files/one.SJ.out.tab": junctions.read_junctions,
    "sample_graphs/splicing/groups.tsv": lambda source: junctions.read_groups(source, ["liver_1"]),
    "sample_graphs/splicing/liver.fa": lambda source: list(reads.sequences(source)),
    "tests/biology/files/two.fq": lambda source: list(reads.sequences(source)),
}


def survives(data, parse, *args):
    try:
        parse(data, *args)
    except BubblesError as error:
        assert str(error)
    except Exception as error:
        error.add_note(f"The input was {data!r}")
        raise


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


@pytest.mark.parametrize(
    "name",
    [
        "tests/biology/cases/regtools.junc",
        "tests/biology/cases/old_leafcutter.junc",
        "tests/biology/cases/lc_perind_numers.counts",
        "tests/biology/cases/star_header.tsv",
        "tests/biology/cases/tiny.sam",
        "tests/biology/cases/SE.MATS.JC.txt",
        "tests/biology/cases/events.psi",
        "tests/biology/cases/quant.sf",
        "tests/biology/cases/groups_batch.tsv",
        "tests/biology/files/aliases.chromAlias.txt",
    ],
)
def test_files_that_go_with_an_annotation(name):
    def list_events(data):
        study = study_of(CASES / "se.gtf", CASES / "se.tsv", Source.from_bytes(data, name))
        json.dumps([record(study, event) for event in study.events()], allow_nan=False)
        study.matches()

    list_events(stored(name).replace(b"a b\n", b"c d\n"))
    for data in mutants(name, stored(name).replace(b"a b\n", b"c d\n")):
        survives(data, list_events)


@pytest.mark.parametrize("part", ["packed", "records", "index"])
def test_binary_alignments(part, tmp_path):
    """Damage to the records is packed anew, since a checksum would otherwise catch all of it."""
    pysam = pytest.importorskip("pysam")
    path = written(tmp_path / "s.bam", random_lines(0, 20))
    bam, index = path.read_bytes(), path.with_suffix(".bam.bai").read_bytes()

    def list_events(data):
        if part == "records":
            with pysam.BGZFile(str(path), "wb") as file:
                file.write(data)
        files = {
            "packed": {"s.bam": data, "s.bai": index},
            "records": {"s.bam": path.read_bytes()},
            "index": {"s.bam": bam, "s.bai": data},
        }[part]
        uploads = (Source.from_bytes(content, name) for name, content in files.items())
        list(study_of(CASES / "se.gtf", *uploads).events())

    original = {"packed": bam, "records": gzip.decompress(bam), "index": index}[part]
    for data in mutants(part, original):
        survives(data, list_events)

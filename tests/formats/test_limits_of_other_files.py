"""The limits hold for the files that go with a graph or an annotation, and not only for graphs."""

import gzip
import struct
import zlib
from pathlib import Path

import pytest

from bubbles.core import limits
from bubbles.core.errors import InputError, LimitError
from bubbles.formats import annotations
from bubbles.formats.source import Source
from tests.formats.helpers import workbook
from tests.splicing.alignments import bgzf, random_lines, sam_line, written
from tests.splicing.studies import BESIDE_GENES, CASES, FILES, READS, study_of

TESTS = Path(__file__).parents[1]
GENE, SMALL = CASES / "se.gtf", TESTS / "map/small.gfa"
MAP = "map", SMALL, "--format", "svg"
# It lies past the start, by which a file is recognised, and spans several chunks.
LONG_LINE = gzip.compress(b"\n" * 70_000 + b" " * 2**22 + b"\n")
#: Each file, and the arguments that come before it.
USES = {
    **{name: (data, ("events", GENE, CASES / "se.tsv")) for name, data in BESIDE_GENES.items()},
    "colours.csv": (b"Name,Colour\ns,red\n", (*MAP, "--colour")),
    "genes.bed": (b"one\t2\t9\tG\n", (*MAP, "--genes")),
    "genes.gtf": (GENE.read_bytes(), (*MAP, "--genes")),
    "cdna.fa": (b">t\nACGT\n", ("events", READS[0], "-k", 21, "--transcripts")),
    "lesson.toml": ((TESTS / "teaching/course/lesson.toml").read_bytes(), ("course", "-o", "out")),
    "choices.json": (
        (TESTS / "workspace/version1.bubbles.json").read_bytes(),
        ("plot", GENE, "-o", "out.svg", "--choices"),
    ),
    "graph.tgf": (b"s\nt\n#\ns t\n", ("enumerate", "--ends")),
    "region.tsv": (
        (CASES / "se.tsv").read_bytes(),
        ("plot", GENE, "--region", "chr1:1-900", "-o", "out.svg"),
    ),
    "searched.gtf": (GENE.read_bytes(), ("events", "--gene", "G")),
    "listed.gff3": ((FILES / "gene.gff3").read_bytes(), ("plot", "--event", "x", "-o", "out.svg")),
}


@pytest.mark.parametrize("limit", ["LINE_BYTES", "UNPACKED_BYTES"])
@pytest.mark.parametrize("name", USES)
def test_text_files(cli, tmp_path, monkeypatch, name, limit):
    data, command = USES[name]
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(annotations, "_LARGE_FROM_BYTES", 0)
    monkeypatch.setenv(f"BUBBLES_MAX_{limit}", "100000")
    Path(f"{name}.gz").write_bytes(gzip.compress(data) + LONG_LINE)
    status, _, err = cli(*command, f"{name}.gz")
    assert status == 1 and f"{name}.gz" in err and f"raise BUBBLES_MAX_{limit}" in err


def test_the_rows_of_a_table_of_colours(cli, tmp_path, monkeypatch):
    monkeypatch.setenv("BUBBLES_MAX_VERTICES", "10")
    (tmp_path / "c.csv").write_text("Name,Colour\n" + "s,red\n" * 11)
    assert "line 12: the table is past" in cli(*MAP, "--colour", tmp_path / "c.csv").err


@pytest.mark.parametrize("limit", ["LINE_BYTES", "UNPACKED_BYTES"])
@pytest.mark.parametrize("part", ["text", "chromosomes"])
def test_the_header_of_a_bam(tmp_path, monkeypatch, part, limit):
    """All of it is held in memory."""
    pytest.importorskip("pysam")
    text = b"@CO\t" + b"x" * 200_000 + b"\n" if part == "text" else b""
    names = [b"c%d\0" % number for number in range(1 if text else 20_000)]
    header = b"BAM\1" + struct.pack("<I", len(text)) + text + struct.pack("<I", len(names))
    header += b"".join(struct.pack("<I", len(name)) + name + b"\xff\0\0\0" for name in names)
    monkeypatch.setenv(f"BUBBLES_MAX_{limit}", "100000")
    with pytest.raises(LimitError, match=rf"s\.bam: .*BUBBLES_MAX_{limit}"):
        study_of(GENE, Source.from_bytes(bgzf(header, tmp_path), "s.bam"))


@pytest.mark.parametrize("form", ["indexed", "whole", "gzip"])
@pytest.mark.parametrize("limit", ["LINE_BYTES", "UNPACKED_BYTES"])
def test_the_records_of_a_bam(tmp_path, monkeypatch, form, limit):
    pytest.importorskip("pysam")
    line = sam_line("r", 0, 181, "20M100N20M", "xx:Z:" + "x" * 400_000)
    path = written(tmp_path / "s.bam", [line], is_indexed=form == "indexed")
    if form == "gzip":
        path.write_bytes(gzip.compress(gzip.decompress(path.read_bytes())))
    monkeypatch.setenv(f"BUBBLES_MAX_{limit}", "100000")
    with pytest.raises(LimitError, match=rf"s\.bam: .*BUBBLES_MAX_{limit}"):
        list(study_of(GENE, path).events())


def test_a_deep_bam_is_not_held_to_the_usual_limit(tmp_path, monkeypatch):
    pytest.importorskip("pysam")
    monkeypatch.setattr(limits, "UNPACKED_BYTES", limits.UNPACKED_BYTES._replace(default=2000))
    path = written(tmp_path / "s.bam", random_lines(0, 60), is_indexed=False)
    assert len(gzip.decompress(path.read_bytes())) > 2000
    assert next(study_of(GENE, path).events()).inclusion.samples["s"].psi


def test_a_block_of_a_bam_that_holds_too_much(tmp_path):
    pytest.importorskip("pysam")
    whole = written(tmp_path / "s.bam", [], is_indexed=False).read_bytes()
    start, end_mark = whole[:-28], whole[-28:]
    packed = zlib.compress(bytes(1 << 20), wbits=31)[10:]
    block = end_mark[:16] + struct.pack("<H", len(packed) + 17) + packed
    with pytest.raises(InputError, match="a block holds more than the format allows"):
        list(study_of(GENE, Source.from_bytes(start + block + end_mark, "s.bam")).events())


@pytest.mark.parametrize("limit", ["LINE_BYTES", "UNPACKED_BYTES"])
@pytest.mark.parametrize("name", ["groups_batch.tsv", "colours.csv"])
def test_a_table_in_a_workbook(cli, tmp_path, monkeypatch, name, limit):
    rows = [["Name", "Colour"], *(["s", f"{number}" * 30_000] for number in range(5))]
    (tmp_path / "t.xlsx").write_bytes(workbook(Sheet=rows))
    monkeypatch.setenv(f"BUBBLES_MAX_{limit}", "100000")
    status, _, err = cli(*USES[name][1], tmp_path / "t.xlsx")
    assert status == 1 and "t.xlsx" in err and f"raise BUBBLES_MAX_{limit}" in err


def test_the_vertices_of_tgf(cli, tmp_path, monkeypatch):
    monkeypatch.setenv("BUBBLES_MAX_VERTICES", "3")
    (tmp_path / "g.tgf").write_text("1 a\n2 b\n3 c\n4 d\n#\n1 2\n")
    assert "raise BUBBLES_MAX_VERTICES" in cli("enumerate", tmp_path / "g.tgf").err


@pytest.mark.parametrize("name", ["s.bam", "s.cram"])
@pytest.mark.parametrize("is_indexed", [False, True])
def test_the_junctions_of_binary_alignments(tmp_path, monkeypatch, name, is_indexed):
    pytest.importorskip("pysam")
    monkeypatch.setenv("REF_PATH", str(tmp_path / "none"))
    path = written(tmp_path / name, random_lines(0, 30), is_indexed)
    monkeypatch.setenv("BUBBLES_MAX_JUNCTIONS", "2")
    with pytest.raises(LimitError, match="BUBBLES_MAX_JUNCTIONS"):
        list(study_of(GENE, path).events())


@pytest.mark.parametrize(("name", "index"), [("s.bam", "s.bam.csi"), ("s.cram", "s.cram.crai")])
def test_a_packed_index(tmp_path, monkeypatch, name, index):
    pytest.importorskip("pysam")
    path = written(tmp_path / name, [], is_indexed=False)
    (tmp_path / index).write_bytes(gzip.compress(b"CSI\1" + bytes(200_000)))
    monkeypatch.setenv("BUBBLES_MAX_UNPACKED_BYTES", "100000")
    with pytest.raises(LimitError, match=rf"{index}: .*BUBBLES_MAX_UNPACKED_BYTES"):
        study_of(GENE, path)

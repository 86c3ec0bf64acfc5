"""The limits hold for the files that go with a graph or an annotation, and not only for graphs."""

import gzip
import struct
from pathlib import Path

import pytest

from bubbles.core.errors import LimitError
from bubbles.formats import annotations
from bubbles.formats.source import Source
from tests.splicing.alignments import bgzf, random_lines, written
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
    """htslib holds all of it in memory."""
    pytest.importorskip("pysam")
    text = b"@CO\t" + b"x" * 200_000 + b"\n" if part == "text" else b""
    names = [b"c%d\0" % number for number in range(1 if text else 20_000)]
    header = b"BAM\1" + struct.pack("<I", len(text)) + text + struct.pack("<I", len(names))
    header += b"".join(struct.pack("<I", len(name)) + name + b"\xff\0\0\0" for name in names)
    monkeypatch.setenv(f"BUBBLES_MAX_{limit}", "100000")
    with pytest.raises(LimitError, match=rf"s\.bam: .*BUBBLES_MAX_{limit}"):
        study_of(GENE, Source.from_bytes(bgzf(header, tmp_path), "s.bam"))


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

import bz2
import gzip
import io
import lzma
import os
import random
import subprocess
import sys
import zipfile
import zlib
from importlib import import_module

import pytest

from bubbles import formats
from bubbles.core.errors import InputError, LimitError, OptionError
from bubbles.formats import source, unpacking
from bubbles.formats.source import Source
from tests.formats.helpers import arcs, notes, read, warnings

TEXT = "Zoë b\nb €\n"
ARCS = [("Zoë", "b"), ("b", "€")]


def zipped(data, names=("g.txt",)):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        for name in names:
            archive.writestr(name, data)
    return packed.getvalue()


PACKERS = {
    "gzip": gzip.compress,
    "bzip2": bz2.compress,
    "xz": lzma.compress,
    "zstd": import_module(unpacking.MODULES["zstd"]).compress,
    "zip": zipped,
}


@pytest.mark.parametrize("compression", PACKERS)
def test_compression_is_found_from_the_content(compression):
    reading = read(PACKERS[compression](TEXT.encode("utf-16")), "misnamed.txt")
    assert (arcs(reading), reading.report.compression) == (ARCS, compression)


@pytest.mark.parametrize("compression", ["gzip", "bzip2", "xz", "zstd"])
def test_streams_joined_end_to_end_are_all_read(compression):
    assert (
        arcs(read(b"".join(PACKERS[compression](line.encode()) for line in TEXT.splitlines(True))))
        == ARCS
    )


@pytest.mark.parametrize("compression", PACKERS)
def test_cut_off_archive_is_refused(compression):
    with pytest.raises(InputError, match="cut off"):
        read(PACKERS[compression](TEXT.encode() * 50)[:-9])


def test_cut_off_archive_can_be_salvaged():
    packed = gzip.compress("".join(f"{n} {n + 1}\n" for n in range(5000)).encode())
    reading = read(packed[: len(packed) // 2], salvage=True)
    assert 1000 < reading.graph.arc_count < 5000
    assert ("cut-off", None) in notes(reading)


def test_archive_of_several_files_is_refused():
    with pytest.raises(InputError, match="holds 2 files"):
        read(zipped(b"a b\n", ["one", "two"]))


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
@pytest.mark.parametrize("chunk", [7, 1 << 20])
def test_encodings_and_line_ends(encoding, end, chunk, monkeypatch):
    monkeypatch.setattr(source, "CHUNK_BYTES", chunk)
    reading = read(TEXT.replace("\n", end).encode(encoding))
    assert arcs(reading) == ARCS
    assert reading.report.arc_lines.tolist() == [1, 2]
    assert ("--encoding" in warnings(reading)) == (encoding == "cp1252")


def test_named_encoding():
    assert arcs(read("да нет\n".encode("cp1251"), encoding="cp1251")) == [("да", "нет")]
    for name in "klingon", "hex":
        with pytest.raises(OptionError, match="no text encoding"):
            read(TEXT, encoding=name)


@pytest.mark.parametrize("data", [b"a b\n\xe9 c\nc \xc3\xa9\n", b"\xc3\xa9 b\n\xe9 c\n"])
def test_stray_byte_in_utf8_is_not_taken_for_a_code_page(data):
    with pytest.raises(InputError, match=r"line 2: .*UTF-8.*--encoding"):
        read(data)


def test_markdown_fence_and_marks_of_joined_files():
    assert arcs(read("```text\nZoë b\n\ufeffb €\n```\n")) == ARCS


def test_limits_name_their_variable_and_line(monkeypatch):
    monkeypatch.setenv("BUBBLES_MAX_LINE_BYTES", "10")
    assert read("a b\n123456 789\n").graph.arc_count == 2
    with pytest.raises(LimitError, match=r"line 3: .*BUBBLES_MAX_LINE_BYTES"):
        read("a b\nb c\n123456 7890\n")
    monkeypatch.setenv("BUBBLES_MAX_UNPACKED_BYTES", "100")
    with pytest.raises(LimitError, match="BUBBLES_MAX_UNPACKED_BYTES"):
        read(gzip.compress(b"a b\n" * 26))
    monkeypatch.setenv("BUBBLES_MAX_UPLOAD_BYTES", "7")
    with pytest.raises(LimitError, match="BUBBLES_MAX_UPLOAD_BYTES"):
        read("a b\nb c\n")


@pytest.mark.parametrize("text", ["a b\nc d\n", "S\t1\t*\nS\t2\t*\n", "digraph { a b c d }"])
@pytest.mark.parametrize("lean", [False, True])
def test_limit_on_vertices(text, lean, kernel_mode, monkeypatch):
    monkeypatch.setenv("BUBBLES_MAX_VERTICES", "3")
    with pytest.raises(LimitError, match=r"upload.*BUBBLES_MAX_VERTICES"):
        read(text, lean=lean)


def test_upload_never_reaches_the_file_system(tmp_path):
    (tmp_path / "g.nodes").write_text("0\tACGT\n1\tCGTA\n")
    reading = read("0\t1\tFF\n", str(tmp_path / "g.edges"))
    assert "sequence" not in reading.graph.vertex_data
    entity = f'<!DOCTYPE g [<!ENTITY x SYSTEM "{tmp_path}/g.nodes">]><graphml>&x;</graphml>'
    with pytest.raises(InputError, match="entities"):
        read(entity)


@pytest.mark.parametrize("path", ["missing.gfa", "."])
def test_path_that_is_no_file(path):
    with pytest.raises(InputError, match="cannot be opened"):
        formats.read(path)


@pytest.mark.parametrize("pack", [bytes, gzip.compress])
def test_long_standard_input_can_be_read_again(pack, monkeypatch):
    monkeypatch.setattr(source, "CHUNK_BYTES", 64)
    data = pack("".join(f"{n} {n + 1}\n" for n in range(500)).encode())
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(data)))
    assert formats.read("-").graph.arc_count == 500


def test_small_file_imports_no_heavy_library(tmp_path):
    (tmp_path / "g.csv").write_text("from,to\na,b\n")
    script = (
        "import sys; from bubbles import formats; formats.read(sys.argv[1]); print(*sys.modules)"
    )
    environment = {name: v for name, v in os.environ.items() if name != "BUBBLES_KERNELS"}
    command = [sys.executable, "-c", script, tmp_path / "g.csv"]
    modules = set(subprocess.check_output(command, text=True, env=environment).split())
    assert "numpy" in modules
    assert not modules & {"pandas", "pyarrow", "networkx", "numba", "llvmlite", "openpyxl"}


def test_a_large_gzip_file_is_read_whole_and_salvaged_to_its_last_line():
    text = random.Random(0).randbytes(5_000_000).hex("\n", 50).encode() + b"\n"
    packed = gzip.compress(text, 1)
    assert b"".join(Source.from_bytes(packed * 2, "g.gz").chunks()) == text * 2
    cut = Source.from_bytes(packed[:-1000], "g.gz")
    with pytest.raises(InputError, match="cut off"):
        list(cut.chunks())
    cut.salvage = True
    before_the_cut = zlib.decompressobj(31).decompress(packed[:-1000])
    assert b"".join(cut.chunks()).strip() == before_the_cut.strip()
